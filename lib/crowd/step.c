/* One step: look, choose, move, arrive, let in. All memory is taken before anything changes. */
#include "crowd/internal.h"

enum {
    WALKERS_FOR_A_TASK = 256,
    FIELDS_AHEAD = 6,
    CACHE_LINE = 64
};

/* Getting this much nearer than ever is progress. Who makes none for so long is stalled. */
static const double PROGRESS_METRES = 0.25, STALLED_SECONDS = 4;
/* After a setback of this much, as when a door shuts, progress counts from there. */
static const double SETBACK_METRES = 2;
/* Time spent in line counts so little towards being stalled. */
static const double IN_LINE = 0.05;
static const double BUCKET_SIDE = 1;

/* Unless it is inlined, GCC drops a function that only prefetches. */
#define PREFETCHER __attribute__((always_inline)) static inline void

/* By pxm_activity. */
static const pxmi_manner MANNERS[] = {PXMI_GOES, PXMI_STAYS, PXMI_LINGERS, PXMI_LINGERS,
                                      PXMI_IS_DRIVEN};

void pxmi_orient(const pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = &crowd->walkers[slot];
    if (!walker->route)
        return;
    const float remaining =
        pxmi_read_field(pxmi_ground_of(crowd, walker), pxmi_goal_of(crowd, walker),
                        walker->person.position, &walker->person.way);
    crowd->plans[slot].remaining = remaining;
    if (walker->activity == PXM_ACTIVITY_WALKING || walker->activity == PXM_ACTIVITY_SHUT_IN)
        walker->activity = remaining < INFINITY ? PXM_ACTIVITY_WALKING : PXM_ACTIVITY_SHUT_IN;
    if (walker->freshness)
        walker->person.facing = pxmi_unit_or(walker->person.way, walker->person.facing);
}

/* Fields are large, so the cells of a later walker are asked for early. */
PREFETCHER prefetch_field(const pxm_crowd *crowd, uint32_t slot)
{
    if (slot >= crowd->count || !crowd->walkers[slot].route)
        return;
    const pxm_lattice *lattice = crowd->ground.lattice;
    const int32_t site = pxmi_site_at(lattice, crowd->positions[slot]);
    const float *field = pxmi_goal_of(crowd, &crowd->walkers[slot])->field;
    __builtin_prefetch(field + PXMI_MAX(site - lattice->columns, 0));
    __builtin_prefetch(field + site);
    __builtin_prefetch(field + PXMI_MIN(site + lattice->columns, lattice->site_count));
}

static void look(const pxm_crowd *crowd, uint32_t slot)
{
    prefetch_field(crowd, slot + FIELDS_AHEAD);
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
    pxmi_orient(crowd, slot);
}

static void show(const pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = &crowd->walkers[slot];
    pxmi_wish *wish = &crowd->plans[slot].wish;
    const bool walks = walker->activity == PXM_ACTIVITY_WALKING;
    *wish = (pxmi_wish){.ground = pxmi_ground_of(crowd, walker),
                        .manner = MANNERS[walker->activity],
                        .speed = walker->activity == PXM_ACTIVITY_STEERED
                                     ? pxmi_length(walker->person.way)
                                     : walker->speed,
                        .share = wish->share,
                        .seniority = walker->id,
                        .lingered = walker->stalled,
                        .group = walker->group,
                        .goal = walks ? pxmi_leg_of(crowd, walker)->place : 0,
                        .remaining = walks ? crowd->plans[slot].remaining : 0,
                        .is_masked = pxmi_is_masked((pxmi_traits)walker->traits),
                        .sets_off = walker->freshness & PXMI_SETS_OFF,
                        .has_run_up = walker->freshness & PXMI_HAS_RUN_UP,
                        .is_stalled = walks && walker->stalled > STALLED_SECONDS};
    if (walker->activity == PXM_ACTIVITY_WAITING && walker->route)
        pxmi_wish_to_wait(crowd, walker, wish);
    crowd->throng.bodies[crowd->indexes[slot]] =
        pxmi_show(&crowd->throng.gait, &walker->person, wish);
}

/* Looks along the step, so that nobody strides over a narrow place. */
static void foresee_arrival(const pxm_crowd *crowd, const pxmi_walker *walker, pxmi_move_plan *plan)
{
    const double cell = crowd->ground.lattice->cell_size, share = plan->wish.share;
    const pxm_point stride =
        pxmi_scaled(plan->stride.velocity, share * crowd->options.step_seconds);
    const double length = pxmi_length(stride);
    if (plan->remaining > 2 * (length + 2 * cell))
        return;
    const float *field = pxmi_goal_of(crowd, walker)->field;
    const int pieces = 1 + (int)(2 * length / cell);
    for (int piece = 0; piece <= pieces && plan->arrives < 0; piece++) {
        const double part = (double)piece / pieces;
        if (field[pxmi_site_at(crowd->ground.lattice,
                               pxmi_plus(walker->person.position, pxmi_scaled(stride, part)))] == 0)
            plan->arrives = 1 - share * (1 - part);
    }
}

PREFETCHER prefetch_walker(const pxm_crowd *crowd, uint32_t slot)
{
    for (size_t at = 0; at < sizeof(pxmi_pedestrian) + CACHE_LINE; at += CACHE_LINE)
        __builtin_prefetch((const char *)&crowd->walkers[slot] + at);
    __builtin_prefetch(&crowd->walkers[slot].activity);
    for (size_t at = 0; at < sizeof(pxmi_move_plan) + CACHE_LINE / 2; at += CACHE_LINE)
        __builtin_prefetch((const char *)&crowd->plans[slot] + at);
    __builtin_prefetch(&crowd->parties.of[slot]);
}

/* This goes by position, since neighbours look at the same bodies. */
static void decide(const pxm_crowd *crowd, uint32_t index)
{
    if (index + 1 < crowd->count)
        prefetch_walker(crowd, crowd->throng.buckets.points[index + 1].item);
    const uint32_t slot = crowd->throng.buckets.points[index].item;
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
    pxmi_take_stride(&crowd->throng.gait, &walker->person, &plan->wish, &plan->stride);
    if (seconds > 0)
        walker->freshness = 0;
    if (plan->stride.masked_share >= 0)
        walker->person.distance =
            walker->distances[0] +
            plan->stride.masked_share * (walker->distances[1] - walker->distances[0]);
    if (walker->activity == PXM_ACTIVITY_WALKING) {
        const double gained = pxmi_dot(plan->stride.velocity, walker->person.way);
        walker->stalled +=
            seconds * (plan->stride.queues ? IN_LINE : 1) * fmin(plan->wish.speed, 1);
        walker->delay += plan->remaining > 0 ? seconds * (1 - gained / walker->speed) : 0;
    } else {
        walker->stalled += seconds;
        walker->delay += walker->activity == PXM_ACTIVITY_SHUT_IN ? seconds : 0;
    }
}

typedef struct {
    const pxm_crowd *crowd;
    void (*visit)(const pxm_crowd *crowd, uint32_t index);
    uint32_t parts;
} sweep;

static void sweep_part(void *work, uint32_t part)
{
    const sweep *s = work;
    const size_t end = pxmi_part_begin(s->crowd->count, part + 1, s->parts);
    for (size_t i = pxmi_part_begin(s->crowd->count, part, s->parts); i < end; i++)
        s->visit(s->crowd, (uint32_t)i);
}

static void for_everybody(pxm_crowd *crowd, void (*visit)(const pxm_crowd *crowd, uint32_t index))
{
    const uint32_t threads = crowd->workers.host.threads;
    sweep work = {crowd, visit,
                  threads > 1 ? PXMI_MIN(1 + crowd->count / WALKERS_FOR_A_TASK, 8 * threads) : 1};
    pxmi_parallel(&crowd->workers, sweep_part, &work, work.parts);
}

static double widest_sweep(const pxm_crowd *crowd)
{
    float widest = 0;
    for (const pxmi_body *b = crowd->throng.bodies; b < crowd->throng.bodies + crowd->count; b++)
        widest = PXMI_MAX(widest, b->sweep);
    return widest;
}

static void follow_route(pxm_crowd *crowd, pxmi_walker *walker, const pxmi_move_plan *plan)
{
    const double now = pxmi_now(crowd), step = crowd->options.step_seconds;
    double seconds = now + step;
    if (plan->remaining < walker->best - PROGRESS_METRES &&
        walker->activity == PXM_ACTIVITY_WALKING) {
        walker->best = plan->remaining;
        walker->stalled = 0;
        crowd->totals.last_progress = seconds;
    } else if (plan->remaining > walker->best + SETBACK_METRES) {
        walker->best = plan->remaining;
    }
    const pxm_leg *leg = pxmi_leg_of(crowd, walker);
    if (plan->arrives >= 0) {
        pxmi_count_arrival(crowd, leg->place);
        walker->activity = PXM_ACTIVITY_WAITING;
        walker->settling = plan->remaining > 0 ? PXMI_JUST_IN : PXMI_LOOKING;
        walker->stalled = 0;
        walker->resumes = fmax(now + plan->arrives * step + leg->wait_seconds, leg->wait_until);
        crowd->totals.last_progress = seconds;
    }
    if (walker->activity != PXM_ACTIVITY_WAITING || !pxmi_is_due(walker->resumes, seconds))
        return;
    const pxmi_route *route = &crowd->routes[walker->route - 1];
    const uint32_t next = pxmi_next_stage(route, walker->leg);
    crowd->totals.last_progress = seconds;
    if (next < route->count)
        pxmi_begin_leg(walker, next);
    else
        pxmi_end_journey(crowd, walker, fmax(walker->resumes, now));
}

static pxm_status prepare(pxm_crowd *crowd)
{
    pxmi_heap *heap = &crowd->handle.heap;

    PXMI_TRY(pxmi_prepare_sources(crowd, crowd->totals.steps + 1));
    PXMI_TRY(pxmi_room_reserve(crowd, 2 * (size_t)crowd->count));
    PXMI_RESERVE(heap, crowd->plans, crowd->count);
    PXMI_RESERVE(heap, crowd->positions, crowd->count);
    PXMI_RESERVE(heap, crowd->indexes, crowd->count);
    PXMI_RESERVE(heap, crowd->throng.bodies, crowd->count);
    PXMI_TRY(pxmi_parties_reserve(&crowd->parties, heap, crowd->count));
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        crowd->positions[slot] = crowd->walkers[slot].person.position;
    PXMI_TRY(pxmi_buckets_fill(&crowd->throng.buckets, heap, crowd->positions, crowd->count,
                               BUCKET_SIDE));
    for (uint32_t index = 0; index < crowd->count; index++)
        crowd->indexes[crowd->throng.buckets.points[index].item] = index;
    return pxmi_prepare_observing(crowd);
}

pxm_status pxmi_crowd_step(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction)
{
    PXMI_TRY(pxmi_pace(pacer, 500 + 1500.0 * crowd->count, fraction));
    PXMI_TRY(pxmi_prepare_goals(crowd, pacer, fraction));
    PXMI_TRY(prepare(crowd));
    pxmi_observe(crowd);
    for_everybody(crowd, look);
    pxmi_find_parties(&crowd->parties, &crowd->walkers->group, sizeof *crowd->walkers,
                      crowd->count);
    pxmi_choose_places(crowd);
    for_everybody(crowd, show);
    crowd->throng.widest_sweep = widest_sweep(crowd);
    for_everybody(crowd, decide);
    for_everybody(crowd, move);
    const uint64_t left_before = crowd->totals.left;
    bool is_any_settling = false;
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        pxmi_walker *walker = &crowd->walkers[slot];
        if (walker->route)
            follow_route(crowd, walker, &crowd->plans[slot]);
        is_any_settling |= walker->settling != PXMI_SETTLED && walker->id != PXM_NOBODY;
    }
    if (is_any_settling)
        pxmi_hand_out_spots(crowd);
    if (crowd->totals.left != left_before)
        pxmi_close_ranks(crowd);
    crowd->totals.held_back_steps += (double)pxmi_all_held_back(crowd);
    crowd->totals.steps++;
    pxmi_move_doors(crowd);
    pxmi_admit(crowd);
    return PXM_OK;
}
