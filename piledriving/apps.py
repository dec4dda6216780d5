from django.apps import AppConfig


class PileDrivingConfig(AppConfig):
    name = "piledriving"
    verbose_name = "Pile driving"
