"""What a family signs, and what staff rule when the family cannot settle it."""

from functools import partial
from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.form import form_page
from coroner.ledger.queries import select_records
from coroner.ledger.reads import EXPORTED, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of_query
from coroner.web.responses import done, pdf_response
from family_assistance.kin import authority, printouts, rulings, schemas, settings
from family_assistance.kin.family import kin_of
from family_assistance.kin.models import Authorization, Dispute, Ruling
from family_assistance.kin.order import Rule
from family_assistance.kin.pages import BOTH, family_form, reason_form, shown_person, with_person
from family_assistance.languages import speaking
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.roster import roster
from family_assistance.notification.service import told_notifications

pages = Blueprint("disposition", __name__, url_prefix="/kin")
_ARRANGEMENTS = ("funeral_home", "funeral_home_phone", "funeral_home_address", "disposition", "wishes")


def _signing_page(person: MissingPerson, statement: str, *facts: tuple[str, str]) -> dict[str, Any]:
    control = authority.who_controls(current_actor(), person)
    return {
        "template": "kin/signing.html",
        "statement": statement,
        "is_told": bool(told_notifications(current_actor(), person)),
        "facts": [("For", f"{person.name}. {person.summary}"), ("Who may sign", control.reasoning[-1]), *facts],
    }


@pages.route("/<person_id>/authorize", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def authorize(person_id: str) -> ResponseReturnValue:
    actor, person = current_actor(), shown_person(person_id)
    kin = kin_of(actor, person)
    control, earlier = kin.control, kin.authorization_status().authorization
    if earlier and earlier.undone_merge_ids != kin.undone_merge_ids:
        earlier = None  # another person's family may have chosen them
    by_majority = control.rule is Rule.MAJORITY and control.needed > 1
    return family_form(
        person,
        schemas.MajorityAuthorizationSchema if by_majority else schemas.AuthorizationSchema,
        partial(authority.record_authorization, actor, person),
        title="Authorization to release",
        button="Record the authorization",
        saved="The authorization is recorded.",
        intro="The arrangements are those of the earlier authorization. Go through each with them." if earlier else "",
        initial={name: getattr(earlier, name) for name in _ARRANGEMENTS} if earlier else {},
        **_signing_page(person, printouts.AUTHORIZATION),
    )


@pages.route("/authorizations/<authorization_id>/sign", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def add_signature(authorization_id: str) -> ResponseReturnValue:
    signed, person = with_person(Authorization, authorization_id)
    terms = [("Funeral home", signed.funeral_home), ("Wishes", signed.wishes), ("Signed by", signed.signed_by)]
    terms.insert(1, ("Plan", signed.disposition.label if signed.disposition else ""))
    return family_form(
        person,
        schemas.SigningSchema,
        partial(authority.add_signature, current_actor(), person, signed),
        title="Add a signature",
        button="Add the signature",
        saved="The signature is added.",
        **_signing_page(person, printouts.AUTHORIZATION, *terms),
    )


@pages.route("/authorizations/<authorization_id>/withdraw", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def withdraw_authorization(authorization_id: str) -> ResponseReturnValue:
    signed, person = with_person(Authorization, authorization_id)
    withdraw = partial(authority.withdraw_authorization, current_actor(), signed)
    return reason_form(
        person,
        withdraw,
        title="Withdraw the authorization",
        saved="The authorization is withdrawn.",
        intro="Nothing can be released until a new one is signed.",
        facts=[("Funeral home", signed.funeral_home), ("Signed by", signed.signed_by)],
    )


@pages.get("/authorizations/<authorization_id>.<language>.pdf")
@requires(Permission.KIN_VIEW)
def signed_copy(authorization_id: str, language: str) -> ResponseReturnValue:
    signed, person = with_person(Authorization, authorization_id)
    log_read(current_actor(), signed, EXPORTED)
    with speaking(language):
        return pdf_response(printouts.signed_copy(current_actor(), person, signed), f"authorization-{person.number}")


@pages.get("/<person_id>/forms.<language>.pdf")
@requires(Permission.KIN_MANAGE)
def paper_forms(person_id: str, language: str) -> ResponseReturnValue:
    person = shown_person(person_id)
    log_read(current_actor(), person, EXPORTED)
    with speaking(language):
        return pdf_response(printouts.paper_forms(current_actor(), person), f"forms-{person.number}")


@pages.route("/<person_id>/choices", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def choices(person_id: str) -> ResponseReturnValue:
    actor, person = current_actor(), shown_person(person_id)
    return family_form(
        person,
        schemas.WishesSchema,
        partial(authority.record_wishes, actor, person),
        title="The family's choices",
        button="Record their choices",
        saved="Their choices are recorded.",
        initial=authority.wishes_of(actor, person),
        **_signing_page(person, printouts.CHOICES),
    )


@pages.route("/<person_id>/dispute", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def dispute(person_id: str) -> ResponseReturnValue:
    person = shown_person(person_id)
    return family_form(
        person,
        schemas.DisputeSchema,
        partial(rulings.open_dispute, current_actor(), person),
        title="Record a dispute",
        intro="This puts a hold on any release until the Family Assistance Branch OIC records how it was settled.",
        button="Record it and place the hold",
        saved="The dispute is recorded, and the hold is in place.",
    )


@pages.get("/disputes")
@requires(Permission.KIN_VIEW)
def disputes() -> ResponseReturnValue:
    actor = current_actor()
    page = page_of_query(select_records(actor, Dispute, Dispute.settled_at.is_(None)))
    return render_template("kin/disputes.html", page=page, everyone=roster(actor))


@pages.route("/disputes/<dispute_id>/settle", methods=BOTH)
@requires(Permission.KIN_OVERRIDE)
def settle(dispute_id: str) -> ResponseReturnValue:
    disputed, person = with_person(Dispute, dispute_id)
    return family_form(
        person,
        schemas.OutcomeSchema,
        partial(rulings.settle_dispute, current_actor(), disputed),
        title="Settle the dispute",
        intro="An authorization signed earlier stands again afterwards. Withdraw it first if the outcome differs.",
        facts=[("Between", ", ".join(disputed.between)), ("About", disputed.about)],
        button="Settle it and lift the hold",
        saved="The dispute is settled, and its hold is lifted.",
    )


@pages.route("/<person_id>/override", methods=BOTH)
@requires(Permission.KIN_OVERRIDE)
def override(person_id: str) -> ResponseReturnValue:
    person = shown_person(person_id)
    return family_form(
        person,
        schemas.OverrideSchema,
        partial(rulings.override, current_actor(), person),
        title="Override who controls disposition",
        intro="The person you name takes the place of the legal order. Add them as a relative first if need be.",
        button="Override",
        saved="The override is recorded.",
    )


@pages.route("/<person_id>/no-kin", methods=BOTH)
@requires(Permission.KIN_OVERRIDE)
def no_kin(person_id: str) -> ResponseReturnValue:
    person = shown_person(person_id)
    return family_form(
        person,
        schemas.NoKinSchema,
        partial(rulings.declare_no_kin, current_actor(), person),
        title="Declare that no kin was found",
        intro="Afterwards, add the public administrator in place of a relative. This lapses if kin come forward.",
        button="Declare it",
        saved="It is recorded that no kin was found.",
    )


@pages.route("/rulings/<ruling_id>/withdraw", methods=BOTH)
@requires(Permission.KIN_OVERRIDE)
def withdraw_ruling(ruling_id: str) -> ResponseReturnValue:
    ruling, person = with_person(Ruling, ruling_id)
    withdraw = partial(rulings.withdraw_ruling, current_actor(), ruling)
    return reason_form(
        person,
        withdraw,
        title="Withdraw the ruling",
        saved="The legal order applies again.",
        facts=[("The ruling", ruling.details)],
    )


@pages.route("/order", methods=BOTH)
@requires(Permission.KIN_OVERRIDE)
def order() -> ResponseReturnValue:
    def save(data: dict[str, Any]) -> ResponseReturnValue:
        settings.replace_order(current_actor(), **data)
        return done("The order is saved, and applies to every family from now on.", url_for(".order"))

    present = settings.legal_order(current_actor())
    page: dict[str, Any] = {"title": "Order of next of kin", "button": "Replace the order", "order": present}
    return form_page(schemas.OrderSchema, save, initial=present, template="kin/order.html", **page)
