"""The entry screen beside a bare signed-in page, in one process and with no network."""

from unittest import mock

from django.http import HttpResponse
from django.template import engines
from django.test import override_settings
from django.urls import path

from benchmarks.jobs import IOWA, Job, Retyping, fetcher, signed_in
from benchmarks.table import Row, medians, ms
from piledriving.services import current
from piledriving.web import urls

GREETING = engines["django"].from_string("<!doctype html><title>Bare</title><p>Hello, {{ user }}")

urlpatterns = [
    path("bare/", lambda request: HttpResponse(GREETING.render(request=request))),
    *urls.urlpatterns,
]


def measure():
    job = Job(IOWA)
    foundation, client = job.foundation(40), signed_in(job.inspector)
    typing, page = Retyping(foundation), fetcher(client, foundation.get_absolute_url())

    def save():
        reply = client.post(typing.address, typing.request(), "application/json").json()
        typing.confirm(reply)
        assert "<svg" in reply["summary"]["html"]

    def page_afresh():
        with mock.patch.object(current, "_remembered", {}):
            page()

    assert "<svg" in page().text
    with override_settings(ROOT_URLCONF=__name__):
        bare, opening, afresh, saving = medians(
            fetcher(client, "/bare/"), page, page_afresh, save, rounds=200
        )
    for work, taken, most in (
        ("Opening a 40-pile foundation, summary and sketch included", opening, 10),
        ("The same, in a process that has not seen it since it changed", afresh, 10),
        ("One save, with the summary and sketch that it brings", saving, 12),
    ):
        yield Row(
            work,
            f"{ms(taken)} ({taken / bare:.1f}×)",
            f"{ms(bare)}: a bare signed-in page",
            f"at most {most}×",
            taken <= most * bare,
        )
