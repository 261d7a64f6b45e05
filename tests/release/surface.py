"""The public surface as it is now, in the terms of `surface.toml`."""

import inspect

import typer

import excel_addin
import slabcheck
from design.verbs.table import VERBS
from excel_addin.functions import FUNCTIONS
from service.app import create_app
from slabcheck.cli import app


def parameters():
    """Of each Python name and cell function, in order. `?` is optional, and `*` by keyword only."""
    found = {}
    for module, names in ((slabcheck, slabcheck.__all__), (excel_addin, FUNCTIONS)):
        for name in names:
            own = getattr(module, name)
            listed = callable(own) and own is not slabcheck.Model
            found[name] = [
                "*" * (p.kind is p.KEYWORD_ONLY) + p.name + "?" * (p.default is not p.empty)
                for p in (inspect.signature(own).parameters.values() if listed else ())
            ]
    return found


def commands(command=None, name="slabcheck"):
    command = command or typer.main.get_command(app)
    found = {name: [flag for own in command.params for flag in own.opts]}
    for word, below in getattr(command, "commands", {}).items():
        found |= commands(below, f"{name} {word}")
    return found


def labels():
    """What a block, a schedule or a range's heading may call each input."""
    inputs = [own for function in FUNCTIONS.values() for own in function.labels]
    found = {"block": inputs}
    for listing in (listing for function in FUNCTIONS.values() for listing in function.listings):
        found.setdefault(listing.name, []).extend(listing.headings)
    return {key: list(dict.fromkeys(own.name for own in items)) for key, items in found.items()}


def api():
    service = create_app()
    try:
        return service.openapi()
    finally:
        service.state.office.close()


def routes(schema):
    """With the names in each one's path, query, body and answer."""
    found = {}
    for path, methods in schema["paths"].items():
        for method, own in methods.items():
            names = [p["name"] for p in own.get("parameters", [])]
            answers = [answer for status, answer in own["responses"].items() if status < "3"]
            for part in [own.get("requestBody", {}), *answers] * (own["operationId"] not in VERBS):
                for content in part.get("content", {}).values():
                    names += keys_of(content.get("schema", {}), schema["components"]["schemas"])
            found[f"{method.upper()} {path}"] = list(dict.fromkeys(names))
    return found


def keys_of(node, named):
    """The keys of a schema, or of the items of its lists and tables, each with its own schema."""
    if "$ref" in node:
        return keys_of(named[node["$ref"].rpartition("/")[2]], named)
    found = dict(node.get("properties", {}))
    for inner in (*node.get("anyOf", ()), node.get("items"), node.get("additionalProperties")):
        found |= keys_of(inner, named) if isinstance(inner, dict) else {}
    return found


def documents():
    """The schemas of both inputs, and of each verb's result."""
    inputs = {"model": VERBS["design"].input_type, "connection": VERBS["punching"].input_type}
    return {name: kind.model_json_schema() for name, kind in inputs.items()} | {
        name: verb.result_type.model_json_schema(mode="serialization")
        for name, verb in VERBS.items()
    }
