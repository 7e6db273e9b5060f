"""Drives whittle through PuLP: duals beside cbc's, starts, limits and gaps."""
import random
import unittest

import pulp


def solver(program="whittle", **options):
    return pulp.COIN_CMD(path=program, msg=False, **options)


def production(seed, sense, kind):
    """A model whose optimum and duals are unique, since its data are random."""
    draw = random.Random(seed).uniform
    model = pulp.LpProblem("production", sense)
    x = [pulp.LpVariable(f"x{j}", 0, 9, kind if j < 3 else "Continuous") for j in range(8)]
    model += pulp.lpSum(-sense * draw(1, 9) * v for v in x)
    for _ in range(4):
        model += pulp.lpSum(draw(1, 9) * v for v in x) <= draw(90, 130)
    model += pulp.lpSum(draw(1, 2) * v for v in x[4:]) >= 12
    model += x[6] - x[7] == 0.5
    return model


def market_split(exact):
    """Far too hard to finish. If exact, a solution is as hard to find."""
    draw = random.Random(1).randint
    model = pulp.LpProblem("split")
    x = [pulp.LpVariable(f"x{j}", cat="Binary") for j in range(50)]
    short = [pulp.LpVariable(f"s{i}", 0, 0 if exact else None) for i in range(6)]
    model += pulp.lpSum(short)
    for s in short:
        weights = [draw(0, 99) for _ in x]
        model += pulp.lpDot(weights, x) + s == sum(weights) // 2
    return model, x, short


def numbers(model):
    columns = [n for v in model.variables() for n in (v.varValue, v.dj)]
    return columns + [n for row in model.constraints.values() for n in (row.pi, row.slack)]


class Calls(unittest.TestCase):
    def test_values_and_duals_are_those_of_cbc(self):
        for seed in range(2):
            for sense in pulp.LpMinimize, pulp.LpMaximize:
                for kind, mip in ("Continuous", True), ("Integer", True), ("Integer", False):
                    with self.subTest(seed=seed, sense=sense, kind=kind, mip=mip):
                        ours, theirs = production(seed, sense, kind), production(seed, sense, kind)
                        self.assertEqual(ours.solve(solver(mip=mip)), pulp.LpStatusOptimal)
                        theirs.solve(solver("cbc", mip=mip))
                        for got, want in zip(numbers(ours), numbers(theirs)):
                            self.assertAlmostEqual(got, want, delta=1e-4)

    def test_limit_with_a_solution(self):
        model, _, _ = market_split(exact=False)
        model.solve(solver(options=["maxNodes 5"], threads=2))
        self.assertEqual(model.sol_status, pulp.LpSolutionIntegerFeasible)
        self.assertTrue(model.valid(1e-6))

    def test_limit_without_a_solution(self):
        model, _, _ = market_split(exact=True)
        self.assertEqual(model.solve(solver(timeLimit=0.2)), pulp.LpStatusNotSolved)

    def test_start_within_the_gap_ends_the_search(self):
        model, x, short = market_split(exact=False)
        for v in x + short:
            v.setInitialValue(0)
        model.solve(solver(warmStart=True, gapAbs=1e5, logPath="start.log"))
        self.assertEqual(model.sol_status, pulp.LpSolutionOptimal)
        with open("start.log") as log:
            self.assertIn("found by start", log.read())

    def test_sets_in_an_lp_file(self):
        for kind, optimum in ("sos1", 6), ("sos2", 8):
            model = pulp.LpProblem("sets", pulp.LpMaximize)
            x = [pulp.LpVariable(f"x{j}", 0, 1) for j in range(4)]
            model += pulp.lpDot([5, 6, 3, 1], x)
            model += pulp.lpSum(x) <= 3
            getattr(model, kind)["set"] = {x[1]: 1, x[3]: 2, x[0]: 3, x[2]: 4}
            self.assertEqual(model.solve(solver(), use_mps=False), pulp.LpStatusOptimal)
            self.assertAlmostEqual(pulp.value(model.objective), optimum)


unittest.main()
