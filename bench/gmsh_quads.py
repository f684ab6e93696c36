"""Meshes the faces of a STEP file with quads in Gmsh: frontal-Delaunay, Blossom, then one split.

Usage: gmsh_quads.py PART SIZE OUTPUT. Prints the seconds that meshing took.
"""
import sys
import time

import gmsh

part, size, output = sys.argv[1], float(sys.argv[2]), sys.argv[3]
gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
gmsh.open(part)
options = {
    "Algorithm": 6,
    "RecombineAll": 1,
    "RecombinationAlgorithm": 1,
    "SubdivisionAlgorithm": 1,
    "MeshSizeMin": 2 * size,
    "MeshSizeMax": 2 * size,
}
for name, value in options.items():
    gmsh.option.setNumber("Mesh." + name, value)
start = time.perf_counter()
gmsh.model.mesh.generate(2)
print(time.perf_counter() - start)
gmsh.write(output)
