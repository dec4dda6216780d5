from django.urls import path

from piledriving.web.materials import views

urlpatterns = [
    path("projects/<int:pk>/materials/", views.materials, name="project-materials"),
    *(
        path(f"projects/<int:pk>/{kind}/{where}/", views.edit, {"kind": kind}, name=f"{one}-{name}")
        for kind, one in (("heats", "heat"), ("welders", "welder"))
        for where, name in (("new", "new"), ("<int:place>", "edit"))
    ),
    path("files/<int:pk>/", views.file, name="project-file"),
]
