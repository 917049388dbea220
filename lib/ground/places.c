/* Places: their outlines, and the cells that belong to them. */
#include "ground/internal.h"

pxm_point pxmi_nearest_of_place(const pxmi_place *place, pxm_point point)
{
    pxm_point nearest = place->points[0];
    bool inside = false;
    for (uint32_t i = 0, before = place->point_count - 1; i < place->point_count; before = i++) {
        const pxm_point a = place->points[before], b = place->points[i];
        const pxm_point on_edge = pxmi_nearest_on((pxmi_segment){a, b}, point);
        const pxm_point u = pxmi_minus(on_edge, point), v = pxmi_minus(nearest, point);
        if (pxmi_dot(u, u) < pxmi_dot(v, v))
            nearest = on_edge;
        if ((a.y > point.y) != (b.y > point.y))
            inside ^= point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
    return inside && place->point_count > 2 ? point : nearest;
}

bool pxmi_place_has_region(const pxmi_place *place, uint32_t region)
{
    for (uint32_t r = 0; r < place->region_count; r++)
        if (place->regions[r] == region)
            return true;
    return false;
}

static pxm_status collect_sites(const pxmi_ground *ground, pxmi_heap *scratch, pxmi_place *place,
                                pxmi_box box, double reach)
{
    for (pxmi_cells c = pxmi_cells_in(ground->lattice, pxmi_box_grown(box, reach));
         pxmi_next_cell(&c);) {
        const uint32_t region = ground->region_of[c.site];
        if (!region)
            continue;
        const pxm_point nearest = pxmi_nearest_of_place(place, c.centre);
        const double distance = pxmi_distance(nearest, c.centre);
        /* The look stops a centimetre short, for a place that is drawn on a wall. */
        if (distance > reach + 1e-9 ||
            (distance > 0.01 &&
             !pxmi_sees(ground, c.centre, pxmi_between(nearest, c.centre, 0.01 / distance), false)))
            continue;
        PXMI_RESERVE(scratch, place->sites, (size_t)place->site_count + 1);
        place->sites[place->site_count++] = c.site;
        if (!pxmi_place_has_region(place, region)) {
            PXMI_RESERVE(scratch, place->regions, (size_t)place->region_count + 1);
            place->regions[place->region_count++] = region;
        }
    }
    return PXM_OK;
}

static pxm_status add_place(pxmi_ground *ground, pxmi_heap *scratch, const pxm_point *points,
                            uint32_t count, double radius, bool may_be_empty)
{
    pxmi_place place = {.point_count = count, .radius = radius};
    PXMI_NEW(scratch, place.points, count);
    pxmi_box box = PXMI_EMPTY_BOX;
    for (uint32_t i = 0; i < count; i++) {
        PXMI_TRY_AT(pxmi_check_point("the position", points[i]), "point %u", i);
        place.points[i] = points[i];
        box = pxmi_box_with(box, place.points[i]);
    }
    const double cell = ground->lattice->cell_size;
    /* A point or a line has no cells of its own, and one at a wall has no open ones near. */
    const double reaches[] = {fmax(place.radius, count > 2 ? 0 : 0.75 * cell),
                              ground->clearance + 1.25 * cell, 2 * (ground->clearance + cell)};
    for (size_t i = 0; i < PXMI_COUNT(reaches) && place.site_count == 0; i++)
        PXMI_TRY(collect_sites(ground, scratch, &place, box, reaches[i]));
    PXMI_ENSURE(place.site_count > 0 || may_be_empty, PXM_ERROR_BLOCKED,
                "the place at (%.12g, %.12g) is outside the plan, or has no room for a body",
                points[0].x, points[0].y);
    PXMI_RESERVE(ground->heap, ground->places, (size_t)ground->place_count + 1);
    pxmi_heap_adopt(ground->heap, scratch);
    ground->places[ground->place_count] = place;
    ground->place_count++;
    return PXM_OK;
}

pxm_status pxmi_add_place(pxmi_ground *ground, const pxm_point *points, size_t count, double radius)
{
    PXMI_REQUIRE(count > 0, "count is 0; a place needs at least one point");
    PXMI_NOT_NULL(points);
    PXMI_LIMIT("count", count, PXM_MAX_SPACE_POINTS);
    PXMI_LIMIT("the number of places", ground->place_count + 1.0, PXM_MAX_CROWD_PLACES);
    PXMI_RANGE("radius", radius, 0, 100);
    pxmi_heap scratch = pxmi_heap_like(ground->heap);
    PXMI_FINISH(&scratch, add_place(ground, &scratch, points, (uint32_t)count, radius, false));
}

pxm_status pxmi_copy_place(pxmi_ground *ground, const pxmi_place *place)
{
    pxmi_heap scratch = pxmi_heap_like(ground->heap);
    PXMI_FINISH(&scratch, add_place(ground, &scratch, place->points, place->point_count,
                                    place->radius, true));
}
