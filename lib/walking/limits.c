/* What no wish overrides: inertia, walls and other bodies.
 *
 * Everybody always has a braking path that is clear of walls and of the others' braking paths. Two
 * neighbours split the gap between their paths, and each may choose only a velocity whose braking
 * path stays on its own side. Braking hard is thus always safe, and nothing harder is needed. */
#include "walking/view.h"

enum {
    MOST_LIMITS = 48,
    MOST_LISTED = 128
};

/* The new path, which is a step and the braking after it, may lead `room` metres along `towards`.
 */
typedef struct {
    pxm_point towards;
    double room;
} limit;

typedef struct {
    limit each[MOST_LIMITS];
    int count;
    double reach;    /* the longest path for which these hold */
    bool must_brake; /* only braking straight on is known to be safe */
    bool must_stop;  /* not even that is: something was put in its way */
} limit_list;

/* Bodies are single precision. This many metres cover their rounding. */
static const double ROUNDING = 1e-5;
/* The seconds by which people lag behind the velocity that they want, and by which their speed does
 * when it is too high. */
static const double EASING_SECONDS = 0.12, SLOWING_SECONDS = 0.102;

/* Below this speed the easing ends, or nobody would ever quite stand. */
static const double STANDSTILL = 1e-3;

void pxmi_complete_gait(pxmi_gait *gait)
{
    const double step = gait->step_seconds;
    gait->decision_seconds = step * pxmi_steps_for_a_decision(step);
    gait->most_change = (1 - 1e-6) * PXMI_TOP_ACCELERATION * step;
    gait->per_change = 1 / gait->most_change;
    gait->eased_share = step / (step + EASING_SECONDS);
    gait->slowed_share = step / (step + SLOWING_SECONDS) * (1 - SLOWING_SECONDS / EASING_SECONDS);
}

static double speed_for(const pxmi_gait *gait, double reach)
{
    const double change = gait->most_change, speeds = reach / gait->step_seconds;
    const double steps = (int)((sqrt(1 + 8 * speeds / change) - 1) / 2);
    return speeds / (steps + 1) + change * steps / 2;
}

static pxm_point path_at(const pxmi_gait *gait, pxm_point velocity)
{
    const double speed = pxmi_length(velocity);
    return speed > 0 ? pxmi_scaled(velocity, pxmi_reach_at(gait, speed) / speed) : velocity;
}

static pxm_point velocity_for(const pxmi_gait *gait, pxm_point path)
{
    const double reach = pxmi_length(path);
    return reach > 0 ? pxmi_scaled(path, speed_for(gait, reach) / reach) : path;
}

static pxm_point braked(const pxmi_gait *gait, pxm_point velocity)
{
    const double speed = pxmi_length(velocity), left = speed - gait->most_change;
    return pxmi_scaled(velocity, left > 0 ? left / speed : 0);
}

static bool has_inertia(const pxmi_wish *wish)
{
    return wish->manner != PXMI_IS_DRIVEN && !wish->has_run_up;
}

static void add_limit(limit_list *limits, pxm_point towards, double room)
{
    if (room >= limits->reach)
        return;
    if (limits->count < MOST_LIMITS) {
        limits->each[limits->count++] = (limit){towards, room};
        return;
    }
    /* Of too many, the loosest is kept by shortening all paths. */
    limit *loosest = limits->each;
    for (limit *l = limits->each; l < limits->each + MOST_LIMITS; l++)
        loosest = l->room > loosest->room ? l : loosest;
    limits->reach = PXMI_MIN(limits->reach, PXMI_MAX(loosest->room, room));
    if (room < loosest->room)
        *loosest = (limit){towards, room};
}

static pxm_point braking_of(const pxmi_body *body)
{
    return (pxm_point){body->braking[0], body->braking[1]};
}

/* Whether the own braking path comes nearer to something than it may, and than it is now. */
static bool runs_into(const pxmi_view *view, pxmi_segment obstacle, double least, double now)
{
    const pxmi_segment path = {{0, 0}, braking_of(view->own)};
    return pxmi_distance_between(path, obstacle) < fmin(least, now) - ROUNDING;
}

static void limit_by_body(const pxmi_view *view, limit_list *limits, const pxmi_body *other,
                          pxm_point offset)
{
    const double distance = pxmi_length(offset), touching = view->own->core + other->core;
    if (distance < 1e-9)
        return;
    const pxm_point towards = pxmi_scaled(offset, 1 / distance);
    const double mine = PXMI_MAX(pxmi_dot(braking_of(view->own), towards), 0);
    const double theirs = PXMI_MAX(-pxmi_dot(braking_of(other), towards), 0);
    const double spare = distance - touching - (mine + theirs);
    if (spare < -ROUNDING && mine + theirs > ROUNDING) {
        const pxmi_segment path = {offset, pxmi_plus(offset, braking_of(other))};
        limits->must_brake = true;
        limits->must_stop |= runs_into(view, path, touching - 10 * ROUNDING, distance);
    }
    add_limit(limits, towards, mine + PXMI_MAX(spare / 2 - ROUNDING, 0));
}

/* A round column is many short walls, and the nearest of them shields the rest. */
static bool is_shielded(const limit_list *limits, pxm_point from, pxm_point to, double spacing)
{
    for (const limit *l = limits->each; l < limits->each + limits->count; l++)
        if (PXMI_MIN(pxmi_dot(from, l->towards), pxmi_dot(to, l->towards)) >=
            l->room + spacing - 1e-9)
            return true;
    return false;
}

static void limit_by_wall(const pxmi_view *view, limit_list *limits, pxmi_segment wall)
{
    const double spacing = pxmi_spacing_of(view);
    const pxm_point here = view->self->position,
                    offset = pxmi_minus(pxmi_nearest_on(wall, here), here);
    const double distance = pxmi_length(offset);
    if (distance < 1e-9)
        return;
    const pxm_point towards = pxmi_scaled(offset, 1 / distance);
    const double room = PXMI_MAX(distance - spacing, 0);
    const pxmi_segment seen = {pxmi_minus(wall.from, here), pxmi_minus(wall.to, here)};
    if (pxmi_dot(braking_of(view->own), towards) > room + ROUNDING)
        limits->must_stop |= runs_into(view, seen, spacing, distance);
    if (room < limits->reach && !is_shielded(limits, seen.from, seen.to, spacing))
        add_limit(limits, towards, room);
}

static void limit_by_walls(const pxmi_view *view, limit_list *limits)
{
    const pxmi_walls *walls = view->wish->walls;
    const pxm_point here = view->self->position;
    size_t count;
    const uint32_t *near =
        pxmi_walls_near(pxmi_index_for(walls, pxmi_spacing_of(view) + limits->reach), here, &count);
    if (view->wall_count > 0)
        limit_by_wall(view, limits, walls->segments[view->nearest_wall_number]);
    for (size_t w = 0; w < count; w++)
        if (!(walls->passes[near[w]] & view->wish->pass))
            limit_by_wall(view, limits, walls->segments[near[w]]);
}

/* How far round itself somebody must look to be sure of paths up to this long. */
static double safe_radius(const pxmi_view *view, double reach)
{
    return view->own->sweep + 2 * reach + view->throng->widest_sweep;
}

/* A quick test that no wall or body is near enough to matter. It takes a path that is a little too
 * long, but is found sooner. */
static bool is_surely_free(const pxmi_view *view, pxm_point velocity)
{
    const float step = (float)view->throng->gait.step_seconds;
    const float x = (float)velocity.x, y = (float)velocity.y, speed = sqrtf(x * x + y * y);
    const float seconds =
        PXMI_MAX(1.0001F * step, 0.626F * step + speed * (float)(0.5001 / PXMI_TOP_ACCELERATION));
    const float reach = speed * seconds, braking = view->own->sweep - view->own->core;
    const float radius =
        view->own->core + view->throng->widest_sweep + PXMI_MAX(2 * reach, braking);
    return PXMI_MAX(reach, braking) <= view->nearest_wall &&
           view->throng->kernels->is_surely_free(view, (pxmi_vector){x * seconds, y * seconds},
                                                 radius);
}

static inline void limit_if_near(const pxmi_view *view, limit_list *limits, uint32_t index)
{
    const pxmi_throng *throng = view->throng;
    const pxm_point offset = pxmi_minus(throng->buckets.points[index].position, view->listed_at);
    const double within =
        view->own->core + 2 * limits->reach + throng->sweeps[index] + 4 * ROUNDING;
    if (pxmi_dot(offset, offset) < within * within)
        limit_by_body(view, limits, &throng->bodies[index], offset);
}

static void find_limits(const pxmi_view *view, limit_list *limits, double reach)
{
    const pxmi_throng *throng = view->throng;
    limits->count = 0;
    limits->reach = PXMI_MAX(reach, view->own->sweep - view->own->core);
    limits->must_brake = limits->must_stop = false;
    if (limits->reach > view->nearest_wall)
        limit_by_walls(view, limits);
    const double radius = safe_radius(view, limits->reach);
    uint32_t near[MOST_LISTED + PXMI_MOST_LANES];
    const int count =
        throng->kernels->list_people(view, (pxmi_vector){0, 0}, (float)radius, near, MOST_LISTED);
    for (int j = 0; j < count && count <= MOST_LISTED; j++)
        limit_if_near(view, limits, near[j]);
    if (count <= MOST_LISTED)
        return;
    for (pxmi_search s = pxmi_search_near(&throng->buckets, view->listed_at, radius);
         pxmi_next_run(&s);)
        for (; s.at < s.end; s.at++)
            limit_if_near(view, limits, (uint32_t)(s.at - throng->buckets.points));
}

/* The share of `path` that keeps all limits. */
static double share_allowed(const limit_list *limits, pxm_point path)
{
    const double length = pxmi_length(path);
    double share = length > limits->reach + 1e-9 ? limits->reach / length : 1;
    for (const limit *l = limits->each; l < limits->each + limits->count; l++) {
        const double along = pxmi_dot(path, l->towards);
        if (along * share > l->room + 1e-12)
            share = l->room / along;
    }
    return share;
}

/* The point on the edge of `edge` that is nearest to `path` and keeps the limits before it. */
static pxm_point on_edge(const limit *first, const limit *edge, pxm_point path)
{
    const pxm_point foot = pxmi_scaled(edge->towards, edge->room);
    const pxm_point along = {-edge->towards.y, edge->towards.x};
    double slide = pxmi_dot(path, along);
    for (const limit *l = first; l < edge; l++) {
        const double rate = pxmi_dot(along, l->towards),
                     left = l->room - pxmi_dot(foot, l->towards);
        if (rate * slide > left && fabs(rate) > 1e-9)
            slide = left / rate;
    }
    return pxmi_plus(foot, pxmi_scaled(along, slide));
}

/* The path nearest to `wanted` that keeps all limits. Standing still always does. */
static pxm_point slid_along(const limit_list *limits, pxm_point wanted)
{
    pxm_point path = wanted;
    for (const limit *l = limits->each; l < limits->each + limits->count; l++)
        if (pxmi_dot(path, l->towards) > l->room + 1e-13)
            path = on_edge(limits->each, l, wanted);
    return pxmi_scaled(path, share_allowed(limits, path));
}

static pxm_point within(pxm_point velocity, pxm_point before, double most)
{
    const pxm_point change = pxmi_minus(velocity, before);
    const double squared = pxmi_dot(change, change);
    return squared > most * most ? pxmi_between(before, velocity, most / sqrt(squared)) : velocity;
}

pxm_point pxmi_eased(const pxmi_view *view, pxm_point wanted)
{
    const pxmi_gait *gait = &view->throng->gait;
    if (!has_inertia(view->wish))
        return wanted;
    const pxm_point before = view->self->velocity,
                    blend = pxmi_between(before, wanted, gait->eased_share);
    const double speed = pxmi_length(blend), excess = speed - pxmi_length(wanted);
    /* Half of it and its size, since a branch could not be predicted. */
    const double dropped = gait->slowed_share / 2 * (excess + fabs(excess)) / (speed + 1e-30);
    const bool ends = speed < STANDSTILL && excess > 0;
    return within(ends ? wanted : pxmi_scaled(blend, 1 - dropped), before, gait->most_change);
}

pxm_point pxmi_keep_to_limits(const pxmi_view *view, pxm_point wanted)
{
    if ((wanted.x == 0 && wanted.y == 0) || is_surely_free(view, wanted))
        return wanted;
    const pxmi_gait *gait = &view->throng->gait;
    const pxm_point before = view->self->velocity;
    const bool is_inert = has_inertia(view->wish);
    const double most = is_inert ? gait->most_change : INFINITY;
    /* The driven can stop at once, so their path is the step alone. */
    const bool is_driven = view->wish->manner == PXMI_IS_DRIVEN;
    const pxm_point path =
        is_driven ? pxmi_scaled(wanted, gait->step_seconds) : path_at(gait, wanted);
    const double reach = pxmi_length(path);
    limit_list found, *limits = &found;
    find_limits(view, limits, reach);
    if (limits->must_stop || (limits->must_brake && !is_inert))
        return (pxm_point){0, 0};
    if (limits->must_brake)
        return braked(gait, before);
    if (share_allowed(limits, path) == 1)
        return wanted;

    /* Slide along what is in the way. If that is too abrupt, come ever nearer to plain braking. */
    pxm_point tried = slid_along(limits, path);
    if (is_driven)
        return pxmi_scaled(tried, 1 / gait->step_seconds);
    for (int attempt = 0; attempt < 4; attempt++) {
        const pxm_point velocity = velocity_for(gait, tried);
        if (pxmi_distance(velocity, before) <= most)
            return velocity;
        tried = slid_along(limits, pxmi_between(tried, braking_of(view->own), 0.5));
    }
    return braked(gait, before);
}
