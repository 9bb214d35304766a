/* Numbers and problems that last until the end of a test program, so that a
   test need not free them. Its group's teardown is free_scratch. */

#ifndef BG_TESTS_SCRATCH_H
#define BG_TESTS_SCRATCH_H

#include "language.h"

typedef struct scratch_entry
{
    struct scratch_entry *next;
    arb_ptr balls;
    mag_ptr bounds;
    arb_poly_struct *models;
    slong count; /* of whichever of those is not NULL */
    bg_problem *problem;
    bg_context *context;
} scratch_entry;

static scratch_entry *scratch_entries;

static inline scratch_entry *
keep(scratch_entry entry)
{
    entry.next = scratch_entries;
    scratch_entries = flint_malloc(sizeof entry);
    *scratch_entries = entry;
    return scratch_entries;
}

static inline int
free_scratch(void **state)
{
    while (scratch_entries != NULL)
    {
        const scratch_entry entry = *scratch_entries;

        flint_free(scratch_entries);
        scratch_entries = entry.next;
        if (entry.balls != NULL)
            _arb_vec_clear(entry.balls, entry.count);
        if (entry.bounds != NULL)
            _mag_vec_clear(entry.bounds, entry.count);
        for (slong i = 0; entry.models != NULL && i < entry.count; i++)
            arb_poly_clear(entry.models + i);
        flint_free(entry.models);
        bg_problem_free(entry.problem);
        bg_context_free(entry.context);
    }
    return free_caches(state);
}

static inline arb_ptr
new_balls(slong count)
{
    return keep((scratch_entry){.balls = _arb_vec_init(count), .count = count})
        ->balls;
}

static inline arb_ptr
new_ball(double middle, double radius)
{
    arb_ptr ball = new_balls(1);

    arb_set_d(ball, middle);
    mag_set_d(arb_radref(ball), radius);
    return ball;
}

static inline mag_ptr
new_bound(double size)
{
    mag_ptr bound = _mag_vec_init(1);

    mag_set_d(bound, size);
    return keep((scratch_entry){.bounds = bound, .count = 1})->bounds;
}

static inline arb_poly_struct *
new_models(slong count)
{
    arb_poly_struct *models = flint_malloc((size_t) count * sizeof *models);

    for (slong i = 0; i < count; i++)
        arb_poly_init(models + i);
    return keep((scratch_entry){.models = models, .count = count})->models;
}

/* (middle +/- radius) T_k */
static inline arb_poly_struct *
new_term(slong k, double middle, double radius)
{
    arb_poly_struct *model = new_models(1);

    arb_poly_set_coeff_arb(model, k, new_ball(middle, radius));
    return model;
}

static inline bg_problem *
new_problem(const char *text)
{
    return keep((scratch_entry){.problem = read_text(text)})->problem;
}

static inline bg_context *
new_context(void)
{
    return keep((scratch_entry){.context = bg_context_new()})->context;
}

static inline double
middle_of(const arb_t ball)
{
    return arf_get_d(arb_midref(ball), ARF_RND_NEAR);
}

/* The truth is computed in doubles, and is trusted to this relative error. */
static const double TRUSTED = 1e-12;

static inline bool
holds(const arb_t ball, double truth)
{
    return arb_is_finite(ball) &&
           fabs(middle_of(ball) - truth) <=
               mag_get_d(arb_radref(ball)) + TRUSTED * fabs(truth);
}

static inline bool
covers(const mag_t bound, double truth)
{
    return mag_is_finite(bound) &&
           mag_get_d(bound) >= (1 - TRUSTED) * fabs(truth);
}

#endif
