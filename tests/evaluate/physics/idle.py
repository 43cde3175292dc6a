"""Tells, from Linux's /proc, when a process has done all that it can until its next message."""
import ctypes
import os
import threading
import time
from contextlib import suppress
from io import FileIO


class Threads:
    """Those of one process, but for the caller's. Their files stay open, since they are read a few hundred times a second."""

    def __init__(self, pid: int) -> None:
        self.folder = f"/proc/{pid}/task"
        self.files: dict[str, FileIO] = {}

    def any_busy(self) -> bool:
        """Whether one runs, or waits for a core or a disk."""
        threads = set(os.listdir(self.folder)) - {str(threading.get_native_id())}
        for ended in self.files.keys() - threads:
            self.files.pop(ended).close()
        for thread in threads:
            with suppress(FileNotFoundError, ProcessLookupError):
                if thread not in self.files:
                    self.files[thread] = FileIO(f"{self.folder}/{thread}/stat")
                if os.pread(self.files[thread].fileno(), 64, 0).rpartition(b") ")[2][:1] in (b"R", b"D"):
                    return True
        return False


class Watch:
    def __init__(self, pid: int) -> None:
        self.theirs = Threads(pid)
        self.ours = Threads(os.getpid())
        self.cpu_clock = ctypes.c_int()
        if ctypes.CDLL(None).clock_getcpuclockid(pid, ctypes.byref(self.cpu_clock)) != 0:
            raise ProcessLookupError(pid)

    def is_idle(self) -> bool:
        """
        Whether the process sleeps, and this one has received all that it sent. On loopback, sending wakes the receiver before it
        returns. Threads are read one by one, and one may wake another meanwhile, but not without using the processor.
        """
        used = time.clock_gettime_ns(self.cpu_clock.value)
        return not self.theirs.any_busy() and not self.ours.any_busy() and time.clock_gettime_ns(self.cpu_clock.value) == used
