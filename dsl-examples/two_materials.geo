// A chip set into the underside of a heat spreader. Mesh it with: gmsh -2 two_materials.geo
fine = 0.08;
coarse = 0.2;
Point(1) = {0, 0, 0, coarse};  Point(2) = {1, 0, 0, fine};
Point(3) = {1, 0.3, 0, fine};  Point(4) = {2, 0.3, 0, fine};
Point(5) = {2, 0, 0, fine};    Point(6) = {3, 0, 0, coarse};
Point(7) = {3, 1, 0, coarse};  Point(8) = {0, 1, 0, coarse};
For k In {1:7}
  Line(k) = {k, k + 1};
EndFor
Line(8) = {8, 1};
Line(9) = {2, 5};
Curve Loop(1) = {1:8};            Plane Surface(1) = {1};
Curve Loop(2) = {9, -4, -3, -2};  Plane Surface(2) = {2};
Physical Surface("spreader") = {1};
Physical Surface("chip") = {2};
Physical Curve("cooled") = {7};
