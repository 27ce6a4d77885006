"""The ways a request can be turned down. Every message is written for the person who made it."""


class CoronerError(Exception):
    """Something the user can understand and act on."""


class Refused(CoronerError):
    """A rule says no. `field` names the form field to show the message beside, where there is one."""

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class Stale(Refused):
    """Someone else changed the record after this edit began."""

    def __init__(self) -> None:
        super().__init__("Someone else changed this while you were working. Compare the two versions, then save again.")


class Unauthenticated(CoronerError):
    """The API was given no token that works."""


class Busy(TimeoutError):
    """The turn to write did not come in time. It is no refusal: like a full disk, it passes."""

    message = "The server is busy and nothing was saved. Wait a moment, then try again."

    def __init__(self) -> None:
        super().__init__(self.message)


class NotReady(Busy):
    """What the request needs is being prepared in another thread."""

    message = "The server is still reading the records that this needs, and nothing was saved. Try again in a minute."


class Forbidden(CoronerError):
    """None of the actor's positions allows this."""


class Restricted(Forbidden):
    """The record belongs to a restricted case that is not open to the actor."""

    def __init__(self, restriction_id: str) -> None:
        super().__init__("This case is restricted. Ask the commander to let you in.")
        self.restriction_id = restriction_id


class Revoked(Forbidden):
    """The request comes from a device that was reported lost."""


class NotFound(CoronerError):
    """No such record in this incident."""


class AlreadySaved(CoronerError):
    """This very request was saved before: a double tap or a retry."""


class Damaged(CoronerError):
    """Stored data is not what was sealed."""


class SetupError(CoronerError):
    """The installation cannot be made or opened."""
