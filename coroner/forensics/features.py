"""Marks, devices and belongings that tell one person from another."""

from dataclasses import dataclass

from coroner.codes import Labelled


class FeatureKind(Labelled):
    TATTOO = "tattoo", "Tattoo"
    SCAR = "scar", "Scar"
    MARK = "mark", "Birthmark, mole or piercing"
    IMPLANT = "implant", "Implant or device"
    MEDICAL = "medical", "Old fracture, surgery or condition"
    JEWELRY = "jewelry", "Jewelry"
    CLOTHING = "clothing", "Clothing"


class Side(Labelled):
    """The person's own left and right."""

    LEFT = "left", "Their left"
    RIGHT = "right", "Their right"
    BOTH = "both", "Both sides or middle"


class Region(Labelled):
    """The areas of the body diagram. A feature's location may be one of these labels, or any other words."""

    HEAD = "head", "Head"
    FACE = "face", "Face"
    NECK = "neck", "Neck"
    SHOULDER = "shoulder", "Shoulder"
    CHEST = "chest", "Chest"
    ABDOMEN = "abdomen", "Abdomen"
    UPPER_BACK = "upper_back", "Upper back"
    LOWER_BACK = "lower_back", "Lower back"
    HIP = "hip", "Hip"
    BUTTOCK = "buttock", "Buttock"
    UPPER_ARM = "upper_arm", "Upper arm"
    FOREARM = "forearm", "Forearm"
    WRIST = "wrist", "Wrist"
    HAND = "hand", "Hand"
    THIGH = "thigh", "Thigh"
    KNEE = "knee", "Knee"
    LOWER_LEG = "lower_leg", "Lower leg"
    ANKLE = "ankle", "Ankle"
    FOOT = "foot", "Foot"


@dataclass(frozen=True, slots=True)
class Feature:
    kind: FeatureKind
    description: str = ""
    location: str = ""
    side: Side | None = None
    serial: str = ""

    @property
    def place(self) -> str:
        """Such as "left forearm"."""
        side = self.side.value if self.side in (Side.LEFT, Side.RIGHT) else ""
        return f"{side} {self.location.lower()}".strip()
