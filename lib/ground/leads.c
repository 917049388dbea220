/* Works out a field: by Dijkstra's method, back from the nodes that see the goal. */
#include "ground/frontier.h"

double pxmi_rim_toll(const pxmi_ground *ground, const pxmi_field *field, uint32_t piece,
                     pxm_point point)
{
    const pxmi_goal *goal = field->goal;
    const pxmi_walls *walls = &ground->floors[goal->floor].walls;
    if (!field->key.minds_doors || walls->door_count == 0)
        return 0;
    const bool is_barred =
        goal->pieces[piece].is_at_door &&
        pxmi_wall_distance(walls, point, PXMI_PAST_WALLS, goal->spacing) < goal->spacing;
    return is_barred || !pxmi_is_within(walls, goal, point, 1e-3, true) ? PXMI_SHUT : 0;
}

/* Whether the rim is nearer at this piece than just before and after it. If that point is hidden,
 * the best way bends round what hides it. */
static bool is_locally_nearest(const pxmi_goal *goal, uint32_t piece, pxm_point point)
{
    const pxmi_rim_piece *own = &goal->pieces[piece];
    const pxm_point along = pxmi_minus(own->segment.to, own->segment.from);
    if (pxmi_dot(pxmi_minus(point, own->segment.from), along) <= 0 && piece > 0 && own[-1].goes_on)
        return false;
    return !own->goes_on || pxmi_dot(pxmi_minus(point, own->segment.to), along) < 0 ||
           pxmi_dot(pxmi_minus(point, own[1].segment.from),
                    pxmi_minus(own[1].segment.to, own[1].segment.from)) <= 0;
}

pxmi_lead pxmi_lead_to_rim(const pxmi_ground *ground, const pxmi_field *field, pxmi_footing from,
                           const pxmi_node *node)
{
    const pxmi_goal *goal = field->goal;
    pxmi_lead best = {INFINITY, INFINITY, PXMI_LEADS_NOWHERE};
    for (uint32_t p = 0; p < goal->piece_count && from.floor == goal->floor; p++) {
        if (!is_locally_nearest(goal, p, from.point))
            continue;
        const pxm_point aim = pxmi_nearest_on(goal->pieces[p].segment, from.point);
        const double length = pxmi_distance(aim, from.point);
        pxmi_stretch stretch = {.key = &field->key};
        if (length * ground->network->least_cost >= best.cost ||
            (node && !pxmi_is_taut(node, pxmi_minus(aim, from.point), length)) ||
            !pxmi_trace(ground, from, (pxmi_whereabouts){goal->floor, aim}, &stretch))
            continue;
        const double cost = pxmi_cost_of(&stretch, !node) + pxmi_rim_toll(ground, field, p, aim);
        if (cost < best.cost)
            best = (pxmi_lead){cost, (float)length, PXMI_LEADS_TO_RIM | p};
    }
    return best;
}

static pxmi_lead first_lead(const pxmi_ground *ground, const pxmi_field *field,
                            const pxmi_node *node)
{
    const pxmi_whereabouts beside = {node->at.floor, pxmi_beside(node, field->key.spacing)};
    if (pxmi_is_in(ground, field->goal, beside, field->key.minds_doors) &&
        pxmi_is_in(ground, field->goal, pxmi_whereabouts_of(node->at), field->key.minds_doors))
        return (pxmi_lead){0, 0, PXMI_IS_THERE};
    return pxmi_lead_to_rim(ground, field, node->at, node);
}

/* With a finite `reach` it is a trail: it ends so many metres from the goal, and takes no lifts. */
static void lead_to_goal(const pxmi_ground *ground, pxmi_field *field, uint32_t *queue,
                         double reach)
{
    const pxmi_network *network = ground->network;
    pxmi_lead *leads = field->leads;
    pxmi_frontier f = {leads, queue, queue + network->node_count, 0};
    for (uint32_t n = 0; n < network->node_count; n++) {
        f.places[n] = PXMI_NONE;
        const bool is_near =
            pxmi_distance(network->nodes[n].at.point, *field->goal->points) < reach;
        leads[n] = is_near ? first_lead(ground, field, &network->nodes[n])
                           : (pxmi_lead){INFINITY, INFINITY, PXMI_LEADS_NOWHERE};
        if (leads[n].cost < INFINITY)
            pxmi_offer(&f, n);
    }
    while (f.count > 0) {
        const uint32_t node = pxmi_take_cheapest(&f);
        for (uint32_t a = network->first_arc[node]; a < network->first_arc[node + 1]; a++) {
            const pxmi_arc arc = network->arcs[a];
            double cost = leads[node].cost + arc.cost;
            if (cost >= leads[arc.from].cost)
                continue;
            const pxmi_way_link *link = &network->links[arc.link];
            if (reach < INFINITY && (leads[node].metres > reach || pxmi_is_ride(network, link)))
                continue;
            for (uint32_t i = 0; i < link->neck_count; i++)
                cost += pxmi_toll(ground, &field->key, network->crossed[link->first_neck + i]);
            if (cost >= leads[arc.from].cost)
                continue;
            leads[arc.from] = (pxmi_lead){cost, leads[node].metres + link->length, arc.link};
            pxmi_offer(&f, arc.from);
        }
    }
    field->is_stale = false;
}

void pxmi_make_field(const pxmi_ground *ground, pxmi_field *field, uint32_t *queue)
{
    lead_to_goal(ground, field, queue, INFINITY);
}

pxm_status pxmi_lay_trail(const pxmi_ground *ground, pxmi_heap *heap, pxmi_trail *trail,
                          pxmi_field_key key, pxmi_whereabouts to, double reach)
{
    PXMI_RESERVE(heap, trail->field.leads, ground->network->node_count);
    trail->piece = (pxmi_rim_piece){.segment = {to.point, to.point}};
    trail->goal = (pxmi_goal){.points = &trail->piece.segment.from,
                              .point_count = 1,
                              .floor = to.floor,
                              .spacing = key.spacing,
                              .box = {to.point, to.point},
                              .pieces = &trail->piece,
                              .piece_count = 1};
    trail->field.key = key;
    trail->field.goal = &trail->goal;
    lead_to_goal(ground, &trail->field, ground->network->queues,
                 fmin(reach, 4 * PXMI_MAX_COORDINATE));
    return PXM_OK;
}
