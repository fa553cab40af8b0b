"""A known way to be wrong, which can be run."""

from collections.abc import Callable
from dataclasses import dataclass

from metricgov import InvalidInput

from ..server import answer
from ..wire import Message
from .corpus import answer_amend
from .model import Model, answer_distance, answer_epoch, answer_h_rule, answer_round


@dataclass(frozen=True)
class Fault:
    """`effect` ends the sentence "The answers match this fault: ...".

    A `reading` is what the paper's words also allow. A fault of rounding has a `leeway`: real
    ones differ in detail, so it is named even if it would spoil a few answers that were right.
    """

    name: str
    effect: str
    model: Model
    reading: bool = False
    leeway: int = 0

    def start(self) -> Callable[[Message], Message]:
        """A new implementation that has this fault."""
        model, memory = self.model, Message()

        def faulty(request: Message) -> Message:
            if request["op"] == "hello":
                return {**answer(request), "name": self.name}
            try:
                return model.write(_answer(model, model.read(request, memory), memory))
            except InvalidInput as error:
                return {"error": str(error)}
            except (LookupError, TypeError, ValueError, ArithmeticError, AttributeError) as error:
                # Faults meddle with requests before anything has checked their shape.
                return {"error": repr(error)}

        return faulty


def _answer(model: Model, request: Message, memory: Message) -> Message:
    if request["op"] == "epoch":
        return answer_epoch(model, request, memory)
    others = {
        "distance": answer_distance,
        "round": answer_round,
        "h_rule": answer_h_rule,
        "amend": answer_amend,
    }
    return others[request["op"]](model, request)
