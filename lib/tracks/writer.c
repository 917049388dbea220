/* One file of tracks from many pieces. */
#include "tracks/writer.h"

/* What the pieces so far have settled. It lives in one heap, which each piece replaces. */
typedef struct {
    double fps;
    pxmi_header header;
    pxmi_labels extras, floors; /* their names, in the order of the file */
    /* The people of the last piece who have a group, and its number in the file. Earlier ones can
     * be forgotten: a reader merges two groups that share a person. */
    pxmi_labels members;
    int64_t *groups, group_count;
} settled;

struct pxm_tracks_writer {
    pxmi_handle handle;
    uint32_t format;
    pxmi_draft draft;
    bool has_begun, is_finished;
    pxmi_heap kept;
    settled so_far;
};

pxm_status pxm_tracks_writer_create(const pxm_host *host, const char *path, uint32_t format,
                                    pxm_tracks_writer **writer)
{
    PXMI_NOT_NULL(path);
    PXMI_NOT_NULL(writer);
    PXMI_RANGE("format", format, PXM_FORMAT_PEDPY, PXM_FORMAT_CSV);
    pxm_tracks_writer *made;
    PXMI_TRY(pxmi_handle_create(host, sizeof *made, &made));
    made->format = format;
    made->kept = pxmi_heap_like(&made->handle.heap);
    PXMI_DELIVER(pxmi_draft_open(&made->draft, path), made, pxm_tracks_writer_destroy, writer);
}

void pxm_tracks_writer_destroy(pxm_tracks_writer *writer)
{
    if (!writer || !pxmi_handle_release(&writer->handle))
        return;
    pxmi_draft_drop(&writer->draft);
    pxmi_heap_close(&writer->kept);
    pxmi_handle_free(&writer->handle);
}

static pxm_status check_open(const pxm_tracks_writer *writer)
{
    PXMI_NOT_NULL(writer);
    PXMI_REQUIRE(!writer->is_finished, "the writer has finished %s", writer->draft.path);
    PXMI_ENSURE(writer->draft.is_open, PXM_ERROR_FILE,
                "the writer gave up %s when it could not be written", writer->draft.path);
    return PXM_OK;
}

/* As a pipe or a device is. */
static bool is_written_in_place(const pxm_tracks_writer *writer)
{
    return writer->draft.part[0] == '\0';
}

static pxm_status add_label(pxmi_labels *labels, const char *text)
{
    return pxmi_label_add(labels, pxmi_span_of(text), &(uint32_t){0});
}

static pxm_status copy_labels(pxmi_labels *to, const pxmi_labels *from, uint32_t first,
                              uint32_t end)
{
    for (uint32_t i = first; i < end; i++)
        PXMI_TRY(add_label(to, pxmi_label(from, i)));
    return PXM_OK;
}

/* The file's columns keep their order, and a new one follows that which it follows in the piece. */
static pxm_status settle_columns(const pxm_tracks_writer *writer, settled *next, pxmi_heap *scratch,
                                 pxmi_piece *piece)
{
    const pxm_tracks *tracks = piece->tracks;
    const settled *old = &writer->so_far;
    next->header.has_headings =
        old->header.has_headings || tracks->headings || is_written_in_place(writer);
    next->header.has_groups =
        old->header.has_groups || tracks->group_count || is_written_in_place(writer);
    uint32_t copied = 0;
    for (uint32_t e = 0, at; e < tracks->extra_count; e++) {
        const char *name = tracks->extras[e].name;
        PXMI_REQUIRE(pxm_tracks_find_column(tracks, name) == e,
                     "two columns are named '%.60s'; remove one", name);
        if (pxmi_label_find(&old->extras, pxmi_span_of(name), &at)) {
            PXMI_TRY(copy_labels(&next->extras, &old->extras, copied, at + 1));
            copied = PXMI_MAX(copied, at + 1);
            continue;
        }
        PXMI_REQUIRE(!writer->has_begun || !is_written_in_place(writer),
                     "the column '%.60s' is new, and cannot be added to the earlier rows, since %s "
                     "is not a regular file",
                     name, writer->draft.path);
        PXMI_TRY(add_label(&next->extras, name));
    }
    PXMI_TRY(copy_labels(&next->extras, &old->extras, copied, old->extras.count));
    PXMI_LIMIT("the number of columns", next->extras.count, PXM_MAX_TABLE_COLUMNS);
    piece->extra_count = next->extras.count;
    PXMI_NEW(scratch, piece->extras, piece->extra_count);
    for (uint32_t e = 0; e < piece->extra_count; e++) {
        const char *name = pxmi_label(&next->extras, e);
        const uint32_t at = pxm_tracks_find_column(tracks, name);
        piece->extras[e] =
            (pxmi_written_column){name, at < tracks->extra_count ? &tracks->extras[at] : NULL};
    }
    return PXM_OK;
}

/* Each piece numbers its groups from 1. In the file, a group keeps the number that a member had. */
static pxm_status settle_groups(const settled *old, settled *next, pxmi_heap *kept,
                                pxmi_heap *scratch, pxmi_piece *piece)
{
    const pxm_tracks *tracks = piece->tracks;
    int64_t *numbers;
    PXMI_NEW(scratch, numbers, (size_t)tracks->group_count + 1);
    PXMI_NEW(scratch, piece->groups, tracks->person_count);
    PXMI_NEW(kept, next->groups, tracks->person_count);
    for (uint32_t p = 0, member; p < tracks->person_count; p++)
        if (pxmi_label_find(&old->members, pxmi_span_of(pxmi_label(&tracks->names, p)), &member))
            numbers[tracks->people[p].group] = piece->groups[p] = old->groups[member];
    for (uint32_t p = 0; p < tracks->person_count; p++) {
        const int32_t group = tracks->people[p].group;
        if (group && !numbers[group])
            numbers[group] = ++next->group_count;
        if (group)
            piece->groups[p] = numbers[group];
        if (!piece->groups[p])
            continue;
        next->groups[next->members.count] = piece->groups[p];
        PXMI_TRY(add_label(&next->members, pxmi_label(&tracks->names, p)));
    }
    return PXM_OK;
}

/* PedPy's text has only numbers, which must mean the same in every piece. */
static pxm_status settle_numbers(const pxm_tracks_writer *writer, settled *next, pxmi_heap *scratch,
                                 pxmi_piece *piece)
{
    const pxm_tracks *tracks = piece->tracks;
    const settled *old = &writer->so_far;
    for (uint32_t p = 0; p < tracks->person_count; p++) {
        char id[PXMI_ID_BYTES];
        pxmi_format(id, sizeof id, "%lld", (long long)tracks->people[p].id);
        PXMI_REQUIRE(strcmp(id, pxmi_label(&tracks->names, p)) == 0,
                     "the ids are not all whole numbers, which PedPy's text needs; write CSV");
    }
    const pxmi_extra *floors = pxmi_find_floors(tracks);
    PXMI_REQUIRE(!floors || old->header.has_floors || !writer->has_begun,
                 "the column 'floor' is new, and PedPy's text needs it from the first piece on");
    next->header.has_floors = floors || old->header.has_floors;
    PXMI_TRY(copy_labels(&next->floors, &old->floors, 0, old->floors.count));
    if (!floors || floors->labels.count == 0)
        return PXM_OK;
    PXMI_NEW(scratch, piece->floor_numbers, floors->labels.count);
    for (uint32_t f = 0; f < floors->labels.count; f++)
        PXMI_TRY(pxmi_label_add(&next->floors, pxmi_span_of(pxmi_label(&floors->labels, f)),
                                &piece->floor_numbers[f]));
    return PXM_OK;
}

/* Copies CSV into a draft with more columns. */
typedef struct {
    pxmi_draft draft;
    uint32_t *added; /* by comma of an old row: how many empty cells follow it */
    char *bytes;
    uint32_t comma;
    bool is_quoted, is_past_header;
} widening;

static pxm_status prepare_widening(const settled *old, const settled *next, pxmi_heap *scratch,
                                   widening *wide)
{
    PXMI_NEW(scratch, wide->bytes, PXMI_WRITTEN_AT_ONCE);
    PXMI_NEW(scratch, wide->added, (size_t)old->extras.count + 7);
    uint32_t comma = 4; /* the one after y */
    wide->added[comma] += next->header.has_headings && !old->header.has_headings;
    comma += old->header.has_headings;
    wide->added[comma] += next->header.has_groups && !old->header.has_groups;
    comma += old->header.has_groups;
    for (uint32_t e = 0; e < next->extras.count; e++) {
        const pxmi_span name = pxmi_span_of(pxmi_label(&next->extras, e));
        if (pxmi_label_find(&old->extras, name, &(uint32_t){0}))
            comma++;
        else
            wide->added[comma]++;
    }
    return PXM_OK;
}

static pxm_status widen_bytes(widening *wide, size_t count, uint32_t commas, pxmi_buffer *out)
{
    for (const char *at = wide->bytes; at < wide->bytes + count; at++) {
        wide->is_quoted ^= *at == '"';
        if (wide->is_past_header)
            pxmi_append(out, at, 1);
        if (*at == '\n' && !wide->is_quoted) {
            wide->is_past_header = true;
            wide->comma = 0;
        }
        if (*at == ',' && !wide->is_quoted && wide->is_past_header && wide->comma < commas)
            for (uint32_t left = wide->added[wide->comma++]; left > 0; left--)
                pxmi_append(out, ",", 1);
        if (out->length >= PXMI_WRITTEN_AT_ONCE) {
            PXMI_TRY(pxmi_draft_write(&wide->draft, out));
            out->length = 0;
        }
    }
    return PXM_OK;
}

static uint32_t commas_of(const settled *file)
{
    return 5U + file->header.has_headings + file->header.has_groups + file->extras.count;
}

/* Goes on in a new draft, which has the rows so far. `out` holds the new header. */
static pxm_status widen(pxm_tracks_writer *writer, widening *wide, pxmi_buffer *out)
{
    pxmi_file file;
    const bool is_open = pxmi_file_open(writer->draft.part, PXMI_TO_READ, &file);
    bool is_read = is_open;
    pxm_status status = is_open ? pxmi_draft_open(&wide->draft, writer->draft.path) : PXM_OK;
    for (size_t got = 1; is_read && status == PXM_OK && got > 0;) {
        is_read = pxmi_file_read(file, wide->bytes, PXMI_WRITTEN_AT_ONCE, &got);
        if (is_read)
            status = widen_bytes(wide, got, commas_of(&writer->so_far), out);
    }
    if (!is_read) {
        char reason[512];
        pxmi_system_failure(reason, sizeof reason);
        status = PXMI_FAIL(PXM_ERROR_FILE, "cannot read %s: %s", writer->draft.part, reason);
        pxmi_draft_drop(&wide->draft);
    }
    if (is_open)
        pxmi_file_close(file);
    pxmi_draft_drop(&writer->draft);
    if (status == PXM_OK)
        writer->draft = wide->draft;
    return status;
}

static pxm_status append(pxm_tracks_writer *writer, const pxm_tracks *tracks, pxmi_heap *scratch,
                         pxmi_heap *kept)
{
    const settled *old = &writer->so_far;
    settled next = {.fps = tracks->fps,
                    .extras = PXMI_NO_LABELS(kept),
                    .floors = PXMI_NO_LABELS(kept),
                    .members = PXMI_NO_LABELS(kept),
                    .group_count = old->group_count};
    pxmi_piece piece = {.tracks = tracks, .format = writer->format};
    if (writer->format == PXM_FORMAT_CSV) {
        PXMI_TRY(settle_columns(writer, &next, scratch, &piece));
        PXMI_TRY(settle_groups(old, &next, kept, scratch, &piece));
    } else {
        PXMI_TRY(settle_numbers(writer, &next, scratch, &piece));
    }
    piece.header = next.header;
    PXMI_TRY(pxmi_prepare_piece(&piece, scratch));
    if (!writer->has_begun) {
        pxmi_append_header(&piece);
    } else if (commas_of(&next) > commas_of(old)) {
        widening *wide;
        PXMI_NEW(scratch, wide, 1);
        PXMI_TRY(prepare_widening(old, &next, scratch, wide));
        pxmi_append_header(&piece);
        PXMI_TRY(widen(writer, wide, &piece.text));
    }
    PXMI_TRY(pxmi_write_rows(&piece, &writer->draft));
    pxmi_heap_close(&writer->kept);
    pxmi_heap_adopt(&writer->kept, kept);
    writer->so_far = next;
    writer->has_begun = true;
    return PXM_OK;
}

pxm_status pxm_tracks_writer_append(pxm_tracks_writer *writer, const pxm_tracks *tracks)
{
    PXMI_TRY(check_open(writer));
    PXMI_NOT_NULL(tracks);
    PXMI_REQUIRE(!writer->has_begun || tracks->fps == writer->so_far.fps,
                 "the tracks have %.17g fps, but the earlier ones have %.17g", tracks->fps,
                 writer->so_far.fps);
    if (writer->has_begun && tracks->sample_count == 0)
        return PXM_OK;
    pxmi_heap scratch = pxmi_heap_like(&writer->handle.heap), kept = scratch;
    const pxm_status status = append(writer, tracks, &scratch, &kept);
    pxmi_heap_close(&kept);
    PXMI_FINISH(&scratch, status);
}

pxm_status pxm_tracks_writer_finish(pxm_tracks_writer *writer)
{
    PXMI_TRY(check_open(writer));
    PXMI_REQUIRE(writer->has_begun, "no tracks have been appended for %s", writer->draft.path);
    PXMI_TRY(pxmi_draft_finish(&writer->draft));
    writer->is_finished = true;
    return PXM_OK;
}
