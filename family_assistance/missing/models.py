"""A missing person, and the decisions that keep the list true.

Nothing here says that someone is dead. An identification is the morgue's record, so a page built from these rows
looks the same before and after one.
"""

from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from coroner import clock
from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.forensics.dates import PartialDate
from coroner.forensics.description import Sex
from coroner.ledger.records import Record, Sealed, sealed
from coroner.numbers import Number

PERSON_SERIES = "MP"


class Priority(Labelled):
    """How likely it is that the person was there. The codes sort most likely first."""

    KNOWN = "p1", "Known to be there"
    LIKELY = "p2", "Likely there"
    POSSIBLE = "p3", "Possibly there"
    UNLIKELY = "p4", "No known link"

    @property
    def tone(self) -> str:
        return {Priority.KNOWN: "warning", Priority.LIKELY: "info"}.get(self, "neutral")


class PersonState(Labelled):
    MISSING = "missing", "Reported missing"
    FOUND_ALIVE = "found_alive", "Found alive"
    MERGED = "merged", "Merged"
    WITHDRAWN = "withdrawn", "Withdrawn"
    """Entered in error, or by an import that was withdrawn."""

    @property
    def tone(self) -> str:
        return "good" if self is PersonState.FOUND_ALIVE else "neutral"


class Described:
    """Who someone is, in the same fields for a report, a missing person and a survivor."""

    given_name: Sealed[str] = sealed("")
    family_name: Sealed[str] = sealed("")
    other_names: Sealed[str] = sealed("")
    """Nicknames and former names, with commas or semicolons between."""
    sex: Sealed[Sex | None] = sealed(None)
    date_of_birth: Sealed[PartialDate | None] = sealed(None)
    age: Sealed[int | None] = sealed(None)
    """As it was given. `ages` prefers the birth date."""
    nationality: Sealed[str] = sealed("")
    street: Sealed[str] = sealed("")
    city: Sealed[str] = sealed("")
    phone: Sealed[str] = sealed("")

    @property
    def name(self) -> str:
        return f"{self.given_name} {self.family_name}".strip()

    @property
    def ages(self) -> tuple[int, int] | None:
        """The youngest and the oldest they can be today."""
        if self.date_of_birth:
            return self.date_of_birth.ages_on(clock.now().date())
        return None if self.age is None else (self.age, self.age)

    @property
    def summary(self) -> str:
        """Enough to tell two people of one name apart, such as "Female, born 12 Mar 1978, Eldergrove"."""
        age = "" if self.age is None else f"about {self.age}"
        parts = (self.sex and self.sex.label, f"born {self.date_of_birth}" if self.date_of_birth else age, self.city)
        text = ", ".join(part for part in parts if part)
        return text[:1].upper() + text[1:]


class MissingPerson(Described, Record):
    """Records that point to a person stay where they are in a merge. Read them through `service.gathered_ids`."""

    __tablename__ = "missing_person"
    __table_args__ = (sa.UniqueConstraint("incident_id", "serial"), sa.Index(None, "incident_id", "state", "priority"))
    noun = "Missing person"
    readable_with = Permission.MISSING_VIEW

    serial: Mapped[int]
    state: Mapped[PersonState] = mapped_column(default=PersonState.MISSING)
    priority: Mapped[Priority] = mapped_column(default=Priority.POSSIBLE)
    merged_into_id: Mapped[str | None] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    last_seen: Sealed[str] = sealed("")
    """Where, and doing what."""
    last_seen_at: Sealed[datetime | None] = sealed(None)
    priority_set: Sealed[Priority | None] = sealed(None)
    """Chosen by staff. Without it, `priority` is the highest among the reports."""
    undisclosed: Sealed[bool] = sealed(False)
    """Found alive, and asks that nobody who is looking for them be told."""

    @property
    def number(self) -> str:
        return str(Number(PERSON_SERIES, self.serial))


class Merge(Record):
    __tablename__ = "person_merge"
    noun = "Merge"
    readable_with = Permission.MISSING_VIEW

    kept_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    merged_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    merged_by: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"))
    undone_at: Mapped[datetime | None]
    reason: Sealed[str] = sealed("")
    filled: Sealed[tuple[str, ...]] = sealed(())
    """The kept person's empty fields that the merge filled in. An undo empties them again."""


class Distinction(Record):
    """Someone decided that two records are different people, so the pair is not suggested again."""

    __tablename__ = "person_distinction"
    noun = "Decision that two people differ"
    readable_with = Permission.MISSING_VIEW

    first_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    second_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    reason: Sealed[str] = sealed("")


class SurvivorState(Labelled):
    LISTED = "listed", "Listed"
    CONFIRMED = "confirmed", "Confirmed, and crossed off"
    WITHDRAWN = "withdrawn", "Withdrawn"


class Survivor(Described, Record):
    """A name on a shelter's or a hospital's list. It crosses nobody off until it is confirmed."""

    __tablename__ = "survivor"
    noun = "Listed survivor"
    readable_with = Permission.MISSING_MANAGE

    state: Mapped[SurvivorState] = mapped_column(default=SurvivorState.LISTED)
    import_id: Mapped[str | None] = mapped_column(index=True)
    facility: Sealed[str] = sealed("")
    facility_phone: Sealed[str] = sealed("")
    notes: Sealed[str] = sealed("")
    undisclosed: Sealed[bool] = sealed(False)
    ruled_out: Sealed[tuple[str, ...]] = sealed(())
    """Ids of the missing persons whom this survivor was found not to be."""


class Contact(Labelled):
    """How it is known that someone is alive. A name on a list, or hearsay, is not among them."""

    IN_PERSON = "in_person", "Staff met them"
    BY_PHONE = "by_phone", "Staff spoke with them by phone or video"
    OFFICIAL = "official", "A hospital, shelter or officer has them present and checked who they are"
    REPORTER = "reporter", "Whoever reported them has since met or spoken with them"


class Confirmation(Record):
    """Why a person is counted as found alive."""

    __tablename__ = "alive_confirmation"
    noun = "Confirmation of being alive"
    readable_with = Permission.MISSING_VIEW

    person_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    survivor_id: Mapped[str | None] = mapped_column(sa.ForeignKey("survivor.id"))
    recorded_by: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"))
    confirmed_at: Mapped[datetime]
    retracted_at: Mapped[datetime | None]
    contact: Sealed[Contact] = sealed(Contact.IN_PERSON)
    confirmed_by: Sealed[str] = sealed("")
    """Who had the contact, and how to reach them."""
    checked: Sealed[str] = sealed("")
    """What showed that it is this person and no namesake."""
    whereabouts: Sealed[str] = sealed("")
