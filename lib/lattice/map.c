/* Grids from text maps. */
#include "lattice/internal.h"

static bool next_row(pxmi_span *rest, pxmi_span *row, size_t *line)
{
    while (pxmi_next_line(rest, row)) {
        ++*line;
        while (row->length > 0 && strchr(" \t", row->at[row->length - 1]))
            row->length--;
        if (row->length > 0)
            return true;
    }
    return false;
}

static pxm_status measure(pxmi_span rest, size_t *columns, size_t *rows)
{
    pxmi_span row;
    for (size_t line = 0; next_row(&rest, &row, &line); ++*rows) {
        const size_t good = strspn(row.at, "#. ");
        PXMI_ENSURE(good >= row.length, PXM_ERROR_FORMAT,
                    "line %zu, column %zu: '%.*s' is not a cell; use # for a wall and . for floor",
                    line, good + 1, (int)pxmi_utf8_length(row.at + good, row.length - good),
                    row.at + good);
        PXMI_ENSURE(*rows == 0 || row.length == *columns, PXM_ERROR_FORMAT,
                    "line %zu has %zu cells, but the lines above have %zu; fill it up with . or #",
                    line, row.length, *columns);
        *columns = row.length;
    }
    PXMI_ENSURE(*rows > 0, PXM_ERROR_FORMAT, "the map is empty");
    return pxmi_check_grid_size((double)*columns, (double)*rows);
}

static pxm_status parse(const pxmi_buffer *text, const pxm_lattice_options *options,
                        pxm_lattice **lattice)
{
    pxmi_span rest = {text->data, text->length}, row;
    size_t columns = 0, rows = 0, line = 0;
    PXMI_TRY(measure(rest, &columns, &rows));
    PXMI_TRY(
        pxm_lattice_create(&text->heap->host, (int32_t)columns, (int32_t)rows, options, lattice));
    while (next_row(&rest, &row, &line)) {
        uint8_t *walls = (*lattice)->walls + --rows * columns;
        for (size_t column = 0; column < columns; column++) {
            walls[column] = row.at[column] == '#';
            (*lattice)->wall_count += walls[column];
        }
    }
    return PXM_OK;
}

static pxm_status from_text(pxmi_heap *scratch, const char *map, const pxm_lattice_options *options,
                            pxm_lattice **lattice)
{
    pxmi_buffer text;
    PXMI_TRY(pxmi_copy_text(scratch, map, strlen(map), &text));
    return parse(&text, options, lattice);
}

static pxm_status from_file(pxmi_heap *scratch, const char *path,
                            const pxm_lattice_options *options, pxm_lattice **lattice)
{
    pxmi_buffer text;
    PXMI_TRY(pxmi_read_text(scratch, path, &text));
    PXMI_TRY_AT(parse(&text, options, lattice), "%s", path);
    return PXM_OK;
}

pxm_status pxm_lattice_from_map(const pxm_host *host, const char *map,
                                const pxm_lattice_options *options, pxm_lattice **lattice)
{
    PXMI_NOT_NULL(map);
    pxmi_heap scratch;
    PXMI_TRY(pxmi_heap_open(&scratch, host));
    PXMI_FINISH(&scratch, from_text(&scratch, map, options, lattice));
}

pxm_status pxm_lattice_load_map(const pxm_host *host, const char *path,
                                const pxm_lattice_options *options, pxm_lattice **lattice)
{
    pxmi_heap scratch;
    PXMI_TRY(pxmi_heap_open(&scratch, host));
    PXMI_FINISH(&scratch, from_file(&scratch, path, options, lattice));
}
