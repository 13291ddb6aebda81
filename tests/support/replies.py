"""Replies written from the schemas, with nothing of the sandbox in them, and a ledger with files awaiting them."""

import itertools
import shutil
from collections import Counter
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple
from xml.sax.saxutils import escape

import pytest

FIRM, OTHER = "9845000EXAMPLEFIRM63", "9845000EXAMPLEBANK18"
SENT_AT = datetime(2026, 3, 2, 18, tzinfo=UTC)
DAY = date(2026, 3, 2)
_ISO = "urn:iso:std:iso:20022:tech:xsd:"


class Key(NamedTuple):
    """A report, as it is sent and as a reply quotes it. None leaves a part out."""

    uti: str | None = None
    action: str | None = "NEWT"
    stamp: datetime | None = SENT_AT
    event_type: str | None = "TRAD"
    day: date | None = DAY
    party: str | None = FIRM
    other: str | None = OTHER
    portfolio: str | None = None
    record_id: str | None = None

    def only(self, *parts):
        return Key(*(value if name in parts else None for name, value in self._asdict().items()))


def trade(number, **parts):
    return Key(f"{FIRM}T{number}", **parts)


def margin(portfolio, **parts):
    return Key(**{"action": "MARU", "event_type": None, "portfolio": portfolio} | parts)


def _tag(path, text):
    """Nothing if there is no text."""
    if text is None:
        return ""
    names = path.split("/")
    return "".join(f"<{name}>" for name in names) + str(text) + "".join(f"</{name}>" for name in reversed(names))


def _document(identifier, root, body):
    return f'<Document xmlns="{_ISO}{identifier}"><{root}>{body}</{root}></Document>'.encode()


def _rules(tag, rules):
    return "".join(_tag(tag, _tag("Id", code) + _tag("Desc", escape(text))) for code, text in rules)


def accepted(key):
    return key, "ACPT", ()


def rejected(key, code="EMIR-VR-2044-02", text="The expiry is too early."):
    return key, "RJCT", ((code, text),)


def _counts(noun, good, bad):
    return _tag(f"TtlNbOf{noun}", good + bad) + _tag(f"TtlNbOf{noun}Accptd", good) + _tag(f"TtlNbOf{noun}Rjctd", bad)


def _file_counts(files, file_count):
    bad = sum(status != "ACPT" for status in files.values())
    return _counts("Rpts", (file_count or len(files) or 1) - bad, bad)


def _file_statuses(files):
    return "".join(
        _tag("NbOfRptsRjctdPerErr", _tag("DtldNb", 1) + _tag("RptSts", _tag("MsgRptId", name) + _tag("Sts", status)))
        for name, status in files.items()
    )


def _tally(entries, unlisted=(0, 0)):
    statuses = Counter(status for _, status, _ in entries)
    return statuses["ACPT"] + unlisted[0], statuses["RJCT"] + unlisted[1]


def _transactions(entries, identify, unlisted):
    if not entries and unlisted == (0, 0):
        return _tag("DataSetActn", "NOTX")
    listed = "".join(
        _tag("TxsRjctnsRsn", _tag("TxId", identify(key)) + _tag("Sts", status) + _rules("DtldVldtnRule", rules))
        for key, status, rules in entries
    )
    return _tag("DtldSttstcs", _counts("Txs", *_tally(entries, unlisted)) + listed)


def _emir_id(key):
    return (
        _tag("ActnTp", key.action)
        + _tag("RptgTmStmp", key.stamp and key.stamp.isoformat().replace("+00:00", "Z"))
        + _tag("DerivEvtTp", key.event_type)
        + _tag("DerivEvtTmStmp/Dt", key.day)
        + _tag("OthrCtrPty/Lgl/Id/LEI", key.other)
        + _tag("UnqIdr/UnqTxIdr", key.uti)
        + _tag("CollPrtflCd/Prtfl/Cd", key.portfolio)
    )


def auth092(*entries, more_accepted=0, more_rejected=0, files=None, file_count=None):
    """A share for each reporting counterparty. `files` gives statuses by name, and `more_…` are only counted."""
    files, shares = files or {}, {}
    for entry in entries:
        shares.setdefault(entry[0].party, []).append(entry)
    body = ""
    for number, (party, listed) in enumerate((shares or {FIRM: []}).items()):
        body += _tag(
            "RjctnSttstcs",
            _tag("CtrPtyId", _tag("RptgCtrPty/LEI", party) + _tag("RptSubmitgNtty/LEI", FIRM))
            + _tag("RptSttstcs", _file_counts(files, file_count) + _file_statuses(files))
            + _tag(
                "DerivSttstcs", _transactions(listed, _emir_id, (0, 0) if number else (more_accepted, more_rejected))
            ),
        )
    totals = _file_counts(files, file_count) + _counts("Txs", *_tally(entries, (more_accepted, more_rejected)))
    return _document(
        "auth.092.001.04", "DerivsTradRjctnSttstclRpt", _tag("RjctnSttstcs/Rpt", _tag("RefDt", DAY) + totals + body)
    )


def _sftr_id(key):
    start = _tag("TechRcrdId", key.record_id) + _tag("RptgCtrPty/LEI", key.party)
    if key.other is None:
        return _tag("CollReuse", start + _tag("RptSubmitgNtty/LEI", FIRM))
    start += _tag("OthrCtrPty/Lgl/LEI", key.other)
    if key.portfolio:
        return _tag("MrgnRptg", start + _tag("CollPrtflId", key.portfolio))
    return _tag("Tx", start + _tag("UnqTradIdr", key.uti))


def auth084(*entries, more_accepted=0, files=None):
    body = _tag("RptSttstcs", _file_counts(files or {}, None) + _file_statuses(files or {}))
    body += _tag("TxSttstcs", _transactions(entries, _sftr_id, (more_accepted, 0)))
    return _document("auth.084.001.02", "SctiesFincgRptgTxStsAdvc", _tag("TxRptStsAndRsn/Rpt", body))


def advice(file, status, *entries, counts=None, rules=()):
    """One file's part of an auth.031. `counts` are by status."""
    each = "".join(
        _tag("NbOfRcrdsPerSts", _tag("DtldNbOfRcrds", n) + _tag("DtldSts", code)) for code, n in (counts or {}).items()
    )
    statistics = _tag("Sttstcs", _tag("TtlNbOfRcrds", sum(counts.values())) + each) if counts else ""
    records = "".join(
        _tag("RcrdSts", _tag("OrgnlRcrdId", key.record_id or key.uti) + _tag("Sts", code) + _rules("VldtnRule", why))
        for key, code, why in entries
    )
    message = _tag("MsgSts", _tag("Sts", status) + _rules("VldtnRule", rules) + statistics)
    return _tag("StsAdvc", _tag("MsgRptIdr", file) + message + records)


def auth031(*advices):
    return _document("auth.031.001.01", "FinInstrmRptgStsAdvc", "".join(advices))


def enveloped(document, related=None, message_id="TR-0001"):
    def heading(identifier):
        parties = "".join(_tag(f"{side}/OrgId/Id/OrgId/Othr/Id", code) for side, code in (("Fr", "TR"), ("To", FIRM)))
        times = _tag("MsgDefIdr", "auth.092.001.04") + _tag("CreDt", "2026-03-02T18:20:00Z")
        return parties + _tag("BizMsgIdr", identifier) + times

    parts = heading(message_id) + _tag("Rltd", related and heading(related))
    header = f'<AppHdr xmlns="{_ISO}head.001.001.01">{parts}</AppHdr>'
    return (
        f'<BizData xmlns="{_ISO}head.003.001.01"><Hdr>{header}</Hdr><Pyld>{document.decode()}</Pyld></BizData>'.encode()
    )


CONFIG = """
[firm]
lei = "9845000EXAMPLEFIRM63"
country = "SE"
[ledger]
url = "{url}"
"""
DESTINATION = """
[destinations.{name}]
style = "{style}"
environment = "test"
account = "RP1234"
host = "127.0.0.1"
user = "{name}"
agent = true
host_keys = "known_hosts"
"""


def write_config(folder, url="sqlite:///ledger.db", more=""):
    """Two destinations that are never connected to. `more` goes on after the last, `regis`."""
    destinations = DESTINATION.format(name="dtcc", style="dtcc") + DESTINATION.format(name="regis", style="regis-tr")
    (folder / "submit.toml").write_text(CONFIG.format(url=url) + destinations + more)
    return folder / "submit.toml"


class Desk:
    """Puts files in a ledger as if they had been sent, and hands it replies."""

    def __init__(self, config):
        from submit.config import load_settings
        from submit.ledger.store import open_ledger

        self.settings = load_settings(config)
        self.ledger = open_ledger(self.settings.ledger.url)
        self._trades, self._sequence, self._names = {}, itertools.count(1), itertools.count(1)

    def send(self, *keys, to="regis", message="emir-trade", state="delivered"):
        """Returns the file's `id`, `name` and `message_id`. Its `state` may also be `built` or `in_doubt`."""
        from types import SimpleNamespace

        from submit.catalogue import load_message
        from submit.ledger import files
        from submit.transport.naming import name_file

        sequence = next(self._sequence)
        name, message_id = name_file(self.settings.destination(to), load_message(message), FIRM, SENT_AT, sequence)
        with self.ledger.writing() as db:
            ids = self._queue(db, keys, to, message)
            members = [files.Sending(id, key.stamp, key.day, key.record_id) for id, key in zip(ids, keys, strict=True)]
            where = {"destination": to, "message": message, "name": name, "message_id": message_id}
            file = files.add_file(db, b"sent", members, built_at=SENT_AT, day=DAY, sequence=sequence, **where)
            if state == "delivered":
                files.mark_delivered(db, file.id, SENT_AT)
            elif state == "in_doubt":
                files.mark_in_doubt(db, file.id, SENT_AT, "The answer to the rename was lost.")
        return SimpleNamespace(id=file.id, name=name, message_id=message_id)

    def _queue(self, db, keys, to, message):
        from submit.catalogue import load_message
        from submit.ledger.bulk import insert_many, next_id
        from submit.ledger.entries import entry_of
        from submit.ledger.schema import contents, reports, trades
        from submit.ledger.sources import add_source
        from submit.ledger.transitions import add_counts
        from submit.model.report import Report

        first, new, rows = next_id(db, reports), [], []
        source = add_source(db, "day.csv", f"digest {first}", "", "file", SENT_AT, {})
        for id, key in enumerate(keys, first):
            identity = (message, key.uti or key.portfolio, key.party, key.other)
            if identity not in self._trades:
                self._trades[identity] = number = len(self._trades) + 1
                new.append((number, number.to_bytes(8), message, key.uti, key.party, key.other))
            parts = (key.action, key.day, key.event_type, key.portfolio, key.other)
            rows.append((id, self._trades[identity], message, *parts, b"", source, DAY, to, "queued", 1, id, False))
        insert_many(db, trades, "id key message uti party other_party", new)
        columns = (
            "id trade_id message action event_date event_type portfolio other_party fingerprint source_id taken_on"
        )
        insert_many(db, reports, f"{columns} destination state step turn waiting", rows)
        kind = load_message(message)
        stored = [Report(kind, {kind.roles.action: key.action, kind.roles.event_date: key.day}) for key in keys]
        insert_many(db, contents, "report_id packed", list(enumerate((entry_of(one).packed for one in stored), first)))
        add_counts(db, {(DAY, message, to, state): len(keys) for state in ("queued", "rows_in")})
        return range(first, first + len(keys))

    def receive(self, data, name=None, source=None, **options):
        from submit.feedback.receiving import Origin, receive

        name, at = name or f"reply-{next(self._names)}.xml", SENT_AT + timedelta(minutes=20)
        pieces = (data[start : start + 1000] for start in range(0, len(data), 1000))
        return receive(self.ledger, Origin.of(self.settings, source), name, pieces, at, **options).reply

    def _rows(self, query):
        with self.ledger.reading() as db:
            return [tuple(row) for row in db.exec_driver_sql(query)]

    def states(self):
        """In the order of sending. The day's counts must agree with them."""
        from submit.ledger.transitions import totals

        states = [state for (state,) in self._rows("SELECT state FROM reports ORDER BY id")]
        with self.ledger.reading() as db:
            assert +Counter(totals(db)) == Counter(states) + Counter(rows_in=len(states))
        return states

    def reasons(self):
        return sorted(self._rows("SELECT report_id, code, description FROM rejections"))

    def loose_ends(self):
        return [kind for (kind,) in self._rows("SELECT kind FROM loose_ends ORDER BY reply_id, number")]

    def file_states(self):
        return [state for (state,) in self._rows("SELECT state FROM files ORDER BY id")]


@pytest.fixture(scope="session")
def blank_ledger_file(tmp_path_factory):
    """Copying a ledger is far quicker than creating one."""
    from submit.ledger.store import open_ledger

    path = tmp_path_factory.mktemp("blank") / "ledger.db"
    open_ledger(f"sqlite:///{path}").close()
    return path


@pytest.fixture
def desk(tmp_path, blank_ledger_file):
    shutil.copy(blank_ledger_file, tmp_path)
    desk = Desk(write_config(tmp_path))
    with desk.ledger:
        yield desk


@pytest.fixture
def either_desk(tmp_path, ledger_url, blank_ledger_file):
    """On both databases."""
    shutil.copy(blank_ledger_file, tmp_path)
    desk = Desk(write_config(tmp_path, ledger_url))
    with desk.ledger:
        yield desk
