"""Writes the headings and the footer of a slide in a presentation."""

from app.cards.headline import Headline
from app.cards.slide import SlideFoot
from app.model import readout
from app.model.narration import Narration
from app.model.next_steps import Offer
from app.model.run_state import RunState
from app.model.tab_model import TabModel


def slide_headings(state: RunState, told: Narration | None, words: list[Headline]) -> list[Headline]:
    title = "".join(told.sides[:1]) or told.title if told else readout.about_problem(state.problem).title
    return words if len(words) > 1 else [words[0]._replace(label=title)]


def write_foot(
    foot: SlideFoot, model: TabModel, told: Narration | None, words: list[Headline], remark: str, offers: list[Offer]
) -> None:
    state, first = model.state, words[0]
    assert state is not None
    if told and not model.instant.phase:
        foot.caption.present(told.say, verdict=told.verdict, has_verdict=told.has_verdict)
    elif first.status == words[-1].status:
        foot.caption.present(f"{first.status}. {remark}".strip(), first.status_colour)
    else:
        foot.caption.present(f"A: {first.status}. B: {words[1].status}. {remark}".strip())
    foot.offers.present(told.offers if told and told.offers else offers)

    spent = f"{state.snapshots[0].evaluations:,} evaluations" if state.is_race else f"Epoch {state.epoch:,}"
    limit = state.snapshots[0].settings.max_epochs
    reach = max(state.furthest, limit if limit <= 500 else 100)
    lesson = (
        []
        if told is None
        else [told.place.partition(":")[0]]
        if told.offers
        else [f"{told.title[:40]}  {told.place}".strip()]
    )
    foot.timeline.present(state.epoch, reach, "  ·  ".join(filter(None, [spent, *lesson])))

    settings = model.settings(state.problem)[0]
    steered = [settings.parameter(told.slider)] if told and told.slider else []
    if len(words) > 1:
        steered = [each._replace(label=f"A: {each.label}") for each in steered]
    foot.slider.show_values(steered, settings.values())
