"""Our verdicts against those of ISDA's Digital Regulatory Reporting, on its own reports.

Only what needs no reference data is compared. Every difference must be of a kind that is explained
here, and every explanation must be needed.
"""

import json
import re
from typing import NamedTuple

import pytest

from submit.iso20022.reading import read_reports
from submit.model.report import Report
from submit.rules.engine import Context, check_report
from tests.rules.emir.oracle import Oracle, read_table

LOST_ON_THE_WAY_TO_XML = {
    "countryOfTheCounterparty2": "1.10",
    "underlyingIdentificationType": "2.13",
    "customBasketCode": "2.17",
    "clearingTimestamp": "2.32",
    "tranche": "2.148",
}


class Difference(NamedTuple):
    code: str
    ours: bool
    """Whether it is we who raise it."""
    report: Report
    found: list
    on_field_values: set
    """What we raise on the values that DRR judged."""

    def malformed(self, *keys):
        return any(one.field in keys and one.message.partition(": ")[2].startswith('"') for one in self.found)


def drr_judges_values_that_its_xml_leaves_out(case):
    """Given the same values we agree."""
    return (f"EMIR-VR-{case.code}" in case.on_field_values) != case.ours


def drr_does_not_verify_isins_and_upis(case):
    key = {"2008-04": "2.8", "2014-01": "2.14", "2018-01": "2.18"}.get(case.code)
    return case.ours and case.malformed(key)


def drr_does_not_enforce_the_presence_of_a_fixed_legs_terms(case):
    return case.ours and case.code in ("2080-01", "2081-01") and "2.79" in case.report.values


def drr_lacks_a_clause_that_wants_a_field_blank(case):
    """For the spreads ESMA may have struck the clause out, so we only warn."""
    messages = [one.message for one in case.found if one.code.endswith(case.code)]
    return case.code in ("2093-01", "2109-01", "2134-04") and any("must be blank" in text for text in messages)


def drr_puts_a_stray_premium_currency_under_the_neighbouring_code(case):
    return case.code == ("2140-02" if case.ours else "2140-01") and case.report.get("2.10") not in ("OPTN", "SWPT")


def drr_fails_a_comparison_with_a_blank_expiration_date(case):
    return not case.ours and case.code in ("2044-03", "2153-08") and "2.44" not in case.report.values


def drr_tests_the_execution_timestamp_for_the_valuation_timestamp(case):
    return not case.ours and case.code == "2023-02" and case.report.get("2.42").year < 2014


def drr_wants_no_version_where_it_is_optional(case):
    return not case.ours and case.code == "2036-01" and case.report.get("2.34") in ("BIAG", "OTHR")


def drr_wants_a_package_price_in_a_newt(case):
    """The presence table makes it optional there."""
    return not case.ours and case.code == "2053-01" and case.report.action == "NEWT"


def drr_fails_the_multiplier_when_it_is_the_period_that_is_missing(case):
    """We raise EMIR-VR-2081-01."""
    blank = not {"2.81", "2.82"} & case.report.values.keys()
    return not case.ours and case.code == "2082-01" and blank and "EMIR-VR-2081-01" in case.on_field_values


def drr_raises_a_missing_basket_code_under_two_codes(case):
    """Given the same values we raise EMIR-VR-2017-01 alone: -03 only asks that it be blank without a basket."""
    return not case.ours and case.code == "2017-03" and "EMIR-VR-2017-01" in case.on_field_values


def drr_raises_a_tracking_number_off_venue_under_two_codes(case):
    """We raise EMIR-VR-2002-03 alone: -01 only asks for it on a venue."""
    return not case.ours and case.code == "2002-01" and "EMIR-VR-2002-03" in case.on_field_values


def drr_wants_no_load_type_for_a_delivery_point_that_is_no_eic(case):
    """ESMA wants it blank only where the code is 16 times X. We both raise EMIR-VR-2119-01 for the code itself."""
    return not case.ours and case.code == "2121-01" and case.malformed("2.119")


KINDS = [
    drr_judges_values_that_its_xml_leaves_out,
    drr_does_not_verify_isins_and_upis,
    drr_does_not_enforce_the_presence_of_a_fixed_legs_terms,
    drr_lacks_a_clause_that_wants_a_field_blank,
    drr_puts_a_stray_premium_currency_under_the_neighbouring_code,
    drr_fails_a_comparison_with_a_blank_expiration_date,
    drr_tests_the_execution_timestamp_for_the_valuation_timestamp,
    drr_wants_no_version_where_it_is_optional,
    drr_wants_a_package_price_in_a_newt,
    drr_fails_the_multiplier_when_it_is_the_period_that_is_missing,
    drr_raises_a_missing_basket_code_under_two_codes,
    drr_raises_a_tracking_number_off_venue_under_two_codes,
    drr_wants_no_load_type_for_a_delivery_point_that_is_no_eic,
]


@pytest.fixture(scope="module")
def corpus(shared):
    """Each valid report, the same with the values that DRR judged, and the codes that DRR raises."""
    folder = shared / "corpus/isda-drr"
    entries = []
    for row in read_table(folder / "verdicts.tsv"):
        if row["file"].startswith("valid/"):
            path = folder / row["file"]
            with path.open("rb") as stream:
                [(report, _)] = read_reports(stream, path.name)
            values = json.loads((folder / "fields" / f"{path.stem}.json").read_text(encoding="utf-8"))
            lost = {
                key: json.dumps(values[name]).strip('"')
                for name, key in LOST_ON_THE_WAY_TO_XML.items()
                if name in values
            }
            judged = Report.from_cells(report.message, report.cells() | lost)
            entries.append((report, judged, set(row["rules_failed_in_drr"].split())))
    return entries


@pytest.fixture(scope="module")
def oracle(shared):
    return Oracle(shared / "facts")


def comparable(oracle, report):
    needs = {"report", "other", "mic"} if report.get("2.41") in ("XXXX", "XOFF") else {"report", "other"}
    return {code for code, row in oracle.rows.items() if row["needs"] in needs}


def test_we_agree_with_drr_but_for_the_differences_explained_here(corpus, oracle):
    agreed, differences = 0, []
    for report, judged, theirs in corpus:
        context = Context(report.timestamp)
        found = check_report(report, context)
        ours = {one.code for one in found}
        on_field_values = {one.code for one in check_report(judged, context)}
        agreed += len(ours & theirs & comparable(oracle, report))
        for code in sorted((ours ^ theirs) & comparable(oracle, report)):
            differences.append(Difference(code.removeprefix("EMIR-VR-"), code in ours, report, found, on_field_values))
    kinds = [next((kind for kind in KINDS if kind(case)), None) for case in differences]
    assert [(case.report.file, case.code) for case, kind in zip(differences, kinds, strict=True) if not kind] == []
    assert set(kinds) == set(KINDS)
    assert agreed > 2 * len(differences)


def test_on_drrs_reports_we_raise_what_the_table_says_and_malformed_identifiers(corpus, oracle):
    for report, *_ in corpus:
        found = check_report(report, Context(report.timestamp))
        rules = {
            code for code in comparable(oracle, report) if not re.search("receipt", oracle.rows[code]["condition"])
        }
        malformed = {one.code for one in found if one.message.partition(": ")[2].startswith('"')}
        if "EMIR-VR-2119-01" in malformed:
            continue  # the delivery terms hang on that value
        if "2.134" in report.values:
            rules.discard("EMIR-VR-2138-03")  # a strike price in money cannot do without its currency
        assert ({one.code for one in found} & rules) - malformed == oracle.broken(report, rules) - malformed, (
            report.file
        )


def test_an_lei_that_fails_its_check_digits_is_one_that_drr_does_not_find_either(corpus):
    raised = [
        (one.code, theirs)
        for report, _, theirs in corpus
        for one in check_report(report, Context(report.timestamp))
        if one.field in ("1.2", "1.3", "1.4", "1.9") and "check digit" in one.message
    ]
    assert raised
    assert all(code in theirs for code, theirs in raised)
