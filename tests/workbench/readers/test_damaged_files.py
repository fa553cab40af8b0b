import random

import pytest

from metricgov import InvalidInput
from metricgov_workbench.readers import Incomplete, ReadOptions, election_from_bytes

SCRAPS = [*',;:"{}[]#%-.\t\n 0x²', "", "\r", "é", "9" * 30, "1e9999", "null", "1/0", "\x00", "\x85"]
SAMPLES = {
    **dict.fromkeys(["budget.json", "epoch.json", "star.json", "board.json"], ReadOptions()),
    **dict.fromkeys(["budget.csv", "ranking.csv", "ranking-places.csv"], ReadOptions()),
    **dict.fromkeys(["board.csv", "officer.csv", "neighbourhood.pb"], ReadOptions()),
    "rate.csv": ReadOptions(status_quo="20"),
    "board-list.csv": ReadOptions(space="committee", skip_invalid=True),
    "bylaws.csv": ReadOptions(space="bylaws"),
    "budget-points.csv": ReadOptions(rescale=True),
    "picnic.soi": ReadOptions(incomplete=Incomplete.FIRST_CHOICES),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_gives_valid_points_or_an_error_that_names_it(root, name):
    chance = random.Random(name)
    original = (root / "examples" / name).read_text(encoding="utf-8")
    for _ in range(150):
        text = original
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(text) + 1)
            end = start + chance.choice([0, 1, 1, 4, 30])
            text = text[:start] + chance.choice(SCRAPS) + text[end:]
        try:
            election = election_from_bytes(name, text.encode(), SAMPLES[name])
        except InvalidInput as error:
            assert str(error).startswith(name)
        else:
            assert tuple(map(election.rule.space.point, election.ballots)) == election.ballots
            assert len(set(election.ballots)) == len(election.weights)
