"""Random lives of deals, exported each night through missed, repeated and cut nights, with truthful answers."""

import random
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

import pytest
from lxml import etree

from submit import Client, SubmitError
from submit.ledger.store import open_ledger
from submit.reference.calendars import next_working_day
from submit.sandbox.mailbox import mailboxes
from tests.feeds.night import MON, PARTIES, Offline, forward, morning_after, resized, valued, write_table
from tests.recipes.desk import BIRCH, SAWMILL
from tests.support.openssh import FIRM

DAYS = 9
SENDS = {"amended": "MODI", "unwound": "MODI", "corrected": "CORR", "terminated": "TERM", "error": "EROR"}


@dataclass
class Life:
    number: int
    traded: date
    expiry: date
    counterparty: str
    euros: int
    shows_uti: bool
    end: tuple[str, date] | None = None
    lists_its_end: bool = False
    changes: list[tuple[str, date, int]] = field(default_factory=list)
    listed: bool = False

    def row(self):
        deal = forward(self.number, self.traded, end_date=str(self.expiry), counterparty=self.counterparty)
        return resized(deal, self.euros) | {"uti": self.uti if self.shows_uti else ""}

    @property
    def uti(self):
        return f"{BIRCH}{self.number}" if self.counterparty == "BIRCH" else ""


class Firm:
    def __init__(self, seed):
        self.chance, self.lives = random.Random(seed), {}

    def live_a_day(self, day):
        """Returns that night's export."""
        chance = self.chance
        for life in self.open_on(day):
            dice = chance.random()
            if dice < 0.1 and day < life.expiry:
                life.end, life.lists_its_end = (chance.choice(["terminated", "error"]), day), chance.random() < 0.4
            elif dice < 0.25 and day < life.expiry:
                life.euros -= 1000
                life.changes.append((chance.choice(["amended", "unwound", "corrected"]), day, life.euros))
            life.shows_uti |= chance.random() < 0.3
        for _ in range(6 if day == MON else chance.randrange(3)):
            expiry, number = day, len(self.lives) + 1
            for _ in range(chance.choice([2, 4, 100, 100])):
                expiry = next_working_day(expiry)
            bank = chance.choice(["ALDER", "SAW", "BIRCH"])
            self.lives[number] = Life(number, day, expiry, bank, number * 100_000, chance.random() < 0.5)
        rows = [life.row() for life in self.open_on(day)]
        ended = [life for life in self.lives.values() if life.lists_its_end and life.end[1] == day]
        return rows + [life.row() | {"end_reason": life.end[0], "ended_on": str(day)} for life in ended]

    def open_on(self, day):
        return [life for life in self.lives.values() if not life.end and life.expiry >= day]

    def truth(self, question):
        """The choice and its options."""
        life = self.lives[int(question.deal_id)]
        if question.kind == "uti":
            return "uti", {"uti": life.uti}
        if question.kind == "old":
            return "new", {}
        assert question.kind in ("gone", "changed"), question
        earlier = [one for one in life.changes if one[1] <= question.day]
        if question.kind == "changed" and "as-reported" in question.choices:  # a late export contradicts the book
            if any(choice == "corrected" for choice, *_ in life.changes[len(earlier) :]):
                return "as-reported", {}
            if "Its NEWT has the terms of" in question.detail:
                life.changes.insert(0, ("corrected", life.traded, None))
                return "corrected", {}
        choice, day, *_ = life.end if question.kind == "gone" else earlier[-1]
        return choice, {} if choice in ("error", "corrected") else {"on": day}


def repository_holds(settings, day, folder):
    [box] = mailboxes(settings, folder / "sandbox")
    files = box.report_state(day, morning_after(day), folder / "state", page=500, everything=False)
    states = [one for file in files for one in etree.parse(file.path).iterfind(".//{*}DerivsTradStatRpt//{*}Stat")]
    return sorted(
        (one.findtext(".//{*}RptgCtrPty//{*}LEI"), Decimal(one.findtext(".//{*}NtnlAmt/{*}FrstLeg/{*}Amt/{*}Amt")))
        for one in states
    )


@pytest.mark.parametrize("seed", range(3))
def test_the_repository_ends_with_the_true_book(seed, sandbox, tmp_path):
    (tmp_path / "parties.csv").write_text(PARTIES)
    (tmp_path / "mapping.toml").write_text('snapshot = "mill"\n[total]\nline = "Rows: {rows}"\n')
    box = sandbox(more='[parties]\nfile = "parties.csv"\n')
    firm, events, late, taken = Firm(seed), [], [], []
    chance, days = firm.chance, [MON]
    for _ in range(DAYS):
        days.append(next_working_day(days[-1]))

    def clock():
        return box.now

    def send(day, rows, keep=None):
        trailer = f"Rows: {len(rows)}" if keep is None else None
        path = write_table(tmp_path / "deals.csv", valued(rows, day)[:keep], trailer)
        events.extend((result := client.submit(path, date=day, mapping=tmp_path / "mapping.toml")).events)
        for row in rows:
            firm.lives[int(row["deal_id"])].listed = True
        return result

    def answer(share):
        while asked := [one for one in client.questions() if chance.random() < share]:
            for question in asked:
                choice, options = firm.truth(question)
                box.now += timedelta(minutes=1)
                events.extend(client.answer(choice, question.deal_id, **options).events)

    with open_ledger(box.settings.ledger.url) as ledger, Client(box.settings, clock=clock) as online:
        client = Offline(box.settings, clock=clock)
        client.ledger = ledger
        for day in days:
            box.now, rows = morning_after(day), firm.live_a_day(day)
            night = (
                "whole"
                if day in (days[0], days[-1])
                else chance.choice(["whole"] * 3 + ["missed", "late", "cut", "again"])
            )
            if night == "cut":
                with pytest.raises(SubmitError, match="--confirm"):
                    send(day, rows, keep=chance.randrange(len(rows)))
            if night == "late":
                late.append((day, rows))
            if night in ("whole", "again") or (night == "cut" and chance.random() < 0.5):
                send(day, rows)
                taken.append((day, rows))
                while late:
                    send(*late.pop())
            if night == "again":
                assert send(*chance.choice(taken)).tally.rows == 0
            answer(1 if day == days[-1] else 0.5)
            assert (online.deliver().ok, online.collect().ok) == (True, True)
        assert {state for state, number in online.status().reports.items() if number} == {"accepted"}

    def sides(life):
        return [FIRM, SAWMILL] if life.counterparty == "SAW" else [FIRM]

    true_book = [(party, life.euros) for life in firm.open_on(box.now.date()) for party in sides(life)]
    assert repository_holds(box.settings, box.now.date(), tmp_path) == sorted(true_book)
    opened = sorted((int(one.deal_id), one.party) for one in events if one.action == "NEWT")
    assert opened == sorted(
        (life.number, party) for life in firm.lives.values() if life.listed for party in sides(life)
    )
    for event in events:
        life = firm.lives[int(event.deal_id)]
        happened = [(SENDS[choice], day) for choice, day, *_ in filter(None, [*life.changes, life.end])]
        if event.action in ("MODI", "TERM"):
            assert (event.action, event.event_date) in happened
        elif event.action != "NEWT":
            assert event.action in dict(happened)
