"""What `play` shows is what runs as firmware, and that does its job on a simulated plant."""

import json
import random
import re
import subprocess
from pathlib import Path
from subprocess import PIPE, STDOUT
from typing import Any

import pytest
from test_source import run_c, run_python, run_rust
from tools import CORPUS, EXAMPLES, SEPGRK, run, sepgrk, sepgrk_json

TANK = EXAMPLES / "tank"
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]


def random_spec(seed):
    dice = random.Random(seed)
    low, up = dice.randrange(-3, 3), dice.randrange(-2, 4)
    Path("random.spectra").write_text(f"""spec R
        env Int({low}..{low + 4}) x; env {{red, amber, green}} light; env boolean go;
        sys Int({up}..{up + 5}) y; sys {{left, stay, right}} turn; sys boolean bell;
        asm G turn = stay -> next(x) = x;
        asm G turn = right -> next(x) >= x;
        asm GF x = {low + dice.randrange(5)} | light = {dice.choice(["red", "green"])} & bell;
        gar G next(y) <= y + {dice.randint(1, 2)} & y <= next(y) + 1;
        gar alw light = {dice.choice(["red", "amber"])} & PREV(go) -> turn != left;
        gar GF y = {up + dice.randrange(6)}; gar GF !go | y = {up + dice.randrange(6)} & bell;""")
    return Path("random.spectra")


def domains(header, kind):
    """The values of each field, by the comments and the types of the C header."""
    fields = re.findall(rf"{{([^}}]*)}} controller_{kind};", header)[0]
    enumerations = {
        name: members.split(",") for members, name in re.findall(r"enum {(.*)} (\w+);", header)
    }
    return [
        range(int(low), int(high) + 1) if low else range(len(enumerations.get(kind, "ny")))
        for kind, low, high in re.findall(r"(\w+) \w+;(?: /\* (-?\d+)\.\.(-?\d+))?", fields)
    ]


def numbers(values, text):
    """An enumeration's value counts by its place among those that the spec declares."""
    lists = [re.findall(r"\w+", members) for members in re.findall(r"{([\w\s,]*)}", text)]
    return [
        next(it.index(value) for it in lists if value in it)
        if isinstance(value, str)
        else int(value)
        for value in values.values()
    ]


def near(dice, value, values, has_begun):
    if dice.random() < (0.1 if has_begun else 0.5):
        return dice.choice([values[0], values[-1], dice.choice(values)])
    return min(max(value + dice.randint(-1, 1), values[0]), values[-1])


def played(spec, options, ranges):
    """The legal ones among random moves, each with its output, as `play` takes and answers them."""
    dice, text = random.Random(3), spec.read_text()
    names = re.findall(r"^i\d+ (\S+)", Path("c.aag").read_text(), re.M)
    buses = re.findall(r"^env\s+boolean\s*\[.*\]\s*(\w+)", text, re.M)
    names = list(dict.fromkeys(n if n.split("[")[0] in buses else n.split("[")[0] for n in names))
    members = {
        name: re.findall(r"\w+", values)
        for values, name in re.findall(r"env\s*{(.*?)}\s*(\w+)", text)
    }
    steps: list[Any] = []
    last = [values[len(values) // 2] for values in ranges]
    command = [str(SEPGRK), "play", spec, "--json", *options]
    with subprocess.Popen(command, stdin=PIPE, stdout=PIPE, stderr=STDOUT, text=True) as game:
        assert game.stdout
        while len(steps) < 300:
            move = [
                near(dice, value, values, bool(steps))
                for value, values in zip(last, ranges, strict=True)
            ]
            words = (
                f"{n}={members[n][v] if n in members else v}"
                for n, v in zip(names, move, strict=True)
            )
            print(*words, file=game.stdin, flush=True)
            answer = next(line for line in game.stdout if line.startswith(("{", "error")))
            if answer.startswith("{"):
                steps, last = [*steps, json.loads(answer)], move
    return [
        [numbers(step[f"{side}_values"], text) for step in steps] for side in ["input", "output"]
    ]


def run_verilog(moves):
    ports = re.findall(
        r"(input|output) wire (signed )?(\[\d+:0\] )?((?:in|out)_\w+)",
        Path("controller.v").read_text(),
    )
    inputs, outputs = ([port[3] for port in ports if port[0] == way] for way in ["input", "output"])
    declared = "".join(
        f"{'reg' if way == 'input' else 'wire'} {sign}{bits}{name};\n"
        for way, sign, bits, name in ports
    )
    show = f'#1 $display("{"%0d " * len(outputs)}", {", ".join(outputs)}); clk = 1; #1 clk = 0;\n'
    steps = "".join(
        "".join(f"{name} = {value}; " for name, value in zip(inputs, move.split(), strict=True))
        + show
        for move in moves.splitlines()
    )
    Path("bench.v").write_text(f"""module bench; reg clk = 0; {declared}
        controller it(clk, 1'b0, {", ".join(inputs + outputs)});
        initial begin {steps} end endmodule""")
    run("iverilog", "-g2001", "-o", "bench", "bench.v", "controller.v")
    return run("./bench")


@pytest.mark.parametrize(
    ("spec", "options"),
    [
        (EXAMPLES / "lift.spectra", []),
        (TANK / "tank.spectra", ["--recover"]),
        *((file, []) for file in sorted((CORPUS / "plants").glob("*_fixed.spectra"))),
        *((seed, []) for seed in range(3)),
    ],
    ids=lambda value: getattr(value, "stem", str(value)),
)
def test_play_and_all_languages_make_the_same_moves(spec, options):
    spec = random_spec(spec) if isinstance(spec, int) else spec
    assert sepgrk_json("synth", spec, "-o", "c.aag", *options)["verified"]
    for extension in ["c", "rs", "py", "v"]:
        sepgrk(
            "synth", spec, "-o", f"controller.{extension}", "--no-verify", "--typed-ports", *options
        )
    inputs, outputs = played(spec, options, domains(Path("controller.h").read_text(), "input"))
    assert len({tuple(output) for output in outputs}) > 1
    moves = "".join(" ".join(map(str, move)) + "\n" for move in inputs)
    for driver in [run_c, run_rust, run_python, run_verilog]:
        answers = [[int(word) for word in line.split()] for line in driver(moves).splitlines()]
        assert answers == [output[: len(answers[0])] for output in outputs], driver.__name__


def test_the_tank_meets_its_goals_after_each_bad_reading():
    report = sepgrk_json(
        "synth", TANK / "tank.spectra", "--recover", "--name", "tank", "-o", "tank.c"
    )
    assert report["verified"] and report["cooperative"] and report["always_recovers"]
    run("cc", "-std=c99", *STRICT, "-I.", TANK / "main.c", "tank.c", "-o", "simulation")
    assert (
        run("./simulation")
        == "100000 steps, with both goals met after each of 1000 bad readings. It reported 1000.\n"
    )


def test_two_controllers_link_into_one_cpp_program():
    for name, spec in [("tank", TANK / "tank.spectra"), ("lift", EXAMPLES / "lift.spectra")]:
        sepgrk("synth", spec, "--name", name, "-o", f"{name}.c")
        run("cc", "-std=c99", *STRICT, "-c", f"{name}.c")
    Path("main.cpp").write_text("""#include "tank.h"
        #include "lift.h"
        #include "tank.h"
        int main() {
            tank_state tank; tank_input level{0, true}; tank_output pump;
            lift_state lift; lift_input calls{}; lift_output cabin;
            tank_reset(&tank); lift_reset(&lift);
            if (tank_step(&tank, &level, &pump) || lift_step(&lift, &calls, &cabin)) return 1;
            return !(pump.mode == TANK_MODE_IDLE && cabin.door == LIFT_DOOR_SHUT);
        }\n""")
    run("g++", *STRICT, "main.cpp", "tank.o", "lift.o", "-o", "both")
    run("./both")


def test_the_oracle_agrees_on_random_plants():
    report = sepgrk_json("fuzz", "--plants", "--seed", "1000", "--cases", "1500")
    assert (report["failures"], report["skipped"]) == ([], [])
