import csv
import datetime
import io
import zipfile
from fractions import Fraction as F

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from metricgov import InvalidInput
from metricgov_workbench.readers import DecimalMark, Incomplete, ReadOptions, election_from_bytes


def read(text, **options):
    return election_from_bytes("f.csv", text.encode(), ReadOptions(**options))


def workbook(rows, edit=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(file := io.BytesIO())
    return file.getvalue()


def read_workbook(data, **options):
    return election_from_bytes("f.xlsx", data, ReadOptions(**options))


def repacked(data, change):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return file.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "Name,Rate\nAnn,10\nBo,12.5\n",
        "10\n12.5\n",
        "Rate\n10\n12,5\n",
        'Rate\n"10,0"\n"12,5"\n',
        "Our vote, in March\n\nName;Fee\nAnn; 10\n;\nBo ;12,5 \n",
        "Fee vote\n\nFee\n10\n12.5\n",
        "Fee vote\nRate\n10\n12.5\n",
        "# Source: a form, today\nFee\n10\n12.5\n",
        "sep=;\nName;Fee\nAnn;€ 10\nBo;12,50 €\n",
        "Exported,today\n\nPerson asked,Sent,Fee\nAnn,3/4/2026 9:00,10\nBo,3/4/2026 9:05,12.5\n",
        ",id,Email Address,Fee,Comments\n0,7,a@b.c,10,\n1,8,b@b.c,12.5,ok\n",
        "Name\tFee\nAnn\t10\nName\tFee\nBo\t12.5\nTotal\t22.5\n",
        "Seat,Vote\n1,10\n2,12.5\n",
    ],
)
def test_rates(text):
    assert read(text, space="line", status_quo="20").votes() == (10, F(25, 2))


@pytest.mark.parametrize(
    "text",
    [
        "Name,a,b,c\nAnn,0.6,0.4,0\nBo,1/4,1/4,1/2\n",
        "a,b,c\n60%,40 %,\n25%,25%,50%\n",
        "Budget\nName;a (%);b (%);c (%)\nAnn;60;40%;0\nBo;25,0;25;50\n",
        "Timestamp,Split [a],Split [b],Split [c],Total\n1,0.6,0.4,0,1\n2,0.25,0.25,0.5,1\n",
    ],
)
def test_budgets(text):
    election = read(text, status_quo="50,50,0")
    assert election.rule.space.categories == ("a", "b", "c")
    assert election.votes() == ((F(3, 5), F(2, 5), 0), (F(1, 4), F(1, 4), F(1, 2)))
    assert election.status_quo == (F(1, 2), F(1, 2), 0)


@pytest.mark.parametrize(
    "text",
    [
        "Name,a,b,c\nAnn,2,3,1\nBo,1,2,3\n",
        "Q [a],Q [b],Q [c]\n2nd,3rd,1st\nFirst choice,Second choice,Third choice\n",
        "Name,1st,2nd,3rd\nAnn,c,a,b\nBo,A, b,c\n",
        "Respondent code,Rank 3,Rank 1,Rank 2\nAnn,b,c,a\nBo,c,a,b\n",
        "Name,1,2,3\nAnn,c,a,b\nBo,a,b,c\n",
        "Name,Ranking\nAnn,c > a > b\nBo,a>b>c\n",
        "ID,Start time,Email,Name,Please rank\n1,3/4/26 9:00,anonymous,,c;a;b;\n2,,x,,a;b;c;\n",
        "ranking\nc,a,b\na,b,c\n",
        "c>a>b\na>b>c\n",
    ],
)
def test_rankings(text):
    election = read(text, space="ranking", names="a,b,c")
    assert election.votes() == (("c", "a", "b"), ("a", "b", "c"))


@pytest.mark.parametrize(
    "text",
    [
        "Name,a,b,c\nAnn,x,X,\nBo,,,\nCy,,✓,\n",
        "a,b,c\n1,1,0\n0,0,0\n0,1,0\n",
        "Name;a;b;c\nAnn;TRUE;yes;No\nBo;FALSE;no;No\nCy;FALSE;Yes;No\n",
        "Name,a,b,c\nAnn,a,b,\nBo,,,\nCy,,b,\n",
        'Name,Board\nAnn,"b, a"\nBo,\nCy,b\n',
        'Name,Board\nAnn,"b\na"\nBo,none\nCy,b\n',
        "Name,Seat 1,Seat 2\nAnn,a,b\nBo,,\nCy,,b\n",
        "board\na;b\nnone\nb\n",
    ],
)
def test_boards(text):
    assert read(text, space="board").votes() == (frozenset("ab"), frozenset(), frozenset("b"))


def test_officers_merge_spellings_and_admit_an_option_nobody_chose():
    election = read("Name,Vote\n1,bo\n2,Ann\n3,Bo \n4,vacant\n5,Bo.\n", status_quo="Cy")
    assert election.rule.space.options == ("Ann", "Bo", "Bo.", "Cy")
    assert election.votes() == ("Bo", "Ann", "Bo", None, "Bo.")
    assert {"Read 'bo' as 'Bo'.", "No ballot names 'Cy'."} <= set(election.notes)
    assert "'Bo' and 'Bo.'" in election.warnings[0]


def test_a_first_ballot_is_never_dropped_silently():
    assert read("Ann\nBo\nAnn\n").members == 3
    assert "Line 1, 'Cy'" in read("Cy\nBo\nAnn\n").warnings[0]
    assert read("Cy\nBo\nAnn\n", header_row=0).members == 3
    assert read("Vote\nYes\nNo\nyes\n").weights == (2, 1)


def test_bylaws_coordinates_and_finite_spaces():
    texts = read("Name,Text\nA,Dues | Audit\nB,dues\n", space="bylaws", status_quo="DUES")
    assert (texts.votes(), texts.status_quo) == ((("Dues", "Audit"), ("Dues",)), ("Dues",))
    assert read("Name,x,y\nA,1,-2\n", space="euclidean", status_quo="0,0").votes() == ((1, -2),)
    finite = '{"kind":"finite","points":["s","t"],"distances":[[0,1],[1,0]]}'
    assert read("Name,Vote\nA,T\n", space=finite, status_quo="s").votes() == ("t",)


@pytest.mark.parametrize("header", ["1st,2nd,3rd", "Pos 1,Pos 2,Pos 3"])
def test_items_named_like_ticks_are_still_items(header):
    election = read(f"Name,{header}\nAnn,X,Y,Z\nBo,Y,X,Z\n")
    assert election.votes() == (tuple("XYZ"), tuple("YXZ"))


def test_a_category_named_like_a_timestamp_is_not_passed_over_silently():
    text = "Name,Roads,Parks,Time\nAnn,5,3,2\n"
    assert "'Time' was not read" in read(text, rescale=True).warnings[0]
    declared = read(text, rescale=True, names="Time,Roads,Parks")
    assert declared.votes() == ((F(1, 5), F(1, 2), F(3, 10)),)


@pytest.mark.parametrize(
    "text",
    [
        "Rank [a],Rank [b]\n1,2\n2,1\n",
        "a,b\n1st,2nd\n2nd,1st\n",
        "Trees (1 = best)\na,b\n1,2\n2,1\n",
        "First name,Last name,Rank 1,Rank 2\nAnn,Lee,a,b\nBo,Lee,b,a\n",
    ],
)
def test_a_table_that_says_what_it_holds_gets_no_warning(text):
    election = read(text)
    assert (election.votes(), election.warnings) == ((("a", "b"), ("b", "a")), ())


def test_a_third_answer_among_ticks_is_refused_with_a_scale_that_works():
    text = "Name,a,b\nAnn,Yes,No\nBo,Maybe,Yes\nCy,No,No\n"
    with pytest.raises(
        InvalidInput, match=r"give --space committee --scale yes,maybe,no or --skip"
    ):
        read(text)
    boards = read(text, space="board", scale="yes,maybe,no").votes()
    assert boards == (frozenset("a"), frozenset("b"), frozenset())


def test_a_whole_text_is_not_joined_to_the_column_beside_it():
    text = "Team,Bylaws\nRed,Dues|Audit\nRed,Dues\n"
    assert read(text, space="bylaws").votes() == (("Dues", "Audit"), ("Dues",))


@pytest.mark.parametrize("space", [None, "line", "Line", "rates", '{"kind":"line","min":0}'])
def test_votes_on_a_number_are_no_weights_however_the_space_is_written(space):
    assert read("Name,Votes\nP,10\nQ,12\n", space=space, status_quo="5").votes() == (10, 12)


def test_a_count_column_gives_weights():
    election = read("Vote,Count\nAnn,4000000\nBo,3\n")
    assert (election.weights, election.order) == ((4_000_000, 3), None)


def test_options_settle_what_is_ambiguous():
    line = {"space": "line", "status_quo": "0"}
    assert read("Name;Fee\nA;1.234\n", decimal=DecimalMark.COMMA, **line).votes() == (1234,)
    assert read("Name,Age,Fee\nA,30,5\n", columns=("fee",), **line).votes() == (5,)
    assert read("Name,Age,Fee\nA,30,5\n", ignored_columns=("2",), **line).votes() == (5,)
    assert read("a,b\n5,5\n1,3\n", rescale=True).votes()[1] == (F(1, 4), F(3, 4))
    partial = "a,b,c\n1,2,3\n,1,\n1,1,2\n"
    firsts = read(partial, space="ranking", incomplete=Incomplete.FIRST_CHOICES)
    assert (firsts.votes(), firsts.left_out) == (("a", "b"), 1)
    tied = read(partial, space="ranking")
    assert tied.votes() == (("a", "b", "c"), ("b", ("a", "c")), (("a", "b"), "c"))
    skipped = read("Name,Fee\nA,5\nB,\nA,ten\nA,6\n", skip_invalid=True, **line)
    assert (skipped.votes(), skipped.left_out, len(skipped.warnings)) == ((5, 6), 2, 3)


@pytest.mark.parametrize(
    ("text", "space", "message"),
    [
        ("Name,1st,2nd,3rd\nA,a,b,c\nB,a,a,b\n", "ranking", r"line 3 \(B\): 'a' appears twice"),
        ("a,b,c\n1,2,4\n", "ranking", "line 2, column 'c': expected a rank from 1 to 3"),
        ("a,b\n0.5,0.5\n0,0\n", "simplex", "line 3: every share is 0"),
        ("a,b,c\n0.33,0.33,0.33\n", "simplex", r"line 2: the shares sum to 0\.99.*--rescale"),
        ("a,b,c\n33,33,33\n", "simplex", "line 2: the shares sum to 99, not 100.*--rescale"),
        ("a,b,c\n1,0,0\n1,0,all\n1,0,half\n", "simplex", "line 3, column 'c': expected a number"),
        ('Name,Board\nA,a;b\nB,"a, b"\n', "board", "line 3 .*'a, b' looks like several names"),
        ("Name,Vote\nA,#N/A\n", "discrete", "line 2, column 'Vote': holds the error"),
        ("Our vote\nFee\n5\n6\n", "line", "line 2: .*--header-row 2"),
        ("a,a\n0.5,0.5\n", "simplex", "the header: 'a' appears twice"),
        ("Name,a,b\nA,x,\nB,x,\nC,maybe,x\n", "board", "line 4 .*column 'a': expected a tick"),
        ("Name,a,b\nA,x,\nMade with Forms\n", "board", "line 3: .*alone on its line"),
        ("Name,Fee\nA,5\nB,\n", "line", r"line 3 \(B\): is blank"),
        ("Rate\nten\n5\n6\n", "line", "line 2: expected a number"),
        ("Name,Fee\nA,5\nB,1,5\n", "line", "line 3: '5' is in column 3, which has no title"),
        ("Name;Fee\nA;1.234\n", "line", "line 2 .*--decimal"),
        ("Name,Fee\nA,18%\nB,20\n", "line", "line 3 .*no percent sign"),
        ("Name,Fee\nA,1e999999999\n", "line", "line 2 .*exponent"),
        ("Name,Age,Fee\nA,30,5\n", "line", "any of the columns 'Age', 'Fee'"),
        ("Ann,10\nBo,15\n", "line", "line 1: this looks like a ballot"),
        ('Name,Vote\nA,"Bo\nB,Cy\n', "discrete", "line 2: a quotation mark"),
        ("Voter,Post,Rank,Option\n1,a,1,c\n1,b,1,d\n2,a,1,e\n2,b,2,d\n", None, "'Post' differs"),
        ("Oak > Ash * 6\nAsh > Oak\n", None, r"'Ash \* 6' would be one name.*column titled Count"),
        ('Name,Order\nA,"a:2, b:1"\nB,"a:1, b"\n', "ranking", "'a:1' .*number and all"),
        ("1st,2nd\na,b\nb,b\nb,a\n", None, "line 3: 'b' appears twice; .* give --skip-invalid$"),
        ("Name,Vote\nA,a\nName,Chair\nA,b\n", None, "line 3: .*header of another table"),
        ("Option,Rank\na,1\nb,2\nb,1\na,2\n", None, "'Rank' suggests a row for each answer"),
        ("Ward,a,b\nEast,30,20\nWest,5,50\n", "discrete", "the rows may hold totals"),
        ("Q [a],Q [b],Q [a]\n1,2,\n2,1,\n,2,1\n", "ranking", "the header: 'a' appears twice"),
        ("Order\na < b\nb < a\n", None, "the columns do not show"),
        ("Name,Vote\n", "discrete", "has a header but no ballots"),
        ("Name,x,y\nA,3,7\nB,2,2\nC,9,9\n", None, "the columns do not show"),
    ],
)
def test_errors_name_the_file_the_line_and_the_cause(text, space, message):
    with pytest.raises(InvalidInput, match=rf"^f\.csv: {message}"):
        read(text, space=space, status_quo="0" if space == "line" else None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"where": ("Vote",)}, "--where: expected TITLE=VALUE"),
        ({"where": ("Vote=Cy",)}, "--where: no row has 'cy' under 'Vote'"),
        ({"where": ("Vot=Ann",)}, "--where: 'Vot' is not one of the columns; did you mean"),
        ({"ignored_rows": (1,)}, "--ignore-row: line 1 holds no ballot"),
        ({"ignored_rows": (2, 3)}, "has a header but no ballots"),
        ({"columns": ("5-9",)}, "--column: '5-9' is not one of the columns"),
    ],
)
def test_a_flag_that_selects_nothing_is_refused(options, message):
    with pytest.raises(InvalidInput, match=message):
        read("Name,Vote\nP,Ann\nQ,Bo\n", **options)


def test_a_header_that_a_flag_relies_on_is_not_in_doubt():
    text = "Round one,Round two\nAnn,Bo\nBo,Bo\n"
    assert "--header-row 0" in read(text, columns=("1",)).warnings[0]
    assert "--header-row" not in str(read(text, columns=("Round one",)).warnings)


def test_workbook_numbers_are_read_as_typed():
    now = datetime.datetime(2026, 3, 2, 18, 1)
    rows = [["Budget"], [], ["Sent", "a", "b", "c"], [now, 0.1, 0.2, 0.7], [now, 0.125, "0,875"]]
    assert read_workbook(workbook(rows)).votes() == (
        (F(1, 10), F(1, 5), F(7, 10)),
        (F(1, 8), F(7, 8), 0),
    )
    ticks = workbook([["a", "b"], [True, False]])
    assert read_workbook(ticks).votes() == (frozenset("a"),)


def test_a_percent_formatted_cell_is_a_percentage():
    data = workbook([["Rate"], [0.07]], lambda sheet: setattr(sheet["A2"], "number_format", "0%"))
    assert read_workbook(data, status_quo="5%").votes() == (F(7, 100),)
    with pytest.raises(InvalidInput, match=r"--status-quo: .*no percent sign"):
        read_workbook(data, status_quo="5")


def test_a_formula_counts_only_with_its_saved_value():
    data = workbook([["Name", "a", "b"], ["Ann", 0.25, "=1-B2"]])
    with pytest.raises(InvalidInput, match="row 2, column 'b': holds a formula with no saved"):
        read_workbook(data, rescale=True)
    saved = repacked(data, lambda xml: xml.replace(b"</f><v />", b"</f><v>0.75</v>"))
    assert read_workbook(saved).votes() == ((F(1, 4), F(3, 4)),)


def test_the_sheet_that_was_read_is_named():
    def add_notes(sheet):
        notes = sheet.parent.create_sheet("Other", 0)
        notes["A1"], notes["A2"] = "Vote", "Cy"

    data = workbook([["Vote"], ["Ann"], ["Bo"]], add_notes)
    assert "'Sheet'" in read_workbook(data).warnings[0]
    assert read_workbook(data, sheet="other").votes() == ("Cy",)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml + b" " * 20_000_000, "times its size when unpacked"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY a "a">]>' + xml, "XML entities"),
        (lambda xml: xml[:-30], "not a readable"),
        (lambda xml: xml.replace(b'r="2"', b'r="2000000000"'), "limit of 1,048,576 rows"),
    ],
)
def test_oversized_and_damaged_workbooks_are_refused(change, message):
    with pytest.raises(InvalidInput, match=message):
        read_workbook(repacked(workbook([["Vote"], ["Ann"]]), change))


PARTS = st.lists(st.integers(0, 20), min_size=2, max_size=2).map(sorted)
CELLS = {
    "line": st.integers(-999, 999).map(lambda n: ([f"{n / 4}"], F(n, 4))),
    "discrete": st.sampled_from(["Zoë", "Lee, Ann"]).map(lambda name: ([name], name)),
    "simplex": PARTS.map(lambda cuts: (cuts[0], cuts[1] - cuts[0], 20 - cuts[1])).map(
        lambda parts: ([f"{part / 20}" for part in parts], tuple(F(part, 20) for part in parts))
    ),
    "ranking": st.permutations("abc").map(
        lambda order: ([str(order.index(item) + 1) for item in "abc"], tuple(order))
    ),
    "committee": st.frozensets(st.sampled_from("abc")).map(
        lambda board: (["x" * (name in board) for name in "abc"], board)
    ),
}


@pytest.mark.parametrize("space", CELLS)
@given(data=st.data())
def test_a_table_reads_the_same_however_it_is_saved(space, data):
    ballots = data.draw(st.lists(CELLS[space], min_size=1, max_size=6))
    delimiter = data.draw(st.sampled_from(",;\t"))
    titled, stamped, spaced, gaps = (data.draw(st.booleans()) for _ in range(4))
    rows = [["Name", *(["Vote"] if len(ballots[0][0]) == 1 else "abc")]]
    for number, (cells, _) in enumerate(ballots):
        cells = [cell.replace(".", ",") if delimiter == ";" else cell for cell in cells]
        rows.append([f"m{number}", *(f" {cell} " if spaced else cell for cell in cells)])
    if stamped:
        rows = [["Timestamp", *rows[0]], *(["2026-03-02 18:01", *row] for row in rows[1:])]
    if gaps:
        rows = [line for row in rows for line in (row, [])]
    rows.insert(data.draw(st.integers(1, len(rows))), [])
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows([["Our vote"]] * titled + rows)
    saved = text.getvalue().encode(data.draw(st.sampled_from(["utf-8-sig", "utf-16", "cp1252"])))
    options = ReadOptions(space=space, status_quo="0" if space == "line" else None)
    assert election_from_bytes("f.csv", saved, options).votes() == tuple(p for _, p in ballots)


@given(st.lists(st.decimals(-1000, 1000, places=3), min_size=1, max_size=5))
def test_workbook_decimals_read_back(numbers):
    data = workbook([["Rate"], *([float(number)] for number in numbers)])
    assert read_workbook(data, status_quo="0").votes() == tuple(map(F, numbers))
