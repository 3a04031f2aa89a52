"""Programs that were written against the code of release 862bc50 work with today's.

The programs in `release` never change. Each spec and each pair of machines leaves one right answer.
"""

import re
import shutil
import sys
from pathlib import Path

import pytest
from tools import PROJECT, run, sepgrk

DRIVERS = Path(__file__).parent / "release"
STORED = PROJECT / "tests/data/release/862bc50"
LANGUAGES = ["c", "rs", "py", "v"]


def output_of(driver: str, *extras: str) -> str:
    """Builds a driver with the code in this folder, and runs it. `extras` go to the compiler."""
    shutil.copy(DRIVERS / driver, driver)
    match Path(driver).suffix:
        case ".py":
            return run(sys.executable, "-Werror", driver)
        case ".c":
            run("cc", "-std=c99", "-Wall", "-pedantic", "-Werror", *extras, driver, "-o", "driver")
        case ".rs":
            run("rustc", "--edition=2021", "-Dwarnings", driver, "-o", "driver")
        case _:
            run("iverilog", "-g2001", *extras, driver, "controller.v", "-o", "driver")
    return run("./driver")


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_typed_controller_keeps_its_interface(language: str) -> None:
    sepgrk("synth", STORED / "dial.spectra", "-o", f"controller.{language}")
    extras = ["controller.c"] if language == "c" else []
    assert output_of(f"dial.{language}", *extras) == ""


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    ("spec", "of_source", "of_circuit"),
    [
        ("delay.sgrk", "001001", "001001"),
        ("moore.tlsf", "010010", "001001"),
        ("contrary.sgrk", "010110", "010110"),
    ],
)
def test_each_kind_of_controller_keeps_its_names_and_timing(
    spec: str, of_source: str, of_circuit: str, language: str
) -> None:
    is_counter = spec == "contrary.sgrk"
    sepgrk("synth", STORED / spec, "-o", f"controller.{language}", *["--counter"] * is_counter)
    wanted = of_circuit if language == "v" else of_source
    assert output_of(f"one_bit.{language}", *["-DCOUNTER"] * is_counter) == wanted


@pytest.mark.parametrize("language", ["c", "rs"])
@pytest.mark.parametrize(
    ("driver", "adaptee", "burst"), [("single", "lever.dot", "1"), ("bursts", "sleepy.dot", "2")]
)
def test_an_adapter_keeps_its_interface(
    driver: str, adaptee: str, burst: str, language: str
) -> None:
    machines = [STORED / "lamp.dot", STORED / adaptee]
    sepgrk("adapt", *machines, "--exact", "--burst", burst, "-o", f"adapter.{language}")
    assert output_of(f"{driver}.{language}") == ""


@pytest.mark.parametrize(
    ("spec", "file"),
    [
        ("dial.spectra", "dial.aag"),
        ("dial.spectra", "dial.hoa"),
        ("memory.spectra", "memory.aag"),
        ("guess.tlsf", "guess.aag"),
    ],
)
def test_circuits_and_machines_keep_their_signals(spec: str, file: str) -> None:
    sepgrk("synth", STORED / spec, "-o", file, *["--counter"] * (spec == "guess.tlsf"))
    new, old = (
        re.findall(r"^(?:[io]\d+|AP:|controllable-AP:) .*", path.read_text(), re.M)
        for path in [Path(file), STORED / file]
    )
    assert new == old != []
