"""The demo's list is put right: some duplicates are merged, and some survivors confirmed."""

from coroner.access.positions import Position
from coroner.demo.cast import HOURS_SO_FAR, made_up_name
from coroner.demo.stage import Demo, DemoStep
from coroner.intake.exports import as_csv
from coroner.intake.service import import_file
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import transaction
from family_assistance.missing import alive, merging
from family_assistance.missing.models import Contact, Priority, Survivor
from family_assistance.missing.service import current_person
from family_assistance.reports.service import take_report

_HOSPITAL = "Eldergrove Community Hospital"


def _merge_some(demo: Demo) -> None:
    """A second caller for every sixth victim. The first few of those records are still in the queue."""
    clerk, repeated = demo.staff[Position.DATA_COLLECTION], demo.victims[::-6][:40]
    with transaction():
        for place, person in enumerate(repeated):
            caller, age = person.relatives[-1], person.told.description.age_min or 0
            with demo.at_hour(6 + place / 4):
                report = take_report(
                    demo.staff[Position.CALL_TAKER],
                    given_name=person.given_name,
                    family_name=person.family_name[:3] + person.family_name[4:] if place % 2 else person.family_name,
                    sex=person.sex,
                    age=age + place % 3 - 1,
                    city=person.city,
                    caller_name=caller.name,
                    caller_phone=caller.phone,
                    relationship=caller.relationship.capitalize(),
                )
            if place >= 3:
                both = current_person(clerk, demo.missing[person.index]), current_person(clerk, report.person_id)
                with demo.at_hour(8 + place / 4):
                    merging.merge(clerk, *both, reason="The second caller gave the same birth date when rung back.")


def _tell_namesakes_apart(demo: Demo) -> None:
    """They are merged in haste. Undoing that records them as two people."""
    clerk, person = demo.staff[Position.DATA_COLLECTION], min(demo.victims, key=lambda one: one.stage)
    with transaction():
        with demo.at_hour(10):
            report = take_report(
                demo.staff[Position.CALL_TAKER],
                given_name=person.given_name,
                family_name=person.family_name,
                sex=person.sex,
                age=(person.told.description.age_min or 0) + 2,
                priority=Priority.UNLIKELY,
                notes="Has not been at work since the crash.",
                caller_name="Isaura Penhallow",
                caller_phone="+15305550184",
                relationship="Employer",
            )
        with demo.at_hour(11):
            both = current_person(clerk, demo.missing[person.index]), current_person(clerk, report.person_id)
            merge = merging.merge(clerk, *both, reason="The same name, and nearly the same age.")
        with demo.at_hour(12):
            reason = "Rang both callers: they are cousins of one name, and the other was never booked on the flight."
            merging.undo_merge(clerk, merge, reason=reason)


def _confirm_survivors(demo: Demo) -> None:
    clerk = demo.staff[Position.DATA_COLLECTION]
    rows = [(f"{one.family_name}, {one.given_name}", str(one.sex), one.born.isoformat(), "") for one in demo.survivors]
    rows += [(", ".join(made_up_name(demo.rng)[::-1]), "", "", str(demo.rng.randint(4, 15))) for _ in range(4)]
    with demo.at_hour(20):
        content = as_csv(("Patient name", "Sex", "DOB", "Age"), rows).encode()
        import_file(clerk, "survivors", content, "admissions.csv", options={"facility": _HOSPITAL})
    with transaction():
        # The first stays in the queue, and the second does not want to be found.
        for place, (person, listed) in enumerate(zip(demo.survivors, find_all(clerk, Survivor), strict=False)):
            if place:
                with demo.at_hour(HOURS_SO_FAR - 0.3 if person is demo.survivors[-1] else 21):
                    alive.confirm_alive(
                        clerk,
                        current_person(clerk, demo.missing[person.index]),
                        contact=Contact.OFFICIAL,
                        confirmed_by="The charge nurse of the emergency ward",
                        checked="Driver's license, with the same birth date and address",
                        whereabouts=_HOSPITAL,
                        undisclosed=place == 1,
                        survivor=listed,
                    )


STEPS = (
    DemoStep(22, "Duplicates", _merge_some),
    DemoStep(23, "Namesakes", _tell_namesakes_apart),
    DemoStep(24, "Survivors", _confirm_survivors),
)
