/* Follows straight lines, and cones of sight, from triangle to triangle. */
#include "ground/network.h"

/* People mind the time on an escalator only this much, so they prefer it to stairs. Chosen. */
static const double ESCALATOR_COST = 0.5;

/* A node within this many metres of a line of sight is near it. */
static const double NEAR_SIGHT = 3;

/* A line on one floor. Shares of its length run from 0 at `from` to 1 at `to`. */
typedef struct {
    const pxmi_ground *ground;
    const pxmi_mesh *mesh;
    pxmi_segment line;
    pxm_point along;
    double length;
    double paced, cost, against[2];
} ray;

static bool is_left(const ray *r, pxm_point point)
{
    return pxmi_cross(r->along, pxmi_minus(point, r->line.from)) > 0;
}

/* A neck touches many triangles, and counts in the one in which the ray crosses it. */
static void note_necks(const ray *r, uint32_t triangle, double enters, double leaves,
                       pxmi_stretch *stretch)
{
    const pxmi_lists *lists = &r->mesh->necks;
    for (uint32_t at = lists->first[triangle]; at < lists->first[triangle + 1]; at++) {
        const uint32_t neck = lists->items[at];
        const pxmi_segment line = r->ground->network->necks[neck].line;
        if (is_left(r, line.from) == is_left(r, line.to))
            continue;
        const double before = pxmi_turn(line, r->line.from), after = pxmi_turn(line, r->line.to);
        if ((before > 0) == (after > 0))
            continue;
        const double share = before / (before - after);
        if (share < enters || share >= leaves)
            continue;
        if (stretch->count < stretch->capacity)
            stretch->necks[stretch->count] = neck;
        stretch->count++;
        stretch->toll += stretch->key ? pxmi_toll(r->ground, stretch->key, neck) : 0;
    }
}

static void note_terrain(ray *r, const pxmi_terrain *terrain, double share)
{
    const double metres = share * r->length;
    const double with = r->along.x * terrain->direction[0] + r->along.y * terrain->direction[1];
    r->paced += metres * terrain->pace;
    r->cost += metres * terrain->cost;
    if (fabs(with) > 1e-3 * r->length)
        r->against[with > 0] += metres;
}

static uint32_t first_exit(const ray *r, uint32_t triangle)
{
    const pxmi_side *sides = r->mesh->triangles.sides;
    for (uint32_t side = 3 * triangle; side < 3 * triangle + 3; side++)
        if (!is_left(r, sides[side].from) && is_left(r, sides[pxmi_next_side(side)].from))
            return side;
    return PXMI_NONE;
}

/* Returns the marks of the side that stops it, or 0 if it gets to its end. `share` gets how far. */
static uint32_t walk(ray *r, uint32_t triangle, pxmi_stretch *stretch, double *share)
{
    const pxmi_mesh *mesh = r->mesh;
    const pxmi_side *sides = mesh->triangles.sides;
    double enters = 0;
    for (uint32_t side = first_exit(r, triangle); side != PXMI_NONE;) {
        const pxmi_segment edge = pxmi_segment_of(&mesh->triangles, side);
        const double after = pxmi_turn(edge, r->line.to);
        const bool ends = after >= 0;
        const uint32_t marks = ends ? 0 : sides[side].marks & PXMI_HIDES;
        if (marks & PXMI_IS_WALL)
            return PXMI_IS_WALL;
        const double before = pxmi_turn(edge, r->line.from);
        *share = ends ? 1 : before > 0 ? PXMI_MAX(before / (before - after), enters) : enters;
        if (mesh->terrain)
            note_terrain(r, &mesh->terrain[side / 3], *share - enters);
        /* A door may lie right on a mouth. */
        const double leaves = ends ? 2 : *share + (marks ? PXMI_NODE_OFFSET / r->length : 0);
        note_necks(r, side / 3, enters, leaves, stretch);
        if (ends || marks)
            return marks;
        enters = *share;
        const uint32_t twin = sides[side].twin;
        side = is_left(r, sides[pxmi_previous_side(twin)].from) ? pxmi_next_side(twin)
                                                                : pxmi_previous_side(twin);
    }
    return PXMI_IS_WALL;
}

double pxmi_cost_on(const pxmi_floor *floor, pxm_point heading)
{
    return PXMI_USUAL_SPEED / pxmi_speed_on(floor, heading, PXMI_USUAL_SPEED) *
           (floor->kind == PXM_FLOOR_ESCALATOR ? ESCALATOR_COST : 1);
}

static void add_up(const ray *r, const pxmi_floor *floor, pxmi_stretch *stretch)
{
    const bool slopes = pxmi_is_flight(floor);
    for (int back = 0; back < 2; back++) {
        const pxm_point heading = pxmi_scaled(r->along, back ? -1 : 1);
        stretch->costs[back] += r->cost * (slopes ? pxmi_cost_on(floor, heading) : 1);
        stretch->against[back] += r->against[back];
    }
    stretch->paced += r->paced;
    if (stretch->speed > 0)
        stretch->seconds += r->paced / pxmi_speed_on(floor, r->along, stretch->speed);
}

/* Steps over the mouth that lies at `point`. False if there is no floor beyond. */
static bool change_floors(const pxmi_ground *ground, pxmi_footing *from, pxm_point point,
                          pxm_point heading, pxmi_stretch *stretch)
{
    const pxmi_floor *floor = &ground->floors[from->floor];
    const pxmi_mouth *mouth = floor->mouths;
    for (uint32_t m = 1; m < floor->mouth_count; m++)
        if (pxmi_distance_to(floor->mouths[m].line, point) < pxmi_distance_to(mouth->line, point))
            mouth = &floor->mouths[m];
    const uint32_t neck = pxmi_neck_of_mouth(ground, mouth);
    if (stretch->count < stretch->capacity)
        stretch->necks[stretch->count] = neck;
    stretch->count++;
    stretch->toll += stretch->key ? pxmi_toll(ground, stretch->key, neck) : 0;
    const pxmi_whereabouts beyond = {pxmi_is_flight(floor) ? mouth->floor : mouth->flight,
                                     pxmi_plus(point, pxmi_scaled(heading, PXMI_NODE_OFFSET / 2))};
    *from = pxmi_footing_at(ground->network, beyond, PXMI_NONE);
    return ground->network->meshes[from->floor].is_walkable[from->triangle];
}

bool pxmi_trace(const pxmi_ground *ground, pxmi_footing from, pxmi_whereabouts to,
                pxmi_stretch *stretch)
{
    const pxmi_terrain *terrain = ground->network->meshes[from.floor].terrain;
    stretch->starts_one_way = terrain && (terrain[from.triangle].direction[0] != 0 ||
                                          terrain[from.triangle].direction[1] != 0);
    for (int floors = 0; floors < 3; floors++) {
        ray r = {ground,
                 &ground->network->meshes[from.floor],
                 {from.point, to.point},
                 .along = pxmi_minus(to.point, from.point)};
        r.length = pxmi_length(r.along);
        if (r.length < 1e-9)
            return from.floor == to.floor;
        double share = 0;
        const uint32_t stopped_by = walk(&r, from.triangle, stretch, &share);
        if (stopped_by == PXMI_IS_WALL || (stopped_by && !stretch->may_change_floors))
            return false;
        if (!r.mesh->terrain)
            r.cost = r.paced = share * r.length;
        add_up(&r, &ground->floors[from.floor], stretch);
        if (!stopped_by)
            return from.floor == to.floor;
        if (!change_floors(ground, &from, pxmi_between(from.point, to.point, share),
                           pxmi_scaled(r.along, 1 / r.length), stretch))
            return false;
    }
    return false;
}

typedef struct {
    const pxmi_network *network;
    const pxmi_mesh *mesh;
    pxmi_lookout *lookout;
    pxm_point eye, to_target;
} gaze;

/* What can be seen through a side, between two directions. */
typedef struct {
    pxm_point right, left;
    uint32_t side;
    int borders, passed;
} window;

/* Whether all that lies behind it is too far off the line to the target. */
static bool is_out_of_the_way(const gaze *g, window w)
{
    const bool is_too_left = pxmi_cross(g->to_target, w.right) > 0;
    const bool is_too_right = pxmi_cross(w.left, g->to_target) > 0;
    if (g->lookout->longest == INFINITY || is_too_left == is_too_right)
        return false;
    const pxmi_segment edge = pxmi_segment_of(&g->mesh->triangles, w.side);
    const pxm_point nearer = is_too_left ? w.right : w.left;
    const double depth = pxmi_distance_to(edge, g->eye), rest = g->lookout->longest - depth;
    const pxm_point miss =
        pxmi_minus(pxmi_scaled(nearer, depth / pxmi_length(nearer)), g->to_target);
    return rest < 0 || pxmi_dot(miss, miss) > rest * rest;
}

static void visit_nodes(const gaze *g, uint32_t triangle, window w)
{
    const pxmi_lists *nodes = &g->mesh->nodes;
    for (uint32_t at = nodes->first[triangle]; at < nodes->first[triangle + 1]; at++) {
        const pxmi_node *node = &g->network->nodes[nodes->items[at]];
        const pxm_point offset = pxmi_minus(node->at.point, g->eye);
        if (pxmi_cross(w.right, offset) >= 0 && pxmi_cross(w.left, offset) < 0 &&
            (w.borders <= PXMI_MOST_BORDERS || node->kind != PXMI_AT_BORDER))
            g->lookout->visit(g->lookout, nodes->items[at]);
    }
}

static bool passes_a_node(const gaze *g, uint32_t triangle, window w)
{
    const pxmi_lists *nodes = &g->mesh->nodes;
    if (nodes->first[triangle] == nodes->first[triangle + 1])
        return false;
    const pxm_point point = g->network->nodes[nodes->items[nodes->first[triangle]]].at.point;
    return fabs(pxmi_cross(w.right, pxmi_minus(point, g->eye))) < NEAR_SIGHT * pxmi_length(w.right);
}

// NOLINTNEXTLINE(misc-no-recursion): it goes deeper only where the sight forks.
static void look_through(const gaze *g, window w)
{
    const pxmi_side *sides = g->mesh->triangles.sides;
    while (!(sides[w.side].marks & PXMI_HIDES) && !is_out_of_the_way(g, w)) {
        if (g->lookout->reach > 0 && pxmi_distance_to(pxmi_segment_of(&g->mesh->triangles, w.side),
                                                      g->eye) > g->lookout->reach)
            return;
        w.borders += sides[w.side].marks != 0;
        if (g->lookout->stays_near && w.borders > PXMI_MOST_BORDERS)
            return;
        const uint32_t twin = sides[w.side].twin;
        visit_nodes(g, twin / 3, w);
        if (g->lookout->most_passed && passes_a_node(g, twin / 3, w) &&
            ++w.passed >= g->lookout->most_passed)
            return;
        const uint32_t right_side = pxmi_next_side(twin), left_side = pxmi_previous_side(twin);
        const pxm_point apex = pxmi_minus(sides[left_side].from, g->eye);
        const bool sees_right = pxmi_cross(w.right, apex) > 0,
                   sees_left = pxmi_cross(apex, w.left) > 0;
        if (!sees_right || !sees_left) {
            w.side = sees_right ? right_side : left_side;
            continue;
        }
        /* Towards the target first, since what is found there rules out most of the rest. */
        const window halves[] = {{w.right, apex, right_side, w.borders, w.passed},
                                 {apex, w.left, left_side, w.borders, w.passed}};
        int first = pxmi_cross(apex, g->to_target) > 0;
        first = sides[halves[1 - first].side].marks & PXMI_HIDES ? 1 - first : first;
        look_through(g, halves[first]);
        w = halves[1 - first];
    }
}

void pxmi_look_round(const pxmi_network *network, pxmi_lookout *lookout)
{
    const pxmi_footing from = lookout->from;
    const pxmi_mesh *mesh = &network->meshes[from.floor];
    const gaze g = {network, mesh, lookout, from.point, pxmi_minus(lookout->target, from.point)};
    for (uint32_t at = mesh->nodes.first[from.triangle]; at < mesh->nodes.first[from.triangle + 1];
         at++)
        lookout->visit(lookout, mesh->nodes.items[at]);
    const ray towards = {.mesh = mesh, .line.from = from.point, .along = g.to_target};
    uint32_t side = first_exit(&towards, from.triangle);
    side = side == PXMI_NONE ? 3 * from.triangle : side;
    for (int k = 0; k < 3; k++, side = pxmi_next_side(side)) {
        const pxmi_segment edge = pxmi_segment_of(&mesh->triangles, side);
        if (pxmi_turn(edge, from.point) > 0)
            look_through(&g, (window){pxmi_minus(edge.from, from.point),
                                      pxmi_minus(edge.to, from.point), side, 0, 0});
    }
}
