"""Fixtures that drive a real Chromium against the live server."""

import shutil
import threading
import time
from pathlib import Path

import pytest
from django.conf import settings
from django.test import Client

AXE = Path(__file__).parent / "vendor" / "axe-core" / "axe.min.js"
CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome")
HEADLESS_SHELL = "chromium-headless-shell"
"""Opens a context for a tenth of the full browser's CPU, but cannot judge installing an app."""
CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
REPORT_CSP_VIOLATIONS = """
document.addEventListener("securitypolicyviolation", (event) => reportError(
    new Error(`CSP: ${event.violatedDirective} blocked ${event.blockedURI}`)));
"""


def launch_chromium(playwright, *flags):
    """Start the system's Chromium, or Playwright's own where there is none."""
    path = next(filter(None, map(shutil.which, (HEADLESS_SHELL, *CHROMIUM_NAMES))), None)
    return playwright.chromium.launch(executable_path=path, args=[*CHROMIUM_FLAGS, *flags])


def wait_for_requests(seconds=10):
    """A closed page's last request may still be running, and would deadlock with the flush."""
    deadline = time.monotonic() + seconds
    for thread in threading.enumerate():
        if "process_request_thread" in thread.name and thread.is_alive():
            thread.join(max(0, deadline - time.monotonic()))


@pytest.fixture(scope="session")
def playwright():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=15_000)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as started:
        # Playwright keeps an event loop in this thread, which Django takes for async code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield started


@pytest.fixture(scope="session")
def browser(playwright):
    chromium = launch_chromium(playwright)
    yield chromium
    chromium.close()


@pytest.fixture
def new_page(browser, live_server, transactional_db):
    """Open a page on a device of its own; options go to Playwright's `new_context`.

    Paths are relative to the live server. A script error or CSP violation fails the test.
    """
    contexts, errors = [], []

    def open_page(**options):
        context = browser.new_context(base_url=live_server.url, **options)
        contexts.append(context)
        context.add_init_script(REPORT_CSP_VIOLATIONS)
        context.on("weberror", lambda event: errors.append(str(event.error)))
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    wait_for_requests()
    assert not errors, "The browser reported:\n" + "\n".join(errors)


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def sign_in(live_server):
    """`sign_in(page, user)` gives the page that user's session, without the sign-in form."""

    def set_session_cookie(page, user):
        client = Client()
        client.force_login(user)
        name = settings.SESSION_COOKIE_NAME
        cookie = {"name": name, "value": client.cookies[name].value, "url": live_server.url}
        page.context.add_cookies([cookie])

    return set_session_cookie


@pytest.fixture
def axe():
    """`axe(page)` fails if axe-core finds anything serious on the page as it stands."""

    def check(page):
        page.wait_for_load_state()
        page.evaluate(AXE.read_text())
        results = page.evaluate("axe.run({resultTypes: ['violations'], preload: false})")
        serious = [
            f"{violation['id']}: {violation['help']}: {node['html'][:200]}"
            for violation in results["violations"]
            if violation["impact"] in {"serious", "critical"}
            for node in violation["nodes"]
        ]
        assert not serious, f"{page.url}\n" + "\n".join(serious)

    return check
