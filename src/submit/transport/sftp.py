"""The few SFTP (version 3) requests that we make, with every answer read.

paramiko's SFTPClient is either slow or unsafe here: pipelined, it loses a failed write; it hides a
failed close; and a refusal and a dropped link are both OSError, though one means "not done" and
the other "perhaps done". So these requests go straight onto paramiko's channel.
"""

import stat
import struct
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import paramiko
from paramiko import Message, sftp

from submit.transport.errors import LastingError, PassingError, StatusError
from submit.transport.link import Link

_LONGEST_REQUEST = 32_768
CHUNK = 32_256
"""Every server must take 32,768 bytes in a request. With a little less, the whole request fits in one SSH packet."""
IN_FLIGHT = 64
"""Requests that may await their answers, so that a distant server costs no round trip for each."""
_LONGEST_ANSWER = 1 << 22
_NO_ATTRIBUTES = bytes(4)

Request = tuple[int, bytes]
Answer = tuple[int, Message]


@dataclass(frozen=True, slots=True)
class Attributes:
    """A server may leave any of them out."""

    size: int | None
    mode: int | None
    modified: int | None

    @property
    def is_file(self) -> bool:
        return stat.S_IFMT(self.mode or 0) in (0, stat.S_IFREG)

    @property
    def has_kind(self) -> bool:
        return bool(stat.S_IFMT(self.mode or 0))

    def filled_from(self, other: "Attributes") -> "Attributes":
        mode = self.mode if self.has_kind else other.mode
        return Attributes(self.size or other.size, mode, self.modified or other.modified)


class Sftp:
    def __init__(self, link: Link, transport: paramiko.Transport) -> None:
        self._link, self._number, self._doing = link, 0, "starting SFTP"
        with link.waiting(self._doing):
            try:
                self._channel = transport.open_session()
                self._channel.invoke_subsystem("sftp")
            except paramiko.SSHException:
                if not transport.is_active():
                    raise
                raise self._not_sftp() from None
        self._send(sftp.CMD_INIT, struct.pack(">I", 3))
        if self._receive()[0] != sftp.CMD_VERSION:
            raise self._not_sftp()

    def create(self, path: bytes) -> bytes:
        """A handle to write to, and then to close."""
        self._doing = "uploading"
        return self._open(path, sftp.SFTP_FLAG_WRITE | sftp.SFTP_FLAG_CREATE | sftp.SFTP_FLAG_TRUNC)

    def write(self, handle: bytes, data: bytes, start: int, end: int) -> None:
        """That part of the data, at the same place in the file. What fits in one request is never split."""
        self._doing = "uploading"
        step = _LONGEST_REQUEST if end - start <= _LONGEST_REQUEST else CHUNK
        writes = (
            (sftp.CMD_WRITE, handle + struct.pack(">Q", at) + _string(data[at : min(at + step, end)]))
            for at in range(start, end, step)
        )
        for answer in self._pipeline(writes):
            self._expect(sftp.CMD_STATUS, answer)

    def close(self, handle: bytes) -> None:
        self._ask(sftp.CMD_CLOSE, handle)

    def empty(self, path: bytes) -> None:
        self._doing = "emptying a file"
        self.close(self._open(path, sftp.SFTP_FLAG_WRITE | sftp.SFTP_FLAG_TRUNC))

    def read(self, path: bytes, size: int) -> Iterator[bytes]:
        """The file's first `size` bytes, or all of it if it is shorter."""
        self._doing = "downloading"
        handle = self._open(path, sftp.SFTP_FLAG_READ)
        position, step = 0, CHUNK
        try:
            while position < size:
                starts = range(position, size, step)
                reads = (handle + struct.pack(">QI", start, min(step, size - start)) for start in starts)
                for answer in self._pipeline((sftp.CMD_READ, read) for read in reads):
                    wanted = min(step, size - position)
                    piece = self._expect(sftp.CMD_DATA, answer).get_binary()[:wanted]
                    if not piece:
                        return
                    position += len(piece)
                    yield piece
                    if len(piece) < wanted:  # a server may give less than is asked: ask again from here
                        step = len(piece)
                        break
        except StatusError as error:
            if not error.at_end:
                raise
        finally:
            with suppress(StatusError, PassingError):  # the bytes are here, and may not be handed over twice
                self.close(handle)

    def entries(self, path: bytes) -> Iterator[tuple[bytes, Attributes]]:
        self._doing = "listing a folder"
        handle = _string(self._ask(sftp.CMD_OPENDIR, _string(path), sftp.CMD_HANDLE).get_binary())
        try:
            while True:
                page = self._ask(sftp.CMD_READDIR, handle, sftp.CMD_NAME)
                for _ in range(self._count(page)):
                    name, _long_name = page.get_binary(), page.get_binary()
                    yield name, self._attributes(page)
        except StatusError as error:
            if not error.at_end:
                raise
        finally:
            self.close(handle)

    def stat(self, path: bytes) -> Attributes:
        self._doing = "looking for a file"
        return self._attributes(self._ask(sftp.CMD_STAT, _string(path), sftp.CMD_ATTRS))

    def stat_each(self, paths: Iterable[bytes]) -> Iterator[Attributes | None]:
        """None for each that the server will not describe."""
        self._doing = "looking for a file"
        for answer in self._pipeline((sftp.CMD_STAT, _string(path)) for path in paths):
            try:
                yield self._attributes(self._expect(sftp.CMD_ATTRS, answer))
            except StatusError:
                yield None

    def is_folder(self, path: bytes) -> bool:
        """By opening it as one, for a server that tells in no other way."""
        try:
            self.close(_string(self._ask(sftp.CMD_OPENDIR, _string(path), sftp.CMD_HANDLE).get_binary()))
        except StatusError:
            return False
        return True

    def rename(self, old: bytes, new: bytes) -> None:
        """The protocol's own rename, which does not replace a file."""
        self._doing = "renaming a file"
        self._ask(sftp.CMD_RENAME, _string(old) + _string(new))

    def remove(self, path: bytes) -> None:
        self._doing = "removing a file"
        self._ask(sftp.CMD_REMOVE, _string(path))

    def _open(self, path: bytes, flags: int) -> bytes:
        body = _string(path) + struct.pack(">I", flags) + _NO_ATTRIBUTES
        return _string(self._ask(sftp.CMD_OPEN, body, sftp.CMD_HANDLE).get_binary())

    def _ask(self, command: int, body: bytes, expected: int = sftp.CMD_STATUS) -> Message:
        [answer] = self._pipeline([(command, body)])
        return self._expect(expected, answer)

    def _pipeline(self, requests: Iterable[Request]) -> Iterator[Answer]:
        """An answer for each request, in the requests' order, whatever order the server gives them in."""
        awaited = self._number + 1
        arrived: dict[int, Answer] = {}

        def next_answer() -> Answer:
            nonlocal awaited
            while awaited not in arrived:
                kind, message = self._receive()
                number = message.get_int()
                if number >= awaited:  # lower ones belong to a pipeline that was given up
                    arrived[number] = kind, message
            awaited += 1
            return arrived.pop(awaited - 1)

        for command, body in requests:
            self._number += 1
            self._send(command, struct.pack(">I", self._number) + body)
            if self._number - awaited >= IN_FLIGHT:
                yield next_answer()
        while awaited <= self._number:
            yield next_answer()

    def _expect(self, expected: int, answer: Answer) -> Message:
        kind, message = answer
        if kind == sftp.CMD_STATUS and (code := message.get_int()) != sftp.SFTP_OK:
            text = " ".join(message.get_binary().decode(errors="replace").split())[:200]
            if code in (sftp.SFTP_NO_CONNECTION, sftp.SFTP_CONNECTION_LOST):  # a gateway, speaking of what is behind it
                raise PassingError(f"{self._link.destination.name}: the server lost its link while {self._doing}.")
            raise StatusError(code, text or f"status {code}")
        if kind != expected:
            raise self._not_sftp()
        return message

    def _send(self, command: int, body: bytes) -> None:
        with self._link.waiting(self._doing):
            self._channel.sendall(struct.pack(">IB", len(body) + 1, command) + body)

    def _receive(self) -> Answer:
        length, kind = struct.unpack(">IB", self._exactly(5))
        if not 0 < length <= _LONGEST_ANSWER:
            raise self._not_sftp()
        return kind, Message(self._exactly(length - 1))

    def _exactly(self, length: int) -> bytes:
        data = b""
        with self._link.waiting(self._doing):
            while len(data) < length:
                if not (piece := self._channel.recv(length - len(data))):
                    raise EOFError
                data += piece
        return data

    def _attributes(self, message: Message) -> Attributes:
        flags, known = message.get_int(), paramiko.SFTPAttributes
        size = message.get_int64() if flags & known.FLAG_SIZE else None
        message.get_bytes(8 if flags & known.FLAG_UIDGID else 0)
        mode = message.get_int() if flags & known.FLAG_PERMISSIONS else None
        modified = struct.unpack(">II", message.get_bytes(8))[1] if flags & known.FLAG_AMTIME else None
        for _ in range(2 * self._count(message) if flags & known.FLAG_EXTENDED else 0):
            message.get_binary()
        return Attributes(size, mode, modified)

    def _count(self, message: Message) -> int:
        count = message.get_int()
        if count > len(message.asbytes()):
            raise self._not_sftp()
        return count

    def _not_sftp(self) -> LastingError:
        where = self._link.destination
        return LastingError(
            f"{where.name}: {where.address} lets {where.user} in but does not speak SFTP properly. "
            "Ask the repository whether SFTP is enabled for this account."
        )


def _string(data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + data
