/* Which column has which role: by the usual titles, or as the caller says. */
#include "tracks/reader.h"

enum {
    LONGEST_TITLE = 46
};

static const char *const TITLES[PXMI_ROLES] = {
    "id|person_id|pedestrian_id|ped_id|pers_id|agent_id|track_id|person|pedestrian|agent|track",
    "x|x_m|x_cm|x_mm|x_ft|pos_x|position_x|start_x|x_center|coord_cent_x|pixel_x",
    "y|y_m|y_cm|y_mm|y_ft|pos_y|position_y|start_y|y_center|coord_cent_y|pixel_y",
    "frame|fr|frame_id|frame_number|frame_no|time_step",
    "time|t|time_s|time_ms|seconds|sim_time|sim_sec|timestamp|timestamp_ms|date_time",
    "heading|heading_rad|heading_deg|orientation|orientation_rad|orientation_deg",
    "group|group_id",
    "xy_unit",
    "end_time",
    "end_x",
    "end_y",
    "facing_x|view_dir_x|ori_x|ox|orientation_x|heading_x",
    "facing_y|view_dir_y|ori_y|oy|orientation_y|heading_y",
    "left",
    "top",
    "right",
    "bottom",
    "width",
    "height"};

typedef struct {
    int position;                  /* from 0, or PXMI_ABSENT */
    char title[LONGEST_TITLE + 2]; /* in lower case, or empty */
    bool is_given;                 /* with neither of those, the role has no column */
    pxmi_span unit;
} request;

/* The role that "x", "x (cm)" or "x_cm" names, or PXMI_ROLES. */
static int role_named(pxmi_span word, pxmi_span *unit)
{
    pxmi_span name = pxmi_title_name(word, unit);
    if (unit->length == 0 && (*unit = pxmi_title_suffix(word)).length > 0)
        name.length -= unit->length + 1;
    int role = 0;
    for (; role < PXMI_ROLES; role++) {
        char own[16];
        pxmi_format(own, sizeof own, "%.*s", pxmi_first_word_length(TITLES[role]), TITLES[role]);
        if (pxmi_is_word(name, own))
            break;
    }
    return role;
}

static pxm_status read_target(pxmi_span target, request *into)
{
    double number;
    char mark;
    if (pxmi_parse_number(target, &number, &mark) && !mark) {
        PXMI_RANGE("the position of a column", number, 1, PXM_MAX_TABLE_COLUMNS);
        into->position = (int)number - 1;
        return PXM_OK;
    }
    const pxmi_span name = pxmi_title_name(target, &(pxmi_span){0});
    PXMI_REQUIRE(name.length <= LONGEST_TITLE && !memchr(name.at, '|', name.length),
                 "'%.*s' is too long for a title, or has a bar; give its position",
                 PXMI_SHOW(name));
    for (size_t i = 0; i < name.length; i++)
        into->title[i] = pxmi_lower(name.at[i]);
    return PXM_OK;
}

/* `wanted` is "frame,id,_,x,y" in the order of the file, or "id=2,x=Easting". */
static pxm_status read_requests(const char *wanted, request all[PXMI_ROLES])
{
    for (int role = 0; role < PXMI_ROLES; role++)
        all[role] = (request){.position = PXMI_ABSENT, .unit = {"", 0}};
    const bool is_list = wanted && !strchr(wanted, '=');
    int position = 0;
    for (const char *at = wanted; at && *at; at += *at == ',', position++) {
        const size_t length = strcspn(at, ","), key_length = strcspn(at, ",=");
        const pxmi_span key = pxmi_trim((pxmi_span){at, key_length});
        const size_t skipped = key_length + (key_length < length);
        const pxmi_span target = pxmi_trim((pxmi_span){at + skipped, length - skipped});
        at += length;
        pxmi_span unit;
        const int role = role_named(key, &unit);
        if (role == PXMI_ROLES && is_list &&
            (key.length == 0 || (key.length == 1 && strchr("_zZ", *key.at))))
            continue;
        PXMI_REQUIRE(role < PXMI_ROLES,
                     "'%.*s' is none of id, frame, time, x, y, heading, group, left, top, right, "
                     "bottom, width and height; write _ for a column to skip",
                     PXMI_SHOW(key));
        PXMI_REQUIRE(!all[role].is_given, "'%.*s' is there twice", PXMI_SHOW(key));
        PXMI_REQUIRE(is_list || key_length < length, "'%.*s' needs = and a column", PXMI_SHOW(key));
        PXMI_RANGE("the number of columns", position, 0, PXM_MAX_TABLE_COLUMNS - 1);
        all[role].is_given = true;
        all[role].unit = unit;
        all[role].position = is_list ? position : PXMI_ABSENT;
        if (!is_list)
            PXMI_TRY(read_target(target, &all[role]));
    }
    return PXM_OK;
}

static bool is_placed(const request *all, int role)
{
    return all[role].position != PXMI_ABSENT;
}

/* What was asked for comes first, and takes its column from any usual role. */
static pxm_status take_requests(pxmi_reader *reader, const request all[PXMI_ROLES])
{
    const pxmi_table *table = &reader->table;
    for (int role = 0; role < PXMI_ROLES; role++) {
        if (all[role].is_given && !all[role].title[0])
            reader->found[role] = all[role].position;
        PXMI_REQUIRE(all[role].position < table->width, "there is no column %d; the table has %d",
                     all[role].position + 1, table->width);
    }
    for (int role = 0; role < PXMI_ROLES; role++)
        for (int other = 0; other < PXMI_ROLES; other++)
            if (all[other].is_given && !all[role].is_given &&
                reader->found[role] == reader->found[other])
                reader->found[role] = PXMI_ABSENT;
    for (int role = 0; role < PXMI_ROLES; role++) {
        const bool has_title = table->has_header && pxmi_has(reader, role);
        reader->units[role] = all[role].unit.length == 0 && has_title
                                  ? pxmi_title_suffix(table->titles[reader->found[role]])
                                  : all[role].unit;
    }
    reader->has_boxes = all[PXMI_LEFT].is_given;
    return PXM_OK;
}

pxm_status pxmi_place_columns(pxmi_reader *reader, const char *wanted)
{
    request all[PXMI_ROLES];
    PXMI_TRY(read_requests(wanted, all));
    return take_requests(reader, all);
}

pxm_status pxmi_open_columns(pxmi_reader *reader, pxmi_buffer *text, const char *wanted)
{
    request all[PXMI_ROLES];
    PXMI_TRY_AT(read_requests(wanted, all), "columns");
    const bool has_boxes = all[PXMI_LEFT].is_given;
    pxmi_column columns[PXMI_ROLES];
    bool has_titles = false;
    for (int role = 0; role < PXMI_ROLES; role++) {
        const bool is_needed = role == PXMI_ID || (role <= PXMI_Y && !has_boxes);
        const char *usual = role < PXMI_LEFT && !all[role].is_given ? TITLES[role] : "";
        columns[role] = all[role].title[0] ? (pxmi_column){all[role].title, true}
                                           : (pxmi_column){usual, is_needed && *usual};
        has_titles |= all[role].title[0] != '\0';
    }
    if (reader->layout == PXM_LAYOUT_VISWALK && !all[PXMI_ID].is_given)
        columns[PXMI_ID].names = "no";
    const int first = has_boxes ? PXMI_LEFT : PXMI_X;
    if (is_placed(all, first) && !has_titles)
        PXMI_TRY(pxmi_table_open_at(&reader->table, text, all[first].position, columns, PXMI_ROLES,
                                    reader->found));
    else
        PXMI_TRY(pxmi_table_open(&reader->table, text, columns, PXMI_ROLES, wanted ? 0 : 4,
                                 reader->found));
    return take_requests(reader, all);
}

pxm_status pxmi_note_columns(const pxmi_reader *reader)
{
    pxmi_buffer *out = &reader->tracks->columns;
    for (int role = 0; role < PXMI_ROLES; role++) {
        const bool is_footstep = role >= PXMI_END_TIME && role <= PXMI_END_Y;
        if (!pxmi_has(reader, role) || (is_footstep && !reader->has_footsteps))
            continue;
        pxmi_append_format(out, "%s%.*s=", out->length ? "," : "",
                           pxmi_first_word_length(TITLES[role]), TITLES[role]);
        const pxmi_span title = reader->table.titles[reader->found[role]];
        if (reader->table.has_header && title.length > 0 && !memchr(title.at, ',', title.length))
            pxmi_append(out, title.at, title.length);
        else
            pxmi_append_integer(out, reader->found[role] + 1);
    }
    return out->status;
}
