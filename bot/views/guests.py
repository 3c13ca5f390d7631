"""What is said in Slack about guests and mail."""

from bot.views.blocks import Block, View, clip, context, escape, mention, plain, section, view
from bot.views.scene import Scene
from core import limits

LINKS_A_BLOCK = 8
UNCLEAR = "I found no answer in it that I could be sure of, so nothing was changed."
TOO_LATE = "It came after the time was booked, so nothing was changed. I have told them so."
_KEEP = "Whoever has a link can answer as that guest, so send each to them alone."


def links(scene: Scene, _batch: int) -> View:
    lines = [f"{mention(guest)}: <{escape(link)}>" for guest, link in scene.guest_links]
    groups = (lines[start : start + LINKS_A_BLOCK] for start in range(0, len(lines), LINKS_A_BLOCK))
    lead = "I cannot send mail, so please pass on each guest's link. It shows them the result too."
    return view(
        f"{scene.meeting.name}: links for your guests",
        scene.title,
        section(lead),
        *(section("\n".join(group)) for group in groups),
        context(_KEEP),
        stale=not lines,
    )


def is_mailed(scene: Scene) -> str:
    if not (scene.dates and scene.reader in scene.mailed) or scene.has_event(scene.reader):
        return ""
    return (
        "I mail you an invitation, which keeps your calendar up to date. "
        f"To stop those: `{scene.command} calendar mail off`."
    )


def unreachable(scene: Scene, why: str, link: str) -> View:
    rest = "You can remove them, or invite another address, with Edit under Manage."
    return _note(
        scene,
        "does not get my mail.",
        plain(why),
        _link(link, "You can pass on their link:"),
        context(rest),
    )


def has_a_question(scene: Scene, link: str) -> View:
    return _note(
        scene, "is needed, and I have a question for them.", _link(link, "Please ask them to open")
    )


def have_new_times(scene: Scene) -> View:
    text = (
        "There are new times to answer, and some guests get no mail from me. "
        "Please ask them to open their links again."
    )
    return view(f"{scene.meeting.name}: {text}", scene.title, plain(text))


def wrote(scene: Scene, written: str, fate: str = "") -> View:
    return _note(scene, "wrote:", plain(clip(written.strip(), 2_000)), context(fate))


def replied_as(scene: Scene, address: str) -> View:
    return _note(
        scene,
        "has a mail that someone else in this meeting replied to.",
        plain(f"The reply came from {clip(address, 200)}."),
        context("It does not count as an answer, so nothing was changed."),
    )


def unreadable(scene: Scene) -> View:
    return _note(scene, "sent a mail that I cannot read. I have asked them for plain text.")


def answered_as(scene: Scene, address: str, status: str) -> View:
    said = f"{clip(address, 200)} answered {clip(status.lower(), 20)}."
    why = "It may be their other address, or they forwarded it, so nothing was changed."
    return _note(
        scene,
        "has an invitation that was answered from another address.",
        plain(said),
        context(why),
    )


def over_the_limit(scene: Scene) -> View:
    text = (
        f"I send at most {limits.MAILS_A_DAY} mails a day for one host, and you have reached that. "
        "The rest of this meeting's mail goes out as that allows, within a day."
    )
    return view(f"{scene.meeting.name}: {text}", scene.title, plain(text))


def delayed(scene: Scene, why: str) -> View:
    text = f"This meeting's mail has not gone out yet. {why} I will keep trying."
    return view(f"{scene.meeting.name}: its mail is delayed.", scene.title, plain(text))


def _note(scene: Scene, what: str, *more: Block | None) -> View:
    """About the scene's reader, for its host."""
    name = scene.turn.person(scene.reader).name or "Someone"
    lead = section(f"{mention(scene.reader)} {what}")
    return view(f"{scene.meeting.name}: {name} {what}", scene.title, lead, *more)


def _link(link: str, lead: str) -> Block | None:
    return section(f"{lead} <{escape(link)}>") if link else None
