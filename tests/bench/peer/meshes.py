"""Meshes with the interface's cell layout and boundary markers."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import dolfinx
import meshio
import numpy as np
import ufl
from mpi4py import MPI

CELLS = {
    "line": "interval",
    "triangle": "triangle",
    "quad": "quadrilateral",
    "tetra": "tetrahedron",
    "hexahedron": "hexahedron",
}
TENSOR_ORDER = {"quad": [0, 1, 3, 2], "hexahedron": [0, 1, 3, 2, 4, 5, 7, 6]}


@dataclass
class Grid:
    points: np.ndarray
    cells: np.ndarray
    cell: str
    facet_markers: dict[tuple[int, ...], int] = field(default_factory=dict)
    cell_markers: np.ndarray | None = None
    names: dict[str, int] = field(default_factory=dict)
    doubled: Callable[[], "Grid"] | None = (
        None  # set for boxes, whose markers follow from coordinates
    )


def box(
    counts: list[int], lower: list[float], upper: list[float], tensor: bool, diagonal: str = "left"
) -> Grid:
    dim = len(counts)
    axes = [np.linspace(a, b, n + 1) for a, b, n in zip(lower, upper, counts)]
    points = np.stack(np.meshgrid(*axes, indexing="ij"), -1).reshape(-1, dim)
    index = np.arange(len(points)).reshape([n + 1 for n in counts])
    shifts = [bits[::-1] for bits in itertools.product((0, 1), repeat=dim)]
    corners = np.stack(
        [index[tuple(slice(b, b + n) for b, n in zip(bits, counts))].ravel() for bits in shifts], 1
    )
    if dim == 1 or tensor:
        cell, parts = ("interval", "quadrilateral", "hexahedron")[dim - 1], [list(range(2**dim))]
    elif dim == 3:
        cell, parts = (
            "tetrahedron",
            [[0, a, a + b, 7] for a, b in itertools.permutations((1, 2, 4), 2)],
        )
    elif diagonal == "crossed":
        centres = points[corners].mean(1)
        corners = np.column_stack([corners, len(points) + np.arange(len(corners))])
        points = np.vstack([points, centres])
        cell, parts = "triangle", [[0, 1, 4], [1, 3, 4], [3, 2, 4], [2, 0, 4]]
    else:
        cell, parts = (
            "triangle",
            {"left": [[0, 1, 2], [1, 2, 3]], "right": [[0, 1, 3], [0, 2, 3]]}[diagonal],
        )
    cells = corners[:, parts].reshape(-1, len(parts[0]))
    return Grid(
        points,
        cells,
        cell,
        doubled=lambda: box([2 * n for n in counts], lower, upper, tensor, diagonal),
    )


def read(path: Path) -> Grid:
    data = meshio.read(path, "gmsh")
    dim = max(block.dim for block in data.cells)
    blocks = list(
        zip(data.cells, data.cell_data.get("gmsh:physical", [np.zeros(len(b)) for b in data.cells]))
    )
    (kind,) = {block.type for block, _ in blocks if block.dim == dim}
    cells = np.vstack([block.data for block, _ in blocks if block.dim == dim])
    used, cells = np.unique(cells[:, TENSOR_ORDER.get(kind, slice(None))], return_inverse=True)
    markers = np.concatenate([tags for block, tags in blocks if block.dim == dim])
    facets = {
        tuple(sorted(np.searchsorted(used, facet))): int(tag)
        for block, tags in blocks
        if block.dim == dim - 1
        for facet, tag in zip(block.data, tags)
    }
    names = {name: int(tag) for name, (tag, _) in data.field_data.items()}
    return Grid(
        data.points[used, :dim],
        cells.reshape(len(markers), -1),
        CELLS[kind],
        facets,
        markers,
        names,
    )


def refine(grid: Grid, snap: dict[int, ufl.core.expr.Expr]) -> Grid:
    if grid.doubled:
        return grid.doubled()
    assert grid.cell == "triangle", "only triangle files are refined"
    edges, middle = np.unique(
        np.sort(grid.cells[:, [[1, 2], [0, 2], [0, 1]]]).reshape(-1, 2), axis=0, return_inverse=True
    )
    points = np.vstack([grid.points, grid.points[edges].mean(1)])
    facets = {}
    for new, (a, b) in enumerate(edges, len(grid.points)):
        if marker := grid.facet_markers.get((a, b)):
            facets[a, new] = facets[b, new] = marker
            if marker in snap:
                points[new] = [component(tuple(points[new])) for component in snap[marker]]
    nodes = np.hstack([grid.cells, len(grid.points) + middle.reshape(-1, 3)])
    cells = nodes[:, [[0, 4, 5], [1, 3, 5], [2, 3, 4], [3, 4, 5]]].reshape(-1, 3)
    return Grid(points, cells, grid.cell, facets, np.repeat(grid.cell_markers, 4), grid.names)


def build(grid: Grid) -> dolfinx.mesh.Mesh:
    """A DOLFINx mesh that also carries its grid, facet_tags and cell_tags."""
    domain = ufl.Mesh(ufl.VectorElement("Lagrange", ufl.Cell(grid.cell), 1))
    mesh = dolfinx.mesh.create_mesh(MPI.COMM_SELF, grid.cells.astype(np.int64), grid.points, domain)
    dim = mesh.topology.dim
    mesh.topology.create_connectivity(dim - 1, dim)
    facets = np.asarray(dolfinx.mesh.exterior_facet_indices(mesh.topology), dtype=np.int32)
    node_of_vertex = np.empty(len(grid.points), dtype=np.int32)
    node_of_vertex[mesh.topology.connectivity(dim, 0).array] = mesh.geometry.dofmap.array
    facet_vertices = mesh.topology.connectivity(dim - 1, 0)
    nodes = node_of_vertex[facet_vertices.array.reshape(facet_vertices.num_nodes, -1)[facets]]
    vertices = np.asarray(mesh.geometry.input_global_indices)[nodes]
    markers = np.array(
        [grid.facet_markers.get(tuple(sorted(v)), 0) for v in vertices], dtype=np.int32
    )
    if grid.doubled:
        for axis, (side, end) in itertools.product(range(dim), enumerate((np.min, np.max))):
            on_side = np.isclose(grid.points[vertices, axis], end(grid.points[:, axis])).all(1)
            markers[on_side] = 2 * axis + side + 1
    mesh.grid, mesh.cell_tags = grid, None
    mesh.facet_tags = dolfinx.mesh.meshtags(mesh, dim - 1, facets, markers)
    if grid.cell_markers is not None:
        values = grid.cell_markers[mesh.topology.original_cell_index].astype(np.int32)
        mesh.cell_tags = dolfinx.mesh.meshtags(
            mesh, dim, np.arange(len(values), dtype=np.int32), values
        )
    return mesh


def marker_numbers(mesh: dolfinx.mesh.Mesh, markers: object) -> tuple[int, ...]:
    listed = markers if isinstance(markers, (tuple, list)) else [markers]
    return tuple(mesh.grid.names[m] if isinstance(m, str) else m for m in listed)
