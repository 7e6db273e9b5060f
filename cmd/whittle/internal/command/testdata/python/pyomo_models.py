"""Models for the tests through Pyomo."""
import random

import pyomo.environ as pe


def production(sense, domain):
    draw = random.Random(3).uniform
    m = pe.ConcreteModel()
    m.x = pe.Var(range(8), bounds=(0, 9), domain=lambda _, j: domain if j < 3 else pe.Reals)
    m.profit = pe.Objective(expr=7 + sum(-int(sense) * draw(1, 9) * v for v in m.x.values()), sense=sense)
    m.rows = pe.ConstraintList()
    for _ in range(4):
        m.rows.add(sum(draw(1, 9) * v for v in m.x.values()) <= draw(90, 130))
    m.rows.add((12, sum(draw(1, 2) * m.x[j] for j in range(4, 8)), 13))
    m.rows.add(m.x[6] - m.x[7] == 0.5)
    m.dual, m.rc = pe.Suffix(direction=pe.Suffix.IMPORT), pe.Suffix(direction=pe.Suffix.IMPORT)
    return m


def pair(row, domain):
    m = pe.ConcreteModel()
    m.x, m.y = pe.Var(domain=domain), pe.Var(domain=domain)
    m.sum = pe.Objective(expr=m.x + m.y, sense=pe.maximize)
    m.row = pe.Constraint(expr=row(m.x, m.y))
    return m


def market_split(exact=False, sense=pe.minimize):
    draw = random.Random(1).randint
    m = pe.ConcreteModel()
    m.x, m.short = pe.Var(range(50), domain=pe.Binary), pe.Var(range(6), bounds=(0, 0 if exact else None))
    m.miss = pe.Objective(expr=int(sense) * (100 + sum(m.short.values())), sense=sense)
    m.rows = pe.ConstraintList()
    for s in m.short.values():
        weights = [draw(0, 99) for _ in m.x]
        m.rows.add(sum(w * v for w, v in zip(weights, m.x.values())) + s == sum(weights) // 2)
    return m
