/* Hall tables as CSV. Bounds, mood model and version are columns, not comments, so that a table
 * keeps them through a spreadsheet. */
#include "hall/internal.h"

enum {
    FORMAT_VERSION = 1,
    KEYS = 6,
    FIRST_WEIGHT = KEYS,
    FIRST_BOUND = FIRST_WEIGHT + 4,
    FIRST_MOOD = FIRST_BOUND + 5,
    VERSION = FIRST_MOOD + 4,
    COLUMN_COUNT,
    GENDER_KEY = 1,
    COMBINATIONS = 2 * PXMI_HALL_ROWS
};

static const pxmi_column COLUMNS[COLUMN_COUNT] = {
    {"environment", true},      {"gender|sex", true},
    {"age_group|age", true},    {"mood", true},
    {"own_mask", true},         {"other_mask", true},
    {"intimate", true},         {"personal", true},
    {"social", true},           {"public", true},
    {"intimate_from_m", false}, {"intimate_to_m", false},
    {"personal_to_m", false},   {"social_to_m", false},
    {"public_to_m", false},     {"mood_alpha", false},
    {"mood_beta", false},       {"mood_gamma", false},
    {"mood_threshold", false},  {"format_version", false}};

/* Each key's words, number of values, and lowest bit in the index of a combination. */
static const struct {
    const char *const *words;
    int count, shift;
} KEY[KEYS] = {{PXMI_ENVIRONMENT_WORDS, 2, 6}, {PXMI_GENDER_WORDS, 2, 5}, {PXMI_AGE_WORDS, 4, 3},
               {PXMI_MOOD_WORDS, 2, 2},        {PXMI_MASK_WORDS, 2, 1},   {PXMI_MASK_WORDS, 2, 0}};

static int key_of(int combination, int key)
{
    return combination >> KEY[key].shift & (KEY[key].count - 1);
}

/* The number that a column from FIRST_WEIGHT to VERSION - 1 holds for a combination. */
static double *number_of(pxmi_hall_table *table, int combination, int column)
{
    if (column < FIRST_BOUND)
        return &table->weights[combination / PXMI_HALL_ROWS][combination % PXMI_HALL_ROWS]
                              [column - FIRST_WEIGHT];
    if (column < FIRST_MOOD)
        return &table->bounds[column - FIRST_BOUND];
    pxm_mood_model *model = &table->mood_model;
    double *const by_gender[4] = {model->alpha, model->beta, model->gamma, model->threshold};
    return &by_gender[column - FIRST_MOOD][key_of(combination, GENDER_KEY)];
}

static void append_keys(pxmi_buffer *text, int combination)
{
    for (int key = 0; key < KEYS; key++) {
        const char *words = KEY[key].words[key_of(combination, key)];
        pxmi_append_format(text, "%s%.*s", key ? "," : "", pxmi_first_word_length(words), words);
    }
}

pxm_status pxmi_hall_save(const pxmi_heap *like, pxmi_hall_table table, const char *path,
                          pxmi_more_columns_fn more, const void *user)
{
    pxmi_heap scratch = pxmi_heap_like(like);
    pxmi_buffer text = {.heap = &scratch};

    for (int column = 0; column < COLUMN_COUNT; column++)
        pxmi_append_format(&text, "%s%.*s", column ? "," : "",
                           pxmi_first_word_length(COLUMNS[column].names), COLUMNS[column].names);
    if (more)
        more(&text, user, -1);
    pxmi_append_text(&text, "\n");
    for (int combination = 0; combination < COMBINATIONS; combination++) {
        append_keys(&text, combination);
        for (int column = FIRST_WEIGHT; column < VERSION; column++) {
            pxmi_append_text(&text, ",");
            pxmi_append_number(&text, *number_of(&table, combination, column));
        }
        pxmi_append_format(&text, ",%d", FORMAT_VERSION);
        if (more)
            more(&text, user, combination);
        pxmi_append_text(&text, "\n");
    }
    PXMI_FINISH(&scratch, pxmi_write_file(path, &text));
}

pxm_status pxm_hall_save(const pxm_hall *hall, const char *path)
{
    PXMI_NOT_NULL(hall);
    return pxmi_hall_save(&hall->handle.heap, hall->table, path, NULL, NULL);
}

typedef struct {
    pxmi_table rows;
    int found[COLUMN_COUNT];
    pxmi_hall_table table;
    size_t line_of[COMBINATIONS];
    bool given[COLUMN_COUNT][2]; /* whether a row has set it; the mood model's columns by gender */
} reader;

static pxm_status check_version(reader *r)
{
    double version = FORMAT_VERSION;
    if (!pxmi_is_missing(pxmi_table_cell(&r->rows, r->found[VERSION])))
        PXMI_TRY(pxmi_table_number(&r->rows, r->found[VERSION], &version));
    if (version != FORMAT_VERSION)
        return pxmi_table_complain(&r->rows, r->found[VERSION],
                                   "is a format that this version of the library cannot read");
    return PXM_OK;
}

static pxm_status read_numbers(reader *r, int combination)
{
    for (int column = FIRST_WEIGHT; column < VERSION; column++) {
        const int at = r->found[column];
        const bool shared = column >= FIRST_BOUND;
        if (shared && pxmi_is_missing(pxmi_table_cell(&r->rows, at)))
            continue;
        double value, *kept = number_of(&r->table, combination, column);
        bool *given = &r->given[column][column >= FIRST_MOOD && key_of(combination, GENDER_KEY)];
        PXMI_TRY(pxmi_table_number(&r->rows, at, &value));
        if (shared && *given && value != *kept)
            return pxmi_table_complain(&r->rows, at, "differs from an earlier row that shares it");
        if (!shared && value < 0)
            return pxmi_table_complain(&r->rows, at, "is negative");
        *kept = value;
        *given = true;
    }
    PXMI_ENSURE(pxmi_check_weights("", number_of(&r->table, combination, FIRST_WEIGHT), 4) ==
                    PXM_OK,
                PXM_ERROR_FORMAT, "line %zu: the four weights must add up to a finite sum above 0",
                r->rows.line);
    return PXM_OK;
}

static pxm_status read_row(reader *r)
{
    PXMI_TRY(check_version(r));
    int fixed = 0, wanted = 0;
    for (int key = 0; key < KEYS; key++) {
        int value;
        if (pxmi_is_word(pxmi_table_cell(&r->rows, r->found[key]), "any|all|*"))
            continue;
        PXMI_TRY(pxmi_table_word(&r->rows, r->found[key], KEY[key].words, KEY[key].count, &value));
        fixed |= (KEY[key].count - 1) << KEY[key].shift;
        wanted |= value << KEY[key].shift;
    }
    for (int combination = 0; combination < COMBINATIONS; combination++) {
        if ((combination & fixed) != wanted)
            continue;
        PXMI_ENSURE(!r->line_of[combination], PXM_ERROR_FORMAT,
                    "line %zu gives a combination that line %zu gave already", r->rows.line,
                    r->line_of[combination]);
        r->line_of[combination] = r->rows.line;
        PXMI_TRY(read_numbers(r, combination));
    }
    return PXM_OK;
}

static pxm_status parse(reader *r, pxmi_buffer *text)
{
    pxmi_hall_preset(&r->table, PXM_HALL_AUTOMATON);
    PXMI_TRY(pxmi_table_open(&r->rows, text, COLUMNS, COLUMN_COUNT, 0, r->found));
    for (bool has_row = true; has_row;) {
        PXMI_TRY(pxmi_table_next(&r->rows, &has_row));
        if (has_row)
            PXMI_TRY(read_row(r));
    }
    for (int combination = 0; combination < COMBINATIONS; combination++)
        if (!r->line_of[combination]) {
            pxmi_buffer keys = {.heap = text->heap};
            append_keys(&keys, combination);
            PXMI_TRY(keys.status);
            return PXMI_FAIL(PXM_ERROR_FORMAT, "there is no row for %s", keys.data);
        }
    return pxmi_check_bounds(r->table.bounds) == PXM_OK ? PXM_OK : PXM_ERROR_FORMAT;
}

static pxm_status load(pxmi_heap *scratch, pxmi_file_or_text input, pxm_hall **hall)
{
    pxmi_buffer text;
    reader *r;
    PXMI_NEW(scratch, r, 1);
    PXMI_TRY(pxmi_read_file_or_text(scratch, input, &text));
    PXMI_TRY_AT(parse(r, &text), "%s", input.path ? input.path : "the table");
    PXMI_TRY(pxm_hall_create(&scratch->host, hall));
    (*hall)->table = r->table;
    return PXM_OK;
}

pxm_status pxm_hall_load(const pxm_host *host, const char *path, pxm_hall **hall)
{
    pxmi_heap scratch;
    PXMI_TRY(pxmi_heap_open(&scratch, host));
    PXMI_FINISH(&scratch, load(&scratch, (pxmi_file_or_text){.path = path}, hall));
}

pxm_status pxm_hall_from_text(const pxm_host *host, const char *text, pxm_hall **hall)
{
    PXMI_NOT_NULL(text);
    pxmi_heap scratch;
    PXMI_TRY(pxmi_heap_open(&scratch, host));
    PXMI_FINISH(&scratch, load(&scratch, (pxmi_file_or_text){.text = text}, hall));
}
