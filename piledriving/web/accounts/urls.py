from allauth.mfa.base.views import authenticate
from allauth.mfa.recovery_codes.views import generate_recovery_codes, view_recovery_codes
from allauth.mfa.totp.views import activate_totp, deactivate_totp
from allauth.mfa.webauthn.views import add_webauthn, remove_webauthn
from django.contrib.auth.views import LogoutView
from django.urls import path
from django.views.decorators.cache import never_cache

from piledriving.web.accounts import agency, audit, operations, people, views
from piledriving.web.accounts.proof import recent_proof_required

urlpatterns = [
    path("first-run/", views.first_run, name="first-run"),
    path("sign-in/", views.SignInView.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("account/", views.account, name="account"),
    path("account/password/", views.change_password, name="password-change"),
    path("account/confirm/", views.confirm_identity, name="confirm-identity"),
    path("account/confirm/agency/", agency.begin_proof, name="agency-proof"),
    path("account/link/", agency.begin_link, name="agency-link"),
    path("sign-in/agency/", agency.begin_sign_in, name="agency-sign-in"),
    path("password/forgotten/", views.forgotten_password, name="password-forgotten"),
    path("password/<uidb64>/<token>/", views.SetPasswordView.as_view(), name="password-set"),
    path("people/", people.people, name="people"),
    path("operations/", operations.operations, name="operations"),
    path("people/audit/", audit.audit_log, name="audit-log"),
    path("people/invite/", people.invite, name="person-invite"),
    path("people/name-requests/<int:pk>/", people.decide_name, name="name-request"),
    path("people/<int:pk>/", people.person, name="person"),
    path("people/<int:pk>/role/", people.add_role, name="person-role"),
    path("people/<int:pk>/link/", people.password_link, name="person-link"),
    path("people/<int:pk>/unlink/", people.unlink, name="person-unlink"),
    path(
        "people/<int:pk>/second-factor/", people.remove_second_factor, name="person-second-factor"
    ),
    path("people/<int:pk>/active/", people.set_active, name="person-active"),
]

# django-allauth finds the rest by these names.
_SECOND_FACTOR_PAGES = [
    ("app/add/", activate_totp, "mfa_activate_totp"),
    ("app/remove/", deactivate_totp, "mfa_deactivate_totp"),
    ("passkeys/add/", add_webauthn, "mfa_add_webauthn"),
    ("passkeys/<int:pk>/remove/", remove_webauthn, "mfa_remove_webauthn"),
    ("recovery-codes/", view_recovery_codes, "mfa_view_recovery_codes"),
    ("recovery-codes/new/", generate_recovery_codes, "mfa_generate_recovery_codes"),
]
urlpatterns += [
    path("sign-in/", views.SignInView.as_view(), name="account_login"),
    path("sign-in/second-factor/", authenticate, name="mfa_authenticate"),
    path(
        "sign-in/agency/callback/",
        agency.callback,
        {"provider_id": agency.PROVIDER_ID},
        name="openid_connect_callback",
    ),
    path("account/second-factor/", views.second_factor, name="mfa_index"),
    path("account/second-factor/", views.second_factor, name="mfa_list_webauthn"),
    *(
        path(f"account/second-factor/{route}", never_cache(recent_proof_required(view)), name=name)
        for route, view, name in _SECOND_FACTOR_PAGES
    ),
]
