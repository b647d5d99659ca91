"""The .ksy files that the package carries, as data."""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from .. import generated
from .tree import Tree

# ksy/ lies beside generated/ both in a checkout and in the installed package.
SPEC_FOLDER = Path(generated.__file__).parent.parent / "ksy"
SafeLoader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
Declaration = dict[str, Any]
# The enclosing records, innermost first.
Scope = tuple[Tree, "Scope"] | None


def spec_names() -> list[str]:
    return sorted(path.stem for path in SPEC_FOLDER.glob("*.ksy"))


@cache
def load_spec(name: str) -> Declaration:
    spec: Declaration = yaml.load((SPEC_FOLDER / f"{name}.ksy").read_bytes(), SafeLoader)
    return spec


def is_derived(field: Declaration) -> bool:
    """Whether writers compute the field, whatever a tree says."""
    return "contents" in field or field["id"].startswith(("num_", "len_", "ofs_"))


class RecordType(NamedTuple):
    spec: str
    name: str

    @classmethod
    def root(cls, spec: str) -> "RecordType":
        return cls(spec, spec)

    @property
    def fields(self) -> dict[str, Declaration]:
        """What a tree of this type can hold: the `seq`, and the blocks that offsets point to."""
        return _fields(self)

    @property
    def declaration(self) -> Declaration:
        spec = load_spec(self.spec)
        return spec if self.name == self.spec else spec["types"][self.name]

    @property
    def is_number(self) -> bool:
        """Whether the type only wraps a number, which is then all that a tree holds of it."""
        return "value" in self.declaration.get("instances", {})

    def enum(self, field: Declaration) -> dict[int, str]:
        return _enum(self.spec, field["enum"]) if "enum" in field else {}

    def case(self, field: Declaration, scope: Scope) -> str | None:
        """The switch case that applies. Our specs switch only on a stored field of an enclosing record."""
        if not isinstance(switch := field.get("type"), dict):
            return None
        name = switch["switch-on"].removeprefix("_root.")
        while scope and name not in scope[0]:
            scope = scope[1]
        return _cases(self, field["id"]).get(scope[0][name] if scope else None, "_")

    def type_of(self, field: Declaration, scope: Scope) -> "RecordType | str":
        """The nested type of a field, or the name of its primitive type."""
        declared = field.get("type", "bytes")
        if case := self.case(field, scope):
            declared = declared["cases"].get(case, "bytes")
        return _resolved(self.spec, declared)


@cache
def _enum(spec: str, name: str) -> dict[int, str]:
    members = load_spec(spec)["enums"][name].items()
    return {value: member["id"] if isinstance(member, dict) else member for value, member in members}


@cache
def _cases(kind: RecordType, field: str) -> dict[Any, str]:
    """A switch's cases, which are enum members or quoted text, by the stored value that selects each."""
    by_value: dict[Any, str] = {}
    for case in kind.fields[field]["type"]["cases"]:
        enum, _, member = case.partition("::")
        numbers = (number for number, name in _enum(kind.spec, enum).items() if name == member) if member else None
        by_value[next(numbers) if numbers else case.strip('"')] = case
    return by_value


@cache
def _resolved(owner: str, declared: str) -> RecordType | str:
    spec, _, name = declared.partition("(")[0].rpartition("::")
    if not spec and name not in load_spec(owner).get("types", {}):
        return name
    inner = RecordType(spec or owner, name)
    return "u8" if inner.is_number else inner


@cache
def _fields(kind: RecordType) -> dict[str, Declaration]:
    declared = kind.declaration
    instances = declared.get("instances", {}).items()
    links = [
        {"id": name, **link} for name, link in instances if str(link.get("pos")).partition(".")[0] == f"ofs_{name}"
    ]
    return {field["id"]: field for field in declared.get("seq", []) + links}
