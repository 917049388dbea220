/* Who comes to wait in a place strolls to its emptiest part, so that people spread evenly. */
#include "crowd/internal.h"

enum {
    SPOTS_COMPARED = 24
};

/* More room than this many metres is no better, and each metre of walking costs this share. */
static const double AMPLE_ROOM = 5, COST_A_METRE = 0.004;
static const double STROLLING_SPEED = 1.3;
/* A stroll ends this near to one's own spot or a companion's, or after being held up so long. */
static const double AT_SPOT = 0.15, BY_COMPANION = 0.7, GIVING_UP_SECONDS = 2.5;
static const double LONGEST_STROLL_SECONDS = 60;
/* Near its spot, or after so many seconds, this share of its pace counts as being held up. */
static const double NEAR_SPOT = 1.5, EAGER_SECONDS = 15, SLOW_SHARE = 0.45;
/* Somebody on a seat is as loath to move as one who has waited this many seconds. */
static const double SEATED_SECONDS = 600;

static bool strolls(const pxmi_walker *walker)
{
    return walker->settling >= PXMI_STROLLING;
}

void pxmi_wish_to_wait(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_wish *wish)
{
    wish->area = pxmi_field_of(crowd, walker)->goal;
    if (wish->area->floor != walker->floor) {
        wish->area = NULL;
        return;
    }
    if (pxmi_use_of(crowd, walker)->capacity == 1)
        wish->lingered += SEATED_SECONDS;
    if (!strolls(walker))
        return;
    const pxm_point offset = pxmi_minus(walker->spot, walker->person.position);
    const double distance = pxmi_length(offset);
    const bool is_there =
        distance <
        (walker->group && pxmi_use_of(crowd, walker)->capacity != 1 ? BY_COMPANION : AT_SPOT);
    if (is_there || walker->person.impatience > GIVING_UP_SECONDS ||
        walker->stalled > LONGEST_STROLL_SECONDS) {
        const bool looks_again = is_there && walker->settling == PXMI_STROLLING_TO_SEE;
        walker->settling = looks_again ? PXMI_LOOKING : PXMI_SETTLED;
        wish->lingered = walker->stalled = 0;
        return;
    }
    walker->person.way = pxmi_scaled(offset, 1 / distance);
    wish->manner = PXMI_GOES;
    wish->speed = fmin(fmin(STROLLING_SPEED, walker->speed), 0.2 + distance);
    const double gained = pxmi_dot(walker->person.velocity, walker->person.way);
    wish->is_stalled = (distance < NEAR_SPOT || walker->stalled > EAGER_SECONDS) &&
                       gained < SLOW_SHARE * wish->speed;
}

static bool is_looking(const pxmi_walker *walker)
{
    return walker->settling == PXMI_JUST_IN || walker->settling == PXMI_LOOKING;
}

static bool waits(const pxmi_walker *walker)
{
    return walker->id != PXM_NOBODY && walker->activity == PXM_ACTIVITY_WAITING;
}

static pxm_point spot_of(const pxmi_walker *walker)
{
    return strolls(walker) ? walker->spot : walker->person.position;
}

static pxm_point shifted(const pxm_crowd *crowd, const pxmi_walker *walker, pxm_point spot)
{
    return pxmi_shifted(crowd, (pxmi_whereabouts){walker->floor, spot});
}

static bool sees(const pxm_crowd *crowd, const pxmi_walker *walker, pxm_point spot)
{
    return pxmi_sees(pxmi_present_walls(pxmi_floor_of(crowd, walker)), walker->person.position,
                     spot, PXMI_PAST_OPEN_DOORS);
}

/* The distance to the nearest spot that is taken. It stops early at one below `enough`. */
static double room_at(const pxm_crowd *crowd, const pxmi_walker *walker, pxm_point spot,
                      double enough)
{
    double room = AMPLE_ROOM;
    for (pxmi_search s = pxmi_search_near(&crowd->taken, shifted(crowd, walker, spot), AMPLE_ROOM);
         room > enough && pxmi_next_run(&s);) {
        /* Who has chosen a spot is listed twice, so the present one is looked up. */
        const pxmi_walker *other = pxmi_walker_at(crowd, s.at->item);
        if (other != walker && other->floor == walker->floor &&
            (!walker->group || other->group != walker->group))
            room = fmin(room, pxmi_distance(spot_of(other), spot));
    }
    return room;
}

static void choose_spot(const pxm_crowd *crowd, pxmi_walker *walker)
{
    const pxmi_goal *place = pxmi_field_of(crowd, walker)->goal;
    const uint64_t key = pxmi_random(
        pxmi_key(crowd->options.seed, 2 * walker->leg + walker->settling, PXMI_FOR_WAITING),
        walker->id);
    const bool is_just_in = walker->settling == PXMI_JUST_IN;
    double most = is_just_in ? 0 : 1.4 * room_at(crowd, walker, walker->person.position, 0);
    bool saw_all = true;
    walker->spot = walker->person.position;
    for (uint64_t i = 0; i < SPOTS_COMPARED && place->floor == walker->floor; i++) {
        const pxm_point spot = pxmi_draw_point(&crowd->ground, place, pxmi_random(key, i));
        const double discount = 1 / (1 + (is_just_in ? COST_A_METRE : 8 * COST_A_METRE) *
                                             pxmi_distance(spot, walker->person.position));
        const double worth = discount * room_at(crowd, walker, spot, most / discount);
        if (worth <= most)
            continue;
        const bool is_seen = sees(crowd, walker, spot);
        saw_all &= is_seen;
        if (is_seen) {
            most = worth;
            walker->spot = spot;
        }
    }
    walker->settling = is_just_in && !saw_all ? PXMI_STROLLING_TO_SEE : PXMI_STROLLING;
}

/* A place for one is taken in its middle. */
static bool take_seat(const pxm_crowd *crowd, pxmi_walker *walker)
{
    const pxmi_box box = pxmi_field_of(crowd, walker)->goal->box;
    const pxm_point middle = pxmi_between(box.low, box.high, 0.5);
    if (pxmi_use_of(crowd, walker)->capacity != 1 || !sees(crowd, walker, middle))
        return false;
    walker->spot = middle;
    walker->settling = PXMI_STROLLING;
    return true;
}

static bool join_companion(const pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const pxmi_party party = crowd->parties.of[slot];
    for (uint32_t m = 0; m < party.size && m < SPOTS_COMPARED; m++) {
        const pxmi_walker *other = pxmi_walker_at(crowd, pxmi_member(&crowd->parties, party, m));
        if (waits(other) && !is_looking(other) && other->route &&
            pxmi_leg_of(crowd, other)->place == pxmi_leg_of(crowd, walker)->place &&
            other->floor == walker->floor && sees(crowd, walker, spot_of(other))) {
            walker->spot = spot_of(other);
            walker->settling = strolls(other) ? other->settling : PXMI_STROLLING;
            return true;
        }
    }
    return false;
}

void pxmi_hand_out_spots(pxm_crowd *crowd)
{
    bool is_listed = false;
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        pxmi_walker *walker = pxmi_walker_at(crowd, slot);
        if (!is_looking(walker) || !waits(walker))
            continue;
        if (!is_listed) {
            pxmi_room_clear(crowd, 2 * (size_t)crowd->count);
            for (uint32_t other = 0; other < crowd->count; other++)
                if (waits(pxmi_walker_at(crowd, other)))
                    pxmi_buckets_add(&crowd->taken,
                                     shifted(crowd, pxmi_walker_at(crowd, other),
                                             spot_of(pxmi_walker_at(crowd, other))),
                                     other);
            is_listed = true;
        }
        if (!take_seat(crowd, walker) && !join_companion(crowd, slot))
            choose_spot(crowd, walker);
        pxmi_buckets_add(&crowd->taken, shifted(crowd, walker, walker->spot), slot);
    }
}
