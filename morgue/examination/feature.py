from collections.abc import Mapping

from flask import url_for

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, Line, MenuItem, SearchSource, Section
from coroner.forensics.features import Feature, FeatureKind
from coroner.intake.values import fold
from family_assistance.derived import derived_from
from morgue.examination import side_views, views
from morgue.examination.importing import IMPORTER
from morgue.examination.profiles import PostMortem, all_post_mortem
from morgue.examination.reading import write_mark

_SHORTEST_SERIAL = 4


@derived_from(all_post_mortem)
def _serials(records: Mapping[str, PostMortem]) -> list[tuple[str, PostMortem, Feature]]:
    return [
        (fold(feature.serial).replace(" ", ""), record, feature)
        for record in records.values()
        for feature in record.profile.features
        if feature.serial and feature.kind is FeatureKind.IMPLANT
    ]


def _find_serials(actor: Actor, words: str) -> list[Line]:
    """Implants by serial number. Inscriptions are left out: finding one by a name would unblind an examiner."""
    wanted = fold(words).replace(" ", "")
    if len(wanted) < _SHORTEST_SERIAL or not any(map(str.isdigit, wanted)):
        return []
    return [
        Line(record.number, write_mark(feature), url_for("cases.detail", case_id=record.case_id))
        for serial, record, feature in _serials(actor)
        if wanted in serial
    ][:20]


FEATURE = Branch(
    blueprints=(views.pages, side_views.pages, side_views.specimen_pages),
    menu=(MenuItem(Section.MORGUE, "Specimens", "specimens.index", 50, (Position.LABORATORY,)),),
    search=(SearchSource("Implants found at the morgue", (Permission.CASES_VIEW,), _find_serials),),
    importers=(IMPORTER,),
)
