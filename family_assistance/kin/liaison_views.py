"""A liaison's families."""

from functools import partial
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.form import form_page
from coroner.ledger.queries import find_newest
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of, typed_filter
from coroner.web.responses import done
from family_assistance.kin import directory, liaison, relatives, schemas, settings
from family_assistance.kin.models import Contact, Liaison
from family_assistance.kin.pages import BOTH, family_form, family_page, shown_person
from family_assistance.kin.persons import records_of
from family_assistance.missing.roster import search_persons
from family_assistance.notification.service import known_to_family

pages = Blueprint("liaison", __name__, url_prefix="/liaison")


@pages.route("/", methods=BOTH)
@requires(Permission.FAMILY_CARE)
def index() -> ResponseReturnValue:
    actor, words = current_actor(), typed_filter()
    watched = liaison.watched_families(actor)
    lists = {
        "mine": ("Mine", [family for family in watched if family.liaison_id == actor.account_id]),
        "unassigned": ("Without a liaison", [family for family in watched if family.liaison_id is None]),
        "all": ("All", watched),
    }
    show = request.args.get("show", "")
    show = show if show in lists else "mine" if lists["mine"][1] else "all"
    fitting = {person.id for person in search_persons(actor, words)} if words else None
    page = page_of([one for one in lists[show][1] if fitting is None or one.person.id in fitting])
    return render_template(
        "kin/liaison_list.html",
        lists=lists,
        show=show,
        words=words,
        page=page,
        limit=settings.contact_limit(actor),
        main_contacts=directory.main_contacts(actor, [one.person.id for one in page.items]),
    )


@pages.get("/<person_id>")
@requires(Permission.FAMILY_CARE)
def family(person_id: str) -> ResponseReturnValue:
    actor, person = current_actor(), shown_person(person_id)
    return family_page(
        "kin/liaison.html",
        person,
        liaison=liaison.liaison_of(actor, person),
        ties=relatives.ties_of(actor, person),
        contacts=sorted(records_of(actor, Contact, person), key=lambda contact: contact.at, reverse=True),
        relatives=directory.RELATIVES.of(actor),
    )


@pages.route("/<person_id>/assign", methods=BOTH)
@requires(Permission.FAMILY_CARE)
def assign(person_id: str) -> ResponseReturnValue:
    actor, person = current_actor(), shown_person(person_id)
    own = find_newest(actor, Liaison, Liaison.account_id == actor.account_id)
    return family_form(
        person,
        schemas.LiaisonSchema,
        partial(liaison.assign_liaison, actor, person),
        title="The family's liaison",
        intro="The family sees this name and number on their private page.",
        button="Assign",
        saved="The liaison is assigned.",
        tab=".family",
        initial=own,
    )


@pages.route("/<person_id>/contact", methods=BOTH)
@requires(Permission.FAMILY_CARE)
def contact(person_id: str) -> ResponseReturnValue:
    person = shown_person(person_id)
    return family_form(
        person,
        schemas.ContactSchema,
        partial(liaison.log_contact, current_actor(), person),
        title="Log a contact",
        button="Log the contact",
        saved="The contact is logged.",
        template="kin/contact.html",
        ties=relatives.ties_of(current_actor(), person),
        known=known_to_family(current_actor(), person),
        tab=".family",
    )


@pages.route("/interval", methods=BOTH)
@requires(Permission.CENTER_MANAGE)
def interval() -> ResponseReturnValue:
    def save(data: dict[str, Any]) -> ResponseReturnValue:
        settings.set_contact_limit(current_actor(), **data)
        return done("The time is saved.", url_for(".index"))

    hours = int(settings.contact_limit(current_actor()).total_seconds() // 3600)
    page: dict[str, Any] = {"title": "How often families are contacted", "back": ("Families", url_for(".index"))}
    return form_page(schemas.ContactLimitSchema, save, button="Save", initial={"hours": hours}, **page)
