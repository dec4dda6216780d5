from django.urls import path

from piledriving.web.criteria import views

urlpatterns = [
    path("foundations/<int:pk>/criteria/", views.criteria, name="foundation-criteria"),
    path("foundations/<int:pk>/criteria/card.pdf", views.card, name="criteria-card"),
]
