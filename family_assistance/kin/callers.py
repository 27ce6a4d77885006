"""The legal relationship that a caller's own word for it leaves in no doubt."""

from coroner.intake.values import fold
from family_assistance.kin.order import Relationship

# Not "partner", "cousin" or "guardian": each has several meanings in law, so the interviewer must ask.
_WORDS = {
    Relationship.SPOUSE: "wife, husband, spouse",
    Relationship.CHILD: "son, daughter, child",
    Relationship.PARENT: "mother, father, mom, mum, dad, parent",
    Relationship.SIBLING: "brother, sister, sibling",
    Relationship.GRANDPARENT: "grandmother, grandfather, grandma, grandpa, grandparent",
    Relationship.GRANDCHILD: "grandson, granddaughter, grandchild",
    Relationship.FORMER_SPOUSE: "ex wife, ex husband, former wife, former husband",
    Relationship.PARTNER: "girlfriend, boyfriend",
    Relationship.FRIEND: "friend, neighbor, coworker, colleague, employer, roommate",
}
_MEANINGS = {word: relationship for relationship, words in _WORDS.items() for word in words.split(", ")}


def relationship_meant_by(words: str) -> Relationship | None:
    """Only the bare word counts: "common-law wife" and "like a son" mean something else."""
    return _MEANINGS.get(" ".join(fold(words).replace("-", " ").split()))
