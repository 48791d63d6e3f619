// The coarsest level of the cylinder study. To make it again: gmsh -2 -format msh22 channel.geo
inlet = 0.055; outlet = 0.078; cylinder = 0.0135;

Point(1) = {0, 0, 0, inlet};
Point(2) = {2.2, 0, 0, outlet};
Point(3) = {2.2, 0.41, 0, outlet};
Point(4) = {0, 0.41, 0, inlet};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};

Point(5) = {0.2, 0.2, 0};
Point(6) = {0.25, 0.2, 0, cylinder};
Point(7) = {0.2, 0.25, 0, cylinder};
Point(8) = {0.15, 0.2, 0, cylinder};
Point(9) = {0.2, 0.15, 0, cylinder};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 8}; Circle(7) = {8, 5, 9}; Circle(8) = {9, 5, 6};

Curve Loop(1) = {1:4}; Curve Loop(2) = {5:8}; Plane Surface(1) = {1, 2};
Physical Curve("inlet", 1) = {4};
Physical Curve("outlet", 2) = {2};
Physical Curve("walls", 3) = {1, 3};
Physical Curve("cylinder", 4) = {5:8};
Physical Surface("fluid", 5) = {1};
