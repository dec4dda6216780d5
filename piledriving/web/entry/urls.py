from django.urls import path

from piledriving.web.entry import removing, views

urlpatterns = [
    path("foundations/<int:pk>/", views.foundation, name="foundation"),
    path("foundations/<int:pk>/summary/", views.summary, name="foundation-summary"),
    path("foundations/<int:pk>/rows/<uuid:uid>/", views.pile_rows, name="pile-rows"),
    path("foundations/<int:pk>/piles/remove/", removing.remove_or_restore, name="piles-remove"),
]
