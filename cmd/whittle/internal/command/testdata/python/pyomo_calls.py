"""Drives whittle and cbc through Pyomo, and compares what Pyomo makes of each."""
import shutil
import unittest

import pyomo.environ as pe

from pyomo_models import market_split, pair, production


def solve(program, model, options=None, **arguments):
    solver = pe.SolverFactory("cbc", executable=shutil.which(program))
    solver.options.update(options or {})
    return solver.solve(model, load_solutions=False, **arguments)


class Calls(unittest.TestCase):
    def same_ending(self, make, options=None, **arguments):
        models = make(), make()
        ours, theirs = (solve(p, m, options, **arguments) for p, m in zip(("whittle", "cbc"), models))
        self.assertEqual(ours.solver.termination_condition, theirs.solver.termination_condition)
        self.assertEqual(ours.solver.status, theirs.solver.status)
        self.assertEqual(ours.problem.sense, theirs.problem.sense)
        if str(ours.solver.termination_condition) not in ("infeasible", "unbounded"):
            self.assertEqual(len(ours.solution), len(theirs.solution))
        return zip(models, (ours, theirs))

    def test_probes(self):
        solver = pe.SolverFactory("cbc", executable=shutil.which("whittle"))
        self.assertEqual(solver.version(), (2, 10, 8, 0))
        self.assertTrue(solver.warm_start_capable())
        self.assertTrue(solver._compiled_with_asl())

    def test_values_duals_and_bounds(self):
        for sense in pe.minimize, pe.maximize:
            for domain in pe.Reals, pe.Integers:
                numbers = []
                for m, results in self.same_ending(lambda: production(sense, domain)):
                    m.solutions.load_from(results)
                    numbers.append([n for v in m.x.values() for n in (v.value, m.rc[v])] + [m.dual[r] for r in m.rows.values()])
                    numbers[-1] += [results.problem.lower_bound, results.problem.upper_bound]
                for got, want in zip(*numbers):
                    self.assertAlmostEqual(got, want, delta=1e-4)

    def test_infeasible_and_unbounded(self):
        for domain in pe.NonNegativeReals, pe.NonNegativeIntegers:
            self.same_ending(lambda: pair(lambda x, y: x + y <= -1, domain))
            self.same_ending(lambda: pair(lambda x, y: x - y >= 5, domain))
        self.same_ending(lambda: pair(lambda x, y: 2 * x + 2 * y == 5, pe.NonNegativeIntegers))

    def test_limits(self):
        self.same_ending(market_split, {"maxSolutions": 1})
        self.same_ending(lambda: market_split(exact=True), {"maxNodes": 3})
        self.same_ending(lambda: market_split(exact=True), {"sec": 0.3})

    def test_bounds_at_a_limit_or_a_gap(self):
        for sense in pe.minimize, pe.maximize:
            for options in {"maxNodes": 3}, {"ratio": 0.9}:
                m, results = next(self.same_ending(lambda: market_split(sense=sense), options))
                m.solutions.load_from(results)
                low, high = sorted([pe.value(m.miss), int(sense) * 100])
                self.assertAlmostEqual(results.problem.lower_bound, low, delta=1e-4)
                self.assertAlmostEqual(results.problem.upper_bound, high, delta=1e-4)

    def test_start(self):
        m = market_split()
        for j, v in m.x.items():
            v.value = int(j == 7)
        solve("whittle", m, {"maxNodes": 1}, warmstart=True, logfile="start.log")
        with open("start.log") as log:
            self.assertIn("found by start", log.read())


unittest.main()
