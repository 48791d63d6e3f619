/* What to write for the parts of Firedrake, UFL and Irksome that irkc lacks. */
#include "model/builtin.h"

#include <string.h>

/* A plain word is a global name, ".word" an attribute, "word=" a keyword, and 'word' a family. */
static const struct {
  const char *names, *advice;
} gaps[] = {
    {"TrialFunction TrialFunctions lhs rhs action adjoint",
     "write F with the Function u itself; the compiler derives the Jacobian, and sees whether the "
     "problem is linear"},
    {"solve LinearVariationalProblem LinearVariationalSolver NonlinearVariationalProblem "
     "NonlinearVariationalSolver LinearSolver",
     "the TimeStepper does all solving; set an initial state by project or interpolate, and add a "
     "constraint as a field without Dt"},
    {".advance", "stepper.run(T) takes all the steps, in place of the loop; a host program takes "
                 "single ones by irkc --emit=library"},
    {".solver_stats .solver .num_steps .num_nonlinear_iterations .num_linear_iterations",
     "the program's --stats FILE writes the counts of steps and iterations"},
    {"File VTKFile .write", "write stepper.output(\"file.pvd\", u)"},
    {"CheckpointFile DumbCheckpoint HDF5File",
     "give the program --checkpoint FILE and --restart FILE"},
    {"plot tripcolor triplot trisurf tricontour tricontourf quiver plt",
     "stepper.output writes fields for ParaView, and the program's --plot draws the monitors"},
    {"np numpy", "pi, sqrt, sin and their kin need no prefix, and a list serves for an array"},
    {"PETSc Sys OptionsManager parameters .parameters",
     "give PETSc's options in solver_parameters or on the program's command line, and quadrature "
     "degrees as dx(degree=4)"},
    {".dat .vector .values",
     "dofs cannot be reached from a model; use interpolate, assign, assemble "
     "and at, or a host program by irkc --emit=library"},
    {".coordinates",
     "read coordinates by SpatialCoordinate(mesh); to move a mesh, change its file"},
    {".dim .num_cells .num_vertices .dof_count",
     "sizes are known only when the program runs, and --stats reports them"},
    {".apply .homogenize .set_value",
     "the stepper applies its bcs itself, and their values may hold t; start from a state that "
     "meets them by interpolate"},
    {"'R' 'Real'", "write Constant((a, b))"},
    {"'Argyris' 'Hermite' 'Morley' 'HCT'",
     "fourth-order problems take 'Bell', or 'CG' with penalties in dS"},
    {"Expression", "write the formula itself, in x, y = SpatialCoordinate(mesh) and t"},
    {"EquationBC", "impose such a condition weakly, by terms in ds"},
    {"BoundsConstrainedDirichletBC bounds= bc_constraints= basis_type=",
     "bounds on the solution are not supported; a penalty term with min_value or max_value comes "
     "near"},
    {"VectorElement TensorElement MixedElement",
     "write VectorFunctionSpace, TensorFunctionSpace or V * W"},
    {"EnrichedElement BrokenElement RestrictedElement TensorProductElement HDivElement "
     "HCurlElement variant=",
     "the families are CG, DG, S, RT, BDM, N1curl, MTW and Bell, each in one variant"},
    {"symmetry=", "all entries of a tensor are stored; for fewer, take a vector and as_matrix"},
    {".ufl_element", "name the family and the degree again"},
    {".cell_subset subset=", "write one term for each material, as in k * u * v * dx(\"steel\")"},
    {"RandomGenerator PCG64 random", "there are no random fields; add up some sines of x"},
    {"unit_vector", "write Identity(d)[i, :]"},
    {"ExtrudedMesh ds_t ds_b ds_v ds_tb dS_h dS_v",
     "meshes are not extruded; use BoxMesh(..., hexahedral=True) with ds and dS"},
    {"UnitDiskMesh UnitBallMesh AnnulusMesh CylinderMesh UnitTriangleMesh UnitTetrahedronMesh "
     "TensorRectangleMesh TensorBoxMesh OpenCascadeMeshHierarchy",
     "make the mesh with Gmsh and write Mesh(\"file.msh\"); MeshHierarchy(..., snap=...) keeps a "
     "curved boundary"},
    {"IcosahedralSphereMesh UnitIcosahedralSphereMesh CubedSphereMesh UnitCubedSphereMesh "
     "TorusMesh CircleManifoldMesh CellNormal",
     "a mesh must have the dimension of the space that it lies in"},
    {"PeriodicBoxMesh PeriodicUnitCubeMesh", "periodic meshes have one or two dimensions"},
    {"Interpolator Projector prolong restrict inject",
     "write interpolate(e, V) or project(e, V); within stepper.output(...) they follow the "
     "solution"},
    {"IMEX4 IMEXEuler", "write ARS_DIRK_IMEX(4, 4, 3) or ARS_DIRK_IMEX(1, 1, 1)"},
    {"VertexOnlyMesh PointEvaluator", "write u.at(point)"},
    {"MinCellEdgeLength MaxCellEdgeLength MinFacetEdgeLength MaxFacetEdgeLength",
     "the measures of size are CellDiameter, CellVolume, FacetArea and Circumradius"},
    {"cell_avg facet_avg", "write the mean as a field of its own, in DG of degree 0"},
    {"π Pi", "write pi"},
    {"imag", "numbers are real, so it is 0"},
    {"bessel_I bessel_J bessel_K bessel_Y", "write a series, by sum(... for k in range(n))"},
    {"RadauIIAIMEXMethod DIRKIMEXMethod",
     "write TimeStepper(F, ARS_DIRK_IMEX(2, 3, 2), t, dt, u, Fexp=G)"},
    {"DIRKTimeStepper ExplicitTimeStepper StageValueTimeStepper StageDerivativeTimeStepper "
     "AdaptiveTimeStepper getForm getFormStage",
     "write TimeStepper(F, method, t, dt, u), with stage_type= or adaptive_parameters="},
    {"GalerkinTimeStepper DiscontinuousGalerkinTimeStepper ContinuousPetrovGalerkinScheme "
     "DiscontinuousGalerkinScheme",
     "with their usual quadrature, continuous Galerkin in time is GaussLegendre(s) and "
     "discontinuous Galerkin is RadauIIA(s)"},
    {"NystromStepper StageDerivativeNystromTimeStepper ExplicitNystromTimeStepper "
     "NystromDIRKTimeStepper",
     "write a first-order system, with a field for w = Dt(u)"},
    {"ForwardEuler ExplicitEuler", "write SSPButcherTableau(1, 1)"},
    {"CrankNicolson", "write LobattoIIIA(2)"},
    {"ImplicitMidpoint", "write GaussLegendre(1)"},
    {"RK4 PEPRK SSPK_DIRK_IMEX LobattoIIIB", "give its coefficients to ButcherTableau(A, b, c)"},
    {"RanaLD RanaDU RanaBase ASMStarPC ASMVankaPC IRKAuxiliaryOperatorPC AuxiliaryOperatorPC "
     "appctx=",
     "a preconditioner is named in solver_parameters, as in {\"pc_type\": \"rana\"}, and none is "
     "written in Python"},
    {"J= Jp=", "the compiler derives the exact Jacobian"},
    {"near_nullspace= transpose_nullspace=", "only nullspace= is read"},
    {"form_compiler_parameters= scheme= rule=", "choose quadrature by dx(degree=4)"},
    {"options_prefix=", "the program's options need no prefix"},
    {"bcs=", "only TimeStepper takes conditions; interpolate gives a state that meets them"},
    {"KI= KP= max_reject= onscale_factor= safety_factor= gamma0_params=",
     "the step controller sets its own gains"},
    {"isinstance type hasattr getattr open input eval exec",
     "a model only describes its problem; take inputs as Constants or by -D"},
};

static bool has_word(const char *words, const char *word) {
  const size_t length = strlen(word);
  while (*words) {
    const size_t own = strcspn(words, " ");
    if (own == length && memcmp(words, word, length) == 0) return true;
    words += own + (words[own] == ' ');
  }
  return false;
}

const char *advice_for(const char *name) {
  for (size_t n = 0; n < sizeof gaps / sizeof *gaps; n++)
    if (has_word(gaps[n].names, name)) return gaps[n].advice;
  return NULL;
}
