"""The command line, file readers, oracle, fast tally, gap study and classroom."""
