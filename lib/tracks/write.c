#include "tracks/internal.h"

static void append_cell(pxmi_buffer *out, const char *text)
{
    double value;
    char mark;
    const bool guarded = *text && strchr(PXMI_FORMULA_STARTS, *text) &&
                         !pxmi_parse_number(pxmi_span_of(text), &value, &mark);
    const bool quoted = text[strcspn(text, ",;\t\"\n\r")] != '\0' || *text == '#';
    pxmi_append_text(out, quoted ? "\"" : "");
    pxmi_append_text(out, guarded ? "'" : "");
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1) {
        pxmi_append(out, text, (size_t)(quote - text));
        pxmi_append_text(out, "\"\"");
    }
    pxmi_append_text(out, text);
    pxmi_append_text(out, quoted ? "\"" : "");
}

static void append_value(pxmi_buffer *out, char delimiter, double value)
{
    pxmi_append(out, &delimiter, 1);
    if (!isnan(value))
        pxmi_append_number(out, value);
}

static void write_pedpy(const pxm_tracks *tracks, pxmi_buffer *out)
{
    pxmi_append_text(out, "# framerate:");
    append_value(out, ' ', tracks->fps);
    const double *floors = pxmi_floor_column(tracks), *heights = NULL;
    for (uint32_t e = 0; floors && e < tracks->extra_count; e++)
        if (pxmi_is_word(pxmi_span_of(tracks->extras[e].name), "z|z/m") &&
            !tracks->extras[e].labels.count)
            heights = tracks->extras[e].values;
    pxmi_append_format(out, " fps\n# id frame x/m y/m z/m%s\n", floors ? " floor" : "");
    for (uint32_t i = 0; i < tracks->sample_count; i++) {
        pxmi_append_integer(out, tracks->people[tracks->person_of[i]].id);
        pxmi_append_text(out, " ");
        pxmi_append_integer(out, tracks->frame_of[i]);
        append_value(out, ' ', tracks->positions[i].x);
        append_value(out, ' ', tracks->positions[i].y);
        append_value(out, ' ', heights && !isnan(heights[i]) ? heights[i] : 0);
        if (floors) {
            append_value(out, ' ', floors[i]);
            pxmi_append_text(out, isnan(floors[i]) ? "nan" : "");
        }
        pxmi_append_text(out, "\n");
    }
}

static void write_csv(const pxm_tracks *tracks, pxmi_buffer *out)
{
    pxmi_append_format(out, "id,frame,time,x,y%s%s", tracks->headings ? ",heading" : "",
                       tracks->group_count ? ",group" : "");
    for (uint32_t e = 0; e < tracks->extra_count; e++) {
        pxmi_append_text(out, ",");
        append_cell(out, tracks->extras[e].name);
    }
    /* The unit gets a column of its own, since a comment or a unit in the titles would trip other
     * programs. */
    pxmi_append_text(out, ",xy_unit\n");
    for (uint32_t i = 0; i < tracks->sample_count; i++) {
        const int32_t group = tracks->people[tracks->person_of[i]].group;
        append_cell(out, pxmi_label(&tracks->names, tracks->person_of[i]));
        pxmi_append_text(out, ",");
        pxmi_append_integer(out, tracks->frame_of[i]);
        append_value(out, ',', (double)tracks->frame_of[i] / tracks->fps);
        append_value(out, ',', tracks->positions[i].x);
        append_value(out, ',', tracks->positions[i].y);
        if (tracks->headings)
            append_value(out, ',', tracks->headings[i]);
        if (tracks->group_count)
            append_value(out, ',', group ? (double)group : NAN);
        for (uint32_t e = 0; e < tracks->extra_count; e++) {
            const pxmi_extra *extra = &tracks->extras[e];
            const bool is_text = extra->labels.count > 0 && !isnan(extra->values[i]);
            append_value(out, ',', is_text ? NAN : extra->values[i]);
            if (is_text)
                append_cell(out, pxmi_label(&extra->labels, (uint32_t)extra->values[i]));
        }
        pxmi_append_text(out, ",m\n");
    }
}

pxm_status pxm_tracks_save(const pxm_tracks *tracks, const char *path, uint32_t format)
{
    PXMI_NOT_NULL(tracks);
    PXMI_NOT_NULL(path);
    PXMI_RANGE("format", format, PXM_FORMAT_PEDPY, PXM_FORMAT_CSV);
    pxmi_heap scratch = pxmi_heap_like(&tracks->handle.heap);
    pxmi_buffer out = {.heap = &scratch};
    (format == PXM_FORMAT_CSV ? write_csv : write_pedpy)(tracks, &out);
    PXMI_FINISH(&scratch, pxmi_write_file(path, &out));
}
