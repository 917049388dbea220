/* The queues at necks. Somebody can pass a neck once all have passed who are heading for it and are
 * nearer. So a queue is foreseen before it forms, and those at its front have little to wait. */
#include "crowd/internal.h"

/* People a second that a metre of width passes, as in docs/validation.md; and any gap at least. */
static const double LEVEL_FLOW = 2, STAIR_FLOW = 1.1, ESCALATOR_FLOW = 1.4, LEAST_FLOW = 1.1;
/* Those flows are for this time gap. */
static const double USUAL_TIME_GAP = 0.95;
/* Who keeps a rule of 1 m takes as long at a door as this many others. */
static const double ROOM_AT_A_METRE = 2.45;
/* A queue behind the first counts for this share, or nobody would mind the first. */
static const double LATER_SHARE = 0.5, NOTICED_SECONDS = 1;
/* The necks within this many metres of a service belong to its own queue. */
static const double SERVICE_METRES = 2.5;
/* A neck is blocked if the first before it, within so many metres, has been stuck this long. */
static const double BLOCKED_METRES = 15, BLOCKED_SECONDS = 4;
/* Those who keep to the shortest way take this long to believe it. */
static const double STUBBORN_SECONDS = 12;
/* It is then thought to stay so for a multiple of that time, up to a limit, which fades again. */
static const double BLOCKED_MULTIPLE = 4, MOST_BLOCKED = 240, FORGETTING = 0.5;

/* People are counted in these shares, so that threads can add them in any order. */
static const double UNIT = 1.0 / 64;

/* Bins are finer near the neck. */
static double bin_at(double metres)
{
    const double bin = 2.5 * sqrt(metres);
    return PXMI_MIN(bin, PXMI_JAM_BINS - 1e-3);
}

static double flow_of(const pxm_crowd *crowd, const pxmi_neck *neck)
{
    const pxmi_floor *floor = &crowd->ground.floors[neck->floor];
    if (neck->kind == PXMI_LANDING)
        return floor->shaft.given.capacity / pxmi_round_trip_seconds(&floor->shaft);
    const double flow = floor->kind == PXM_FLOOR_STAIRS ? STAIR_FLOW * neck->width
                        : floor->kind == PXM_FLOOR_ESCALATOR
                            ? ESCALATOR_FLOW * neck->width
                            : fmax(LEVEL_FLOW * neck->width, LEAST_FLOW);
    return flow * USUAL_TIME_GAP / crowd->options.time_gap;
}

void pxmi_survey_own(const pxm_crowd *crowd, const pxmi_walker *walker, pxmi_itinerary *way)
{
    pxmi_course course = walker->course;
    pxmi_survey(&crowd->ground, pxmi_field_of(crowd, walker), &course,
                (pxmi_traveller){pxmi_where(walker), .speed = walker->speed}, way);
}

void pxmi_join_jams(const pxm_crowd *crowd, const pxmi_walker *walker, const pxmi_itinerary *way,
                    int change)
{
    if (walker->activity != PXM_ACTIVITY_WALKING || !walker->course.has_necks)
        return;
    const double rule = fmax(pxmi_usual_rule(&walker->person, pxmi_stretch_for(crowd, walker)), 0);
    const double room = fmax(ROOM_AT_A_METRE * sqrt(rule * sqrt(rule)), 1);
    for (const pxmi_passing *p = way->passed; p < way->passed + way->count; p++) {
        pxmi_jam *jam = &crowd->jams[p->neck];
        const bool is_lift = pxmi_neck_of(&crowd->ground, p->neck)->kind == PXMI_LANDING;
        const uint32_t amount = (uint32_t)change * (uint32_t)((is_lift ? 1 : room) / UNIT + 0.5);
        atomic_fetch_add_explicit(&jam->coming[(int)bin_at(p->metres)], amount,
                                  memory_order_relaxed);
        atomic_fetch_add_explicit(&jam->total, amount, memory_order_relaxed);
    }
}

/* Numbers from 0 on are in the order of their bits, so the least of these is that of the nearest.
 */
static uint64_t packed(float metres, float stalled_seconds)
{
    uint32_t bits[2];
    memcpy(bits, (float[]){metres, stalled_seconds}, sizeof bits);
    return (uint64_t)bits[0] << 32 | bits[1];
}

static void count_in(const pxm_crowd *crowd, uint32_t home)
{
    const pxmi_walker *walker = crowd->walkers + home;
    if (walker->activity != PXM_ACTIVITY_WALKING || !walker->course.has_necks ||
        pxmi_is_in_lift(crowd, walker) || (walker->target && walker->phase != PXMI_APPROACHING))
        return;
    pxmi_itinerary way;
    pxmi_survey_own(crowd, walker, &way);
    pxmi_join_jams(crowd, walker, &way, 1);
    if (way.count == 0)
        return;
    _Atomic uint64_t *nearest = &crowd->jams[way.passed->neck].nearest;
    const uint64_t own = packed(way.passed->metres, walker->halting ? 0 : (float)walker->stalled);
    for (uint64_t seen = *nearest;
         own < seen && !atomic_compare_exchange_weak(nearest, &seen, own);)
        continue;
}

void pxmi_count_jams(pxm_crowd *crowd, double seconds)
{
    const uint32_t necks = pxmi_neck_count(&crowd->ground);
    for (pxmi_jam *jam = crowd->jams; jam < crowd->jams + necks; jam++) {
        const float blocked = (float)fmax(jam->blocked - FORGETTING * seconds, 0);
        memset(jam, 0, sizeof *jam);
        atomic_init(&jam->nearest, packed((float)BLOCKED_METRES, 0));
        jam->blocked = blocked;
    }
    if (necks > 0)
        pxmi_for_each(crowd, crowd->count, count_in);
    for (pxmi_jam *jam = crowd->jams; jam < crowd->jams + necks; jam++) {
        float stalled;
        memcpy(&stalled, &(uint32_t){(uint32_t)jam->nearest}, sizeof stalled);
        if (stalled > BLOCKED_SECONDS)
            jam->blocked =
                (float)PXMI_CLAMP(BLOCKED_MULTIPLE * stalled, jam->blocked, MOST_BLOCKED);
    }
}

/* Somebody may be counted out of a bin that they were not counted into. */
static double people_in(const _Atomic uint32_t *count)
{
    return (int32_t)atomic_load_explicit(count, memory_order_relaxed) * UNIT;
}

static double people_nearer(const pxmi_jam *jam, double metres)
{
    const double bin = bin_at(metres);
    double sum = people_in(&jam->coming[(int)bin]) * (bin - (int)bin);
    for (int i = 0; i < (int)bin; i++)
        sum += people_in(&jam->coming[i]);
    return sum;
}

pxmi_hold_up pxmi_hold_up_on(const pxm_crowd *crowd, const pxmi_walker *walker,
                             const pxmi_itinerary *way, bool minds_queues)
{
    pxmi_hold_up held = {.worst = {PXMI_NONE, PXMI_NONE}};
    double longest[2] = {0, 0};
    float first_jam = INFINITY;
    for (const pxmi_passing *p = way->passed; p < way->passed + way->count; p++) {
        const pxmi_jam *jam = &crowd->jams[p->neck];
        if (walker->lane && p->metres > way->metres - SERVICE_METRES)
            break;
        if (minds_queues ? people_in(&jam->total) < 0.5 && jam->blocked == 0
                         : jam->blocked < BLOCKED_MULTIPLE * STUBBORN_SECONDS)
            continue;
        const double arrives = p->cost / walker->speed + held.seconds;
        const double flow = flow_of(crowd, pxmi_neck_of(&crowd->ground, p->neck));
        if (people_in(&jam->total) / flow <= arrives && jam->blocked == 0)
            continue;
        const double wait =
            fmax(people_nearer(jam, p->metres) / flow - arrives, jam->blocked - held.seconds);
        if (wait <= 0)
            continue;
        const double felt = p->metres > first_jam + 2 ? LATER_SHARE * wait : wait;
        held.seconds += wait;
        held.felt += felt;
        first_jam = wait > NOTICED_SECONDS ? fminf(first_jam, p->metres) : first_jam;
        const int rank = felt > longest[0] ? 0 : 1;
        if (felt <= longest[1])
            continue;
        longest[1] = longest[0];
        held.worst[1] = held.worst[0];
        longest[rank] = felt;
        held.worst[rank] = p->neck;
    }
    return held;
}
