"""The worked examples of "Constitutional Governance in Metric Spaces", with the true figures."""

from fractions import Fraction

import pytest

from metricgov import (
    Committee,
    Discrete,
    Euclidean,
    Finite,
    InvalidInput,
    Line,
    Ranking,
    Rule,
    Simplex,
    Submit,
    assess,
    decide_round,
    h_rule,
    run_epoch,
    sqrt,
    utility,
)

RATES = [10, 15, 18, 22, 25]
PLANE = Rule(Euclidean(2))
BUDGET = Rule(Simplex(("marketing", "infrastructure", "benefits")))
THIRDS = (Fraction(1, 3),) * 3
BUDGETS = [
    tuple(Fraction(share, 10) for share in row)
    for row in [(5, 3, 2), (5, 2, 3), (3, 5, 2), (2, 4, 4), (2, 6, 2)]
]


def figure(number, places):
    return round(float(number), places)


def test_setting_a_commission_rate():
    result = decide_round(Rule(Line()), 20, RATES)
    assert [a.score for a in result.assessments] == [-6, -1, 2, -2, -5]
    assert [a.proposal for a in result.assessments if a.supported] == [result.outcome] == [18]


@pytest.mark.parametrize(("report", "outcome"), [(5, 18), (19, 19)])
def test_dominance_in_the_running_cooperative(report, outcome):
    assert decide_round(Rule(Line()), 20, [report, *RATES[1:]]).outcome == outcome


def test_the_running_example_as_printed_is_no_budget_and_no_peak_is_supported():
    with pytest.raises(InvalidInput, match="sum to 101/100"):
        BUDGET.space.point(["0.34", "0.40", "0.27"])
    peaks = decide_round(BUDGET, THIRDS, BUDGETS)
    assert peaks.winners == ()
    assert figure(max(a.score for a in peaks.assessments), 4) == -0.0289


def test_the_running_example_once_rescaled():
    compromise = tuple(Fraction(share, 101) for share in (34, 40, 27))
    rounds = [[Submit(2, compromise)]]
    epoch = run_epoch(BUDGET, THIRDS, BUDGETS, epsilon=Fraction(1, 100), rounds=rounds)
    assert (epoch.outcome, figure(epoch.score_to_beat, 4)) == (compromise, 0.0149)


def test_manipulation_in_the_plane():
    half = (Fraction(1, 2),) * 2
    votes = [(1, 0), (0, 1), (-1, -1)]
    assert decide_round(PLANE, (0, 0), votes).winners == ()
    assert assess(PLANE, (0, 0), votes, half).supported  # so the compromise gap is positive
    lied = decide_round(PLANE, (0, 0), [half, *votes[1:]])
    assert lied.outcome == half
    assert [figure(u, 3) for u in lied.adopted.utilities] == [0.707, 0.293, -0.707]
    assert utility(PLANE.space, (0, 0), votes[0], half) == 1 - sqrt(Fraction(1, 2))


def test_the_misreport_that_no_public_proposal_replicates():
    votes = [(Fraction(5, 2), 1), (1, 2), (-1, -1)]
    sincere = decide_round(PLANE, (0, 0), votes)
    assert (sincere.outcome, figure(sincere.adopted.score, 3)) == ((1, 2), 0.890)
    assert figure(assess(PLANE, (0, 0), votes, votes[0]).score, 3) == 0.433
    # Once the first member reports (5, -5), their ideal is no longer a proposal.
    assert decide_round(PLANE, (0, 0), [(5, -5), *votes[1:]]).winners == ()


def test_the_star():
    star = Rule(Finite.from_graph(tuple("123h"), [("h", leaf, 1) for leaf in "123"]))
    result = decide_round(star, "1", list("123"), ["h"])
    utilities = [(0, 0, 0), (-2, 2, 0), (-2, 0, 2), (-1, 1, 1)]
    assert [a.utilities for a in result.assessments] == utilities
    assert [a.score for a in result.assessments] == [0, 0, 0, 1]


def test_seven_members_break_monotonicity():
    to_w = dict(zip("12345", ["13", "12", "11", "9.99", "9.98"], strict=True))
    to_p = dict(zip("12345", ["16", "14", "12", "10.01", "9.9"], strict=True))
    edges = [("w", "p", 5), *(("s", name, 10) for name in "wp12345")]
    edges += [("w", v, to_w[v]) for v in to_w] + [("p", v, to_p[v]) for v in to_p]
    space = Finite.from_graph(tuple("swp12345"), edges)
    assert all(space.distance(a, b) == Fraction(length) for a, b, length in edges)
    before = decide_round(Rule(space), "s", list("12345pw"))
    after = decide_round(Rule(space), "s", list("123w5pw"))
    assert (before.winners, before.adopted.score) == (("w",), Fraction("0.01"))
    assert (after.winners, after.adopted.score) == (("p",), Fraction("0.1"))


@pytest.mark.parametrize(("votes", "chair"), [("BBAAC", None), ("BBBAC", "B")])
def test_electing_a_chairperson(votes, chair):
    assert decide_round(Rule(Discrete(tuple("ABC"))), None, list(votes)).outcome == chair


def test_ranking_priorities():
    current, swapped = tuple("gwq"), tuple("wgq")
    result = decide_round(Rule(Ranking(current)), current, [current, current, swapped])
    assert [a.utilities for a in result.assessments] == [(0, 0, 0), (-1, -1, 1)]
    assert result.winners == ()


def test_selecting_a_board():
    votes = [list(board) for board in ["abc", "abc", "acd", "bcd", "abd"]]
    result = decide_round(Rule(Committee(tuple("abcde"), 3)), [], votes)
    assert [(a.support, a.score) for a in result.assessments] == [(5, 1)] * 4
    assert (len(result.winners), result.outcome) == (4, set("abc"))


def test_raising_the_constitutional_threshold():
    assert h_rule(Fraction(1, 2), ["1/2", "2/3", "2/3", "3/4", "3/4"]) == Fraction(2, 3)
