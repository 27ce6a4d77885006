"""The certificate, the registrar and the door."""

from coroner.access.positions import Position as P
from tests.exercise_play.command import this_morning
from tests.exercise_play.player import SIGNATURE
from tests.exercise_play.table import CODE, FUNERAL_HOME, NAMES, tag, username_of
from tests.support.installations import PASSWORD
from tests.support.pdfs import text_of


def certify(pathologist, person):
    pathologist.take_up("Deaths to certify", person.name)
    death = {
        "How well the time is known": "Approximate",
        "Time of death": this_morning(6, 40),
        "How the injury happened": "A coach left the road and rolled.",
        "I certify that": True,
    }
    pathologist.submit("Save", death)
    pathologist.sees("The death is certified")


def register(specialist, person, destination="Larkspur Cemetery"):
    specialist.take_up("Certificates to register", person.name)
    specialist.follow("Record the registration")
    specialist.submit("Record it", {"State or local file number": f"3-{person.bag}"})
    specialist.submit("Record it", {"Permit number": f"P-{person.bag}", "Place of disposition": destination})


def open_the_checklist(specialist, person):
    specialist.menu("Release log")
    specialist.follow(person.name)


def expect_it_held(specialist, person):
    specialist.menu("Release log")
    specialist.follow("On hold")
    specialist.follow(person.name)
    specialist.sees("dispute")
    assert not specialist.is_offered("Clear for release")


def file_the_repatriation_papers(specialist, person):
    open_the_checklist(specialist, person)
    assert not specialist.is_offered("Clear for release")
    specialist.follow("Repatriation papers")
    papers = {
        "Consular mortuary certificate": "NO-118",
        "Letter of non-contagion": "Larkspur County's health officer, today",
        "Transit permit number": "T-5",
        "Funeral home that receives them abroad": "Fjordvik Funeral Home",
    }
    specialist.submit("Save", papers)


def return_the_watch(table, person):
    effects, specialist = table[P.MORGUE_EFFECTS], table[P.RELEASE]
    effects.search(tag(person.bag))
    effects.follow("Bag and tag one")
    effects.submit("Tag it", {"Description": "White metal wristwatch"})
    effects.follow(CODE, effects.part("Effects tagged"))
    watch = effects.heading
    effects.follow("Clear for return")
    effects.submit("Clear it")
    effects.follow("Hand over")
    effects.submit("Hand them over", {"Who receives": NAMES[P.RELEASE]})
    specialist.menu("Effects: claims and returns")
    specialist.follow("Give out effects")
    specialist.submit("Continue", {"Tags": watch})
    specialist.sees(person.name)
    receipt = {"They receive it as": "Heir", "Their name": person.caller, "Identity they showed": "Driver's license"}
    specialist.submit("Give them out", receipt | {"Their signature": SIGNATURE})


def release(specialist, person, tags):
    open_the_checklist(specialist, person)
    specialist.submit("Clear for release", {"I have read each line": True})
    specialist.follow("Release at the door")
    door = {
        "Tags that you scan": "\n".join(tags),
        "Tags that they scan": "\n".join(tags),
        "Their badge or username": username_of(P.MORGUE_OIC),
        "Their PIN or password": PASSWORD,
        "Funeral home that the driver names": FUNERAL_HOME,
        "Driver's name": "Hollis Greer",
        "Identification shown": "Company card 17",
        "Driver's signature": SIGNATURE,
    }
    specialist.submit("Release the remains", door)
    specialist.sees(f"Released to {FUNERAL_HOME}")
    packet = text_of(specialist.download("Print the packet"))
    assert all(words in packet for words in (person.name, *tags))
