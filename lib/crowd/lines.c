/* Where lines of people run. All grow from their heads at once, a step at a time, so that none
 * takes the room that another needs first. They go straight on while they can. */
#include "crowd/internal.h"

/* How many metres a line grows by itself. That of a gate never turns. */
static const double DESK_METRES = 80, GATE_METRES = 12;
/* The distances that a line likes to keep, and must keep: from walls and doors, and from lines. */
static const double LIKED_WALL = 0.8, LEAST_WALL = 0.22, LIKED_LINE = 1.5, LEAST_LINE = 0.55;
/* A step that is nearer to something than it likes is worth this share. */
static const double CRAMPED_WORTH = 0.3;
/* The head of a line is this many metres from the desks, if there is room. */
static const double BEFORE_DESKS = 1.3;
/* A gate's passage ends where the walls are this many metres from its middle. */
static const double OUT_OF_PASSAGE = 0.6, LONGEST_PASSAGE = 4;
/* A line is fenced where it has walls within this many metres on both sides. */
static const double FENCE_METRES = 1;
/* Once it is under way, a line leaves this many metres free round the steps to any desk. */
static const double CLEAR_OF_DESKS = 1.2;

enum {
    STEP_UP_POINTS = 4, /* that stand for the way from the head to a desk */
    STEPS_FORESEEN = 5,
    OWN_STEPS = 5, /* the last so many of a line are not in its way */
    HEADINGS = 16
};

/* Straight on, and 30, 60 and 90 degrees to either side, with what each turn costs in steps. */
static const struct {
    pxm_point turn;
    double cost;
} TURNS[] = {{{1, 0}, 0},
             {{0.866025403784, -0.5}, 1.3},
             {{0.866025403784, 0.5}, 1.3},
             {{0.5, -0.866025403784}, 1.2},
             {{0.5, 0.866025403784}, 1.2},
             {{0, -1}, 0.8},
             {{0, 1}, 0.8}};

typedef struct {
    pxm_point *points;
    uint32_t first, most; /* in all lanes' points */
    pxm_point heading;
    bool has_ended;
} shoot;

typedef struct {
    pxm_crowd *crowd;
    shoot *shoots;      /* by lane */
    pxmi_buckets taken; /* the items are numbers of points, or PXMI_NONE on the steps to desks */
} layout;

static pxm_point turned(pxm_point heading, pxm_point turn)
{
    return pxmi_unit_or(pxmi_to_body((pxm_point){turn.x, -turn.y}, heading), heading);
}

/* From anything: also open doors, and the ends of flights. */
static double room_round(const pxmi_floor *floor, pxm_point point)
{
    return pxmi_wall_distance(&floor->walls, point, 0, LIKED_WALL);
}

static double free_metres(const pxmi_floor *floor, pxm_point from, pxm_point heading, double most,
                          double spacing)
{
    int steps = 0;
    for (; steps * PXMI_LINE_STEP / 2 < most; steps++) {
        const pxm_point to =
            pxmi_plus(from, pxmi_scaled(heading, (steps + 1) * PXMI_LINE_STEP / 2));
        if (room_round(floor, to) < spacing || !pxmi_sees(&floor->walls, from, to, 0))
            break;
    }
    return steps * PXMI_LINE_STEP / 2;
}

double pxmi_metres_to_stands(const pxm_point *stands, uint32_t count, pxm_point point)
{
    double least = INFINITY;
    for (uint32_t d = 0; d < count; d++)
        least = fmin(least, pxmi_distance(stands[d], point));
    return least;
}

pxm_point pxmi_find_head(const pxmi_floor *floor, const pxm_point *stands, uint32_t count,
                         double spacing)
{
    pxm_point middle = {0, 0}, nearest = stands[0];
    for (uint32_t d = 0; d < count; d++)
        middle = pxmi_plus(middle, pxmi_scaled(pxmi_minus(stands[d], stands[0]), 1.0 / count));
    middle = pxmi_plus(middle, stands[0]);
    for (uint32_t d = 1; d < count; d++)
        nearest =
            pxmi_distance(stands[d], middle) < pxmi_distance(nearest, middle) ? stands[d] : nearest;
    if (!pxmi_has_room(floor, middle, spacing) || !pxmi_sees(&floor->walls, nearest, middle, 0))
        middle = nearest;
    pxm_point best = middle, heading = {1, 0};
    double most = -INFINITY;
    for (int k = 0; k < HEADINGS; k++) {
        const double run = free_metres(floor, middle, heading, 6, spacing);
        const pxm_point head = pxmi_plus(middle, pxmi_scaled(heading, fmin(run, BEFORE_DESKS)));
        /* The wall that the desks stand at is best left straight behind. */
        const double worth = run + 3 * pxmi_wall_distance(&floor->walls, head, 0, 3) +
                             6 * fmin(pxmi_metres_to_stands(stands, count, head), BEFORE_DESKS);
        best = worth > most + 1e-6 ? head : best;
        most = fmax(most, worth);
        heading = turned(heading, (pxm_point){0.923879532511, 0.382683432365});
    }
    return best;
}

pxm_point pxmi_along(const pxmi_lane *lane, double metres)
{
    const double steps = PXMI_CLAMP(metres, 0, pxmi_length_of(lane)) / PXMI_LINE_STEP;
    const uint32_t before = (uint32_t)steps, after = PXMI_MIN(before + 1, lane->point_count - 1);
    return pxmi_between(lane->points[before], lane->points[after], steps - before);
}

static const pxmi_service *service_of(const layout *l, uint32_t lane)
{
    return &l->crowd->services[l->crowd->lanes[lane].service];
}

static pxm_point shifted(const layout *l, uint32_t lane, pxm_point point)
{
    return pxmi_shifted(l->crowd, (pxmi_whereabouts){service_of(l, lane)->given.floor, point});
}

static void append(layout *l, uint32_t lane, pxm_point point)
{
    shoot *s = &l->shoots[lane];
    const uint32_t count = l->crowd->lanes[lane].point_count++;
    s->points[count] = point;
    if (count > 0)
        s->heading = pxmi_unit_or(pxmi_minus(point, s->points[count - 1]), s->heading);
    pxmi_buckets_add(&l->taken, shifted(l, lane, point), s->first + count);
}

/* 0 where the line cannot go. */
static double worth_of(const layout *l, uint32_t lane, pxm_point from, pxm_point to)
{
    const pxmi_service *service = service_of(l, lane);
    const pxmi_floor *floor = &l->crowd->ground.floors[service->given.floor];
    const double room = room_round(floor, to);
    if (room < fmax(LEAST_WALL * !service->first_door, l->crowd->ground.options.spacing) ||
        !pxmi_sees(&floor->walls, from, to, 0))
        return 0;
    const shoot *s = &l->shoots[lane];
    const pxm_point at = shifted(l, lane, to);
    bool is_cramped = room < LIKED_WALL;
    for (pxmi_search near = pxmi_search_near(&l->taken, at, LIKED_LINE); pxmi_next_run(&near);) {
        const uint32_t own = near.at->item - s->first;
        if (own < s->most && own + OWN_STEPS >= l->crowd->lanes[lane].point_count)
            continue;
        const double distance = pxmi_distance(near.at->position, at);
        const bool bars_desk =
            near.at->item == PXMI_NONE && l->crowd->lanes[lane].point_count > OWN_STEPS;
        if (distance < (service->first_door ? PXMI_LINE_STEP * 0.7
                        : bars_desk         ? CLEAR_OF_DESKS
                                            : LEAST_LINE))
            return 0;
        is_cramped |= own < s->most && distance < LIKED_LINE;
    }
    return is_cramped ? CRAMPED_WORTH : 1;
}

static void grow(layout *l, uint32_t lane)
{
    shoot *s = &l->shoots[lane];
    const uint32_t count = l->crowd->lanes[lane].point_count;
    const pxm_point end = s->points[count - 1];
    const size_t turns = service_of(l, lane)->first_door ? 1 : PXMI_COUNT(TURNS);
    pxm_point best = end;
    double most = -INFINITY;
    for (size_t t = 0; t < turns && count < s->most; t++) {
        const pxm_point step = pxmi_scaled(turned(s->heading, TURNS[t].turn), PXMI_LINE_STEP);
        double sum = 0, worth = 1;
        for (int k = 1; k <= STEPS_FORESEEN && worth > 0; k++) {
            worth = worth_of(l, lane, end, pxmi_plus(end, pxmi_scaled(step, k)));
            sum += worth;
        }
        /* Straight on is good enough while a metre is free. */
        const double score = t == 0 && sum > 2.2 ? INFINITY : sum - TURNS[t].cost;
        if (sum > 0 && score > most) {
            most = score;
            best = pxmi_plus(end, step);
        }
    }
    s->has_ended = most == -INFINITY;
    if (!s->has_ended)
        append(l, lane, best);
}

static double given_metres(const pxmi_service *service)
{
    double metres = 0;
    for (uint32_t i = 1; i < service->corner_count; i++)
        metres += pxmi_distance(service->corners[i - 1], service->corners[i]);
    return metres;
}

static void plant(layout *l, uint32_t number)
{
    pxmi_lane *lane = &l->crowd->lanes[number];
    const pxmi_service *service = service_of(l, number);
    const pxm_point head = pxmi_point_of(l->crowd, lane->head);
    pxm_point away = {0, 0};
    lane->front = INFINITY;
    for (uint32_t d = 0; d < lane->desk_count; d++) {
        const pxm_point stand = pxmi_point_of(l->crowd, lane->first_stand + d);
        lane->front = fmin(lane->front, pxmi_distance(stand, head));
        away = pxmi_plus(away, pxmi_minus(head, stand));
        for (int k = 0; k < STEP_UP_POINTS && !service->first_door; k++)
            pxmi_buckets_add(
                &l->taken,
                shifted(l, number, pxmi_between(stand, head, (double)k / STEP_UP_POINTS)),
                PXMI_NONE);
    }
    l->shoots[number].heading =
        service->first_door ? lane->outwards : pxmi_unit_or(away, (pxm_point){1, 0});
    lane->point_count = 0;
    append(l, number, head);
    double start = 0;
    for (uint32_t i = 1; i < service->corner_count; i++) {
        const pxm_point from = service->corners[i - 1], to = service->corners[i];
        const double length = pxmi_distance(from, to);
        while (lane->point_count * PXMI_LINE_STEP <= start + length)
            append(l, number,
                   pxmi_between(from, to, (lane->point_count * PXMI_LINE_STEP - start) / length));
        start += length;
    }
}

static double fenced_metres(const pxm_crowd *crowd, const pxmi_lane *lane)
{
    const pxmi_service *service = &crowd->services[lane->service];
    const pxmi_walls *walls = &crowd->ground.floors[service->given.floor].walls;
    const double metres = given_metres(service);
    uint32_t count = 0, fenced = 0;
    for (; count + 1 < lane->point_count && (count + 1) * PXMI_LINE_STEP <= metres; count++) {
        const pxm_point *at = &lane->points[count];
        const pxm_point aside =
            pxmi_scaled(pxmi_left_of(pxmi_minus(at[1], at[0])), FENCE_METRES / PXMI_LINE_STEP);
        fenced += !pxmi_sees(walls, *at, pxmi_plus(*at, aside), PXMI_PAST_DOORS) &&
                  !pxmi_sees(walls, *at, pxmi_minus(*at, aside), PXMI_PAST_DOORS);
    }
    return 3 * fenced > count && metres > 2 * FENCE_METRES ? metres : 0;
}

static double passage_of(const pxm_crowd *crowd, const pxmi_lane *lane)
{
    const pxmi_service *service = &crowd->services[lane->service];
    const pxmi_walls *walls = &crowd->ground.floors[service->given.floor].walls;
    for (uint32_t i = 0; i < lane->point_count && i * PXMI_LINE_STEP < LONGEST_PASSAGE; i++)
        if (pxmi_wall_distance(walls, lane->points[i], PXMI_PAST_DOORS, 1) >= OUT_OF_PASSAGE)
            return i * PXMI_LINE_STEP;
    return 0;
}

static pxm_status lay_lines(pxm_crowd *crowd, pxmi_heap *scratch)
{
    layout l = {.crowd = crowd};
    PXMI_NEW(scratch, l.shoots, crowd->lane_count);
    uint32_t total = 0;
    pxmi_box box = PXMI_EMPTY_BOX;
    for (uint32_t lane = 0; lane < crowd->lane_count; lane++) {
        const pxmi_service *service = service_of(&l, lane);
        const double metres =
            service->first_door ? GATE_METRES : given_metres(service) + DESK_METRES;
        l.shoots[lane] = (shoot){.first = total, .most = (uint32_t)(metres / PXMI_LINE_STEP) + 2};
        total += l.shoots[lane].most;
        box = pxmi_box_with(box, shifted(&l, lane, pxmi_point_of(crowd, crowd->lanes[lane].head)));
    }
    const size_t most = total + (size_t)STEP_UP_POINTS * crowd->desk_count;
    PXMI_TRY(pxmi_buckets_reserve(&l.taken, scratch, most));
    PXMI_RESERVE(&crowd->handle.heap, crowd->line_points, total);
    pxmi_buckets_clear(&l.taken, pxmi_box_grown(box, DESK_METRES), most, LIKED_LINE);
    for (uint32_t lane = 0; lane < crowd->lane_count; lane++) {
        crowd->lanes[lane].points = l.shoots[lane].points =
            crowd->line_points + l.shoots[lane].first;
        plant(&l, lane);
    }
    for (bool any_grew = true; any_grew;) {
        any_grew = false;
        for (uint32_t lane = 0; lane < crowd->lane_count; lane++)
            if (!l.shoots[lane].has_ended) {
                grow(&l, lane);
                any_grew = true;
            }
    }
    for (pxmi_lane *lane = crowd->lanes; lane < crowd->lanes + crowd->lane_count; lane++) {
        lane->passage = passage_of(crowd, lane);
        lane->fenced = fenced_metres(crowd, lane);
    }
    crowd->lacks_lines = false;
    return PXM_OK;
}

pxm_status pxmi_lay_lines(pxm_crowd *crowd)
{
    if (!crowd->lacks_lines || crowd->lane_count == 0)
        return PXM_OK;
    PXMI_TRY(pxmi_lay_walls(&crowd->ground));
    pxmi_heap scratch = pxmi_heap_like(&crowd->handle.heap);
    PXMI_FINISH(&scratch, lay_lines(crowd, &scratch));
}
