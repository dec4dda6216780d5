"""Marks each test by what it uses, so that scripts/test can choose without a list to keep."""

from django.db import connection

from tests.reports import reading

DATABASE_FIXTURES = {"django_db_setup", "db", "transactional_db", "live_server", "new_installation"}


def marks_for(item):
    """The names of the marks that a test earns. pyproject.toml says what each means."""
    fixtures = set(getattr(item, "fixturenames", ()))
    imported = list(vars(item.module).values()) if hasattr(item, "module") else []
    modules = {getattr(each, "__module__", None) for each in imported if callable(each)}

    browser = "playwright" in fixtures
    database = bool(fixtures & DATABASE_FIXTURES or item.get_closest_marker("django_db"))
    install = item.get_closest_marker("install") is not None
    once = item.get_closest_marker("any_database") is not None
    # Such a test may do something else on PostgreSQL, or run only there.
    asks_which = "postgres" in fixtures or any(each is connection for each in imported)
    slow_helpers = modules & {reading.__name__, "tests.operations.installation"}
    marks = {
        "browser": browser,
        "database": database,
        "postgresql": not (install or once) and (asks_which or (database and not browser)),
        "quick": not (browser or database or install or asks_which or slow_helpers),
    }
    return [name for name, earned in marks.items() if earned]
