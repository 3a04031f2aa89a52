"""A faithful adapter, written by sepgrk.

It answers the Target's inputs by talking to the Adaptee:

    adapter = Adapter()
    answer = adapter.request(input, send)  # calls send(input) -> reply
"""

from __future__ import annotations

from collections.abc import Callable


class Mismatch(Exception):
    """The Adaptee's reply is no answer that the Target can give here. The session goes on.

    `reply` is None if the Adaptee does not accept the input's counterpart.
    """

    def __init__(self, reply: str | None) -> None:
        super().__init__(reply)
        self.reply = reply

    def __str__(self) -> str:
        if self.reply is None:
            return "the Adaptee does not accept the input here"
        return f"the Target cannot answer {self.reply!r} here"


class UnknownInput(ValueError):
    """The Target does not accept the input in its state. Nothing was sent."""


class UnknownReply(ValueError):
    """The Adaptee's machine cannot give this reply here, so its state is no longer known."""


class Adapter:
    """The adapter for one session."""

    def __init__(self) -> None:
        self.target = 0
        self.adaptee = 0
        # The state that the Adaptee would be in behind a plain wire, or -1 once that was wrong.
        self.wire = 0 if _FOLLOWS_WIRE else -1

    def request(self, input: str, send: Callable[[str], str]) -> str:
        """Answers one input of the Target. `send` gives the Adaptee an input, for its reply."""
        wanted = _TARGET[self.target].get(input)
        if wanted is None:
            raise UnknownInput(f"the Target does not accept {input!r} here")
        counterpart = SEND.get(input)
        wire = self._next_wire(counterpart, wanted)
        plan = _PLANNED.get((self.target, input, wire, self.adaptee), 0)
        action, label, sequels = _PLANS[plan]
        delivered = None
        while action == "send":
            reply = self._send(label, send)
            delivered = reply if label == counterpart else None
            action, label, sequels = _PLANS[sequels[reply]]
        answer = label if action == "answer" else None
        if action == "deliver" and counterpart in _ADAPTEE[self.adaptee]:
            delivered = self._send(SEND[input], send)
            answer = _stands_for(delivered, wanted)
        self.target = next(iter(wanted.values())) if answer is None else wanted[answer]
        self.wire = wire
        if answer is None:
            raise Mismatch(delivered)
        return answer

    def _send(self, input: str, send: Callable[[str], str]) -> str:
        reply = send(input)
        replies = _ADAPTEE[self.adaptee][input]
        if reply not in replies:
            raise UnknownReply(f"the Adaptee's machine cannot reply {reply!r} to {input!r} here")
        self.adaptee = replies[reply]
        return reply

    def _next_wire(self, counterpart: str | None, wanted: dict[str, int]) -> int:
        if self.wire >= 0 and counterpart is not None:
            for reply, state in _ADAPTEE[self.wire].get(counterpart, {}).items():
                if _stands_for(reply, wanted) is not None:
                    return state
        return -1


def _stands_for(reply: str, wanted: dict[str, int]) -> str | None:
    return next((answer for answer in wanted if reply in SAME[answer]), None)


# The counterpart of each input of the Target.
SEND: dict[str, str] = {
    'LOGIN': 'LOGIN',
    'PUT': 'PUT',
    'QUIT': 'QUIT',
}

# For each output of the Target, the replies of the Adaptee that stand for it.
SAME: dict[str, list[str]] = {
    'ok': ['ok'],
    'denied': ['denied'],
    'bye': ['bye'],
    'stored': ['stored'],
}

# For each state, input and output of a machine, the next state.
_TARGET: list[dict[str, dict[str, int]]] = [
    {'LOGIN': {'ok': 1}, 'PUT': {'denied': 0}, 'QUIT': {'bye': 0}},
    {'LOGIN': {'ok': 1}, 'PUT': {'stored': 1}, 'QUIT': {'bye': 0}},
]
_ADAPTEE: list[dict[str, dict[str, int]]] = [
    {'HELLO': {'ok': 1}, 'LOGIN': {'denied': 0}, 'PUT': {'denied': 0}, 'QUIT': {'bye': 0}},
    {'HELLO': {'ok': 1}, 'LOGIN': {'ok': 2}, 'PUT': {'denied': 1}, 'QUIT': {'bye': 0}},
    {'HELLO': {'ok': 2}, 'LOGIN': {'denied': 2}, 'PUT': {'stored': 2}, 'QUIT': {'bye': 0}},
]

# What each plan does, with which label, and the plan that follows each reply.
_PLANS: list[tuple[str, str, dict[str, int]]] = [
    ('deliver', '', {}),
    ('send', 'HELLO', {'ok': 0}),
    ('answer', 'ok', {}),
]

# Where not just to deliver: by the Target's state, the input, the wire and the Adaptee's state.
_PLANNED: dict[tuple[int, str, int, int], int] = {
    (0, 'LOGIN', -1, 0): 1,
    (1, 'LOGIN', -1, 2): 2,
}
_FOLLOWS_WIRE = False
