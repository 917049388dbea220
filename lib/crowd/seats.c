/* Places that hold only so many. */
#include "crowd/internal.h"

/* People ask for room in a place within this many metres of it, and wait for it at so many. */
static const double ASKING_METRES = 10, BEFORE_PLACE = 1.2;
/* They give their share of it up when they are this many metres out of it. */
static const double HOLDING_METRES = 0.3;
/* Without a capacity, a place to wait in feels full at one person on so many square metres. */
static const double AREA_A_PERSON = 1;
/* Finding a place full is thought to cost as long as its wait, within these bounds. */
static const double CROWDING_SECONDS[2] = {30, 600};

pxm_status pxm_crowd_set_place_capacity(pxm_crowd *crowd, uint32_t place, uint32_t capacity)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_TRY(pxmi_check_place_number(crowd, "place", place));
    pxmi_use *use = &crowd->uses[place - 1];
    PXMI_REQUIRE(!use->service && !use->vehicle, "place %u is a service or a vehicle", place);
    crowd->capacity_count += (capacity > 0) - (use->capacity > 0);
    crowd->has_capacities |= capacity > 0;
    use->capacity = capacity;
    return PXM_OK;
}

static double room_in(const pxmi_place *place)
{
    double area = fabs(pxmi_twice_area(place->points, place->point_count)) / 2 +
                  3.14159 * place->radius * place->radius;
    for (uint32_t i = 0; i < place->point_count; i++)
        area += place->radius *
                pxmi_distance(place->points[i], place->points[(i + 1) % place->point_count]);
    return fmax(floor(area / AREA_A_PERSON), 1);
}

double pxmi_crowding_seconds(const pxm_crowd *crowd, uint32_t slot, uint32_t number)
{
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const pxmi_route *route = pxmi_route_of(crowd, walker->route);
    const pxm_leg *leg = &route->legs[number];
    const double wait =
        fmax(leg->wait_seconds + pxmi_usual_duration(&route->terms[number].given.wait),
             leg->wait_until - pxmi_now(crowd));
    const uint32_t capacity = crowd->uses[leg->place - 1].capacity;
    if (wait <= 0)
        return 0;
    const uint32_t size = crowd->parties.of[slot].size;
    const bool counts_companions =
        size > 1 && number == walker->leg && walker->resolve != PXMI_MUST_CHOOSE;
    const double others =
        (double)pxmi_takers_of(crowd, leg->place) - (counts_companions ? size - 1 : 0);
    const double room = capacity ? capacity : room_in(&crowd->ground.places[leg->place - 1]);
    return fmax(others + 1 - room, 0) / room *
           PXMI_CLAMP(capacity ? wait : 0, CROWDING_SECONDS[0], CROWDING_SECONDS[1]);
}

static bool is_free(const pxm_crowd *crowd, uint32_t place)
{
    const pxmi_use *use = &crowd->uses[place - 1];
    return !use->service && !use->vehicle && (!use->capacity || use->holders < use->capacity);
}

/* Its own leg if that has room, or else the nearest alternative that has. */
static uint32_t free_leg(pxm_crowd *crowd, const pxmi_walker *walker)
{
    const pxmi_route *route = pxmi_route_of(crowd, walker->route);
    if (is_free(crowd, route->legs[walker->leg].place))
        return walker->leg;
    uint32_t best = PXMI_NONE;
    double least = PXMI_SHUNNED;
    for (uint32_t leg = pxmi_stage_start(route, walker->leg), end = pxmi_next_stage(route, leg);
         leg < end && route->terms[leg].pick == PXMI_BY_TIME; leg++) {
        if (!is_free(crowd, route->legs[leg].place))
            continue;
        const double cost = pxmi_way_to(crowd, walker, route->legs[leg].place, &(double){0});
        best = cost < least ? leg : best;
        least = fmin(least, cost);
    }
    return best;
}

static bool still_holds(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    const pxmi_goal *goal = pxmi_goal_of(&crowd->ground, walker->vacated,
                                         pxmi_spacing_for(crowd, walker->person.radius));
    if (!goal || !walker->route || goal->floor != walker->floor ||
        pxmi_metres_from(goal, walker->person.position) > HOLDING_METRES)
        return false;
    /* Two who each waited for the other's place would wait for ever. One within it does no harm. */
    const bool waits_for_room =
        walker->phase == PXMI_IN_LINE && pxmi_use_of(crowd, walker)->capacity && walker->halting;
    return !waits_for_room ||
           pxmi_metres_from(goal, pxmi_point_of(crowd, pxmi_leg_of(crowd, walker)->place)) == 0;
}

/* Returns how many ask for room, and lists them in `lined`. */
static uint32_t count_holders(pxm_crowd *crowd)
{
    for (uint32_t p = 0; p < crowd->ground.place_count; p++)
        crowd->uses[p].holders = 0;
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        pxmi_walker *walker = pxmi_walker_at(crowd, slot);
        if (walker->vacated && !still_holds(crowd, walker))
            walker->vacated = 0;
        if (walker->vacated && walker->vacated == pxmi_leg_of(crowd, walker)->place &&
            pxmi_is_under_way(walker)) {
            walker->vacated = 0;
            walker->phase = PXMI_HAS_TURN;
        }
        if (walker->vacated)
            crowd->uses[walker->vacated - 1].holders++;
        if (!walker->route || pxmi_use_of(crowd, walker)->service ||
            pxmi_use_of(crowd, walker)->vehicle)
            continue;
        pxmi_use *use = &crowd->uses[pxmi_leg_of(crowd, walker)->place - 1];
        if (use->capacity && walker->phase == PXMI_APPROACHING &&
            walker->activity == PXM_ACTIVITY_WALKING && !pxmi_is_in_lift(crowd, walker) &&
            pxmi_plan_at(crowd, slot)->remaining < ASKING_METRES) {
            walker->phase = PXMI_IN_LINE;
            walker->ticket = (uint32_t)++crowd->totals.tickets;
        }
        if (walker->phase == PXMI_IN_LINE)
            crowd->lined[count++] = (pxmi_keyed){walker->ticket, slot};
        else
            use->holders +=
                walker->phase == PXMI_HAS_TURN || walker->activity == PXM_ACTIVITY_WAITING;
    }
    return count;
}

void pxmi_give_seats(pxm_crowd *crowd)
{
    const uint32_t count = count_holders(crowd);
    pxmi_sort(crowd->lined, crowd->lined + count, count);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t slot = crowd->lined[i].item;
        pxmi_walker *walker = pxmi_walker_at(crowd, slot);
        const uint32_t leg = free_leg(crowd, walker);
        if (leg == PXMI_NONE) {
            pxmi_halt_within(walker, pxmi_plan_at(crowd, slot),
                             pxmi_plan_at(crowd, slot)->remaining - BEFORE_PLACE);
            continue;
        }
        walker->phase = PXMI_HAS_TURN;
        pxmi_retarget(crowd, slot, leg, 0);
        crowd->uses[pxmi_leg_of(crowd, walker)->place - 1].holders++;
    }
}
