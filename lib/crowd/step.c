/* One step: look, choose, move, arrive, let in. All memory is taken before anything changes. */
#include "crowd/internal.h"

enum {
    WALKERS_FOR_A_TASK = 256,
    WALKERS_AHEAD = 4,
    CACHE_LINE = 64
};

/* Who makes no progress for so many seconds is stalled. */
static const double STALLED_SECONDS = 4;
/* Time spent in line counts so little towards being stalled. */
static const double IN_LINE = 0.05;
/* Within this many metres of its place, a walker checks its stride at points so far apart. */
static const double NEAR_PLACE = 0.4, LOOKING_METRES = 0.05;

/* Unless it is inlined, GCC drops a function that only prefetches. */
#define PREFETCHER __attribute__((always_inline)) static inline void

/* By pxm_activity. */
static const pxmi_manner MANNERS[] = {PXMI_GOES, PXMI_STAYS, PXMI_LINGERS, PXMI_GOES,
                                      PXMI_IS_DRIVEN};

PREFETCHER prefetch_walker(const pxm_crowd *crowd, uint32_t slot)
{
    if (slot >= crowd->count)
        return;
    for (size_t at = 0; at < sizeof(pxmi_pedestrian) + CACHE_LINE; at += CACHE_LINE)
        __builtin_prefetch((const char *)&crowd->walkers[slot] + at);
    __builtin_prefetch(&crowd->walkers[slot].stalled);
    __builtin_prefetch(&crowd->walkers[slot].activity);
    for (size_t at = 0; at < sizeof(pxmi_move_plan) + CACHE_LINE / 2; at += CACHE_LINE)
        __builtin_prefetch((const char *)&crowd->plans[slot] + at);
}

static void look(const pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = &crowd->walkers[slot];
    pxmi_move_plan *plan = &crowd->plans[slot];
    double share = 1;
    if (walker->activity == PXM_ACTIVITY_DELAYED) {
        share = (pxmi_time_at(crowd, crowd->totals.steps + 1) - walker->resumes) /
                crowd->options.step_seconds;
        share = share < 1e-5 ? 0 : PXMI_MIN(share, 1);
        if (share > 0)
            pxmi_set_off(walker);
    }
    plan->wish.share = share;
    plan->arrives = -1;
    plan->remaining = 0;
    plan->to_halt = INFINITY;
    if (!walker->route)
        return;
    if (walker->due < 0 && pxmi_is_under_way(walker))
        pxmi_set_due(crowd, walker, pxmi_now(crowd) + (1 - share) * crowd->options.step_seconds);
    if (walker->resolve != PXMI_MUST_CHOOSE || !pxmi_has_choice(crowd, walker))
        pxmi_orient(crowd, slot);
}

/* Those who take another way to the same place are not in one queue. */
static uint32_t goal_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    const pxmi_field_key *key = &pxmi_field_of(crowd, walker)->key;
    return key->shunned_count ? PXM_MAX_CROWD_PLACES + walker->field : key->place;
}

static bool is_pulled(const pxm_crowd *crowd, uint32_t slot)
{
    return crowd->rules && crowd->rules->roles[slot].transport;
}

static void show(const pxm_crowd *crowd, uint32_t slot)
{
    prefetch_walker(crowd, slot + WALKERS_AHEAD);
    pxmi_walker *walker = &crowd->walkers[slot];
    pxmi_wish *wish = &crowd->plans[slot].wish;
    const bool walks = pxmi_is_under_way(walker);
    /* Field by field, since clearing the whole first is slow. `share` is set already. */
    wish->walls = &pxmi_floor_of(crowd, walker)->walls;
    wish->stretch = pxmi_stretch_for(crowd, walker);
    wish->pass = walker->is_step_free ? PXMI_STEP_FREE : PXMI_ON_FOOT;
    wish->manner = MANNERS[walker->activity];
    wish->partner = (pxmi_partner){0};
    wish->seniority = walker->id;
    wish->area = wish->full = NULL;
    wish->carried = (pxm_point){0, 0};
    wish->lingered = walker->stalled;
    wish->group = walker->group;
    wish->goal = walks ? goal_of(crowd, walker) : 0;
    wish->remaining = walks ? crowd->plans[slot].remaining : 0;
    wish->tread = 0;
    wish->is_masked = pxmi_is_masked((pxmi_traits)walker->traits);
    wish->must_halt = wish->goes_straight = false;
    wish->sets_off = walker->freshness & PXMI_SETS_OFF;
    wish->has_run_up = walker->freshness & PXMI_HAS_RUN_UP;
    wish->is_stalled = walks && walker->stalled > STALLED_SECONDS;
    if (walker->activity == PXM_ACTIVITY_STEERED)
        wish->speed = pxmi_length(walker->person.way);
    else
        pxmi_set_pace(crowd, walker, walker->speed, wish);
    if (walker->settling == PXMI_STEPPING_OUT && walks)
        pxmi_wish_to_step_out(crowd, walker);
    if (walker->lane)
        pxmi_wish_at_service(crowd, slot, wish);
    else if (walker->target && walker->phase == PXMI_IN_LINE)
        pxmi_wish_at_door(crowd, slot);
    if (pxmi_is_in_lift(crowd, walker))
        pxmi_wish_in_lift(crowd, walker, wish);
    else if (walks && crowd->plans[slot].to_halt < INFINITY)
        pxmi_wish_to_halt(crowd, slot, wish);
    else if (walker->activity == PXM_ACTIVITY_WAITING && walker->route && !walker->lane &&
             walker->settling != PXMI_RETURNING)
        pxmi_wish_to_wait(crowd, walker, wish);
    if (is_pulled(crowd, slot))
        pxmi_wish_to_pursue(crowd, slot, wish);
    crowd->throng.bodies[crowd->indexes[slot]] =
        pxmi_show(&crowd->throng.gait, &walker->person, wish);
}

/* Looks along the step, so that nobody strides over a narrow place. */
static void foresee_arrival(const pxm_crowd *crowd, const pxmi_walker *walker, pxmi_move_plan *plan)
{
    const double share = plan->wish.share;
    const pxm_point stride =
        pxmi_scaled(plan->stride.velocity, share * crowd->options.step_seconds);
    const double length = pxmi_length(stride);
    if (plan->remaining > 2 * length + NEAR_PLACE || !pxmi_may_arrive(crowd, walker))
        return;
    const pxmi_goal *goal = pxmi_field_of(crowd, walker)->goal;
    const int pieces = 1 + (int)(length / LOOKING_METRES);
    for (int piece = 0; piece <= pieces && plan->arrives < 0; piece++) {
        const double part = (double)piece / pieces;
        const pxm_point point = pxmi_plus(walker->person.position, pxmi_scaled(stride, part));
        if (pxmi_is_in(&crowd->ground, goal, (pxmi_whereabouts){walker->floor, point}, true))
            plan->arrives = 1 - share * (1 - part);
    }
}

/* This goes by position, since neighbours look at the same bodies. */
static void decide(const pxm_crowd *crowd, uint32_t index)
{
    const pxmi_located *listed = &crowd->throng.buckets.points[index];
    if (index + 1 < crowd->count && listed[1].item < crowd->count) {
        prefetch_walker(crowd, listed[1].item);
        __builtin_prefetch(&crowd->parties.of[listed[1].item]);
    }
    const uint32_t slot = listed->item;
    if (slot >= crowd->count)
        return;
    const pxmi_walker *walker = &crowd->walkers[slot];
    pxmi_move_plan *plan = &crowd->plans[slot];
    if (crowd->parties.of[slot].size > 1)
        pxmi_keep_company(crowd, slot, &plan->wish);
    plan->stride = pxmi_plan_stride(&crowd->throng, index, &walker->person, &plan->wish);
    if (walker->activity == PXM_ACTIVITY_WALKING)
        foresee_arrival(crowd, walker, plan);
}

static void move(const pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = &crowd->walkers[slot];
    const pxmi_move_plan *plan = &crowd->plans[slot];
    const double seconds = plan->wish.share * crowd->options.step_seconds;
    const pxmi_whereabouts before = pxmi_where(walker);
    pxmi_take_stride(&crowd->throng.gait, &walker->person, &plan->wish, &plan->stride);
    walker->floor = pxmi_floor_after(&crowd->ground, before, walker->person.position);
    if (walker->floor != before.floor)
        walker->course = (pxmi_course){0};
    if (seconds > 0)
        walker->freshness = 0;
    if (plan->stride.masked_share >= 0)
        walker->person.distance =
            walker->distances[0] +
            plan->stride.masked_share * (walker->distances[1] - walker->distances[0]);
    if (pxmi_is_under_way(walker) && plan->wish.manner == PXMI_GOES)
        walker->stalled +=
            seconds * (plan->stride.queues ? IN_LINE : 1) * PXMI_MIN(plan->wish.speed, 1);
    else
        walker->stalled += seconds;
    if (is_pulled(crowd, slot) && !walker->route)
        pxmi_note_gathering(crowd, slot);
    else if (walker->halting || plan->wish.must_halt)
        pxmi_note_halting(crowd, slot);
}

typedef struct {
    const pxm_crowd *crowd;
    void (*visit)(const pxm_crowd *crowd, uint32_t index);
    uint32_t count, parts;
} sweep;

static void sweep_part(void *work, uint32_t part)
{
    const sweep *s = work;
    const size_t end = pxmi_part_begin(s->count, part + 1, s->parts);
    for (size_t i = pxmi_part_begin(s->count, part, s->parts); i < end; i++)
        s->visit(s->crowd, (uint32_t)i);
}

void pxmi_for_each(pxm_crowd *crowd, uint32_t count,
                   void (*visit)(const pxm_crowd *crowd, uint32_t index))
{
    const uint32_t threads = crowd->workers.host.threads;
    sweep work = {crowd, visit, count,
                  threads > 1 ? PXMI_MIN(1 + count / WALKERS_FOR_A_TASK, 8 * threads) : 1};
    pxmi_parallel(&crowd->workers, sweep_part, &work, work.parts);
}

static pxm_status prepare(pxm_crowd *crowd)
{
    pxmi_heap *heap = &crowd->handle.heap;

    PXMI_TRY(pxmi_prepare_sources(crowd, crowd->totals.steps + 1));
    PXMI_TRY(pxmi_room_reserve(crowd, 2 * (size_t)crowd->count));
    PXMI_RESERVE(heap, crowd->plans, crowd->count);
    PXMI_TRY(pxmi_parties_reserve(&crowd->parties, heap, crowd->count));
    if (crowd->car_count > 0)
        PXMI_RESERVE(heap, crowd->passengers, crowd->count);
    if (pxmi_has_turns(crowd)) {
        PXMI_RESERVE(heap, crowd->lined, 2 * (size_t)crowd->count);
        PXMI_RESERVE(heap, crowd->berths, crowd->count);
        PXMI_TRY(pxmi_lay_lines(crowd));
    }
    PXMI_TRY(pxmi_gather_throng(crowd));
    return pxmi_prepare_observing(crowd);
}

pxm_status pxmi_crowd_step(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction)
{
    PXMI_TRY(pxmi_pace(pacer, 500 + 1500.0 * crowd->count, fraction));
    PXMI_TRY(pxmi_prepare_courses(crowd, pacer, fraction));
    PXMI_TRY(prepare(crowd));
    const bool has_rules = pxmi_has_rules(crowd);
    if (has_rules) {
        PXMI_TRY(pxmi_consult_rules(crowd));
        pxmi_begin_transports(crowd);
    }
    pxmi_observe(crowd);
    pxmi_for_each(crowd, crowd->count, look);
    pxmi_find_parties(&crowd->parties, &crowd->walkers->group, sizeof *crowd->walkers,
                      crowd->count);
    pxmi_choose_ways(crowd);
    if (crowd->service_count > 0)
        pxmi_run_services(crowd);
    if (crowd->vehicle_count > 0)
        pxmi_run_vehicles(crowd);
    if (crowd->has_capacities)
        pxmi_give_seats(crowd);
    pxmi_for_each(crowd, crowd->count, show);
    pxmi_show_images(crowd);
    pxmi_for_each(crowd, crowd->count + crowd->image_count, decide);
    pxmi_for_each(crowd, crowd->count, move);
    const uint64_t left_before = crowd->totals.left;
    bool is_any_settling = false;
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        pxmi_walker *walker = &crowd->walkers[slot];
        if (walker->route)
            pxmi_follow_route(crowd, walker, &crowd->plans[slot]);
        is_any_settling |= walker->settling >= PXMI_JUST_IN && walker->id != PXM_NOBODY;
    }
    if (crowd->car_count > 0)
        pxmi_run_lifts(crowd);
    if (is_any_settling)
        pxmi_hand_out_spots(crowd);
    if (has_rules)
        pxmi_apply_rules(crowd);
    if (crowd->totals.left != left_before)
        pxmi_close_ranks(crowd);
    pxmi_count_waits_to_enter(crowd);
    crowd->totals.steps++;
    pxmi_move_doors(crowd);
    pxmi_admit(crowd);
    return PXM_OK;
}
