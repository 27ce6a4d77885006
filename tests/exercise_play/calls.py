"""The missing list: the manifest, the calls, the nickname and the survivor."""

from coroner import clock
from morgue.exercise.scenario import cast


def phone_of(person):
    callers = list(dict.fromkeys(one.caller for one in cast().values()))
    return f"530-555-01{callers.index(person.caller) + 10}"


def import_the_manifest(call_taker, manifest):
    call_taker.menu("Manifests")
    call_taker.follow("Import a manifest")
    call_taker.submit("Read the list", {"The list": manifest})
    call_taker.submit("Import 12 rows", {"Who sent it": "The coach company"})
    call_taker.sees("Rows imported: 12")


def take_the_call(call_taker, person):
    """It joins the person on the manifest, unless the caller uses a nickname or the manifest leaves them out."""
    call_taker.menu("Take a report")
    missing = {
        "Given names": person.other_name or person.given_name,
        "Family name": person.family_name,
        "Date of birth": clock.write_day(person.born),
        "Sex": person.sex.label,
    }
    caller = {
        "How likely they were there": "Known to be there" if person.seat else "Likely there",
        "Caller's name": person.caller,
        "Caller's phone": phone_of(person),
        "The caller is their": person.relation.lower(),
        "Caller's language": "Norwegian" if person.key == "foreigner" else "",
    }
    call_taker.answer(missing | caller)
    if person.seat and not person.other_name:
        call_taker.main.get_by_role("radio", name=person.name).check()
    call_taker.submit("Save the report")


def call_back_with_good_news(call_taker, person):
    call_taker.take_up("Call-backs", person.caller)
    call_taker.sees(f"{person.name} has been found alive")
    call_taker.submit("Record the call", {"What happened": "I spoke with them"})
