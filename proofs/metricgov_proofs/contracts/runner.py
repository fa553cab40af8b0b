"""Runs CrossHair on one contract, and keeps its three kinds of answer apart."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from inspect import getdoc

from crosshair.core_and_libs import analyze_function, run_checkables
from crosshair.options import AnalysisKind, AnalysisOptionSet
from crosshair.statespace import MessageType


class Finding(StrEnum):
    CONFIRMED = "confirmed over all paths"
    NOTHING_FOUND = "nothing found in time"
    VIOLATED = "violated"


@dataclass(frozen=True)
class ContractResult:
    finding: Finding
    scope: str
    detail: str


def check_contract(contract: Callable[..., bool], *, seconds: float) -> ContractResult:
    """`seconds` is processor time, so a busy machine gets the same answer."""
    options = AnalysisOptionSet(
        analysis_kind=[AnalysisKind.PEP316],
        per_condition_timeout=seconds,
        per_path_timeout=seconds,
        report_all=True,
    )
    messages = run_checkables(analyze_function(contract, options))
    states = {message.state for message in messages}
    if states == {MessageType.CONFIRMED}:
        finding = Finding.CONFIRMED
    elif states & {MessageType.POST_FAIL, MessageType.POST_ERR, MessageType.EXEC_ERR}:
        finding = Finding.VIOLATED
    else:
        finding = Finding.NOTHING_FOUND
    scope = (getdoc(contract) or "").partition("\n")[0]
    return ContractResult(finding, scope, " ".join(message.message for message in messages))
