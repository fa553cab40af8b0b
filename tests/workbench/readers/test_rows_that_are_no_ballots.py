"""A row is never counted, or passed over, without a word when it may be the other thing."""

import pytest

from metricgov import InvalidInput
from metricgov_workbench.readers import ReadOptions, election_from_bytes

VOTES = "Ann\nBo\nAnn\n"


def read(text, **options):
    return election_from_bytes("f.csv", text.encode(), ReadOptions(**options))


def warned(election, words):
    return any(words in warning for warning in election.warnings)


@pytest.mark.parametrize(
    "top",
    [
        "AGM 2026\nTreasurer\n",
        "AGM 2026\nWer soll es werden?\n",
        "AGM 2026\nHeld in May\n\nPick one\n",
        "Vote\nWho should chair?\n",
    ],
)
def test_a_question_under_a_title_is_the_header(top):
    election = read(top + VOTES)
    assert election.votes() == read("Vote\n" + VOTES).votes()
    assert warned(election, "was read as the header")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("AGM 2026\nKassenwart\n" + VOTES, {}),
        ("AGM 2026\nVorstand\nAnn|Bo\nBo|Cy\nAnn\n", {"space": "board"}),
        ("AGM,3 May\nMitglied,Kassenwart\nP,Ann\nQ,Bo\nR,Bo\n", {"columns": ("2",)}),
    ],
)
def test_an_unfamiliar_header_under_a_title_is_pointed_out(text, options):
    assert warned(read(text, **options), "give --header-row 2")
    settled = read(text, header_row=2, **options)
    assert (settled.members, settled.warnings) == (3, ())


@pytest.mark.parametrize("header", ["Vote", "Who should chair?"])
def test_a_lone_first_vote_under_a_plain_header_raises_no_doubt(header):
    election = read(f"{header}\nCy\n{VOTES}")
    assert (election.members, election.warnings) == (4, ())


def test_a_vote_that_looks_like_a_title_does_not_hide_those_above_it():
    assert read("Ann\nBo\nChair\nAnn\nBo\n").members == 5
    assert read("Vote\nTreasurer\nSecretary\nTreasurer\n").members == 3


def test_a_first_ballot_of_several_cells_is_not_taken_for_the_header_silently():
    assert warned(read("Di,Ann\nEd,Bo\nFy,Bo\n", columns=("2",)), "give --header-row 0")
    with pytest.raises(InvalidInput, match="line 1: this looks like a ballot"):
        read("3/2/2026 18:01,Cy\n3/2/2026 18:02,Bo\n3/2/2026 18:03,Bo\n")


@pytest.mark.parametrize(
    "top",
    [
        "Respondent ID,Start Date,Who should chair?\n,,Response\n",
        "ResponseId,StartDate,Q1\nResponse ID,Start Date,Who should chair?\n"
        '"{""ImportId"":""id""}","{""ImportId"":""date""}","{""ImportId"":""QID1""}"\n',
    ],
)
def test_the_extra_header_rows_of_survey_tools(top):
    rows = "".join(f"{i},2026-03-02 18:0{i},{vote}\n" for i, vote in enumerate(VOTES.split()))
    election = read(top + rows)
    assert election.votes() == read("Vote\n" + VOTES).votes()
    assert warned(election, "Line 2 continues the header")


def test_totals():
    assert read(f"Vote\n{VOTES}Total: 3\n").members == 3
    assert read("Name;a;b\nP;5;3\nQ;1;4\nSumme;6;7\n", rescale=True).members == 2
    assert warned(read("a,b\n5,5\n3,7\n8,12\n", rescale=True), "Line 4 was counted")
    assert warned(read("Fee\n5\n3\n4\n12\n", status_quo="1"), "Line 5 was counted")
    assert not read("a,b\n5,5\n3,7\n8,11\n", rescale=True).warnings


def test_abstentions_and_second_submissions():
    assert warned(read(f"Vote\n{VOTES}Abstain\n"), "'Abstain'")
    twice = read("Email,Vote\na@example.org,Ann\nb@example.org,Bo\nA@example.org,Bo\n")
    assert twice.members == 3
    assert warned(twice, "addresses repeat")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Name,a,b,c\nP,1,2,3\nQ,3,1,2\nR,2,3,1\nS,2,1,3\nT,2,1,3\n", {}),
        ("Name,Fee\nP,10\nQ,20\nR,30\nS,60\nT,30\n", {"status_quo": "5"}),
        ("Name,a,b\nP,x,\nQ,x,x\nR,,x\nSam Lee,,\nT,x,\n", {}),
        ("Name,a,b\nP,1,2\nQ,1,2\nR,1,2\nS,2,1\nT,2,1\n", {}),
        ("ID,Vote\n1,Oak\n2,Elm\n3,Oak\n6,Elm\n7,Elm\n", {}),
        ("Name,Vote\nP,Yes\nQ,No\nR,No\nS de la Cruz,Maybe\nT,None of the above\n", {}),
        ("Flat,Vote\n1,Ann\n2,Bo\n4,Ann\n12B,Bo\n7,Bo\n", {}),
        ("Name,Vote,Note\nP,Ann,ok\nQ,Bo,\nR,Bo,\nS,Ann,I am sorry to be so late\nT,Bo,\n", {}),
    ],
)
def test_a_stray_blank_row_costs_no_ballot(text, options):
    lines = text.splitlines(keepends=True)
    for gap in range(1, len(lines)):
        gapped = "".join([*lines[:gap], "\n", *lines[gap:]])
        assert read(gapped, **options).votes() == read(text, **options).votes()
