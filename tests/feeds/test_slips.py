"""Random exports with slips, each mended at once or after a later night. Every day must end up with its true terms."""

import random

import pytest

from submit import SubmitError
from submit.reference.calendars import next_working_day
from tests.feeds.night import MON, forward, resized

DAYS, DEALS = 7, 6
BROKEN = {"buy_currency": "XXY"}


def true_lives(chance, days):
    """By deal, its euros on each day. A day with None is that of its termination."""
    lives = {}
    for number in range(1, DEALS + 1):
        euros, life = number * 100_000, lives.setdefault(number, {})
        for day in days[0 if number < 4 else chance.randrange(len(days) - 1) :]:
            if life and number > 1 and chance.random() < 0.17:
                life[day] = None
                break
            life[day] = euros = euros + 10_000 * (bool(life) and chance.random() < 0.3)
    return lives


def export(lives, day):
    rows = []
    for number, life in lives.items():
        deal = forward(number, min(life), value=f"{number}{day.day}")
        if life.get(day):
            rows.append(resized(deal, life[day]))
        elif day in life and number % 2:
            rows.append(
                resized(deal, max(filter(None, life.values()))) | {"ended_on": str(day), "end_reason": "terminated"}
            )
    return rows


def with_slips(chance, rows):
    slips = [
        lambda row: None,
        lambda row: row | BROKEN,
        lambda row: row | {"ended_on": "", "end_reason": ""},
        lambda row: resized(row, int(row["sell_amount"]) - chance.choice([10_000, 500])),
    ]
    rest = (chance.choice(slips)(row) if chance.random() < 0.4 else row for row in rows[1:])
    return [rows[0] | BROKEN, *filter(None, rest)]


def true_answer(life, question):
    if question.kind == "old":
        return "new"
    if question.kind == "gone":
        assert life[max(life)] is None, question
        return "terminated"
    before = [life[day] for day in life if day < question.day]
    return "amended" if before and before[-1] != life[question.day] else "corrected"


def reported_life(reports):
    """What a repository makes of them, by event date and then by arrival."""
    stated, life = {one.event_date: one.get("2.55") for one in reports if one.action != "VALU"}, {}
    for day in sorted({one.event_date for one in reports}):
        life[day] = stated[max(one for one in stated if one <= day)]
    return life


@pytest.mark.parametrize("seed", [0, 1, 2, 20, 71, 98])
def test_each_day_ends_with_its_true_terms_and_its_valuation(mill, seed):
    chance, days = random.Random(seed), [MON]
    while len(days) < DAYS:
        days.append(next_working_day(days[-1]))
    lives, sent, unmended = true_lives(chance, days), [], []

    def night(day, rows):
        mill.night(day, *rows)
        sent.extend(mill.reports)

    for day in days:
        how = chance.choice(["right", "mended", "mended late", "missed"]) if days[0] < day < days[-1] else "right"
        if how.startswith("mended"):
            night(day, with_slips(chance, export(lives, day)))
        if how in ("mended late", "missed"):
            unmended.append(day)
            continue
        night(day, export(lives, day))
        chance.shuffle(unmended)
        while unmended:
            night(unmended[-1], export(lives, unmended.pop()))
        while (day == days[-1] or chance.random() < 0.5) and (questions := list(mill.client.questions())):
            name, choice = questions[0].name, true_answer(lives[int(questions[0].name)], questions[0])
            try:
                mill.say(choice, name)
            except SubmitError:  # it needs a day
                mill.say(choice, name, on=questions[0].day)
            sent.extend(mill.reports)

    numbers = dict(mill.rows("trades", "uti", "deal_id"))
    for number, life in lives.items():
        assert reported_life([one for one in sent if numbers[one.uti] == str(number)]) == life, number
    assert mill.alarms("snapshot") == []
