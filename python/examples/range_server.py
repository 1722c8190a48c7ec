"""Serves a folder on loopback, with the ranges that `http.server` lacks."""

import contextlib
import re
import sys
import threading
from collections.abc import Callable, Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class _Server(ThreadingHTTPServer):
    request_queue_size = 256


@contextlib.contextmanager
def serving(
    folder: Path, before_reply: Callable[[int], object] = int, authorization: str | None = None
) -> Iterator[str]:
    """Yields the folder's URL.

    `before_reply` is called with the length of each reply. If `authorization` is given, a request
    must have it as its Authorization header.
    """

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def do_GET(self) -> None:
            if authorization not in (None, self.headers["Authorization"]):
                self.send_error(401)
                return
            path = (folder / self.path.partition("?")[0].lstrip("/")).resolve()
            if not path.is_relative_to(folder.resolve()) or not path.is_file():
                self.send_error(404)
                return
            asked = re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers["Range"] or "")
            first, last = map(int, asked.groups()) if asked else (0, path.stat().st_size)
            with path.open("rb") as file:
                file.seek(first)
                body, size = file.read(last + 1 - first), file.seek(0, 2)
            before_reply(len(body))
            self.send_response(200 if not asked else 206 if body else 416)
            if asked:
                self.send_header("Content-Range", f"bytes {first}-{first + len(body) - 1}/{size}")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, format: str, *args: object) -> None:
            pass

    with _Server(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


if __name__ == "__main__":
    with serving(Path(sys.argv[1] if len(sys.argv) > 1 else ".")) as url:
        print(url, flush=True)
        threading.Event().wait()
