"""The exceptions that sepgrk raises, and its warning."""

from collections.abc import Sequence
from typing import Any

from sepgrk.records import RunStep


class Error(Exception):
    """The base of all of sepgrk's exceptions."""

    message: str
    """What went wrong."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message


class InputError(Error, ValueError):
    """A file, a game or an argument is wrong. What is not known of its place is None."""

    file: str | None
    line: int | None
    column: int | None
    help: str | None
    """How to mend it."""
    rule: str | None
    """The name of the rule, or in a built game also of the variable or the definition."""

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
        help: str | None = None,
        rule: str | None = None,
    ) -> None:
        super().__init__(message)
        self.file, self.line, self.column, self.help, self.rule = file, line, column, help, rule

    def __str__(self) -> str:
        place = "".join(f"{it}:" for it in (self.file, self.line, self.column) if it is not None)
        return f"{place} {self.message}".strip() + (f" ({self.help})" if self.help else "")


class IllegalMoveError(InputError):
    """A move breaks a rule of the game. `line` and `rule` say which."""


class UnrealizableError(Error):
    """What is asked for does not exist, since the game cannot be won."""


class NoAdapterError(UnrealizableError):
    """No adapter meets the terms."""

    run: list[RunStep]
    """Inputs of the Target that show it."""

    def __init__(self, message: str, run: Sequence[RunStep] = ()) -> None:
        super().__init__(message)
        self.run = list(run)


class MismatchError(Error):
    """The Adaptee's reply is no answer that the Target can give here. The session goes on."""

    reply: Any
    """It is None if the Adaptee does not accept the input."""

    def __init__(self, message: str, reply: Any = None) -> None:
        super().__init__(message)
        self.reply = reply


class ProtocolError(InputError):
    """An adapter got an input or a reply that its machines do not have at this point."""


class LimitError(Error):
    """The work was given up, so the answer is unknown."""


class TimeLimitError(LimitError, TimeoutError):
    """The `timeout` has passed."""


class MemoryLimitError(LimitError):
    """The process has taken more than `max_memory`."""


class TooLargeError(LimitError):
    """The game or the result is too large for the method, however long it may run."""


class InternalError(Error):
    """One of sepgrk's checks of its own work failed, which is a bug in sepgrk."""


class SepgrkWarning(UserWarning):
    """Something is read or solved, but may not mean what it seems to."""
