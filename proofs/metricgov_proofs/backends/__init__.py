"""Interpreters of the claim language. Import the one you need: only two of them load a solver."""
