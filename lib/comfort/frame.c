/* Both comforts for everybody in a frame. */
#include "comfort/internal.h"

/* Nearer than this, two seeds are on one spot. */
static const double SAME_SPOT = 1e-9;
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
    comfort->count = count;
    comfort->screen = pxmi_screen_on(comfort, floor);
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
                    if (distance > SAME_SPOT &&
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

static pxm_status prepare(pxm_comfort *comfort)
{
    double largest = 0;
    bool all_face = true;
    for (const pxmi_subject *s = comfort->subjects; s < comfort->subjects + comfort->count; s++) {
        largest = PXMI_MAX(largest, s->scale * comfort->spaces[s->spaces].radius);
        all_face &= s->facing.x != 0 || s->facing.y != 0;
    }
    const pxm_plan *plan = comfort->plan;
    if (plan && largest > comfort->wall_index.reach)
        PXMI_TRY(pxmi_index_walls(&comfort->wall_index, &comfort->handle.heap, plan->walls,
                                  plan->wall_count, plan->box, 1.5 * largest));
    if (!all_face)
        PXMI_TRY(face_nearest(comfort, fmax(2 * largest, 0.1)));
    pxmi_find_parties(&comfort->parties, &comfort->subjects->group, sizeof *comfort->subjects,
                      (uint32_t)comfort->count);
    return pxmi_buckets_fill(&comfort->buckets, &comfort->handle.heap, comfort->seeds,
                             plant_seeds(comfort), 2 * largest);
}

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

static void find_cuts(pxm_comfort *comfort, uint32_t index, double radius)
{
    const pxmi_subject *subject = &comfort->subjects[index];
    const uint32_t own_seed = comfort->seed_of[index];
    const bool by_strangers =
        comfort->options.sharing == PXM_SHARING_STRANGERS && subject->group != 0;
    pxm_point seed;
    find_seen_seed(comfort, own_seed, subject->position, &seed);
    const pxm_point own = in_own_frame(subject, seed);
    const double reach = subject->scale * (pxmi_length(own) + 2 * radius);
    comfort->cut_count = 0;
    for (pxmi_search s = pxmi_search_near(&comfort->buckets, subject->position, reach);
         pxmi_next_run(&s);)
        for (; s.at < s.end; s.at++) {
            const pxm_point offset = pxmi_minus(s.at->position, subject->position);
            if (pxmi_dot(offset, offset) >= reach * reach || s.at->item == own_seed ||
                (by_strangers && comfort->subjects[s.at->item].group == subject->group) ||
                !find_seen_seed(comfort, s.at->item, subject->position, &seed))
                continue;
            const pxm_point other = in_own_frame(subject, seed);
            pxm_point normal = pxmi_minus(other, own);
            if (pxmi_dot(normal, normal) < SAME_SPOT * SAME_SPOT)
                normal = (pxm_point){1, 0};
            const double distance = pxmi_dot(normal, pxmi_between(own, other, 0.5));
            if (distance < 0 || distance * distance < radius * radius * pxmi_dot(normal, normal))
                comfort->cuts[comfort->cut_count++] = (pxmi_half_plane){normal, distance};
        }
}

static pxm_status find_walls(pxm_comfort *comfort, const pxmi_subject *subject, double radius)
{
    comfort->wall_count = 0;
    if (!comfort->plan || !pxmi_plan_covers(comfort->plan, subject->position))
        return PXM_OK;
    size_t count;
    const uint32_t *near = pxmi_walls_near(&comfort->wall_index, subject->position, &count);
    PXMI_RESERVE(&comfort->handle.heap, comfort->walls, count);
    for (size_t w = 0; w < count; w++) {
        const pxmi_segment world = comfort->plan->walls[near[w]];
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

static pxm_status personal_comfort(pxm_comfort *comfort, uint32_t index, double *result)
{
    const pxmi_subject *subject = &comfort->subjects[index];
    const pxmi_spaces *spaces = &comfort->spaces[subject->spaces];
    find_cuts(comfort, index, spaces->radius);
    PXMI_TRY(find_walls(comfort, subject, spaces->radius));
    double area = spaces->weighted_area;
    if (comfort->cut_count > 0 || comfort->wall_count > 0 || comfort->outlines)
        PXMI_TRY(pxmi_kept_area(comfort, spaces, &area));
    *result = PXMI_CLAMP(area / spaces->weighted_area, 0, 1);
    return PXM_OK;
}

static double communication_comfort(const pxm_comfort *comfort, uint32_t index)
{
    const pxmi_subject *subject = &comfort->subjects[index];
    const pxmi_spaces *spaces = &comfort->spaces[subject->spaces];
    const pxmi_party party = comfort->parties.of[index];
    if (party.size < 2)
        return NAN;
    uint8_t *taken = memset(comfort->cell_taken, 0, spaces->counts[PXM_CELL_COMMUNICATION]);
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

pxm_status pxmi_frame_measure(pxm_comfort *comfort, double *personal, double *communication)
{
    PXMI_TRY(prepare(comfort));
    for (uint32_t i = 0; i < comfort->count; i++) {
        if (personal)
            PXMI_TRY(personal_comfort(comfort, i, &personal[i]));
        if (communication)
            communication[i] = communication_comfort(comfort, i);
    }
    return PXM_OK;
}

static pxm_status check_person(const pxm_comfort *comfort, uint32_t spaces, double scale)
{
    PXMI_RANGE("the number of the spaces", spaces, 0, comfort->spaces_count - 1);
    PXMI_REQUIRE(scale >= 0 && isfinite(scale), "scale is %g; it must be finite and not negative",
                 scale);
    return PXM_OK;
}

/* Any drawn distance must do as a scale, and a draw may be next to 0. */
static double scale_for(double given)
{
    return given == 0 ? 1 : PXMI_CLAMP(given, 0.01, 100);
}

static pxm_status take_subjects(pxm_comfort *comfort, const pxm_subject *subjects, size_t count)
{
    PXMI_TRY(pxmi_comfort_check_idle(comfort));
    PXMI_ARRAY(subjects, count);
    PXMI_LIMIT("count", count, PXM_MAX_SAMPLES);
    PXMI_TRY(pxmi_frame_reserve(comfort, NAN, count));
    for (size_t i = 0; i < count; i++) {
        const pxm_subject *s = &subjects[i];
        PXMI_TRY_AT(pxmi_check_point("position", s->position), "subject %zu", i);
        PXMI_TRY_AT(check_person(comfort, s->spaces, s->scale), "subject %zu", i);
        PXMI_REQUIRE(!isinf(s->heading), "subject %zu: heading is %g; it must be finite or NaN", i,
                     s->heading);
        const pxm_point facing =
            isnan(s->heading) ? (pxm_point){0, 0} : (pxm_point){cos(s->heading), sin(s->heading)};
        comfort->subjects[i] =
            (pxmi_subject){s->position, facing, scale_for(s->scale), s->group, s->spaces};
    }
    return PXM_OK;
}

pxm_status pxm_comfort_measure(pxm_comfort *comfort, const pxm_subject *subjects, size_t count,
                               double *personal, double *communication)
{
    PXMI_TRY(take_subjects(comfort, subjects, count));
    return pxmi_frame_measure(comfort, personal, communication);
}

pxm_status pxm_comfort_outline(pxm_comfort *comfort, const pxm_subject *subjects, size_t count,
                               size_t subject, pxm_point *points, size_t *point_count,
                               pxm_cell *cells, size_t *cell_count)
{
    PXMI_TRY(pxmi_check_polygon_outputs(points, point_count, cells, cell_count));
    PXMI_REQUIRE(subject < count, "subject is %zu, but there are %zu", subject, count);
    PXMI_TRY(take_subjects(comfort, subjects, count));
    PXMI_TRY(prepare(comfort));
    comfort->outline_corner_count = comfort->outline_cell_count = 0;
    comfort->outlines = true;
    const pxm_status status = personal_comfort(comfort, (uint32_t)subject, &(double){0});
    comfort->outlines = false;
    PXMI_TRY(status);
    const bool fit =
        *point_count >= comfort->outline_corner_count && *cell_count >= comfort->outline_cell_count;
    *point_count = comfort->outline_corner_count;
    *cell_count = comfort->outline_cell_count;
    const pxmi_subject *who = &comfort->subjects[subject];
    const pxm_point backward = {who->facing.x * who->scale, -who->facing.y * who->scale};
    for (size_t i = 0; fit && i < *point_count; i++)
        points[i] = pxmi_plus(who->position, pxmi_to_body(backward, comfort->outline_corners[i]));
    for (size_t i = 0; fit && i < *cell_count; i++)
        cells[i] = comfort->outline_cells[i];
    return PXM_OK;
}

typedef struct {
    const pxm_tracks *tracks;
    const uint32_t *spaces;
    const double *scales;
    double *personal, *communication;
    pxm_point *facings;
    double *results;
} assessment;

/* The samples of one floor in one frame. */
static pxm_status assess_together(pxm_comfort *comfort, assessment a, const pxmi_keyed *samples,
                                  uint32_t count)
{
    const pxm_tracks *tracks = a.tracks;
    const double *floors = pxmi_floor_column(tracks);
    PXMI_TRY(pxmi_frame_reserve(comfort, floors ? floors[samples->item] : NAN, count));
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t sample = samples[i].item, p = tracks->person_of[sample];
        comfort->subjects[i] = (pxmi_subject){tracks->positions[sample], a.facings[sample],
                                              a.scales ? scale_for(a.scales[sample]) : 1,
                                              tracks->people[p].group, a.spaces ? a.spaces[p] : 0};
    }
    PXMI_TRY(pxmi_frame_measure(comfort, a.results, a.results + count));
    for (uint32_t i = 0; i < count; i++) {
        if (a.personal)
            a.personal[samples[i].item] = a.results[i];
        if (a.communication)
            a.communication[samples[i].item] = a.results[count + i];
    }
    return PXM_OK;
}

static pxm_status assess(pxm_comfort *comfort, pxmi_heap *scratch, assessment a,
                         const pxm_progress *progress)
{
    const pxm_tracks *tracks = a.tracks;
    if (comfort->plan)
        PXMI_TRY(pxmi_check_one_floor(tracks, "a comfort with walls"));
    PXMI_NEW(scratch, a.facings, tracks->sample_count);
    for (uint32_t p = 0; p < tracks->person_count; p++) {
        PXMI_TRY_AT(check_person(comfort, a.spaces ? a.spaces[p] : 0, 0), "person %u", p);
        pxmi_tracks_facings(tracks, &tracks->people[p], a.facings);
    }
    for (uint32_t i = 0; a.scales && i < tracks->sample_count; i++)
        PXMI_TRY_AT(check_person(comfort, 0, a.scales[i]), "sample %u", i);
    pxmi_pacer pacer = {.progress = progress};
    pxmi_keyed *listed = NULL;
    for (uint32_t f = 0, count; f < tracks->frame_count; f++) {
        PXMI_TRY(pxmi_list_by_floor(tracks, scratch, f, &listed, &count));
        PXMI_RESERVE(scratch, a.results, 2 * (size_t)count);
        for (uint32_t first = 0, end; first < count; first = end) {
            end = pxmi_end_of_floor(listed, first, count);
            PXMI_TRY(assess_together(comfort, a, listed + first, end - first));
        }
        PXMI_TRY(pxmi_pace(&pacer, 1000.0 * count,
                           (double)tracks->first_in_frame[f + 1] / tracks->sample_count));
    }
    return PXM_OK;
}

pxm_status pxm_comfort_assess(pxm_comfort *comfort, const pxm_tracks *tracks,
                              const uint32_t *spaces, const double *scales, double *personal,
                              double *communication, size_t capacity, const pxm_progress *progress)
{
    PXMI_TRY(pxmi_comfort_check_idle(comfort));
    PXMI_NOT_NULL(tracks);
    PXMI_ROOM(capacity, tracks->sample_count);
    const uint32_t column = pxm_tracks_find_column(tracks, "space_scale");
    if (!scales && column < tracks->extra_count)
        scales = tracks->extras[column].values;
    pxmi_heap scratch = pxmi_heap_like(&comfort->handle.heap);
    /* Held, in case the progress callback destroys it. */
    pxmi_handle_retain(&comfort->handle);
    comfort->busy = true;
    const pxm_status status =
        assess(comfort, &scratch,
               (assessment){tracks, spaces, scales, personal, communication, NULL, NULL}, progress);
    comfort->busy = false;
    pxmi_heap_close(&scratch);
    pxm_comfort_destroy(comfort);
    return status;
}
