"""Prints the length that PyVRP reaches on a VRPLIB file in so many seconds."""
import sys

from pyvrp import read, solve
from pyvrp.stop import MaxRuntime

data = read(sys.argv[1], round_func="round")
print(solve(data, stop=MaxRuntime(float(sys.argv[2])), seed=1, collect_stats=False).cost())
