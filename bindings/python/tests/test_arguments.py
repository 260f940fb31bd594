"""Bad arguments get a message, and never reach the library in a changed form."""

import pickle
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
import pytest

import dyncluster
from dyncluster import DuplicateIdError, Engine, InvalidArgumentError, UnknownIdError, _native

BAD = InvalidArgumentError
ROWS = [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda e: e.insert(10, [0, 0]), DuplicateIdError, "id 10 .* already in use"),
        (lambda e: e.delete(99), UnknownIdError, "^point id 99 .* unknown$"),
        (lambda e: e.center_origin(99), UnknownIdError, "label"),
        (lambda e: e.insert(1, [np.nan, 0]), BAD, "not finite"),
        (lambda e: e.insert(1, [0, 0], weight=-1), BAD, "weight -1"),
        (lambda e: e.assign([[0, 0]] * 20_000 + [[np.inf, 0]]), BAD, "index 20000"),
        (lambda e: e.add_sites([1], [[0, 0]]), BAD, "DECLARED"),
        (lambda e: e.insert(-1, [0, 0]), BAD, "id -1 is outside"),
        (lambda e: e.delete(2**64 + 10), BAD, "is outside"),
        (lambda e: e.delete(10.0), TypeError, "integer"),
        (lambda e: e.update(delete=[10, 2**64]), BAD, "is outside"),
        (lambda e: e.update(delete=np.array([10, -1])), BAD, "id -1 is outside"),
        (lambda e: e.update(delete=np.array([10.5])), TypeError, "integers, not float64"),
        (lambda e: e.update(delete=np.array([True])), TypeError, "integers, not bool"),
        (lambda e: e.update(delete=np.array([[10]])), BAD, "one dimension"),
        (lambda e: e.update(delete=[True]), TypeError, "not ids"),
        (lambda e: e.update(delete=10), TypeError, "sequence of integers"),
        (lambda e: e.insert(1, [0, 0, 0]), BAD, r"shape \(2,\), not \(3,\)"),
        (lambda e: e.insert(1, ["1", "2"]), TypeError, "real numbers"),
        (lambda e: e.insert(1, [1j, 0]), TypeError, "real numbers"),
        (lambda e: e.insert(1, [None, 0]), TypeError, "real number"),
        (lambda e: e.insert(1, np.ma.masked_equal([1, 2], 2)), BAD, "masked"),
        (lambda e: e.update(insert=[1], positions=ROWS), BAD, "1 ids but 2 positions"),
        (lambda e: e.update(insert=[1, 2], positions=[1, 2, 3, 4]), BAD, r"\(n, 2\)"),
        (lambda e: e.update(insert=[1, 2], positions=[[1, 2], [3]]), BAD, "different lengths"),
        (lambda e: e.update(insert=[1, 2], positions=ROWS, weights=[1]), BAD, "weights"),
        (lambda e: e.set_progress(3), TypeError, "function"),
        (lambda e: _native.insert(e._handle, 1, b"short", 1), ValueError, "expected 2 values"),
    ],
)
def test_a_bad_call_changes_nothing(
    engine: Engine, call: Callable[[Any], object], kind: type[Exception], message: str
) -> None:
    before = engine.save()
    with pytest.raises(kind, match=message):
        call(engine)
    assert engine.save() == before


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"k": None}, BAD, "k must be at least 1"),
        ({"k": 2**32 + 1}, BAD, "k must be from 0"),
        ({"k": 2**31}, dyncluster.LimitError, "k must be at most"),
        ({"k": 2.5}, TypeError, "k must be an integer"),
        ({"seed": -1}, BAD, "seed"),
        ({"beta": 0.5}, BAD, "beta"),
        ({"strategy": "best"}, BAD, "'competitive', 'hybrid', not 'best'"),
        ({"metric": "jaccard"}, BAD, "'angular'"),
        ({"metric": [1, 2]}, BAD, "a name, a function or a matrix"),
        ({"metric": [[1]]}, BAD, "zero diagonal"),
    ],
)
def test_bad_options(options: dict[str, Any], kind: type[Exception], message: str) -> None:
    options = {"dimension": 1, "k": 1, **options}
    with pytest.raises(kind, match=message):
        Engine("k-median", **options)


@pytest.mark.parametrize(
    "positions",
    [
        np.array(ROWS, dtype=np.float32),
        np.array(ROWS, dtype=">f8"),
        np.array(ROWS, dtype=np.uint8),
        np.asfortranarray(ROWS, dtype=float),
        np.array([[1.0, 0, 2], [3, 0, 4]])[:, ::2],
        [[Decimal(1), 2], (3, 4.0)],
    ],
)
def test_any_layout_and_the_largest_ids(positions: list[list[float]]) -> None:
    engine = Engine("k-center", dimension=2, k=2)
    ids = [1, 2**64 - 1]
    engine.update(insert=iter(ids), positions=positions)
    centers = engine.centers()
    found = zip(centers.origins.tolist(), centers.positions.tolist(), strict=True)
    assert dict(found) == dict(zip(ids, ROWS, strict=True))


@pytest.mark.parametrize(
    ("constant", "kind"),
    [
        ("INVALID_ARGUMENT", InvalidArgumentError),
        ("DUPLICATE_ID", DuplicateIdError),
        ("UNKNOWN_ID", UnknownIdError),
        ("OUT_OF_MEMORY", dyncluster.OutOfMemoryError),
        ("INFEASIBLE", dyncluster.InfeasibleError),
        ("LIMIT", dyncluster.LimitError),
        ("CALLBACK", dyncluster.CallbackError),
        ("BAD_SNAPSHOT", dyncluster.SnapshotError),
        ("INTERNAL", dyncluster.Error),
        ("CANCELLED", dyncluster.CancelledError),
        ("BUSY", dyncluster.BusyError),
        ("UNSUPPORTED", dyncluster.UnsupportedError),
    ],
)
def test_errors_have_the_header_s_numbers(constant: str, kind: type[dyncluster.Error]) -> None:
    status = getattr(_native, f"DC_ERR_{constant}")
    error = pickle.loads(pickle.dumps(dyncluster._errors.from_status(status, "why")))
    assert (type(error), error.status, kind.status, str(error)) == (kind, status, status, "why")
