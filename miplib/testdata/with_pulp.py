"""Has PuLP read the model argv[1] and write it as argv[2].

The model is an MPS file, or the fields of a mip.Model as JSON, with 1e30 for infinity.
"""
import json
import sys

import pulp


def finite(value):
    return value if abs(value) < 1e30 else None


def build(m):
    problem = pulp.LpProblem("model", pulp.LpMinimize)
    columns = [
        pulp.LpVariable(name, finite(lower), finite(upper), "Integer" if integer else "Continuous")
        for name, lower, upper, integer in zip(m["ColNames"], m["ColLower"], m["ColUpper"], m["Integer"])
    ]
    problem += pulp.LpAffineExpression(zip(columns, m["Cost"]))
    matrix, rows = m["Matrix"], [[] for _ in m["RowLower"]]
    for j, column in enumerate(columns):
        for p in range(matrix["Start"][j], matrix["Start"][j + 1]):
            rows[matrix["Index"][p]].append((column, matrix["Value"][p]))
    for terms, lower, upper in zip(rows, m["RowLower"], m["RowUpper"]):
        row = pulp.LpAffineExpression(terms)
        if lower == upper:
            problem += row == lower
            continue
        if finite(lower) is not None:
            problem += row >= lower
        if finite(upper) is not None:
            problem += row <= upper
    return problem


source, target = sys.argv[1:]
if source.endswith(".json"):
    with open(source) as file:
        problem = build(json.load(file))
else:
    _, problem = pulp.LpProblem.fromMPS(source)
write = problem.writeLP if target.endswith(".lp") else problem.writeMPS
write(target)
