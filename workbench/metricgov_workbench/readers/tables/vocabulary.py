"""Words that tables use. A word that is missing here should cost a flag, not a wrong result."""

import re
from enum import Enum, auto

from ..names import folded


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split(", "))


TICKED = _words(
    "1, 1.0, x, ×, ✓, ✔, ✔️, ☑, ☒, ✅, ○, 〇, y, yes, ok, true, on, checked, selected, "
    "approve, ja, oui, sí, si, sì, sim, tak, ano, kyllä, evet, да, はい, 是, "
    "wahr, vrai, verdadero, vero, waar"
)
CROSSES = _words("x, ×")  # beside another mark, these may mean no
UNTICKED = _words(
    ", 0, 0.0, -, ☐, ❌, n, no, n/a, false, off, unchecked, not selected, nein, non, não, nie, "
    "nee, nej, nei, ne, ei, hayır, нет, いいえ, 否, falsch, faux, falso, onwaar"
)
OVERVOTES = _words("overvote, overvote., overvoted, over vote, over-vote, $overvote")
MARKERS = OVERVOTES | _words(
    "undervote, undervote., undervoted, under vote, under-vote, $undervote, skipped"
)
_NO_ANSWER = (
    r"abst(ain(ed|s)?|ention|ención)|enthaltung|\(?blank\)?|n/a|(?-i:NA|NaN|nan)|null|none|-+|[*.?]"
    r"|no (\w+ )?(vote|answer|opinion|preference|choice|selection|response)|(un|not )ranked"
)
NO_ANSWER = re.compile(_NO_ANSWER, re.IGNORECASE)
NO_CANDIDATE = re.compile(
    rf"(?i){_NO_ANSWER}|\W+|ditto|(en |em )?b[lr]anco?|bianca|nul[lo]?a?|ungültig"
    r"|spoil(t|ed)|invalid|\$?(undeclared |unresolved )?write.?ins?|uwi"
)
OPTION_WORD = re.compile(
    r"(candidate|kandidat|option|project|proposal|item|category|alternative|nominee|choice)s?"
)
CONTEST_TITLE = re.compile(r"(contest|race|question|poll|election|motion)( id| name| title)?")
SORTING_TITLE = re.compile(
    r"(response |ballot |vote )?(status|type)|(is )?(valid|finished|completed?|eligible|spoil\w+)"
    r"|(position|office|post|round)( id| name)?|latest|gültig|valide"
)
CLAUSE_TITLE = re.compile(r"(clause|article|artikel|art\.|section|rule|bylaw|§) ?[0-9]+")
SEVERAL_WORD = re.compile(r"\b(any|all that|up to|several|board|committee|approv\w+|vorstand)\b")
AGAINST_WORD = re.compile(r"\b(not|cannot|against|struck|strike|reject|oppose|veto|nicht|contre)\b")
VOID_WORD = re.compile(r"(?i)\b(spoil(t|ed)|invalid|void|superseded|duplicate|not count(ed)?)\b")
SENTENCE = re.compile(r".*\?|I [a-z]+ .*|\w+ me .*")  # such as "I agree to the terms"
NO_VOTER = re.compile(
    r"(?i)\b(example|sample|test|current|last year|status quo|reference)\b(?![.@])"
)
TOTALS = _words(
    "total, totals, count, sum, average, mean, median, grand total, summe, gesamt, somme, "
    "totaal, totale, suma, summa, razem, итого, 合計"
)


class Hint(Enum):
    """What a column's title says that it holds."""

    NAME = auto()
    VOTER_ID = auto()
    DETAIL = auto()
    BALLOT = auto()
    EXPORT = auto()  # a survey tool's own column, if the table has several such


ABOUT_THE_VOTER = (Hint.NAME, Hint.VOTER_ID, Hint.DETAIL)
_PERSON = "member|voter|student|respondent|participant|person|user"
_HINTS = {
    Hint.NAME: r"(what is )?(your |full |first |last |user ?)*names?|surname|(pré)?nom|nombre|nome"
    rf"|naam|namn|navn|(vor|nach)name|({_PERSON})( name)?|who( are you)?",
    Hint.VOTER_ID: rf"(({_PERSON}|response|ballot|row|cvr|author) ?)?(id|uuid|token|number|no|nr|#)"
    r"|cast vote record|(your )?e ?mail( address)?",
    Hint.DETAIL: r"time ?stamp|zeitstempel|horodateur|marca temporal|row|index|total|sum"
    r"|((start|end|completion|submission|last modified|recorded) ?)?(date|time|date ?time)"
    r"|(submitted|created|updated)( at| on)?|(any )?(comments?|notes?|remarks?|feedback)"
    r"|kommentare?|commentaires?|comentarios?|precinct( portion| id)?|ballot (style|type)( id)?"
    r"|(collector|batch|record|imprinted|network) id|tabulator( num| id)?|counting group"
    r"|response type|last ?page|start ?language|total points|quiz feedback"
    r"|(which|what|where)\b.* do you (live|work)( in| at| on)?",
    Hint.BALLOT: r"((your|my|preferred|ideal|proposed) )*(votes?|ballots?|choices?|answer|response"
    r"|candidates?|option|officer|chair|rate|value|ideal|ranking|order|preferences?|board"
    r"|committee|approvals?|approved|bylaws|clauses|point)|stimme|kandidat|candidat[oe]?|voto",
    Hint.EXPORT: r"status|progress|finished|seed|duration \(in seconds\)|ip address"
    r"|recipient .*|external (data )?reference|location l\w+|distribution channel|user language"
    r"|custom data \d|date (submitted|started|last action)|(submit|start)date|q recaptcha score",
}
ALSO_OPTIONS = _words("status, progress, seed")  # these alone do not show a survey tool
_WEIGHT_TITLE = re.compile(
    r"(vot(e|es|er|ing) )?(count|weight)|vot(e|ing) power"
    r"|(number|no|#|total)( of)? members( in favou?r)?"
    r"|((number|no|#|total|anzahl|aantal|nombre|n[uú]mero|n[º°])( of| de| di| der)? )?"
    r"(votes( held)?|papers|voters|supporters|ballots|stimmen|stemmen|voix|votos|voti)"
    r"|frequency|(stimm(en)?)?gewicht|anzahl|aantal|poids|peso"
)
_AGE_TITLE = re.compile(r"[aâ]ge|alter|[aå]lder|edad|idade|età|leeftijd|wiek|ikä|возраст|年齢")
NUMBERING_TITLE = re.compile(r".*(\b(id|no|number|code)|nr|nummer)|(id|n[r°º]|n[uú]m[ée]ro) .*")
_QUESTION = re.compile(
    r".*[?:]|(who|which|what|how|please|choose|pick|select|rank|your|vote for) .*"
    r"|treasurer|secretary|president|chair(person|man|woman)|(open-ended )?response"
)
CHOICE_WORD = re.compile(r"choice|\w*wahl|choix|keuze|opci[oó]n|opção|scelta|wybór|выбор")
RANK_WORD = re.compile(
    rf"{CHOICE_WORD.pattern}|rank(ing)?|rang|place|platz|plaats|pr[eé]f\w*|posi\w+|priori\w+"
    r"|miejsce|место|希望|位|order|ordre|orden|reihenfolge"
)
PLACE_WORD = re.compile(
    r"\b(first|last|best|worst|top|bottom|most|least|favou?rite|gold|bronze|winner|high(est)?"
    r"|low(est)?)\b( (preferred|favou?rite|important|choice))?"
)
GRADE_WORD = re.compile(
    rf"{PLACE_WORD.pattern}|(strongly |very )?(one|two|love|like|good|poor|bad|agree|neutral)"
    r"|\W+|i{1,3}|iv|v"  # stars, or Roman numerals
)


def plain_title(title: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=IP)(?=A)", " ", without_unit(title[:100]))
    return " ".join(re.sub(r"[_\-.:?*]", " ", folded(spaced)).split())


def without_unit(title: str) -> str:
    """A title such as "Roads (%)" names the category Roads."""
    return re.sub(r" ?(\((in )?[%$€£]\)|\[%\]| %)$", "", title) or title


def hint_of(title: str) -> Hint | None:
    words = plain_title(title)
    return next((hint for hint, pattern in _HINTS.items() if re.fullmatch(pattern, words)), None)


def asks_for_a_vote(title: str) -> bool:
    """Such as "Your choice" or "Who should chair?", which nobody would write as a ballot."""
    return hint_of(title) == Hint.BALLOT or bool(_QUESTION.fullmatch(folded(title[:500])))


def counts_members(title: str) -> bool:
    return _WEIGHT_TITLE.fullmatch(plain_title(title)) is not None


def names_an_age(title: str) -> bool:
    return _AGE_TITLE.fullmatch(plain_title(title)) is not None


def is_no_vote(cell: str) -> bool:
    return cell.lower() in MARKERS or NO_ANSWER.fullmatch(cell) is not None


def is_tick(cell: str) -> bool:
    return folded(cell) in TICKED or folded(cell) in UNTICKED
