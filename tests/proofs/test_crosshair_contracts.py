import json
import subprocess
import sys

import pytest

from metricgov_proofs.contracts.conditions import CONTRACTS

# CrossHair patches the interpreter, so each check gets a process of its own.
PLANTED = """
import inspect, sys
from metricgov import corpus, epoch, rule
module = {module}
exec(inspect.getsource(module).replace({old!r}, {new!r}), vars(module))
import metricgov
vars(metricgov).update({{k: v for k, v in vars(module).items() if k in metricgov.__all__}})
from metricgov_workbench.cli.main import main
main()
"""


def findings(process):
    return [row["finding"] for row in json.loads(process.stdout)["contracts"]]


@pytest.mark.parametrize(
    "name", [n if n == "support" else pytest.param(n, marks=pytest.mark.slow) for n in CONTRACTS]
)
def test_a_contract_is_confirmed_over_all_paths(cli, name):
    process = cli("contracts", name, "--json")
    assert (process.returncode, findings(process)) == (0, ["confirmed over all paths"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "module", "old", "new"),
    [
        ("quorum", "rule", "import ceil", "import floor as ceil"),
        ("order-statistic", "rule", "reverse=True", "reverse=False"),
        ("support", "rule", "gain > 0", "gain >= 0"),
        ("winner", "rule", "a.supported and ", ""),
        ("admissibility", "epoch", "nearest >= self", "nearest > self"),
        ("h-rule", "corpus", "min(lowest, sigma)", "lowest"),
    ],
)
def test_a_contract_finds_a_planted_fault(name, module, old, new):
    script = PLANTED.format(module=module, old=old, new=new)
    command = [sys.executable, "-c", script, "contracts", name, "--json"]
    process = subprocess.run(command, capture_output=True, text=True)
    assert (process.returncode, findings(process)) == (1, ["violated"])


def endless_paths(steps: int) -> bool:
    """post: _"""
    while steps > 0:
        steps -= 1
    return True


def test_running_out_of_time_is_not_a_confirmation(root):
    script = (
        "from test_crosshair_contracts import endless_paths\n"
        "from metricgov_proofs.contracts.runner import check_contract\n"
        "print(check_contract(endless_paths, seconds=0.3).finding)"
    )
    folder = root / "tests" / "proofs"
    process = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=folder)
    assert process.stdout.decode().strip() == "nothing found in time"
