/* The rows of a text of trajectories. */
#include "tracks/reader.h"

void pxm_tracks_options_init(pxm_tracks_options *options, size_t size)
{
    pxmi_struct_export(options, size, &(pxm_tracks_options){0}, sizeof *options);
}

/* Takes off the apostrophe that keeps a spreadsheet from reading text as a formula. */
static pxmi_span unguarded(pxmi_span cell)
{
    const bool guarded =
        cell.length > 1 && cell.at[0] == '\'' && strchr(PXMI_FORMULA_STARTS, cell.at[1]);
    return (pxmi_span){cell.at + guarded, cell.length - guarded};
}

static bool same_text(pxmi_span a, pxmi_span b)
{
    return a.length == b.length && memcmp(a.at, b.at, a.length) == 0;
}

static pxm_status reserve_rows(pxmi_reader *reader, size_t count)
{
    PXMI_LIMIT("the number of samples", count, PXM_MAX_SAMPLES);
    PXMI_RESERVE(reader->scratch, reader->rows, count);
    PXMI_RESERVE(reader->scratch, reader->extra_cells, count * (size_t)reader->extra_count);
    if (reader->found[PXMI_TIME] != PXMI_ABSENT)
        PXMI_RESERVE(reader->scratch, reader->seconds, count);
    reader->row_capacity = count;
    return PXM_OK;
}

static inline pxm_status append(pxmi_reader *reader, const pxmi_row *row, double seconds)
{
    const size_t at = reader->row_count;
    if (at == reader->row_capacity)
        PXMI_TRY(reserve_rows(reader, PXMI_MAX(at + 1, PXMI_MIN(2 * at, (size_t)PXM_MAX_SAMPLES))));
    reader->rows[at] = *row;
    if (reader->seconds)
        reader->seconds[at] = seconds;
    for (int e = 0; e < reader->extra_count; e++)
        reader->extra_cells[at * (size_t)reader->extra_count + (size_t)e] =
            pxmi_table_cell(&reader->table, reader->extra_columns[e]);
    reader->row_count++;
    return PXM_OK;
}

/* Turns one of Vadere's footsteps into samples: one for each frame during the step, and for the
 * frames before it in which the person stood waiting. */
static pxm_status sample_footstep(pxmi_reader *reader, pxmi_row row, double start,
                                  int64_t *next_frame)
{
    double end;
    pxm_point to;
    const pxm_point from = row.position;
    PXMI_TRY(pxmi_table_number(&reader->table, reader->found[PXMI_END_TIME], &end));
    PXMI_TRY(pxmi_read_step_end(reader, &to));
    end /= reader->ticks_per_second;
    if (end < start || fmax(fabs(start), fabs(end)) * reader->fps > PXMI_MAX_FRAME)
        return pxmi_table_complain(&reader->table, reader->found[PXMI_END_TIME],
                                   "is before the start of its step, or too large");
    const int64_t last = (int64_t)floor(end * reader->fps + 1e-9);
    row.frame = *next_frame == INT64_MIN ? (int64_t)ceil(start * reader->fps - 1e-9) : *next_frame;
    if (last + 2 < row.frame)
        return pxmi_table_complain(&reader->table, reader->found[PXMI_TIME],
                                   "is before this person's last step; sort the steps by time");

    PXMI_LIMIT("the number of samples", (double)reader->row_count + (double)(last - row.frame),
               PXM_MAX_SAMPLES);

    /* Even the shortest track keeps a sample. */
    for (bool first = *next_frame == INT64_MIN; first || row.frame <= last;
         row.frame++, first = false) {
        const double fraction =
            end > start ? ((double)row.frame / reader->fps - start) / (end - start) : 0;
        row.position = pxmi_between(from, to, PXMI_CLAMP(fraction, 0, 1));
        PXMI_TRY(append(reader, &row, 0));
    }
    *next_frame = row.frame;
    return PXM_OK;
}

/* What is carried from row to row. */
typedef struct {
    pxmi_span id, group;
    uint32_t name;
    pxmi_group_column groups; /* whose members are names */
    size_t unplaced, others;
    int64_t *next_frames; /* by name, for footsteps */
} memory;

static pxm_status read_person(pxmi_reader *reader, memory *m)
{
    const pxmi_table *table = &reader->table;
    const pxmi_span id = pxmi_table_cell(table, reader->found[PXMI_ID]),
                    group = pxmi_table_cell(table, reader->found[PXMI_GROUP]);
    if (id.length == 0)
        return pxmi_table_complain(table, reader->found[PXMI_ID],
                                   "is empty; every row needs an id, also under a merged cell");
    if (same_text(id, m->id) && same_text(group, m->group))
        return PXM_OK;
    if (pxmi_is_word(id, "total|totals|grand_total|sum|average"))
        return pxmi_table_complain(table, reader->found[PXMI_ID],
                                   "looks like a row of totals; remove it");
    m->id = id;
    m->group = group;
    char spare[PXMI_ID_BYTES];
    const uint32_t known = reader->names.count;
    PXMI_TRY(pxmi_label_add(&reader->names, pxmi_plain_id(unguarded(id), spare), &m->name));
    if (m->name == known && reader->has_footsteps) {
        PXMI_RESERVE(reader->scratch, m->next_frames, (size_t)known + 1);
        m->next_frames[known] = INT64_MIN;
    }
    return pxmi_note_group(&m->groups, pxmi_plain_id(group, spare), m->name);
}

static bool is_unknown(pxmi_span cell)
{
    return pxmi_is_missing(cell) || (cell.length == 1 && cell.at[0] == '?');
}

static pxm_status read_rows(pxmi_reader *reader, memory *m)
{
    pxmi_table *table = &reader->table;
    size_t lines = 1;
    for (const char *at = table->at; (at = memchr(at, '\n', (size_t)(table->end - at))); at++)
        lines++;
    /* The length of the text also bounds the number of rows, so that a file of blank lines does not
     * reserve much memory. */
    lines =
        PXMI_MIN(lines, (size_t)(table->end - table->at) / (size_t)PXMI_MAX(table->width, 8) + 1);
    PXMI_TRY(reserve_rows(reader, PXMI_MIN(lines, (size_t)PXM_MAX_SAMPLES)));
    const int x = reader->found[reader->has_boxes ? PXMI_LEFT : PXMI_X];
    int vehicle_width = PXMI_ABSENT;
    for (int column = 0; table->has_header && column < table->width; column++)
        vehicle_width = pxmi_is_word(table->titles[column], "width") ? column : vehicle_width;
    for (bool has_row;;) {
        const pxm_status status = pxmi_table_next(table, &has_row);
        if (status == PXM_ERROR_FORMAT && table->cell_count > table->width &&
            table->delimiter != ',')
            return PXMI_FAIL(
                status,
                "line %zu has %d cells, but the table has %d columns; give columns by position",
                table->line, table->cell_count, table->width);
        PXMI_TRY(status);
        if (!has_row)
            return PXM_OK;
        if (!pxmi_is_somebody_on_foot(reader, vehicle_width)) {
            m->others++;
            continue;
        }
        if (is_unknown(pxmi_table_cell(table, x)) &&
            is_unknown(pxmi_table_cell(table, reader->found[PXMI_Y])) && table->cell_count >= 2) {
            m->unplaced++;
            continue;
        }
        pxmi_row row = {.heading = NAN, .line = (uint32_t)table->line};
        double seconds = 0;
        PXMI_TRY(pxmi_read_numbers(reader, &row, &seconds));
        PXMI_TRY(read_person(reader, m));
        row.name = m->name;
        PXMI_TRY(m->next_frames ? sample_footstep(reader, row, seconds, &m->next_frames[row.name])
                                : append(reader, &row, seconds));
    }
}

/* Whether a cell of a further column can be kept as a number without loss. 007 and twenty-digit
 * codes cannot, and stay text. */
static bool reads_as_number(pxmi_span cell, double *value)
{
    char mark;
    return pxmi_parse_number(cell, value, &mark) &&
           (mark || (fabs(*value) < 0x1p53 && (cell.length == 1 || cell.at[0] != '0')));
}

static pxm_status keep_extra(pxmi_reader *reader, int extra, const uint32_t *order)
{
    pxm_tracks *tracks = reader->tracks;
    pxmi_heap *heap = &tracks->handle.heap;
    const pxmi_span title = unguarded(reader->table.titles[reader->extra_columns[extra]]);
    const pxmi_span *cells = reader->extra_cells + extra;
    const size_t stride = (size_t)reader->extra_count;
    pxmi_extra *column = &tracks->extras[tracks->extra_count++];
    column->labels = PXMI_NO_LABELS(heap);
    PXMI_NEW(heap, column->name, title.length + 1);
    PXMI_NEW(heap, column->values, tracks->sample_count);
    memcpy(column->name, title.at, title.length);
    bool numeric = true;
    for (uint32_t i = 0; numeric && i < tracks->sample_count; i++)
        if (!reads_as_number(cells[order[i] * stride], &column->values[i])) {
            column->values[i] = NAN;
            numeric = pxmi_is_missing(cells[order[i] * stride]);
        }
    for (uint32_t i = 0, label = 0; !numeric && i < tracks->sample_count; i++) {
        const pxmi_span cell = unguarded(cells[order[i] * stride]);
        if (cell.length > 0)
            PXMI_TRY(pxmi_label_add(&column->labels, cell, &label));
        column->values[i] = cell.length > 0 ? (double)label : NAN;
    }
    return PXM_OK;
}

static pxm_status join_groups(pxmi_reader *reader, pxmi_group_column *groups)
{
    pxm_tracks *tracks = reader->tracks;
    if (pxmi_drop_group_zero(groups))
        pxmi_warn(tracks, PXMI_GROUP_ZERO_DOUBT);
    size_t kept = 0;
    for (size_t i = 0; i < groups->count; i++) {
        const pxmi_span name = pxmi_span_of(pxmi_label(&reader->names, groups->members[i].item));
        groups->members[kept] = groups->members[i];
        kept += pxmi_label_find(&tracks->names, name, &groups->members[kept].item);
    }
    PXMI_TRY(pxmi_tracks_join(tracks, reader->scratch, groups->members, kept));
    uint32_t *sizes;
    PXMI_NEW(reader->scratch, sizes, (size_t)tracks->person_count + 1);
    pxmi_doubt_groups(tracks, sizes);
    return tracks->warnings.status;
}

static pxm_status parse(pxmi_reader *reader, pxmi_buffer *text)
{
    pxm_tracks *tracks = reader->tracks;
    memory m = {.id = {"", 0}, .group = {"", 0}, .groups.labels = PXMI_NO_LABELS(reader->scratch)};
    PXMI_TRY(pxmi_read_layout(reader, text));
    PXMI_TRY(read_rows(reader, &m));
    PXMI_ENSURE(reader->row_count > 0, PXM_ERROR_FORMAT, "there are no samples%s",
                m.others     ? " of people on foot"
                : m.unplaced ? " with an x and a y"
                             : "");
    if (m.unplaced > 0)
        pxmi_warn(tracks, "%zu rows have neither x nor y, and count as gaps", m.unplaced);
    if (m.others > 0)
        pxmi_warn(tracks, "%zu rows are of no pedestrian, or are marked as lost, and are left out",
                  m.others);
    PXMI_TRY(pxmi_check_spellings(reader));
    PXMI_TRY(pxmi_settle_headings(reader));
    if (reader->homography)
        PXMI_TRY(pxmi_bring_to_ground(reader));
    PXMI_TRY(pxmi_settle_ticks(reader));
    PXMI_TRY(pxmi_read_clock(reader));
    tracks->fps = reader->fps;
    uint32_t *order;
    PXMI_TRY(pxmi_tracks_build(tracks, reader->scratch, reader->rows, reader->row_count,
                               &reader->names, "line", &order));
    if (tracks->person_count == tracks->sample_count && tracks->frame_count > 10)
        pxmi_warn(tracks, "nobody has two samples; if the ids only number the rows, give columns, "
                          "such as id=NAME");
    PXMI_TRY(join_groups(reader, &m.groups));
    PXMI_NEW(&tracks->handle.heap, tracks->extras, (size_t)reader->extra_count);
    for (int extra = 0; extra < reader->extra_count; extra++)
        PXMI_TRY(keep_extra(reader, extra, order));
    return PXM_OK;
}

static pxm_status read_into(pxm_tracks *tracks, pxmi_heap *scratch, pxmi_file_or_text input,
                            const pxm_tracks_options *options, const double *homography)
{
    pxmi_reader *reader;
    PXMI_NEW(scratch, reader, 1);
    *reader =
        (pxmi_reader){scratch, tracks, .homography = homography, .names = PXMI_NO_LABELS(scratch)};
    PXMI_TRY(PXMI_IMPORT(pxm_tracks_options, reader->options, options));
    PXMI_RANGE("unit", reader->options.unit, 0, PXM_UNIT_FT);
    PXMI_RANGE("layout", reader->options.layout, 0, PXM_LAYOUT_SDD);
    PXMI_RESERVED(reader->options.reserved);
    if (reader->options.fps != 0)
        PXMI_TRY(pxmi_check_fps(reader->options.fps));
    if (homography)
        PXMI_TRY(pxmi_check_homography(homography));
    pxmi_buffer text;
    PXMI_TRY(pxmi_read_file_or_text(scratch, input, &text));
    return pxmi_name_file_on_failure(input, parse(reader, &text));
}

static pxm_status read_tracks(const pxm_host *host, pxmi_file_or_text input,
                              const pxm_tracks_options *options, const double *homography,
                              pxm_tracks **tracks)
{
    PXMI_NOT_NULL(tracks);
    pxm_tracks *made;
    PXMI_TRY(pxmi_tracks_allocate(host, &made));
    pxmi_heap scratch = pxmi_heap_like(&made->handle.heap);
    const pxm_status status = read_into(made, &scratch, input, options, homography);
    pxmi_heap_close(&scratch);
    PXMI_DELIVER(status, made, pxm_tracks_destroy, tracks);
}

pxm_status pxm_tracks_load(const pxm_host *host, const char *path,
                           const pxm_tracks_options *options, const double homography[9],
                           pxm_tracks **tracks)
{
    PXMI_NOT_NULL(path);
    return read_tracks(host, (pxmi_file_or_text){.path = path}, options, homography, tracks);
}

pxm_status pxm_tracks_from_text(const pxm_host *host, const char *text,
                                const pxm_tracks_options *options, const double homography[9],
                                pxm_tracks **tracks)
{
    PXMI_NOT_NULL(text);
    return read_tracks(host, (pxmi_file_or_text){.text = text}, options, homography, tracks);
}

const char *pxm_tracks_columns_read(const pxm_tracks *tracks)
{
    return tracks && tracks->columns.data ? tracks->columns.data : "";
}
