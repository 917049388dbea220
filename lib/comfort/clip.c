/* Equation 1: what is left of a personal space within half-planes, and in sight past walls. */
#include "comfort/internal.h"

static inline double beyond(pxmi_half_plane plane, pxm_point point)
{
    return pxmi_dot(plane.normal, point) - plane.offset;
}

/* `out` has room for twice `count`, though only rounding could need more than one corner extra. */
static inline uint32_t clip(const pxm_point *corners, uint32_t count, pxmi_half_plane plane,
                            pxm_point *restrict out)
{
    uint32_t kept = 0;
    pxm_point before = corners[count - 1];
    double was = beyond(plane, before);
    for (uint32_t i = 0; i < count; i++) {
        const pxm_point corner = corners[i];
        const double is = beyond(plane, corner);
        if ((was > 0) != (is > 0))
            out[kept++] = pxmi_between(before, corner, was / (was - is));
        out[kept] = corner;
        kept += !(is > 0);
        before = corner;
        was = is;
    }
    return kept < 3 ? 0 : PXMI_MIN(kept, count + 4);
}

static pxm_status keep(pxm_comfort *comfort, const pxm_point *corners, uint32_t count,
                       double weight, double *area)
{
    const double twice = pxmi_twice_area(corners, count);
    *area += weight * twice / 2;
    if (!comfort->outlines || twice < 1e-14)
        return PXM_OK;
    pxmi_heap *heap = &comfort->handle.heap;
    PXMI_RESERVE(heap, comfort->outline_corners, comfort->outline_corner_count + count);
    PXMI_RESERVE(heap, comfort->outline_cells, comfort->outline_cell_count + 1);
    memcpy(comfort->outline_corners + comfort->outline_corner_count, corners,
           count * sizeof *corners);
    comfort->outline_corner_count += count;
    comfort->outline_cells[comfort->outline_cell_count++] =
        (pxm_cell){PXM_CELL_PERSONAL, count, weight};
    return PXM_OK;
}

static pxm_status push(pxm_comfort *comfort, size_t *depth, const pxm_point *corners,
                       uint32_t count, uint32_t next_wall)
{
    if (count == 0 || pxmi_twice_area(corners, count) < 1e-16)
        return PXM_OK;
    pxmi_heap *heap = &comfort->handle.heap;
    const size_t first =
        *depth ? comfort->pending[*depth - 1].first + comfort->pending[*depth - 1].count : 0;
    PXMI_RESERVE(heap, comfort->pending, *depth + 1);
    PXMI_RESERVE(heap, comfort->corners, first + count);
    memmove(comfort->corners + first, corners, count * sizeof *corners);
    comfort->pending[(*depth)++] = (pxmi_piece){first, count, next_wall};
    return PXM_OK;
}

/* The left of the line from `from` along `along`. */
static pxmi_half_plane left_of(pxm_point from, pxm_point along)
{
    const pxm_point normal = {along.y, -along.x};
    return (pxmi_half_plane){normal, pxmi_dot(normal, from)};
}

/* A wall's shadow is convex: behind the wall and between the rays through its ends. What lies
 * outside it is up to three convex pieces, each of which then meets the next wall. */
static pxm_status keep_in_sight(pxm_comfort *comfort, const pxm_point *corners, uint32_t count,
                                double weight, double *area)
{
    size_t depth = 0;
    PXMI_TRY(push(comfort, &depth, corners, count, 0));
    while (depth > 0) {
        const pxmi_piece piece = comfort->pending[--depth];
        if (piece.next_wall == comfort->wall_count) {
            PXMI_TRY(keep(comfort, comfort->corners + piece.first, piece.count, weight, area));
            continue;
        }
        const pxmi_segment wall = comfort->walls[piece.next_wall];
        const pxm_point eye = {0, 0};
        const pxmi_half_plane shadow[3] = {left_of(wall.to, pxmi_minus(wall.from, wall.to)),
                                           left_of(eye, wall.from),
                                           left_of(eye, pxmi_scaled(wall.to, -1))};
        pxm_point *rest = comfort->spare[0], *next = comfort->spare[1];
        uint32_t left = piece.count;
        memcpy(rest, comfort->corners + piece.first, left * sizeof *rest);
        /* A piece that the shadow misses stays whole, or pieces would multiply with each wall. */
        for (int side = 0; side < 3 && left > 0; side++) {
            left = clip(rest, left, shadow[side], next);
            memcpy(rest, next, left * sizeof *rest);
        }
        if (pxmi_twice_area(rest, left) < 1e-16) {
            comfort->pending[depth++].next_wall++;
            continue;
        }
        left = piece.count;
        memcpy(rest, comfort->corners + piece.first, left * sizeof *rest);
        for (int side = 0; side < 3 && left > 0; side++) {
            const pxmi_half_plane lit = {pxmi_scaled(shadow[side].normal, -1),
                                         -shadow[side].offset};
            PXMI_TRY(push(comfort, &depth, next, clip(rest, left, lit, next), piece.next_wall + 1));
            left = clip(rest, left, shadow[side], next);
            memcpy(rest, next, left * sizeof *rest);
        }
    }
    return PXM_OK;
}

pxm_status pxmi_reserve_clipping(pxm_comfort *comfort, size_t corners, size_t cuts)
{
    const size_t room = 2 * (corners + 4 * cuts) + 2;
    if (room <= comfort->spare_room)
        return PXM_OK;
    for (int i = 0; i < 2; i++)
        PXMI_RESERVE(&comfort->handle.heap, comfort->spare[i], room);
    comfort->spare_room = room;
    return PXM_OK;
}

pxm_status pxmi_kept_area(pxm_comfort *comfort, const pxmi_spaces *spaces, double *area)
{
    PXMI_TRY(pxmi_reserve_clipping(comfort, spaces->corner_count,
                                   comfort->cut_count + 3 * comfort->wall_count));
    *area = 0;
    for (uint32_t c = 0; c < spaces->counts[PXM_CELL_PERSONAL]; c++) {
        const pxmi_shape *cell = &spaces->cells[PXM_CELL_PERSONAL][c];
        const pxm_point *corners = cell->corners;
        uint32_t count = cell->count;
        for (size_t k = 0, turn = 0; k < comfort->cut_count && count > 0; k++)
            if (pxmi_may_cut(comfort->cuts[k], cell->box)) {
                pxm_point *out = comfort->spare[turn++ % 2];
                count = clip(corners, count, comfort->cuts[k], out);
                corners = out;
            }
        if (comfort->wall_count > 0)
            PXMI_TRY(keep_in_sight(comfort, corners, count, cell->weight, area));
        else if (corners == cell->corners && !comfort->outlines)
            *area += cell->weight * cell->area;
        else
            PXMI_TRY(keep(comfort, corners, count, cell->weight, area));
    }
    return PXM_OK;
}
