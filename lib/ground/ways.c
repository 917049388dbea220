/* Reads from a field which way a place lies, and how far. */
#include "ground/internal.h"

/* Towards the lower of two neighbours, so that a walker on a watershed takes one side. */
static double fall(float before, float here, float after)
{
    const float drop = PXMI_MAX(here - PXMI_MIN(before, after), 0);
    return copysignf(drop, after <= before ? 1.0F : -1.0F);
}

/* For an open cell. None lies on the rim of the lattice, so it has all four neighbours. */
static inline pxm_point downhill(const pxm_lattice *lattice, const float *field, int32_t site)
{
    const float *here = field + site;
    return (pxm_point){fall(here[-1], *here, here[1]),
                       fall(here[-lattice->columns], *here, here[lattice->columns])};
}

/* To an open cell and on from there, unless that short cut leads into the end of a wall. */
static pxm_point onwards(const pxmi_ground *ground, pxm_point point, pxm_point to_cell,
                         pxm_point on)
{
    const pxm_point both = pxmi_plus(to_cell, on);
    return pxmi_sees(ground, point, pxmi_plus(point, both), true) ? both : to_cell;
}

/* For somebody too near a wall to be on an open cell. */
static float read_nearby(const pxmi_ground *ground, const float *field, pxm_point point,
                         pxm_point *way)
{
    const pxm_lattice *lattice = ground->lattice;
    /* Somebody right in a door as it closes may take either side. */
    const bool minds_doors = pxmi_wall_distance(ground, point, true) > 1e-9;
    double best = INFINITY;
    for (double reach = lattice->cell_size;
         best == INFINITY && reach < 4 * (ground->clearance + lattice->cell_size); reach *= 2)
        for (pxmi_cells c = pxmi_cells_in(lattice, pxmi_box_grown((pxmi_box){point, point}, reach));
             pxmi_next_cell(&c);) {
            const double length = field[c.site] + 2 * pxmi_distance(c.centre, point);
            if (length < best && pxmi_sees(ground, point, c.centre, minds_doors)) {
                best = length;
                *way = pxmi_minus(c.centre, point);
                if (reach == lattice->cell_size && field[c.site] > 0)
                    *way = onwards(ground, point, *way, downhill(lattice, field, c.site));
            }
        }
    return (float)best;
}

float pxmi_read_field(const pxmi_ground *ground, const pxmi_place *place, pxm_point point,
                      pxm_point *way)
{
    const pxm_lattice *lattice = ground->lattice;
    const int32_t site = pxmi_site_at(lattice, point);
    float distance = place->field[site];
    pxm_point towards = {0, 0};
    if (distance == INFINITY && lattice->walls[site])
        distance = read_nearby(ground, place->field, point, &towards);
    else if (way && distance > 0 && distance < INFINITY)
        towards = downhill(lattice, place->field, site);
    /* Only a diagonal neighbour is lower. */
    if (way && towards.x == 0 && towards.y == 0 && distance > 0 && distance < INFINITY) {
        float lowest = distance;
        for (pxmi_cells c = pxmi_cells_in(
                 lattice, pxmi_box_grown((pxmi_box){point, point}, lattice->cell_size));
             pxmi_next_cell(&c);)
            if (place->field[c.site] < lowest) {
                lowest = place->field[c.site];
                towards = pxmi_minus(c.centre, point);
            }
    }
    if (way)
        *way = pxmi_unit_or(towards, (pxm_point){0, 0});
    return distance;
}
