"""What the foot of a presentation says about a frame, and what its one slider does."""

from app.cards.headline import Headline
from app.cards.narration import Narration
from app.cards.offer import Offer
from app.cards.slide import SlideFoot
from app.model import readout
from app.model.condition import State, spread_of
from app.model.playback import Playback
from app.model.run_state import RunState
from app.run_tab.session import Session
from psocore.core.touch import Scatter

_TOO_CLOSE_TO_SEE = 0.03  # as a share of the diagonal


class SlideShow:
    def __init__(self, session: Session, playback: Playback) -> None:
        self._session, self._playback = session, playback
        self.foot = SlideFoot()
        self.foot.timeline.sought.connect(playback.seek)
        self.foot.slider.edited.connect(self._steer)

    @staticmethod
    def headings(frame: RunState, told: Narration | None, words: list[Headline]) -> list[Headline]:
        title = "".join(told.sides[:1]) or told.title if told else readout.about_problem(frame.problem).title
        return words if len(words) > 1 else [words[0]._replace(label=title)]

    def write(
        self, frame: RunState, told: Narration | None, words: list[Headline], remark: str, offers: list[Offer]
    ) -> None:
        foot, first = self.foot, words[0]
        if told and not self._playback.instant.phase:
            foot.caption.present(told.say, verdict=told.verdict)
        elif first.status == words[-1].status:
            foot.caption.present(f"{first.status}. {remark}".strip(), first.status_colour)
        else:
            foot.caption.present(f"A: {first.status}. B: {words[1].status}. {remark}".strip())
        foot.offers.present(told.offers if told and told.offers else offers)

        spent = f"{frame.snapshots[0].evaluations:,} evaluations" if frame.is_race else f"Epoch {frame.epoch:,}"
        limit = frame.snapshots[0].settings.max_epochs
        reach = max(frame.furthest, limit if limit <= 500 else 100)
        lesson = [] if told is None else [told.place] if told.offers else [f"{told.title[:40]}  {told.place}".strip()]
        foot.timeline.present(frame.epoch, reach, "  ·  ".join(filter(None, [spent, *lesson])))

        settings = self._session.choices.fitted_to(frame.problem).settings(frame.problem, 0)
        steered = [settings.parameter(told.slider)] if told and told.slider else []
        if len(words) > 1:
            steered = [each._replace(label=f"A: {each.label}") for each in steered]
        foot.slider.show_values(steered, settings.values())

    def _steer(self, name: str, value: object) -> None:
        """A swarm that has gathered or exploded would not show the change, so it is scattered first."""
        session, frame = self._session, self._session.frame
        assert frame is not None
        session.edit_side(0)
        session.choose(name, value)
        is_lost = readout.conditions(frame)[0].state is State.EXPLODING
        if (is_lost or spread_of(frame.snapshots[0]) < _TOO_CLOSE_TO_SEE) and session.has_taken_every_touch:
            session.touch(Scatter(), 0)
        if not self._playback.playing:
            self._playback.play()
