from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from submit.tables.formats.cells import CellError
from submit.tables.formats.dates import DateStyle, order_shown, read_date, read_timestamp
from submit.tables.formats.numbers import mark_shown, read_number, without_dust

amounts = st.integers(0, 13).flatmap(lambda places: st.decimals(-(10**20), 10**20, places=places))
days = st.dates(date(1900, 1, 1), date(2199, 12, 31))


@given(
    value=amounts,
    signs=st.sampled_from([(".", ""), (".", ","), (".", " "), (".", "'"), (",", ""), (",", "."), (",", " ")]),
    negative=st.sampled_from(["-{}", "({})", "−{}", "{}-"]),
)
def test_a_number_in_any_convention_is_read_right_or_not_at_all(value, signs, negative):
    mark, thousands = signs
    text = f"{value.copy_abs():,f}".translate({ord(","): thousands, ord("."): mark})
    text = negative.format(text) if value < 0 else text
    assert read_number(text, mark) == value
    assert mark_shown(text) in (mark, None)
    try:
        assert read_number(text, None) == value
    except CellError as error:
        assert error.code == "TABLE-AMBIGUOUS"


@pytest.mark.parametrize(
    ("text", "expected"),
    [(".5", "0.5"), ("5.", "5"), ("1.5e-05", "0.000015"), ("2.5e+07", "25000000"), ("1E+6", "1000000")],
)
def test_what_programs_print_is_read_exactly(text, expected):
    assert str(read_number(text, None)) == expected


@pytest.mark.parametrize(
    "text",
    ["NaN", "inf", "1_000", "٣", "1,23,456", "1.2.3", "12 34", "--1", "(-1)", "-1-", ".", "-", "5m", "€5", "1.23E+06"],
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(CellError):
        read_number(text, ".")


@given(st.decimals(1, 10**6, places=2), st.decimals(1, 10**6, places=2))
def test_dust_comes_off_a_sum_of_floats_and_leaves_the_true_sum(one, other):
    dusty = Decimal(repr(float(one) + float(other)))
    assert (without_dust(dusty) or dusty) == one + other


PATTERNS = ["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d.%m.%Y", "%d %b %Y", "%d-%b-%Y", "%d%b%Y", "%B %d, %Y", "%a, %d %B %Y"]


@given(day=days, pattern=st.sampled_from(PATTERNS))
def test_a_date_that_reads_one_way_needs_no_convention(day, pattern):
    assert read_date(day.strftime(pattern), DateStyle()) == day


@given(day=days, order=st.sampled_from(["dmy", "mdy"]), by=st.sampled_from("/-"))
def test_a_date_with_slashes_is_read_right_or_not_at_all(day, order, by):
    text = by.join(map(str, (day.day, day.month, day.year) if order == "dmy" else (day.month, day.day, day.year)))
    assert read_date(text, DateStyle(order)) == day
    assert order_shown(text) == (order if day.day > 12 else None)
    if day.day > 12 or day.day == day.month:
        assert read_date(text, DateStyle()) == day
    else:
        with pytest.raises(CellError, match="--date-order"):
            read_date(text, DateStyle())


@given(
    seconds=st.integers(0, 4 * 10**9),
    quarters=st.integers(-48, 56),
    pattern=st.sampled_from(
        ["%Y-%m-%dT%H:%M:%S%z", "%d.%m.%Y %H:%M:%S %z", "%Y%m%d-%H:%M:%S%z", "%d %b %Y %I:%M:%S %p %Z"]
    ),
)
def test_a_time_with_an_offset_is_the_same_moment_in_utc(seconds, quarters, pattern):
    moment = datetime.fromtimestamp(seconds, UTC)
    read = read_timestamp(moment.astimezone(timezone(timedelta(minutes=15 * quarters))).strftime(pattern), DateStyle())
    assert (read, read.tzinfo) == (moment, UTC)


@pytest.mark.parametrize(
    "text", ["2026-02-30 10:00", "2026-03-02 25:00", "2026-03-02 13:00 PM", "2026-03-02 10:00 CET", "13/13/2026 10:00"]
)
def test_what_is_no_time_is_refused(text):
    with pytest.raises(CellError, match="is not a timestamp"):
        read_timestamp(text, DateStyle())


@pytest.mark.parametrize("text", ["31-Jun-26", "10-Jnu-26"])
def test_a_cell_that_misses_its_stated_format_is_not_blamed_for_its_short_year(text):
    with pytest.raises(CellError, match="is no date by"):
        read_date(text, DateStyle(formats=["%d-%b-%y"]))
