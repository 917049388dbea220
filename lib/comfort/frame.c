/* Both comforts for everybody in a frame. */
#include "comfort/internal.h"

/* In metres. A few who want much room would otherwise make everybody look through many. */
static const double WIDEST_BUCKET = 1.5;
/* Among walls, somebody looks this many metres for another to face. */
static const double FARTHEST_INDOORS = 100;

pxm_status pxmi_frame_reserve(pxm_comfort *comfort, double floor, size_t count)
{
    pxmi_heap *heap = &comfort->handle.heap;
    PXMI_RESERVE(heap, comfort->subjects, count);
    PXMI_TRY(pxmi_parties_reserve(&comfort->parties, heap, count));
    PXMI_RESERVE(heap, comfort->seed_of, count);
    PXMI_RESERVE(heap, comfort->seeds, count);
    PXMI_RESERVE(heap, comfort->cuts, count + 1);
    PXMI_RESERVE(heap, comfort->sower, count);
    /* Clipping is rare, and should not allocate long after the start. */
    PXMI_TRY(pxmi_reserve_clipping(comfort, comfort->spaces->corner_count,
                                   PXMI_MIN(count, PXMI_MOST_QUICK_CUTS)));
    comfort->count = count;
    comfort->screen = pxmi_screen_on(comfort, floor);
    comfort->walled = comfort->plan;
    comfort->walled_index = &comfort->wall_index;
    return PXM_OK;
}

/* Returns the number of seeds. */
static uint32_t plant_seeds(pxm_comfort *comfort)
{
    const pxmi_subject *subjects = comfort->subjects;
    const pxmi_parties *parties = &comfort->parties;
    const bool by_centres = comfort->options.sharing == PXM_SHARING_GROUP_CENTRES;
    uint32_t seeds = 0;
    for (uint32_t i = 0; i < comfort->count; i++)
        if (subjects[i].group == 0 || !by_centres) {
            comfort->seed_of[i] = seeds;
            comfort->sower[seeds] = i;
            comfort->seeds[seeds++] = subjects[i].position;
        }
    for (uint32_t first = 0; by_centres && first < parties->member_count;) {
        const pxmi_party party = parties->of[parties->members[first].item];
        const pxm_point anchor = subjects[pxmi_member(parties, party, 0)].position;
        pxm_point sum = {0, 0};
        for (uint32_t m = 0; m < party.size; m++) {
            const uint32_t member = pxmi_member(parties, party, m);
            sum = pxmi_plus(sum, pxmi_minus(subjects[member].position, anchor));
            comfort->seed_of[member] = seeds;
            comfort->sower[seeds] = member;
        }
        comfort->seeds[seeds++] = pxmi_plus(anchor, pxmi_scaled(sum, 1.0 / party.size));
        first += party.size;
    }
    return seeds;
}

static pxm_status face_nearest(pxm_comfort *comfort, double side)
{
    for (uint32_t i = 0; i < comfort->count; i++)
        comfort->seeds[i] = comfort->subjects[i].position;
    PXMI_TRY(pxmi_buckets_fill(&comfort->buckets, &comfort->handle.heap, comfort->seeds,
                               comfort->count, side));
    const double farthest = comfort->screen ? FARTHEST_INDOORS : 1e11;
    for (pxmi_subject *subject = comfort->subjects; subject < comfort->subjects + comfort->count;
         subject++) {
        if (subject->facing.x != 0 || subject->facing.y != 0)
            continue;
        subject->facing = (pxm_point){1, 0};
        double nearest = INFINITY;
        uint32_t who = 0;
        for (double radius = side; nearest > radius / 4 && radius < farthest; radius *= 4)
            for (pxmi_search s = pxmi_search_near(&comfort->buckets, subject->position, radius);
                 pxmi_next_run(&s);)
                for (; s.at < s.end; s.at++) {
                    const double distance = pxmi_distance(s.at->position, subject->position);
                    /* Of several equally near, the first listed, whatever rounding says. */
                    if (distance > PXMI_SAME_SPOT &&
                        distance < nearest + (s.at->item < who ? 1e-7 : -1e-7) &&
                        !pxmi_is_hidden(comfort->screen, subject->position, s.at->position)) {
                        nearest = distance;
                        who = s.at->item;
                        subject->facing = pxmi_scaled(pxmi_minus(s.at->position, subject->position),
                                                      1 / distance);
                    }
                }
    }
    return PXM_OK;
}

pxm_status pxmi_frame_prepare(pxm_comfort *comfort)
{
    double largest = 0;
    bool all_face = true;
    for (const pxmi_subject *s = comfort->subjects; s < comfort->subjects + comfort->count; s++) {
        largest = PXMI_MAX(largest, s->scale * comfort->spaces[s->spaces].radius);
        all_face &= s->facing.x != 0 || s->facing.y != 0;
    }
    const pxm_plan *plan = comfort->walled;
    comfort->largest = largest;
    if (plan && largest > comfort->walled_index->reach)
        PXMI_TRY(pxmi_index_walls(comfort->walled_index, &comfort->handle.heap, plan->walls,
                                  plan->wall_count, plan->box, 1.5 * largest));
    if (!all_face)
        PXMI_TRY(face_nearest(comfort, fmax(2 * largest, 0.1)));
    pxmi_find_parties(&comfort->parties, &comfort->subjects->group, sizeof *comfort->subjects,
                      (uint32_t)comfort->count);
    comfort->seed_count = plant_seeds(comfort);
    return pxmi_buckets_fill(&comfort->buckets, &comfort->handle.heap, comfort->seeds,
                             comfort->seed_count, fmin(2 * largest, WIDEST_BUCKET));
}

typedef struct {
    const pxm_comfort *comfort;
    double *personal, *communication;
} measuring;

enum {
    SEEDS_FOR_A_TASK = 128
};

static bool is_group_seed(const pxm_comfort *comfort, uint32_t seed)
{
    return comfort->options.sharing == PXM_SHARING_GROUP_CENTRES &&
           comfort->subjects[comfort->sower[seed]].group != 0;
}

/* This goes by position, since neighbours look at the same seeds. */
static void measure_some(void *work, uint32_t task)
{
    const measuring *m = work;
    const pxm_comfort *comfort = m->comfort;
    const pxmi_located *listed = comfort->buckets.points;
    const uint32_t first = task * SEEDS_FOR_A_TASK,
                   end = PXMI_MIN(first + SEEDS_FOR_A_TASK, comfort->seed_count);
    for (uint32_t i = first; i < end; i++) {
        __builtin_prefetch(&comfort->sower[listed[PXMI_MIN(i + 4, end - 1)].item]);
        __builtin_prefetch(
            &comfort->subjects[comfort->sower[listed[PXMI_MIN(i + 2, end - 1)].item]]);
        const uint32_t sower = comfort->sower[listed[i].item];
        const pxmi_party party =
            is_group_seed(comfort, listed[i].item) ? comfort->parties.of[sower] : (pxmi_party){0};
        for (uint32_t member = 0; member == 0 || member < party.size; member++) {
            const uint32_t index =
                party.size ? pxmi_member(&comfort->parties, party, member) : sower;
            if (m->personal)
                m->personal[index] = pxmi_quick_personal_comfort(comfort, index, listed[i].item);
            if (m->communication)
                m->communication[index] = pxmi_communication_comfort(comfort, index);
        }
    }
}

pxm_status pxmi_frame_measure(pxm_comfort *comfort, pxmi_workers *workers, double *personal,
                              double *communication)
{
    PXMI_TRY(pxmi_frame_prepare(comfort));
    measuring work = {comfort, personal, communication};
    pxmi_parallel(workers ? workers : &(pxmi_workers){0}, measure_some, &work,
                  (comfort->seed_count + SEEDS_FOR_A_TASK - 1) / SEEDS_FOR_A_TASK);
    for (uint32_t i = 0; personal && i < comfort->count; i++)
        if (isnan(personal[i]))
            PXMI_TRY(pxmi_personal_comfort(comfort, i, NULL, &personal[i]));
    return PXM_OK;
}

static pxm_status add_loss(pxm_comfort *comfort, uint32_t index, pxm_point spot, double *cost)
{
    const pxmi_subject *subject = &comfort->subjects[index];
    double with, without;
    if (!pxmi_is_within_reach(comfort, index, spot) ||
        pxmi_is_hidden(comfort->screen, subject->position, spot))
        return PXM_OK;
    PXMI_TRY(pxmi_personal_comfort(comfort, index, NULL, &without));
    PXMI_TRY(pxmi_personal_comfort(comfort, index, &spot, &with));
    *cost += fmax(without - with, 0);
    return PXM_OK;
}

pxm_status pxmi_frame_price(pxm_comfort *comfort, const pxm_point *spots, size_t count,
                            double *costs)
{
    PXMI_TRY(pxmi_frame_prepare(comfort));
    for (size_t i = 0; i < count; i++) {
        costs[i] = 0;
        for (pxmi_search s = pxmi_search_near(&comfort->buckets, spots[i], 2 * comfort->largest);
             pxmi_next_run(&s);)
            for (; s.at < s.end; s.at++)
                if (!is_group_seed(comfort, s.at->item))
                    PXMI_TRY(add_loss(comfort, comfort->sower[s.at->item], spots[i], &costs[i]));
        /* A member of a group may be far from its seed. */
        for (uint32_t m = 0; comfort->options.sharing == PXM_SHARING_GROUP_CENTRES &&
                             m < comfort->parties.member_count;
             m++)
            PXMI_TRY(add_loss(comfort, comfort->parties.members[m].item, spots[i], &costs[i]));
    }
    return PXM_OK;
}
