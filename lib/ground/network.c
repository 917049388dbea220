/* Builds the network of ways, stage by stage. */
#include "ground/network.h"

/* The share of the work that comes before the links. */
static const double FLOORS_SHARE = 0.1;

enum {
    NODES_AT_ONCE = 128
};

static pxm_status list_nodes(pxmi_ground *ground, pxmi_heap *scratch, uint32_t floor)
{
    const pxmi_network *network = ground->network;
    pxmi_mesh *mesh = &network->meshes[floor];
    pxmi_keyed *pairs = NULL;
    size_t count = 0;
    for (uint32_t n = 0; n < network->node_count; n++)
        if (network->nodes[n].at.floor == floor) {
            PXMI_RESERVE(scratch, pairs, count + 1);
            pairs[count++] = (pxmi_keyed){network->nodes[n].at.triangle, n};
        }
    return pxmi_make_lists(&mesh->nodes, &ground->derived, mesh->triangles.triangle_count, pairs,
                           count);
}

static double least_cost_on(const pxmi_floor *floor, const pxmi_mesh *mesh)
{
    double least = 1;
    for (uint32_t t = 0; mesh->terrain && t < mesh->triangles.triangle_count; t++)
        least = PXMI_MIN(least, mesh->terrain[t].cost);
    const pxm_point axis = floor->flight.axis;
    return least * fmin(pxmi_cost_on(floor, axis), pxmi_cost_on(floor, pxmi_scaled(axis, -1)));
}

static pxm_status mesh_floor(pxmi_ground *ground, pxmi_heap *scratch, uint32_t f)
{
    if (f == 0) {
        PXMI_NEW(&ground->derived, ground->network, 1);
        *ground->network = (pxmi_network){.least_cost = 1, .round = 1};
        PXMI_NEW(&ground->derived, ground->network->meshes, ground->floor_count);
    }
    pxmi_network *network = ground->network;
    PXMI_TRY(pxmi_make_mesh(ground, scratch, f, &network->meshes[f]));
    network->meshes[f].least_cost = least_cost_on(&ground->floors[f], &network->meshes[f]);
    network->least_cost = fmin(network->least_cost, network->meshes[f].least_cost);
    return f + 1 == ground->floor_count ? pxmi_add_joining_nodes(ground, network) : PXM_OK;
}

static pxm_status add_nodes(pxmi_ground *ground, pxmi_heap *scratch, uint32_t f)
{
    pxmi_network *network = ground->network;
    pxmi_corners corners = {0};
    PXMI_NEW(scratch, corners.items, 0);
    PXMI_TRY(pxmi_find_corners(ground, scratch, f, &network->meshes[f], &corners));
    PXMI_TRY(pxmi_index_corners(ground, f, corners, &network->meshes[f]));
    PXMI_TRY(pxmi_find_necks(ground, scratch, network, f, corners));
    PXMI_TRY(pxmi_add_corner_nodes(ground, network, f, corners));
    if (ground->floors[f].has_zones)
        PXMI_TRY(pxmi_add_border_nodes(ground, network, f));
    return list_nodes(ground, scratch, f);
}

pxm_status pxmi_build_ways(pxmi_ground *ground, pxmi_heap *scratch, pxmi_works *works, double share,
                           pxmi_pacer *pacer, double fraction)
{
    const uint32_t floors = ground->floor_count;
    while (works->floors_noded < floors) {
        if (works->floors_meshed + works->floors_noded > 2 * floors * share / FLOORS_SHARE)
            return PXM_OK;
        const bool meshes = works->floors_meshed < floors;
        const uint32_t f = meshes ? works->floors_meshed++ : works->floors_noded++;
        PXMI_TRY(pxmi_pace(pacer, 6000.0 * ground->floors[f].walls.count, fraction));
        PXMI_TRY((meshes ? mesh_floor : add_nodes)(ground, scratch, f));
    }
    const pxmi_network *network = ground->network;
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): there is a floor, and its mesh made it.
    const double due = 2.0 * network->node_count * (share - FLOORS_SHARE) / (1 - FLOORS_SHARE);
    while (!works->is_done) {
        const double behind =
            due - works->nodes_linked - (network->links ? network->node_count : 0);
        const uint32_t nodes =
            share >= 1 ? NODES_AT_ONCE : (uint32_t)PXMI_CLAMP(behind, 0, NODES_AT_ONCE);
        if (nodes == 0)
            break;
        PXMI_TRY(pxmi_pace(pacer, 50000.0 * PXMI_MIN(nodes, network->node_count), fraction));
        PXMI_TRY(pxmi_link_nodes(ground, scratch, works, nodes));
    }
    return PXM_OK;
}

pxm_status pxmi_prepare_ways(pxmi_ground *ground, pxmi_pacer *pacer, double fraction)
{
    PXMI_TRY(pxmi_lay_walls(ground));
    if (ground->network)
        return PXM_OK;
    pxmi_heap scratch = pxmi_heap_like(ground->heap);
    const pxm_status status =
        pxmi_build_ways(ground, &scratch, &(pxmi_works){0}, 1, pacer, fraction);
    pxmi_heap_close(&scratch);
    if (status != PXM_OK)
        pxmi_forget_ways(ground);
    return status;
}

/* The necks of mouths and landings come first, in the order of the floors. */
uint32_t pxmi_neck_of_mouth(const pxmi_ground *ground, const pxmi_mouth *mouth)
{
    const pxmi_neck *necks = ground->network->necks;
    uint32_t neck = 0;
    while (necks[neck].floor != mouth->flight)
        neck++;
    return neck + (pxmi_distance_to(necks[neck].line, pxmi_middle_of(mouth->line)) > 0.01);
}

uint32_t pxmi_neck_count(const pxmi_ground *ground)
{
    return ground->network->neck_count;
}

const pxmi_neck *pxmi_neck_of(const pxmi_ground *ground, uint32_t neck)
{
    return &ground->network->necks[neck];
}

double pxmi_least_cost(const pxmi_ground *ground)
{
    return ground->network->least_cost;
}

static uint64_t hash_with(uint64_t hash, pxm_point point)
{
    return pxmi_hash(pxmi_hash(hash, pxmi_bits_of(point.x)), pxmi_bits_of(point.y));
}

uint64_t pxmi_network_hash(const pxmi_ground *ground)
{
    const pxmi_network *network = ground->network;
    uint64_t hash = network->link_count;
    for (uint32_t n = 0; n < network->node_count; n++)
        hash = hash_with(hash, network->nodes[n].at.point);
    for (uint32_t n = 0; n < network->neck_count; n++)
        hash = hash_with(hash, network->necks[n].line.from);
    return hash | 1;
}
