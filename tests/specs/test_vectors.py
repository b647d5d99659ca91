"""The conformance set against the Python readers, and its protection against silent change."""

import shutil

import kaitaistruct
import pytest

from bintrack.records.specs import load_spec, spec_names
from tests.support import VECTORS, each_vector, vectors
from tools import vectors as tool
from tools.vectors import checksums, fingerprint, values_of


@each_vector("valid")
def test_values(vector):
    assert values_of(vector["spec"], vector["path"].read_bytes()) == vector["values"]


@each_vector("invalid")
def test_the_plain_reader_refuses(vector):
    with pytest.raises(RecursionError if vector["file"] == "ldk-cycle.ldk" else kaitaistruct.KaitaiStructError):
        values_of(vector["spec"], vector["path"].read_bytes())


@pytest.mark.parametrize("kind", ["valid", "invalid"])
def test_every_format_has_vectors_and_every_file_its_json(kind):
    files = {path.name for path in (VECTORS / kind).iterdir() if path.suffix not in (".json", ".hex")}
    assert files == {vector["file"] for vector in vectors(kind)}
    specs = {name for name in spec_names() if "seq" in load_spec(name)}
    assert specs - {vector["spec"] for vector in vectors(kind)} <= {"alpinequest_ldk_folder"}


def test_every_field_and_instance_has_a_value_somewhere_and_none_somewhere_if_conditional(monkeypatch):
    seen, spelled = set(), tool._spelled

    def watched(value, **options):
        result = spelled(value, **options)
        if isinstance(value, kaitaistruct.KaitaiStruct):
            seen.update((type(value).__qualname__, name, member is None) for name, member in result.items())
        return result

    monkeypatch.setattr(tool, "_spelled", watched)
    for vector in vectors("valid"):
        values_of(vector["spec"], vector["path"].read_bytes())
    wanted = {
        (owner, name, is_absent)
        for owner, declared in tool.TYPES.items()
        for name, field in (
            {field["id"]: field for field in declared.get("seq", [])} | declared.get("instances", {})
        ).items()
        for is_absent in {False, "if" in field}
    }
    assert wanted - seen == set()


def test_no_vector_has_changed_unannounced():
    advice = "a vector has changed: run `python -m tools.vectors` and add a row to tests/vectors/README.md"
    assert checksums() == (VECTORS / "SHA256SUMS").read_text(), advice
    assert fingerprint(checksums()) in (VECTORS / "README.md").read_text("utf-8").splitlines()[-1], advice


def test_a_changed_byte_changes_the_fingerprint(tmp_path):
    copy = shutil.copytree(VECTORS, tmp_path / "vectors")
    (copy / "valid" / "bgpx-empty.bgpx").write_bytes(b"BGPX\0\0\4G")
    assert fingerprint(checksums(copy)) != fingerprint(checksums())
