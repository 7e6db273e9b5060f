"""Runs PuLP's own tests of COIN_CMD with cbc, then with whittle.

Fails if one that passes with cbc does not pass with whittle. The tests that
depend on the machine's speed run only with --timed. Files go to the current folder.
"""
import contextlib
import io
import shutil
import sys
import unittest

import pulp
from pulp.tests import test_pulp

TIMED = "test_measuring_solving_time", "test_time_limit_no_solution"


def tests():
    for case in list(vars(test_pulp).values()):
        if isinstance(case, type) and getattr(case, "solveInst", None) is pulp.COIN_CMD:
            for test in unittest.defaultTestLoader.loadTestsFromTestCase(case):
                if "--timed" in sys.argv or not test.id().endswith(TIMED):
                    yield test


def run(program):
    """Returns the fault of each test that ran, or None."""
    pulp.COIN_CMD.defaultPath = lambda self: shutil.which(program)
    assert pulp.COIN_CMD().path == shutil.which(program)
    faults = {}
    for test in tests():
        result = unittest.TestResult()
        with contextlib.redirect_stdout(io.StringIO()):
            test.run(result)
        if not result.skipped:
            faults[test.id()] = next((text for _, text in result.errors + result.failures), None)
    passed = sum(fault is None for fault in faults.values())
    print(f"{program}: {passed} of {len(faults)} pass")
    return faults


theirs, ours = run("cbc"), run("whittle")
passing = [name for name, fault in theirs.items() if fault is None]
lost = [name for name in passing if ours.get(name, "skipped") is not None]
for name in lost:
    print(name, ours.get(name, "skipped"))
print(f"PuLP {pulp.__version__}: {len(lost)} pass with cbc alone")
sys.exit(1 if lost or not passing else 0)
