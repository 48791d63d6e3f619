/* The preconditioners that a user can name: ours (rana, mg, star, vanka), and all of PETSc's.
 *
 *   irk_precond_register();
 *   irk_precond_translate_options(prefix);     once the options are in PETSc's database
 *   SNESSetFromOptions(snes);
 *   irk_precond_create(op, ksp, &precond);
 *   SNESSetJacobian(snes, irk_operator_jacobian(op), irk_precond_matrix(precond), ...);
 *
 * and in the Jacobian callback, irk_operator_linearise and then irk_precond_update. All of these
 * are collective. */
#ifndef IRK_PRECOND_PRECOND_H
#define IRK_PRECOND_PRECOND_H

#include "operator/operator.h"

typedef struct IrkPrecond IrkPrecond;

/** Makes our PC types known to PETSc. */
PetscErrorCode irk_precond_register(void);

/** Restates in our names the options under `prefix` (may be NULL)
 *  that Irksome and Firedrake spell otherwise. Options that it has dealt with count as read. */
PetscErrorCode irk_precond_translate_options(const char *prefix);

/** Rewrites a key, in place, as the one under which the translation files its value: it is that
 *  option which something must read. Most keys stay as they are. Not collective. */
void irk_precond_restate_key(char *key);

/** Gives the KSP its operators, and its PC all that its type needs: levels, fields, a factorisation
 *  that pivots. The type must be set. Works before the first linearisation; borrows op and ksp. */
PetscErrorCode irk_precond_create(IrkOperator *op, KSP ksp, IrkPrecond **precond);

/** Takes NULL. */
PetscErrorCode irk_precond_destroy(IrkPrecond **precond);

/** What the PC is built from: a borrowed twin of the Jacobian, assembled if the PC needs that. */
Mat irk_precond_matrix(const IrkPrecond *precond);

/** Follows the operator's last linearisation. Does nothing if that changed nothing. */
PetscErrorCode irk_precond_update(IrkPrecond *precond);

/** A few words for the summary, such as "rana ld (hypre)" or "mg (vanka)". Borrowed. */
const char *irk_precond_name(const IrkPrecond *precond);

#endif
