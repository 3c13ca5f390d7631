"""An event is not written while news from it waits to be judged."""

from bot import jobs
from bot.meetings import judging
from bot.suites import mirroring
from tests.scenarios.suites.kit import at, meeting, starts, the_event


def test_an_edit_does_not_put_back_a_move_that_has_yet_to_be_judged(office):
    office.books()
    office.manage("Edit")
    ctx, id_ = office.bot.ctx, meeting(office).id
    assert not office.slack.submit(office.pm, {"Title": "Retro"})
    judging.judge(ctx, jobs.judge(id_, office.now))
    office.suite.move(the_event(office), at(4))
    writes = len(office.suite.writes)

    for _ in range(2):  # the first finds the move, and the second comes before it is judged
        mirroring.mirror(ctx, jobs.job_for(jobs.Kind.MIRROR, office.now, "", id_))
    assert len(office.suite.writes) == writes

    office.work()
    assert starts(the_event(office)) == [meeting(office).award.occurrences[0].span.start] == [at(4)]
