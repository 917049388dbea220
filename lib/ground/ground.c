/* The cells on which a body fits, and the regions that they form. */
#include "ground/internal.h"

/* Routes count ground at a wall as longer by this share, which fades over this many metres. */
static const double WALL_COST = 0.25, WALL_SHYNESS = 0.9;

static void keep_clear_of_walls(pxmi_ground *ground)
{
    uint8_t *cells = ground->lattice->walls;
    for (pxmi_cells c = pxmi_cells_in(ground->lattice, pxmi_box_grown(ground->plan->box, 1));
         pxmi_next_cell(&c);) {
        if (cells[c.site])
            continue;
        const double gap = pxmi_wall_distance(ground, c.centre, false) - ground->clearance;
        const double nearness = 1 - PXMI_CLAMP(gap / WALL_SHYNESS, 0, 1);
        cells[c.site] = gap < -1e-9 ? PXMI_CELL_WALL : 0;
        ground->slowness[c.site] = (float)(1 + WALL_COST * nearness * nearness);
    }
}

/* Union-find. A region is named by its first site plus one, which leaves 0 for walls. */
static uint32_t root_of(uint32_t *parents, uint32_t region)
{
    while (parents[region - 1] != region)
        region = parents[region - 1] = parents[parents[region - 1] - 1];
    return region;
}

static void find_regions(pxmi_ground *ground)
{
    const pxm_lattice *lattice = ground->lattice;
    uint32_t *parents = ground->region_of;
    for (int32_t row = 0, site = 0; row < lattice->rows; row++)
        for (int32_t column = 0; column < lattice->columns; column++, site++) {
            if (lattice->walls[site])
                continue;
            const uint32_t own = (uint32_t)site + 1;
            const uint32_t left = column > 0 ? parents[site - 1] : 0;
            const uint32_t below = row > 0 ? parents[site - lattice->columns] : 0;
            const uint32_t a = left ? root_of(parents, left) : own;
            const uint32_t b = below ? root_of(parents, below) : own;
            parents[site] = parents[PXMI_MAX(a, b) - 1] = PXMI_MIN(a, b);
        }
    for (int32_t site = 0; site < lattice->site_count; site++)
        if (parents[site])
            parents[site] = parents[parents[site] - 1];
}

pxm_status pxmi_ground_open(pxmi_ground *ground, pxmi_heap *heap, pxm_plan *plan,
                            pxmi_ground_options given)
{
    *ground = (pxmi_ground){.heap = heap, .plan = plan, .wall_spacing = given.wall_spacing};
    pxmi_handle_retain(&plan->handle);
    pxm_lattice_options options;
    pxm_lattice_options_init(&options, sizeof options);
    options.cell_size = given.cell_size;
    const pxm_point cells =
        pxmi_scaled(pxmi_minus(plan->box.high, plan->box.low), 1 / options.cell_size);
    PXMI_ENSURE(
        heap->limit == 0 || 13 * cells.x * cells.y <= (double)heap->limit, PXM_ERROR_LIMIT,
        "a plan of %.0f x %.0f cells needs %.0f bytes, and memory_limit_bytes is %zu; is it "
        "in metres? If so, raise cell_size",
        cells.x, cells.y, 13 * cells.x * cells.y, heap->limit);
    PXMI_TRY(pxm_lattice_from_plan(&heap->host, plan, &options, &ground->lattice));
    /* At least half a cell's diagonal, so that no wall cuts through an open cell. */
    ground->clearance = fmax(ground->wall_spacing, 0.71 * options.cell_size);
    PXMI_NEW(heap, ground->slowness, (size_t)ground->lattice->site_count);
    PXMI_NEW(heap, ground->region_of, (size_t)ground->lattice->site_count);
    PXMI_NEW(heap, ground->walls, plan->wall_count);
    PXMI_NEW(heap, ground->is_open, plan->wall_count);
    memcpy(ground->walls, plan->walls, plan->wall_count * sizeof *ground->walls);
    ground->wall_index.reach = given.wall_reach;
    ground->far_index.reach = given.far_reach;
    PXMI_TRY(pxmi_index_ground(ground, plan->wall_count));
    keep_clear_of_walls(ground);
    find_regions(ground);
    return PXM_OK;
}

uint32_t pxmi_region_at(const pxmi_ground *ground, pxm_point point)
{
    const pxm_lattice *lattice = ground->lattice;
    if (!pxmi_boxes_meet(ground->plan->box, (pxmi_box){point, point}))
        return 0;
    uint32_t region = ground->region_of[pxmi_site_at(lattice, point)];
    if (region || pxmi_wall_distance(ground, point, false) < 1e-6)
        return region;
    const double reach = 2 * (ground->clearance + lattice->cell_size);
    double nearest = INFINITY;
    for (pxmi_cells c = pxmi_cells_in(lattice, pxmi_box_grown((pxmi_box){point, point}, reach));
         pxmi_next_cell(&c);)
        if (ground->region_of[c.site] && pxmi_distance(c.centre, point) < nearest &&
            pxmi_sees(ground, point, c.centre, false)) {
            nearest = pxmi_distance(c.centre, point);
            region = ground->region_of[c.site];
        }
    return region;
}

void pxmi_ground_close(pxmi_ground *ground)
{
    pxm_lattice_destroy(ground->lattice);
    pxm_plan_destroy(ground->plan);
}
