"""Adapters, in the labels of their machines."""

import csv
import io
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from sepgrk import _files, _native, _notebook
from sepgrk._files import PathLike
from sepgrk.errors import InputError, MismatchError, NoAdapterError, ProtocolError, TooLargeError
from sepgrk.machines import Labels, Machine
from sepgrk.records import AdapterReport, Proposal, RunStep

Table = PathLike | Mapping[Any, Any] | Iterable[tuple[Any, Any]]


@dataclass
class _Terms:
    """As the native part reads them. A file is its path or its bytes."""

    may_add: list[str]
    may_answer: list[str]
    send: str | None
    send_rows: list[tuple[str, str]]
    same: str | bytes | None
    same_rows: list[tuple[str, str]]
    traffic: str | bytes | None
    burst: int | None
    exact: bool
    closest: bool
    equivalence: str | None
    timeout: float | None
    max_memory: int | None


def adapt(
    target: Any,
    adaptee: Any,
    *,
    faithful: bool = False,
    may_add: Iterable[Any] = (),
    may_answer: Iterable[Any] = (),
    send: Table | None = None,
    same: Table | None = None,
    traffic: PathLike | Iterable[Iterable[Any]] | None = None,
    burst: int | None = None,
    exact: bool = False,
    closest: bool = False,
    equivalence: PathLike | None = None,
    timeout: float | None = None,
    max_memory: int | None = None,
) -> "Adapter":
    """Builds the verified adapter that makes the Adaptee behave like the Target.

    Each machine is a `Machine`, a path, or one of AALpy's. Raises `NoAdapterError` if there is no
    adapter.

    Args:
        faithful: Deliver every message, except as allowed. The next three imply it. Without it,
            only the outputs matter.
        may_add: Inputs that the adapter may send the Adaptee of its own accord.
        may_answer: Outputs, or pairs of an input and an output, that it may give by itself.
        send: For an input of the Target, its counterpart at the Adaptee. It is a dictionary, a
            list of pairs, or the path of a table.
        same: In the same way, for an output of the Target, one of the Adaptee that counts as it.
        traffic: Recorded runs of inputs, or the path of a log, to choose the adapter for.
        burst: The most inputs to send in one step. It is 4 if faithful, and else 1.
        exact: Accept only an adapter whose every answer is right.
        closest: If not faithful, ask only for outputs that agree as often as they can.
        equivalence: If not faithful, a file of implications that say when the two behave alike.
        timeout: In seconds.
        max_memory: In bytes, for the whole process.
    """
    target, adaptee = Machine.of(target), Machine.of(adaptee)
    added = [str(input) for input in _several(may_add)]
    answers = [_answer_text(answer, target._outputs) for answer in _several(may_answer)]
    faithful = faithful or bool(added or answers) or send is not None
    if sum([exact or faithful, closest, equivalence is not None]) > 1:
        raise InputError("`closest` and `equivalence` go with no other kind of adapter")
    rules = None if equivalence is None else os.fspath(equivalence)
    tables = (*_table(send), *_table(same), _log(traffic))
    terms = _Terms(added, answers, *tables, burst, exact, closest, rules, timeout, max_memory)
    if terms.same_rows and not faithful:
        text = io.StringIO()
        csv.writer(text, quoting=csv.QUOTE_ALL).writerows(terms.same_rows)
        terms.same = text.getvalue().encode()
    build = _native.adapt_faithfully if faithful else _native.imitate
    try:
        return Adapter(build(target._native, adaptee._native, terms), target, adaptee)
    except NoAdapterError as error:
        error.run = _labelled(error.run, target, adaptee)
        raise


def _several(labels: Iterable[Any]) -> Iterable[Any]:
    return [labels] if isinstance(labels, str) else labels


def _answer_text(answer: Any, outputs: Labels) -> str:
    is_pair = isinstance(answer, tuple) and len(answer) == 2 and answer not in outputs
    return f"{answer[0]}/{answer[1]}" if is_pair else str(answer)


def _table(table: Table | None) -> tuple[str | None, list[tuple[str, str]]]:
    if isinstance(table, str | os.PathLike):
        return os.fspath(table), []
    rows = table.items() if isinstance(table, Mapping) else table or ()
    return None, [(str(own), str(other)) for own, other in rows]


def _log(traffic: PathLike | Iterable[Iterable[Any]] | None) -> str | bytes | None:
    if traffic is None:
        return None
    if isinstance(traffic, str | os.PathLike):
        return os.fspath(traffic)
    runs = list(traffic)
    if any(isinstance(run, str) for run in runs):
        raise TypeError("traffic is a list of runs, each a list of inputs")
    return "\n".join("".join(f"{input}\n" for input in run) for run in runs).encode()


def _pairs(
    pairs: Iterable[tuple[str, str]], first: Labels, second: Labels
) -> list[tuple[Any, Any]]:
    return [(first[a], second[b]) for a, b in pairs]


def _labelled(run: list[RunStep], target: Machine, adaptee: Machine) -> list[RunStep]:
    return [
        RunStep(
            target._inputs[step.input],
            target._outputs[step.output],
            _pairs(step.sent, adaptee._inputs, adaptee._outputs),
            step.agrees,
        )
        for step in run
    ]


class Adapter:
    """A verified adapter, as `adapt` gives it."""

    def __init__(
        self, native: _native.Faithful | _native.Imitator, target: Machine, adaptee: Machine
    ) -> None:
        self._native, self._target, self._adaptee = native, target, adaptee

    @property
    def faithful(self) -> bool:
        """Whether it delivers every message, except as allowed."""
        return isinstance(self._native, _native.Faithful)

    @property
    def exact(self) -> bool:
        """Whether every answer is right."""
        return self._native.is_exact()

    @cached_property
    def states(self) -> int | None:
        """The number of its states between requests, or None if they are too many to find."""
        return self._native.state_count()

    @cached_property
    def report(self) -> AdapterReport:
        """How well it does, and what it does besides delivering."""
        report, target, adaptee = self._native.report(), self._target, self._adaptee
        mismatches = [
            replace(
                it,
                input=target._inputs[it.input],
                output=target._outputs[it.output],
                answer=None if it.answer is None else adaptee._outputs[it.answer],
            )
            for it in report.mismatches
        ]
        return replace(
            report,
            first_difference=_labelled(report.first_difference, target, adaptee),
            mismatches=mismatches,
            added=_pairs(report.added, adaptee._inputs, adaptee._outputs),
            answered=_pairs(report.answered, target._inputs, target._outputs),
        )

    def proposals(self, *, timeout: float | None = None) -> list[Proposal]:
        """Further terms with which a faithful adapter would do better. Each stands alone."""
        if not isinstance(self._native, _native.Faithful):
            raise InputError("only a faithful adapter has proposals", help="pass `faithful=True`")
        target, adaptee = self._target, self._adaptee
        return [
            replace(
                it,
                may_add=[adaptee._inputs[input] for input in it.may_add],
                send=_pairs(it.send, target._inputs, adaptee._inputs),
                same=_pairs(it.same, target._outputs, adaptee._outputs),
                undelivered=[target._inputs[input] for input in it.undelivered],
                unasked=[target._inputs[input] for input in it.unasked],
            )
            for it in self._native.proposals(timeout)
        ]

    def session(self, send: Callable[[Any], Any]) -> "Session":
        """Begins a session. `send` gives an input to the real Adaptee, and returns its reply."""
        return Session(self, send)

    def run(self, word: Iterable[Any]) -> list[RunStep]:
        """Runs inputs through the Target, and through the adapter and the Adaptee's machine."""
        steps = self._native.run([str(input) for input in word])
        return _labelled(steps, self._target, self._adaptee)

    def export(self, format: str, *, name: str = "adapter") -> str:
        """The adapter as `rs`, `c` or `dot`; `py` or `h` if it is faithful; else `kiss2` or `hoa`.

        `name` begins the names in C.
        """
        return self._native.export(format.lstrip(".").lower(), name)

    def write(self, path: PathLike, *, name: str = "adapter") -> None:
        """Writes it in the format of the path's extension. A faithful one in C gets a header."""
        format = Path(path).suffix.lower()
        header = self.export("h", name=name).encode() if self.faithful and format == ".c" else None
        _files.write(path, self.export(format, name=name).encode(), header)

    def __repr__(self) -> str:
        score = "exact" if self.exact else f"score {self.report.score:.2%}"
        return f"<Adapter: {'faithful' if self.faithful else 'imitating'}, {score}>"

    def _repr_svg_(self) -> str | None:
        try:
            return _notebook.adapter_svg(self.export("dot"))
        except (TooLargeError, InputError):
            return None


class Session:
    """An adapter between one client and one Adaptee, as `Adapter.session` gives it."""

    def __init__(self, adapter: Adapter, send: Callable[[Any], Any]) -> None:
        native = adapter._native
        self._native = native.session() if isinstance(native, _native.Faithful) else native
        self._target, self._adaptee, self._send = adapter._target, adapter._adaptee, send
        self._state = 0

    def request(self, input: Any) -> Any:
        """Answers one input of the Target, by calling `send` as often as it takes.

        A faithful adapter gives the Target's output, or raises `MismatchError` and goes on. Any
        other gives the Adaptee's last reply. An input or a reply that the machines do not have here
        is a `ProtocolError`. What `send` raises is passed on.
        """
        if isinstance(self._native, _native.Imitator):
            if (step := self._native.burst(self._state, str(input))) is None:
                raise ProtocolError(f"the Target does not accept `{input}` here")
            replies = [self._deliver(sent) for sent in step[1]]
            self._state = step[0]
            return replies[-1]
        try:
            answer = self._native.request(str(input), lambda sent: str(self._deliver(sent)))
        except MismatchError as error:
            error.reply = None if error.reply is None else self._adaptee._outputs[error.reply]
            raise
        return self._target._outputs[answer]

    def _deliver(self, input: str) -> Any:
        return self._send(self._adaptee._inputs[input])
