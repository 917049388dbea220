/* Works out a trajectory file's format, columns, units and frame rate from its header and comments.
 */
#include "tracks/reader.h"

enum {
    OBSMAT_WIDTH = 8
};
static const double FOOTSTEP_FPS = 10;

static const pxmi_column COLUMNS[PXMI_TRACK_COLUMNS] = {
    {"id|person_id|pedestrian_id|ped_id|pers_id|agent_id|track_id|person|pedestrian|agent|track",
     true},
    {"x|x_m|x_cm|x_mm|pos_x|position_x|start_x|pixel_x", true},
    {"y|y_m|y_cm|y_mm|pos_y|position_y|start_y|pixel_y", true},
    {"frame|fr|frame_id|frame_number|frame_no|time_step", false},
    {"time|t|time_s|time_ms|seconds|sim_time|timestamp", false},
    {"heading|heading_rad|heading_deg|orientation", false},
    {"group|group_id", false},
    {"xy_unit", false},
    {"end_time", false},
    {"end_x", false},
    {"end_y", false}};

static const char *const UNIT_WORDS[] = {"", "m|metre|metres|meter|meters",
                                         "cm|centimetre|centimetres|centimeter|centimeters",
                                         "mm|millimetre|millimetres|millimeter|millimeters"};

uint32_t pxmi_unit_named(pxmi_span word)
{
    for (uint32_t unit = PXM_UNIT_M; unit <= PXM_UNIT_MM; unit++)
        if (pxmi_is_word(word, UNIT_WORDS[unit]))
            return unit;
    return PXM_UNIT_FROM_FILE;
}

pxmi_span pxmi_title_suffix(pxmi_span title)
{
    pxmi_span unit;
    const pxmi_span name = pxmi_title_name(title, &unit);
    size_t cut = name.length;
    while (cut > 0 && !strchr("_- ", name.at[cut - 1]))
        cut--;
    const pxmi_span last = {name.at + cut, name.length - cut};
    return unit.length == 0 && cut > 0 && pxmi_is_word(last, "m|cm|mm|s|ms|rad|deg") ? last : unit;
}

static pxmi_span suffix_of(const pxmi_reader *reader, int column)
{
    const bool has_title = reader->table.has_header && reader->found[column] != PXMI_ABSENT;
    return has_title ? pxmi_title_suffix(reader->table.titles[reader->found[column]])
                     : (pxmi_span){"", 0};
}

/* Looks for "framerate: 25", "25 fps", "unit: cm" and "in metres". */
static void read_remarks(pxmi_span text, double *fps, uint32_t *unit)
{
    pxmi_span before = {"", 0};
    for (const char *at = text.at; at < text.at + text.length; at++) {
        pxmi_span word = {at, strcspn(at, " \t\n#:=;\"()[]")};
        at += word.length;
        while (word.length > 0 && strchr(",.", word.at[word.length - 1]))
            word.length--;
        if (word.length == 0)
            continue;
        const bool joined =
            word.length > 3 && pxmi_is_word((pxmi_span){word.at + word.length - 3, 3}, "fps");
        double value;
        char mark;
        if ((joined && pxmi_parse_number((pxmi_span){word.at, word.length - 3}, &value, &mark)) ||
            (pxmi_is_word(before, "framerate|rate|fps") &&
             pxmi_parse_number(word, &value, &mark)) ||
            (pxmi_is_word(word, "fps") && pxmi_parse_number(before, &value, &mark)))
            *fps = value;
        if (pxmi_is_word(before, "unit|units|in") && pxmi_unit_named(word))
            *unit = pxmi_unit_named(word);
        before = word;
    }
}

static pxm_status place_bare_columns(pxmi_reader *reader, uint32_t *unit)
{
    const pxmi_table *table = &reader->table;
    const bool is_obsmat = table->width == OBSMAT_WIDTH;
    for (int column = 3; is_obsmat && column < OBSMAT_WIDTH; column += 3) {
        double height = 1;
        char mark;
        pxmi_parse_number(table->cells[column], &height, &mark);
        PXMI_ENSURE(height == 0, PXM_ERROR_FORMAT,
                    "line %zu has eight columns but is not obsmat, whose fourth and seventh are 0; "
                    "add a header line that names id, frame, x and y",
                    table->line);
    }
    reader->found[PXMI_ID] = is_obsmat;
    reader->found[PXMI_FRAME] = !is_obsmat;
    reader->found[PXMI_X] = 2;
    reader->found[PXMI_Y] = is_obsmat ? 4 : 3;
    if (is_obsmat)
        *unit = PXM_UNIT_M;
    return PXM_OK;
}

static pxm_status settle_unit(pxmi_reader *reader, uint32_t stated)
{

    const pxmi_span of_x = suffix_of(reader, PXMI_X), of_y = suffix_of(reader, PXMI_Y);
    const uint32_t given = reader->options.unit;
    reader->units_per_metre = PXMI_PER_METRE[given];
    if (reader->homography)
        return PXM_OK;
    PXMI_ENSURE(of_x.length == 0 || pxmi_unit_named(of_x), PXM_ERROR_FORMAT,
                "x is in '%.*s'; it must be in m, cm or mm, or in pixels with control points",
                PXMI_SHOW(of_x));
    PXMI_ENSURE(of_y.length == 0 || pxmi_unit_named(of_x) == pxmi_unit_named(of_y),
                PXM_ERROR_FORMAT, "x is in '%.*s' but y in '%.*s'", PXMI_SHOW(of_x),
                PXMI_SHOW(of_y));
    stated = of_x.length ? pxmi_unit_named(of_x) : stated;
    if (given && stated && given != stated)
        pxmi_warn(reader->tracks, "the file states the unit %.*s, but it is read as %.*s",
                  pxmi_first_word_length(UNIT_WORDS[stated]), UNIT_WORDS[stated],
                  pxmi_first_word_length(UNIT_WORDS[given]), UNIT_WORDS[given]);
    reader->unit_by_row = !given && !stated && reader->found[PXMI_UNIT] != PXMI_ABSENT;
    if (reader->unit_by_row)
        return PXM_OK;
    const bool lacks_fps = reader->fps == 0 && reader->found[PXMI_TIME] == PXMI_ABSENT;
    PXMI_REQUIRE(
        given || stated, "%s",
        lacks_fps
            ? "the file states neither its unit nor its frame rate; give unit (m, cm or mm) and fps"
            : "the file does not state its unit; give unit (m, cm or mm)");
    reader->units_per_metre = PXMI_PER_METRE[given ? given : stated];
    return PXM_OK;
}

static pxm_status settle_rate(pxmi_reader *reader, double stated)
{
    const double given = reader->options.fps;
    if (given > 0 && stated > 0 && fabs(given / stated - 1) > 1e-6)
        pxmi_warn(reader->tracks, "the file states %g fps, but it is read as %g", stated, given);
    reader->fps = given > 0 ? given : stated;
    if (reader->fps == 0 && reader->has_footsteps) {
        reader->fps = FOOTSTEP_FPS;
        pxmi_warn(reader->tracks,
                  "footsteps have no frames; they are sampled at %g fps, unless fps is given",
                  reader->fps);
    }
    const pxmi_span tick = suffix_of(reader, PXMI_TIME), angle = suffix_of(reader, PXMI_HEADING);
    reader->ticks_per_second = pxmi_is_word(tick, "ms") ? 1000 : 1;
    PXMI_ENSURE(tick.length == 0 || pxmi_is_word(tick, "s|sec|seconds|ms"), PXM_ERROR_FORMAT,
                "time is in '%.*s'; it must be in s or ms", PXMI_SHOW(tick));
    reader->radians_per_unit =
        pxmi_is_word(angle, "deg|degree|degrees|\xc2\xb0") ? PXMI_PI / 180 : 1;
    return reader->fps != 0 ? pxmi_check_fps(reader->fps) : PXM_OK;
}

static void list_extras(pxmi_reader *reader)
{
    for (int column = 0; reader->table.has_header && column < reader->table.width; column++) {
        const pxmi_span title = reader->table.titles[column];
        bool own = title.length == 0 || pxmi_is_word(title, PXMI_OWN_COLUMNS);
        for (int c = 0; c < (reader->has_footsteps ? PXMI_TRACK_COLUMNS : PXMI_END_TIME); c++)
            own |= reader->found[c] == column;
        if (!own)
            reader->extra_columns[reader->extra_count++] = column;
    }
}

pxm_status pxmi_read_layout(pxmi_reader *reader, pxmi_buffer *text)
{
    pxmi_table *table = &reader->table;
    const int *found = reader->found;
    PXMI_TRY(pxmi_table_open(table, text, COLUMNS, PXMI_TRACK_COLUMNS, 4, reader->found));
    double fps = 0;
    uint32_t unit = PXM_UNIT_FROM_FILE;
    read_remarks(table->preamble, &fps, &unit);
    pxmi_span rest = {table->at, (size_t)(table->end - table->at)}, line;
    while (pxmi_next_line(&rest, &line) && (line.length == 0 || line.at[0] == '#'))
        read_remarks(line, &fps, &unit);
    if (!table->has_header)
        PXMI_TRY(place_bare_columns(reader, &unit));
    PXMI_ENSURE(found[PXMI_FRAME] != PXMI_ABSENT || found[PXMI_TIME] != PXMI_ABSENT,
                PXM_ERROR_FORMAT, "line %zu: the header has no column named frame or time",
                table->line);
    reader->has_footsteps = found[PXMI_TIME] != PXMI_ABSENT &&
                            found[PXMI_END_TIME] != PXMI_ABSENT &&
                            found[PXMI_END_X] != PXMI_ABSENT && found[PXMI_END_Y] != PXMI_ABSENT;
    list_extras(reader);
    PXMI_TRY(settle_rate(reader, fps));
    return settle_unit(reader, reader->has_footsteps && !unit ? PXM_UNIT_M : unit);
}
