"""Cores, traces, repairs and lints as data."""

import sepgrk


def door_game():
    game = sepgrk.SpecBuilder("Door")
    blocked, door = game.input("blocked"), game.output("door", ["open", "shut"])
    game.input("weather", range(4))
    game.guarantee("never crushes", blocked.implies(door == "open").always())
    game.guarantee("shuts", (door == "shut").infinitely_often())
    return game, blocked, door


def test_a_built_game_is_explained_and_repaired_in_its_own_names():
    game, blocked, _ = door_game()
    why = sepgrk.explain(game.build())
    assert [rule.name for rule in why.core] == ["never crushes", "shuts"]
    assert why.shown == ["blocked", "door"] and "weather" not in str(why)
    assert why.trace.steps[why.lost_at].inputs[blocked] is True
    assert why.ways_out[0].rule.name == "never crushes"
    repair = why.repairs().found[0]
    assert repair.statements == ["asm GF !blocked;"]
    assert sepgrk.explain(repair.spec) is None and sepgrk.lint(repair.spec) == []
    worse = repair.spec.with_statements("gar G door = shut;")
    assert "never crushes" in [rule.name for rule in sepgrk.explain(worse).core]


def test_guarantees_that_contradict_each_other_are_hopeless():
    game, _, door = door_game()
    game.guarantee("stays open", (door == "open").always())
    repairs = sepgrk.explain(game.build()).repairs()
    assert repairs.hopeless and repairs.found == []
    assert {rule.name for rule in repairs.contradiction} == {"shuts", "stays open"}


def test_notes_come_on_request():
    game, blocked, _ = door_game()
    game.assume("clears", (~blocked).infinitely_often())
    game.assume("is idle", blocked.infinitely_often())
    assert sepgrk.lint(game.build()) == []
    assert "is idle" in [note.rule for note in sepgrk.lint(game.build(), notes=True)]
