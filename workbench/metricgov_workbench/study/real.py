"""The gap in files of real ballots. Each file is one election, so its row has no interval."""

from dataclasses import asdict, dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from metricgov import InvalidInput
from metricgov.codec import write_space

from ..gap import Electorate, find_optimum
from ..readers import Election, Incomplete, ReadOptions, election_from_bytes
from ..readers.text import located, read_bytes
from ..sources import Situation, heuristic_p, quorum_search
from .design import TOLERANCE
from .measure import closed_share, exceeds, score_with

SUFFIXES = (".soc", ".soi", ".toc", ".toi", ".cat", ".pb")


@dataclass(frozen=True)
class RealRow:
    """Each share is a range: against the enclosure's upper end, then against its lower end."""

    file: str
    space: str = ""
    members: int = 0
    left_out: int = 0
    distinct_ballots: int = 0
    peak: float = 0.0
    lower: float = 0.0
    upper: float = 0.0
    wide: bool = False
    positive: bool | None = None
    gap: bool | None = None
    heuristic_share: list[float] | None = None
    search_share: list[float] | None = None
    notes: list[str] | None = None
    error: str | None = None


@dataclass(frozen=True)
class BallotFile:
    """It carries its bytes, because a cluster's workers cannot see the folder."""

    name: str
    data: bytes
    size = 1

    @property
    def key(self) -> str:
        return f"real {self.name}"

    def run(self) -> list[dict[str, Any]]:
        try:
            row = measure_election(self.name, self._election())
        except InvalidInput as error:
            row = RealRow(self.name, error=str(error))
        return [asdict(row)]

    def _election(self) -> Election:
        complete = ReadOptions(incomplete=Incomplete.COMPLETE_ONLY)
        return election_from_bytes(self.name, self.data, complete)


def ballot_files(folder: Path) -> list[BallotFile]:
    if not folder.is_dir():
        raise InvalidInput(f"{folder} is not a folder", "--ballots")
    files = []
    for path in sorted(folder.iterdir()):
        if path.suffix.lower() in SUFFIXES and path.is_file():
            with located(str(path)):
                files.append(BallotFile(path.name, read_bytes(path)))
    if not files:
        raise InvalidInput(f"{folder} has no file ending in {', '.join(SUFFIXES)}", "--ballots")
    return files


def measure_election(name: str, election: Election) -> RealRow:
    electorate = Electorate.of(
        election.rule, election.status_quo, election.ballots, election.weights
    )
    peak = electorate.peak.score
    optimum = find_optimum(electorate, tolerance=TOLERANCE)
    scores = [score_with(source, Situation(electorate)) for source in (heuristic_p, quorum_search)]
    lower, upper = max(optimum.lower, *scores), optimum.upper
    heuristic, search = (
        [closed_share(score, peak=peak, optimum=end) for end in (upper, lower)]
        if lower > peak and lower > 0
        else None
        for score in scores
    )
    return RealRow(
        name,
        str(write_space(election.rule.space)["kind"]),
        election.members,
        election.left_out,
        len(election.ballots),
        peak=float(peak),
        lower=float(lower),
        upper=float(upper),
        wide=upper > lower + TOLERANCE,
        positive=exceeds(lower, upper, Fraction(0)),
        gap=exceeds(lower, upper, peak),
        heuristic_share=heuristic,
        search_share=search,
        notes=list(election.warnings),
    )
