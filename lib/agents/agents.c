/* The population handle, and the changes that a host makes to it. */
#include "agents/internal.h"

static bool stands_on(const pxmi_tenant *tenant, int32_t site)
{
    const pxm_agents *agents = (const void *)((const char *)tenant - offsetof(pxm_agents, tenant));
    return pxmi_is_occupied(agents, pxmi_cell_of(agents->lattice, site));
}

static pxm_status lay_planes(pxm_agents *agents, int32_t margin_x, int32_t margin_y)
{
    const pxmi_strips strips = pxmi_strips_for(agents->lattice, margin_x, margin_y);
    uint16_t *words;
    PXMI_NEW(&agents->handle.heap, words, 2 * strips.words);
    pxmi_free(&agents->handle.heap, agents->planes[0]);
    agents->strips = strips;
    agents->planes[0] = words;
    agents->planes[1] = words + strips.words;
    for (uint32_t slot = 0; slot < agents->roster.count; slot++)
        pxmi_toggle(agents, slot);
    return PXM_OK;
}

pxm_status pxmi_agents_widen_margins(pxm_agents *agents, int32_t margin_x, int32_t margin_y)
{
    const pxmi_strips now = agents->strips;
    if (margin_x <= now.margin_x && margin_y <= now.margin_y)
        return PXM_OK;
    return lay_planes(agents, PXMI_MAX(margin_x, now.margin_x), PXMI_MAX(margin_y, now.margin_y));
}

static pxm_status build(pxm_agents *agents)
{
    pxmi_heap *heap = &agents->handle.heap;
    pxm_mood_model_init(&agents->mood_model, sizeof agents->mood_model);
    PXMI_TRY(pxmi_roster_open(&agents->roster, heap));
    PXMI_ATTACH(&agents->roster, &agents->own_arrays[0], heap, agents->cells);
    PXMI_ATTACH(&agents->roster, &agents->own_arrays[1], heap, agents->traits);
    PXMI_TRY(lay_planes(agents, 0, 0));
    agents->tenant.stands_on = stands_on;
    pxmi_lattice_admit(agents->lattice, &agents->tenant);
    return PXM_OK;
}

pxm_status pxm_agents_create(const pxm_host *host, pxm_lattice *lattice, pxm_agents **agents)
{
    PXMI_NOT_NULL(lattice);
    PXMI_NOT_NULL(agents);
    pxm_agents *made;
    PXMI_TRY(pxmi_handle_create(host, sizeof *made, &made));
    made->lattice = lattice;
    PXMI_DELIVER(build(made), made, pxm_agents_destroy, agents);
}

void pxm_agents_destroy(pxm_agents *agents)
{
    if (!agents || !pxmi_handle_release(&agents->handle))
        return;
    if (agents->tenant.stands_on)
        pxmi_lattice_dismiss(agents->lattice, &agents->tenant);
    pxmi_handle_free(&agents->handle);
}

pxm_status pxmi_agents_check_idle(const pxm_agents *agents)
{
    PXMI_NOT_NULL(agents);
    PXMI_ENSURE(!agents->tenant.busy, PXM_ERROR_BUSY,
                "the agents are in the middle of a step; a callback must not change or step them");
    return PXM_OK;
}

/* Keeps movers before still people, after the agent in `slot` has started or stopped. */
static void regroup(pxm_agents *agents, uint32_t slot, bool moving)
{
    if (moving && slot >= agents->mover_count)
        pxmi_roster_swap(&agents->roster, slot, agents->mover_count++);
    else if (!moving && slot < agents->mover_count)
        pxmi_roster_swap(&agents->roster, slot, --agents->mover_count);
    agents->edits++;
}

pxm_id pxmi_agents_insert(pxm_agents *agents, pxmi_traits traits, pxmi_cell cell)
{
    const uint32_t slot = pxmi_roster_add(&agents->roster);
    const pxm_id id = pxmi_id_of(&agents->roster, slot);
    agents->cells[slot] = cell;
    agents->traits[slot] = traits;
    pxmi_toggle(agents, slot);
    regroup(agents, slot, traits & PXMI_TRAIT_MOVING);
    return id;
}

void pxmi_agents_set_traits(pxm_agents *agents, uint32_t slot, pxmi_traits traits)
{
    pxmi_toggle(agents, slot);
    agents->traits[slot] = traits;
    pxmi_toggle(agents, slot);
    regroup(agents, slot, traits & PXMI_TRAIT_MOVING);
}

pxm_status pxmi_agents_check_free(const pxm_agents *agents, int32_t site)
{
    const pxm_lattice *lattice = agents->lattice;
    char name[64];
    PXMI_TRY(pxmi_check_site(lattice, "a site", site));
    PXMI_ENSURE(!lattice->walls[site], PXM_ERROR_BLOCKED, "%s is a wall",
                pxmi_site_name(lattice, site, name));
    PXMI_ENSURE(!pxmi_is_occupied(agents, pxmi_cell_of(lattice, site)), PXM_ERROR_BLOCKED,
                "%s is occupied", pxmi_site_name(lattice, site, name));
    return PXM_OK;
}

static void toggle_site(pxm_agents *agents, int32_t site)
{
    const pxmi_cell cell = pxmi_cell_of(agents->lattice, site);
    agents->planes[0][pxmi_strip_word(&agents->strips, cell.x, cell.y)] ^= pxmi_strip_bit(cell.x);
}

/* Each site is taken for a moment, so that a site given twice shows as occupied. */
static pxm_status check_all_free(pxm_agents *agents, const int32_t *sites, size_t count)
{
    pxm_status status = PXM_OK;
    size_t taken = 0;
    for (; taken < count && (status = pxmi_agents_check_free(agents, sites[taken])) == PXM_OK;
         taken++)
        toggle_site(agents, sites[taken]);
    while (taken > 0)
        toggle_site(agents, sites[--taken]);
    return status;
}

pxm_status pxm_agents_add(pxm_agents *agents, const pxm_tuple *tuples, const int32_t *sites,
                          size_t count, pxm_id *ids)
{
    PXMI_TRY(pxmi_agents_check_idle(agents));
    PXMI_LIMIT("count", count, PXM_MAX_SITES);
    PXMI_ARRAY(sites, count);
    PXMI_TRY(pxmi_check_tuples(tuples, count));
    PXMI_TRY(check_all_free(agents, sites, count));
    PXMI_TRY(pxmi_roster_reserve(&agents->roster, count));
    for (size_t i = 0; i < count; i++) {
        const pxm_id id = pxmi_agents_insert(agents, pxmi_pack(&tuples[i], &agents->mood_model),
                                             pxmi_cell_of(agents->lattice, sites[i]));
        if (ids)
            ids[i] = id;
    }
    return PXM_OK;
}

pxm_status pxm_agents_remove(pxm_agents *agents, const pxm_id *ids, size_t count)
{
    PXMI_TRY(pxmi_agents_check_idle(agents));
    pxmi_roster *roster = &agents->roster;
    PXMI_TRY(pxmi_roster_check_distinct(roster, ids, count));
    for (size_t i = 0; i < count; i++) {
        pxmi_toggle(agents, pxmi_slot_of_id(roster, ids[i]));
        regroup(agents, pxmi_slot_of_id(roster, ids[i]), false);
        pxmi_roster_remove(roster, pxmi_slot_of_id(roster, ids[i]));
    }
    return PXM_OK;
}

pxm_status pxm_agents_place(pxm_agents *agents, const pxm_id *ids, const int32_t *sites,
                            size_t count)
{
    PXMI_TRY(pxmi_agents_check_idle(agents));
    PXMI_ARRAY(sites, count);
    PXMI_TRY(pxmi_roster_check_distinct(&agents->roster, ids, count));
    for (size_t i = 0; i < count; i++)
        pxmi_toggle(agents, pxmi_slot_of_id(&agents->roster, ids[i]));
    const pxm_status status = check_all_free(agents, sites, count);
    for (size_t i = 0; i < count; i++) {
        const uint32_t slot = pxmi_slot_of_id(&agents->roster, ids[i]);
        if (status == PXM_OK) {
            agents->cells[slot] = pxmi_cell_of(agents->lattice, sites[i]);
            agents->edits++;
        }
        pxmi_toggle(agents, slot);
    }
    return status;
}

pxm_status pxm_agents_change(pxm_agents *agents, const pxm_id *ids, const pxm_tuple *tuples,
                             size_t count)
{
    PXMI_TRY(pxmi_agents_check_idle(agents));
    PXMI_TRY(pxmi_roster_check_distinct(&agents->roster, ids, count));
    PXMI_TRY(pxmi_check_tuples(tuples, count));
    for (size_t i = 0; i < count; i++)
        pxmi_agents_set_traits(agents, pxmi_slot_of_id(&agents->roster, ids[i]),
                               pxmi_pack(&tuples[i], &agents->mood_model));
    return PXM_OK;
}

pxm_status pxm_agents_set_mood_model(pxm_agents *agents, const pxm_mood_model *model)
{
    PXMI_TRY(pxmi_agents_check_idle(agents));
    pxm_mood_model ours;
    PXMI_TRY(pxmi_import_mood_model(&ours, model));
    agents->mood_model = ours;
    for (uint32_t slot = 0; slot < agents->roster.count; slot++) {
        const pxm_tuple tuple = pxmi_unpack(agents->traits[slot]);
        agents->traits[slot] = pxmi_pack(&tuple, &ours);
    }
    return PXM_OK;
}
