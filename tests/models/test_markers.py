"""Markers: what `irkc --check` knows of them, and one that lies inside the mesh."""

import pytest

# [0, 2] in two cells, with its middle marked.
ROD = """\
$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
0 7 "middle"
$EndPhysicalNames
$Nodes
3
1 0 0 0
2 1 0 0
3 2 0 0
$EndNodes
$Elements
3
1 15 2 7 1 2
2 1 2 4 1 1 2
3 1 2 4 1 2 3
$EndElements
"""

MODEL = """
mesh = Mesh("rod.msh")
held = ["on_boundary", "middle"]
region = dx
V = FunctionSpace(mesh, "CG", 2)
u, v = Function(V), TestFunction(V)
t, dt = Constant(0), Constant(1e12)
F = (Dt(u) * v + inner(grad(u), grad(v))) * dx - 2 * v * region
stepper = TimeStepper(F, RadauIIA(1), t, dt, u, bcs=DirichletBC(V, 0, held))
stepper.monitor(area=u * dx)
stepper.run(dt)
"""


def test_a_condition_holds_on_the_boundary_and_inside(irkc):
    """The steady state is x (1 - x) on each half."""
    irkc.write("rod.msh", ROD)
    irkc.check(MODEL, defines={"region": "dx(4)"})
    assert irkc.run(MODEL).last["area"] == pytest.approx(1 / 3, rel=1e-9)


@pytest.mark.parametrize(
    ("defines", "complaint"),
    [
        ({"held": "'centre'"}, 'no facet marker "centre"; it has 7 ("middle")'),
        ({"region": "dx(7)"}, "no cell marker 7; it has 4"),
        ({"mesh": "PeriodicUnitSquareMesh(3, 3, 'x')", "held": 1}, "marker 1; it has 3, 4"),
        ({"mesh": "MeshHierarchy(Mesh('rod.msh'), 1, snap={2: [1]})[-1]"}, "no facet marker 2"),
    ],
)
def test_check_finds_a_missing_marker_that_another_mesh_may_have(irkc, defines, complaint):
    irkc.write("rod.msh", ROD)
    assert complaint in irkc.check(MODEL, defines, status=1).stderr
    irkc.execute("irkc", *irkc.model_words(MODEL, defines))


def test_check_reads_the_whole_mesh(irkc):
    irkc.write("rod.msh", ROD.replace("3 2 0 0", "3 1 0 0"))
    assert "element 3 is degenerate" in irkc.check(MODEL, status=1).stderr
