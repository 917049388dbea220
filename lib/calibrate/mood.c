/* The mood measure of one gender: a particle swarm over its coefficients, then the threshold. */
#include "calibrate/internal.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>

enum {
    DEGREE = 9,
    PARTICLES = 12,
    FLIGHTS = 35
};

/* The swarm's usual constants: Clerc and Kennedy's constriction coefficients. */
static const double INERTIA = 0.7298, PULL = 1.49618;

/* The sets of levels (IS, ES, FC) that occur in the survey, with their distances. */
typedef struct {
    int count;
    double levels[PXMI_LEVEL_SETS][3], rows[PXMI_LEVEL_SETS];
    double excess[PXMI_LEVEL_SETS]; /* the sum of (distance - overall mean) */
    double total_rows, mean, spread;
    bool varies[3];
} sample;

/* A polynomial of the measure from `least` to `least + range`: `base` plus a sum of ramps, each
 * times its entry of `rises`. A ramp is a tail of the binomial distribution, which climbs from 0
 * to 1. No rise is negative, so the polynomial never falls. `explained` is the sum of squares that
 * it accounts for. */
typedef struct {
    double least, range, base, rises[DEGREE], explained;
} curve;

static void gather(const pxmi_by_levels *data, sample *s)
{
    *s = (sample){0};
    for (int set = 0; set < PXMI_LEVEL_SETS; set++) {
        s->total_rows += data->rows[set];
        s->mean += data->sums[set];
    }
    s->mean /= fmax(s->total_rows, 1);
    s->spread = data->squares - s->total_rows * s->mean * s->mean;
    s->spread *= s->spread > 1e-12 * data->squares;
    for (int set = 0; set < PXMI_LEVEL_SETS; set++) {
        const int levels[3] = {set % 4, set / 4 % 4, set / 16};
        if (data->rows[set] == 0)
            continue;
        for (int i = 0; i < 3; i++) {
            s->levels[s->count][i] = levels[i];
            s->varies[i] |= levels[i] != s->levels[0][i];
        }
        s->rows[s->count] = data->rows[set];
        s->excess[s->count++] = data->sums[set] - data->rows[set] * s->mean;
    }
}

static void measure(const sample *s, const double coefficients[3], double *measures)
{
    for (int set = 0; set < s->count; set++)
        measures[set] = coefficients[0] * s->levels[set][0] + coefficients[1] * s->levels[set][1] +
                        coefficients[2] * s->levels[set][2];
}

/* The normal equations of least squares on the ramps, each centred on its mean. */
typedef struct {
    double gram[DEGREE][DEGREE], moments[DEGREE], sums[DEGREE], ridge;
} equations;

/* Least squares over the ramps that are `used`; the others get 0. */
static void solve(const equations *e, const bool used[DEGREE], double rises[DEGREE])
{
    double matrix[DEGREE][DEGREE], values[DEGREE];
    size_t ramps[DEGREE], count = 0;
    for (size_t i = 0; i < DEGREE; i++)
        if (used[i])
            ramps[count++] = i;
    memset(rises, 0, DEGREE * sizeof *rises);
    if (count == 0)
        return;
    /* The ridge keeps the matrix positive definite, so GSL has no cause to abort. */
    for (size_t i = 0; i < count; i++) {
        values[i] = e->moments[ramps[i]];
        for (size_t j = 0; j < count; j++)
            matrix[i][j] = e->gram[ramps[i]][ramps[j]] + (i == j ? e->ridge : 0);
    }
    gsl_matrix_view factors = gsl_matrix_view_array_with_tda(&matrix[0][0], count, count, DEGREE);
    gsl_vector_view solution = gsl_vector_view_array(values, count);
    gsl_linalg_cholesky_decomp1(&factors.matrix);
    gsl_linalg_cholesky_svx(&factors.matrix, &solution.vector);
    for (size_t i = 0; i < count; i++)
        rises[ramps[i]] = values[i];
}

/* Non-negative least squares, by Lawson and Hanson's method. `rises` must start as zeros. */
static void solve_rising(const equations *e, double rises[DEGREE])
{
    bool used[DEGREE] = {false};
    for (int round = 0, leaving = -1; round < 4 * DEGREE; round++) {
        int entering = -1;
        double steepest = e->ridge, wanted[DEGREE], part = 1;
        for (int i = 0; i < DEGREE && leaving < 0; i++) {
            double slope = e->moments[i];
            for (int j = 0; j < DEGREE; j++)
                slope -= e->gram[i][j] * rises[j];
            if (!used[i] && slope > steepest) {
                steepest = slope;
                entering = i;
            }
        }
        if (entering < 0 && leaving < 0)
            return;
        used[leaving < 0 ? entering : leaving] = leaving < 0;
        solve(e, used, wanted);
        leaving = -1;
        for (int i = 0; i < DEGREE; i++)
            if (wanted[i] < 0 && rises[i] / (rises[i] - wanted[i]) < part) {
                part = rises[i] / (rises[i] - wanted[i]);
                leaving = i;
            }
        for (int i = 0; i < DEGREE; i++)
            rises[i] = fmax(rises[i] + part * (wanted[i] - rises[i]), 0);
    }
}

static void find_ramps(double t, double ramps[DEGREE])
{
    double falling[DEGREE + 1] = {1}, rising[DEGREE + 1] = {1}, ways = 1, tail = 0;
    for (int i = 1; i <= DEGREE; i++) {
        rising[i] = rising[i - 1] * t;
        falling[i] = falling[i - 1] * (1 - t);
    }
    for (int i = DEGREE; i > 0; i--) {
        ramps[i - 1] = tail += ways * rising[i] * falling[DEGREE - i];
        ways *= (double)i / (DEGREE - i + 1);
    }
}

/* The span of the polynomial: 2.6 standard deviations each side of the mean measure, or more if a
 * measure lies farther out. Using just the range of the measures would let the polynomial be
 * steeper when a coefficient is 0, and so bias the coefficients towards 0. */
static curve span_of(const sample *s, const double *measures)
{
    const double mean = gsl_stats_wmean(s->rows, 1, measures, 1, (size_t)s->count);
    double squares = 0, farthest = 0;
    for (int set = 0; set < s->count; set++) {
        const double offset = fabs(measures[set] - mean);
        squares += s->rows[set] * offset * offset;
        farthest = PXMI_MAX(farthest, offset);
    }
    const double half = fmax(farthest, 2.6 * sqrt(squares / s->total_rows));
    return (curve){.least = mean - half, .range = 2 * half, .base = s->mean};
}

static curve fit_curve(const sample *s, const double coefficients[3])
{
    double measures[PXMI_LEVEL_SETS];
    measure(s, coefficients, measures);
    curve c = span_of(s, measures);
    if (!(c.range > 1e-9))
        return (curve){.range = 1, .base = s->mean};
    equations e = {.ridge = 1e-10 * s->total_rows};
    for (int set = 0; set < s->count; set++) {
        double ramps[DEGREE];
        find_ramps((measures[set] - c.least) / c.range, ramps);
        for (int i = 0; i < DEGREE; i++) {
            const double weighted = s->rows[set] * ramps[i];
            e.sums[i] += weighted;
            e.moments[i] += s->excess[set] * ramps[i];
            for (int j = 0; j <= i; j++)
                e.gram[i][j] += weighted * ramps[j];
        }
    }
    for (int i = 0; i < DEGREE; i++)
        for (int j = 0; j <= i; j++) {
            e.gram[i][j] -= e.sums[i] * e.sums[j] / s->total_rows;
            e.gram[j][i] = e.gram[i][j];
        }
    solve_rising(&e, c.rises);
    for (int i = 0; i < DEGREE; i++) {
        c.explained += c.rises[i] * e.moments[i];
        c.base -= c.rises[i] * e.sums[i] / s->total_rows;
    }
    return c;
}

/* Only the direction of the coefficients counts, so particles fly on the unit sphere. */
static void to_sphere(const sample *s, double at[3])
{
    for (int i = 0; i < 3; i++)
        at[i] = s->varies[i] ? at[i] : 0;
    const double length = sqrt(at[0] * at[0] + at[1] * at[1] + at[2] * at[2]);
    for (int i = 0; i < 3 && length > 0; i++)
        at[i] /= length;
}

static void swarm(const sample *s, uint64_t key, double found[3])
{
    struct particle {
        double at[3], velocity[3], best[3], fitness;
    } particles[PARTICLES] = {{.fitness = 0}}, *leader = particles;
    pxmi_stream stream;
    const gsl_rng *rng = pxmi_stream_open(&stream, key);
    for (int flight = 0; flight < FLIGHTS; flight++)
        for (struct particle *p = particles; p < particles + PARTICLES; p++) {
            for (int i = 0; i < 3; i++) {
                const double own = gsl_rng_uniform(rng), social = gsl_rng_uniform(rng);
                p->velocity[i] = flight == 0 ? 2 * own - 1
                                             : INERTIA * p->velocity[i] +
                                                   PULL * (own * (p->best[i] - p->at[i]) +
                                                           social * (leader->best[i] - p->at[i]));
                p->at[i] += p->velocity[i];
            }
            to_sphere(s, p->at);
            const double fitness = fit_curve(s, p->at).explained;
            if (flight == 0 || fitness > p->fitness) {
                p->fitness = fitness;
                memcpy(p->best, p->at, sizeof p->at);
            }
            leader = p->fitness > leader->fitness ? p : leader;
        }
    memcpy(found, leader->best, sizeof leader->best);
}

/* The threshold that splits the subjects so as to explain most of the distances' variance. It lies
 * midway between two neighbouring measures. */
static double best_threshold(const sample *s, const double coefficients[3])
{
    double measures[PXMI_LEVEL_SETS], rows = 0, excess = 0, best = -1, threshold = 0;
    size_t order[PXMI_LEVEL_SETS];
    measure(s, coefficients, measures);
    gsl_sort_index(order, measures, 1, (size_t)s->count);
    for (int i = 0; i + 1 < s->count; i++) {
        rows += s->rows[order[i]];
        excess += s->excess[order[i]];
        const double gain = excess < 0 ? excess * excess / (rows * (s->total_rows - rows)) : 0;
        if (gain > best && measures[order[i + 1]] - measures[order[i]] > 1e-9) {
            best = gain;
            threshold = (measures[order[i]] + measures[order[i + 1]]) / 2;
        }
    }
    return threshold;
}

/* Rewrites a curve as plain powers of the measure. With t from 0 to 1 over the span, the
 * coefficient of t^k is binomial(DEGREE, k) times the difference of order k - 1 of the rises. */
static void expand(curve c, double polynomial[DEGREE + 1])
{
    const double scale = 1 / c.range, shift = -c.least / c.range;
    double by_power[DEGREE + 1] = {c.base}, ways = 1;
    for (int power = 1; power <= DEGREE; power++) {
        ways *= (double)(DEGREE - power + 1) / power;
        by_power[power] = ways * c.rises[0];
        for (int i = 0; i + power < DEGREE; i++)
            c.rises[i] = c.rises[i + 1] - c.rises[i];
    }
    memset(polynomial, 0, (DEGREE + 1) * sizeof *polynomial);
    for (int power = DEGREE; power >= 0; power--) {
        for (int i = DEGREE; i > 0; i--)
            polynomial[i] = polynomial[i] * shift + polynomial[i - 1] * scale;
        polynomial[0] = polynomial[0] * shift + by_power[power];
    }
}

void pxmi_fit_mood(const pxmi_by_levels *data, uint64_t key, pxm_mood_fit *fit)
{
    sample s;
    gather(data, &s);
    *fit = (pxm_mood_fit){.polynomial = {s.mean}};
    if (s.count < 2 || s.spread <= 0)
        return;
    swarm(&s, key, fit->coefficients);
    const curve best = fit_curve(&s, fit->coefficients);
    fit->correlation = sqrt(fmin(best.explained / s.spread, 1));
    fit->threshold = best_threshold(&s, fit->coefficients);
    expand(best, fit->polynomial);
}
