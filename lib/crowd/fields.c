/* The field that each place emits: the length of the way to it from every cell. A field depends on
 * the doors alone, so keeping or dropping one changes no result. */
#include "crowd/internal.h"

/* Fields that nobody needs are kept up to this size, since people may come again. */
static const size_t IDLE_FIELD_BYTES = 256 << 20;
enum {
    MOST_IDLE_FIELDS = 256
};

/* An exit is often drawn on its door, and must then be shut with it. */
static bool is_behind_door(const pxm_crowd *crowd, const pxmi_place *place, int32_t site)
{
    const pxm_point centre = pxmi_centre_of(crowd->lattice, site);
    const pxm_point nearest = pxmi_nearest_of_place(place, centre);
    const pxm_point beyond = pxmi_plus(
        nearest, pxmi_scaled(pxmi_unit_or(pxmi_minus(nearest, centre), (pxm_point){0, 0}), 0.02));
    for (size_t wall = crowd->plan->wall_count; wall < crowd->plan->wall_count + crowd->door_count;
         wall++)
        if (!crowd->is_open[wall] &&
            pxmi_segments_meet((pxmi_segment){centre, beyond}, crowd->walls[wall]))
            return true;
    return false;
}

static pxm_status emit(const pxm_crowd *crowd, pxmi_heap *scratch, pxmi_place *place)
{
    const pxm_lattice *lattice = crowd->lattice;
    pxmi_paths paths = {.heap = scratch,
                        .lattice = lattice,
                        .metric = PXM_METRIC_EUCLIDEAN,
                        .neighbours = 8,
                        .slowness = crowd->slowness,
                        .distance = place->field};
    for (int32_t site = 0; site < lattice->site_count; site++)
        place->field[site] = INFINITY;
    for (uint32_t s = 0; s < place->site_count; s++)
        if (!lattice->walls[place->sites[s]] && !is_behind_door(crowd, place, place->sites[s]))
            PXMI_TRY(pxmi_paths_start(&paths, place->sites[s], 0));
    PXMI_TRY(pxmi_paths_flood(&paths));
    place->is_stale = false;
    return PXM_OK;
}

static pxm_status load(pxm_crowd *crowd, uint32_t number)
{
    pxmi_heap *heap = &crowd->handle.heap;
    pxmi_place *place = &crowd->places[number - 1];
    if (!place->field) {
        PXMI_RESERVE(heap, crowd->loaded, (size_t)crowd->loaded_count + 1);
        PXMI_RESERVE(heap, place->nearer, PXMI_QUEUE_BINS);
        PXMI_NEW(heap, place->field, (size_t)crowd->lattice->site_count);
        crowd->loaded[crowd->loaded_count++] = number;
        place->is_stale = true;
    }
    pxmi_heap scratch = pxmi_heap_like(heap);
    PXMI_FINISH(&scratch, emit(crowd, &scratch, place));
}

static void drop_idle_fields(pxm_crowd *crowd)
{
    const size_t bytes = (size_t)crowd->lattice->site_count * sizeof(float);
    const size_t limit = crowd->handle.heap.limit;
    const size_t room = limit ? PXMI_MIN(IDLE_FIELD_BYTES, limit / 8) : IDLE_FIELD_BYTES;
    size_t spared = PXMI_MIN(room / bytes, (size_t)MOST_IDLE_FIELDS);
    for (uint32_t i = crowd->loaded_count; i-- > 0;) {
        pxmi_place *place = &crowd->places[crowd->loaded[i] - 1];
        if (place->needed_at == crowd->field_round)
            continue;
        if (spared > 0) {
            spared--;
            continue;
        }
        pxmi_free(&crowd->handle.heap, place->field);
        place->field = NULL;
        memmove(&crowd->loaded[i], &crowd->loaded[i + 1],
                (--crowd->loaded_count - i) * sizeof *crowd->loaded);
    }
}

/* Notes the places that walkers may head for. With a pacer it brings their fields up to date. */
static pxm_status visit_goals(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction, bool *lacks)
{
    const pxm_leg *last = NULL;
    for (const pxmi_walker *w = crowd->walkers; w < crowd->walkers + crowd->count; w++) {
        if (!w->route || pxmi_leg_of(crowd, w) == last)
            continue;
        last = pxmi_leg_of(crowd, w);
        const pxmi_route *route = &crowd->routes[w->route - 1];
        const uint32_t end = pxmi_next_stage(route, w->leg);
        for (uint32_t leg = pxmi_stage_start(route, w->leg); leg < end; leg++) {
            pxmi_place *place = &crowd->places[route->legs[leg].place - 1];
            place->needed_at = crowd->field_round;
            *lacks |= !place->field || place->is_stale;
            if (pacer && (!place->field || place->is_stale)) {
                PXMI_TRY(pxmi_pace(pacer, 100.0 * crowd->lattice->site_count, fraction));
                PXMI_TRY(load(crowd, route->legs[leg].place));
            }
        }
    }
    return PXM_OK;
}

pxm_status pxmi_load_fields(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction)
{
    if (crowd->doors_changed) {
        pxmi_mark_doors(crowd);
        for (uint32_t i = 0; i < crowd->loaded_count; i++)
            crowd->places[crowd->loaded[i] - 1].is_stale = true;
        crowd->doors_changed = false;
    }
    bool lacks = false;
    crowd->field_round++;
    PXMI_TRY(visit_goals(crowd, NULL, 0, &lacks));
    if (!lacks)
        return PXM_OK;
    drop_idle_fields(crowd);
    return visit_goals(crowd, pacer, fraction, &lacks);
}

/* Towards the lower of two neighbours, so that a walker on a watershed takes one side. */
static double fall(float before, float here, float after)
{
    const float lower = PXMI_MIN(before, after);
    return lower >= here ? 0 : after <= before ? here - lower : lower - here;
}

static pxm_point downhill(const pxm_lattice *lattice, const float *field, int32_t site)
{
    const int32_t columns = lattice->columns;
    const float right = (site + 1) % columns ? field[site + 1] : INFINITY;
    const float above = site + columns < lattice->site_count ? field[site + columns] : INFINITY;
    const float left = site % columns ? field[site - 1] : INFINITY;
    const float below = site >= columns ? field[site - columns] : INFINITY;
    return (pxm_point){fall(left, field[site], right), fall(below, field[site], above)};
}

/* For somebody too near a wall to be on an open cell. */
static float read_nearby(const pxm_crowd *crowd, const float *field, pxm_point point,
                         pxm_point *way)
{
    const pxm_lattice *lattice = crowd->lattice;
    /* Somebody right in a door as it closes may take either side. */
    const bool minds_doors = pxmi_wall_distance(crowd, point, true) > 1e-9;
    double best = INFINITY;
    for (double reach = lattice->cell_size;
         best == INFINITY && reach < 4 * (crowd->clearance + lattice->cell_size); reach *= 2)
        for (pxmi_cells c = pxmi_cells_in(lattice, pxmi_box_grown((pxmi_box){point, point}, reach));
             pxmi_next_cell(&c);) {
            const double length = field[c.site] + 2 * pxmi_distance(c.centre, point);
            if (length < best && pxmi_sees(crowd, point, c.centre, minds_doors)) {
                best = length;
                *way = pxmi_minus(c.centre, point);
                if (reach == lattice->cell_size && field[c.site] > 0)
                    *way = pxmi_plus(*way, downhill(lattice, field, c.site));
            }
        }
    return (float)best;
}

float pxmi_read_field(const pxm_crowd *crowd, const pxmi_place *place, pxm_point point,
                      pxm_point *way)
{
    const pxm_lattice *lattice = crowd->lattice;
    const int32_t site = pxmi_site_at(lattice, point);
    float distance = place->field[site];
    pxm_point towards = {0, 0};
    if (distance == INFINITY && lattice->walls[site])
        distance = read_nearby(crowd, place->field, point, &towards);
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
