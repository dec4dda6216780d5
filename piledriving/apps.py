from importlib import import_module

from django.apps import AppConfig
from django.core.checks import Tags, register

from piledriving import checks
from piledriving.web.accounts.checks import check_sign_in_settings


class PileDrivingConfig(AppConfig):
    name = "piledriving"
    verbose_name = "Pile driving"

    def ready(self) -> None:
        register(checks.check_settings)
        register(checks.check_deployment, Tags.security, deploy=True)
        register(checks.check_pdf_libraries, "pdf", deploy=True)
        register(check_sign_in_settings)
        for receivers in ("idle", "lockout", "proof", "second_factor", "sign_in_log"):
            import_module(f"piledriving.web.accounts.{receivers}")
