"""The implementation under test, whether a function or a process."""

import traceback
from collections.abc import Callable
from typing import Protocol

from .wire import Implementation, Message, decode, encode


class Breakdown(Exception):
    """The implementation gave no usable answer. `kind` is hang, crash, flood or garbage."""

    def __init__(self, kind: str, detail: str, stderr: str = "") -> None:
        super().__init__(detail)
        self.kind = kind
        self.detail = detail
        self.stderr = stderr


class Subject(Protocol):
    def ask(self, request: Message, meanwhile: Callable[[], object] = bool) -> Message:
        """The answer, without its id. Raises Breakdown, after which the next call starts anew.

        `meanwhile` is work that may be done while waiting.
        """

    def restart(self) -> None:
        """Forget all earlier requests, as far as that is possible."""


class Function:
    """Calls a Python function with what it would have parsed from the wire."""

    def __init__(self, implementation: Implementation) -> None:
        self._implementation = implementation
        self._asked = 0

    def ask(self, request: Message, meanwhile: Callable[[], object] = bool) -> Message:
        self._asked += 1
        parsed = decode(encode({"id": self._asked, **request}))
        try:
            reply = self._implementation(parsed)
        except Exception as error:
            detail = f"it raised {type(error).__name__}: {error}"
            raise Breakdown("crash", detail, traceback.format_exc()) from None
        try:
            answer = decode(encode(reply))
        except (TypeError, ValueError, RecursionError) as error:
            raise Breakdown("garbage", f"its answer is not a JSON object: {error}") from None
        answer.pop("id", None)
        return answer

    def restart(self) -> None:
        pass
