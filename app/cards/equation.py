"""One particle's move as rich text, in the colours of its arrows."""

from html import escape

import numpy as np

from app.look import theme
from app.look.colours import term_roles
from app.model.display import Instant
from app.model.shown_swarm import IN_FULL, ShownSwarm, cost_text, leader_of, member_of
from psocore.core.method import PHASES
from psocore.core.moves import BitMove, TourMove, VelocityMove
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array
from psocore.support.wording import listing, number

_SYMBOLS = str.maketrans({"1": "₁", "2": "₂", " ": None})


def describe_move(
    snapshot: Snapshot, preview: Snapshot | None, particle: int, coordinates: dict[int, str], instant: Instant
) -> str:
    """Describes the particle's move as rich text.

    Vectors are shown only in these `coordinates`. In a slow step, it leaves out what the later phases compute.
    """
    problem, move = snapshot.problem, (preview or snapshot).swarm.move
    swarm = snapshot.previous if instant.phase else snapshot.swarm
    phase = PHASES.index(instant.phase.name) if instant.phase else len(PHASES)
    noun, cost = (
        "Costs" if problem.cost_shape else problem.cost_label,
        ShownSwarm.of(snapshot, instant).cost_text(particle),
    )
    rows = [(f"{noun} here", IN_FULL.get(cost, cost), "faint")]
    if phase >= 1:
        own_best = swarm.own_best_costs[particle]
        is_new = instant.phase_name == "bests" and np.array_equal(swarm.costs[particle], own_best)
        cost = cost_text(problem, own_best)
        rows.append((f"{noun} at its best p", "new: " * is_new + IN_FULL.get(cost, cost), "faint"))
    if move is not None and move.leaders is not None and phase >= 1:
        leader = leader_of(snapshot, preview, particle) or 0
        rows.append(("It follows", "itself" if leader == particle else f"particle {leader + 1}", "faint"))
    if isinstance(move, BitMove):
        flipped = ("Bits flipped", f"{move.flipped[particle]} of {problem.dimensions}", "faint")
        return _table(rows + [flipped] * (phase >= 3))
    if isinstance(move, VelocityMove):
        return _table(rows) + (_velocity_move(move, particle, coordinates, phase) if phase >= 2 else "")
    if isinstance(move, TourMove):
        return _table(rows)
    is_swarm = member_of(snapshot) == "particle"
    why = (
        "Take one step to see how it moves."
        if snapshot.epoch == 0 and is_swarm
        else "This step has no velocity to show."
    )
    return f"{_table(rows)}<p>{why}</p>"


def _narrow(value: float) -> str:
    """Writes a coordinate so that two fit side by side. A very small one gets two digits in place of three."""
    return number(value, 2 if abs(value) < 1e-3 else 3).replace("e-0", "e-").replace("-", "−")


def _coloured(text: str, role: str) -> str:
    return f'<span style="color:{theme.stage()(role).name()}">{text}</span>'


def _table(rows: list[tuple[str, str, str]]) -> str:
    """Returns an HTML table from rows of (name, value, colour).

    A row without a name is small and spans both columns.
    """
    cells = (
        f'<td>{_coloured(name, role)}</td><td align="right">{value}</td>'
        if name
        else f'<td colspan="2" align="right" style="font-size:small">{_coloured(value, role)}</td>'
        for name, value, role in rows
    )
    return f'<table width="100%" cellspacing="3" style="margin-bottom:5px"><tr>{"</tr><tr>".join(cells)}</tr></table>'


def _velocity_move(move: VelocityMove, particle: int, coordinates: dict[int, str], phase: int) -> str:
    def shown(value: float | Array) -> str:
        if isinstance(value, np.ndarray):
            numbers = [_narrow(value[axis]) for axis in coordinates]
            return numbers[0] if len(numbers) == 1 else f"({',&nbsp;'.join(numbers)})"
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
    if len(coordinates) < len(start):
        names = escape(listing(name[:14] for name in coordinates.values()))
        rows.append(("", f"{names}: {len(coordinates)} of {len(start):,} coordinates", "faint"))
    return _table(rows)
