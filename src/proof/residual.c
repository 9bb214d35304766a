#include "proof/residual.h"

#include "base/limits.h"
#include "base/parallel.h"

enum
{
    GUARD_BITS = 12,
    RAISES = 4, /* of the precision, where terms cancel */
    MAX_HALVINGS = 2000,
    FREE_PANELS = 32, /* per piece, whatever they cost */
    SAMPLES = 7,      /* per panel, in search of a refutation */
    DOUBT_BITS = 10   /* by which a refutation must exceed the estimate */
};

typedef struct
{
    const bg_claim *claim;
    slong piece, piece_depth;
    const bg_defect *tolerance;
    bg_defect *defect;
    bg_budget budget;
    mag_t slack[3]; /* errors of u, u' and u'' that the estimate explains */
    mag_t piece_half;
    bool refuted;
    bg_coverage coverage;
    arb_t place;
} job;

/* The residual at the point t, with the function widened by `slack` if that is
   not NULL. */
static arb_srcptr
sample(bg_frame *frame, const bg_panel *panel, double point,
       const mag_t slack[3])
{
    arb_t t;

    arb_init(t);
    arb_set_d(t, point);
    bg_panel_set_point(frame, panel, t);
    for (int v = BG_U; v <= BG_DDU && slack != NULL; v++)
        arb_add_error_mag(frame->variables + v, slack[v - BG_U]);
    bg_frame_eval(frame);
    arb_clear(t);
    return bg_frame_output(frame, 0);
}

/* Markov's inequality gives the slack of u'' from that of u'. */
static void
set_slack(job *j, slong length)
{
    for (int i = 0; i < 2; i++)
        mag_mul_2exp_si(j->slack[i], j->claim->estimate[i], DOUBT_BITS);
    for (int i = 1; i < 3; i++)
    {
        mag_t slope;

        mag_init(slope);
        mag_mul_ui(slope, j->slack[i - 1], (ulong) (length + 8));
        mag_mul_ui(slope, slope, (ulong) (length + 8));
        mag_div(slope, slope, j->piece_half);
        mag_add(j->slack[i], j->slack[i], slope);
        mag_clear(slope);
    }
}

static void
seek_refutation(job *j, bg_frame *frame, const bg_panel *panel)
{
    for (int k = 0; k < SAMPLES && !j->refuted; k++)
        j->refuted = !arb_contains_zero(sample(frame, panel,
                                               cos(M_PI * (k + 0.4) / SAMPLES),
                                               (const mag_t *) j->slack));
}

/* The bound from the inputs' ranges serves where the panel is so short that it
   adds little mass. That passes kinks. */
static bool
bound_roughly(mag_t bound, const job *j, bg_frame *frame,
              const bg_panel *panel)
{
    mag_t mass;
    bool small;

    bg_panel_set_inner_ranges(frame, panel);
    if (!bg_frame_eval_finite(frame))
        return false;
    mag_init(mass);
    arb_get_mag(bound, bg_frame_output(frame, 0));
    mag_mul_2exp_si(mass, arb_radref(bg_frame_output(frame, 0)),
                    j->piece_depth - panel->place.depth);
    small = mag_cmp(mass, j->tolerance->residual[BG_PEAK]) <= 0;
    mag_clear(mass);
    return small;
}

static void
add_panel(bg_defect *defect, const mag_t bound, const arb_t half)
{
    mag_t width;

    mag_init(width);
    arb_get_mag(width, half);
    mag_mul_2exp_si(width, width, 1);
    mag_max(defect->residual[BG_PEAK], defect->residual[BG_PEAK], bound);
    mag_addmul(defect->residual[BG_MASS], bound, width);
    mag_clear(width);
}

static bg_coverage
visit_panel(void *data, const bg_panel *panel)
{
    job *j = data;
    const bg_tape *tape = &bg_claim_tapes(j->claim, j->piece)->residual;
    mag_srcptr tolerance = j->tolerance->residual[BG_PEAK];
    bg_frame frame;
    mag_t bound;
    bool bounded;

    arb_set(j->place, panel->centre);
    arb_add_error(j->place, panel->half);
    if (!bg_budget_spend(&j->budget, bg_panel_work(panel, tape, panel->prec)))
        return BG_OVER_BUDGET;
    bg_frame_init(&frame, tape, panel->prec + bg_panel_offset_bits(panel));
    mag_init(bound);
    bounded = bg_model_bound(bound, &frame, &panel->inputs, tolerance) ||
              bound_roughly(bound, j, &frame, panel);
    if (bounded)
        add_panel(j->defect, bound, panel->half);
    if (bounded && bg_excess_bits(bound, tolerance) > 3 * DOUBT_BITS)
        seek_refutation(j, &frame, panel);
    bg_frame_clear(&frame);
    mag_clear(bound);
    return bounded ? BG_COVERED : BG_NEEDS_HALVING;
}

/* The precision to try after `prec` gave `value`: the same if its radius is
   well below the tolerance or its own size. */
static slong
raised_precision(const arb_t value, const mag_t tolerance, slong prec)
{
    mag_t noise;
    slong lacking;

    if (arb_is_exact(value) || arb_rel_accuracy_bits(value) > GUARD_BITS)
        return prec;
    mag_init(noise);
    mag_mul_2exp_si(noise, arb_radref(value), GUARD_BITS);
    lacking = bg_excess_bits(noise, tolerance);
    mag_clear(noise);
    if (!arb_is_finite(value))
        return 2 * prec;
    return lacking == 0 ? prec
                        : prec + FLINT_MIN(lacking + GUARD_BITS, 8 * prec);
}

/* A first precision: the bits of the piece that the estimate calls right. */
static slong
first_precision(const job *j)
{
    const bg_claim *claim = j->claim;
    mag_t size;
    slong bits;

    mag_init(size);
    bg_model_norm(size, claim->function->pieces[j->piece].series);
    bits = FLINT_MAX(bg_excess_bits(size, claim->estimate[0]),
                     bg_excess_bits(size, claim->wanted[0]));
    mag_clear(size);
    return bits + 4 * GUARD_BITS;
}

/* Makes the piece a panel, at a precision that one sample finds enough. */
static void
init_panel(bg_panel *panel, const job *j)
{
    const bg_claim *claim = j->claim;
    const bg_piece *piece = claim->function->pieces + j->piece;
    slong prec = first_precision(j);

    for (int raises = 0;; raises++)
    {
        bg_frame frame;

        bg_span_panel(panel, &piece->span, claim->problem, prec);
        bg_inputs_set_function(&panel->inputs, BG_U, piece->series,
                               panel->half, prec);
        bg_frame_init(&frame, &bg_claim_tapes(j->claim, j->piece)->residual,
                      panel->prec + bg_panel_offset_bits(panel));
        prec = raised_precision(sample(&frame, panel, -0.91, NULL),
                                j->tolerance->residual[BG_PEAK], prec);
        bg_frame_clear(&frame);
        if (prec == panel->prec || raises == RAISES || prec > BG_MAX_PRECISION)
            return;
        bg_panel_clear(panel);
    }
}

static void
bound_junction(job *j, slong prec)
{
    arb_ptr values = _arb_vec_init(2);

    mag_inf(j->defect->junction[0]);
    mag_inf(j->defect->junction[1]);
    for (slong raises = 0, used = 0;
         prec > used && prec <= BG_MAX_PRECISION && raises <= RAISES; raises++)
    {
        used = prec;
        bg_junction_values(values, j->claim, j->piece, used);
        for (int i = 0; i < 2; i++)
        {
            const slong next =
                raised_precision(values + i, j->tolerance->junction[i], used);

            prec = FLINT_MAX(prec, next);
            arb_get_mag(j->defect->junction[i], values + i);
        }
    }
    _arb_vec_clear(values, 2);
}

static void
run_job(void *data, slong index)
{
    job *j = (job *) data + index;
    const bg_tape *tape = &bg_claim_tapes(j->claim, j->piece)->residual;
    bg_panel panel;

    j->coverage = BG_OVER_BUDGET;
    if (bg_interrupted(j->budget.context))
        return;
    init_panel(&panel, j);
    j->piece_depth = panel.place.depth;
    arb_get_mag(j->piece_half, panel.half);
    set_slack(j, panel.inputs.of[BG_U].length);
    j->budget.work += FREE_PANELS * bg_panel_work(&panel, tape, panel.prec);
    j->coverage = bg_panel_cover(&panel, FLINT_MIN(panel.prec, MAX_HALVINGS),
                                 visit_panel, j);
    bound_junction(j, panel.prec);
    bg_panel_clear(&panel);
}

bg_coverage
bg_bound_defects(bg_defect *defects, bool *refuted, arb_t place,
                 const bg_claim *claim, const bg_defect *tolerances,
                 bg_budget budget)
{
    const slong count = claim->function->count;
    job *jobs = flint_calloc((size_t) count, sizeof(job));
    bg_coverage coverage = BG_COVERED;

    for (slong k = 0; k < count; k++)
    {
        jobs[k] = (job){.claim = claim,
                        .piece = k,
                        .tolerance = tolerances + k,
                        .defect = defects + k,
                        .budget = budget};
        for (int i = 0; i < 3; i++)
            mag_init(jobs[k].slack[i]);
        mag_init(jobs[k].piece_half);
        arb_init(jobs[k].place);
    }
    bg_parallel(run_job, jobs, count, true);
    for (slong k = count - 1; k >= 0; k--)
    {
        refuted[k] = jobs[k].refuted;
        if (jobs[k].coverage != BG_COVERED)
        {
            coverage = jobs[k].coverage;
            arb_set(place, jobs[k].place);
        }
        for (int i = 0; i < 3; i++)
            mag_clear(jobs[k].slack[i]);
        mag_clear(jobs[k].piece_half);
        arb_clear(jobs[k].place);
    }
    flint_free(jobs);
    return coverage;
}
