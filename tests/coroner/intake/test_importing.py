import io

import pytest

from coroner.access.positions import Position
from coroner.errors import Forbidden, Refused
from coroner.incidents.models import Place
from coroner.intake import service
from coroner.ledger.queries import count, find_all

HEADINGS = "Name,Kind,In use\n"


def places(*names):
    return (HEADINGS + "".join(f"{name},morgue,yes\n" for name in names)).encode()


@pytest.fixture
def commander(staff):
    return staff(Position.COMMANDER)


@pytest.fixture
def added(commander):
    before = count(commander, Place)
    return lambda: [place.name for place in find_all(commander, Place)][before:]


def test_a_repeat_adds_nothing_even_when_saved_another_way(commander, added):
    service.import_file(commander, "places", places("Hangar", "Gym"), "one.csv")
    assert service.import_file(commander, "places", places("Gym", "Hangar").replace(b",", b";"), "two.csv")[1] is None
    _, job = service.import_file(commander, "places", places("Hangar", "Gym", "Barn"), "three.csv")
    assert added() == ["Hangar", "Gym", "Barn"] and job.rows_repeated == 2


def test_one_bad_row_stops_it_all_unless_it_is_left_out_on_purpose(commander, added, staff):
    content = places("Hangar") + b"Gym,palace,yes\n"
    with pytest.raises(Forbidden):
        service.import_file(staff(Position.TRACKER), "places", content, "one.csv")
    with pytest.raises(Refused, match="Row 3"):
        service.import_file(commander, "places", content, "one.csv")
    assert added() == []
    service.import_file(commander, "places", content, "one.csv", leave_out_problems=True)
    assert added() == ["Hangar"]


@pytest.mark.sqlite_only
def test_the_pages_ask_map_preview_and_keep_the_source(staff, added):
    client = staff.client(Position.COMMANDER)
    content = "Name,Sort of place\nАнгар,morgue\n=Gym,palace\n".encode("cp1251")
    url = client.submit(staff.url("imports.upload", key="places"), {"file": (io.BytesIO(content), "list.csv")}).location
    assert "Which encoding" in client.get(url).text
    client.submit(url, {"_form": "answer", "answer-encoding": "cp1251"})
    assert "No column is headed" in client.get(url).text
    assert "Two columns fill" in client.submit(f"{url}/columns", {"column0": "name", "column1": "name"}).text
    client.submit(f"{url}/columns", {"column0": "name", "column1": "kind"})

    assert "Ангар" in client.get(url).text
    assert "'=Gym,palace" in client.get(f"{url}/rejected.csv").text
    assert client.submit(url).status_code == 422 and added() == []
    assert client.submit(url, {"leave_out": "yes"}).status_code == 303 and added() == ["Ангар"]
    assert client.get(f"{url}/source").data == content
    assert "Name" in client.get(staff.url("imports.blank", key="places", kind="csv")).text
    assert staff.client(Position.TRACKER).get(f"{url}/source").status_code == 403
