"""The oracle's commands write only what they are asked to, with no cache beside it."""

import os
import subprocess
import sys

import pytest

METRICGOV = [sys.executable, "-m", "metricgov_workbench"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "written"),
    [(["vectors", "out"], ["out"]), (["conform", "--", *METRICGOV, "serve"], [])],
)
def test_the_working_directory_stays_clean(tmp_path, arguments, written):
    plain = {name: value for name, value in os.environ.items() if "HYPOTHESIS" not in name}
    subprocess.run([*METRICGOV, *arguments], cwd=tmp_path, env=plain, check=True, timeout=300)
    assert [path.name for path in tmp_path.iterdir()] == written
