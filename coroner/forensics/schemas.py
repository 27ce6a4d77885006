"""The form fields of a profile. The interview and the examination use the same ones."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, validates_schema

from coroner.errors import Refused
from coroner.forensics.dental import DentalChart, describe_code, tidy_code
from coroner.forensics.description import Build, Description, EyeColor, HairColor
from coroner.forensics.features import Feature, FeatureKind, Side
from coroner.forms.fields import Age, Choice, Height, SexChoice, SomeOf, Text, Weight
from coroner.forms.nesting import Group, Rows
from coroner.forms.schema import FormSchema, Input, Posted


class DescriptionSchema(FormSchema):
    sex = SexChoice()
    age_min = Age("Age, from")
    age_max = Age("Age, to")
    height_min_cm = Height("Height")
    height_max_cm = Height("Height, up to", hint="Only if it is a range")
    weight_kg = Weight("Weight")
    build = Choice("Build", Build)
    hair_color = Choice("Hair color", HairColor)
    eye_color = Choice("Eye color", EyeColor)

    @validates_schema
    def _ranges_run_upward(self, data: dict[str, Any], **_: Any) -> None:
        for low, high in (("age_min", "age_max"), ("height_min_cm", "height_max_cm")):
            if data.get(low) is not None and data.get(high) is not None and data[low] > data[high]:
                raise ValidationError("The second number of a range must be the larger one.", high)


class DescriptionField(Group):
    """`only` keeps some of its fields, such as those that one station can tell."""

    def __init__(self, label: str = "Description", *, only: tuple[str, ...] | None = None, **options: Any) -> None:
        class Chosen(DescriptionSchema):
            def __init__(self, actor: Any) -> None:
                super().__init__(actor, only=only)

        super().__init__(label, Chosen, _description, **options)


def _description(**found: Any) -> Description:
    heights = [found[bound] for bound in ("height_min_cm", "height_max_cm") if found.get(bound) is not None]
    return Description(**found | ({"height_min_cm": heights[0], "height_max_cm": heights[-1]} if heights else {}))


class FeatureSchema(FormSchema):
    kind = Choice("What", FeatureKind, required=True)
    location = Text("Where on the body")
    side = Choice("Side", Side)
    description = Text("Description", required=True, longest=500)
    serial = Text("Serial number or inscription")


class WornSchema(FeatureSchema):
    kind = SomeOf("What", FeatureKind.CLOTHING, FeatureKind.JEWELRY, required=True)


class InsideSchema(FeatureSchema):
    kind = SomeOf("What", FeatureKind.IMPLANT, FeatureKind.MEDICAL, required=True)


class FeaturesField(Rows):
    """Rows of features, beside a body diagram that fills in their place."""

    widget = "forms/body_diagram.html"

    def __init__(
        self,
        label: str = "Marks, implants and belongings",
        *,
        schema: type[FormSchema] = FeatureSchema,
        make: Any = Feature,
        **options: Any,
    ) -> None:
        """Another `schema` and `make` serve other rows that have a `location` and a `side`, such as injuries."""
        super().__init__(label, schema, make, **options)


class TeethField(Input[DentalChart]):
    widget = "forms/tooth_chart.html"
    empty = DentalChart()

    def __init__(self, label: str = "Teeth", **options: Any) -> None:
        super().__init__(label, **options)

    def take(self, posted: Posted, name: str) -> dict[str, str]:
        return {str(number): posted.get(f"{name}-{number}", "") for number in range(1, 33)}

    def read(self, raw: Any) -> DentalChart:
        if not isinstance(raw, Mapping):
            raise Refused("Give WinID codes by Universal tooth number.")
        codes, errors = [], {}
        for number in range(1, 33):
            try:
                codes.append(tidy_code(str(raw.get(str(number)) or "")))
            except Refused as refusal:
                errors[number] = [f"Universal tooth {number}: {refusal}"]
        if errors:
            raise ValidationError(errors)
        return DentalChart(tuple(codes))

    def raw_of(self, value: DentalChart | None) -> dict[str, str]:
        return {str(number): code for number, code in enumerate((value or DentalChart()).teeth, 1)}

    def describe(self, value: DentalChart) -> str:
        return ", ".join(f"{n}: {describe_code(code)}" for n, code in enumerate(value.teeth, 1) if code)
