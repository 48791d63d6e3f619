/* BDM: all of P_k^d, with continuous normal components. */
#include "element/families.h"
#include "element/moments.h"

void build_brezzi_douglas_marini(ElementDraft *draft) {
  const IrkCell *cell = draft->cell;
  moments_add_normal(draft, draft->degree);
  if (draft->degree > 1) {
    const PolynomialSpace weights = nedelec_space(draft->arena, cell, draft->degree - 1);
    moments_add_interior(draft, &weights);
  }
  const PolynomialSpace span = span_complete(draft->arena, cell, draft->degree, cell->dim);
  draft_finish(draft, &span);
}
