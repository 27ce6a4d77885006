"""Comparing and proposing, and the commander's approval and revocation."""

from coroner.access.positions import Position as P
from tests.exercise_play.table import tag

_CONTRADICTION = "The license is a survivor's, who had lent him the jacket."


def _side_by_side(specialist, card, person):
    """By the tag, since the ranking may not yet have caught up with the last form signed."""
    specialist.search(person.name)
    specialist.follow(f"Remains that may be {person.name}")
    specialist.submit("Show side by side", {"Tag number": tag(card)})
    specialist.sees(f"{tag(card)} and {person.name}")


def identify(table, card, person, method):
    specialist, commander = table[P.RECONCILIATION], table[P.COMMANDER]
    _side_by_side(specialist, card, person)
    specialist.follow("Record a comparison")
    report = {"What was compared": method, "Conclusion": "Identity established", "Findings": "Every point agrees."}
    specialist.submit("Record the comparison", report)
    specialist.follow("Propose an identification")
    if person.papers:
        specialist.main.get_by_label("Callum Wrenfield").fill(_CONTRADICTION)
    specialist.submit("Propose this identification")
    commander.take_up("Identifications to decide", tag(card))
    commander.submit("Approve this identification", {"I have read the reports": True})
    commander.sees("The identification is approved")


def revoke(table, card, person):
    specialist, commander = table[P.RECONCILIATION], table[P.COMMANDER]
    commander.take_up("Identifications to decide", tag(card))
    commander.sees("New facts contradict this identification")
    commander.follow("Revoke")
    commander.submit("Revoke this identification", {"Reason": "The print bureau has corrected its answer."})
    specialist.menu("Identifications")
    specialist.follow("Revoked")
    specialist.follow(tag(card))
    specialist.follow("Review the reports")
    specialist.follow("Withdraw", specialist.part("Comparison reports"))
    specialist.submit("Withdraw it", {"Reason": f"The prints are not those of {person.name}."})


def lift_the_hold(oic, card):
    oic.menu("Holds")
    oic.follow("Lift", oic.row(tag(card)))
    oic.submit("Lift it", {"Reason": "The remains are now rightly identified."})
