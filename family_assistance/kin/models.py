from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.forms.capture import Strokes
from coroner.ledger.records import Record, Sealed, sealed
from family_assistance.kin.order import Order, Relationship, Standing
from family_assistance.languages import mark


class PersonRecord(Record):
    """About one missing person. It keeps the id it was made under, so it follows a merge and comes back on an undo."""

    __abstract__ = True

    person_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)


class Relative(Record):
    """One living contact, who may be tied to several missing persons."""

    __tablename__ = "kin_relative"
    noun = "Relative"
    readable_with = Permission.KIN_VIEW

    given_name: Sealed[str] = sealed("")
    family_name: Sealed[str] = sealed("")
    phone: Sealed[str] = sealed("")
    email: Sealed[str] = sealed("")
    address: Sealed[str] = sealed("")
    language: Sealed[str] = sealed("")
    needs_interpreter: Sealed[bool] = sealed(False)
    contact_notes: Sealed[str] = sealed("")

    @property
    def name(self) -> str:
        return f"{self.given_name} {self.family_name}".strip()


class Tie(PersonRecord):
    __tablename__ = "kin_tie"
    noun = "Family tie"
    readable_with = Permission.KIN_VIEW

    relative_id: Mapped[str] = mapped_column(sa.ForeignKey("kin_relative.id"), index=True)
    is_withdrawn: Mapped[bool] = mapped_column(default=False)
    relation: Sealed[Relationship] = sealed(Relationship.FRIEND)
    standing: Sealed[Standing] = sealed(Standing.ABLE)
    standing_note: Sealed[str] = sealed("")
    is_main_contact: Sealed[bool] = sealed(False)
    not_to_be_told: Sealed[str] = sealed("")
    """Why this relative must not be given news. Empty for everyone else."""

    relative: Mapped[Relative] = relationship(viewonly=True, lazy="joined", innerjoin=True)

    @property
    def label(self) -> str:
        return f"{self.relative.name} ({self.relation.label.lower()})"


class Separation(Record):
    """Two relatives who must not be seated together."""

    __tablename__ = "kin_separation"
    noun = "Request to keep apart"
    readable_with = Permission.KIN_VIEW

    relative_id: Mapped[str] = mapped_column(sa.ForeignKey("kin_relative.id"), index=True)
    other_id: Mapped[str] = mapped_column(sa.ForeignKey("kin_relative.id"), index=True)
    is_ended: Mapped[bool] = mapped_column(default=False)
    why: Sealed[str] = sealed("")


class SearchWay(Labelled):
    PHONE = "phone", "Phone call"
    VISIT = "visit", "Visit to an address"
    LETTER = "letter", "Letter or email"
    RECORDS = "records", "Public or agency records"
    POLICE = "police", "Another police agency"
    CONSULATE = "consulate", "Consulate"
    ASKED = "asked", "Asked friends, neighbors or employer"


class KinSearch(PersonRecord):
    __tablename__ = "kin_search"
    noun = "Attempt to find kin"
    readable_with = Permission.KIN_VIEW

    by_id: Sealed[str | None] = sealed(None)
    at: Sealed[datetime | None] = sealed(None)
    way: Sealed[SearchWay] = sealed(SearchWay.PHONE)
    sought: Sealed[str] = sealed("")
    result: Sealed[str] = sealed("")


class Ground(Labelled):
    OWN_DIRECTIONS = "own_directions", "The person's own written and funded directions"
    COURT_ORDER = "court_order", "A court order"
    AGREEMENT = "agreement", "A written agreement of those entitled"
    OTHER = "other", "Another legal ground"


class Ruling(PersonRecord):
    """Staff's decision in place of the legal order: who controls or, with no `relative_id`, that no kin was found."""

    __tablename__ = "kin_ruling"
    noun = "Ruling on next of kin"
    readable_with = Permission.KIN_VIEW

    relative_id: Mapped[str | None] = mapped_column(sa.ForeignKey("kin_relative.id"))
    is_withdrawn: Mapped[bool] = mapped_column(default=False)
    by_id: Sealed[str | None] = sealed(None)
    ground: Sealed[Ground | None] = sealed(None)
    details: Sealed[str] = sealed("")


class Dispute(PersonRecord):
    __tablename__ = "kin_dispute"
    noun = "Dispute among kin"
    readable_with = Permission.KIN_VIEW

    settled_at: Mapped[datetime | None]
    hold_id: Sealed[str] = sealed("")
    between: Sealed[tuple[str, ...]] = sealed(())
    about: Sealed[str] = sealed("")
    outcome: Sealed[str] = sealed("")


class Disposition(Labelled):
    BURIAL = "burial", mark("Burial")
    CREMATION = "cremation", mark("Cremation")
    ABROAD = "abroad", mark("Return to another country")
    UNDECIDED = "undecided", mark("Not decided yet")


@dataclass(frozen=True)
class Signed:
    relative_id: str
    name: str
    relationship: Relationship
    at: datetime
    witness_id: str | None
    identity_check: str
    strokes: Strokes = ()
    scan_ids: tuple[str, ...] = ()
    """Attachments that show a form signed by hand, in place of `strokes`."""


class Authorization(PersonRecord):
    """Only a person's newest one counts, and `authority.authorization_status` says whether it still stands."""

    __tablename__ = "kin_authorization"
    noun = "Authorization to release"
    readable_with = Permission.KIN_VIEW

    is_withdrawn: Mapped[bool] = mapped_column(default=False)
    funeral_home: Sealed[str] = sealed("")
    funeral_home_phone: Sealed[str] = sealed("")
    funeral_home_address: Sealed[str] = sealed("")
    disposition: Sealed[Disposition | None] = sealed(None)
    wishes: Sealed[str] = sealed("")
    """Religious, cultural or other wishes for the handling of the remains."""
    efforts_to_notify: Sealed[str] = sealed("")
    """Where fewer than a majority act: how they tried to notify all the others."""
    signatures: Sealed[tuple[Signed, ...]] = sealed(())
    basis: Sealed[tuple[str, ...]] = sealed(())
    """Who was in control when it was signed."""
    undone_merge_ids: Sealed[tuple[str, ...]] = sealed(())
    """Those that had been undone by then. One more, and it may be another person's family that signed."""

    @property
    def signed_by(self) -> str:
        return ", ".join(f"{one.name} ({one.relationship.label.lower()})" for one in self.signatures)


class TellAgain(Labelled):
    EVERY_TIME = "every_time", mark("Tell us every time")
    AT_END = "at_end", mark("Tell us once, at the end")
    NEVER = "never", mark("Never tell us again")


class Receive(Labelled):
    NOW = "now", mark("Receive remains as soon as they can be released")
    WAIT = "wait", mark("Wait until all identification has ended")


class LaterRemains(Labelled):
    RETURN = "return", mark("Release them to our funeral home")
    COMMON = "common", mark("The coroner lays them to rest with the common remains")


class EffectsWish(Labelled):
    AS_FOUND = "as_found", mark("Return them as found")
    CLEANED = "cleaned", mark("Return them cleaned")
    NOT_WANTED = "not_wanted", mark("We do not want them")


class Wishes(PersonRecord):
    """A family's signed standing choices. A newer record replaces them; None is "not decided"."""

    __tablename__ = "kin_wishes"
    noun = "Family's choices"
    readable_with = Permission.KIN_VIEW

    tell_again: Sealed[TellAgain] = sealed(TellAgain.EVERY_TIME)
    receive: Sealed[Receive | None] = sealed(None)
    later_remains: Sealed[LaterRemains | None] = sealed(None)
    effects: Sealed[EffectsWish | None] = sealed(None)
    signed: Sealed[Signed | None] = sealed(None)


class Liaison(PersonRecord):
    __tablename__ = "family_liaison"
    noun = "Family's liaison"
    readable_with = Permission.KIN_VIEW

    account_id: Mapped[str] = mapped_column(sa.ForeignKey("account.id"), index=True)
    phone: Sealed[str] = sealed("")


class Contact(PersonRecord):
    __tablename__ = "family_contact"
    noun = "Contact with a family"
    readable_with = Permission.FAMILY_CARE

    relative_id: Mapped[str] = mapped_column(sa.ForeignKey("kin_relative.id"), index=True)
    at: Mapped[datetime]
    reached: Mapped[bool] = mapped_column(default=True)
    by_id: Sealed[str | None] = sealed(None)
    note: Sealed[str] = sealed("")
    next_at: Sealed[datetime | None] = sealed(None)
    """Agreed with the family, in place of the usual interval."""


class KinSettings(Record):
    __tablename__ = "kin_settings"
    noun = "Rules for families"
    readable_with = Permission.KIN_VIEW

    order: Sealed[Order | None] = sealed(None)
    """None for California's."""
    contact_hours: Sealed[int] = sealed(24)
