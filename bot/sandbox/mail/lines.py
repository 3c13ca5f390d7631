"""What both protocols share: lines that end in CRLF, on a thread for each connection."""

import socket
import threading
from contextlib import suppress
from socketserver import StreamRequestHandler, ThreadingTCPServer
from typing import ClassVar

from bot.sandbox.mail.store import Store

LONGEST_LINE = 1_000  # with its CRLF (RFC 5321)


class Violation(Exception):
    """What no correct client sends. It ends the connection."""


class Conversation(StreamRequestHandler):
    server: "LineServer"
    farewell: ClassVar[str]  # starts the reply to a violation
    disable_nagle_algorithm = True
    timeout = 30

    def handle(self) -> None:
        self.store = self.server.store
        with suppress(OSError, EOFError):
            try:
                self.converse()
            except Violation as violation:
                self.store.violations.append(str(violation))
                self.say(f"{self.farewell} {violation}")

    def converse(self) -> None:
        raise NotImplementedError

    def hear(self) -> bytes:
        if not (line := self.rfile.readline(LONGEST_LINE)):
            raise EOFError
        if not line.endswith(b"\r\n") or b"\r" in line[:-2]:
            raise Violation("A line is too long, or does not end in CRLF")
        return line[:-2]

    def say(self, *lines: str) -> None:
        self.wfile.write("".join(f"{line}\r\n" for line in lines).encode())


class LineServer(ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, conversation: type[Conversation], store: Store) -> None:
        super().__init__(("127.0.0.1", 0), conversation)
        self.store, self.port = store, self.server_address[1]
        self._is_stopping = False
        self._thread = threading.Thread(target=self._serve, name="sandbox-mail", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """A last connection wakes it, where `serve_forever` would have to poll."""
        self._is_stopping = True
        with socket.create_connection(("127.0.0.1", self.port)):
            self._thread.join()
        self.server_close()

    def _serve(self) -> None:
        while not self._is_stopping:
            self.handle_request()
