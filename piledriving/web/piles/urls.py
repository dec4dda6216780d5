from django.urls import path

from piledriving.web.piles import views

urlpatterns = [
    path("piles/<int:pk>/", views.pile, name="pile"),
    path("piles/<int:pk>/equipment/", views.equipment, name="pile-equipment"),
    path("piles/<int:pk>/as-built/", views.as_built, name="pile-as-built"),
    path("piles/<int:pk>/confirm/", views.confirm, name="pile-confirm"),
    path("piles/<int:pk>/remove/", views.remove, name="pile-remove"),
    path("piles/<int:pk>/pieces/<int:position>/remove/", views.unsplice, name="pile-unsplice"),
    path("piles/<int:pk>/attachments/<int:attachment>/", views.attachment, name="pile-attachment"),
]
