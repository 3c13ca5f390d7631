"""The bodies that Graph takes, as shapes."""

from bot.sandbox.model import Json
from bot.sandbox.suites.model import WEEKDAYS

INDEXES = {"first": "1", "second": "2", "third": "3", "fourth": "4", "last": "-1"}

_TIME = {"dateTime": str, "timeZone": str}
_PATTERN = {
    "type": ("daily", "weekly", "absoluteMonthly", "relativeMonthly"),
    "interval": int,
    "month": int,
    "dayOfMonth": int,
    "daysOfWeek": [WEEKDAYS],
    "firstDayOfWeek": WEEKDAYS,
    "index": tuple(INDEXES),
}
_RANGE = {
    "type": ("numbered", "endDate", "noEnd"),
    "startDate": str,
    "endDate": str,
    "numberOfOccurrences": int,
    "recurrenceTimeZone": str,
}
_ATTENDEE = {
    "emailAddress": {"address": str, "name": str},
    "type": ("required", "optional", "resource"),
    "status": {"response": str, "time": str},
}

# These are stored and given back, and mean nothing here.
KEPT: Json = {
    "allowNewTimeProposals": bool,
    "categories": [str],
    "hideAttendees": bool,
    "importance": ("low", "normal", "high"),
    "isReminderOn": bool,
    "reminderMinutesBeforeStart": int,
    "responseRequested": bool,
    "sensitivity": ("normal", "personal", "private", "confidential"),
}
EVENT: Json = KEPT | {
    "attendees": [_ATTENDEE],
    "body": {"contentType": ("text", "html", "Text", "HTML"), "content": str},
    "end": _TIME,
    "isAllDay": (False,),
    "isOnlineMeeting": bool,
    "location": {"displayName": str, "locationEmailAddress": str, "locationType": str},
    "onlineMeetingProvider": ("teamsForBusiness", "unknown"),
    "recurrence": {"pattern": _PATTERN, "range": _RANGE},
    "showAs": ("busy",),
    "start": _TIME,
    "subject": str,
    "transactionId": str,
}
SCHEDULE: Json = {
    "schedules": [str],
    "startTime": _TIME,
    "endTime": _TIME,
    "availabilityViewInterval": int,
}
