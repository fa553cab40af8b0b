"""CrossHair contracts on the engine's own code."""
