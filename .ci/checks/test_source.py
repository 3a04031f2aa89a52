"""Controllers in C, Rust and Python compile without a warning, and do what their circuits do."""

import random
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import pytest
from tools import PROJECT, run, sepgrk, sepgrk_json

STEPS = 1000
Move = list[int]


@dataclass
class Case:
    spec: Callable[[], Path]
    inputs: list[tuple[str, int, int]]
    """Each with its least and greatest value."""
    outputs: list[tuple[str, int]]
    broken: Callable[[tuple[Move, Move] | None, Move], int | None]
    """The line of the assumption that an input breaks after the last input and output."""
    flags: tuple[str, ...] = ()


def written(text: str) -> Path:
    Path("spec.sgrk").write_text(text)
    return Path("spec.sgrk")


def handshake() -> Path:
    return written("""!"in:req";
        !"out:ack" & !"out:busy";
        ("in:req" & !"out:ack") -> X "in:req";
        (X "out:ack" -> "out:busy" & X "in:go") & !(X "out:ack" & X "out:busy");
        GF "in:go" & GF !"in:go" -> GF "out:ack" & GF !"out:busy" | FG !"in:req" | GF "out:busy"
        """)


def handshake_rules(last: tuple[Move, Move] | None, new: Move) -> int | None:
    if last is None:
        return 1 if new[0] else None
    return 3 if last[0][0] and not last[1][0] and not new[0] else None


def typed_rules(last: tuple[Move, Move] | None, new: Move) -> int | None:
    if not -2 <= new[0] <= 3:
        return 0
    if last is None:
        return 16 if new[0] != 0 else None
    if abs(new[0] - last[0][0]) > 1:
        return 17
    return 18 if last[1][0] == 9 and new[5] else None


def many_gates() -> Path:
    """Its circuit is too large for a statement for each gate."""
    draw = random.Random(1)
    cubes = [
        " & ".join(f'{draw.choice(["", "!"])}X "in:i{bit}"' for bit in draw.sample(range(16), 10))
        for _ in range(600)
    ]
    order = " & ".join(f'("in:i{bit}" | 1)' for bit in range(16))
    return written(f'{order}; 1; 1; X "out:o" <-> ({" | ".join(cubes)}); GF 1')


def unrealizable() -> Path:
    return written("""1; !"out:o"; 1;
        "out:o" -> X !"out:o";
        GF ("in:a" <-> "out:o") -> FG ("in:a" & !"out:o")""")


BOOLEAN = Case(
    handshake,
    [("in:req", 0, 1), ("in:go", 0, 1)],
    [("out:ack", 0), ("out:busy", 0)],
    handshake_rules,
)
TYPED = Case(
    lambda: PROJECT / "tests/data/controllers/awkward_names.spectra",
    [("int", -2, 3), ("match", 0, 3)]
    + [(n, 0, 1) for n in ["self[0]", "self[1]", "self_0", "EOF"]],
    [("while", 5), ("lambda", 0), ("MatchValue", 0), ("_Bool", 0)],
    typed_rules,
    ("--small",),
)
LARGE = Case(
    many_gates, [(f"in:i{bit}", 0, 1) for bit in range(16)], [("out:o", 0)], lambda *_: None
)
COUNTER = Case(
    unrealizable,
    [("out:o", 0, 1)],
    [("in:a", 0)],
    lambda last, new: (1 if last is None else 2) if new[0] and (not last or last[0][0]) else None,
    ("--counter",),
)


class Circuit:
    """An ASCII AIGER file, stepped on the values of a case's signals."""

    def __init__(self, text: str, case: Case) -> None:
        header, *lines = text.splitlines()
        rows = iter(lines)
        self.inputs, self.latches, self.outputs, self.gates = (
            [[int(word) for word in next(rows).split()] for _ in range(int(count))]
            for count in header.split()[2:6]
        )
        symbols = re.findall(r"^([io])(\d+) (.*)$", text, re.M)
        self.ports = {
            name: (self.inputs if kind == "i" else self.outputs)[int(place)][0]
            for kind, place, name in symbols
        }
        self.case = case
        self.values = {0: 0} | {latch[0]: 0 for latch in self.latches}

    def wires(self, name: str) -> list[int]:
        bits = [f"{name}[{bit}]" for bit in range(8)]
        return [self.ports[wire] for wire in [name, *bits] if wire in self.ports]

    def read(self, literal: int) -> int:
        return self.values[literal & ~1] ^ (literal & 1)

    def step(self, move: Move) -> Move:
        for (name, least, _), value in zip(self.case.inputs, move, strict=True):
            self.values |= {
                wire: (value - least) >> n & 1 for n, wire in enumerate(self.wires(name))
            }
        for gate, left, right in self.gates:
            self.values[gate] = self.read(left) & self.read(right)
        answer = [
            least + sum(self.read(wire) << n for n, wire in enumerate(self.wires(name)))
            for name, least in self.case.outputs
        ]
        self.values |= {latch[0]: self.read(latch[1]) for latch in self.latches}
        return answer


def play(case: Case) -> tuple[str, list[str]]:
    """Random inputs, of which STEPS are legal, and the lines that a driver must print for them."""
    circuit, draw = Circuit(Path("c.aag").read_text(), case), random.Random(2)
    moves, lines, last, legal = [], [], None, 0
    while legal < STEPS:
        move = [draw.randint(least - (least < 0), most) for _, least, most in case.inputs]
        moves.append(" ".join(map(str, move)))
        if (line := case.broken(last, move)) is None:
            last, legal = (move, circuit.step(move)), legal + 1
            lines.append("".join(f"{value} " for value in last[1]))
        else:
            lines.append(f"line {line}")
    return "\n".join(moves) + "\n", lines


def run_c(moves: str) -> str:
    text = Path("controller.c").read_text()
    inputs, outputs = (
        re.findall(r"(\w+) (\w+);", re.findall(rf"{{([^}}]*)}} controller_{kind};", text)[0])
        for kind in ["input", "output"]
    )
    read = "".join(
        f'if (scanf("%d", &n) < 1) return 0; in.{name} = ({kind})n; ' for kind, name in inputs
    )
    show = "".join(f'printf("%d ", (int)out.{name}); ' for _, name in outputs)
    Path("main.c").write_text(f"""#include <stdio.h>
        #define CONTROLLER_DECLARATIONS_ONLY
        #include "controller.c"
        int main(void) {{
            controller_state state; controller_input in; controller_output out; int n;
            for (controller_reset(&state);; puts("")) {{
                {read}
                if ((n = controller_step(&state, &in, &out))) printf("line %ld", controller_assumptions[n].line);
                else {{ {show} }}
            }}
        }}\n""")
    strict = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror"]
    run("gcc", "-std=c99", "-ffreestanding", "-O1", *strict, "-c", "controller.c")
    assert not {"malloc", "calloc"} & set(run("nm", "--undefined-only", "controller.o").split())
    run("g++", "-x", "c++", "-fsyntax-only", *strict, "controller.c")
    run("gcc", "main.c", "controller.o", "-o", "main")
    return run("./main", stdin=moves)


def run_rust(moves: str) -> str:
    text = Path("controller.rs").read_text()
    inputs, outputs = (
        re.findall(r"pub (\w+): (\w+),", re.findall(rf"pub struct {kind} {{([^}}]*)}}", text)[0])
        for kind in ["Input", "Output"]
    )
    values = {"bool": "n() == 1", "i32": "n()"}
    for kind, members in re.findall(r"pub enum (\w+) {([^}]*)}", text):
        values[kind] = f"[{''.join(f'{kind}::{m}' for m in members.split())}][n() as usize]"
    read = ", ".join(f"{name}: {values[kind]}" for name, kind in inputs)
    show = "".join(f'print!("{{}} ", out.{name} as i32); ' for name, _ in outputs)
    Path("firmware.rs").write_text("#![no_std]\npub mod controller;\n")
    Path("main.rs").write_text(f"""use firmware::controller::*;
        fn main() {{
            let mut controller = Controller::new();
            for line in std::io::stdin().lines().flatten() {{
                let mut words = line.split(' ');
                let mut n = || words.next().unwrap().parse::<i32>().unwrap();
                match controller.step(&Input {{ {read} }}) {{
                    Ok(out) => {{ {show} println!() }}
                    Err(broken) => println!("line {{}}", broken.line),
                }}
            }}
        }}""")
    run("clippy-driver", "--edition=2024", "-Dwarnings", "--crate-type=lib", "firmware.rs")
    run("rustc", "--edition=2024", "--extern", "firmware=libfirmware.rlib", "main.rs")
    return run("./main", stdin=moves)


def run_python(moves: str) -> str:
    Path("main.py").write_text("""if True:
        import dataclasses, sys
        from controller import BrokenAssumption, Controller, Input
        controller, fields = Controller(), dataclasses.fields(Input)
        for line in sys.stdin:
            try:
                out = controller.step(Input(*(f.type(int(n)) for f, n in zip(fields, line.split()))))
                print("".join(f"{int(getattr(v, 'value', v))} " for v in vars(out).values()))
            except BrokenAssumption as broken:
                print("line", broken.line)
        """)
    cache = PROJECT / "target/mypy"
    run(sys.executable, "-m", "mypy", "--strict", f"--cache-dir={cache}", "controller.py")
    return run(sys.executable, "-Werror", "main.py", stdin=moves)


@pytest.mark.parametrize(
    "case", [BOOLEAN, TYPED, LARGE, COUNTER], ids=["boolean", "typed", "large", "counter"]
)
def test_source_code_gives_the_trace_of_the_circuit(case: Case) -> None:
    spec = case.spec()
    written = sepgrk_json("synth", spec, "-o", "c.aag", *case.flags)
    assert written["verified"] and (written["gates"] > 2000) == (case is LARGE)
    moves, lines = play(case)
    assert len(set(lines)) > 1 and (len(lines) > STEPS) != (case is LARGE)
    for extension, driver in [("c", run_c), ("rs", run_rust), ("py", run_python)]:
        sepgrk("synth", spec, "-o", f"controller.{extension}", "--no-verify", *case.flags)
        assert driver(moves).splitlines() == lines, extension


def test_icarus_compiles_vector_ports() -> None:
    sepgrk("synth", TYPED.spec(), "-o", "c.v")
    assert "input wire [2:0] in_int," in Path("c.v").read_text()
    run("iverilog", "-g2001", "-Wall", "-o", "compiled", "c.v")
