"""Fixtures for every test."""

import gc
from functools import lru_cache

import pytest

from piledriving.reports import pdf
from tests.browser import axe, browser, new_page, page, playwright, sign_in  # noqa: F401
from tests.database import (  # noqa: F401
    _flush_append_only_tables,
    django_db_keepdb,
    django_db_setup,
    migrated_sqlite,
)
from tests.people import engineer, guest, inspector, iowa, load, mndot, outsider  # noqa: F401
from tests.selections import marks_for


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for item in items:
        for name in marks_for(item):
            item.add_marker(name)
    yield
    slowest_files_first(items)


def slowest_files_first(items):
    """So that neither core is left alone with a slow one at the end."""
    slow = {item.path for item in items if "new_installation" in getattr(item, "fixturenames", ())}
    slow |= {item.path for item in items if item.get_closest_marker("install")}
    browsers = {item.path for item in items if item.get_closest_marker("browser")}
    items.sort(key=lambda item: (item.path not in slow, item.path not in browsers))


def pytest_collection_finish():
    gc.freeze()  # Modules and tests live to the end, so the collector need not keep visiting them.


@pytest.fixture(scope="session", autouse=True)
def _real_settings_in_subprocesses():
    """Commands that tests start run as a user's would, and never reach the test database."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("DJANGO_SETTINGS_MODULE", raising=False)
        patch.delenv("DATABASE_URL", raising=False)
        yield


@pytest.fixture(scope="session", autouse=True)
def _share_rendered_pdfs():
    """Lay out the same HTML with the same attachments only once."""
    remembered = lru_cache(maxsize=100)(pdf.html_to_pdf)

    def html_to_pdf(html, attachments=(), **options):
        return remembered(html, tuple(attachments), **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pdf, "html_to_pdf", html_to_pdf)
        yield
