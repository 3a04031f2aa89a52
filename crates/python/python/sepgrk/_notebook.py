"""Pictures for notebooks. They need no network, no scripts and no Graphviz."""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass

from sepgrk._native import Spec
from sepgrk.errors import LimitError

SECONDS = 5.0
"""A picture that nobody has asked for must not keep a notebook waiting."""
MAX_SHOWN_LINES = 200
MAX_ARROWS = 2000

# In pixels.
COLUMN, ROW, CHARACTER = 56, 20, 8


@dataclass
class Arrow:
    source: str
    target: str
    label: str
    colour: str = "black"


def game_html(spec: Spec) -> str:
    """The picture of who wins, or the text of a game that is too large for that."""
    try:
        page = html.escape(spec.draw(timeout=SECONDS))
    except LimitError as error:
        lines = str(spec).splitlines()
        more = [f"... and {len(lines) - MAX_SHOWN_LINES} more lines"] * (
            len(lines) > MAX_SHOWN_LINES
        )
        text = "\n".join(lines[:MAX_SHOWN_LINES] + more)
        return (
            f"<p>There is no picture: {html.escape(str(error))}.</p><pre>{html.escape(text)}</pre>"
        )
    # A frame keeps the page's styles from the notebook's.
    style = "width:100%;height:600px;border:0;resize:vertical;background:white"
    return f'<div><iframe sandbox="" style="{style}" srcdoc="{page}"></iframe></div>'


def adapter_svg(dot: str) -> str | None:
    """From the DOT that an adapter exports, which has one edge on a line."""
    arrows = []
    edge = r'^  (s\d+) -> (s\d+) \[label=(?:"((?:[^"\\]|\\.)*)"|<(.*)>)(?: color="(\w+)")?'
    for source, target, quoted, tagged, colour in re.findall(edge, dot, re.MULTILINE):
        text = re.sub(r"\\(.)", lambda it: "\n" if it[1] == "n" else it[1], quoted)
        lines = html.unescape(text or tagged.replace("<br/>", " / ")).split("\n")
        arrows += [Arrow(source, target, line, colour or "black") for line in lines]
    legend = re.search(r'^  label="(.*)\\l";$', dot, re.MULTILINE)
    return machine_svg(arrows, legend[1].split("\\l") if legend else [])


def machine_svg(arrows: list[Arrow], legend: Sequence[str] = ()) -> str | None:
    """Each state is a column and each arrow a row, so that nothing overlaps. The start is first."""
    if not 0 < len(arrows) <= MAX_ARROWS:
        return None
    states = dict.fromkeys(state for it in arrows for state in (it.source, it.target))
    step = max(COLUMN, CHARACTER * max(map(len, states)) + 24)
    x = {state: step * number + step // 2 for number, state in enumerate(states)}
    labels, height = step * len(states), ROW * (len(arrows) + 3)
    width = labels + CHARACTER * max(len(it.label) for it in arrows) + 16
    width = max([width, *(CHARACTER * len(line) + 16 for line in legend)])
    parts = ['<rect width="100%" height="100%" fill="white"/>']
    for row, line in enumerate(legend):
        parts.append(f'<text x="8" y="{height + ROW * row + 12}" fill="gray">{_text(line)}</text>')
    for number, state in enumerate(states):
        parts += [
            f'<path d="M{x[state]} 30V{height - 8}" stroke="silver"/>',
            f'<rect x="{x[state] - step // 2 + 6}" y="6" width="{step - 12}" height="26" rx="13" '
            f'fill="white" stroke="black" stroke-width="{1 if number else 3}"/>',
            f'<text x="{x[state]}" y="23" text-anchor="middle">{_text(state)}</text>',
        ]
    for row, arrow in enumerate(arrows):
        start, end, y = x[arrow.source], x[arrow.target], ROW * (row + 3) - 6
        line = f"M{start} {y}H{end}" if start != end else f"M{start} {y - 8}h18v8h-18"
        back = -7 if start < end else 7
        parts += [
            f'<path d="{line}m{back} -4L{end} {y}l{back} 4" fill="none" stroke="{arrow.colour}"/>',
            f'<text x="{labels + 8}" y="{y + 2}" fill="{arrow.colour}">{_text(arrow.label)}</text>',
        ]
    height += ROW * len(legend)
    frame = f'width="{width}" height="{height}" font-family="monospace" font-size="13"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>{"".join(parts)}</svg>'


def _text(label: str) -> str:
    return html.escape("".join(it if it.isprintable() else " " for it in label))
