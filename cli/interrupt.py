"""Ctrl-C ends the command at once. That is safe, since a statement is one transaction.

Python runs signal handlers only between its own instructions, and some libraries swallow
KeyboardInterrupt. So a thread, woken by the signal itself, does the stopping.
"""

import os
import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..kb.store import temporary

MESSAGE = "Interrupted. An unfinished statement stores nothing."
_CLEAR_LINE_AND_SHOW_CURSOR = "\r\x1b[2K\x1b[?25h"


@contextmanager
def exiting_on_interrupt() -> Iterator[None]:
    """Within the block, Ctrl-C removes temporary files and exits with status 130."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    receiver, sender = socket.socketpair()
    sender.setblocking(False)
    watcher = threading.Thread(target=_watch, args=(receiver,), daemon=True)
    watcher.start()
    earlier = signal.set_wakeup_fd(sender.fileno())
    # The main thread stands still, so that it makes no new files meanwhile.
    signal.signal(signal.SIGINT, lambda *_: watcher.join())
    try:
        yield
    finally:
        raise_on_interrupt()
        signal.set_wakeup_fd(earlier)
        sender.close()
        watcher.join()
        receiver.close()


def raise_on_interrupt() -> None:
    """Go back to KeyboardInterrupt, for a shell that must outlive its statements."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.set_wakeup_fd(-1)


def _watch(receiver: socket.socket) -> None:
    while received := receiver.recv(1):
        if received[0] == signal.SIGINT:
            temporary.remove_all()
            tidy = _CLEAR_LINE_AND_SHOW_CURSOR if os.isatty(2) else ""
            with suppress(OSError):
                os.write(2, f"{tidy}{MESSAGE}\n".encode())
            os._exit(128 + signal.SIGINT)
