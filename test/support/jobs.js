// Small files that say much beside their cells.

/** Two hexahedra, a shell on one and a beam on an edge, with loads by number and by set. */
export const JOB = `*HEADING
Two blocks
*NODE, NSET=all
11,0,0,0\n12,1,0,0\n13,2,0,0\n14,0,1,0\n15,1,1,0\n16,2,1,0\n21,0,0,1\n22,1,0,1\n23,2,0,1\n24,0,1,1\n25,1,1,1\n26,2,1,1\n90,5,5,5
*ELEMENT, TYPE=C3D8R, ELSET=Solid
7,11,12,15,14,21,22,25,24\n9,12,13,16,15,22,23,26,25
*ELEMENT, TYPE=S4, ELSET=lid
30,21,24,25,22
*ELEMENT, TYPE=B31, ELSET=rib
40,12,11
*ELEMENT, TYPE=SPRINGA, ELSET=spring
50,26,90
*NSET, NSET=tip
26,13,23,16
*SURFACE, NAME=SOLID
9,S6
*BOUNDARY
11,1,2\n14,1,2
*STEP
*STATIC
*DLOAD
9,P2,3.5
*CLOAD
tip,3,1.
*END STEP
`;

/** Two quads, whose left and right edges are a periodic pair. */
export const PERIODIC = `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 0.5 1 0\n5 1.5 1 0\n6 2.5 1 0\n$EndNodes
$Elements\n4\n1 3 2 1 1 1 2 5 4\n2 3 2 1 1 2 3 6 5\n3 1 2 2 1 1 4\n4 1 2 3 2 3 6\n$EndElements
$Periodic\n1\n1 2 1\nAffine 1 0 0 2 0 1 0 0 0 0 1 0 0 0 0 1\n2\n3 1\n6 4\n$EndPeriodic
`;
