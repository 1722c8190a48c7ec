"""SeaweedFS on loopback, and a relay in front of it that counts requests and uploaded bytes."""

import contextlib
import json
import os
import socket
import socketserver
import subprocess
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import linprobe

CREDENTIALS = {"AWS_ACCESS_KEY_ID": "bench", "AWS_SECRET_ACCESS_KEY": "bench"}
SERVER = """weed server -s3 -dir=. -ip=127.0.0.1 -ip.bind=127.0.0.1 -master.telemetry=false
    -master.peers=none -master.volumeSizeLimitMB=1024 -volume.max=64 -s3.config=s3.json
    -s3.port.iceberg=0 -filer.localSocket=filer.sock -s3.localSocket=s3.sock"""


def free_ports(count: int) -> list[int]:
    with contextlib.ExitStack() as stack:
        sockets = [
            stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)
        ]
        return [it.getsockname()[1] for it in sockets]


def use(port: int) -> None:
    """Points every S3 client of this process and its children at `port`, and nowhere else."""
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        del os.environ[name]
    os.environ.update(CREDENTIALS, AWS_REGION="us-east-1", AWS_ALLOW_HTTP="true")
    endpoint = f"http://127.0.0.1:{port}"
    os.environ.update(AWS_ENDPOINT=endpoint, AWS_ENDPOINT_URL=endpoint, NO_PROXY="127.0.0.1")


@contextlib.contextmanager
def seaweedfs(folder: Path) -> Iterator[int]:
    """Yields the port of a server that has the bucket `bench`."""
    keys = {"accessKey": "bench", "secretKey": "bench"}
    identity = {"name": "bench", "credentials": [keys], "actions": ["Admin"]}
    (folder / "s3.json").write_text(json.dumps({"identities": [identity]}))
    ports = free_ports(8)
    names = [
        f"{it}.port{end}" for it in ["s3", "master", "volume", "filer"] for end in ["", ".grpc"]
    ]
    command = SERVER.split() + [f"-{n}={port}" for n, port in zip(names, ports, strict=True)]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as server:
        try:
            use(ports[0])
            make_bucket(master=f"127.0.0.1:{ports[2]}.{ports[3]}")
            yield ports[0]
        finally:
            server.kill()


def make_bucket(master: str) -> None:
    """Returns once the server has started and accepts a write."""
    command = ["weed", "shell", f"-master={master}"]
    for _ in range(100):
        subprocess.run(command, input=b"s3.bucket.create -name bench", capture_output=True)
        with contextlib.suppress(OSError):
            linprobe.build("s3://bench/first", {"key": "value"})
            return
        time.sleep(0.3)
    raise TimeoutError("SeaweedFS did not start")


@dataclass
class Counts:
    requests: int = 0
    uploaded: int = 0
    # The length of the longest chain of requests in which each followed the previous one's reply.
    round_trips: int = 0


class Relay(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 256

    def __init__(self, server_port: int) -> None:
        super().__init__(("127.0.0.1", 0), Connection)
        self.server_port, self.port = server_port, self.server_address[1]
        self.counts, self.lock, self.delay = Counts(), threading.Lock(), 0.0
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def take(self) -> Counts:
        """Returns the counts since the last call."""
        with self.lock:
            counts, self.counts = self.counts, Counts()
        return counts


class Connection(socketserver.StreamRequestHandler):
    server: Relay
    disable_nagle_algorithm = True
    round_trip = 0

    def handle(self) -> None:
        with socket.create_connection(("127.0.0.1", self.server.server_port)) as upstream:
            upstream.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=self.pass_replies, args=(upstream,), daemon=True).start()
            with contextlib.suppress(ConnectionError):
                while self.pass_request(upstream):
                    pass
            upstream.shutdown(socket.SHUT_RDWR)

    def pass_request(self, upstream: socket.socket) -> bool:
        head, length = b"", 0
        while (line := self.rfile.readline()) not in (b"", b"\r\n"):
            head += line
            name, _, value = line.lower().partition(b":")
            assert name != b"transfer-encoding", "a chunked upload cannot be counted"
            length = int(value) if name == b"content-length" else length
        if not line:
            return False
        with self.server.lock:
            self.server.counts.requests += 1
            self.server.counts.uploaded += length
            self.round_trip = self.server.counts.round_trips + 1
        time.sleep(self.server.delay)
        upstream.sendall(head + line)
        while length and (body := self.rfile.read(min(length, 1 << 20))):
            upstream.sendall(body)
            length -= len(body)
        return True

    def pass_replies(self, upstream: socket.socket) -> None:
        with contextlib.suppress(OSError):
            while reply := upstream.recv(1 << 20):
                with self.server.lock:
                    counts = self.server.counts
                    counts.round_trips = max(counts.round_trips, self.round_trip)
                self.connection.sendall(reply)
