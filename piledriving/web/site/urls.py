from django.urls import path

from piledriving.web.site import views

urlpatterns = [
    path("health/", views.health, name="health"),
]
