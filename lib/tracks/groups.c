/* Who walks with whom. */
#include "tracks/internal.h"

#include <inttypes.h>

enum {
    LARGEST_LIKELY_GROUP = 15
};

static uint32_t root_of(uint32_t *parents, uint32_t person)
{
    while (parents[person] != person)
        person = parents[person] = parents[parents[person]];
    return person;
}

pxm_status pxmi_tracks_join(pxm_tracks *tracks, pxmi_heap *scratch, pxmi_keyed *members,
                            size_t count)
{
    uint32_t *parents, *sizes;
    pxmi_keyed *spare;
    PXMI_NEW(scratch, parents, tracks->person_count);
    PXMI_NEW(scratch, sizes, tracks->person_count);
    PXMI_NEW(scratch, spare, count);
    for (uint32_t person = 0; person < tracks->person_count; person++)
        parents[person] = person;
    pxmi_sort(members, spare, count);
    for (size_t i = 1; i < count; i++)
        if (members[i].key == members[i - 1].key) {
            const uint32_t a = root_of(parents, members[i].item),
                           b = root_of(parents, members[i - 1].item);
            parents[PXMI_MAX(a, b)] = PXMI_MIN(a, b);
        }
    for (uint32_t person = 0; person < tracks->person_count; person++)
        sizes[root_of(parents, person)]++;
    tracks->group_count = 0;
    for (uint32_t person = 0; person < tracks->person_count; person++) {
        const uint32_t root = root_of(parents, person);
        tracks->people[person].group = sizes[root] < 2  ? 0
                                       : root == person ? (int32_t)++tracks->group_count
                                                        : tracks->people[root].group;
    }
    return PXM_OK;
}

void pxmi_doubt_groups(pxm_tracks *tracks, uint32_t *sizes)
{
    uint32_t largest = 0;
    for (const pxm_person *p = tracks->people; p < tracks->people + tracks->person_count; p++) {
        sizes[p->group] += p->group != 0;
        largest = PXMI_MAX(largest, sizes[p->group]);
    }
    if (largest > LARGEST_LIKELY_GROUP)
        pxmi_warn(
            tracks,
            "a group has %u people; they count as companions, who take no space from each other",
            largest);
}

bool pxmi_is_blank_group(pxmi_span cell)
{
    return pxmi_is_missing(cell) || (cell.length == 2 && memcmp(cell.at, "-1", 2) == 0);
}

pxm_status pxmi_note_group(pxmi_group_column *column, pxmi_span cell, uint32_t member)
{
    if (pxmi_is_blank_group(cell)) {
        column->has_blank = true;
        return PXM_OK;
    }
    uint32_t number;
    PXMI_TRY(pxmi_label_add(&column->labels, cell, &number));
    PXMI_RESERVE(column->labels.texts.heap, column->members, column->count + 1);
    column->members[column->count++] = (pxmi_keyed){number, member};
    return PXM_OK;
}

/* Most programs write 0 for somebody who walks alone, but some number their groups from it. */
bool pxmi_drop_group_zero(pxmi_group_column *column)
{
    uint32_t zero;
    if (column->has_blank || !pxmi_label_find(&column->labels, pxmi_span_of("0"), &zero))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < column->count; i++)
        if (column->members[i].key != zero)
            column->members[kept++] = column->members[i];
    column->count = kept;
    return column->labels.count > 1;
}

static pxm_status set_groups(pxm_tracks *tracks, pxmi_heap *scratch, const int64_t *ids,
                             const int64_t *groups, size_t count)
{
    pxmi_keyed *members;
    size_t listed = 0;
    PXMI_NEW(scratch, members, count);
    for (size_t i = 0; i < count; i++) {
        uint32_t low = 0;
        for (uint32_t high = tracks->person_count; low < high;) {
            const uint32_t middle = low + (high - low) / 2;
            if (tracks->people[middle].id < ids[i])
                low = middle + 1;
            else
                high = middle;
        }
        PXMI_ENSURE(low < tracks->person_count && tracks->people[low].id == ids[i], PXM_ERROR_STALE,
                    "id %" PRId64 " has no track", ids[i]);
        if (groups[i] != 0)
            members[listed++] = (pxmi_keyed){(uint64_t)groups[i], low};
    }
    return pxmi_tracks_join(tracks, scratch, members, listed);
}

pxm_status pxm_tracks_set_groups(pxm_tracks *tracks, const int64_t *ids, const int64_t *groups,
                                 size_t count)
{
    PXMI_NOT_NULL(tracks);
    PXMI_ARRAY(ids, count);
    PXMI_ARRAY(groups, count);
    PXMI_LIMIT("count", count, PXM_MAX_SAMPLES);
    pxmi_heap scratch = pxmi_heap_like(&tracks->handle.heap);
    PXMI_FINISH(&scratch, set_groups(tracks, &scratch, ids, groups, count));
}

typedef struct {
    pxmi_keyed *members;
    size_t count, unknown;
    char first_unknown[100];
    bool has_zero, knows_anybody;
} listing;

static pxm_status read_group(const pxm_tracks *tracks, pxmi_heap *scratch, pxmi_span line,
                             size_t number, listing *list)
{
    const size_t before = list->count;
    /* With semicolons between them, ids may hold blanks and decimal commas. */
    const bool delimited = memchr(line.at, ';', line.length) != NULL;
    const char *separators = delimited ? ";\"\n" : " \t,|\"\n";
    for (const char *at = line.at; at < line.at + line.length; at++) {
        const size_t length = strcspn(at, separators);
        char spare[PXMI_ID_BYTES], mark;
        const pxmi_span id = pxmi_plain_id(pxmi_trim((pxmi_span){at, length}), spare);
        uint32_t person;
        at += length;
        if (pxmi_label_find(&tracks->names, id, &person)) {
            PXMI_RESERVE(scratch, list->members, list->count + 1);
            list->members[list->count++] = (pxmi_keyed){number, person};
        } else if (id.length > 0) {
            if (list->unknown++ == 0)
                pxmi_format(list->first_unknown, sizeof list->first_unknown, "'%.*s' in line %zu",
                            PXMI_SHOW(id), number);
            /* If people have numbers, a line that starts with a word is a title or a remark, and
             * any numbers in it are not ids. */
            if (list->count == before && !pxmi_parse_number(id, &(double){0}, &mark) &&
                tracks->person_count > 0 && pxmi_is_digit(*pxmi_label(&tracks->names, 0)))
                break;
        }
    }
    return PXM_OK;
}

static pxm_status read_members(const pxm_tracks *tracks, pxmi_heap *scratch, pxmi_table *table,
                               const int found[2], listing *list)
{
    pxmi_group_column column = {.labels = PXMI_NO_LABELS(scratch)};
    uint32_t person = 0;
    for (bool has_row;;) {
        PXMI_TRY(pxmi_table_next(table, &has_row));
        if (!has_row)
            break;
        char spares[2][PXMI_ID_BYTES];
        const pxmi_span group = pxmi_plain_id(pxmi_table_cell(table, found[0]), spares[0]);
        const pxmi_span id = pxmi_plain_id(pxmi_table_cell(table, found[1]), spares[1]);
        if (pxmi_is_blank_group(group) || pxmi_label_find(&tracks->names, id, &person)) {
            PXMI_TRY(pxmi_note_group(&column, group, person));
        } else if (list->unknown++ == 0) {
            pxmi_format(list->first_unknown, sizeof list->first_unknown, "'%.*s' in line %zu",
                        PXMI_SHOW(id), table->line);
        }
    }
    list->knows_anybody = column.count > 0;
    list->has_zero = pxmi_drop_group_zero(&column);
    list->members = column.members;
    list->count = column.count;
    return PXM_OK;
}

/* Whether every line has two cells, of which one column repeats each of its values and the other
 * none. As lists of ids, such a table would join strangers. */
static pxm_status looks_like_table(pxmi_heap *scratch, pxmi_span rest, bool *is_table)
{
    pxmi_labels columns[2] = {PXMI_NO_LABELS(scratch), PXMI_NO_LABELS(scratch)};
    size_t lines = 0;
    *is_table = false;
    for (pxmi_span line; pxmi_next_line(&rest, &line);) {
        line = pxmi_trim(line);
        if (line.length == 0 || line.at[0] == '#')
            continue;
        const size_t cut = PXMI_MIN(strcspn(line.at, " \t,;|"), line.length);
        const size_t after = PXMI_MIN(cut + strspn(line.at + cut, " \t,;|"), line.length);
        if (after == line.length || after + strcspn(line.at + after, " \t,;|") < line.length)
            return PXM_OK;
        PXMI_TRY(pxmi_label_add(&columns[0], (pxmi_span){line.at, cut}, &(uint32_t){0}));
        PXMI_TRY(pxmi_label_add(&columns[1], (pxmi_span){line.at + after, line.length - after},
                                &(uint32_t){0}));
        lines++;
    }
    const size_t fewest = PXMI_MIN(columns[0].count, columns[1].count);
    *is_table =
        PXMI_MAX(columns[0].count, columns[1].count) == lines && fewest >= 2 && 2 * fewest <= lines;
    return PXM_OK;
}

static pxm_status read_listing(const pxm_tracks *tracks, pxmi_heap *scratch, pxmi_buffer *text,
                               listing *list)
{
    static const pxmi_column COLUMNS[] = {
        {"group|group_id", true},
        {"id|person_id|pedestrian_id|ped_id|agent_id|track_id|person", true}};
    pxmi_table *table;
    int found[2];
    bool is_table;
    PXMI_NEW(scratch, table, 1);
    if (pxmi_table_open(table, text, COLUMNS, 2, 0, found) == PXM_OK &&
        (table->delimiter != ' ' || table->width == 2))
        return read_members(tracks, scratch, table, found, list);
    pxmi_span rest = {text->data, text->length}, line;
    PXMI_TRY(looks_like_table(scratch, rest, &is_table));
    const size_t first = strcspn(rest.at, ",;\t\n");
    PXMI_ENSURE(rest.at[first] == '\n' ||
                    !pxmi_is_word((pxmi_span){rest.at, first}, COLUMNS[0].names),
                PXM_ERROR_FORMAT,
                "its first column would be taken for ids; remove it, or give a row for each person "
                "under the header group,id");
    PXMI_ENSURE(!is_table, PXM_ERROR_FORMAT,
                "it looks like a table with a row for each person; put the header group,id or "
                "id,group above it, or else list each whole group on one line");
    for (size_t number = 1; pxmi_next_line(&rest, &line); number++) {
        line = pxmi_trim(line);
        if (line.length > 0 && line.at[0] != '#')
            PXMI_TRY(read_group(tracks, scratch, line, number, list));
    }
    return PXM_OK;
}

static pxm_status load_groups(pxm_tracks *tracks, pxmi_heap *scratch, const char *path)
{
    pxmi_buffer text;
    PXMI_TRY(pxmi_read_text(scratch, path, &text));
    listing list = {0};
    PXMI_TRY_AT(read_listing(tracks, scratch, &text, &list), "%s", path);
    PXMI_ENSURE(list.count > 0 || list.knows_anybody || list.unknown == 0, PXM_ERROR_FORMAT,
                "%s: none of its ids has a track; the first is %s", path, list.first_unknown);
    uint32_t *sizes;
    PXMI_NEW(scratch, sizes, (size_t)tracks->person_count + 1);
    PXMI_RESERVE(tracks->warnings.heap, tracks->warnings.data, tracks->warnings.length + 2048);
    PXMI_TRY(pxmi_tracks_join(tracks, scratch, list.members, list.count));
    if (list.unknown > 0)
        pxmi_warn(tracks, "%zu ids in the groups have no track; the first is %s", list.unknown,
                  list.first_unknown);
    if (list.has_zero)
        pxmi_warn(tracks, PXMI_GROUP_ZERO_DOUBT);
    if (tracks->group_count == 0)
        pxmi_warn(tracks, "%.200s names no two people who walk together", path);
    pxmi_doubt_groups(tracks, sizes);
    return PXM_OK;
}

pxm_status pxm_tracks_load_groups(pxm_tracks *tracks, const char *path)
{
    PXMI_NOT_NULL(tracks);
    pxmi_heap scratch = pxmi_heap_like(&tracks->handle.heap);
    PXMI_FINISH(&scratch, load_groups(tracks, &scratch, path));
}
