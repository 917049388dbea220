/* Works out a trajectory file's format, columns, units and frame rate from its header and comments.
 */
#include "tracks/reader.h"

static const double FOOTSTEP_FPS = 10;

const pxmi_layout PXMI_LAYOUTS[] = {
    [PXM_LAYOUT_FROM_FILE] = {"", NULL, 0, 0},
    [PXM_LAYOUT_TABLE] = {"table", NULL, 0, 0},
    [PXM_LAYOUT_JUELICH] = {"Juelich", "id,frame,x,y", 0, 0},
    [PXM_LAYOUT_TRAJNET] = {"TrajNet", "frame,id,x,y", PXM_UNIT_M, 0},
    [PXM_LAYOUT_OBSMAT] = {"obsmat", "frame,id,x,_,y", PXM_UNIT_M, 0},
    [PXM_LAYOUT_VADERE] = {"Vadere", NULL, PXM_UNIT_M, 0},
    [PXM_LAYOUT_PATHFINDER] = {"Pathfinder", NULL, PXM_UNIT_M, 0},
    [PXM_LAYOUT_VISWALK] = {"Viswalk", NULL, PXM_UNIT_M, 0},
    [PXM_LAYOUT_CROWDIT] = {"crowd:it", NULL, PXM_UNIT_M, 0},
    [PXM_LAYOUT_IND] = {"inD", NULL, PXM_UNIT_M, 25},
    [PXM_LAYOUT_ATC] = {"ATC", "time_s,id,x,y,_,_,_,heading_rad", PXM_UNIT_MM, 0},
    [PXM_LAYOUT_MOT] = {"MOT", "frame,id,left,top,width,height", 0, 0},
    [PXM_LAYOUT_SDD] = {"Stanford Drone", "id,left,top,right,bottom,frame", 0, 0}};

static const char *const UNIT_WORDS[] = {
    "", "m|metre|metres|meter|meters", "cm|centimetre|centimetres|centimeter|centimeters",
    "mm|millimetre|millimetres|millimeter|millimeters", "ft|foot|feet"};

uint32_t pxmi_unit_named(pxmi_span word)
{
    for (uint32_t unit = PXM_UNIT_M; unit <= PXM_UNIT_FT; unit++)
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
    return unit.length == 0 && cut > 0 && pxmi_is_word(last, "m|cm|mm|ft|s|ms|rad|deg") ? last
                                                                                        : unit;
}

/* Blanks out Viswalk's comments and the tag before its header, which leaves a plain table. Returns
 * the unit, if they state feet. */
static uint32_t strip_viswalk(pxmi_buffer *text)
{
    uint32_t unit = PXM_UNIT_FROM_FILE;
    for (char *at = text->data; *at; at += *at == '\n') {
        const size_t length = strcspn(at, "\n"), tag = strcspn(at, ":\n");
        for (size_t i = 0; *at == '*' && i < length; i++)
            unit = strncmp(at + i, "[ft]", 4) == 0 ? PXM_UNIT_FT : unit;
        if (*at == '*' || *at == '$')
            memset(at, ' ', *at == '$' && tag < length ? tag + 1 : length);
        at += length;
    }
    return unit;
}

/* Takes a row such as `s,,m,m` or `[s] [m]` from under the header, if there is one. */
static pxm_status take_units_row(pxmi_reader *reader, bool *is_there)
{
    pxmi_table *table = &reader->table;
    pxmi_span units[PXMI_ROLES];
    const bool has_row = table->has_header && pxmi_table_peek(table);
    for (int role = 0; role < PXMI_ROLES; role++) {
        const pxmi_span cell = pxmi_table_cell(table, has_row ? reader->found[role] : PXMI_ABSENT);
        pxmi_title_name(cell, &units[role]);
        units[role] = cell.length > 0 && strchr("([", *cell.at) ? units[role] : cell;
    }
    const pxmi_span own = units[reader->has_boxes ? PXMI_LEFT : PXMI_X];
    *is_there = pxmi_unit_named(own) || pxmi_is_word(own, "px|pixel|pixels|in|km");
    for (int role = 0; *is_there && role < PXMI_ROLES; role++)
        if (reader->units[role].length == 0 && !pxmi_is_missing(units[role]))
            reader->units[role] = units[role];
    return *is_there ? pxmi_table_next(table, &(bool){false}) : PXM_OK;
}

static bool has_title(const pxmi_reader *reader, int role, const char *spelling)
{
    const pxmi_span title =
        pxmi_has(reader, role) ? reader->table.titles[reader->found[role]] : (pxmi_span){"", 0};
    return title.length == strlen(spelling) && pxmi_is_word(title, spelling);
}

/* By the titles as they are spelt, since a layout brings its unit along. */
static uint32_t layout_of_header(const pxmi_reader *reader, bool has_units_row)
{
    if (reader->has_footsteps)
        return PXM_LAYOUT_VADERE;
    if (has_title(reader, PXMI_ID, "trackid") && has_title(reader, PXMI_X, "xcenter"))
        return PXM_LAYOUT_IND;
    if (has_title(reader, PXMI_ID, "pedid") && has_title(reader, PXMI_X, "posx"))
        return PXM_LAYOUT_CROWDIT;
    if (has_units_row && has_title(reader, PXMI_TIME, "t") && has_title(reader, PXMI_ID, "id"))
        return PXM_LAYOUT_PATHFINDER;
    const bool is_in_order = reader->found[PXMI_ID] == 0 && reader->found[PXMI_FRAME] == 1;
    return reader->table.is_header_in_comment && is_in_order ? PXM_LAYOUT_JUELICH
                                                             : PXM_LAYOUT_TABLE;
}

static pxm_status settle_unit(pxmi_reader *reader, uint32_t stated)
{
    const pxmi_span of_x = reader->units[PXMI_X], of_y = reader->units[PXMI_Y];
    const uint32_t given = reader->options.unit;
    reader->units_per_metre = PXMI_PER_METRE[given];
    if (reader->homography)
        return PXM_OK;
    const bool is_guessed = !reader->options.layout && !reader->options.columns;
    PXMI_REQUIRE(!reader->has_boxes || (given && !is_guessed),
                 "it seems to hold boxes in pixels (%s); give control points, or columns",
                 PXMI_LAYOUTS[reader->layout].name);
    PXMI_ENSURE(of_x.length == 0 || pxmi_unit_named(of_x), PXM_ERROR_FORMAT,
                "x is in '%.*s'; it must be in m, cm, mm or ft, or in pixels with control points",
                PXMI_SHOW(of_x));
    PXMI_ENSURE(of_y.length == 0 || pxmi_unit_named(of_x) == pxmi_unit_named(of_y),
                PXM_ERROR_FORMAT, "x is in '%.*s' but y in '%.*s'", PXMI_SHOW(of_x),
                PXMI_SHOW(of_y));
    stated = of_x.length ? pxmi_unit_named(of_x) : stated;
    if (given && stated && given != stated)
        pxmi_warn(reader->tracks, "the file states the unit %.*s, but it is read as %.*s",
                  pxmi_first_word_length(UNIT_WORDS[stated]), UNIT_WORDS[stated],
                  pxmi_first_word_length(UNIT_WORDS[given]), UNIT_WORDS[given]);
    reader->unit_by_row = !given && !stated && pxmi_has(reader, PXMI_UNIT);
    stated = stated ? stated : PXMI_LAYOUTS[reader->layout].unit;
    reader->tracks->unit = given ? given : stated;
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
    reader->fps = given > 0 ? given : stated != 0 ? stated : PXMI_LAYOUTS[reader->layout].fps;
    if (reader->fps == 0 && reader->has_footsteps) {
        reader->fps = FOOTSTEP_FPS;
        pxmi_warn(reader->tracks,
                  "footsteps have no frames; they are sampled at %g fps, unless fps is given",
                  reader->fps);
    }
    const pxmi_span tick = reader->units[PXMI_TIME];
    reader->ticks_per_second = pxmi_is_word(tick, "ms") ? 1000 : 1;
    const bool is_of_clock = memchr(tick.at, ':', tick.length) || pxmi_is_word(tick, "utc");
    PXMI_ENSURE(tick.length == 0 || is_of_clock || pxmi_is_word(tick, "s|sec|seconds|ms"),
                PXM_ERROR_FORMAT, "time is in '%.*s'; it must be in s or ms", PXMI_SHOW(tick));
    return reader->fps != 0 ? pxmi_check_fps(reader->fps) : PXM_OK;
}

static void list_extras(pxmi_reader *reader)
{
    for (int column = 0; reader->table.has_header && column < reader->table.width; column++) {
        const pxmi_span title = reader->table.titles[column];
        bool own = title.length == 0 || pxmi_is_word(title, PXMI_OWN_COLUMNS);
        for (int c = 0; c < (reader->has_footsteps ? PXMI_FACING_X : PXMI_END_TIME); c++)
            own |= reader->found[c] == column;
        if (!own)
            reader->extra_columns[reader->extra_count++] = column;
    }
}

static void read_comments(const pxmi_table *table, double *fps, uint32_t *unit)
{
    pxmi_span rest = {table->at, (size_t)(table->end - table->at)}, line, below = {table->at, 0};
    while (pxmi_next_line(&rest, &line) && (line.length == 0 || line.at[0] == '#'))
        below.length = (size_t)(rest.at - below.at);
    pxmi_read_remarks(below, fps, unit);
    pxmi_read_remarks(table->preamble, fps, unit);
}

static pxm_status check_roles(const pxmi_reader *reader)
{
    const bool has_width = pxmi_has(reader, PXMI_RIGHT) || pxmi_has(reader, PXMI_WIDTH);
    const bool has_foot = pxmi_has(reader, PXMI_BOTTOM) ||
                          (pxmi_has(reader, PXMI_TOP) && pxmi_has(reader, PXMI_HEIGHT));
    PXMI_REQUIRE(!reader->has_boxes || (pxmi_has(reader, PXMI_LEFT) && has_width && has_foot),
                 "columns: a box needs left; right or width; and bottom, or top and height");
    PXMI_REQUIRE(pxmi_has(reader, PXMI_ID) &&
                     (reader->has_boxes || (pxmi_has(reader, PXMI_X) && pxmi_has(reader, PXMI_Y))),
                 "columns: id, x and y are all needed");
    PXMI_ENSURE(
        pxmi_has(reader, PXMI_FRAME) || pxmi_has(reader, PXMI_TIME), PXM_ERROR_FORMAT,
        "line %zu: the header has no column named frame or time; give columns, such as time=NAME",
        reader->table.line);
    return PXM_OK;
}

static pxm_status open_table(pxmi_reader *reader, pxmi_buffer *text, uint32_t *unit)
{
    static const char VISWALK[] = "$VISION";
    reader->layout = reader->options.layout;
    if (!reader->layout && strncmp(text->data, VISWALK, strlen(VISWALK)) == 0)
        reader->layout = PXM_LAYOUT_VISWALK;
    if (reader->layout == PXM_LAYOUT_VISWALK)
        *unit = strip_viswalk(text);
    const char *given = reader->options.columns;
    const char *wanted = given && *given ? given : PXMI_LAYOUTS[reader->layout].columns;
    const pxm_status status = pxmi_open_columns(reader, text, wanted);
    if (status == PXM_ERROR_FORMAT && !wanted && strstr(pxm_last_error(), "header")) {
        char cause[400];
        pxmi_format(cause, sizeof cause, "%s", pxm_last_error());
        return PXMI_FAIL(status, "%s; or give columns, such as id=NAME,x=NAME,y=NAME", cause);
    }
    PXMI_ENSURE(status != PXM_OK || wanted || !reader->layout || reader->table.has_header,
                PXM_ERROR_FORMAT, "the format %s has a header, and this has none",
                PXMI_LAYOUTS[reader->layout].name);
    return status;
}

pxm_status pxmi_read_layout(pxmi_reader *reader, pxmi_buffer *text)
{
    double fps = 0;
    uint32_t unit = PXM_UNIT_FROM_FILE;
    bool has_units_row;
    PXMI_TRY(open_table(reader, text, &unit));
    read_comments(&reader->table, &fps, &unit);
    if (!reader->table.has_header && !pxmi_has(reader, PXMI_X) && !reader->has_boxes)
        PXMI_TRY(pxmi_guess_layout(reader, fps != 0));
    PXMI_TRY(check_roles(reader));
    PXMI_TRY(take_units_row(reader, &has_units_row));
    reader->has_footsteps = pxmi_has(reader, PXMI_TIME) && pxmi_has(reader, PXMI_END_TIME) &&
                            pxmi_has(reader, PXMI_END_X) && pxmi_has(reader, PXMI_END_Y);
    if (!reader->layout)
        reader->layout = layout_of_header(reader, has_units_row);
    if (reader->layout == PXM_LAYOUT_IND && reader->units[PXMI_HEADING].length == 0)
        reader->units[PXMI_HEADING] = pxmi_span_of("deg");
    reader->tracks->layout = reader->layout;
    list_extras(reader);
    PXMI_TRY(pxmi_note_columns(reader));
    PXMI_TRY(settle_rate(reader, fps));
    return settle_unit(reader, unit);
}
