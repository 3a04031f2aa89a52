"""The key-value server that replaces the old one: new_server.py PORT DATA.json

It has other words, answers with numbers, wants a greeting first and after BYE, and has no PING.
"""

import sys
from pathlib import Path

from lines import PASSWORD, Store, serve


class NewSession:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.is_greeted = False
        self.is_authorized = False

    def __call__(self, line: str) -> str:
        command, _, argument = line.partition(" ")
        key, _, value = argument.partition(" ")
        match command:
            case "HELLO":
                self.is_greeted = True
            case _ if not self.is_greeted:
                return "400"
            case "AUTH" if argument == PASSWORD:
                self.is_authorized = True
            case "BYE":
                self.is_greeted = self.is_authorized = False
            case "STORE" if self.is_authorized:
                return "200" if self.store.set(key, value) else "201"
            case "ERASE" if self.is_authorized:
                return "200" if self.store.set(key, None) else "404"
            case "FETCH" if self.is_authorized:
                found = self.store.get(key)
                return "404" if found is None else f"210 {found}"
            case "AUTH" | "STORE" | "ERASE" | "FETCH":
                return "403"
            case _:
                return "400"
        return "200"


if __name__ == "__main__":
    data = Store(Path(sys.argv[2]))
    serve(int(sys.argv[1]), lambda: NewSession(data))
