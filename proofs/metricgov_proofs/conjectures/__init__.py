"""Checking conjectures about the rule."""
