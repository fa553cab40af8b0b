"""The metric spaces of the paper's decision types."""
