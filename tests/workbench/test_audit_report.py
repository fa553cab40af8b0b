import json
import re
from dataclasses import replace
from html import unescape

import pytest

from metricgov.codec import write_point
from metricgov_proofs.audit import Finding, run_audit, select_claims
from metricgov_proofs.claim import Result, Verdict
from metricgov_proofs.counterexamples import recorded
from metricgov_workbench.drawing.comparison import compare
from metricgov_workbench.drawing.witness import elections
from metricgov_workbench.report import render_report

CLAIMS = ["channel-monotonicity", "sweep-row-count", "majoritarity"]


@pytest.fixture(scope="module")
def findings():
    return run_audit(CLAIMS, workers=1)


def section(page, claim):
    return re.search(f'<section id="{claim}".*?</section>', page)[0]


def test_each_claim_has_its_verdict_scope_and_evidence(findings):
    page = render_report(findings)
    for finding in findings:
        told, result = unescape(section(page, finding.claim.id)), finding.result
        for part in (f"verdict {result.verdict}", result.scope, *result.evidence):
            assert part in told
        assert ("<svg" in told) == (result.witness is not None)


def test_the_page_is_self_contained(findings):
    page = render_report(findings)
    assert not re.search(r"<script|<link|<img|@import|src=|url\((?!#)", page)
    assert {target[1:] for target in re.findall('href="(.*?)"', page)} == set(CLAIMS)


def test_an_undecided_claim_is_flagged_and_blames_nobody(findings):
    stalled = replace(findings[0], result=Result(Verdict.UNKNOWN, "<none>", ("a time-out",)))
    assert "Errors in the paper" in render_report(findings[:1])
    page = render_report([stalled])
    assert "Errors in the paper" not in page
    assert "expected refuted" in section(page, stalled.claim.id)
    assert "&lt;none&gt;" in page


@pytest.mark.slow
def test_every_recorded_counterexample_is_drawn():
    witnesses = {found.claim: found for found in recorded()}
    page = render_report(
        [
            Finding(claim, Result(found.verdict, found.scope, found.explanation, found.witness))
            for claim in select_claims(witnesses)
            for found in [witnesses[claim.id]]
        ]
    )
    for name, found in witnesses.items():
        rounds = found.witness.get("rounds", ())
        if found.witness.get("aggregator") == "custom":
            assert "Recorded rounds" in section(page, name)
            continue
        assert section(page, name).count("<figure") == max(1, len(found.scenarios), len(rounds))
        drawn = [side.exhibit for side in compare(elections(found.witness))]
        outcomes = [write_point(each.space, each.count.outcome) for each in drawn]
        answers = rounds or [entry["answer"] for entry in found.witness["scenarios"]]
        assert outcomes == [answer["outcome"] for answer in answers], name


def test_the_command_writes_the_file(cli, tmp_path):
    done = cli("report", "star-gap", "-o", tmp_path / "new" / "audit.html", "--json")
    assert (done.returncode, json.loads(done.stdout)["verdicts"]) == (0, {"star-gap": "confirmed"})
    assert "hub wins" in (tmp_path / "new" / "audit.html").read_text(encoding="utf-8")


def test_a_bad_path_fails_before_the_audit(cli, tmp_path):
    (tmp_path / "file").touch()
    done = cli("report", "-o", tmp_path / "file" / "audit.html")
    assert done.returncode == 2
    assert len(done.stderr.splitlines()) == 1
    assert "cannot be written" in done.stderr
