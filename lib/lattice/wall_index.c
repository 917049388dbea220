/* Lists a plan's walls by square, so that those near a point are found at once. */
#include "lattice/internal.h"

/* Counts the wall in, or with `listed` lists it, for each square that it comes near. */
static void enter(pxmi_wall_index *index, pxmi_segment wall, uint32_t number, bool listed)
{
    const double side = 1 / index->per_metre, near = index->reach + side * sqrt(0.5) + 1e-6;
    const pxmi_box box = pxmi_box_grown(pxmi_box_of(wall), index->reach);
    const pxm_point low = pxmi_scaled(pxmi_minus(box.low, index->origin), index->per_metre);
    const pxm_point high = pxmi_scaled(pxmi_minus(box.high, index->origin), index->per_metre);
    for (int32_t y = pxmi_bin(low.y, index->rows); y <= pxmi_bin(high.y, index->rows); y++)
        for (int32_t x = pxmi_bin(low.x, index->columns); x <= pxmi_bin(high.x, index->columns);
             x++) {
            const pxm_point centre = {index->origin.x + (x + 0.5) * side,
                                      index->origin.y + (y + 0.5) * side};
            size_t *first = &index->first[y * index->columns + x];
            if (pxmi_distance(pxmi_nearest_on(wall, centre), centre) > near)
                continue;
            if (listed)
                index->walls[first[1]++] = number;
            else
                first[2]++;
        }
}

pxm_status pxmi_index_walls(pxmi_wall_index *index, pxmi_heap *heap, const pxmi_segment *walls,
                            size_t count, pxmi_box box, double reach)
{
    const pxm_point extent = pxmi_minus(box.high, box.low);
    const double side = fmax(fmax(reach, 0.5), fmax(extent.x, extent.y) / 512);
    pxmi_wall_index made = {.origin = box.low,
                            .per_metre = 1 / side,
                            .reach = reach,
                            .columns = 1 + (int32_t)(extent.x / side),
                            .rows = 1 + (int32_t)(extent.y / side)};
    const size_t squares = (size_t)made.columns * (size_t)made.rows;
    PXMI_NEW(heap, made.first, squares + 2);
    for (uint32_t w = 0; w < count; w++)
        enter(&made, walls[w], w, false);
    for (size_t square = 0; square < squares; square++)
        made.first[square + 2] += made.first[square + 1];
    made.walls = pxmi_allocate(heap, made.first[squares + 1], sizeof *made.walls);
    if (!made.walls) {
        pxmi_free(heap, made.first);
        return PXM_ERROR_MEMORY;
    }
    for (uint32_t w = 0; w < count; w++)
        enter(&made, walls[w], w, true);
    pxmi_free(heap, index->first);
    pxmi_free(heap, index->walls);
    *index = made;
    return PXM_OK;
}
