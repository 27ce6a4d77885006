"""Recording a relative who may be known already, from another family."""

from typing import Any

from coroner.access.actor import Actor
from coroner.errors import Refused
from coroner.ledger.queries import fetch
from family_assistance.kin import directory, relatives
from family_assistance.kin.models import Relative, Tie
from family_assistance.missing.models import MissingPerson


def add_once(actor: Actor, /, person: MissingPerson, *, namesake: str | None, **details: Any) -> Tie:
    """Someone who has lost two people and is recorded twice would be called, and visited, twice."""
    name = f"{details['given_name']} {details['family_name']}"
    own = {tie.relative_id for tie in relatives.ties_of(actor, person)}
    known = [one for one in directory.with_name_and_phone(actor, name, details["phone"]) if one.id not in own]
    if not known or namesake == "other":
        return relatives.add_relative(actor, person, **details)
    if namesake != "same":
        family = directory.write_losses(directory.losses(actor, [known[0].id])[known[0].id]) or "in no family"
        raise Refused(f"{known[0].name} is already recorded with this phone: {family}.", field="namesake")
    of_tie = {name: details[name] for name in relatives.TIE_FIELDS}
    return relatives.tie_relative(actor, person, fetch(actor, Relative, known[0].id), **of_tie)
