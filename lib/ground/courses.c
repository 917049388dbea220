/* Plans courses over a field, and keeps them up to date as somebody moves. */
#include "ground/network.h"

/* A course is planned again when somebody is this many metres to the side of it, and more by this
 * share of the distance to its aim. Heading straight for the place, it takes this many. */
static const double DRIFT = 0.4, DRIFT_SHARE = 0.04, DRIFT_IN_SIGHT = 2;
/* A node that is no corner is skipped if that costs at most this much more, and whatever it costs
 * within this many metres of a body. Otherwise all would be led through the same few points. */
static const double SKIPPING_COST = 0.08, NEAR_NODE = 0.3, MOST_SKIPPING_COST = 50;
/* The radius of the bend in which people take a corner, beyond that of their body. */
static const double BEND = 0.05;

/* The toll for a line of sight that is no longer free. It only has to be more than none. */
static const double BLOCKED = 1e-3;
/* A straight line is clear if it costs no more than a slight squeeze. */
static const double BEARABLE_TOLL = 12;
/* A neck wider than this many metres matters only within so many. */
static const double WIDE_NECK = 3, WIDE_NECK_METRES = 20;

/* Beyond this many metres, a sidestep hardly changes the direction to an aim. */
static const double OPEN_METRES = 15;

enum {
    MOST_SKIPPED = 6
};

/* One stop along a way: a node, or a piece of the rim. */
typedef struct {
    uint32_t heading, aim;
} waypoint;

typedef struct {
    pxmi_lookout lookout;
    const pxmi_ground *ground;
    const pxmi_field *field;
    waypoint best;
    double cost;
    bool takes_any;
    bool hopes; /* takes each line to cost the least that it can, and traces none */
} search;

static const pxmi_node *node_of(const pxmi_ground *ground, waypoint at)
{
    return at.heading == PXMI_TO_NODE ? &ground->network->nodes[at.aim] : NULL;
}

static pxmi_lead lead_of(const pxmi_field *field, waypoint at)
{
    return at.heading == PXMI_TO_NODE ? field->leads[at.aim] : (pxmi_lead){0, 0, PXMI_IS_THERE};
}

static inline pxm_point point_of(const pxmi_ground *ground, const pxmi_field *field, waypoint at,
                                 pxm_point seen_from)
{
    if (at.heading == PXMI_TO_NODE)
        return node_of(ground, at)->at.point;
    return pxmi_nearest_on(field->goal->pieces[at.aim].segment, seen_from);
}

/* Its heading is PXMI_NO_WAY at the end. */
static waypoint after(const pxmi_ground *ground, const pxmi_field *field, waypoint at)
{
    const uint32_t next = lead_of(field, at).next;
    if (next >= PXMI_IS_THERE)
        return (waypoint){PXMI_NO_WAY, 0};
    if (next & PXMI_LEADS_TO_RIM)
        return (waypoint){PXMI_TO_RIM, next & ~PXMI_LEADS_TO_RIM};
    const uint32_t *ends = ground->network->links[next].ends;
    return (waypoint){PXMI_TO_NODE, ends[ends[0] == at.aim]};
}

static bool is_ride(const pxmi_node *from, const pxmi_node *to)
{
    return from && to && from->kind == PXMI_AT_LIFT && to->kind == PXMI_AT_LIFT &&
           from->at.floor != to->at.floor;
}

/* The cost of going straight to a waypoint and on from there. */
static double cost_by(const pxmi_ground *ground, const pxmi_field *field, pxmi_footing from,
                      waypoint by, pxmi_stretch *stretch)
{
    const pxmi_whereabouts aim = {by.heading == PXMI_TO_NODE ? node_of(ground, by)->at.floor
                                                             : field->goal->floor,
                                  point_of(ground, field, by, from.point)};
    stretch->key = &field->key;
    stretch->may_change_floors = true;
    if (!pxmi_trace(ground, from, aim, stretch))
        return INFINITY;
    if (by.heading == PXMI_TO_RIM)
        stretch->toll += pxmi_rim_toll(ground, field, by.aim, aim.point);
    return pxmi_cost_of(stretch, true) + lead_of(field, by).cost;
}

static void note_best(search *s, waypoint by, double cost)
{
    const pxmi_box box = s->field->goal->box;
    s->best = by;
    s->cost = cost;
    s->lookout.longest = s->takes_any && cost < INFINITY ? 0
                                                         : cost / s->ground->network->least_cost +
                                                               pxmi_distance(box.low, box.high) / 2;
}

static bool crosses_shunned(const search *s, pxm_point to)
{
    const pxmi_field_key *key = &s->field->key;
    for (uint32_t i = 0; i < key->shunned_count; i++) {
        const pxmi_neck *neck = &s->ground->network->necks[key->shunned[i]];
        if (neck->kind == PXMI_NARROWS && neck->floor == s->lookout.from.floor &&
            pxmi_segments_meet(neck->line, (pxmi_segment){s->lookout.from.point, to}))
            return true;
    }
    return false;
}

static void consider(pxmi_lookout *lookout, uint32_t number)
{
    search *s = (search *)lookout;
    const pxmi_network *network = s->ground->network;
    const pxmi_node *node = &network->nodes[number];
    double cost = s->field->leads[number].cost;
    if (cost >= s->cost || (s->takes_any && s->cost < INFINITY))
        return;
    const pxm_point line = pxmi_minus(node->at.point, lookout->from.point);
    const double length = pxmi_length(line);
    cost += length * network->meshes[node->at.floor].least_cost;
    if (cost >= s->cost ||
        (!s->ground->floors[node->at.floor].has_zones && !pxmi_is_taut(node, line, length)))
        return;
    cost += crosses_shunned(s, node->at.point) ? PXMI_SHUNNED : 0;
    const waypoint by = {PXMI_TO_NODE, number};
    if (cost < s->cost && !s->hopes)
        cost = cost_by(s->ground, s->field, lookout->from, by, &(pxmi_stretch){0});
    if (cost < s->cost)
        note_best(s, by, cost);
}

static void search_from(search *s)
{
    const pxmi_network *network = s->ground->network;
    const pxmi_footing from = s->lookout.from;
    const pxmi_lead straight = pxmi_lead_to_rim(s->ground, s->field, from, NULL);
    const waypoint rim = {straight.cost < INFINITY ? PXMI_TO_RIM : PXMI_NO_WAY,
                          straight.cost < INFINITY ? straight.next & ~PXMI_LEADS_TO_RIM : 0};
    note_best(s, rim, straight.cost);
    /* Nothing beats a free straight line to the nearest point. */
    if (s->cost < (s->takes_any
                       ? INFINITY
                       : network->least_cost * pxmi_metres_from(s->field->goal, from.point) + 0.1))
        return;
    /* Mostly the hope comes true, and one line is all that has to be traced. */
    s->hopes = true;
    pxmi_look_round(network, &s->lookout);
    s->hopes = false;
    if (s->best.heading != PXMI_TO_NODE)
        return;
    const double hoped = s->cost,
                 cost = cost_by(s->ground, s->field, from, s->best, &(pxmi_stretch){0});
    note_best(s, cost < straight.cost ? s->best : rim, fmin(cost, straight.cost));
    if (s->cost > hoped + 1e-3)
        pxmi_look_round(network, &s->lookout);
}

static search search_at(const pxmi_ground *ground, const pxmi_field *field, pxmi_footing from,
                        bool takes_any)
{
    const pxmi_box box = field->goal->box;
    search s = {{from, consider, .target = pxmi_between(box.low, box.high, 0.5)},
                ground,
                field,
                .takes_any = takes_any};
    search_from(&s);
    const pxmi_floor *floor = &ground->floors[from.floor];
    pxmi_whereabouts room = {.floor = from.floor};
    /* Somebody who was put right at a wall may be behind it in the mesh, or in a nook. */
    if (s.cost == INFINITY && !pxmi_has_room(floor, from.point, field->key.spacing) &&
        pxmi_find_room(floor, from.point, field->key.spacing, &room.point)) {
        s.lookout.from = pxmi_footing_at(ground->network, room, from.triangle);
        search_from(&s);
    }
    return s;
}

bool pxmi_can_reach(const pxmi_ground *ground, const pxmi_field *field, pxmi_whereabouts from)
{
    return pxmi_is_in(ground, field->goal, from, false) ||
           search_at(ground, field, pxmi_footing_at(ground->network, from, PXMI_NONE), true).cost <
               INFINITY;
}

/* On which side the corner at `node` lies for somebody who goes on to `next`, or 0 if they need
 * not go round it. */
static int side_of(const pxmi_node *node, pxm_point from, pxm_point next)
{
    const pxm_point onwards = pxmi_minus(next, node->at.point);
    const double inside = pxmi_cross(node->outward, onwards);
    const double turn = pxmi_cross(pxmi_minus(node->at.point, from), onwards);
    return turn * inside > 0 ? (inside > 0 ? 1 : -1) : 0;
}

/* Moves `at` on past the nodes that need not be touched. Returns whether it did. */
static bool skip_nodes(const pxmi_ground *ground, const pxmi_field *field, pxmi_footing from,
                       waypoint *at)
{
    const waypoint first = *at;
    const bool has_zones = ground->floors[from.floor].has_zones;
    double least = NAN;
    bool was_near = false;
    waypoint tried = first;
    for (int skipped = 0; skipped < MOST_SKIPPED && tried.heading == PXMI_TO_NODE; skipped++) {
        const pxmi_node *node = node_of(ground, tried);
        const waypoint next = after(ground, field, tried);
        was_near = pxmi_distance(node->at.point, from.point) < field->key.spacing + NEAR_NODE;
        if (next.heading == PXMI_NO_WAY || is_ride(node, node_of(ground, next)))
            break;
        const pxm_point onwards = point_of(ground, field, next, node->at.point);
        if (side_of(node, from.point, onwards) != 0 && !(has_zones && was_near))
            break;
        if (isnan(least))
            least = cost_by(ground, field, from, first, &(pxmi_stretch){0});
        const double cost = cost_by(ground, field, from, next, &(pxmi_stretch){0});
        if (!(cost < least + (was_near ? MOST_SKIPPING_COST : SKIPPING_COST)))
            break;
        least = was_near ? cost : fmin(least, cost);
        *at = tried = next;
    }
    return at->heading != first.heading || at->aim != first.aim;
}

/* Sums up a way from stretch to stretch. */
typedef struct {
    const pxmi_ground *ground;
    const pxmi_field *field;
    pxmi_itinerary *whole;
    double first_shut; /* metres from the start */
    pxm_point heading;
} surveyor;

static void note_necks(surveyor *s, const uint32_t *necks, uint32_t count, pxmi_segment line,
                       double cost)
{
    pxmi_itinerary *whole = s->whole;
    const double length = pxmi_distance(line.from, line.to);
    for (uint32_t i = 0; i < count; i++) {
        const pxmi_neck *neck = &s->ground->network->necks[necks[i]];
        const double before = pxmi_turn(neck->line, line.from),
                     after = pxmi_turn(neck->line, line.to);
        const double share = before * after < 0 ? before / (before - after) : 0;
        const double metres = whole->metres + share * length;
        if (neck->doors[0] || neck->doors[1]) {
            if (pxmi_toll(s->ground, &s->field->key, necks[i]) >= PXMI_SHUT)
                s->first_shut = fmin(s->first_shut, metres);
        } else if (whole->count < PXMI_MOST_PASSED &&
                   (neck->width < WIDE_NECK || metres < WIDE_NECK_METRES ||
                    neck->kind != PXMI_NARROWS)) {
            whole->passed[whole->count++] =
                (pxmi_passing){necks[i], (float)metres, (float)(whole->cost + share * cost)};
        }
    }
}

/* A body goes round a corner in a bend, which is longer the more it turns. */
static void note_turn(surveyor *s, pxmi_segment line, double speed)
{
    const pxm_point heading = pxmi_unit_or(pxmi_minus(line.to, line.from), s->heading);
    if (pxmi_length(s->heading) > 0)
        s->whole->seconds +=
            (s->field->key.spacing + BEND) * pxmi_distance(heading, s->heading) / speed;
    s->heading = heading;
}

/* Returns the toll. */
static double survey_traced(surveyor *s, pxmi_footing from, waypoint to, double speed)
{
    uint32_t necks[PXMI_MOST_PASSED];
    pxmi_stretch stretch = {.speed = speed, .necks = necks, .capacity = PXMI_MOST_PASSED};
    const pxmi_segment line = {from.point, point_of(s->ground, s->field, to, from.point)};
    const double length = pxmi_distance(line.from, line.to);
    if (cost_by(s->ground, s->field, from, to, &stretch) == INFINITY)
        stretch = (pxmi_stretch){
            .toll = stretch.toll + BLOCKED, .costs = {length}, .seconds = length / speed};
    note_necks(s, necks, PXMI_MIN(stretch.count, (uint32_t)PXMI_MOST_PASSED), line,
               stretch.costs[0]);
    note_turn(s, line, speed);
    s->whole->metres += length;
    s->whole->cost += stretch.costs[0];
    s->whole->seconds += stretch.seconds;
    if (stretch.toll >= PXMI_SHUT)
        s->first_shut = fmin(s->first_shut, s->whole->metres);
    return stretch.toll;
}

static void survey_link(surveyor *s, waypoint from, waypoint to, double speed)
{
    const pxmi_network *network = s->ground->network;
    const pxmi_way_link *link = &network->links[lead_of(s->field, from).next];
    const pxmi_node *start = &network->nodes[from.aim], *end = &network->nodes[to.aim];
    const pxmi_segment line = {start->at.point, end->at.point};
    const double cost = link->costs[link->ends[1] == from.aim];
    if (is_ride(start, end)) {
        note_necks(s, &start->neck, 1, line, 0);
        s->whole->seconds += link->paced;
        s->heading = (pxm_point){0, 0};
    } else {
        note_necks(s, network->crossed + link->first_neck, link->neck_count, line, cost);
        if (start->kind == PXMI_AT_CORNER)
            note_turn(s, line, speed);
        s->heading = pxmi_direction_of(line);
        s->whole->seconds +=
            link->paced / pxmi_speed_on(&s->ground->floors[start->at.floor], s->heading, speed);
    }
    s->whole->metres += link->length;
    s->whole->cost += cost;
}

static void set_helm(const pxmi_ground *ground, const pxmi_field *field, waypoint at,
                     pxmi_helm *helm)
{
    const pxmi_node *node = node_of(ground, at);
    const pxm_point aim = point_of(ground, field, at, helm->position);
    const waypoint next = after(ground, field, at);
    helm->onwards = (pxm_point){0, 0};
    helm->side = 0;
    if (next.heading != PXMI_NO_WAY) {
        const pxm_point onwards = point_of(ground, field, next, aim);
        helm->onwards = pxmi_unit_or(pxmi_minus(onwards, aim), helm->onwards);
        helm->side = side_of(node, helm->position, onwards);
    }
    helm->aim = node && !helm->side ? pxmi_beside(node, helm->spacing) : aim;
}

/* Returns the course by a waypoint. The cost in `whole` has all tolls, but those of its necks none.
 */
static pxmi_course go_through(const pxmi_ground *ground, const pxmi_field *field, pxmi_footing from,
                              waypoint first, double speed, pxmi_itinerary *whole)
{
    surveyor s = {ground, field, whole, INFINITY, {0, 0}};
    whole->cost = whole->metres = whole->seconds = first.heading == PXMI_NO_WAY ? INFINITY : 0;
    whole->count = 0;
    pxmi_course course = {from.point, .heading = first.heading, .aim = first.aim,
                          .triangle = from.triangle + 1};
    if (first.heading == PXMI_NO_WAY)
        return course;
    course.toll = survey_traced(&s, from, first, speed);
    course.pace = whole->seconds / fmax(whole->metres, 1e-9);
    const double first_seconds = whole->seconds;
    const double cost = whole->cost + course.toll + lead_of(field, first).cost;
    for (waypoint at = first, next; (next = after(ground, field, at)).heading != PXMI_NO_WAY;
         at = next)
        if (next.heading == PXMI_TO_NODE)
            survey_link(&s, at, next, speed);
        else
            survey_traced(&s, node_of(ground, at)->at, next, speed);
    whole->cost = cost;
    course.later_seconds = whole->seconds - first_seconds;
    course.has_necks = whole->count > 0;
    course.is_shut = s.first_shut < INFINITY;
    course.shut_at = course.is_shut ? whole->metres - s.first_shut : 0;
    return course;
}

static void plan(const pxmi_ground *ground, const pxmi_field *field, pxmi_course *course,
                 pxmi_footing from, double speed, pxmi_itinerary *whole)
{
    search s = search_at(ground, field, from, false);
    skip_nodes(ground, field, s.lookout.from, &s.best);
    *course = go_through(ground, field, s.lookout.from, s.best, speed, whole);
}

static pxmi_footing footing_of(const pxmi_ground *ground, pxmi_course *course, pxmi_whereabouts at)
{
    const pxmi_footing footing = pxmi_footing_at(ground->network, at, course->triangle - 1);
    course->triangle = footing.triangle + 1;
    return footing;
}

void pxmi_survey(const pxmi_ground *ground, const pxmi_field *field, pxmi_course *course,
                 pxmi_traveller who, pxmi_itinerary *itinerary)
{
    itinerary->cost = itinerary->metres = itinerary->seconds = 0;
    itinerary->count = 0;
    if (pxmi_is_in(ground, field->goal, who.at, field->key.minds_doors))
        return;
    const pxmi_footing from = footing_of(ground, course, who.at);
    if (course->heading == PXMI_UNPLANNED)
        plan(ground, field, course, from, who.speed, itinerary);
    else
        go_through(ground, field, from, (waypoint){course->heading, course->aim}, who.speed,
                   itinerary);
}

/* The nearest point of the rim wanders from piece to piece. */
static void slide_along_rim(const pxmi_goal *goal, pxmi_course *course, pxm_point position)
{
    const pxmi_rim_piece *piece = &goal->pieces[course->aim];
    const pxm_point along = pxmi_minus(piece->segment.to, piece->segment.from);
    if (piece->goes_on && pxmi_dot(pxmi_minus(position, piece->segment.to), along) > 0)
        course->aim += pxmi_dot(pxmi_minus(position, piece[1].segment.from),
                                pxmi_minus(piece[1].segment.to, piece[1].segment.from)) > 0;
    else if (course->aim > 0 && piece[-1].goes_on)
        course->aim -= pxmi_dot(pxmi_minus(position, piece->segment.from), along) < 0;
}

/* Whether the course still leads the right way, as far as can be told without steering. */
static bool still_holds(const pxmi_ground *ground, const pxmi_field *field, pxmi_course *course,
                        pxmi_traveller who, bool looks_far)
{
    if (course->heading == PXMI_UNPLANNED || course->heading == PXMI_NO_WAY)
        return course->heading == PXMI_NO_WAY && !looks_far;
    if (course->heading == PXMI_TO_RIM)
        slide_along_rim(field->goal, course, who.at.point);
    waypoint at = {course->heading, course->aim};
    const pxmi_node *node = node_of(ground, at);
    const pxmi_floor *floor = &ground->floors[who.at.floor];
    if (node || floor->has_zones || looks_far) {
        const pxmi_segment line = {course->from, point_of(ground, field, at, course->from)};
        const pxm_point off = pxmi_minus(pxmi_nearest_on(line, who.at.point), who.at.point);
        const double most = (node || floor->has_zones ? DRIFT : DRIFT_IN_SIGHT) +
                            DRIFT_SHARE * pxmi_distance(line.to, who.at.point);
        if (pxmi_dot(off, off) > most * most)
            return false;
    }
    const bool may_skip = node && (node->kind != PXMI_AT_CORNER || floor->has_zones) &&
                          (looks_far || pxmi_distance(node->at.point, who.at.point) < 2);
    if (!may_skip && !looks_far)
        return true;
    const pxmi_footing from = footing_of(ground, course, who.at);
    pxmi_itinerary whole;
    if (may_skip && skip_nodes(ground, field, from, &at)) {
        *course = go_through(ground, field, from, at, who.speed, &whole);
        return true;
    }
    if (!looks_far)
        return true;
    const pxmi_course before = *course;
    *course = go_through(ground, field, from, at, who.speed, &whole);
    course->from = before.from;
    return course->toll == 0 || course->toll == before.toll;
}

static bool is_far_from_walls(const pxmi_ground *ground, pxmi_whereabouts at)
{
    const pxmi_floor *floor = &ground->floors[at.floor];
    size_t count;
    pxmi_walls_near(&pxmi_present_walls(floor)->indexes[1], at.point, &count);
    return count == 0 && !floor->has_zones;
}

pxmi_bearing pxmi_follow(const pxmi_ground *ground, const pxmi_field *field, pxmi_course *course,
                         pxmi_traveller who, bool looks_far)
{
    pxmi_bearing bearing = {.to_halt = INFINITY};
    if (pxmi_is_in(ground, field->goal, who.at, field->key.minds_doors)) {
        *course = (pxmi_course){.triangle = course->triangle};
        return bearing;
    }
    pxmi_itinerary whole;
    bool is_fresh = !still_holds(ground, field, course, who, looks_far);
    for (;; is_fresh = true) {
        if (is_fresh)
            plan(ground, field, course, footing_of(ground, course, who.at), who.speed, &whole);
        if (course->heading == PXMI_NO_WAY)
            return (pxmi_bearing){.remaining = INFINITY, .seconds = INFINITY, .to_halt = 0};
        const waypoint at = {course->heading, course->aim};
        pxmi_helm helm;
        helm.position = who.at.point;
        helm.spacing = field->key.spacing;
        helm.shyness = who.shyness;
        helm.floor = who.at.floor;
        helm.triangle = course->triangle - 1;
        helm.pass = (uint8_t)field->key.pass;
        set_helm(ground, field, at, &helm);
        bool is_blocked;
        bearing.way = pxmi_steer(ground, &helm, &is_blocked);
        /* Among zones a corner may be worth going to for its cheap ground, so the course is kept
         * there. Planned anew in each step, it could lead back to the corner for ever. */
        const bool is_past_corner = !helm.side && !ground->floors[who.at.floor].has_zones &&
                                    at.heading == PXMI_TO_NODE &&
                                    node_of(ground, at)->kind == PXMI_AT_CORNER;
        if (!is_fresh && (is_blocked || is_past_corner))
            continue;
        const double distance = pxmi_distance(helm.aim, who.at.point);
        bearing.remaining = PXMI_MAX(distance + lead_of(field, at).metres, 1e-3);
        bearing.seconds = distance * course->pace + course->later_seconds;
        bearing.is_in_the_open = distance > OPEN_METRES && is_far_from_walls(ground, who.at);
        if (course->is_shut)
            bearing.to_halt = bearing.remaining - course->shut_at;
        if (pxmi_next_ride(ground, field, course, &(pxmi_ride){0}))
            bearing.to_halt = fmin(bearing.to_halt, distance);
        return bearing;
    }
}

bool pxmi_is_clear(const pxmi_ground *ground, const pxmi_field *field, pxmi_course *course,
                   pxmi_whereabouts from, pxm_point to)
{
    pxmi_field_key key = field->key;
    key.shunned_count = 0;
    pxmi_stretch stretch = {.key = &key};
    return pxmi_trace(ground, footing_of(ground, course, from), (pxmi_whereabouts){from.floor, to},
                      &stretch) &&
           stretch.toll < BEARABLE_TOLL && pxmi_cost_of(&stretch, true) < INFINITY;
}

pxm_point pxmi_head_for(const pxmi_ground *ground, const pxmi_field *field, pxmi_whereabouts from,
                        pxm_point to)
{
    const pxmi_helm helm = {from.point,
                            to,
                            .spacing = field->key.spacing,
                            .floor = from.floor,
                            .triangle = PXMI_NONE,
                            .pass = (uint8_t)field->key.pass};
    return pxmi_steer(ground, &helm, &(bool){false});
}

bool pxmi_next_ride(const pxmi_ground *ground, const pxmi_field *field, const pxmi_course *course,
                    pxmi_ride *ride)
{
    const waypoint at = {course->heading, course->aim};
    const pxmi_node *from = node_of(ground, at);
    if (!from || from->kind != PXMI_AT_LIFT)
        return false;
    const pxmi_node *to = node_of(ground, after(ground, field, at));
    if (!is_ride(from, to))
        return false;
    *ride = (pxmi_ride){ground->network->necks[from->neck].floor, from->stop, to->stop};
    return true;
}

bool pxmi_is_sound_course(const pxmi_ground *ground, const pxmi_goal *goal,
                          const pxmi_course *course)
{
    const uint32_t aims[] = {[PXMI_UNPLANNED] = 1,
                             [PXMI_TO_NODE] = ground->network->node_count,
                             [PXMI_TO_RIM] = goal->piece_count,
                             [PXMI_NO_WAY] = 1};
    return course->heading < PXMI_COUNT(aims) && course->aim < aims[course->heading] &&
           isfinite(course->from.x + course->from.y + course->pace + course->later_seconds +
                    course->shut_at);
}

double pxmi_speed_factor(const pxmi_ground *ground, pxmi_course *course, pxmi_whereabouts at)
{
    if (!ground->floors[at.floor].has_zones)
        return 1;
    return 1 /
           ground->network->meshes[at.floor].terrain[footing_of(ground, course, at).triangle].pace;
}
