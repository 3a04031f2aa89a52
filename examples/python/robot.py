"""A robot patrols the lettered places of a map, while people shut and open the doors (`D`).

Usage: python robot.py [PICTURE]. It needs matplotlib, and writes robot.png by default.
"""

import random
import sys
from pathlib import Path

import sepgrk

Cell = tuple[int, int]
OFFICE = Path(__file__).parents[1] / "robot/office.map"


def tiles_of(text: str) -> dict[Cell, str]:
    """The tiles that are no wall, by their column and row."""
    rows = enumerate(text.splitlines())
    return {(x, y): tile for y, row in rows for x, tile in enumerate(row) if tile != "#"}


def doors_of(tiles: dict[Cell, str]) -> list[Cell]:
    return [cell for cell, tile in tiles.items() if tile == "D"]


def robot_game(tiles: dict[Cell, str]) -> sepgrk.Spec:
    """The robot starts at `A`, and must visit each place again and again."""
    game, doors = sepgrk.SpecBuilder("Robot"), doors_of(tiles)
    is_open = game.input("open", shape=len(doors))
    x = game.output("x", range(max(column for column, _ in tiles) + 1))
    y = game.output("y", range(max(row for _, row in tiles) + 1))
    at = {(column, row): (x == column) & (y == row) for column, row in tiles}

    for (column, row), tile in tiles.items():
        here = at[column, row]
        near = [(column + i, row + j) for i, j in [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)]]
        moves = sepgrk.any_of(at[cell] for cell in near if cell in at)
        game.guarantee(f"moves from {column},{row}", here.implies(moves.next()).always())
        if tile not in ".D":
            game.guarantee(f"visits {tile}", here.infinitely_often())
        if tile == "A":
            game.guarantee("starts", here)
    for n, door in enumerate(doors):
        game.guarantee(f"waits at door {n}", at[door].implies(is_open[n]).always())
        game.assume(f"door {n} spares it", at[door].implies(is_open[n].next()).always())
        game.assume(f"door {n} opens", is_open[n].infinitely_often())
    return game.build()


def simulate(tiles: dict[Cell, str], steps: int) -> list[Cell]:
    """Where the robot is in each step."""
    controller = sepgrk.solve(robot_game(tiles)).controller()
    people, doors, path = random.Random(0), doors_of(tiles), list[Cell]()
    for _ in range(steps):
        # A door is never shut on the robot.
        outputs = controller.step(open=[people.random() < 0.4 or [it] == path[-1:] for it in doors])
        path.append((outputs["x"], outputs["y"]))
    return path


def plot(text: str, path: list[Cell], file: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(layout="constrained")
    axes = figure.subplots()
    axes.imshow([[tile == "#" for tile in row] for row in text.splitlines()], cmap="Greys")
    axes.plot([x for x, _ in path], [y for _, y in path], marker=".", alpha=0.7)
    for (x, y), tile in tiles_of(text).items():
        if tile != ".":
            axes.text(x, y, tile, color="firebrick", size=16, ha="center", va="center")
    axes.set_title(f"The robot's first {len(path)} steps")
    figure.savefig(file)


if __name__ == "__main__":
    office, picture = OFFICE.read_text(), sys.argv[1] if sys.argv[1:] else "robot.png"
    plot(office, simulate(tiles_of(office), 200), picture)
    print(f"Wrote {picture}.")
