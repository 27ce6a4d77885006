"""What views return."""

import io
import re
from datetime import timedelta

from flask import flash, redirect, request, send_file
from werkzeug.wrappers import Response

from coroner import scratch
from coroner.web.guard import current_actor

_LONGEST_MESSAGE = 1200
"""It travels in the cookie. Past 4 kB a browser drops that, and a proxy may refuse the whole answer."""


def done(message: str, url: str, tone: str = "good") -> Response:
    """End a successful POST. A repeat of the same request is sent to the same place."""
    flash(message if len(message) <= _LONGEST_MESSAGE else f"{message[:_LONGEST_MESSAGE]}…", tone)
    if request_key := current_actor().request_key:
        scratch.remember(request_key, url, timedelta(minutes=30))
    return redirect(url, 303)


def file_response(content: bytes, name: str, media_type: str, *, download: bool = True) -> Response:
    """Name the file by a number, never by a person: names of downloads stay in the device's history."""
    safe_name = re.sub(r"[^A-Za-z0-9._-]+", "-", name).strip("-.") or "file"
    return send_file(
        io.BytesIO(content), media_type, as_attachment=download, download_name=safe_name, etag=False, max_age=0
    )


def pdf_response(content: bytes, name: str) -> Response:
    return file_response(content, f"{name}.pdf", "application/pdf", download=False)


def wants_json() -> bool:
    return request.is_json or request.path.startswith("/api/") or request.accept_mimetypes.best == "application/json"
