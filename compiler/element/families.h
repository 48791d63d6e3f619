/* The families of elements. Each has a file, a line here and a row of the table in element.c. */
#ifndef IRKC_ELEMENT_FAMILIES_H
#define IRKC_ELEMENT_FAMILIES_H

#include "element/draft.h"

void build_lagrange(ElementDraft *draft);
void build_discontinuous(ElementDraft *draft);
void build_serendipity(ElementDraft *draft);
void build_raviart_thomas(ElementDraft *draft);
void build_brezzi_douglas_marini(ElementDraft *draft);
void build_nedelec(ElementDraft *draft);
void build_mardal_tai_winther(ElementDraft *draft);
void build_bell(ElementDraft *draft);

/** The polynomials of N1curl, which are also the weights of BDM's interior moments. */
PolynomialSpace nedelec_space(Arena *arena, const IrkCell *cell, int degree);

#endif
