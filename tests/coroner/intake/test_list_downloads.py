import csv
import io
import re

import openpyxl
import pytest
import sqlalchemy as sa

from coroner.access.positions import Position
from coroner.database import db
from coroner.intake import list_downloads
from coroner.ledger.models import Entry
from coroner.ledger.reads import flush_reads
from coroner.ledger.records import Row
from coroner.vault.tokens import seal_token
from tests.support.families import new_notification, new_relative
from tests.support.needs import ROOT
from tests.support.people import new_person

pytestmark = pytest.mark.sqlite_only
OFFER = re.compile(r'ui\.downloads\(|\("csv", "xlsx"\)|"csv".*"xlsx"|"xlsx".*"csv"', re.DOTALL)


def rows_of(response):
    return list(csv.DictReader(io.StringIO(response.data.decode("utf-8-sig"))))


def test_the_file_has_every_page_keeps_text_as_text_and_is_logged(staff, monkeypatch):
    monkeypatch.setattr(list_downloads, "ROWS_AT_A_TIME", 2)
    person, client = new_person(staff), staff.client(Position.NOTIFICATION)
    names = ["=1+1", "<td>Ana", "Bo & Co", "Cy", "Di"]
    for name in names:
        new_relative(staff, person, given_name=name, family_name="Ybarra")
    url = staff.url("kin.index", list_as="csv")
    assert url in client.get(staff.url("kin.index")).text
    written = [row["Name"] for row in rows_of(client.get(url))]
    assert sorted(written) == sorted(f"{name} Ybarra".replace("=", "'=") for name in names)
    narrowed = staff.url("kin.index", list_as="xlsx", q=seal_token("Cy", "filter"))
    sheet = openpyxl.load_workbook(io.BytesIO(client.get(narrowed).data)).active
    assert [cell.value for cell in sheet["A"]] == ["Name", "Cy Ybarra"]
    flush_reads()
    assert db.session.scalars(sa.select(Entry.subject_table).where(Entry.subject_id == "*")).all() == ["kin_relative"]


def test_a_cells_second_line_gets_a_column_of_its_own(staff):
    person = new_person(staff)
    new_notification(staff, person)
    (row,) = rows_of(staff.client(Position.NOTIFICATION).get(staff.url("notifications.index", list_as="csv")))
    assert (row["Person"], row["Person, more"]) == (person.name, person.summary)


def test_an_exponent_does_not_run_into_its_base_and_buttons_are_left_out():
    html = '<table><tr><th>Ratio</th></tr><tr><td>3.4 × 10<sup>34</sup> <a class="button">Sign</a></td></tr></table>'
    assert list_downloads._Page(html).table() == (["Ratio"], [[["3.4 × 10^34"]]])


def test_it_needs_the_pages_permission_and_a_page_that_offers_it(staff):
    new_relative(staff, new_person(staff))
    caller = staff.client(Position.CALL_TAKER)
    assert caller.get(staff.url("kin.index", list_as="csv")).status_code == 403
    assert caller.get(staff.url("reports.index", list_as="csv")).status_code == 404


def test_every_page_that_offers_it_names_a_real_table(app):
    pages = (path.read_text(encoding="utf-8") for path in (ROOT / "templates").rglob("*.html"))
    named = {table for page in pages for table in re.findall(r'ui\.downloads\(\w+, "(\w+)"', page)}
    assert {"kin_relative", "item"} < named <= set(Row.by_table)


def test_every_paged_list_offers_both_kinds():
    pages = {path: path.read_text(encoding="utf-8") for path in (ROOT / "templates").rglob("*.html")}
    paged = {path: page for path, page in pages.items() if re.search(r'ui\.pager\(|class="pager"', page)}
    lacking = {path.relative_to(ROOT).as_posix() for path, page in paged.items() if not OFFER.search(page)}
    not_lists = {"templates/photos/detail.html", "templates/missing/choose.html"}  # a document's pages; a picker
    assert len(paged) > 30 and lacking == not_lists


@pytest.mark.parametrize(
    ("username", "endpoint", "heading"),
    [
        ("commander", "ledger.changes", "Hash"),
        ("commander", "resources.index", "Agency"),
        ("commander", "catalogue.index", "Description"),
        ("commander", "restricted.index", "Open to"),
        ("commander", "access_reviews.index", "Review"),
        ("admin", "accounts.listing", "Username"),
    ],
)
def test_the_lists_of_oversight_and_those_with_no_table_download(built_demo, username, endpoint, heading):
    client, routes = built_demo[0].test_client(), built_demo[0].url_map
    client.sign_in(username)
    values = {"incident_code": "KES"} if routes.is_endpoint_expecting(endpoint, "incident_code") else {}
    url = routes.bind("").build(endpoint, values)
    assert "list_as=xlsx" in client.get(url).text
    assert rows_of(client.get(f"{url}?list_as=csv"))[0][heading]
