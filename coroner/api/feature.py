from functools import cache

import msgspec
from flask import Blueprint, Response

from coroner.access.tablets import ON_REVOKING
from coroner.api import demo, openapi, tokens, views
from coroner.api.operations import PREFIX, Api
from coroner.branch import Branch, modules_named
from coroner.web.guard import public

APIS: list[Api] = [module.api for module in modules_named("api.py")]
described = Blueprint("api", __name__, url_prefix=PREFIX)


@cache
def _description() -> bytes:
    return msgspec.json.encode(openapi.describe(APIS))


@described.get("/openapi.json")
@public
def description() -> Response:
    return Response(_description(), mimetype="application/json")


FEATURE = Branch(
    provides=(ON_REVOKING.supplied_by(tokens.revoke_tokens_made_on),),
    demo=(demo.STEP,),
    blueprints=(views.pages,),
    root_blueprints=(described, *(api.blueprint for api in APIS)),
)
