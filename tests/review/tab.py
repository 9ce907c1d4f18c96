"""A browser tab that shows the review, operated with the mouse and the keyboard."""

from selenium.common.exceptions import (
    ElementNotInteractableException,
    NoSuchElementException,
    StaleElementReferenceException,
)
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

from tests.report.browser import set_screen

LAPTOP = 1366, 768
PATIENCE_SECONDS = 120  # only so that a fault makes a test fail, and not hang

_IS_AT_REST = """
    return !document.querySelector('.busy, .stale')
        && [...document.querySelectorAll('.plot')].every((plot) => plot.querySelector('.main-svg'))
"""
_PLACE_IN_PLOT = """
    const [id, x, y] = arguments, plot = document.getElementById(id), box = plot.getBoundingClientRect();
    const { xaxis, yaxis } = plot._fullLayout;
    const down = y === null ? 0.6 * box.height : yaxis._offset + yaxis.d2p(y);
    return [Math.round(box.left + xaxis._offset + xaxis.d2p(x)), Math.round(box.top + down)];
"""


class Tab:
    def __init__(self, browser, address, screen=LAPTOP):
        self.browser, self.address = browser, address
        set_screen(browser, *screen)

    def open(self, path=""):
        self.browser.get(self.address + path)
        self.rest()

    def until(self, condition):
        """The page replaces itself when a background job ends, so a step that meets an old element is repeated."""
        ignored = ElementNotInteractableException, NoSuchElementException, StaleElementReferenceException
        return WebDriverWait(self.browser, PATIENCE_SECONDS, 0.05, ignored).until(lambda _: condition())

    def rest(self):
        self.until(lambda: self.script(_IS_AT_REST))

    def script(self, code, *arguments):
        return self.browser.execute_script(code, *arguments)

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        """Those of the visible elements. They are read in one step, because the page may be replaced at any time."""
        visible = "[...document.querySelectorAll(arguments[0])].filter((each) => each.checkVisibility())"
        return self.script(f"return {visible}.map((each) => (each.innerText ?? each.textContent).trim())", selector)

    def text(self, selector="body"):
        return "\n".join(self.texts(selector))

    def click(self, text):
        """Click the visible link, button or choice that has this text."""
        path = f"//*[self::a or self::button or self::label or self::summary][text()[normalize-space() = '{text}']]"

        def clicked():
            found = [each for each in self.browser.find_elements(By.XPATH, path) if each.is_displayed()]
            return found and not found[0].click()

        self.until(clicked)
        self.rest()

    def field(self, label):
        return self.find(f'[aria-label="{label}"]:is(input, select)')

    def type(self, label, text):
        self.until(lambda: not self.field(label).send_keys(Keys.CONTROL, "a", Keys.NULL, text or Keys.DELETE))

    def choose(self, label, text):
        self.until(lambda: not Select(self.field(label)).select_by_visible_text(text))
        self.rest()

    def press(self, key):
        ActionChains(self.browser).send_keys(key).perform()
        self.rest()

    def plotted(self, plot, expression):
        return self.script(f"return document.getElementById('{plot}').{expression}")

    def point_at(self, plot, x, y=None):
        """Move the mouse to these values of the plot's first axes."""
        self._mouse(plot, x, y).perform()

    def click_at(self, plot, x, y):
        self.point_at(plot, x, y)
        self.until(lambda: self.texts(f"#{plot} .hovertext"))
        ActionChains(self.browser).click().perform()

    def drag(self, plot, start, end):
        self._mouse(plot, start).click_and_hold().perform()
        self._mouse(plot, (start + end) / 2).perform()
        self._mouse(plot, end).release().perform()

    def _mouse(self, plot, x, y=None):
        chain = ActionChains(self.browser, duration=0)
        chain.w3c_actions.pointer_action.move_to_location(*self.script(_PLACE_IN_PLOT, plot, x, y))
        return chain
