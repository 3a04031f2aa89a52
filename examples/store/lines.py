"""What the programs here share: a line for each message over loopback, and a file of data."""

import json
import socket
import socketserver
import threading
from collections.abc import Callable
from pathlib import Path

HOST = "127.0.0.1"
PASSWORD = "sesame"

# Gives the reply to a line. Each connection has its own.
Session = Callable[[str], str]


def serve(port: int, new_session: Callable[[], Session]) -> None:
    """Prints the port, which is a free one if `port` is 0, and serves until it is stopped."""

    class Handler(socketserver.StreamRequestHandler):
        def handle(self) -> None:
            session = new_session()
            for line in self.rfile:
                reply = session(line.decode(errors="replace").rstrip("\r\n"))
                self.wfile.write(f"{reply}\n".encode())

    class Server(socketserver.ThreadingTCPServer):
        allow_reuse_address = True
        daemon_threads = True

    with Server((HOST, port), Handler) as server:
        print(f"Listening on port {server.server_address[1]}", flush=True)
        server.serve_forever()


class Connection:
    def __init__(self, port: int) -> None:
        with socket.create_connection((HOST, port), timeout=30) as link:
            # The file keeps the connection open.
            self.file = link.makefile("rw", encoding="utf-8", newline="\n")

    def ask(self, line: str) -> str:
        self.file.write(f"{line}\n")
        self.file.flush()
        reply = self.file.readline()
        if not reply:
            raise ConnectionError("the server has closed the connection")
        return reply.rstrip("\n")

    def close(self) -> None:
        self.file.close()


class Store:
    """Keys and values, which are saved as JSON after each change."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.lock = threading.Lock()
        self.data: dict[str, str] = json.loads(path.read_text()) if path.exists() else {}
        self.save()

    def get(self, key: str) -> str | None:
        return self.data.get(key)

    def set(self, key: str, value: str | None) -> bool:
        """None removes the key. Says whether it was there before."""
        with self.lock:
            existed = self.data.pop(key, None) is not None
            if value is not None:
                self.data[key] = value
            self.save()
            return existed

    def save(self) -> None:
        draft = self.path.with_suffix(".draft")
        draft.write_text(json.dumps(self.data))
        draft.replace(self.path)
