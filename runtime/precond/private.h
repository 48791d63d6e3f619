/* The inside of an IrkPrecond, for the files of this folder.
 *
 * An IrkPrecond ties a KSP to a coupling. Rana's blocks and multigrid's levels are KSPs on
 * couplings too, so they nest in any order, and each of them can have any type of PC. */
#ifndef IRK_PRECOND_PRIVATE_H
#define IRK_PRECOND_PRIVATE_H

#include "operator/matvec.h"
#include "precond/precond.h"
#include "precond/triangular.h"

#define IRK_PC_RANA "rana"
#define IRK_PC_STAR "star"
#define IRK_PC_VANKA "vanka"

/** The second parameter of a PC's setfromoptions. */
#if PETSC_VERSION_LT(3, 23, 0)
typedef PetscOptionItems *IrkOptionItems;
#else
typedef PetscOptionItems IrkOptionItems;
#endif

enum { IRK_NAME_LENGTH = 128, IRK_KEY_LENGTH = 512 };

struct IrkPrecond {
  KSP ksp;
  PC pc;
  IrkCoupling *coupling;
  IrkMatvec *matvec;
  Mat shell;              /* the coupling, from its single-stage matrices */
  Mat assembled;          /* the same as AIJ; NULL unless the PC needs entries */
  bool factorised;        /* the PC is a direct solver */
  double *block_inverses; /* for pbjacobi: [owned dof][column][row] */
  PetscObjectState seen;  /* of the operator's Jacobian at the last update; -1 before */

  /* If the PC is mg. */
  int num_levels;
  IrkPrecond **levels; /* from the coarsest up */
  PetscErrorCode (*set_up_cycle)(PC);

  char name[IRK_NAME_LENGTH];
};

/** Like irk_precond_create, for a KSP inside a preconditioner. Takes the coupling over. */
PetscErrorCode irk_precond_create_inner(IrkCoupling *coupling, KSP ksp, IrkPrecond **precond);

/** Updates such a KSP and sets it up. If that fails, as on a zero pivot, so does `outer`. */
PetscErrorCode irk_precond_set_up_inner(IrkPrecond *precond, PC outer);

/** Creates precond->shell. */
PetscErrorCode irk_shell_create(IrkPrecond *precond);

/** The coupling that one of our PC types works on; it is an error if its matrix has none. */
PetscErrorCode irk_shell_get_coupling(PC pc, IrkCoupling **coupling);

/** Makes the KSP one LU solve, unless its options say otherwise. */
PetscErrorCode irk_factor_by_default(KSP ksp);

/** If the PC is a direct solver for which the user names no package, picks one that pivots. */
PetscErrorCode irk_factor_choose_package(PC pc, int dim, bool *factorised);

/** Makes an assembled coupling regular, so that it can be factorised, if it has a null space. */
PetscErrorCode irk_factor_pin_constants(const IrkCoupling *coupling, Mat matrix);

/** Defines the splits of a PC of type fieldsplit. */
PetscErrorCode irk_fields_define(const IrkPrecond *precond);

/** Gives a PC of type mg its levels, and names it. */
PetscErrorCode irk_cycle_create(IrkPrecond *precond);
PetscErrorCode irk_cycle_destroy(IrkPrecond *precond);

/** Gives a PC of type rana its blocks, and names it. */
PetscErrorCode irk_rana_create_blocks(PC pc, char name[IRK_NAME_LENGTH]);

/** Sets the kind that Irksome's name for the PC implies, if its options have such a name. */
PetscErrorCode irk_spelling_get_rana_kind(PC pc, IrkRanaKind *kind);

/** If the PC is vanka, turns on -pc_vanka_weighted unless the user has given it. */
void irk_vanka_prefer_weights(PC pc);

/** The constructors that PCRegister takes. */
PetscErrorCode irk_pc_create_rana(PC pc);
PetscErrorCode irk_pc_create_star(PC pc);
PetscErrorCode irk_pc_create_vanka(PC pc);

#endif
