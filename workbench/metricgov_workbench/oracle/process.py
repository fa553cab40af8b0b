"""An implementation in a child process, which may hang, die, flood or print anything."""

import os
import select
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import IO, NoReturn

from metricgov import InvalidInput

from .handshake import HELLO
from .judge import brief
from .subject import Breakdown
from .values import same_count
from .wire import Message, decode, encode

MAX_ANSWER_BYTES = 4_000_000
STDERR_BYTES = 4000
_CHUNK = 1 << 16


class Process:
    """Runs the command in a process group of its own, so that `restart` ends its children too."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        if os.name != "posix":
            raise InvalidInput("running an adapter needs Linux, macOS or WSL")
        self._command = list(command)
        self._timeout = timeout
        self._child: subprocess.Popen[bytes] | None = None
        self._output = self._errors = b""
        self._asked = 0
        self._slowest = 0.0
        self._has_hung = False

    def ask(self, request: Message, meanwhile: Callable[[], object] = bool) -> Message:
        if self._child is None:
            self._start()
            greeting = self._exchange(HELLO, self._timeout, bool)
            if request == HELLO:
                return greeting
        # One hang has already failed the run, so later ones need not cost the full wait.
        patience = min(self._timeout, max(1.0, 20 * self._slowest))
        began = time.monotonic()
        answer = self._exchange(request, patience if self._has_hung else self._timeout, meanwhile)
        self._slowest = max(self._slowest, time.monotonic() - began)
        return answer

    def restart(self) -> None:
        self._stop(grace=0)

    def close(self) -> None:
        """End its input, and give it a moment to leave by itself."""
        self._stop(grace=1)

    def _start(self) -> None:
        pipe = subprocess.PIPE
        try:
            self._child = subprocess.Popen(
                self._command,
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                bufsize=0,
                start_new_session=True,
            )
        except OSError as error:
            raise InvalidInput(f"cannot be run: {error.strerror}", self._command[0]) from None
        self._output = self._errors = b""
        for stream in self._streams():
            os.set_blocking(stream.fileno(), False)

    def _streams(self) -> tuple[IO[bytes], IO[bytes], IO[bytes]]:
        child = self._child
        assert child and child.stdin and child.stdout and child.stderr
        return child.stdin, child.stdout, child.stderr

    def _exchange(
        self, request: Message, patience: float, meanwhile: Callable[[], object]
    ) -> Message:
        self._asked += 1
        unsent = self._send(encode({"id": self._asked, **request}).encode() + b"\n")
        meanwhile()
        line = self._converse(unsent, patience)
        try:
            answer = decode(line)
        except ValueError:
            text = brief(line[:200].decode(errors="replace"))
            self._fail("garbage", f"it printed a line that is not one JSON object: {text}")
        if not same_count(self._asked, answer.get("id")):
            self._fail("garbage", f"it did not repeat the id {self._asked}: {brief(answer)}")
        del answer["id"]
        return answer

    def _send(self, data: bytes) -> bytes:
        """Returns what did not fit into the pipe."""
        try:
            return data[os.write(self._streams()[0].fileno(), data) :]
        except BlockingIOError:
            return data
        except BrokenPipeError:
            return b""  # what it printed, or its exit status, says more than this

    def _converse(self, unsent: bytes, patience: float) -> bytes:
        """Finish sending and wait for one line, reading stderr too so that it never blocks."""
        stdin, stdout, stderr = self._streams()
        deadline, received, sources = time.monotonic() + patience, 0, [stdout, stderr]
        while True:
            self._output = self._output.lstrip()
            line, newline, rest = self._output.partition(b"\n")
            if newline and not unsent:
                self._output = rest
                return line
            if received > MAX_ANSWER_BYTES:
                self._fail("flood", f"it printed over {MAX_ANSWER_BYTES:,} bytes and no answer")
            if time.monotonic() > deadline:
                self._has_hung = True
                hint = "end each answer with a newline" if line else "flush after each answer"
                self._fail("hang", f"it gave no answer within {patience:.3g} s (does it {hint}?)")
            had_left = self._child is not None and self._child.poll() is not None
            readable, writable, _ = select.select(sources, [stdin] if unsent else [], [], 0.05)
            if writable:
                unsent = self._send(unsent)
            if stderr in readable and not self._read_errors():
                sources.remove(stderr)
            if stdout in readable:
                chunk = os.read(stdout.fileno(), _CHUNK)
                if not chunk:
                    self._fail("crash", self._departure())
                self._output += chunk
                received += len(chunk)
            elif had_left:  # a child of its own still holds the pipe open
                self._fail("crash", self._departure())

    def _read_errors(self) -> bool:
        try:
            chunk = os.read(self._streams()[2].fileno(), _CHUNK)
        except BlockingIOError:
            return False
        self._errors = (self._errors + chunk)[-STDERR_BYTES:]
        return bool(chunk)

    def _departure(self) -> str:
        assert self._child
        try:
            status = self._child.wait(0.5)
        except subprocess.TimeoutExpired:
            return "it closed its output"
        ending = f"was ended by signal {-status}" if status < 0 else f"exited with status {status}"
        unfinished = brief(self._output[:200].decode(errors="replace"))
        return f"it {ending}" + (f" after printing {unfinished}" if self._output else "")

    def _fail(self, kind: str, detail: str) -> NoReturn:
        for _ in range(16):
            if not self._read_errors():
                break
        self.restart()
        raise Breakdown(kind, detail, self._errors.decode(errors="replace"))

    def _stop(self, *, grace: float) -> None:
        if self._child is None:
            return
        child, streams = self._child, self._streams()
        try:
            if grace:
                streams[0].close()
                with suppress(subprocess.TimeoutExpired):
                    child.wait(grace)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(child.pid, signal.SIGKILL)
            child.wait()
            for stream in streams:
                stream.close()
            self._child = None
