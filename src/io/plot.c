#include "io/plot.h"

#include "io/escape.h"
#include "io/number.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum
{
    PRECISION = 1024,
    PLAIN_DECADES = 4, /* an axis beyond 10^this, up or down, is scaled */
    OFFSET_BITS = 17,  /* one that shares this many leading bits is shifted */
    MAX_KEY_ENTRIES = 12
};

/* gnuplot works in doubles, so it is given (value - offset)/10^scale, or the
   logarithm. `low` and `high` are in the same terms. */
typedef struct
{
    bool logarithmic;
    mpfr_t offset, unit;
    const char *offset_text;
    long scale;
    double low, high;
} axis;

const char *
io_plot_terminal(const char *path)
{
    static const char *const terminals[][2] = {
        {".svg", "svg size 800,600 font 'sans,13' background 'white'"},
        {".png", "pngcairo size 1000,750 font 'sans,12' linewidth 1.2"},
        {".pdf", "pdfcairo size 16cm,12cm font 'sans,12' linewidth 0.7"},
    };
    const char *extension = strrchr(path, '.');

    for (size_t i = 0; extension != NULL && i < IO_COUNT(terminals); i++)
        if (strcasecmp(extension, terminals[i][0]) == 0)
            return terminals[i][1];
    return NULL;
}

/* NaN where the value cannot be drawn. */
static double
position(const axis *scale, mpfr_t value)
{
    long exponent;

    if (!mpfr_number_p(value) || (scale->logarithmic && mpfr_zero_p(value)))
        return NAN;
    if (scale->logarithmic)
    {
        const double mantissa = mpfr_get_d_2exp(&exponent, value, MPFR_RNDN);

        return log10(fabs(mantissa)) + (double) exponent * log10(2.0);
    }
    mpfr_sub(value, value, scale->offset, MPFR_RNDN);
    mpfr_div(value, value, scale->unit, MPFR_RNDN);
    return mpfr_get_d(value, MPFR_RNDN);
}

static double
coordinate(const axis *scale, const char *text)
{
    MPFR_DECL_INIT(value, PRECISION);

    return io_read_number(value, text) ? position(scale, value) : NAN;
}

/* The range of the drawable values. `low` and `high` start as NaN. */
typedef struct
{
    mpfr_t low, high;
    const char *low_text;
} range;

static void
widen(range *span, const char *const *texts, size_t count, bool logarithmic)
{
    MPFR_DECL_INIT(value, PRECISION);

    for (size_t i = 0; i < count; i++)
    {
        if (!io_read_number(value, texts[i]) ||
            (logarithmic && mpfr_zero_p(value)))
            continue;
        if (logarithmic)
            mpfr_abs(value, value, MPFR_RNDN);
        if (!mpfr_greaterequal_p(value, span->low))
            span->low_text = texts[i];
        mpfr_min(span->low, span->low, value, MPFR_RNDN);
        mpfr_max(span->high, span->high, value, MPFR_RNDN);
    }
}

static void
choose_offset_and_scale(axis *scale, io_pool *pool, const range *span)
{
    MPFR_DECL_INIT(size, 64);

    mpfr_sub(size, span->high, span->low, MPFR_RNDN);
    if (mpfr_regular_p(size) && mpfr_regular_p(span->low) &&
        mpfr_get_exp(span->low) - mpfr_get_exp(size) > OFFSET_BITS)
    {
        const long place = lround((double) mpfr_get_exp(size) * log10(2.0));

        scale->offset_text = io_trim_zeros(
            pool, io_round_at_place(pool, span->low_text, place + 1));
        (void) io_read_number(scale->offset, scale->offset_text);
    }
    else
        mpfr_abs(size,
                 mpfr_cmpabs(span->low, span->high) > 0 ? span->low
                                                        : span->high,
                 MPFR_RNDN);
    if (!mpfr_regular_p(size))
        return;
    mpfr_log10(size, size, MPFR_RNDN);

    const double decades = floor(mpfr_get_d(size, MPFR_RNDN) + 1e-9);

    if (fabs(decades) >= PLAIN_DECADES)
        scale->scale = (long) decades;
}

static void
axis_init(axis *scale, io_pool *pool, const io_panel *panels, size_t count,
          bool vertical)
{
    range span = {0};

    *scale = (axis){.logarithmic = vertical && panels->logarithmic};
    mpfr_inits2(PRECISION, scale->offset, scale->unit, span.low, span.high,
                (mpfr_ptr) NULL);
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < panels[i].curve_count; k++)
        {
            const io_curve *curve = panels[i].curves + k;

            widen(&span, vertical ? curve->y : curve->x, curve->count,
                  scale->logarithmic);
        }
    mpfr_set_zero(scale->offset, 1);
    if (!scale->logarithmic)
        choose_offset_and_scale(scale, pool, &span);
    mpfr_set_ui(scale->unit, 10, MPFR_RNDN);
    mpfr_pow_si(scale->unit, scale->unit, scale->scale, MPFR_RNDN);
    scale->low = span.low_text != NULL ? position(scale, span.low) : 0;
    scale->high = span.low_text != NULL ? position(scale, span.high) : 0;
    mpfr_clears(span.low, span.high, (mpfr_ptr) NULL);
}

static void
axis_clear(axis *scale)
{
    mpfr_clears(scale->offset, scale->unit, (mpfr_ptr) NULL);
}

static void
put_text(io_buffer *script, const char *command, const char *text)
{
    io_put_format(script, "%s \"", command);
    io_put_escaped(script, text != NULL ? text : "", IO_IN_GNUPLOT);
    io_put(script, "\" noenhanced");
}

static const char *
axis_label(io_pool *pool, const axis *scale, const char *label)
{
    const char *offset = scale->offset_text;

    if (offset != NULL)
        label = io_print(pool, "(%s %c %s)", label, *offset == '-' ? '+' : '-',
                         offset + (*offset == '-'));
    if (scale->scale != 0)
        label = io_print(pool, "%s / 1e%ld", label, scale->scale);
    return label;
}

/* 1, 2 or 5 times a power of ten, for at most `count` steps over the axis. */
static double
integer_step(const axis *scale, double count)
{
    const double least = fmax(1, (scale->high - scale->low) / count);
    const double power = pow(10, floor(log10(least)));

    if (least <= power)
        return power;
    return power * (least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void
put_x_axis(io_buffer *script, const axis *x, bool integer)
{
    const double margin = x->high > x->low ? 0 : 1;

    io_put_format(script, "set xrange [%.17g:%.17g]\n", x->low - margin,
                  x->high + margin);
    if (integer && x->scale == 0)
        io_put_format(script, "set xtics %.0f\n", integer_step(x, 12));
}

static void
put_y_axis(io_buffer *script, const axis *y)
{
    if (y->logarithmic)
    {
        const double step = integer_step(y, 7);

        io_put_format(script,
                      "set yrange [%.0f:%.0f]\nset ytics %.0f\n"
                      "set format y '10^{%%.0f}'\n",
                      step * floor(y->low / step),
                      step * (floor(y->high / step) + 1), step);
        return;
    }

    const double margin = y->high > y->low ? (y->high - y->low) / 20 : 1;

    io_put_format(script,
                  "set yrange [%.17g:%.17g]\nset ytics autofreq\n"
                  "set format y '%%g'\n",
                  y->low - margin, y->high + margin);
}

static void
put_style(io_buffer *script, const io_curve *curve)
{
    /* The palette of Okabe and Ito, which suits colour-blind readers. */
    static const char *const colours[] = {
        "0072b2", "d55e00", "009e73", "cc79a7", "e69f00", "56b4e9", "000000"};
    static const char *const strokes[] = {
        [IO_LINE] = "lines linewidth 2",
        [IO_DASHED] = "lines linewidth 2 dashtype (4,4)",
        [IO_LINE_AND_DOTS] = "linespoints linewidth 2 pt 7 pointsize 0.5",
        [IO_DOTS] = "points pt 7 pointsize 0.5",
    };

    io_put_format(script, "'-' using 1:2 with %s linecolor rgb '#%s'",
                  strokes[curve->stroke],
                  colours[curve->colour % IO_COUNT(colours)]);
    put_text(script, " title", curve->label);
}

static void
put_points(io_buffer *script, const io_curve *curve, const axis *x,
           const axis *y)
{
    bool drawing = false;

    for (size_t i = 0; i < curve->count; i++)
    {
        const double across = coordinate(x, curve->x[i]);
        const double up = coordinate(y, curve->y[i]);

        if (!isnan(across) && !isnan(up))
            io_put_format(script, "%.12g %.12g\n", across, up);
        else if (drawing)
            io_put(script, "\n");
        drawing = !isnan(across) && !isnan(up);
    }
    io_put(script, "e\n");
}

static void
put_panel(io_buffer *script, io_pool *pool, const io_panel *panel,
          const axis *x)
{
    size_t entries = 0;
    axis y;

    for (size_t i = 0; i < panel->curve_count; i++)
        entries += panel->curves[i].label != NULL;
    axis_init(&y, pool, panel, 1, true);
    put_y_axis(script, &y);
    put_text(script, "set ylabel", axis_label(pool, &y, panel->label));
    io_put(script, entries > 0 && entries <= MAX_KEY_ENTRIES
                       ? "\nset key above horizontal Left reverse samplen 2\n"
                       : "\nunset key\n");

    /* The first curve is empty, since gnuplot refuses to plot no curves. */
    io_put(script, "plot NaN notitle");
    for (size_t i = 0; i < panel->curve_count; i++)
    {
        io_put(script, ", ");
        put_style(script, panel->curves + i);
    }
    io_put(script, "\n");
    for (size_t i = 0; i < panel->curve_count; i++)
        put_points(script, panel->curves + i, x, &y);
    axis_clear(&y);
}

void
io_plot_script(io_buffer *script, io_pool *pool, const io_plot *plot,
               const char *terminal)
{
    axis x;

    axis_init(&x, pool, plot->panels, plot->panel_count, false);
    io_put_format(script,
                  "set encoding utf8\nset terminal %s\n"
                  "set grid linetype 1 linecolor rgb '#e4e4e4'\n"
                  "set border 3 linecolor rgb '#606060'\n"
                  "set tics nomirror out scale 0.5 textcolor rgb 'black'\n"
                  "set lmargin at screen 0.13\nset rmargin at screen 0.96\n"
                  "set multiplot layout %zu,1",
                  terminal, plot->panel_count);
    put_text(script, " title", plot->title);
    io_put(script, "\n");
    put_x_axis(script, &x, plot->integer_x);
    put_text(script, "set xlabel", axis_label(pool, &x, plot->x_label));
    io_put(script, "\n");
    for (size_t i = 0; i < plot->panel_count; i++)
        put_panel(script, pool, plot->panels + i, &x);
    io_put(script, "unset multiplot\n");
    axis_clear(&x);
}
