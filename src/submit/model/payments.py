"""A derivative's other payments. Each is reported once, and a repository keeps it until another of its type comes."""

import functools
from collections.abc import Container, Sequence
from decimal import Decimal

from submit.catalogue import Message
from submit.model.groups import GroupRow, fields_of, rows_of
from submit.model.report import Report

PAYMENT_TYPE, PAYMENT_AMOUNT, PAYMENT_DATE = "2.73", "2.74", "2.76"
UPFRONT, UNWIND = "UFRO", "UWIN"


@functools.cache
def payment_keys(message: Message) -> tuple[str, ...]:
    return tuple(key for key, field in message.fields.items() if field.group == "other payment")


def payment_types(report: Report) -> set[str]:
    """Under SFTR that number is another field's."""
    return set(filter(None, report.get(PAYMENT_TYPE) or ())) if payment_keys(report.message) else set()


def kept(earlier: Sequence[GroupRow], report: Report) -> list[GroupRow]:
    """The payments that a repository has after this report."""
    keys, types = payment_keys(report.message), payment_types(report)
    return [one for one in earlier if one[keys.index(PAYMENT_TYPE)] not in types] + rows_of(report, keys)


def without_payments(report: Report, made: Container[GroupRow]) -> Report:
    """Without the payments that earlier events have reported."""
    if not (payments := payments_in(report)):
        return report
    return with_payments(report, [one for one in payments if one not in made])


def payments_in(report: Report) -> list[GroupRow]:
    return rows_of(report, payment_keys(report.message)) if payment_types(report) else []


def with_payments(report: Report, payments: Sequence[GroupRow]) -> Report:
    """In place of its own."""
    return report.changed(fields_of(keys, payments)) if (keys := payment_keys(report.message)) else report


def unwind_fees(report: Report) -> list[GroupRow]:
    return [one for one in payments_in(report) if one[payment_keys(report.message).index(PAYMENT_TYPE)] == UNWIND]


def places_in(report: Report) -> tuple[int, ...]:
    """Of a payment's type, amount and date."""
    return tuple(map(payment_keys(report.message).index, (PAYMENT_TYPE, PAYMENT_AMOUNT, PAYMENT_DATE)))


def as_zero(payment: GroupRow, amount: int) -> GroupRow:
    return (*payment[:amount], Decimal(0), *payment[amount + 1 :])


def with_zeros_for(undue: Container[GroupRow], state: Report) -> Report:
    payments = [as_zero(one, places_in(state)[1]) if one in undue else one for one in payments_in(state)]
    return with_payments(state, payments)
