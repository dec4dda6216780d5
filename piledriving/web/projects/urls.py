from django.urls import path

from piledriving.web.projects import cutoffs, pay, views

urlpatterns = [
    path("projects/", views.projects, name="projects"),
    path("projects/new/", views.new_project, name="project-new"),
    path("projects/<int:pk>/", views.project, name="project"),
    path("projects/<int:pk>/edit/", views.edit_project, name="project-edit"),
    path("projects/<int:pk>/pay/", pay.pay, name="project-pay"),
    path("projects/<int:pk>/pay.csv", pay.pay_download, name="project-pay-download"),
    path("projects/<int:pk>/cutoffs/", cutoffs.cutoffs, name="project-cutoffs"),
    path(
        "projects/<int:pk>/cutoffs/<int:piece>/remove/",
        cutoffs.remove_stock_piece,
        name="stock-piece-remove",
    ),
]
