"""How the web process talks to the watch process: one line of JSON each way, over a socket pair.

A pair has no name, so no other program can connect, and it needs no disk.
"""

import select
import socket
import threading
from collections.abc import Callable, Iterator
from typing import Any, Protocol

import msgspec

from monitor.errors import InputError

MAX_LINE_BYTES = 1 << 20
REPLY_TIMEOUT_S = 1.5

Answer = dict[str, Any]


class LinkDown(Exception):
    """The watch process did not answer, or its alarm loop has stopped. Nothing is known of the boat."""


class Link(Protocol):
    def ask(self, command: str, **arguments: Any) -> Answer:
        """Raises InputError when the command is refused, and LinkDown when nothing answers."""


class SocketLink:
    """The web process's end. Safe to share between threads."""

    def __init__(self, connection: socket.socket) -> None:
        connection.settimeout(REPLY_TIMEOUT_S)
        self._connection = connection
        self._lock = threading.Lock()
        self._unread = b""
        self._serial = 0

    def ask(self, command: str, **arguments: Any) -> Answer:
        if not self._lock.acquire(timeout=REPLY_TIMEOUT_S):
            raise LinkDown("The monitor is not answering")
        try:
            reply = self._exchange(command, arguments)
        except OSError as error:
            raise LinkDown("The monitor is not answering") from error
        finally:
            self._lock.release()
        if "refused" in reply:
            raise InputError(reply["refused"])
        if "down" in reply:
            raise LinkDown(reply["down"])
        answer: Answer = reply["answer"]
        return answer

    def _exchange(self, command: str, arguments: Answer) -> Answer:
        self._serial += 1
        request = {"serial": self._serial, "command": command, "arguments": arguments}
        self._connection.sendall(msgspec.json.encode(request) + b"\n")
        while True:
            while b"\n" not in self._unread:
                chunk = self._connection.recv(65536)
                if not chunk:
                    raise ConnectionResetError
                self._unread += chunk
            line, _, self._unread = self._unread.partition(b"\n")
            reply: Answer = msgspec.json.decode(line)
            # A late reply to a request that timed out is old news, and could be an old green.
            if reply["serial"] == self._serial:
                return reply


def serve_link(connection: socket.socket, answer: Callable[[str, Answer], object]) -> None:
    """The watch process's end. Returns when the other end closes or talks nonsense."""
    try:
        with connection:
            for line in _lines(connection):
                request = msgspec.json.decode(line)
                reply = {"serial": request["serial"]}
                try:
                    reply["answer"] = answer(request["command"], request["arguments"])
                except InputError as error:
                    reply["refused"] = str(error)
                except LinkDown as error:
                    reply["down"] = str(error)
                connection.sendall(msgspec.json.encode(reply) + b"\n")
    except (OSError, msgspec.DecodeError):
        return


def _lines(connection: socket.socket) -> Iterator[bytes]:
    # Asleep in `recv` itself, the thread would also be woken each time that its answer was read.
    unread, asked = b"", select.poll()
    asked.register(connection, select.POLLIN)
    while len(unread) < MAX_LINE_BYTES and asked.poll() and (chunk := connection.recv(4096)):
        *lines, unread = (unread + chunk).split(b"\n")
        yield from lines
