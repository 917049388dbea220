/* Simulates a recorded run from where people entered and left it. */
#include "crowd/internal.h"

/* The desired speed and its deviation, as fitted to the laboratory runs; the usual stop distance.
 */
static const double MEAN_SPEED = 1.56, SPEED_SPREAD = 0.19, DISTANCE = 1;
/* Goals lie on a grid, so that people share fields. */
static const double GOAL_GRID = 0.2, GOAL_RADIUS = 0.35;
/* A sample in a wall moves at most this far. */
static const double FARTHEST_NUDGE = 2;

typedef struct {
    pxm_point start;
    uint32_t route;
    int64_t next_frame; /* the next one to write */
    pxm_point last;     /* where and when the person was last seen */
    double last_seconds;
} visitor;

typedef struct {
    pxmi_heap *scratch;
    const pxm_tracks *recorded;
    pxm_crowd *crowd;
    visitor *visitors;   /* by person */
    pxmi_keyed *waiting; /* people by first frame; those before `entered` are in */
    uint32_t *person_of; /* by walker id, from 0 */
    const char **names;  /* by walker id, from 0 */
    pxmi_labels goals;   /* by route, from 0 */
    uint32_t entered, nudged;
    pxmi_row *rows;
    size_t row_count;
} replay;

static double seconds_of(const replay *r, int64_t frame)
{
    return (double)(frame - r->recorded->frames[0]) / r->recorded->fps;
}

static bool is_on_floor(const replay *r, pxm_point point)
{
    const pxmi_ground *ground = &r->crowd->ground;
    return pxmi_wall_distance(&ground->floors->walls, point, PXMI_PAST_DOORS, 1) >= 1e-6 &&
           pxmi_find_room(ground->floors, point, ground->options.spacing, &(pxm_point){0});
}

/* Gives ever farther points with room for a body. */
static bool next_footing(const replay *r, pxm_point around, uint32_t *tried, pxm_point *found)
{
    const pxmi_ground *ground = &r->crowd->ground;
    return pxmi_next_room(ground->floors, around, ground->options.spacing, FARTHEST_NUDGE, tried,
                          found);
}

static pxm_point moved_if_seen(const replay *r, pxm_point from, pxm_point to)
{
    const pxmi_walls *walls = &r->crowd->ground.floors->walls;
    return is_on_floor(r, to) && pxmi_sees(walls, from, to, PXMI_PAST_DOORS) ? to : from;
}

static pxm_status route_to(replay *r, pxm_point goal, uint32_t *route)
{
    char name[80];
    pxmi_format(name, sizeof name, "%.3f %.3f", goal.x, goal.y);
    PXMI_TRY(pxmi_label_add(&r->goals, pxmi_span_of(name), route));
    if ((*route)++ == r->crowd->route_count) {
        pxm_leg leg = {0};
        PXMI_TRY(pxm_crowd_add_place(r->crowd, &goal, 1, GOAL_RADIUS, &leg.place));
        PXMI_TRY(pxm_crowd_add_route(r->crowd, &leg, 1, route));
    }
    return pxmi_prepare_reach(r->crowd, pxmi_route_of(r->crowd, *route), 0);
}

static bool reaches(const replay *r, pxm_point from, uint32_t route)
{
    return !pxmi_out_of_reach(r->crowd, pxmi_route_of(r->crowd, route), (pxmi_build){0},
                              (pxmi_whereabouts){0, from});
}

/* People leave at the rim of their goal, so that is put where they were last seen. */
static pxm_status aim_at(replay *r, visitor *v, pxm_point goal)
{
    const pxm_point onwards = pxmi_unit_or(pxmi_minus(goal, v->start), (pxm_point){0, 0});
    goal = moved_if_seen(r, goal, pxmi_plus(goal, pxmi_scaled(onwards, 0.8 * GOAL_RADIUS)));
    const pxm_point on_grid = {floor(goal.x / GOAL_GRID + 0.5123) * GOAL_GRID,
                               floor(goal.y / GOAL_GRID + 0.5123) * GOAL_GRID};
    return route_to(r, moved_if_seen(r, goal, on_grid), &v->route);
}

static pxm_status plan_visit(replay *r, uint32_t person)
{
    const pxm_person *track = &r->recorded->people[person];
    visitor *v = &r->visitors[person];
    const pxm_point last = r->recorded->positions[track->first_sample + track->sample_count - 1];
    v->start = r->recorded->positions[track->first_sample];
    v->next_frame = r->recorded->frame_of[track->first_sample];
    if (!is_on_floor(r, v->start)) {
        PXMI_ENSURE(
            next_footing(r, v->start, &(uint32_t){0}, &v->start), PXM_ERROR_BLOCKED,
            "the first sample, (%g, %g), is more than %g m outside the plan; are both in metres?",
            v->start.x, v->start.y, FARTHEST_NUDGE);
        r->nudged++;
    }
    if (is_on_floor(r, last)) {
        PXMI_TRY(aim_at(r, v, last));
        if (reaches(r, v->start, v->route))
            return PXM_OK;
    }
    /* Any way can be walked back, so one field tells all points that can be reached. */
    uint32_t back;
    PXMI_TRY(route_to(r, v->start, &back));
    r->nudged++;
    pxm_point goal;
    for (uint32_t tried = 0; next_footing(r, last, &tried, &goal);)
        if (reaches(r, goal, back)) {
            PXMI_TRY(aim_at(r, v, goal));
            return reaches(r, v->start, v->route) ? PXM_OK : route_to(r, goal, &v->route);
        }
    return PXMI_FAIL(
        PXM_ERROR_BLOCKED,
        "the last sample, (%g, %g), is outside the plan or cannot be reached from the first",
        last.x, last.y);
}

/* Writes the frames up to `seconds`, along the line from where the person was last seen. */
static pxm_status trace(replay *r, uint32_t person, pxm_point position, double seconds)
{
    visitor *v = &r->visitors[person];
    for (; pxmi_is_due(seconds_of(r, v->next_frame), seconds);
         v->next_frame += r->recorded->frame_step) {
        const double span = seconds - v->last_seconds;
        const double part = span > 0 ? (seconds_of(r, v->next_frame) - v->last_seconds) / span : 0;
        PXMI_LIMIT("the number of samples", r->row_count + 1, PXM_MAX_SAMPLES);
        PXMI_RESERVE(r->scratch, r->rows, r->row_count + 1);
        r->rows[r->row_count++] = (pxmi_row){
            v->next_frame, pxmi_between(v->last, position, PXMI_CLAMP(part, 0, 1)), NAN, person, 0};
    }
    v->last = position;
    v->last_seconds = seconds;
    return PXM_OK;
}

static void enter(replay *r, uint32_t person)
{
    pxm_crowd *crowd = r->crowd;
    visitor *v = &r->visitors[person];
    const double now = pxmi_now(crowd);
    while (!pxmi_is_due(now, seconds_of(r, v->next_frame)))
        v->next_frame += r->recorded->frame_step;
    v->last = v->start;
    v->last_seconds = seconds_of(r, v->next_frame);
    const pxm_walker walker = {
        .position = v->start,
        .speed = MEAN_SPEED +
                 SPEED_SPREAD * pxmi_bell(pxmi_key(crowd->options.seed, person, PXMI_FOR_WALKER)),
        .distance = DISTANCE,
        .start_delay = fmax(v->last_seconds - now, 0),
        .tuple.age_group = PXM_AGE_ADULT,
        .group = r->recorded->people[person].group,
        .route = v->route};
    pxmi_walker *entered = pxmi_insert_walker(crowd, &walker, &(pxm_walker_options){0}, 0);
    const pxm_id id = entered->id;
    entered->freshness |= PXMI_HAS_RUN_UP;
    r->person_of[id - 1] = person;
    r->names[id - 1] = pxmi_label(&r->recorded->names, person);
    pxmi_room_take(crowd, pxmi_where(entered), 0);
}

/* Lets in those whose first sample falls before the end of the coming step. */
static pxm_status let_in(replay *r)
{
    pxm_crowd *crowd = r->crowd;
    const double step = crowd->options.step_seconds;
    if (crowd->count == 0) {
        const double next = seconds_of(r, r->visitors[r->waiting[r->entered].item].next_frame);
        crowd->totals.steps = PXMI_MAX(crowd->totals.steps, (uint64_t)(next / step));
    }
    uint32_t end = r->entered;
    while (end < r->recorded->person_count &&
           !pxmi_is_due(pxmi_now(crowd) + step,
                        seconds_of(r, r->visitors[r->waiting[end].item].next_frame)))
        end++;
    if (end == r->entered)
        return PXM_OK;
    PXMI_TRY(pxmi_reserve_walkers(crowd, end - r->entered));
    pxmi_room_fill(crowd, end - r->entered);
    for (uint32_t i = r->entered; i < end; i++) {
        const pxmi_keyed next = r->waiting[i];
        if (!pxmi_room_is_free(crowd, (pxmi_whereabouts){0, r->visitors[next.item].start},
                               (pxmi_room_wanted){.minds_braking = true}))
            continue;
        enter(r, next.item);
        memmove(&r->waiting[r->entered + 1], &r->waiting[r->entered],
                (i - r->entered) * sizeof next);
        r->entered++;
    }
    return PXM_OK;
}

static pxm_status trace_step(replay *r)
{
    pxm_crowd *crowd = r->crowd;
    const double now = pxmi_now(crowd);
    for (const pxmi_walker *w = crowd->walkers; w < crowd->walkers + crowd->count; w++)
        if (w->activity != PXM_ACTIVITY_DELAYED)
            PXMI_TRY(trace(r, r->person_of[w->id - 1], w->person.position, now));
    for (const pxm_journey *j = crowd->journeys; j < crowd->journeys + crowd->journey_count; j++) {
        const uint32_t person = r->person_of[j->id - 1];
        const visitor *v = &r->visitors[person];
        PXMI_TRY(trace(r, person, j->position, now));
        /* With sparse samples, the last stride would be lost. */
        if (seconds_of(r, v->next_frame - r->recorded->frame_step) < j->left_seconds - 1e-6)
            PXMI_TRY(trace(r, person, j->position, seconds_of(r, v->next_frame)));
    }
    crowd->journey_count = 0;
    return PXM_OK;
}

static pxm_status simulate(replay *r, const pxm_progress *progress)
{
    const pxm_tracks *recorded = r->recorded;
    const uint32_t people = recorded->person_count;
    PXMI_NEW(r->scratch, r->visitors, people);
    PXMI_NEW(r->scratch, r->waiting, 2 * (size_t)people);
    PXMI_NEW(r->scratch, r->person_of, people);
    PXMI_NEW(r->scratch, r->names, people);
    r->goals = PXMI_NO_LABELS(r->scratch);
    PXMI_TRY(pxmi_lay_walls(&r->crowd->ground));
    for (uint32_t p = 0; p < people; p++) {
        PXMI_TRY_AT(plan_visit(r, p), "id %.40s", pxmi_label(&recorded->names, p));
        r->waiting[p] =
            (pxmi_keyed){(uint64_t)(r->visitors[p].next_frame - recorded->frames[0]), p};
    }
    pxmi_sort(r->waiting, r->waiting + people, people);
    pxmi_pacer pacer = {.progress = progress};
    while (r->crowd->totals.left < people) {
        PXMI_TRY(let_in(r));
        PXMI_TRY(pxmi_check_progress(r->crowd, r->names));
        PXMI_TRY(pxmi_crowd_step(r->crowd, &pacer, (double)r->crowd->totals.left / people));
        PXMI_TRY(trace_step(r));
    }
    return pxmi_pace(&pacer, 0, 1);
}

static pxm_status write_tracks(const replay *r, pxm_tracks *tracks)
{
    const pxm_tracks *recorded = r->recorded;
    uint32_t *order;
    tracks->fps = recorded->fps;
    PXMI_TRY(pxmi_tracks_build(tracks, r->scratch, r->rows, r->row_count, &recorded->names,
                               "sample", &order));
    pxmi_forget_warnings(tracks);
    if (r->nudged > 0)
        pxmi_warn(tracks,
                  "%u first or last samples lie inside walls, and were moved to the nearest floor",
                  r->nudged);
    PXMI_TRY(tracks->warnings.status);
    size_t count = 0;
    for (uint32_t p = 0; p < recorded->person_count; p++)
        if (recorded->people[p].group)
            r->waiting[count++] = (pxmi_keyed){(uint64_t)recorded->people[p].group, p};
    return pxmi_tracks_join(tracks, r->scratch, r->waiting, count);
}

static pxm_status run_replay(replay *r, const pxm_progress *progress, pxm_tracks **simulated)
{
    PXMI_TRY(simulate(r, progress));
    pxm_tracks *made;
    PXMI_TRY(pxmi_tracks_allocate(&r->scratch->host, &made));
    PXMI_DELIVER(write_tracks(r, made), made, pxm_tracks_destroy, simulated);
}

pxm_status pxm_crowd_replay(const pxm_host *host, pxm_plan *plan, const pxm_tracks *recorded,
                            const pxm_crowd_options *options, const pxm_progress *progress,
                            pxm_tracks **simulated)
{
    PXMI_NOT_NULL(recorded);
    PXMI_NOT_NULL(simulated);
    PXMI_REQUIRE(recorded->sample_count > 0, "the tracks have no samples");
    PXMI_TRY(pxmi_check_one_floor(recorded, "a replay"));
    pxm_crowd_options ours;
    PXMI_TRY(PXMI_IMPORT(pxm_crowd_options, ours, options));
    ours.comfort_steps = ours.record_steps = 0;
    ours.keep_journeys = 1;
    /* A recording's plan often has ways round that its people were not allowed to take. */
    ours.queue_weight = 0;
    replay r = {.recorded = recorded};
    PXMI_RANGE("the length of the recording in seconds",
               seconds_of(&r, recorded->frames[recorded->frame_count - 1]), 0, PXMI_MAX_SECONDS);
    PXMI_RANGE("the time between samples", (double)recorded->frame_step / recorded->fps, 0, 3600);
    PXMI_TRY(pxm_crowd_create(host, plan, NULL, NULL, &ours, &r.crowd));
    pxmi_heap scratch = pxmi_heap_like(&r.crowd->handle.heap);
    r.scratch = &scratch;
    const pxm_status status = run_replay(&r, progress, simulated);
    pxmi_heap_close(&scratch);
    pxm_crowd_destroy(r.crowd);
    return status;
}
