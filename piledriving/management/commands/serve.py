"""`piledriving serve`: bring the database up to date and serve the app."""

import gc
import os
import socket
from importlib import import_module
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.core.wsgi import get_wsgi_application
from django.db import connections
from gunicorn.app.base import BaseApplication

from piledriving.models import User
from piledriving.paths import keys_dir
from piledriving.reports import pdf
from piledriving.services.accounts import first_run_code
from piledriving.services.chores import start_chores
from piledriving.services.errors import Refused
from piledriving.services.installation import exclusive_set_up, unknown_migrations
from piledriving.services.review.keys import current_key, lost_keys, lost_keys_advice

THREADS_FOR_PAGES = 8


class Command(BaseCommand):
    help = "Bring the database up to date and serve the app."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
        parser.add_argument(
            "--port", type=int, default=8000, help="default: %(default)s; 0 takes any free port"
        )
        parser.add_argument(
            "--workers",
            type=int,
            default=min(max(os.cpu_count() or 2, 2), 4),
            help="server processes (default here: %(default)s)",
        )
        parser.add_argument(
            "--demo", action="store_true", help="load the worked examples and their accounts first"
        )

    def handle(
        self, *args: str, host: str, port: int, workers: int, demo: bool, **options: Any
    ) -> None:
        if workers < 1:
            raise CommandError("--workers must be 1 or more.")
        self.check(tags=["pdf"], include_deployment_checks=True)
        with _claim(host, port) as listener:
            with exclusive_set_up():
                if unknown := unknown_migrations():
                    raise CommandError(
                        "This database belongs to a later version of piledriving (it has the "
                        f"migration {unknown[-1]}), and serving it could damage records. Install "
                        "that version again, or restore a backup from before the upgrade."
                    )
                call_command("migrate", interactive=False, verbosity=0)
                self._make_keys()
                if demo:
                    call_command("demo")
            listener.listen()
            self._announce(host, listener)
            connections.close_all()  # Workers must not inherit a connection.
            pdf.BACKGROUND.enabled = True
            _Gunicorn(
                bind=f"fd://{listener.detach()}",
                workers=workers,
                threads=THREADS_FOR_PAGES + settings.PRINT_QUEUE,
                keepalive=5,
                preload_app=True,
                post_worker_init=lambda worker: start_chores(),
                timeout=120,
                graceful_timeout=10,
                control_socket_disable=True,
                loglevel="warning",
            ).run()

    def _make_keys(self) -> None:
        """Now and not on first need, so that they are there to copy to the next server."""
        try:
            if lost := lost_keys():
                raise CommandError(f"{lost_keys_advice(lost)}\nThe keys belong in {keys_dir()}.")
            str(settings.SECRET_KEY)
        except OSError as error:
            raise CommandError(
                f"Cannot use {error.filename}: {error.strerror}. "
                "Set PILEDRIVING_DATA to a folder that you can write to."
            ) from error
        try:
            current_key()
        except Refused as error:
            self.stderr.write(str(error))

    def _announce(self, host: str, listener: socket.socket) -> None:
        bound, port = listener.getsockname()[:2]
        address = ip_address(bound)
        name = socket.gethostname().lower() if address.is_unspecified else host
        name = f"[{name}]" if ":" in name else name
        settings.ALLOWED_HOSTS.append(name)
        self.stdout.write(f"Serving on http://{name}:{port}/ (Ctrl+C stops it)")
        if settings.SITE_URL:
            self.stdout.write(f"People reach it at {settings.SITE_URL}/")
        elif not address.is_loopback:
            self.stdout.write(
                "Other machines can connect, without encryption. Put HTTPS in front and set "
                "PILEDRIVING_URL, or list the names that they will use in PILEDRIVING_HOSTS."
            )
        if not User.objects.exists():
            self.stdout.write(
                "First run: the page will ask you to create the administrator.\n"
                f"From another machine it asks for this setup code: {first_run_code()}"
            )
        self.stdout.flush()


def _claim(host: str, port: int) -> socket.socket:
    """Take the port before anything else, so that a busy one fails at once and says why."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except (OSError, OverflowError) as error:
        listener.close()
        raise CommandError(
            f"Cannot listen on {host}:{port}: {error}. Choose another with --host or --port."
        ) from error
    return listener


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, **options: object) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> object:
        application = get_wsgi_application()
        import_module(settings.ROOT_URLCONF)  # Once, and not in each worker's first request.
        gc.freeze()  # Or every full collection would walk all the code, and hold up a request.
        return application
