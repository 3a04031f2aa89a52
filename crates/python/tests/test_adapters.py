"""Machines from code and from AALpy, and their adapters."""

import random
from xml.etree import ElementTree

import pytest
from aalpy import SUL, MooreMachine, Onfsm, OnfsmState, RandomWMethodEqOracle, run_Lstar

import sepgrk


class Server(SUL):
    """It stores a PUT after LOGIN. The new version wants HELLO before that."""

    def __init__(self, is_new):
        super().__init__()
        self.is_new = is_new

    def pre(self):
        self.greeted, self.logged_in = not self.is_new, False

    def post(self):
        pass

    def step(self, letter):
        if letter == "HELLO":
            self.greeted = True
            return 100
        if letter == ("LOGIN", 1):
            self.logged_in = self.greeted
        return None if letter is None else 200 if self.logged_in else 403


def learned(server, alphabet, kind):
    oracle = RandomWMethodEqOracle(alphabet, server, walks_per_state=50, walk_len=6)
    return run_Lstar(alphabet, server, oracle, kind, print_level=0)


@pytest.mark.parametrize("kind", ["mealy", "moore"])
def test_a_learned_machine_is_adapted_without_a_file(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    random.seed(0)
    old, new, alphabet = Server(False), Server(True), [("LOGIN", 1), "PUT"]
    target, adaptee = learned(old, alphabet, kind), learned(new, [*alphabet, "HELLO"], kind)
    wire = sepgrk.adapt(target, adaptee, faithful=True)
    assert wire.report.first_difference == [
        sepgrk.RunStep(("LOGIN", 1), 200, [(("LOGIN", 1), 403)], False)
    ]
    adapter = sepgrk.adapt(target, adaptee, may_add=wire.proposals()[0].may_add)
    assert adapter.exact and adapter.report.added == [("HELLO", 100)]
    for _ in range(20):
        old.pre()
        new.pre()
        session = adapter.session(new.step)
        for letter in random.choices(alphabet, k=5):
            assert session.request(letter) == old.step(letter)
    assert list(tmp_path.iterdir()) == []


def test_a_session_reports_what_goes_wrong_and_goes_on():
    target = sepgrk.Machine(0, [(0, "a", 1, 0), (0, "b", 2, 0)])
    adaptee = sepgrk.Machine(0, [(0, "a", 1, 0), (0, "b", 3, 0)])
    replies = {"a": 1, "b": 3}
    session = sepgrk.adapt(target, adaptee, faithful=True).session(replies.__getitem__)
    with pytest.raises(sepgrk.MismatchError) as caught:
        session.request("b")
    assert (caught.value.reply, session.request("a")) == (3, 1)
    with pytest.raises(sepgrk.ProtocolError, match="`c`"):
        session.request("c")
    del replies["a"]
    with pytest.raises(KeyError):
        session.request("a")
    with pytest.raises(sepgrk.NoAdapterError) as refused:
        sepgrk.adapt(target, adaptee, faithful=True, exact=True)
    assert refused.value.run[-1].sent == [("b", 3)]
    assert sepgrk.adapt(target, adaptee, faithful=True, same={2: 3}).exact
    assert sepgrk.adapt(target, adaptee, may_answer=[("b", 2)]).report.answered == [("b", 2)]
    assert (
        sepgrk.adapt(target, adaptee, faithful=True, traffic=[["a", "a"], ["b"]]).report.score
        == 0.5
    )


def test_an_adaptee_that_may_be_busy_is_asked_again():
    target = sepgrk.Machine("s", [("s", "GET", "ok", "s")])
    idle, warm = OnfsmState("idle"), OnfsmState("warm")
    idle.add_transition("FETCH", "ok", idle)
    idle.add_transition("FETCH", "busy", warm)
    warm.add_transition("FETCH", "ok", idle)
    adaptee = Onfsm(idle, [idle, warm])
    adapter = sepgrk.adapt(target, adaptee, send={"GET": "FETCH"}, may_add=["FETCH"])
    adaptee.reset_to_initial()
    session = adapter.session(adaptee.step)
    assert adapter.exact and {session.request("GET") for _ in range(30)} == {"ok"}


def test_an_imitating_adapter_drives_a_moore_machine(tmp_path):
    target = sepgrk.Machine("s", [("s", "on", "light, warm", "s"), ("s", "off", "dark", "s")])
    adaptee = MooreMachine.from_state_setup({0: ("dark", {0: 0, 1: 1}), 1: ('"lit"', {0: 1, 1: 0})})
    with pytest.raises(sepgrk.NoAdapterError):
        sepgrk.adapt(target, adaptee, exact=True)
    adapter = sepgrk.adapt(target, adaptee, exact=True, same={"light, warm": '"lit"'})
    adaptee.reset_to_initial()
    session = adapter.session(adaptee.step)
    assert [session.request(it) for it in ["on", "on", "off"]] == ['"lit"', '"lit"', "dark"]
    adapter.write(tmp_path / "adapter.dot")
    assert sepgrk.Machine.read(tmp_path / "adapter.dot").run(["on", "on"]) == ["1", "0"]


def test_wrong_machines_are_refused():
    with pytest.raises(sepgrk.InputError, match="print the same"):
        sepgrk.Machine(0, [(0, 1, "a", 0), (0, "1", "b", 0)])
    with pytest.raises(sepgrk.InputError, match="no output"):
        sepgrk.Machine.moore("s", {"s": 1}, [("s", "a", "t")])
    with pytest.raises(TypeError, match="not dict"):
        sepgrk.adapt({}, {})


@pytest.mark.parametrize("faithful", [False, True])
def test_an_adapter_draws_itself_and_labels_stay_text(faithful):
    label = '<script>"a" & \\b'
    machine = sepgrk.Machine("s", [("s", label, "x", "t"), ("t", label, "y", "s")])
    for drawn in [machine, sepgrk.adapt(machine, machine, faithful=faithful)]:
        assert label in "".join(ElementTree.fromstring(drawn._repr_svg_()).itertext())
