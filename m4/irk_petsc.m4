# IRK_PETSC: find a real, double-precision PETSc with hypre, and the MPI that it was built on.
AC_DEFUN([IRK_PETSC], [
  AC_ARG_VAR([PETSC_DIR], [the root of a PETSc that pkg-config does not find by itself])
  AC_ARG_VAR([PETSC_ARCH], [the build of that PETSc to use])
  AS_IF([test -n "$PETSC_DIR"],
    [export PKG_CONFIG_PATH="$PETSC_DIR/$PETSC_ARCH/lib/pkgconfig:$PKG_CONFIG_PATH"])
  PKG_CHECK_MODULES([PETSC], [PETSc >= 3.18], [],
    [IRK_MISSING([PETSc 3.18 or newer], [libpetsc-real-dev])])
  IRK_MPI

  irk_saved_CPPFLAGS=$CPPFLAGS
  CPPFLAGS="$CPPFLAGS $PETSC_CFLAGS $MPI_CFLAGS"
  AC_CHECK_HEADER([petscsys.h], [], [IRK_MISSING([petscsys.h], [libpetsc-real-dev])], [ ])
  IRK_PETSC_HAS([real scalars], [!defined PETSC_USE_COMPLEX],
    [this PETSc has complex scalars, and irkc needs real ones], [libpetsc-real-dev])
  IRK_PETSC_HAS([double precision], [defined PETSC_USE_REAL_DOUBLE],
    [this PETSc has single or another precision, and irkc needs double], [libpetsc-real-dev])
  IRK_PETSC_HAS([hypre], [defined PETSC_HAVE_HYPRE],
    [this PETSc was built without hypre], [libpetsc-real-dev and libhypre-dev])
  CPPFLAGS=$irk_saved_CPPFLAGS

  # Programs find these libraries without LD_LIBRARY_PATH.
  for irk_flag in $PETSC_LIBS $MPI_LIBS; do
    AS_CASE([$irk_flag], [-L*], [PETSC_RPATH="$PETSC_RPATH -Wl,-rpath,${irk_flag@%:@-L}"])
  done
  AC_SUBST([PETSC_RPATH])
])

# IRK_PETSC_HAS(FEATURE, CONDITION, COMPLAINT, PACKAGES)
AC_DEFUN([IRK_PETSC_HAS], [
  AC_MSG_CHECKING([whether PETSc has $1])
  AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[
#include <petscconf.h>
#if !($2)
#error
#endif]])], [AC_MSG_RESULT([yes])],
    [AC_MSG_RESULT([no])
     AC_MSG_ERROR([$3. On Debian and Ubuntu, install $4.])])
])

# IRK_MPI: PETSc's flags may leave out MPI's. Nothing is needed if CC is an MPI wrapper.
AC_DEFUN([IRK_MPI], [
  AC_ARG_VAR([MPI_CFLAGS], [C compiler flags for the MPI that PETSc uses])
  AC_ARG_VAR([MPI_LIBS], [linker flags for that MPI])
  AC_ARG_VAR([MPIEXEC], [the program that starts MPI ranks])
  AC_CHECK_PROGS([MPIEXEC], [mpiexec mpirun], [mpiexec])
  AS_IF([test -z "$MPI_CFLAGS$MPI_LIBS"], [AC_CHECK_FUNC([MPI_Init], [], [
    for irk_module in mpi-c mpi ompi-c mpich; do
      PKG_CHECK_EXISTS([$irk_module], [
        MPI_CFLAGS=`$PKG_CONFIG --cflags $irk_module`
        MPI_LIBS=`$PKG_CONFIG --libs $irk_module`
        break])
    done
    AS_IF([test -z "$MPI_LIBS"], [IRK_MISSING([MPI], [mpi-default-dev])])
  ])])
])

# IRK_SOLVER_LIBRARIES: what the runtime calls besides PETSc.
AC_DEFUN([IRK_SOLVER_LIBRARIES], [
  irk_saved_LIBS=$LIBS
  AC_SEARCH_LIBS([dgemm_], [blas openblas], [],
    [IRK_MISSING([BLAS], [libopenblas0-serial, with libblas-dev])])
  AC_SEARCH_LIBS([dgeev_], [lapack], [], [IRK_MISSING([LAPACK], [liblapack-dev])])
  AC_CHECK_HEADER([metis.h], [], [IRK_MISSING([metis.h], [libmetis-dev])])
  AC_SEARCH_LIBS([METIS_NodeND], [metis], [], [IRK_MISSING([METIS], [libmetis-dev])])
  AC_CHECK_HEADER([suitesparse/amd.h], [], [IRK_MISSING([amd.h], [libsuitesparse-dev])])
  AC_SEARCH_LIBS([amd_order], [amd], [], [IRK_MISSING([AMD], [libsuitesparse-dev])])
  AC_SUBST([SOLVER_LIBS], [$LIBS])
  LIBS=$irk_saved_LIBS
])
