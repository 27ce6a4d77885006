"""The demo's relatives, and what they sign."""

from datetime import timedelta

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.cast import Person, Stage, made_up_name
from coroner.demo.stage import Demo, DemoStep
from family_assistance.kin import authority, liaison, relatives, rulings
from family_assistance.kin.models import Disposition, EffectsWish, Ground, LaterRemains, Receive, SearchWay, TellAgain
from family_assistance.kin.order import Relationship, Standing
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import current_person

FUNERAL_HOMES = (
    ("Larkspur & Vale Funeral Home", "+15305550171", "14 Chapel Row, Eldergrove"),
    ("Marrow Creek Mortuary", "+15305550172", "302 Ferry Road, Marrow Creek"),
    ("Capilla San Telmo", "+15305550173", "8 Mission Walk, San Telmo Springs"),
)
_CALL_NOTES = (
    "Went over this morning's briefing. They will listen by phone tomorrow.",
    "Staying at the inn. Asked about a quiet room for the children.",
    "Wants one call a day, in the evening.",
)
_SEARCHES = (
    (16, SearchWay.ASKED, "Two close friends know of no family. The parents died years ago."),
    (30, SearchWay.RECORDS, "Vital and voter records show no marriage, no children and no siblings."),
    (50, SearchWay.POLICE, "The police in the town of birth know of nobody by that name."),
)


def listed(demo: Demo, one: Person) -> MissingPerson:
    return current_person(demo.staff[Position.COMMANDER], demo.missing[one.index])


def _record_relatives(demo: Demo) -> None:
    def record(one: Person) -> None:
        speaks_spanish = one.nationality == "Mexico" or one.index % 7 == 2
        with demo.at_hour(5 + demo.rng.uniform(0, 2)):
            for relative in one.relatives:
                relatives.add_relative(
                    demo.staff[Position.DATA_COLLECTION],
                    listed(demo, one),
                    given_name=relative.given_name,
                    family_name=relative.family_name,
                    relation=Relationship(relative.relationship),
                    phone=relative.phone,
                    address=f"{one.street}, {one.city}" if relative is one.relatives[0] else "",
                    language="Spanish" if speaks_spanish else "English",
                    needs_interpreter=speaks_spanish and relative.relationship == "parent",
                    is_main_contact=relative is one.relatives[0],
                )

    demo.for_each(demo.victims, record)


def _take_authorization(demo: Demo, one: Person) -> str:
    """Returns the id of the relative who signed."""
    notifier, person = demo.staff[Position.NOTIFICATION], listed(demo, one)
    name, phone, address = FUNERAL_HOMES[one.index % len(FUNERAL_HOMES)]
    signer = authority.who_controls(notifier, person).members[0].id
    authority.record_authorization(
        notifier,
        person,
        relative_id=signer,
        identity_check="Driver's license",
        signature=demo.signature(),
        funeral_home=name,
        funeral_home_phone=phone,
        funeral_home_address=address,
        disposition=demo.rng.choice((Disposition.BURIAL, Disposition.CREMATION)),
    )
    return signer


def _authorize(demo: Demo) -> None:
    def sign(one: Person) -> None:
        notifier, person = demo.staff[Position.NOTIFICATION], listed(demo, one)
        with clock.pretend(one.time_of(Stage.NOTIFIED) + timedelta(hours=3)):
            signer = _take_authorization(demo, one)
            authority.record_wishes(
                notifier,
                person,
                relative_id=signer,
                identity_check="Driver's license",
                signature=demo.signature(),
                tell_again=demo.rng.choice(list(TellAgain)),
                receive=Receive.NOW,
                later_remains=demo.rng.choice(list(LaterRemains)),
                effects=EffectsWish.CLEANED,
            )

    demo.for_each(demo.reached(Stage.CLEARED), sign)


def _stay_in_touch(demo: Demo) -> None:
    carer, oic = demo.staff[Position.FAMILY_LIAISON], demo.staff[Position.FAMILY_CARE_OIC]

    def call(one: Person) -> None:
        person = listed(demo, one)
        with demo.at_hour(8):
            liaison.assign_liaison(oic, person, account_id=carer.id, phone="+15305550105")
        with demo.at_hour(demo.rng.uniform(48, 54) if one.index % 16 == 3 else demo.rng.uniform(62, 79)):
            relative_id = relatives.ties_of(carer, person)[0].relative_id
            liaison.log_contact(carer, person, relative_id=relative_id, note=demo.rng.choice(_CALL_NOTES))

    demo.for_each([one for one in demo.victims if one.index % 24 != 23], call)


def _complicate(demo: Demo) -> None:
    """Families are not all of one mind."""
    actor = demo.staff[Position.DATA_COLLECTION]

    def quarrel(one: Person) -> None:
        person = listed(demo, one)
        ties = relatives.ties_of(actor, person)
        with demo.at_hour(70):
            former = relatives.add_relative(
                actor,
                person,
                given_name=made_up_name(demo.rng)[0],
                family_name=made_up_name(demo.rng)[1],
                relation=Relationship.FORMER_SPOUSE,
                not_to_be_told="The family has a restraining order against them.",
            )
            relatives.keep_apart(actor, relative_id=ties[0].relative_id, other_id=former.relative_id, why="Court order")
            relatives.log_search(actor, person, way=SearchWay.ASKED, result="The employer knows of no other relatives.")
            between = tuple(tie.relative_id for tie in ties[:2])
            rulings.open_dispute(actor, person, relative_ids=between, about="Whether the marriage had ended in law.")

    married = [one for one in demo.victims if one.relatives[0].relationship == "spouse"]
    demo.for_each([one for one in married if Stage.EXAMINED <= one.stage <= Stage.COMPARED][:1], quarrel)


def _override(demo: Demo) -> None:
    def name_executor(one: Person) -> None:
        person = listed(demo, one)
        with demo.at_hour(72):
            friend = relatives.add_relative(
                demo.staff[Position.DATA_COLLECTION],
                person,
                given_name="Ottoline",
                family_name="Wrenfield",
                relation=Relationship.FRIEND,
                phone="+15305550181",
            )
            details = "A prepaid plan, signed and witnessed, names this friend to carry it out. The family has a copy."
            oic = demo.staff[Position.FAMILY_ASSISTANCE_OIC]
            rulings.override(oic, person, relative_id=friend.relative_id, ground=Ground.OWN_DIRECTIONS, details=details)

    demo.for_each([one for one in demo.victims if one.stage is Stage.IN_EXAMINATION][:1], name_executor)


def _find_no_kin(demo: Demo) -> None:
    actor, oic = demo.staff[Position.DATA_COLLECTION], demo.staff[Position.FAMILY_ASSISTANCE_OIC]

    def search(one: Person) -> None:
        person = listed(demo, one)
        for hour, way, result in _SEARCHES:
            with demo.at_hour(hour):
                relatives.log_search(actor, person, way=way, result=result)
        with demo.at_hour(54):
            rulings.declare_no_kin(oic, person, details="Friends, public records and the police name no living kin.")
            relatives.add_relative(
                actor,
                person,
                given_name="Leopold",
                family_name="Ashgrove",
                relation=Relationship.PUBLIC_ADMINISTRATOR,
                phone="+15305550183",
            )

    demo.for_each([one for one in demo.victims if one.relatives[0].relationship == "friend"], search)


def _hand_on_the_right(demo: Demo) -> None:
    """A spouse signs and then steps back, so the authorization stops standing and three children must decide."""
    notifier = demo.staff[Position.NOTIFICATION]

    def step_back(one: Person) -> None:
        person = listed(demo, one)
        spouse = relatives.ties_of(notifier, person)[0]
        with clock.pretend(one.time_of(Stage.NOTIFIED) + timedelta(minutes=30)):
            _take_authorization(demo, one)
        with clock.pretend(one.time_of(Stage.NOTIFIED) + timedelta(hours=1)):
            for given_name in ("Corisande", "Evander"):
                relatives.add_relative(
                    notifier, person, given_name=given_name, family_name=one.family_name, relation=Relationship.CHILD
                )
            note = "Signed a note that leaves it to the children."
            relatives.change_tie(notifier, person, spouse, standing=Standing.DECLINED, standing_note=note, reason=note)

    told = [one for one in demo.victims if one.stage is Stage.NOTIFIED and one.index != 15]  # 15 goes abroad
    demo.for_each([one for one in told if one.relatives[1].relationship == "child"][:1], step_back)


STEPS = (
    DemoStep(40, "Next of kin", _record_relatives),
    DemoStep(44, "Family liaison", _stay_in_touch),
    DemoStep(45, "A family in dispute", _complicate),
    DemoStep(45, "An override of the legal order", _override),
    DemoStep(45, "A person with no kin", _find_no_kin),
    DemoStep(74, "Families' authorizations", _authorize),
    DemoStep(75, "An authorization to take again", _hand_on_the_right),
)
