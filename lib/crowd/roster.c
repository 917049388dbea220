/* Where walkers are kept. Their *slots* run in the order of their ids, which is the order of all
 * that is done for one after another. Their *homes* in memory follow their positions, so that
 * neighbours are worked on together. Homes change no result. */
#include "crowd/internal.h"

enum {
    /* A smaller crowd fits in the cache in any order. */
    FEWEST_SORTED = 1000,
    /* People are sorted by tiles of so many metres, once in so many decisions. */
    TILE = 16,
    DECISIONS_BETWEEN_SORTS = 64
};

pxm_status pxmi_reserve_roster(pxm_crowd *crowd, size_t count)
{
    pxmi_heap *heap = &crowd->handle.heap;
    PXMI_RESERVE(heap, crowd->walkers, count);
    PXMI_RESERVE(heap, crowd->home_of, count);
    PXMI_RESERVE(heap, crowd->slot_of, count);
    PXMI_RESERVE(heap, crowd->group_of, count);
    PXMI_RESERVE(heap, crowd->leavers, count);
    return PXM_OK;
}

void pxmi_enlist(pxm_crowd *crowd)
{
    const uint32_t last = crowd->count++;
    crowd->home_of[last] = crowd->slot_of[last] = last;
    crowd->group_of[last] = crowd->walkers[last].group;
    crowd->knows_parties = false;
    crowd->unsorted++;
}

void pxmi_take_out(pxm_crowd *crowd, pxmi_walker *walker)
{
    walker->id = PXM_NOBODY;
    crowd->leavers[crowd->leaver_count++] = pxmi_slot_of(crowd, walker);
}

static void move_home(pxm_crowd *crowd, uint32_t from, uint32_t to)
{
    crowd->walkers[to] = crowd->walkers[from];
    crowd->slot_of[to] = crowd->slot_of[from];
    crowd->home_of[crowd->slot_of[to]] = to;
}

void pxmi_close_ranks(pxm_crowd *crowd)
{
    if (crowd->leaver_count == 0)
        return;
    uint32_t kept = crowd->count, homes = crowd->count;
    for (uint32_t i = 0; i < crowd->leaver_count; i++) {
        const uint32_t slot = crowd->leavers[i];
        if (crowd->home_of[slot] != --homes)
            move_home(crowd, homes, crowd->home_of[slot]);
        crowd->home_of[slot] = PXMI_NONE;
        kept = PXMI_MIN(kept, slot);
    }
    uint32_t *home_of = crowd->home_of, *slot_of = crowd->slot_of;
    int32_t *group_of = crowd->group_of;
    const bool has_roles = crowd->rules;
    for (uint32_t slot = kept, end = crowd->count; slot < end; slot++) {
        const uint32_t home = home_of[slot];
        if (home == PXMI_NONE)
            continue;
        home_of[kept] = home;
        slot_of[home] = kept;
        group_of[kept] = group_of[slot];
        if (has_roles)
            pxmi_move_role(crowd, slot, kept);
        kept++;
    }
    crowd->count = kept;
    crowd->unsorted += crowd->leaver_count;
    crowd->leaver_count = 0;
    crowd->knows_parties = false;
    if (crowd->rules)
        crowd->rules->engine->index_count = kept;
}

/* `order` gets the present home of the walker who is to have each. */
static void order_by_tiles(const pxm_crowd *crowd, uint32_t *order)
{
    const pxmi_buckets *b = &crowd->throng.buckets;
    for (uint32_t low = 0; low < b->rows; low += TILE)
        for (uint32_t left = 0; left < b->columns; left += TILE)
            for (uint32_t row = low; row < PXMI_MIN(low + TILE, b->rows); row++) {
                const uint32_t *first = b->first + (size_t)row * b->columns;
                for (uint32_t i = first[left]; i < first[PXMI_MIN(left + TILE, b->columns)]; i++)
                    if (b->points[i].origin < crowd->count)
                        *order++ = b->points[i].origin;
            }
}

bool pxmi_sort_homes(pxm_crowd *crowd)
{
    const bool is_time =
        crowd->totals.steps % ((uint64_t)DECISIONS_BETWEEN_SORTS * crowd->decision_steps) == 0;
    if (crowd->count < FEWEST_SORTED || !(is_time || crowd->unsorted > crowd->count / 8))
        return false;
    uint32_t *order = crowd->leavers;
    order_by_tiles(crowd, order);
    for (uint32_t first = 0; first < crowd->count; first++) {
        if (order[first] == first)
            continue;
        const pxmi_walker displaced = crowd->walkers[first];
        const uint32_t slot = crowd->slot_of[first];
        uint32_t to = first;
        for (uint32_t from; (from = order[to]) != first; to = from) {
            move_home(crowd, from, to);
            order[to] = to;
        }
        order[to] = to;
        crowd->walkers[to] = displaced;
        crowd->slot_of[to] = slot;
        crowd->home_of[slot] = to;
    }
    crowd->unsorted = 0;
    return true;
}

void pxmi_sort_into_parties(pxm_crowd *crowd)
{
    if (crowd->knows_parties)
        return;
    int32_t any = 0;
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        any |= crowd->group_of[slot];
    /* With no groups before or now, everybody's party is empty already. */
    if (any || crowd->parties.member_count > 0)
        pxmi_find_parties(&crowd->parties, crowd->group_of, sizeof *crowd->group_of, crowd->count);
    if (!any && crowd->parties_used > 0)
        memset(crowd->parties.of, 0, crowd->parties_used * sizeof *crowd->parties.of);
    crowd->parties_used = any ? PXMI_MAX(crowd->parties_used, crowd->count) : 0;
    crowd->knows_parties = true;
}
