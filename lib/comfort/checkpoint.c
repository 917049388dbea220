/* A measure within a checkpoint: its walls, its rule and its spaces. Format 1 has only one set. */
#include "comfort/internal.h"

#define CELL "2u 1d"

static void write_spaces(pxmi_buffer *out, const pxmi_spaces *spaces)
{
    PXMI_PUT_LIST(out, spaces->corners, spaces->corner_count, "2d");
    pxmi_put_count(out, spaces->counts[0] + spaces->counts[1]);
    for (uint32_t kind = 0; kind < 2; kind++)
        for (uint32_t c = 0; c < spaces->counts[kind]; c++) {
            const pxm_cell cell = {kind, spaces->cells[kind][c].count,
                                   spaces->cells[kind][c].weight};
            PXMI_PUT(out, &cell, 1, CELL);
        }
}

void pxmi_write_comfort(pxmi_buffer *out, const pxm_comfort *comfort)
{
    const uint32_t settings[] = {comfort->options.sharing, comfort->plan != NULL};
    PXMI_PUT(out, settings, 2, "1u");
    if (comfort->plan)
        pxmi_write_plan(out, comfort->plan);
    pxmi_put_count(out, comfort->spaces_count);
    for (uint32_t s = 0; s < comfort->spaces_count; s++)
        write_spaces(out, &comfort->spaces[s]);
}

pxm_status pxmi_read_comfort(pxmi_input *in, pxm_comfort **comfort)
{
    uint32_t settings[2] = {0};
    pxm_plan *walls = NULL;
    PXMI_GET(in, settings, 2, "1u");
    if (settings[1])
        PXMI_TRY(pxmi_read_plan(in, &walls));
    const pxm_comfort_options options = {.size = sizeof options, .sharing = settings[0]};
    const pxm_status status = pxm_comfort_create(&in->scratch->host, walls, &options, comfort);
    pxm_plan_destroy(walls);
    PXMI_TRY(status);
    pxm_point *points = NULL;
    pxm_cell *cells = NULL;
    size_t count = 1, point_count, cell_count;
    if (in->version > 1)
        PXMI_TRY(pxmi_get_count(in, "2d", &count));
    for (uint32_t s = 0; s < count; s++) {
        PXMI_GET_LIST(in, in->scratch, points, point_count, "2d");
        PXMI_GET_LIST(in, in->scratch, cells, cell_count, CELL);
        PXMI_TRY(pxm_comfort_set_spaces(*comfort, s, points, point_count, cells, cell_count));
    }
    return PXM_OK;
}
