/* The global order of cells: halve them across the longest side of their bounding box, and order
 * each half likewise. Any range of that order is a compact region, which serves the cache and the
 * partition alike. */
#include "mesh/draft.h"
#include "mesh/rounding.h"

enum { BITS_KEPT = 30 }; /* of a centre, against the size of the mesh */

typedef struct {
  double centre[3];
  int cell;
} Item;

static bool precedes(const Item *a, const Item *b, int axis) {
  for (int k = 0; k < 3; k++, axis = axis == 2 ? 0 : axis + 1)
    if (a->centre[axis] != b->centre[axis]) return a->centre[axis] < b->centre[axis];
  return a->cell < b->cell;
}

static int longest_axis(const Item *items, int count) {
  int longest = 0;
  double largest = 0;
  for (int i = 0; i < 3; i++) {
    double low = items[0].centre[i], high = low;
    for (int n = 1; n < count; n++) {
      low = PetscMin(low, items[n].centre[i]);
      high = PetscMax(high, items[n].centre[i]);
    }
    if (high - low < largest) continue;
    largest = high - low;
    longest = i;
  }
  return longest;
}

/* Hoare's selection: afterwards the items before `middle` precede all the others. */
static void split(Item *items, int count, int middle, int axis) {
  uint32_t random = 1;
  for (int low = 0, high = count - 1; low < high;) {
    random = random * 1664525 + 1013904223;
    const Item pivot = items[low + (int)((uint64_t)random * (high - low + 1) >> 32)];
    int i = low, j = high;
    while (i <= j) {
      while (precedes(&items[i], &pivot, axis)) i++;
      while (precedes(&pivot, &items[j], axis)) j--;
      if (i > j) break;
      const Item swapped = items[i];
      items[i++] = items[j];
      items[j--] = swapped;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}

static void bisect(Item *items, int count) {
  if (count < 2) return;
  const int middle = count / 2;
  split(items, count, middle, longest_axis(items, count));
  bisect(items, middle);
  bisect(items + middle, count - middle);
}

/* Puts the centres on a fine lattice, so that the order does not hang on their last bits. */
static void round_centres(Item *items, int count) {
  const Item origin = items[0];
  double reach = 1e-200;
  for (int n = 0; n < count; n++)
    for (int i = 0; i < 3; i++) reach = fmax(reach, fabs(items[n].centre[i] - origin.centre[i]));
  const double scale = ldexp(1, BITS_KEPT - irk_rounded_exponent(reach));
  for (int n = 0; n < count; n++)
    for (int i = 0; i < 3; i++)
      items[n].centre[i] = floor(items[n].centre[i] * scale + IRK_ROUNDING_OFFSET);
}

PetscErrorCode irk_draft_order(IrkMesh *draft) {
  const int count = draft->num_cells;
  Item *items;
  int *cells;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(count, &items));
  PetscCall(PetscMalloc1(count, &cells));
  for (int n = 0; n < count; n++) {
    irk_mesh_cell_centre(draft, n, items[n].centre);
    items[n].cell = n;
  }
  round_centres(items, count);
  bisect(items, count);
  for (int n = 0; n < count; n++) cells[n] = items[n].cell;
  PetscCall(PetscFree(items));
  PetscCall(irk_draft_select(draft, count, cells));
  PetscCall(PetscFree(cells));
  for (int n = 0; n < count; n++) draft->global[n] = n;
  draft->num_global = count;
  PetscFunctionReturn(0);
}
