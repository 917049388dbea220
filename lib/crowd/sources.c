/* Sources: who is due, and where there is room for them. */
#include "crowd/internal.h"

enum {
    LARGEST_PARTY = 6,
    /* Tries for a spot, in each step and for those who are due when a source is made. */
    TRIES = 60,
    FIRST_TRIES = 3000,
    ROOMY_TRIES = 20,
    /* Among more who are due, an unfinished party is not worth finding. */
    MOST_SORTED_INTO_PARTIES = 256
};

static const double ROOMY_SPACING = 0.8, MOST_FLOW = 1e4;
static const double SCARED_DISTANCE = 1.6, WIDEST_ENTRY_SPACING = 1.2;
/* After so many seconds in which nobody found room to get off a vehicle, even the firm step out. */
static const double LONGEST_PAUSE = 1.5;

void pxm_source_init(pxm_source *source, size_t size)
{
    const pxm_source defaults = {
        .until_seconds = INFINITY, .group_size_weights = {1}, .firmness = PXM_FIRMNESS_BY_MOOD};
    pxmi_struct_export(source, size, &defaults, sizeof defaults);
}

bool pxmi_has_more_due(const pxmi_source *source, double now)
{
    return source->due.next_arrival < source->arrival_count ||
           (source->given.flow > 0 && !pxmi_is_due(source->given.until_seconds, now));
}

/* People that the flow is expected to have brought by a step. */
static double expected_by(const pxm_crowd *crowd, const pxmi_source *source, uint64_t step)
{
    const pxm_source *given = &source->given;
    return given->flow *
           fmax(fmin(pxmi_time_at(crowd, step), given->until_seconds) - given->from_seconds, 0);
}

static uint64_t key_of(const pxm_crowd *crowd, const pxmi_source *source, uint64_t counter,
                       pxmi_purpose purpose)
{
    return pxmi_random(pxmi_key(crowd->options.seed, counter, purpose),
                       (uint64_t)(source - crowd->sources));
}

/* Of the party that begins with the source's person number `first`. */
static uint64_t party_size(const pxm_crowd *crowd, const pxmi_source *source, uint64_t first)
{
    return 1 + pxmi_pick_weighted(source->given.group_size_weights, LARGEST_PARTY,
                                  pxmi_unit(key_of(crowd, source, first, PXMI_FOR_PARTY)));
}

/* While it does, a party waits until all of it is due. */
static bool flows(const pxm_crowd *crowd, const pxmi_source *source)
{
    return source->given.flow > 0 && pxmi_has_more_due(source, pxmi_now(crowd));
}

uint64_t pxmi_held_back(const pxmi_source *source)
{
    return source->due.flowed + source->due.timetabled - source->admitted;
}

uint64_t pxmi_kept_out(const pxm_crowd *crowd, const pxmi_source *source)
{
    const uint64_t due = pxmi_held_back(source);
    if (due == 0 || due > MOST_SORTED_INTO_PARTIES || !flows(crowd, source))
        return due;
    uint64_t whole = 0;
    for (uint64_t size;
         whole + (size = party_size(crowd, source, source->admitted + whole)) <= due;)
        whole += size;
    return whole;
}

uint64_t pxmi_all_held_back(const pxm_crowd *crowd)
{
    uint64_t held_back = 0;
    for (uint32_t s = 0; s < crowd->source_count; s++)
        held_back += pxmi_held_back(&crowd->sources[s]);
    return held_back;
}

void pxmi_count_waits_to_enter(pxm_crowd *crowd)
{
    for (uint32_t s = 0; s < crowd->source_count; s++)
        crowd->totals.held_back_steps += (double)pxmi_kept_out(crowd, &crowd->sources[s]);
}

/* For the step after the last one counted. With `is_new`, no time has passed. */
static pxmi_due due_at(const pxm_crowd *crowd, const pxmi_source *source, uint64_t step,
                       bool is_new)
{
    pxmi_due due = source->due;
    for (; due.next_arrival < source->arrival_count &&
           pxmi_is_due(source->timetable[due.next_arrival].seconds, pxmi_time_at(crowd, step));
         due.next_arrival++)
        due.timetabled += source->timetable[due.next_arrival].count;
    if (!source->given.at_random) {
        due.flowed = (uint64_t)ceil(fmax(expected_by(crowd, source, step) - 1e-6, 0));
    } else if (!is_new) {
        /* Many rare chances make a Poisson process, with no logarithm. */
        const double expected =
            expected_by(crowd, source, step) - expected_by(crowd, source, step - 1);
        const uint64_t chances = (uint64_t)ceil(16 * expected),
                       key = key_of(crowd, source, step, PXMI_FOR_ARRIVAL);
        for (uint64_t chance = 0; chance < chances; chance++)
            due.flowed += pxmi_unit(pxmi_random(key, chance)) * (double)chances < expected;
    }
    return due;
}

static const pxmi_goal *place_of(const pxm_crowd *crowd, const pxm_source *source)
{
    return pxmi_goal_of(&crowd->ground, source->place, pxmi_spacing_for(crowd, source->radius));
}

/* No more than this enter at once, however many are due. */
static size_t most_entering(const pxm_crowd *crowd, const pxmi_source *source, pxmi_due due)
{
    if (due.flowed + due.timetabled == source->admitted)
        return 0;
    const pxmi_box box = place_of(crowd, &source->given)->drawn_box;
    const pxm_point extent = pxmi_minus(box.high, box.low);
    const double body = 2 * pxmi_full_radius(&crowd->throng.gait, source->given.radius);
    const double fit =
        1.2 * (fabs(extent.x) / body + 1) * (fabs(extent.y) / body + 1) + LARGEST_PARTY;
    return (size_t)fmin((double)(due.flowed + due.timetabled - source->admitted),
                        fmin(fit, PXM_MAX_WALKERS + 1.0));
}

/* The firm who come later wait outside rather than be crammed in. Those who are there from the
 * start are not asked, since their number is how a host sets the density. */
static double least_spacing(const pxmi_source *source, bool is_new)
{
    const pxm_source *given = &source->given;
    const double firmness = given->firmness == PXM_FIRMNESS_BY_MOOD
                                ? PXMI_SCARED_FIRMNESS * source->mix.scared
                                : given->firmness;
    const double distance = given->distance > 0 ? given->distance : SCARED_DISTANCE;
    return is_new ? 0 : fmin(firmness * distance, WIDEST_ENTRY_SPACING);
}

/* Of the party that is to enter next. */
static pxmi_build build_of_party(const pxm_crowd *crowd, const pxmi_source *source)
{
    const double drawn = pxmi_unit(key_of(crowd, source, source->admitted, PXMI_FOR_STEP_FREE));
    return (pxmi_build){source->given.radius, drawn < source->given.step_free_share};
}

static bool find_spot(pxm_crowd *crowd, const pxmi_source *source, const gsl_rng *rng,
                      const pxm_point *companion, bool is_new, pxm_point *spot)
{
    const pxm_source *given = &source->given;
    const pxmi_goal *place = place_of(crowd, given);
    const pxmi_floor *floor = &crowd->ground.floors[place->floor];
    const double body = 2 * pxmi_full_radius(&crowd->throng.gait, given->radius);
    const pxmi_vehicle *vehicle = pxmi_vehicle_at(crowd, given->place);
    const bool must_get_off =
        vehicle && pxmi_now(crowd) >
                       LONGEST_PAUSE + fmax(vehicle->state.opened_at, vehicle->state.last_alighted);
    const double least =
        companion || must_get_off ? body : fmax(body, least_spacing(source, is_new));
    const double roomy = companion
                             ? fmin(0.8 * crowd->leanings[given->spaces].abreast, ROOMY_SPACING)
                             : fmax(ROOMY_SPACING, given->firmness * given->distance);
    const int tries = is_new ? FIRST_TRIES : TRIES;
    for (int attempt = 0; attempt < tries; attempt++) {
        const pxm_point jitter = {gsl_rng_uniform(rng) - 0.5, gsl_rng_uniform(rng) - 0.5};
        const double spread = (2 + 4.0 * attempt / tries) * fmax(2 * body, 1);
        const uint64_t key = pxmi_hash(pxmi_bits_of(jitter.x), pxmi_bits_of(jitter.y));
        if (companion)
            *spot = pxmi_plus(*companion, pxmi_scaled(jitter, spread));
        else if (!vehicle)
            *spot = pxmi_draw_point(&crowd->ground, place, key);
        else if (!pxmi_draw_way_off(crowd, vehicle, place->spacing, key, spot))
            return false;
        const pxmi_room_wanted wanted = {
            given->radius, fmax(least, roomy * (1 - (double)attempt / ROOMY_TRIES)), true};
        const pxmi_whereabouts at = {place->floor, *spot};
        if (pxmi_room_is_free(crowd, at, wanted) &&
            (!vehicle || pxmi_plan_covers(floor->plan, *spot)) &&
            !pxmi_obstacle_at(&crowd->ground, at, 0) &&
            pxmi_wall_distance(pxmi_present_walls(floor), *spot, PXMI_PAST_OPEN_DOORS,
                               place->spacing) >= place->spacing &&
            (!companion ||
             pxmi_sees(pxmi_present_walls(floor), *companion, *spot, PXMI_PAST_OPEN_DOORS)) &&
            !pxmi_out_of_reach(crowd, pxmi_route_of(crowd, given->route),
                               build_of_party(crowd, source), at))
            return true;
    }
    return false;
}

static double between(const double range[2], const gsl_rng *rng)
{
    return range[0] + (range[1] - range[0]) * gsl_rng_uniform(rng);
}

/* Who they are depends on their place in the source's order alone, not on when they find room. */
static void insert_party(pxm_crowd *crowd, pxmi_source *source, const pxm_point *spots,
                         uint64_t size)
{
    const pxm_source *given = &source->given;
    pxmi_stream stream;
    const gsl_rng *rng =
        pxmi_stream_open(&stream, key_of(crowd, source, source->admitted, PXMI_FOR_TUPLES));
    pxm_walker walker = {.distance = given->distance,
                         .start_delay = between(given->start_delays, rng) +
                                        pxmi_draw_duration(&given->drawn_start_delay,
                                                           key_of(crowd, source, source->admitted,
                                                                  PXMI_FOR_PRE_MOVEMENT)),
                         .route = given->route};
    const pxm_walker_options options = {.floor = place_of(crowd, given)->floor,
                                        .firmness = given->firmness,
                                        .radius = given->radius,
                                        .spaces = given->spaces,
                                        .is_step_free = build_of_party(crowd, source).is_step_free};
    if (size > 1)
        walker.group = -1 - (int32_t)(crowd->totals.groups_made++ % INT32_MAX);
    for (uint64_t i = 0; i < size; i++, source->admitted++) {
        walker.position = spots[i];
        walker.tuple = pxmi_draw_tuple(&source->mix, rng);
        walker.speed = between(given->speeds, rng);
        pxmi_insert_walker(crowd, &walker, &options, (uint32_t)(source - crowd->sources) + 1);
    }
}

static void let_in(pxm_crowd *crowd, pxmi_source *source, bool is_new)
{
    pxmi_stream stream;
    const gsl_rng *rng =
        pxmi_stream_open(&stream, key_of(crowd, source, crowd->totals.steps, PXMI_FOR_PLACEMENT));
    for (size_t most = most_entering(crowd, source, source->due); most > 0;) {
        uint64_t size = party_size(crowd, source, source->admitted);
        if (size > most && flows(crowd, source))
            return;
        size = PXMI_MIN(size, most);
        pxm_point spots[LARGEST_PARTY] = {{0, 0}};
        for (uint64_t i = 0; i < size; i++) {
            if (!find_spot(crowd, source, rng, i ? &spots[0] : NULL, is_new, &spots[i]))
                return;
            pxmi_room_take(crowd,
                           (pxmi_whereabouts){place_of(crowd, &source->given)->floor, spots[i]},
                           source->given.radius);
        }
        insert_party(crowd, source, spots, size);
        pxmi_vehicle *vehicle = pxmi_vehicle_at(crowd, source->given.place);
        if (vehicle)
            pxmi_note_alighting(crowd, vehicle, spots[0], size);
        most -= size;
    }
}

pxm_status pxmi_prepare_sources(pxm_crowd *crowd, uint64_t step)
{
    size_t more = 0;
    for (const pxmi_source *s = crowd->sources; s < crowd->sources + crowd->source_count; s++) {
        const pxmi_due due = due_at(crowd, s, step, false);
        if (due.flowed + due.timetabled == s->admitted)
            continue;
        PXMI_TRY(pxmi_prepare_goal(&crowd->ground, s->given.place,
                                   pxmi_spacing_for(crowd, s->given.radius)));
        PXMI_TRY(pxmi_prepare_reach(crowd, pxmi_route_of(crowd, s->given.route), s->given.radius));
        more += most_entering(crowd, s, due);
    }
    return pxmi_reserve_walkers(crowd, more);
}

void pxmi_admit(pxm_crowd *crowd)
{
    size_t more = 0;
    for (pxmi_source *s = crowd->sources; s < crowd->sources + crowd->source_count; s++) {
        const bool was_free = pxmi_held_back(s) == 0;
        s->due = due_at(crowd, s, crowd->totals.steps, false);
        /* Those who found no room try again no more often than people decide. */
        s->may_let_in = was_free || crowd->totals.steps % crowd->decision_steps == 0;
        more += s->may_let_in ? most_entering(crowd, s, s->due) : 0;
    }
    if (more > 0)
        pxmi_room_fill(crowd, more);
    for (uint32_t s = 0; more > 0 && s < crowd->source_count; s++)
        if (crowd->sources[s].may_let_in)
            let_in(crowd, &crowd->sources[s], false);
}

pxm_status pxmi_check_source(const pxm_crowd *crowd, const pxm_source *source,
                             const pxm_arrival *timetable, size_t count)
{
    PXMI_TRY(pxmi_check_place_number(crowd, "place", source->place));
    PXMI_REQUIRE(!pxmi_service_at(crowd, source->place),
                 "place %u is a service, where nobody can appear", source->place);
    PXMI_TRY_AT(pxmi_check_duration(&source->drawn_start_delay), "%s", "drawn_start_delay");
    PXMI_TRY(pxmi_check_route_number(crowd, source->route));
    PXMI_FLAG("at_random", source->at_random);
    PXMI_RANGE("flow", source->flow, 0, MOST_FLOW);
    PXMI_RANGE("from_seconds", source->from_seconds, 0, PXMI_MAX_SECONDS);
    if (source->until_seconds != INFINITY)
        PXMI_RANGE("until_seconds", source->until_seconds, source->from_seconds, PXMI_MAX_SECONDS);
    PXMI_TRY(pxmi_check_weights("group_size_weights", source->group_size_weights, LARGEST_PARTY));
    for (int end = 0; end < 2; end++)
        PXMI_TRY(pxmi_check_gait(source->speeds[end], source->distance, source->start_delays[end]));
    PXMI_REQUIRE(source->speeds[0] <= source->speeds[1] &&
                     (source->speeds[0] > 0 || source->speeds[1] == 0),
                 "speeds are %g and %g; they must be above 0 and not fall", source->speeds[0],
                 source->speeds[1]);
    PXMI_REQUIRE(source->start_delays[0] <= source->start_delays[1],
                 "start_delays are %g and %g; they must not fall", source->start_delays[0],
                 source->start_delays[1]);
    PXMI_ARRAY(timetable, count);
    PXMI_LIMIT("count", count, PXM_MAX_CROWD_TIMES);
    for (size_t i = 0; i < count; i++) {
        PXMI_RANGE("the time of an arrival", timetable[i].seconds, 0, PXMI_MAX_SECONDS);
        PXMI_LIMIT("the count of an arrival", timetable[i].count, PXM_MAX_WALKERS);
    }
    PXMI_TRY(pxmi_check_firmness(source->firmness));
    PXMI_TRY(pxmi_check_radius(source->radius));
    PXMI_RANGE("step_free_share", source->step_free_share, 0, 1);
    PXMI_RESERVED(source->reserved);
    return pxmi_check_spaces(crowd, source->spaces);
}

static pxm_status check_its_ways(pxm_crowd *crowd, const pxm_source *source)
{
    const pxmi_route *route = pxmi_route_of(crowd, source->route);
    PXMI_TRY(pxmi_prepare_reach(crowd, route, source->radius));
    PXMI_TRY(
        pxmi_prepare_goal(&crowd->ground, source->place, pxmi_spacing_for(crowd, source->radius)));
    PXMI_ENSURE(place_of(crowd, source)->has_room, PXM_ERROR_BLOCKED,
                "the source's place has no room for a body of radius %g m", source->radius);
    return pxmi_check_reach_from(
        crowd, route, (pxmi_build){source->radius, source->step_free_share > 0}, source->place);
}

static pxm_status add_source(pxm_crowd *crowd, pxmi_heap *scratch, pxmi_source source,
                             const pxm_arrival *timetable)
{
    const size_t count = source.arrival_count;
    pxmi_keyed *order;
    PXMI_NEW(scratch, order, 2 * count);
    PXMI_NEW(scratch, source.timetable, count);
    for (size_t i = 0; i < count; i++)
        order[i] = (pxmi_keyed){pxmi_bits_of(fabs(timetable[i].seconds)), (uint32_t)i};
    pxmi_sort(order, order + count, count);
    for (size_t i = 0; i < count; i++)
        source.timetable[i] = timetable[order[i].item];
    pxmi_free(scratch, order);
    source.given.from_seconds =
        fmin(fmax(source.given.from_seconds, pxmi_now(crowd)), source.given.until_seconds);
    source.due = due_at(crowd, &source, crowd->totals.steps, true);
    if (pxmi_is_due(source.given.until_seconds, pxmi_now(crowd)))
        source.given.flow = 0;
    const size_t more = most_entering(crowd, &source, source.due);
    PXMI_TRY(pxmi_reserve_walkers(crowd, more));
    PXMI_RESERVE(&crowd->handle.heap, crowd->sources, (size_t)crowd->source_count + 1);
    pxmi_heap_adopt(&crowd->handle.heap, scratch);
    crowd->sources[crowd->source_count] = source;
    pxmi_room_fill(crowd, more);
    let_in(crowd, &crowd->sources[crowd->source_count++], true);
    return PXM_OK;
}

pxm_status pxm_crowd_add_source(pxm_crowd *crowd, const pxm_source *source, const pxm_mix *mix,
                                const pxm_arrival *timetable, size_t count, uint32_t *number)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_NOT_NULL(source);
    PXMI_LIMIT("the number of sources", crowd->source_count + 1.0, PXM_MAX_CROWD_SOURCES);
    pxmi_source made = {.arrival_count = count};
    PXMI_TRY(PXMI_IMPORT(pxm_source, made.given, source));
    PXMI_TRY(pxmi_import_mix(&made.mix, mix));
    PXMI_TRY(pxmi_check_source(crowd, &made.given, timetable, count));
    PXMI_TRY(pxmi_check_source_role(crowd, &made.given));
    PXMI_TRY(check_its_ways(crowd, &made.given));
    pxmi_heap scratch = pxmi_heap_like(&crowd->handle.heap);
    const pxm_status status = add_source(crowd, &scratch, made, timetable);
    pxmi_heap_close(&scratch);
    if (status == PXM_OK && number)
        *number = crowd->source_count;
    return status;
}

pxm_status pxm_crowd_stop_source(pxm_crowd *crowd, uint32_t source)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_REQUIRE(source >= 1 && source <= crowd->source_count,
                 "source is %u, but there are %u, numbered from 1", source, crowd->source_count);
    pxmi_source *stopped = &crowd->sources[source - 1];
    crowd->totals.turned_away += pxmi_held_back(stopped);
    stopped->given.flow = 0;
    stopped->due = (pxmi_due){0, stopped->admitted, stopped->arrival_count};
    return PXM_OK;
}
