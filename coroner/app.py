"""The app factory."""

import gc
import hashlib
from pathlib import Path

from flask import Flask
from flask_migrate import Migrate

from coroner.access.restricted.veil import install_veil
from coroner.branch import whole_product
from coroner.database import db, engine_options, prepare_engine
from coroner.installation import DataFolder, Installation
from coroner.vault.keyring import Keyring
from coroner.vault.sealing import SealingKey
from coroner.web.faults import install_error_pages
from coroner.web.gate import install_gate
from coroner.web.hardening import harden
from coroner.web.routing import LazyRule
from coroner.web.templating import install_templating

LARGEST_REQUEST = 256 * 2**20


def shipped(folder: str) -> Path:
    """A wheel holds templates, static and migrations inside the package; a checkout holds them beside it."""
    package = Path(__file__).resolve().parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


def create_app(folder: DataFolder, master: SealingKey, database_url: str | None = None) -> Flask:
    """Touches no storage. `coroner.opening` makes or opens the installation behind it."""
    gc.set_threshold(20_000)  # at the usual 700, loading a long list spends much of its time collecting
    app = Flask("coroner", template_folder=shipped("templates"), static_folder=shipped("static"))
    app.url_rule_class = LazyRule
    url = database_url or folder.database_url
    app.config.update(
        SECRET_KEY=hashlib.blake2b(b"CSRF tokens", key=master.secret).digest(),
        SQLALCHEMY_DATABASE_URI=url,
        SQLALCHEMY_ENGINE_OPTIONS=engine_options(url),
        SESSION_COOKIE_NAME=f"session-{master.id[:8]}",  # cookies ignore ports, and a demo may run beside the real one
        SESSION_COOKIE_SAMESITE="Lax",
        WTF_CSRF_CHECK_DEFAULT=False,  # the gate checks it
        WTF_CSRF_TIME_LIMIT=None,  # an interview takes three hours
        WTF_CSRF_SSL_STRICT=False,
        SEND_FILE_MAX_AGE_DEFAULT=300,  # or every page asks again about a dozen style sheets and scripts
        MAX_CONTENT_LENGTH=LARGEST_REQUEST,
        MAX_FORM_MEMORY_SIZE=16 * 2**20,
        MAX_FORM_PARTS=5000,
    )
    app.extensions["coroner"] = Installation(folder, Keyring(master, folder.successor(master)))
    db.init_app(app)
    Migrate(app, db, directory=str(shipped("migrations")))
    with app.app_context():
        prepare_engine(db.engine)

    harden(app)
    install_gate(app)
    install_error_pages(app)
    install_templating(app)
    install_veil(app)
    for blueprint in whole_product().root_blueprints:
        app.register_blueprint(blueprint)
    for blueprint in whole_product().blueprints:
        app.register_blueprint(blueprint, url_prefix=f"/i/<incident_code>{blueprint.url_prefix or ''}")
    return app
