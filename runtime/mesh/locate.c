#include "mesh/locate.h"

#include "mesh/geometry.h"

#include <math.h>

enum { NUM_REMEMBERED = 256, MAX_NEWTON_STEPS = 30 };

/* How far outside its reference cell a point may lie. */
static const double TOLERANCE = 1e-8;

/* The latest points, in a ring. */
struct IrkLocationCache {
  int count, next;
  struct {
    double x[3];
    IrkLocation location;
  } list[NUM_REMEMBERED];
};

/* Whether x is in the nodes' bounding box, widened by as much as a curved cell can bulge. */
static bool may_hold(const IrkMesh *mesh, const double *nodes, const double *x) {
  const double margin = mesh->geometry == IRK_GEOMETRY_CURVED ? 0.5 : 1e-3;
  for (int i = 0; i < mesh->dim; i++) {
    double low = nodes[i], high = low;
    for (int n = 1; n < mesh->nodes_per_cell; n++) {
      low = PetscMin(low, nodes[n * mesh->dim + i]);
      high = PetscMax(high, nodes[n * mesh->dim + i]);
    }
    if (!(fabs(x[i] - (low + high) / 2) <= (0.5 + margin) * (high - low))) return false;
  }
  return true;
}

/* Solves x(X) = x by Newton's method, from the cell's centre. */
static bool holds(const IrkMesh *mesh, const double *nodes, const double *x, double X[3]) {
  const int dim = mesh->dim;
  irk_geometry_centroid(mesh->cell, X);
  for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
    IrkShape shape;
    IrkChart chart;
    double moved = 0;
    irk_geometry_shape(mesh->cell, mesh->geometry, X, &shape);
    irk_geometry_chart(&shape, nodes, &chart);
    for (int i = 0; i < dim; i++) {
      double change = 0;
      for (int j = 0; j < dim; j++) change += chart.inverse[i][j] * (x[j] - chart.x[j]);
      X[i] += change;
      moved += fabs(change);
    }
    if (moved < TOLERANCE) return irk_geometry_excess(mesh->cell, X) <= TOLERANCE;
  }
  return false;
}

static PetscErrorCode search(const IrkMesh *mesh, const double *x, const char *where,
                             IrkLocation *location) {
  char point[96];
  PetscMPIInt rank;
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(mesh->comm, &rank));
  *location = (IrkLocation){.rank = INT_MAX};
  for (int cell = 0; cell < mesh->num_owned && location->rank != rank; cell++) {
    const double *nodes = irk_mesh_cell_nodes(mesh, cell);
    if (!may_hold(mesh, nodes, x) || !holds(mesh, nodes, x, location->X)) continue;
    location->rank = rank;
    location->cell = cell;
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &location->rank, 1, MPI_INT, MPI_MIN, mesh->comm));
  for (int i = 0, used = 0; i < mesh->dim; i++)
    used += snprintf(point + used, sizeof point - used, "%s%.12g", i ? ", " : "", x[i]);
  PetscCheck(location->rank < INT_MAX, mesh->comm, PETSC_ERR_USER_INPUT,
             "%s: the point (%s) lies outside the mesh", where, point);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_mesh_locate(IrkMesh *mesh, const double *x, const char *where,
                               IrkLocation *location) {
  PetscFunctionBeginUser;
  if (!mesh->locations) PetscCall(PetscNew(&mesh->locations));
  IrkLocationCache *cache = mesh->locations;
  for (int n = 0; n < cache->count; n++) {
    bool same = true;
    for (int i = 0; i < mesh->dim; i++) same = same && cache->list[n].x[i] == x[i];
    if (!same) continue;
    *location = cache->list[n].location;
    PetscFunctionReturn(0);
  }
  PetscCall(search(mesh, x, where, location));
  PetscCall(PetscArraycpy(cache->list[cache->next].x, x, mesh->dim));
  cache->list[cache->next].location = *location;
  cache->count = PetscMax(cache->count, cache->next + 1);
  cache->next = (cache->next + 1) % NUM_REMEMBERED;
  PetscFunctionReturn(0);
}
