"""The study's profiles, measurements and statistics."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations
from statistics import fmean

import pytest

from metricgov import InvalidInput, assess, decide_round, sqrt
from metricgov_workbench.study import Part, Settings, measure
from metricgov_workbench.study.measure import Measurement, exceeds
from metricgov_workbench.study.profiles import draw_profile
from metricgov_workbench.study.summary import estimate, summarise


def row(name, part=Part.PAPER):
    (configuration,) = Settings(parts=(part,), rows=(name,)).configurations()
    return configuration


def test_the_default_is_every_row_that_the_paper_prints():
    settings = Counter(c.shape.setting for c in Settings().configurations())
    assert settings == {"plane": 4, "simplex": 6, "hypercube": 9, "permutations": 9}


def test_a_row_is_chosen_by_whole_words_of_its_name():
    assert row("plane-2-n5").shape.members == 5
    assert len(Settings(rows=("Simplex-4",)).configurations()) == 3
    with pytest.raises(InvalidInput, match="no row"):
        Settings(rows=("hypercube-1",))


@pytest.mark.parametrize("part", [Part.PAPER, Part.CLUSTERED])
def test_profiles_are_points_of_their_space_and_depend_on_seed_and_index(part):
    for configuration in Settings(parts=(part,)).configurations():
        profile = draw_profile(configuration, 0, 0)
        points = (profile.status_quo, *profile.votes)
        assert tuple(map(profile.rule.space.point, points)) == points
        assert len(profile.votes) == configuration.shape.members
        assert profile == draw_profile(configuration, 0, 0)
        assert profile not in (draw_profile(configuration, 0, 1), draw_profile(configuration, 1, 0))


def test_the_priors_are_uniform():
    def votes(name):
        return [vote for i in range(150) for vote in draw_profile(row(name), 0, i).votes]

    rankings = Counter(votes("permutations-4-n21"))
    assert len(rankings) == 24
    assert all(90 < count < 175 for count in rankings.values())
    assert fmean(map(len, votes("hypercube-8-n21"))) == pytest.approx(4, abs=0.1)
    budgets = votes("simplex-3-n21")
    for category in range(3):  # Dirichlet gives 1/4; rescaled uniform shares would give 1/6
        assert fmean(b[category] > 0.5 for b in budgets) == pytest.approx(1 / 4, abs=0.03)


@pytest.mark.parametrize("name", ["plane-2-n21", "simplex-4-n21", "hypercube-8-n21"])
def test_clustered_members_have_nearer_neighbours(name):
    def spacing(part):
        profiles = [draw_profile(row(name, part), 0, index) for index in range(3)]
        return fmean(
            min(float(p.rule.space.distance(p.votes[i], other)) for other in p.votes[:i])
            for p in profiles
            for i in range(10, 21)
        )

    assert spacing(Part.CLUSTERED) < 0.7 * spacing(Part.PAPER)


def test_extensions_change_the_rule_and_keep_the_profile():
    paper, by_mean, strict = (
        draw_profile(row("plane-2-n5", part), 0, 0)
        for part in (Part.PAPER, Part.MEAN, Part.SUPERMAJORITY)
    )
    assert paper.votes == by_mean.votes == strict.votes
    assert (by_mean.rule.aggregator.__name__, strict.rule.sigma) == ("mean", Fraction(2, 3))


@pytest.mark.parametrize("name", ["hypercube-6-n5", "permutations-4-n5"])
def test_finite_measurements_match_brute_force_on_the_engine(name):
    configuration, hits = row(name, Part.MIDPOINTS), 0
    for index in range(25):
        profile = draw_profile(configuration, 0, index)
        rule, votes, distance = profile.rule, profile.votes, profile.rule.space.distance
        if name.startswith("hypercube"):
            points = [frozenset(c) for size in range(7) for c in combinations("abcdef", size)]
        else:
            points = list(permutations("abcd"))
        score = {p: assess(rule, profile.status_quo, votes, p).score for p in points}
        peak, optimum = max(score[vote] for vote in votes), max(score.values())
        halfway = max(
            score[p]
            for a, b in combinations(votes, 2)
            for p in points
            if distance(a, p) + distance(p, b) == distance(a, b)
            and abs(distance(a, p) - distance(p, b)) <= 1
        )
        measured = measure.measure(configuration, 0, index)
        assert measured.positive == (optimum > 0)
        if optimum > 0:
            assert (measured.gap, measured.hit) == (optimum > peak, halfway > peak)
        if optimum > 0 and halfway > peak:
            hits += 1
            assert measured.heuristic_share == pytest.approx((halfway - peak) / (optimum - peak))
    assert hits


def test_a_continuous_hit_is_a_midpoint_that_beats_every_vote_on_the_engine():
    configuration, seen = row("plane-2-n5"), set()
    for index in range(12):
        profile = draw_profile(configuration, 0, index)
        midpoints = [
            ((a + x) / 2, (b + y) / 2) for (a, b), (x, y) in combinations(profile.votes, 2)
        ]
        scores = decide_round(
            profile.rule, profile.status_quo, profile.votes, midpoints
        ).assessments
        peak = max(a.score for a in scores if a.proposal in profile.votes)
        measured = measure.measure(configuration, 0, index)
        if measured.positive:
            assert measured.hit == (max(a.score for a in scores) > peak)
            assert 0 <= measured.heuristic_share <= 1
            seen.add(measured.hit)
    assert seen == {True, False}


def test_an_epoch_can_close_more_than_one_use_of_the_heuristic():
    epochs = [measure.measure(row("plane-2-n5", Part.EPOCH), 0, index) for index in range(8)]
    assert any(m.iterated_share > m.heuristic_share > 0 and m.rounds > 3 for m in epochs)


def test_a_point_above_the_optimum_stops_the_study(monkeypatch):
    def understated(electorate, find=measure.find_optimum, **options):
        optimum = find(electorate, **options)
        low = (optimum.lower + electorate.peak.score) / 2
        return replace(optimum, lower=low, upper=low)

    monkeypatch.setattr(measure, "find_optimum", understated)
    with pytest.raises(AssertionError, match="beats the optimum"):
        for index in range(10):
            measure.measure(row("plane-2-n5"), 0, index)


def test_an_enclosure_that_straddles_is_undecided():
    tiny = sqrt(2) / 10**30
    assert [exceeds(tiny, 1, 0), exceeds(0, tiny, 0), exceeds(0, 0, 0)] == [True, None, False]


def test_each_column_has_the_denominator_that_it_claims():
    def profile(positive, gap, share=0.0):
        return Measurement(positive, gap, False, share > 0, share, 0.9 if gap else 0.0)

    profiles = [profile(True, True, 1.0), profile(True, True, 0.5), profile(True, True)]
    profiles += [profile(True, False), profile(True, None), profile(None, True, 1.0)]
    summary = summarise(row("plane-2-n5"), [*profiles, profile(False, False)])
    assert (summary.drawn, summary.positive, summary.with_gap, summary.undecided) == (7, 5, 3, 2)
    assert {name: figure.estimate.value for name, figure in summary.figures.items()} == {
        "positive_gap": 60,
        "gap_closing": 75,
        "hit_rate": 40,
        "combined": 30,
        "combined_corrected": 50,
        "quorum_search": 90,
    }
    assert summary.target_reached is False


@pytest.mark.parametrize(
    ("hits", "marks"), [(334, (False, False)), (305, (True, False)), (250, (True, True))]
)
def test_a_printed_figure_is_marked_by_how_far_off_it_is(hits, marks):
    profiles = [Measurement(True, True, False, i < hits, 0, 0) for i in range(500)]
    figure = summarise(row("plane-2-n5"), profiles).figures["hit_rate"]
    assert (figure.printed, figure.differs, figure.differs_clearly) == ("66.8", *marks)


@pytest.mark.parametrize(
    "draw",
    [
        (0.3, lambda rng: rng.random() < 0.3),
        (0.99, lambda rng: rng.random() < 0.99),
        (1 / 3, lambda rng: rng.random() ** 2),
        (0.99, lambda rng: 1 if rng.random() < 0.98 else 0.5),
    ],
)
def test_intervals_cover_the_truth_about_19_times_in_20(draw):
    truth, sample = draw
    rng = random.Random(0)
    intervals = [estimate([sample(rng) for _ in range(150)]) for _ in range(600)]
    assert fmean(e.low <= 100 * truth <= e.high for e in intervals) > 0.93
    assert all(e.low <= e.value <= e.high and 0 < e.high - e.low < 17 for e in intervals)
