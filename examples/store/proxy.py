"""Speaks the old protocol in front of the new server: proxy.py PORT NEW_SERVER_PORT

The generated adapter picks each message. This file only moves the payloads, which it cannot see.
"""

import sys

from adapter import SEND, Adapter, Mismatch, UnknownInput
from lines import Connection, serve


class ProxySession:
    def __init__(self, port: int) -> None:
        self.adapter = Adapter()
        self.server = Connection(port)

    def __call__(self, line: str) -> str:
        command, space, argument = line.partition(" ")
        payload = ""

        def send(message: str) -> str:
            nonlocal payload
            is_counterpart = message == SEND.get(command)
            reply = self.server.ask(message + space + argument if is_counterpart else message)
            code = reply.partition(" ")[0]
            payload = reply.removeprefix(code)
            return code

        try:
            answer: str = self.adapter.request(command, send)
        except (Mismatch, UnknownInput) as error:
            print(f"{command!r}: {error}", file=sys.stderr)
            return "ERROR"
        return answer + payload


if __name__ == "__main__":
    serve(int(sys.argv[1]), lambda: ProxySession(int(sys.argv[2])))
