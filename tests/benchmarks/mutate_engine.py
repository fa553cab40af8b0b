"""Mutation testing of the engine: prints each mutant that tests/reference does not kill.

Needs `pip install cosmic-ray`, whose operators make the mutants, and a system with fork.
Arguments name the modules to mutate, such as rule.py; the default is all of them.
"""

import ast
import difflib
import gc
import os
import re
import shutil
import signal
import sys
import tempfile
from collections import Counter
from pathlib import Path

import pytest
import sympy  # noqa: F401  (loaded once, before the forks)
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names
from hypothesis import HealthCheck, Phase, settings

ROOT = Path(__file__).resolve().parents[2]
# One plausible slip for each operator is enough; the rest only raise TypeError.
WANTED = re.compile(
    r"core/(ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Add|Div_Mul|Div_FloorDiv|FloorDiv_Mul"
    r"|Pow_Mul|LShift_RShift|BitXor_BitOr|BitAnd_BitOr)"
    r"|ReplaceComparisonOperator_(Lt_LtE|LtE_Lt|Gt_GtE|GtE_Gt|Eq_LtE|Eq_GtE|NotEq_Lt|NotEq_Gt"
    r"|Is_IsNot|IsNot_Is)|ReplaceUnaryOperator_Delete_\w+|AddNot|NumberReplacer"
    r"|Replace(True|False|And|Or|Break|Continue)With\w+|ZeroIterationForLoop)"
)
# A mutant faces only its module's tests, which is quicker and stricter than facing all.
TESTS = {
    **{name: ["spaces"] for name in ("metric", "named", "numeric", "bylaws")},
    "errors": ["numerals", "codec", "spaces"],
}


def mutants(source):
    seen = {ast.dump(ast.parse(source))}
    for name in filter(WANTED.fullmatch, operator_names()):
        occurrence = 0
        while (mutant := mutate_code(source, get_operator(name)(), occurrence)) is not None:
            occurrence += 1
            try:
                tree = ast.dump(ast.parse(mutant))
            except SyntaxError:
                continue
            if tree not in seen:
                seen.add(tree)
                yield mutant


def survives(folder, module):
    names = ["engine_purity", *TESTS.get(module.stem, [module.stem])]
    tests = [folder / f"tests/reference/test_{name}.py" for name in names]
    if os.fork() == 0:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        os.dup2(1, 2)
        signal.setitimer(signal.ITIMER_PROF, 15)  # a mutant that loops is killed
        options = [
            "-xq",
            "--tb=no",
            "--assert=plain",
            "--noconftest",
            "-k",
            "not loads_only",
            "-p",
            "no:cacheprovider",
        ]
        os._exit(pytest.main([*options, *map(str, tests)]))
    return os.wait()[1] == 0


def main():
    sys.dont_write_bytecode = True
    gc.disable()  # collecting the parent's heap would be most of each fork's work
    quick = {
        "phases": [Phase.generate],
        "max_examples": 25,
        "suppress_health_check": list(HealthCheck),
    }
    settings.register_profile("quick", derandomize=True, deadline=None, **quick)
    settings.load_profile("quick")
    totals = Counter()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for part in ("reference", "tests/reference"):
            shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("*.pyc"))
        os.chdir(folder)
        sys.path.insert(0, str(folder / "reference"))
        for module in sorted(folder.glob("reference/**/*.py")):
            source = module.read_text()
            if module.stem == "__init__" or module.name not in (sys.argv[1:] or [module.name]):
                continue
            assert survives(folder, module), "the tests fail before any mutation"
            for mutant in mutants(source):
                module.write_text(mutant)
                alive = survives(folder, module)
                totals["survived" if alive else "killed"] += 1
                if alive:
                    diff = difflib.unified_diff(source.splitlines(), mutant.splitlines(), n=0)
                    print(module.name, *list(diff)[2:], sep="\n", flush=True)
            module.write_text(source)
    print(dict(totals))


if __name__ == "__main__":
    main()
