"""Readers for the ballot files that people have. Start at `formats.py`."""

from .election import DecimalMark, Election, Incomplete, ReadOptions
from .exact_json import RefusedJson, load_json, parse_json
from .formats import election_from_bytes, election_from_json, read_election
from .points import parse_point
from .text import decode_text, read_text

__all__ = [
    "DecimalMark",
    "Election",
    "Incomplete",
    "ReadOptions",
    "RefusedJson",
    "decode_text",
    "election_from_bytes",
    "election_from_json",
    "load_json",
    "parse_json",
    "parse_point",
    "read_election",
    "read_text",
]
