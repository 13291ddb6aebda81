"""A second opinion: the conditions of the fact table, read as they are written, with none of the product's rules.

It takes every value to be well formed, and knows only the reference data in `examples`.
"""

import ast
import csv
import operator
import re
from datetime import date, datetime, timedelta
from decimal import Decimal

from tests.rules.emir.examples import LEIS, MICS, NOW, STORED

BARRED = {"XAG", "XAU", "XBA", "XBB", "XBC", "XBD", "XDR", "XEU", "XFU", "XPD", "XPT", "XXX"}
COMPARISONS = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda value, codes: value in codes,
    ast.NotIn: lambda value, codes: value not in codes,
}
OF_A_VALUE = {
    "date": lambda value: value.date(),
    "left": lambda value, length: value[:length],
    "len": len,
    "matches": lambda value, pattern: bool(re.fullmatch(pattern, value)),
    "barred": lambda value: bool(BARRED & set(value.split("/"))),
    "is_lei": lambda value: bool(re.fullmatch("[A-Z0-9]{18}[0-9]{2}", value)),
    "is_ccy": lambda value: len(value) == 3,
    "is_pair": lambda value: "/" in value,
    "real_eic": lambda value: value != "X" * 16,
    "gleif": lambda value: value in LEIS,
    "status": lambda value: LEIS[value].status if value in LEIS else None,
    "branch": lambda value: value in LEIS and LEIS[value].branch,
    "mic": lambda value: value in MICS or value in ("XXXX", "XOFF"),
    "venue": lambda value: value in ("EURM", "EUMT"),
    "tc_platform": lambda value: value in ("GBMT", "XCME"),
    "rm": lambda value: value in ("EURM", "XCME"),
    "is_ccp": lambda value: False,
} | dict.fromkeys(("fmt", "digits", "optional", "eic", "upi"), lambda *_: True)


def read_table(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def _parse(text):
    text = re.sub(r"\b([123])\.([0-9]+)\b", r"f\1_\2", text)
    text = re.sub(r"\b([0-9]{4}-[0-9]{2}-[0-9]{2})\b", r"day('\1')", text)
    return ast.parse(text.replace(" = ", " == ").replace("1d", "one_day"), mode="eval").body


def _clauses(condition):
    for clause in condition.split("; "):
        parts = re.fullmatch(r"(?:if (.*) then )?(.*?)(?: else (.*))?", clause).groups()
        yield [part and _parse(part) for part in parts]


class Reading:
    """One report, or one repeat of a group in it."""

    def __init__(self, report, carried, group=None, position=0):
        self.report, self.carried, self.group, self.position = report, carried, group, position

    def field(self, key, back=0):
        value = self.report.values.get(key)
        if type(value) is tuple:
            position = self.position - back if self.report.message.fields[key].group == self.group else 0
            value = value[position] if 0 <= position < len(value) else None
        return value

    def name(self, name):
        if re.fullmatch("f[123]_[0-9]+", name):
            return self.field(name[1:].replace("_", "."))
        if name == "late":
            return self.report.event_date < self.report.timestamp.date() - timedelta(days=1)
        return {"TRUE": True, "FALSE": False, "receipt": NOW, "one_day": timedelta(days=1)}.get(name, name)

    def call(self, name, nodes):
        values = [self.value(node) for node in nodes]
        key = getattr(nodes[0], "id", "")[1:].replace("_", ".")
        match name:
            case "day":
                return date.fromisoformat(values[0])
            case "present" | "blank":
                return (values[0] is None) == (name == "blank")
            case "count":
                return sum(value is not None for value in values)
            case "known":
                return values[0] if key in self.carried else STORED[key]
            case "above":
                return self.field(key, back=1)
            case "kind" if values[0] is not None:
                return {"money": "MONEY", "percent": "PCT"}.get(self.report.kind(key, self.position), "BPS")
        return None if values[0] is None else OF_A_VALUE[name](*values)

    def value(self, node):
        match node:
            case ast.Name():
                return self.name(node.id)
            case ast.Set():
                return {item.id for item in node.elts}
            case ast.Call():
                return self.call(node.func.id, node.args)
            case ast.BinOp():
                left, right = self.value(node.left), self.value(node.right)
                return left and (left + right if isinstance(node.op, ast.Add) else left - right)
        return ast.literal_eval(node)

    def truth(self, node, premise):
        """None is a test on a blank field in a requirement, which passes with or without `not`."""
        match node:
            case ast.BoolOp():
                verdicts = [self.truth(part, premise) is not False for part in node.values]
                return all(verdicts) if isinstance(node.op, ast.And) else any(verdicts)
            case ast.UnaryOp():
                verdict = self.truth(node.operand, premise)
                return None if verdict is None else not verdict
            case ast.Compare():
                left, right, test = self.value(node.left), self.value(node.comparators[0]), type(node.ops[0])
                if left is None or right is None:
                    return test in (ast.NotEq, ast.NotIn) if premise else None
                assert isinstance(left, str | bool | int | Decimal | date | datetime)
                return COMPARISONS[test](left, right)
        verdict = self.value(node)
        return bool(verdict) if premise else verdict

    def keeps(self, clauses):
        for premise, then, otherwise in clauses:
            demand = then if premise is None or self.truth(premise, True) else otherwise
            if demand and self.truth(demand, False) is False:
                return False
        return True


class Oracle:
    def __init__(self, facts):
        self.rows = {row["code"]: row for row in read_table(facts / "emir-rules.tsv") if row["needs"] != "history"}
        self._clauses = {code: list(_clauses(row["condition"])) for code, row in self.rows.items()}
        self._presence = read_table(facts / "emir-presence.tsv")

    def cells(self, report):
        """The report's column of the presence table, if it has one."""
        level = "MARGIN" if report.message.name == "emir-margin" else report.get("2.154")
        column = f"{level}_{report.action}"
        return {row["field"]: row[column] for row in self._presence if row.get(column, "n/a") != "n/a"}

    def misplaced(self, report):
        cells = self.cells(report)
        return [key for key, cell in cells.items() if cell == ("-" if key in report.values else "M")]

    def broken(self, report, codes=None):
        cells = self.cells(report)
        carried = {key for key, cell in cells.items() if cell != "-"}
        fields = report.message.fields
        found = set()
        for code in codes or self.rows:
            row = self.rows[code]
            if row["field"] not in carried or report.action not in row["actions"].split(","):
                continue
            group = fields[row["field"]].group
            lengths = [len(value) for key, value in report.values.items() if group and fields[key].group == group]
            readings = (Reading(report, carried, group, position) for position in range(max(lengths, default=1)))
            if not all(reading.keeps(self._clauses[code]) for reading in readings):
                found.add(code)
        return found


def trial_values(field, condition=""):
    """Well-formed cells for a field, on both sides of the limits that rules set."""
    kind = field.formats[0].kind
    if field.codes:
        named = [code for code in field.codes if re.search(rf"\b{code}\b", condition)]
        return [*named, *(code for code in field.codes if code not in named)]
    days = "2026-03-03 2026-03-04 2026-03-02 2026-03-05 2027-03-05 2027-03-06 2024-04-28 2024-04-29 2014-02-11"
    days += " 2014-02-12 1949-12-31 1950-01-01"
    by_kind = {
        "date": days,
        "datetime": " ".join(f"{day}T{time}Z" for day in days.split() for time in ("09:30:00", "07:00:00")),
        "time": "06:00:00Z",
        "bool": "true false",
        "lei": "{BANK} {FIRM} {CCP} {LAPSED} {RETIRED} {BRANCH} {UNLISTED}",
        "currency": "EUR XAU",
        "pair": "EUR/USD",
        "country": "SE",
        "mic": "XXXX XOFF EURM EUMT EUSI GBMT XCME",
        "isin": "{ISIN}",
        "upi": "{UPI}",
        "eic": "{EIC} XXXXXXXXXXXXXXXX",
        "cfi": "SRCCSP",
        "uti": "{FIRM}T2 {FIRM}T1",
        "year": "2002",
        "text": "TEXT1",
        "count": "1",
    }
    by_field = {
        "1.9": "{FIRM}C1 {BANK}C1",
        "2.1": "old-uti",
        "2.2": "{FIRM}T1 {FIRM}T2",
        "2.5": "{COMPRESSOR}R1",
        "2.9": "SXCCSP",
        "2.138": "EUR/USD XAU/USD",
        "2.144": "XXXXXXXXXXXXXXXXXX99 " + by_kind["lei"],
    }
    if field.name == "Custom basket code":
        return ["{BANK}B1", "{UNLISTED}B1"]
    numbers = "1" if field.maximum else "1 101" if field.above is not None else "1 0 101"
    return f"{by_kind.get(kind, numbers)} {by_field.get(field.key, '')}".split()
