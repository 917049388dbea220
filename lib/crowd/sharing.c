/* Shares work on the walkers among threads, and finds what they have left to do in order. */
#include "crowd/internal.h"

enum {
    WALKERS_FOR_A_TASK = 128,
    TASKS_FOR_A_THREAD = 32
};

typedef struct {
    const pxm_crowd *crowd;
    pxmi_range_visitor *visit_range;
    void (*visit)(const pxm_crowd *crowd, uint32_t index);
    uint32_t count, parts;
} sweep;

uint32_t pxmi_parts_for(const pxm_crowd *crowd, uint32_t count)
{
    const uint32_t threads = crowd->workers.host.threads;
    return threads > 1 ? PXMI_MIN(1 + count / WALKERS_FOR_A_TASK, TASKS_FOR_A_THREAD * threads) : 1;
}

static void sweep_part(void *work, uint32_t part)
{
    const sweep *s = work;
    const uint32_t first = (uint32_t)pxmi_part_begin(s->count, part, s->parts),
                   end = (uint32_t)pxmi_part_begin(s->count, part + 1, s->parts);
    if (s->visit_range)
        s->visit_range(s->crowd, part, first, end);
    else
        for (uint32_t i = first; i < end; i++)
            s->visit(s->crowd, i);
}

void pxmi_for_ranges(pxm_crowd *crowd, uint32_t count, pxmi_range_visitor *visit)
{
    sweep work = {crowd, visit, NULL, count, pxmi_parts_for(crowd, count)};
    pxmi_parallel(&crowd->workers, sweep_part, &work, work.parts);
}

void pxmi_for_each(pxm_crowd *crowd, uint32_t count,
                   void (*visit)(const pxm_crowd *crowd, uint32_t index))
{
    sweep work = {crowd, NULL, visit, count, pxmi_parts_for(crowd, count)};
    pxmi_parallel(&crowd->workers, sweep_part, &work, work.parts);
}

bool pxmi_next_duty(const pxm_crowd *crowd, uint8_t duty, uint32_t *slot)
{
    for (uint32_t at = *slot; at < crowd->count; at += sizeof(uint64_t)) {
        uint64_t eight;
        memcpy(&eight, crowd->duties + at, sizeof eight);
        if (eight & duty * 0x0101010101010101U) {
            while (!(crowd->duties[at] & duty))
                at++;
            *slot = at;
            return true;
        }
    }
    return false;
}
