"""An adapter for `h_rule` that misbehaves, in the way named, when sigma is 3/4.

Usage: python scripted_adapter.py MANNER PID_FILE
"""

import json
import os
import subprocess
import sys
import time

HELLO = {"protocol": 1, "name": "scripted", "ops": ["h_rule"], "spaces": [], "aggregators": []}


def note(pid):
    with open(sys.argv[2], "a") as file:
        print(pid, file=file)


def misbehave(manner):
    print("about to go wrong", file=sys.stderr, flush=True)
    if manner in ("hangs", "orphans"):
        note(subprocess.Popen(["sleep", "600"]).pid)
    if manner == "hangs":
        time.sleep(600)
    if manner in ("dies", "orphans"):
        os._exit(3)
    while manner in ("floods", "floods-blank-lines"):
        sys.stdout.write(("x" if manner == "floods" else "\n") * 65536)
    while manner == "floods-stderr":
        print("about to go wrong " * 999, file=sys.stderr)
    lines = {"garbage": b"hello?", "binary": b"\xff\xfe", "deep": b"[" * 99999, "wrong-id": b"{}"}
    if manner in lines:
        sys.stdout.buffer.write(lines[manner] + b"\n")


def main(manner):
    note(os.getpid())
    tainted = False
    for line in sys.stdin:
        request = json.loads(line)
        reply = {**HELLO, "tie_break": "point-order", "validates": False}
        if request["op"] == "h_rule":
            reply = {"sigma": "0.99" if tainted else request["sigma"]}
            if request["sigma"] == "3/4":
                misbehave(manner)
                tainted = manner == "leaks"
        if manner == "chatty":
            print("note\n" * 30000, file=sys.stderr)
            print(end="\r\n")
        print(json.dumps({"id": request["id"], **reply}), end="\r\n", flush=True)
    if manner == "lingers":
        time.sleep(600)


if __name__ == "__main__":
    main(sys.argv[1])
