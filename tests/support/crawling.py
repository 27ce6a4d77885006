"""Following a site's links as one person."""

import html
import re
from collections import Counter, defaultdict
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import islice, product
from urllib.parse import urlsplit

import sqlalchemy as sa
from werkzeug.exceptions import HTTPException

from coroner.access.models import Account
from coroner.database import db

_DOWNLOAD = re.compile(r"\.[a-z]+($|\?)|[?&](download|export|format|list_as)=")


def crawl(app, client, start="/", each=1):
    """Yields the endpoint, address and response of up to `each` pages of every kind that links lead to."""
    routes, waiting, known, seen = app.url_map.bind("localhost"), [start], {start}, Counter()
    while waiting:
        url = waiting.pop(0)
        endpoint, kind = kind_of(routes, url)
        seen[kind] += 1
        if endpoint == "static" or seen[kind] > each:
            continue
        response = client.get(url)
        for link in links_in(response):
            if link not in known:
                known.add(link)
                waiting.append(link)
        yield endpoint, url, response


def kind_of(routes, url):
    try:
        endpoint, values = routes.match(urlsplit(url).path)
    except HTTPException:
        endpoint, values = url, {}
    return endpoint, (endpoint, *(value for value in values.values() if re.fullmatch("[a-z_-]{2,24}", str(value))))


def links_in(response):
    """Of a test client's response, or of a real server's."""
    is_page = "text/html" in response.headers.get("Content-Type", "")
    links = re.findall(r'(?:href|src)="(/[^"#]*)', response.text) if is_page else []
    return [html.unescape(link) for link in [*links, *filter(None, [response.headers.get("Location")])]]


@contextmanager
def counting_queries(app):
    """Yields a list that gains each statement sent to the database."""
    with app.app_context():
        engine, statements = db.engine, []

    def note(_connection, _cursor, statement, *_):
        statements.append(statement)

    sa.event.listen(engine, "before_cursor_execute", note)
    try:
        yield statements
    finally:
        sa.event.remove(engine, "before_cursor_execute", note)


@dataclass(frozen=True)
class PageKind:
    name: str
    url: str
    client: object
    text: str = field(default="", compare=False, repr=False)
    links: tuple[str, ...] = field(default=(), compare=False, repr=False)

    def open(self):
        return self.client.get(self.url)


def is_page(response):
    return (response.status_code, response.mimetype) == (200, "text/html")


def every_kind_of_page(app, before_each=lambda: None, first=("commander",)):
    """Yields one HTML page of each kind that any account of the demo is linked to, just after opening it.

    A kind is an endpoint with the codes in its address. Each account's home is a kind.
    """
    with app.app_context():
        usernames = [one.username for one in db.session.scalars(sa.select(Account)) if one.is_active]
    routes, opened = app.url_map.bind("localhost"), set()
    for username in dict.fromkeys([*first, *usernames]):
        client = app.test_client()
        client.sign_in(username)
        waiting = ["/", "/i/KES/"]
        while waiting:
            url = waiting.pop(0)
            endpoint, kind = kind_of(routes, url)
            kind += (username,) * (endpoint in ("start.index", "home.index"))
            if kind in opened or endpoint == "static" or _DOWNLOAD.search(url):
                continue
            opened.add(kind)
            before_each()
            response = client.get(url)
            if is_page(response):
                yield PageKind(" ".join(kind), url, client, response.text, tuple(links_in(response)))
            waiting += links_in(response)


def pages_with_no_link(app, linked, guesses=12):
    """Some forms are offered only for a record in a certain state. They are opened here with the ids in other links."""
    routes, client, ids = app.url_map.bind("localhost"), linked[0].client, defaultdict(dict)
    for link in dict.fromkeys(link for page in linked for link in page.links):
        with suppress(HTTPException):
            endpoint, values = routes.match(urlsplit(link).path)
            for name, value in values.items():
                ids[endpoint.split(".")[0], name][value] = ids["", name][value] = None
    found = {page.name.split()[0] for page in linked}
    for rule in app.url_map.iter_rules():
        names, area = sorted(rule.arguments), rule.endpoint.split(".")[0]
        is_for_staff = not (area in ("family", "static") or rule.rule.startswith("/api/"))
        if "GET" in rule.methods and is_for_staff and rule.endpoint not in found and not _DOWNLOAD.search(rule.rule):
            choices = product(*(ids[area, name] or ids["", name] for name in names))
            urls = (routes.build(rule.endpoint, dict(zip(names, one, strict=True))) for one in islice(choices, guesses))
            for url in urls:
                if is_page(response := client.get(url)):
                    yield PageKind(rule.endpoint, url, client, response.text)
                    break
