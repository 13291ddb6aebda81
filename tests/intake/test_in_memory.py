"""Reports that a program has made go through the same intake as a table's rows."""

from dataclasses import replace

import pytest

from submit.checking.pipeline import Checks
from submit.checking.sources import InMemory, MadeReport
from submit.intake.run import Intake, record
from submit.ledger.entries import load_reports
from tests.intake.desk import BAD, event, summary, valuation


def made(report, row, **columns):
    return MadeReport(replace(report, file="deals.csv", row=row), **columns)


def take(desk, *reports, **options):
    return desk.take(path=InMemory("night", reports), **options)


def test_they_are_sent_once(desk):
    reports = made(event("NEWT"), 2), made(valuation(5), 3)
    take(desk, *reports)
    assert summary(desk.send()) == ["NEWT 1", "VALU 1"]
    assert take(desk, *reports).duplicates == {"sent": 2}
    desk.audit()


def test_a_finding_names_the_users_file_row_and_column(desk):
    take(desk, made(event("NEWT", 1, BAD), 7, columns={"2.56": "Ccy"}))
    [error] = [one for one in desk.findings if one.blocks]
    assert (error.file, error.row, error.field, "Ccy" in error.message) == ("deals.csv", 7, "2.56", True)
    with desk.ledger.reading() as db:
        stored = load_reports(db, [1])[1]
    assert (stored.file, stored.row) == ("deals.csv", 7)


def test_reports_that_share_a_row_are_not_taken_for_one_another(desk):
    for _ in range(2):
        take(desk, made(event("NEWT", 1), 2), made(event("NEWT", 2, BAD), 2))
        assert [state for state in desk.states() if state != "replaced"] == ["queued", "held"]
    desk.audit()


def test_the_caller_sees_each_row_inside_its_own_transaction(desk):
    rows, source = [], InMemory("night", [made(event("NEWT"), 2), made(event("NEWT"), 3)])
    intake = Intake(source, Checks.of(desk.settings, now=desk.now), jobs=1, on_recorded=rows.extend)

    def fail_afterwards():
        with desk.ledger.writing() as db:
            record(db, desk.settings, intake)
            raise KeyError

    with pytest.raises(KeyError):
        fail_afterwards()
    assert [(row.id, row.event.row, row.is_duplicate) for row in rows] == [(1, 2, False), (0, 3, True)]
    assert desk.states() == []
