/* Runge-Kutta methods: the named families, a user's own tableau, and what the stages ask of one. */
#ifndef IRKC_TABLEAU_TABLEAU_H
#define IRKC_TABLEAU_TABLEAU_H

#include "base/arena.h"

#include <irk/descriptor.h>

enum {
  TABLEAU_MAX_PARAMETERS = 3,
  TABLEAU_MAX_STAGES = 16,            /* of a user's tableau */
  TABLEAU_MAX_COLLOCATION_STAGES = 8, /* of the Radau, Gauss and Lobatto families */
};

typedef struct TableauDraft TableauDraft;

typedef struct {
  const char *name;
  int num_parameters;
  const char *parameters[TABLEAU_MAX_PARAMETERS]; /* their keywords */
  void (*build)(TableauDraft *draft, const double *arguments);
} TableauFamily;

extern const TableauFamily tableau_families[];
extern const int tableau_num_families;

/** The family's member for num_parameters arguments, which may be any numbers. On failure returns
 *  NULL and sets `*why` to a sentence for the user. */
const IrkTableau *tableau_create(Arena *arena, const TableauFamily *family, const double *arguments,
                                 const char **why);

/** A user's tableau, copied; its order comes from the order conditions. Fails as above. */
const IrkTableau *tableau_from_coefficients(Arena *arena, int num_stages, const double *A,
                                            const double *b, const double *c, const char **why);

/** Whether A is lower triangular; strictly so; whether there is an explicit partner. */
bool tableau_is_triangular(const IrkTableau *tableau);
bool tableau_is_explicit(const IrkTableau *tableau);
bool tableau_is_imex(const IrkTableau *tableau);
bool tableau_is_invertible(const IrkTableau *tableau);

/** A^-1, or NULL if A is singular. Entries that are zero or a simple fraction but for rounding are
 *  exactly that. */
double *tableau_inverse(Arena *arena, const IrkTableau *tableau);

/** The order, up to 16, that Butcher's conditions give, each to a relative `tolerance`; for an IMEX
 *  pair, the coupling conditions too. */
int tableau_order(Arena *arena, const IrkTableau *tableau, double tolerance);

#endif
