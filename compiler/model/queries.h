/* Small questions about a model, for the passes that read it. */
#ifndef IRKC_MODEL_QUERIES_H
#define IRKC_MODEL_QUERIES_H

#include "model/model.h"

/** The space that a symbol of one of SYMBOLS_OF_FIELDS belongs to, and its field there. */
int symbol_space(const Model *model, const Symbol *symbol);
const Field *symbol_field(const Model *model, const Symbol *symbol);

/** Whether each cell is an affine image of the reference cell. */
bool mesh_is_affine(const IrkMeshSpec *mesh);

/** How many values a part of a Function takes at a point. */
int part_size(const Model *model, int function, IrkPart part);

#endif
