"""Solves a JSON file's staged quadratic programmes with cvxopt, as dense ones, and prints each optimum's objective and point."""
import json
import sys

from cvxopt import matrix, solvers


def solve(program):
    n, m, stages, rho = program["States"], program["Inputs"], program["Stages"], program["Smoothness"]
    size = n + m
    total = size * len(stages)
    cost, slope, equalities, inequalities, rooms = matrix(0.0, (total, total)), [], [], [], []

    def row(*parts):
        entries = [0.0] * total
        for first, values in parts:
            entries[first:first + len(values)] = map(float, values)
        return entries

    for k, stage in enumerate(stages):
        at = k * size
        cost[at:at + size, at:at + size] += matrix(stage["Curvature"], (size, size), "d")
        slope += stage["Slope"]
        for j in range(at + n, at + size):
            change = matrix(row((j, [1]), *([(j - size, [-1])] if k else [])))
            cost += rho * change * change.T
        for i in range(n):
            system = stage["Dynamics"][i * size:(i + 1) * size]
            equalities.append(row((at + i, [-1]), (at + n, system[n:]), *([(at - size, system[:n])] if k else [])))
        for constraint in stage["Constraints"]:
            inequalities.append(row((at, [-entry for entry in constraint["Normal"]])))
            rooms.append(constraint["Room"])
    result = solvers.qp(
        cost, matrix(slope, tc="d"), matrix(inequalities).T, matrix(rooms, tc="d"), matrix(equalities).T, matrix(0.0, (len(equalities), 1)),
        kktsolver="chol", options={"show_progress": False, "abstol": 1e-9, "reltol": 1e-9, "feastol": 1e-8})
    assert result["status"] == "optimal", result["status"]
    return {"Objective": result["primal objective"], "Point": list(result["x"])}


with open(sys.argv[1]) as file:
    print(json.dumps([solve(program) for program in json.load(file)]))
