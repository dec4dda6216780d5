"""Field mode in a browser, used as an inspector would."""

import re

from playwright.sync_api import expect

from piledriving.services.records import stored_piles

PHONE = {"width": 360, "height": 640}
SEVEN_AND_A_HALF_FEET = 1400
"""Milliseconds between blows: 0.04 x 14^2 - 0.3 is 7.54."""

# Presses the space bar at the given times after the last such press, without waiting for them.
TAP = """(gaps) => {
    for (const gap of gaps) {
        window.lastTap = (window.lastTap ?? performance.now()) + gap;
        const press = new KeyboardEvent("keydown", {key: " ", bubbles: true, cancelable: true});
        document.body.dispatchEvent(Object.defineProperty(press, "timeStamp", {value: lastTap}));
    }
}"""


def stored(foundation, number="1"):
    (found,) = stored_piles(foundation.piles.filter(number=number))
    return found


class Tablet:
    def __init__(self, page, foundation):
        self.page = page
        self.url = f"/field/{foundation.pk}/"

    def open(self, query=""):
        self.page.goto(self.url + query)
        self.expect_sent()
        return self

    def reload(self):
        self.expect_stored()
        self.page.reload()
        expect(self.page.locator("#screen")).to_be_visible()

    def new_tab(self):
        self.page = self.page.context.new_page()
        self.page.goto(self.url)

    def lose_signal(self):
        self.page.context.set_offline(True)

    def find_signal(self):
        self.page.context.set_offline(False)
        self.sync()

    def sync(self):
        """What the browser does when a signal comes back."""
        self.page.evaluate("dispatchEvent(new Event('online'))")

    def blows(self, count, beat=SEVEN_AND_A_HALF_FEET):
        self.tap([beat] * count)

    def tap(self, gaps):
        self.page.evaluate(TAP, gaps)

    def start(self, depth=0):
        self.press("Start")
        self.fill(depth=depth)

    def feet(self, *counts):
        """Count and mark each foot, from depth 0 if the pile has not been started."""
        expect(self.page.locator("#foot")).to_be_visible()
        if self.page.locator("#foot-title").text_content() == "Start":
            self.start()
        for count in counts:
            self.blows(count)
            self.page.keyboard.press("Enter")

    def press(self, *names):
        for name in names:
            dialog = self.page.get_by_role("dialog")
            within = dialog if dialog.is_visible() else self.page
            within.get_by_role("button", name=re.compile(f"^{name}")).click()

    def fill(self, **values):
        """Type into the open form, and save it."""
        for name, value in values.items():
            self.page.locator(f"#field-{name}").fill(str(value))
        self.page.locator("form .primary").click()

    def final_set(self, **values):
        self.press("Final set")
        self.blows(10)
        self.press("Measure")
        self.fill(**values)

    def expect(self, **texts):
        for name, text in texts.items():
            expect(self.page.locator("#" + name.replace("_", "-"))).to_have_text(text)

    def expect_said(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def expect_stored(self):
        expect(self.page.locator("#status")).to_have_attribute("data-stored", "true")

    def expect_sent(self):
        self.expect(status_title="All on the server", status_detail="Ready for no signal")

    def show_status(self):
        self.page.locator("#status").click()
