"""What each station's form holds. An empty list means "none found" only where `outcome` says it was examined."""

from dataclasses import dataclass, field
from datetime import datetime

from coroner.codes import Labelled
from coroner.forensics.dental import DentalChart
from coroner.forensics.description import Condition, Description
from coroner.forensics.features import Feature, Side
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import RemainsKind


class Outcome(Labelled):
    FULL = "full", "Examined in full"
    PARTIAL = "partial", "Examined in part"
    NOT_POSSIBLE = "not_possible", "Could not be examined"


class Identifier(Labelled):
    PRINTS = "prints", "Ridge skin for prints"
    TEETH = "teeth", "Teeth"
    DNA = "dna", "Tissue or bone for DNA"
    MARKS = "marks", "Marks or implants"
    EFFECTS = "effects", "Clothing or effects"


class Shot(Labelled):
    BAG = "bag", "Closed bag, with tag and seal"
    AS_RECEIVED = "as_received", "Remains as received, undisturbed"
    FRONT = "front", "Full length, front"
    BACK = "back", "Full length, back"
    FACE_FRONT = "face_front", "Face, front"
    FACE_SIDES = "face_sides", "Face, both sides"
    HANDS = "hands", "Hands"
    MARKS = "marks", "Each mark, scar and tattoo"
    INJURIES = "injuries", "Injuries"
    EFFECTS = "effects", "Clothing and effects in place"


class PrintQuality(Labelled):
    GOOD = "good", "Good"
    PARTIAL = "partial", "Partial"
    UNUSABLE = "unusable", "Unusable"
    ABSENT = "absent", "Part absent"


class PrintMethod(Labelled):
    INK = "ink", "Inked and rolled"
    SCANNER = "scanner", "Live scanner"
    POWDER = "powder", "Powder and lifting tape"
    RECONDITIONED = "reconditioned", "Skin reconditioned first"
    CAST = "cast", "Cast"
    PHOTOGRAPH = "photograph", "Photographed"


class PrintSite(Labelled):
    """Fingers stand in the order of a ten-print card."""

    RIGHT_THUMB = "right_thumb", "Right thumb"
    RIGHT_INDEX = "right_index", "Right index"
    RIGHT_MIDDLE = "right_middle", "Right middle"
    RIGHT_RING = "right_ring", "Right ring"
    RIGHT_LITTLE = "right_little", "Right little"
    RIGHT_PALM = "right_palm", "Right palm"
    RIGHT_FOOT = "right_foot", "Right foot"
    LEFT_THUMB = "left_thumb", "Left thumb"
    LEFT_INDEX = "left_index", "Left index"
    LEFT_MIDDLE = "left_middle", "Left middle"
    LEFT_RING = "left_ring", "Left ring"
    LEFT_LITTLE = "left_little", "Left little"
    LEFT_PALM = "left_palm", "Left palm"
    LEFT_FOOT = "left_foot", "Left foot"


class Imaging(Labelled):
    BAG = "bag", "Unopened bag"
    WHOLE = "whole", "Whole remains"
    SKULL = "skull", "Skull"
    CHEST = "chest", "Chest"
    ABDOMEN = "abdomen", "Abdomen and pelvis"
    ARMS = "arms", "Arms and hands"
    LEGS = "legs", "Legs and feet"
    CT = "ct", "CT scan"


class DentalImaging(Labelled):
    BITEWINGS = "bitewings", "Bitewings"
    PERIAPICALS = "periapicals", "Periapicals"
    PANORAMIC = "panoramic", "Panoramic"
    PHOTOGRAPHS = "photographs", "Photographs"


class Extent(Labelled):
    EXTERNAL = "external", "External examination"
    PARTIAL = "partial", "Partial autopsy"
    FULL = "full", "Full autopsy"


class InjuryKind(Labelled):
    BLUNT = "blunt", "Blunt force"
    FRACTURE = "fracture", "Fracture"
    LACERATION = "laceration", "Laceration"
    BURN = "burn", "Burn"
    AMPUTATION = "amputation", "Amputation"
    CRUSH = "crush", "Crush"
    SHARP = "sharp", "Sharp force"
    PROJECTILE = "projectile", "Gunshot or fragment"
    OTHER = "other", "Other"


class Timing(Labelled):
    BEFORE = "before", "Before death"
    AROUND = "around", "Around death"
    AFTER = "after", "After death"


class Manner(Labelled):
    """As on the US standard certificate."""

    NATURAL = "natural", "Natural"
    ACCIDENT = "accident", "Accident"
    SUICIDE = "suicide", "Suicide"
    HOMICIDE = "homicide", "Homicide"
    PENDING = "pending", "Pending investigation"
    UNDETERMINED = "undetermined", "Could not be determined"


class Species(Labelled):
    HUMAN = "human", "Human"
    NON_HUMAN = "non_human", "Not human"
    UNDETERMINED = "undetermined", "Cannot be told"


@dataclass(frozen=True)
class Injury:
    kind: InjuryKind
    description: str = ""
    location: str = ""
    side: Side | None = None
    timing: Timing | None = None


@dataclass(frozen=True)
class Findings:
    """The fields of every form. Each station's schema says which of them it fills."""

    outcome: Outcome | None = None
    notes: str = ""
    description: Description = field(default_factory=Description)
    features: tuple[Feature, ...] = ()
    # Triage and anthropology
    kind: RemainsKind | None = None
    condition: Condition | None = None
    parts: tuple[BodyPart, ...] = ()
    identifiers: tuple[Identifier, ...] = ()
    species: Species | None = None
    ancestry: str = ""
    methods: str = ""
    # Photography
    shots: tuple[Shot, ...] = ()
    has_scale: bool = False
    was_undisturbed: bool = False
    no_picture_because: str = ""
    # Prints
    prints: dict[PrintSite, PrintQuality] = field(default_factory=dict)
    print_methods: tuple[PrintMethod, ...] = ()
    # Radiology
    imaging: tuple[Imaging, ...] = ()
    foreign_objects: str = ""
    # Pathology
    extent: Extent | None = None
    incision_order: str = ""
    injuries: tuple[Injury, ...] = ()
    internal: str = ""
    time_of_death_signs: str = ""
    cause: str = ""
    manner: Manner | None = None
    # Odontology
    teeth: DentalChart = field(default_factory=DentalChart)
    dental_imaging: tuple[DentalImaging, ...] = ()
    appliances: str = ""
    # Laboratory
    numbers_checked: bool = False
    # Entered late from paper
    examined_at: datetime | None = None
    examiner: str = ""
