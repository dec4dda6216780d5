from django.urls import path

from piledriving.web.entry import views

urlpatterns = [
    path("foundations/<int:pk>/", views.foundation, name="foundation"),
    path("foundations/<int:pk>/summary/", views.summary, name="foundation-summary"),
    path("foundations/<int:pk>/rows/<uuid:uid>/", views.pile_rows, name="pile-rows"),
]
