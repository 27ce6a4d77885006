"""What a person looks like, as a family tells it or an examiner finds it. None means not known."""

from dataclasses import dataclass, field

from coroner.codes import Labelled
from coroner.forensics.dental import DentalChart
from coroner.forensics.features import Feature


class Sex(Labelled):
    FEMALE = "F", "Female"
    MALE = "M", "Male"


class HairColor(Labelled):
    BLACK = "black", "Black"
    BROWN = "brown", "Brown"
    BLOND = "blond", "Blond"
    RED = "red", "Red"
    GRAY = "gray", "Gray"
    WHITE = "white", "White"
    BALD = "bald", "Bald or shaved"
    OTHER = "other", "Another color"


class EyeColor(Labelled):
    BROWN = "brown", "Brown"
    HAZEL = "hazel", "Hazel"
    GREEN = "green", "Green"
    BLUE = "blue", "Blue"
    GRAY = "gray", "Gray"
    OTHER = "other", "Another color"


class Build(Labelled):
    SLIGHT = "slight", "Slight"
    MEDIUM = "medium", "Medium"
    LARGE = "large", "Large"


class Condition(Labelled):
    """The state of remains, which decides how far each finding can be trusted."""

    INTACT = "intact", "Intact"
    DECOMPOSED = "decomposed", "Decomposed"
    BURNED = "burned", "Burned"
    FRAGMENT = "fragment", "Fragment"


@dataclass(frozen=True, slots=True)
class Description:
    """A known age has `age_min` equal to `age_max`; so has a measured height."""

    sex: Sex | None = None
    age_min: int | None = None
    age_max: int | None = None
    height_min_cm: float | None = None
    height_max_cm: float | None = None
    weight_kg: float | None = None
    build: Build | None = None
    hair_color: HairColor | None = None
    eye_color: EyeColor | None = None

    @property
    def height_cm(self) -> float | None:
        known = [bound for bound in (self.height_min_cm, self.height_max_cm) if bound is not None]
        return sum(known) / len(known) if known else None


@dataclass(frozen=True, slots=True)
class Profile:
    """Everything that one side knows and the other can be compared with."""

    description: Description = field(default_factory=Description)
    teeth: DentalChart = field(default_factory=DentalChart)
    features: tuple[Feature, ...] = ()


def write_height(cm: float) -> str:
    feet, inches = divmod(round(cm / 2.54), 12)
    return f"{cm:.0f} cm ({feet} ft {inches} in)"


def write_weight(kg: float) -> str:
    return f"{kg:.3g} kg ({kg / 0.45359237:.3g} lb)"


def write_range(low: float | None, high: float | None) -> str:
    if low is None or high is None:
        return f"{low:g} or more" if low is not None else f"up to {high:g}" if high is not None else ""
    return f"{low:g}" if low == high else f"{low:g} to {high:g}"
