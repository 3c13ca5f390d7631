"""Why a message that was meant for a channel is in the host's DM."""

from dataclasses import replace

from bot.views.blocks import Block, View, context
from bot.views.scene import Scene

_NOT_THERE = (
    "I cannot post where the meeting was started. To have it in a private channel, add me there "
    "first with `/invite @Convener`."
)
_ARCHIVED = "the channel where the meeting was started has been archived."
_UNEDITABLE = "Slack no longer lets me edit the card in the channel. Use this one instead."
# By Slack's error code.
_REASONS = {
    "channel_not_found": _NOT_THERE,
    "not_in_channel": _NOT_THERE,
    "is_archived": _ARCHIVED,
    "is_inactive": _ARCHIVED,
    "message_not_found": "the card in the channel was deleted. Use this one instead.",
    "cant_update_message": _UNEDITABLE,
    "edit_window_closed": _UNEDITABLE,
    "restricted_action_thread_locked": "the thread where the meeting was started is locked.",
    "restricted_action_non_threadable_channel": "that channel does not allow replies in threads.",
}
_RESTRICTED = (
    "posting is restricted in the channel where the meeting was started. Ask one of its managers "
    "to give me permission to post, or start meetings in another channel."
)


def redirection(scene: Scene) -> Block | None:
    if not scene.redirected:
        return None
    return _note("Slack would not take it in the channel." if scene.meeting.channel else _NOT_THERE)


def with_reason(view: View, scene: Scene, code: str) -> View:
    """The view, with its general note replaced by what Slack's refusal says."""
    reason = _REASONS.get(code, _RESTRICTED if code.startswith("restricted_action") else "")
    if not reason:
        return view
    general, exact = redirection(scene), _note(reason)
    return replace(view, blocks=[exact if block == general else block for block in view.blocks])


def _note(reason: str) -> Block:
    note = context(f"This is here because {reason}")
    assert note
    return note
