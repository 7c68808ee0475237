"""Kernels call each other's code by name, so each way to reach one must bring all of it."""

import os
import subprocess
import sys

KERNELS = """
import numba
from flexshop import compiled

@compiled
def long(n):
    total = 0
    for i in range(n):
        if i % 7 == 3: total += i * i // 3
        if i % 11 == 5: total -= i // 2
        if i % 13 == 1: total ^= i % 17
    if n < 0:
        raise ValueError("negative")
    return total
@compiled(inline=True)
def spoken(n):
    print(n)
    return long(n)
@compiled
def outer(n): return spoken(n) + 1
@numba.njit(cache=True)
def foreign(n): return long(n) + 2
@numba.njit
def is_even(n):
    if n == 0: return True
    return is_odd(n - 1)
@numba.njit
def is_odd(n):
    if n == 0: return False
    return is_even(n - 1)
@compiled(inline=True)
def even(n): return is_even(n)
@compiled
def parity(n): return 0 if even(n) else 1
@compiled
def count(n):
    for i in range(n): yield i
@compiled
def summed(n):
    total = 0
    for i in count(n): total += i
    return total

expected = long.py_func(100)
assert (foreign(100), outer(100)) == (expected + 2, expected + 1)
assert (parity(7), list(count(3)), summed(5)) == (1, [0, 1, 2], 10)
print(sum(outer.stats.cache_hits.values()))
"""


def test_all_ways_of_calling_work_when_compiled_and_when_cached(tmp_path):
    (tmp_path / "idea.py").write_text(KERNELS)
    for hits in "01":
        done = subprocess.run(
            [sys.executable, "-c", "import idea"],
            cwd=tmp_path,
            env=os.environ | {"FLEXSHOP_CACHE_DIR": str(tmp_path / "cache")},
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.stdout.split() == ["100", hits], done.stderr
