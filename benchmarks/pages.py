"""The entry screen beside a bare signed-in page, in one process and with no network."""

from django.http import HttpResponse
from django.template import engines
from django.test import override_settings
from django.urls import path, reverse

from benchmarks.jobs import IOWA, Job, Retyping, fetcher, signed_in
from benchmarks.table import Row, medians, ms
from piledriving.web import urls

GREETING = engines["django"].from_string("<!doctype html><title>Bare</title><p>Hello, {{ user }}")

urlpatterns = [
    path("bare/", lambda request: HttpResponse(GREETING.render(request=request))),
    *urls.urlpatterns,
]


def measure():
    job = Job(IOWA)
    foundation, client = job.foundation(40), signed_in(job.inspector)
    typing = Retyping(foundation)

    def save():
        typing.confirm(client.post(typing.address, typing.request(), "application/json").json())

    with override_settings(ROOT_URLCONF=__name__):
        bare, page, summary, saving = medians(
            fetcher(client, "/bare/"),
            fetcher(client, reverse("foundation", args=[foundation.pk])),
            fetcher(client, reverse("foundation-summary", args=[foundation.pk])),
            save,
            rounds=200,
        )
    for work, taken, most in (
        ("A 40-pile foundation page", page, 8),
        ("Its findings and sketch, a second request", summary, 8),
        ("Saving one reading", saving, 4),
    ):
        yield Row(
            work,
            f"{ms(taken)} ({taken / bare:.1f}×)",
            f"{ms(bare)}: a bare signed-in page",
            f"at most {most}×",
            taken <= most * bare,
        )
