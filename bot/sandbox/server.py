"""An aiohttp server on loopback, on a thread of its own."""

import asyncio
import socket
import threading
from collections.abc import Coroutine
from typing import Any, TypeVar

from aiohttp import web

T = TypeVar("T")

_LARGEST_BODY = 64 * 1024 * 1024


class Server:
    def __init__(self, port: int) -> None:
        self._socket = socket.create_server(("127.0.0.1", port))
        # Accepted connections inherit this; without it a small reply can wait 40 ms for an ACK.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.port: int = self._socket.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.app = web.Application(client_max_size=_LARGEST_BODY)
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, name="sandbox", daemon=True)

    def start(self) -> None:
        self._thread.start()
        self.run(self._listen())

    def stop(self) -> None:
        self.run(self._shut_down())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def run(self, coroutine: Coroutine[Any, Any, T]) -> T:
        """Run a coroutine on the server's thread, from any other, and wait for it."""
        if not self._thread.is_alive():
            coroutine.close()
            raise RuntimeError("The sandbox is not running; use it in a `with` block.")
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result()

    async def _listen(self) -> None:
        self._runner = web.AppRunner(self.app, access_log=None, handler_cancellation=True)
        await self._runner.setup()
        self._site = web.SockSite(self._runner, self._socket)
        await self._site.start()

    async def _shut_down(self) -> None:
        await self._site.stop()
        # A graceful stop would wait for open sockets and for calls that were told to hang.
        others = asyncio.all_tasks() - {asyncio.current_task()}
        for connection in self._runner.server.connections if self._runner.server else ():
            if connection.transport:
                connection.transport.abort()
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)
        await self._runner.cleanup()
        await self._loop.shutdown_default_executor()  # a handler's thread cannot be cancelled
