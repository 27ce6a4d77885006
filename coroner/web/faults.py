"""Error pages, and logging that leaks nothing."""

import logging
import re
import traceback
from typing import Any

from flask import Flask, flash, g, jsonify, redirect, render_template, request
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from coroner import scratch
from coroner.access.restricted.veil import veil_text
from coroner.database import STORAGE_FAULTS, end_transaction
from coroner.errors import (
    AlreadySaved,
    Busy,
    CoronerError,
    Damaged,
    Forbidden,
    NotFound,
    NotReady,
    Revoked,
    Unauthenticated,
)
from coroner.meanwhile import wait_from_now_on
from coroner.web.guard import current_actor
from coroner.web.responses import wants_json

log = logging.getLogger("coroner")

NOT_SAVED = (
    "The server could not finish saving. Its disk may be full or its database out of reach. "
    "Keep this page open, tell the administrator, then save again. Nothing will be saved twice."
)
_OUT_OF_REACH = "The server cannot reach its disk or database. Tell the administrator, then reload this page."
_GETTING_READY = (
    "The server is reading many records, which can take a few minutes after a start or for a long list. "
    "This page will open by itself. Nothing is wrong, and other work goes on."
)
SECRET_FIELD = re.compile(r"(^|[-_])(password|passphrase|pin|secret|current|again)$")
_HTTP_MESSAGES = {
    404: "There is no such page. Check the address, or search for the name or number.",
    405: "This address takes a form, so it cannot be opened directly.",
    413: "That was too large to send. Go back and choose fewer or smaller files; what you typed is still there.",
}
_STATUSES = {Unauthenticated: 401, Forbidden: 403, Revoked: 403, NotFound: 404, AlreadySaved: 409}
_TITLES = {403: "Not for your position", 404: "Not found", 422: "That cannot be done yet", 500: "Something went wrong"}


def log_fault(fault: BaseException) -> None:
    """The kind of fault and where it arose. Its message is left out, since it may quote a record."""
    where = "".join(traceback.format_tb(fault.__traceback__))
    log.error("%s %s\n%s", type(fault).__name__, fault if isinstance(fault, Damaged) else "", where)


def note_storage_fault(fault: BaseException) -> str:
    """The commit may have gone through unheard, so the form keeps its token, by which a repeat is known."""
    end_transaction()
    if not isinstance(fault, NotReady):
        log_fault(fault)
    g.request_token = request.form.get("_request")
    return _storage_message(fault)


def install_error_pages(app: Flask) -> None:
    app.teardown_appcontext(lambda _: end_transaction())  # or a connection lost just now would cost a finished answer

    @app.errorhandler(Exception)
    def explain(error: Exception) -> ResponseReturnValue:
        if isinstance(error, HTTPException) and (error.response or (error.code or 500) < 400):
            return error
        if app.testing and not isinstance(error, CoronerError | HTTPException | NotReady):
            raise error
        end_transaction()
        wait_from_now_on()
        if isinstance(error, AlreadySaved) and not wants_json():
            flash(str(error), "info")
            return redirect(scratch.recall(str(current_actor().request_key)) or request.referrer or request.path, 303)
        status, message = _status_and_message(error)
        if status >= 500 and not isinstance(error, NotReady):
            log_fault(error)
        if wants_json():
            return jsonify(error=message), status, _headers_for(error)
        if status == 503 and request.method == "POST":
            return _offer_again(message), status
        page: dict[str, Any] = {"title": _TITLES.get(status, "That did not work"), "message": message}
        if isinstance(error, Revoked):
            page["title"] = "This device is shut out"
        if isinstance(error, NotReady):
            page = {"title": "Getting this page ready", "message": _GETTING_READY}
        return render_template("web/error.html", **page), status, _headers_for(error)


def _headers_for(error: Exception) -> dict[str, str]:
    if isinstance(error, MethodNotAllowed):
        return {"Allow": ", ".join(error.valid_methods or ())}
    if isinstance(error, NotReady):
        return {"Retry-After": "3", "Refresh": "3"}
    return {"WWW-Authenticate": "Bearer"} if isinstance(error, Unauthenticated) else {}


def _offer_again(message: str) -> str:
    """For when not even the form's own page can be drawn. The tokens go back as they came."""
    typed = [(name, value) for name, value in request.form.items(multi=True) if not SECRET_FIELD.search(name)]
    had_files = any(file.filename for file in request.files.values())
    return render_template("web/not_saved.html", message=message, typed=typed, had_files=had_files)


def _storage_message(fault: BaseException) -> str:
    if isinstance(fault, Busy):
        return str(fault)
    return NOT_SAVED if request.method == "POST" else _OUT_OF_REACH


def _status_and_message(error: Exception) -> tuple[int, str]:
    if isinstance(error, Damaged):
        return 500, "A stored record fails its check, so nothing was done. Ask the administrator to run a verification."
    if isinstance(error, CoronerError):
        return _STATUSES.get(type(error), 422), veil_text(str(error))
    if isinstance(error, CSRFError):
        return 400, "This form is too old to accept. Go back, copy what you typed, and load the page again."
    if isinstance(error, HTTPException):
        return error.code or 400, _HTTP_MESSAGES.get(error.code or 400, "The request could not be read. Try again.")
    if isinstance(error, STORAGE_FAULTS):
        return 503, _storage_message(error)
    return 500, "This is a fault in the program. Check whether your entry was saved, and tell the administrator."
