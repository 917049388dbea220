/* Whether somebody is in contact, and how much space they have: their Voronoi cell, cut off by
 * walls and at a radius. The cell is measured along rays, which walls of any shape can stop. */
#include "tracks/internal.h"

/* A cell reaches at most this many metres. In a crowd, those within the second decide it. */
static const float FARTHEST = 2, NEAR = 1.5F;
enum {
    RAYS = 24
};

/* Every 15 degrees from 7.5, so that none runs along the rows of a lattice. */
// clang-format off
static const float RAY_X[RAYS] = {0.991445F, 0.92388F, 0.793353F, 0.608761F, 0.382683F, 0.130526F,
    -0.130526F, -0.382683F, -0.608761F, -0.793353F, -0.92388F, -0.991445F,
    -0.991445F, -0.92388F, -0.793353F, -0.608761F, -0.382683F, -0.130526F,
    0.130526F, 0.382683F, 0.608761F, 0.793353F, 0.92388F, 0.991445F};
static const float RAY_Y[RAYS] = {0.130526F, 0.382683F, 0.608761F, 0.793353F, 0.92388F, 0.991445F,
    0.991445F, 0.92388F, 0.793353F, 0.608761F, 0.382683F, 0.130526F,
    -0.130526F, -0.382683F, -0.608761F, -0.793353F, -0.92388F, -0.991445F,
    -0.991445F, -0.92388F, -0.793353F, -0.608761F, -0.382683F, -0.130526F};
// clang-format on

typedef struct {
    const pxm_meter *meter;
    const pxm_sighting *self;
    uint64_t floor;
    const pxmi_segment *walls;
    const uint32_t *near;
    size_t wall_count;
} outlook;

double pxmi_meter_reach(const pxm_meter *meter)
{
    return fmax(meter->options.contact_distance, FARTHEST);
}

static bool is_in_sight(const outlook *o, const pxm_sighting *other)
{
    if (other == o->self || pxmi_floor_key(other->floor) != o->floor)
        return false;
    for (size_t w = 0; w < o->wall_count; w++)
        if (pxmi_segments_meet((pxmi_segment){o->self->position, other->position},
                               o->walls[o->near[w]]))
            return false;
    return true;
}

static bool is_in_contact(const outlook *o)
{
    const double reach = o->meter->options.contact_distance;
    for (pxmi_search s = pxmi_search_near(&o->meter->buckets, o->self->position, reach);
         pxmi_next_run(&s);)
        for (; s.at < s.end; s.at++) {
            const pxm_point offset = pxmi_minus(s.at->position, o->self->position);
            const pxm_sighting *other = &o->meter->sightings[s.at->item];
            if (pxmi_dot(offset, offset) <= reach * reach &&
                (!o->self->group || other->group != o->self->group) && is_in_sight(o, other))
                return true;
        }
    return false;
}

/* `nearness` is one over the length of each ray. Those from `from` to `to` metres away cut it. */
static void cut_by_people(const outlook *o, float from, float to, float nearness[RAYS])
{
    for (pxmi_search s = pxmi_search_near(&o->meter->buckets, o->self->position, to);
         pxmi_next_run(&s);)
        for (; s.at < s.end; s.at++) {
            const pxm_point offset = pxmi_minus(s.at->position, o->self->position);
            const float squared = (float)pxmi_dot(offset, offset);
            if (squared < from * from || squared >= to * to ||
                !is_in_sight(o, &o->meter->sightings[s.at->item]))
                continue;
            const float x = 2 * (float)offset.x / (squared + 1e-12F),
                        y = 2 * (float)offset.y / (squared + 1e-12F);
            for (int k = 0; k < RAYS; k++)
                nearness[k] = PXMI_MAX(nearness[k], RAY_X[k] * x + RAY_Y[k] * y);
        }
}

static void cut_by_wall(pxm_point from, pxm_point to, float nearness[RAYS])
{
    /* A plan's walls have the floor on their left. */
    const float turn = (float)pxmi_cross(from, to);
    if (turn <= 1e-9F)
        return;
    for (int k = 0; k < RAYS; k++) {
        const float first = (float)from.x * RAY_Y[k] - (float)from.y * RAY_X[k];
        const float second = RAY_X[k] * (float)to.y - RAY_Y[k] * (float)to.x;
        const float cut = first >= 0 && second >= 0 ? (first + second) / turn : 0;
        nearness[k] = PXMI_MAX(nearness[k], cut);
    }
}

static float space_of(const outlook *o)
{
    float nearness[RAYS], least = INFINITY, sum = 0;
    for (int k = 0; k < RAYS; k++)
        nearness[k] = 1 / FARTHEST;
    for (size_t w = 0; w < o->wall_count; w++) {
        const pxmi_segment wall = o->walls[o->near[w]];
        cut_by_wall(pxmi_minus(wall.from, o->self->position),
                    pxmi_minus(wall.to, o->self->position), nearness);
    }
    cut_by_people(o, 0, NEAR, nearness);
    for (int k = 0; k < RAYS; k++)
        least = PXMI_MIN(least, nearness[k]);
    if (2 / least > NEAR)
        cut_by_people(o, NEAR, 2 / least, nearness);
    for (int k = 0; k < RAYS; k++)
        sum += 1 / (nearness[k] * nearness[k]);
    return sum * 3.1415927F / RAYS;
}

void pxmi_look_about(const pxm_meter *meter, uint32_t number, bool rates, pxm_exposure *exposure)
{
    outlook o = {meter, &meter->sightings[number],
                 .floor = pxmi_floor_key(meter->sightings[number].floor)};
    const pxmi_metered_plan *ground = pxmi_plan_on(meter, o.floor);
    if (ground) {
        o.walls = ground->plan->walls;
        o.near = pxmi_walls_near(&ground->index, o.self->position, &o.wall_count);
    }
    exposure->is_in_contact = is_in_contact(&o);
    if (rates)
        exposure->space = space_of(&o);
}
