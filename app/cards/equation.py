"""One particle's last move as rich text, in the colours of its arrows."""

from html import escape

import numpy as np

from app.look import theme
from psocore.core.moves import Term, TourMove, VelocityMove
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array
from psocore.support.wording import counted, listing, number


def describe_move(snapshot: Snapshot, particle: int, axes: list[int]) -> str:
    move, sign = snapshot.swarm.move, snapshot.problem.sign
    cost, own = snapshot.swarm.costs[particle], snapshot.swarm.own_best_costs[particle]
    here = "not evaluated outside the bounds" if snapshot.outside[particle] else number(sign * cost)
    standing = f"<p>{snapshot.problem.cost_label} here: {here}<br>Its own best: {number(sign * own)}</p>"
    if isinstance(move, VelocityMove):
        return _velocity_move(move, particle, axes) + standing
    if isinstance(move, TourMove):
        return _tour_move(move, particle) + standing
    if snapshot.epoch == 0:
        return "<p>Take one step to see how this particle moves.</p>" + standing
    return f"<p>This step of {escape(snapshot.method)} does not use the PSO equation.</p>" + standing


def _coloured(text: str, name: str) -> str:
    return f'<span style="color:{theme.colour(theme.of_term(name)).name()}">{text}</span>'


def _velocity_move(move: VelocityMove, particle: int, axes: list[int]) -> str:
    def shown(value: float | Array) -> str:
        if isinstance(value, np.ndarray):
            return "(" + ",&nbsp;".join(number(value[axis], 3) for axis in axes) + ")"
        return number(value, 4)

    def symbols(term: Term) -> str:
        return "·".join(symbol for symbol, _ in term.factors).replace(" ", "&nbsp;") or escape(term.name)

    terms = move.terms_of(particle)
    equation = " + ".join(_coloured(symbols(term), term.name) for term in terms[: len(move.terms.vectors)])
    rows = []
    for term in terms:
        product = " · ".join(shown(value) for _, value in term.factors)
        text = f"<b>{escape(term.name)}</b>&nbsp; {shown(term.vector)}" + (f"<br>= {product}" if product else "")
        rows.append(f"<p>{_coloured(text, term.name)}</p>")
    start, end, leader = move.start[particle], move.end[particle], move.leaders[particle]
    informant = "itself" if leader == particle else f"particle {leader + 1}"
    partial = f"<br>Showing {len(axes)} of {len(start)} coordinates." if len(axes) < len(start) else ""
    return (
        f"<p><b>v ← {equation}</b></p>{''.join(rows)}"
        f"<p><b>move made</b>&nbsp; {shown(end - start)}<br>from {shown(start)} to {shown(end)}</p>"
        f"<p>Best informant: {informant}.{partial}</p>"
    )


def _tour_move(move: TourMove, particle: int) -> str:
    rows = []
    for name, pairs in move.by_origin(particle).items():
        steps = listing((f"{a + 1}↔{b + 1}" for a, b in pairs.tolist()), 12)
        rows.append(f"<p>{_coloured(f'<b>{name}</b>: {counted(len(pairs), move.operation)}<br>{steps}', name)}</p>")
    return f"{''.join(rows)}<p>Best informant: particle {move.leaders[particle] + 1}.</p>"
