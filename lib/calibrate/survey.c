/* The rows of a survey table. */
#include "calibrate/internal.h"

enum {
    SUBJECT,
    GENDER,
    AGE,
    INTERNAL,
    EXTERNAL,
    FEAR,
    ENVIRONMENT,
    OWN_MASK,
    OTHER_MASK,
    DISTANCE,
    COLUMN_COUNT
};

static const pxmi_column COLUMNS[COLUMN_COUNT] = {
    {"subject|subject_id|participant|id", true},
    {"gender|sex", true},
    {"age|age_group|age_years", true},
    {"is|internal_sociality", true},
    {"es|external_sociality", true},
    {"fc|cf|fear_of_contagion", true},
    {"environment", true},
    {"own_mask", true},
    {"other_mask", true},
    {"distance|distance_m|distance_cm|distance_mm", true}};

typedef struct {
    pxmi_table table;
    int found[COLUMN_COUNT];
    double units_per_metre;
} reader;

static int group_of(double years)
{
    return (years >= 25) + (years >= 40) + (years >= 65);
}

/* Years, a span of them such as 25-39 or 65+, or the name of a group. */
static pxm_status read_age(reader *r, int *group)
{
    const int column = r->found[AGE];
    const pxmi_span cell = pxmi_table_cell(&r->table, column);
    if (cell.length == 0 || !pxmi_is_digit(cell.at[0]))
        return pxmi_table_word(&r->table, column, PXMI_AGE_WORDS, 4, group);
    size_t digits = 0, last = cell.length;
    while (digits < cell.length && pxmi_is_digit(cell.at[digits]))
        digits++;
    while (last > 0 && pxmi_is_digit(cell.at[last - 1]))
        last--;
    const pxmi_span between =
        pxmi_trim((pxmi_span){cell.at + digits, last > digits ? last - digits : 0});
    const bool is_open = between.length == 1 && between.at[0] == '+' && last == cell.length;
    const bool is_span = last < cell.length && ((between.length == 1 && between.at[0] == '-') ||
                                                pxmi_is_word(between, "to|\xe2\x80\x93"));
    double from = 0, to = 120;
    char mark;
    if (is_open || is_span) {
        pxmi_parse_number((pxmi_span){cell.at, digits}, &from, &mark);
        pxmi_parse_number((pxmi_span){cell.at + last, cell.length - last}, &to, &mark);
    } else {
        PXMI_TRY(pxmi_table_number(&r->table, column, &from));
        to = from;
    }
    if (to < 5 || to > 120)
        return pxmi_table_complain(
            &r->table, column,
            "is no age from 5 to 120 years; groups go by name: young, young_adult, adult, elderly");
    if (group_of(from) != group_of(to))
        return pxmi_table_complain(&r->table, column,
                                   "spans several age groups; they begin at 25, 40 and 65");
    *group = group_of(from);
    return PXM_OK;
}

static pxm_status read_level(reader *r, int which, uint8_t *level)
{
    double value;
    PXMI_TRY(pxmi_table_number(&r->table, r->found[which], &value));
    if (value < 0 || value > (which == FEAR ? 8 : 3) || value != floor(value))
        return pxmi_table_complain(&r->table, r->found[which],
                                   which == FEAR ? "is not a whole number from 0 to 8"
                                                 : "is not a whole number from 0 to 3");
    *level = (uint8_t)value;
    return PXM_OK;
}

/* A hash of the name, so that the order of the rows does not decide the order of the subjects. */
static pxm_status read_subject(const reader *r, uint64_t *subject)
{
    char spare[PXMI_ID_BYTES];
    const pxmi_span name = pxmi_plain_id(pxmi_table_cell(&r->table, r->found[SUBJECT]), spare);
    if (name.length == 0)
        return pxmi_table_complain(&r->table, r->found[SUBJECT],
                                   "is empty; every row needs a subject");
    *subject = name.length;
    for (size_t i = 0; i < name.length; i++)
        *subject = pxmi_hash(*subject, (unsigned char)name.at[i]);
    return PXM_OK;
}

static pxm_status read_row(reader *r, pxm_survey_row *row)
{
    int gender, age, environment, own, other;
    *row = (pxm_survey_row){0};
    PXMI_TRY(read_subject(r, &row->subject));
    PXMI_TRY(pxmi_table_word(&r->table, r->found[GENDER], PXMI_GENDER_WORDS, 2, &gender));
    PXMI_TRY(read_age(r, &age));
    PXMI_TRY(
        pxmi_table_word(&r->table, r->found[ENVIRONMENT], PXMI_ENVIRONMENT_WORDS, 2, &environment));
    PXMI_TRY(pxmi_table_word(&r->table, r->found[OWN_MASK], PXMI_MASK_WORDS, 2, &own));
    PXMI_TRY(pxmi_table_word(&r->table, r->found[OTHER_MASK], PXMI_MASK_WORDS, 2, &other));
    row->tuple =
        (pxm_tuple){.gender = (uint8_t)gender, .age_group = (uint8_t)age, .masked = (uint8_t)own};
    row->environment = (uint8_t)environment;
    row->other_masked = (uint8_t)other;
    PXMI_TRY(read_level(r, INTERNAL, &row->tuple.internal_sociality));
    PXMI_TRY(read_level(r, EXTERNAL, &row->tuple.external_sociality));
    PXMI_TRY(read_level(r, FEAR, &row->tuple.fear_of_contagion));
    PXMI_TRY(pxmi_table_number(&r->table, r->found[DISTANCE], &row->distance));
    row->distance /= r->units_per_metre;
    if (row->distance < 0 || row->distance > 1000)
        return pxmi_table_complain(&r->table, r->found[DISTANCE], "is not from 0 to 1000 m");
    return PXM_OK;
}

pxm_status pxmi_read_survey(pxm_calibration *calibration, pxmi_heap *scratch, pxmi_buffer *text,
                            uint32_t **lines)
{

    reader *r;
    PXMI_NEW(scratch, r, 1);
    PXMI_TRY(pxmi_table_open(&r->table, text, COLUMNS, COLUMN_COUNT, 0, r->found));
    const pxmi_span unit = pxmi_title_suffix(r->table.titles[r->found[DISTANCE]]);
    PXMI_ENSURE(unit.length == 0 || pxmi_unit_named(unit), PXM_ERROR_FORMAT,
                "the distance is in '%.*s'; it must be in m, cm or mm", PXMI_SHOW(unit));
    r->units_per_metre = PXMI_PER_METRE[pxmi_unit_named(unit)];
    pxm_calibration_info *info = &calibration->info;
    for (bool has_row;;) {
        PXMI_TRY(pxmi_table_next(&r->table, &has_row));
        if (!has_row)
            return PXM_OK;
        if (pxmi_is_missing(pxmi_table_cell(&r->table, r->found[DISTANCE]))) {
            info->blank_rows++;
            continue;
        }
        PXMI_LIMIT("the number of rows", info->row_count + 1, PXM_MAX_SURVEY_ROWS);
        PXMI_RESERVE(&calibration->handle.heap, calibration->rows, (size_t)info->row_count + 1);
        PXMI_RESERVE(scratch, *lines, (size_t)info->row_count + 1);
        PXMI_TRY(read_row(r, &calibration->rows[info->row_count]));
        (*lines)[info->row_count++] = (uint32_t)r->table.line;
    }
}
