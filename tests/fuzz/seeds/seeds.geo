// The meshes in this folder, named DIMENSION-CELLS-ORDER-FORMAT[-binary].msh. For instance:
//   gmsh -2 -setnumber boxes 1 -order 2 -format msh41 -bin seeds.geo -o 2-box-2-msh41-binary.msh
DefineConstant[boxes = 0, solid = 0];
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 3; Transfinite Curve{2, 4} = 2; Transfinite Surface{1};
If (boxes) Recombine Surface{1}; EndIf
Physical Curve("walls", 1) = {1, 3}; Physical Curve("floor", 2) = {1};
Physical Surface("plate", 3) = {1};
If (solid)
  If (boxes) Extrude {0, 0, 1} { Surface{1}; Layers{1}; Recombine; }
  Else Extrude {0, 0, 1} { Surface{1}; Layers{1}; } EndIf
  Physical Volume("block", 4) = {1};
EndIf
