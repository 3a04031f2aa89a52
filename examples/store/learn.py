"""Learns a running server's machine with AALpy: learn.py old|new PORT MACHINE.dot

L* needs one output for each input, so it tries whole lines such as `GET here` and `GET gone`. The
machine then keeps only their first words, and so has several outputs for some. The keys `here`
and `gone` are overwritten.
"""

import sys

from aalpy.automata import Onfsm, OnfsmState
from aalpy.base import SUL
from aalpy.learning_algs import run_Lstar
from aalpy.oracles import RandomWMethodEqOracle
from aalpy.utils import save_automaton_to_file
from lines import PASSWORD, Connection

# The words for logging in, writing, reading and removing, and then the other inputs.
PROTOCOLS = {
    "old": ["LOGIN", "PUT", "GET", "DELETE", "PING", "LOGOUT"],
    "new": ["AUTH", "STORE", "FETCH", "ERASE", "HELLO", "BYE"],
}


class Server(SUL):  # type: ignore[misc]
    def __init__(self, port: int, words: list[str]) -> None:
        super().__init__()
        log_in, write, read, remove, *others = words
        self.lines = [f"{log_in} {PASSWORD}", f"{log_in} guess", *others]
        for key in ["here", "gone"]:
            self.lines += [f"{write} {key} 1", f"{read} {key}", f"{remove} {key}"]
        # A second connection undoes each change, so that the data are no part of the state.
        self.undoing = {f"{remove} here": f"{write} here 1", f"{write} gone 1": f"{remove} gone"}
        self.port, self.keeper = port, Connection(port)
        for line in ["HELLO", self.lines[0], *self.undoing.values()]:
            self.keeper.ask(line)

    def pre(self) -> None:
        self.connection = Connection(self.port)

    def post(self) -> None:
        self.connection.close()

    def step(self, letter: str) -> str:
        reply = self.connection.ask(letter)
        if letter in self.undoing:
            self.keeper.ask(self.undoing[letter])
        return reply.partition(" ")[0]


def learn(server: Server) -> Onfsm:
    oracle = RandomWMethodEqOracle(server.lines, server, walks_per_state=100, walk_len=10)
    learned = run_Lstar(server.lines, server, oracle, "mealy", print_level=0)
    states = {state: OnfsmState(state.state_id) for state in learned.states}
    for state, merged in states.items():
        for line, after in state.transitions.items():
            outcomes = merged.transitions[line.partition(" ")[0]]
            if (outcome := (state.output_fun[line], states[after])) not in outcomes:
                outcomes.append(outcome)
    return Onfsm(states[learned.initial_state], list(states.values()))


if __name__ == "__main__":
    machine = learn(Server(int(sys.argv[2]), PROTOCOLS[sys.argv[1]]))
    save_automaton_to_file(machine, sys.argv[3])
