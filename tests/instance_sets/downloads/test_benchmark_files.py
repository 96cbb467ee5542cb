import hashlib
import os
import socket
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import platformdirs
import pytest

from lrpbench import InputError
from lrpbench.instance_sets.downloads import benchmark_files, transfer
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles, MissingFilesError

CONTENT = {"set/one": b"1 2 3 4\n", "set/two": b"5 6 7 8\n"}
KNOWN = {name: hashlib.sha256(content).hexdigest() for name, content in CONTENT.items()}

pytestmark = pytest.mark.usefixtures("without_files")


def folder_of_files(path):
    (path / "set").mkdir(parents=True)
    for name, content in CONTENT.items():
        (path / name).write_bytes(content)
    return path


@pytest.fixture
def mishaps():
    """What the server does to the next requests, in place of answering them."""
    return []


@pytest.fixture
def served(tmp_path, monkeypatch, mishaps):
    class Handler(SimpleHTTPRequestHandler):
        def do_GET(self):
            match mishaps.pop() if mishaps else None:
                case None:
                    super().do_GET()
                case int(status):
                    self.send_error(status)
                case "cut short":
                    self.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Length: 8\r\n\r\n1 2")

    monkeypatch.setattr(transfer, "PAUSES_SECONDS", [0] * len(transfer.PAUSES_SECONDS))
    folder = folder_of_files(tmp_path / "served")
    with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setenv("LRPBENCH_MIRROR", f"http://127.0.0.1:{server.server_port}")
        yield folder
        server.shutdown()


def test_a_file_is_downloaded_once_and_then_found_in_the_cache(served, tmp_path):
    assert BenchmarkFiles(known=KNOWN).fetch_all() == [tmp_path / "cache" / "benchmarks"]
    (served / "set/one").unlink()
    assert BenchmarkFiles(known=KNOWN).path("set/one").read_bytes() == CONTENT["set/one"]


@pytest.mark.parametrize("mishap", [429, 500, 503, "cut short", "hang up"])
def test_a_passing_failure_is_tried_again_but_not_for_ever(served, mishaps, mishap):
    mishaps += [mishap] * 3
    assert BenchmarkFiles(known=KNOWN).path("set/one").read_bytes() == CONTENT["set/one"]
    mishaps += [mishap] * 5
    with pytest.raises(MissingFilesError):
        BenchmarkFiles(known=KNOWN).path("set/two")
    assert len(mishaps) == 1


@pytest.mark.parametrize("blocked", ["", "benchmarks", "benchmarks/set"])
def test_a_cache_that_cannot_be_written_is_named(served, tmp_path, monkeypatch, blocked):
    (path := tmp_path / "other" / blocked).parent.mkdir(parents=True, exist_ok=True)
    path.write_text("a file where a folder should be")
    monkeypatch.setenv("LRPBENCH_CACHE", str(tmp_path / "other"))
    with pytest.raises(MissingFilesError, match=r"the cache .*other cannot be written"):
        BenchmarkFiles(known=KNOWN).path("set/one")


def test_with_no_usable_cache_a_run_goes_on_with_a_warning_but_fetch_does_not(
    served, tmp_path, monkeypatch, capsys
):
    (tmp_path / "home").write_text("a file where a folder should be")
    monkeypatch.setattr(os, "environ", os.environ.copy())
    monkeypatch.delenv("LRPBENCH_CACHE")
    monkeypatch.setattr(platformdirs, "user_cache_dir", lambda name: tmp_path / "home" / name)
    assert BenchmarkFiles(known=KNOWN).path("set/one").exists()
    assert "cannot be written" in capsys.readouterr().err
    with pytest.raises(MissingFilesError, match="cannot be written"):
        BenchmarkFiles(known=KNOWN).fetch_all()


def test_a_damaged_copy_in_the_cache_is_downloaded_again(served):
    BenchmarkFiles(known=KNOWN).path("set/one").write_text("damaged")
    assert BenchmarkFiles(known=KNOWN).path("set/one").read_bytes() == CONTENT["set/one"]


def test_a_download_with_the_wrong_checksum_is_refused_and_not_kept(served, tmp_path):
    (served / "set/one").write_text("tampered")
    with pytest.raises(MissingFilesError, match="wrong SHA-256"):
        BenchmarkFiles(known=KNOWN).path("set/one")
    assert not list((tmp_path / "cache" / "benchmarks").rglob("one"))


def test_a_file_that_the_server_lacks_does_not_stop_the_others(served):
    (served / "set/one").unlink()
    files = BenchmarkFiles(known=KNOWN)
    with pytest.raises(MissingFilesError, match="answered 404"):
        files.path("set/one")
    assert files.path("set/two").exists()


def test_the_option_comes_before_the_variable_and_neither_needs_a_network(tmp_path, monkeypatch):
    option, variable = folder_of_files(tmp_path / "option"), folder_of_files(tmp_path / "variable")
    monkeypatch.setenv("LRPBENCH_DATA", str(variable))
    (option / "set/two").unlink()
    files = BenchmarkFiles(option, KNOWN)
    assert (files.path("set/one"), files.path("set/two")) == (
        option / "set/one",
        variable / "set/two",
    )


def test_a_changed_file_in_the_users_folder_is_refused_and_left_alone(tmp_path):
    folder = folder_of_files(tmp_path / "data")
    (folder / "set/one").write_text("edited")
    with pytest.raises(InputError, match="one: its SHA-256 is not"):
        BenchmarkFiles(folder, KNOWN).path("set/one")
    assert (folder / "set/one").read_text() == "edited"


def test_a_silent_server_is_tried_twice_for_all_files(monkeypatch):
    monkeypatch.setattr(transfer, "NETWORK_TIMEOUT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("LRPBENCH_MIRROR", f"http://127.0.0.1:{silent.getsockname()[1]}")
        files = BenchmarkFiles(known=KNOWN)
        for name in KNOWN:
            with pytest.raises(MissingFilesError, match="LRPBENCH_DATA"):
                files.path(name)
        silent.setblocking(False)
        for _ in range(2):
            silent.accept()[0].close()
        with pytest.raises(BlockingIOError):
            silent.accept()


def test_a_silent_name_server_is_not_waited_for(monkeypatch):
    release = threading.Event()
    monkeypatch.setattr(transfer, "NETWORK_TIMEOUT_SECONDS", 0.05)
    monkeypatch.setattr(transfer, "getproxies", dict)
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_: release.wait(30))
    with pytest.raises(MissingFilesError, match="name server did not answer"):
        BenchmarkFiles(known=KNOWN).path("set/one")
    release.set()


def test_every_file_has_an_address_at_a_fixed_commit(monkeypatch):
    monkeypatch.delenv("LRPBENCH_MIRROR")
    for name in benchmark_files.checksums():
        host, _owner, repository, commit, *path = benchmark_files._address(name).split("/")[2:]
        assert (host, len(commit)) == ("raw.githubusercontent.com", 40)
        assert "/".join([repository, *path]) == name
