from django.urls import path

from piledriving.web.field import conflicts, pages, sync, work_files

urlpatterns = [
    path("field/", pages.start, name="field-start"),
    path("field/manifest.json", pages.manifest, name="field-manifest"),
    path("field/service-worker.js", pages.service_worker, name="field-service-worker"),
    path("field/<int:pk>/", pages.foundation, name="field"),
    # Devices that have not yet updated still call these.
    path("field/session/", sync.session, name="field-session"),
    path("field/foundations/", sync.foundations, name="field-foundations"),
    path("field/<int:pk>/job/", sync.job, name="field-job"),
    path("field/<int:pk>/submissions/", sync.submit, name="field-submit"),
    path("field/<int:pk>/stock/", sync.stock, name="field-stock"),
    path("field/<uuid:uid>/submissions/", sync.submit_by_uid, name="field-submit-by-uid"),
    path("field/standing/", sync.standing, name="field-standing"),
    path("foundations/<int:pk>/field-work/", work_files.import_work, name="field-work-import"),
    path("field-conflicts/<int:pk>/", conflicts.choose, name="field-conflict"),
]
