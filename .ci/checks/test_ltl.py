"""Spot against our reading of LTL, and against our circuits for it."""

from itertools import islice
from pathlib import Path

import pytest
import spot
from tools import CORPUS, SEPGRK, expected, run, sepgrk

OUTPUTS = "--outs=x,y,z,w"


def spots_formulas(count, seed):
    formulas = spot.randltl(["a", "b", "x", "y"], seed=seed, tree_size=(8, 25), simplify=0)
    return list(islice(formulas, count))


def our_formulas(count):
    solver = f"cat {{}} >> {Path.cwd()}/made; echo Realizable"
    options = ["--cases", str(count), "--shrink-first", "0", "--solver", solver]
    sepgrk("fuzz", "--class", "ltl", "--format", "ltl", *options)
    return [spot.formula(line) for line in Path("made").read_text().splitlines()]


def test_spot_model_checks_the_winners_circuits_for_300_formulas():
    formulas, realizable = spots_formulas(150, 1) + our_formulas(150), 0
    assert len(formulas) == 300
    for formula in formulas:
        spec = ["--formula", str(formula), OUTPUTS]
        wins = sepgrk("solve", *spec) == "Realizable\n"
        realizable += wins
        run(SEPGRK, "synth", *spec, "-o", "c.aag", *["--counter"] * (not wins))
        runs = spot.aiger_circuit("c.aag").as_automaton(False)
        lost = spot.formula.Not(formula) if wins else formula
        assert not runs.intersects(spot.translate(lost, "low", dict=runs.get_dict())), formula
    assert 75 <= realizable <= 225


@pytest.mark.parametrize("dialect", ["spot", "spin", "wring"])
def test_we_read_each_of_spots_dialects_as_it_does(dialect):
    for formula in spots_formulas(60, 2):
        text = formula.to_str(dialect)
        ours = run(SEPGRK, "export", "--formula", text, OUTPUTS, "--to", "ltl")
        assert spot.formula(ours) == spot.formula(text), text


def test_no_file_of_syntcomp_is_refused():
    for row in expected(CORPUS / "syntcomp"):
        assert run(SEPGRK, "export", CORPUS / "syntcomp" / row["file"], "--to", "formula")


@pytest.mark.parametrize(
    "row",
    [
        row
        for row in expected(CORPUS / "syntcomp")
        if row["released"] == "Refused" and row["verdict"] != "?"
    ],
    ids=lambda row: row["file"],
)
def test_files_beyond_the_tableau_get_their_authors_verdicts(row):
    assert sepgrk("solve", CORPUS / "syntcomp" / row["file"]) == row["verdict"] + "\n"
