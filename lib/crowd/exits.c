/* The choice among the places of a stage, by the time to walk and to queue. */
#include "crowd/internal.h"

enum {
    QUEUE_BINS = 128
};

static const double THINKING_SECONDS = 2, MEMORY_SECONDS = 10;
/* People a second that are expected of a place until more are seen to pass. */
static const double USUAL_FLOW = 1.3;
/* A walker changes its mind only for a clear gain, or it would turn to and fro. */
static const double GAIN_SHARE = 0.1, GAIN_SECONDS = 2;

static pxm_status need_stage(pxm_crowd *crowd, const pxmi_walker *walker)
{
    const pxmi_route *route = &crowd->routes[walker->route - 1];
    const uint32_t end = pxmi_next_stage(route, walker->leg);
    for (uint32_t leg = pxmi_stage_start(route, walker->leg); leg < end; leg++) {
        const uint32_t place = route->legs[leg].place;
        if (!crowd->queues[place - 1].nearer)
            PXMI_NEW(&crowd->handle.heap, crowd->queues[place - 1].nearer, QUEUE_BINS);
        /* Queues are counted for the places that have a field on the ordinary ground. */
        pxmi_need_field(&crowd->ground, place);
        pxmi_need_field(pxmi_ground_of(crowd, walker), place);
    }
    return PXM_OK;
}

pxm_status pxmi_prepare_goals(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction)
{
    PXMI_TRY(pxmi_prepare_berths(crowd));
    for (uint32_t berth = 0; berth < PXMI_BERTHS; berth++)
        if (crowd->berths[berth])
            pxmi_begin_needs(crowd->berths[berth]);
    const pxm_leg *last = NULL;
    for (const pxmi_walker *w = crowd->walkers; w < crowd->walkers + crowd->count; w++)
        if (w->route && (w->berth || pxmi_leg_of(crowd, w) != last)) {
            last = pxmi_leg_of(crowd, w);
            PXMI_TRY(need_stage(crowd, w));
        }
    for (uint32_t berth = 0; berth < PXMI_BERTHS; berth++)
        if (crowd->berths[berth])
            PXMI_TRY(pxmi_load_fields(crowd->berths[berth], pacer, fraction));
    return PXM_OK;
}

static pxmi_queue *queue_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return &crowd->queues[pxmi_leg_of(crowd, walker)->place - 1];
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

static int32_t bin_of(float distance)
{
    return pxmi_bin(6 * sqrtf(distance), QUEUE_BINS);
}

static bool has_choice(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    if (!walker->route || walker->activity == PXM_ACTIVITY_WAITING)
        return false;
    const pxmi_route *route = &crowd->routes[walker->route - 1];
    return route->legs[walker->leg].is_alternative ||
           pxmi_next_stage(route, walker->leg) > walker->leg + 1;
}

static void join_queue(pxmi_queue *queue, float distance, int change)
{
    for (int32_t bin = bin_of(distance); distance < INFINITY && bin < QUEUE_BINS; bin++)
        queue->nearer[bin] += (uint32_t)change;
}

/* Those who have just begun a leg have not chosen yet. */
static bool is_counted(const pxmi_walker *walker)
{
    return walker->activity == PXM_ACTIVITY_WALKING && walker->best < INFINITY;
}

static void count_queues(pxm_crowd *crowd)
{
    for (uint32_t i = 0; i < crowd->ground.loaded_count; i++) {
        pxmi_queue *queue = &crowd->queues[crowd->ground.loaded[i] - 1];
        memset(queue->nearer, 0, QUEUE_BINS * sizeof *queue->nearer);
        queue->flow = fmax(USUAL_FLOW, faded_arrivals(crowd, queue) / MEMORY_SECONDS);
    }
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        const pxmi_walker *walker = &crowd->walkers[slot];
        if (is_counted(walker) && crowd->plans[slot].remaining < INFINITY)
            queue_of(crowd, walker)->nearer[bin_of(crowd->plans[slot].remaining)]++;
    }
    for (uint32_t i = 0; i < crowd->ground.loaded_count; i++)
        for (uint32_t *nearer = crowd->queues[crowd->ground.loaded[i] - 1].nearer, bin = 1;
             bin < QUEUE_BINS; bin++)
            nearer[bin] += nearer[bin - 1];
}

static uint32_t quickest_leg(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    const pxmi_route *route = &crowd->routes[walker->route - 1];
    const uint32_t end = pxmi_next_stage(route, walker->leg);
    uint32_t quickest = walker->leg;
    double least = INFINITY;
    /* On a large plan each field is a miss of the cache, so they are all asked for at once. */
    const pxmi_ground *ground = pxmi_ground_of(crowd, walker);
    const int32_t site = pxmi_site_at(ground->lattice, walker->person.position);
    for (uint32_t leg = pxmi_stage_start(route, walker->leg); leg < end; leg++)
        __builtin_prefetch(&ground->places[route->legs[leg].place - 1].field[site]);
    for (uint32_t leg = pxmi_stage_start(route, walker->leg); leg < end; leg++) {
        const pxmi_place *place = &ground->places[route->legs[leg].place - 1];
        const float distance = pxmi_read_field(ground, place, walker->person.position, NULL);
        const double walking = distance / walker->speed;
        const bool is_kept = leg == walker->leg && is_counted(walker);
        if (walking >= least && !(is_kept && distance < INFINITY))
            continue;
        const pxmi_queue *queue = &crowd->queues[route->legs[leg].place - 1];
        const double queueing = fmax(queue->nearer[bin_of(distance)] / queue->flow - walking, 0);
        double seconds = walking + crowd->options.queue_weight * queueing;
        if (is_kept)
            seconds = seconds * (1 - GAIN_SHARE) - GAIN_SECONDS;
        if (seconds < least) {
            least = seconds;
            quickest = leg;
        }
    }
    return quickest;
}

/* The first companion who has the same choice to make decides for the rest. */
static const pxmi_walker *leader_of(const pxm_crowd *crowd, uint32_t slot)
{
    const pxmi_walker *walker = &crowd->walkers[slot];
    const pxmi_party party = crowd->parties.of[slot];
    if (party.own == 0)
        return NULL;
    const pxmi_walker *first = &crowd->walkers[pxmi_member(&crowd->parties, party, 0)];
    const pxmi_route *route = &crowd->routes[walker->route - 1];
    const bool alike = first->route == walker->route &&
                       pxmi_stage_start(route, first->leg) == pxmi_stage_start(route, walker->leg);
    if (!alike)
        return NULL;
    const pxmi_ground *ground = pxmi_ground_of(crowd, walker);
    const pxmi_place *goal = &ground->places[pxmi_leg_of(crowd, first)->place - 1];
    return pxmi_read_field(ground, goal, walker->person.position, NULL) < INFINITY ? first : NULL;
}

void pxmi_choose_places(pxm_crowd *crowd)
{
    const uint64_t period = (uint64_t)(THINKING_SECONDS / crowd->options.step_seconds);
    bool counted = false;
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        pxmi_walker *walker = &crowd->walkers[slot];
        pxmi_move_plan *plan = &crowd->plans[slot];
        const uint64_t turn = walker->group ? (uint32_t)walker->group : walker->id;
        const bool must = walker->best == INFINITY || plan->remaining == INFINITY;
        if (!(must || (crowd->totals.steps + turn) % period == 0) || !has_choice(crowd, walker))
            continue;
        if (!counted)
            count_queues(crowd);
        counted = true;
        const pxmi_walker *leader = leader_of(crowd, slot);
        const uint32_t leg = leader ? leader->leg : quickest_leg(crowd, walker);
        if (leg == walker->leg && is_counted(walker))
            continue;
        if (is_counted(walker))
            join_queue(queue_of(crowd, walker), plan->remaining, -1);
        walker->leg = leg;
        pxmi_orient(crowd, slot);
        walker->best = plan->remaining;
        if (is_counted(walker))
            join_queue(queue_of(crowd, walker), plan->remaining, 1);
    }
}
