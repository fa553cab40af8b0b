import os
import re
from base64 import b64decode
from fractions import Fraction

import pytest

from metricgov import Discrete, InvalidInput, Line, Rule, Submit, decide_round, open_epoch
from metricgov.codec import Scenario
from metricgov_proofs.audit import run_audit
from metricgov_proofs.conjectures import check
from metricgov_workbench.classroom.presets import RATE, STAR
from metricgov_workbench.gap import Electorate, compromise_gap
from metricgov_workbench.notebook import show


def pictures(result):
    images = re.findall('base64,(.*?)"', show(result)._repr_html_())
    return [b64decode(image).decode() for image in images]


def test_a_scenario_is_a_picture_and_a_round_a_table():
    assert "18 wins" in pictures(Scenario(Rule(Line()), 20, [10, 15, 18, 22, 25]))[0]
    assert "<td>18</td><td>3 ✓</td><td>2</td><td>2, 2, 2, −2, −2</td>" in show(RATE.run()).html


def test_names_stay_text():
    assert "&lt;i&gt; wins" in show(decide_round(Rule(Discrete(("<i>",))), None, ["<i>"])).html


def test_an_open_epoch_is_not_called_quiescent():
    epoch = open_epoch(STAR.rule, STAR.status_quo, STAR.votes, epsilon=Fraction(1))
    epoch = epoch.act(Submit(1, "hub"))
    assert "Round 2 is open." in pictures(epoch)[0]
    assert "Quiescent: rounds 2 and 3" in pictures(epoch.close_round().close_round())[0]


def test_a_gap_shows_its_bounds_and_its_optimum():
    gap = compromise_gap(Electorate.of(STAR.rule, STAR.status_quo, STAR.votes))
    assert "<td>Compromise gap</td><td>1</td><td>1</td>" in show(gap).html
    assert "Optimum: hub" in pictures(gap)[0]


def test_the_audit_is_a_table_and_a_finding_is_drawn():
    findings = run_audit(["star-gap", "rate-example"], workers=1)
    assert show(findings).html.count("✓ confirmed") == 2
    assert "hub wins" in pictures(findings[0])[1]


def test_a_refuted_conjecture_is_drawn():
    report = check("strategy-proofness", space="line", members=2)
    assert "refuted" in show(report).html
    assert len(pictures(report)) == 2


def test_anything_else_is_refused():
    with pytest.raises(InvalidInput, match="no display for a tuple"):
        show((1, 2))


def test_the_extension_displays_results_in_a_real_shell(monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    if os.environ.get("METRICGOV_REQUIRE_TOOLS") != "1":
        pytest.importorskip("IPython")
    from IPython.core.formatters import DisplayFormatter
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    shell = InteractiveShell(config=Config({"HistoryManager": {"enabled": False}}))
    try:
        shell.display_formatter = DisplayFormatter()
        shell.run_line_magic("load_ext", "metricgov_workbench.notebook")
        assert "18 wins" in shell.display_formatter.format(RATE.run())[0]["text/html"]
        assert "text/html" not in shell.display_formatter.format((1, 2))[0]
    finally:
        shell.restore_sys_module_state()
