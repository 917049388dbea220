/* Obstacles as somebody meets them: the way round one that the ways do not know, and out of one. */
#include "ground/network.h"

/* A way out ends this many metres beyond where a body just fits. */
static const double CLEARANCE = 0.05;
/* If no edge offers one, room is looked for within this many metres. */
static const double FARTHEST_ROOM = 1.5;

static const pxmi_obstacle *first_in_the_way(const pxmi_ground *ground, const pxmi_helm *helm)
{
    const pxmi_walls *walls = &ground->floors[helm->floor].present;
    const pxmi_wall_index *index = &walls->indexes[1];
    size_t count;
    const uint32_t *near = pxmi_walls_near(index, helm->position, &count);
    double least = index->reach;
    uint32_t owner = 0;
    for (size_t w = 0; w < count; w++) {
        const pxmi_segment edge = walls->segments[near[w]];
        if ((walls->passes[near[w]] & PXMI_IS_NEWS) && (walls->doors[near[w]] & PXMI_OBSTACLE) &&
            pxmi_segments_meet(edge, (pxmi_segment){helm->position, helm->aim}) &&
            pxmi_distance_to(edge, helm->position) < least) {
            least = pxmi_distance_to(edge, helm->position);
            owner = walls->doors[near[w]];
        }
    }
    return owner ? pxmi_find_obstacle(ground, owner & ~PXMI_OBSTACLE) : NULL;
}

/* The corner that is seen farthest to the right for a `side` of 1, and to the left for -1. */
static pxm_point outermost(const pxmi_obstacle *obstacle, const pxmi_helm *helm, int side)
{
    const pxm_point forward = pxmi_direction_of((pxmi_segment){helm->position, helm->aim});
    pxm_point best = obstacle->points[0];
    double widest = -INFINITY;
    for (const pxm_point *p = obstacle->points; p < obstacle->points + obstacle->count; p++) {
        const pxm_point seen =
            pxmi_to_body(forward, pxmi_direction_of((pxmi_segment){helm->position, *p}));
        /* It grows with the angle. */
        const double turn = (1 - seen.x) * (seen.y * side < 0 ? 1 : -1);
        best = turn > widest ? *p : best;
        widest = PXMI_MAX(widest, turn);
    }
    return best;
}

bool pxmi_find_detour(const pxmi_ground *ground, const pxmi_helm *helm, pxmi_helm *detour)
{
    const pxmi_obstacle *obstacle = first_in_the_way(ground, helm);
    if (!obstacle)
        return false;
    const pxmi_floor *floor = &ground->floors[helm->floor];
    double least = INFINITY;
    *detour = *helm;
    for (int side = -1; side <= 1; side += 2) {
        const pxm_point corner = outermost(obstacle, helm, side);
        const pxm_point left =
            pxmi_left_of(pxmi_direction_of((pxmi_segment){helm->position, corner}));
        const pxm_point beside = pxmi_minus(corner, pxmi_scaled(left, side * helm->spacing));
        const double metres =
            pxmi_distance(helm->position, corner) + pxmi_distance(corner, helm->aim);
        if (metres >= least || !pxmi_has_room(floor, beside, helm->spacing))
            continue;
        least = metres;
        detour->aim = corner;
        detour->side = side;
        detour->onwards = pxmi_direction_of((pxmi_segment){corner, helm->aim});
    }
    return least < INFINITY;
}

static bool leads_out(const pxmi_ground *ground, pxmi_whereabouts from, pxm_point to,
                      double spacing)
{
    const pxmi_floor *floor = &ground->floors[from.floor];
    return pxmi_has_room(floor, to, spacing) &&
           !pxmi_obstacle_at(ground, (pxmi_whereabouts){from.floor, to}, spacing) &&
           pxmi_sees(pxmi_present_walls(floor), from.point, to,
                     PXMI_PAST_OPEN_DOORS | PXMI_PAST_OBSTACLES);
}

/* Tries the nearest point beside each edge of each obstacle that touches the given one. */
pxm_point pxmi_way_out(const pxmi_ground *ground, const pxmi_obstacle *obstacle,
                       pxmi_whereabouts from, double spacing)
{
    pxm_point best = from.point;
    double least = INFINITY;
    const pxmi_box near = pxmi_box_grown(obstacle->box, 2 * spacing);
    for (const pxmi_obstacle *o = ground->obstacles; o < ground->obstacles + ground->obstacle_count;
         o++)
        for (uint32_t e = 0;
             o->floor == from.floor && pxmi_boxes_meet(o->box, near) && e < o->count; e++) {
            const pxmi_segment edge = pxmi_edge_of(o, e);
            const pxm_point to =
                pxmi_plus(pxmi_nearest_on(edge, from.point),
                          pxmi_scaled(pxmi_left_of(pxmi_direction_of(edge)), spacing + CLEARANCE));
            if (pxmi_distance(from.point, to) < least && leads_out(ground, from, to, spacing)) {
                least = pxmi_distance(from.point, to);
                best = to;
            }
        }
    pxm_point to;
    for (uint32_t tried = 0;
         least == INFINITY && pxmi_next_room(&ground->floors[from.floor], from.point, spacing,
                                             FARTHEST_ROOM, &tried, &to);
         tried += 6)
        if (leads_out(ground, from, to, spacing))
            return to;
    return best;
}
