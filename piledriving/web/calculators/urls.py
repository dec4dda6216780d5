from django.urls import path

from piledriving.web.calculators import equipment, load_tests, projects, views
from piledriving.web.printing import prints

urlpatterns = [
    path("calculators/", views.index, name="calculators"),
    path("calculators/hammers/", views.hammers, name="hammers"),
    path("calculators/hammers.json", views.hammer_search, name="hammer-search"),
    path("calculators/sections/", views.sections, name="pile-sections"),
    path("calculators/<slug:name>/", views.calculator, name="calculator"),
    path("projects/<int:pk>/sheets/", projects.listing, name="project-sheets"),
    path("projects/<int:pk>/quantities/", projects.quantities, name="project-quantities"),
    path("projects/<int:pk>/quantities/edit/", projects.edit_quantities, name="quantities-edit"),
    path("piles/<int:pk>/load-tests/new/", load_tests.new, name="load-test-new"),
    path("load-tests/<int:pk>/", load_tests.detail, name="load-test"),
    path("load-tests/<int:pk>/edit/", load_tests.edit, name="load-test-edit"),
    path("load-tests/<int:pk>/readings/<int:number>/", load_tests.reading, name="dial-reading"),
    path("load-tests/<int:pk>/conclude/", load_tests.conclude, name="load-test-conclude"),
    path("load-tests/<int:pk>/sign/", load_tests.sign, name="load-test-sign"),
    path("load-tests/<int:pk>/withdraw/", load_tests.withdraw, name="load-test-withdraw"),
    path("load-tests/<int:pk>/remove/", load_tests.remove, name="load-test-remove"),
    path("load-tests/<int:pk>/report.pdf", prints(load_tests.pdf), name="load-test-pdf"),
    path("foundations/<int:pk>/equipment-forms/new/", equipment.new, name="equipment-form-new"),
    path("equipment-forms/<int:pk>/", equipment.detail, name="equipment-form"),
    path("equipment-forms/<int:pk>/edit/", equipment.edit, name="equipment-form-edit"),
    path("equipment-forms/<int:pk>/decide/", equipment.decide, name="equipment-form-decide"),
    path("equipment-forms/<int:pk>/sign/", equipment.sign, name="equipment-form-sign"),
    path("equipment-forms/<int:pk>/withdraw/", equipment.withdraw, name="equipment-form-withdraw"),
    path("equipment-forms/<int:pk>/remove/", equipment.remove, name="equipment-form-remove"),
    path("equipment-forms/<int:pk>/form.pdf", prints(equipment.pdf), name="equipment-form-pdf"),
]
