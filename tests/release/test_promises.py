"""What was released keeps working. `surface.toml` and `stored/` may grow, and never change."""

import json
import tomllib
from pathlib import Path

import pytest

import slabcheck
from design.floor import build_floor
from excel_addin.reading.models import read_model
from excel_addin.schedule.panels import FUNCTION, read_schedule
from tests.release import surface

STORED = Path(__file__).with_name("stored")
RELEASED = {
    section: {name: words.split() for name, words in names.items()}
    for section, names in tomllib.loads(STORED.with_name("surface.toml").read_text()).items()
}


def lost(section, now):
    return [
        f"{name} {word}"
        for name, words in RELEASED[section].items()
        for word in words or [""]
        if name not in now or word not in (*now[name], "")
    ]


def test_no_command_flag_route_or_label_is_lost():
    assert not lost("commands", surface.commands())
    assert not lost("routes", surface.routes(surface.api()))
    assert not lost("labels", surface.labels())


def test_functions_keep_their_parameters_in_order_and_add_only_optional_ones():
    now = surface.parameters()
    assert not lost("parameters", now)
    for name, released in RELEASED["parameters"].items():
        in_order = [own for own in released if not own.startswith("*")]
        assert now[name][: len(in_order)] == in_order, name
        assert all(own.endswith("?") for own in now[name] if own not in released), name


def test_no_key_of_an_input_or_a_result_is_lost():
    schemas, now = surface.documents(), {}
    for path in RELEASED["keys"]:
        document, *steps = path.split(".")
        named = schemas[document]["$defs"]
        now[path] = surface.keys_of(schemas[document], named)
        for step in steps:
            now[path] = surface.keys_of(now[path].get(step, {}), named)
    assert not lost("keys", now)


def holds(now, released):
    if isinstance(released, dict):
        return all(holds(now[key], value) for key, value in released.items())
    if isinstance(released, list):
        return len(now) == len(released) and all(map(holds, now, released))
    return now == released


@pytest.mark.parametrize("name", ["floor.toml", "floor.json"])
def test_a_stored_model_opens_whole(name):
    """The JSON file is how the first release read the TOML one."""
    model = slabcheck.load(STORED / name)
    assert holds(model.model_dump(mode="json"), json.loads((STORED / "floor.json").read_text()))
    assert [case.name for case in build_floor(model).cases] == ["dead", "plant", "live"]


def test_a_stored_connection_opens_whole():
    path = STORED / "connection.toml"
    understood = slabcheck.punching(path).inputs.model_dump(mode="json")
    assert holds(understood, tomllib.loads(path.read_text()))


def test_a_stored_schedule_opens_whole():
    schedule = read_schedule(STORED / "panels.csv")
    models = [read_model(FUNCTION, panel.given)[0] for panel in schedule.panels]
    assert [
        (m.code, m.units, *m.slab.size, m.slab.thickness, m.slab.edges, m.slab.cover)
        for m in models
    ] == [
        ("IS456", "SI", 4.125, 5.25, 170, "SSSS", 20),
        ("EC2", "SI", 5, 6.5, 200, "CSCS", 25),
        ("ACI318", "US", 15, 18, 6, "CCCC", 0.75),
    ]
    assert [panel.name for panel in schedule.panels] == ["S3", "S4", "S6"]
    assert [[load.pressure for load in m.loads] for m in models] == [[1, 3], [1.5, 2.5], [20, 50]]
    assert [zone.bars for zone in models[0].reinforcement] == ["10@200"] * 2 + ["8@200"] * 2
    assert (schedule.panels[1].notes, schedule.warnings) == ({"remarks": "Café"}, [])
