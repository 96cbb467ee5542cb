"""Downloading one file, again if the failure may pass."""

import contextlib
import logging
import socket
import threading
import time
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit
from urllib.request import getproxies

NETWORK_TIMEOUT_SECONDS = 5.0
PAUSES_SECONDS = (0.2, 0.5, 1.5)
_BUSY = (408, 429)


class Failure(NamedTuple):
    cause: str
    retries: int
    """How many more tries a failure of its kind is worth."""
    of_the_network: bool = False


def download(url: str, sha256: str, target: Path) -> Failure | None:
    """Download a file. This raises `OSError` if the fault is the disk's."""
    failure = _attempt(url, sha256, target)
    for done, pause in enumerate(PAUSES_SECONDS):
        if failure is None or done >= failure.retries:
            break
        time.sleep(pause)
        failure = _attempt(url, sha256, target)
    return failure


def _attempt(url: str, sha256: str, target: Path) -> Failure | None:
    import pooch

    pooch.get_logger().setLevel(logging.WARNING)
    host, patient = urlsplit(url).hostname or url, len(PAUSES_SECONDS)
    if not _resolves_promptly(url):
        return Failure(f"the name server did not answer for {host}", 0, of_the_network=True)
    try:
        downloader = pooch.HTTPDownloader(timeout=NETWORK_TIMEOUT_SECONDS)
        pooch.retrieve(url, f"sha256:{sha256}", target.name, target.parent, downloader=downloader)
    except OSError as error:
        if not hasattr(error, "response"):
            raise
        if error.response is not None:
            status = error.response.status_code
            return Failure(
                f"{host} answered {status}", patient * (status >= 500 or status in _BUSY)
            )
        # Each timeout costs seconds, and a machine with no network should find that out soon.
        kind = type(error).__name__
        retries = {"ConnectTimeout": 0, "ReadTimeout": 1}.get(kind, patient)
        return Failure(f"the download from {host} failed ({kind})", retries, of_the_network=True)
    except ValueError:
        return Failure(f"the copy at {host} has the wrong SHA-256", retries=1)
    return None


def _resolves_promptly(url: str) -> bool:
    """Socket timeouts do not cover the wait for a silent name server."""
    address = urlsplit(url)
    if address.scheme in getproxies():
        return True

    def look_up() -> None:
        with contextlib.suppress(OSError):  # The download reports a prompt refusal itself.
            socket.getaddrinfo(address.hostname, None)

    lookup = threading.Thread(target=look_up, daemon=True)
    lookup.start()
    lookup.join(NETWORK_TIMEOUT_SECONDS)
    return not lookup.is_alive()
