"""From a file of any supported format to an election."""

import gc
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePath

from metricgov import Committee, InvalidInput

from .ballots import remarked
from .election import Election, ReadOptions
from .exact_json import parse_json
from .scenario import read_scenario
from .text import decode, located, read_bytes

_NO_OPTIONS = ReadOptions()
_PREFLIB = ("soc", "soi", "toc", "toi", "cat")
_TABLES = ("csv", "tsv")
_OPENINGS = {
    "pb": r"(?i)meta[; ]*\n+.*;",
    "soc": r"(?i)(#.*\n+)*# *(alternative name|data type)|\d+\n1,.+\n2,.*[a-z]",
    "abif": r"([#{].*\n+)*(=.+: *\[|(\d+ *: *[^\d\s].*\n+)*\d+ *: *[^\d\s].*>)",
    "blt": r"(#.*\n+)*\d+ +\d+ *(#.*)?\n(?s:.*?) 0 *[#\n]",
}


@dataclass(frozen=True)
class HistoryDocument:
    """A JSON document with `decisions`: a history of the legal corpus, not one election."""

    data: Mapping[str, object]


def read_election(path: Path | str, options: ReadOptions = _NO_OPTIONS) -> Election:
    """Read a JSON scenario, a table (CSV or .xlsx), or a PrefLib, Pabulib, BLT or ABIF file."""
    return _only_election(str(path), read_document(Path(path), options))


def election_from_bytes(name: str, data: bytes, options: ReadOptions = _NO_OPTIONS) -> Election:
    """As `read_election`, for an upload. The name gives the format and appears in errors."""
    return _only_election(name, document_from_bytes(name, data, options))


def document_from_bytes(name: str, data: bytes, options: ReadOptions) -> Election | HistoryDocument:
    with located(name):
        return _document(name, data, options)


def election_from_json(document: object, options: ReadOptions = _NO_OPTIONS) -> Election:
    """As `read_election`, for a scenario that `parse_json` has parsed."""
    return read_scenario(document, options)


def read_document(path: Path, options: ReadOptions) -> Election | HistoryDocument:
    with located(source_name(path)):
        return _document(path.name, read_bytes(path), options)


def source_name(path: Path) -> str:
    return "standard input" if str(path) == "-" else str(path)


def _only_election(name: str, document: Election | HistoryDocument) -> Election:
    if isinstance(document, HistoryDocument):
        raise InvalidInput("is a corpus history, which only `decide` runs", name)
    return document


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes many objects and little garbage, so the collector only slows it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def _document(name: str, data: bytes, options: ReadOptions) -> Election | HistoryDocument:
    # Each reader is imported when it is needed, to keep a small scenario quick.
    suffix = PurePath(name).suffix.lower().lstrip(".")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InvalidInput("is an old or password-protected workbook; save it as .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        from .tables import read_table
        from .tables.workbook import read_workbook

        return _checked(read_table(read_workbook(data, options), options), options, "xlsx")
    if suffix == "xlsx":
        raise InvalidInput("is not an .xlsx workbook; if it is text, name it .csv")
    decoded = decode(data, encoding=options.encoding)
    try:
        document = _from_text(_unfenced(decoded.text), suffix, options)
    except InvalidInput as error:
        if decoded.warnings:
            error.cause += " (the file is not UTF-8, and may need --encoding)"
        raise
    if isinstance(document, HistoryDocument):
        return document
    return remarked(document, warnings=decoded.warnings)


def _unfenced(text: str) -> str:
    """Without the code fence of text copied from a web page. Line numbers stay."""
    if text.startswith("```") and text.rstrip().endswith("\n```"):
        return text[text.index("\n") :].rstrip().removesuffix("```")
    return text


def _from_text(text: str, suffix: str, options: ReadOptions) -> Election | HistoryDocument:
    if not text.strip():
        raise InvalidInput("is empty")
    is_named = suffix in ("json", "pb", "blt", "abif", *_PREFLIB)
    form = suffix if is_named else _guessed_format(text, is_table=suffix in _TABLES)
    if form == "json":
        document = parse_json(text)
        if isinstance(document, dict) and document.keys() & {"decisions", "laws"}:
            from .histories import checked_history

            return HistoryDocument(checked_history(document, options))
        election = read_scenario(document, options)
    elif form == "pb":
        from .pabulib import read_pabulib

        election = read_pabulib(text, options)
    elif form == "blt":
        from .blt import read_blt

        election = read_blt(text, options)
    elif form == "abif":
        from .abif import read_abif

        election = read_abif(text, options)
    elif form in _PREFLIB:
        from .preflib import read_preflib

        election = read_preflib(text, form, options)
    else:
        from .tables import read_table
        from .tables.delimited import read_delimited

        election = read_table(read_delimited(text, options), options)
    return _checked(election, options, form)


def _guessed_format(text: str, *, is_table: bool) -> str:
    """Other formats are often saved as .csv, and would read as a column of odd votes."""
    head = text.lstrip()[:5000]
    found = (form for form, opening in _OPENINGS.items() if re.match(opening, head))
    return next(found, "json" if head.startswith(("{", "[")) and not is_table else "csv")


def _checked(election: Election, options: ReadOptions, form: str) -> Election:
    """A flag that this file gave no use for is an error, so that nobody relies on it."""
    is_table = form in (*_TABLES, "xlsx")
    for flag, unused in {
        "--names": options.names is not None and not is_table,
        "--column": options.columns and not is_table,
        "--ignore-column": options.ignored_columns and not is_table,
        "--ignore-row": options.ignored_rows and not is_table,
        "--where": options.where and not is_table,
        "--header-row": options.header_row is not None and not is_table,
        "--weight-column": options.weight_column is not None and not is_table,
        "--voter-column": options.voter_column is not None and not is_table,
        "--repeated-voters": options.repeated_voters is not None and not is_table,
        "--numbers": options.numbers is not None and not is_table,
        "--transpose": options.transpose and not is_table,
        "--scale": options.scale is not None and not is_table,
        "--category": options.category is not None and form not in _PREFLIB,
        "--sheet": options.sheet is not None and form != "xlsx",
    }.items():
        if unused:
            raise InvalidInput(f"does not apply to a {form} file", flag)
    space = election.rule.space
    if options.size is not None and not (
        isinstance(space, Committee) and space.size == options.size
    ):
        raise InvalidInput("applies only to a board whose space is not given in full", "--size")
    return election
