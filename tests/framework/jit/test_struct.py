import numpy as np
import pytest

from flexshop import compiled, vector
from flexshop.jit.struct import Struct


class Sample(Struct):
    _has_vectors = True

    def __init__(self):
        self.count, self.share, self.flag = 1, 0.5, False
        self.vector, self.matrix = np.arange(4, dtype=np.int32), np.zeros((2, 3))
        self.text = "only Python sees this"

    @compiled
    def step(self, by):
        self.count += by
        self.share *= 3
        self.flag = not self.flag
        self.matrix[1, 2] += self.vector[-1]
        self.vector[-2] = 9
        self.vector[-3] += 10


def test_compiled_and_plain_code_do_the_same_to_a_struct():
    for step in (Sample.step, Sample.step.py_func):
        sample = Sample()
        step(sample, 2)
        sample.count += 10
        step(sample, 2)
        assert (sample.count, sample.share, sample.flag) == (15, 4.5, False)
        assert sample.vector.tolist() == [0, 21, 9, 3]
        assert sample.matrix.tolist() == [[0, 0, 0], [0, 0, 6]]


def test_a_field_keeps_its_type():
    sample = Sample()
    sample.step(1)
    with pytest.raises(TypeError, match="count holds int64"):
        sample.count = np.zeros(2)


def test_an_author_may_use_any_name_but_two():
    sample = Sample()
    names = "_table", "_scalars", "_share", "_store", "_field_type", "_require_same_type"
    for name in names:
        setattr(sample, name, np.arange(3))
    sample.step(4)
    sample.count += 1
    assert sample.count == 6
    assert [getattr(sample, name).tolist() for name in names] == [[0, 1, 2]] * len(names)
    with pytest.raises(AttributeError, match=r"uses Sample\._address: give yours another name"):
        sample._address = 1
    with pytest.raises(AttributeError, match="another name"):
        type("Mine", (Struct,), {"_numba_type_": None})


class Mixed(Struct):
    def __init__(self):
        self.count, self.plain = 0, np.array([-1, 5], np.int32)
        self.fast = vector(np.zeros(3, np.int32))
        self.alias = self.fast.view(np.ndarray)

    @compiled
    def step(self, twin):
        total = 0
        for i in range(3):
            self.fast[i], self.count = 1, self.count + 1
            self.alias[i] += self.plain[self.plain[0]]
            twin.count += 10
            total += self.fast[i] + self.count
        return total


def test_a_vector_leaves_other_arrays_as_they_are_and_sees_every_store():
    for step in (Mixed.step, Mixed.step.py_func):
        mixed = Mixed()
        assert step(mixed, mixed) == 3 * 6 + 11 + 22 + 33
