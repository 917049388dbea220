/* What the folders below may use of agents/. */
#ifndef PXM_AGENTS_INTERNAL_H
#define PXM_AGENTS_INTERNAL_H

#include <proxemica/agents.h>

#include "agents/ids.h"
#include "agents/parties.h"
#include "agents/planes.h"
#include "agents/roster.h"
#include "agents/tuple.h"
#include "lattice/internal.h"

/* Slots below mover_count hold the movers. Results never depend on the order of slots, so a model
 * may sort them for speed. */
struct pxm_agents {
    pxmi_handle handle;
    pxmi_tenant tenant;
    pxm_lattice *lattice;
    pxm_mood_model mood_model;
    pxmi_roster roster;
    uint32_t mover_count;
    pxmi_cell *cells;    /* by slot */
    pxmi_traits *traits; /* by slot */
    pxmi_array own_arrays[2];
    pxmi_strips strips;
    uint16_t *planes[2]; /* who stands where: unmasked, masked */
    uint64_t edits;      /* rises by one for each agent that a host or model rearranges */
    uint64_t steps;      /* taken by any model */
};

static inline int32_t pxmi_site_of(const pxm_agents *agents, uint32_t slot)
{
    return agents->cells[slot].y * agents->lattice->columns + agents->cells[slot].x;
}

static inline bool pxmi_is_occupied(const pxm_agents *agents, pxmi_cell cell)
{
    const size_t word = pxmi_strip_word(&agents->strips, cell.x, cell.y);
    return ((agents->planes[0][word] | agents->planes[1][word]) & pxmi_strip_bit(cell.x)) != 0;
}

/* Puts the agent on its plane, or takes it off. */
static inline void pxmi_toggle(pxm_agents *agents, uint32_t slot)
{
    const pxmi_cell cell = agents->cells[slot];
    agents->planes[pxmi_is_masked(agents->traits[slot])]
                  [pxmi_strip_word(&agents->strips, cell.x, cell.y)] ^= pxmi_strip_bit(cell.x);
}

static inline void pxmi_move(pxm_agents *agents, uint32_t slot, pxmi_cell to)
{
    pxmi_toggle(agents, slot);
    agents->cells[slot] = to;
    pxmi_toggle(agents, slot);
}

pxm_status pxmi_agents_check_idle(const pxm_agents *agents);
/* For a free site and room that is already reserved. */
pxm_id pxmi_agents_insert(pxm_agents *agents, pxmi_traits traits, pxmi_cell cell);
/* May move the agent, and one other, to a new slot. */
void pxmi_agents_set_traits(pxm_agents *agents, uint32_t slot, pxmi_traits traits);
/* Makes the planes reach at least so far past each edge. */
pxm_status pxmi_agents_widen_margins(pxm_agents *agents, int32_t margin_x, int32_t margin_y);
/* The same for every order of slots. */
uint64_t pxmi_agents_hash(const pxm_agents *agents);
pxm_status pxmi_agents_check_free(const pxm_agents *agents, int32_t site);

#define PXMI_MOOD_MODEL_LAYOUT "2u 8d"
typedef pxm_status (*pxmi_read_model_fn)(pxmi_input *in, pxm_agents *agents, void **made);
void pxmi_write_agents(pxmi_buffer *out, const void *handle);
/* Reads the agents of a checkpoint, or matches them with `given`, and then the model on them. */
pxm_status pxmi_read_model(pxmi_input *in, pxm_agents *given, pxmi_read_model_fn read, void **made);
pxm_status pxmi_check_traits(uint32_t traits);
/* Gives the caller a reference of its own. */
pxm_status pxmi_agents_share(pxm_agents *own, pxm_agents **agents);

#endif
