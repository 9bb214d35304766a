"""Solves robin.bvp with scipy, on a fixed mesh: scipy_robin.py POINTS"""

import sys

import numpy as np
from scipy.integrate import solve_bvp

x = np.linspace(0, 1, int(sys.argv[1]))
result = solve_bvp(
    lambda x, y: np.vstack([y[1], 4 * y[0] - np.exp(x)]),
    lambda a, b: np.array([a[1] - 2 * a[0] - 1, b[1] + 3 * b[0] - 2]),
    x, np.zeros((2, x.size)), tol=1e-8, max_nodes=x.size)
np.savetxt(sys.stdout, np.column_stack([result.x, *result.y]),
           header="x u du")
