"""Runs the Python, Rust and C of faithful adapters against machines that AALpy has read."""

import copy
import itertools
import random
from collections import defaultdict
from pathlib import Path
from types import ModuleType
from typing import Any

import pytest
from aalpy.utils import load_automaton_from_file
from tools import CORPUS, EXAMPLES, expected, run, sepgrk_json

ROWS = expected(CORPUS / "machines", "faithful.tsv")
STORE = EXAMPLES / "store"
C_FLAGS = ["-Wall", "-Wextra", "-pedantic", "-Werror"]

# Each driver reads a request, prints what is sent and reads its reply, and prints the outcome.
RUST_MAIN = """mod adapter;
use adapter::Error;
fn main() {
    let mut lines = std::io::stdin().lines().map(Result::unwrap);
    let mut adapter = adapter::Adapter::new();
    while let Some(line) = lines.next() {
        let send = |input| { println!("send {input}"); lines.next().unwrap() };
        match adapter.request(&line, send) {
            Ok(answer) => println!("answer {answer}"),
            Err(Error::Mismatch(reply)) => println!("mismatch {}", reply.unwrap_or("None")),
            Err(Error::UnknownInput) => println!("UnknownInput"),
            Err(Error::UnknownReply) => println!("UnknownReply"),
        }
    }
}"""

C_MAIN = r"""#include <stdio.h>
#include <string.h>
#include "adapter.h"
static const char *send(void *buffer, const char *input) {
    printf("send %s\n", input);
    return strtok(fgets((char *)buffer, 1000, stdin), "\n");
}
int main(void) {
    char line[1000], buffer[1000];
    const char *answer;
    adapter_state state;
    adapter_reset(&state);
    while (fgets(line, sizeof line, stdin)) {
        switch (adapter_request(&state, strtok(line, "\n"), send, buffer, &answer)) {
        case ADAPTER_OK: printf("answer %s\n", answer); break;
        case ADAPTER_MISMATCH: printf("mismatch %s\n", answer ? answer : "None"); break;
        case ADAPTER_UNKNOWN_INPUT: puts("UnknownInput"); break;
        case ADAPTER_UNKNOWN_REPLY: puts("UnknownReply"); break;
        case ADAPTER_SEND_FAILED: return 1;
        }
    }
    return 0;
}"""


def generated(arguments):
    report = sepgrk_json("adapt", *arguments, "--faithful", "-o", "adapter.py")
    module = ModuleType("adapter")
    exec(Path("adapter.py").read_text(), module.__dict__)
    return report, module


def arguments_of(row):
    arguments = [CORPUS / "machines" / row[role] for role in ["target", "adaptee"]]
    for column in ["may_add", "may_answer"]:
        for name in row[column].split(" | "):
            arguments += ["--" + column.replace("_", "-"), name]
    return arguments


def transitions(file):
    """For each state and input, the output and the next state. The start is first."""
    machine = load_automaton_from_file(file, "mealy")
    states = sorted(machine.states, key=lambda state: state is not machine.initial_state)
    return [
        {
            label.strip(): (state.output_fun[label].strip(), states.index(after))
            for label, after in state.transitions.items()
        }
        for state in states
    ]


class Adaptee:
    def __init__(self, machine, state):
        self.machine, self.state, self.sent = machine, state, []

    def __call__(self, label):
        reply, self.state = self.machine[self.state][label]
        self.sent.append(label)
        return reply


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['target'][:6]}-{row['adaptee'][:6]}")
def test_generated_python_keeps_its_permissions_and_reaches_the_best(row):
    report, module = generated(arguments_of(row))
    assert report["sessions"] == pytest.approx(float(row["best"]), abs=0.001)
    assert report["best_sessions"] == pytest.approx(float(row["best"]), abs=1e-4)
    assert report["wire_sessions"] == pytest.approx(float(row["wire"]), abs=1e-4)

    target, adaptee = (transitions(file) for file in arguments_of(row)[:2])
    may_add, may_answer = (row[column].split(" | ") for column in ["may_add", "may_answer"])
    start: Any = (0, 0, 0, tuple(vars(module.Adapter()).values()))
    adapters, pending, right_steps = {start: module.Adapter()}, [start], defaultdict(list)
    while pending:
        own, other, wire, _ = position = pending.pop()
        for label, (wanted, own_next) in target[own].items():
            adapter, server = copy.copy(adapters[position]), Adaptee(adaptee, other)
            try:
                answer = adapter.request(label, server)
            except module.Mismatch as mismatch:
                answer = None
                assert mismatch.reply != wanted
            assert answer in [wanted, None]
            if server.sent or answer is None:
                assert server.sent[-1:] == [label] * (label in adaptee[other])
            else:
                assert answer in may_answer
            assert len(server.sent) <= 4 and set(server.sent[:-1]) <= set(may_add)
            plain = adaptee[wire].get(label) if wire is not None else None
            wire_next = plain[1] if plain and plain[0] == wanted else None
            assert wire_next is None or answer is not None
            after = (own_next, server.state, wire_next, tuple(vars(adapter).values()))
            if adapters.setdefault(after, adapter) is adapter:
                pending.append(after)
            if answer is not None:
                right_steps[position].append(after)
    score = dict.fromkeys(adapters, 1.0)
    for _ in range(150):
        for position in score:
            later = sum(0.1 + 0.9 * score[after] for after in right_steps[position])
            score[position] = later / len(target[position[0]])
    assert score[start] == pytest.approx(report["sessions"], abs=1e-6)


def assert_languages_agree(arguments, steps=3000):
    """Returns the lines that all three printed."""
    _, module = generated(arguments)
    dice, adapter, given, printed = random.Random(1), module.Adapter(), [], []

    def send(label):
        known = list(module._ADAPTEE[adapter.adaptee][label])
        given.append("nonsense" if dice.random() < 0.002 else dice.choice(known))
        printed.append(f"send {label}")
        return given[-1]

    labels = [*{label: 0 for state in module._TARGET for label in state}, "nonsense"]
    for label in dice.choices(labels, k=steps):
        given.append(label)
        try:
            printed.append(f"answer {adapter.request(label, send)}")
        except module.Mismatch as mismatch:
            printed.append(f"mismatch {mismatch.reply}")
        except (module.UnknownInput, module.UnknownReply) as error:
            printed.append(type(error).__name__)

    for file in ["adapter.rs", "adapter.c"]:
        sepgrk_json("adapt", *arguments, "--faithful", "-o", file)
    Path("main.rs").write_text(RUST_MAIN)
    Path("main.c").write_text(C_MAIN)
    run("rustc", "--edition", "2021", "-D", "warnings", "main.rs", "-o", "in_rust")
    run("cc", "-std=c99", *C_FLAGS, "-fsanitize=address,undefined", "main.c", "adapter.c")
    for program in ["./in_rust", "./a.out"]:
        assert run(program, stdin="\n".join(given) + "\n").split("\n")[:-1] == printed
    return printed


def test_all_languages_agree_on_brokers_and_on_the_store():
    assert any("mismatch" in line for line in assert_languages_agree(arguments_of(ROWS[2])))
    tables = ["--send", STORE / "send.csv", "--same", STORE / "same.csv", "--may-add", "HELLO"]
    printed = assert_languages_agree([STORE / "old.dot", STORE / "new.dot", *tables])
    assert {"send HELLO", "answer VALUE", "mismatch None", "UnknownReply"} <= set(printed)


def write_random_machine(file, dice, most_outputs):
    edges = [
        f'{state} -> {dice.randrange(4)} [label="{label}/{output}"]'
        for state, label in itertools.product(range(4), "abc")
        for output in dice.sample("xyz", dice.randint(dice.random() > 0.1, most_outputs))
    ]
    Path(file).write_text("digraph { __start0 -> 0\n" + "\n".join(edges) + "}")


@pytest.mark.parametrize("kind", ["follows the wire", "has several outputs"])
def test_all_languages_agree_on_random_machines(kind):
    options = ["t.dot", "a.dot", "--may-add", "a", "--may-add", "b", "--may-answer", "x"]
    options += ["--same-row", "y", "z"] * (kind == "has several outputs")
    dice, tried = random.Random(1), 0
    while tried < 2:
        for file in options[:2]:
            write_random_machine(file, dice, 1 if kind == "follows the wire" else 2)
        if all(label in Path("t.dot").read_text() for label in ["/x", "/y"]) and (
            kind != "follows the wire" or generated(options)[1]._FOLLOWS_WIRE
        ):
            assert_languages_agree(options)
            tried += 1


def test_labels_stay_text():
    labels = ['say "hi"', "it's \\ so", "??) %s {0} $name", "é1 → *", '"""', "&amp; <b>"]
    quoted = [label.replace('"', '""') for label in labels]
    rows = "".join(f's,"{label}","{label}!",s\n' for label in quoted)
    Path("old.csv").write_text(f"state,input,output,next\n{rows}")
    Path("new.csv").write_text(f"state,input,output,next\nr,*/ '''\\,?>,s\n{rows}")
    arguments = ["old.csv", "new.csv", "--may-add", "*/ '''\\"]
    printed = assert_languages_agree(arguments, steps=100)
    assert {f"answer {label}!" for label in labels} | {"send */ '''\\"} <= set(printed)
    sepgrk_json("adapt", *arguments, "-o", "adapter.dot")
    picture = run("dot", "-Tplain", "adapter.dot")
    assert picture.count("\nnode ") == 3 and picture.count("\nedge ") == 3


def test_adapters_with_their_own_names_link_into_one_program():
    upload = [EXAMPLES / "upload/v1.dot", EXAMPLES / "upload/v2.dot"]
    for name, options in [("one", "--may-add HELLO"), ("two", "--faithful"), ("old", "--burst 2")]:
        sepgrk_json("adapt", *upload, *options.split(), "--name", name, "-o", f"{name}.c")
        run("cc", "-std=c99", *C_FLAGS, "-c", f"{name}.c")
    Path("main.cpp").write_text(
        r"""#include <cstdio>
        #include <string>
        #include "one.h"
        #include "two.h"
        #include "one.h"
        extern "C" const char *const *old_step(long *state, const char *input);
        static bool greeted;
        static const char *send(void *, const char *input) {
            greeted |= std::string(input) == "HELLO";
            return greeted ? "ok" : "denied";
        }
        int main() {
            one_state one = {}; two_state two = {}; long old = 0; const char *first, *second;
            bool is_right = two_request(&two, "LOGIN", send, nullptr, &second) == TWO_MISMATCH
                && one_request(&one, "LOGIN", send, nullptr, &first) == ONE_OK;
            if (is_right) std::printf("%s %s %s", first, second, old_step(&old, "LOGIN")[0]);
        }"""
    )
    run("g++", *C_FLAGS, "main.cpp", "one.o", "two.o", "old.o")
    assert run("./a.out") == "ok denied HELLO"
