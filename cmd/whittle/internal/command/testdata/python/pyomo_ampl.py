"""Drives whittle through Pyomo's .nl files, and its special ordered sets through each route."""
import os
import shutil
import signal
import subprocess
import unittest

import pyomo.environ as pe
from pyomo.common.errors import ApplicationError
from pyomo.common.log import LoggingIntercept

from pyomo_models import market_split, pair, production

WHITTLE = shutil.which("whittle")
ASL, CBC_NL, CBC_LP = "asl:whittle", "cbc by .nl", "cbc by .lp"


def solver(route):
    if route == ASL:
        return pe.SolverFactory(ASL)
    return pe.SolverFactory("cbc", executable=WHITTLE, solver_io=route[-2:])


def solve(model, route=ASL, **arguments):
    with LoggingIntercept():
        return solver(route).solve(model, **arguments)


def ending(results):
    return str(results.solver.termination_condition)


def piecewise():
    """The function is not concave, so the optimum is 10 without the set, and 6.5 with it."""
    m = pe.ConcreteModel()
    m.x, m.y = pe.Var(bounds=(0, 4)), pe.Var()
    m.f = pe.Piecewise(m.y, m.x, pw_pts=[0, 1, 2, 3, 4], f_rule=[0, 3, 1, 12, 2], pw_constr_type="EQ", pw_repn="SOS2")
    m.cap = pe.Constraint(expr=m.x <= 2.5)
    m.gain = pe.Objective(expr=m.y, sense=pe.maximize)
    return m


def chosen(level):
    """The weights put the members in the order 1, 3, 0, 2."""
    m = pe.ConcreteModel()
    m.x = pe.Var(range(4), bounds=(0, 1))
    m.gain = pe.Objective(expr=5 * m.x[0] + 6 * m.x[1] + 3 * m.x[2] + m.x[3], sense=pe.maximize)
    m.cap = pe.Constraint(expr=sum(m.x.values()) <= 3)
    m.set = pe.SOSConstraint(var=m.x, sos=level, weights={0: 2.5, 1: 0, 2: 7, 3: 1})
    return m


class Calls(unittest.TestCase):
    def test_probes(self):
        self.assertTrue(solver(ASL).available())
        self.assertEqual(solver(ASL).version()[0], 0)
        self.assertEqual(str(solver(CBC_NL).problem_format()), "nl")

    def test_values_and_duals_are_those_of_the_lp_route(self):
        for sense in pe.minimize, pe.maximize:
            for domain in pe.Reals, pe.Integers:
                numbers = []
                for route in CBC_LP, CBC_NL, ASL:
                    m = production(sense, domain)
                    self.assertEqual(ending(solve(m, route)), "optimal")
                    numbers.append([n for v in m.x.values() for n in (v.value, m.rc[v])] + [m.dual[r] for r in m.rows.values()])
                for want, *got in zip(*numbers):
                    self.assertAlmostEqual(got[0], want, delta=1e-6)
                    self.assertAlmostEqual(got[1], want, delta=1e-6)

    def test_infeasible_and_unbounded(self):
        for domain in pe.NonNegativeReals, pe.NonNegativeIntegers:
            self.assertEqual(ending(solve(pair(lambda x, y: x + y <= -1, domain))), "infeasible")
            self.assertEqual(ending(solve(pair(lambda x, y: x - y >= 5, domain))), "unbounded")

    def test_limits(self):
        m = market_split()
        results = solve(m, options={"solution_limit": 1, "threads": 1})
        self.assertEqual((ending(results), results.solver.id), ("maxIterations", 408))
        self.assertGreaterEqual(pe.value(m.miss), 100)
        results = solve(market_split(exact=True), options={"timelimit": 0.2})
        self.assertIn("time limit, no solution", results.solver.message)
        results = solve(market_split(exact=True), CBC_NL, options={"maxNodes": 3, "heur": "on"}, timelimit=60)
        self.assertEqual(results.solver.id, 474)

    def test_start(self):
        m = market_split()
        for j, v in m.x.items():
            v.value = int(j == 7)
        solve(m, options={"solution-limit": 1})
        self.assertEqual([j for j, v in m.x.items() if v.value], [7])

    def test_sets(self):
        for route in ASL, CBC_NL, CBC_LP:
            for m, optimum in (piecewise(), 6.5), (chosen(1), 6), (chosen(2), 8):
                with self.subTest(route=route, optimum=optimum):
                    self.assertEqual(ending(solve(m, route)), "optimal")
                    self.assertAlmostEqual(pe.value(m.gain), optimum)

    def test_refusals(self):
        for row, options, cause in (lambda x, y: x * y <= 1, {}, "nonlinear"), (lambda x, y: x + y <= 1, {"gapp": 1}, "no option"):
            with LoggingIntercept() as log, self.assertRaises(ApplicationError):
                solver(ASL).solve(pair(row, pe.Binary), options=options)
            self.assertIn(cause, log.getvalue())

    @unittest.skipIf(os.name != "posix", "needs signals")
    def test_interrupt(self):
        market_split().write("split.nl")
        with subprocess.Popen([WHITTLE, "split", "-AMPL", "threads=1"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as run:
            next(line for line in run.stderr if "solution:" in line)
            run.send_signal(signal.SIGINT)
            run.stderr.read()
        self.assertEqual(run.returncode, 0)
        with open("split.sol") as answer:
            self.assertRegex(answer.read(), r"(?s)interrupted, feasible solution.*objno 0 401")


unittest.main()
