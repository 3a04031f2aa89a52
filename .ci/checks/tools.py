"""Runs sepgrk and the outside programs."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parents[2]
EXAMPLES = PROJECT / "examples"
GAMES = PROJECT / "tests/data/games"
CORPUS = PROJECT.parent / "shared/corpus"
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", PROJECT / "target"))
SEPGRK = Path(os.environ.get("SEPGRK", TARGET / "debug/sepgrk"))
SPOT = [sys.executable, str(PROJECT / ".ci/spot_tool.py")]


def run(*command: str | Path, statuses: tuple[int, ...] = (0,), stdin: str = "") -> str:
    result = subprocess.run(
        command, input=stdin, capture_output=True, text=True, timeout=600, check=False
    )
    assert result.returncode in statuses, f"{command}\n{result.stdout}\n{result.stderr}"
    return result.stdout


def sepgrk(*arguments: str | Path, stdin: str = "") -> str:
    return run(SEPGRK, *arguments, statuses=(0, 1), stdin=stdin)


def sepgrk_json(*arguments: str | Path, stdin: str = "") -> Any:
    return json.loads(sepgrk(*arguments, "--json", stdin=stdin))


def expected(folder: Path, name: str = "expected.tsv") -> list[dict[str, str]]:
    with (folder / name).open() as table:
        return list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


def variables(spec: Path) -> tuple[list[str], list[str]]:
    region = sepgrk_json("region", spec)
    return region["inputs"], region["outputs"]
