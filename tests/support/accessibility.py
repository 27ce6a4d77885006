"""What every page must be: clean by axe at WCAG 2.2 AA, workable by keyboard, and no wider than its window."""

from html.parser import HTMLParser

from axe_playwright_python.base import AXE_SCRIPT

_AXE = """async (leftOut) => {
  const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await axe.run({ exclude: leftOut }, { runOnly, resultTypes: ["violations"], preload: false });
  return violations.map((one) => `axe ${one.id}: ${one.nodes[0].html.slice(0, 160)}`);
}"""

# Whatever looks as if it can be tapped must be, or lie in, a control that Tab reaches. The drawings of teeth and of the
# body are let off: a tap on one only fills in a field beside it, which can be typed in too.
_KEYBOARD = """() => {
  const CONTROL = "a[href], button, input, select, textarea, summary";
  const faults = [];
  for (const one of document.querySelectorAll("body *")) {
    if (!one.checkVisibility() || one.closest("[data-tooth] svg, [data-body-diagram] polygon")) continue;
    const tappable = one.matches(CONTROL) || getComputedStyle(one).cursor === "pointer";
    const control = one.closest("label")?.control ?? one.closest(`${CONTROL}, [tabindex]`);
    if (tappable && !(control?.tabIndex >= 0)) faults.push(`not reached by Tab: ${one.outerHTML.slice(0, 160)}`);
    if (one.tabIndex > 0) faults.push(`out of the order of the page: ${one.outerHTML.slice(0, 160)}`);
  }
  return faults.slice(0, 1);
}"""

_FOCUS_SHOWS = """() => {
  const focused = document.activeElement;
  return focused === document.body || (focused.checkVisibility() && getComputedStyle(focused).outlineStyle !== "none");
}"""


def faults_of(page, left_out=()):
    """`left_out` are selectors of parts that axe has seen on another page."""
    if page.evaluate("!window.axe"):
        page.evaluate(AXE_SCRIPT)
        page.add_init_script(AXE_SCRIPT)  # the pages that follow then have it ready compiled
    faults = page.evaluate(_AXE, list(left_out)) + page.evaluate(_KEYBOARD)
    if (width := page.evaluate("document.documentElement.scrollWidth")) > page.viewport_size["width"]:
        faults.append(f"scrolls sideways to {width} px")
    page.keyboard.press("Tab")
    return faults if page.evaluate(_FOCUS_SHOWS) else [*faults, "the focus does not show"]


def shapes_in(markup):
    """Each kind of element on a page: its tag, classes and attribute names, with its parent's tag and classes."""
    reader = _Shapes()
    reader.feed(markup)
    return reader.found


class _Shapes(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open, self.found = [("", "")], set()

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        element = tag, given.get("class")
        file = given.get("src" if tag == "script" else "href" if tag == "link" else "type")
        self.found.add((self.open[-1], element, frozenset(given), file))
        if tag not in ("input", "img", "br", "hr", "link", "meta"):
            self.open.append(element)

    def handle_endtag(self, tag):
        if self.open[-1][0] == tag:
            self.open.pop()
