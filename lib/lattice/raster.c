/* Grids from floor plans. */
#include "lattice/internal.h"

/* Marks in the wall bytes while a plan is being drawn. */
enum {
    WALL = 1,
    CUT_FROM_LEFT = 2, /* a wall passes between this centre and the one before it */
    CUT_FROM_BELOW = 4,
    NEARER_TO_LEFT_CUT = 8, /* than the centre before it */
    NEARER_TO_LOWER_CUT = 16
};

/* Marks where a wall, in cell units with centres at whole numbers, crosses lines of centres.
 * `across` counts the lines; `along` counts the cells on each. */
static void mark_cuts(uint8_t *cells, pxmi_segment wall, int32_t across, size_t across_stride,
                      int32_t along, size_t along_stride, uint8_t cut, uint8_t nearer)
{
    /* Slack, so that a wall which ends on a line of centres is not lost to rounding. */
    const pxmi_box box = pxmi_box_grown(pxmi_box_of(wall), 1e-7);
    if (wall.from.y == wall.to.y)
        return;
    for (int32_t line = pxmi_bin(ceil(box.low.y), across + 1); line < across && line <= box.high.y;
         line++) {
        const double fraction = (line - wall.from.y) / (wall.to.y - wall.from.y);
        const double x = pxmi_between(wall.from, wall.to, PXMI_CLAMP(fraction, 0, 1)).x;
        const int32_t after = pxmi_bin(ceil(x), along + 1);
        if (after < along)
            cells[(size_t)line * across_stride + (size_t)after * along_stride] |=
                cut | (after - x < 0.5 ? nearer : 0);
    }
}

static pxm_point in_cells(const pxm_lattice *lattice, pxm_point point)
{
    return (pxm_point){(point.x - lattice->origin.x) / lattice->cell_size - 0.5,
                       (point.y - lattice->origin.y) / lattice->cell_size - 0.5};
}

static void mark_outline(pxm_lattice *lattice, const pxm_plan *plan)
{
    const size_t stride = (size_t)lattice->columns;
    for (size_t w = 0; w < plan->wall_count; w++) {
        const pxm_point a = in_cells(lattice, plan->walls[w].from);
        const pxm_point b = in_cells(lattice, plan->walls[w].to);
        mark_cuts(lattice->walls, (pxmi_segment){a, b}, lattice->rows, stride, lattice->columns, 1,
                  CUT_FROM_LEFT, NEARER_TO_LEFT_CUT);
        mark_cuts(lattice->walls, (pxmi_segment){{a.y, a.x}, {b.y, b.x}}, lattice->columns, 1,
                  lattice->rows, stride, CUT_FROM_BELOW, NEARER_TO_LOWER_CUT);
    }
}

/* Walkability changes only at a cut, so the plan is asked only there. */
static void fill(pxm_lattice *lattice, const pxm_plan *plan)
{
    for (int32_t row = 0; row < lattice->rows; row++) {
        uint8_t *cells = lattice->walls + (size_t)row * (size_t)lattice->columns;
        bool wall = true;
        for (int32_t column = 0; column < lattice->columns; column++) {
            if (column == 0 || ((cells[column] | cells[column - 1]) & ~WALL))
                wall = !pxmi_plan_inside(plan, pxmi_cell_centre(lattice, column, row));
            cells[column] |= wall;
        }
    }
}

static void close_cut(uint8_t *cell, uint8_t *before, uint8_t cut, uint8_t nearer)
{
    if ((*cell & cut) && !((*cell | *before) & WALL))
        *(*cell & nearer ? cell : before) |= WALL;
}

static void keep_thin_walls(pxm_lattice *lattice)
{
    uint8_t *cell = lattice->walls;
    for (int32_t row = 0; row < lattice->rows; row++)
        for (int32_t column = 0; column < lattice->columns; column++, cell++) {
            if (column > 0)
                close_cut(cell, cell - 1, CUT_FROM_LEFT, NEARER_TO_LEFT_CUT);
            if (row > 0)
                close_cut(cell, cell - lattice->columns, CUT_FROM_BELOW, NEARER_TO_LOWER_CUT);
        }
    for (int32_t site = 0; site < lattice->site_count; site++) {
        lattice->walls[site] &= WALL;
        lattice->wall_count += lattice->walls[site];
    }
}

pxm_status pxm_lattice_from_plan(const pxm_host *host, const pxm_plan *plan,
                                 const pxm_lattice_options *options, pxm_lattice **lattice)
{
    PXMI_NOT_NULL(plan);
    pxm_lattice_options ours;
    PXMI_TRY(pxmi_lattice_import_options(&ours, options));
    ours.origin = plan->box.low;
    const pxm_point extent = pxmi_minus(plan->box.high, plan->box.low);
    const double columns = fmax(1, ceil(extent.x / ours.cell_size - 1e-6));
    const double rows = fmax(1, ceil(extent.y / ours.cell_size - 1e-6));
    PXMI_TRY_AT(pxmi_check_grid_size(columns, rows), "a plan of %g x %g m in cells of %g m",
                extent.x, extent.y, ours.cell_size);
    PXMI_TRY(pxm_lattice_create(host, (int32_t)columns, (int32_t)rows, &ours, lattice));
    mark_outline(*lattice, plan);
    fill(*lattice, plan);
    keep_thin_walls(*lattice);
    return PXM_OK;
}
