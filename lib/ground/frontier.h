/* The frontier of Dijkstra's method. */
#ifndef PXM_GROUND_FRONTIER_H
#define PXM_GROUND_FRONTIER_H

#include "ground/network.h"

/* A binary heap of nodes, the cheapest first. */
typedef struct {
    const pxmi_lead *leads;
    uint32_t *nodes;
    uint32_t *places; /* by node: where it is in `nodes`, or PXMI_NONE */
    uint32_t count;
} pxmi_frontier;

static inline void pxmi_seat(pxmi_frontier *f, uint32_t place, uint32_t node)
{
    f->nodes[place] = node;
    f->places[node] = place;
}

/* After the node's cost has fallen. */
static inline void pxmi_offer(pxmi_frontier *f, uint32_t node)
{
    uint32_t at = f->places[node] == PXMI_NONE ? f->count++ : f->places[node];
    for (; at > 0 && f->leads[f->nodes[(at - 1) / 2]].cost > f->leads[node].cost; at = (at - 1) / 2)
        pxmi_seat(f, at, f->nodes[(at - 1) / 2]);
    pxmi_seat(f, at, node);
}

static inline uint32_t pxmi_take_cheapest(pxmi_frontier *f)
{
    const uint32_t cheapest = f->nodes[0], last = f->nodes[--f->count];
    uint32_t at = 0;
    for (uint32_t child = 1; child < f->count; at = child, child = 2 * at + 1) {
        child += f->leads[f->nodes[child + 1]].cost < f->leads[f->nodes[child]].cost;
        if (f->leads[f->nodes[child]].cost >= f->leads[last].cost)
            break;
        pxmi_seat(f, at, f->nodes[child]);
    }
    pxmi_seat(f, at, last);
    f->places[cheapest] = PXMI_NONE;
    return cheapest;
}

#endif
