"""Every route. Each area keeps its own in web/<area>/urls.py."""

from django.urls import URLPattern, URLResolver, include, path

urlpatterns: list[URLPattern | URLResolver] = [
    path("", include("piledriving.web.site.urls")),
    path("", include("piledriving.web.projects.urls")),
    path("", include("piledriving.web.foundations.urls")),
    path("", include("piledriving.web.criteria.urls")),
    path("", include("piledriving.web.materials.urls")),
    path("", include("piledriving.web.entry.urls")),
    path("", include("piledriving.web.piles.urls")),
    path("", include("piledriving.web.photographs.urls")),
    path("", include("piledriving.web.accounts.urls")),
    path("", include("piledriving.web.calculators.urls")),
    path("", include("piledriving.web.review.urls")),
    path("", include("piledriving.web.field.urls")),
    path("", include("piledriving.web.reports.urls")),
    path("", include("piledriving.web.exchange.urls")),
    path("", include("piledriving.api.urls")),
]

handler400 = "piledriving.web.site.errors.bad_request"
handler403 = "piledriving.web.site.errors.forbidden"
handler404 = "piledriving.web.site.errors.not_found"
handler500 = "piledriving.web.site.errors.server_error"
