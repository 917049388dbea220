/* How far it is from a point round the corners, for something that needs no room, such as a sound.
 */
#include "ground/frontier.h"

/* A spread lists every node, in order, if it reaches more than so many and this share of all. */
enum {
    FEW_NODES = 12,
    DENSE_SHARE = 8
};

typedef struct {
    pxmi_lookout lookout;
    const pxmi_ground *ground;
    pxmi_frontier frontier;      /* while spreading */
    pxmi_lead *leads;            /* likewise */
    const pxmi_reached *reached; /* while asking: by node */
} wave;

static bool is_shut(const pxmi_ground *ground, const uint32_t *necks, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        const pxmi_neck *neck = &ground->network->necks[necks[i]];
        if (neck->kind == PXMI_DOORWAY && !pxmi_is_open(ground, neck->doors[0]))
            return true;
    }
    return false;
}

bool pxmi_is_in_sight(const pxmi_ground *ground, pxmi_whereabouts from, pxmi_whereabouts to)
{
    if (from.floor == to.floor)
        return pxmi_sees(&ground->floors[from.floor].walls, from.point, to.point,
                         PXMI_PAST_OPEN_DOORS);
    if (ground->floors[from.floor].mouth_count == 0 || ground->floors[to.floor].mouth_count == 0)
        return false;
    uint32_t necks[PXMI_MOST_PASSED];
    pxmi_stretch stretch = {
        .necks = necks, .capacity = PXMI_MOST_PASSED, .may_change_floors = true};
    return pxmi_trace(ground, pxmi_footing_at(ground->network, from, PXMI_NONE), to, &stretch) &&
           !is_shut(ground, necks, PXMI_MIN(stretch.count, (uint32_t)PXMI_MOST_PASSED));
}

/* The length of the line to a node, if a way shorter than `most` could bend there; else infinity.
 */
static double taut_length(const pxmi_node *node, pxm_point from, double most)
{
    const pxm_point line = pxmi_minus(node->at.point, from);
    const double length = pxmi_length(line);
    return length < most && node->kind != PXMI_AT_BORDER && pxmi_is_taut(node, line, length)
               ? length
               : INFINITY;
}

/* A look round knows of walls, but not of doors. */
static double seen_length(const wave *w, uint32_t number, double most)
{
    const pxmi_node *node = &w->ground->network->nodes[number];
    const pxmi_walls *walls = &w->ground->floors[node->at.floor].walls;
    const double length = taut_length(node, w->lookout.from.point, most);
    return length < INFINITY && walls->door_count > 0 &&
                   !pxmi_sees(walls, w->lookout.from.point, node->at.point, PXMI_PAST_WALLS)
               ? INFINITY
               : length;
}

static void start_at(pxmi_lookout *lookout, uint32_t node)
{
    wave *w = (wave *)lookout;
    const double length = seen_length(w, node, lookout->reach);
    if (length < w->leads[node].cost) {
        w->leads[node].cost = length;
        pxmi_offer(&w->frontier, node);
    }
}

/* Between spreads, no node has a cost or is on the frontier. */
static pxm_status prepare(pxmi_heap *heap, pxmi_spreads *all, uint32_t nodes)
{
    PXMI_LIMIT("the number of corners that the sources of a field reach",
               (double)all->count + nodes, INT32_MAX);
    PXMI_RESERVE(heap, all->reached, (size_t)all->count + nodes);
    if (all->node_count == nodes && all->queue)
        return PXM_OK;
    PXMI_RESERVE(heap, all->leads, nodes);
    PXMI_RESERVE(heap, all->queue, 2 * (size_t)nodes);
    for (uint32_t n = 0; n < nodes; n++) {
        all->leads[n].cost = INFINITY;
        all->queue[nodes + n] = PXMI_NONE;
    }
    all->node_count = nodes;
    return PXM_OK;
}

static void pass_on(wave *w, uint32_t node)
{
    const pxmi_network *network = w->ground->network;
    for (uint32_t a = network->first_arc[node]; a < network->first_arc[node + 1]; a++) {
        const pxmi_arc arc = network->arcs[a];
        const pxmi_way_link *link = &network->links[arc.link];
        const double metres = w->leads[node].cost + link->length;
        if (metres < w->lookout.reach && metres < w->leads[arc.from].cost &&
            network->nodes[arc.from].kind != PXMI_AT_BORDER && !pxmi_is_ride(network, link) &&
            !is_shut(w->ground, network->crossed + link->first_neck, link->neck_count)) {
            w->leads[arc.from].cost = metres;
            pxmi_offer(&w->frontier, arc.from);
        }
    }
}

/* Whether nothing in its reach could bend it. A quick test, which may say no in vain. */
static bool is_in_the_open(const pxmi_ground *ground, const pxmi_spread *spread)
{
    const pxmi_mesh *mesh = &ground->network->meshes[spread->from.floor];
    const pxmi_floor *floor = &ground->floors[spread->from.floor];
    const double reach = spread->reach + 2 * PXMI_NODE_OFFSET;
    if (reach > fmin(PXMI_CORNER_SIGHT, ground->options.reaches[PXMI_WALL_INDEXES - 1]) ||
        floor->kind == PXM_FLOOR_LIFT)
        return false;
    size_t count;
    const uint32_t *near = pxmi_walls_near(&mesh->corner_index, spread->from.point, &count);
    for (size_t c = 0; c < count; c++) {
        const pxm_point offset = pxmi_minus(mesh->corners[near[c]].from, spread->from.point);
        if (pxmi_dot(offset, offset) < reach * reach)
            return false;
    }
    return (floor->mouth_count == 0 && floor->walls.door_count == 0) ||
           pxmi_wall_distance(&floor->walls, spread->from.point, 0, reach) >= reach;
}

pxm_status pxmi_add_spread(const pxmi_ground *ground, pxmi_heap *heap, pxmi_spreads *all,
                           pxmi_spread *spread, uint32_t triangle)
{
    const pxmi_network *network = ground->network;
    const uint32_t nodes = network->node_count;
    spread->first = all->count;
    spread->count = 0;
    if (nodes == 0 || spread->reach == 0 || is_in_the_open(ground, spread))
        return PXM_OK;
    PXMI_TRY(prepare(heap, all, nodes));
    wave w = {{pxmi_footing_at(network, spread->from, triangle - 1), start_at, .longest = INFINITY,
               .reach = spread->reach},
              ground,
              {all->leads, all->queue, all->queue + nodes, 0},
              .leads = all->leads};
    pxmi_look_round(network, &w.lookout);
    pxmi_reached *reached = all->reached + all->count;
    while (w.frontier.count > 0) {
        const uint32_t node = pxmi_take_cheapest(&w.frontier);
        reached[spread->count++] = (pxmi_reached){node, (float)w.leads[node].cost};
        pass_on(&w, node);
    }
    if (spread->count == nodes ||
        (spread->count > FEW_NODES && spread->count > nodes / DENSE_SHARE))
        for (spread->count = 0; spread->count < nodes; spread->count++)
            reached[spread->count] =
                (pxmi_reached){spread->count, (float)w.leads[spread->count].cost};
    for (uint32_t i = 0; i < spread->count; i++)
        w.leads[reached[i].node].cost = INFINITY;
    all->count += spread->count;
    return PXM_OK;
}

static void arrive_by(pxmi_lookout *lookout, uint32_t node)
{
    const wave *w = (wave *)lookout;
    const double before = w->reached[node].metres;
    if (before < lookout->longest)
        lookout->longest =
            fmin(lookout->longest, before + seen_length(w, node, lookout->longest - before));
}

double pxmi_metres_round(const pxmi_ground *ground, const pxmi_spreads *all,
                         const pxmi_spread *spread, pxmi_whereabouts to)
{
    if (spread->count == 0)
        return INFINITY;
    const pxmi_network *network = ground->network;
    const pxmi_reached *reached = all->reached + spread->first;
    double least = spread->reach;
    if (spread->count == network->node_count && spread->count > FEW_NODES) {
        wave w = {{pxmi_footing_at(network, to, PXMI_NONE), arrive_by, .target = spread->from.point,
                   .longest = least},
                  ground,
                  .reached = reached};
        pxmi_look_round(network, &w.lookout);
        return w.lookout.longest < least ? w.lookout.longest : INFINITY;
    }
    for (const pxmi_reached *r = reached; r < reached + spread->count; r++) {
        const pxmi_node *node = &network->nodes[r->node];
        const double length =
            node->at.floor == to.floor ? taut_length(node, to.point, least - r->metres) : INFINITY;
        if (length < INFINITY && pxmi_is_in_sight(ground, to, pxmi_whereabouts_of(node->at)))
            least = r->metres + length;
    }
    return least < spread->reach ? least : INFINITY;
}
