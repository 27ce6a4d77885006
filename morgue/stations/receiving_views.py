from heapq import nlargest
from typing import Any

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.common import ScanSchema
from coroner.forms.form import Form, form_page
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of
from coroner.web.responses import done
from evidence.custody.discrepancies import open_discrepancies
from evidence.custody.models import Discrepancy, Trouble
from evidence.items.service import find_item, holder_words, read_tag
from morgue.stations import receiving
from morgue.stations.codes import Origin
from morgue.stations.lists import (
    CaseList,
    expected,
    in_full,
    items_of,
    listed,
)
from morgue.stations.models import Case
from morgue.stations.pages import FORM, case_url, line_for, where_next
from morgue.stations.schemas import NoSceneRecordSchema, ReceivingSchema

pages = Blueprint("receiving", __name__, url_prefix="/receiving")


@pages.route("", methods=FORM)
@requires(Permission.CASES_RECEIVE)
def index() -> ResponseReturnValue:
    actor, form = current_actor(), Form(ScanSchema)

    def go_on(data: dict[str, Any]) -> ResponseReturnValue:
        receiving.check_receivable(actor, data["number"])
        return redirect(url_for(".bag", number=data["number"]), 303)

    page = page_of(expected(actor), 20)
    latest = nlargest(8, reversed(listed(actor, CaseList.BAGS)), key=lambda case: case.received_at)
    return form.handle(go_on) or (
        render_template(
            "stations/receiving.html",
            form=form,
            page=page,
            items=items_of(actor, page.items),
            holder_words=holder_words,
            latest=[line_for(case) for case in in_full(actor, latest)],
        ),
        form.status,
    )


@pages.route("/bags/<number>", methods=FORM)
@requires(Permission.CASES_RECEIVE)
def bag(number: str) -> ResponseReturnValue:
    actor = current_actor()
    number, form = str(read_tag(actor, number)), Form(ReceivingSchema(actor))
    if saved := form.handle(lambda data: _received(receiving.receive(actor, number, **data))):
        return saved
    item = find_item(actor, number) if form.is_posted else receiving.check_receivable(actor, number)
    holder = holder_words(actor, item) if item else ""
    return render_template("stations/receive.html", form=form, number=number, item=item, holder=holder), form.status


@pages.route("/no-scene-record", methods=FORM)
@requires(Permission.CASES_RECEIVE)
def no_scene_record() -> ResponseReturnValue:
    return form_page(
        NoSceneRecordSchema(current_actor()),
        lambda data: _received(receiving.receive_without_scene_record(current_actor(), **data)),
        title="Receive with no scene record",
        button="Receive",
        intro="For someone who died in hospital, or was brought in with no tag. Their custody starts here.",
        back=("Receiving", url_for(".index")),
    )


def _received(case: Case) -> ResponseReturnValue:
    message = f"{case.number} is received. {where_next(case)}"
    if open_discrepancies(current_actor(), Discrepancy.item_id == case.item_id, Discrepancy.trouble == Trouble.SEAL):
        return done(f"{message} Its seal is not as recorded: tell your OIC.", case_url(case), "warning")
    if not case.item.pre_printed and case.origin is not Origin.SCENE:
        message = f"{case.number} is received. Print its label and put it on the bag. {where_next(case)}"
        return done(message, case_url(case))
    return done(message, url_for(".index"))
