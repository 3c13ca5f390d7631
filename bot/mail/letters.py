"""The words of each mail. None holds an example of an answer, which would come back quoted."""

from dataclasses import dataclass, field
from html import escape

from bot.guests import words
from bot.views import notices, switches
from bot.views.scene import Scene
from core.invitations import Step
from core.meeting import Outcome, OutcomeKind, Question, Slot, Suggestion
from storage.guests import is_guest

_HOW = "Reply with each number and whether you can come: yes, no or maybe."
_YES_OR_NO = "Reply with one word, yes or no."


@dataclass(frozen=True)
class Letter:
    """`about` starts its Message-ID's suffix, by which a reply says what it answers."""

    about: str
    subject: str
    paragraphs: list[str]
    link_label: str = "See it on a page"
    calendar: bytes | None = field(default=None, repr=False)

    def text(self, link: str, ending: str) -> str:
        page = link and f"{self.link_label}:\n{link}"
        return "\n\n".join(filter(None, [*self.paragraphs, page, ending]))

    def html(self, link: str, ending: str) -> str:
        parts = [f"<p>{escape(each)}</p>".replace("\n", "<br>") for each in self.paragraphs if each]
        parts += [f'<p><a href="{escape(link)}">{self.link_label}</a></p>'] if link else []
        parts.append(f'<p style="color:#666;font-size:12px">{escape(ending)}</p>')
        body = '<body style="font-family:sans-serif;font-size:15px;line-height:1.5">'
        return f'<!doctype html><html lang="en">{body}{"".join(parts)}</body></html>'


def ballot(scene: Scene, numbered: dict[int, Slot], lead: str = "") -> Letter:
    meeting, clock, host = scene.meeting, scene.clock, words.host_name(scene)
    wish = "would like to move" if meeting.award else "invites you to"
    if meeting.moving:
        wish = f"would like to move the date of {clock.day(meeting.moving)} of"
    lines = (
        f"[{n}] {clock.span(slot.spans[0])}{_claim(scene, slot)}" for n, slot in numbered.items()
    )
    is_ahead = meeting.deadline and scene.now < meeting.deadline
    by = (
        f" Please answer by {clock.moment(meeting.deadline)}."
        if meeting.deadline and is_ahead
        else ""
    )
    return Letter(
        f"b{meeting.round}",
        f"{meeting.name}: which times work for you?",
        [
            f'{lead} {host} {wish} "{meeting.name}" ({words.length_and_rhythm(scene)}).'.strip(),
            "\n".join(lines),
            _HOW + by,
            _details(scene),
            _zone(scene),
        ],
        "Or answer on a page",
    )


def question(scene: Scene, asked: Question) -> Letter:
    if asked.switch:
        return switch(scene, asked)
    meeting = scene.meeting
    dates = [each.span for each in scene.dates if asked.date in (None, each.original)]
    span = dates[0] if asked.vacancy and dates else meeting.slots[asked.slot].spans[0]
    when, rhythm = scene.clock.span(span), "" if asked.date else words.length_and_rhythm(scene)
    needs = f"{_named(scene)} needs you on {when}"
    return Letter(
        f"q{asked.id}",
        f"{meeting.name}: can you make {when}?",
        [f"{needs}{rhythm and f' ({rhythm})'}. Can you make it?", _YES_OR_NO, _zone(scene)],
        "Or answer on a page",
    )


def switch(scene: Scene, asked: Question) -> Letter:
    """It goes to their own mailbox, so unlike their page it can name the other meeting."""
    when = scene.clock.span(scene.meeting.slots[asked.slot].spans[0])
    other = switches.other_titles(scene, asked) or "another meeting"
    asks = f"{_named(scene)} needs you on {when}. {words.switch_terms(other)} Will you switch?"
    subject = f"{scene.meeting.name}: will you switch for {when}?"
    return Letter(f"q{asked.id}", subject, [asks, _YES_OR_NO, _zone(scene)], "Or answer on a page")


def delegation(scene: Scene, index: int, asker: str) -> Letter:
    meeting = scene.meeting
    asks = f"{asker} asks you to take their place in {_named(scene)}."
    return Letter(
        f"d{index}",
        f"{meeting.name}: will you take the place of {asker}?",
        [f"{asks} {notices.standing(scene)}", _YES_OR_NO, _details(scene), _zone(scene)],
        "Or answer on a page",
    )


def suggestion_answered(scene: Scene, suggested: Suggestion) -> Letter:
    when, name = scene.clock.moment(suggested.start), scene.meeting.name
    fate = f"added {when}, and I accepted it for you" if suggested.added else f"declined {when}"
    said = f'For "{name}", {words.host_name(scene)} {fate}.'
    return Letter("n", f"{name}: your suggestion", [said, _zone(scene)])


def uninvited(scene: Scene) -> Letter:
    name = scene.meeting.name
    said = f"You are no longer invited to {_named(scene)}."
    return Letter("n", f"{name}: you are no longer invited", [said, "There is nothing to answer."])


def outcome(scene: Scene, told: Outcome) -> Letter:
    """For someone whose calendar we do not update."""
    meeting, when = scene.meeting, scene.clock.span(told.span) if told.span else ""
    name = _named(scene)
    if told.books:
        news, rest = f"booked for {when}", [_part(scene), _details(scene), _zone(scene)]
        if scene.has_event(scene.reader):
            rest.insert(1, "An invitation comes from the host's calendar.")
    elif told.kind is OutcomeKind.KEPT:
        news, rest = f"not moved, and stays on {when}", [_zone(scene)]
    elif told.kind is OutcomeKind.FAILED:
        news, rest = "not booked, since no time was found", ["The host may try other times."]
    else:
        news, rest = (
            "withdrawn" if meeting.withdrawn else "cancelled",
            ["There is nothing to answer."],
        )
    return Letter("i", f"{meeting.name} is {news}", [f"{name} is {news}.", *rest])


def invitation(scene: Scene, step: Step, calendar: bytes, is_first: bool) -> Letter:
    meeting, clock, wanted = scene.meeting, scene.clock, step.invitation
    name = _named(scene)
    is_whole_series = wanted.rule and not step.date
    theirs = (d.span for d in scene.dates if wanted.exceptions.get(d.original, d.span))
    when = clock.span(next(theirs, step.span) if is_whole_series else step.span)
    if step.method == "CANCEL":
        is_on = any(step.date in (None, date.original) for date in scene.dates)
        what = f"{name} on {when}" if step.date or not wanted.rule else name
        said = f"You are not down as attending {what}." if is_on else f"{what} is cancelled."
        kind, paragraphs = "Removed" if is_on else "Cancelled", [said]
    elif step.date:
        kind, paragraphs = (
            "Moved",
            [f"One date of {name} moves from {clock.day(step.date)} to {when}."],
        )
    elif not meeting.booking:
        kind, paragraphs = "Ends early", [f"The remaining dates of {name} are cancelled."]
    else:
        kind = "Invitation" if is_first else "Updated"
        said = f"{name} is on {when} ({words.length_and_rhythm(scene)})."
        paragraphs = [said, _part(scene), _details(scene)]
    subject = f"{kind}: {meeting.name}" + (f", {when}" if meeting.booking else "")
    return Letter("i", subject, [*paragraphs, _zone(scene)], calendar=calendar)


def ending(scene: Scene) -> str:
    stop = "To get no more mail from Convener, reply with the word stop."
    return stop if is_guest(scene.reader) else f"{stop} In Slack: {scene.command} calendar mail off"


def _named(scene: Scene) -> str:
    return f'"{scene.meeting.name}" with {words.host_name(scene)}'


def _part(scene: Scene) -> str:
    award = scene.meeting.booking
    if award and award.attended_by(scene.reader, scene.dates):
        return "You are attending. If that changes, decline the invitation."
    return "You are not down as attending. If you can come after all, reply with the word yes."


def _claim(scene: Scene, slot: Slot) -> str:
    bid = slot.bids.get(scene.reader)
    return " (you attend another meeting then)" if bid and bid.taken else ""


def _details(scene: Scene) -> str:
    return "\n".join(f"{label}: {text}" for label, text in words.details(scene))


def _zone(scene: Scene) -> str:
    if scene.turn.person(scene.reader).working_time:
        return f"Times are in {scene.clock.name}."
    return f"Times are in {scene.clock.name}. I assumed the host's time zone, not knowing yours."
