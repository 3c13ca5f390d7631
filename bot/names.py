"""Names for mentions that arrive without a label, since plain text would show their ids."""

import re
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace
from functools import partial

from bot import directory
from bot.command import Audience, Mention, Request
from bot.command.emoji import with_emoji
from bot.command.tokens import mentions_in, plain
from bot.context import Context
from bot.slack import SlackError
from core import limits
from storage import people

# A form has to open within three seconds, so a name that takes longer than this is done without.
PATIENCE_SECONDS = 1.0
MOST_CALLS = 20

_LABELLED_LINK = re.compile(r"<(https?://[^<>|\s]+)\|([^<>]+)>")
_UNNAMED = {
    Audience.USER: "@someone",
    Audience.USER_GROUP: "@a-group",
    Audience.CHANNEL: "#a-channel",
}


def in_message(ctx: Context, text: str) -> str:
    """A message as plain text. A channel's label is not trusted, as it may be a private one's."""
    named = [m for m in mentions_in(text) if m.kind is Audience.CHANNEL or not m.label]
    names = _names(ctx, named)
    text = _LABELLED_LINK.sub(
        lambda link: _with_address(link) if _has_words(link) else link[0], text
    )
    return with_emoji(plain(text, lambda mention: names.get(mention.id)))


def in_request(ctx: Context, request: Request, command: str) -> Request:
    """With names in its title, place and agenda, and labels on its user groups."""
    request = _with_link_words(request, command)
    words = f"{request.title} {request.place} {request.agenda}"
    in_words = [m for m in mentions_in(command) if not m.label and m.id in words]
    invited = (mention for group in request.groups for mention in group.mentions)
    user_groups = [m for m in invited if m.kind is Audience.USER_GROUP and not m.label]
    if not (names := _names(ctx, in_words + user_groups)):
        return request

    named = partial(_named, names)

    def labelled(mention: Mention) -> Mention:
        is_known = mention in user_groups and names[mention.id] != _UNNAMED[mention.kind]
        return replace(mention, label=names[mention.id][1:]) if is_known else mention

    return replace(
        request,
        title=named(request.title),
        place=named(request.place),
        agenda=named(request.agenda),
        groups=tuple(replace(g, mentions=tuple(map(labelled, g.mentions))) for g in request.groups),
    )


def namer(ctx: Context, command: str) -> Callable[[str], str]:
    """Puts names in place of the ids in any plain text that quotes this command."""
    return partial(_named, _names(ctx, [m for m in mentions_in(command) if not m.label]))


def _with_link_words(request: Request, command: str) -> Request:
    """A link in the title gives way to the words that were shown for it, and goes to the agenda.

    A place stays a bare address, since only that can be clicked.
    """
    title, agenda = request.title, request.agenda
    for link in filter(_has_words, _LABELLED_LINK.finditer(command)):
        url, in_full = plain(link[1]), plain(_with_address(link))
        alone = re.compile(rf"(?<!\S){re.escape(url)}(?![^\s,;])")
        if alone.search(title):
            title = plain(link[2]).join(alone.split(title))
            agenda = f"{agenda}\n{in_full}".strip()
        agenda = in_full.join(alone.split(agenda))
    if len(title) > limits.TITLE or len(agenda) > limits.AGENDA:
        return request
    return replace(request, title=title, agenda=agenda)


def _has_words(link: re.Match[str]) -> bool:
    """Slack also labels a link with its own address, which it may shorten."""
    return link[2].partition("…")[0] not in link[1]


def _with_address(link: re.Match[str]) -> str:
    return f"{link[2]} (<{link[1]}>)"


def _named(names: dict[str, str], text: str) -> str:
    return re.sub(r"[@#]([A-Z0-9]+)", lambda found: names.get(found[1], found[0]), text)


def _names(ctx: Context, mentions: Collection[Mention]) -> dict[str, str]:
    """By id, each with its @ or #."""
    kinds = {mention.id: mention.kind for mention in mentions if mention.kind in _UNNAMED}
    if not kinds:
        return {}
    with ctx.db.read() as tx:
        names = {id_: f"@{each.name}" for id_, each in people.load(tx, kinds).items() if each.name}
    # One call lists every user group.
    questions = dict.fromkeys(
        (kind, "" if kind is Audience.USER_GROUP else id_)
        for id_, kind in kinds.items()
        if id_ not in names
    )
    pool = ThreadPoolExecutor(5, "names")
    calls = [pool.submit(_ask, ctx, *question) for question in list(questions)[:MOST_CALLS]]
    answered = wait(calls, PATIENCE_SECONDS).done
    pool.shutdown(wait=False, cancel_futures=True)
    for call in answered:
        with suppress(SlackError):
            names |= call.result()
    return {id_: names.get(id_, _UNNAMED[kind]) for id_, kind in kinds.items()}


def _ask(ctx: Context, kind: Audience, id_: str) -> dict[str, str]:
    if kind is Audience.USER_GROUP:
        groups = ctx.slack.call("usergroups.list").get("usergroups") or []
        return {group["id"]: f"@{group['handle']}" for group in groups if group.get("handle")}
    if kind is Audience.USER:
        user = ctx.slack.call("users.info", user=id_)["user"]
        name = directory.profile_of(user, ctx.db.workspace).name
        return {id_: f"@{name}"} if name else {}
    if id_.startswith("D"):  # a DM has no name, and asking takes a scope that the bot lacks
        return {}
    channel = ctx.slack.call("conversations.info", channel=id_)["channel"]
    is_public = channel.get("is_private") is False and channel.get("name")
    return {id_: f"#{channel['name']}"} if is_public else {}
