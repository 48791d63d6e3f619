/* A tableau under construction, in extended precision, and the builders of the named families. */
#ifndef IRKC_TABLEAU_BUILDER_H
#define IRKC_TABLEAU_BUILDER_H

#include "tableau/tableau.h"

/** Starts at zero. The stage times are the row sums of A unless a builder sets has_times. */
struct TableauDraft {
  int num_stages, order;
  bool imex, has_times;
  long double A[TABLEAU_MAX_STAGES][TABLEAU_MAX_STAGES], b[TABLEAU_MAX_STAGES];
  long double A_explicit[TABLEAU_MAX_STAGES][TABLEAU_MAX_STAGES], b_explicit[TABLEAU_MAX_STAGES];
  long double c[TABLEAU_MAX_STAGES];
  const char *choices; /* set instead if the arguments name no member: "takes ..." */
};

/** Rounds the draft to doubles. */
IrkTableau *tableau_from_draft(Arena *arena, const TableauDraft *draft, const char *name);

/** Makes the method stiffly accurate: the weights become the last row of A. */
void draft_weigh_by_last_stage(TableauDraft *draft);

/** Whether the argument is a whole number from `first` to `last`. */
bool argument_in_range(double argument, int first, int last);

/** The diagonal entry of Alexander's method. */
long double alexander_diagonal(void);

void build_radau_iia(TableauDraft *draft, const double *arguments);
void build_gauss_legendre(TableauDraft *draft, const double *arguments);
void build_lobatto_iiia(TableauDraft *draft, const double *arguments);
void build_lobatto_iiic(TableauDraft *draft, const double *arguments);
void build_backward_euler(TableauDraft *draft, const double *arguments);
void build_alexander(TableauDraft *draft, const double *arguments);
void build_qin_zhang(TableauDraft *draft, const double *arguments);
void build_pareschi_russo(TableauDraft *draft, const double *arguments);
void build_weak_stage_order(TableauDraft *draft, const double *arguments);
void build_strong_stability(TableauDraft *draft, const double *arguments);
void build_ascher_ruuth_spiteri(TableauDraft *draft, const double *arguments);

#endif
