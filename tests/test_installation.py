"""The product as a user gets it: from a wheel, from git, and through ./run."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGES = {
    "metricgov": "reference",
    "metricgov_proofs": "proofs",
    "metricgov_workbench": "workbench",
}


def output(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def shipped(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")
    return {path.relative_to(folder) for path in files}


@pytest.mark.parametrize("origin", ["wheel", pytest.param("git", marks=pytest.mark.slow)])
def test_an_installed_copy_works_from_another_folder(origin, root, tmp_path):
    if origin == "wheel":
        output(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, root)
        source = next(tmp_path.glob("*.whl"))
    elif (root / ".git").exists():
        source = f"git+{root.as_uri()}"
    else:
        pytest.skip("this is not a git checkout")
    site = tmp_path / "site"
    flags = ["--no-deps", "--no-index", "--no-build-isolation", "--no-compile", "--target", site]
    output(sys.executable, "-m", "pip", "install", *flags, source)

    for package, folder in PACKAGES.items():
        assert {Path("py.typed")} | shipped(root / folder / package) <= shipped(site / package)
    options = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(site)}}
    where = "import metricgov_proofs; print(metricgov_proofs.__file__)"
    assert output(sys.executable, "-c", where, **options).startswith(str(site))
    replayed = output(site / "bin" / "metricgov", "replay", "--json", **options)
    assert len(json.loads(replayed)["counterexamples"]) == len(list(root.glob("counter*/*.json")))


def test_run_installs_once_and_adds_nothing_to_standard_output(root, tmp_path):
    folder = tmp_path / "a checkout"
    folder.mkdir()
    for name in ("run", "pyproject.toml", "constraints.txt"):
        shutil.copy(root / name, folder)
    python = tmp_path / "python"  # stands in for Python, venv and pip, and logs each call
    python.write_text(
        '#!/bin/sh\necho "$2" >>"$LOG"\n[ "$1" = -c ] || echo noise\n'
        '[ "$2" != venv ] || { mkdir -p "$4/bin"; cp "$0" "$4/bin/python"; }\n'
    )
    python.chmod(0o755)
    log = tmp_path / "log"
    environment = {**os.environ, "PYTHON": str(python), "LOG": str(log)}

    def installs_after_a_run():
        assert output(folder / "run", "echo", "a  b", env=environment) == "a  b\n"
        return log.read_text().splitlines().count("pip")

    assert (installs_after_a_run(), installs_after_a_run()) == (1, 1)
    (folder / "constraints.txt").write_text("# changed\n")
    assert installs_after_a_run() == 2
    assert subprocess.run([folder / "run", "sh", "-c", "exit 3"], env=environment).returncode == 3
