"""A loopback TCP proxy that cuts or stalls the link, after so many bytes or when told to.

proxy = proxy_to(sshd.port)
config = sshd.write_config(tmp_path, port=proxy.port)
proxy.cut_after(5_000)                          # in the middle of what the client sends
sshd.at("rename", proxy.stall, when="after")    # at an exact request
"""

import socket
import threading
from contextlib import ExitStack, closing, suppress

import pytest


def in_background(function, *arguments):
    thread = threading.Thread(target=function, args=arguments, daemon=True)
    thread.start()
    return thread


def hang_up(sock):
    with suppress(OSError):
        sock.shutdown(socket.SHUT_RDWR)


class Listener:
    """Calls `serve` in a thread for each connection. While stopped, connections are refused."""

    def __init__(self, serve):
        self.serve, self.port, self.connections = serve, 0, 0
        self.start()

    def start(self):
        self._socket = socket.create_server(("127.0.0.1", self.port))
        self.port = self._socket.getsockname()[1]
        self._thread = in_background(self._accept, self._socket)

    def stop(self):
        hang_up(self._socket)
        self._thread.join()
        self._socket.close()

    def _accept(self, listening):
        with suppress(OSError):
            while True:
                client, _ = listening.accept()
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self.connections += 1
                in_background(self.serve, client)


class Proxy(Listener):
    def __init__(self, target):
        self.target, self._links, self._plans = target, [], []
        super().__init__(self._relay)

    def cut_after(self, count, times=1):
        """The next `times` connections are cut once the client has sent `count` bytes."""
        self._plans += [(count, self.cut)] * times

    def stall_after(self, count, times=1):
        self._plans += [(count, self.stall)] * times

    def at(self, counts, action):
        """In place of earlier plans: call `action` so many bytes into each of the next connections. None spares one."""
        self._plans = [() if count is None else (count, action) for count in counts]

    def cut(self):
        """Drop the connections that are open now."""
        for link in list(self._links):
            link.cut()

    def stall(self):
        """The connections that are open now stay open, and nothing more is read from them."""
        for link in list(self._links):
            link.stalled = True

    def close(self):
        self.stop()
        self.cut()

    def _relay(self, client):
        with client, socket.create_connection(("127.0.0.1", self.target)) as server:
            server.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            link = _Link(client, server)
            self._links.append(link)
            answers = in_background(link.pump, server, client)
            link.pump(client, server, *(self._plans.pop(0) if self._plans else ()))
            answers.join()
            self._links.remove(link)


class _Link:
    def __init__(self, *ends):
        self.ends, self.stalled, self._over = ends, False, threading.Event()

    def cut(self):
        self._over.set()
        for end in self.ends:
            hang_up(end)

    def pump(self, source, sink, allowance=2**62, fault=None):
        with suppress(OSError):
            while allowance and (data := source.recv(min(allowance, 65_536))) and not self.stalled:
                sink.sendall(data)
                allowance -= len(data)
        if not allowance:
            fault()
        if self.stalled:
            self._over.wait()
        self.cut()


@pytest.fixture
def proxy_to():
    """Start a proxy in front of a loopback port."""
    with ExitStack() as stack:
        yield lambda port: stack.enter_context(closing(Proxy(port)))
