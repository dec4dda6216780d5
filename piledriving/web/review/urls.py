from django.urls import path

from piledriving.web.review import home

urlpatterns = [
    path("", home.home, name="home"),
]
