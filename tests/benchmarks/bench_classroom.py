"""How long one update of a drag takes with nine members, against a target of 100 ms.

    python tests/benchmarks/bench_classroom.py [--browser] [--moves N]

"cpu" is the processor time to build an answer, and "x engine" compares it with the engine
deciding the same round alone. "server" is a whole request to `metricgov classroom`. With
--browser, "page" runs from a pointer's move until Chromium has drawn the next frame.
"""

import argparse
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, nullcontext
from http.client import HTTPConnection
from math import cos, sin
from statistics import median, quantiles
from urllib.parse import quote

from metricgov.codec import read_scenario

TARGET = 100
MEMBERS = 9
QUIET = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--no-first-run", "--disable-quic", "--disable-gpu"),
]
TIME_A_MOVE = """() => {
  const view = document.getElementById("view");
  window.moved = new Promise((done) => view.addEventListener("pointermove", (event) => {
    new MutationObserver((_, observer) => {
      if (view.ariaBusy === "true") return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => done(performance.now() - event.timeStamp)));
    }).observe(view, { attributeFilter: ["aria-busy"] });
  }, { once: true, capture: true }));
}"""


def scenes():
    """(name, scenario, the handle to drag)"""
    chance = random.Random(0)

    def pair():
        return [f"{chance.randint(-50, 50)}/10" for _ in range(2)]

    def budget():
        low, high = sorted(chance.randint(0, 100) for _ in range(2))
        return [f"{share}%" for share in (low, high - low, 100 - high)]

    spaces = {
        "line": ({"kind": "line"}, lambda: pair()[0]),
        "plane": ({"kind": "euclidean", "dimension": 2}, pair),
        "city blocks": ({"kind": "manhattan", "dimension": 2}, pair),
        "triangle": ({"kind": "simplex", "categories": ["a", "b", "c"]}, budget),
    }
    for name, (space, point) in spaces.items():
        votes = [point() for _ in range(MEMBERS)]
        scenario = {"space": space, "status_quo": point(), "sigma": "1/2", "votes": votes}
        for aggregator in ("median", "mean"):
            one_round = {**scenario, "aggregator": aggregator, "proposals": [point()]}
            yield f"{name}, {aggregator}", one_round, "vote/0"
        if name == "plane":
            rounds = [[{"member": member, "submit": point()} for member in range(2)]]
            epoch = {**scenario, "epsilon": "1/10", "view": {"pending": rounds[0]}}
            yield "plane, an epoch's draft", epoch, "draft/0"


def address_of(scenario):
    return "sandbox/" + quote(json.dumps(scenario))


def spiral(moves):
    """A new place each time, so that nothing is answered from a cache."""
    for step in range(moves):
        reach = 30 + 110 * step / moves
        yield 380 + reach * cos(step / 3), 290 + reach * sin(step / 3)


def drag(ask, clock, scenario, handle, moves):
    address, times = address_of(scenario), []
    for x, y in spiral(moves + 1):
        gesture = {"do": "drag", "target": handle, "x": f"{x:.1f}", "y": f"{y:.1f}"}
        request = json.dumps({"address": address, "gesture": gesture}).encode()
        start = clock()
        reply = ask(request)
        times.append(1000 * (clock() - start))
        address = json.loads(reply)["address"]
    return times[1:]  # the first warms up


def drag_on_page(page, url, scenario, handle, moves):
    page.goto("about:blank")
    page.goto(f"{url}#{address_of(scenario)}")
    page.hover(f'[data-handle="{handle}"]', force=True)
    page.mouse.down()
    times = []
    for x, y in spiral(moves + 1):
        page.evaluate(TIME_A_MOVE)
        page.mouse.move(x + 20, y + 110)
        times.append(page.evaluate("window.moved"))
    page.mouse.up()
    return times[1:]


def engine_time(scenario):
    parsed, start = read_scenario(scenario), time.process_time()
    for _ in range(5):
        parsed.run()
    return 200 * (time.process_time() - start)


@contextmanager
def classroom():
    command = [sys.executable, "-m", "metricgov_workbench", "classroom", "--port", "0", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            yield json.loads(server.stdout.readline())
        finally:
            server.send_signal(signal.SIGINT)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    path = os.environ.get("METRICGOV_CHROMIUM") or shutil.which("chromium")
    with sync_playwright() as tools, tools.chromium.launch(executable_path=path, args=QUIET) as app:
        yield app.new_page(viewport={"width": 1280, "height": 720})


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--browser", action="store_true")
    parser.add_argument("--moves", type=int, default=60)
    options = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in the server's workers
    from metricgov_workbench.classroom.answers import answer

    print(f"Milliseconds for one update with {MEMBERS} members: median / 95th percentile")
    print(f"{'':25}{'cpu':>12}{'x engine':>10}{'server':>12}{'page' * options.browser:>12}")
    worst = 0
    with classroom() as served, chromium() if options.browser else nullcontext() as page:

        def over_http(request):
            connection = HTTPConnection("127.0.0.1", served["port"])
            connection.request("POST", "/view", request, {"Content-Type": "application/json"})
            with connection.getresponse() as response:
                return response.read()

        for name, scenario, handle in scenes():
            job = scenario, handle, options.moves
            runs = [
                drag(lambda request: answer(request)[1], time.process_time, *job),
                drag(over_http, time.perf_counter, *job),
                *([drag_on_page(page, served["url"], *job)] if page else []),
            ]
            cells = [f"{median(run):.0f} / {quantiles(run, n=20)[-1]:.0f}" for run in runs]
            ratio = median(runs[0]) / engine_time(scenario)
            print(f"{name:25}{cells[0]:>12}{ratio:>10.1f}" + "".join(f"{c:>12}" for c in cells[1:]))
            worst = max(worst, quantiles(runs[-1], n=20)[-1])
    print(f"The worst 95th percentile is {worst / TARGET:.2f} of the {TARGET} ms target.")
    return int(worst >= TARGET)


if __name__ == "__main__":
    sys.exit(main())
