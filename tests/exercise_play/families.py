"""Telling each family, their signatures, the consulate and the dispute."""

from coroner.access.positions import Position as P
from morgue.exercise.scenario import PART_TAGS, cast
from tests.exercise_play.interviews import open_the_file
from tests.exercise_play.player import SIGNATURE
from tests.exercise_play.table import FUNERAL_HOME, tag

SON = "Marcel Pellegrove"


def tell(specialist, person):
    specialist.take_up("Families to tell", person.name)
    specialist.follow("Confirm the facts")
    specialist.tick("The name and birth date", "I have read how", "I have checked who")
    if person.lacks:
        specialist.answer({"Remains to tell of in the same visit": [tag(person.bag), tag(PART_TAGS[person.lacks])]})
    specialist.submit("Confirm the facts")
    specialist.follow("Log a visit or call")
    visit = {"Who was on the team": "Noel Tiller and the chaplain", "How": "In person, at the center"}
    specialist.submit("Log it", visit | {"Who was told": person.caller})
    specialist.sees(f"Told {person.caller}")


def _signed_by(relative):
    return {"Who signs": relative, "How you checked who they are": "Driver's license", "Their signature": SIGNATURE}


def take_the_authorization(specialist, person, plan="Burial"):
    specialist.take_up("Authorizations to take", person.name)
    specialist.follow("Take the authorization")
    arrangements = {"Funeral home": FUNERAL_HOME, "Its phone": "530-555-0184", "What the family plans": plan}
    specialist.submit("Record the authorization", arrangements | _signed_by(person.caller))


def put_it_right(specialist, person):
    specialist.take_up("Families to tell", person.name)
    specialist.follow("Record what was done")
    for duty in specialist.field("Done").get_by_role("checkbox").all():
        duty.check()
    specialist.submit("Close the task", {"Who went": "Noel Tiller went to her at once, and apologized."})


def tell_the_consulate(specialist):
    specialist.take_up("Consulates to tell", cast()["foreigner"].name)
    specialist.follow("Record the notice")
    notice = {"Consulate": "Norwegian consulate", "Who took the notice": "Kari Solhaugen", "How it was given": "Phone"}
    specialist.submit("Record it", notice)


def record_the_dispute(liaison):
    father = cast()["disputed"]
    open_the_file(liaison, father, "Next of kin")
    liaison.follow("Add a relative")
    son = {"Given names": "Marcel", "Family name": "Pellegrove", "Phone": "530-555-0191"}
    liaison.submit("Add the relative", son | {"They are the missing person's": "Child"})
    liaison.follow("Record a dispute")
    dispute = {"Who disagrees": [father.caller, SON], "What they disagree about": "Burial or cremation"}
    liaison.submit("Record it and place the hold", dispute)
    liaison.sees("nothing can be released")


def settle_the_dispute(table):
    oic, specialist, father = table[P.FAMILY_ASSISTANCE_OIC], table[P.NOTIFICATION], cast()["disputed"]
    oic.take_up("Disputes among next of kin", father.name)
    oic.follow("Settle the dispute")
    oic.submit("Settle it and lift the hold", {"How it ended": "They agree on a burial."})
    take_the_authorization(specialist, father)
    specialist.follow("Add a signature")
    specialist.submit("Add the signature", _signed_by(SON))
    specialist.sees("Stands")
