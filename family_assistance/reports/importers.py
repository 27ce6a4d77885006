"""The lists of missing people that can be imported."""

from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forms.fields import Choice
from coroner.forms.schema import FormSchema
from coroner.intake.importers import Importer
from family_assistance.missing.duplicates.files import OTHER_NAMES
from family_assistance.missing.models import Priority
from family_assistance.reports import lists, manifests, schemas
from family_assistance.reports.pfif import filing, reading

_ALIASES = {
    "other_names": OTHER_NAMES,
    "seat": ("seat no", "seat number", "cabin", "berth"),
    "last_seen": ("last seen", "last known location", "last seen location"),
    "caller_name": ("caller", "reported by", "reporter", "reporter name", "informant"),
    "caller_phone": ("caller phone", "reporter phone", "callback number", "informant phone"),
    "caller_email": ("caller email", "reporter email"),
    "relationship": ("relation", "relationship to missing person"),
}


class ListSchema(FormSchema):
    priority = Choice("How likely these people were there", Priority, hint="For the rows that do not say")


def _turn_away_pfif(content: bytes) -> None:
    if reading.is_pfif(content):
        raise Refused(f"This is a PFIF file. A Data Collection Specialist imports it as “{filing.IMPORTER.title}”.")


REPORTS = Importer(
    key="reports",
    title="Reports of missing people",
    intro="Each row puts a person on the missing list. Likely duplicates then wait for review.",
    permission=Permission.REPORTS_IMPORT,
    schema=schemas.RowSchema,
    options=ListSchema,
    save=lists.save_list,
    withdraw=lists.withdraw_list,
    what_stays=lists.WHAT_STAYS,
    batch_size=100,
    done_endpoint="reports.index",
    aliases=_ALIASES,
    formats=(_turn_away_pfif,),
)
MANIFEST = Importer(
    key="manifest",
    title="Passenger manifest",
    intro="Or any list of who was there, such as a crew list or a guest register. Import every revision whole.",
    permission=Permission.REPORTS_IMPORT,
    schema=schemas.ManifestRowSchema,
    options=schemas.ManifestSchema,
    save=manifests.save_manifest,
    prepare=manifests.plan_revision,
    follow_up=manifests.supersede_earlier_rows,
    before_withdrawal=manifests.require_current,
    withdraw=manifests.withdraw_manifest,
    what_stays=f"The revision before it counts again. {lists.WHAT_STAYS}",
    stands_whole=True,
    done_endpoint="manifests.latest",
    aliases=_ALIASES,
)
