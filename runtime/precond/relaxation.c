/* The PC types star and vanka: additive Schwarz, with patches that couple all stages.
 *
 * A star patch has the dofs inside the cells around a vertex. A Vanka patch has the pressures of
 * one entity, and the other fields on the closure of the cells around it. */
#include "precond/private.h"
#include "precond/schwarz.h"

#include <petsc/private/pcimpl.h>

enum { MAX_LISTED_FIELDS = 64 };

typedef struct {
  bool vanka;
  PetscBool weighted, weighting_given;
  PetscInt dim; /* of the entities; negative until the user or the set-up has chosen */
  PetscInt num_pressures, pressures[MAX_LISTED_FIELDS]; /* if the user lists them */
  IrkSchwarz *schwarz;
} Relaxation;

/* Those that the user lists, in any stage; else the Lagrange multipliers; else, as in a stabilised
 * pair, the fields without a time derivative. */
static bool is_pressure(const Relaxation *self, const IrkLayout *layout, int field) {
  const IrkFieldTraits *traits = layout->system->traits;
  const int num_fields = layout->space->spec->num_fields;
  for (PetscInt k = 0; k < self->num_pressures; k++)
    if (self->pressures[k] % num_fields == field) return true;
  if (self->num_pressures) return false;
  for (int f = 0; f < num_fields; f++)
    if (!traits[f].has_diagonal) return !traits[field].has_diagonal;
  return !traits[field].differential;
}

/* The lowest dimension whose entities have pressure dofs; vertices if there are none. */
static int pressure_dim(const IrkLayout *layout, const bool *closed) {
  const IrkSpaceSpec *spec = layout->space->spec;
  for (int dim = 0; dim <= layout->level->mesh->dim; dim++)
    for (int f = 0; f < spec->num_fields; f++)
      if (!closed[f] && spec->fields[f].element->entity_dofs[dim]) return dim;
  return 0;
}

/* A star holds no dof of an entity of lower dimension than its own. */
static PetscErrorCode check_dim(PC pc, const IrkLayout *layout, const bool *closed) {
  const Relaxation *self = pc->data;
  int highest = pressure_dim(layout, closed);
  bool all_closed = true;
  PetscFunctionBeginUser;
  for (int f = 0; f < layout->space->spec->num_fields; f++) all_closed &= closed[f];
  if (all_closed) highest = layout->level->mesh->dim;
  PetscCheck(self->dim <= highest, layout->level->comm, PETSC_ERR_USER_INPUT,
             "pc_%s_construct_dim is %" PetscInt_FMT ", so some dofs would lie in no patch; this "
             "space allows at most %d",
             ((PetscObject)pc)->type_name, self->dim, highest);
  PetscFunctionReturn(0);
}

static PetscErrorCode create_patches(PC pc) {
  Relaxation *self = pc->data;
  IrkCoupling *coupling;
  bool *closed;
  PetscFunctionBeginUser;
  PetscCall(irk_shell_get_coupling(pc, &coupling));
  const IrkLayout *layout = irk_operator_layout(coupling->op);
  const int num_fields = layout->space->spec->num_fields;
  PetscCall(PetscMalloc1(num_fields, &closed));
  for (int f = 0; f < num_fields; f++) closed[f] = self->vanka && !is_pressure(self, layout, f);
  if (self->dim < 0) self->dim = self->vanka ? pressure_dim(layout, closed) : 0;
  PetscCall(check_dim(pc, layout, closed));
  PetscCall(irk_schwarz_create(coupling, (int)self->dim, closed, &self->schwarz));
  if (self->weighted) PetscCall(irk_schwarz_take_means(self->schwarz));
  PetscCall(PetscFree(closed));
  PetscFunctionReturn(0);
}

static PetscErrorCode set_up(PC pc) {
  Relaxation *self = pc->data;
  PetscFunctionBeginUser;
  if (!self->schwarz) PetscCall(create_patches(pc));
  PetscCall(irk_schwarz_invert(self->schwarz));
  PetscFunctionReturn(0);
}

static PetscErrorCode apply(PC pc, Vec x, Vec y) {
  const Relaxation *self = pc->data;
  PetscFunctionBeginUser;
  PetscCall(irk_schwarz_apply(self->schwarz, x, y));
  PetscFunctionReturn(0);
}

static PetscErrorCode set_from_options(PC pc, IrkOptionItems PetscOptionsObject) {
  Relaxation *self = pc->data;
  PetscInt count = MAX_LISTED_FIELDS;
  PetscBool listed = PETSC_FALSE;
  PetscFunctionBeginUser;
  PetscOptionsHeadBegin(PetscOptionsObject, "Patch relaxation options");
  PetscCall(PetscOptionsInt(self->vanka ? "-pc_vanka_construct_dim" : "-pc_star_construct_dim",
                            "Dimension of the entities that patches are built around", NULL,
                            self->dim, &self->dim, NULL));
  PetscCall(PetscOptionsBool(self->vanka ? "-pc_vanka_weighted" : "-pc_star_weighted",
                             "Average the patches' corrections instead of adding them", NULL,
                             self->weighted, &self->weighted, &self->weighting_given));
  if (self->vanka)
    PetscCall(PetscOptionsIntArray("-pc_vanka_exclude_subspaces", "Fields to treat as pressures",
                                   NULL, self->pressures, &count, &listed));
  if (listed) self->num_pressures = count;
  PetscOptionsHeadEnd();
  PetscFunctionReturn(0);
}

static PetscErrorCode view(PC pc, PetscViewer viewer) {
  const Relaxation *self = pc->data;
  PetscBool ascii;
  PetscFunctionBeginUser;
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (!ascii || !self->schwarz) PetscFunctionReturn(0);
  PetscCall(PetscViewerASCIIPrintf(
      viewer, "  additive Schwarz on the %s of each entity of dimension %" PetscInt_FMT "\n",
      self->vanka ? "closed star (pressures: open star)" : "star", self->dim));
  PetscCall(PetscViewerASCIIPrintf(viewer, "  a dof takes the %s of its patches' corrections\n",
                                   self->weighted ? "mean" : "sum"));
  PetscCall(irk_schwarz_view(self->schwarz, viewer));
  PetscFunctionReturn(0);
}

static PetscErrorCode reset(PC pc) {
  Relaxation *self = pc->data;
  PetscFunctionBeginUser;
  PetscCall(irk_schwarz_destroy(&self->schwarz));
  PetscFunctionReturn(0);
}

static PetscErrorCode destroy(PC pc) {
  PetscFunctionBeginUser;
  PetscCall(reset(pc));
  PetscCall(PetscFree(pc->data));
  PetscFunctionReturn(0);
}

static PetscErrorCode create(PC pc, bool vanka) {
  Relaxation *self;
  PetscFunctionBeginUser;
  PetscCall(PetscNew(&self));
  *self = (Relaxation){.vanka = vanka, .dim = -1};
  pc->data = self;
  pc->ops->setup = set_up;
  pc->ops->apply = apply;
  pc->ops->setfromoptions = set_from_options;
  pc->ops->view = view;
  pc->ops->reset = reset;
  pc->ops->destroy = destroy;
  PetscFunctionReturn(0);
}

void irk_vanka_prefer_weights(PC pc) {
  Relaxation *self = pc->data;
  if (pc->ops->apply == apply && self->vanka && !self->weighting_given) self->weighted = PETSC_TRUE;
}

PetscErrorCode irk_pc_create_star(PC pc) { return create(pc, false); }

PetscErrorCode irk_pc_create_vanka(PC pc) { return create(pc, true); }
