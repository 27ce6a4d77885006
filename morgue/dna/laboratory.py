"""What the laboratory supplies: its frequency table, and profiles linked to the samples they came from."""

import re

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forms.capture import Upload
from coroner.intake import service as imports
from coroner.intake.answers import Answers, Unsettled
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_newest
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.vault.files import store_file
from evidence.items.models import Item, ItemKind
from evidence.items.service import ancestors_of, find_item, item_by_number
from family_assistance.interviews.models import ReferenceSample
from morgue.dna.files.frequencies import read_frequencies
from morgue.dna.files.samples import Quality, Sample
from morgue.dna.genetics import make_loci
from morgue.dna.models import Assumptions, DnaProfile, DnaSettings, FrequencyTable, LaboratoryImport, ProfileState
from morgue.stations.service import case_of

TABLE_LOADED = Action("dna_settings.table_loaded", "Loaded a frequency table")
ASSUMPTIONS_CHANGED = Action("dna_settings.changed", "Changed the DNA model or threshold")
FILE_IMPORTED = Action("dna_import.made", "Imported a laboratory file")
FILE_WITHDRAWN = Action("dna_import.withdrawn", "Withdrew a laboratory file")
PROFILE_ADDED = Action("dna_profile.added", "Added a DNA profile")
PROFILE_LINKED = Action("dna_profile.linked", "Linked a DNA profile to its sample")
PROFILE_SET_ASIDE = Action("dna_profile.set_aside", "Set a DNA profile aside")
PROFILE_USED = Action("dna_profile.used", "Put a DNA profile into use")

IMPORTER_KEY = "genotypes"
FEWEST_PEOPLE = 100
NOT_SAMPLES = (Quality.CONTROL, Quality.LADDER)
_ANSWERS = Answers(encoding="cp1252")  # a wrong accent in a sample's name cannot change a tag or an allele


def settings_record(actor: Actor) -> DnaSettings | None:
    return find_newest(actor, DnaSettings)


@command(Permission.DNA_MANAGE)
def load_table(
    actor: Actor, file: Upload, *, name: str, people: int | None = None, population: str = "", reason: str = ""
) -> FrequencyTable:
    settings = settings_record(actor) or DnaSettings()
    if settings.table and not reason.strip():
        raise Refused("A new table changes every result. Give the reason.", field="reason")
    try:
        read = read_frequencies(file.content, file.name, population, _ANSWERS)
    except Refused as refusal:
        raise _beside_the_file(refusal) from None
    people = people or read.people
    if not people or people < FEWEST_PEOPLE:
        message = f"Say how many people the table was made from, at least {FEWEST_PEOPLE}. Ask the laboratory."
        raise Refused(message, field="people")
    named = f"{name}, {read.population}" if read.population and read.population not in name else name
    settings.table = FrequencyTable(named, people, read.frequencies, tuple(read.notes))
    _check_model(settings, "files")
    settings.table_file_id = store_file(actor, file.content, name=file.name, media_type="application/octet-stream").id
    save(actor, settings, TABLE_LOADED, reason=reason)
    return settings.table


@command(Permission.DNA_MANAGE)
def set_assumptions(actor: Actor, assumptions: Assumptions, *, reason: str, version: int | None = None) -> None:
    if settings := settings_record(actor):
        expect_version(settings, version)
    settings = settings or DnaSettings()
    if not (0.5 <= assumptions.threshold < 1 and 0 <= assumptions.drop_out < 1 and 0 <= assumptions.theta < 1):
        raise Refused("The threshold must be from 50% to under 100%, and theta and drop-out under 1.")
    settings.assumptions = assumptions
    _check_model(settings, "model")
    save(actor, settings, ASSUMPTIONS_CHANGED, reason=reason)


def _check_model(settings: DnaSettings, field: str) -> None:
    """Refused now, not when a result is wanted."""
    try:
        for locus in make_loci(settings.table, settings.assumptions.mutation, {}) if settings.table else ():
            _ = locus.matrices
    except Refused as refusal:
        raise Refused(str(refusal), field=field) from None


def _beside_the_file(refusal: Refused) -> Refused:
    if isinstance(refusal, Unsettled):
        return Refused(f"{refusal.question} Save that one alone, as text with tabs.", field="files")
    return Refused(str(refusal), field=refusal.field or "files")


def import_file(actor: Actor, file: Upload, *, laboratory: str = "", is_staff: bool = False) -> LaboratoryImport:
    """Every step of the import pages at once."""
    options = {"laboratory": laboratory or "Not given", "is_staff": is_staff}
    _, job = imports.import_file(actor, IMPORTER_KEY, file.content, file.name, _ANSWERS, options)
    if job is None or (made := find_newest(actor, LaboratoryImport)) is None:
        raise Refused("Every sample in that file has been imported already. Its profiles are in the list.")
    return made


def add_profile(actor: Actor, made: LaboratoryImport, sample: Sample, is_staff: bool) -> None:
    """Every sample is kept. One whose name holds its tag is linked; one that cannot be matched is flagged."""
    profile = DnaProfile(import_id=made.id, name=sample.name, quality=sample.quality, sex=sample.sex)
    profile.update(calls=sample.calls, genotypes=sample.genotypes, flags=sample.flags)
    if sample.quality not in NOT_SAMPLES:
        item = item_named(actor, sample.name)
        try:
            _link(actor, profile, item, is_staff and not item)
        except Refused as refusal:
            profile.flags += (str(refusal),)
    profile.state = _state_of(profile)
    save(actor, profile, PROFILE_ADDED)


def item_named(actor: Actor, name: str) -> Item | None:
    """Laboratories put well numbers and dates around a tag. It needs its series, or "12A" might pass for one."""
    tag = rf"(?<![A-Z]){re.escape(actor.incident.code)}[-_ .]?[0-9]{{1,7}}[-_ .]?[A-Z](?![A-Z])"
    items = {item.id: item for written in re.findall(tag, name.upper()) if (item := find_item(actor, written))}
    return next(iter(items.values())) if len(items) == 1 else None


def _link(actor: Actor, profile: DnaProfile, item: Item | None, is_staff: bool) -> None:
    case = sample = None
    if item and item.kind is ItemKind.REFERENCE_SAMPLE:
        sample = find_newest(actor, ReferenceSample, ReferenceSample.item_id == item.id)
    elif item and item.kind in (ItemKind.SPECIMEN, ItemKind.REMAINS):
        source = next((one for one in (item, *ancestors_of(actor, item)) if one.kind is not ItemKind.SPECIMEN), None)
        case = case_of(actor, source) if source else None
    if item and not (case or sample):
        raise Refused(f"{item.number} is neither a specimen of a morgue case nor a reference sample.", field="number")
    if item and sample and sample.is_withdrawn:
        raise Refused(f"The donor of {item.number} has withdrawn consent, so it cannot be used.", field="number")
    profile.update(
        item_id=item and item.id, case_id=case and case.id, sample_id=sample and sample.id, is_staff=is_staff
    )


def _state_of(profile: DnaProfile) -> ProfileState:
    if profile.quality is not Quality.SINGLE_SOURCE:
        return ProfileState.FLAGGED
    return ProfileState.IN_USE if profile.source else ProfileState.UNLINKED


def require_sight(actor: Actor, profile: DnaProfile) -> None:
    """Relatives' alleles would show who is whose parent, and an unknown sample may be a relative's."""
    actor.require(Permission.DNA_MANAGE if may_see(actor, profile) else Permission.PARENTAGE_DOUBTS)


def may_see(actor: Actor, profile: DnaProfile) -> bool:
    return actor.can(Permission.PARENTAGE_DOUBTS) or bool(profile.case_id and actor.can(Permission.DNA_MANAGE))


@command(Permission.PARENTAGE_DOUBTS)
def link_profile(
    actor: Actor,
    profile: DnaProfile,
    *,
    reason: str,
    number: str = "",
    is_staff: bool = False,
    version: int | None = None,
) -> None:
    expect_version(profile, version)
    if bool(number) == is_staff:
        raise Refused("Give the sample's tag, or tick that it is a staff profile, but not both.", field="number")
    if profile.quality in NOT_SAMPLES:
        raise Refused(f"This is a laboratory's {profile.quality.label.lower()}. If it is not, put it into use first.")
    _link(actor, profile, item_by_number(actor, number) if number else None, is_staff)
    if profile.state is not ProfileState.SET_ASIDE:
        profile.state = _state_of(profile)
    save(actor, profile, PROFILE_LINKED, reason=reason)


@command(Permission.PARENTAGE_DOUBTS)
def set_aside(actor: Actor, profile: DnaProfile, *, reason: str) -> None:
    if profile.state is ProfileState.SET_ASIDE:
        raise Refused("That profile has already been set aside.")
    profile.state = ProfileState.SET_ASIDE
    save(actor, profile, PROFILE_SET_ASIDE, reason=reason)


def can_be_used(profile: DnaProfile) -> bool:
    """A third allele at one marker may be the person's own, and a sample's name may only look like a control's."""
    crowded = [marker for marker, labels in profile.calls.items() if len(labels) > 2]
    is_waiting = profile.state in (ProfileState.SET_ASIDE, ProfileState.FLAGGED)
    is_plain = profile.quality in (Quality.SINGLE_SOURCE, Quality.THREE_ALLELES)
    return is_waiting and bool(profile.genotypes) and (is_plain or (profile.quality is Quality.CONTROL and not crowded))


@command(Permission.PARENTAGE_DOUBTS)
def put_into_use(actor: Actor, profile: DnaProfile, *, reason: str) -> None:
    if not can_be_used(profile):
        raise Refused("That profile is in use already, or cannot be matched. Ask the laboratory for a single source.")
    if fetch(actor, LaboratoryImport, profile.import_id).is_withdrawn:
        raise Refused("Its file was withdrawn. Import the laboratory's corrected file instead.")
    profile.quality = Quality.SINGLE_SOURCE
    profile.state = _state_of(profile)
    save(actor, profile, PROFILE_USED, reason=reason)
