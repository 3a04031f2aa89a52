"""TuLiP's own reader loads a strategy, and its machine runs it."""

import random

from tulip.interfaces.gr1c import load_aut_json
from tulip.spec import GRSpec, translate
from tulip.synth import strategy2mealy

import sepgrk


def assert_same_moves(solution, grspec, next_inputs):
    machine = strategy2mealy(load_aut_json(solution.export("json").text), grspec)
    controller, state, inputs, outputs = solution.controller(), "Sinit", None, None
    dice, moves = random.Random(0), []
    for _ in range(200):
        inputs = next_inputs(dice, inputs, outputs)
        outputs = controller.step(inputs)
        state, theirs = machine.reaction(state, inputs)
        assert theirs == outputs
        moves.append(outputs)
    return moves


def test_a_strategy_in_spectra_s_types(tank):
    def plant(dice, inputs, outputs):
        level = (
            inputs["level"] + {"idle": 0, "fill": 1, "drain": -1}[outputs["mode"]] if inputs else 0
        )
        return {"level": min(max(level, 0), 9), "stop": dice.random() < 0.3}

    modes = ["idle", "fill", "drain"]
    grspec = GRSpec(env_vars={"level": (0, 9), "stop": "boolean"}, sys_vars={"mode": modes})
    assert {move["mode"] for move in assert_same_moves(tank, grspec, plant)} == set(modes)


def test_a_spec_of_tulip_there_and_back():
    grspec = GRSpec(
        env_vars={"park": "boolean"},
        sys_vars={"loc": (0, 2)},
        sys_init=["loc = 0"],
        sys_safety=["loc = 0 -> X (loc != 2)", "loc = 2 -> X (loc != 0)", "X park -> X (loc != 2)"],
        env_prog=["!park"],
        sys_prog=["loc = 0", "loc = 2"],
        qinit=r"\A \E",
        moore=False,
        plus_one=False,
    )
    solution = sepgrk.solve(sepgrk.Spec.parse(translate(grspec, "gr1c")))
    moves = assert_same_moves(solution, grspec, lambda dice, *_: {"park": dice.random() < 0.5})
    assert {move["loc"] for move in moves[100:]} == {0, 1, 2}
