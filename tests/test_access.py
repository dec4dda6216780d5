"""Every route, tried by every kind of visitor. A route that is not in ROUTES fails the suite."""

import io
import re
from dataclasses import dataclass

import pytest
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse
from pypdf import PdfWriter

from piledriving.api.urls import patterns as API_PATTERNS
from piledriving.reports import pdf
from tests import access_world

NOBODY = frozenset()
ENGINEER = frozenset({"engineer"})
EDITORS = ENGINEER | {"inspector"}
MEMBERS = EDITORS | {"guest"}
ADMINISTRATOR = frozenset({"administrator"})
READERS = MEMBERS | {"dlse", "bridges"}
"""Of a report that was submitted in Iowa's district 4."""
SIGNED_IN = frozenset(access_world.ACCOUNTS)
ANYONE = SIGNED_IN | {"signed-out"}


@dataclass(frozen=True)
class Route:
    name: str
    arguments: str = ""
    """Names from `access_world.build`. Any other word stands for itself."""
    get: frozenset = NOBODY
    post: frozenset | None = None
    """Who gets past the access check with an empty body. None for a route that only reads."""


ROUTES = [
    # The installation, and accounts
    Route("health", get=ANYONE),
    Route("first-run"),
    Route("sign-in", get=ANYONE, post=ANYONE),
    Route("sign-out", post=NOBODY),  # It leads everyone to the sign-in page.
    Route("account", get=SIGNED_IN, post=SIGNED_IN),
    Route("password-change", get=SIGNED_IN, post=SIGNED_IN),
    Route("password-forgotten", get=ANYONE, post=ANYONE),
    Route("password-set", "MQ expired", get=ANYONE),
    Route("confirm-identity", get=SIGNED_IN, post=SIGNED_IN),
    Route("account_login", get=ANYONE, post=ANYONE),
    # With no provider set up, and for accounts with no second factor. tests/accounts has both.
    Route("agency-sign-in"),
    Route("agency-link"),
    Route("agency-proof"),
    Route("openid_connect_callback"),
    Route("mfa_authenticate", get=SIGNED_IN),
    Route("mfa_index", get=SIGNED_IN),
    Route("mfa_list_webauthn", get=SIGNED_IN),
    Route("mfa_activate_totp", get=SIGNED_IN),
    Route("mfa_deactivate_totp"),
    Route("mfa_add_webauthn", get=SIGNED_IN),
    Route("mfa_remove_webauthn", "1"),
    Route("mfa_view_recovery_codes"),
    Route("mfa_generate_recovery_codes", get=SIGNED_IN),
    Route("person-unlink", "person", post=ADMINISTRATOR),
    Route("person-second-factor", "person", post=ADMINISTRATOR),
    Route("people", get=ADMINISTRATOR),
    Route("operations", get=ADMINISTRATOR, post=ADMINISTRATOR),
    Route("audit-log", get=ADMINISTRATOR),
    Route("name-request", "1", post=ADMINISTRATOR),
    Route("person-invite", get=ADMINISTRATOR, post=ADMINISTRATOR),
    Route("person", "person", get=ADMINISTRATOR, post=ADMINISTRATOR),
    Route("person-role", "person", post=ADMINISTRATOR),
    Route("person-link", "person", post=ADMINISTRATOR),
    Route("person-active", "person", post=ADMINISTRATOR),
    # Signing and review
    Route("home", get=SIGNED_IN),
    Route("waiting", "review", get=SIGNED_IN),
    Route("archive", get=SIGNED_IN),
    Route("recheck", get=SIGNED_IN),
    Route("verify", get=ANYONE),
    Route("verify-code", "code", get=ANYONE),
    Route("project-people", "project", get=MEMBERS | ADMINISTRATOR, post=ENGINEER | ADMINISTRATOR),
    Route("project-history", "project", get=MEMBERS),
    Route("foundation-history", "foundation", get=MEMBERS),
    Route("pile-history", "pile", get=MEMBERS),
    Route("foundation-reports", "foundation", get=MEMBERS),
    Route("foundation-sign", "foundation", get=EDITORS, post=EDITORS),
    Route("foundation-accept-setup", "foundation", post=ENGINEER),
    Route("pile-sign", "pile", get=EDITORS, post=EDITORS),
    Route("report-withdraw", "report", post=EDITORS),
    Route("report-correct", "report", post=EDITORS),
    Route("report-drop", "report", post=EDITORS),
    Route("revision", "revision", get=READERS, post=frozenset({"dlse"})),
    Route("revision-pdf", "revision", get=READERS),
    Route("revision-record", "revision", get=READERS),
    Route("document", "code", get=READERS),
    Route("revision-copy", "revision", post=READERS),
    Route("sealed-file", "copy", get=READERS),
    Route("project-test-piles", "project", get=MEMBERS, post=EDITORS),
    Route("project-pay-download", "project", get=MEMBERS),
    Route("load-test-sign", "load-test", get=ENGINEER, post=ENGINEER),
    Route("equipment-form-sign", "equipment-form", get=ENGINEER, post=ENGINEER),
    Route("enclosure", "enclosure", get=READERS),
    # Projects, foundations and piles
    Route("projects", get=SIGNED_IN),
    Route("project-new", get=SIGNED_IN, post=SIGNED_IN),
    Route("project", "project", get=MEMBERS),
    Route("project-edit", "project", get=EDITORS, post=EDITORS),
    Route("project-pay", "project", get=MEMBERS, post=EDITORS),
    Route("project-cutoffs", "project", get=MEMBERS, post=EDITORS),
    Route("stock-piece-remove", "project stock-piece", post=EDITORS),
    Route("project-weigh", "project", get=MEMBERS),
    Route("foundation-new", "project", get=EDITORS, post=EDITORS),
    Route("foundation", "foundation", get=MEMBERS),
    Route("foundation-summary", "foundation", get=MEMBERS),
    Route("foundation-setup", "foundation", get=EDITORS, post=EDITORS),
    Route("foundation-tolerances", "foundation", get=MEMBERS, post=ENGINEER),
    Route("foundation-criteria", "foundation", get=MEMBERS, post=ENGINEER),
    Route("criteria-card", "by-criteria", get=MEMBERS),
    Route("pile-as-built", "pile", get=MEMBERS, post=EDITORS),
    Route("project-materials", "project", get=MEMBERS, post=EDITORS),
    Route("heat-new", "project", get=EDITORS, post=EDITORS),
    Route("heat-edit", "project 0", get=EDITORS, post=EDITORS),
    Route("welder-new", "project", get=EDITORS, post=EDITORS),
    Route("welder-edit", "project 0", get=EDITORS, post=EDITORS),
    Route("project-file", "project-file", get=MEMBERS),
    Route("foundation-copy", "foundation", get=EDITORS, post=EDITORS),
    Route("foundation-add-piles", "foundation", get=EDITORS, post=EDITORS),
    Route("foundation-remove", "foundation", post=EDITORS),
    Route("piles-remove", "foundation", get=EDITORS, post=EDITORS),
    Route("pile-rows", "foundation pile-uid", get=MEMBERS, post=EDITORS),
    Route("pile", "pile", get=MEMBERS, post=EDITORS),
    Route("pile-equipment", "pile", get=EDITORS, post=EDITORS),
    Route("pile-confirm", "pile", post=EDITORS),
    Route("pile-remove", "pile", post=EDITORS),
    Route("pile-unsplice", "spliced-pile 0", post=EDITORS),
    Route("pile-attachment", "pile attachment", get=MEMBERS),
    Route("pile-photographs", "pile", get=EDITORS, post=EDITORS),
    Route("photograph", "photograph", get=MEMBERS),
    Route("photograph-change", "photograph", post=EDITORS),
    Route("photograph-remove", "photograph", post=EDITORS),
    Route("field-photograph", "pile-uid", post=EDITORS),
    Route("field-photographs", get=SIGNED_IN),
    # Draft reports and the sketch
    Route("foundation-pdf", "foundation", get=MEMBERS),
    Route("test-pile-pdf", "pile", get=MEMBERS),
    Route("sketch", "foundation", get=EDITORS, post=EDITORS),
    # Field mode
    Route("field-start", get=ANYONE),
    Route("field-manifest", get=ANYONE),
    Route("field-service-worker", get=ANYONE),
    Route("field", "foundation", get=EDITORS),
    Route("field-session", get=SIGNED_IN),
    Route("field-foundations", get=SIGNED_IN),
    Route("field-job", "foundation", get=EDITORS),
    Route("field-submit", "foundation", post=EDITORS),
    Route("field-submit-by-uid", "foundation-uid", post=EDITORS),
    Route("field-stock", "foundation", get=EDITORS),
    Route("field-standing", post=SIGNED_IN),
    Route("field-work-import", "foundation", get=EDITORS, post=EDITORS),
    Route("field-conflict", "field-conflict", get=MEMBERS, post=EDITORS),
    # Calculators and sheets
    Route("calculators", get=SIGNED_IN),
    Route("calculator", "bearing", get=SIGNED_IN),
    Route("hammers", get=SIGNED_IN),
    Route("hammer-search", get=SIGNED_IN),
    Route("pile-sections", get=SIGNED_IN),
    Route("project-sheets", "project", get=MEMBERS),
    Route("project-quantities", "project", get=MEMBERS),
    Route("quantities-edit", "project", get=EDITORS, post=EDITORS),
    Route("load-test-new", "pile", get=EDITORS, post=EDITORS),
    Route("load-test", "load-test", get=MEMBERS, post=EDITORS),
    Route("load-test-edit", "load-test", get=EDITORS, post=EDITORS),
    Route("dial-reading", "load-test 1", get=EDITORS, post=EDITORS),
    Route("load-test-conclude", "load-test", get=ENGINEER, post=ENGINEER),
    Route("load-test-withdraw", "load-test", post=ENGINEER),
    Route("load-test-remove", "load-test", post=EDITORS),
    Route("load-test-pdf", "load-test", get=MEMBERS),
    Route("equipment-form-new", "foundation", get=EDITORS, post=EDITORS),
    Route("equipment-form", "equipment-form", get=MEMBERS),
    Route("equipment-form-edit", "equipment-form", get=EDITORS, post=EDITORS),
    Route("equipment-form-decide", "equipment-form", get=ENGINEER, post=ENGINEER),
    Route("equipment-form-withdraw", "equipment-form", post=ENGINEER),
    Route("equipment-form-remove", "equipment-form", post=EDITORS),
    Route("equipment-form-pdf", "equipment-form", get=MEMBERS),
    # Import, export and the API
    Route("foundation-import", "foundation", get=EDITORS, post=EDITORS),
    Route("foundation-import-preview", "foundation pile-uid", get=EDITORS, post=EDITORS),
    Route("project-import", "project", get=EDITORS, post=EDITORS),
    Route("project-import-preview", "project pile-uid", get=EDITORS, post=EDITORS),
    Route("foundation-export", "foundation", get=MEMBERS),
    Route("foundation-download", "foundation csv", get=MEMBERS),
    Route("project-export", "project", get=MEMBERS),
    Route("project-download", "project csv", get=MEMBERS),
    Route("project-records", "project", get=MEMBERS),
    Route("project-archive", "project", get=MEMBERS),
    Route("api-tokens", get=SIGNED_IN, post=SIGNED_IN),
    Route("api-token-revoke", "api-token", post=ENGINEER),
    Route("api", get=ANYONE),
    Route("record-schema", get=ANYONE),
    Route("api-v1:api-root", get=ANYONE),
    Route("api-v1:openapi-json", get=ANYONE),
    Route("api-v1:openapi-view", get=ANYONE),
    # A session opens none of these. tests/api/test_permissions.py tries each with tokens.
    *(
        Route(f"api-v1:{each.name}", "project" if each.pattern.converters else "")
        for each in API_PATTERNS
        if not each.name.startswith(("openapi", "api-root"))
    ),
]

# Anyone may sign out, and that is logged.
WRITES = re.compile(r'(INSERT INTO|UPDATE|DELETE FROM) "piledriving_(?!auditevent)')


def route_names(patterns, namespace=""):
    for each in patterns:
        if isinstance(each, URLResolver):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from route_names(each.url_patterns, inner)
        else:
            yield namespace + (each.name or f"unnamed {each.pattern}")


def test_every_route_is_listed():
    assert set(route_names(get_resolver().url_patterns)) == {route.name for route in ROUTES}


def blank_pdf(*args):
    writer, content = PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    writer.write(content)
    return content.getvalue()


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    """(session cookies by visitor, route arguments by name), built once and rolled back."""
    with django_db_blocker.unblock(), transaction.atomic(), pytest.MonkeyPatch.context() as patch:
        patch.setattr(pdf, "html_to_pdf", blank_pdf)
        people, things = access_world.build()
        cookies = {"signed-out": ""}
        for name, user in people.items():
            client = Client()
            client.force_login(user)
            cookies[name] = client.cookies.output(header="")
        yield cookies, things
        transaction.set_rollback(True)


def attempt(client, method, url):
    """(whether it got in, whether it wrote), leaving the database as it was."""
    with transaction.atomic(), CaptureQueriesContext(connection) as queries:
        response = client.generic(method, url)
        transaction.set_rollback(True)
    assert response.status_code < 500
    to_sign_in = response.get("Location", "").startswith(reverse("sign-in"))
    refused = to_sign_in or response.status_code in (401, 403, 404, 405)
    return not refused, any(WRITES.match(query["sql"]) for query in queries)


@pytest.mark.django_db
@pytest.mark.parametrize("route", ROUTES, ids=lambda route: route.name)
def test_who_gets_in(world, route):
    cookies, things = world
    url = reverse(route.name, args=[things.get(word, word) for word in route.arguments.split()])
    client = Client()
    for method, allowed in (("GET", route.get), ("POST", route.post)):
        got_in, wrote = set(), set()
        for visitor, cookie in cookies.items():
            client.cookies.clear()
            client.cookies.load(cookie)
            for outcome, group in zip(attempt(client, method, url), (got_in, wrote), strict=True):
                if outcome:
                    group.add(visitor)
        if allowed is None:
            assert got_in <= route.get, method
        else:
            assert got_in == allowed, method
        assert wrote <= (route.post or NOBODY if method == "POST" else NOBODY), method
