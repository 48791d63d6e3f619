/* Which of our own approximate inverses suits which system. */
#include "solver/method.h"

const IrkMethod *const irk_methods[] = {&irk_method_mass, &irk_method_stage_lu};
