"""The example of an old client, a proxy and a new server, as real programs over loopback."""

import json
import os
import random
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tools import EXAMPLES, SEPGRK, run, sepgrk_json

STORE = EXAMPLES / "store"
PYTHON = [sys.executable, "-B"]


@contextmanager
def started(*command):
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env={**os.environ, "SEPGRK": str(SEPGRK)},
        start_new_session=True,
    ) as process:
        try:
            yield process
        finally:
            os.killpg(process.pid, signal.SIGTERM)


@contextmanager
def listening(*command):
    """Gives the port that a server has picked."""
    with started(*command) as server:
        yield server.stdout.readline().split()[-1]


def server(protocol, data):
    return listening(*PYTHON, STORE / f"{protocol}_server.py", "0", data)


def ask(client, line):
    print(line, file=client.stdin, flush=True)
    return client.stdout.readline()


def random_request(dice):
    key, value = dice.choice(["a", "b", "cake", "é"]), dice.choice(["", "1", "two words", "200"])
    lines = [f"PUT {key} {value}{dice.randrange(99)}", f"PUT {key} {value}", f"GET {key}"]
    lines += [f"DELETE {key}", "PING", "LOGIN sesame", "LOGIN open", "LOGOUT", "HELLO"]
    return dice.choices(lines, weights=[4, 2, 6, 3, 2, 3, 1, 1, 0.1])[0]


def test_an_old_client_cannot_tell_the_proxy_from_the_old_server():
    for protocol in ["old", "new"]:
        with server(protocol, f"learning_{protocol}.json") as port:
            run(*PYTHON, STORE / "learn.py", protocol, port, f"{protocol}.dot")
        # The machine that the example ships is the one that was learned.
        machines = [Path(f"{protocol}.dot"), STORE / f"{protocol}.dot"]
        for pair in [machines, machines[::-1]]:
            assert sepgrk_json("adapt", *pair, "--faithful")["verdict"] == "Realizable"

    with ExitStack() as stack:
        old = stack.enter_context(server("old", "old.json"))
        new = stack.enter_context(server("new", "new.json"))
        proxy = stack.enter_context(listening(STORE / "proxy.sh", "0", new, "."))
        dice, answers, contents = random.Random(1), set(), set()
        for _ in range(10):
            with (
                started(*PYTHON, STORE / "old_client.py", old) as direct,
                started(*PYTHON, STORE / "old_client.py", proxy) as proxied,
            ):
                for _ in range(200):
                    line = random_request(dice)
                    answer = ask(direct, line)
                    assert ask(proxied, line) == answer, line
                    stored = json.loads(Path("old.json").read_text())
                    assert json.loads(Path("new.json").read_text()) == stored, line
                    answers.add(answer.split()[0])
                    contents.add(json.dumps(stored, sort_keys=True))
    assert answers == {"OK", "DENIED", "VALUE", "EMPTY", "ERROR"}
    assert len(contents) > 200


def test_the_proxy_uses_the_generated_types():
    tables = [f"--send={STORE}/send.csv", f"--same={STORE}/same.csv"]
    sepgrk_json("adapt", STORE / "old.dot", STORE / "new.dot", *tables, "-o", "adapter.py")
    run("mypy", "--strict", "adapter.py", STORE / "proxy.py", STORE / "lines.py")
