from django.urls import path

from piledriving.web.reports import drafts, views

urlpatterns = [
    path("foundations/<int:pk>/report.pdf", drafts.foundation_pdf, name="foundation-pdf"),
    path("piles/<int:pk>/report.pdf", drafts.pile_pdf, name="test-pile-pdf"),
    path("foundations/<int:pk>/sketch/", views.sketch, name="sketch"),
]
