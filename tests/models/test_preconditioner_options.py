"""What the options of the named preconditioners select, keep and refuse."""

import re

import pytest

# The stages reproduce u = (1 + t^2) (y^2, x^2) and p = t (x - 1/2), which lie in the spaces.
STOKES = """
levels = Constant(1)
mesh = MeshHierarchy(UnitSquareMesh(3, 3), levels)[-1]
Z = VectorFunctionSpace(mesh, "CG", 2) * FunctionSpace(mesh, "CG", 1)
x, y = SpatialCoordinate(mesh)
t = Constant(0)
dt = Constant(0.1)
T = Constant(0.3)
flow = (1 + t**2) * as_vector([y**2, x**2])
pressure = t * (x - 0.5)
z = Function(Z)
z.sub(0).interpolate(flow)
u, p = split(z)
v, q = TestFunctions(Z)
f = Dt(flow) - div(grad(flow)) + grad(pressure)
F = (inner(Dt(u) - f, v) + inner(grad(u), grad(v)) - p * div(v) + div(u) * q) * dx
stepper = TimeStepper(
    F, RadauIIA(2), t, dt, z, bcs=DirichletBC(Z.sub(0), flow, "on_boundary"),
    nullspace=MixedVectorSpaceBasis(Z, [Z.sub(0), VectorSpaceBasis(constant=True)]),
    solver_parameters={"snes_type": "ksponly", "ksp_type": "fgmres", "ksp_rtol": 1e-11})
stepper.monitor(u=errornorm(flow, u), p=norm(grad(p - pressure)))
stepper.run(T)
"""

IRKSOME_RANA = (
    "-mat_type aij -pc_type python -pc_python_type irksome.RanaDU -aux_pc_type fieldsplit "
    "-aux_pc_fieldsplit_type multiplicative -aux_pc_fieldsplit_0_fields 0,1 "
    "-aux_pc_fieldsplit_1_fields 2,3 -aux_fieldsplit_pc_type mg "
    "-aux_fieldsplit_mg_levels_ksp_type gmres -aux_fieldsplit_mg_levels_pc_type python "
    "-aux_fieldsplit_mg_levels_pc_python_type firedrake.ASMVankaPC "
    "-aux_fieldsplit_mg_levels_pc_vanka_construct_dim 0 "
    "-aux_fieldsplit_mg_levels_pc_vanka_exclude_subspaces 1 "
    "-aux_fieldsplit_mg_coarse_pc_type python "
    "-aux_fieldsplit_mg_coarse_pc_python_type firedrake.AssembledPC "
    "-aux_fieldsplit_mg_coarse_assembled_pc_type lu"
)


@pytest.mark.parametrize(
    ("options", "name", "ranks"),
    [
        ("-pc_type lu", "lu", 1),
        ("-pc_type lu", "lu", 2),
        ("-pc_type rana", "rana ld (lu)", 1),
        ("-pc_type mg", "mg (vanka)", 1),
        ("-pc_type mg -pc_mg_type full", "mg (vanka)", 3),
        ("-pc_type mg -mg_coarse_pc_type rana -mg_coarse_ksp_type gmres", "mg (vanka)", 1),
        ("-pc_type mg -mg_coarse_pc_type redundant", "mg (vanka)", 2),
        ("-pc_type mg levels=0", "mg (one level, lu)", 1),
        (IRKSOME_RANA, "rana du (mg (vanka))", 2),
    ],
)
def test_enclosed_flow_is_solved(irkc, options, name, ranks):
    result = irkc.run(STOKES, *options.split(), ranks=ranks)
    assert result.last["u"] < 1e-8
    assert result.last["p"] < 1e-6
    assert name in result.stats["solver"]
    assert "warning" not in result.stderr


@pytest.mark.sanitize
def test_view_describes_every_layer(irkc):
    view = irkc.run(STOKES, "T=0.1", "-snes_view", *IRKSOME_RANA.split()).stdout
    assert "type: rana" in view
    assert "replaced by DU of A = LDU" in view
    assert "block of stage 1" in view
    assert "(block_1_mg_levels_1_)" in view
    # One patch for each vertex; an inner one has 19 velocity nodes and its own pressure.
    assert "49 patches of up to 39 dofs, each coupling 1 stage" in view


def test_constant_matrices_are_built_once(irkc):
    log = irkc.run(STOKES, "-pc_type", "rana", "-log_view").stdout
    counts = {event: int(count) for event, count in re.findall(r"(?m)^(\w+) +(\d+) 1\.0 ", log)}
    assert counts["KSPSolve"] >= 3
    assert counts["IrkMatrix"] == 2  # M and K
    assert counts["IrkAssembleAIJ"] == counts["MatLUFactorNum"] == 2  # one for each stage


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-pc_type python -pc_python_type mine.Fancy", "mine.Fancy, which irkc does not have"),
        ("-pc_type rana -pc_rana_type lu", "pc_rana_type"),
        ("-pc_type mg -pc_mg_levels 5", "this mesh has 2 level"),
        ("-pc_type mg -pc_mg_levels 0", "must lie between 1 and"),
        ("-pc_type mg -pc_mg_galerkin both", "leave out -pc_mg_galerkin"),
        ("-pc_type vanka -pc_vanka_construct_dim 2", "some dofs would lie in no patch"),
        ("-pc_type fieldsplit -pc_fieldsplit_0_fields 0,4", "the fields of all stages are 0 to 3"),
        ("-pc_type fieldsplit -pc_fieldsplit_0_fields 0,1", "names field 2"),
        ("-pc_type fieldsplit -fieldsplit_pc_type star", "on a whole function space"),
    ],
)
def test_bad_options_are_named(irkc, options, message):
    result = irkc.run(STOKES, *options.split(), status=None)
    assert result.status in (1, 2)
    assert message in result.stderr
