from django.urls import path

from piledriving.web.as_built.views import tolerances
from piledriving.web.foundations import views

urlpatterns = [
    path("projects/<int:pk>/foundations/new/", views.new_foundation, name="foundation-new"),
    path("projects/<int:pk>/weigh/", views.weigh, name="project-weigh"),
    path("foundations/<int:pk>/setup/", views.edit_foundation, name="foundation-setup"),
    path("foundations/<int:pk>/tolerances/", tolerances, name="foundation-tolerances"),
    path("foundations/<int:pk>/copy/", views.copy_foundation, name="foundation-copy"),
    path("foundations/<int:pk>/add-piles/", views.more_piles, name="foundation-add-piles"),
    path("foundations/<int:pk>/remove/", views.remove_foundation, name="foundation-remove"),
]
