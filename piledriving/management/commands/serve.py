"""`piledriving serve`: bring the database up to date and serve the app."""

from typing import Any

from django.core.management import BaseCommand, CommandParser, call_command
from django.core.wsgi import get_wsgi_application
from django.db import connections
from gunicorn.app.base import BaseApplication

from piledriving.models import User


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, **options: object) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> object:
        return get_wsgi_application()


class Command(BaseCommand):
    help = "Bring the database up to date and serve the app."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
        parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")
        parser.add_argument("--demo", action="store_true", help="load the worked examples first")

    def handle(self, *args: str, host: str, port: int, demo: bool, **options: Any) -> None:
        call_command("migrate", interactive=False, verbosity=0)
        if demo:
            call_command("demo")
        self.stdout.write(f"Serving on http://{host}:{port}/ (Ctrl+C stops it)")
        if not User.objects.exists():
            self.stdout.write(
                "This is the first run: the page asks you to create the administrator."
            )
        self.stdout.flush()
        connections.close_all()  # Workers must not inherit a connection.
        Server(bind=f"{host}:{port}", workers=2, threads=4, timeout=120, loglevel="warning").run()
