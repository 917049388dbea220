/* The calibration's handle. */
#include "calibrate/internal.h"

void pxm_calibration_options_init(pxm_calibration_options *options, size_t size)
{
    pxm_calibration_options defaults = {.resamples = 200, .shrinkage = 10, .confidence = 0.95};
    memcpy(defaults.bounds, PXMI_HALL_BOUNDS, sizeof defaults.bounds);
    pxmi_struct_export(options, size, &defaults, sizeof defaults);
}

void pxm_calibration_info_init(pxm_calibration_info *info, size_t size)
{
    pxmi_struct_export(info, size, &(pxm_calibration_info){0}, sizeof *info);
}

void pxm_mood_fit_init(pxm_mood_fit *fit, size_t size)
{
    pxmi_struct_export(fit, size, &(pxm_mood_fit){0}, sizeof *fit);
}

void pxm_weights_fit_init(pxm_weights_fit *fit, size_t size)
{
    pxmi_struct_export(fit, size, &(pxm_weights_fit){0}, sizeof *fit);
}

static pxm_status check_row(const pxm_survey_row *row)
{
    PXMI_TRY(pxmi_check_tuple(&row->tuple));
    PXMI_TRY(pxmi_check_environment(row->environment));
    PXMI_FLAG("other_masked", row->other_masked);
    PXMI_RESERVED(row->reserved[0] | row->reserved[1]);
    PXMI_RANGE("distance", row->distance, 0, 1000);
    return PXM_OK;
}

/* Checks the rows, and sorts them by subject and then distance, so that sums round the same way
 * whatever order the rows came in. */
static pxm_status sort_rows(pxm_calibration *c, pxmi_heap *scratch, const pxm_survey_row *given,
                            const uint32_t *lines)
{
    const uint32_t count = c->info.row_count;
    pxmi_keyed *order;
    pxm_survey_row *sorted;
    PXMI_NEW(scratch, order, 2 * (size_t)count);
    PXMI_NEW(&c->handle.heap, sorted, count);
    for (uint32_t i = 0; i < count; i++) {
        PXMI_TRY_AT(check_row(&given[i]), "row %u", i);
        order[i] = (pxmi_keyed){pxmi_bits_of(fabs(given[i].distance)), i};
        c->info.distant_rows += given[i].distance > c->options.bounds[4];
    }
    pxmi_sort(order, order + count, count);
    for (uint32_t i = 0; i < count; i++)
        order[i].key = given[order[i].item].subject;
    pxmi_sort(order, order + count, count);
    for (uint32_t i = 0; i < count; i++) {
        sorted[i] = given[order[i].item];
        sorted[i].tuple.mood_from_levels = 1;
        if (i == 0 || sorted[i].subject != sorted[i - 1].subject)
            continue;
        const pxm_tuple *a = &sorted[i - 1].tuple, *b = &sorted[i].tuple;
        const uint32_t first = PXMI_MIN(order[i - 1].item, order[i].item),
                       second = PXMI_MAX(order[i - 1].item, order[i].item);
        const char *differs = a->gender != b->gender                   ? "gender"
                              : a->age_group != b->age_group           ? "age group"
                              : pxmi_levels_of(a) != pxmi_levels_of(b) ? "IS, ES or FC"
                                                                       : NULL;
        PXMI_ENSURE(!differs, lines ? PXM_ERROR_FORMAT : PXM_ERROR_ARGUMENT,
                    "%s %u and %u have the same subject, but not the same %s",
                    lines ? "lines" : "rows", lines ? lines[first] : first,
                    lines ? lines[second] : second, differs);
    }
    pxmi_free(&c->handle.heap, c->rows);
    c->rows = sorted;
    return PXM_OK;
}

/* The caller's `rows`, or if they are null, a table to read. */
typedef struct {
    const pxm_survey_row *rows;
    pxmi_file_or_text table;
} survey;

static pxm_status take_rows(pxm_calibration *c, pxmi_heap *scratch, const pxm_survey_row *rows,
                            pxmi_buffer *text)
{
    uint32_t *lines = NULL;
    const pxm_status bad = text ? PXM_ERROR_FORMAT : PXM_ERROR_ARGUMENT;
    if (text)
        PXMI_TRY(pxmi_read_survey(c, scratch, text, &lines));
    PXMI_ENSURE(c->info.row_count > 0, bad, "the survey has no rows with a distance");
    PXMI_TRY(sort_rows(c, scratch, text ? c->rows : rows, lines));
    PXMI_ENSURE(
        c->info.distant_rows <= c->info.row_count / 2, bad,
        "most distances are beyond %g m; if they are in centimetres, call the column distance_cm",
        c->options.bounds[4]);
    return PXM_OK;
}

static pxm_status build(pxm_calibration *c, pxmi_heap *scratch, survey from,
                        const pxm_progress *progress)
{
    pxmi_buffer text;
    if (!from.rows)
        PXMI_TRY(pxmi_read_file_or_text(scratch, from.table, &text));
    PXMI_TRY(pxmi_name_file_on_failure(from.table,
                                       take_rows(c, scratch, from.rows, from.rows ? NULL : &text)));
    return pxmi_calibrate(c, scratch, progress);
}

static pxm_status create(const pxm_host *host, survey from, size_t count,
                         const pxm_calibration_options *options, const pxm_progress *progress,
                         pxm_calibration **calibration)
{
    PXMI_NOT_NULL(calibration);
    pxm_calibration_options ours;
    PXMI_TRY(PXMI_IMPORT(pxm_calibration_options, ours, options));
    PXMI_RANGE("resamples", ours.resamples, 0, 10000);
    PXMI_RANGE("shrinkage", ours.shrinkage, 0, 1e6);
    PXMI_RANGE("confidence", ours.confidence, 0.5, 0.999);
    PXMI_TRY(pxmi_check_bounds(ours.bounds));
    pxm_calibration *made;
    PXMI_TRY(pxmi_handle_create(host, sizeof *made, &made));
    made->options = ours;
    made->info.row_count = (uint32_t)count;
    pxmi_heap scratch = pxmi_heap_like(&made->handle.heap);
    const pxm_status status = build(made, &scratch, from, progress);
    pxmi_heap_close(&scratch);
    PXMI_DELIVER(status, made, pxm_calibration_destroy, calibration);
}

pxm_status pxm_calibration_create(const pxm_host *host, const pxm_survey_row *rows, size_t count,
                                  const pxm_calibration_options *options,
                                  const pxm_progress *progress, pxm_calibration **calibration)
{
    PXMI_NOT_NULL(rows);
    PXMI_LIMIT("count", count, PXM_MAX_SURVEY_ROWS);
    return create(host, (survey){.rows = rows}, count, options, progress, calibration);
}

pxm_status pxm_calibration_load(const pxm_host *host, const char *path,
                                const pxm_calibration_options *options,
                                const pxm_progress *progress, pxm_calibration **calibration)
{
    PXMI_NOT_NULL(path);
    return create(host, (survey){.table.path = path}, 0, options, progress, calibration);
}

pxm_status pxm_calibration_from_text(const pxm_host *host, const char *text,
                                     const pxm_calibration_options *options,
                                     const pxm_progress *progress, pxm_calibration **calibration)
{
    PXMI_NOT_NULL(text);
    return create(host, (survey){.table.text = text}, 0, options, progress, calibration);
}

void pxm_calibration_destroy(pxm_calibration *calibration)
{
    if (calibration && pxmi_handle_release(&calibration->handle))
        pxmi_handle_free(&calibration->handle);
}

static void append_estimates(pxmi_buffer *text, const void *calibration, int combination)
{
    if (combination < 0) {
        pxmi_append_text(text, ",subjects,rows,intimate_low,intimate_high,personal_low,personal_"
                               "high,social_low,social_high,public_low,public_high");
        return;
    }
    const pxm_weights_fit *fit = &((const pxm_calibration *)calibration)->weights[combination];
    pxmi_append_format(text, ",%u,%u", fit->subjects,
                       fit->counts[0] + fit->counts[1] + fit->counts[2] + fit->counts[3]);
    for (int space = 0; space < 4; space++)
        pxmi_append_format(text, isnan(fit->low[space]) ? ",," : ",%.4f,%.4f", fit->low[space],
                           fit->high[space]);
}

pxm_status pxm_calibration_save(const pxm_calibration *calibration, const char *path)
{
    PXMI_NOT_NULL(calibration);
    return pxmi_hall_save(&calibration->handle.heap, calibration->table, path, append_estimates,
                          calibration);
}

pxm_status pxm_calibration_get_hall(const pxm_calibration *calibration, pxm_hall **hall)
{
    PXMI_NOT_NULL(calibration);
    PXMI_TRY(pxm_hall_create(&calibration->handle.heap.host, hall));
    (*hall)->table = calibration->table;
    return PXM_OK;
}

pxm_status pxm_calibration_get_info(const pxm_calibration *calibration, pxm_calibration_info *info)
{
    PXMI_NOT_NULL(calibration);
    return pxmi_struct_return(info, &calibration->info, sizeof *info, "pxm_calibration_info");
}

pxm_status pxm_calibration_get_rows(const pxm_calibration *calibration, pxm_survey_row *rows,
                                    size_t capacity)
{
    PXMI_NOT_NULL(calibration);
    PXMI_NOT_NULL(rows);
    PXMI_ROOM(capacity, calibration->info.row_count);
    memcpy(rows, calibration->rows, calibration->info.row_count * sizeof *rows);
    return PXM_OK;
}

pxm_status pxm_calibration_get_mood(const pxm_calibration *calibration, uint32_t gender,
                                    pxm_mood_fit *fit)
{
    PXMI_NOT_NULL(calibration);
    PXMI_RANGE("gender", gender, PXM_GENDER_MALE, PXM_GENDER_FEMALE);
    return pxmi_struct_return(fit, &calibration->moods[gender], sizeof *fit, "pxm_mood_fit");
}

pxm_status pxm_calibration_get_weights(const pxm_calibration *calibration, uint32_t environment,
                                       const pxm_tuple *tuple, uint32_t other_masked,
                                       pxm_weights_fit *fit)
{
    PXMI_NOT_NULL(calibration);
    unsigned row;
    PXMI_TRY(pxmi_find_hall_row(&calibration->table, environment, tuple, other_masked, &row));
    return pxmi_struct_return(fit, &calibration->weights[environment * PXMI_HALL_ROWS + row],
                              sizeof *fit, "pxm_weights_fit");
}
