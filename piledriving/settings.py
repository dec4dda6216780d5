"""Settings, all from the environment; docs/deployment.md lists the variables.

Importing this module touches neither the disk nor the database.
"""

import os
import secrets
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from django.contrib.messages import constants as message_levels
from django.core.exceptions import ImproperlyConfigured
from django.utils.functional import SimpleLazyObject

from piledriving import paths

django_stubs_ext.monkeypatch()
env = environ.Env()


def _stored_secret_key() -> str:
    key = paths.read_or_create_key("secret-key", lambda: secrets.token_urlsafe(64).encode())
    return key.decode().strip()


DEBUG = env.bool("PILEDRIVING_DEBUG", default=False)
SUPPLIED_SECRET_KEY: str = os.environ.get("PILEDRIVING_SECRET_KEY", "")
SECRET_KEY = SUPPLIED_SECRET_KEY or SimpleLazyObject(_stored_secret_key)

# The address that people type. An https one turns on the production settings.
SITE_URL: str = env.str("PILEDRIVING_URL", default="").rstrip("/")
_site = urlsplit(SITE_URL)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("PILEDRIVING_HOSTS", default=[])]
if _site.hostname:
    ALLOWED_HOSTS.append(_site.hostname)
    CSRF_TRUSTED_ORIGINS = [f"{_site.scheme}://{_site.netloc}"]
BEHIND_PROXY = _site.scheme == "https"
if BEHIND_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = _site.netloc
    SECURE_REDIRECT_EXEMPT = [r"^health/?$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_HSTS_PRELOAD = True
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True

INSTALLED_APPS = [
    "piledriving",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "axes",
    "crispy_bootstrap5",
    "crispy_forms",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "piledriving.web.site.middleware.CompressTextMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "piledriving.web.site.middleware.RequestLogMiddleware",
    "piledriving.web.site.middleware.RefuseHugeBodyMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "piledriving.web.field.device_owner.DeviceOwnerMiddleware",
    "piledriving.web.site.kept_typing.KeepTypingMiddleware",
    "piledriving.web.accounts.idle.IdleTimeoutMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "piledriving.web.accounts.second_factor.RequireSecondFactorMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "piledriving.web.urls"
WSGI_APPLICATION = "piledriving.wsgi.application"

# Database

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
_database: dict[str, Any] = (
    env.db_url("DATABASE_URL")
    if env.str("DATABASE_URL", default="")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": paths.data_dir() / "piledriving.sqlite3"}
)
if _database.get("ENGINE") == "django.db.backends.sqlite3":
    _database["OPTIONS"] = {
        # A deferred transaction that turns into a write fails at once when another is writing;
        # an immediate one waits its turn.
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
elif _database.get("ENGINE") == "django.db.backends.postgresql":
    _database["OPTIONS"] = {"connect_timeout": 5, **_database.get("OPTIONS", {})}
else:
    raise ImproperlyConfigured(
        "DATABASE_URL must look like postgres://USER:PASSWORD@HOST/NAME. Unset it to use SQLite."
    )
DATABASES = {"default": {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True, **_database}}

# Accounts

AUTH_USER_MODEL = "piledriving.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}"}
    for name in (
        "UserAttributeSimilarityValidator",
        "MinimumLengthValidator",
        "CommonPasswordValidator",
        "NumericPasswordValidator",
    )
]
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "sign-in"

# A field office shares one address, so one person's slips must not lock out the rest.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_ENABLE_ADMIN = False
AXES_DISABLE_ACCESS_LOG = True  # The audit log has the sign-ins.
AXES_USERNAME_CALLABLE = "piledriving.web.accounts.lockout.lockout_name"
AXES_CLIENT_IP_CALLABLE = "piledriving.web.site.middleware.client_address"
AXES_LOCKOUT_CALLABLE = "piledriving.web.site.errors.locked_out"
CSRF_FAILURE_VIEW = "piledriving.web.site.errors.csrf_failure"

# Signing in: docs/sign-in.md

IDLE_MINUTES: int = env.int("PILEDRIVING_IDLE_MINUTES", default=60)
SECOND_FACTOR: str = env.str("PILEDRIVING_SECOND_FACTOR", default="") or "optional"
SSO_URL: str = env.str("PILEDRIVING_SSO_URL", default="").rstrip("/")
SSO_NAME: str = env.str("PILEDRIVING_SSO_NAME", default="") or "your agency"
SSO_CLIENT_ID: str = os.environ.get("PILEDRIVING_SSO_CLIENT_ID", "")
SSO_CLIENT_SECRET: str = os.environ.get("PILEDRIVING_SSO_CLIENT_SECRET", "")
SSO_TRUST_EMAIL: bool = env.bool("PILEDRIVING_SSO_TRUST_EMAIL", default=False)

ACCOUNT_ADAPTER = "piledriving.web.accounts.adapters.AccountAdapter"
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_RATE_LIMITS = {"login_failed": f"{AXES_FAILURE_LIMIT}/{AXES_COOLOFF_TIME.seconds}s/key"}
ACCOUNT_USER_MODEL_EMAIL_FIELD = None  # Or allauth's migrations rewrite people's addresses.
MFA_ADAPTER = "piledriving.web.accounts.adapters.SecondFactorAdapter"
MFA_REAUTHENTICATION_REQUIRED = False  # web.accounts.proof asks, and can ask the agency.
MFA_SUPPORTED_TYPES = ["totp", "webauthn", "recovery_codes"]
MFA_TOTP_TOLERANCE = 1
SOCIALACCOUNT_ADAPTER = "piledriving.web.accounts.agency.AgencyAdapter"
# In the database, so that a code is spent, and a wrong one counted, on every worker.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "shared_cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    },
}

# Pages

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [paths.TEMPLATES],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]
CRISPY_ALLOWED_TEMPLATE_PACKS = ["bootstrap5"]
CRISPY_TEMPLATE_PACK = "bootstrap5"
MESSAGE_TAGS = {message_levels.DEBUG: "secondary", message_levels.ERROR: "danger"}

STATIC_URL = "/static/"
STATICFILES_DIRS = [paths.STATIC]
WHITENOISE_USE_FINDERS = True  # Straight from the package, with no collectstatic step.

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],  # Bootstrap's icons and drawn signatures.
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    },
}

# A log of 2,000 rows is saved as one form.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 12 * 1024 * 1024

LANGUAGE_CODE = "en-us"
USE_I18N = False
TIME_ZONE = env.str("PILEDRIVING_TIME_ZONE", default="America/Chicago")

# Mail

EMAIL_ENABLED = bool(env.str("EMAIL_URL", default=""))
_mail = env.email_url_config(env.str("EMAIL_URL", default="") or "dummymail://")
EMAIL_BACKEND = _mail["EMAIL_BACKEND"]
EMAIL_HOST = _mail["EMAIL_HOST"] or "localhost"
EMAIL_PORT = _mail["EMAIL_PORT"] or 25
EMAIL_HOST_USER = _mail["EMAIL_HOST_USER"] or ""
EMAIL_HOST_PASSWORD = _mail["EMAIL_HOST_PASSWORD"] or ""
EMAIL_USE_TLS = _mail.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _mail.get("EMAIL_USE_SSL", False)
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", default=f"piledriving@{_site.hostname or 'localhost'}")

# Printing, seals and backups

PRINT_QUEUE: int = env.int("PILEDRIVING_PRINT_QUEUE", default=4)
KEEP_DRAFTS: bool = env.bool("PILEDRIVING_KEEP_DRAFTS", default=True)

TIMESTAMP_URL: str = env.str("PILEDRIVING_TIMESTAMP_URL", default="")
TIMESTAMP_ROOTS: str = env.str("PILEDRIVING_TIMESTAMP_ROOTS", default="")

BACKUP_FOLDER: str = env.str("PILEDRIVING_BACKUP_FOLDER", default="")
BACKUP_HOURS: float = env.float("PILEDRIVING_BACKUP_HOURS", default=24)
BACKUP_KEEP: int = env.int("PILEDRIVING_BACKUP_KEEP", default=30)
BACKUP_PUBLIC_KEYS: list[str] = env.list("PILEDRIVING_BACKUP_PUBLIC_KEYS", default=[])

# Logs

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "line": {
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
            "datefmt": "%Y-%m-%dT%H:%M:%S%z",
        },
    },
    "filters": {"tokens": {"()": "piledriving.log_filters.HideTokens"}},
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": "line", "filters": ["tokens"]},
    },
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"filters": ["tokens"]},  # For handlers that an installation adds.
        "piledriving": {"level": env.str("PILEDRIVING_LOG_LEVEL", default="INFO").upper()},
        # On one's own machine, a line for each request would only bury what `serve` printed.
        "piledriving.requests": {"level": "NOTSET" if SITE_URL else "WARNING"},
    },
}
