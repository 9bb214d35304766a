/* Lemmas 6, 7 and 10: true solutions of equations at the corners of the balls
   must satisfy the links, and stay within their spreads. */

#include "../support/scratch.h"

#include "proof/links.h"

/* For bound_deviation, whose hypotheses the later tests on a cell hide. */
#include "proof/riccati.c" // NOLINT(bugprone-suspicious-include)

enum
{
    PREC = 100,
    STEPS = 400
};

/* Covers the error of Runge and Kutta's rule at the rates used here. */
static const double STEP_ERROR = 1e-5;

/* A coefficient is within `radius` of the sum of terms[k] T_k(t). */
typedef struct
{
    double terms[3], radius;
} coefficient;

typedef struct
{
    coefficient P, Q;
} equation;

/* y = (e, e') at equally spaced points, and the measures of its residual. */
typedef struct
{
    double y[STEPS + 1][2];
    double residual[2];
} solution;

static void
set_model(arb_poly_t model, const coefficient *c)
{
    for (int k = 0; k < 3; k++)
        arb_poly_set_coeff_arb(model, k,
                               new_ball(c->terms[k], k == 0 ? c->radius : 0));
}

/* One of the four equations at the corners of the balls. */
static equation
corner_of(equation balls, int corner)
{
    balls.P.terms[0] += corner % 2 == 0 ? balls.P.radius : -balls.P.radius;
    balls.Q.terms[0] += corner / 2 == 0 ? balls.Q.radius : -balls.Q.radius;
    return balls;
}

static double
value_of(const coefficient *c, double t)
{
    return c->terms[0] + c->terms[1] * t + c->terms[2] * (2 * t * t - 1);
}

/* A classical Runge-Kutta step for e'' = P e' + Q e + G. */
static void
advance(double to[2], const double from[2], const equation *eq, double G,
        double t, double step)
{
    static const double places[] = {0, 0.5, 0.5, 1}, weights[] = {1, 2, 2, 1};
    double slope[2] = {0, 0};

    to[0] = from[0];
    to[1] = from[1];
    for (int stage = 0; stage < 4; stage++)
    {
        const double h = places[stage] * step;
        const double e = from[0] + h * slope[0], de = from[1] + h * slope[1];

        slope[0] = de;
        slope[1] =
            value_of(&eq->P, t + h) * de + value_of(&eq->Q, t + h) * e + G;
        for (int i = 0; i < 2; i++)
            to[i] += step * weights[stage] * slope[i] / 6;
    }
}

/* The sources from SPIKES on are 1 for a single step. */
enum
{
    NO_SOURCE,
    UNIFORM,
    BUMP, /* that of e = (1 - t^2)^2, which vanishes at both ends */
    SPIKES,
    SOURCES = SPIKES + 4
};

static double
source_at(int source, const equation *eq, int step)
{
    static const int spikes[] = {0, STEPS / 2 - 1, STEPS / 2, STEPS - 1};
    const double t = (2.0 * step + 1) / STEPS - 1, w = 1 - t * t;

    if (source == BUMP)
        return 12 * t * t - 4 + value_of(&eq->P, t) * 4 * t * w -
               value_of(&eq->Q, t) * w * w;
    return source >= SPIKES ? step == spikes[source - SPIKES]
                            : source == UNIFORM;
}

/* Integrates in t, both ways from the value at the point `start`. */
static void
integrate(solution *s, const equation *eq, int source, int start)
{
    const double step = 2.0 / STEPS;

    s->residual[BG_PEAK] = s->residual[BG_MASS] = 0;
    for (int n = 0; n < STEPS; n++)
    {
        const int back = start + n >= STEPS;
        const int k = back ? STEPS - 1 - n : start + n;
        const double G = source_at(source, eq, k);

        advance(s->y[k + !back], s->y[k + back], eq, G, (k + back) * step - 1,
                back ? -step : step);
        s->residual[BG_PEAK] = fmax(s->residual[BG_PEAK], fabs(G));
        s->residual[BG_MASS] += fabs(G) * step;
    }
}

/* From t to x, and from the source G to the residual. */
static void
rescale(solution *s, double half, double inverse_lead)
{
    for (int k = 0; k <= STEPS; k++)
        s->y[k][1] /= half;
    s->residual[BG_PEAK] /= half * half * inverse_lead;
    s->residual[BG_MASS] /= half * inverse_lead;
}

/* Checks a link whose nodes are the points `first` and `last`. */
static void
assert_link_holds(const bg_link *link, const solution *s, int first, int last,
                  bg_measure measure)
{
    double sizes[BG_SPREAD_COLUMNS];

    for (int i = 0; i < 2; i++)
    {
        const double gain = mag_get_d(link->gain[measure][i]);
        const double load = gain * fmax(s->residual[measure], 1e-300);
        double sum = 0, doubt = 0;

        for (int j = 0; j < 4; j++)
        {
            arb_srcptr entry = arb_mat_entry(link->side[j / 2], i, j % 2);
            const double y = s->y[j < 2 ? first : last][j % 2];

            sum += middle_of(entry) * y;
            doubt += mag_get_d(arb_radref(entry)) * fabs(y) +
                     STEP_ERROR * fabs(middle_of(entry) * y);
            sizes[BG_SPREAD_NODES + j] = fabs(y);
        }
        if (!(fabs(sum) <= doubt + load))
            fail_msg("row %d is %g, above %g", i, sum, doubt + load);
        sizes[BG_SPREAD_LOAD + i] = fmin(load, 1e300);
    }
    for (int i = 0; i < 2; i++)
    {
        double bound = 0;

        for (int j = 0; j < BG_SPREAD_COLUMNS; j++)
            bound += mag_get_d(link->spread[i][j]) * sizes[j];
        for (int k = first; k <= last; k++)
            if (!(fabs(s->y[k][i]) <= (1 + STEP_ERROR) * bound))
                fail_msg("y[%d] is %g, above %g", i, s->y[k][i], bound);
    }
}

/* The chain's links must be equally long. */
static void
assert_chain_holds(const bg_chain *chain, const solution *s)
{
    const int length = STEPS / (int) chain->count;

    assert_int_equal(length * chain->count, STEPS);
    for (int k = 0; k < chain->count; k++)
        for (bg_measure measure = BG_PEAK; measure <= BG_MASS; measure++)
            assert_link_holds(chain->links + k, s, k * length,
                              (k + 1) * length, measure);
}

/* Tries each source from rest, and free solutions, from three points. */
static void
assert_solutions_fit(const bg_chain *chain, const equation *balls, double half,
                     double inverse_lead)
{
    static const double free_starts[][2] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};
    solution s;

    for (int corner = 0; corner < 4; corner++)
        for (int start = 0; start <= STEPS; start += STEPS / 2)
            for (int n = 1; n < SOURCES + (int) COUNT(free_starts); n++)
            {
                const equation eq = corner_of(*balls, corner);

                for (int i = 0; i < 2; i++)
                    s.y[start][i] =
                        n < SOURCES ? 0 : free_starts[n - SOURCES][i];
                integrate(&s, &eq, n < SOURCES ? n : NO_SOURCE, start);
                rescale(&s, half, inverse_lead);
                assert_chain_holds(chain, &s);
            }
}

static void
assert_cell_holds(bool (*link)(bg_chain *, const bg_cell *),
                  const equation *balls, slong accuracy)
{
    static const double halves[] = {0.125, 8};
    arb_poly_struct *models = new_models(2);

    set_model(models, &balls->P);
    set_model(models + 1, &balls->Q);
    for (size_t i = 0; i < COUNT(halves); i++)
    {
        bg_cell cell = {.inverse_lead = new_bound(100), .accuracy = accuracy};
        bg_chain chain;

        bg_chain_init(&chain);
        bg_cell_init(&cell, models, new_ball(halves[i], 0), PREC);
        assert_true(link(&chain, &cell));
        assert_solutions_fit(&chain, balls, halves[i], 100);
        bg_cell_clear(&cell);
        bg_chain_clear(&chain);
    }
}

static void
gentle_cells_hold_their_solutions(void **state)
{
    static const equation cells[] = {
        {{{0}, 0}, {{0}, 0}},            /* the loads' bounds are attained */
        {{{2}, 0}, {{0}, 0}},            /* and here that of e' from a spike */
        {{{0}, 0}, {{4}, 0}},            /* Q alone causes growth */
        {{{0}, 1}, {{0}, 0}},            /* the guess's error grows */
        {{{0}, 0}, {{0}, 0.125}},        /* the radius is all that there is */
        {{{0.5, 1}, 0}, {{-2, 0, 1}, 0}} /* oscillation */
    };

    (void) state;
    for (size_t i = 0; i < COUNT(cells); i++)
    {
        assert_cell_holds(bg_cell_link_by_series, cells + i, 32);

        /* The guess is then cut off early. */
        assert_cell_holds(bg_cell_link_by_series, cells + i, 10);
    }
}

static void
stiff_cells_hold_their_solutions(void **state)
{
    static const equation cells[] = {
        {{{0}, 0}, {{16}, 0}},     /* the slopes are -4 and 4 */
        {{{0}, 0}, {{0.0625}, 0}}, /* -1/4 and 1/4 */
        {{{4}, 0}, {{0}, 0}},      /* 0 and 4 */
        {{{5}, 0}, {{-4}, 0}},     /* 1 and 4 */
        {{{-5}, 0}, {{-4}, 0}},    /* -4 and -1 */
        {{{0}, 0}, {{1}, 0.125}},  /* Q causes the deviation */
        {{{0}, 0.125}, {{4}, 0}},  /* P does */
        {{{-10}, 0}, {{0}, 0.5}},  /* it shows in the passage alone */
        {{{0}, 0}, {{36, 12}, 0}}  /* the slopes vary */
    };

    (void) state;
    for (size_t i = 0; i < COUNT(cells); i++)
        assert_cell_holds(bg_cell_link_by_slopes, cells + i, 7);
}

/* In x, with the cells' rate so high that the interval is halved. */
static void
halved_cells_hold_their_solutions(void **state)
{
    const equation in_t = {{{3}, 0}, {{-9}, 0}};
    const equation in_x = {{{3.0 / 8}, 0}, {{-9.0 / 64}, 0}};
    arb_poly_struct *models = new_models(2);
    bg_chain chain;
    bg_linker linker = {.chain = &chain,
                        .budget = {new_context(), 1e9},
                        .half_length = new_bound(8),
                        .bits = 32};

    (void) state;
    bg_chain_init(&chain);
    mag_init(linker.inverse_lead);
    mag_one(linker.inverse_lead);
    set_model(models, &in_x.P);
    set_model(models + 1, &in_x.Q);
    assert_true(bg_link_models(&linker, models, new_ball(8, 0)));
    assert_true(chain.count > 2);
    assert_solutions_fit(&chain, &in_t, 8, 1);
    mag_clear(linker.inverse_lead);
    bg_chain_clear(&chain);
}

/* Slopes S = e'/e never cross. So if one stays within D of r, then that which
   starts at r + D never falls below r - D, nor the converse. */
static void
assert_a_slope_stays_near(const coefficient *r, double deviation,
                          const equation *eq)
{
    solution s;

    for (int sign = -1; sign <= 1; sign += 2)
    {
        s.y[0][0] = 1;
        s.y[0][1] = value_of(r, -1) + sign * deviation;
        integrate(&s, eq, NO_SOURCE, 0);
        for (int k = 0; k <= STEPS && s.y[k][0] > 0; k++)
            assert_true(sign * (s.y[k][1] / s.y[k][0] -
                                value_of(r, 2.0 * k / STEPS - 1)) >=
                        -deviation - STEP_ERROR);
    }
}

static void
a_true_slope_lies_within_the_deviation(void **state)
{
    static const struct
    {
        coefficient r; /* a line */
        equation balls;
        bool bounded;
    } cases[] = {
        {{{4}, 0}, {{{0}, 0}, {{16}, 2}}, true},
        {{{0}, 0}, {{{-12}, 9}, {{0}, 1}}, true},
        {{{6, 2}, 0}, {{{0}, 0}, {{38, 24, 2}, 0}}, true}, /* Q = r^2 */
        {{{2}, 0}, {{{0}, 0}, {{4}, 8}}, false}}; /* it may oscillate */
    mag_ptr deviation = new_bound(0);

    (void) state;
    for (size_t i = 0; i < COUNT(cases); i++)
    {
        arb_poly_struct *models = new_models(3);
        bg_cell cell;

        set_model(models, &cases[i].balls.P);
        set_model(models + 1, &cases[i].balls.Q);
        set_model(models + 2, &cases[i].r);
        bg_cell_init(&cell, models, new_ball(1, 0), PREC);
        bound_deviation(deviation, models + 2, &cell, 1);
        assert_true(mag_is_finite(deviation) || !cases[i].bounded);
        for (int corner = 0; corner < 4 && mag_is_finite(deviation); corner++)
        {
            const equation eq = corner_of(cases[i].balls, corner);

            assert_a_slope_stays_near(&cases[i].r, mag_get_d(deviation), &eq);
        }
        bg_cell_clear(&cell);
    }
}

/* The power series that solves x e'' = p e' + q e - R on [0, width]. For
   p = 1 it is x^2/2, of which the equation allows any multiple. */
static void
solve_on_axis(solution *s, double p, double q, double width, double at_axis,
              double R)
{
    for (int k = 0; k <= STEPS; k++)
    {
        const double x = width * k / STEPS;
        double term = p == 1 ? x : (R - q * at_axis) / p; /* of e' */

        s->y[k][0] = p == 1 ? 0 : at_axis;
        s->y[k][1] = 0;
        for (int n = p == 1 ? 2 : 1; n < 40; n++)
        {
            s->y[k][1] += term;
            s->y[k][0] += term * x / n;
            term *= q * x / (n * (n - p));
        }
    }
    s->residual[BG_PEAK] = fabs(R);
    s->residual[BG_MASS] = fabs(R) * width;
}

static void
an_axis_holds_its_solutions(void **state)
{
    static const struct
    {
        double p, radius, q, width;
        bool linked;
    } cases[] = {{-1, 0, 0, 4, true},
                 {-2, 1.75, 0, 4, true},
                 {-1, 0, 0x1p-12, 4, true},
                 {-1, 0, 8, 1, false},
                 {1, 0, 0, 1, false}};
    solution s;

    (void) state;
    for (size_t i = 0; i < COUNT(cases); i++)
    {
        bg_chain chain;
        bg_linker linker = {
            .chain = &chain, .half_length = new_bound(1), .bits = 32};

        bg_chain_init(&chain);

        const bool linked = bg_link_axis(
            &linker, new_ball(cases[i].p, cases[i].radius),
            new_ball(cases[i].q, 0), new_ball(cases[i].width / 2, 0), 0);

        assert_true(linked || !cases[i].linked);
        for (int R = 0; linked && R < 2; R++)
        {
            solve_on_axis(&s, cases[i].p + cases[i].radius, cases[i].q,
                          cases[i].width, 1 - R, R);
            assert_chain_holds(&chain, &s);
        }
        bg_chain_clear(&chain);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gentle_cells_hold_their_solutions),
        cmocka_unit_test(stiff_cells_hold_their_solutions),
        cmocka_unit_test(halved_cells_hold_their_solutions),
        cmocka_unit_test(a_true_slope_lies_within_the_deviation),
        cmocka_unit_test(an_axis_holds_its_solutions),
    };

    return cmocka_run_group_tests(tests, NULL, free_scratch);
}
