/* A step of the 1D rule. */
#include "automaton/internal.h"

enum {
    RIGHT = 1,
    LEFT = 5
};

pxm_status pxmi_line_open(pxm_automaton *automaton)
{
    const pxm_lattice *lattice = automaton->agents->lattice;
    PXMI_REQUIRE(lattice->rows == 1, "the lattice has %d rows; the 1D rule needs exactly 1",
                 lattice->rows);
    PXMI_NEW(&automaton->handle.heap, automaton->slot_at, (size_t)lattice->columns);
    return PXM_OK;
}

/* Lists everybody from left to right in `order`. */
static void line_up(pxm_automaton *automaton)
{
    const pxm_agents *agents = automaton->agents;
    for (uint32_t slot = 0; slot < agents->roster.count; slot++)
        automaton->slot_at[agents->cells[slot].x] = slot;
    uint32_t *next = automaton->order;
    for (int32_t x = 0; x < agents->lattice->columns; x += 16) {
        const size_t word = pxmi_strip_word(&agents->strips, x, 0);
        for (unsigned bits = agents->planes[0][word] | agents->planes[1][word]; bits;
             bits &= bits - 1)
            if (x + __builtin_ctz(bits) < agents->lattice->columns)
                *next++ = automaton->slot_at[x + __builtin_ctz(bits)];
    }
}

static int32_t neighbour(const pxm_agents *agents, uint32_t slot, uint8_t direction)
{
    return pxmi_site(agents->lattice, agents->cells[slot].x + PXMI_STEP_X[direction - 1], 0);
}

/* `ahead` is the next person on the right, or the mover itself if there is none. */
static uint8_t choose(const pxm_automaton *automaton, uint64_t key, uint32_t slot, uint32_t ahead)
{
    const pxm_agents *agents = automaton->agents;
    uint8_t direction = RIGHT;
    if (ahead != slot) {
        const unsigned masked = pxmi_is_masked(agents->traits[ahead]);
        const double keep = pxmi_cells_to_keep(
            &automaton->tables.sampler, pxmi_hall_row(agents->traits[slot], masked),
            pxmi_draw_for(pxmi_distance_bits(automaton, key, slot), masked));
        const int32_t gap =
            pxmi_modulo(agents->cells[ahead].x - agents->cells[slot].x, agents->lattice->columns);
        if (gap == keep)
            return PXMI_RESTED;
        direction = gap < keep ? LEFT : RIGHT;
    }
    const int32_t site = neighbour(agents, slot, direction);
    const bool open = site != PXM_NO_SITE && !agents->lattice->walls[site] &&
                      !pxmi_is_occupied(agents, (pxmi_cell){site, 0});
    return open ? direction : PXMI_STUCK;
}

static void carry_out(pxm_automaton *automaton, uint32_t slot)
{
    const uint8_t action = automaton->actions[slot];
    if (action == PXMI_STUCK) {
        automaton->stuck[slot]++;
        automaton->totals.stuck++;
    } else if (action == PXMI_LOST) {
        automaton->conflicts[slot]++;
        automaton->totals.conflicts++;
    } else if (action != PXMI_RESTED) {
        pxmi_move(automaton->agents, slot,
                  (pxmi_cell){neighbour(automaton->agents, slot, action), 0});
        automaton->moves[slot]++;
        automaton->totals.moves++;
    }
}

void pxmi_line_step(pxm_automaton *automaton)
{
    const pxm_agents *agents = automaton->agents;
    const uint32_t count = agents->roster.count, *order = automaton->order;
    const uint64_t key = pxmi_distance_key(automaton);
    uint8_t *actions = automaton->actions;
    line_up(automaton);
    const uint32_t past_last = count == 0 ? 0 : order[agents->lattice->wrap_x ? 0 : count - 1];
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t slot = order[i], ahead = i + 1 < count ? order[i + 1] : past_last;
        actions[slot] =
            slot < agents->mover_count ? choose(automaton, key, slot, ahead) : PXMI_RESTED;
    }
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t slot = order[i], ahead = i + 1 < count ? order[i + 1] : past_last;
        if (actions[slot] != RIGHT || actions[ahead] != LEFT ||
            neighbour(agents, slot, RIGHT) != neighbour(agents, ahead, LEFT))
            continue;
        actions[slot] = PXMI_LOST;
        if (pxmi_friction_holds(automaton, ahead))
            actions[ahead] = PXMI_LOST;
    }
    for (uint32_t slot = 0; slot < agents->mover_count; slot++)
        carry_out(automaton, slot);
}
