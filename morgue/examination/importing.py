"""Post-mortem records from a list, such as another county's or an outside team's."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forensics.description import Condition, Description
from coroner.forensics.features import Feature, FeatureKind, Side
from coroner.forensics.schemas import DescriptionField, TeethField
from coroner.forms.fields import Choice, Flag, LongText, Text
from coroner.forms.schema import FormSchema
from coroner.intake.importers import ImportedRow, Importer, Source, Step
from coroner.intake.values import fold, is_blank
from coroner.ledger.actions import Action
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from evidence.items.models import Item, ItemKind
from evidence.items.service import find_item
from morgue.examination.findings import Findings
from morgue.examination.forms import forms_of, merge_into_case
from morgue.examination.models import FormKind, SignedForm
from morgue.stations.codes import Origin, RemainsKind
from morgue.stations.models import Case
from morgue.stations.receiving import receive_without_scene_record
from morgue.stations.service import case_of

IMPORTED = Action("station_form.imported", "Imported a post-mortem record")
WITHDRAWN = Action("station_form.withdrawn", "Withdrew an imported post-mortem record")

_LISTS = {
    "tattoos": FeatureKind.TATTOO,
    "scars": FeatureKind.SCAR,
    "marks": FeatureKind.MARK,
    "implants": FeatureKind.IMPLANT,
    "jewelry": FeatureKind.JEWELRY,
    "clothing": FeatureKind.CLOTHING,
}


class PostMortemRowSchema(FormSchema):
    number = Text("Case number", required=True, longest=60)
    condition = Choice("Condition", Condition)
    description = DescriptionField()
    teeth = TeethField()
    tattoos = LongText("Tattoos")
    scars = LongText("Scars")
    marks = LongText("Other marks")
    implants = LongText("Implants")
    jewelry = LongText("Jewelry")
    clothing = LongText("Clothing")
    notes = LongText("Notes")


class OptionsSchema(FormSchema):
    sender = Text("Who examined the remains", required=True, hint="The agency or team that made the list")
    opens_cases = Flag("Remains with a number that is not known are here now: tag them and open their cases")


def read_features(kind: FeatureKind, text: str) -> list[Feature]:
    """From "left forearm: blue anchor; a rose". A place stands before a colon, and a serial after "serial"."""
    features = []
    for entry in (part.strip() for part in re.split(r"[;\n]", text)):
        if is_blank(entry):
            continue
        serial = re.search(r"(?i)[,(]?\s*\b(?:serial(?: no\.?| number)?|s/n)\b[\s:#.]*([\w/-]*\d[\w/-]*)\)?", entry)
        place, _, words = (entry.replace(serial[0], "") if serial else entry).partition(":")
        place, words = (place.strip(), words.strip()) if words.strip() else ("", place.strip())
        side = next((one for one in (Side.LEFT, Side.RIGHT) if place.lower().startswith(f"{one} ")), None)
        place = place[len(side) :].strip() if side else place
        features.append(Feature(kind, words, place.capitalize(), side, serial[1] if serial else ""))
    return features


def find_cases(actor: Actor, source: Source, rows: Sequence[ImportedRow]) -> dict[int, str | None]:
    """Each row's case, or None where one is to be opened. After this, no row is left that would be refused."""
    by_alias = defaultdict(list)
    for item_id, aliases in _aliases.of(actor).items():
        for alias in aliases:
            by_alias[alias].append(item_id)
    cases, seen = {}, set()
    for row in rows:
        case = _case_for(actor, source, row, by_alias)
        if (name := case.number if case else _key(row.data["number"])) in seen:
            about = case.number if case else row.data["number"]
            raise Refused(f"Row {row.number}: an earlier row is about {about} too. Make them one row.")
        seen.add(name)
        cases[row.number] = case.id if case else None
    return cases


@command(Permission.MORGUE_SUPERVISE)
def import_records(actor: Actor, source: Source, rows: Sequence[ImportedRow]) -> None:
    """A list fills only what this morgue's own examiners have not found, and finishes no station."""
    for row in rows:
        case_id = source.plan[row.number]
        case = fetch(actor, Case, case_id) if case_id else _open_case(actor, source, row)
        forms, data = forms_of(actor, case), row.data
        features = tuple(one for name, kind in _LISTS.items() for one in read_features(kind, data[name]))
        findings = Findings(
            condition=data["condition"],
            description=data["description"] or Description(),
            teeth=data["teeth"],
            features=features,
            notes=data["notes"],
            examiner=source.options["sender"],
        )
        form = SignedForm(case_id=case.id, kind=FormKind.IMPORTED, findings=findings, import_id=source.id)
        form.signed_by = actor.account_id
        merge_into_case(actor, case, [*forms, save(actor, form, IMPORTED)])


def withdraw_import(actor: Actor, import_id: str, reason: str) -> list[Step]:
    def withdraw(form_id: str) -> None:
        form = fetch(actor, SignedForm, form_id)
        form.is_withdrawn = True
        save(actor, form, WITHDRAWN, reason=reason)
        case = fetch(actor, Case, form.case_id)
        merge_into_case(actor, case, forms_of(actor, case))

    standing = find_all(actor, SignedForm, SignedForm.import_id == import_id, SignedForm.is_withdrawn.is_(False))
    return [partial(withdraw, form.id) for form in standing]


def _case_for(actor: Actor, source: Source, row: ImportedRow, by_alias: dict[str, list[str]]) -> Case | None:
    number = row.data["number"]
    tagged, named = _by_tag(actor, number), by_alias[_key(number)]
    if len({*named, *([tagged.id] if tagged else [])}) > 1:
        raise Refused(
            f"Row {row.number}: several remains have the number “{number}”. Give this incident's tag instead."
        )
    if item := tagged or (fetch(actor, Item, named[0]) if named else None):
        if case := case_of(actor, item):
            return case
        raise Refused(f"Row {row.number}: {item.number} has no case. Receive it first, or take the row out.")
    if not source.options["opens_cases"] or _key(number).startswith(actor.incident.code.lower()):
        raise Refused(f"Row {row.number}: no remains have the number “{number}”. Correct it, or receive them first.")
    return None


def _open_case(actor: Actor, source: Source, row: ImportedRow) -> Case:
    number, condition = row.data["number"], row.data["condition"]
    return receive_without_scene_record(
        actor,
        origin=Origin.ELSEWHERE,
        came_from=source.options["sender"],
        delivered_by="the sender of an imported list",
        outside_number=number,
        kind=RemainsKind.FRAGMENT if condition is Condition.FRAGMENT else RemainsKind.BODY,
        condition=condition,
    )


def _by_tag(actor: Actor, number: str) -> Item | None:
    """Only with its series: another agency's "12A" must not be taken for a tag typed short."""
    return find_item(actor, number) if _key(number).startswith(actor.incident.code.lower()) else None


def _key(number: str) -> str:
    return fold(number.removesuffix(".0")).replace(" ", "")


_aliases = Mirror(Item, lambda item: (item.kind is ItemKind.REMAINS and set(map(_key, item.aliases))) or None)

IMPORTER = Importer(
    key="post-mortem",
    title="Post-mortem records",
    permission=Permission.MORGUE_SUPERVISE,
    schema=PostMortemRowSchema,
    save=import_records,
    withdraw=withdraw_import,
    options=OptionsSchema,
    done_endpoint="cases.index",
    prepare=find_cases,
    is_staged=False,  # remains that are here must never be out of sight
    what_stays="Cases that it opened stay, since a tag is never taken back.",
    intro="One row for each set of remains, under its tag or another agency's number. Teeth take a column each. "
    "Write marks like “left forearm: blue anchor; chest: pacemaker, serial PM4471”.",
    aliases={
        "number": ("id", "case", "case no", "pm", "pm number", "pm no", "tag", "tag number", "body number", "remains"),
        "age_min": ("min age", "minimum age", "age low", "youngest"),
        "age_max": ("max age", "maximum age", "age high", "oldest"),
        "jewelry": ("jewellery",),
        "tattoos": ("tattoo",),
        "scars": ("scar",),
        "implants": ("implant", "devices"),
    },
)
