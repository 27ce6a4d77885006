from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from coroner import providers
from coroner.access.permissions import Permission
from coroner.command import board, outlook
from coroner.incidents.places import place_names
from coroner.web.guard import current_actor, requires

pages = Blueprint("board", __name__, url_prefix="/board")


@pages.get("/")
@requires(Permission.COUNTS_VIEW)
def index() -> ResponseReturnValue:
    return _board("command/board.html")


@pages.get("/wall")
@requires(Permission.COUNTS_VIEW, locks_when_idle=False)
def wall() -> ResponseReturnValue:
    return _board("command/wall.html")


@pages.get("/definitions")
@requires(Permission.COUNTS_VIEW)
def definitions() -> ResponseReturnValue:
    figures, _ = providers.FIGURES_AND_ALERTS.of(current_actor()).value
    return render_template("command/definitions.html", figures=figures.values())


@pages.get("/forecasts")
@requires(Permission.COUNTS_VIEW)
def forecasts() -> ResponseReturnValue:
    return render_template(
        "command/forecasts.html",
        outlook=board.DRAWN.of(current_actor()).value.outlook,
        write_span=outlook.write_range,
        write_hours=outlook.write_hours,
    )


def _board(template: str) -> ResponseReturnValue:
    actor = current_actor()
    return render_template(template, board=board.board_of(actor), place_names=place_names(actor))
