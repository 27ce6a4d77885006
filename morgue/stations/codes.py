"""The morgue's stations, kinds of remains, and the other codes that a case is described with."""

from coroner.access.permissions import Permission
from coroner.codes import Labelled


class Station(Labelled):
    """The stations between receiving and cold storage, in their usual order."""

    TRIAGE = "triage", "Triage"
    PHOTOGRAPHY = "photography", "Photography"
    EFFECTS = "effects", "Personal effects"
    PRINTS = "prints", "Prints"
    RADIOLOGY = "radiology", "Radiology"
    PATHOLOGY = "pathology", "Pathology"
    ODONTOLOGY = "odontology", "Odontology"
    ANTHROPOLOGY = "anthropology", "Anthropology"
    LABORATORY = "laboratory", "Laboratory"

    @property
    def permission(self) -> Permission:
        """What it takes to fill in its form."""
        return Permission(f"station_{self.value}")

    @property
    def disturbs(self) -> bool:
        """Whether its work moves clothing or tissue, and so must wait for photography."""
        return self not in (Station.TRIAGE, Station.PHOTOGRAPHY, Station.RADIOLOGY)


class RemainsKind(Labelled):
    BODY = "body", "Whole body"
    PARTIAL = "partial", "Body with parts missing"
    FRAGMENT = "fragment", "Body part or fragment"
    COMMINGLED = "commingled", "Commingled, to be split"
    COMMON_TISSUE = "common_tissue", "Common tissue"
    NON_HUMAN = "non_human", "Not human"

    @property
    def is_one_person(self) -> bool:
        """Only such remains can be re-associated, matched and identified."""
        return self in (RemainsKind.BODY, RemainsKind.PARTIAL, RemainsKind.FRAGMENT)


class CaseState(Labelled):
    """Whether the remains have been released is not here: custody knows that."""

    OPEN = "open", "In examination"
    EXAMINED = "examined", "Examined"
    SPLIT = "split", "Split"


class StepState(Labelled):
    TO_DO = "to_do", "To do"
    IN_PROGRESS = "in_progress", "In progress"
    DONE = "done", "Signed"
    WAIVED = "waived", "Waived"

    @property
    def tone(self) -> str:
        return {"in_progress": "info", "done": "good", "waived": "warning"}.get(self.value, "neutral")


class Origin(Labelled):
    SCENE = "scene", "From the scene"
    HOSPITAL = "hospital", "Died in hospital"
    ELSEWHERE = "elsewhere", "From another place, with no scene record"
    SPLIT = "split", "Split from another bag"


class Basis(Labelled):
    """Why remains are held to be one person. Having been found together is never enough."""

    DNA = "dna", "The same DNA profile"
    FRACTURE = "fracture", "Broken edges that fit"
    ARTICULATION = "articulation", "A joint that articulates"
    PAIR_MATCH = "pair_match", "Left and right bones that match"
    CONTINUITY = "continuity", "A tattoo, scar or implant that continues"
