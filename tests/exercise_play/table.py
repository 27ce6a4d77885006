"""The players, their screens, and the facts that the controller's pack gives them. Everyone is fictional."""

from contextlib import contextmanager

from coroner.access.positions import Position as P
from morgue.exercise import scenario
from tests.exercise_play.player import Player
from tests.support.browser import DESKTOP, PHONE
from tests.support.installations import PASSWORD

CODE = "LRK"
PASSPHRASE = "four unrelated test words"
FUNERAL_HOME = "Larkspur Funeral Home"
TABLET = {"width": 820, "height": 1180}
RELIEF = "relief"
"""The second tracker. Every other player is known by their position."""

NAMES = {
    P.COMMANDER: "Avery Stone",
    P.DEPUTY_COMMANDER: "Robin Vale",
    P.RECOVERY: "Sam Ridge",
    P.TRANSPORT: "Toni Marsh",
    P.MORGUE_OIC: "Morgan Hale",
    P.RECEIVING: "Reese Ford",
    P.TRACKER: "Tracy Dunn",
    RELIEF: "Kit Lowry",
    P.MORGUE_PHOTOGRAPHER: "Pat Lenz",
    P.MORGUE_EFFECTS: "Eden Cole",
    P.PRINTS: "Perry Lund",
    P.RADIOLOGY: "Rae Okafor",
    P.PATHOLOGY: "Paz Imber",
    P.ODONTOLOGY: "Odell Tan",
    P.ANTHROPOLOGY: "Andy Bohn",
    P.LABORATORY: "Lane Voss",
    P.CERTIFYING_PATHOLOGIST: "Casey Wirth",
    P.RECONCILIATION: "Remy Sato",
    P.RELEASE: "Riley Gant",
    P.FAMILY_ASSISTANCE_OIC: "Frankie Amado",
    P.CALL_TAKER: "Cam Bell",
    P.DATA_COLLECTION: "Dana Quill",
    P.NOTIFICATION: "Noel Tiller",
    P.FAMILY_LIAISON: "Lee Sandoval",
}
_AT_THE_SCENE = (P.RECOVERY, P.TRANSPORT)
_ON_THE_FLOOR = (P.MORGUE_OIC, *P.MORGUE_OPERATIONS_OIC.subordinates, *P.EXAMINATION_OIC.subordinates)


def position_of(who):
    return P.TRACKER if who == RELIEF else who


def username_of(who):
    given, family = NAMES[who].lower().split()
    return "admin" if who is P.COMMANDER else given[0] + family


def tag(card):
    return str(scenario.tag(CODE, card))


def _screen_of(position):
    if position in _AT_THE_SCENE:
        return PHONE
    return TABLET if position in _ON_THE_FLOOR else DESKTOP


def unlock(visitors):
    custodian = Player(visitors.page())
    custodian.page.goto("/")
    custodian.submit("Unlock", {"A custodian's passphrase": PASSPHRASE})
    custodian.sees("Sign in")
    custodian.page.close()


class Table:
    """`table[position]` is that player, signed in on a screen of their own."""

    def __init__(self, visitors):
        self.visitors, self.players = visitors, {}

    def __getitem__(self, who):
        return self.players.get(who) or self._sign_in(who, PASSWORD)

    def _sign_in(self, who, password):
        player = self.players[who] = Player(self.visitors.page(_screen_of(position_of(who))))
        player.page.goto("/")
        player.submit("Sign in", {"Username": username_of(who), "Password": password})
        return player

    @contextmanager
    def pictured_on_failure(self, folder):
        try:
            yield
        except Exception as failure:
            for who, player in self.players.items():
                player.page.screenshot(path=folder / f"{who}.png", full_page=True)
            failure.add_note(f"Each player's screen is in {folder}")
            raise

    def sign_in_for_the_first_time(self, who, first_password):
        player = self._sign_in(who, first_password)
        player.submit("Change password", {"New password": PASSWORD, "New password, again": PASSWORD})
        return player
