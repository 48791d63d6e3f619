/* Imports. Every built-in name is there without one, and every module holds them all, so an import
 * only checks the module's name and binds aliases. */
#ifndef IRKC_MODEL_MODULES_H
#define IRKC_MODEL_MODULES_H

#include "model/interpreter.h"

/** Whether this is one of the four packages; a module within one, such as irksome's tools. */
bool is_package_name(const char *name);
bool is_submodule_name(const char *name);

/** Runs a NODE_IMPORT or a NODE_FROM. */
void execute_import(Interpreter *in, const Node *statement);

#endif
