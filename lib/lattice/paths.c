/* Dijkstra's method, and on grids fast marching over the eight triangles round a cell. */
#include "lattice/internal.h"

static const double DIAGONAL = 1.4142135623730951;

pxm_status pxmi_paths_open(pxmi_paths *paths, pxmi_heap *heap, const pxm_lattice *lattice,
                           bool lists_reached)
{
    *paths = (pxmi_paths){.heap = heap, .lattice = lattice, .neighbours = 8};
    if (lists_reached)
        PXMI_NEW(heap, paths->reached, (size_t)lattice->site_count);
    PXMI_NEW(heap, paths->distance, (size_t)lattice->site_count);
    for (int32_t site = 0; site < lattice->site_count; site++)
        paths->distance[site] = INFINITY;
    return PXM_OK;
}

void pxmi_paths_wipe(pxmi_paths *paths)
{
    while (paths->reached_count > 0)
        paths->distance[paths->reached[--paths->reached_count]] = INFINITY;
    paths->queue_length = 0;
}

/* The queue must have room. A site that is queued again leaves a stale entry behind. */
static inline void offer(pxmi_paths *paths, int32_t site, double distance)
{
    const pxmi_spot spot = {site, (float)distance};
    if (!(spot.distance < paths->distance[site]))
        return;
    if (paths->reached && paths->distance[site] == INFINITY)
        paths->reached[paths->reached_count++] = site;
    paths->distance[site] = spot.distance;
    pxmi_spot *queue = paths->queue;
    size_t at = paths->queue_length++;
    for (; at > 0 && queue[(at - 1) / 2].distance > spot.distance; at = (at - 1) / 2)
        queue[at] = queue[(at - 1) / 2];
    queue[at] = spot;
}

static pxmi_spot take_nearest(pxmi_paths *paths)
{
    pxmi_spot *queue = paths->queue;
    const size_t length = --paths->queue_length;
    const pxmi_spot nearest = queue[0], last = queue[length];
    size_t at = 0;
    for (size_t child = 1; child < length; at = child, child = 2 * at + 1) {
        child += queue[child + 1].distance < queue[child].distance;
        if (queue[child].distance >= last.distance)
            break;
        queue[at] = queue[child];
    }
    queue[at] = last;
    return nearest;
}

pxm_status pxmi_paths_start(pxmi_paths *paths, int32_t site, double distance)
{
    PXMI_RESERVE(paths->heap, paths->queue, paths->queue_length + 1);
    offer(paths, site, distance);
    return PXM_OK;
}

/* When a front reaches a cell that lies `side` from a cell at distance `near`, given the distance
 * `corner` of a cell diagonal to it and beside the first. Infinite if it comes from elsewhere. */
static inline double across_triangle(double near, double corner, double side, bool from_point)
{
    const double a = near / side, d = corner / side, lead = a - d;
    if (!from_point)
        return lead > 0 && lead < 1 / DIAGONAL ? near + side * sqrt(1 - lead * lead) : INFINITY;
    /* The point that is a from (0, 0) and d from (0, 1); the cell is at (1, 0). */
    const double y = (lead * (a + d) + 1) / 2, depth_squared = a * a - y * y;
    if (y < 0 || depth_squared < 0)
        return INFINITY;
    const double x = 1 + sqrt(depth_squared);
    return y <= x ? side * sqrt(x * x + y * y) : INFINITY;
}

static void leave_cell(pxmi_paths *paths, pxmi_spot from, double reach)
{
    const pxm_lattice *lattice = paths->lattice;
    const pxmi_cell cell = pxmi_cell_of(lattice, from.site);
    const bool inland =
        cell.x > 0 && cell.y > 0 && cell.x + 1 < lattice->columns && cell.y + 1 < lattice->rows;
    const bool marches = paths->metric == PXMI_AT_ANY_ANGLE;
    int32_t around[8];
    double settled[8];
    for (int k = 0; k < 8; k++) {
        const int32_t site =
            inland ? from.site + PXMI_STEP_Y[k] * lattice->columns + PXMI_STEP_X[k]
                   : pxmi_site(lattice, cell.x + PXMI_STEP_X[k], cell.y + PXMI_STEP_Y[k]);
        around[k] = site < 0 || (lattice->walls[site] && !paths->passes_walls) ? PXM_NO_SITE : site;
        settled[k] =
            around[k] >= 0 && paths->distance[site] <= from.distance ? paths->distance[site] : -1;
    }
    for (int k = 0; k < 8; k += marches || paths->neighbours == 8 ? 1 : 2) {
        const bool diagonal = k % 2;
        if (around[k] < 0 || settled[k] >= 0 ||
            (diagonal && around[k - 1] < 0 && around[(k + 1) % 8] < 0))
            continue;
        const double side = lattice->cell_size;
        double best = from.distance + (paths->metric == PXMI_IN_HOPS ? 1
                                       : diagonal                    ? side * DIAGONAL
                                                                     : side);
        for (int turn = 2; marches && !diagonal && turn <= 6; turn += 4)
            if (settled[(k + turn) % 8] >= 0) {
                const double across = across_triangle(from.distance, settled[(k + turn) % 8], side,
                                                      paths->from_point);
                best = PXMI_MIN(best, across);
            }
        if (best <= reach)
            offer(paths, around[k], best);
    }
}

static void leave_node(pxmi_paths *paths, pxmi_spot from, double reach)
{
    const pxm_lattice *lattice = paths->lattice;
    for (uint32_t l = lattice->first_link[from.site]; l < lattice->first_link[from.site + 1]; l++) {
        const pxmi_link link = lattice->links[l];
        const double distance = from.distance + (paths->metric == PXMI_IN_HOPS ? 1 : link.length);
        if (distance <= reach && (paths->passes_walls || !lattice->walls[link.to]))
            offer(paths, link.to, distance);
    }
}

pxm_status pxmi_paths_spread(pxmi_paths *paths, double reach)
{
    const uint32_t *first_link = paths->lattice->first_link;
    size_t room = 0;
    while (paths->queue_length > 0) {
        const pxmi_spot from = take_nearest(paths);
        if (from.distance > paths->distance[from.site])
            continue;
        const size_t most = paths->queue_length +
                            (first_link ? first_link[from.site + 1] - first_link[from.site] : 8);
        if (most > room) {
            room = most + 64;
            PXMI_RESERVE(paths->heap, paths->queue, room);
        }
        if (first_link)
            leave_node(paths, from, reach);
        else
            leave_cell(paths, from, reach);
    }
    return PXM_OK;
}
