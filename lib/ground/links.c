/* Links the nodes. All is done twice, to count and then to fill, so that threads can share it. */
#include "ground/network.h"

enum {
    NODES_FOR_A_TASK = 2,
    /* Rows of columns or seats give countless long lines of sight. Once there are more links and
     * crossings than the first, a link may pass only as many nodes as the second. */
    MOST_IN_FULL = 1000000,
    MOST_PASSED_IN_CLUTTER = 8
};

/* People would rather walk this many seconds longer than take a lift. Chosen. */
static const double LIFT_RELUCTANCE = 10;

typedef struct {
    const pxmi_ground *ground;
    const pxmi_works *works;
    uint32_t end; /* of the nodes to link */
} job;

/* Makes the links from one node to later ones. */
typedef struct {
    pxmi_lookout lookout;
    const pxmi_ground *ground;
    uint32_t node;
    pxmi_link_tally at;
} linker;

static void add_link(linker *l, pxmi_way_link link)
{
    link.ends[0] = l->node;
    link.first_neck = (uint32_t)l->at.necks;
    if (l->ground->network->links)
        l->ground->network->links[l->at.links] = link;
    l->at.links++;
    l->at.necks += link.neck_count;
}

static void add_crossing(linker *l, pxmi_way_link *link, uint32_t neck)
{
    if (l->ground->network->links)
        l->ground->network->crossed[l->at.necks + link->neck_count] = neck;
    link->neck_count++;
}

static void link_if_useful(pxmi_lookout *lookout, uint32_t other)
{
    linker *l = (linker *)lookout;
    const pxmi_network *network = l->ground->network;
    if (other <= l->node)
        return;
    const pxmi_node *from = &network->nodes[l->node], *to = &network->nodes[other];
    const pxm_point line = pxmi_minus(to->at.point, from->at.point);
    const double length = pxmi_length(line);
    if (!pxmi_is_taut(from, line, length) || !pxmi_is_taut(to, line, length))
        return;
    uint32_t necks[PXMI_MOST_PASSED];
    pxmi_stretch stretch = {.necks = necks, .capacity = PXMI_MOST_PASSED};
    if (!pxmi_trace(l->ground, from->at, pxmi_whereabouts_of(to->at), &stretch))
        return;
    pxmi_way_link link = {.ends[1] = other, .length = (float)length, .paced = (float)stretch.paced};
    for (int back = 0; back < 2; back++)
        link.costs[back] = stretch.against[back] > 1e-6 ? INFINITY : (float)stretch.costs[back];
    for (uint32_t i = 0; i < stretch.count && stretch.count <= PXMI_MOST_PASSED; i++)
        add_crossing(l, &link, necks[i]);
    if (stretch.count > PXMI_MOST_PASSED && network->links) {
        stretch =
            (pxmi_stretch){.necks = network->crossed + l->at.necks, .capacity = stretch.count};
        pxmi_trace(l->ground, from->at, pxmi_whereabouts_of(to->at), &stretch);
    }
    link.neck_count = stretch.count;
    add_link(l, link);
}

static void link_over_mouth(linker *l)
{
    const pxmi_network *network = l->ground->network;
    const pxmi_node *pair = &network->nodes[l->node];
    const float length = (float)(2 * PXMI_NODE_OFFSET);
    pxmi_way_link link = {
        .ends[1] = l->node + 1, .costs = {length, length}, .length = length, .paced = length};
    add_crossing(l, &link, pair->neck);
    const pxmi_lists *near = &network->meshes[pair->at.floor].necks;
    for (uint32_t at = near->first[pair->at.triangle]; at < near->first[pair->at.triangle + 1];
         at++)
        if (pxmi_segments_meet(network->necks[near->items[at]].line,
                               (pxmi_segment){pair[0].at.point, pair[1].at.point}))
            add_crossing(l, &link, near->items[at]);
    add_link(l, link);
}

double pxmi_round_trip_seconds(const pxmi_shaft *shaft)
{
    /* Two halts, and each rider takes about a second to get in and another to get out. */
    return 2 * ((shaft->stop_count - 1) * shaft->given.travel_seconds + shaft->given.door_seconds +
                shaft->given.capacity);
}

static void link_rides(linker *l)
{
    const pxmi_network *network = l->ground->network;
    const pxmi_node *node = &network->nodes[l->node];
    const pxmi_shaft *shaft = &l->ground->floors[network->necks[node->neck].floor].shaft;
    for (uint32_t stops = 1; node->stop + stops < shaft->stop_count; stops++) {
        const double seconds = stops * shaft->given.travel_seconds + shaft->given.door_seconds;
        const float cost =
            (float)(PXMI_USUAL_SPEED *
                    (seconds + pxmi_round_trip_seconds(shaft) / 2 + LIFT_RELUCTANCE));
        pxmi_way_link link = {.ends[1] = l->node + stops,
                              .costs = {cost, cost},
                              .length = (float)seconds,
                              .paced = (float)seconds};
        add_crossing(l, &link, node->neck);
        add_crossing(l, &link, node[stops].neck);
        add_link(l, link);
    }
}

static void link_some(void *work, uint32_t task)
{
    const job *j = work;
    const pxmi_network *network = j->ground->network;
    const uint32_t first = j->works->nodes_linked + task * NODES_FOR_A_TASK;
    for (uint32_t n = first; n < first + NODES_FOR_A_TASK && n < j->end; n++) {
        const pxmi_node *node = &network->nodes[n];
        linker l = {{node->at, link_if_useful, node->kind == PXMI_AT_BORDER, .longest = INFINITY,
                     .most_passed = j->works->most_passed},
                    j->ground,
                    n,
                    j->works->starts[n]};
        if (node->kind == PXMI_AT_MOUTH && node->stop == 0)
            link_over_mouth(&l);
        if (node->kind == PXMI_AT_LIFT)
            link_rides(&l);
        pxmi_look_round(network, &l.lookout);
        j->works->starts[n] = l.at;
    }
}

static pxm_status list_arcs(pxmi_ground *ground)
{
    pxmi_network *network = ground->network;
    const pxmi_way_link *links = network->links;
    PXMI_NEW(&ground->derived, network->first_arc, (size_t)network->node_count + 2);
    PXMI_NEW(&ground->derived, network->arcs, 2 * (size_t)network->link_count);
    for (uint32_t l = 0; l < network->link_count; l++)
        for (int end = 0; end < 2; end++)
            network->first_arc[links[l].ends[end] + 2]++;
    for (uint32_t n = 0; n < network->node_count; n++)
        network->first_arc[n + 2] += network->first_arc[n + 1];
    for (uint32_t l = 0; l < network->link_count; l++)
        for (int end = 0; end < 2; end++)
            network->arcs[network->first_arc[links[l].ends[1 - end] + 1]++] =
                (pxmi_arc){links[l].ends[end], l, links[l].costs[end]};
    return PXM_OK;
}

static pxm_status count_links(pxmi_ground *ground, pxmi_works *works, uint32_t first)
{
    pxmi_network *network = ground->network;
    pxmi_link_tally *total = &works->starts[network->node_count];
    for (uint32_t n = first; n < works->nodes_linked; n++) {
        const pxmi_link_tally made = works->starts[n];
        works->starts[n] = *total;
        *total = (pxmi_link_tally){total->links + made.links, total->necks + made.necks};
    }
    if (works->most_passed == 0 && total->links + total->necks > MOST_IN_FULL) {
        works->most_passed = MOST_PASSED_IN_CLUTTER;
        works->nodes_linked = 0;
        memset(works->starts, 0, ((size_t)network->node_count + 1) * sizeof *works->starts);
    }
    PXMI_LIMIT("the number of lines of sight between corners, with the necks that they cross",
               total->links + total->necks, PXM_MAX_SITES);
    if (works->nodes_linked < network->node_count)
        return PXM_OK;
    works->nodes_linked = 0;
    network->link_count = (uint32_t)total->links;
    network->crossed_count = (uint32_t)total->necks;
    PXMI_NEW(&ground->derived, network->crossed, total->necks);
    PXMI_NEW(&ground->derived, network->links, total->links);
    return PXM_OK;
}

pxm_status pxmi_link_nodes(pxmi_ground *ground, pxmi_heap *scratch, pxmi_works *works,
                           uint32_t nodes)
{
    const pxmi_network *network = ground->network;
    if (!works->starts)
        PXMI_NEW(scratch, works->starts, (size_t)network->node_count + 1);
    const uint32_t first = works->nodes_linked;
    job j = {ground, works, PXMI_MIN(first + nodes, network->node_count)};
    pxmi_parallel(ground->workers, link_some, &j,
                  (j.end - first + NODES_FOR_A_TASK - 1) / NODES_FOR_A_TASK);
    works->nodes_linked = j.end;
    if (!network->links)
        return count_links(ground, works, first);
    works->is_done = j.end == network->node_count;
    return works->is_done ? list_arcs(ground) : PXM_OK;
}
