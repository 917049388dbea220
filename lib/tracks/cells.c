/* The numbers in one row of trajectories. */
#include "tracks/reader.h"

static inline pxm_status read_coordinate(pxmi_reader *reader, int role, int axis, double *value)
{
    pxmi_table *table = &reader->table;
    PXMI_TRY(pxmi_table_number(table, reader->found[role], value));
    if (!reader->spellings[axis].has_decimals)
        pxmi_note_spelling(&reader->spellings[axis], pxmi_table_cell(table, reader->found[role]),
                           *value, table->line);
    if (fabs(*value) > PXMI_MAX_COORDINATE * reader->units_per_metre)
        return pxmi_table_complain(table, reader->found[role], "is farther than 1e9 m from 0");
    return PXM_OK;
}

/* The middle of the lower edge of a box. Rows of pixels count downwards. */
static pxm_status read_feet(pxmi_reader *reader, pxm_point *feet)
{
    const bool has_right = pxmi_has(reader, PXMI_RIGHT), has_bottom = pxmi_has(reader, PXMI_BOTTOM);
    double left, across, height = 0;
    PXMI_TRY(read_coordinate(reader, PXMI_LEFT, 0, &left));
    PXMI_TRY(read_coordinate(reader, has_right ? PXMI_RIGHT : PXMI_WIDTH, 0, &across));
    PXMI_TRY(read_coordinate(reader, has_bottom ? PXMI_BOTTOM : PXMI_TOP, 1, &feet->y));
    if (!has_bottom)
        PXMI_TRY(read_coordinate(reader, PXMI_HEIGHT, 1, &height));
    *feet = (pxm_point){has_right ? (left + across) / 2 : left + across / 2, feet->y + height};
    return PXM_OK;
}

static inline pxm_status read_position(pxmi_reader *reader, int x, int y, pxm_point *position)
{
    const double units = reader->homography ? 1 : reader->units_per_metre;
    double across, along;
    if (reader->has_boxes) {
        PXMI_TRY(read_feet(reader, position));
        across = position->x, along = position->y;
    } else {
        PXMI_TRY(read_coordinate(reader, x, 0, &across));
        PXMI_TRY(read_coordinate(reader, y, 1, &along));
    }
    *position = (pxm_point){across / units, along / units};
    return PXM_OK;
}

pxm_status pxmi_read_step_end(pxmi_reader *reader, pxm_point *position)
{
    return read_position(reader, PXMI_END_X, PXMI_END_Y, position);
}

static double depth_of(const double homography[9], pxm_point pixel)
{
    return homography[6] * pixel.x + homography[7] * pixel.y + homography[8];
}

/* What lies beyond the horizon would come out behind the camera, so all must lie on one side. */
pxm_status pxmi_bring_to_ground(pxmi_reader *reader)
{
    const double *matrix = reader->homography, first = depth_of(matrix, reader->rows->position);
    for (pxmi_row *row = reader->rows; row < reader->rows + reader->row_count; row++) {
        pxm_point at = row->position;
        pxm_point ahead = {at.x + 1e-3 * cos(row->heading), at.y + 1e-3 * sin(row->heading)};
        PXMI_ENSURE(depth_of(matrix, at) * first >= 0, PXM_ERROR_FORMAT,
                    "lines %u and %u lie on opposite sides of the horizon of the homography",
                    reader->rows->line, row->line);
        PXMI_ENSURE(pxmi_project(matrix, at, &at) &&
                        fmax(fabs(at.x), fabs(at.y)) <=
                            PXMI_MAX_COORDINATE * reader->units_per_metre,
                    PXM_ERROR_FORMAT, "line %u lies on the horizon of the homography", row->line);
        if (!isnan(row->heading) && pxmi_project(matrix, ahead, &ahead))
            row->heading = atan2(ahead.y - at.y, ahead.x - at.x);
        row->position = (pxm_point){at.x / reader->units_per_metre, at.y / reader->units_per_metre};
    }
    return PXM_OK;
}

static pxm_status read_time(pxmi_reader *reader, double *seconds)
{
    const int column = reader->found[PXMI_TIME];
    const pxmi_span cell = pxmi_table_cell(&reader->table, column);
    uint32_t kind = PXMI_NUMBER;
    if (memchr(cell.at, ':', cell.length)) {
        kind = pxmi_parse_time(cell, seconds);
    } else {
        PXMI_TRY(pxmi_table_number(&reader->table, column, seconds));
        *seconds /= reader->ticks_per_second;
    }
    if (!kind)
        return pxmi_table_complain(&reader->table, column,
                                   "is no time such as 10:00:01.5 or 2024-05-01T10:00:01Z");
    if ((reader->times_are |= kind) != kind)
        return pxmi_table_complain(&reader->table, column,
                                   "is another kind of time than those before it");
    return PXM_OK;
}

static pxm_status read_heading(pxmi_reader *reader, double *heading)
{
    pxmi_table *table = &reader->table;
    const int *found = reader->found;
    if (pxmi_has(reader, PXMI_HEADING))
        return pxmi_is_missing(pxmi_table_cell(table, found[PXMI_HEADING]))
                   ? PXM_OK
                   : pxmi_table_number(table, found[PXMI_HEADING], heading);
    double x, y;
    char mark;
    if (pxmi_has(reader, PXMI_FACING_X) &&
        pxmi_parse_number(pxmi_table_cell(table, found[PXMI_FACING_X]), &x, &mark) &&
        pxmi_parse_number(pxmi_table_cell(table, found[PXMI_FACING_Y]), &y, &mark) &&
        (x != 0 || y != 0))
        *heading = atan2(y, x);
    return PXM_OK;
}

pxm_status pxmi_read_numbers(pxmi_reader *reader, pxmi_row *row, double *seconds)
{
    pxmi_table *table = &reader->table;
    const int *found = reader->found;
    double frame = 0;
    if (found[PXMI_FRAME] != PXMI_ABSENT)
        PXMI_TRY(pxmi_table_number(table, found[PXMI_FRAME], &frame));
    if (fabs(frame) > PXMI_MAX_FRAME || (double)(int64_t)frame != frame)
        return pxmi_table_complain(table, found[PXMI_FRAME],
                                   "is not a whole number within 1e15 of 0");
    row->frame = (int64_t)frame;
    if (pxmi_has(reader, PXMI_TIME))
        PXMI_TRY(read_time(reader, seconds));
    PXMI_TRY(read_heading(reader, &row->heading));
    if (reader->row_count == 0 && reader->options.unit && pxmi_has(reader, PXMI_UNIT)) {
        const pxmi_span stated = pxmi_table_cell(table, found[PXMI_UNIT]);
        if (pxmi_unit_named(stated) != reader->options.unit)
            pxmi_warn(reader->tracks,
                      "the file states the unit %.*s, but it is read in the one given",
                      PXMI_SHOW(stated));
    }
    if (reader->unit_by_row) {
        const uint32_t unit = pxmi_unit_named(pxmi_table_cell(table, found[PXMI_UNIT]));
        if (!unit)
            return pxmi_table_complain(table, found[PXMI_UNIT], "is not m, cm, mm or ft");
        reader->units_per_metre = PXMI_PER_METRE[unit];
        reader->tracks->unit = unit;
    }
    return read_position(reader, PXMI_X, PXMI_Y, &row->position);
}

static double number_in(const pxmi_table *table, int column)
{
    double value;
    return pxmi_parse_number(pxmi_table_cell(table, column), &value, &(char){0}) ? value : NAN;
}

/* Some layouts also hold vehicles, and boxes that are to be ignored. */
bool pxmi_is_somebody_on_foot(const pxmi_reader *reader, int vehicle_width)
{
    enum {
        MOT_FLAG = 6,
        MOT_CLASS = 7,
        MOT_WITH_CLASSES = 9,
        WALKS = 1,
        STANDS = 7,
        SDD_LOST = 6,
        SDD_LABEL = 9
    };
    const pxmi_table *table = &reader->table;
    switch (reader->layout) {
    case PXM_LAYOUT_IND:
        return !(number_in(table, vehicle_width) > 0);
    case PXM_LAYOUT_MOT:
        if (table->width == MOT_WITH_CLASSES && number_in(table, MOT_CLASS) > 0)
            return number_in(table, MOT_CLASS) == WALKS || number_in(table, MOT_CLASS) == STANDS;
        return number_in(table, MOT_FLAG) != 0;
    case PXM_LAYOUT_SDD:
        return number_in(table, SDD_LOST) != 1 &&
               (table->cell_count <= SDD_LABEL ||
                pxmi_is_word(table->cells[SDD_LABEL], "pedestrian|person|human"));
    default:
        return true;
    }
}
