"""Machines with any labels, from code, from files and from AALpy."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from sepgrk import _notebook
from sepgrk._files import PathLike
from sepgrk._native import Transducer
from sepgrk.errors import InputError


class Labels:
    """The labels of one kind in one machine. The library knows each by its `str`."""

    def __init__(self) -> None:
        self._by_text: dict[str, Any] = {}

    def add(self, label: Any) -> str:
        """Notes a label, and gives its text."""
        text = str(label)
        if (known := self._by_text.setdefault(text, label)) is not label and known != label:
            raise InputError(f"the labels {known!r} and {label!r} differ, but print the same")
        return text

    def __getitem__(self, text: str) -> Any:
        return self._by_text.get(text, text)

    def __contains__(self, label: object) -> bool:
        return str(label) in self._by_text


class Machine:
    """A Mealy machine, from its start and its transitions.

    Each is a state, an input, an output and the next state. Labels may be any values, and those of
    two machines match if they print the same. A state may lack an input, or have several outputs
    for it.
    """

    def __init__(
        self, start: Hashable, transitions: Iterable[tuple[Hashable, Any, Any, Hashable]]
    ) -> None:
        state, input, output = self._new_labels()
        rows = [(state(a), input(i), output(o), state(b)) for a, i, o, b in transitions]
        self._native = Transducer.mealy(state(start), rows)

    def _new_labels(self) -> tuple[Any, Any, Any]:
        self._states, self._inputs, self._outputs = Labels(), Labels(), Labels()
        return self._states.add, self._inputs.add, self._outputs.add

    @classmethod
    def moore(
        cls,
        start: Hashable,
        outputs: Mapping[Any, Any],
        transitions: Iterable[tuple[Hashable, Any, Hashable]],
    ) -> "Machine":
        """A Moore machine, from its start, the output of each state, and its transitions.

        Each is a state, an input and the next state. A step gives the output of the state that it
        enters.
        """
        machine = cls.__new__(cls)
        state, input, output = machine._new_labels()
        shown = [(state(name), output(label)) for name, label in outputs.items()]
        rows = [(state(a), input(i), state(b)) for a, i, b in transitions]
        machine._native = Transducer.moore(state(start), shown, rows)
        return machine

    @classmethod
    def read(cls, path: PathLike) -> "Machine":
        """Reads DOT, Mermaid, PlantUML, a table of transitions, KISS2 or HOA."""
        return cls._of_file(os.fspath(path))

    @classmethod
    def parse(cls, text: str) -> "Machine":
        """Parses a text in one of the formats of `read`."""
        return cls._of_file(text.encode())

    @classmethod
    def _of_file(cls, file: str | bytes) -> "Machine":
        machine = cls.__new__(cls)
        machine._new_labels()
        machine._native = Transducer.read(file)
        return machine

    @classmethod
    def of(cls, machine: Any) -> "Machine":
        """A `Machine` from a path, or from AALpy's Mealy machine, Moore machine, DFA or ONFSM."""
        if isinstance(machine, Machine):
            return machine
        if isinstance(machine, str | os.PathLike):
            return cls.read(machine)
        kinds = {kind.__name__ for kind in type(machine).__mro__}
        if not kinds & {"MealyMachine", "MooreMachine", "Dfa", "Onfsm"}:
            raise TypeError(
                "a machine is a Machine, a path, or AALpy's MealyMachine, MooreMachine, Dfa or "
                f"Onfsm, not {type(machine).__name__}"
            )
        name = _state_names([machine.initial_state, *machine.states])
        start = name[id(machine.initial_state)]
        moves = [(it, *move) for it in machine.states for move in it.transitions.items()]
        if "Onfsm" in kinds:
            rows = [(name[id(a)], i, o, name[id(b)]) for a, i, ways in moves for o, b in ways]
        elif "MealyMachine" in kinds:
            rows = [(name[id(a)], i, a.output_fun[i], name[id(b)]) for a, i, b in moves]
        else:
            shown = "is_accepting" if "Dfa" in kinds else "output"
            outputs = {name[id(state)]: getattr(state, shown) for state in machine.states}
            return cls.moore(start, outputs, [(name[id(a)], i, name[id(b)]) for a, i, b in moves])
        return cls(start, rows)

    @property
    def states(self) -> int:
        """The number of states."""
        return self._native.state_count()

    @property
    def transitions(self) -> list[tuple[Any, Any, Any, Any]]:
        """Each as a state, an input, an output and the next state."""
        state, input, output = self._states, self._inputs, self._outputs
        return [
            (state[a], input[i], output[o], state[b]) for a, i, o, b in self._native.transitions()
        ]

    def run(self, word: Iterable[Any]) -> list[Any]:
        """The outputs for some inputs, from the start. Of several, each is the first listed."""
        state, outputs = 0, list[Any]()
        for input in word:
            if (step := self._native.step(state, str(input))) is None:
                raise InputError(f"in step {len(outputs)} the machine does not accept `{input}`")
            state = step[0]
            outputs.append(self._outputs[step[1]])
        return outputs

    def __repr__(self) -> str:
        return f"<Machine with {self.states} states>"

    def _repr_svg_(self) -> str | None:
        rows = self._native.transitions()
        return _notebook.machine_svg([_notebook.Arrow(a, b, f"{i} / {o}") for a, i, o, b in rows])


def _state_names(states: list[Any]) -> dict[int, str]:
    """By their identity, since AALpy does not keep two states from having one name."""
    names = {id(state): str(state.state_id) for state in states}
    if len(set(names.values())) == len(names):
        return names
    return {key: f"{name}#{number}" for number, (key, name) in enumerate(names.items())}
