from django.urls import path, re_path

from piledriving.web.review import (
    archive,
    history,
    home,
    members,
    recheck,
    reports,
    revisions,
    signing,
    test_piles,
    verify,
)

urlpatterns = [
    path("", home.home, name="home"),
    re_path(
        r"^waiting/(?P<name>review|sign|unsent|sent|decided)/$", home.whole_list, name="waiting"
    ),
    path("projects/<int:pk>/people/", members.project_people, name="project-people"),
    path("projects/<int:pk>/history/", history.project_history, name="project-history"),
    path("foundations/<int:pk>/history/", history.foundation_history, name="foundation-history"),
    path("piles/<int:pk>/history/", history.pile_history, name="pile-history"),
    path("foundations/<int:pk>/reports/", reports.foundation_reports, name="foundation-reports"),
    path("foundations/<int:pk>/sign/", signing.sign_foundation, name="foundation-sign"),
    path(
        "foundations/<int:pk>/accept-set-up/", reports.accept_setup, name="foundation-accept-setup"
    ),
    path("piles/<int:pk>/sign/", signing.sign_pile, name="pile-sign"),
    *(
        path(f"reports/<int:pk>/{x}/", reports.change_report, {"change": x}, name=f"report-{x}")
        for x in ("withdraw", "correct", "drop")
    ),
    path("revisions/<int:pk>/", revisions.revision, name="revision"),
    path("revisions/<int:pk>/report.pdf", revisions.latest_issue, name="revision-pdf"),
    path("revisions/<int:pk>/record.json", revisions.record, name="revision-record"),
    path("documents/<slug:code>.pdf", revisions.document, name="document"),
    path("revisions/<int:pk>/copy/", revisions.copy, name="revision-copy"),
    path("sealed/<slug:code>.pdf", revisions.sealed_file, name="sealed-file"),
    path("projects/<int:pk>/test-piles/", test_piles.together, name="project-test-piles"),
    path("enclosures/<int:pk>/", revisions.enclosure, name="enclosure"),
    path("archive/", archive.archive, name="archive"),
    path("recheck/", recheck.recheck, name="recheck"),
    # Sealed reports print these addresses, so they can never move.
    path("verify/", verify.verify, name="verify"),
    path("verify/<slug:code>/", verify.verify, name="verify-code"),
]
