from django.urls import path, re_path

from piledriving.web.exchange import exports, imports, tokens
from piledriving.web.printing import prints

urlpatterns = [
    path("foundations/<int:pk>/import/", imports.choose_table, name="foundation-import"),
    path(
        "foundations/<int:pk>/import/<uuid:upload>/",
        imports.preview_table,
        name="foundation-import-preview",
    ),
    path("projects/<int:pk>/import/", imports.choose_record, name="project-import"),
    path(
        "projects/<int:pk>/import/<uuid:upload>/",
        imports.preview_record,
        name="project-import-preview",
    ),
    path("foundations/<int:pk>/export/", exports.foundation_formats, name="foundation-export"),
    re_path(
        r"^foundations/(?P<pk>[0-9]+)/export\.(?P<ending>xlsx|csv|json|xml)$",
        exports.foundation_file,
        name="foundation-download",
    ),
    path("projects/<int:pk>/export/", exports.project_formats, name="project-export"),
    re_path(
        r"^projects/(?P<pk>[0-9]+)/export\.(?P<ending>xlsx|csv)$",
        exports.project_table,
        name="project-download",
    ),
    path("projects/<int:pk>/records.zip", exports.archive, {"pdfs": False}, name="project-records"),
    path(
        "projects/<int:pk>/archive.zip",
        prints(exports.archive),
        {"pdfs": True},
        name="project-archive",
    ),
    path("account/tokens/", tokens.tokens, name="api-tokens"),
    path("account/tokens/<int:pk>/revoke/", tokens.revoke, name="api-token-revoke"),
]
