"""Laying out PDFs in child processes, to keep a server answering or to use every core.

Threads share one interpreter lock, and WeasyPrint holds it for seconds on end.
"""

import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import TypeVar, cast

NICENESS = 10

T = TypeVar("T")


class Background:
    """Runs functions one at a time: here, or once `enabled`, in a child of lower priority."""

    def __init__(self) -> None:
        self.enabled = False
        self._here = threading.Lock()
        self._pool = _Pool([_Child(NICENESS)])

    def run(self, function: Callable[..., T], *arguments: object) -> T:
        if self.enabled:
            return self._pool.run(function, arguments)
        with self._here:
            return function(*arguments)

    @contextmanager
    def side_by_side(self, processes: int) -> Iterator[None]:
        """Meanwhile, run that many functions at once. For commands, and not for a server."""
        children = [_Child(niceness=0) for _ in range(processes)]
        # A fork saves importing the package again, but is not safe beside threads or Pango.
        alone = threading.active_count() == 1 and "weasyprint" not in sys.modules
        for child in children:
            child.start(fork=alone and sys.platform == "linux")
        before = self.enabled, self._pool
        self.enabled, self._pool = True, _Pool(children)
        try:
            yield
        finally:
            self.enabled, self._pool = before
            for child in children:
                child.stop()


class _Pool:
    """Children that take work in order of arrival, so a short report passes between batches."""

    def __init__(self, children: Sequence["_Child"]) -> None:
        self._turns = ThreadPoolExecutor(len(children), thread_name_prefix="printing")
        self._idle: SimpleQueue[_Child] = SimpleQueue()
        for child in children:
            self._idle.put(child)

    def run(self, function: Callable[..., T], arguments: tuple[object, ...]) -> T:
        return self._turns.submit(self._in_idle_child, function, arguments).result()

    def _in_idle_child(self, function: Callable[..., T], arguments: tuple[object, ...]) -> T:
        child = self._idle.get()
        try:
            return child.run(function, arguments)
        finally:
            self._idle.put(child)


class _Child:
    """A process that is started on first need, and again if it dies."""

    def __init__(self, niceness: int) -> None:
        self._niceness = niceness
        self._running: tuple[BaseProcess, Connection] | None = None

    def start(self, *, fork: bool = False) -> Connection:
        context = (
            multiprocessing.get_context("fork") if fork else multiprocessing.get_context("spawn")
        )
        ours, theirs = context.Pipe()
        arguments = (theirs, self._niceness, ours if fork else None)
        process = context.Process(target=_work, args=arguments, daemon=True)
        process.start()
        theirs.close()
        self._running = process, ours
        return ours

    def stop(self) -> None:
        """Ask the process to end, which lets it remove its temporary files."""
        if self._running:
            with suppress(OSError):
                self._running[1].send(None)
            self._running[1].close()
            self._running[0].join(timeout=1)

    def run(self, function: Callable[..., T], arguments: tuple[object, ...]) -> T:
        pipe = self._running[1] if self._running and self._running[0].is_alive() else self.start()
        try:
            pipe.send((function, arguments))
            result, failure = pipe.recv()
        except (EOFError, OSError):
            self._running, failure = None, "It was stopped, perhaps for lack of memory."
        if failure:
            raise RuntimeError(f"The process that makes PDFs failed. {failure}")
        return cast(T, result)


def _work(pipe: Connection, niceness: int, inherited: Connection | None) -> None:
    if inherited:
        inherited.close()
    os.nice(niceness)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError):  # The parent has gone, however it ended.
        while task := pipe.recv():
            function, arguments = task
            try:
                answer = (function(*arguments), "")
            except Exception:
                answer = (None, traceback.format_exc())
            pipe.send(answer)
