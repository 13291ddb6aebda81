"""A withdrawn report brings its question back at once, under its own day."""

import pytest
import sqlalchemy as sa

from submit.ledger.schema import reports
from tests.feeds.night import FRI, MON, THU, TUE, WED, forward, resized, valued, write_table

ONE, TWO = forward(1, end_date=str(THU)), forward(2)
ENDED = ONE | {"ended_on": str(TUE), "end_reason": "terminated"}


def bring(mill, day, *rows):
    """A night whose reports stay in the queue."""
    mill.now = mill.now.replace(day=day.day + 1)
    mill.client.submit(write_table(mill.folder / "export.csv", valued(rows, day)), snapshot="mill", date=day)


def reject_and_withdraw(mill, *actions):
    while mill.send():
        pass
    with mill.ledger.reading() as db:
        sent = dict(db.execute(sa.select(reports.c.id, reports.c.action).where(reports.c.state == "sent")).all())
    failed = [id_ for id_, one in sent.items() if one in actions]
    mill.answer("rejected", *failed)
    mill.answer("accepted", *(sent.keys() - failed))
    mill.client.withdraw(*(f"report:{id_}" for id_ in failed))


@pytest.mark.parametrize("later", [(), (WED, THU, FRI)], ids=["at once", "matured"])
def test_a_withdrawn_end_keeps_its_day(mill, later):
    mill.night(MON, ONE, TWO)
    bring(mill, TUE, ENDED, TWO)
    reject_and_withdraw(mill, "TERM")
    assert len(mill.alarms("question")) == 1
    for day in later:
        mill.night(day, TWO)
    assert (mill.say("terminated", "1"), mill.questions) == (["TERM/ETRM 1 Tue"], [])


@pytest.mark.parametrize("later", [(), (WED, THU, FRI)], ids=["at once", "matured"])
@pytest.mark.parametrize(
    ("choice", "sent", "bank"), [("amended", ["MODI/TRAD 1 Tue"] * 2, "SAW"), ("corrected", ["CORR 1 Mon"], "ALDER")]
)
def test_a_withdrawn_change_keeps_its_day(mill, later, choice, sent, bank):
    deal = ONE | {"counterparty": bank}
    mill.night(MON, deal, TWO)
    mill.night(TUE, resized(deal, 600), TWO)
    mill.client.answer(choice, "1")
    reject_and_withdraw(mill, sent[0][:4])
    assert mill.questions == [("1", "changed")]
    for day in later:
        mill.night(day, *[resized(deal, 600)] * (day <= THU), TWO)
    assert (mill.say(choice, "1"), mill.reports[0].get("2.55"), mill.questions) == (sent, 600, [])


def test_an_export_that_agrees_with_the_book_again_closes_the_question(mill):
    mill.night(MON, ONE, TWO)
    mill.night(TUE, resized(TWO, 600))
    for choice, deal, action in (("terminated", "1", "TERM"), ("amended", "2", "MODI")):
        mill.client.answer(choice, deal)
        reject_and_withdraw(mill, action)
    assert (mill.night(WED, ONE, TWO), mill.questions) == (["VALU 1 Wed", "VALU 2 Wed"], [])


def test_an_end_that_is_listed_again_goes_again(mill):
    mill.night(MON, ONE)
    bring(mill, TUE, ENDED)
    reject_and_withdraw(mill, "TERM")
    assert (mill.night(WED, ENDED), mill.questions) == (["TERM/ETRM 1 Tue"], [])


def test_a_report_that_was_made_by_hand_raises_no_question(mill):
    mill.night(MON, ONE)
    by_hand = resized(ONE, 600) | {"action": "MODI", "event_type": "TRAD", "event_date": str(MON)}
    mill.client.submit(write_table(mill.folder / "by-hand.csv", [by_hand]))
    reject_and_withdraw(mill, "MODI")
    assert mill.questions == []


def test_a_withdrawn_new_trade_is_not_put_down_to_another_system(mill):
    bring(mill, MON, ONE)
    reject_and_withdraw(mill, "NEWT")
    mill.night(TUE, ONE)
    assert ["NEWT was withdrawn" in one.detail for one in mill.client.questions()] == [True]


def test_a_change_and_an_end_of_one_day_both_come_back(mill):
    mill.night(MON, ONE)
    mill.night(TUE, resized(ENDED, 600))
    mill.client.answer("unwound", "1")
    reject_and_withdraw(mill, "MODI", "TERM")
    assert mill.say("unwound", "1") + mill.say("terminated", "1") == ["MODI/ETRM 1 Tue", "TERM/ETRM 1 Tue"]
