"""What the commands `check`, `atlas` and `manipulate` share."""
