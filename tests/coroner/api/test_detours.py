"""What may stand between recovery and release, met through the API."""

import pytest

from coroner.access.positions import Position
from family_assistance.kin.models import Disposition
from morgue.stations.codes import RemainsKind
from tests.support.api import Program
from tests.support.cases import examined_case
from tests.support.families import authorize, new_relative
from tests.support.people import new_person
from tests.support.releases import ready_case

pytestmark = pytest.mark.sqlite_only


def unmet(staff, case):
    conditions = Program(staff, Position.RELEASE).get(f"/cases/{case.id}/checklist").json["conditions"]
    return [one["key"] for one in conditions if not one["is_met"]]


def saved(response):
    assert response.status_code == 200, response.json
    return response.json


def test_a_hold_an_effect_and_a_repatriation_each_stop_a_release_until_they_are_dealt_with(staff):
    case, person = ready_case(staff, new_person(staff))
    oic, release, item = Program(staff, Position.MORGUE_OIC), Program(staff, Position.RELEASE), f"/items/{case.item_id}"
    hold = saved(oic.post(f"{item}/holds", {"kind": "court", "reason": "Order 12"}))
    effect = saved(oic.post(f"/cases/{case.id}/effects", {"description": "A yellow metal ring", "name_on_it": "Teo"}))
    authorize(staff, person, disposition=Disposition.ABROAD)
    assert unmet(staff, case) == ["repatriation", "effects", "holds"]
    assert "Teo" not in (listed := oic.get(f"{item}/effects")).text and listed.json["items"] == [effect]
    assert release.post(f"/holds/{hold['id']}/lift", {"reason": "Mine"}).status_code == 403

    saved(oic.post(f"/holds/{hold['id']}/lift", {"reason": "The order has ended"}))
    saved(oic.post(f"/effects/{effect['id']}/clear", {"keep_until": "2099-01-01"}))
    papers = dict.fromkeys(("consular_certificate", "health_letter", "transit_permit", "receiver_abroad"), "N-1")
    assert saved(release.post(f"/cases/{case.id}/repatriation", papers | {"country": "Mexico"}))["country"] == "Mexico"
    assert unmet(staff, case) == []


def test_a_substitute_needs_a_second_person(staff):
    case, oic = examined_case(staff), Program(staff, Position.MORGUE_OIC)
    body = {"ground": "court_order", "reference": "PR-7", "recipient": "County cemetery"}
    approval = f"/substitutes/{saved(oic.post(f'/cases/{case.id}/substitutes', body))['id']}/approve"
    assert oic.post(approval).status_code == 422 and "identification" in unmet(staff, case)
    assert saved(Program(staff, Position.COMMANDER).post(approval))["state"] == "approved"
    assert "identification" not in unmet(staff, case)


def test_a_bag_is_split_once_however_often_the_request_is_sent(staff):
    bag, oic = examined_case(staff, kind=RemainsKind.COMMINGLED), Program(staff, Position.MORGUE_OIC)
    for _ in range(2):
        assert saved(
            oic.post(
                f"/cases/{bag.id}/split", {"portions": [{"kind": "fragment", "description": "Bone"}] * 2}, key="one"
            )
        )
    assert [one["parent_id"] for one in oic.get(f"/cases/{bag.id}/portions").json["items"]] == [bag.id] * 2


def test_an_interview_is_taken_section_by_section_and_blind_positions_cannot_read_it(staff):
    person, interviewer = new_person(staff), Program(staff, Position.DATA_COLLECTION)
    begun = interviewer.post(
        f"/persons/{person.id}/interviews", {"relative_id": new_relative(staff, person).relative_id}
    )
    statement = f"/statements/{saved(begun)['id']}"
    saved(interviewer.post(f"{statement}/sections/dental", {"teeth": {"19": "X"}}))
    finished = saved(interviewer.post(f"{statement}/finish"))
    assert (finished["state"], finished["sections_done"]) == ("complete", ["dental"])
    assert interviewer.get(f"/persons/{person.id}/statements").json["items"] == [finished]
    assert Program(staff, Position.TRACKER).get(f"/persons/{person.id}/statements").status_code == 403
