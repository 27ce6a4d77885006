"""One person at one screen. They reach a page only by what is written on the page before it."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.support.browser import sign
from tests.support.items import jpeg

SIGNATURE = object()
PICTURE = {"name": "card.jpg", "mimeType": "image/jpeg", "buffer": jpeg()}


def starting(words):
    return re.compile(r"^\s*" + re.escape(words).replace("/", r"\/") + r"(?![a-z])")


class Player:
    def __init__(self, page):
        self.page, self.main = page, page.get_by_role("main")

    def _click(self, target):
        with self.page.expect_navigation():  # an interview's page saves itself before it lets go
            target.click()

    def menu(self, label):
        """On a small screen the menu is behind a button, and another branch's part of it is folded."""
        menu = self.page.get_by_role("navigation", name="Main", include_hidden=True)
        if not menu.is_visible():
            self.page.get_by_role("button", name="Menu").click()
        link = self.page.get_by_role("link", name=label, exact=True, include_hidden=True)
        if not menu.locator(link).first.is_visible():
            menu.locator("details", has=link).first.locator("summary").click()
        self._click(menu.locator(link).first)

    def home(self):
        self._click(self.page.get_by_role("banner").get_by_role("link").first)

    def search(self, words):
        self.page.get_by_role("searchbox", name="Search by name or number").fill(words)
        self._click(self.page.get_by_role("search").get_by_role("button"))

    def part(self, heading):
        """The card under this heading."""
        return self.main.locator(".card", has=self.page.get_by_role("heading", name=heading)).last

    def row(self, words):
        return self.main.locator("li, tr").filter(has_text=words).last

    def follow(self, name, within=None):
        self._click((within or self.main).get_by_role("link", name=name).first)

    def take_up(self, queue, line):
        """From a queue on the home page."""
        self.home()
        card = self.part(queue)
        if card.get_by_role("link", name=line).count() or not card.get_by_role("link", name="See all").count():
            self.follow(line, card)
        else:
            self.follow("See all", card)
            self.follow(line)

    def press(self, name, within=None):
        """A button that works within the page."""
        self._button(name, within).click()

    def _button(self, name, within):
        return (within or self.main).get_by_role("button", name=starting(name)).first

    def unfold(self, summary):
        self.main.locator("summary", has_text=summary).first.click()

    def field(self, label, within=None):
        within, name = within or self.main, starting(label)
        boxes = within.get_by_label(name).and_(self.page.locator("input, select, textarea"))
        return boxes.or_(within.get_by_role("group", name=name)).filter(visible=True).first

    def answer(self, answers, within=None):
        """Each is keyed by the start of its label. A list ticks several options."""
        for label, answer in answers.items():
            self._answer(self.field(label, within), answer)

    def _answer(self, field, answer):
        kind = field.evaluate("field => field.type")
        if answer is SIGNATURE:
            sign(self.page, field.get_attribute("id"))
        elif kind == "fieldset":
            for option in answer if isinstance(answer, list) else [answer]:
                field.get_by_label(starting(option)).first.check()
        elif kind == "select-one":
            field.select_option(field.locator("option", has_text=starting(answer)).first.get_attribute("value"))
        elif kind in ("checkbox", "radio"):
            field.set_checked(answer)
        elif kind == "file":
            field.set_input_files(answer)
        else:
            field.fill(str(answer))

    def tick(self, *labels):
        self.answer(dict.fromkeys(labels, True))

    def submit(self, button, answers=None, within=None, *, is_refused=False):
        self.answer(answers or {}, within)
        self._click(self._button(button, within))
        assert bool(self.main.locator(".error-summary").count()) == is_refused, self.main.inner_text()

    def scan(self, tag):
        """As a keyboard-style scanner does."""
        box = self.main.locator("input[data-scan]").first
        box.fill(tag)
        with self.page.expect_navigation():
            box.press("Enter")

    def download(self, name):
        with self.page.expect_download() as started:
            self.main.get_by_role("link", name=name).or_(self.main.get_by_role("button", name=name)).first.click()
        return Path(started.value.path()).read_bytes()

    def sees(self, words):
        expect(self.main).to_contain_text(words)

    def is_offered(self, name):
        return self.main.get_by_role("link", name=name).or_(self.main.get_by_role("button", name=name)).count() > 0

    @property
    def heading(self):
        return self.main.get_by_role("heading", level=1).inner_text()

    def fact(self, label):
        return self.main.locator("dt", has_text=starting(label)).locator("+ dd").first.inner_text()
