"""What a person sees at one moment. Later edits do not change a snapshot."""

from copy import deepcopy
from dataclasses import dataclass, field
from typing import Self

from bot.sandbox.block_kit.layout import buttons, fields
from bot.sandbox.block_kit.reading import Reading, pings
from bot.sandbox.model import Channel, File, Json, Post, Surface, User
from bot.sandbox.workspace import Workspace


@dataclass(frozen=True)
class Message:
    channel: Channel
    ts: str
    thread_ts: str | None
    author: User
    text: str
    ephemeral: bool
    edits: int
    files: list[File]
    notification: str = field(repr=False)
    buttons: list[str] = field(repr=False)
    pings: frozenset[User] = field(repr=False)
    blocks: list[Json] = field(repr=False)
    source: Post = field(repr=False)

    @classmethod
    def of(cls, workspace: Workspace, post: Post, reader: User | None) -> Self:
        return cls(
            channel=post.channel,
            ts=post.ts,
            thread_ts=post.thread_ts,
            author=post.author,
            text=Reading(workspace, post, reader).text(),
            ephemeral=post.only_for is not None,
            edits=post.edits,
            files=list(post.files),
            notification=post.text,
            buttons=[button.label for button in buttons(post.blocks)],
            pings=pings(workspace, post),
            blocks=deepcopy(list(post.blocks)),
            source=post,
        )


@dataclass(frozen=True)
class View:
    title: str
    text: str
    buttons: list[str] = field(repr=False)
    # What each input shows, by its label.
    values: dict[str, str] = field(repr=False)
    blocks: list[Json] = field(repr=False)
    source: Surface = field(repr=False)

    @classmethod
    def of(cls, workspace: Workspace, surface: Surface) -> Self:
        reading = Reading(workspace, surface, surface.viewer)
        return cls(
            title=surface.body["title"]["text"] if "title" in surface.body else "Home",
            text=reading.text(),
            buttons=[button.label for button in buttons(surface.blocks)],
            values={each.label: reading.answer(each) for each in fields(surface.blocks)},
            blocks=deepcopy(list(surface.blocks)),
            source=surface,
        )
