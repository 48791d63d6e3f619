"""A host in Python: NumPy assembles and solves, and ctypes calls the kernels of diffusion.irk.

Prints the solution in a corner at t = 1.
"""

import ctypes
from ctypes import byref, c_char_p, c_double, c_int, c_void_p

import numpy as np
from numpy.ctypeslib import as_ctypes


class Cell(ctypes.Structure):
    _fields_ = (
        ("values", c_void_p),
        ("coordinates", c_void_p),
        ("functions", c_void_p),
        ("vertex_sizes", c_void_p),
        ("facets", c_int * 2),
        ("orientation", c_int),
    )


class Step(ctypes.Structure):
    _fields_ = (("t", c_double), ("dt", c_double), ("stage", c_int))


library = ctypes.CDLL("./libdiffusion.so")
_, _, n, _, s, num_values, _, num_integrals = (c_int * 8).in_dll(library, "diffusion_sizes")
weights = np.array((c_double * s).in_dll(library, "diffusion_update_weights"))
values = np.empty(num_values)
library.diffusion_set_values(as_ctypes(values), 1, (c_char_p * 1)(b"kappa"), (c_double * 1)(0.05))

# Two triangles a square, each with rising vertex numbers, which for CG1 also number the dofs.
N = 16
points = np.array([(i / N, j / N) for j in range(N + 1) for i in range(N + 1)])
first = np.array([j * (N + 1) + i for j in range(N) for i in range(N)])
triangles = (first[:, None] + [0, 1, N + 2, 0, N + 1, N + 2]).reshape(-1, n)
rows = (triangles[:, :, None] * s + np.arange(s)).reshape(-1, n * s)
coordinates = points[triangles]
cells = Cell(values.ctypes.data, coordinates.ctypes.data)


def on_cells(name: str, step: Step, u: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """One kernel on all cells, at w = 0, which is enough for a linear problem."""
    out = np.zeros((len(triangles), *shape))
    arrays = [as_ctypes(array) for array in (u[triangles], np.zeros(rows.shape), out)]
    for integral in range(num_integrals):
        library[name](integral, len(triangles), byref(cells), byref(step), *arrays)
    return out


u = np.cos(np.pi * points).prod(axis=1)
J = np.zeros((len(u) * s, len(u) * s))
blocks = on_cells("diffusion_jacobian_batch", Step(0, 0.1), u, (n * s, n * s))
np.add.at(J, (rows[:, :, None], rows[:, None, :]), blocks)
inverse = np.linalg.inv(J)
for k in range(10):
    pieces = on_cells("diffusion_residual_batch", Step(0.1 * k, 0.1), u, (n * s,))
    w = -inverse @ np.bincount(rows.ravel(), pieces.ravel())
    u += 0.1 * w.reshape(-1, s) @ weights
print(u[0])
