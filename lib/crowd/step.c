/* One step: look, choose, move, arrive, let in. All memory is taken before anything changes. */
#include "crowd/internal.h"

enum {
    WALKERS_FOR_A_TASK = 256
};

/* Below this share of their pace people count as held up. */
static const double HELD_UP = 0.05, MOST_IMPATIENCE = 12;
/* The rates at which impatience fades, and grows while standing in line. */
static const double CALMING = 4, IN_LINE = 0.1;
/* Getting this much nearer than ever is progress. */
static const double PROGRESS_METRES = 0.25, DODGING_SECONDS = 4;
/* After a setback of this much, as when a door shuts, progress counts from there. */
static const double SETBACK_METRES = 2;
static const double TURNING_SECONDS = 0.4, BUCKET_SIDE = 1, SETTLING_SECONDS = 60;

static const double SHUFFLING_SPEED = 0.3, STROLLING_SPEED = 0.9, JOSTLING_SECONDS = 10;

/* By pxm_activity. */
static const uint8_t MANNERS[] = {PXMI_GOES, PXMI_STAYS, PXMI_LINGERS, PXMI_LINGERS,
                                  PXMI_IS_DRIVEN};

/* Somebody who comes to wait makes for a spot of their own, or all would stay in the doorway. */
static pxm_point way_further_in(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    const pxmi_place *place = pxmi_goal_of(crowd, walker);
    const uint64_t key = pxmi_random(pxmi_key(crowd->options.seed, walker->leg, PXMI_FOR_WAITING),
                                     walker->group ? (uint32_t)walker->group : walker->id);
    for (uint64_t attempt = 0; attempt < 8 && walker->stalled < SETTLING_SECONDS; attempt++) {
        const pxm_point spot =
            pxmi_centre_of(crowd->ground.lattice,
                           place->sites[pxmi_below(pxmi_random(key, attempt), place->site_count)]);
        if (!pxmi_sees(&crowd->ground, walker->position, spot, true))
            continue;
        const pxm_point way = pxmi_unit_or(pxmi_minus(spot, walker->position), (pxm_point){0, 0});
        const bool stays_within =
            pxmi_read_field(&crowd->ground, place, pxmi_plus(walker->position, way), NULL) == 0;
        return stays_within && pxmi_distance(spot, walker->position) > 1 ? way : (pxm_point){0, 0};
    }
    return (pxm_point){0, 0};
}

void pxmi_orient(const pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = &crowd->walkers[slot];
    if (!walker->route)
        return;
    const float remaining = pxmi_read_field(&crowd->ground, pxmi_goal_of(crowd, walker),
                                            walker->position, &walker->way);
    crowd->plans[slot].remaining = remaining;
    if (walker->activity == PXM_ACTIVITY_WALKING || walker->activity == PXM_ACTIVITY_SHUT_IN)
        walker->activity = remaining < INFINITY ? PXM_ACTIVITY_WALKING : PXM_ACTIVITY_SHUT_IN;
    if (walker->activity == PXM_ACTIVITY_WAITING && remaining == 0)
        walker->way = way_further_in(crowd, walker);
    if (walker->is_fresh)
        walker->facing = pxmi_unit_or(walker->way, walker->facing);
}

static void look(const pxm_crowd *crowd, uint32_t index)
{
    const uint32_t slot = crowd->throng.buckets.points[index].item;
    pxmi_walker *walker = &crowd->walkers[slot];
    pxmi_move_plan *plan = &crowd->plans[slot];
    *plan = (pxmi_move_plan){.share = 1, .arrives = -1};
    if (walker->activity == PXM_ACTIVITY_DELAYED) {
        plan->share = (pxmi_time_at(crowd, crowd->totals.steps + 1) - walker->resumes) /
                      crowd->options.step_seconds;
        plan->share = plan->share < 1e-5 ? 0 : PXMI_MIN(plan->share, 1);
        if (plan->share > 0)
            pxmi_begin_leg(walker, walker->leg);
    }
    pxmi_orient(crowd, slot);
}

static void show(const pxm_crowd *crowd, uint32_t index)
{
    const pxmi_walker *walker = &crowd->walkers[crowd->throng.buckets.points[index].item];
    const bool walks = walker->activity == PXM_ACTIVITY_WALKING;
    const pxm_point way =
        walks || walker->activity == PXM_ACTIVITY_WAITING ? walker->way : (pxm_point){0, 0};
    const pxm_point velocity =
        walks && walker->is_fresh ? pxmi_scaled(way, walker->speed) : walker->velocity;
    crowd->throng.bodies[index] =
        (pxmi_body){{(float)velocity.x, (float)velocity.y},
                    {(float)way.x, (float)way.y},
                    (float)pxmi_radius_of(&crowd->throng.gait, walker->impatience),
                    walker->group,
                    (uint8_t)pxmi_is_masked((pxmi_traits)walker->traits),
                    MANNERS[walker->activity]};
}

/* Looks along the step, so that nobody strides over a narrow place. */
static void foresee_arrival(const pxm_crowd *crowd, const pxmi_walker *walker, pxmi_move_plan *plan)
{
    const double cell = crowd->ground.lattice->cell_size;
    const pxm_point stride =
        pxmi_scaled(plan->stride.velocity, plan->share * crowd->options.step_seconds);
    const double length = pxmi_length(stride);
    if (plan->remaining > 2 * (length + 2 * cell))
        return;
    const float *field = pxmi_goal_of(crowd, walker)->field;
    const int pieces = 1 + (int)(2 * length / cell);
    for (int piece = 0; piece <= pieces && plan->arrives < 0; piece++) {
        const double part = (double)piece / pieces;
        if (field[pxmi_site_at(crowd->ground.lattice,
                               pxmi_plus(walker->position, pxmi_scaled(stride, part)))] == 0)
            plan->arrives = 1 - plan->share * (1 - part);
    }
}

static pxm_point random_direction(uint64_t bits)
{
    return pxmi_unit_or((pxm_point){pxmi_unit(bits) - 0.5, pxmi_unit(bits << 32) - 0.5},
                        (pxm_point){1, 0});
}

/* Somebody who has long been held up now and then tries another way for a second, which breaks an
 * arch of bodies. */
static pxm_point way_to_try(const pxm_crowd *crowd, const pxmi_walker *walker, bool has_way)
{
    if (has_way &&
        (walker->impatience < JOSTLING_SECONDS || walker->activity == PXM_ACTIVITY_STEERED))
        return pxmi_unit_or(walker->way, walker->facing);
    const uint64_t bits = pxmi_random(
        pxmi_key(crowd->options.seed, (uint64_t)pxmi_now(crowd), PXMI_FOR_JOSTLING), walker->id);
    return has_way && pxmi_mix(bits) % 4 ? walker->way : random_direction(bits);
}

static void decide(const pxm_crowd *crowd, uint32_t index)
{
    const uint32_t slot = crowd->throng.buckets.points[index].item;
    const pxmi_walker *walker = &crowd->walkers[slot];
    pxmi_move_plan *plan = &crowd->plans[slot];
    const bool walks = walker->activity == PXM_ACTIVITY_WALKING;
    const bool has_way = walker->way.x != 0 || walker->way.y != 0;
    pxmi_company company = {
        .speed = walker->activity == PXM_ACTIVITY_STEERED ? pxmi_length(walker->way)
                 : walks                                  ? walker->speed
                         : fmin(has_way ? STROLLING_SPEED : SHUFFLING_SPEED, walker->speed)};
    if (walks && crowd->parties.of[slot].size > 1)
        company = pxmi_keep_company(crowd, slot);
    const pxmi_intent intent = {way_to_try(crowd, walker, has_way),
                                walker->velocity,
                                company,
                                walker->distance,
                                walker->impatience,
                                walker->sight,
                                has_way,
                                walker->is_fresh,
                                plan->share > 0};
    plan->stride = pxmi_choose_velocity(&crowd->throng, index, &intent);
    plan->pace = company.speed;
    if (crowd->walkers[slot].activity == PXM_ACTIVITY_WALKING)
        foresee_arrival(crowd, &crowd->walkers[slot], &crowd->plans[slot]);
}

static void move(const pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = &crowd->walkers[slot];
    const pxmi_move_plan *plan = &crowd->plans[slot];
    const double seconds = plan->share * crowd->options.step_seconds;
    walker->velocity = plan->stride.velocity;
    walker->position = pxmi_plus(walker->position, pxmi_scaled(plan->stride.velocity, seconds));
    walker->is_fresh &= plan->share == 0;
    walker->sight = plan->stride.sight;
    if (plan->stride.masked_share >= 0)
        walker->distance = walker->distances[0] + plan->stride.masked_share *
                                                      (walker->distances[1] - walker->distances[0]);
    pxm_point turn = plan->stride.velocity;
    double fretting = -CALMING;
    if (walker->activity == PXM_ACTIVITY_WALKING) {
        const double gained = pxmi_dot(plan->stride.velocity, walker->way);
        const double rate = plan->stride.queues ? IN_LINE : 1;
        fretting = gained < HELD_UP * plan->pace ? rate : -CALMING;
        /* Two who dodge each other for ever keep moving, and get nowhere. */
        walker->stalled += seconds * rate * fmin(plan->pace, 1);
        fretting = walker->stalled > DODGING_SECONDS ? rate : fretting;
        walker->delay += plan->remaining > 0 ? seconds * (1 - gained / walker->speed) : 0;
        turn = pxmi_plus(turn, pxmi_scaled(walker->way, 0.3));
    } else if (walker->activity == PXM_ACTIVITY_SHUT_IN) {
        walker->delay += seconds;
    } else {
        walker->stalled += seconds;
    }
    walker->impatience = PXMI_CLAMP(walker->impatience + fretting * seconds, 0, MOST_IMPATIENCE);
    walker->facing =
        pxmi_unit_or(pxmi_plus(walker->facing, pxmi_scaled(turn, 2 * seconds / TURNING_SECONDS)),
                     walker->facing);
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

static double gain_of(const pxm_crowd *crowd, uint32_t slot, pxm_point position)
{
    const pxmi_walker *walker = &crowd->walkers[slot];
    if (walker->activity != PXM_ACTIVITY_WALKING)
        return 0;
    return crowd->plans[slot].remaining -
           pxmi_read_field(&crowd->ground, pxmi_goal_of(crowd, walker), position, NULL);
}

/* Two who have stood in each other's way squeeze past: in place of their steps they change places,
 * which everybody else has left free. */
static void squeeze_past(pxm_crowd *crowd, uint32_t slot)
{
    pxmi_move_plan *plan = &crowd->plans[slot], *other_plan = &crowd->plans[plan->stride.blocker];
    pxmi_walker *walker = &crowd->walkers[slot], *other = &crowd->walkers[plan->stride.blocker];
    const pxm_point here = walker->position, there = other->position;
    if (plan->swapped || other_plan->swapped || plan->arrives >= 0 || other_plan->arrives >= 0 ||
        walker->region != other->region || !pxmi_sees(&crowd->ground, here, there, true) ||
        pxmi_wall_distance(&crowd->ground, pxmi_between(here, there, 0.5), true) <
            pxmi_least_spacing(&crowd->throng.gait) / 2)
        return;
    /* Each swap brings the two nearer to their goals, so none is ever undone. */
    const double gain = gain_of(crowd, slot, there);
    if (!(gain > 0 &&
          gain + gain_of(crowd, plan->stride.blocker, here) > crowd->ground.lattice->cell_size / 2))
        return;
    walker->position = there;
    other->position = here;
    walker->delay -= pxmi_dot(pxmi_minus(there, here), walker->way) / walker->speed;
    if (other->activity == PXM_ACTIVITY_WALKING)
        other->delay -= pxmi_dot(pxmi_minus(here, there), other->way) / other->speed;
    plan->stride.velocity = other_plan->stride.velocity = (pxm_point){0, 0};
    plan->swapped = other_plan->swapped = true;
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
    PXMI_RESERVE(heap, crowd->plans, crowd->count);
    PXMI_RESERVE(heap, crowd->positions, crowd->count);
    PXMI_RESERVE(heap, crowd->throng.bodies, crowd->count);
    PXMI_TRY(pxmi_parties_reserve(&crowd->parties, heap, crowd->count));
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        crowd->positions[slot] = crowd->walkers[slot].position;
    PXMI_TRY(pxmi_buckets_fill(&crowd->throng.buckets, heap, crowd->positions, crowd->count,
                               BUCKET_SIDE));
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
    for_everybody(crowd, decide);

    for (uint32_t slot = 0; slot < crowd->count; slot++)
        if (crowd->plans[slot].stride.blocker != PXMI_NO_SLOT)
            squeeze_past(crowd, slot);
    for_everybody(crowd, move);
    const uint64_t left_before = crowd->totals.left;
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        if (crowd->walkers[slot].route)
            follow_route(crowd, &crowd->walkers[slot], &crowd->plans[slot]);
    if (crowd->totals.left != left_before)
        pxmi_close_ranks(crowd);
    crowd->totals.held_back_steps += (double)pxmi_all_held_back(crowd);
    crowd->totals.steps++;
    pxmi_move_doors(crowd);
    pxmi_admit(crowd);
    return PXM_OK;
}
