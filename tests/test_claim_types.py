"""The types in `claims.py` say what the checker accepts."""

import json
from pathlib import Path
from typing import Any, Literal, get_args, get_origin, get_type_hints, is_typeddict

import pytest

import certify
from certify.answers import claims

ROOT = Path(__file__).parent.parent
STORED = sorted([*ROOT.glob("certificates/*.json"), *ROOT.glob("tests/stored/*/certificates/*")])
TYPES = {
    str(kind): get_args(kind.__orig_class__)[0]
    for kind in vars(claims).values()
    if isinstance(kind, claims.CertificateKind)
}


def fits(value, shape):
    if is_typeddict(shape):
        fields = get_type_hints(shape)
        return shape.__required_keys__ <= value.keys() <= fields.keys() and all(
            fits(inner, fields[key]) for key, inner in value.items()
        )
    if get_origin(shape) is list:
        return type(value) is list and all(fits(inner, *get_args(shape)) for inner in value)
    if get_origin(shape) is Literal:
        return value in get_args(shape)
    return shape is Any or type(value) is shape


def test_every_stored_claim_has_the_type_of_its_kind():
    stored = {path.name: json.loads(path.read_bytes()) for path in STORED}
    stored = {name: data for name, data in stored.items() if "format" in data}
    assert [
        name for name, own in stored.items() if not fits(own["claim"], TYPES[own["kind"]])
    ] == []
    assert {data["kind"] for data in stored.values()} == TYPES.keys()


def test_a_claim_is_not_read_as_one_of_another_kind():
    certificate = certify.partition({"a": 1, "b": 2}, k=2).certificate
    assert certificate.claim_as(claims.PartitionClaim)["k"] == 2
    with pytest.raises(TypeError, match="the kind partition has no m"):
        certificate.claim_as(claims.ScheduleClaim)


def test_the_model_in_a_certificate_is_not_taken_for_an_instance():
    with pytest.raises(certify.InputError, match="is the model of a split"):
        certify.read(ROOT / "tests/stored/certify-1/certificates/split-by-list.json")
