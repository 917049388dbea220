/* One step: look, choose, move, arrive, let in. All memory is taken before anything changes. */
#include "crowd/internal.h"

/* Who makes no progress for so many seconds is stalled. */
static const double STALLED_SECONDS = 4;
/* Time spent in line counts so little towards being stalled. */
static const double IN_LINE = 0.05;
/* Within this many metres of its place, a walker checks its stride at points so far apart. */
static const double NEAR_PLACE = 0.4, LOOKING_METRES = 0.05;

/* By pxm_activity. */
static const pxmi_manner MANNERS[] = {PXMI_GOES, PXMI_STAYS, PXMI_LINGERS, PXMI_GOES,
                                      PXMI_IS_DRIVEN};

/* Unless it is inlined, GCC drops a function that only prefetches. */
__attribute__((always_inline)) static inline void prefetch(const pxm_crowd *crowd, uint32_t home)
{
    if (home >= crowd->count)
        return;
    for (size_t at = 0; at < sizeof(pxmi_walker); at += PXMI_CACHE_LINE)
        __builtin_prefetch((const char *)&crowd->walkers[home] + at);
    for (size_t at = 0; at < sizeof(pxmi_move_plan); at += PXMI_CACHE_LINE)
        __builtin_prefetch((const char *)&crowd->plans[home] + at);
    const pxmi_body *body = &crowd->throng.bodies[crowd->throng.indexes[home]];
    __builtin_prefetch(body);
    __builtin_prefetch(&body->claim);
    __builtin_prefetch(&crowd->throng.buckets.points[crowd->throng.indexes[home]]);
}

/* With short steps, people decide in turns. */
static bool has_its_turn(const pxm_crowd *crowd, const pxmi_walker *walker, double share)
{
    return crowd->decision_steps == 1 || (walker->freshness && share > 0) ||
           (uint32_t)(crowd->totals.steps + walker->id) % crowd->decision_steps == 0;
}

/* Not if it has been given a new way meanwhile. */
static bool skips_its_turn(pxmi_walker *walker)
{
    const bool skips = (walker->person.skips > 0) & (walker->remaining > 0);
    walker->person.skips -= skips;
    return skips;
}

static void look(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_move_plan *plan)
{
    double share = 1;
    if (walker->activity == PXM_ACTIVITY_DELAYED) {
        share = (pxmi_time_at(crowd, crowd->totals.steps + 1) - walker->resumes) /
                crowd->options.step_seconds;
        share = share < 1e-5 ? 0 : PXMI_MIN(share, 1);
        if (share > 0)
            pxmi_set_off(walker);
    }
    plan->wish.share = share;
    const bool is_its_turn = has_its_turn(crowd, walker, share);
    plan->wish.decides = is_its_turn && !skips_its_turn(walker);
    plan->arrives = -1;
    plan->remaining = 0;
    plan->to_halt = INFINITY;
    if (!walker->route)
        return;
    if (walker->due < 0 && pxmi_is_under_way(walker))
        pxmi_set_due(crowd, walker, pxmi_now(crowd) + (1 - share) * crowd->options.step_seconds);
    if (pxmi_may_keep_bearing(crowd, walker, is_its_turn))
        pxmi_keep_bearing(crowd, walker, plan);
    else if (walker->resolve != PXMI_MUST_CHOOSE || !pxmi_has_choice(crowd, walker))
        pxmi_orient(crowd, walker, plan);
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

static void show(const pxm_crowd *crowd, uint32_t home)
{
    const uint32_t slot = crowd->slot_of[home];
    pxmi_walker *walker = crowd->walkers + home;
    pxmi_move_plan *plan = crowd->plans + home;
    pxmi_wish *wish = &plan->wish;
    const bool walks = pxmi_is_under_way(walker);
    /* Field by field, since clearing the whole first is slow. `share` and `decides` are set
     * already. */
    wish->walls = pxmi_present_walls(pxmi_floor_of(crowd, walker));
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
    wish->remaining = walks ? plan->remaining : 0;
    wish->tread = 0;
    wish->may_skip = walks && walker->is_in_the_open && !walker->group && !is_pulled(crowd, slot);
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
    else if (walks && plan->to_halt < INFINITY)
        pxmi_wish_to_halt(crowd, slot, wish);
    else if (walker->activity == PXM_ACTIVITY_WAITING && walker->route && !walker->lane &&
             walker->settling != PXMI_RETURNING)
        pxmi_wish_to_wait(crowd, walker, wish);
    if (is_pulled(crowd, slot))
        pxmi_wish_to_pursue(crowd, slot, wish);
    if (walker->is_caught)
        pxmi_wish_to_get_out(crowd, walker, wish);
    pxmi_show(&crowd->throng, crowd->throng.indexes[home], &walker->person, wish);
}

/* Most can be shown at once. Showing the others changes them, so it waits for their choices. */
static void look_and_show(const pxm_crowd *crowd, uint32_t part, uint32_t first, uint32_t end)
{
    (void)part;
    const bool has_turns = pxmi_has_turns(crowd);
    for (uint32_t home = first; home < end; home++) {
        const uint32_t slot = crowd->slot_of[home];
        pxmi_walker *walker = crowd->walkers + home;
        pxmi_move_plan *plan = crowd->plans + home;
        prefetch(crowd, home + 4);
        look(crowd, walker, plan);
        if (walker->resolve <= PXMI_DOORS_MOVED && pxmi_must_choose_now(crowd, walker))
            crowd->duties[slot] |= PXMI_MUST_CHOOSE_NOW;
        if (has_turns || is_pulled(crowd, slot) || plan->to_halt < INFINITY || walker->is_caught ||
            pxmi_is_in_lift(crowd, walker))
            crowd->duties[slot] |= PXMI_MUST_BE_SHOWN;
        else
            show(crowd, home);
    }
}

static void show_the_rest(const pxm_crowd *crowd, uint32_t part, uint32_t first, uint32_t end)
{
    (void)part;
    for (uint32_t slot = first; slot < end; slot++)
        if (crowd->duties[slot] & PXMI_MUST_BE_SHOWN)
            show(crowd, crowd->home_of[slot]);
}

/* Looks along the step, so that nobody strides over a narrow place. */
static void foresee_arrival(const pxm_crowd *crowd, const pxmi_walker *walker, pxmi_move_plan *plan)
{
    if (plan->remaining > 3 * PXMI_TOP_SPEED * crowd->options.step_seconds + NEAR_PLACE)
        return;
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

static void notice(const pxm_crowd *crowd, uint32_t slot, pxmi_walker *walker,
                   const pxmi_move_plan *plan)
{
    if (plan->stride.masked_share >= 0)
        walker->person.distance =
            walker->distances[0] +
            plan->stride.masked_share * (walker->distances[1] - walker->distances[0]);
    const double seconds =
        (plan->wish.share + walker->person.skips) * crowd->throng.gait.decision_seconds;
    const double rates[] = {1, IN_LINE};
    if (pxmi_is_under_way(walker) && plan->wish.manner == PXMI_GOES)
        walker->stalled += seconds * rates[plan->stride.queues] * PXMI_MIN(plan->wish.speed, 1);
    else
        walker->stalled += seconds;
    if (is_pulled(crowd, slot) && !walker->route)
        pxmi_note_gathering(crowd, slot);
    else if (walker->halting || plan->wish.must_halt)
        pxmi_note_halting(crowd, slot);
}

/* Returns whether the walker has come nearer to its place than ever. */
static bool move(const pxm_crowd *crowd, uint32_t home)
{
    const uint32_t slot = crowd->slot_of[home];
    pxmi_walker *walker = crowd->walkers + home;
    const pxmi_move_plan *plan = crowd->plans + home;
    const pxmi_whereabouts before = pxmi_where(walker);
    pxmi_take_stride(&crowd->throng.gait, &walker->person, &plan->wish, &plan->stride);
    if (pxmi_floor_of(crowd, walker)->mouth_count > 0)
        walker->floor = pxmi_floor_after(&crowd->ground, before, walker->person.position);
    if (walker->floor != before.floor)
        walker->course = (pxmi_course){0};
    if (plan->wish.share > 0)
        walker->freshness = 0;
    if (plan->wish.decides)
        notice(crowd, slot, walker, plan);
    if (!walker->route)
        return false;
    if (pxmi_may_go_on(crowd, walker, plan) || walker->settling == PXMI_JUST_IN ||
        walker->settling == PXMI_LOOKING)
        crowd->duties[slot] |= PXMI_MAY_GO_ON;
    return pxmi_note_progress(walker, plan);
}

static void report_progress(const pxm_crowd *crowd, bool has_any)
{
    if (has_any)
        atomic_store_explicit(&crowd->findings->has_progress, true, memory_order_relaxed);
}

/* Only companions look at each other's records, so everybody else can move at once. */
static bool decide_and_move_some(const pxm_crowd *crowd, uint32_t first, uint32_t count)
{
    pxmi_strider striders[PXMI_MOST_AT_ONCE];
    for (uint32_t i = 0, home = first; i < count; i++, home++) {
        const pxmi_walker *walker = &crowd->walkers[home];
        pxmi_move_plan *plan = &crowd->plans[home];
        if (walker->group && plan->wish.decides && crowd->parties.of[crowd->slot_of[home]].size > 1)
            pxmi_keep_company(crowd, crowd->slot_of[home], &plan->wish);
        striders[i] = (pxmi_strider){&walker->person, &plan->wish, &plan->stride,
                                     crowd->throng.indexes[home]};
    }
    pxmi_plan_strides(&crowd->throng, striders, count);
    bool has_progress = false;
    for (uint32_t home = first; home < first + count; home++) {
        const pxmi_walker *walker = &crowd->walkers[home];
        prefetch(crowd, home + 2 * PXMI_MOST_AT_ONCE);
        if (walker->activity == PXM_ACTIVITY_WALKING)
            foresee_arrival(crowd, walker, &crowd->plans[home]);
        if (!walker->group)
            has_progress |= move(crowd, home);
    }
    return has_progress;
}

static void decide_and_move(const pxm_crowd *crowd, uint32_t part, uint32_t first, uint32_t end)
{
    (void)part;
    bool has_progress = false;
    for (uint32_t home = first; home < end; home += PXMI_MOST_AT_ONCE)
        has_progress |= decide_and_move_some(crowd, home, PXMI_MIN(end - home, PXMI_MOST_AT_ONCE));
    report_progress(crowd, has_progress);
}

static void move_companions(const pxm_crowd *crowd, uint32_t part, uint32_t first, uint32_t end)
{
    (void)part;
    bool has_progress = false;
    for (uint32_t home = first; home < end; home++)
        if (crowd->walkers[home].group)
            has_progress |= move(crowd, home);
    report_progress(crowd, has_progress);
}

/* Returns whether anybody now looks for a spot. */
static bool follow_routes(pxm_crowd *crowd)
{
    if (atomic_exchange(&crowd->findings->has_progress, false))
        crowd->totals.last_progress = pxmi_now(crowd) + crowd->options.step_seconds;
    bool is_any_settling = false;
    for (uint32_t slot = 0; pxmi_next_duty(crowd, PXMI_MAY_GO_ON, &slot); slot++) {
        pxmi_walker *walker = pxmi_walker_at(crowd, slot);
        pxmi_follow_route(crowd, walker, pxmi_plan_at(crowd, slot));
        is_any_settling |= walker->settling >= PXMI_JUST_IN && walker->id != PXM_NOBODY;
    }
    return is_any_settling;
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
    if (has_rules)
        PXMI_TRY(pxmi_consult_rules(crowd));
    pxmi_begin_events(crowd);
    if (has_rules)
        pxmi_begin_transports(crowd);
    pxmi_find_the_caught(crowd);
    pxmi_observe(crowd);
    pxmi_for_ranges(crowd, crowd->count, look_and_show);
    pxmi_sort_into_parties(crowd);
    pxmi_choose_ways(crowd);
    if (crowd->service_count > 0)
        pxmi_run_services(crowd);
    if (crowd->vehicle_count > 0)
        pxmi_run_vehicles(crowd);
    if (crowd->has_capacities)
        pxmi_give_seats(crowd);
    if (pxmi_next_duty(crowd, PXMI_MUST_BE_SHOWN, &(uint32_t){0}))
        pxmi_for_ranges(crowd, crowd->count, show_the_rest);
    pxmi_finish_showing(crowd);
    pxmi_for_ranges(crowd, crowd->count, decide_and_move);
    if (crowd->parties.member_count > 0)
        pxmi_for_ranges(crowd, crowd->count, move_companions);
    const bool is_any_settling = follow_routes(crowd);
    if (crowd->car_count > 0)
        pxmi_run_lifts(crowd);
    if (is_any_settling)
        pxmi_hand_out_spots(crowd);
    if (has_rules)
        pxmi_apply_rules(crowd);
    pxmi_close_ranks(crowd);
    pxmi_count_waits_to_enter(crowd);
    crowd->totals.steps++;
    pxmi_move_doors(crowd);
    pxmi_admit(crowd);
    pxmi_end_events(crowd);
    return PXM_OK;
}
