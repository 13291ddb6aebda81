"""A made-up mill's nightly exports, and what each sends. The repository accepts whatever leaves."""

import csv
from datetime import UTC, date, datetime, time, timedelta

import sqlalchemy as sa

from submit import Client
from submit.ledger import schema
from submit.reference.calendars import next_working_day
from tests.intake.desk import Desk
from tests.recipes.desk import ALDER, FORWARD, MILL, REGISTER
from tests.support.openssh import FIRM

MON, TUE, WED, THU, FRI = (date(2026, 3, 2) + timedelta(days) for days in range(5))
PARTIES = REGISTER.replace(MILL, FIRM)


def forward(number, traded=MON, **changes):
    return FORWARD | {"deal_id": str(number), "traded_at": f"{traded}T09:30:00Z"} | changes


def theirs(number):
    return f"{ALDER}T{number}"


def resized(deal, euros):
    return deal | {"sell_amount": str(euros), "buy_amount": str(euros * 11 // 10)}


def morning_after(day):
    return datetime.combine(next_working_day(day), time(7), UTC)


def write_table(path, rows, trailer=None):
    with path.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, list(dict.fromkeys(name for row in rows or [FORWARD] for name in row)))
        writer.writeheader()
        writer.writerows(rows)
        stream.write(f"{trailer}\n" if trailer else "")
    return path


def row_of(deal):
    lines = {
        f"{kind}.{name}": one[name] for kind in ("collateral", "reuse") for one in deal.get(kind, ()) for name in one
    }
    return {name: cell for name, cell in deal.items() if isinstance(cell, str)} | lines


def valued(deals, day):
    return [{"value": str(day.day), "value_currency": "EUR", "valued_at": f"{day}T17:00:00Z"} | one for one in deals]


class Offline(Client):
    def _deliver(self, *_):
        """The test sends the queue."""


class Mill(Desk):
    def __init__(self, folder, ledger, url):
        super().__init__(folder, ledger, url)
        (folder / "parties.csv").write_text(PARTIES)
        self.configure(more='[parties]\nfile = "parties.csv"\n')
        self.client = Offline(self.settings, clock=self.clock)
        self.client.ledger, self.mapping, self.now = ledger, None, morning_after(MON)

    def map(self, text):
        self.mapping = self.folder / "mapping.toml"
        self.mapping.write_text(text)

    def night(self, day, *deals, value=True, trailer=None, **options):
        """What goes, such as `NEWT/TRAD 1 Mon`."""
        self.now = max(self.now, morning_after(day))
        path = write_table(self.folder / f"{day}.csv", valued(deals, day) if value else deals, trailer)
        self.result = self.client.submit(path, snapshot="mill", date=day, mapping=self.mapping, **options)
        return self.sent()

    def say(self, choice, *deals, **options):
        self.result = self.client.answer(choice, *deals, **options)
        return self.sent()

    def sent(self):
        self.reports = []
        while reports := self.send():
            self.reports += reports
            with self.ledger.reading() as db:
                ids = db.scalars(sa.select(schema.reports.c.id).where(schema.reports.c.state == "sent")).all()
            self.answer("accepted", *ids)
        names = dict(self.rows("trades", "uti", "deal_id"))

        def told(report):
            event = "/".join(filter(None, (report.action, report.get(report.message.roles.event_type))))
            day = report.event_date and f"{report.event_date:%a}"
            return " ".join(filter(None, (event, names.get(report.uti), day)))

        return list(map(told, self.reports))

    @property
    def questions(self):
        return [(one.name, one.kind) for one in self.client.questions()]

    def alarms(self, *kinds):
        return [alarm for alarm in self.client.status().alarms if alarm.kind in kinds]
