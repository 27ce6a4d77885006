"""The overview, the settings, and laboratory files with their profiles."""

from dataclasses import asdict
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.common import ReasonSchema
from coroner.forms.form import form_page
from coroner.ledger.queries import fetch, find_newest, history, select_records
from coroner.ledger.reads import log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of_query
from coroner.web.responses import done
from family_assistance.interviews.models import ReferenceSample
from morgue.dna import laboratory, queues, schemas, wording
from morgue.dna.analysis import analysis_of
from morgue.dna.engine.loci import Mutation
from morgue.dna.inputs import settings_of
from morgue.dna.models import Assumptions, DnaProfile, LaboratoryImport, ProfileState
from morgue.dna.service import SPECIALIST

pages = Blueprint("dna", __name__, url_prefix="/dna")
pages.add_app_template_filter(wording.write_log_ratio, "log_ratio")
pages.add_app_template_filter(wording.write_ratio, "ratio")
pages.add_app_template_filter(wording.write_chance, "chance")


@pages.get("")
@requires(Permission.DNA_MANAGE)
def index() -> ResponseReturnValue:
    actor = current_actor()
    return render_template(
        "dna/index.html", analysis=analysis_of(actor), queues=queues.overview(actor), validation=wording.VALIDATION
    )


@pages.get("/settings")
@requires(Permission.DNA_MANAGE)
def settings() -> ResponseReturnValue:
    actor = current_actor()
    record = laboratory.settings_record(actor)
    revisions = history(record) if record else []
    return render_template("dna/settings.html", analysis=analysis_of(actor), revisions=revisions)


@pages.route("/settings/table", methods=["GET", "POST"])
@requires(Permission.DNA_MANAGE)
def load_table() -> ResponseReturnValue:
    def load(data: dict[str, Any]) -> ResponseReturnValue:
        table = laboratory.load_table(current_actor(), data.pop("files")[0], **data)
        return done(f"The table is loaded, with {len(table.frequencies)} markers.", url_for(".settings"))

    intro = "Use the table that the laboratory has validated for the people in this incident."
    back = ("DNA settings", url_for(".settings"))
    return form_page(schemas.TableSchema, load, title="Load a frequency table", button="Load", intro=intro, back=back)


@pages.route("/settings/model", methods=["GET", "POST"])
@requires(Permission.DNA_MANAGE)
def change_assumptions() -> ResponseReturnValue:
    actor = current_actor()

    def change(data: dict[str, Any]) -> ResponseReturnValue:
        mutation = Mutation(data["model"], data["rate"], data["rate2"], data["range"])
        threshold = round(data["threshold"] / 100, 10)
        assumed = Assumptions(mutation, data["theta"], data["drop_out"], data["error"], threshold, data["victims"])
        laboratory.set_assumptions(actor, assumed, reason=data["reason"], version=data.get("version"))
        return done("Saved. Every unsigned result now follows it.", url_for(".settings"))

    now = settings_of(actor)[1]
    return form_page(
        schemas.AssumptionsSchema,
        change,
        title="Model and threshold",
        button="Save",
        intro="Signed results keep the figures that they were signed with.",
        initial=asdict(now) | asdict(now.mutation) | {"threshold": now.threshold * 100},
        record=laboratory.settings_record(actor),
        back=("DNA settings", url_for(".settings")),
    )


@pages.get("/files")
@requires(Permission.DNA_MANAGE)
def files() -> ResponseReturnValue:
    newest = (
        select_records(current_actor(), LaboratoryImport).order_by(None).order_by(LaboratoryImport.created_seq.desc())
    )
    return render_template("dna/files.html", page=page_of_query(newest))


@pages.get("/files/newest")
@requires(Permission.DNA_MANAGE)
def newest_file() -> ResponseReturnValue:
    made = find_newest(current_actor(), LaboratoryImport)
    return redirect(url_for(".file", import_id=made.id) if made else url_for(".files"))


@pages.get("/files/<import_id>")
@requires(Permission.DNA_MANAGE)
def file(import_id: str) -> ResponseReturnValue:
    actor = current_actor()
    made = fetch(actor, LaboratoryImport, import_id)
    log_read(actor, made)
    own = select_records(actor, DnaProfile, DnaProfile.import_id == made.id, *queues.visible_profiles(actor))
    return render_template("dna/file.html", made=made, page=page_of_query(own, 100))


@pages.get("/profiles")
@requires(Permission.DNA_MANAGE)
def profiles() -> ResponseReturnValue:
    actor, state = current_actor(), request.args.get("state", type=ProfileState)
    where = [*queues.visible_profiles(actor), *([DnaProfile.state == state] if state else [])]
    page = page_of_query(select_records(actor, DnaProfile, *where))
    return render_template("dna/profiles.html", page=page, state=state, states=list(ProfileState))


@pages.get("/profiles/<profile_id>")
@requires(Permission.DNA_MANAGE)
def profile(profile_id: str) -> ResponseReturnValue:
    actor = current_actor()
    found = fetch(actor, DnaProfile, profile_id)
    laboratory.require_sight(actor, found)
    log_read(actor, found)
    analysis = analysis_of(actor)
    candidates = list(analysis.scores.of_case(found.case_id or "", 0).items())[:10]
    return render_template(
        "dna/profile.html",
        profile=found,
        made=fetch(actor, LaboratoryImport, found.import_id),
        sample=fetch(actor, ReferenceSample, found.sample_id) if found.sample_id else None,
        analysis=analysis,
        matches=queues.visible_matches(actor, analysis, [(found.case_id or "", *pair) for pair in candidates]),
        not_matched=queues.why_not_matched(analysis, found),
        can_be_used=laboratory.can_be_used(found),
        is_sample=found.quality not in laboratory.NOT_SAMPLES,
        revisions=history(found),
    )


@pages.route("/profiles/<profile_id>/link", methods=["GET", "POST"])
@requires(SPECIALIST)
def link(profile_id: str) -> ResponseReturnValue:
    found, url = fetch(current_actor(), DnaProfile, profile_id), url_for(".profile", profile_id=profile_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        laboratory.link_profile(current_actor(), found, **data)
        return done("The profile is linked.", url)

    return form_page(
        schemas.LinkSchema,
        save,
        title="Link to its sample",
        button="Link the profile",
        intro="A wrong link identifies the wrong remains. Check the laboratory's paperwork against the tag.",
        record=found,
        initial={"number": found.item and found.item.number, "is_staff": found.is_staff},
        back=(found.name, url),
    )


@pages.route("/profiles/<profile_id>/set-aside", methods=["GET", "POST"])
@requires(SPECIALIST)
def set_aside(profile_id: str) -> ResponseReturnValue:
    found, url = fetch(current_actor(), DnaProfile, profile_id), url_for(".profile", profile_id=profile_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        laboratory.set_aside(current_actor(), found, **data)
        return done("The profile is set aside.", url)

    intro, back = "It stays on record and is no longer matched.", (found.name, url)
    return form_page(ReasonSchema, save, title="Set this profile aside", button="Set it aside", intro=intro, back=back)


@pages.route("/profiles/<profile_id>/use", methods=["GET", "POST"])
@requires(SPECIALIST)
def put_into_use(profile_id: str) -> ResponseReturnValue:
    found, url = fetch(current_actor(), DnaProfile, profile_id), url_for(".profile", profile_id=profile_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        laboratory.put_into_use(current_actor(), found, **data)
        return done("The profile counts as one person's." + " Now link it to its sample." * (not found.source), url)

    intro, back = "Do so only if it is one person's. A marker with three alleles stays out.", (found.name, url)
    return form_page(ReasonSchema, save, title="Put this profile into use", button="Use it", intro=intro, back=back)
