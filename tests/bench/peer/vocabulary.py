"""The names that a model may use, bound to UFL and DOLFINx."""

import functools
import logging

import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from ufl.algorithms import expand_derivatives
from ufl.algorithms.analysis import extract_coefficients

import fields
import meshes
import tableaux
from settings import Settings
from stepper import TimeStepper

logging.disable(logging.INFO)


class Measure:
    """dx, ds or dS on the model's latest mesh; markers may be names."""

    def __init__(self, words: "Vocabulary", kind: str) -> None:
        self.words, self.kind = words, kind

    def __call__(
        self, markers: object = None, degree: int | None = None, domain: object = None
    ) -> ufl.Measure:
        mesh = self.words.mesh
        tags = {"dx": mesh.cell_tags, "ds": mesh.facet_tags, "dS": None}[self.kind]
        where = "everywhere" if markers is None else meshes.marker_numbers(mesh, markers)
        return ufl.Measure(self.kind, mesh, where, subdomain_data=tags)(
            degree=degree, subdomain_id=where
        )

    def __rmul__(self, integrand: object) -> ufl.Form:
        return integrand * self()


class Vocabulary:
    def __init__(self, settings: Settings, time: str) -> None:
        self.settings, self.time, self.mesh = settings, time, None
        self.rates: dict[fem.Function, fem.Function] = {}
        self.compiled: dict[tuple, fem.FormMetaClass] = {}
        own = {name: getattr(self, name) for name in dir(type(self)) if not name.startswith("_")}
        self.names = (
            {name: getattr(ufl, name) for name in ufl.__all__}
            | vars(tableaux)
            | own
            | {
                "dx": Measure(self, "dx"),
                "ds": Measure(self, "ds"),
                "dS": Measure(self, "dS"),
                "AI": "AI",
                "IA": "IA",
                "atan2": ufl.atan_2,
                "CellSize": ufl.CellDiameter,
                "Function": fields.Function,
                "DirichletBC": fields.DirichletBC,
                "MixedFunctionSpace": fields.mixed,
                "project": lambda value, space: fields.Function(space).project(value),
                "TimeStepper": functools.partial(TimeStepper, self),
                "MeshConstant": lambda mesh: self,
                "VectorSpaceBasis": lambda **how: how,
                "MixedVectorSpaceBasis": lambda space, parts: parts,
            }
        )

    def _use(self, grid: meshes.Grid) -> dolfinx.mesh.Mesh:
        self.mesh = meshes.build(grid)
        return self.mesh

    def IntervalMesh(self, n: float, a: float, b: float | None = None) -> dolfinx.mesh.Mesh:
        return self._use(
            meshes.box([round(n)], [0 if b is None else a], [a if b is None else b], True)
        )

    def RectangleMesh(
        self,
        nx: float,
        ny: float,
        Lx: float,
        Ly: float,
        quadrilateral: bool = False,
        diagonal: str = "left",
    ) -> dolfinx.mesh.Mesh:
        return self._use(
            meshes.box([round(nx), round(ny)], [0, 0], [Lx, Ly], quadrilateral, diagonal)
        )

    def BoxMesh(
        self,
        nx: float,
        ny: float,
        nz: float,
        Lx: float,
        Ly: float,
        Lz: float,
        hexahedral: bool = False,
    ) -> dolfinx.mesh.Mesh:
        return self._use(
            meshes.box([round(nx), round(ny), round(nz)], [0, 0, 0], [Lx, Ly, Lz], hexahedral)
        )

    def UnitIntervalMesh(self, n: float) -> dolfinx.mesh.Mesh:
        return self.IntervalMesh(n, 1)

    def UnitSquareMesh(self, nx: float, ny: float, **how: object) -> dolfinx.mesh.Mesh:
        return self.RectangleMesh(nx, ny, 1, 1, **how)

    def UnitCubeMesh(self, nx: float, ny: float, nz: float, **how: object) -> dolfinx.mesh.Mesh:
        return self.BoxMesh(nx, ny, nz, 1, 1, 1, **how)

    def Mesh(self, name: str) -> dolfinx.mesh.Mesh:
        return self._use(meshes.read(self.settings.mesh or self.settings.model.parent / name))

    def MeshHierarchy(
        self, mesh: dolfinx.mesh.Mesh, refinements: float, snap: dict | None = None
    ) -> list[dolfinx.mesh.Mesh]:
        grid = mesh.grid
        by_number = {
            meshes.marker_numbers(mesh, marker)[0]: point for marker, point in (snap or {}).items()
        }
        for _ in range(round(refinements)):
            grid = meshes.refine(grid, by_number)
        return [self._use(grid)]

    def _element(self, mesh: dolfinx.mesh.Mesh, family: str, degree: int) -> ufl.FiniteElement:
        return ufl.FiniteElement(
            {"P": "CG", "Q": "CG", "DQ": "DG"}.get(family, family), mesh.ufl_cell(), degree
        )

    def FunctionSpace(self, mesh: dolfinx.mesh.Mesh, family: str, degree: int) -> fields.Space:
        return fields.Space(mesh, self._element(mesh, family, degree))

    def VectorFunctionSpace(
        self, mesh: dolfinx.mesh.Mesh, family: str, degree: int, dim: int | None = None
    ) -> fields.Space:
        return fields.Space(mesh, ufl.VectorElement(self._element(mesh, family, degree), dim=dim))

    def TensorFunctionSpace(
        self, mesh: dolfinx.mesh.Mesh, family: str, degree: int
    ) -> fields.Space:
        return fields.Space(mesh, ufl.TensorElement(self._element(mesh, family, degree)))

    def Constant(self, value: object) -> object:
        return (
            ufl.as_tensor(np.array(value, dtype=float).tolist()) if np.ndim(value) else float(value)
        )

    def ChangingConstant(self, value: float) -> fem.Constant:
        return fem.Constant(self.mesh, float(value))

    def rate(self, function: fem.Function) -> fem.Function:
        """The coefficient that stands for Dt(function) until the stages are expanded."""
        if function not in self.rates:
            self.rates[function] = fem.Function(function.function_space)
        return self.rates[function]

    def Dt(self, value: object) -> ufl.core.expr.Expr:
        value, t = expand_derivatives(ufl.as_ufl(value)), self.names[self.time]
        clock = ufl.variable(t)
        terms = [ufl.diff(ufl.replace(value, {t: clock}), clock)]
        terms += [ufl.derivative(value, f, self.rate(f)) for f in extract_coefficients(value)]
        return ufl.algorithms.strip_variables(expand_derivatives(sum(terms[1:], terms[0])))

    def assemble(self, functional: ufl.Form) -> float:
        key = (
            functional.signature(),
            *map(id, functional.coefficients()),
            *map(id, functional.constants()),
        )
        if key not in self.compiled:
            self.compiled[key] = fields.form(functional)
        return fem.assemble_scalar(self.compiled[key])

    def norm(self, value: ufl.core.expr.Expr, norm_type: str = "L2") -> float:
        square = ufl.inner(value, value)
        if norm_type.upper() == "H1":
            square += ufl.inner(ufl.grad(value), ufl.grad(value))
        return self.assemble(square * Measure(self, "dx")()) ** 0.5

    def errornorm(
        self, exact: ufl.core.expr.Expr, computed: ufl.core.expr.Expr, norm_type: str = "L2"
    ) -> float:
        return self.norm(exact - computed, norm_type)
