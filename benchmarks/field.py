"""Field mode: how soon a tap shows on a slow device, and what a first visit downloads."""

import os
import threading
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import median

from django.conf import settings
from django.test import Client
from playwright.sync_api import sync_playwright

from benchmarks.table import Row, ms, p95
from piledriving.models import Role
from piledriving.services.foundations import create_foundation
from piledriving.services.projects import create_project
from tests.browser import launch_chromium
from tests.examples import example
from tests.field.tablet import PHONE, Tablet
from tests.operations.installation import Installation
from tests.people import make_user

SLOWDOWN = 4
TAPS = 120
BLOWS_PER_FOOT = 11
TAP_TARGET = 0.05
BYTES_TARGET = 300_000

# From the touch's own time stamp until the frame that shows it has been painted.
WATCH_TAPS = """() => {
    addEventListener("pointerdown", ({ timeStamp }) => {
        const before = document.body.textContent;
        window.painted = new Promise((resolve) => requestAnimationFrame(() => {
            const { port1, port2 } = new MessageChannel();
            port1.onmessage = () => {
                const seconds = (performance.now() - timeStamp) / 1000;
                resolve(document.body.textContent === before ? null : seconds);
            };
            port2.postMessage(null);
        }));
    }, { capture: true });
}"""
BARE_COUNTER = """<button id="blow" onpointerdown="this.textContent++"
    style="width: 100%; height: 30vh; font-size: 100px">0</button>"""


def foundation_with_logs():
    """40 piles: one to begin, one logged to row 249, and 38 driven."""
    user = make_user("inspector")
    rows = [{"depth": depth, "blows": 11, "stroke": 7.5} for depth in range(1, 250)]
    driven = {"length": 70, "cutoff": 2, "final": {"stroke": 7.5, "set": 0.2}}
    record = example(
        "mndot-lrfd-shell-redrive",
        piles=[
            {"number": "1", "length": 280},
            {"number": "250", "length": 280, "log": rows},
            *({"number": f"P{n}", **driven} for n in range(38)),
        ],
    )
    project = create_project(
        actor=user,
        agency=record.agency,
        units=record.units,
        details=record.project,
        role=Role.ENGINEER,
    )
    client = Client()
    client.force_login(user)
    session = client.cookies[settings.SESSION_COOKIE_NAME].value
    return create_foundation(actor=user, project=project, source=record), session


@contextmanager
def counting_proxy(port):
    """Counts every byte that the server sends, the service worker's downloads included."""

    class Relay(BaseHTTPRequestHandler):
        def do_GET(self):
            upstream = HTTPConnection("127.0.0.1", port)
            upstream.request("GET", self.path, headers=dict(self.headers))
            reply = upstream.getresponse()
            body = reply.read()
            upstream.close()
            proxy.sizes.append(len(body) + len(reply.headers.as_bytes()))
            self.send_response_only(reply.status)
            for name, value in reply.getheaders():
                if name.lower() not in {"connection", "transfer-encoding"}:
                    self.send_header(name, value)
            with suppress(ConnectionError):  # The page may have been closed meanwhile.
                self.end_headers()
                self.wfile.write(body)

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Relay) as proxy:
        proxy.sizes = []
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        yield proxy
        proxy.shutdown()


def new_phone(browser, port, session):
    url = f"http://127.0.0.1:{port}"
    context = browser.new_context(base_url=url, viewport=PHONE, has_touch=True)
    context.add_cookies([{"name": settings.SESSION_COOKIE_NAME, "value": session, "url": url}])
    return context.new_page()


class Finger:
    """Touches a slowed page: Blow, and where there is one, Foot after each foot's blows."""

    def __init__(self, page):
        self.page, self.delays = page, []
        boxes = [each.bounding_box() for each in page.locator("#foot, #blow").all()]
        self.places = [(box["x"] + 50, box["y"] + 30) for box in boxes]
        self.session = page.context.new_cdp_session(page)
        page.evaluate(WATCH_TAPS)

    def tap(self, count):
        # Slowing a page keeps a core busy, so only the one being touched is slowed.
        self.session.send("Emulation.setCPUThrottlingRate", {"rate": SLOWDOWN})
        for index in range(count):
            self.page.touchscreen.tap(*self.places[0 if index == BLOWS_PER_FOOT else -1])
            self.delays.append(self.page.evaluate("painted"))
            assert self.delays[-1] is not None, "The tap changed no figure."
            self.page.wait_for_timeout(50)
        self.session.send("Emulation.setCPUThrottlingRate", {"rate": 1})

    def __str__(self):
        return f"median {ms(median(self.delays))}, p95 {ms(p95(self.delays))}"


def first_visit(browser, port, session, foundation):
    with counting_proxy(port) as proxy:
        page = new_phone(browser, proxy.server_port, session)
        Tablet(page, foundation).open()
        page.wait_for_load_state("networkidle")
        first = sum(proxy.sizes)
        page.context.close()

        proxy.sizes.clear()
        page = new_phone(browser, proxy.server_port, session)
        page.goto("/", wait_until="networkidle")
        page.context.close()
    return Row(
        "A first visit to field mode, 40 piles, until ready for no signal",
        f"{first / 1000:.0f} kB",
        f"{sum(proxy.sizes) / 1000:.0f} kB for the home page",
        f"under {BYTES_TARGET // 1000} kB",
        first < BYTES_TARGET,
    )


def taps(browser, port, session, foundation):
    bare = browser.new_page(viewport=PHONE, has_touch=True)
    bare.set_content(BARE_COUNTER)
    baseline, fingers = Finger(bare), {}
    for row in (1, 250):
        tablet = Tablet(new_phone(browser, port, session), foundation).open(f"?pile={row}")
        tablet.feet(BLOWS_PER_FOOT)
        fingers[row] = Finger(tablet.page)
    for _ in range(TAPS // (BLOWS_PER_FOOT + 1)):
        for finger in (baseline, *fingers.values()):
            finger.tap(BLOWS_PER_FOOT + 1)
    for row, finger in fingers.items():
        yield Row(
            f"Field mode, tap to figure from row {row}, CPU slowed {SLOWDOWN}×",
            str(finger),
            f"{baseline} for a bare counter",
            f"p95 within {TAP_TARGET * 1000:.0f} ms",
            p95(finger.delays) <= TAP_TARGET,
        )


def measure():
    foundation, session = foundation_with_logs()
    installation = Installation(Path(os.environ["PILEDRIVING_DATA"]), os.environ["DATABASE_URL"])
    with installation.serve() as server, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        yield first_visit(browser, server.port, session, foundation)
        yield from taps(browser, server.port, session, foundation)
