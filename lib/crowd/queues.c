/* How many are heading for each of the places among which walkers choose. */
#include "crowd/internal.h"

enum {
    QUEUE_BINS = 128
};

static const double MEMORY_SECONDS = 10;
/* People a second that are expected of a place until more are seen to pass. */
static const double USUAL_FLOW = 1.3;

pxm_status pxmi_prepare_queue(pxm_crowd *crowd, uint32_t place)
{
    if (!crowd->queues[place - 1].nearer)
        PXMI_NEW(&crowd->handle.heap, crowd->queues[place - 1].nearer, QUEUE_BINS);
    crowd->has_queues = true;
    return PXM_OK;
}

static double faded_arrivals(const pxm_crowd *crowd, const pxmi_queue *queue)
{
    return queue->arrivals * pxmi_exp((queue->arrivals_time - pxmi_now(crowd)) / MEMORY_SECONDS);
}

void pxmi_count_arrival(pxm_crowd *crowd, uint32_t place)
{
    pxmi_queue *queue = &crowd->queues[place - 1];
    queue->arrivals = faded_arrivals(crowd, queue) + 1;
    queue->arrivals_time = pxmi_now(crowd);
}

static int32_t bin_of(double distance)
{
    return pxmi_bin(6 * sqrtf((float)distance), QUEUE_BINS);
}

/* 0 for those who do not count: they have not set off, or not chosen yet, or nobody asks. */
static uint32_t place_queued_for(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    const bool counts =
        walker->activity == PXM_ACTIVITY_WALKING || walker->activity == PXM_ACTIVITY_WAITING;
    if (!walker->route || !counts || walker->resolve == PXMI_MUST_CHOOSE)
        return 0;
    const uint32_t place = pxmi_leg_of(crowd, walker)->place;
    return crowd->queues[place - 1].nearer ? place : 0;
}

static pxmi_queue *queue_of(pxm_crowd *crowd, uint32_t place)
{
    if (!place)
        return NULL;
    pxmi_queue *queue = &crowd->queues[place - 1];
    if (queue->counted_in != crowd->queue_counts) {
        memset(queue->nearer, 0, QUEUE_BINS * sizeof *queue->nearer);
        queue->flow = fmax(USUAL_FLOW, faded_arrivals(crowd, queue) / MEMORY_SECONDS);
        queue->takers = 0;
        queue->counted_in = crowd->queue_counts;
        queue->counted_after = crowd->last_counted;
        crowd->last_counted = place;
    }
    return queue;
}

void pxmi_join_queue(pxm_crowd *crowd, uint32_t slot, int change)
{
    pxmi_queue *queue = queue_of(crowd, place_queued_for(crowd, pxmi_walker_at(crowd, slot)));
    if (!queue)
        return;
    queue->takers += (uint32_t)change;
    uint32_t *nearer = queue->nearer;
    const int32_t own = bin_of(pxmi_plan_at(crowd, slot)->remaining);
    for (int32_t bin = 0; bin < QUEUE_BINS; bin++)
        nearer[bin] += bin >= own ? (uint32_t)change : 0;
}

/* Its note gets its place, its bin, and whether it is still walking. */
static void note_queue(const pxm_crowd *crowd, uint32_t home)
{
    const pxmi_walker *walker = crowd->walkers + home;
    crowd->notes[home] = 2 * (QUEUE_BINS * place_queued_for(crowd, walker) +
                              (uint32_t)bin_of(crowd->plans[home].remaining)) +
                         (walker->activity == PXM_ACTIVITY_WALKING);
}

void pxmi_count_queues(pxm_crowd *crowd)
{
    crowd->queue_counts++;
    crowd->last_counted = 0;
    pxmi_for_each(crowd, crowd->count, note_queue);
    for (uint32_t home = 0; home < crowd->count; home++) {
        const uint32_t note = crowd->notes[home];
        pxmi_queue *queue = queue_of(crowd, note / 2 / QUEUE_BINS);
        if (!queue)
            continue;
        queue->takers++;
        queue->nearer[note / 2 % QUEUE_BINS] += note % 2;
    }
    for (uint32_t place = crowd->last_counted; place;
         place = crowd->queues[place - 1].counted_after)
        for (uint32_t *nearer = crowd->queues[place - 1].nearer, bin = 1; bin < QUEUE_BINS; bin++)
            nearer[bin] += nearer[bin - 1];
}

double pxmi_queue_seconds(const pxm_crowd *crowd, uint32_t place, double metres, uint32_t without)
{
    const pxmi_queue *queue = &crowd->queues[place - 1];
    if (queue->counted_in != crowd->queue_counts)
        return 0;
    const uint32_t nearer = queue->nearer[bin_of(metres)];
    return (nearer - PXMI_MIN(nearer, without)) / queue->flow;
}

uint32_t pxmi_takers_of(const pxm_crowd *crowd, uint32_t place)
{
    const pxmi_queue *queue = &crowd->queues[place - 1];
    return queue->counted_in == crowd->queue_counts ? queue->takers : 0;
}
