/* What a unit test gives to its main: main.c, or main_petsc.c if it needs PETSc. */
#ifndef IRK_TESTS_SUITE_H
#define IRK_TESTS_SUITE_H

#include <check.h>

Suite *test_suite(void);

/** Asserts that a call of PETSc or of the runtime succeeds. */
#define ASSERT_OK(call) ck_assert_int_eq((int)(call), 0)

#endif
