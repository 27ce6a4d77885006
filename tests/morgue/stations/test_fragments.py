import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coroner import providers
from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.forensics.restrictions import Restriction
from evidence.custody import service as custody
from evidence.custody.models import Move
from evidence.items.models import Hazard
from evidence.items.service import split_item
from morgue.examination import forms
from morgue.examination.findings import Findings, Species
from morgue.examination.models import FormKind
from morgue.identification.models import Method
from morgue.stations import groups, service
from morgue.stations.anatomy import BodyPart, repeated_parts
from morgue.stations.census import take_census
from morgue.stations.codes import Basis, CaseState, RemainsKind, Station
from morgue.stations.splitting import Portion, split
from tests.support.cases import examine, examined_case, received_case, split_bag, through
from tests.support.identifications import identify
from tests.support.installations import Staff
from tests.support.items import held_by, remains_in_transit
from tests.support.people import new_person

HAND, FOREARM, FOOT = BodyPart.LEFT_HAND, BodyPart.LEFT_FOREARM, BodyPart.LEFT_FOOT
TWO = [Portion(RemainsKind.FRAGMENT), Portion(RemainsKind.FRAGMENT)]


def join(staff, case, other):
    return groups.reassociate(staff(Position.ANTHROPOLOGY), case, other, basis=Basis.FRACTURE, grounds="They fit.")


def test_a_split_bag_closes_and_each_remains_has_its_lineage_and_warnings(staff):
    remains, anthropologist = remains_in_transit(staff, hazards=(Hazard.FUEL,)), staff(Position.ANTHROPOLOGY)
    bag = received_case(staff, remains, kind=RemainsKind.COMMINGLED, restrictions=(Restriction.WATCHER,))
    assert examine(staff, bag).state is CaseState.OPEN
    inner, fragment = split(anthropologist, bag, [Portion(RemainsKind.COMMINGLED), Portion(RemainsKind.FRAGMENT)])
    grandchild, _ = split(anthropologist, examine(staff, inner), TWO)

    assert service.lineage_of(anthropologist, grandchild) == [inner, bag]
    assert (grandchild.item.hazards, grandchild.restrictions) == ((Hazard.FUEL,), (Restriction.WATCHER,))
    assert bag.state is CaseState.SPLIT and custody.history_of(anthropologist, bag.item)[-1].move is Move.EMPTIED
    assert bag.item not in held_by(anthropologist, staff(Position.TRACKER).id)
    with pytest.raises(Refused, match=f"was split into {inner.number}, {fragment.number}"):
        service.scan_in(staff(Position.TRACKER), bag, Station.PATHOLOGY)


def test_a_bag_is_not_split_before_its_stations_or_into_one(staff):
    bag, anthropologist = received_case(staff, kind=RemainsKind.COMMINGLED), staff(Position.ANTHROPOLOGY)
    with pytest.raises(Refused, match="must be photographed"):
        split(anthropologist, bag, TWO)
    through(staff, bag, Station.PHOTOGRAPHY)
    with pytest.raises(Refused, match="yet to finish Triage, Radiology"):
        split(anthropologist, bag, TWO)
    with pytest.raises(Refused, match="at least two"):
        split(anthropologist, examine(staff, bag), TWO[:1])
    with pytest.raises(Refused, match="already on another item"):
        split(anthropologist, bag, [TWO[0], Portion(RemainsKind.FRAGMENT, number=bag.number)])
    assert take_census(anthropologist).remains == 1


def test_a_body_goes_on_after_a_stray_part_is_taken_out_of_its_bag(staff):
    body, pathologist = received_case(staff), staff(Position.PATHOLOGY)
    through(staff, body, Station.PHOTOGRAPHY)
    (stray,) = split(pathologist, body, [Portion(RemainsKind.FRAGMENT, parts=(HAND,))])
    tagged_elsewhere = received_case(staff, split_item(pathologist, body.item), kind=RemainsKind.FRAGMENT)
    assert body.state is CaseState.OPEN and stray.parent_id == tagged_elsewhere.parent_id == body.id
    census = take_census(pathologist)
    assert (census.bags, census.remains, census.minimum_individuals) == (1, 3, 2)


def test_two_left_hands_are_refused_even_through_a_third_part(staff):
    _, (hand, forearm, other_hand) = split_bag(staff, [HAND], [FOREARM], [HAND])
    join(staff, hand, forearm)
    with pytest.raises(Refused, match=f"{hand.number} and {other_hand.number} each have the left hand"):
        join(staff, forearm, other_hand)
    with pytest.raises(Refused, match="each have the left hand"):
        join(staff, other_hand, received_case(staff))


def test_a_form_cannot_give_a_group_a_second_left_hand_or_make_part_of_it_an_animal(staff):
    _, (hand, forearm) = split_bag(staff, [HAND], [FOREARM])
    join(staff, hand, forearm)
    with pytest.raises(Refused, match="each have the left hand"):
        through(staff, forearm, Station.TRIAGE, parts=(FOREARM, HAND))
    with pytest.raises(Refused, match="must be undone first"):
        through(staff, forearm, Station.TRIAGE, kind=RemainsKind.NON_HUMAN)
    assert forearm.parts == {FOREARM} and not forms.forms_of(staff(Position.TRACKER), forearm)


def test_identified_remains_bring_their_person_into_the_check(staff):
    def fragment(part, person=None):
        case = examined_case(staff, kind=RemainsKind.FRAGMENT, parts=[part])
        return identify(staff, case, person, Method.DNA).case if person else case

    one, other = new_person(staff), new_person(staff, "Odile", "Brandvold")
    hand, foot, strangers_forearm = fragment(HAND, one), fragment(FOOT, one), fragment(FOREARM, other)
    with pytest.raises(Refused, match="identified as different people"):
        join(staff, hand, strangers_forearm)
    with pytest.raises(Refused, match="each have the left hand"):
        join(staff, foot, fragment(HAND))
    with pytest.raises(Refused, match="must be revoked first"):
        split(staff(Position.ANTHROPOLOGY), foot, TWO)
    assert take_census(staff(Position.TRACKER)).identified_persons == 2


def test_undoing_parts_only_what_that_finding_joined(staff):
    _, (hand, forearm, foot) = split_bag(staff, [HAND], [FOREARM], [FOOT])
    anthropologist = staff(Position.ANTHROPOLOGY)
    service.set_restrictions(staff(Position.RECONCILIATION), foot, [Restriction.NO_WASHING])
    join(staff, hand, forearm)
    link = join(staff, forearm, foot)
    assert groups.group_of(anthropologist, hand) == [hand, forearm, foot] and hand.restrictions
    groups.undo_reassociation(anthropologist, link, reason="DNA differs")
    assert groups.group_of(anthropologist, hand) == [hand, forearm] and foot.group_id is None
    with pytest.raises(Refused, match="already been undone"):
        groups.undo_reassociation(anthropologist, link, reason="Again")


@pytest.mark.parametrize("kind", [RemainsKind.NON_HUMAN, RemainsKind.COMMON_TISSUE, RemainsKind.COMMINGLED])
def test_only_one_persons_remains_are_reassociated(staff, kind):
    with pytest.raises(Refused, match="not one person's remains"):
        join(staff, received_case(staff, kind=RemainsKind.FRAGMENT), received_case(staff, kind=kind))


def test_bags_remains_and_individuals_are_separate_counts(staff):
    examined_case(staff)
    _, (*_, bone) = split_bag(staff, [HAND], [HAND], [FOOT], [])
    through(staff, bone, Station.PHOTOGRAPHY)
    through(staff, bone, Station.ANTHROPOLOGY, species=Species.NON_HUMAN)
    figures = providers.figures(staff(Position.COMMANDER))
    keys = ("remains_received", "remains_total", "remains_examined", "minimum_individuals")
    assert [figures[key].value for key in keys] == [2, 4, 1, 3]


def test_amending_triage_does_not_undo_what_anthropology_found(staff):
    case = received_case(staff, kind=RemainsKind.FRAGMENT)
    triage = through(staff, case, Station.TRIAGE, parts=(HAND,))
    through(staff, case, Station.PHOTOGRAPHY)
    through(staff, case, Station.ANTHROPOLOGY, species=Species.HUMAN, parts=(BodyPart.RIGHT_HAND,))
    noted = Findings(kind=RemainsKind.FRAGMENT, condition=triage.findings.condition, parts=(HAND,), notes="Late note")
    forms.sign(staff(Position.RECEIVING), case, FormKind.TRIAGE, noted, reason="A note")
    assert case.parts == {BodyPart.RIGHT_HAND}


@pytest.mark.sqlite_only
@settings(max_examples=12)
@given(
    parts=st.lists(st.sampled_from([HAND, FOREARM, FOOT]), min_size=5, max_size=5),
    moves=st.lists(st.tuples(st.integers(0, 4), st.integers(0, 5)), min_size=6, max_size=14),
)
def test_groups_are_what_standing_findings_connect_and_never_repeat_a_part(database, parts, moves):
    with database.fresh() as app:
        staff = Staff(app)
        actor, links = staff(Position.ANTHROPOLOGY), []
        _, cases = split_bag(staff, *([part] for part in parts))
        for first, second in moves:
            if second == 5 and links:
                groups.undo_reassociation(actor, links.pop(first % len(links)), reason="Doubted")
            elif second < 5:
                one, other = (set(groups.group_of(actor, cases[index])) for index in (first, second))
                if one == other or repeated_parts(case.parts for case in one | other):
                    with pytest.raises(Refused):
                        join(staff, cases[first], cases[second])
                else:
                    links.append(join(staff, cases[first], cases[second]))
            for case in cases:
                reached = {case.id}
                for _ in links:
                    reached |= {
                        end for k in links if reached & {k.case_id, k.other_id} for end in (k.case_id, k.other_id)
                    }
                assert {one.id for one in groups.group_of(actor, case)} == reached
