"""Writes the Gmsh files of tests."""


def msh(nodes, kind, cells):
    """MSH 2.2 text. Nodes are numbered from 1; `kind` is Gmsh's number for the type of cell."""
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", len(nodes)]
    lines += [f"{n} {x:.17g} {y:.17g} {z:.17g}" for n, (x, y, z) in enumerate(nodes, 1)]
    lines += ["$EndNodes", "$Elements", len(cells)]
    lines += [f"{n} {kind} 0 " + " ".join(map(str, cell)) for n, cell in enumerate(cells, 1)]
    return "\n".join(map(str, [*lines, "$EndElements", ""]))
