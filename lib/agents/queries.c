#include "agents/internal.h"

size_t pxm_agents_count(const pxm_agents *agents)
{
    return agents ? agents->roster.count : 0;
}

pxm_status pxm_agents_find(const pxm_agents *agents, const pxm_id *ids, size_t count,
                           pxm_tuple *tuples, int32_t *sites)
{
    PXMI_NOT_NULL(agents);
    PXMI_TRY(pxmi_roster_check(&agents->roster, ids, count));
    for (size_t i = 0; i < count; i++) {
        const uint32_t slot = pxmi_slot_of_id(&agents->roster, ids[i]);
        if (tuples)
            tuples[i] = pxmi_unpack(agents->traits[slot]);
        if (sites)
            sites[i] = pxmi_site_of(agents, slot);
    }
    return PXM_OK;
}

pxm_status pxm_agents_get_mood_model(const pxm_agents *agents, pxm_mood_model *model)
{
    PXMI_NOT_NULL(agents);
    return pxmi_struct_return(model, &agents->mood_model, sizeof *model, "pxm_mood_model");
}

pxm_status pxm_agents_get_ids(const pxm_agents *agents, pxm_id *ids, size_t capacity)
{
    PXMI_NOT_NULL(agents);
    PXMI_OUTPUT(ids, capacity, agents->roster.count);
    for (pxmi_walk walk = {0}; pxmi_next(&agents->roster, &walk);)
        ids[walk.row] = pxmi_id_of(&agents->roster, walk.slot);
    return PXM_OK;
}

pxm_status pxm_agents_get_tuples(const pxm_agents *agents, pxm_tuple *tuples, size_t capacity)
{
    PXMI_NOT_NULL(agents);
    PXMI_OUTPUT(tuples, capacity, agents->roster.count);
    for (pxmi_walk walk = {0}; pxmi_next(&agents->roster, &walk);)
        tuples[walk.row] = pxmi_unpack(agents->traits[walk.slot]);
    return PXM_OK;
}

pxm_status pxm_agents_get_sites(const pxm_agents *agents, int32_t *sites, size_t capacity)
{
    PXMI_NOT_NULL(agents);
    PXMI_OUTPUT(sites, capacity, agents->roster.count);
    for (pxmi_walk walk = {0}; pxmi_next(&agents->roster, &walk);)
        sites[walk.row] = pxmi_site_of(agents, walk.slot);
    return PXM_OK;
}

pxm_status pxm_agents_get_positions(const pxm_agents *agents, pxm_point *positions, size_t capacity)
{
    PXMI_NOT_NULL(agents);
    PXMI_OUTPUT(positions, capacity, agents->roster.count);
    for (pxmi_walk walk = {0}; pxmi_next(&agents->roster, &walk);) {
        const pxmi_cell cell = agents->cells[walk.slot];
        positions[walk.row] = pxmi_cell_centre(agents->lattice, cell.x, cell.y);
    }
    return PXM_OK;
}

pxm_status pxm_agents_get_grid(const pxm_agents *agents, pxm_id *grid, size_t capacity)
{
    PXMI_NOT_NULL(agents);
    PXMI_NOT_NULL(grid);
    PXMI_ROOM(capacity, agents->lattice->site_count);
    memset(grid, 0, (size_t)agents->lattice->site_count * sizeof *grid);
    for (uint32_t slot = 0; slot < agents->roster.count; slot++)
        grid[pxmi_site_of(agents, slot)] = pxmi_id_of(&agents->roster, slot);
    return PXM_OK;
}

uint64_t pxmi_agents_hash(const pxm_agents *agents)
{
    uint64_t sum = 0;
    for (uint32_t slot = 0; slot < agents->roster.count; slot++)
        sum += pxmi_hash(pxmi_hash(0, pxmi_id_of(&agents->roster, slot)),
                         (uint64_t)pxmi_site_of(agents, slot) << 16 | agents->traits[slot]);
    return sum;
}
