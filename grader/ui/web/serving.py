"""Runs a Flask application under waitress."""

from __future__ import annotations

import logging
import os
import socket
import sys
import threading
import webbrowser
from typing import TYPE_CHECKING, Any

from grader.model.errors import UserError, cause
from grader.model.text import Text

if TYPE_CHECKING:
    from flask import Flask

LOOPBACK = "127.0.0.1"

_CANNOT_LISTEN = Text(
    "Cannot listen on {host}, port {port} ({cause}). Choose another port with --port.",
    "Impossible d’écouter sur {host}, port {port} ({cause}). Choisissez un autre port avec --port.",
)


class Server:
    """Listening as soon as it is made, and answering during `run`."""

    def __init__(self, app: Flask, host: str, port: int, **options: Any) -> None:
        from waitress.server import create_server

        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            listener = socket.create_server((host, port), family=family)
        except (OSError, OverflowError) as error:
            raise UserError(_CANNOT_LISTEN.format(host=host, port=port, cause=cause(error))) from error
        # A request that waits for its turn is no news to a teacher.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self.port: int = listener.getsockname()[1]
        self.url = f"http://[{host}]:{self.port}/" if ":" in host else f"http://{host}:{self.port}/"
        self._channels: dict[int, Any] = {}
        self._waitress = create_server(app, map=self._channels, sockets=[listener], ident="tpgrader", **options)

    def run(self) -> None:
        """Until Ctrl-C, or `close` from another thread."""
        self._waitress.run()

    def close(self) -> None:
        from waitress.wasyncore import close_all

        self._waitress.task_dispatcher.shutdown()
        # Sockets are closed by the thread that polls them.
        self._waitress.trigger.pull_trigger(lambda: close_all(self._channels))


def listen(app: Flask, host: str = LOOPBACK, port: int = 0, **options: Any) -> Server:
    """Port 0 takes a free one. The options are waitress's."""
    return Server(app, host, port, **options)


def open_browser(address: str, launched: bool = False) -> None:
    """Open the address, if someone is at a desktop: without one, Linux would start a text browser in this terminal.

    `launched`: we may have been started by a double click, with no terminal, and may end at once.
    """
    desktop = sys.platform in ("win32", "darwin") or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if desktop and (launched or sys.stdout.isatty()):
        opening = threading.Thread(target=webbrowser.open, args=(address,), daemon=True)
        opening.start()
        opening.join(2 if launched else 0)  # some browsers only return once they are closed
