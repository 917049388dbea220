/* The field that each place emits: the length of the way to it from every cell. A field depends on
 * the doors alone, so keeping or dropping one changes no result. */
#include "ground/internal.h"

/* Fields that nobody needs are kept up to this size, since people may come again. */
static const size_t IDLE_FIELD_BYTES = 256 << 20;
enum {
    MOST_IDLE_FIELDS = 256
};

/* An exit is often drawn on its door, and must then be shut with it. */
static bool is_behind_door(const pxmi_ground *ground, const pxmi_place *place, int32_t site)
{
    const pxm_point centre = pxmi_centre_of(ground->lattice, site);
    const pxm_point nearest = pxmi_nearest_of_place(place, centre);
    const pxm_point beyond = pxmi_plus(
        nearest, pxmi_scaled(pxmi_unit_or(pxmi_minus(nearest, centre), (pxm_point){0, 0}), 0.02));
    for (size_t wall = ground->plan->wall_count;
         wall < ground->plan->wall_count + ground->door_count; wall++)
        if (!ground->is_open[wall] &&
            pxmi_segments_meet((pxmi_segment){centre, beyond}, ground->walls[wall]))
            return true;
    return false;
}

static pxm_status emit(const pxmi_ground *ground, pxmi_heap *scratch, pxmi_place *place)
{
    const pxm_lattice *lattice = ground->lattice;
    pxmi_paths paths = {.heap = scratch,
                        .lattice = lattice,
                        .metric = PXMI_AT_ANY_ANGLE,
                        .neighbours = 8,
                        .slowness = ground->slowness,
                        .distance = place->field};
    for (int32_t site = 0; site < lattice->site_count; site++)
        place->field[site] = INFINITY;
    for (uint32_t s = 0; s < place->site_count; s++)
        if (!lattice->walls[place->sites[s]] && !is_behind_door(ground, place, place->sites[s]))
            PXMI_TRY(pxmi_paths_start(&paths, place->sites[s], 0));
    PXMI_TRY(pxmi_paths_flood(&paths));
    place->is_stale = false;
    return PXM_OK;
}

static pxm_status load(pxmi_ground *ground, uint32_t number)
{
    pxmi_heap *heap = ground->heap;
    pxmi_place *place = &ground->places[number - 1];
    if (!place->field) {
        PXMI_RESERVE(heap, ground->loaded, (size_t)ground->loaded_count + 1);
        PXMI_NEW(heap, place->field, (size_t)ground->lattice->site_count);
        ground->loaded[ground->loaded_count++] = number;
        place->is_stale = true;
    }
    pxmi_heap scratch = pxmi_heap_like(heap);
    PXMI_FINISH(&scratch, emit(ground, &scratch, place));
}

static void drop_idle_fields(pxmi_ground *ground)
{
    const size_t bytes = (size_t)ground->lattice->site_count * sizeof(float);
    const size_t limit = ground->heap->limit;
    const size_t room = limit ? PXMI_MIN(IDLE_FIELD_BYTES, limit / 8) : IDLE_FIELD_BYTES;
    size_t spared = PXMI_MIN(room / bytes, (size_t)MOST_IDLE_FIELDS);
    for (uint32_t i = ground->loaded_count; i-- > 0;) {
        pxmi_place *place = &ground->places[ground->loaded[i] - 1];
        if (place->needed_at == ground->field_round)
            continue;
        if (spared > 0) {
            spared--;
            continue;
        }
        pxmi_free(ground->heap, place->field);
        place->field = NULL;
        memmove(&ground->loaded[i], &ground->loaded[i + 1],
                (--ground->loaded_count - i) * sizeof *ground->loaded);
    }
}

void pxmi_begin_needs(pxmi_ground *ground)
{
    if (ground->doors_changed) {
        pxmi_mark_doors(ground);
        for (uint32_t i = 0; i < ground->loaded_count; i++)
            ground->places[ground->loaded[i] - 1].is_stale = true;
        ground->doors_changed = false;
    }
    ground->field_round++;
    ground->lacks_fields = false;
}

static bool lacks_field(const pxmi_ground *ground, const pxmi_place *place)
{
    return place->needed_at == ground->field_round && (!place->field || place->is_stale);
}

void pxmi_need_field(pxmi_ground *ground, uint32_t number)
{
    pxmi_place *place = &ground->places[number - 1];
    place->needed_at = ground->field_round;
    ground->lacks_fields |= lacks_field(ground, place);
}

pxm_status pxmi_load_fields(pxmi_ground *ground, pxmi_pacer *pacer, double fraction)
{
    if (!ground->lacks_fields)
        return PXM_OK;
    drop_idle_fields(ground);
    for (uint32_t number = 1; number <= ground->place_count; number++)
        if (lacks_field(ground, &ground->places[number - 1])) {
            PXMI_TRY(pxmi_pace(pacer, 100.0 * ground->lattice->site_count, fraction));
            PXMI_TRY(load(ground, number));
        }
    return PXM_OK;
}
