from django.contrib.auth.views import LogoutView
from django.urls import path

from piledriving.web.accounts import audit, people, views

urlpatterns = [
    path("first-run/", views.first_run, name="first-run"),
    path("sign-in/", views.SignInView.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("account/", views.account, name="account"),
    path("account/password/", views.change_password, name="password-change"),
    path("password/forgotten/", views.forgotten_password, name="password-forgotten"),
    path("password/<uidb64>/<token>/", views.SetPasswordView.as_view(), name="password-set"),
    path("people/", people.people, name="people"),
    path("people/audit/", audit.audit_log, name="audit-log"),
    path("people/invite/", people.invite, name="person-invite"),
    path("people/name-requests/<int:pk>/", people.decide_name, name="name-request"),
    path("people/<int:pk>/", people.person, name="person"),
    path("people/<int:pk>/role/", people.add_role, name="person-role"),
    path("people/<int:pk>/link/", people.password_link, name="person-link"),
    path("people/<int:pk>/active/", people.set_active, name="person-active"),
]
