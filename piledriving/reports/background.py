"""Laying out PDFs in a child process, so that a server's other requests do not wait for them.

Threads share one interpreter lock, and WeasyPrint holds it for seconds on end.
"""

import multiprocessing
import os
import signal
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import TypeVar, cast

NICENESS = 5

T = TypeVar("T")


class Background:
    """Runs functions one at a time: here, or once `enabled`, in a child of lower priority."""

    def __init__(self) -> None:
        self.enabled = False
        self._turn = threading.Lock()
        self._child: tuple[BaseProcess, Connection] | None = None

    def run(self, function: Callable[..., T], *arguments: object) -> T:
        with self._turn:
            if not self.enabled:
                return function(*arguments)
            if self._child is None or not self._child[0].is_alive():
                self._child = _start()
            try:
                self._child[1].send((function, arguments))
                result, failure = self._child[1].recv()
            except (EOFError, OSError):
                self._child, failure = None, "It was stopped, perhaps for lack of memory."
        if failure:
            raise RuntimeError(f"The process that makes PDFs failed. {failure}")
        return cast(T, result)


def _start() -> tuple[BaseProcess, Connection]:
    context = multiprocessing.get_context("spawn")  # Forking is not safe beside threads.
    ours, theirs = context.Pipe()
    process = context.Process(target=_work, args=(theirs,), daemon=True)
    process.start()
    theirs.close()
    return process, ours


def _work(pipe: Connection) -> None:
    os.nice(NICENESS)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError):  # The server has gone, however it ended.
        while True:
            function, arguments = pipe.recv()
            try:
                answer = (function(*arguments), "")
            except Exception:
                answer = (None, traceback.format_exc())
            pipe.send(answer)
