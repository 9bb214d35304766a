/* The one place that includes FLINT and Arb, for FLINT 2.9 and FLINT 3. */

#ifndef BG_BASE_COMPAT_H
#define BG_BASE_COMPAT_H

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* FLINT 3 declares its conversions only if these two come first. */
#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#include <flint/ulong_extras.h>
#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpq.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_mat.h>
#include <flint/nmod.h>
#include <flint/nmod_vec.h>
#include <flint/arith.h>
#include <flint/thread_pool.h>
#include <flint/thread_support.h>

/* These warn in FLINT 3.1, where that is not a system library. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#pragma GCC diagnostic pop

#if __FLINT_RELEASE >= 30000
#include <flint/mag.h>
#include <flint/arf.h>
#include <flint/arb.h>
#include <flint/acb.h>
#include <flint/arb_poly.h>
#include <flint/arb_mat.h>
#include <flint/acb_dft.h>
#include <flint/arb_hypgeom.h>
#include <flint/acb_hypgeom.h>
#else
#include <mag.h>
#include <arf.h>
#include <arb.h>
#include <acb.h>
#include <arb_poly.h>
#include <arb_mat.h>
#include <acb_dft.h>
#include <arb_hypgeom.h>
#include <acb_hypgeom.h>
#endif

#if __FLINT_RELEASE < 30200
#define flint_rand_init flint_randinit
#define flint_rand_clear flint_randclear
#define flint_rand_set_seed flint_randseed
#endif

/* GCC 11 and later mistake an arb_t for its first member, the midpoint. */
#if defined(__GNUC__) && __GNUC__ >= 11 && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif

/* An invariant, tested only after `configure --enable-assert`. */
#ifdef BG_ASSERTIONS
#include <assert.h>
#define BG_ASSERT(condition) assert(condition)
#else
#define BG_ASSERT(condition) ((void) sizeof(condition))
#endif

#include "base/repairs.h"

#include "berngal.h"

#endif
