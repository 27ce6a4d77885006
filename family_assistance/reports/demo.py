"""The demo's first hours: the carrier's manifest, its revision, and the families' calls."""

from dataclasses import replace
from datetime import timedelta

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.cast import Person, made_up_name
from coroner.demo.stage import Demo, DemoStep
from coroner.intake.exports import as_csv
from coroner.intake.service import import_file
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import transaction
from family_assistance.missing.models import Priority
from family_assistance.missing.service import current_person
from family_assistance.reports import callbacks
from family_assistance.reports.models import CallBack, Channel, Report, ReportState
from family_assistance.reports.pfif.writing import publish
from family_assistance.reports.service import take_report

_PROMISED_CALLS = 6


def _import_manifest(demo: Demo, revision: int, people: list[Person]) -> None:
    rows = [(one.seat, f"{one.family_name}/{one.given_name}", one.sex, one.born.isoformat()) for one in people]
    content = f"PASSENGER MANIFEST FLT 217 REV {revision}\n" + as_csv(("SEAT", "PASSENGER NAME", "GENDER", "DOB"), rows)
    with demo.at_hour(1 + revision / 4):
        taker, options = demo.staff[Position.CALL_TAKER], {"sent_by": "the carrier's duty manager"}
        import_file(taker, "manifest", content.encode(), f"flight-217-rev-{revision}.csv", options=options)


def _report_everyone(demo: Demo) -> None:
    taker = demo.staff[Position.CALL_TAKER]
    # One survivor missed the flight, the first victim changed seats, and the last was a standby passenger.
    _import_manifest(demo, 1, [replace(demo.victims[0], seat="Jump seat"), *demo.victims[1:-1], demo.survivors[-1]])
    _import_manifest(demo, 2, demo.victims)
    listed = find_all(taker, Report, Report.channel == Channel.MANIFEST)
    by_seat = {report.seat: report.person_id for report in listed}

    def call(person: Person) -> None:
        caller, was_aboard = person.relatives[0], person.index < len(demo.victims)
        with demo.at_hour(2 + demo.rng.uniform(0, 3)):
            report = take_report(
                taker,
                person_id=by_seat.get(person.seat),
                given_name=person.given_name,
                family_name=person.family_name,
                sex=person.sex,
                date_of_birth=person.born,
                nationality=person.nationality,
                street=person.street,
                city=person.city,
                priority=Priority.LIKELY if was_aboard else Priority.POSSIBLE,
                last_seen="Dropped at the airfield for flight 217" if was_aboard else "Often flies that route",
                caller_name=caller.name,
                caller_phone=caller.phone,
                relationship=caller.relationship.capitalize(),
            )
        demo.missing[person.index] = report.person_id

    demo.for_each(demo.victims + demo.survivors, call)


def _call_back(demo: Demo) -> None:
    taker = demo.staff[Position.CALL_TAKER]
    with transaction():
        with demo.at_hour(26):
            for call in find_all(taker, CallBack, CallBack.due_at < clock.now()):
                callbacks.record_call(taker, call, reached=True, note="Told them.")
        calls = find_all(taker, Report, Report.channel == Channel.CALL, Report.state == ReportState.CURRENT)
        with demo.at_hour(76):
            for hours, report in enumerate(calls[: len(demo.victims)][-_PROMISED_CALLS:], -1):
                due_at, about = demo.now + timedelta(hours=hours, minutes=20), "Directions to the family center"
                callbacks.promise_call(taker, report, due_at=due_at, about=about)
            given_name, family_name = made_up_name(demo.rng)
            take_report(
                taker,
                given_name=given_name,
                family_name=family_name,
                age=17,
                priority=Priority.UNLIKELY,
                notes="Has not answered the phone since the weekend. No plan to fly is known.",
                caller_name=" ".join(made_up_name(demo.rng)),
                relationship="Neighbor",
            )


def _exchange_with_person_finder(demo: Demo) -> None:
    """An outside registry has a note on the survivor who is still in the queue."""
    oic, sought = demo.staff[Position.ANTE_MORTEM_OIC], demo.survivors[0]
    dated = f"<source_date>{demo.began_at + timedelta(hours=30):%Y-%m-%dT%H:%M:%SZ}</source_date>"
    content = f"""<pfif xmlns="http://zesty.ca/pfif/1.4"><person>
        <person_record_id>finder.example/1</person_record_id>{dated}<full_name>{sought.name}</full_name>
        <date_of_birth>{sought.born.year}</date_of_birth><home_city>{sought.city}</home_city>
        <note><note_record_id>finder.example/note.1</note_record_id>{dated}<author_name>A co-worker</author_name>
        <status>believed_alive</status><text>I heard that they never boarded.</text></note>
        </person></pfif>"""
    with demo.at_hour(32):
        import_file(oic, "pfif", content.encode(), "person-finder.xml")
        person = current_person(oic, demo.missing[sought.index])
        publish(oic, person, agreed_by=f"{sought.relatives[0].name}, {sought.relatives[0].relationship}")


STEPS = (
    DemoStep(20, "Reports of the missing", _report_everyone),
    DemoStep(26, "Call-backs", _call_back),
    DemoStep(28, "Person finders", _exchange_with_person_finder),
)
