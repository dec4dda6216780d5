from importlib import import_module

from django.apps import AppConfig
from django.core.checks import Tags, register

from piledriving import checks


class PileDrivingConfig(AppConfig):
    name = "piledriving"
    verbose_name = "Pile driving"

    def ready(self) -> None:
        register(checks.check_settings)
        register(checks.check_deployment, Tags.security, deploy=True)
        register(checks.check_pdf_libraries, "pdf", deploy=True)
        for receivers in ("lockout", "sign_in_log"):
            import_module(f"piledriving.web.accounts.{receivers}")
