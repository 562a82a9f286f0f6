"""Pauses playback once when the swarm has converged, and says what can be done next. It changes no result."""

from collections.abc import Callable

from app.cards.offer import Offer
from app.model.condition import Condition, State
from app.model.playback import Playback
from app.run_tab.session import Session
from psocore.core.common_settings import Weights
from psocore.core.touch import Scatter

_EARLIEST_PAUSE = 30  # epochs; a tiny problem is solved at once, and is still worth watching for a while


class NextSteps:
    def __init__(self, session: Session, playback: Playback) -> None:
        self._session, self._playback = session, playback
        self._may_pause = False  # once it has been seen searching, and until it has paused
        self._has_paused = False
        self._paused_at: int | None = None
        self._touches = 0
        self._changes: object = None
        self._steered_too_late = False
        session.started.connect(self._forget)

    def watch(self, conditions: list[Condition], held: bool) -> None:
        """`held`: the user's hand is on the picture."""
        frame = self._session.frame
        assert frame is not None
        if (touches := sum(len(made) for plan in frame.plans for made in plan.touches.values())) != self._touches:
            self._forget()  # a disturbed swarm converges anew
            self._touches = touches
        converged = all(
            each.has_converged or snapshot.stop_reason
            for each, snapshot in zip(conditions, frame.snapshots, strict=True)
        )
        changes = [plan.changes for plan in frame.plans]
        is_steered, self._changes = changes != self._changes and any(changes), changes
        self._steered_too_late = conditions[self._session.shown_side].has_converged and (
            is_steered or self._steered_too_late
        )
        if not converged or frame.epoch < _EARLIEST_PAUSE:
            self._may_pause = not self._has_paused
        elif self._may_pause and self._playback.playing and not held:
            self._may_pause = False
            if self._playback.at_watching_speed:
                self._has_paused, self._paused_at = True, frame.epoch
                self._playback.pause()

    def offer(self, conditions: list[Condition]) -> tuple[str, list[Offer]]:
        frame, playback = self._session.frame, self._playback
        assert frame is not None
        new_seed = Offer("New seed", "Start again with other random numbers.", self._new_seed)
        if any(each.state is State.EXPLODING for each in conditions):
            calm = Offer("Calm it down", "Go back to the usual weights.", self._calm)
            return "Lower w, or c₁ and c₂, until the swarm can settle.", [calm, new_seed]
        scatter = Offer("Scatter", "Throw the particles about, and run on. The best so far is kept.", self._scatter)
        if self._steered_too_late and not frame.stopped:
            return "The swarm has converged, so the new settings have nothing to act on.", [scatter, new_seed]
        if playback.playing:
            return "", []
        if frame.stopped:
            again = Offer("Replay", "Rewind to the start, and run.", self._watch_again)
            more = [Offer("Go on", "Allow twice as many epochs.", self._prolong)]
            return "This run is over.", [
                new_seed,
                again,
                *more * all(each.stop_reason == "epochs" for each in frame.snapshots),
            ]
        if self._paused_at != frame.epoch:
            return "", []
        return "Paused, as the swarm has converged.", [
            scatter,
            new_seed,
            Offer("Go on", "Run on as it is.", playback.play),
        ]

    def _forget(self) -> None:
        self._may_pause, self._has_paused, self._paused_at, self._touches = False, False, None, 0

    def _scatter(self) -> None:
        self._session.touch(Scatter())
        self._playback.play()

    def _new_seed(self) -> None:
        self._session.pin_seed(None)
        self._session.init(then=self._playback.play)

    def _watch_again(self) -> None:
        self._playback.seek(0)
        self._playback.play()

    def _prolong(self) -> None:
        self._for_each_side(
            lambda: self._session.choose("max_epochs", min(10**9, max(10, 2 * self._session.settings.max_epochs)))
        )
        self._playback.play()

    def _calm(self) -> None:
        self._for_each_side(lambda: self._session.choose_all({}, forgetting=Weights.parameters()))
        if self._session.frame and self._session.frame.stopped:
            self._session.init(same_seed=True, then=self._playback.play)

    def _for_each_side(self, edit: Callable[[], object]) -> None:
        edited = self._session.side
        for side in range(len(self._session.choices.sides)):
            self._session.edit_side(side)
            edit()
        self._session.edit_side(edited)
