"""Series as people hold them: on several days, on a day of the month, and with no end."""

import re
from datetime import UTC, datetime
from urllib.parse import unquote

from tests.check_ics import check_ics
from tests.core.files import spans
from tests.databases import sqlite_only

pytestmark = sqlite_only


def skip_to(office, *moment):
    office.skip(datetime(*moment, tzinfo=UTC) - office.now)


def test_several_days_a_week_are_read_back_booked_and_listed(office):
    words = "every Mon, Wed and Fri, 11 times"
    assert words in office.types("Triage with @ana every Mon, Wed and Fri at 4pm, 11 times").text
    assert words in office.ballot(office.ana).text
    office.all_accept(office.ana)
    for message in (office.card(), office.notice(), office.last_dm(office.ana)):
        assert words in message.text
    assert "every Mon, Wed and Fri, 11 dates to come" in office.home(office.ana).text
    assert "BYDAY=MO,WE,FR" in office.ics()
    assert "BYDAY=MO,WE,FR" in unquote(str(office.notice().blocks))
    check_ics(office.files()[-1].content)


def test_a_day_of_the_month_warns_of_weekends_and_takes_no_other_day(office):
    reply = office.types("Invoices with @ana every month on the 15th at 10am, 6 times")
    assert "every month on the 15th, 6 times" in reply.text
    assert "Sat 15 May is your weekend" in office.ballot(office.ana).text
    office.click(office.ana, office.ballot(office.ana), "Suggest a time")
    errors = office.submits(office.ana, {"Day": "2027-02-16", "Time": "10:00"})
    assert "meets on the 15th" in errors["Time"]


def test_a_monthly_series_names_its_day_only_once_the_offers_agree_on_it(office):
    assert "every month for six months, unless" in office.types("Review with @ana monthly").text
    reply = office.types("Demo with @ana the last Friday of each month, 5 times")
    assert "every month on the last Friday, 5 times" in reply.text


def test_a_year_of_weekdays_fits_in_every_message_and_menu(office):
    office.books("Dentist with @ana at Feb 3 9:30")
    office.types("Standup with @ana every weekday at 9:30am, 260 times")
    ballot = office.ballot(office.ana, "Standup").text
    assert 'You attend "Dentist" on Wed 3 Feb' in ballot
    assert "Also on days off" in ballot
    office.all_accept(office.ana, title="Standup")
    assert "Wed 3 Feb is cancelled" in office.card("Standup").text
    assert len(spans(office.files()[-1].content)) == 259

    office.click(office.pm, office.card("Standup"), "Cancel one date")
    assert not office.submits(office.pm, {"Date": "Mon 10 Jan 2028, 09:30-10:00"})
    office.click(office.pm, office.card("Standup"), "Reschedule")
    assert not office.submits(office.pm, {"Or these times": "Jan 27 11:00"})
    office.all_accept(office.ana, title="Standup")
    days = {f"{start:%F}" for start, _ in spans(office.files()[-1].content)}
    assert len(days) == 258
    assert not days & {"2027-02-03", "2028-01-10"}


def test_a_series_with_no_end_says_so_and_its_host_extends_it(office):
    words = "every week for six months, until Tue 20 Jul unless extended"
    assert words in office.types("1:1 with @ana every Tuesday at 6pm").text
    office.all_accept(office.ana)
    assert words in office.card().text
    assert "Extend" not in office.card().buttons

    skip_to(office, 2027, 7, 7, 6, 59)  # it fell due yesterday at 18:00
    assert not office.dms(office.pm, "runs out")
    office.wait(days=5)
    [offer] = office.dms(office.pm, "runs out on Tue 20 Jul")
    card = office.card()
    office.click(office.ana, card, "Extend")
    assert "Only the host" in office.private(office.ana).text
    office.click(office.pm, offer, "Extend")
    office.press(office.pm, card, "Extend")

    assert "out of date" in office.last_dm(office.pm).text
    assert not [m for m in office.slack.dms(office.pm) if "Extend" in m.buttons]
    [told] = office.dms(office.ana, "Extended")
    assert "until Tue 18 Jan" in told.text
    assert "every week, until Tue 18 Jan unless extended" in office.card().text
    assert "Drop out" in office.dms(office.ana, "Booked")[-1].buttons
    before, after = (office.ics(nth) for nth in (0, 1))
    assert re.findall("UID:.*", before) == re.findall("UID:.*", after)
    assert "SEQUENCE:1" in after
    assert "COUNT=52" in after
    assert len(office.files()) == 2


def test_the_offer_to_extend_goes_when_the_series_is_cancelled(office):
    office.books("Review with @ana every month on the 15th at 10am")
    skip_to(office, 2027, 7, 5)
    [offer] = office.dms(office.pm, "runs out")
    office.click(office.pm, office.card(), "Cancel meeting")
    assert not [m for m in office.slack.dms(office.pm) if "Extend" in m.buttons]
    office.press(office.pm, offer, "Extend")
    assert "was cancelled" in office.last_dm(office.pm).text


def test_several_days_a_week_cannot_rotate(office):
    reply = office.types("Standup with @ana every weekday, 20 times, rotating")
    assert "rotat" in reply.text
    assert not office.dms(office.ana)


def test_a_holiday_that_every_offer_meets_is_told_once(office):
    london = office.slack.add_user("lon", "Europe/London")
    office.types("Sync with @lon every Friday")
    ballot = office.ballot(london)
    assert (ballot.buttons.count("Accept"), ballot.text.count("Good Friday")) == (5, 1)
