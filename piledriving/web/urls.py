"""Every route. Each area keeps its own in web/<area>/urls.py."""

from django.urls import URLPattern, URLResolver, include, path

urlpatterns: list[URLPattern | URLResolver] = [
    path("", include("piledriving.web.site.urls")),
]
