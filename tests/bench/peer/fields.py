"""Spaces, functions and Dirichlet conditions with Firedrake's spellings."""

import os

import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from ufl.algorithms import estimate_total_polynomial_degree, expand_derivatives

from meshes import marker_numbers

JIT = {
    "cffi_extra_compile_args": ["-O3", "-march=native", "-ffast-math"],
    "cffi_libraries": ["m"],
    "timeout": 900,
}
DIRECT = {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "mumps"}


def finer(integral: ufl.classes.Integral, extra: int) -> ufl.classes.Integral:
    degree = integral.metadata().get("quadrature_degree") or estimate_total_polynomial_degree(
        integral.integrand()
    )
    return integral.reconstruct(metadata={"quadrature_degree": degree + extra})


def form(expression: ufl.Form) -> fem.FormMetaClass:
    if extra := int(os.environ.get("PEER_EXTRA_DEGREE", 0)):
        expression = ufl.Form(
            [finer(integral, extra) for integral in expand_derivatives(expression).integrals()]
        )
    return fem.form(expression, jit_params=JIT)


def cell_dofs(space: fem.FunctionSpace) -> np.ndarray:
    block = space.dofmap.bs
    return (space.dofmap.list.array[:, None] * block + np.arange(block)).ravel()


class Space(fem.FunctionSpace):
    def __mul__(self, other: "Space") -> "Space":
        return mixed([*getattr(self, "factors", [self]), other])


def mixed(factors: list[Space]) -> Space:
    space = Space(factors[0].mesh, ufl.MixedElement([f.ufl_element() for f in factors]))
    space.factors = list(factors)
    return space


class Interpolator:
    """Evaluates an expression at the dofs of a space or subspace, on some cells."""

    def __init__(
        self, space: fem.FunctionSpace, value: object, cells: np.ndarray | None = None
    ) -> None:
        own, self.to_parent = space.collapse() if len(space.component()) else (space, slice(None))
        self.function, self.cells = fem.Function(own), cells
        zero = fem.Constant(space.mesh, np.zeros(self.function.ufl_shape))
        value = ufl.as_vector(value) if isinstance(value, (tuple, list)) else ufl.as_ufl(value)
        value = zero if isinstance(value, ufl.classes.Zero) else value + zero
        self.expression = fem.Expression(value, own.element.interpolation_points())

    def write(self, parent: np.ndarray) -> None:
        self.function.interpolate(self.expression, self.cells)
        parent[self.to_parent] = self.function.x.array


class Function(fem.Function):
    def sub(self, i: int) -> "Function":
        return Function(self.function_space.sub(i), self.x)

    @property
    def subfunctions(self) -> tuple["Function", ...]:
        return tuple(self.sub(i) for i in range(self.function_space.num_sub_spaces))

    def interpolate(self, value: object) -> "Function":
        Interpolator(self.function_space, value).write(self.x.array)
        return self

    assign = interpolate

    def project(self, value: object) -> "Function":
        space = self.function_space
        own, to_parent = space.collapse() if len(space.component()) else (space, slice(None))
        w, v = ufl.TrialFunction(own), ufl.TestFunction(own)
        mass, load = ufl.inner(w, v) * ufl.dx, ufl.inner(value, v) * ufl.dx
        self.x.array[to_parent] = (
            fem.petsc.LinearProblem(mass, load, petsc_options=DIRECT).solve().x.array
        )
        return self

    def at(self, *point: object) -> np.ndarray | float:
        """The value at a point of a simplex mesh."""
        mesh = self.function_space.mesh
        dim = mesh.geometry.dim
        corners = mesh.geometry.x[mesh.geometry.dofmap.array.reshape(-1, dim + 1), :dim]
        edges = (corners[:, 1:] - corners[:, :1]).transpose(0, 2, 1)
        local = np.linalg.solve(edges, (np.ravel(point) - corners[:, 0])[..., None])[..., 0]
        cell = np.minimum(local.min(1), 1 - local.sum(1)).argmax()
        element = self.function_space.element.basix_element
        basis = element.tabulate(0, local[cell : cell + 1])[0, 0, :, 0]
        dofs = cell_dofs(self.function_space).reshape(len(corners), len(basis), -1)[cell]
        value = basis @ self.x.array[dofs]
        return value if self.ufl_shape else float(value[0])


class DirichletBC:
    def __init__(self, space: fem.FunctionSpace, value: object, markers: object) -> None:
        mesh, tags = space.mesh, space.mesh.facet_tags
        chosen = (
            slice(None)
            if markers == "on_boundary"
            else np.isin(tags.values, marker_numbers(mesh, markers))
        )
        facets, dim = tags.indices[chosen], mesh.topology.dim
        block = space.dofmap.bs
        nodes = fem.locate_dofs_topological(space, dim - 1, facets)
        self.dofs = (nodes[:, None] * block + np.arange(block)).ravel()
        self.cells = dolfinx.mesh.compute_incident_entities(mesh, facets, dim - 1, dim)
        self.space, self.value = space, value
