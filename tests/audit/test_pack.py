"""The monthly pack, read back as a browser would."""

from datetime import date

import pytest
from lxml import html

from submit.audit.pack.charts import by_name
from submit.model.discrepancy import Difference, Problem, Subject
from submit.reconciliation.breaks import BreakLog
from tests.audit.test_audit import CLIENT, march
from tests.intake.desk import BANK, event, uti
from tests.reconciliation.documents import auth107
from tests.support.openssh import FIRM

__all__ = ["march"]
MARKUP = '</td><script>alert("x")</script><img src=x> & \x1b'


def pack(office, *more):
    outcome = office.run("report", "--month", "2026-03", "--out", "pack.html", *more)
    assert outcome.status == 0, outcome.err
    return html.parse(office.folder / "pack.html").getroot()


def rows(page, section):
    return [[cell.text_content() for cell in row] for row in page.xpath(f"//section[@id='{section}']//tbody/tr")]


def tiles(page):
    return {tile.text: tile.find("b").text for tile in page.xpath("//div[@class='tiles']/a")}


def test_each_figure_of_the_pack_leads_to_its_reports_and_users_text_stays_text(march):
    assert tiles(pack(march))["Breaks"] == "not known"
    with march.ledger.writing() as db:
        difference = Difference(Subject(FIRM, BANK, uti(1)), Problem.DIFFERENT, "2.55", "1650000", MARKUP)
        BreakLog(db, "auth.091", "regis").add(date(2026, 3, 6), [difference])
    march.take(event("EROR", 1, {"2.153": "2026-03-13"}), reason=MARKUP)
    march.take(event("NEWT", 30, {"2.28": "2026-03-06T09:11:47Z", "2.55": "1650000000000"}))
    (march.folder / "live.csv").write_text(f"uti\n{uti(99)}\n")
    assert march.run("reconcile", "--source", "live.csv").status == 1
    page = pack(march)
    figures = tiles(page)
    assert (figures["Accepted first time"], figures["Breaks"], figures["Corrections"]) == ("71.43%", "1", "2")
    assert figures["Late or overdue"] == "62.50%"
    assert len(rows(page, "timeliness")) == 5
    assert [row[:3] for row in rows(page, "rejections")] == [
        ["EMIR-VR-2044-02", "2", "1"],
        ["EMIR-VR-2056-01", "2", "1"],
    ]
    assert all(len(row[4].split(",")) == 2 for row in rows(page, "rejections"))
    assert uti(30) in [row[1] for row in rows(page, "doubts")]
    assert "never reported: 1" in rows(page, "completeness")[-1][3].lower()
    assert rows(page, "completeness")[0][4].startswith("No: ")
    assert [row[-1] for row in rows(page, "corrections") if row[2] == "EROR"] == [MARKUP.replace("\x1b", "\ufffd")]
    assert rows(page, "breaks")[0][3].startswith("</td><script>")
    assert "daily updates are missing, beyond what is counted as late" in page.text_content()
    assert not page.xpath("//script | //img | //link | //*[@src]")
    assert {link[1:] for link in page.xpath("//@href")} <= set(page.xpath("//@id"))
    assert len(page.xpath("//figure/svg")) == 6

    for_the_client = pack(march, "--party", CLIENT).text_content()
    assert uti(1) not in for_the_client
    assert "script" not in for_the_client


def test_the_differences_tile_is_green_only_if_each_own_list_and_a_whole_state_agree(small_office):
    def tile(*more):
        [found] = pack(small_office, *more).xpath("//div[@class='tiles']/a[text()='Differences']")
        return found.find("b").text, found.get("class") or "green"

    def compare(name, content, *options):
        (small_office.folder / name).write_bytes(content)
        return small_office.run("reconcile", *options, name).status

    assert compare("state.xml", auth107("2026-03-05")) == 0
    assert tile() == ("0", "green")
    assert compare("swaps-2026-03-05.csv", f"uti\n{uti(99)}\n".encode(), "--source") == 1
    assert tile() == ("1", "amiss")
    assert tile("--party", FIRM) == ("not known", "unknown")
    small_office.take(event("NEWT", 99))
    small_office.send_and_answer()
    assert compare("repos.csv", f"uti\n{uti(99)}\n".encode(), "--source") == 0
    assert tile() == ("1", "amiss")
    assert compare("swaps-2026-03-06.csv", f"uti\n{uti(99)}\n".encode(), "--source") == 0
    assert tile() == ("0", "green")
    assert compare("state.xml", auth107("2026-03-06", page=(1, 2))) == 1
    assert tile() == ("0", "amiss")


def test_a_month_with_nothing_in_it_claims_nothing(small_office):
    page = pack(small_office)
    assert (tiles(page)["Days complete"], tiles(page)["Differences"]) == ("0 of 0", "not known")
    assert "No such list was compared" in page.text_content()


@pytest.mark.parametrize("arguments", [["--incident"], ["--until", "2026-03-31"]])
def test_a_pack_is_of_a_period_and_of_no_incident(small_office, arguments):
    assert small_office.run("report", *arguments, "--out", "pack.html").status == 2
    assert not (small_office.folder / "pack.html").exists()


def test_a_chart_with_too_many_bars_keeps_its_total():
    chart = by_name("Doubts", {"Open": "bad"}, [(f"CODE-{number}", [2]) for number in range(15)])
    labels = [one.text for one in chart.iter("text")]
    assert labels[-2:] == ["6 others", "12"]
    assert sum(map(int, labels[1::2])) == 30
