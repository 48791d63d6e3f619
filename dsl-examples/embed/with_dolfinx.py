"""DOLFINx 0.5 as a host: it assembles the kernels of diffusion.irk by their UFC signature.

A vector space with one component a stage has the kernels' [dof][stage] order.
Prints the solution in a corner at t = 1.
"""

import ctypes
from ctypes import c_char_p, c_double, c_int, c_void_p

import numpy as np
from dolfinx import cpp, fem, mesh
from dolfinx.fem import petsc
from mpi4py import MPI
from numpy.ctypeslib import as_ctypes
from petsc4py import PETSc

library = ctypes.CDLL("./libdiffusion.so")
_, _, _, _, s, num_values, _, num_integrals = (c_int * 8).in_dll(library, "diffusion_sizes")
assert num_integrals == 1
weights = np.array((c_double * s).in_dll(library, "diffusion_update_weights"))
values = np.empty(num_values)
library.diffusion_set_values(as_ctypes(values), 1, (c_char_p * 1)(b"kappa"), (c_double * 1)(0.05))

square = mesh.create_unit_square(MPI.COMM_SELF, 16, 16)
V = fem.FunctionSpace(square, ("CG", 1))
W = fem.VectorFunctionSpace(square, ("CG", 1), dim=s)
assert np.array_equal(V.dofmap.list.array, W.dofmap.list.array)
u, w = fem.Function(V), fem.Function(W)
u.interpolate(lambda x: np.cos(np.pi * x[0]) * np.cos(np.pi * x[1]))
dt = 0.1
constants = fem.Constant(square, np.array([0, dt, 0, *values]))  # t, dt and the stage come first


def form(kernel: str, rank: int) -> cpp.fem.Form_float64:
    address = ctypes.cast(library[kernel], c_void_p).value
    integrals = {fem.IntegralType.cell: ([(-1, address)], None)}
    spaces, coefficients = [W._cpp_object] * rank, [u._cpp_object, w._cpp_object]
    return cpp.fem.Form_float64(spaces, integrals, coefficients, [constants._cpp_object], False)


J = petsc.assemble_matrix(form("diffusion_ufc_jacobian_0", 2))
J.assemble()
solver = PETSc.KSP().create(square.comm)
solver.setOperators(J)
solver.setType("preonly")
solver.getPC().setType("lu")
for step in range(10):
    constants.value[0] = step * dt
    w.x.array[:] = 0
    solver.solve(-petsc.assemble_vector(form("diffusion_ufc_residual_0", 1)), w.vector)
    u.x.array[:] += dt * w.x.array.reshape(-1, s) @ weights
print(u.x.array[V.tabulate_dof_coordinates().sum(axis=1).argmin()])
