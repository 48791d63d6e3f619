/* A Gmsh file, read by one rank, so that all ranks see one mesh or one error. */
#include "mesh/draft.h"

#include <stdlib.h>

/* Sends rank 0's array. The others allocate theirs as the reader would, with malloc. */
static PetscErrorCode share(MPI_Comm comm, bool root, void *address, size_t bytes) {
  const size_t most = 1 << 30;
  char *array = NULL;
  PetscFunctionBeginUser;
  if (root) {
    memcpy(&array, address, sizeof array);
  } else {
    if (bytes) array = malloc(bytes);
    memcpy(address, &array, sizeof array);
    PetscCheck(array || !bytes, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory for the mesh");
  }
  for (size_t done = 0; done < bytes; done += most)
    PetscCallMPI(MPI_Bcast(array + done, (int)PetscMin(most, bytes - done), MPI_BYTE, 0, comm));
  PetscFunctionReturn(0);
}

static PetscErrorCode share_groups(MPI_Comm comm, bool root, IrkGmshGroups *groups) {
  PetscFunctionBeginUser;
  PetscCall(share(comm, root, &groups->list, sizeof *groups->list * groups->count));
  for (int g = 0; g < groups->count; g++) {
    IrkGmshGroup *group = &groups->list[g];
    int name_bytes = root && group->name ? (int)strlen(group->name) + 1 : 0;
    PetscCallMPI(MPI_Bcast(&name_bytes, 1, MPI_INT, 0, comm));
    PetscCall(share(comm, root, &group->name, name_bytes));
    PetscCall(share(comm, root, &group->members, sizeof(int) * group->count));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_cell_list_from_file(MPI_Comm comm, const char *path, IrkGmsh *list) {
  struct {
    bool read;
    IrkGmsh list;
    IrkGmshError error;
  } file = {0};
  PetscMPIInt rank;
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  const bool root = rank == 0;
  if (root) file.read = irk_gmsh_read(path, &file.list, &file.error);
  PetscCallMPI(MPI_Bcast(&file, sizeof file, MPI_BYTE, 0, comm));
  PetscCheck(file.read, comm, PETSC_ERR_FILE_READ, "%s", file.error.message);
  if (root && file.list.periodic)
    fprintf(stderr, "%s: warning: the $Periodic section is ignored\n", path);

  IrkGmsh *m = &file.list;
  PetscCall(share(comm, root, &m->coordinates, sizeof(double) * m->num_nodes * m->dimension));
  PetscCall(share(comm, root, &m->cells, sizeof(int) * m->num_cells * m->nodes_per_cell));
  PetscCall(share(comm, root, &m->facets, sizeof(int) * m->num_facets * m->vertices_per_facet));
  PetscCall(share_groups(comm, root, &m->cell_groups));
  PetscCall(share_groups(comm, root, &m->facet_groups));
  *list = file.list;
  PetscFunctionReturn(0);
}
