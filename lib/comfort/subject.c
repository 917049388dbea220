/* Both comforts of one person in a frame that was prepared. */
#include "comfort/internal.h"

static pxm_point in_own_frame(const pxmi_subject *subject, pxm_point point)
{
    return pxmi_scaled(pxmi_to_body(subject->facing, pxmi_minus(point, subject->position)),
                       1 / subject->scale);
}

/* Where a seed lies for somebody at `eye`: a group's is the middle of those whom they see. False if
 * they see none. */
static bool find_seen_seed(const pxm_comfort *comfort, uint32_t seed, pxm_point eye, pxm_point *at)
{
    const uint32_t sower = comfort->sower[seed];
    *at = comfort->seeds[seed];
    if (!comfort->screen || !comfort->subjects[sower].group ||
        comfort->options.sharing != PXM_SHARING_GROUP_CENTRES)
        return !pxmi_is_hidden(comfort->screen, eye, *at);
    const pxmi_party party = comfort->parties.of[sower];
    pxm_point sum = {0, 0};
    uint32_t seen = 0;
    for (uint32_t m = 0; m < party.size; m++) {
        const pxm_point member =
            comfort->subjects[pxmi_member(&comfort->parties, party, m)].position;
        if (!pxmi_is_hidden(comfort->screen, eye, member)) {
            sum = pxmi_plus(sum, pxmi_minus(member, eye));
            seen++;
        }
    }
    if (seen > 0 && seen < party.size)
        *at = pxmi_plus(eye, pxmi_scaled(sum, 1.0 / seen));
    return seen > 0;
}

/* The border between two seeds, which are in the subject's frame. */
static inline pxmi_half_plane bisector(pxm_point own, pxm_point other)
{
    pxm_point normal = pxmi_minus(other, own);
    if (__builtin_expect(pxmi_dot(normal, normal) < PXMI_SAME_SPOT * PXMI_SAME_SPOT, 0))
        normal = (pxm_point){1, 0};
    return (pxmi_half_plane){normal, pxmi_dot(normal, pxmi_between(own, other, 0.5))};
}

static inline bool matters(pxmi_half_plane cut, double radius)
{
    return cut.offset * fabs(cut.offset) < radius * radius * pxmi_dot(cut.normal, cut.normal);
}

/* In the subject's frame. */
static pxm_point own_seed_of(const pxm_comfort *comfort, const pxmi_subject *subject, uint32_t seed)
{
    pxm_point at = subject->position;
    if (subject->group)
        find_seen_seed(comfort, seed, subject->position, &at);
    return in_own_frame(subject, at);
}

/* The metres within which another seed may take some of the subject's space. */
static double reach_of(const pxm_comfort *comfort, const pxmi_subject *subject, pxm_point own)
{
    return subject->scale * (pxmi_length(own) + 2 * comfort->spaces[subject->spaces].radius);
}

bool pxmi_is_within_reach(const pxm_comfort *comfort, uint32_t index, pxm_point spot)
{
    const pxmi_subject *subject = &comfort->subjects[index];
    const pxm_point own = own_seed_of(comfort, subject, comfort->seed_of[index]);
    return pxmi_distance(spot, subject->position) < reach_of(comfort, subject, own);
}

/* Returns how many there are. `cuts` has room for one more than `capacity`, and gets no more. */
static size_t find_cuts(const pxm_comfort *comfort, const pxmi_subject *subject, uint32_t own_seed,
                        pxmi_half_plane *cuts, size_t capacity)
{
    const bool by_centres = comfort->options.sharing == PXM_SHARING_GROUP_CENTRES;
    const pxm_point own = own_seed_of(comfort, subject, own_seed), here = subject->position;
    const pxm_point facing = pxmi_scaled(subject->facing, 1 / subject->scale);
    const pxmi_spaces *spaces = &comfort->spaces[subject->spaces];
    const double reach = reach_of(comfort, subject, own);
    /* Mostly each seed is simply where it lies. */
    const bool is_plain = (by_centres ? comfort->parties.member_count == 0 : !subject->group) &&
                          pxmi_is_in_the_open(comfort->screen, here, reach);
    size_t count = 0;
    for (pxmi_search s = pxmi_search_near(&comfort->buckets, here, reach); pxmi_next_run(&s);)
        for (; s.at < s.end; s.at++) {
            pxm_point offset = pxmi_minus(s.at->position, here), seed;
            const bool is_near =
                (pxmi_dot(offset, offset) < reach * reach) & (s.at->item != own_seed);
            if (!is_plain) {
                if (!is_near ||
                    (!by_centres && subject->group &&
                     comfort->subjects[s.at->item].group == subject->group) ||
                    !find_seen_seed(comfort, s.at->item, here, &seed))
                    continue;
                offset = pxmi_minus(seed, here);
            }
            cuts[PXMI_MIN(count, capacity)].normal = offset;
            count += is_near;
        }
    size_t kept = 0;
    for (size_t i = 0; i < count && count <= capacity; i++) {
        cuts[kept] = bisector(own, pxmi_to_body(facing, cuts[i].normal));
        const bool is_near = matters(cuts[kept], spaces->radius);
        kept += is_near & pxmi_may_cut(cuts[kept], spaces->box);
    }
    return count <= capacity ? kept : count;
}

static bool has_walls_near(const pxm_comfort *comfort, const pxmi_subject *subject)
{
    size_t count = 0;
    const uint32_t *near =
        comfort->walled ? pxmi_walls_near(comfort->walled_index, subject->position, &count) : NULL;
    const double reach = subject->scale * comfort->spaces[subject->spaces].radius;
    for (size_t w = 0; w < count; w++)
        if (pxmi_distance_to(comfort->walled->walls[near[w]], subject->position) <= reach)
            return true;
    return false;
}

double pxmi_quick_personal_comfort(const pxm_comfort *comfort, uint32_t index, uint32_t seed)
{
    const pxmi_subject *subject = &comfort->subjects[index];
    const pxmi_spaces *spaces = &comfort->spaces[subject->spaces];
    if (has_walls_near(comfort, subject))
        return NAN;
    pxmi_half_plane cuts[PXMI_MOST_QUICK_CUTS + 1];
    const size_t count = find_cuts(comfort, subject, seed, cuts, PXMI_MOST_QUICK_CUTS);
    if (count > PXMI_MOST_QUICK_CUTS)
        return NAN;
    const double share = pxmi_quick_area(spaces, cuts, count) / spaces->weighted_area;
    /* Sums over borders may miss all and nothing by a rounding error. */
    return share > 1 - 1e-13 ? 1 : share < 1e-13 ? 0 : share;
}

static pxm_status find_walls(pxm_comfort *comfort, const pxmi_subject *subject, double radius)
{
    comfort->wall_count = 0;
    if (!comfort->walled || !pxmi_plan_covers(comfort->walled, subject->position))
        return PXM_OK;
    size_t count;
    const uint32_t *near = pxmi_walls_near(comfort->walled_index, subject->position, &count);
    PXMI_RESERVE(&comfort->handle.heap, comfort->walls, count);
    for (size_t w = 0; w < count; w++) {
        const pxmi_segment world = comfort->walled->walls[near[w]];
        pxmi_segment wall = {in_own_frame(subject, world.from), in_own_frame(subject, world.to)};
        const pxm_point along = pxmi_minus(wall.to, wall.from);
        const double in_front = pxmi_cross(wall.from, wall.to) / pxmi_length(along);
        if (in_front < -1e-6 || pxmi_length(pxmi_nearest_on(wall, (pxm_point){0, 0})) >= radius)
            continue;
        /* Somebody on the outline stands just inside it, where the wall still casts a shadow. */
        const pxm_point back = pxmi_scaled((pxm_point){along.y, -along.x},
                                           fmax(1e-10 - in_front, 0) / pxmi_length(along));
        comfort->walls[comfort->wall_count++] =
            (pxmi_segment){pxmi_plus(wall.from, back), pxmi_plus(wall.to, back)};
    }
    return PXM_OK;
}

pxm_status pxmi_personal_comfort(pxm_comfort *comfort, uint32_t index, const pxm_point *stranger,
                                 double *result)
{
    const pxmi_subject *subject = &comfort->subjects[index];
    const pxmi_spaces *spaces = &comfort->spaces[subject->spaces];
    const uint32_t seed = comfort->seed_of[index];
    comfort->cut_count = find_cuts(comfort, subject, seed, comfort->cuts, comfort->count);
    if (stranger)
        comfort->cuts[comfort->cut_count++] =
            bisector(own_seed_of(comfort, subject, seed), in_own_frame(subject, *stranger));
    PXMI_TRY(find_walls(comfort, subject, spaces->radius));
    double area = spaces->weighted_area;
    if (comfort->cut_count > 0 || comfort->wall_count > 0 || comfort->outlines)
        PXMI_TRY(pxmi_kept_area(comfort, spaces, &area));
    *result = PXMI_CLAMP(area / spaces->weighted_area, 0, 1);
    return PXM_OK;
}

double pxmi_communication_comfort(const pxm_comfort *comfort, uint32_t index)
{
    const pxmi_subject *subject = &comfort->subjects[index];
    const pxmi_spaces *spaces = &comfort->spaces[subject->spaces];
    const pxmi_party party = subject->group ? comfort->parties.of[index] : (pxmi_party){0};
    if (party.size < 2)
        return NAN;
    uint8_t taken[PXM_MAX_SPACE_POINTS];
    memset(taken, 0, spaces->counts[PXM_CELL_COMMUNICATION]);
    double sum = 0;
    for (uint32_t m = 0; m < party.size; m++) {
        const uint32_t member = pxmi_member(&comfort->parties, party, m);
        const pxm_point offset = pxmi_minus(comfort->subjects[member].position, subject->position);
        const pxmi_shape *cell =
            member == index ? NULL
                            : pxmi_cell_holding(spaces, pxmi_to_body(subject->facing, offset));
        if (cell && !taken[cell - spaces->cells[PXM_CELL_COMMUNICATION]] &&
            !pxmi_is_hidden(comfort->screen, subject->position,
                            comfort->subjects[member].position)) {
            taken[cell - spaces->cells[PXM_CELL_COMMUNICATION]] = 1;
            sum += cell->weight;
        }
    }
    return sum / ((party.size - 1) * spaces->top_weight);
}
