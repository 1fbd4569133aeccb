"""Reaching a Dask scheduler by its address."""

import asyncio
import contextlib
import logging
import re
from collections.abc import Iterator
from typing import Any

from hypermi.errors import InputError

_ADDRESS = re.compile(r"(?:(?:tcp|tls|ws|wss)://)?(?:[\w.-]+|\[[0-9A-Fa-f:.]+\]):(?P<port>[0-9]{1,5})/?")
_LEAVE_SECONDS = 2
_HINT = 'give the address that `dask scheduler` printed after "Scheduler at"'


@contextlib.contextmanager
def connected(address: str) -> Iterator[Any]:
    """A command's client. The run itself tells of a lost cluster, so Dask's log of that is kept quiet."""
    client = connect(address)
    for name in list(logging.root.manager.loggerDict):  # some of Dask's loggers have a level of their own
        if name.partition(".")[0] == "distributed":
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    try:
        yield client
    finally:
        with contextlib.suppress(Exception):  # no failure to take leave may cost the result
            client.close(timeout=_LEAVE_SECONDS)


def connect(address: str, *, timeout: float = 10.0) -> Any:
    """A Dask client for the scheduler at `address`. Close it, or use it as a context manager."""
    match = _ADDRESS.fullmatch(address.strip())
    if match is None or not 0 < int(match["port"]) < 1 << 16:
        raise InputError(f"{address!r} is not a scheduler's address, which looks like tcp://HOST:8786")
    try:
        import distributed
    except ImportError:
        raise InputError(
            'a scheduler needs Dask: install hypermi with its extra, as in pip install ".[dask]"'
        ) from None
    address = match[0].rstrip("/")
    try:
        kind = asyncio.run(asyncio.wait_for(_kind_of_server(address), timeout))
        if kind == "Scheduler":
            return distributed.Client(address, timeout=timeout, set_as_default=False)
    except OSError as error:
        raise InputError(f"no Dask scheduler answered at {address}; {_HINT}") from error
    except Exception as error:
        raise InputError(f"cannot use the Dask scheduler at {address}: {error}") from error
    raise InputError(f"{address} is a Dask {kind.lower()}, not a scheduler; {_HINT}")


async def _kind_of_server(address: str) -> str:
    """Asked first, because a client waits for ever at a port that accepts it and then says nothing."""
    from distributed import Security, rpc

    async with rpc(address, connection_args=Security().get_connection_args("client")) as server:
        return str((await server.identity())["type"])
