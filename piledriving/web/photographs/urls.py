from django.urls import path

from piledriving.web.photographs import field, views

urlpatterns = [
    path("piles/<int:pk>/photographs/", views.add, name="pile-photographs"),
    path("photographs/<int:pk>/", views.picture, name="photograph"),
    path("photographs/<int:pk>/change/", views.change, name="photograph-change"),
    path("photographs/<int:pk>/remove/", views.remove, name="photograph-remove"),
    path("field/piles/<uuid:uid>/photographs/", field.receive, name="field-photograph"),
    path("field/photographs/", field.received, name="field-photographs"),
]
