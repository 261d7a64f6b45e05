"""Just past each of the service's limits. The slow and the large ones are lowered."""

import io
from concurrent.futures import ThreadPoolExecutor, as_completed

import pytest

from service.settings import Settings
from service.uploads import Uploads
from tests.helpers.meshes import grid, written
from tests.helpers.models import EXAMPLES, panel
from tests.helpers.server import running_service, wait_until

CONNECTION = (EXAMPLES / "connection.toml").read_text("utf-8")


def refusal(response):
    return f"{response.status_code} {response.json()['detail']}"


OVER = {
    "413 body: is larger than the limit of 5 MB": ("analyse", {"content": b" " * 5_000_001}),
    "422 mesh.size: the mesh would have about 40": (
        "analyse", {"json": panel() | {"mesh": {"size": 0.0141}}},
    ),
    "422 arguments: has 65 items": ("cells/SLAB_DESIGN", {"json": {"arguments": [1] * 65}}),
}  # fmt: skip


@pytest.mark.parametrize("said", OVER)
def test_a_request_just_past_a_limit(service, said):
    route, body = OVER[said]
    assert refusal(service.client.post(f"/v1/{route}", **body)).startswith(said)


@pytest.fixture
def mesh(tmp_path):
    points, quads = grid(2, 2)
    return written(tmp_path / "a.vtu", points, quad=quads).read_bytes()


def test_the_queue_of_requests_and_the_stores(mesh):
    with running_service(workers=1, queue=2, mesh_bytes=4000, finished_job_bytes=1) as service:
        client = service.client
        assert client.post("/v1/meshes", files={"file": mesh.ljust(2000)}).status_code == 200
        full = client.post("/v1/meshes", files={"file": mesh.ljust(2001)})
        assert refusal(full).startswith("429 file: the store is full, at 200 meshes or 0.004 MB")
        assert client.post("/v1/meshes", files={"file": mesh.ljust(2000)}).status_code == 200

        service.finished(first := service.submit("punching", CONNECTION))
        assert service.finished(service.submit("punching", CONNECTION))["status"] == "done"
        wait_until(lambda: client.get(first).status_code == 404, 10)

        (worker,) = service.workers
        with ThreadPoolExecutor(3) as threads:
            worker.suspend()
            try:
                calls = [
                    threads.submit(client.post, "/v1/punching", content=CONNECTION) for _ in "abc"
                ]
                answer = next(as_completed(calls, 60)).result()
            finally:
                worker.resume()
        assert refusal(answer).startswith("429 queue: 2 requests are in hand")
        assert sorted(call.result().status_code for call in calls) == [200, 200, 429]


def test_the_time_for_a_request():
    with running_service(workers=1, request_seconds=0) as service:
        late = service.client.post("/v1/analyse", json=panel() | {"mesh": {"size": 0.05}})
        assert refusal(late).startswith("422 time: the work passed the limit of 0 s")


def test_an_idle_mesh_makes_way(tmp_path, monkeypatch):
    uploads = Uploads(Settings(meshes=1), tmp_path)
    monkeypatch.setattr("service.uploads.monotonic", lambda: 0)
    old, _ = uploads.add(io.BytesIO(b"a"), 1)
    monkeypatch.setattr("service.uploads.monotonic", lambda: 8 * 3600 + 1)
    _, path = uploads.add(io.BytesIO(b"b"), 1)
    assert (uploads.path(old), list(tmp_path.iterdir())) == (None, [path])
