/* The whole fit, its test against chance, and its bootstrap. */
#include "calibrate/internal.h"

#include <gsl/gsl_randist.h>

enum {
    SHUFFLES = 199,
    /* The permutation test stops once this many shuffles fit as well as the survey: more would not
     * change the verdict. */
    ENOUGH_BETTER = 20,
    COEFFICIENTS = 6, /* three for each gender */
    MOST_AT_ONCE = 16
};

static const double MOST_P = 0.005;
/* A small survey can hint at an effect of mood and still have no fit. Its resamples then fit the
 * mood all the same, so that the intervals of the weights allow for the effect. */
static const double MOST_P_TO_RESAMPLE = 0.1;

/* One shuffle or resample. Threads each fit one, and their results are then taken in order. */
typedef struct {
    /* By subject: their copies in a resample, or whose levels they get in a shuffle. */
    uint32_t *drawn[2];
    double correlation;
    double weights[PXMI_COMBINATIONS][4];
} trial;

typedef struct {
    pxm_calibration *calibration;
    pxmi_respondent *people[2]; /* by gender */
    uint32_t counts[2];
    trial *trials;
    uint32_t at_once;
    uint32_t first_resample; /* of those in `trials` */
    int shuffled_gender;
    double *coefficients; /* of all resamples, one coefficient after another */
    pxmi_workers workers;
    pxmi_pacer pacer;
} study;

static pxm_status pace(study *s, double fraction)
{
    return pxmi_pace(&s->pacer, 2e6 + 100.0 * (s->counts[0] + s->counts[1]), 0.999 * fraction);
}

static pxm_status gather(study *s, pxmi_heap *scratch)
{
    const pxm_calibration *c = s->calibration;
    for (const pxm_survey_row *row = c->rows; row < c->rows + c->info.row_count; row++) {
        const int gender = row->tuple.gender;
        if (row == c->rows || row->subject != row[-1].subject) {
            PXMI_RESERVE(scratch, s->people[gender], (size_t)s->counts[gender] + 1);
            s->people[gender][s->counts[gender]++] =
                (pxmi_respondent){.tuple = row->tuple, .levels = pxmi_levels_of(&row->tuple)};
        }
        pxmi_respondent *person = &s->people[gender][s->counts[gender] - 1];
        int space = 0;
        while (space < PXM_SPACE_PUBLIC && row->distance > c->options.bounds[space + 1])
            space++;
        person->counts[row->environment][row->tuple.masked][row->other_masked][space]++;
        person->rows++;
        person->sum += row->distance;
        person->squares += row->distance * row->distance;
    }
    s->at_once = PXMI_MIN(scratch->host.threads, (uint32_t)MOST_AT_ONCE);
    PXMI_NEW(scratch, s->trials, s->at_once);
    for (trial *t = s->trials; t < s->trials + s->at_once; t++) {
        PXMI_NEW(scratch, t->drawn[0], s->counts[0]);
        PXMI_NEW(scratch, t->drawn[1], s->counts[1]);
    }
    return PXM_OK;
}

/* Fits one gender's mood. With `shuffled`, subject p takes the levels of subject drawn[p];
 * otherwise subject p counts drawn[p] times. */
static pxm_mood_fit fit_gender(const study *s, const trial *t, int gender, bool shuffled,
                               uint64_t number)
{
    pxmi_by_levels data = {.squares = 0};
    for (uint32_t p = 0; p < s->counts[gender]; p++) {
        const pxmi_respondent *person = &s->people[gender][p];
        const uint32_t levels =
            shuffled ? s->people[gender][t->drawn[gender][p]].levels : person->levels;
        const double copies = shuffled ? 1 : t->drawn[gender][p];
        data.rows[levels] += copies * person->rows;
        data.sums[levels] += copies * person->sum;
        data.squares += copies * person->squares;
    }
    pxm_mood_fit fit;
    pxmi_fit_mood(
        &data,
        pxmi_key(s->calibration->options.seed, 2 * number + (uint64_t)gender, PXMI_FOR_SWARM),
        &fit);
    return fit;
}

static void set_mood(pxm_mood_model *model, int gender, const pxm_mood_fit *fit)
{
    model->alpha[gender] = fit->coefficients[0];
    model->beta[gender] = fit->coefficients[1];
    model->gamma[gender] = fit->coefficients[2];
    model->threshold[gender] = fit->threshold;
}

static void fit_shuffle(void *work, uint32_t index)
{
    const study *s = work;
    trial *t = &s->trials[index];
    t->correlation = fit_gender(s, t, s->shuffled_gender, true, 0).correlation;
}

/* A permutation test. Three coefficients and a polynomial find some correlation in any data, so the
 * survey's is compared with what they find when the levels are shuffled among the subjects. */
static pxm_status fit_and_test(study *s, int gender)
{
    pxm_mood_fit *fit = &s->calibration->moods[gender];
    uint32_t *drawn = s->trials[s->at_once - 1].drawn[gender], shuffles = 0, better = 0;
    const uint32_t count = s->counts[gender];
    for (uint32_t p = 0; p < count; p++)
        drawn[p] = p;
    *fit = fit_gender(s, &s->trials[s->at_once - 1], gender, true, 0);
    s->shuffled_gender = gender;
    pxmi_stream stream;
    const gsl_rng *rng = pxmi_stream_open(
        &stream, pxmi_key(s->calibration->options.seed, (uint64_t)gender, PXMI_FOR_TRIAL));
    for (; count > 1 && shuffles < SHUFFLES && better < ENOUGH_BETTER; shuffles++) {
        if (shuffles % s->at_once == 0) {
            for (const trial *t = s->trials; t < s->trials + s->at_once; t++) {
                gsl_ran_shuffle(rng, drawn, count, sizeof *drawn);
                memmove(t->drawn[gender], drawn, count * sizeof *drawn);
            }
            pxmi_parallel(&s->workers, fit_shuffle, s, s->at_once);
        }
        better += s->trials[shuffles % s->at_once].correlation >= fit->correlation - 1e-9;
        PXMI_TRY(pace(s, (gender + (double)shuffles / SHUFFLES) / 3));
    }
    fit->subjects = count;
    fit->p_value = (better + 1.0) / (shuffles + 1);
    fit->has_fit = fit->p_value <= MOST_P;
    if (!fit->has_fit) {
        double rows = 0, sum = 0;
        for (uint32_t p = 0; p < count; p++) {
            rows += s->people[gender][p].rows;
            sum += s->people[gender][p].sum;
        }
        *fit = (pxm_mood_fit){.subjects = count,
                              .correlation = fit->correlation,
                              .p_value = fit->p_value,
                              .polynomial = {sum / fmax(rows, 1)}};
    }
    for (uint32_t p = 0; p < count; p++)
        s->trials->drawn[gender][p] = 1;
    set_mood(&s->calibration->table.mood_model, gender, fit);
    return PXM_OK;
}

/* Writes the weights of all combinations to the trial, with moods from `model` and subject p
 * counted drawn[p] times. Also tallies subjects and rows in `fits`, unless that is null, as for a
 * resample.
 */
static void weigh(const study *s, trial *t, const pxm_mood_model *model, pxm_weights_fit *fits)
{
    memset(t->weights, 0, sizeof t->weights);
    for (int gender = 0; gender < 2; gender++)
        for (uint32_t p = 0; p < s->counts[gender]; p++) {
            const pxmi_respondent *person = &s->people[gender][p];
            const pxmi_traits unmasked =
                pxmi_pack(&person->tuple, model) & (pxmi_traits)~PXMI_TRAIT_MASKED;
            for (unsigned condition = 0; condition < 8; condition++) {
                const unsigned environment = condition >> 2, own = condition >> 1 & 1,
                               other = condition & 1;
                const uint32_t *counts = person->counts[environment][own][other];
                const unsigned c = environment * PXMI_HALL_ROWS +
                                   pxmi_hall_row((pxmi_traits)(unmasked | own), other);
                for (int space = 0; space < 4; space++)
                    t->weights[c][space] += (double)t->drawn[gender][p] * counts[space];
                for (int space = 0; fits && space < 4; space++)
                    fits[c].counts[space] += counts[space];
                if (fits)
                    fits[c].subjects += (counts[0] | counts[1] | counts[2] | counts[3]) != 0;
            }
        }
    pxmi_shrink(t->weights, s->calibration->options.shrinkage);
}

/* Fits one resample of the subjects, in which each gender keeps its size. */
static void resample(void *work, uint32_t index)
{
    const study *s = work;
    trial *t = &s->trials[index];
    const size_t number = s->first_resample + index, resamples = s->calibration->options.resamples;
    pxm_mood_model model = s->calibration->table.mood_model;
    pxmi_stream stream;
    const gsl_rng *rng = pxmi_stream_open(
        &stream, pxmi_key(s->calibration->options.seed, number, PXMI_FOR_RESAMPLING));
    for (int gender = 0; gender < 2; gender++) {
        memset(t->drawn[gender], 0, s->counts[gender] * sizeof(uint32_t));
        for (uint32_t p = 0; p < s->counts[gender]; p++)
            t->drawn[gender][gsl_rng_uniform_int(rng, s->counts[gender])]++;
        if (s->calibration->moods[gender].p_value > MOST_P_TO_RESAMPLE)
            continue;
        const pxm_mood_fit fit = fit_gender(s, t, gender, false, number + 1);
        set_mood(&model, gender, &fit);
        for (int i = 0; i < 3; i++)
            s->coefficients[(size_t)(3 * gender + i) * resamples + number] = fit.coefficients[i];
    }
    weigh(s, t, &model, NULL);
}

/* Adds a resample's share to the mean squared error of each combination's weights. */
static void add_errors(const pxm_calibration *calibration, const trial *t, double *squared_errors)
{
    for (int c = 0; c < PXMI_COMBINATIONS; c++)
        for (int space = 0; space < 4; space++) {
            const double error = t->weights[c][space] - calibration->weights[c].weights[space];
            squared_errors[c] += error * error / calibration->options.resamples;
        }
}

static pxm_status bootstrap(study *s, pxmi_heap *scratch)
{
    pxm_calibration *c = s->calibration;
    const uint32_t resamples = c->options.resamples;
    double squared_errors[PXMI_COMBINATIONS] = {0};
    PXMI_NEW(scratch, s->coefficients, COEFFICIENTS * (size_t)resamples);
    for (uint32_t number = 0; number < resamples; number++) {
        if (number % s->at_once == 0) {
            s->first_resample = number;
            pxmi_parallel(&s->workers, resample, s, PXMI_MIN(s->at_once, resamples - number));
        }
        add_errors(c, &s->trials[number % s->at_once], squared_errors);
        PXMI_TRY(pace(s, (2 + (double)number / resamples) / 3));
    }
    pxmi_set_weight_intervals(c, squared_errors);
    for (size_t gender = 0; gender < 2; gender++)
        pxmi_set_mood_intervals(&c->moods[gender], &c->options,
                                s->coefficients + 3 * gender * resamples);
    return pxmi_pace(&s->pacer, 0, 1);
}

static pxm_status estimate(study *s, pxmi_heap *scratch)
{
    pxm_calibration *calibration = s->calibration;
    pxmi_hall_table *hall = &calibration->table;
    pxm_mood_model_init(&hall->mood_model, sizeof hall->mood_model);
    memcpy(hall->bounds, calibration->options.bounds, sizeof hall->bounds);
    PXMI_TRY(gather(s, scratch));
    PXMI_TRY(fit_and_test(s, PXM_GENDER_MALE));
    PXMI_TRY(fit_and_test(s, PXM_GENDER_FEMALE));
    trial *whole = s->trials;
    weigh(s, whole, &hall->mood_model, calibration->weights);
    memcpy(hall->weights, whole->weights, sizeof whole->weights);
    for (int c = 0; c < PXMI_COMBINATIONS; c++)
        memcpy(calibration->weights[c].weights, whole->weights[c], sizeof whole->weights[c]);
    for (pxm_survey_row *row = calibration->rows;
         row < calibration->rows + calibration->info.row_count; row++) {
        row->tuple = pxmi_unpack(pxmi_pack(&row->tuple, &hall->mood_model));
        if (row == calibration->rows || row->subject != row[-1].subject)
            calibration->moods[row->tuple.gender].scared += row->tuple.mood;
    }
    return bootstrap(s, scratch);
}

pxm_status pxmi_calibrate(pxm_calibration *calibration, pxmi_heap *scratch,
                          const pxm_progress *progress)
{
    study s = {calibration, .pacer.progress = progress};
    PXMI_TRY(pxmi_workers_start(&s.workers, scratch));
    const pxm_status status = estimate(&s, scratch);
    pxmi_workers_stop(&s.workers);
    return status;
}
