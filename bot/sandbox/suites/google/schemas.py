"""The fields of Google's resources, as shapes."""

from bot.sandbox.model import Json


def _any(names: str) -> Json:
    return dict.fromkeys(names.split(), object)


_TIME = {"date": str, "dateTime": str, "timeZone": str}
_PERSON = {"displayName": str, "email": str, "id": str, "self": bool}
_ATTENDEE = _PERSON | {
    "additionalGuests": int,
    "comment": str,
    "optional": bool,
    "organizer": bool,
    "resource": bool,
    "responseStatus": ("needsAction", "accepted", "tentative", "declined"),
}
_CONFERENCE = _any("conferenceId conferenceSolution notes parameters signature") | {
    "createRequest": {
        "requestId": str,
        "conferenceSolutionKey": {"type": ("hangoutsMeet",)},
        "status": {"statusCode": str},
    },
    "entryPoints": [_any("entryPointType label meetingCode passcode password pin uri")],
}

# These are stored and given back, and mean nothing here.
KEPT: Json = {
    "anyoneCanAddSelf": bool,
    "colorId": str,
    "extendedProperties": {"private": {"*": str}, "shared": {"*": str}},
    "guestsCanInviteOthers": bool,
    "guestsCanModify": bool,
    "guestsCanSeeOtherGuests": bool,
    "reminders": {
        "useDefault": bool,
        "overrides": [{"method": ("email", "popup"), "minutes": int}],
    },
    "source": {"title": str, "url": str},
    "visibility": ("default", "public", "private", "confidential"),
}
# Google ignores the read-only fields, so a client may send back what it has read.
WRITTEN_EVENT: Json = {
    **KEPT,
    **_any("created etag hangoutLink htmlLink iCalUID kind recurringEventId sequence updated"),
    "attendees": [_ATTENDEE],
    "conferenceData": _CONFERENCE,
    "creator": _PERSON,
    "description": str,
    "end": _TIME,
    "eventType": ("default",),
    "id": str,
    "location": str,
    "organizer": _PERSON,
    "originalStartTime": _TIME,
    "recurrence": [str],
    "start": _TIME,
    "status": ("confirmed", "cancelled"),
    "summary": str,
    "transparency": ("opaque",),
}
EVENT = WRITTEN_EVENT | _any(
    "attachments attendeesOmitted birthdayProperties endTimeUnspecified focusTimeProperties locked"
    " outOfOfficeProperties privateCopy workingLocationProperties"
)
EVENTS = {"items": [EVENT]} | _any(
    "accessRole defaultReminders description etag kind nextPageToken nextSyncToken summary"
    " timeZone updated"
)
CALENDAR = _any("conferenceProperties description etag id kind location summary timeZone") | {
    "workingHours": {
        "workingHoursEnabled": bool,
        "availableTimes": [_any("dayOfWeek periodStart periodEnd")],
    }
}
FREE_BUSY_REQUEST: Json = {
    "calendarExpansionMax": int,
    "groupExpansionMax": int,
    "items": [{"id": str}],
    "timeMax": str,
    "timeMin": str,
    "timeZone": str,
}
FREE_BUSY = _any("calendars groups kind timeMax timeMin")
_ROOM = _any(
    "buildingId capacity etags featureInstances floorName floorSection generatedResourceName kind"
    " resourceCategory resourceDescription resourceEmail resourceId resourceName resourceType"
    " userVisibleDescription"
)
ROOMS = {"items": [_ROOM]} | _any("etag kind nextPageToken")
