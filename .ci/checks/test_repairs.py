"""Repairs for specs that people wrote, tried as their authors would."""

from pathlib import Path

import pytest
from tools import CORPUS, sepgrk_json

LOST = CORPUS / "field/spectra/unrealizable"
UNEARNED = {"no-initial-input", "doomed-environment", "vacuous-win", "forced-win"}


def numbered(number):
    return next(LOST.glob(f"*_{number}.spectra"))


@pytest.mark.parametrize(
    ("name", "cause", "first"),
    [
        ("junction_broken", "emergencyStops", None),
        ("junction_step1", "minGreen", None),
        ("pump_broken", "safeBand", "asm G !pump & valve = CLOSED -> next(level) = level;"),
        ("pump_step1", "faultStops", "asm GF !fault;"),
        ("robot_broken", "noCrash", "asm GF fx >= 10;"),
    ],
)
def test_a_plant_shows_its_cause_and_gets_its_repair(name, cause, first):
    report = sepgrk_json("explain", CORPUS / f"plants/{name}.spectra")
    assert any(way["rule"]["text"].startswith(cause) for way in report["ways_out"])
    assert first in [None, report["repairs"][0][0]]
    assert report["repairs"]


@pytest.mark.parametrize("number", [31, 79, 88, 143, 176, 185, 250])
def test_each_repair_can_be_appended(number):
    text = numbered(number).read_text(errors="replace").replace('import "', f'import "{LOST}/')
    repairs = sepgrk_json("explain", numbered(number))["repairs"]
    assert 1 <= len(repairs) <= 5
    for repair in repairs:
        Path("repaired.spectra").write_text("\n".join([text, *repair]))
        assert sepgrk_json("solve", "repaired.spectra")["verdict"] == "Realizable"
        lints = sepgrk_json("lint", "repaired.spectra")["lints"]
        assert not UNEARNED & {lint["code"] for lint in lints}


@pytest.mark.parametrize("number", [78, 139, 177])
def test_no_assumption_helps_guarantees_that_contradict_each_other(number):
    report = sepgrk_json("explain", numbered(number))
    assert (report["hopeless"], report["repairs"]) == (True, [])
    assert report["contradiction"]
