"""A ROS 2 peer on Cyclone DDS's C API, confined to loopback. A message is a ctypes structure of messages.py."""
import ctypes
import sys
from ctypes import POINTER, Structure, byref, c_char_p, c_int, c_int64, c_size_t, c_uint32, c_void_p
from typing import Any

# Cyclone's serialiser runs a program, one instruction a field. These are from dds/ddsc/dds_opcodes.h.
FIELD, RETURN = 1 << 24, 0
STRING, SEQUENCE, ARRAY, STRUCTURE = 5, 7, 8, 10
NO_OPTIMISING = 1

BEST_EFFORT, RELIABLE = 0, 1
VOLATILE, TRANSIENT_LOCAL = 0, 1
KEEP_LAST = 0


class Descriptor(Structure):
    """dds_topic_descriptor_t, with room for the optional fields that later releases have added."""
    _fields_ = [
        ("size", c_uint32), ("alignment", c_uint32), ("flags", c_uint32), ("key_count", c_uint32), ("type_name", c_char_p),
        ("keys", c_void_p), ("op_count", c_uint32), ("ops", POINTER(c_uint32)), ("meta", c_char_p), ("optional", c_void_p * 8),
    ]


class SampleInfo(Structure):
    _fields_ = [("states", c_int * 3), ("has_data", ctypes.c_bool), ("sent", c_int64), ("rest", c_int64 * 16)]


def code_of(kind: Any) -> int:
    """A string's code, or a number's, which goes by its size."""
    return STRING if kind is c_char_p else ctypes.sizeof(kind).bit_length()


def program(kind: Any, offset: int = 0) -> list[int]:
    """The instructions for a value at an offset. A nested structure is flattened, since it adds nothing on the wire."""
    if hasattr(kind, "element"):
        if not issubclass(kind.element, Structure):
            return [FIELD | SEQUENCE << 16 | code_of(kind.element) << 8, offset]
        body = [*program(kind.element), RETURN]
        return [FIELD | SEQUENCE << 16 | STRUCTURE << 8, offset, ctypes.sizeof(kind.element), (4 + len(body)) << 16 | 4, *body]
    if issubclass(kind, Structure):
        return [op for name, member, *_ in kind._fields_ for op in program(member, offset + getattr(kind, name).offset)]
    if issubclass(kind, ctypes.Array):
        return [FIELD | ARRAY << 16 | code_of(getattr(kind, "_type_")) << 8, offset, getattr(kind, "_length_")]
    return [FIELD | code_of(kind) << 16, offset]


def load() -> ctypes.CDLL:
    for name in ("libddsc.so.0debian", "libddsc.so.0"):
        try:
            library = ctypes.CDLL(name)
        except OSError:
            continue
        library.dds_create_qos.restype = c_void_p
        return library
    sys.exit("this needs Eclipse Cyclone DDS, which ./sets demo installs (apt-get install libddsc0t64, or libddsc0debian)")


def checked(result: int, doing: str) -> int:
    if result < 0:
        raise OSError(f"Cyclone DDS could not {doing}: error {result}")
    return result


class Writer:
    def __init__(self, library: ctypes.CDLL, handle: int) -> None:
        self.library = library
        self.handle = handle

    def publish(self, message: Structure) -> None:
        checked(self.library.dds_write(self.handle, byref(message)), f"write a {type(message).__name__}")


class Reader:
    def __init__(self, library: ctypes.CDLL, handle: int, kind: Any) -> None:
        self.library = library
        self.handle = handle
        self.message = kind()
        self.slots = (c_void_p * 1)(ctypes.addressof(self.message))
        self.info = SampleInfo()

    def take(self) -> Any:
        """The oldest message that is kept and not yet taken, or None. The next call overwrites it."""
        count = checked(self.library.dds_take(self.handle, self.slots, byref(self.info), c_size_t(1), 1), "take a message")
        return self.message if count and self.info.has_data else None

    @property
    def sent_at(self) -> float:
        """When the message last taken was published, on the wall clock."""
        return float(self.info.sent / 1e9)


class Peer:
    def __init__(self, domain: int) -> None:
        self.library = load()
        self.descriptors: list[Descriptor] = []
        configuration = b"""<CycloneDDS><Domain>
            <General><Interfaces><NetworkInterface address="127.0.0.1"/></Interfaces><AllowMulticast>false</AllowMulticast></General>
            <Discovery><ParticipantIndex>auto</ParticipantIndex><Peers><Peer address="127.0.0.1"/></Peers></Discovery>
        </Domain></CycloneDDS>"""
        self.domain = checked(self.library.dds_create_domain(domain, configuration), f"join domain {domain}")
        self.participant = checked(self.library.dds_create_participant(domain, None, None), "make a participant")

    def close(self) -> None:
        self.library.dds_delete(self.domain)

    def writer(self, topic: str, kind: Any, reliability: int = RELIABLE, durability: int = VOLATILE) -> Writer:
        return Writer(self.library, self.endpoint(self.library.dds_create_writer, topic, kind, reliability, durability))

    def reader(self, topic: str, kind: Any, depth: int = 1) -> Reader:
        return Reader(self.library, self.endpoint(self.library.dds_create_reader, topic, kind, RELIABLE, VOLATILE, depth), kind)

    def endpoint(self, create: Any, topic: str, kind: Any, reliability: int, durability: int, depth: int = 1) -> int:
        ops = [*program(kind), RETURN]
        type_name = f"{kind.package}::msg::dds_::{kind.__name__}_".encode()
        descriptor = Descriptor(
            ctypes.sizeof(kind), ctypes.alignment(kind), NO_OPTIMISING, 0, type_name, None, len(ops), (c_uint32 * len(ops))(*ops), b"")
        self.descriptors.append(descriptor)
        handle = self.library.dds_create_topic(self.participant, byref(descriptor), f"rt{topic}".encode(), None, None)
        checked(handle, f"make {topic}")
        qos = c_void_p(self.library.dds_create_qos())
        self.library.dds_qset_reliability(qos, reliability, c_int64(100_000_000))
        self.library.dds_qset_durability(qos, durability)
        self.library.dds_qset_history(qos, KEEP_LAST, depth)
        endpoint = create(self.participant, handle, qos, None)
        self.library.dds_delete_qos(qos)
        return checked(endpoint, f"join {topic}")
