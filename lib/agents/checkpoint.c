/* Agents in checkpoints. They are stored by index, so the order of slots leaves no trace. */
#include "agents/internal.h"

#define ENTRY "4u"

typedef struct {
    uint32_t vacancy; /* 0 for an agent, else as in the roster */
    uint32_t generation, traits;
    int32_t site;
} stored_entry;

void pxmi_write_agents(pxmi_buffer *out, const void *handle)
{
    const pxm_agents *agents = handle;
    const pxmi_roster *roster = &agents->roster;
    pxmi_write_lattice(out, agents->lattice);
    PXMI_PUT(out, &agents->mood_model, 1, PXMI_MOOD_MODEL_LAYOUT);
    PXMI_PUT(out, &roster->first_vacant, 1, "1u");
    pxmi_put_count(out, roster->index_count);
    for (const pxmi_entry *e = roster->entries;
         roster->entries && e < roster->entries + roster->index_count; e++) {
        const stored_entry stored = e->slot >= PXMI_VACANT
                                        ? (stored_entry){e->slot, e->generation, 0, 0}
                                        : (stored_entry){0, e->generation, agents->traits[e->slot],
                                                         pxmi_site_of(agents, e->slot)};
        PXMI_PUT(out, &stored, 1, ENTRY);
    }
}

pxm_status pxmi_check_traits(uint32_t traits)
{
    const pxm_tuple tuple = pxmi_unpack((pxmi_traits)traits);
    PXMI_SOUND(traits <= UINT16_MAX);
    return pxmi_check_tuple(&tuple);
}

/* Each agent is steered to its old index by making that the first vacant one. */
static pxm_status fill(pxm_agents *agents, stored_entry *stored, uint32_t count,
                       uint32_t first_vacant)
{
    pxmi_roster *roster = &agents->roster;
    PXMI_TRY(pxmi_roster_reserve(roster, count));
    for (uint32_t index = 0; index < count; index++) {
        PXMI_SOUND(stored[index].generation < PXMI_VACANT);
        roster->entries[index] = (pxmi_entry){stored[index].vacancy, stored[index].generation};
        if (stored[index].vacancy)
            continue;
        PXMI_TRY(pxmi_check_traits(stored[index].traits));
        PXMI_TRY(pxmi_agents_check_free(agents, stored[index].site));
        roster->index_count = index + 1;
        roster->first_vacant = index;
        pxmi_agents_insert(agents, (pxmi_traits)stored[index].traits,
                           pxmi_cell_of(agents->lattice, stored[index].site));
    }
    roster->index_count = count;
    roster->first_vacant = first_vacant;
    for (uint32_t left = count - roster->count, index = first_vacant; left > 0; left--) {
        PXMI_SOUND(index < count && stored[index].vacancy >= PXMI_VACANT);
        const uint32_t next = stored[index].vacancy - PXMI_VACANT;
        stored[index].vacancy = 0;
        index = next;
    }
    return PXM_OK;
}

static pxm_status read_agents(pxmi_input *in, pxm_lattice *given, pxm_agents **made)
{
    pxm_lattice *own = NULL;
    pxm_status status =
        given ? pxmi_match(in, pxmi_write_lattice, given, "lattice") : pxmi_read_lattice(in, &own);
    if (status == PXM_OK)
        status = pxm_agents_create(&in->scratch->host, given ? given : own, made);
    pxm_lattice_destroy(own);
    PXMI_TRY(status);
    pxm_mood_model model;
    uint32_t first_vacant = 0;
    stored_entry *stored = NULL;
    size_t count;
    PXMI_GET_SIZED(in, pxm_mood_model, model, PXMI_MOOD_MODEL_LAYOUT);
    PXMI_TRY(pxm_agents_set_mood_model(*made, &model));
    PXMI_GET(in, &first_vacant, 1, "1u");
    PXMI_GET_LIST(in, in->scratch, stored, count, ENTRY);
    PXMI_LIMIT("the number of agents", count, PXM_MAX_SITES);
    return fill(*made, stored, (uint32_t)count, first_vacant);
}

pxm_status pxmi_read_model(pxmi_input *in, pxm_agents *given, pxmi_read_model_fn read, void **made)
{
    if (given) {
        PXMI_TRY(pxmi_agents_check_idle(given));
        PXMI_TRY(pxmi_match(in, pxmi_write_agents, given, "agents"));
        return read(in, given, made);
    }
    pxm_agents *own = NULL;
    pxm_status status = read_agents(in, NULL, &own);
    if (status == PXM_OK)
        status = read(in, own, made);
    pxm_agents_destroy(own);
    return status;
}

pxm_status pxmi_agents_share(pxm_agents *own, pxm_agents **agents)
{
    PXMI_NOT_NULL(agents);
    pxmi_handle_retain(&own->handle);
    *agents = own;
    return PXM_OK;
}

static pxm_status read_alone(pxmi_input *in, void *lattice, void **made)
{
    pxm_agents *agents = NULL;
    const pxm_status status = read_agents(in, lattice, &agents);
    *made = agents;
    return status;
}

static void destroy(void *agents)
{
    pxm_agents_destroy(agents);
}

static const pxmi_archiver ARCHIVER = {PXMI_HOLDS_AGENTS, 1, pxmi_write_agents, read_alone,
                                       destroy};

pxm_status pxm_agents_to_bytes(const pxm_agents *agents, void *bytes, size_t capacity,
                               size_t *length)
{
    PXMI_NOT_NULL(agents);
    return pxmi_archive_to_bytes(&ARCHIVER, agents, bytes, capacity, length);
}

pxm_status pxm_agents_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                 pxm_lattice *lattice, pxm_agents **agents)
{
    return pxmi_archive_from_bytes(&ARCHIVER, host, bytes, length, lattice, (void *)agents);
}

pxm_status pxm_agents_get_lattice(const pxm_agents *agents, pxm_lattice **lattice)
{
    PXMI_NOT_NULL(agents);
    PXMI_NOT_NULL(lattice);
    pxmi_handle_retain(&agents->lattice->handle);
    *lattice = agents->lattice;
    return PXM_OK;
}
