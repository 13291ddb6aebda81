"""A trade repository of a few lines behind real OpenSSH. It shares no code with the product.

It knows EMIR trade reports by their UTI, action type and one amount, and replies only when it is told to.
"""

import csv
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from tests.support import replies

_ACTIONS = {"New": "NEWT", "Mod": "MODI", "Crrctn": "CORR", "ValtnUpd": "VALU", "Termntn": "TERM", "Rvv": "REVI"}


class Event(NamedTuple):
    uti: str
    action: str
    amount: int | None
    """The valuation of a VALU, and otherwise the notional."""
    valuation: int | None = None
    """That of a CORR which gives one."""


def write_table(name, rows):
    """Cells by field number, written with no help from the product."""
    with Path(name).open("w", newline="") as stream:
        writer = csv.DictWriter(stream, list(dict.fromkeys(header for row in rows for header in row)))
        writer.writeheader()
        writer.writerows(rows)
    return name


def _text(element, path):
    return element.findtext(".//" + "/".join(f"{{*}}{name}" for name in path.split("/")))


def events_in(content):
    """Each report, with the key that a reply quotes."""
    for report in etree.fromstring(content).iterfind(".//{*}TradData/{*}Rpt/*"):
        uti, action = _text(report, "UnqTxIdr"), _ACTIONS[etree.QName(report).localname]
        amount = _text(report, "CtrctVal/Amt" if action == "VALU" else "NtnlAmt/FrstLeg/Amt/Amt")
        stamp, day = datetime.fromisoformat(_text(report, "RptgTmStmp")), _text(report, "DerivEvt/TmStmp/Dt")
        key = replies.Key(uti, action, stamp, None, date.fromisoformat(day), replies.FIRM, None)
        valuation = _text(report, "CtrctVal/Amt") if action == "CORR" else None
        yield Event(uti, action, amount and int(amount), valuation and int(valuation)), key


class Repository:
    def __init__(self, sshd):
        self._sshd = sshd
        self.accepted, self.failed = [], []
        """Events in the order of their arrival. The failed ones were rejected, or their file was lost."""
        self.received, self.lost, self.unsent_replies = {}, [], []
        """`received` has the reply to each file, by name."""
        self.loses_next_file = self.rejects_next_report = False

    def take_files(self):
        for path in sorted(self._sshd.uploads.glob("*.xml")):
            assert path.name not in self.received, f"{path.name} came twice"
            found = list(events_in(path.read_bytes()))
            path.rename(self._sshd.swept / path.name)
            if self.loses_next_file:
                self.loses_next_file = False
                self.lost.append(path.name)
                self.failed += [event for event, _ in found]
            else:
                verdicts = [self._judge(event, key) for event, key in found]
                self.received[path.name] = replies.auth092(*verdicts, files={path.name: "ACPT"})
                self.unsent_replies.append(path.name)

    def reply_to(self, name):
        self.unsent_replies.remove(name)
        (self._sshd.replies / f"I092_{name}").write_bytes(self.received[name])

    def reply_to_all(self):
        for name in reversed(list(self.unsent_replies)):
            self.reply_to(name)

    def _judge(self, event, key):
        is_known = any(one.uti == event.uti for one in self.accepted)
        assert not (is_known and event.action == "NEWT"), f"{event} came twice"
        if self.rejects_next_report or not (is_known or event.action == "NEWT"):
            self.rejects_next_report = False
            self.failed.append(event)
            return replies.rejected(key, "TR-1", "Try again.")
        self.accepted.append(event)
        return replies.accepted(key)
