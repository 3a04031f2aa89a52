"""The figures of the Python package in the manual. Install it, and run this file."""

import random
import statistics
import sys
import timeit
from functools import partial
from pathlib import Path

import sepgrk

EXAMPLES = Path(__file__).parents[1] / "examples"
STEPS = 20_000
sys.path.append(str(EXAMPLES / "python"))

import robot  # noqa: E402


def office(side: int) -> str:
    """A square of rooms, 9 cells wide, with a gap in each wall. The gaps of one wall have doors."""

    def tile(x: int, y: int) -> str:
        if (x, y) in [(0, 0), (side - 2, side - 2)]:
            return "B" if x else "A"
        if (x % 10, y % 10) in [(9, 4), (4, 9)]:
            return "D" if x == 9 else "."
        return "#" if 9 in (x % 10, y % 10) else "."

    return "\n".join("".join(tile(x, y) for x in range(side)) for y in range(side))


def step_lift(controller: sepgrk.Controller, moves: list[tuple[list[bool], bool]]) -> None:
    for call, blocked in moves:
        controller.step(call=call, blocked=blocked)


def main() -> None:
    for side in [20, 50, 100]:
        build = partial(robot.robot_game, robot.tiles_of(office(side)))
        seconds = statistics.median(timeit.repeat(build, number=1))
        print(f"Building the game of a {side} x {side} map: {seconds:.3f} s")

    controller = sepgrk.solve(sepgrk.Spec.read(EXAMPLES / "lift.spectra")).controller()
    dice = random.Random(0)
    rounds = []
    for _ in range(5):
        bits = [[dice.random() < 0.25 for _ in range(5)] for _ in range(STEPS)]
        work = partial(step_lift, controller, [(it[:4], it[4]) for it in bits])
        rounds.append(1e6 * timeit.timeit(work, number=1) / STEPS)
    median = statistics.median(rounds)
    print(f"A step of the lift, on random inputs: {median:.1f} µs; at first {rounds[0]:.1f} µs")


if __name__ == "__main__":
    main()
