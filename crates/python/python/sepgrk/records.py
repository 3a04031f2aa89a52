"""Results, as plain data."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from sepgrk import _files

if TYPE_CHECKING:
    from sepgrk._native import Spec


class Values(dict[str, Any]):
    """A move: a bool, an int, a str or a list of those for each variable's name.

    A `Variable` serves as a key too, and so does an element of an array, such as `"grant[0]"`.
    """

    __slots__ = ()

    def __missing__(self, key: object) -> Any:
        name = str(key)
        array, _, index = name.removesuffix("]").rpartition("[")
        if name in self:
            return self[name]
        if index.isdecimal() and name.endswith("]"):
            elements = self[array]
            if isinstance(elements, list) and int(index) < len(elements):
                return elements[int(index)]
        raise KeyError(name)

    if TYPE_CHECKING:

        def __getitem__(self, key: object, /) -> Any: ...


@dataclass(frozen=True)
class Rule:
    """A part of a spec."""

    name: str | None
    """The name that a program gave it, or its label in Spectra."""
    role: str
    """What it is, such as `safety guarantee`."""
    line: int
    text: str


@dataclass(frozen=True)
class Step:
    """One step of a play. Only the last step of a finite play can lack a move."""

    inputs: Values | None
    outputs: Values | None


@dataclass(frozen=True)
class Trace:
    """A play. `str` of it is a table."""

    steps: list[Step]
    cycle_start: int | None
    """The steps from this one on repeat forever."""
    table: str = field(repr=False)

    def __str__(self) -> str:
        return self.table.rstrip()


@dataclass(frozen=True)
class WayOut:
    """Some outputs that the system cannot take in the step in which it loses."""

    outputs: str
    """A condition on them, such as `door = open`."""
    rule: Rule | None
    """What they break. Without one, the environment can make the system break a rule later."""


@dataclass(frozen=True)
class Repair:
    """Assumptions that make a spec realizable. A person must judge whether they are true."""

    statements: list[str]
    """They are in the spec's own language and names."""
    spec: "Spec"
    """The spec with them."""
    defeatable: bool
    """Whether a system that ignores its guarantees could make the environment break them."""


@dataclass(frozen=True)
class Repairs:
    """What a search for repairs has found."""

    found: list[Repair]
    """At most five, the weakest first."""
    hopeless: bool
    """Whether no play keeps all the statements, so that no assumption can help."""
    contradiction: list[Rule]
    """If so, guarantees that no play keeps together with the assumptions."""


@dataclass(frozen=True)
class Lint:
    """A likely mistake in a spec."""

    code: str
    """A fixed name for its kind, such as `dead-end`."""
    line: int
    rule: str | None
    """The name of the rule on that line."""
    message: str
    help: str
    assumptions: list[Rule]
    """If the system can defeat the assumptions, a minimal set of those that it can."""
    trace: Trace | None
    """A play in which it does."""

    def __str__(self) -> str:
        return f"line {self.line}: {self.message} ({self.help})"


@dataclass(frozen=True)
class Verification:
    """What `verify` has found. It is true if the controller wins every play."""

    verified: bool
    cooperative: bool | None
    """None unless that was asked for and decided."""
    check: str
    """The check that ran, such as `explicit`."""
    reason: str | None
    """Why the controller loses, or is not cooperative."""
    rule: Rule | None
    """The rule that it breaks, if a single one is to blame."""
    trace: Trace | None
    """The play in which it does."""

    def __bool__(self) -> bool:
        return self.verified


@dataclass(frozen=True)
class Export:
    """A controller as a file. A machine has `states`, and a circuit `gates` and `latches`."""

    format: str
    data: bytes = field(repr=False)
    header: bytes | None = field(repr=False)
    """For C, the header."""
    verified: bool
    cooperative: bool | None
    """None where that is not judged."""
    states: int | None
    gates: int | None
    latches: int | None

    @property
    def text(self) -> str:
        """The data as text, for any format but `aig`."""
        return self.data.decode()

    def write(self, path: _files.PathLike) -> None:
        """Writes the file, and beside it any header. A failure leaves the old files untouched."""
        _files.write(path, self.data, self.header)


@dataclass(frozen=True)
class RunStep:
    """One step of the Target beside the adapted Adaptee."""

    input: Any
    output: Any
    """What the Target gives."""
    sent: list[tuple[Any, Any]]
    """Each input that the Adaptee gets, with its reply."""
    agrees: bool


@dataclass(frozen=True)
class Mismatch:
    """A transition of the Target that the adapted Adaptee often fails to match."""

    state: str
    input: Any
    output: Any
    answer: Any
    """What the Adaptee most often gives instead, or None if it refuses the input."""
    share: float
    """Its part of all mismatches, from 0 to 1."""


@dataclass(frozen=True)
class AdapterReport:
    """How well an adapter does."""

    score: float
    """If it is faithful, the share of sessions without a wrong answer, and else that of steps."""
    best_score: float | None
    """That of the best adapter with these terms, if it is known."""
    wire_score: float | None
    """That of passing each input on unchanged."""
    sampled: bool
    """Whether the scores come from random runs."""
    first_difference: list[RunStep]
    """A shortest run that ends in a mismatch. It is empty if none was found."""
    mismatches: list[Mismatch]
    """The worst come first."""
    added: list[tuple[Any, Any]] = field(default_factory=list)
    """Each input that a faithful adapter sends of its own accord, with the reply."""
    answered: list[tuple[Any, Any]] = field(default_factory=list)
    """Each input that a faithful adapter answers by itself, with the answer."""


@dataclass(frozen=True)
class Proposal:
    """Arguments to add to those of `adapt`. A person must judge whether they are harmless."""

    may_add: list[Any]
    may_answer: list[str]
    send: list[tuple[Any, Any]]
    same: list[tuple[Any, Any]]
    score: float
    """What the adapter then reaches."""
    exact: bool
    undelivered: list[Any]
    """The Target's inputs that it may then drop."""
    unasked: list[Any]
    """Those that it may then send unasked."""
