/* Translates the options that Irksome and Firedrake spell otherwise. */
#include "precond/private.h"

#include <ctype.h>

typedef struct {
  const char *python, *type;
  IrkRanaKind rana_kind;
} PythonType;

static const PythonType python_types[] = {
    {"irksome.RanaLD", IRK_PC_RANA, IRK_RANA_LD},
    {"irksome.RanaDU", IRK_PC_RANA, IRK_RANA_DU},
    {"irksome.pc.RanaLD", IRK_PC_RANA, IRK_RANA_LD},
    {"irksome.pc.RanaDU", IRK_PC_RANA, IRK_RANA_DU},
    {.python = "firedrake.ASMStarPC", .type = IRK_PC_STAR},
    {.python = "firedrake.ASMVankaPC", .type = IRK_PC_VANKA},
    {.python = "firedrake.AssembledPC"}, /* stands for the PC that it wraps */
};

static const PythonType *find_python_type(const char *python) {
  for (size_t n = 0; n < PETSC_STATIC_ARRAY_LENGTH(python_types); n++)
    if (!strcmp(python, python_types[n].python)) return &python_types[n];
  return NULL;
}

/* Where `words` starts in a key, at the start of one of its words; or NULL. */
static const char *find_words(const char *key, const char *words) {
  for (const char *at = strstr(key, words); at; at = strstr(at + 1, words))
    if (at == key || at[-1] == '_' || at[-1] == '-') return at;
  return NULL;
}

/* The length of the key's prefix if its last words are `name`, and else -1. */
static int prefix_length(const char *key, const char *name) {
  const int length = (int)strlen(key) - (int)strlen(name);
  if (length < 0) return -1;
  return find_words(key + PetscMax(length - 1, 0), name) == key + length ? length : -1;
}

/* `words` are no shorter than their replacement. */
static void replace_words(char *key, const char *words, const char *replacement) {
  const char *found = find_words(key, words);
  if (!found) return;
  char *at = key + (found - key);
  const char *rest = at + strlen(words);
  while (*replacement) *at++ = *replacement++;
  memmove(at, rest, strlen(rest) + 1);
}

void irk_precond_restate_key(char *key) {
  replace_words(key, "aux_fieldsplit_", "block_");
  if (find_words(key, "assembled_pc_") || find_words(key, "assembled_mat_"))
    if (prefix_length(key, "assembled_pc_type") < 0) replace_words(key, "assembled_", "");
}

/* Sets the option whose key is the first `length` characters of `key`, and then `name`. */
static PetscErrorCode set_sibling(const char *key, int length, const char *name, const char *value,
                                  bool overwrite) {
  char sibling[IRK_KEY_LENGTH];
  PetscBool present = PETSC_FALSE;
  PetscFunctionBeginUser;
  PetscCall(PetscSNPrintf(sibling, sizeof sibling, "%.*s%s", length, key, name));
  if (!overwrite) PetscCall(PetscOptionsHasName(NULL, NULL, sibling, &present));
  if (!present) PetscCall(PetscOptionsSetValue(NULL, sibling, value));
  PetscFunctionReturn(0);
}

/* Likewise reads one; its value is empty if it is absent. */
static PetscErrorCode get_sibling(const char *key, int length, const char *name,
                                  char value[IRK_KEY_LENGTH]) {
  char sibling[IRK_KEY_LENGTH];
  PetscFunctionBeginUser;
  value[0] = '\0';
  PetscCall(PetscSNPrintf(sibling, sizeof sibling, "%.*s%s", length, key, name));
  PetscCall(PetscOptionsGetString(NULL, NULL, sibling, value, IRK_KEY_LENGTH, NULL));
  PetscFunctionReturn(0);
}

static PetscErrorCode restate(const char *key) {
  char restated[IRK_KEY_LENGTH], value[IRK_KEY_LENGTH];
  PetscFunctionBeginUser;
  PetscCall(PetscStrncpy(restated, key, sizeof restated));
  irk_precond_restate_key(restated);
  if (!strcmp(restated, key)) PetscFunctionReturn(0);
  PetscCall(get_sibling("", 0, key, value));
  PetscCall(set_sibling("", 0, restated, value[0] ? value : NULL, false));
  PetscFunctionReturn(0);
}

/* Irksome hands the triangular system to a PC with the prefix aux_. Substitution is what a
 * multiplicative fieldsplit by stages does, and with exact blocks it is what LU does. */
static PetscErrorCode translate_auxiliary(const char *key, int length) {
  char type[IRK_KEY_LENGTH], value[IRK_KEY_LENGTH], name[IRK_NAME_LENGTH];
  PetscFunctionBeginUser;
  PetscCall(get_sibling(key, length, "aux_pc_type", type));
  PetscCheck(!type[0] || !strcmp(type, PCFIELDSPLIT) || !strcmp(type, PCLU), PETSC_COMM_WORLD,
             PETSC_ERR_USER_INPUT,
             "aux_pc_type is %s, but Rana's system is solved stage by stage: give fieldsplit, and "
             "the blocks' solver as aux_fieldsplit_pc_type",
             type);
  PetscCall(get_sibling(key, length, "aux_pc_fieldsplit_type", value));
  PetscCheck(!value[0] || !strcmp(value, "multiplicative"), PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
             "aux_pc_fieldsplit_type is %s, but Rana's system is solved by substitution: give "
             "multiplicative, or use pc_type rana with pc_rana_type jacobi",
             value);
  for (int stage = 0; stage == 0 || value[0]; stage++) {
    PetscCall(PetscSNPrintf(name, sizeof name, "aux_pc_fieldsplit_%d_fields", stage));
    PetscCall(get_sibling(key, length, name, value)); /* a block has all fields of its stage */
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode translate_python_type(const char *key) {
  const int length = prefix_length(key, "pc_python_type");
  char type[IRK_KEY_LENGTH], python[IRK_KEY_LENGTH];
  PetscFunctionBeginUser;
  if (length < 0) PetscFunctionReturn(0);
  PetscCall(get_sibling(key, length, "pc_type", type));
  if (strcmp(type, "python") != 0) PetscFunctionReturn(0);
  PetscCall(get_sibling(key, length, "pc_python_type", python));
  const PythonType *known = find_python_type(python);
  PetscCheck(known, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
             "%s is %s, which irkc does not have; it has irksome.RanaLD, irksome.RanaDU, "
             "firedrake.ASMStarPC, firedrake.ASMVankaPC and firedrake.AssembledPC",
             key + 1, python);
  if (known->type)
    PetscCall(PetscStrncpy(type, known->type, sizeof type));
  else
    PetscCall(get_sibling(key, length, "assembled_pc_type", type));
  PetscCall(set_sibling(key, length, "pc_type", type[0] ? type : PCLU, true));
  if (!strcmp(type, IRK_PC_RANA)) PetscCall(translate_auxiliary(key, length));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_spelling_get_rana_kind(PC pc, IrkRanaKind *kind) {
  char python[IRK_KEY_LENGTH] = "";
  const char *prefix;
  PetscFunctionBeginUser;
  PetscCall(PCGetOptionsPrefix(pc, &prefix));
  PetscCall(PetscOptionsGetString(NULL, prefix, "-pc_python_type", python, sizeof python, NULL));
  const PythonType *known = find_python_type(python);
  if (known) *kind = known->rana_kind;
  PetscFunctionReturn(0);
}

/* What is assembled follows from the PC's type, so these have nothing left to say. */
static PetscErrorCode accept_matrix_type(const char *key) {
  char value[IRK_KEY_LENGTH];
  PetscFunctionBeginUser;
  if (prefix_length(key, "mat_type") >= 0 || prefix_length(key, "pmat_type") >= 0)
    PetscCall(get_sibling("", 0, key, value));
  PetscFunctionReturn(0);
}

/* PETSc builds that many levels as soon as it reads the option, and crashes on none. */
static PetscErrorCode check_level_count(const char *key) {
  enum { MAX_LEVELS = 64 };
  PetscInt count = 1;
  PetscFunctionBeginUser;
  if (prefix_length(key, "pc_mg_levels") >= 0)
    PetscCall(PetscOptionsGetInt(NULL, NULL, key, &count, NULL));
  PetscCheck(1 <= count && count <= MAX_LEVELS, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
             "%s is %" PetscInt_FMT ", but must lie between 1 and the mesh's number of levels", key,
             count);
  PetscFunctionReturn(0);
}

/* PETSc lists its options only as one line of text. */
static PetscErrorCode for_each_key(const char *prefix, PetscErrorCode (*visit)(const char *key)) {
  char *line, *rest;
  PetscFunctionBeginUser;
  PetscCall(PetscOptionsGetAll(NULL, &line));
  for (char *word = strtok_r(line, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
    if (word[0] == '-' && isalpha((unsigned char)word[1]) &&
        !strncmp(word + 1, prefix, strlen(prefix)))
      PetscCall(visit(word));
  PetscCall(PetscFree(line));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_precond_translate_options(const char *prefix) {
  PetscFunctionBeginUser;
  if (!prefix) prefix = "";
  PetscCall(for_each_key(prefix, restate));
  PetscCall(for_each_key(prefix, translate_python_type));
  PetscCall(for_each_key(prefix, accept_matrix_type));
  PetscCall(for_each_key(prefix, check_level_count));
  PetscFunctionReturn(0);
}
