"""Writes one model with sets, of optimum 14, by the package named in the argument."""
import sys

COSTS, UPPER = [3, 1, 2, 1], 4
SOS1, SOS2 = {0: 1, 1: 2}, {0: 10, 2: 30, 3: 20, 1: 40}


def with_pyomo():
    import pyomo.environ as pyo

    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(4), bounds=(0, UPPER))
    m.gain = pyo.Objective(expr=sum(c * m.x[j] for j, c in enumerate(COSTS)), sense=pyo.maximize)
    m.room = pyo.Constraint(expr=sum(m.x.values()) <= 6)
    m.one = pyo.SOSConstraint(var=m.x, index=list(SOS1), weights=SOS1, sos=1)
    m.two = pyo.SOSConstraint(var=m.x, index=list(SOS2), weights=SOS2, sos=2)
    for name in "pyomo.lp", "pyomo.mps":
        m.write(name, io_options={"symbolic_solver_labels": True})


def with_pulp():
    import pulp

    m = pulp.LpProblem("sets", pulp.LpMaximize)
    x = [pulp.LpVariable(f"load_0{j}:00", 0, UPPER) for j in range(4)]
    m += pulp.lpDot(COSTS, x)
    m += pulp.lpSum(x) <= 6, "sum <= 6"
    m.sos1[0] = {x[j]: weight for j, weight in SOS1.items()}
    m.sos2[0] = {x[j]: weight for j, weight in SOS2.items()}
    m.writeLP("pulp.lp")


{"pyomo": with_pyomo, "pulp": with_pulp}[sys.argv[1]]()
