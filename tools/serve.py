"""Serve the built site to this computer alone."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any

from tools import ROOT

PORT = 8000


class _Handler(SimpleHTTPRequestHandler):
    # The system's own table may lack these, or on Windows have them wrong.
    extensions_map = {
        ".css": "text/css",
        ".html": "text/html",
        ".js": "text/javascript",
        ".mjs": "text/javascript",
        ".svg": "image/svg+xml",
        ".wasm": "application/wasm",
    }

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # so that a new build shows
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 128  # JupyterLite asks for many files at once

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a tab was closed
            super().handle_error(request, client_address)


def server(folder: Path, port: int) -> ThreadingHTTPServer:
    """Return a server of the folder on localhost; port 0 takes any free port."""
    return _Server(("127.0.0.1", port), partial(_Handler, directory=str(folder)))


@contextmanager
def served(folder: Path) -> Iterator[str]:
    """Serve a folder in the background, on any free port, and give its address."""
    with server(folder, port=0) as running:
        Thread(target=running.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}/"
        running.shutdown()


def serve(port: int = PORT, root: Path = ROOT) -> int:
    site = root / "_build" / "html"
    if not (site / "index.html").exists():
        sys.exit("There is no site to serve yet. Run `python3 make.py book` first.")
    try:
        running = server(site, port)
    except (OSError, OverflowError) as error:
        sys.exit(f"Port {port} cannot be used ({error}). Choose another with --port.")
    with running:
        address = f"http://localhost:{running.server_port}/"
        print(f"The book is at {address}\nPress Ctrl-C to stop.", flush=True)
        try:
            running.serve_forever()
        except KeyboardInterrupt:
            print()
    return 0
