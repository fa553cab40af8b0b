"""The `metricgov` command: one module for each subcommand."""
