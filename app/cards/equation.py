"""One particle's move as rich text, in the colours of its arrows."""

from html import escape
from typing import Any

import numpy as np

from app.look.colours import NIGHT, term_roles
from app.model.display import PHASES, Instant
from psocore.core.moves import BitMove, TourMove, VelocityMove
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array
from psocore.support.wording import counted, listing, number, short

_SYMBOLS = str.maketrans({"1": "₁", "2": "₂", " ": None})


def describe_move(
    snapshot: Snapshot, preview: Snapshot | None, particle: int, axes: list[int], instant: Instant
) -> str:
    """In a slow step, only what is known by the phase shown."""
    shown = preview or snapshot
    move, swarm = shown.swarm.move, snapshot.previous if instant.phase else snapshot.swarm
    phase = PHASES.index(instant.phase) if instant.phase else len(PHASES)
    problem = snapshot.problem
    noun, outside = "Costs" if problem.cost_shape else problem.cost_label, problem.outside(swarm.positions[particle])
    rows = [(f"{noun} here", "outside the bounds" if outside else _cost(problem, swarm.costs[particle]), "faint")]
    if phase >= 1:
        own_best = swarm.own_best_costs[particle]
        is_new = instant.phase_name == "bests" and np.array_equal(swarm.costs[particle], own_best)
        rows.append((f"{noun} at its best p", ("new: " if is_new else "") + _cost(problem, own_best), "faint"))
    if move is not None and move.leaders is not None and phase >= 1:
        leader = int(move.leaders[particle])
        rows.append(("It follows", "itself" if leader == particle else f"particle {leader + 1}", "faint"))
    if isinstance(move, BitMove):
        return _table([*rows, ("Bits just flipped", f"{move.flipped[particle]} of {problem.dimensions}", "faint")])
    if isinstance(move, VelocityMove):
        return _table(rows) + (_velocity_move(move, particle, axes, phase) if phase >= 2 else "")
    if isinstance(move, TourMove):
        return _table(rows) + _tour_move(move, particle)
    why = "Take one step to see how it moves." if snapshot.epoch == 0 else "This step has no velocity to show."
    return f"{_table(rows)}<p>{why}</p>"


def _cost(problem: Problem, rank: Any) -> str:
    if problem.cost_shape:
        return ", ".join(map(short, rank))
    cost = float(problem.costs_in(rank))
    return "infeasible" if cost != rank else short(problem.sign * cost)


def _coloured(text: str, role: str) -> str:
    return f'<span style="color:{NIGHT(role).name()}">{text}</span>'


def _table(rows: list[tuple[str, str, str]]) -> str:
    """Rows of name, value and the name's colour; one without a name is small print across both columns."""
    cells = (
        f'<td>{_coloured(name, role)}</td><td align="right">{value}</td>'
        if name
        else f'<td colspan="2" align="right" style="font-size:small">{_coloured(value, role)}</td>'
        for name, value, role in rows
    )
    return f'<table width="100%" cellspacing="3" style="margin-bottom:5px"><tr>{"</tr><tr>".join(cells)}</tr></table>'


def _velocity_move(move: VelocityMove, particle: int, axes: list[int], phase: int) -> str:
    def shown(value: float | Array) -> str:
        if isinstance(value, np.ndarray):
            return "(" + ",&nbsp;".join(number(value[axis], 3).replace("-", "−") for axis in axes) + ")"
        return number(value, 3)

    def factor(symbol: str, value: float | Array) -> str:
        return f"<i>{symbol.translate(_SYMBOLS).strip('()')}</i>&nbsp;{shown(value)}"

    terms, of_rule = move.terms_of(particle), len(move.terms.vectors)
    roles, start, rows = term_roles([term.name for term in terms]), move.start[particle], []
    for term in terms[: None if phase >= 4 else of_rule]:
        rows.append((f"<b>{escape(term.name[:30])}</b>", shown(term.vector), roles[term.name]))
        if term.factors:
            rows.append(("", " · ".join(factor(*each) for each in term.factors), "faint"))
    if phase >= 3:
        end = move.end[particle] if phase >= 4 else start + move.velocity[particle]
        rows += [("From", shown(start), "faint"), ("To", shown(end), "faint")]
    if len(axes) < len(start):
        rows.append(("", f"{len(axes)} of {len(start)} coordinates", "faint"))
    return _table(rows)


def _tour_move(move: TourMove, particle: int) -> str:
    rows, roles = [], term_roles(move.origins)
    for name, pairs in move.by_origin(particle).items():
        rows.append((f"<b>{name}</b>", counted(len(pairs), move.operation), roles[name]))
        if len(pairs):
            rows.append(("", listing((f"{a + 1}↔{b + 1}" for a, b in pairs.tolist()), 10), "faint"))
    return _table(rows)
