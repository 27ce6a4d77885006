"""What the demo's examiners find."""

from dataclasses import replace
from functools import cache
from typing import Any

from coroner.access.positions import Position
from coroner.demo.cast import Person
from coroner.demo.stage import Demo, placeholder_picture
from coroner.forensics.description import Condition, Description
from coroner.forensics.features import Feature, FeatureKind, Side
from coroner.forensics.restrictions import Restriction
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import places
from evidence.photos.models import Audience, Shot
from evidence.photos.reading import CheckedFile, check_file
from evidence.photos.service import attach
from morgue.examination import findings as codes
from morgue.examination import leads
from morgue.examination.findings import Findings, Injury, InjuryKind, Outcome, PrintQuality, PrintSite, Timing
from morgue.examination.models import FormKind, PaperKind, SearchOutcome, SpecimenKind, SpecimenUse
from morgue.examination.specimens import record_result, take_specimen
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import RemainsKind, Station
from morgue.stations.models import Case

SPECIALISTS = {
    Station.TRIAGE: Position.RECEIVING,
    Station.PHOTOGRAPHY: Position.MORGUE_PHOTOGRAPHER,
    Station.EFFECTS: Position.MORGUE_EFFECTS,
    Station.PRINTS: Position.PRINTS,
    Station.RADIOLOGY: Position.RADIOLOGY,
    Station.PATHOLOGY: Position.PATHOLOGY,
    Station.ODONTOLOGY: Position.ODONTOLOGY,
    Station.ANTHROPOLOGY: Position.ANTHROPOLOGY,
    Station.LABORATORY: Position.LABORATORY,
}
FREEZER = "Morgue specimen freezer"
_PICTURES = {Station.PHOTOGRAPHY: Shot.OVERALL, Station.RADIOLOGY: Shot.RADIOGRAPH}
_INJURIES = (
    Injury(InjuryKind.FRACTURE, "Several ribs", "Chest", Side.BOTH, Timing.AROUND),
    Injury(InjuryKind.FRACTURE, "Closed, mid-shaft", "Thigh", Side.LEFT, Timing.AROUND),
    Injury(InjuryKind.BLUNT, "Bruising in the line of a lap belt", "Abdomen", Side.BOTH, Timing.AROUND),
    Injury(InjuryKind.LACERATION, "4 cm", "Head", Side.RIGHT, Timing.AROUND),
)


def findings_for(demo: Demo, case: Case, person: Person, kind: FormKind, parts: tuple[BodyPart, ...] = ()) -> Findings:
    is_small = case.item_id != demo.remains.get(person.index)
    found, is_intact = person.found, person.condition is Condition.INTACT
    seen = Description() if is_small else found.description

    def features(*kinds: FeatureKind) -> tuple[Feature, ...]:
        return () if is_small else tuple(one for one in found.features if one.kind in kinds)

    full = Findings(outcome=Outcome.FULL)
    match kind:
        case FormKind.TRIAGE:
            parts = parts or case.listed_parts
            if case.kind is RemainsKind.FRAGMENT and not parts and not is_small:
                parts = (BodyPart.CHEST, BodyPart.PELVIS)
            useful = tuple(codes.Identifier) if is_intact and not is_small else (codes.Identifier.DNA,)
            return Findings(kind=case.kind, condition=case.condition, parts=parts, identifiers=useful)
        case FormKind.PHOTOGRAPHY:
            shots = tuple(codes.Shot)[: 10 if case.kind is RemainsKind.BODY else 4]
            where = "" if _has_pictures(person) else f"On camera card {person.index // 10 + 1}, to be uploaded."
            return replace(full, shots=shots, has_scale=True, was_undisturbed=True, no_picture_because=where)
        case FormKind.EFFECTS:
            return replace(full, features=features(FeatureKind.CLOTHING, FeatureKind.JEWELRY))
        case FormKind.PRINTS if is_intact:
            qualities = (PrintQuality.GOOD,) * 4 + (PrintQuality.PARTIAL,)
            prints = {site: demo.rng.choice(qualities) for site in PrintSite if "foot" not in site}
            return replace(full, prints=prints, print_methods=(codes.PrintMethod.INK,))
        case FormKind.PRINTS:
            return Findings(outcome=Outcome.NOT_POSSIBLE, notes="No ridge skin remains.")
        case FormKind.RADIOLOGY:
            implants = enumerate(features(FeatureKind.IMPLANT))
            read = tuple(replace(one, serial=f"SN-{7300 + person.index}-{number + 1}") for number, one in implants)
            return replace(full, imaging=(codes.Imaging.BAG, codes.Imaging.WHOLE), features=read)
        case FormKind.PATHOLOGY:
            may_cut = person.index % 6 == 0 and not is_small and Restriction.NO_AUTOPSY not in case.restrictions
            burned = person.condition is Condition.BURNED
            return replace(
                full,
                extent=codes.Extent.FULL if may_cut else codes.Extent.EXTERNAL,
                description=seen,
                features=features(
                    *FeatureKind if _is_short(case) else (FeatureKind.TATTOO, FeatureKind.SCAR, FeatureKind.MARK)
                ),
                injuries=() if is_small else tuple(demo.rng.sample(_INJURIES, 2)),
                cause="Blunt force and thermal injuries" if burned else "Multiple blunt force injuries",
                manner=codes.Manner.ACCIDENT,
            )
        case FormKind.ODONTOLOGY:
            return replace(full, teeth=found.teeth, dental_imaging=(codes.DentalImaging.BITEWINGS,))
        case FormKind.ANTHROPOLOGY if case.kind is RemainsKind.NON_HUMAN:
            return replace(full, species=codes.Species.NON_HUMAN, methods="Long bone of a deer, weathered.")
        case FormKind.ANTHROPOLOGY:
            estimate = Description(sex=seen.sex, age_min=seen.age_min, age_max=seen.age_max)
            methods = "" if is_small else "Pubic symphysis and rib ends, from the radiographs."
            return replace(full, species=codes.Species.HUMAN, description=estimate, methods=methods)
    return replace(full, numbers_checked=True)


def work_at(demo: Demo, case: Case, person: Person, station: Station) -> None:
    """What a station does beside its form."""
    specialist = demo.staff[SPECIALISTS[station]]
    name: dict[str, Any] = {"given_name": person.given_name, "family_name": person.family_name, "born": person.born}
    if station is Station.EFFECTS and person.index % 4 == 0:
        leads.record_paper(specialist, case, kind=PaperKind.LICENSE, where_found="Jacket pocket", **name)
    elif station is Station.PRINTS and person.condition is Condition.INTACT:
        search = leads.submit_prints(specialist, case, database="State AFIS", reference=f"TCN-{4100 + person.index}")
        if person.index % 3 == 1:
            leads.record_search_result(specialist, search, outcome=SearchOutcome.HIT, examiner="State examiner", **name)
        elif person.index % 12 != 2:
            leads.record_search_result(specialist, search, outcome=SearchOutcome.NO_HIT, examiner="State examiner")
    elif station is Station.LABORATORY or (station is Station.PATHOLOGY and _is_short(case)):
        freezer = next(one.id for one in places(specialist, PlaceKind.LABORATORY) if one.name == FREEZER)
        take_specimen(specialist, case, kind=SpecimenKind.MUSCLE, use=SpecimenUse.DNA, place_id=freezer)
        if person.index % 24 == 0 and case.kind is RemainsKind.BODY:
            blood = take_specimen(
                specialist, case, kind=SpecimenKind.BLOOD, use=SpecimenUse.TOXICOLOGY, place_id=freezer
            )
            record_result(specialist, blood, result="Carboxyhemoglobin under 5%. No alcohol.")


def take_pictures(demo: Demo, case: Case, person: Person, station: Station) -> None:
    if station in _PICTURES and _has_pictures(person):
        specialist = demo.staff[SPECIALISTS[station]]
        shot = _PICTURES[station]
        attach(specialist, case.item_id, [_placeholder(shot)], audience=Audience.REMAINS, shot=shot, has_scale=True)


def _has_pictures(person: Person) -> bool:
    return person.index < 12 and person.index % 3 == 1


def _is_short(case: Case) -> bool:
    """The pathologist then does the work of the stations that were waived."""
    return any(step.waived_because and step.station is Station.LABORATORY for step in case.steps)


@cache
def _placeholder(shot: Shot) -> CheckedFile:
    return check_file("placeholder.jpg", placeholder_picture(shot.label))
