"""metricgov classroom"""

import json
from contextlib import suppress
from typing import Annotated

from typer import Option


def command(
    port: Annotated[
        int, Option(min=0, max=65535, help="The port on this machine; 0 takes any free one.")
    ] = 8765,
    open_browser: Annotated[bool, Option("--open", help="Open the page in a browser.")] = False,
    as_json: Annotated[bool, Option("--json", help="Print the address as JSON.")] = False,
) -> None:
    """Serve the interactive classroom to this machine's browser, until Ctrl-C."""
    from ..classroom.server import LOOPBACK, listen, serve

    with listen(port) as listener, suppress(KeyboardInterrupt):
        port = listener.getsockname()[1]
        url = f"http://{LOOPBACK}:{port}/"
        told = f"The classroom is at {url} (Ctrl-C stops it)"
        print(json.dumps({"url": url, "port": port}) if as_json else told, flush=True)
        if open_browser:
            import threading
            import webbrowser

            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
        serve(listener)
