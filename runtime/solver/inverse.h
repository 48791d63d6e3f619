/* The default's approximate inverse of the stage Jacobian: the fastest method that suits the system
 * and has not failed on it, set up at some past state and kept for as long as that pays.
 * Functions that return an error code are collective. */
#ifndef IRK_SOLVER_INVERSE_H
#define IRK_SOLVER_INVERSE_H

#include "solver/method.h"

typedef struct IrkInverse IrkInverse;

/** If `exact`, only an exact method will do. */
PetscErrorCode irk_inverse_create(IrkOperator *op, bool exact, IrkInverse **inverse);
PetscErrorCode irk_inverse_destroy(IrkInverse **inverse);

const char *irk_inverse_name(const IrkInverse *inverse);
PetscErrorCode irk_inverse_view(const IrkInverse *inverse, PetscViewer viewer);
bool irk_inverse_is_exact(const IrkInverse *inverse);

/** Turns to the next sturdier method for good, and says so. The method must not be exact. */
PetscErrorCode irk_inverse_fall_back(IrkInverse *inverse);

/** Whether it was set up for the Jacobian of the operator's last linearisation. */
bool irk_inverse_is_current(const IrkInverse *inverse);

/** Whether the next solve should start with a refresh. */
bool irk_inverse_is_due(const IrkInverse *inverse);

/** Makes a refresh due. */
void irk_inverse_expire(IrkInverse *inverse);

/** Sets it up for the last linearisation, unless it is current. A method that cannot be set up is
 *  replaced; if none can, the Jacobian is singular. */
PetscErrorCode irk_inverse_refresh(IrkInverse *inverse, bool *singular);

/** At most 1: B r may understate the error by this factor, beyond what is usual. See probe.h. */
double irk_inverse_sight(const IrkInverse *inverse);

/** Whether it sees less at the operator's last linearisation than it did when it was fresh. */
PetscErrorCode irk_inverse_has_gone_blind(IrkInverse *inverse, bool *blind);

/** What a refresh costs, in applications. */
double irk_inverse_cost(const IrkInverse *inverse);

/** The applications in one solve beyond which it is better to fall back; may be infinite. */
double irk_inverse_patience(const IrkInverse *inverse);

/** x = J^-1 b, roughly, and orthogonal to the null space. */
PetscErrorCode irk_inverse_apply(IrkInverse *inverse, Vec b, Vec x);

/** These bracket each solve of a step. The applications in between show how the inverse decays. */
void irk_inverse_begin_solve(IrkInverse *inverse);
void irk_inverse_end_solve(IrkInverse *inverse);

/** Tells the user of a fallback. */
PetscErrorCode irk_note_stall(const IrkOperator *op, const char *method, const char *remedy,
                              const char *substitute);

#endif
