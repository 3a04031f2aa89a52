"""The key-value server that the clients were written for: old_server.py PORT DATA.json"""

import sys
from pathlib import Path

from lines import PASSWORD, Store, serve


class OldSession:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.is_logged_in = False

    def __call__(self, line: str) -> str:
        command, _, argument = line.partition(" ")
        key, _, value = argument.partition(" ")
        match command:
            case "PING":
                pass
            case "LOGIN" if argument == PASSWORD:
                self.is_logged_in = True
            case "LOGOUT":
                self.is_logged_in = False
            case "PUT" if self.is_logged_in:
                self.store.set(key, value)
            case "DELETE" if self.is_logged_in:
                self.store.set(key, None)
            case "GET" if self.is_logged_in:
                found = self.store.get(key)
                return "EMPTY" if found is None else f"VALUE {found}"
            case "LOGIN" | "PUT" | "DELETE" | "GET":
                return "DENIED"
            case _:
                return "ERROR"
        return "OK"


if __name__ == "__main__":
    data = Store(Path(sys.argv[2]))
    serve(int(sys.argv[1]), lambda: OldSession(data))
