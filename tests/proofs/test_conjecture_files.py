"""A mistake in a file names its line and its fix, and never gets a verdict."""

import pytest

from metricgov import InvalidInput
from metricgov_proofs.conjectures import check

HEAD = """\
from fractions import Fraction
from metricgov_proofs.language import *
def same(a, b):
    return always if a is b else never
@statement
def guess(votes: Profile, i: Member, p: Point, q: Point):
    x, y = score(votes, p), score(votes, q)
"""
TRUTH = "    return x <= distance(p, status_quo)\n"


def written(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "mine.py"
    path.write_text(text, encoding=encoding)
    return path


@pytest.mark.parametrize(
    ("body", "line", "fix"),
    [
        ("if x > 0:\n        return always\n    return never", 8, "implies(a, b)"),
        ("return x > 0 and y > 0", 8, "& for 'and'"),
        ("return x > 0 or y > 0", 8, "| for 'or'"),
        ("return not x > 0", 8, "~ for 'not'"),
        ("return 0 < x < y", 8, "(a < b) & (b < c)"),
        ("return max(x, y) > 0", 8, "choose("),
        ("return min(x, y) > 0", 8, "choose("),
        ("return any([x > 0, y > 0])", 8, "truth value"),
        ("return all(v == p for v in votes)", 8, "every_member"),
        ("return always if p in votes else never", 8, "'in'"),
        ("return always if p in [q, status_quo] else never", 8, "truth value"),
        ("return always if p is q else never", 8, "=="),
        ("return same(p, q)", 4, "=="),
        ("return x > 0.5", 8, "Fraction('0.5')"),
        ("return x > 0 & y > 0", 8, "brackets"),
        ("return (x > 0) >> (y > 0)", 8, "implies(a, b)"),
        ("return ~p == q", 8, "a != b"),
        ("return True", 8, "always or never"),
        ("z = x", 8, "return given("),
        ("return given(x > 0)", 8, ".then("),
        ("return x", 8, "expected a formula"),
        ("given(x > 0)\n    return y > 0", 8, "thrown away"),
        ("assert x > 0\n    return y > 0", 8, "truth value"),
        ("return distance(i, p) > 0", 8, "expected a point, got a member"),
        ("return votes[0] == p", 8, "i: Member"),
        ("return len(votes) > 1", 8, "size("),
        ("return (x > 0) && (y > 0)", 8, "write & for &&"),
        ("return (x > 0", 8, "syntax error"),
        ("return scor(votes, p) > 0", 8, "spelling"),
        ("raise SystemExit(0)", 8, "exits"),
        ("return 1 / 0", 8, "ZeroDivisionError"),
        ("return always\n@statement\ndef guess(p: Point):\n    return never", 10, "twice"),
        ("return always\n@statement\ndef other(p: int):\n    return never", 10, "annotated"),
    ],
)
def test_a_mistake_names_its_line_and_fix(tmp_path, body, line, fix):
    with pytest.raises(InvalidInput) as raised:
        check(written(tmp_path, f"{HEAD}    {body}\n"))
    assert f"mine.py, line {line}:" in str(raised.value)
    assert fix in str(raised.value)


@pytest.mark.parametrize(
    ("text", "fix"),
    [
        (HEAD + "    return x > Fraction(1 / 3)\n", "Fraction(1, 3)"),
        (HEAD.replace("@statement\n", "") + "    return x > 0\n", "@statement"),
        ("@statement\ndef f(): ...", "import it from metricgov_proofs.language"),
        ("", "nothing to check"),
        ("x = 1\0", "mine.py"),
        (HEAD + TRUTH + "stronger = guess.assuming(strict_quorum)\n", "mine.py:stronger"),
    ],
)
def test_other_faulty_files_are_refused(tmp_path, text, fix):
    with pytest.raises(InvalidInput) as raised:
        check(written(tmp_path, text))
    assert fix in str(raised.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding):
    text = f"# σ\n{HEAD}    return x > 0\n".replace("\n", "\r\n")
    assert check(written(tmp_path, text, encoding)).verdict == "refuted"


def test_a_file_sets_the_scope_unless_the_caller_does(tmp_path):
    path = written(tmp_path, f"{HEAD}    return strict_quorum\nsigma = '2/3'\nspace = 'line'\n")
    assert "the line; median; σ = 2/3" in check(path, members=2, prove=False).scope
    assert check(path, sigma="1/2").verdict == "refuted"


def test_one_of_several_statements_is_chosen_by_name(tmp_path):
    path = written(tmp_path, f"{HEAD}{TRUTH}@statement\ndef wrong():\n    return never\n")
    assert check(f"{path}:wrong").verdict == "refuted"
    with pytest.raises(InvalidInput, match="it has guess, wrong"):
        check(f"{path}:right")


@pytest.mark.parametrize(
    ("formula", "line", "fix"),
    [
        ("abs(a - b) / 2", 2, "Fraction"),
        ("a // (b - b)", 3, "ZeroDivision"),
        ("exit()", 3, "exits"),
    ],
)
def test_a_fault_in_a_distance_is_not_a_broken_axiom(tmp_path, formula, line, fix):
    text = f"class S:\n    def distance(self, a, b):\n        return {formula}\n"
    with pytest.raises(InvalidInput, match=f"line {line}: .*{fix}"):
        check(written(tmp_path, f"{text}space, points = S(), [1, 2]\n"))
