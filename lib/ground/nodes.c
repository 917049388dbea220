/* Sets out the nodes, at which ways may bend. */
#include "ground/network.h"

enum {
    MOST_SECTORS = 12,
    MOST_AT_MOUTH = 24
};

/* The metres between nodes along a mouth, and from its ends. */
static const double MOUTH_SPACING = 0.4, MOUTH_INSET = 0.15;
/* The least metres between nodes along a border, and how many a floor should have at most. */
static const double BORDER_SPACING = 1, USUAL_BORDER_NODES = 1500;
/* Ways keep this many metres from ground that costs more. */
static const double BORDER_OFFSET = 0.25;
/* Directions with a smaller sine between them do not divide a corner. */
static const double THINNEST_SECTOR = 0.01;

static bool is_on_floor(const pxmi_network *network, pxmi_footing at)
{
    return network->meshes[at.floor].is_walkable[at.triangle];
}

static pxm_status add_node(pxmi_ground *ground, pxmi_network *network, pxmi_node node)
{
    PXMI_RESERVE(&ground->derived, network->nodes, (size_t)network->node_count + 1);
    network->nodes[network->node_count++] = node;
    return PXM_OK;
}

static pxmi_footing footing(const pxmi_network *network, uint32_t floor, pxm_point point)
{
    return pxmi_footing_at(network, (pxmi_whereabouts){floor, point}, PXMI_NONE);
}

/* They come in pairs: first the node on the floor, then the one on the flight. */
static pxm_status add_mouth(pxmi_ground *ground, pxmi_network *network, const pxmi_mouth *mouth)
{
    const uint32_t neck = network->neck_count;
    PXMI_TRY(pxmi_add_neck(
        ground, network,
        (pxmi_neck){.line = mouth->line, .kind = PXMI_MOUTH, .floor = mouth->flight}));
    const double width = network->necks[neck].width;
    const pxm_point along = pxmi_direction_of(mouth->line);
    const pxm_point offset = pxmi_scaled(pxmi_left_of(along), PXMI_NODE_OFFSET);
    const int gaps = (int)fmin(ceil((width - 2 * MOUTH_INSET) / MOUTH_SPACING), MOST_AT_MOUTH);
    for (int k = 0; k <= gaps; k++) {
        const double metres = MOUTH_INSET + (width - 2 * MOUTH_INSET) * k / PXMI_MAX(gaps, 1);
        const pxm_point point = pxmi_plus(mouth->line.from, pxmi_scaled(along, metres));
        const pxmi_footing pair[] = {footing(network, mouth->floor, pxmi_plus(point, offset)),
                                     footing(network, mouth->flight, pxmi_minus(point, offset))};
        const double room = pxmi_wall_distance(&ground->floors[mouth->flight].walls, point,
                                               PXMI_ON_FOOT | PXMI_PAST_DOORS, 1);
        if (!is_on_floor(network, pair[0]) || room < MOUTH_INSET / 2)
            continue;
        for (uint32_t i = 0; i < 2; i++)
            PXMI_TRY(
                add_node(ground, network,
                         (pxmi_node){pair[i], .kind = PXMI_AT_MOUTH, .neck = neck, .stop = i}));
    }
    return PXM_OK;
}

static pxm_status add_landings(pxmi_ground *ground, pxmi_network *network, uint32_t lift)
{
    const pxmi_shaft *shaft = &ground->floors[lift].shaft;
    for (uint32_t stop = 0; stop < shaft->stop_count; stop++) {
        const pxm_point point = shaft->centre;
        PXMI_TRY(
            add_node(ground, network,
                     (pxmi_node){footing(network, shaft->stops[stop], point), .kind = PXMI_AT_LIFT,
                                 .neck = network->neck_count, .stop = stop}));
        PXMI_TRY(pxmi_add_neck(ground, network,
                               (pxmi_neck){{point, point}, .kind = PXMI_LANDING, .floor = lift}));
        network->necks[network->neck_count - 1].width = shaft->width;
    }
    return PXM_OK;
}

pxm_status pxmi_add_joining_nodes(pxmi_ground *ground, pxmi_network *network)
{
    for (uint32_t f = 0; f < ground->floor_count; f++) {
        const pxmi_floor *floor = &ground->floors[f];
        for (int end = 0; end < 2 && pxmi_is_flight(floor); end++)
            PXMI_TRY(add_mouth(ground, network, &floor->flight.ends[end]));
        if (floor->kind == PXM_FLOOR_LIFT)
            PXMI_TRY(add_landings(ground, network, f));
    }
    return PXM_OK;
}

/* The directions in which a body can touch a corner, clockwise, and where they are divided. */
typedef struct {
    pxm_point bounds[MOST_SECTORS + 1];
    int count;
} sectors;

static void divide(sectors *s, pxm_point direction)
{
    for (int i = 0; i < s->count && s->count < MOST_SECTORS; i++)
        if (pxmi_cross(direction, s->bounds[i]) > THINNEST_SECTOR &&
            pxmi_cross(s->bounds[i + 1], direction) > THINNEST_SECTOR) {
            memmove(&s->bounds[i + 2], &s->bounds[i + 1],
                    (size_t)(s->count++ - i) * sizeof direction);
            s->bounds[i + 1] = direction;
            return;
        }
}

/* A neck may be barred, so ways need a node on each side of it. */
static void divide_by_necks(const pxmi_network *network, uint32_t floor, const pxmi_corner *corner,
                            sectors *s)
{
    const pxmi_lists *necks = &network->meshes[floor].necks;
    const uint32_t triangle = footing(network, floor, corner->point).triangle;
    for (uint32_t at = necks->first[triangle]; at < necks->first[triangle + 1]; at++) {
        const pxmi_segment line = network->necks[necks->items[at]].line;
        for (int end = 0; end < 2 && pxmi_distance_to(line, corner->point) < PXMI_NECK_OVERLAP;
             end++)
            if (pxmi_distance(end ? line.to : line.from, corner->point) > 2 * PXMI_NECK_OVERLAP)
                divide(s, pxmi_scaled(pxmi_direction_of(line), end ? 1 : -1));
    }
}

pxm_status pxmi_add_corner_nodes(pxmi_ground *ground, pxmi_network *network, uint32_t floor,
                                 pxmi_corners corners)
{
    for (const pxmi_corner *c = corners.items; c < corners.items + corners.count; c++) {
        sectors s = {{pxmi_left_of(c->in), pxmi_left_of(c->out)}, 1};
        if (pxmi_dot(c->in, c->out) < -0.2)
            divide(&s, pxmi_unit_or(pxmi_minus(c->in, c->out), c->in));
        divide_by_necks(network, floor, c, &s);
        for (int i = 0; i < s.count; i++) {
            const pxm_point outward = pxmi_unit_or(pxmi_plus(s.bounds[i], s.bounds[i + 1]), c->in);
            const double offset = PXMI_NODE_OFFSET / fmax(pxmi_dot(outward, s.bounds[i]), 0.5);
            const pxmi_node node = {
                footing(network, floor, pxmi_plus(c->point, pxmi_scaled(outward, offset))), outward,
                (float)fabs(pxmi_cross(outward, s.bounds[i])), .kind = PXMI_AT_CORNER};
            if (is_on_floor(network, node.at))
                PXMI_TRY(add_node(ground, network, node));
        }
    }
    return PXM_OK;
}

/* Whether a side is on a border, and on its cheaper bank, or on either if they cost the same. */
static bool has_nodes(const pxmi_mesh *mesh, uint32_t side)
{
    const pxmi_side *own = &mesh->triangles.sides[side];
    if (own->marks != PXMI_IS_BORDER || !mesh->is_walkable[side / 3] ||
        !mesh->is_walkable[own->twin / 3])
        return false;
    const pxmi_terrain *here = &mesh->terrain[side / 3], *there = &mesh->terrain[own->twin / 3];
    const bool turns =
        here->direction[0] != there->direction[0] || here->direction[1] != there->direction[1];
    return here->cost < there->cost || turns;
}

static pxm_status add_border_node(pxmi_ground *ground, pxmi_network *network, uint32_t floor,
                                  pxm_point on_border, pxm_point away)
{
    const pxmi_floor *on = &ground->floors[floor];
    const pxm_point point = pxmi_plus(on_border, pxmi_scaled(away, BORDER_OFFSET));
    if (!pxmi_has_room(on, point, ground->options.spacing / 2) ||
        !pxmi_sees(&on->walls, pxmi_between(on_border, point, 0.01), point, PXMI_PAST_DOORS))
        return PXM_OK;
    return add_node(ground, network,
                    (pxmi_node){footing(network, floor, point), .kind = PXMI_AT_BORDER});
}

/* The direction of the next border or wall from the end of a side, on the same bank. */
static pxm_point direction_after(const pxmi_triangulation *triangles, uint32_t side)
{
    uint32_t next = pxmi_next_side(side);
    while (!triangles->sides[next].marks)
        next = pxmi_next_side(triangles->sides[next].twin);
    return pxmi_direction_of(pxmi_segment_of(triangles, next));
}

pxm_status pxmi_add_border_nodes(pxmi_ground *ground, pxmi_network *network, uint32_t floor)
{
    const pxmi_mesh *mesh = &network->meshes[floor];
    const pxmi_triangulation *triangles = &mesh->triangles;
    double total = 0;
    for (uint32_t s = 0; s < 3 * triangles->triangle_count; s++)
        if (has_nodes(mesh, s))
            total += pxmi_distance(triangles->sides[s].from, pxmi_segment_of(triangles, s).to);
    const double spacing = fmax(BORDER_SPACING, total / USUAL_BORDER_NODES);
    for (uint32_t s = 0; s < 3 * triangles->triangle_count; s++) {
        if (!has_nodes(mesh, s))
            continue;
        const pxmi_segment edge = pxmi_segment_of(triangles, s);
        const pxm_point in = pxmi_direction_of(edge), out = direction_after(triangles, s);
        const double length = pxmi_distance(edge.from, edge.to);
        const bool juts = pxmi_cross(in, out) < -THINNEST_SECTOR;
        const int count = juts && length < spacing ? 0 : (int)ceil(length / spacing);
        for (int k = 0; k < count; k++)
            PXMI_TRY(add_border_node(ground, network, floor,
                                     pxmi_between(edge.from, edge.to, (k + 0.5) / count),
                                     pxmi_left_of(in)));
        if (juts)
            PXMI_TRY(add_border_node(ground, network, floor, edge.to,
                                     pxmi_unit_or(pxmi_minus(in, out), in)));
    }
    return PXM_OK;
}
