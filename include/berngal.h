/* berngal: second-order two-point boundary value problems, to proven digits.
   SPDX-License-Identifier: LGPL-3.0-or-later

   Conventions

   - A function that can fail takes a context first and returns a bg_status.
     After a failure, bg_context_message() names the cause and every output
     handle is NULL. No input makes the library print or exit.
   - Running out of memory is not such a failure. GMP and FLINT, through which
     the library allocates, then print a message and abort the process, unless
     the program has called bg_set_out_of_memory.
   - Outputs come before inputs. Handles are opaque and own their data: a
     solution stays valid after its problem is freed. Every *_free function
     accepts NULL.
   - Returned strings are UTF-8, ignore the locale, and live as long as the
     handle that gave them.
   - A context serves one thread at a time. Other handles may be shared by
     threads for as long as they are passed as const.
   - Functions on FLINT and Arb types are declared when the header of that type
     (arb.h, fmpq_poly.h) was included before this one. */

#ifndef BERNGAL_H
#define BERNGAL_H

#include <stddef.h>
#include <stdio.h>

#include <gmp.h>
#include <mpfr.h>

#define BG_VERSION "0.1.0"

#if defined(__GNUC__)
#define BG_API __attribute__((visibility("default")))
#else
#define BG_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Library ------------------------------------------------------------ */

/* The version of the library in use, in the form of BG_VERSION. */
BG_API const char *bg_version(void);

/* Has `handler` called, in the thread concerned, when an allocation of GMP,
   MPFR, FLINT or this library fails. It must end the process, since none of
   them can go on; if it returns, the process aborts. This replaces GMP's and
   FLINT's allocators in the whole process by malloc, so call it before any
   computing, and not in a program that has allocators of its own. */
BG_API void bg_set_out_of_memory(void (*handler)(void));

/* Lets a call use `count` threads, at most 256: its own, and those that are
   idle in FLINT's pool. This holds for calls from every thread. The count is 1
   at first, in the child of a fork, and if the system refuses the threads.
   Call it while no other thread is inside FLINT. Results do not depend on
   it. */
BG_API void bg_set_threads(int count);

/* The count that holds for a call from this thread. */
BG_API int bg_threads(void);

/* Frees the calling thread's caches in FLINT. Call it before a thread ends. */
BG_API void bg_thread_cleanup(void);

/* Frees the caches and the thread pool. Call it last, in the main thread. */
BG_API void bg_cleanup(void);

/* ---- Context: options, progress, cancellation, the last error ----------- */

typedef struct bg_context bg_context;

typedef enum
{
    BG_OK = 0,
    BG_BAD_INPUT = 1,      /* malformed, unsupported or oversized input */
    BG_NOT_UNIQUE = 2,     /* no solution, or infinitely many */
    BG_NO_CONVERGENCE = 3, /* an iteration or a refinement did not converge */
    BG_NO_PROOF = 4,       /* under BG_PROOF_REQUIRE only */
    BG_LIMIT = 5,          /* past a limit of time, size or precision */
    BG_CANCELLED = 6
} bg_status;

typedef enum
{
    BG_PROOF_AUTO = 0,
    BG_PROOF_REQUIRE = 1,
    BG_PROOF_OFF = 2
} bg_proof_mode;

typedef enum
{
    BG_NEWTON = 0,
    BG_FIXED_POINT = 1
} bg_iteration;

typedef enum
{
    BG_DIGITS = 0,       /* default 30 */
    BG_PROOF = 1,        /* a bg_proof_mode; default BG_PROOF_AUTO */
    BG_ITERATION = 2,    /* a bg_iteration; default BG_NEWTON */
    BG_ITERATIONS = 3,   /* report this iterate; default -1, converge */
    BG_RATIONAL = 4,     /* 1: tables hold fractions, or the call fails */
    BG_COEFFICIENTS = 5, /* 1: solve well enough for the coefficients too */
    BG_TIME_LIMIT_MS = 6 /* counted from when it is set; default 0, none */
} bg_option;

/* Called now and then from the thread that uses the context. `fraction`
   lies in [0, 1], or is negative when unknown. A nonzero result cancels
   the call, and later ones until bg_context_set_progress is called again. */
typedef int (*bg_progress_fn)(void *data, const char *stage, double fraction);

BG_API bg_context *bg_context_new(void);
BG_API void bg_context_free(bg_context *context);
BG_API bg_status bg_context_set(bg_context *context, bg_option option,
                                long value);
BG_API void bg_context_set_progress(bg_context *context,
                                    bg_progress_fn progress, void *data);

/* Makes the running call, and all later ones, return BG_CANCELLED. It may
   be called from another thread or from a signal handler. */
BG_API void bg_context_cancel(bg_context *context);

/* The cause of the last failure. */
BG_API const char *bg_context_message(const bg_context *context);

/* ---- Tables: results as text -------------------------------------------- */

/* Named columns of strings, with named properties. Every number in a table
   is within one unit of its last printed place. Later versions may add
   columns and properties, so look both up by name. */
typedef struct bg_table bg_table;

BG_API void bg_table_free(bg_table *table);
BG_API long bg_table_rows(const bg_table *table);
BG_API long bg_table_columns(const bg_table *table);

/* The index of a column, or -1. */
BG_API long bg_table_column(const bg_table *table, const char *name);

/* These return NULL for what is absent, or for a cell without a value. */
BG_API const char *bg_table_name(const bg_table *table, long column);
BG_API const char *bg_table_cell(const bg_table *table, long row, long column);
BG_API const char *bg_table_property(const bg_table *table, const char *key);

/* ---- Problems ----------------------------------------------------------- */

typedef struct bg_problem bg_problem;

/* Values for names in a problem's text, given from outside it. */
typedef struct bg_bindings bg_bindings;

/* Sets `value` to f(x), to the precision of `value`, and returns 0; or
   returns nonzero where f is undefined. It runs in the thread that uses
   the context. */
typedef int (*bg_function_fn)(mpfr_ptr value, mpfr_srcptr x, void *data);

BG_API bg_bindings *bg_bindings_new(void);
BG_API void bg_bindings_free(bg_bindings *bindings);

/* Replaces the definition of `name` by the expression `value`. Parsing
   fails if the text does not define that name. */
BG_API bg_status bg_bindings_set(bg_context *context, bg_bindings *bindings,
                                 const char *name, const char *value);

/* Supplies the function `name`, which the text then uses as name(x). It
   must be smooth between the problem's `breaks`; results are `estimated`.
   `data` must outlive the problem and its solutions. */
BG_API bg_status bg_bindings_set_function(bg_context *context,
                                          bg_bindings *bindings,
                                          const char *name,
                                          bg_function_fn function, void *data);

#ifdef FMPQ_POLY_H
/* Supplies the function `name` as a polynomial, which is copied. */
BG_API bg_status bg_bindings_set_polynomial(bg_context *context,
                                            bg_bindings *bindings,
                                            const char *name,
                                            const fmpq_poly_t polynomial);
#endif

/* Reads `length` bytes of problem text. `bindings` may be NULL. Conditions
   that repeat or contradict each other give BG_NOT_UNIQUE, or BG_LIMIT if only
   numbers say so. */
BG_API bg_status bg_problem_parse(bg_context *context, bg_problem **problem,
                                  const char *text, size_t length,
                                  const bg_bindings *bindings);
BG_API void bg_problem_free(bg_problem *problem);

/* Keys: "text" (decoded to UTF-8), "unknown" and "variable" (their names),
   "linear" ("yes" or "no"), "note" (lines on readings that may not be the ones
   meant, or NULL). NULL for any other key. */
BG_API const char *bg_problem_property(const bg_problem *problem,
                                       const char *key);

/* The problem as it was understood, with the properties "variable", "from" and
   "to". Column "part" is "definition", "equation", "condition", "breaks",
   "guess" or "exact" in the rows whose "text" is a statement; together these
   read back as the same problem. Each "segment" has the equation between
   "from" and "to", and the "flux" that, like u, is continuous from one to the
   next. An "abbreviation" is a definition that only the segments use. It
   fails for a problem that holds a C function. */
BG_API bg_status bg_problem_describe(bg_context *context, bg_table **table,
                                     const bg_problem *problem);

/* ---- Solutions ---------------------------------------------------------- */

typedef struct bg_solution bg_solution;

/* The solution of the differential equation, to BG_DIGITS digits. */
BG_API bg_status bg_solve(bg_context *context, bg_solution **solution,
                          const bg_problem *problem);

/* The Galerkin approximant that is one polynomial of the given degree. */
BG_API bg_status bg_solve_degree(bg_context *context, bg_solution **solution,
                                 const bg_problem *problem, long degree);

/* The first approximant that differs by less than `tolerance`, a constant
   expression such as "1e-8", from the one before it and from one of twice
   its degree. Past degree 100, not every degree is tried. */
BG_API bg_status bg_solve_tolerance(bg_context *context,
                                    bg_solution **solution,
                                    const bg_problem *problem,
                                    const char *tolerance);

BG_API void bg_solution_free(bg_solution *solution);

/* The number of polynomial pieces, and the largest degree among them. */
BG_API long bg_solution_pieces(const bg_solution *solution);
BG_API long bg_solution_degree(const bg_solution *solution);

/* Keys; NULL where one does not apply:
   "status"          "exact", "proven" or "estimated"
   "error_bound"     of u over the whole interval, before rounding to decimal
   "du_error_bound"  the same for u'
   "reason"          why the status is "estimated"
   "note"            what else a reader should know, such as non-uniqueness
   "iterate"         K, when this is iterate K and not a converged result */
BG_API const char *bg_solution_property(const bg_solution *solution,
                                        const char *key);

/* Columns "x", "u" and "du", then "exact" and "error" if the problem has a
   closed form. The points are `at`, constant expressions separated by
   commas, or if that is NULL, `count` equally spaced points including both
   ends. */
BG_API bg_status bg_solution_values(bg_context *context, bg_table **table,
                                    const bg_solution *solution,
                                    const char *at, long count);

/* One row per piece, with the columns "from", "to" and "degree". */
BG_API bg_status bg_solution_mesh(bg_context *context, bg_table **table,
                                  const bg_solution *solution);

/* Column "a": the Bernoulli coefficients a_0 .. a_n of one piece, in
   t = (x - from)/(to - from), with properties "from" and "to". The
   solution must have been computed under BG_COEFFICIENTS or BG_RATIONAL. */
BG_API bg_status bg_solution_coefficients(bg_context *context,
                                          bg_table **table,
                                          const bg_solution *solution,
                                          long piece);

/* u(x) and u'(x); either output may be NULL. The error is that of the
   solution, plus a rounding to the output's precision. Outside MPFR's current
   range of exponents, a value overflows or underflows as MPFR's own do. */
BG_API bg_status bg_solution_eval_mpfr(bg_context *context, mpfr_ptr u,
                                       mpfr_ptr du,
                                       const bg_solution *solution,
                                       mpfr_srcptr x);

/* The same without any error, for a solution whose status is "exact". */
BG_API bg_status bg_solution_eval_mpq(bg_context *context, mpq_ptr u,
                                      mpq_ptr du, const bg_solution *solution,
                                      mpq_srcptr x);

#ifdef ARB_H
/* Balls that hold u and u' at every point of `x` inside the interval. They
   are enclosures unless the status is "estimated". */
BG_API bg_status bg_solution_eval_arb(bg_context *context, arb_ptr u,
                                      arb_ptr du, const bg_solution *solution,
                                      const arb_t x);
#endif

/* ---- The Galerkin system and its conditioning --------------------------- */

typedef enum
{
    BG_BERNOULLI = 0,
    BG_MONOMIAL = 1,
    BG_BERNSTEIN = 2,
    BG_LEGENDRE = 3 /* integrated Legendre polynomials */
} bg_basis;

/* Row i holds Br_i, and column k its coefficient of t^k as a fraction. */
BG_API bg_status bg_bernoulli_polynomials(bg_context *context,
                                          bg_table **table, long degree);

/* One row per test function: its row of D, then its entry of F in the last
   column, "rhs". Property "status" is as for a solution. For a nonlinear
   problem this is the Newton system at the approximant. */
BG_API bg_status bg_system(bg_context *context, bg_table **table,
                           const bg_problem *problem, long degree,
                           bg_basis basis);

/* One row per basis and degree, with the columns "degree", "basis",
   "size", "cond1", "cond2", "cond_inf", "cond2_scaled", "error",
   "float_error", "note" and "status" ("proven" or "estimated": that of the
   matrix and the solutions behind the row). The properties "status" and
   "reason" speak for all rows. `float_bits` is the width of the arithmetic
   behind "float_error". */
BG_API bg_status bg_conditioning(bg_context *context, bg_table **table,
                                 const bg_problem *problem,
                                 const long *degrees, size_t degree_count,
                                 const bg_basis *bases, size_t basis_count,
                                 long float_bits);

/* ---- Checking another program's numbers --------------------------------- */

typedef struct bg_checker bg_checker;

/* Compares with the true solution if `degree` is 0, and otherwise with that
   approximant. `basis` is that of coefficients, D and F. */
BG_API bg_status bg_checker_new(bg_context *context, bg_checker **checker,
                                const bg_problem *problem, long degree,
                                bg_basis basis);
BG_API void bg_checker_free(bg_checker *checker);

/* Keys, for the files that follow:
   "tolerance"  the largest absolute error that passes; an expression
   "columns"    names, or numbers from 1, as "x,u" or "2,3,4"; "" to detect
   "kind"       "auto", "values", "coefficients", "matrix" or "rhs"
   "reference"  "solution": the degrees that a file names are compared with
                the true solution; "auto": each with its own approximant */
BG_API bg_status bg_checker_set(bg_context *context, bg_checker *checker,
                                const char *key, const char *value);

/* Reads a file to its end, and adds to the summary, under `name`, a row for
   each degree and kind that it holds. `details` may be NULL. For values it
   gets the columns "x" and "error": the largest errors along the interval.
   Otherwise it lists the entries that differ, as "entry", "given",
   "expected" and "error". Its column "result" is the summary's row. */
BG_API bg_status bg_checker_read(bg_context *context, bg_table **details,
                                 bg_checker *checker, FILE *file,
                                 const char *name);

/* The same for the contents of a file in memory. */
BG_API bg_status bg_checker_read_text(bg_context *context, bg_table **details,
                                      bg_checker *checker, const char *text,
                                      size_t length, const char *name);

/* It belongs to the checker, and has the columns "file", "kind", "rows",
   "max_error", "max_error_at", "rms_error", "correct_digits",
   "max_du_error", "max_du_error_at", "order" (from the file before),
   "reference" (its status), "pass" ("true" only if that was shown),
   "note", "verdict" ("passes", "fails", "undecided" or "none"), "degree",
   "reference_degree", "reason", "judged", "from", "to" and "left_out". */
BG_API const bg_table *bg_checker_summary(const bg_checker *checker);

#ifdef __cplusplus
}
#endif

#endif
