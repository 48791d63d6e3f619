"""The stage-derivative formulation, all stages in one mixed space."""

import json
import resource
import time
import timeit
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
import ufl
from dolfinx import fem
from petsc4py import PETSc
from ufl.algorithms import expand_derivatives
from ufl.algorithms.analysis import extract_coefficients, extract_constants

from fields import DIRECT, Function, Interpolator, cell_dofs, form
from tableaux import ButcherTableau, rana_ld

if TYPE_CHECKING:
    from vocabulary import Vocabulary

RANA = {
    "ksp_type": "fgmres",
    "ksp_rtol": 1e-8,
    "ksp_gmres_restart": 50,
    "pc_type": "fieldsplit",
    "pc_fieldsplit_type": "multiplicative",
    "fieldsplit_ksp_type": "preonly",
    "fieldsplit_pc_type": "hypre",
}


class TimeStepper:
    def __init__(
        self,
        words: "Vocabulary",
        F: ufl.Form,
        method: ButcherTableau,
        t: fem.Constant,
        dt: fem.Constant,
        u: Function,
        bcs: object = (),
        splitting: str = "AI",
        bc_type: str = "DAE",
        nullspace: object = None,
        **ignored: object,
    ) -> None:
        self.started = time.perf_counter()
        self.words, self.method, self.t, self.dt, self.u, self.splitting = (
            words,
            method,
            t,
            dt,
            u,
            splitting,
        )
        self.bc_type = ignored.get("bc_method", bc_type)
        self.monitors: dict[str, Callable[[], object]] = {}
        self.F = expand_derivatives(F)
        space, stages = u.function_space, method.num_stages
        self.w = fem.Function(
            fem.FunctionSpace(space.mesh, ufl.MixedElement([space.ufl_element()] * stages))
        )
        self.stage_dofs = np.empty((stages, len(u.x.array)), dtype=np.int32)
        for i in range(stages):
            self.stage_dofs[i, cell_dofs(space)] = cell_dofs(self.w.function_space.sub(i))
        self.set_up_conditions(bcs if isinstance(bcs, (list, tuple)) else [bcs])
        self.set_up_solver(singular=nullspace is not None)

    def split(self, A: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A1 and the inverse of A2, where A = A1 A2."""
        return (A, np.eye(len(A))) if self.splitting == "AI" else (np.eye(len(A)), np.linalg.inv(A))

    def expand(self, A: np.ndarray) -> ufl.Form:
        shape, size = self.u.ufl_shape, int(np.prod(self.u.ufl_shape))
        A1, A2inv = self.split(A)

        def mix(weights: np.ndarray, field: ufl.core.expr.Expr) -> ufl.core.expr.Expr:
            parts = [
                sum(float(a) * field[j * size + k] for j, a in enumerate(weights) if abs(a) > 1e-14)
                for k in range(size)
            ]
            return (
                ufl.as_tensor(np.array(parts, dtype=object).reshape(shape).tolist())
                if shape
                else ufl.as_ufl(parts[0])
            )

        (v,), test = self.F.arguments(), ufl.TestFunction(self.w.function_space)
        still = {
            rate: ufl.zero(*rate.ufl_shape)
            for f, rate in self.words.rates.items()
            if f is not self.u
        }
        F = ufl.replace(self.F, still)
        return sum(
            ufl.replace(
                F,
                {
                    self.t: self.t + float(c) * self.dt,
                    v: mix(np.eye(len(A))[i], test),
                    self.u: self.u + self.dt * mix(A1[i], self.w),
                    self.words.rate(self.u): mix(A2inv[i], self.w),
                },
            )
            for i, c in enumerate(self.method.c)
        )

    def set_up_conditions(self, bcs: list) -> None:
        data = self.words.Dt if self.bc_type == "ODE" else lambda value: value
        self.conditions = [
            (bc.dofs, Interpolator(bc.space, data(bc.value), bc.cells)) for bc in bcs
        ]
        self.fixed = np.unique(np.concatenate([np.empty(0, np.int32), *(bc.dofs for bc in bcs)]))
        self.fixed_stage_dofs = np.sort(self.stage_dofs[:, self.fixed].ravel())
        self.homogeneous = [
            fem.dirichletbc(fem.Function(self.w.function_space), self.fixed_stage_dofs)
        ]

    def impose_conditions(self) -> None:
        if not self.conditions:
            return
        now, dt = float(self.t.value), float(self.dt.value)
        values, scratch = np.zeros(self.stage_dofs.shape), np.zeros(len(self.u.x.array))
        for i, c in enumerate(self.method.c):
            self.t.value = now + c * dt
            for dofs, interpolator in self.conditions:
                interpolator.write(scratch)
                values[i, dofs] = scratch[dofs]
        self.t.value = now
        A1, A2inv = self.split(self.method.A)
        g = values[:, self.fixed]
        w = (
            np.linalg.solve(A2inv, g)
            if self.bc_type == "ODE"
            else np.linalg.solve(A1, (g - self.u.x.array[self.fixed]) / dt)
        )
        self.w.x.array[self.stage_dofs[:, self.fixed]] = w

    def set_up_solver(self, singular: bool) -> None:
        settings = self.words.settings
        G = self.expand(self.method.A)
        J = expand_derivatives(ufl.derivative(G, self.w))
        single = expand_derivatives(
            sum(ufl.derivative(self.F, f) for f in (self.u, self.words.rate(self.u)))
        )
        linear = not {self.u, self.words.rate(self.u)} & set(extract_coefficients(single))
        self.frozen = linear and self.t not in extract_constants(single)
        self.residual_form, self.matrix_forms = form(G), [form(J)]
        if settings.rana:
            self.matrix_forms.append(
                form(ufl.derivative(self.expand(rana_ld(self.method.A)), self.w))
            )
        self.matrices = [fem.petsc.create_matrix(a) for a in self.matrix_forms]
        self.assembled_dt = None
        options = PETSc.Options()
        defaults = {
            "snes_type": "ksponly" if linear else "newtonls",
            "snes_linesearch_type": "basic",
            "snes_rtol": 1e-11,
            "snes_atol": 1e-13,
            "snes_stol": 1e-11,
            "mat_mumps_icntl_14": 200,
            "mat_mumps_icntl_24": int(singular),
        }
        for key, value in (defaults | (RANA if settings.rana else DIRECT)).items():
            for name in (
                [
                    key.replace("fieldsplit_", f"fieldsplit_{i}_")
                    for i in range(self.method.num_stages)
                ]
                if key.startswith("fieldsplit_")
                else [key]
            ):
                options[name] = value
        options.insertString(" ".join(settings.petsc))
        self.snes = PETSc.SNES().create(PETSc.COMM_SELF)
        self.snes.setFunction(self.residual, self.w.vector.duplicate())
        self.snes.setJacobian(self.jacobian, self.matrices[0], self.matrices[-1])
        self.snes.setFromOptions()
        if settings.rana:
            fields = [
                (str(i), PETSc.IS().createGeneral(np.sort(d), PETSc.COMM_SELF))
                for i, d in enumerate(self.stage_dofs)
            ]
            self.snes.ksp.pc.setFieldSplitIS(*fields)

    def residual(self, snes: PETSc.SNES, x: PETSc.Vec, out: PETSc.Vec) -> None:
        self.w.x.array[:] = x.array_r
        out.zeroEntries()
        fem.petsc.assemble_vector(out, self.residual_form)
        out.array[self.fixed_stage_dofs] = 0

    def jacobian(self, snes: PETSc.SNES, x: PETSc.Vec, J: PETSc.Mat, P: PETSc.Mat) -> None:
        if self.frozen and self.assembled_dt == float(self.dt.value):
            return
        self.assembled_dt = float(self.dt.value)
        self.w.x.array[:] = x.array_r
        for matrix, a in zip(self.matrices, self.matrix_forms):
            matrix.zeroEntries()
            fem.petsc.assemble_matrix(matrix, a, bcs=self.homogeneous)
            matrix.assemble()

    def advance(self) -> None:
        self.impose_conditions()
        x = self.w.vector.copy()
        self.snes.solve(None, x)
        if self.snes.getConvergedReason() < 0:
            raise SystemExit(
                f"the solve failed at t = {self.t.value}: reason {self.snes.getConvergedReason()}"
            )
        self.w.x.array[:] = x.array_r
        weights = self.method.b @ self.split(self.method.A)[1]
        self.u.x.array[:] += self.dt.value * weights @ x.array_r[self.stage_dofs]
        self.t.value += self.dt.value

    def monitor(self, **columns: Callable[[], object]) -> None:
        self.monitors |= columns

    def output(self, *fields: object, **options: object) -> None:
        """The peer writes no fields."""

    def row(self, step: int) -> str:
        values = (column() for column in self.monitors.values())
        numbers = (self.words.assemble(v) if isinstance(v, ufl.Form) else v for v in values)
        line = ",".join([str(step), *(repr(float(v)) for v in (self.t.value, *numbers))])
        if not self.words.settings.quiet:
            print(line)
        return line

    def time_kernels(self) -> dict[str, float]:
        """The fastest of a few assemblies of each kind."""
        direction = fem.Function(self.w.function_space)
        direction.x.array[:] = self.w.x.array[:] = 1
        action = form(ufl.derivative(self.expand(self.method.A), self.w, direction))
        out, matrix = self.w.vector.duplicate(), self.matrices[0]

        def fill() -> None:
            matrix.zeroEntries()
            fem.petsc.assemble_matrix(matrix, self.matrix_forms[0], bcs=self.homogeneous)
            matrix.assemble()

        tasks = {
            "residual": (lambda: fem.petsc.assemble_vector(out, self.residual_form), 20),
            "action": (lambda: fem.petsc.assemble_vector(out, action), 20),
            "matrices": (fill, 2),
        }
        return {
            name: min(timeit.repeat(task, timer=time.thread_time, number=1, repeat=n))
            for name, (task, n) in tasks.items()
        }

    def run(self, end: float) -> None:
        settings = self.words.settings
        if settings.kernels:
            print(json.dumps(self.time_kernels()))
            return
        stats = {
            "steps": 0,
            "nonlinear_iterations": 0,
            "linear_iterations": 0,
            "dofs": len(self.u.x.array),
            "setup_seconds": time.perf_counter() - self.started,
            "stepping_seconds": 0.0,
        }
        rows = [",".join(["step", "t", *self.monitors]), self.row(0)]
        while (left := end - self.t.value) > 1e-9 * self.dt.value:
            if left < (1 - 1e-9) * self.dt.value:
                self.dt.value = left
            before = time.perf_counter()
            self.advance()
            stats["stepping_seconds"] += time.perf_counter() - before
            stats["steps"] += 1
            stats["nonlinear_iterations"] += self.snes.getIterationNumber()
            stats["linear_iterations"] += self.snes.getLinearSolveIterations()
            rows.append(self.row(stats["steps"]))
        stats["peak_memory_bytes"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
        if settings.csv:
            settings.csv.write_text("\n".join(rows) + "\n")
        if settings.stats:
            settings.stats.write_text(json.dumps(stats) + "\n")
