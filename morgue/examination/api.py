import sqlalchemy as sa

from coroner.access.permissions import Permission
from coroner.api.bodies import TEXT, Json, describe_field, object_of
from coroner.api.calls import Call
from coroner.api.operations import Api
from coroner.api.shapes import Shape
from coroner.ledger.queries import fetch, select_records
from evidence.effects.api import EFFECT
from evidence.effects.models import Effect
from evidence.effects.service import record_effect
from morgue.examination import forms, specimens
from morgue.examination.findings import Findings
from morgue.examination.models import FormKind, SignedForm, Specimen
from morgue.examination.schemas import PrintsField
from morgue.examination.side_schemas import EffectSchema, SpecimenSchema
from morgue.examination.views import whole_form
from morgue.stations.models import Case
from morgue.stations.service import refuse_unless_photographed

api = Api("examination", "Morgue")
FORM = Shape(SignedForm, "case_id kind signed_by updated_at findings")
SPECIMEN = Shape(Specimen, "number case_id item_id kind use")


@describe_field.register
def _prints(field: PrintsField) -> Json:
    return object_of({site.value: TEXT | {"enum": list(map(str, field.qualities))} for site in field.sites})


def _declare_signing(kind: FormKind) -> None:
    @api.post(f"/cases/<case_id>/forms/{kind}", kind.permission, body=whole_form(kind), gives=FORM, name=f"sign_{kind}")
    def sign(call: Call, case_id: str) -> SignedForm:
        """Sign this station's form

        On a form that is signed already it is an amendment: send the whole form again, with a `reason`.
        """
        case, data = fetch(call.actor, Case, case_id), call.read()
        reason = data.pop("reason")
        return call.create(forms.sign, case, kind, Findings(**data), reason=reason)


for _kind in FormKind:
    if _kind is not FormKind.IMPORTED:
        _declare_signing(_kind)


@api.listing("/cases/<case_id>/forms", Permission.CASES_VIEW, gives=FORM)
def list_forms(call: Call, case_id: str) -> sa.Select[SignedForm]:
    """A case's signed forms. Of a station that was repeated, the last stands."""
    case = fetch(call.actor, Case, case_id)
    return select_records(call.actor, SignedForm, SignedForm.case_id == case.id, SignedForm.is_withdrawn.is_(False))


@api.post("/cases/<case_id>/specimens", *specimens.SAMPLERS, body=SpecimenSchema, gives=SPECIMEN)
def take_specimen(call: Call, case_id: str) -> Specimen:
    """Take a specimen, which gets a tag and a custody of its own"""
    return call.create(specimens.take_specimen, fetch(call.actor, Case, case_id), **call.read())


@api.post("/cases/<case_id>/effects", Permission.STATION_EFFECTS, body=EffectSchema, gives=EFFECT)
def tag_effect(call: Call, case_id: str) -> Effect:
    """Bag and tag an effect that is taken from these remains. The caller then holds it."""
    case = fetch(call.actor, Case, case_id)
    refuse_unless_photographed(case)
    return call.create(record_effect, case.item, **call.read())
