"""The style rules of docs/extending.md."""

import copy
import re

import pytest

from bintrack.records.specs import SPEC_FOLDER, load_spec, spec_names
from tools.kaitai import types_of

TYPE_KEYS = ["meta", "doc", "doc-ref", "params", "seq", "instances", "types", "enums"]
FIELD_KEYS = (
    "id pos contents value type size size-eos terminator encoding enum valid repeat repeat-expr repeat-until if doc"
)
META = ["id", "title", "application", "file-extension", "license", "ks-version"]
# Reserved in a target language, or not text to a YAML 1.1 parser.
RESERVED = (
    "from class def import in is lambda not default new long double boolean self type fn ref mod end on off yes no y n"
)
# A stored integer with such a name needs an instance in plain units.
SCALED = {"lat": "deg", "lon": "deg", "heading": "deg", "elevation": "m", "accuracy": "m", "vertical_accuracy": "m"}
SCALED |= {"lat_offset": "deg", "lon_offset": "deg", "distance": "m", "pressure": "hpa", "time": "ms"}


def in_order(mapping, keys):
    found = [key for key in mapping if not key.startswith("-")]
    return found == [key for key in keys if key in found]


def problems(name, spec):
    if spec["meta"]["id"] != name or not in_order({key: 0 for key in spec["meta"] if key in META}, META):
        yield "meta: wrong id or order"
    yield from (f"meta: no {key}" for key in META if key not in spec["meta"])
    yield from (f"imports {other}" for other in spec["meta"].get("imports", []) if other != "alpinequest_types")
    if "doc-ref" not in spec:
        yield "no doc-ref"
    for type_name, declared in types_of(spec):
        if not in_order(declared, TYPE_KEYS) or "doc" not in declared:
            yield f"{type_name}: keys out of order, or no doc"
        fields = {field["id"]: field for field in declared.get("params", []) + declared.get("seq", [])}
        fields |= declared.get("instances", {})
        for field_name, field in fields.items():
            yield from (
                f"{type_name}.{field_name}: {problem}"
                for problem in field_problems(field_name, field, fields, declared, spec)
            )


def field_problems(name, field, siblings, declared, spec):
    doc, is_stored = field.get("doc", ""), field in declared.get("seq", [])
    if not re.fullmatch("[a-z][a-z0-9_]*", name) or name in RESERVED.split():
        yield "unusable name"
    if not in_order(field, FIELD_KEYS.split()):
        yield "keys out of order"
    if "contents" in field:
        return
    if set(re.findall("[a-z0-9]+", doc.lower())) <= {"the", "a", "of", "number", *name.split("_")}:
        yield "the doc says no more than the name"
    for key, prefix in (("repeat-expr", "num_"), ("size", "len_"), ("pos", "ofs_")):
        source = re.sub(r"\.(value|as<\w+>)$", "", str(field.get(key)))
        if source in siblings and not source.startswith(prefix) and source != "type_or_len":
            yield f"its {key} must be named {prefix}…"
        if (
            key != "pos"
            and source in siblings
            and "valid" not in siblings[source]
            and siblings[source]["type"] not in ("u1", "u2")
        ):
            yield f"its {key} is not bounded by valid"
    if (
        is_stored
        and name in SCALED
        and re.fullmatch("[su][248]", str(field["type"]))
        and f"{name}_{SCALED[name]}" not in siblings
    ):
        yield "no instance in plain units"
    if (
        is_stored
        and "absent" in doc
        and not any(other.startswith("has_") and name.removesuffix("_m") in other for other in siblings)
    ):
        yield "no has_… instance for its sentinel"
    if isinstance(field.get("type"), dict) and "_" not in (cases := field["type"]["cases"]):
        enum = next(iter(cases)).partition("::")[0]
        if len(cases) != len(spec["enums"][enum]):
            yield "the switch has no default and misses a member"
    if re.search(r"(?<![\w>)])[a-z_]+ [*/] \d+\.0", str(field.get("value"))):
        yield "an integer is scaled without .as<f8>, which Go would truncate"
    if (
        field.get("type") == "s4"
        and isinstance(field.get("valid"), dict)
        and re.search(r"_io\.size(?!.*\.as<s4>$)", str(field["valid"].get("max")))
    ):
        yield "a bound without .as<s4>, which C++ would compare as unsigned"
    if any(int(number) >= 2**53 for number in re.findall(r"\d{16,}", str({**field, "doc": ""}))):
        yield "a number too large for the compiler's YAML parser"


@pytest.mark.parametrize("name", spec_names())
def test_style(name):
    assert list(problems(name, load_spec(name))) == []
    assert "python" not in (SPEC_FOLDER / f"{name}.ksy").read_text("utf-8").lower()


def test_the_folder_is_flat():
    assert {path.suffix for path in SPEC_FOLDER.iterdir()} == {".ksy"}


def test_the_lint_can_fail():
    spec = copy.deepcopy(load_spec("alpinequest_landmarks"))
    types = spec["types"]
    del spec["meta"]["license"], types["location_value"]["seq"][1]["type"]["cases"]["_"]
    del types["location_value"]["seq"][1]["type"]["cases"]["value_type::cell"]
    del types["location_list"]["seq"][0]["valid"], types["location_body"]["instances"]["lat_deg"]
    types["location"]["seq"][0]["valid"]["max"] = "_io.size - _io.pos"
    types["location_body"]["seq"][0]["doc"] = "The lon."
    types["location_body"]["instances"]["lon_deg"]["value"] = "lon / 10000000.0"
    types["time_value"]["seq"][0]["doc"] = "Milliseconds; 0 means absent."
    assert list(problems("alpinequest_landmarks", spec)) == [
        "meta: no license",
        "location.len_body: a bound without .as<s4>, which C++ would compare as unsigned",
        "location_body.lon: the doc says no more than the name",
        "location_body.lat: no instance in plain units",
        "location_body.lon_deg: an integer is scaled without .as<f8>, which Go would truncate",
        "location_value.value: the switch has no default and misses a member",
        "time_value.time_ms: no has_… instance for its sentinel",
        "location_list.locations: its repeat-expr is not bounded by valid",
    ]
