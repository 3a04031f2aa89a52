"""The test data that is not part of the project."""

import re
import shutil
import subprocess

import pytest
from tools import CORPUS, SEPGRK, expected, sepgrk, sepgrk_json

FIELDS = ["verdict", "input_states", "output_states", "winning_pairs"]
PAPER = expected(CORPUS / "paper")
MENDED = [
    CORPUS / "faults" / name
    for name in ["adapt", "controllers", "diagnosis", "ltl", "meaning", "messages", "verify"]
]
FAMILIES = {
    "multi_mode": "multimode",
    "cleaning_robots": "cleaning",
    "railway_signaling": "railway",
}


@pytest.mark.parametrize("row", PAPER, ids=lambda row: row["file"])
def test_every_engine_and_the_generated_family_give_the_expected_counts(row):
    pairs = int(row["input_states"]) * int(row["output_states"])
    engines = ["auto", "factored", "symbolic"] + ["product"] * (pairs <= 1_100_000)
    spec = CORPUS / "paper" / row["file"]
    results = [sepgrk_json("solve", spec, "--engine", engine) for engine in engines]
    if member := re.fullmatch(r"(\D+)_([\d_]+)\.sgrk", row["file"]):
        text = sepgrk("generate", FAMILIES[member[1]], *reversed(member[2].split("_")))
        results.append(sepgrk_json("solve", "-", stdin=text))
    for result in results:
        assert [result[field] for field in FIELDS] == [row[field] for field in FIELDS]


@pytest.mark.parametrize(
    "row", [row for row in PAPER if int(row["output_states"]) < 5000], ids=lambda row: row["file"]
)
def test_synth_writes_a_verified_circuit(row):
    assert sepgrk_json("synth", CORPUS / "paper" / row["file"], "-o", "c.aig")["verified"]


@pytest.mark.parametrize("name", ["railway_signaling_2_6", "cleaning_robots_5", "rotating_robots"])
def test_crosscheck_finds_no_difference(name):
    report = sepgrk_json("crosscheck", CORPUS / "paper" / f"{name}.sgrk")
    assert (len(report["engines"]), report["difference"]) == (3, None)
    assert all(check.startswith("as a general game") for check in report["skipped"])


@pytest.mark.parametrize("row", expected(CORPUS / "machines"))
def test_adapters_exist_where_expected(row):
    machines = [CORPUS / "machines" / row[role] for role in ["target", "adaptee"]]
    default = sepgrk_json("adapt", *machines)
    assert default["verdict"] == row["default"]
    assert sepgrk_json("adapt", *machines, "--exact")["verdict"] == row["exact"]
    assert (default.get("kind") == "exact") == (row["exact"] == "Realizable")


@pytest.mark.parametrize("row", expected(CORPUS / "machines", "agreement.tsv"))
def test_adapters_come_near_the_best_agreement(row):
    machines = [CORPUS / "machines" / row[role] for role in ["target", "adaptee"]]
    closest = sepgrk_json("adapt", *machines, "--closest")
    assert closest["verdict"] == "Approximate"
    assert closest["best_agreement"] == pytest.approx(float(row["best"]), abs=1e-4)
    assert closest["agreement"] == pytest.approx(float(row["best"]), abs=0.005)
    if row["wire"] == "-":
        assert closest["wire_agreement"] is None
    else:
        assert closest["wire_agreement"] == pytest.approx(float(row["wire"]), abs=1e-4)
        assert closest["agreement"] >= closest["wire_agreement"] - 1e-9
    if row["released"] != "-":
        default = sepgrk_json("adapt", *machines)
        assert default["agreement"] == pytest.approx(float(row["best"]), abs=0.005)
    bursts = ["adapt", *machines, "--burst", "3"]
    assert sepgrk_json(*bursts, "--exact")["verdict"] == row["exact_burst_3"]
    agreement = sepgrk_json(*bursts, "--closest")["agreement"]
    assert agreement == pytest.approx(float(row["best_burst_3"]), abs=0.005)


@pytest.mark.parametrize("file", sorted((CORPUS / "kiss2").glob("*.kiss2")), ids=lambda f: f.stem)
def test_a_kiss2_machine_adapts_to_itself(file):
    assert sepgrk_json("adapt", file, file, "--exact", "-o", "adapter.kiss2")["agreement"] == 1


@pytest.mark.parametrize(
    ("folder", "row"),
    [(folder, row) for folder in MENDED for row in expected(folder, "cases.tsv")],
)
def test_known_faults_stay_mended(folder, row):
    for file in folder.iterdir():
        shutil.copyfile(file, file.name)
    command = [SEPGRK, *row["arguments"].split()]
    result = subprocess.run(command, capture_output=True, text=True, timeout=600, check=False)
    assert str(result.returncode) in row["status"].split()
    assert row["says"] in result.stdout + result.stderr
