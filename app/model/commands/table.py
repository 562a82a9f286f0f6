"""Commands that begin a worked example, and that enter numbers into the table of the move."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from app.model.choices import Choices, with_values
from app.model.commands.command import Command, state_of
from app.model.commands.starting import Open, StartRuns
from app.model.commands.steering import Choose, MakeTouch, Show
from app.model.tab import Steps, Tab
from app.model.worked_example import FIRST_VALUES, FORMULA, GIVEN, TypedEntry, refitted, rows_of
from psocore.core.choosing import values_used
from psocore.core.given import RANDOM
from psocore.core.snapshot import Snapshot
from psocore.core.touch import Enter
from psocore.files.sources import open_problem
from psocore.methods.pso.by_hand import ByHand
from psocore.problems import Functions
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError
from psocore.support.wording import counted


@dataclass(frozen=True)
class NewWorkedExample(StartRuns):
    needs_a_run = False

    def start(self, tab: Tab) -> Steps:
        yield from Open(lambda: open_problem(Functions.name, FORMULA), Choices((FIRST_VALUES,))).start(tab)
        Show({"overlays": tab.controls.display.overlays | {"table", "own-bests"}, "selected": 0, "part": 0}).run(tab)


@dataclass(frozen=True)
class ForgetGivenNumbers(Command):
    def run(self, tab: Tab) -> Steps:
        choices, side = tab.choices, tab.controls.side
        values = {name: value for name, value in choices.sides[side].items() if name not in GIVEN}
        return tab.restart(choices.with_side(side, values), state_of(tab).problem)


@dataclass(frozen=True)
class TypeIn(Command):
    """Enters typed numbers. Random numbers are applied as a change of settings, and x, v or p as a touch.

    At epoch 0 of a worked example, they all become its given numbers instead, so that Init returns to them.
    """

    entries: tuple[TypedEntry, ...]

    def run(self, tab: Tab) -> Steps:
        tab.pause()
        side = tab.controls.side
        snapshot = state_of(tab).snapshots[side]
        if snapshot.swarm.velocities is None:
            raise InputError("this method has no x, v and p that could be entered")
        if (
            snapshot.epoch == 0
            and tab.choices.sides[side].get("x0")
            and "x0" in values_used(snapshot.problem, snapshot.settings)
        ):
            yield from self._give_start(tab, snapshot)
            return
        count, variables = snapshot.swarm.positions.shape
        for each in self.entries:
            if each.particle >= count or each.variable >= variables:
                raise InputError(
                    f"that goes on to particle {each.particle + 1}, but the swarm has {counted(count, 'particle')}"
                )
        randoms = self._random_numbers(snapshot.settings.of(ByHand), snapshot.epoch, (count, variables))
        # This only checks the values, so that an error is raised before anything has changed.
        with_values(snapshot.problem, tab.choices.sides[side], randoms)
        if particles := sorted({each.particle for each in self.entries if each.field in ("x", "v", "p")}):
            x, v, p = self._entered(
                snapshot.swarm.positions, snapshot.swarm.velocities, snapshot.swarm.own_bests, snapshot.epoch
            )
            old = snapshot.swarm.positions, snapshot.swarm.velocities, snapshot.swarm.own_bests
            changed = (
                None if np.array_equal(new, was) else new[particles].tolist()
                for new, was in zip((x, v, p), old, strict=True)
            )
            yield from MakeTouch(Enter(particles, *changed), side).run(tab)
        if randoms:
            yield from Choose(randoms).run(tab)

    def _give_start(self, tab: Tab, snapshot: Snapshot) -> Steps:
        """Restarts the worked example from the typed numbers. The swarm grows if more particles were pasted."""
        problem, side, swarm = state_of(tab).problem, tab.controls.side, snapshot.swarm
        assert swarm.velocities is not None
        if any(each.variable >= problem.dimensions for each in self.entries):
            raise InputError(f"the problem has only {counted(problem.dimensions, 'variable')}")
        count = max([len(swarm.positions), *(each.particle + 1 for each in self.entries)])
        now = {"x0": rows_of(swarm.positions), "v0": rows_of(swarm.velocities), "p0": rows_of(swarm.own_bests)}
        values = refitted(problem, tab.choices.sides[side] | now, count)
        x, v, p = (np.array(values.pop(name)) for name in now)
        x, v, p = self._entered(x, v, p, 0)
        by_hand = ByHand(r1=values.get("r1"), r2=values.get("r2"))
        typed = {"x0": rows_of(x)} | self._random_numbers(by_hand, 0, x.shape)
        typed |= ({"v0": rows_of(v)} if v.any() else {}) | ({"p0": rows_of(p)} if (p != x).any() else {})
        yield from tab.restart(tab.choices.with_side(side, with_values(problem, values, typed)), problem)

    def _entered(self, old_x: Array, old_v: Array, old_p: Array, epoch: int) -> tuple[Array, Array, Array]:
        """Returns x, v and the personal best p with the typed numbers filled in.

        At epoch 0 a particle has been nowhere else. So if its p was equal to its x, then p changes together with x.
        """
        x, v = self._filled("x", old_x), self._filled("v", old_v)
        follows = (old_p == old_x).all(axis=1, keepdims=True) & (epoch == 0)
        return x, v, self._filled("p", np.where(follows, x, old_p))

    def _random_numbers(self, by_hand: ByHand, epoch: int, shape: tuple[int, ...]) -> dict[str, Any]:
        """Returns the new settings r1 and r2. Earlier moves keep their numbers, and later ones use the typed ones."""
        values: dict[str, Any] = {}
        for name, old in zip(("r1", "r2"), by_hand.random_numbers(epoch, shape), strict=True):
            if any(each.field == name for each in self.entries):
                limits.check(epoch + 1, limits.GIVEN_EPOCHS, "epochs with given random numbers")
                given = getattr(by_hand, name) or (((RANDOM,),),)
                earlier = tuple(given[min(each, len(given) - 1)] for each in range(epoch))
                values[name] = ByHand.parameter(name).check((*earlier, rows_of(self._filled(name, old))))
        return values

    def _filled(self, field: str, old: Array) -> Array:
        values = old.copy()
        for each in self.entries:
            if each.field == field:
                values[each.particle, each.variable] = each.value
        return values
