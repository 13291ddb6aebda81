"""Cost is counted in steps of SQLite's machine and in bytes, never in seconds."""

from datetime import timedelta

import pytest
import sqlalchemy as sa

from submit.catalogue import load_message
from submit.delivery.batching import build_file
from submit.ledger import verdicts
from submit.ledger.files import reports_in
from submit.ledger.schema.replies import VerdictCode
from submit.ledger.states import State
from submit.ledger.verdicts import ReportVerdict
from submit.sandbox.samples import sample_reports
from tests.intake.desk import BAD, FRIDAY, event, margin, valuation

pytestmark = pytest.mark.parametrize("ledger_url", ["sqlite"], indirect=True)


def steps_of_a_day(desk, trade):
    steps = []

    def count(connection, *_):
        connection.set_progress_handler(lambda: steps.append(1), 10)

    sa.event.listen(desk.ledger.engine, "checkout", count)
    desk.take(event("NEWT", trade, BAD), valuation(trade, trade), valuation(trade, 1))
    desk.take(event("NEWT", trade))
    desk.take(margin({"3.8": "true", "3.9": "CSA1", "3.15": str(trade + 1000)}))
    desk.recheck()
    assert len(desk.send()) == 4
    sa.event.remove(desk.ledger.engine, "checkout", count)
    return len(steps)


def test_a_days_work_costs_the_same_in_a_large_ledger_and_for_a_trade_with_a_long_life(desk, tmp_path):
    started = FRIDAY - timedelta(days=400)
    old = {"2.42": f"{started:%FT%TZ}", "2.28": f"{started:%FT%TZ}", "2.43": f"{started:%F}", "2.153": f"{started:%F}"}
    desk.take(event("NEWT", 1, old), valuation(1))
    desk.send()
    desk.answer(State.ACCEPTED, 1)
    small = steps_of_a_day(desk, 2)
    bytes_before, reports_before = bytes_of(desk), len(desk.states())  # each table and index starts with a page

    days = [FRIDAY - timedelta(days=back) for back in range(300, 0, -1)]
    desk.take(*(valuation(5, 1, {"2.153": f"{day:%F}", "2.23": f"{day:%FT%TZ}"}) for day in days))
    desk.take(*sample_reports(load_message("emir-trade"), 1000, 1, FRIDAY.date()))
    assert len(desk.send()) == 1300
    assert steps_of_a_day(desk, 3) < 1.3 * small

    assert (bytes_of(desk) - bytes_before) / (len(desk.states()) - reports_before) < 1300


@pytest.mark.parametrize("message", ["emir-trade", "sftr-trade"])
def test_a_report_that_is_sent_and_accepted_takes_at_most_1500_bytes_of_the_ledger(desk, message):
    """An empty ledger has a page for each table and index, which only a large one can spread thinly."""
    empty, reports = bytes_of(desk), 1000
    desk.take(*sample_reports(load_message(message), reports, 1, FRIDAY.date()))
    with desk.ledger.writing() as db:
        file = build_file(db, desk.settings, desk.settings.destination("regis"), desk.now)
        verdicts.note_reply_to(db, file.id, 1, desk.now)
        answers = [ReportVerdict(one, file.id, VerdictCode.ACCEPTED) for one in reports_in(db, file.id)]
        verdicts.record(db, 1, answers, desk.now)
    assert desk.states() == [State.ACCEPTED] * reports
    assert (bytes_of(desk) - empty) / reports + empty / 100_000 < 1500


def bytes_of(desk):
    with desk.ledger.reading() as db:
        pages, size = (db.exec_driver_sql(f"PRAGMA {name}").scalar() for name in ("page_count", "page_size"))
    return pages * size
