/* Tracks as text. */
#include "tracks/writer.h"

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

void pxmi_append_header(pxmi_piece *piece)
{
    const pxmi_header *header = &piece->header;
    pxmi_buffer *out = &piece->text;
    if (piece->format == PXM_FORMAT_PEDPY) {
        pxmi_append_text(out, "# framerate:");
        append_value(out, ' ', piece->tracks->fps);
        pxmi_append_format(out, " fps\n# id frame x/m y/m z/m%s\n",
                           header->has_floors ? " floor" : "");
        return;
    }
    pxmi_append_format(out, "id,frame,time,x,y%s%s", header->has_headings ? ",heading" : "",
                       header->has_groups ? ",group" : "");
    for (uint32_t e = 0; e < piece->extra_count; e++) {
        pxmi_append_text(out, ",");
        append_cell(out, piece->extras[e].name);
    }
    /* The unit gets a column of its own, since a comment or a unit in the titles would trip other
     * programs. */
    pxmi_append_text(out, ",xy_unit\n");
}

static void append_pedpy_row(pxmi_piece *piece, uint32_t i, const double *floors,
                             const double *heights)
{
    const pxm_tracks *tracks = piece->tracks;
    pxmi_buffer *out = &piece->text;
    pxmi_append_integer(out, tracks->people[tracks->person_of[i]].id);
    pxmi_append_text(out, " ");
    pxmi_append_integer(out, tracks->frame_of[i]);
    append_value(out, ' ', tracks->positions[i].x);
    append_value(out, ' ', tracks->positions[i].y);
    append_value(out, ' ', heights && !isnan(heights[i]) ? heights[i] : 0);
    if (floors && !isnan(floors[i]))
        append_value(out, ' ',
                     piece->floor_numbers ? piece->floor_numbers[(uint32_t)floors[i]] : floors[i]);
    else if (piece->header.has_floors)
        pxmi_append_text(out, " nan");
    pxmi_append_text(out, "\n");
}

static void append_csv_row(pxmi_piece *piece, uint32_t i)
{
    const pxm_tracks *tracks = piece->tracks;
    pxmi_buffer *out = &piece->text;
    const int64_t group = piece->groups[tracks->person_of[i]];
    append_cell(out, pxmi_label(&tracks->names, tracks->person_of[i]));
    pxmi_append_text(out, ",");
    pxmi_append_integer(out, tracks->frame_of[i]);
    append_value(out, ',', (double)tracks->frame_of[i] / tracks->fps);
    append_value(out, ',', tracks->positions[i].x);
    append_value(out, ',', tracks->positions[i].y);
    if (piece->header.has_headings)
        append_value(out, ',', tracks->headings ? tracks->headings[i] : NAN);
    if (piece->header.has_groups)
        append_value(out, ',', group ? (double)group : NAN);
    for (uint32_t e = 0; e < piece->extra_count; e++) {
        const pxmi_extra *extra = piece->extras[e].source;
        const bool is_text = extra && extra->labels.count > 0 && !isnan(extra->values[i]);
        append_value(out, ',', is_text || !extra ? NAN : extra->values[i]);
        if (is_text)
            append_cell(out, pxmi_label(&extra->labels, (uint32_t)extra->values[i]));
    }
    pxmi_append_text(out, ",m\n");
}

pxm_status pxmi_write_rows(pxmi_piece *piece, pxmi_draft *draft)
{
    const pxm_tracks *tracks = piece->tracks;
    const double *floors = pxmi_floor_column(tracks), *heights = NULL;
    for (uint32_t e = 0; floors && e < tracks->extra_count; e++)
        if (pxmi_is_word(pxmi_span_of(tracks->extras[e].name), "z|z/m") &&
            !tracks->extras[e].labels.count)
            heights = tracks->extras[e].values;
    for (uint32_t i = 0; i < tracks->sample_count; i++) {
        if (piece->text.length >= PXMI_WRITTEN_AT_ONCE) {
            PXMI_TRY(pxmi_draft_write(draft, &piece->text));
            piece->text.length = 0;
        }
        if (piece->format == PXM_FORMAT_CSV)
            append_csv_row(piece, i);
        else
            append_pedpy_row(piece, i, floors, heights);
    }
    return pxmi_draft_write(draft, &piece->text);
}

/* The most bytes of a cell that holds a number or one of these labels. */
static size_t longest_cell(const pxmi_labels *labels)
{
    size_t longest = 0;
    for (uint32_t i = 0; i < labels->count; i++)
        longest = PXMI_MAX(longest, strlen(pxmi_label(labels, i)));
    return 2 * longest + 32;
}

pxm_status pxmi_prepare_piece(pxmi_piece *piece, pxmi_heap *scratch)
{
    size_t longest_line = 8 * longest_cell(&piece->tracks->names);
    for (uint32_t e = 0; e < piece->extra_count; e++) {
        const pxmi_written_column *column = &piece->extras[e];
        longest_line += 2 * strlen(column->name) + 4;
        longest_line += column->source ? longest_cell(&column->source->labels) : 0;
    }
    piece->text = (pxmi_buffer){.heap = scratch};
    PXMI_RESERVE(scratch, piece->text.data, PXMI_WRITTEN_AT_ONCE + longest_line);
    return PXM_OK;
}

static pxm_status save(const pxm_tracks *tracks, pxmi_heap *scratch, const char *path,
                       uint32_t format)
{
    pxmi_piece piece = {.tracks = tracks,
                        .format = format,
                        .header = {.has_headings = tracks->headings != NULL,
                                   .has_groups = tracks->group_count > 0,
                                   .has_floors = pxmi_floor_column(tracks) != NULL},
                        .extra_count = tracks->extra_count};
    PXMI_NEW(scratch, piece.extras, tracks->extra_count);
    for (uint32_t e = 0; e < tracks->extra_count; e++)
        piece.extras[e] = (pxmi_written_column){tracks->extras[e].name, &tracks->extras[e]};
    PXMI_NEW(scratch, piece.groups, tracks->person_count);
    for (uint32_t p = 0; p < tracks->person_count; p++)
        piece.groups[p] = tracks->people[p].group;
    PXMI_TRY(pxmi_prepare_piece(&piece, scratch));
    pxmi_append_header(&piece);
    pxmi_draft draft;
    PXMI_TRY(pxmi_draft_open(&draft, path));
    PXMI_TRY(pxmi_write_rows(&piece, &draft));
    return pxmi_draft_finish(&draft);
}

pxm_status pxm_tracks_save(const pxm_tracks *tracks, const char *path, uint32_t format)
{
    PXMI_NOT_NULL(tracks);
    PXMI_NOT_NULL(path);
    PXMI_RANGE("format", format, PXM_FORMAT_PEDPY, PXM_FORMAT_CSV);
    pxmi_heap scratch = pxmi_heap_like(&tracks->handle.heap);
    PXMI_FINISH(&scratch, save(tracks, &scratch, path, format));
}
