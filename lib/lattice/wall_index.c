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

pxm_status pxmi_reindex_walls(pxmi_wall_index *index, pxmi_heap *heap, const pxmi_segment *walls,
                              size_t count, pxmi_box box, double reach)
{
    const pxm_point extent = pxmi_minus(box.high, box.low);
    const double side = fmax(fmax(reach, 0.5), fmax(extent.x, extent.y) / 512);
    *index = (pxmi_wall_index){.origin = box.low,
                               .per_metre = 1 / side,
                               .reach = reach,
                               .columns = 1 + (int32_t)(extent.x / side),
                               .rows = 1 + (int32_t)(extent.y / side),
                               .first = index->first,
                               .walls = index->walls};
    const size_t squares = (size_t)index->columns * (size_t)index->rows;
    PXMI_RESERVE(heap, index->first, squares + 2);
    memset(index->first, 0, (squares + 2) * sizeof *index->first);
    for (uint32_t w = 0; w < count; w++)
        enter(index, walls[w], w, false);
    for (size_t square = 0; square < squares; square++)
        index->first[square + 2] += index->first[square + 1];
    PXMI_RESERVE(heap, index->walls, index->first[squares + 1]);
    for (uint32_t w = 0; w < count; w++)
        enter(index, walls[w], w, true);
    return PXM_OK;
}

pxm_status pxmi_index_walls(pxmi_wall_index *index, pxmi_heap *heap, const pxmi_segment *walls,
                            size_t count, pxmi_box box, double reach)
{
    pxmi_wall_index made = {0};
    const pxm_status status = pxmi_reindex_walls(&made, heap, walls, count, box, reach);
    const pxmi_wall_index *unwanted = status == PXM_OK ? index : &made;
    pxmi_free(heap, unwanted->first);
    pxmi_free(heap, unwanted->walls);
    if (status == PXM_OK)
        *index = made;
    return status;
}
