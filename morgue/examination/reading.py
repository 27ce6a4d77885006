"""A signed form in words, for its page and for the printed file."""

import re
from dataclasses import dataclass

from coroner.access.actor import Actor
from coroner.forensics.description import Description, write_height, write_range, write_weight
from coroner.forensics.features import Feature, Side
from morgue.examination.findings import Findings, Injury, Outcome
from morgue.examination.models import FormKind
from morgue.examination.schemas import SCHEMAS, FromPaperSchema


@dataclass(frozen=True)
class Answer:
    name: str
    label: str
    words: str

    @property
    def is_rarely_asked(self) -> bool:
        """Such an answer is left out where it is empty."""
        return self.name in ("examiner", "examined_at", "incision_order", "no_picture_because")


def answers_of(actor: Actor, kind: FormKind, findings: Findings) -> list[Answer]:
    answers = []
    for name, field in (SCHEMAS[kind](actor).inputs | FromPaperSchema(actor).inputs).items():
        value = getattr(findings, name)
        if name in ("features", "injuries"):
            nothing = "None found" if findings.outcome is Outcome.FULL else "None recorded"
            words = "\n".join(map(write_mark, value)) or nothing
        elif name == "description":
            words = "; ".join(f"{label}: {text}" for label, text in description_facts(value) if text)
        elif findings.outcome is Outcome.NOT_POSSIBLE and value is False:
            words = ""
        else:
            words = field.words_for(value)
        answers.append(Answer(name, field.label, words))
    return answers


def description_facts(found: Description) -> list[tuple[str, str]]:
    low, high = found.height_min_cm, found.height_max_cm
    return [
        ("Sex", found.sex.label if found.sex else ""),
        ("Age", write_range(found.age_min, found.age_max)),
        ("Height", " to ".join(dict.fromkeys(write_height(cm) for cm in (low, high) if cm))),
        ("Weight", write_weight(found.weight_kg) if found.weight_kg else ""),
        ("Build", found.build.label if found.build else ""),
        ("Hair", found.hair_color.label if found.hair_color else ""),
        ("Eyes", found.eye_color.label if found.eye_color else ""),
    ]


def changes_between(actor: Actor, kind: FormKind, before: Findings, after: Findings) -> list[tuple[str, str, str]]:
    """The label, the old words and the new, of each answer that differs."""
    both = zip(answers_of(actor, kind, before), answers_of(actor, kind, after), strict=True)
    return [(old.label, *_differing(old, new)) for old, new in both if old.words != new.words]


def _differing(old: Answer, new: Answer) -> tuple[str, str]:
    if old.name != "teeth":
        return old.words, new.words
    before, after = (re.split(r", (?=\d+: )", answer.words) for answer in (old, new))
    return "\n".join(one for one in before if one not in after), "\n".join(one for one in after if one not in before)


def write_mark(mark: Feature | Injury) -> str:
    side = mark.side.value if mark.side in (Side.LEFT, Side.RIGHT) else ""
    place = f"{side} {mark.location.lower()}".strip()
    if isinstance(mark, Feature):
        extra = mark.serial and f"serial or inscription {mark.serial}"
    else:
        extra = mark.timing.label.lower() if mark.timing else ""
    what = ", ".join(filter(None, (mark.kind.label, place)))
    return ": ".join(filter(None, (what, mark.description))) + (f" ({extra})" if extra else "")
