"""Run a command once, without a shell, and never leave it or its children running."""

import os
import selectors
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from tempfile import TemporaryFile

from metricgov import InvalidInput

MAX_OUTPUT_BYTES = 1_000_000
_STDERR_KEPT = 2_000
_LAST_WORDS = 200


def run_command(command: Sequence[str], given: bytes, *, seconds: float) -> bytes:
    """What the command prints when `given` is its standard input. A failure is InvalidInput."""
    if os.name != "posix":
        raise InvalidInput("running a command needs Linux, macOS or WSL")
    with TemporaryFile() as stdin:  # a file cannot fill up as a pipe can, if it is never read
        stdin.write(given)
        stdin.seek(0)
        pipe = subprocess.PIPE
        try:
            child = subprocess.Popen(
                command, stdin=stdin, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except (OSError, ValueError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            raise InvalidInput(f"cannot be run: {cause}") from None
        with child:
            try:
                output, errors = _collect(child, seconds)
            finally:
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(child.pid, signal.SIGKILL)
    if status := child.returncode:
        ending = f"was ended by signal {-status}" if status < 0 else f"exited with status {status}"
        said = errors.decode(errors="replace").strip().rpartition("\n")[2][-_LAST_WORDS:]
        raise InvalidInput(f"{ending}: {said}" if said else ending)
    return output


def _collect(child: "subprocess.Popen[bytes]", seconds: float) -> tuple[bytes, bytes]:
    """Read until the child has left and its pipes are dry; its own children may hold them open."""
    assert child.stdout and child.stderr
    deadline, output, errors = time.monotonic() + seconds, b"", b""
    with selectors.DefaultSelector() as selector:
        selector.register(child.stdout, selectors.EVENT_READ)
        selector.register(child.stderr, selectors.EVENT_READ)
        while True:
            has_left = child.poll() is not None
            ready = selector.select(0 if has_left else 0.02)
            for key, _ in ready:
                chunk = os.read(key.fd, 1 << 16)
                if not chunk:
                    selector.unregister(key.fileobj)
                elif key.fileobj is child.stdout:
                    output += chunk
                else:
                    errors = (errors + chunk)[-_STDERR_KEPT:]
            if len(output) > MAX_OUTPUT_BYTES:
                raise InvalidInput(f"printed more than {MAX_OUTPUT_BYTES:,} bytes")
            if has_left and all(key.fileobj is child.stderr for key, _ in ready):
                return output, errors
            if time.monotonic() > deadline:
                raise InvalidInput(f"did not finish within {seconds:g} s")
