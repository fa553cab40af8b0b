"""The claim language, its back ends, and the audit of the paper."""
