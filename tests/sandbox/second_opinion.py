"""Block Kit checked by slackblocks, whose authors read Slack's reference independently of us.

slackblocks validates in its constructors and cannot parse most elements, so a payload is rebuilt
from the leaves up, with each object's keys as keyword arguments.
"""

import slackblocks as sb

_BY_TYPE = {
    "modal": sb.ModalView,
    "home": sb.HomeTabView,
    "actions": sb.ActionsBlock,
    "context": sb.ContextBlock,
    "divider": sb.DividerBlock,
    "header": sb.HeaderBlock,
    "input": sb.InputBlock,
    "section": sb.SectionBlock,
    "button": sb.Button,
    "checkboxes": sb.CheckboxGroup,
    "conversations_select": sb.ConversationSelectMenu,
    "datepicker": sb.DatePicker,
    "datetimepicker": sb.DateTimePicker,
    "image": sb.Image,
    "multi_conversations_select": sb.ConversationMultiSelectMenu,
    "multi_static_select": sb.StaticMultiSelectMenu,
    "multi_users_select": sb.UserMultiSelectMenu,
    "number_input": sb.NumberInput,
    "overflow": sb.OverflowMenu,
    "plain_text_input": sb.PlainTextInput,
    "radio_buttons": sb.RadioButtonGroup,
    "static_select": sb.StaticSelectMenu,
    "timepicker": sb.TimePicker,
    "users_select": sb.UserSelectMenu,
}
# Composition objects carry no type; the key that holds them says what they are.
_BY_KEY = {
    "confirm": sb.ConfirmationDialogue,
    "dispatch_action_config": sb.DispatchActionConfiguration,
    "filter": sb.ConversationFilter,
    "initial_option": sb.Option,
    "initial_options": sb.Option,
    "option_groups": sb.OptionGroup,
    "options": sb.Option,
    "slack_file": lambda id=None, url=None: sb.SlackFile(url=url, id=id),
}


def check_with_slackblocks(blocks_or_view):
    """Raise AssertionError unless slackblocks accepts a message's blocks, or a view."""
    try:
        if isinstance(blocks_or_view, dict):
            _build(blocks_or_view, "view")
        else:
            sb.Message(channel="C0123456789", blocks=_build(blocks_or_view, "blocks"))
    except (sb.InvalidUsageError, KeyError, TypeError, ValueError) as error:
        raise AssertionError(f"slackblocks refuses this: {error!r}") from error


def _build(value, key):
    if isinstance(value, list):
        return [_build(each, key) for each in value]
    if not isinstance(value, dict):
        return value

    arguments = {name: _build(each, name) for name, each in value.items()}
    match arguments.pop("type", None):
        case None:
            return _BY_KEY[key](**arguments)
        case "plain_text" | "mrkdwn" as kind:
            return sb.Text(type_=sb.TextType(kind), **arguments)
        case "image" if key == "blocks":
            return sb.ImageBlock(**arguments)
        case kind:
            return _BY_TYPE[kind](**_as_slackblocks_names_them(kind, arguments))


def _as_slackblocks_names_them(kind, arguments):
    if "initial_date_time" in arguments:
        arguments["initial_datetime"] = arguments.pop("initial_date_time")
    if kind == "number_input":
        for name in arguments.keys() & {"min_value", "max_value"}:
            arguments[name] = float(arguments[name])
    # These may be left out in Slack, but are positional there.
    if kind in ("overflow", "checkboxes", "radio_buttons", "multi_static_select"):
        return {"action_id": None, "options": None} | arguments
    return arguments
