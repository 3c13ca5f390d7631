"""Why a message that was meant for a channel is in the host's DM."""

from bot.views.blocks import Block, context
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
    if not scene.redirected or scene.meeting.private:
        return None
    if scene.refusal.startswith("restricted_action"):
        usual = _RESTRICTED
    else:
        usual = "Slack would not take it in the channel." if scene.meeting.channel else _NOT_THERE
    return context(f"This is here because {_REASONS.get(scene.refusal, usual)}")
