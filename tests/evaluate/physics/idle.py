"""Tells, from Linux's /proc, when processes have done all that they can until their next message."""
import ctypes
import os
import threading
import time


def cpu_clock(pid: int) -> int:
    clock = ctypes.c_int()
    if ctypes.CDLL(None).clock_getcpuclockid(pid, ctypes.byref(clock)) != 0:
        raise ProcessLookupError(pid)
    return clock.value


def has_busy_thread(pid: int) -> bool:
    """Whether any but the calling thread runs, or waits for a core or a disk."""
    for thread in set(os.listdir(f"/proc/{pid}/task")) - {str(threading.get_native_id())}:
        try:
            file = os.open(f"/proc/{pid}/task/{thread}/stat", os.O_RDONLY)
            try:
                state = os.read(file, 64).rpartition(b") ")[2][:1]
            finally:
                os.close(file)
        except (FileNotFoundError, ProcessLookupError):
            continue
        if state in (b"R", b"D"):
            return True
    return False


def is_idle(pid: int) -> bool:
    """
    Whether a process sleeps, and this one has received all that it sent. On loopback, sending wakes the receiver before it returns.
    Threads are read one by one, and one may wake another meanwhile, but not without using the processor.
    """
    clock = cpu_clock(pid)
    used = time.clock_gettime_ns(clock)
    return not has_busy_thread(pid) and not has_busy_thread(os.getpid()) and time.clock_gettime_ns(clock) == used
