"""Reading, building and stepping games."""

import copy
import operator
import pickle

import numpy as np
import pytest

import sepgrk


def test_an_error_has_its_file_line_and_message(tmp_path):
    file = tmp_path / "bad.spectra"
    file.write_text("spec Bad\nenv boolean stop;\ngar G stpo;\n")
    with pytest.raises(sepgrk.InputError) as caught:
        sepgrk.Spec.read(file)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == (str(file), 3, 7)
    assert (error.message, error.help) == ("unknown name `stpo`", "did you mean `stop`?")
    assert str(error) == f"{file}:3:7: unknown name `stpo` (did you mean `stop`?)"
    with pytest.raises(sepgrk.InputError, match="cannot read"):
        sepgrk.Spec.read(tmp_path / "missing.sgrk")


def test_a_doubtful_spec_warns():
    with pytest.warns(sepgrk.SepgrkWarning, match="weights are ignored"):
        sepgrk.Spec.parse("spec W sys boolean a; weight 1 a;")
    with pytest.warns(sepgrk.SepgrkWarning, match="any controller wins"):
        sepgrk.solve(sepgrk.Spec.parse("spec V env boolean a; asm a & !a;"))


def test_other_languages_have_typed_variables(project):
    arbiter = sepgrk.Spec.read(project / "examples/arbiter.sgrk")
    assert (list(arbiter.inputs), arbiter.kind) == (["req_a", "req_b"], "separated")
    echo = sepgrk.solve(sepgrk.Spec.ltl("G (a <-> X b)", inputs=["a"])).controller()
    assert [echo.step(a=a)["b"] for a in [True, False, False]][1:] == [True, False]
    lift = sepgrk.Spec.read(project / "examples/lift.spectra")
    described = [(it.values, it.shape) for it in (lift.inputs["call"], *lift.outputs.values())]
    assert described == [(bool, (4,)), (range(4), ()), (("open", "shut"), ())]


@pytest.mark.parametrize(
    ("inputs", "kind", "cause"),
    [
        ({"level": 10, "stop": False}, sepgrk.InputError, r"Int\(0..9\)"),
        ({"level": 10**30, "stop": False}, sepgrk.InputError, r"Int\(0..9\)"),
        ({"level": False, "stop": False}, sepgrk.InputError, "not a value of `level`"),
        ({"level": 0}, sepgrk.InputError, "`stop` needs a value"),
        ({"levl": 0, "stop": False}, sepgrk.InputError, "did you mean `level`"),
        ({"level": 0.0, "stop": False}, TypeError, "`level`.*float"),
        ({"level": 3, "stop": False}, sepgrk.IllegalMoveError, "empty: level = 0"),
    ],
)
def test_a_wrong_move_changes_nothing(tank, inputs, kind, cause):
    controller = tank.controller()
    with pytest.raises(kind, match=cause) as caught:
        controller.step(**inputs)
    if kind is sepgrk.IllegalMoveError:
        assert (caught.value.rule, caught.value.line) == ("empty", 8)
    assert controller.last_move is None
    assert controller.step(level=np.int8(0), stop=np.True_) == {"mode": "idle"}


def test_copies_step_on_their_own_and_a_recovering_one_reports(tank):
    controller = tank.controller()
    first = controller.step(level=0, stop=True)
    twin = copy.deepcopy(controller)
    controller.reset()
    assert (controller.last_move, twin.last_move) == (None, first)
    assert tank.recovering().controller().step(level=3, stop=True)["broken_line"] == 8


def test_an_unrealizable_game_has_only_a_counter_strategy():
    solution = sepgrk.solve(sepgrk.Spec.parse("spec U env Int(0..3) n; sys boolean b; gar n < 3;"))
    assert not solution
    with pytest.raises(sepgrk.UnrealizableError):
        solution.controller()
    with pytest.raises(sepgrk.UnrealizableError):
        solution.export("aag")
    assert solution.counter_strategy().last_move == {"n": 3}
    assert sepgrk.verify(solution.spec, solution.export("aag", counter=True), counter=True)


ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod]
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]


@pytest.mark.parametrize("apply", ARITHMETIC + COMPARISONS)
def test_operators_mean_what_they_do_in_python(apply):
    game = sepgrk.SpecBuilder()
    a, b = game.input("a", range(-4, 3)), game.input("b", range(1, 4))
    out = game.output("out", range(-12, 10) if apply in ARITHMETIC else bool, shape=3)
    for element, term in zip(out, [apply(a, b), apply(a, 2), apply(3, b)], strict=True):
        game.guarantee("computes", (element == term).always())
    controller = sepgrk.solve(game.build()).controller()
    for x in a.values:
        for y in b.values:
            assert controller.step({a: x, b: y})[out] == [apply(x, y), apply(x, 2), apply(3, y)]


def test_arrays_and_tables():
    game = sepgrk.SpecBuilder("Grid")
    seen = game.input("seen", range(3), shape=(2, 2))
    lit, total = game.output("lit", shape=2), game.output("total", range(5))
    wall = game.define("wall", np.array([[True, False, False], [False, False, True]]))
    for row in range(2):
        game.guarantee("lights", lit[row].iff(wall[row, seen[row, -1]]).always())
    game.guarantee("adds", (total == sum(seen[0])).always())
    assert sepgrk.Spec.parse(str(game)).export("sgrk") == game.build().export("sgrk")
    controller = sepgrk.solve(game.build()).controller()
    outputs = controller.step({seen[0]: [2, 1], "seen[1][0]": 0, seen[1][1]: 2})
    assert outputs == {"lit": [False, True], "total": 3}
    assert (outputs[lit[1]], outputs["lit[0]"]) == (True, False)
    for missing in ["lit[2]", "total[0]", "dark"]:
        with pytest.raises(KeyError):
            outputs[missing]


def test_python_s_own_logic_is_refused():
    game = sepgrk.SpecBuilder()
    x, bits = game.output("x", range(4)), game.output("bits", shape=2)
    endless = []
    endless.append(endless)
    for mistake in [
        lambda: x == 1 and x == 2,
        lambda: 0 < x < 3,
        lambda: x == 1 & x == 2,
        lambda: any(bits),
        lambda: x in [1, 2],
        lambda: x == 1.5,
        lambda: list(x),
        lambda: game.input("y", int),
        lambda: game.input("y", "abc"),
        lambda: game.define("z", endless),
    ]:
        with pytest.raises(TypeError):
            mistake()
    with pytest.raises(IndexError):
        bits[2]
    game.guarantee("the limit", x == 4)
    with pytest.raises(sepgrk.InputError, match="out of range") as caught:
        game.build()
    assert caught.value.rule == "the limit"


def test_files_are_written_whole_or_not_at_all(tank, tmp_path):
    assert tank.write(tmp_path / "tank.c", name="tank").verified
    assert "tank_step" in (tmp_path / "tank.h").read_text()
    (tmp_path / "own.h").write_text("int mine;")
    with pytest.raises(FileExistsError):
        tank.write(tmp_path / "own.c")
    with pytest.raises(sepgrk.InputError, match="unknown format"):
        tank.write(tmp_path / "tank.txt")
    with pytest.raises(sepgrk.InputError, match="`rs` cannot be read back"):
        sepgrk.verify(tank.spec, tank.export("rs"))
    tank.write(tmp_path / "tank.aig")
    assert sorted(it.name for it in tmp_path.iterdir()) == ["own.h", "tank.aig", "tank.c", "tank.h"]
    assert sepgrk.verify(tank.spec, tmp_path / "tank.aig", cooperative=True).cooperative
    stored = sepgrk.Controller.read(tank.spec, tmp_path / "tank.aig")
    assert stored.step(level=0, stop=False) == tank.controller().step(level=0, stop=False)


def test_a_game_draws_itself_or_shows_its_text(tank):
    assert "Who wins from each reachable pair" in tank.spec._repr_html_()
    large = sepgrk.SpecBuilder()
    large.guarantee("<b>", (large.input("a", range(999)) < large.output("b", range(1000))).always())
    assert "alw a &lt; b" in large._repr_html_()
