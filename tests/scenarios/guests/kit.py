from email.message import EmailMessage

from icalendar import Calendar

from bot import jobs
from storage import queue
from tests.mail_servers import ADDRESS

JO = "jo@example.net"


def text(mail):
    return mail.get_body(["plain"]).get_content()


def last(office, address=JO):
    return office.mail.to(address)[-1]


def fetch(office):
    with office.bot.ctx.db.write() as tx:
        queue.add(tx, [jobs.job_for(jobs.Kind.INBOX, office.now, "")])
    office.work()


def replies(office, words, mail=None, **options):
    office.mail.reply(mail or last(office), words, **options)
    fetch(office)


def calendar_of(mail):
    parts = (part for part in mail.walk() if part.get_content_type() == "text/calendar")
    return next((Calendar.from_ical(part.get_content()) for part in parts), None)


def invitations(office, address=JO):
    """Each as its method and its one event."""
    found = filter(None, map(calendar_of, office.mail.to(address)))
    return [(str(calendar["method"]), *calendar.walk("VEVENT")) for calendar in found]


def rsvps(office, event, status, *more, method="REPLY", attendee=JO, uid=None):
    """As calendars do: with no In-Reply-To, and a subject of their own."""
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", f"METHOD:{method}", "BEGIN:VEVENT"]
    lines += [f"UID:{uid or event['uid']}", f"SEQUENCE:{event['sequence']}", *more]
    lines += [f"ATTENDEE;PARTSTAT={status}:mailto:{attendee}", "END:VEVENT", "END:VCALENDAR"]
    mail = EmailMessage()
    mail["From"], mail["To"], mail["Subject"] = attendee, ADDRESS, status.title()
    mail["Message-ID"] = f"<{len(office.mail.flags())}@example.net>"
    mail.set_content("\r\n".join(lines), subtype="calendar")
    office.mail.deliver(mail)
    fetch(office)


def meeting(office):
    [stored] = office.stored()
    return stored
