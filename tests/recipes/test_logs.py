"""Random logs of deals' events, with faulty cells that are mended later. Nothing may be lost unheld, or go twice."""

import random
from collections import Counter
from datetime import timedelta

import pytest

from tests.feeds.night import MON, forward, morning_after, resized
from tests.recipes.taking import held, open_desk
from tests.recipes.test_commands import write

DAYS = [MON + timedelta(days) for days in range(4)]
FAULTS = [{"rate": "#N/A"}, {"buy_amount": ""}, {"counterparty": "ALDR"}, {"product": "forwrd"}, {"value": "#N/A"}]


def true_log(chance):
    """Each row with its day and the events that it stands for."""
    log = []
    for number in range(1, 5):
        traded, euros = chance.choice(DAYS[:2]), number * 100_000
        for day in DAYS[DAYS.index(traded) :]:
            value = {"value": f"{number}{day.day}", "value_currency": "EUR", "valued_at": f"{day}T17:00:00Z"}
            valuation = (number, "value", day, int(value["value"]))
            deal = forward(number, traded)
            if day == traded:
                log.append((day, resized(deal, euros) | value, [(number, "NEWT", day, euros), valuation]))
            elif chance.random() < 0.15:
                end = {"ended_on": str(day), "end_reason": "terminated", "action": chance.choice(["", "TERM"])}
                log.append((day, resized(deal, euros) | end, [(number, "TERM", day, None)]))
                break
            else:
                for _ in range(chance.choice([0, 0, 1, 2])):
                    euros -= 10_000
                    change = {"action": "MODI", "event_type": "ETRM", "event_date": str(day)}
                    log.append((day, resized(deal, euros) | change, [(number, "MODI", day, euros)]))
                log.append((day, resized(deal, euros) | value | {"action": "VALU"}, [valuation]))
    return sorted(log, key=lambda entry: entry[0])


def events_in(reports, numbers):
    for one in reports:
        number = int(numbers[one.uti])
        if one.action != "VALU":
            yield number, one.action, one.event_date, one.get("2.55")
        if one.get("2.21"):
            yield number, "value", one.event_date, one.get("2.21")


@pytest.mark.parametrize("seed", [23, 69, 191, 198])
def test_each_event_goes_once_and_in_order_or_something_is_held(tmp_path, ledger, ledger_url, seed):
    chance, desk, sent = random.Random(seed), open_desk(tmp_path, ledger, ledger_url), []
    log, style = true_log(chance), chance.choice(["growing", "daily", "one name"])
    faulty = {at: chance.choice(FAULTS) for at in range(len(log)) if chance.random() < 0.25}
    forgotten = {at for at in faulty if chance.random() < 0.2}

    def give(name, places):
        if places:
            desk.take(path=write(*(log[at][1] | faulty.get(at, {}) for at in places), name=tmp_path / name))
            sent.extend(desk.send())

    def table_of(day):
        places = [at for at, entry in enumerate(log) if entry[0] == day or (style == "growing" and entry[0] < day)]
        return f"{day}.csv" if style == "daily" else "deals.csv", places

    for day in DAYS:
        desk.now = morning_after(day)
        give(*table_of(day))
        for at in sorted(faulty.keys() - forgotten):
            if log[at][0] <= day and (day == DAYS[-1] or chance.random() < 0.5):
                del faulty[at]
                give(*chance.choice([(f"fix{at}.csv", [at]), table_of(day if style == "growing" else log[at][0])]))

    arrived = list(events_in(sent, dict(desk.rows("trades", "uti", "deal_id"))))
    meant = [event for *_, events in log for event in events]
    assert {event for event, times in Counter(arrived).items() if times > 1 and event[1] != "MODI"} == set()
    assert set(arrived) <= set(meant)
    assert bool(set(meant) - set(arrived)) <= bool(held(desk))
    last_of_each_day = {one[:3]: one[3] for one in arrived}
    assert last_of_each_day == {one[:3]: one[3] for one in meant if one in arrived}
