"""The peer: Pyomo under PyAUGMECON with native HiGHS. Reads models as JSON, and writes fronts."""

import json
import multiprocessing
import os
import sys
import threading

import pyomo.environ as pyo
from pyaugmecon import PyAugmecon
from pyomo.contrib.appsi.base import LegacySolverInterface
from pyomo.contrib.appsi.solvers import Highs

# The fastest settings that we found for it: one thread in each of two processes, a solver that
# persists between points, and no heuristics or restarts.
HIGHS_OPTIONS = {
    "threads": 1,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
}


class Persistent(LegacySolverInterface, Highs):
    pass


with open(sys.argv[1]) as file:
    JOB = json.load(file)

solver = Persistent()
solver.highs_options.update(HIGHS_OPTIONS, mip_rel_gap=JOB["gap"])


@pyo.SolverFactory.register("tuned_highs")
class TunedHighs:
    """PyAUGMECON asks for a new solver at each point, with arguments that only Gurobi takes."""

    def __init__(self, **_):
        self.options = {}

    def solve(self, model):
        # A cell of the grid may have no solution to load.
        result = solver.solve(model, load_solutions=False)
        if result.solver.termination_condition == pyo.TerminationCondition.optimal:
            solver.load_vars()
        return result


def build(problem):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(
        range(len(problem["lower"])),
        domain=lambda _, j: pyo.Integers if problem["integer"][j] else pyo.Reals,
        bounds=lambda _, j: (problem["lower"][j], problem["upper"][j]),
    )
    starts, indices, values = (problem["rows"][key] for key in ("starts", "indices", "values"))
    model.rows = pyo.ConstraintList()
    for i, (lower, upper) in enumerate(zip(problem["rowLower"], problem["rowUpper"])):
        body = pyo.quicksum(values[k] * model.x[indices[k]] for k in range(starts[i], starts[i + 1]))
        model.rows.add((lower, body, upper))
    model.obj_list = pyo.ObjectiveList()
    for objective in problem["objectives"]:
        terms = (c * model.x[j] for j, c in enumerate(objective["coefficients"]) if c)
        model.obj_list.add(expr=pyo.quicksum(terms), sense=pyo.minimize).deactivate()
    return model


def write(fronts):
    with open(sys.argv[2], "w") as file:
        json.dump(fronts, file)


def give_up():
    """Ends the run and its processes at once, with no fronts."""
    write(None)
    for child in multiprocessing.active_children():
        child.kill()
    os._exit(0)


if __name__ == "__main__":
    if "seconds" in JOB:
        timer = threading.Timer(JOB["seconds"], give_up)
        timer.daemon = True
        timer.start()
    fronts = []
    for problem in JOB["problems"]:
        options = {"cpu_count": 2, "output_excel": False, "solver_name": "tuned_highs"}
        run = PyAugmecon(build(problem), {**options, **JOB["options"]})
        run.solve()
        fronts.append(sorted(map(list, run.get_pareto_solutions())))
    write(fronts)
