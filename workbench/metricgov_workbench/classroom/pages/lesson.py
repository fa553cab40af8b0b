"""The lessons. An answer is not sent to the page until a prediction has been made."""

from collections.abc import Iterator
from functools import cache

from metricgov import InvalidInput
from metricgov.errors import shown

from ...drawing.exhibit import Exhibit
from ...drawing.markup import Content, element
from ...drawing.utilities import utilities_chart
from ..exchange import Gesture, Page
from ..lessons import LESSONS
from ..questions import Question
from ..widgets import card, div, layout, link, paragraph, still_stage
from .epoch import epoch_record

_RULE = (
    "A member's utility for a point is how much nearer it is to their vote than the status quo s.",
    "A point is supported if k = ⌈σn⌉ of the n members have a utility above 0. "
    "Its score is the k-th largest utility, or else the mean.",
    "Every vote is also a proposal. The supported proposal with the highest score above 0 wins.",
)


def respond(argument: str, gesture: Gesture) -> Page:
    """The address is lessons/NAME/QUESTION/CHOICE, counting from 1, or any start of that."""
    if not argument:
        return _contents()
    name, _, rest = argument.partition("/")
    step, _, guess = rest.partition("/")
    if name not in LESSONS:
        raise InvalidInput(f"there is no lesson called {shown(name)}")
    lesson, questions = LESSONS[name], _questions(name)
    number = _one_of(step or "1", len(questions), "question")
    question, here = questions[number - 1], f"lessons/{name}/{number}"
    if guess:
        label = list(question.choices)[_one_of(guess, len(question.choices), "choice") - 1]
        side: Content = _revealed(question, label), _onward(name, number)
        summary = " ".join(question.findings)
    else:
        side, summary = _asked(question, here), f"{question.setting} {question.prompt}"
    figure = question.after if guess else question.before
    body = layout(
        f"{here}/{guess}",
        toolbar=[
            link("← Lessons", "lessons"),
            element("h1", lesson.title),
            element("span", f"Question {number} of {len(questions)}", class_="hint"),
            div("files", link("Try it yourself", question.address) if guess else None),
        ],
        stage=still_stage(figure)
        if isinstance(figure, Exhibit)
        else div("stage", div("canvas", figure)),
        side=side,
    )
    return Page(f"{here}/{guess}" if guess else here, "lessons", lesson.title, summary, body)


@cache
def _questions(name: str) -> tuple[Question, ...]:
    return LESSONS[name].questions()


def _one_of(text: str, count: int, thing: str) -> int:
    if text not in map(str, range(1, count + 1)):
        raise InvalidInput(f"there is no {thing} {shown(text)}")
    return int(text)


def _contents() -> Page:
    tiles = (
        link(
            [element("b", str(number)), element("h2", lesson.title), paragraph(lesson.blurb)],
            f"lessons/{name}",
            "tile",
        )
        for number, (name, lesson) in enumerate(LESSONS.items(), 1)
    )
    body = div(
        "contents",
        element("h1", "Predict, then see", tabindex=-1, data_lead=True),
        paragraph("Each lesson asks the class what the rule will do. The engine then answers."),
        div("tiles lessons", tiles),
        div("notice rule", element("h2", "The rule"), map(paragraph, _RULE)),
        data_key="lessons",
    )
    return Page("lessons", "lessons", "Lessons", f"{len(LESSONS)} lessons", body)


def _asked(question: Question, here: str) -> Iterator[Content]:
    yield paragraph(question.setting, kind="setting")
    yield element("h2", question.prompt, tabindex=-1, data_lead=True)
    for place, label in enumerate(question.choices, 1):
        yield link([element("b", "ABCD"[place - 1]), label], f"{here}/{place}", "button choice")


def _revealed(question: Question, label: str) -> Iterator[Content]:
    right = [name for name, value in question.choices.items() if value == question.answer]
    verdict = "✓ As predicted" if label in right else "✗ Not this time"
    yield paragraph(question.prompt, kind="hint")
    yield paragraph(element("b", verdict), f"You chose “{label}”.", kind="prediction")
    yield card("answer", " or ".join(right), map(paragraph, question.findings))
    if question.epoch is not None:
        yield epoch_record(question.epoch)
    elif question.charted and isinstance(exhibit := question.after, Exhibit):
        examined = element("h3", f"Utilities for {exhibit.caption(exhibit.examined.proposal, 40)}")
        yield div("examined", examined, utilities_chart(exhibit))


def _onward(name: str, number: int) -> Iterator[Content]:
    if number < len(_questions(name)):
        onward = link(
            "Next question →", f"lessons/{name}/{number + 1}", "button primary", data_lead=True
        )
    else:
        yield paragraph(element("b", "Lesson complete. "), LESSONS[name].moral, kind="moral")
        later = list(LESSONS)[list(LESSONS).index(name) + 1 :]
        label, address = (
            ("Next lesson →", f"lessons/{later[0]}") if later else ("All lessons", "lessons")
        )
        onward = link(label, address, "button primary", data_lead=True)
    yield div("buttons last", onward)
