"""Fields for ParaView, read back with meshio. Each is a polynomial that its space holds."""

import meshio
import numpy as np
import pytest
from harness import ROOT
from outputs import RAMP, read_pvd

MODEL = """
    mesh = {mesh}
    X = SpatialCoordinate(mesh)
    x, y, z = X[0], X[{dim} // 2], X[{dim} - 1]
    u = Function(FunctionSpace(mesh, "CG", 1))
    s = TimeStepper(Dt(u) * TestFunction(u.function_space()) * dx, BackwardEuler(), Constant(0),
                    Constant(1), u)
    for name, space, value in [{fields}]:
        s.output(name + ".pvd", Function(space, name=name).interpolate(value))
    s.run(0)
"""

ROTATION_3D = "as_vector([1 - y, x - 2 * z, 2 * y])"
CELLS = {  # the mesh, its dimension, and (name, kind of space, family, degree, value)
    "interval": (
        "UnitIntervalMesh(3)",
        1,
        [("P1", "", "CG", 1, "2 * x"), ("P5", "", "CG", 5, "x**5"), ("D2", "", "DG", 2, "x**2")],
    ),
    "triangle": (
        "UnitSquareMesh(2, 3)",
        2,
        [
            ("P1", "", "CG", 1, "x - y"),
            ("P6", "", "CG", 6, "x**4 * y**2"),
            ("vector", "Vector", "CG", 2, "as_vector([x * y, y])"),
            ("tensor", "Tensor", "DG", 1, "as_matrix([[x, y], [1 + 0 * x, x + y]])"),
            ("RT", "", "RT", 2, "as_vector([x * x, x * y])"),
            ("BDM", "", "BDM", 1, "as_vector([y, x - y])"),
            ("N1curl", "", "N1curl", 1, "as_vector([1 - y, x])"),
            ("MTW", "", "MTW", 3, "as_vector([y, x - y])"),
            ("Bell", "", "Bell", 5, "x**4 - x * y**3"),
        ],
    ),
    "quadrilateral": (
        "UnitSquareMesh(2, 3, quadrilateral=True)",
        2,
        [
            ("Q1", "", "CG", 1, "x * y"),
            ("Q4", "", "CG", 4, "x**4 * y**3"),
            ("S3", "", "S", 3, "x**3 * y"),
            ("D1", "", "DG", 1, "x * y"),
        ],
    ),
    "tetrahedron": (
        "UnitCubeMesh(1, 2, 1)",
        3,
        [
            ("P1", "", "CG", 1, "x - z"),
            ("P5", "", "CG", 5, "x * y**2 * z**2"),
            ("RT", "", "RT", 1, "as_vector([x, y, z - 1])"),
            ("BDM", "", "BDM", 1, ROTATION_3D),
            ("N1curl", "", "N1curl", 1, ROTATION_3D),
        ],
    ),
    "hexahedron": (
        "UnitCubeMesh(2, 1, 2, hexahedral=True)",
        3,
        [("Q1", "", "CG", 1, "x * y * z"), ("Q3", "", "CG", 3, "x**3 * y**2 * z")],
    ),
}


def write_fields(irkc, cell, ranks=1):
    mesh, dim, fields = CELLS[cell]
    listed = ", ".join(
        f"('{name}', {kind}FunctionSpace(mesh, '{family}', {degree}), {value})"
        for name, kind, family, degree, value in fields
    )
    irkc.run(MODEL.format(mesh=mesh, dim=dim, fields=listed), ranks=ranks)
    return {field: read_pvd(irkc.folder / f"{field[0]}.pvd")[1][0] for field in fields}


def evaluate(value, points, dim):
    """As the file holds it: vectors and tensors are padded to three dimensions."""

    def padded(entries):
        return np.stack([*entries, *[0 * entries[0]] * (3 - len(entries))], axis=1)

    names = {"x": points[:, 0], "y": points[:, dim // 2], "z": points[:, dim - 1]}
    names["as_vector"] = padded
    names["as_matrix"] = lambda rows: padded([padded(row) for row in rows]).reshape(-1, 9)
    return eval(value, names)


@pytest.mark.parametrize("cell", CELLS)
def test_every_element_on_one_rank_and_on_three(irkc, cell):
    dim = CELLS[cell][1]
    frames = write_fields(irkc, cell)
    serial = {field: meshio.read(path) for field, path in frames.items()}
    write_fields(irkc, cell, ranks=3)
    for field, path in frames.items():
        name, _, family, _, value = field
        parallel = meshio.read(path)
        cells = parallel.cells[0].data
        assert np.array_equal(cells, serial[field].cells[0].data)
        for grid in (serial[field], parallel):
            expected = evaluate(value, grid.points, dim)
            assert grid.point_data[name] == pytest.approx(expected, abs=1e-10), name

        distinct = len(np.unique(parallel.points.round(9), axis=0))
        assert len(parallel.points) == (distinct if family in ("CG", "S", "Bell") else cells.size)
        ends = {"quadrilateral": [1, 3], "hexahedron": [1, 3, 4]}.get(cell, [1, 2, 3][:dim])
        edges = parallel.points[cells[:, ends]] - parallel.points[cells[:, :1]]
        assert np.all(np.linalg.det(edges[:, :, :dim]) > 0)


@pytest.mark.parametrize("cell", CELLS)
def test_vtk_interpolates_the_same_field(irkc, cell):
    """Between the nodes, where a wrong order of them would show."""
    xml = pytest.importorskip("vtkmodules.vtkIOXML")
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonCore import reference

    for (name, _, _, _, value), path in write_fields(irkc, cell).items():
        reader = xml.vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(path))
        reader.Update()
        grid = reader.GetOutput()
        values = vtk_to_numpy(grid.GetPointData().GetArray(name))
        assert grid.GetNumberOfCells() > 0
        for index in range(grid.GetNumberOfCells()):
            piece = grid.GetCell(index)
            ids = [piece.GetPointId(node) for node in range(piece.GetNumberOfPoints())]
            point, weights = [0.0] * 3, [0.0] * len(ids)
            piece.EvaluateLocation(reference(0), [0.13, 0.29, 0.41], point, weights)
            expected = evaluate(value, np.array([point]), CELLS[cell][1])[0]
            assert np.array(weights) @ values[ids] == pytest.approx(expected, abs=1e-9), name


@pytest.mark.sanitize
def test_output_follows_the_unknown_each_kth_step_and_the_last(irkc):
    irkc.run(RAMP, "--output", "u.pvd", "--every", 3)
    times, frames = read_pvd(irkc.folder / "u.pvd")
    assert times == [0, 0.375, 0.75, 1]
    for t, frame in zip(times, frames):
        grid = meshio.read(frame)
        x, y, _ = grid.points.T
        assert grid.cells[0].type == "VTK_LAGRANGE_TRIANGLE"
        assert grid.point_data["u"] == pytest.approx((1 + t) * (x**2 + 2 * y**2), abs=1e-8)


def test_jumps_expressions_and_odd_names_on_a_periodic_mesh(irkc):
    model = """
        mesh = PeriodicIntervalMesh(4, 1)
        x, = SpatialCoordinate(mesh)
        Z = FunctionSpace(mesh, "CG", 2) * FunctionSpace(mesh, "DG", 0)
        z = Function(Z)
        a, b = split(z)
        v, w = TestFunctions(Z)
        z.sub(0).interpolate(x * (1 - x))
        z.sub(1).interpolate(x)
        t = Constant(0)
        s = TimeStepper((Dt(a) * v + Dt(b) * w) * dx, BackwardEuler(), t, Constant(1), z)
        s.output("smooth.pvd", z.sub(0))
        s.output("more.pvd", every=2, **{'<θ & "φ">': t * a.dx(0)})
        s.run(3)
    """
    irkc.run(model, "--output", "z.pvd", ranks=2)
    smooth = meshio.read(irkc.folder / "smooth_0.vtu")
    assert sorted(smooth.points[:, 0]) == pytest.approx(np.linspace(0, 1, 9))

    both = meshio.read(irkc.folder / "z_3.vtu")
    cells = both.cells[0].data
    middles = both.points[cells, 0].mean(axis=1)
    assert list(both.point_data) == ["a", "b"]
    assert both.point_data["b"][cells] == pytest.approx(np.outer(middles, [1, 1, 1]))

    times, frames = read_pvd(irkc.folder / "more.pvd")
    assert times == [0, 2, 3]
    grid = meshio.read(frames[1])
    assert grid.point_data['<θ & "φ">'] == pytest.approx(2 - 4 * grid.points[:, 0], abs=1e-8)


def test_curved_cells_stay_curved(irkc):
    seed = ROOT / "tests" / "fuzz" / "seeds" / "2-simplex-2-msh41.msh"
    bent = meshio.read(seed)
    bent.points[:, 1] += 0.1 * bent.points[:, 0] ** 2
    cells = [("triangle6", bent.cells_dict["triangle6"])]
    meshio.write(irkc.folder / "bent.msh", meshio.Mesh(bent.points, cells), "gmsh22", binary=False)
    fields = "('one', FunctionSpace(mesh, 'CG', 1), 1)"
    irkc.run(MODEL.format(mesh="Mesh('bent.msh')", dim=2, fields=fields))
    written = meshio.read(irkc.folder / "one_0.vtu").points
    assert np.unique(written.round(9), axis=0) == pytest.approx(
        np.unique(bent.points.round(9), axis=0)
    )
