"""Ties a tab to its hundred runs: what is asked, what the card says, and what its buttons do."""

from typing import Any

from PySide6.QtCore import QObject, Signal

from app.cards.repeated_runs import RepeatedRunsCard, Tally
from app.model.playback import Playback
from app.model.repeated_runs import RepeatedRuns
from app.run_tab.session import Session
from psocore.core.choosing import non_default_settings, settings_used
from psocore.experiments.definition import Experiment
from psocore.experiments.design import against_the_standard, design
from psocore.experiments.odds import RUNS, hundred_runs
from psocore.support.arrays import Array

_NOTHING = Tally("", "", "", [], False)


class RepeatedRunsPresenter(QObject):
    changed = Signal()
    experiment_asked = Signal(object)  # a design

    def __init__(self, session: Session, playback: Playback) -> None:
        super().__init__(session)
        self._session, self._playback = session, playback
        self.is_wanted = False
        self.odds = RepeatedRuns(self, self._question)
        self.tallies: list[Tally] = []
        self._bands: tuple[Any, list[tuple[Array, Array]]] = None, []
        self._problem: object = None
        self._counted: object = None
        self.odds.changed.connect(self._count)
        session.choices_changed.connect(self.odds.follow)
        session.frame_changed.connect(self._follow_touches)

    def want(self, wanted: bool) -> None:
        if wanted != self.is_wanted:
            self.is_wanted = wanted
            self.odds.follow()

    def sentence(self, side: int) -> str:
        """Nothing while it would be stale."""
        return self.tallies[side].sentence if side < len(self.tallies) and not self.odds.is_stale else ""

    def bands(self) -> list[tuple[Array, Array]]:
        """For each side: epochs, and the quartiles of the best cost."""
        results = self.odds.results
        if results is None or self.odds.is_stale:
            return []
        if self._bands[0] != (results, results.finished):
            self._bands = (
                (results, results.finished),
                [results.quartile_curves(side, 101, True) for side in range(len(self.tallies))],
            )
        return self._bands[1]

    def wire(self, card: RepeatedRunsCard) -> None:
        card.finish_asked.connect(self.odds.finish)
        card.dots.chosen.connect(self._watch)
        card.experiment_asked.connect(self._hand_over)

    def present(self, card: RepeatedRunsCard, is_open: bool) -> None:
        odds, tally = self.odds, next(iter(self.tallies), _NOTHING)
        can_finish = not odds.is_working and not (odds.results and odds.results.complete)
        if odds.is_working:
            remark = "Updating…" if odds.is_stale else "Running…"
        elif can_finish:
            remark = "These runs are slow." if odds.results else "A plug-in waits to be asked."
        else:
            remark = "Click a dot to watch that run."
        is_variant = bool(odds.wanted and odds.wanted.cases[0].settings.user_parts)
        card.present(is_open, tally, odds.complaint or remark, odds.is_stale, can_finish, is_variant)

    def _question(self) -> Experiment | None:
        session = self._session
        if not self.is_wanted or session.frame is None:
            return None
        problem, choices = session.problem, session.choices.fitted_to(session.problem)
        return hundred_runs(problem, [choices.settings(problem, side) for side in range(len(choices.sides))])

    def _follow_touches(self) -> None:
        if self._problem is not self._session.problem:
            self._problem = self._session.problem
            self.odds.follow(at_once=self._session.problem.untouched is None)  # a drag needs all the time there is

    def _count(self) -> None:
        results = self.odds.results
        if self._counted != (counted := results and (results, results.finished)):
            self._counted = counted
            self.tallies = [Tally.of(results, side) for side in range(len(results.experiment.cases))] if results else []
        self.changed.emit()

    def _watch(self, seed: int) -> None:
        """Whatever follows a schedule needs the length of the hundred as well as the seed."""
        assert self.odds.wanted is not None
        session, settings = self._session, self.odds.wanted.cases[0].settings
        self._playback.pause()
        problem, choices = session.problem, session.choices._replace(seed=seed)
        if "schedule" in settings_used(problem, settings.changed(max_evaluations=1)):
            choices = choices.with_side(0, choices.sides[0] | {"max_epochs": settings.max_epochs})
        session.open(lambda: problem, self._playback.play, choices)

    def _hand_over(self) -> None:
        if self.odds.wanted:
            case = self.odds.wanted.cases[0]
            chosen = non_default_settings(case.problem, case.settings) | {"max_epochs": case.settings.max_epochs}
            if case.settings.user_parts:
                self.experiment_asked.emit(against_the_standard(case.problem, chosen, repeats=RUNS))
            else:
                self.experiment_asked.emit(design(case.problem, chosen, {}, repeats=RUNS))
