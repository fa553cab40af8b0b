from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metricgov import Bylaws, Committee, Discrete, Euclidean, InvalidInput, Line, Ranking, Simplex
from metricgov import sqrt as root
from metricgov_workbench.explain.words import show_point, show_real
from metricgov_workbench.readers import parse_point
from metricgov_workbench.readers.numbers import NumberStyle

ABC = ("a", "b", "c")
SHARES = (F(1, 2), F(3, 10), F(1, 5))


@pytest.mark.parametrize(
    ("space", "text", "point"),
    [
        (Line(), " 18 ", 18),
        (Line(), "-0,5", F(-1, 2)),
        (Line(), "18 %", F(9, 50)),
        (Line(), '"3/5"', F(3, 5)),
        (Discrete(("Ann", "Bo")), " ANN", "Ann"),
        (Discrete(("Ann", "ann")), "ann", "ann"),
        (Discrete(("Ann",)), "vacant", None),
        (Discrete(("Ann",)), "null", None),
        (Discrete(("Vacant",)), "vacant", "Vacant"),
        *((Ranking(ABC), text, ("c", "a", "b")) for text in ("c>a>b", "C, a, b", "c a b")),
        (Ranking(ABC), '["c", "a", "b"]', ("c", "a", "b")),
        (Ranking(("1", "2")), "[2, 1]", ("2", "1")),
        (Ranking(("x, y", "z")), "z > x, y", ("z", "x, y")),
        *((Committee(ABC), text, frozenset()) for text in ("", "none", "{}", "[]")),
        (Committee(ABC), "{b, a}", frozenset("ab")),
        *((Simplex(ABC), text, SHARES) for text in ("50%,30%,20%", "50,30,20", "0,5;0,3;0,2")),
        (Simplex(ABC), '[0.5, "3/10", 0.2]', SHARES),
        (Simplex(ABC), "c=0.4, a=0.6", (F(3, 5), 0, F(2, 5))),
        (Euclidean(2), "(1, -1/2)", (1, F(-1, 2))),
        (Bylaws(3), "Dues, monthly | Audit", ("Dues, monthly", "Audit")),
    ],
)
def test_typed_points(space, text, point):
    assert parse_point(space, text) == point


@pytest.mark.parametrize(
    ("space", "text", "message"),
    [
        (Line(), "1,234", "decimals or thousands"),
        (Line(), "1e999999999", "exponent"),
        (Line(), "1 2", "expected a number"),
        (Discrete(("Anna",)), "Ana", "did you mean 'Anna'"),
        (Discrete(("Ann", "ann")), "ANN", "could be"),
        (Ranking(ABC), "a,a,b", "appears twice"),
        (Ranking(ABC), "a,b", "leaves out 'c'"),
        (Simplex(ABC), "0.33,0.33,0.33", r"0\.99 \(99/100\), not 1; --rescale"),
        (Simplex(ABC), "a=0.5,a=0.5", "appears twice"),
        (Simplex(ABC), "2,-1,0", "negative"),
    ],
)
def test_refused_points(space, text, message):
    with pytest.raises(InvalidInput, match=message):
        parse_point(space, text)


@pytest.mark.parametrize(
    ("cells", "semicolons", "value"),
    [
        (["1.234"], False, F(1234, 1000)),
        (["1.234"], True, None),
        (["1,234"], True, None),
        (["1,234", "0.5"], False, None),
        (["1.234", "0,5"], True, None),
        (["1.234", "0.5"], True, F(1234, 1000)),
        (["1,234", "0,5"], True, F(1234, 1000)),
        (["1.234", "2.000,50"], True, 1234),
        (["1,234", "2,000.50"], False, 1234),
        (["€ 1\u00a0234,50"], True, F(2469, 2)),
        (["0,125"], False, F(1, 8)),
        (["−２"], False, -2),
    ],
)
def test_other_cells_settle_a_lone_mark(cells, semicolons, value):
    style = NumberStyle.from_cells(cells, semicolons=semicolons)
    if value is None:
        with pytest.raises(InvalidInput, match="--decimal"):
            style.read(cells[0])
    else:
        assert style.read(cells[0]) == value


NAME = st.text('ab é,;>|{}[]"=', min_size=1, max_size=4).map(str.strip).filter(bool)
NAMES = st.lists(NAME, min_size=1, max_size=4, unique_by=lambda name: name.replace(" ", ""))


@given(NAMES, st.data())
def test_shown_names_read_back(names, data):
    order = tuple(data.draw(st.permutations(names)))
    for space, point in (
        (Discrete(tuple(names)), order[0]),
        (Ranking(tuple(names)), order),
        (Committee(tuple(names)), frozenset(order[1:])),
        (Bylaws(4), order),
    ):
        assert parse_point(space, show_point(space, point)) == point


@given(st.fractions(), st.lists(st.integers(0, 50), min_size=1, max_size=9).filter(any))
def test_shown_numbers_read_back(number, parts):
    assert parse_point(Line(), show_point(Line(), number)) == number
    space = Simplex(tuple(f"c{index}" for index in range(len(parts))))
    budget = tuple(F(part, sum(parts)) for part in parts)
    assert parse_point(space, show_point(space, budget)) == budget


def test_a_rounded_score_says_so_and_keeps_its_sign():
    assert show_real(F(5, 4)) == "1.25"
    assert show_real(1 - root(F(1, 2))) == "1 - sqrt(1/2) ≈ 0.292893219"
    assert show_real(root(10**800 + 1) - 10**400) == "≈ 5.00000000e-401"
