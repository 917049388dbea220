/* A table without a header: each known order of columns is tried on its first rows. An order is
 * right if its people walk: in small, smooth steps, and never two on one spot. */
#include "tracks/reader.h"

#include <gsl/gsl_statistics_double.h>

enum {
    TELLING_ROWS = 6,
    TRIED_ROWS = 4000,
    TRIED_COLUMNS = 10
};

typedef struct {
    const char *columns; /* null for the layout's own */
    uint32_t layout;
    int id, time, x, y, least_width, most_width;
    bool has_fractions; /* in its times, which are else whole */
} order;

static const order ORDERS[] = {
    {NULL, PXM_LAYOUT_JUELICH, 0, 1, 2, 3, 4, PXM_MAX_TABLE_COLUMNS, false},
    {NULL, PXM_LAYOUT_TRAJNET, 1, 0, 2, 3, 4, PXM_MAX_TABLE_COLUMNS, false},
    {NULL, PXM_LAYOUT_OBSMAT, 1, 0, 2, 4, 8, 8, false},
    {NULL, PXM_LAYOUT_ATC, 1, 0, 2, 3, 8, 8, true},
    {NULL, PXM_LAYOUT_MOT, 1, 0, 2, 3, 6, 10, false},
    {NULL, PXM_LAYOUT_SDD, 0, 5, 1, 4, 10, PXM_MAX_TABLE_COLUMNS, false},
    {"id,time,x,y", PXM_LAYOUT_TABLE, 0, 1, 2, 3, 4, 7, true},
    {"time,id,x,y", PXM_LAYOUT_TABLE, 1, 0, 2, 3, 4, 7, true},
    {"id,x,y,frame", PXM_LAYOUT_TABLE, 0, 3, 1, 2, 4, 4, false},
    {"frame,x,y,id", PXM_LAYOUT_TABLE, 3, 0, 1, 2, 4, 4, false}};

typedef struct {
    double (*cells)[TRIED_COLUMNS]; /* NaN for what is no number */
    size_t count;
    pxmi_keyed *sorted;
    double *steps, *bends, *lengths;
} trial;

/* The medians that tell how people move under an order. */
typedef struct {
    const char *fault; /* null if it is plausible */
    double step;       /* from one sample of a person to the next */
    double roughness;  /* the change of that from step to step, as a share of it */
    double length;     /* of a track, in samples */
} gait;

static pxm_status read_trial(const pxmi_reader *reader, trial *t)
{
    pxmi_table *table;
    PXMI_NEW(reader->scratch, table, 1);
    PXMI_NEW(reader->scratch, t->cells, TRIED_ROWS);
    PXMI_NEW(reader->scratch, t->sorted, 2 * (size_t)TRIED_ROWS);
    PXMI_NEW(reader->scratch, t->steps, 3 * (size_t)TRIED_ROWS);
    t->bends = t->steps + TRIED_ROWS;
    t->lengths = t->bends + TRIED_ROWS;
    /* Reading changes quoted cells in place, so it gets a copy of the text. */
    pxmi_buffer copy = {.heap = reader->scratch};
    pxmi_span rest = {reader->table.at, (size_t)(reader->table.end - reader->table.at)}, line;
    for (int lines = 0; lines < TRIED_ROWS && pxmi_next_line(&rest, &line); lines++) {
    }
    pxmi_append(&copy, reader->table.at, (size_t)(rest.at - reader->table.at));
    PXMI_TRY(copy.status);
    *table = reader->table;
    table->at = copy.data;
    table->end = copy.data + copy.length;
    /* A row that cannot be read is reported when the rows are read in earnest. */
    for (bool has_row; pxmi_table_next(table, &has_row) == PXM_OK && has_row;) {
        double *row = t->cells[t->count];
        for (int c = 0; c < TRIED_COLUMNS; c++)
            if (!pxmi_parse_number(pxmi_table_cell(table, c), &row[c], &(char){0}))
                row[c] = NAN;
        t->count += !isnan(row[0] + row[1] + row[2] + row[3]);
    }
    return PXM_OK;
}

/* What else marks a layout, in a row. */
static bool suits(const order *o, const double *row)
{
    switch (o->layout) {
    case PXM_LAYOUT_OBSMAT:
        return row[3] == 0 && row[6] == 0;
    case PXM_LAYOUT_ATC:
        return row[0] > 1e8 && fabs(row[7]) < 7;
    case PXM_LAYOUT_MOT:
        return row[4] >= 1 && row[5] >= 1;
    case PXM_LAYOUT_SDD:
        return row[3] >= row[1] && row[4] >= row[2] && row[6] * (1 - row[6]) == 0 && isnan(row[9]);
    default:
        return true;
    }
}

static bool has_its_form(const trial *t, const order *o, int width)
{
    /* One bad row should be named as such, and not be taken for another format. */
    size_t misfits = 0, fractions = 0;
    for (size_t i = 0; i < t->count; i++) {
        const double *row = t->cells[i];
        misfits +=
            !suits(o, row) || row[o->id] != floor(row[o->id]) || isnan(row[o->time] + row[o->y]);
        fractions += row[o->time] != floor(row[o->time]);
    }
    const bool has_fractions = 4 * fractions > t->count;
    return width >= o->least_width && width <= o->most_width && 10 * misfits <= t->count &&
           (has_fractions == o->has_fractions || o->layout == PXM_LAYOUT_ATC);
}

static void sort_by(trial *t, const int *columns, int count)
{
    for (size_t i = 0; i < t->count; i++)
        t->sorted[i].item = (uint32_t)i;
    while (count-- > 0) {
        for (size_t i = 0; i < t->count; i++)
            t->sorted[i].key = pxmi_key_of(t->cells[t->sorted[i].item][columns[count]]);
        pxmi_sort(t->sorted, t->sorted + t->count, t->count);
    }
}

static bool are_stacked(trial *t, const order *o)
{
    size_t stacked = 0;
    sort_by(t, (const int[]){o->time, o->x, o->y}, 3);
    for (size_t i = 1; i < t->count; i++) {
        const double *a = t->cells[t->sorted[i - 1].item], *b = t->cells[t->sorted[i].item];
        stacked += a[o->time] == b[o->time] && a[o->x] == b[o->x] && a[o->y] == b[o->y] &&
                   a[o->id] != b[o->id];
    }
    return 3 * stacked > t->count;
}

/* Whether a column mostly stays the same among the rows of each value of `key`: as a height does
 * for a person, or a time for a frame. */
static bool is_fixed_by(trial *t, int key, int column)
{
    size_t pairs = 0, changes = 0;
    sort_by(t, &key, 1);
    for (size_t i = 1; i < t->count; i++) {
        const double *a = t->cells[t->sorted[i - 1].item], *b = t->cells[t->sorted[i].item];
        pairs += a[key] == b[key];
        changes += a[key] == b[key] && fabs(a[column] - b[column]) > 0;
    }
    return pairs >= TELLING_ROWS && 100 * changes < pairs;
}

/* Whether x or y is no coordinate, and one of the next columns could be. */
static bool misses_a_coordinate(trial *t, const order *o, int width)
{
    bool has_other = false, is_fixed = false;
    for (int c = o->x; c < PXMI_MIN(width, TRIED_COLUMNS); c++) {
        const bool fixed = is_fixed_by(t, o->id, c) || is_fixed_by(t, o->time, c);
        is_fixed |= fixed && (c == o->x || c == o->y);
        has_other |= !fixed && c > o->y && c != o->id && c != o->time;
    }
    return is_fixed && has_other && t->count >= 2 * (size_t)TELLING_ROWS;
}

static bool has_own_form(const order *o)
{
    return o->least_width > 4;
}

static double median_of(double *values, size_t count)
{
    return count > 0 ? gsl_stats_median(values, 1, count) : 0;
}

static gait gait_under(trial *t, const order *o, int width, double units_per_metre)
{
    size_t steps = 0, bends = 0, tracks = 0;
    pxm_point before = {0, 0}, last_step = {0, 0};
    pxmi_box box = PXMI_EMPTY_BOX;
    bool does_any_move = false;
    sort_by(t, (const int[]){o->id, o->time}, 2);
    for (size_t i = 0; i < t->count; i++) {
        const double *row = t->cells[t->sorted[i].item];
        const pxm_point at = {row[o->x], isnan(row[o->y]) ? before.y : row[o->y]};
        const pxm_point step = pxmi_minus(at, before);
        if (i == 0 || row[o->id] != t->cells[t->sorted[i - 1].item][o->id])
            t->lengths[tracks++] = 0;
        if (++t->lengths[tracks - 1] > 1) {
            t->steps[steps++] = pxmi_length(step);
            does_any_move |= pxmi_length(step) > 0;
        }
        if (t->lengths[tracks - 1] > 2)
            t->bends[bends++] = pxmi_distance(step, last_step);
        box = pxmi_box_with(box, at);
        before = at;
        last_step = step;
    }
    gait g = {.step = median_of(t->steps, steps), .length = median_of(t->lengths, tracks)};
    g.roughness = g.step > 0 ? median_of(t->bends, bends) / g.step : 0;
    const bool is_random = g.roughness > 1 && g.step > 0.12 * pxmi_distance(box.low, box.high);
    if (steps > 0 && !does_any_move)
        g.fault = "nobody ever moves";
    else if (is_random || (units_per_metre > 0 && g.step > 4 * units_per_metre && g.roughness > 1))
        g.fault = "people jump about";
    else if (are_stacked(t, o))
        g.fault = "people stand on top of each other";
    else if (!has_own_form(o) && misses_a_coordinate(t, o, width))
        g.fault = "x or y does not change as people walk";
    return g;
}

static bool is_clearly_better(gait a, gait b)
{
    if (b.length < 2)
        return a.length >= 2;
    return a.length >= 2 &&
           (3 * a.step < b.step || (a.step < 2 * b.step && a.roughness < 0.5 && b.roughness > 1) ||
            (a.step < 2 * b.step && a.length >= 2 * b.length && a.roughness < b.roughness + 0.5));
}

static const char *columns_of(const order *o)
{
    return o->columns ? o->columns : PXMI_LAYOUTS[o->layout].columns;
}

static pxm_status adopt(pxmi_reader *reader, const order *o)
{
    reader->layout = o->layout;
    if (o->layout == PXM_LAYOUT_TRAJNET || o->layout == PXM_LAYOUT_TABLE)
        pxmi_warn(
            reader->tracks,
            "there is no header; the columns are read as %s, since people walk only in that order",
            columns_of(o));
    return pxmi_place_columns(reader, columns_of(o));
}

pxm_status pxmi_guess_layout(pxmi_reader *reader, bool has_remarks)
{
    trial t = {0};
    PXMI_TRY(read_trial(reader, &t));
    const double units =
        reader->homography || !reader->options.unit ? 0 : PXMI_PER_METRE[reader->options.unit];
    gait gaits[PXMI_COUNT(ORDERS)];
    for (size_t i = 0; i < PXMI_COUNT(ORDERS); i++)
        gaits[i] = has_its_form(&t, &ORDERS[i], reader->table.width)
                       ? gait_under(&t, &ORDERS[i], reader->table.width, units)
                       : (gait){.fault = "the numbers do not fit"};
    const order *left[PXMI_COUNT(ORDERS)];
    size_t count = 0;
    for (size_t i = 0; i < PXMI_COUNT(ORDERS); i++) {
        bool is_beaten = gaits[i].fault != NULL;
        for (size_t j = 0; j < PXMI_COUNT(ORDERS); j++)
            is_beaten |= j != i && !gaits[j].fault &&
                         (is_clearly_better(gaits[j], gaits[i]) ||
                          (has_own_form(&ORDERS[j]) && !has_own_form(&ORDERS[i]) &&
                           ORDERS[j].id == ORDERS[i].id));
        if (!is_beaten)
            left[count++] = &ORDERS[i];
    }
    /* The two columns of zeros are mark enough. */
    for (size_t i = 0; i < count; i++)
        if (left[i]->layout == PXM_LAYOUT_OBSMAT)
            return adopt(reader, left[i]);
    /* Comments with a rate are Jülich's habit, and a few rows cannot tell one order from another.
     */
    const bool leans = has_remarks || t.count < TELLING_ROWS;
    if (count > 1 && !has_remarks && t.count > 1 && leans && left[0] == ORDERS)
        pxmi_warn(
            reader->tracks,
            "there is no header, and too few rows to test; the columns are read as id,frame,x,y");
    const bool stands = has_remarks && gaits[0].step == 0 && gaits[0].length > 1;
    if (count == 1 || (count > 1 && leans && left[0] == ORDERS) || (count == 0 && stands))
        return adopt(reader, count ? left[0] : ORDERS);
    PXMI_ENSURE(count == 0, PXM_ERROR_FORMAT,
                "there is no header, and the columns could be %s or %s; give columns, or format",
                columns_of(left[0]), columns_of(left[1]));
    return PXMI_FAIL(PXM_ERROR_FORMAT,
                     "there is no header, and its %d columns fit no known format: as id,frame,x,y, "
                     "%s; give columns, such as id=1,frame=2,x=5,y=6",
                     reader->table.width, gaits[0].fault ? gaits[0].fault : "others fit better");
}
