"""The filters and functions that every template has."""

import secrets
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

import segno
from flask import Flask, current_app, g, request, url_for
from jinja2 import StrictUndefined
from markupsafe import Markup

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.sessions import IDLE_LIMIT
from coroner.branch import MenuItem, Section, whole_product
from coroner.fairness import giving_way
from coroner.forensics import dental, diagram
from coroner.forensics.dental_text import Coding
from coroner.forensics.description import write_height, write_range, write_weight
from coroner.installation import installation
from coroner.intake.values import write_phone
from coroner.ledger.lately import is_large
from coroner.web.guard import current_actor, current_scope, may_open
from coroner.web.listing import url_with


def install_templating(app: Flask) -> None:
    jinja = app.jinja_env
    jinja.undefined = StrictUndefined  # a mistyped name must fail, not show as an empty fact
    jinja.trim_blocks = jinja.lstrip_blocks = True
    jinja.globals.update(
        Permission=Permission,
        current_actor=current_actor,
        dental=dental,
        dental_codings=tuple(Coding),
        diagram=diagram,
        idle_seconds=int(IDLE_LIMIT.total_seconds()),
        may_open=may_open,
        menu=menu,
        new_request_token=lambda: g.get("request_token") or secrets.token_urlsafe(12),
        qr_code=qr_code,
        url_with=url_with,
        write_range=write_range,
    )
    jinja.filters.update(
        ago=lambda moment: clock.write_duration(clock.now() - moment),
        day=_day,
        duration=clock.write_duration,
        height=lambda cm: write_height(cm) if cm else "",
        moment=lambda moment: clock.write_moment(moment, _zone()) if moment else "",
        person=_person,
        phone=lambda number: write_phone(number, scope.phone_region if (scope := current_scope()) else "US"),
        thousands=lambda number: f"{number:,}",
        weight=lambda kg: write_weight(kg) if kg else "",
    )
    app.context_processor(lambda: {"actor": current_actor()})


def compile_templates() -> None:
    """In a large installation, where many people would queue behind the first to open each page."""
    if is_large():
        for name in giving_way(current_app.jinja_env.list_templates(["html"]), after=0):
            current_app.jinja_env.get_template(name)


def menu() -> list[dict[str, Any]]:
    """The groups this viewer may open. The item whose address is the longest start of this one is current."""
    items, here = menu_items(current_actor()), f"{request.path}/"
    urls = {item: menu_url(item) for item in items}
    leading_here = (item for item in items if here.startswith(urls[item].rstrip("/") + "/"))
    current = max(leading_here, key=lambda item: len(urls[item]), default=None)
    return [
        {"label": section.label, "links": links, "is_open": len(items) <= 18 or any(link[2] for link in links)}
        for section in Section
        if (links := [(item.label, urls[item], item is current) for item in items if item.section is section])
    ]


def menu_items(actor: Actor) -> list[MenuItem]:
    def allowed() -> list[MenuItem]:
        return sorted((one for one in whole_product().menu if may_open(one.endpoint, actor)), key=lambda one: one.order)

    key = (menu_items, actor.permissions, actor.account_id is None)
    return [item for item in installation().remembered(key, allowed) if item.shown_if(actor)]


def menu_url(item: MenuItem) -> str:
    values: dict[str, Any] = dict(item.values)
    key = (menu_url, item.endpoint, item.values, request.script_root, current_actor().incident.code)
    return installation().remembered(key, lambda: url_for(item.endpoint, **values))


def qr_code(text: str, title: str) -> Markup:
    return Markup(segno.make_qr(text, error="m").svg_inline(omitsize=True, svgclass="qr", light="#fff", title=title))


def _zone() -> ZoneInfo:
    return scope.zone if (scope := current_scope()) else ZoneInfo("UTC")


def _day(value: date | None) -> str:
    if isinstance(value, datetime):
        value = value.astimezone(_zone()).date()
    return clock.write_day(value) if value else ""


def _person(account_id: str | None) -> str:
    if "staff_names" not in g:
        g.staff_names = accounts.names()
    known: Mapping[str, str] = g.staff_names
    return known.get(account_id, "Unknown account") if account_id else "The server"
