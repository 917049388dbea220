/* A host's questions about what is round a point. */
#include "crowd/internal.h"

static const double FARTHEST = 1000;

static pxm_status check_floor(const pxm_crowd *crowd, uint32_t floor)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_RANGE("floor", floor, 0, crowd->ground.floor_count - 1);
    return PXM_OK;
}

static double radius_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return pxmi_full_radius(&crowd->throng.gait, walker->person.radius);
}

/* Lists everybody by position, with slots as items, unless nobody has moved since it last did. */
static pxm_status take_snapshot(pxm_crowd *crowd)
{
    pxmi_snapshot *snapshot = &crowd->snapshot;
    const uint64_t moment[] = {crowd->totals.steps + 1, crowd->totals.entered, crowd->count,
                               crowd->placings};
    if (memcmp(moment, snapshot->moment, sizeof moment) == 0)
        return PXM_OK;
    pxmi_heap *heap = &crowd->handle.heap;
    PXMI_RESERVE(heap, snapshot->positions, crowd->count);
    snapshot->widest = 0;
    for (uint32_t home = 0; home < crowd->count; home++) {
        const pxmi_walker *walker = &crowd->walkers[home];
        snapshot->positions[crowd->slot_of[home]] = pxmi_shifted(crowd, pxmi_where(walker));
        snapshot->widest = PXMI_MAX(snapshot->widest, radius_of(crowd, walker));
    }
    PXMI_TRY(pxmi_buckets_fill(&snapshot->buckets, heap, snapshot->positions, crowd->count, 2));
    memcpy(snapshot->moment, moment, sizeof moment);
    return PXM_OK;
}

pxm_status pxm_crowd_find_neighbours(pxm_crowd *crowd, uint32_t floor, pxm_point point,
                                     double distance, pxm_id *ids, double *distances, size_t *count)
{
    PXMI_TRY(check_floor(crowd, floor));
    PXMI_TRY(pxmi_check_point("point", point));
    PXMI_RANGE("distance", distance, 0, FARTHEST);
    PXMI_NOT_NULL(count);
    PXMI_ARRAY(ids, *count);
    PXMI_TRY(take_snapshot(crowd));
    PXMI_RESERVE(&crowd->handle.heap, crowd->snapshot.found, 2 * (size_t)crowd->count);
    pxmi_keyed *found = crowd->snapshot.found;
    uint32_t total = 0;
    const pxm_point centre = pxmi_shifted(crowd, (pxmi_whereabouts){floor, point});
    for (pxmi_search s = pxmi_search_near(&crowd->snapshot.buckets, centre, distance + 1e-3);
         pxmi_next_run(&s);)
        for (; s.at < s.end; s.at++) {
            const pxmi_walker *walker = pxmi_walker_at(crowd, s.at->item);
            const double metres = pxmi_distance(walker->person.position, point);
            if (walker->floor == floor && metres <= distance)
                found[total++] = (pxmi_keyed){pxmi_bits_of(metres), s.at->item};
        }
    const bool fits = total <= *count;
    *count = total;
    pxmi_sort(found, found + total, fits ? total : 0);
    for (uint32_t i = 0; fits && i < total; i++) {
        ids[i] = pxmi_walker_at(crowd, found[i].item)->id;
        if (distances)
            memcpy(&distances[i], &found[i].key, sizeof *distances);
    }
    return PXM_OK;
}

typedef struct {
    const pxm_crowd *crowd;
    uint32_t floor;
    pxm_point from, direction;
    pxm_hit hit; /* the nearest so far */
} ray;

static void try_walls(ray *r, const pxmi_walls *walls, pxm_point around)
{
    size_t count;
    const uint32_t *near = pxmi_walls_near(walls->indexes, around, &count);
    for (size_t w = 0; w < count; w++) {
        const pxmi_segment wall = walls->segments[near[w]];
        const pxm_point along = pxmi_minus(wall.to, wall.from),
                        offset = pxmi_minus(wall.from, r->from);
        const double turn = pxmi_cross(r->direction, along);
        if ((walls->passes[near[w]] & PXMI_PAST_OPEN_DOORS) || turn == 0)
            continue;
        const double metres = pxmi_cross(offset, along) / turn,
                     share = pxmi_cross(offset, r->direction) / turn;
        /* A little beyond the ends, or rounding could let a ray out at a corner. */
        if (metres < 0 || metres >= r->hit.distance || fabs(share - 0.5) > 0.5 + 1e-9)
            continue;
        const uint32_t owner = walls->doors[near[w]];
        r->hit = (pxm_hit){
            owner & ~PXMI_OBSTACLE,
            .normal = pxmi_scaled(pxmi_left_of(pxmi_direction_of(wall)), turn > 0 ? 1 : -1),
            .distance = metres,
            .kind = owner & PXMI_OBSTACLE ? PXM_HIT_OBSTACLE
                    : owner               ? PXM_HIT_DOOR
                                          : PXM_HIT_WALL};
    }
}

static void try_bodies(ray *r, pxm_point around, double reach)
{
    const pxm_crowd *crowd = r->crowd;
    for (pxmi_search s = pxmi_search_near(&crowd->snapshot.buckets,
                                          pxmi_shifted(crowd, (pxmi_whereabouts){r->floor, around}),
                                          reach + crowd->snapshot.widest);
         pxmi_next_run(&s);)
        for (; s.at < s.end; s.at++) {
            const pxmi_walker *walker = pxmi_walker_at(crowd, s.at->item);
            const double radius = radius_of(crowd, walker);
            const pxm_point offset = pxmi_minus(walker->person.position, r->from);
            const pxm_point seen = pxmi_to_body(r->direction, offset);
            if (walker->floor != r->floor || fabs(seen.y) > radius)
                continue;
            const double metres = seen.x - sqrt(radius * radius - seen.y * seen.y);
            if (metres < 0 || metres >= r->hit.distance)
                continue;
            const pxm_point outwards = pxmi_minus(pxmi_scaled(r->direction, metres), offset);
            r->hit = (pxm_hit){walker->id, .normal = pxmi_scaled(outwards, 1 / radius),
                               .distance = metres, .kind = PXM_HIT_WALKER};
        }
}

static pxm_hit cast(const pxm_crowd *crowd, uint32_t floor, pxmi_segment line)
{
    ray r = {crowd, floor, line.from, pxmi_direction_of(line),
             .hit.distance = pxmi_distance(line.from, line.to)};
    const pxmi_walls *walls = pxmi_present_walls(&crowd->ground.floors[floor]);
    const double reach = walls->indexes->reach;
    for (int piece = 0; 2 * reach * piece < r.hit.distance; piece++) {
        const pxm_point around =
            pxmi_plus(r.from, pxmi_scaled(r.direction, reach * (2 * piece + 1)));
        try_walls(&r, walls, around);
        try_bodies(&r, around, reach);
    }
    r.hit.point =
        r.hit.kind ? pxmi_plus(r.from, pxmi_scaled(r.direction, r.hit.distance)) : line.to;
    return r.hit;
}

static pxm_status check_ray(const pxm_point ends[2])
{
    PXMI_TRY(pxmi_check_point("its start", ends[0]));
    PXMI_TRY(pxmi_check_point("its end", ends[1]));
    PXMI_RANGE("its length", pxmi_distance(ends[0], ends[1]), 0, FARTHEST);
    return PXM_OK;
}

pxm_status pxm_crowd_cast_rays(pxm_crowd *crowd, uint32_t floor, const pxm_point *rays,
                               size_t count, pxm_hit *hits)
{
    PXMI_TRY(check_floor(crowd, floor));
    PXMI_ARRAY(rays, count);
    PXMI_ARRAY(hits, count);
    PXMI_LIMIT("count", count, PXM_MAX_SAMPLES);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(check_ray(rays + 2 * i), "ray %zu", i);
    PXMI_TRY(pxmi_lay_walls(&crowd->ground));
    PXMI_TRY(take_snapshot(crowd));
    for (size_t i = 0; i < count; i++)
        hits[i] = cast(crowd, floor, (pxmi_segment){rays[2 * i], rays[2 * i + 1]});
    return PXM_OK;
}

pxm_status pxm_crowd_get_comfort_costs(pxm_crowd *crowd, uint32_t floor, const pxm_point *spots,
                                       size_t count, pxm_id without, double *costs)
{
    PXMI_TRY(check_floor(crowd, floor));
    PXMI_ARRAY(spots, count);
    PXMI_ARRAY(costs, count);
    PXMI_LIMIT("count", count, PXM_MAX_SAMPLES);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(pxmi_check_point("the position", spots[i]), "spot %zu", i);
    if (without != PXM_NOBODY)
        PXMI_TRY(pxmi_find_walkers(crowd, &without, 1));
    PXMI_RESERVE(&crowd->handle.heap, crowd->by_floor, crowd->count);
    uint32_t members = 0;
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
        if (walker->floor == floor && walker->id != without)
            crowd->by_floor[members++] = (pxmi_keyed){floor, slot};
    }
    PXMI_TRY(pxmi_show_to_comfort(crowd, floor, crowd->by_floor, members));
    return pxmi_frame_price(crowd->comfort, spots, count, costs);
}
