"""chat.*"""

from bot.sandbox.block_kit.schema import length
from bot.sandbox.content import accept_message
from bot.sandbox.errors import Refusal
from bot.sandbox.model import Channel, Json, Post
from bot.sandbox.payloads import message_json
from bot.sandbox.web_api.arguments import dm_with, known_user, required, visible_channel
from bot.sandbox.workspace import Workspace

_LONGEST_EDIT = 4_000
_LONGEST_TEXT = 40_000


def post_message(workspace: Workspace, arguments: Json) -> Json:
    channel = _destination(workspace, arguments)
    text, blocks = accept_message(workspace, arguments)
    post = workspace.post(
        channel,
        workspace.bot,
        text=text[:_LONGEST_TEXT],
        blocks=blocks,
        thread_ts=thread_of(workspace, channel, arguments),
    )
    return {"channel": channel.id, "ts": post.ts, "message": message_json(workspace, post)}


def post_ephemeral(workspace: Workspace, arguments: Json) -> Json:
    channel = _destination(workspace, arguments)
    user = known_user(workspace, required(arguments, "user"))
    if user not in channel.members:
        raise Refusal("user_not_in_channel")
    if not user.may_use_app:
        raise Refusal("app_access_restricted")
    text, blocks = accept_message(workspace, arguments)
    if length(text) > _LONGEST_TEXT:
        raise Refusal("msg_too_long")
    thread_ts = thread_of(workspace, channel, arguments)
    # Slack takes one for a thread that has no reply yet, but never shows it.
    seen = workspace.posts_seen_by(None, channel)
    if thread_ts and not any(each.thread_ts == thread_ts for each in seen):
        return {"message_ts": workspace.new_ts()}
    post = workspace.post(
        channel, workspace.bot, text=text, blocks=blocks, thread_ts=thread_ts, only_for=user
    )
    return {"message_ts": post.ts}


def update(workspace: Workspace, arguments: Json) -> Json:
    post = _own_post(workspace, arguments, "cant_update_message")
    if post.channel.archived:
        raise Refusal("is_inactive")
    text, blocks = accept_message(workspace, arguments)
    if length(text) > _LONGEST_EDIT:
        raise Refusal("msg_too_long")
    post = workspace.edit(post, text or post.text, blocks)
    message = message_json(workspace, post)
    return {"channel": post.channel.id, "ts": post.ts, "text": post.text, "message": message}


def delete(workspace: Workspace, arguments: Json) -> Json:
    post = _own_post(workspace, arguments, "cant_delete_message")
    del workspace.posts[post.channel][post.ts]
    return {"channel": post.channel.id, "ts": post.ts}


def thread_of(workspace: Workspace, channel: Channel, arguments: Json) -> str | None:
    """The thread to post in. A reply to a message that is gone lands in the channel."""
    parent = workspace.posts[channel].get(str(arguments.get("thread_ts")))
    return (parent.thread_ts or parent.ts) if parent and not parent.only_for else None


def _destination(workspace: Workspace, arguments: Json) -> Channel:
    target = required(arguments, "channel")
    if user := workspace.users.get(target):
        channel = dm_with(workspace, user)
    else:
        channel = visible_channel(workspace, target)
    if channel.kind == "im" and not all(member.may_use_app for member in channel.members):
        raise Refusal("app_access_restricted")
    if channel.archived:
        raise Refusal("is_archived")
    if channel.kind == "im" and any(member.deleted for member in channel.members):
        raise Refusal("user_disabled")
    if workspace.bot not in channel.members and "chat:write.public" not in workspace.scopes:
        raise Refusal("not_in_channel")
    if channel.restriction:
        raise Refusal(channel.restriction)
    return channel


def _own_post(workspace: Workspace, arguments: Json, error: str) -> Post:
    channel = visible_channel(workspace, required(arguments, "channel"))
    post = workspace.posts[channel].get(required(arguments, "ts"))
    if post is None or post.only_for:
        raise Refusal("message_not_found")
    if post.author is not workspace.bot:
        raise Refusal(error)
    return post
