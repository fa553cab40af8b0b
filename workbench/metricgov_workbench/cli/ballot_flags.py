"""The flags that every command which reads a ballot file shares."""

import inspect
import sys
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from ..readers.election import (
    AmbiguousTable,
    DecimalMark,
    Incomplete,
    Numbers,
    ReadOptions,
    RepeatedVoters,
)

FILE_HELP = "A CSV file or .xlsx workbook; a PrefLib, Pabulib, BLT or ABIF file; a JSON scenario."

BallotFile = Annotated[Path, Argument(metavar="FILE", help=FILE_HELP, show_default=False)]


def _options(
    space: Annotated[
        str | None,
        Option(
            metavar="KIND",
            help="discrete, line, simplex, ranking, committee, bylaws, euclidean or manhattan; "
            "or a whole space, as JSON or a .json file; or, for decide, a .py file, which is run.",
        ),
    ] = None,
    sigma: Annotated[
        str | None, Option(metavar="S", help="The threshold, such as 2/3 or 60%. Default: 1/2.")
    ] = None,
    aggregator: Annotated[
        str | None, Option(metavar="A", help="median (the default) or mean.")
    ] = None,
    status_quo: Annotated[
        str | None,
        Option(metavar="POINT", help="Such as 20, Ann, 'a>b>c', '50%,30%,20%', or JSON."),
    ] = None,
    proposal: Annotated[
        list[str] | None, Option(metavar="POINT", help="Score this beside the votes. Repeatable.")
    ] = None,
    names: Annotated[
        str | None,
        Option(metavar="A,B,C", help="A table's options, items or candidates, in declared order."),
    ] = None,
    size: Annotated[int | None, Option(metavar="N", min=0, help="A board's fixed size.")] = None,
    rescale: Annotated[
        bool, Option("--rescale", help="Divide each budget by its own total.")
    ] = False,
    incomplete: Annotated[
        Incomplete | None, Option(help="Do not read partial or tied rankings as orders with ties.")
    ] = None,
    skip_invalid: Annotated[
        bool, Option("--skip-invalid", help="Leave out invalid ballots, and report them.")
    ] = False,
    column: Annotated[
        list[str] | None,
        Option(metavar="TITLE", help="A table's column that holds the ballot. Repeatable."),
    ] = None,
    ignore_column: Annotated[
        list[str] | None, Option(metavar="TITLE", help="A column that does not. Repeatable.")
    ] = None,
    ignore_row: Annotated[
        list[int] | None,
        Option(metavar="N", min=0, help="A line that is no ballot; 0 for none. Repeatable."),
    ] = None,
    where: Annotated[
        list[str] | None,
        Option(metavar="TITLE=VALUE", help="Count only the rows with this value. Repeatable."),
    ] = None,
    weight_column: Annotated[
        str | None, Option(metavar="TITLE", help="The column that counts each row's members.")
    ] = None,
    voter_column: Annotated[
        str | None, Option(metavar="TITLE", help="The column that says who cast each row.")
    ] = None,
    repeated_voters: Annotated[
        RepeatedVoters | None,
        Option(help="Which of a voter's rows count; merge makes one ballot of them."),
    ] = None,
    numbers: Annotated[
        Numbers | None, Option(help="In a ranking, the best has rank 1, rank 0 or the most points.")
    ] = None,
    transpose: Annotated[
        bool, Option("--transpose", help="The table has a column for each member.")
    ] = False,
    scale: Annotated[
        str | None, Option(metavar="A,B,C", help="The words in a grid's cells, the best first.")
    ] = None,
    category: Annotated[
        str | None, Option(metavar="NAME", help="The category of a PrefLib file that approves.")
    ] = None,
    header_row: Annotated[
        int | None, Option(metavar="N", min=0, help="The line of a table's header; 0 for none.")
    ] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="A workbook's sheet.")] = None,
    decimal: Annotated[
        DecimalMark | None, Option(help="The decimal mark, for numbers such as 1,234.")
    ] = None,
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="A text file's code page, such as cp1250.")
    ] = None,
) -> ReadOptions:
    return ReadOptions(
        space=space,
        sigma=sigma,
        aggregator=aggregator,
        status_quo=status_quo,
        proposals=tuple(proposal or ()),
        names=names,
        size=size,
        rescale=rescale,
        incomplete=incomplete,
        skip_invalid=skip_invalid,
        columns=tuple(column or ()),
        ignored_columns=tuple(ignore_column or ()),
        ignored_rows=tuple(ignore_row or ()),
        where=tuple(where or ()),
        header_row=header_row,
        sheet=sheet,
        decimal=decimal,
        encoding=encoding,
        weight_column=weight_column,
        voter_column=voter_column,
        repeated_voters=repeated_voters,
        numbers=numbers,
        transpose=transpose,
        scale=scale,
        category=category,
    )


def with_read_options(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer the shared flags in place of a command's `options: ReadOptions` parameter.

    A parameter of the command's own with a flag's name replaces that flag.
    """
    own = dict(inspect.signature(command, eval_str=True).parameters)
    shared = {n: p for n, p in inspect.signature(_options).parameters.items() if n not in own}

    @wraps(command)
    def expanded(**arguments: object) -> None:
        build: Callable[..., ReadOptions] = _options
        options = build(**{name: arguments.pop(name) for name in shared})
        try:
            command(options=options, **arguments)
        except AmbiguousTable as error:
            from ..explain.setting import describe_readings

            print("error: " + "\n".join(describe_readings(error)), file=sys.stderr)
            raise Exit(2) from None

    parameters = [
        parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for name in own
        for parameter in (shared.values() if name == "options" else [own[name]])
    ]
    vars(expanded)["__signature__"] = inspect.Signature(parameters)
    expanded.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return expanded
