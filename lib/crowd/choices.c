/* The choice of a place, and of a way to it, by the time to walk and to queue.
 *
 * Other ways are found by shunning the neck with the longest queue, then also the worst one of the
 * way that gives, and so on. Walkers choose one after another, and each is counted in its new
 * queues at once, so that they do not all run to the same empty door. Most have no cause to change,
 * which all threads find out beforehand in a dry run. */
#include "crowd/internal.h"

/* Queues are counted once in this many seconds, and a walker thinks at every second count; in
 * the open half as often when this many metres from its place, and half again at twice that. */
static const double COUNTING_SECONDS = 1, FAR_METRES = 20;
/* A wait of less than this many seconds is no cause to look for another way. */
static const double NOTICED_SECONDS = 0.5;
/* A walker changes its mind only for a clear gain, or it would turn to and fro: so many seconds and
 * this share of its wait, and as much again for each earlier change. It then keeps to that for a
 * while. Before it has settled on a way, less will do. */
static const double GAIN_SECONDS = 1.5, GAIN_SHARE = 0.2, KEEPING_SECONDS = 6, FIRST_GAIN = 0.3;

/* After a wait was found to be unavoidable, it thinks again only after this share of it. */
static const double RESIGNED_SHARE = 0.2, MOST_RESIGNED_SECONDS = 10;

/* In a maze there are countless ways round. Nobody weighs more once theirs have so many necks. */
enum {
    MOST_NECKS_WEIGHED = 60,
    MOST_WAYS_TRIED = 512
};

/* Each way round needs a field. At one count, the crowd tries only as many as can be made in about
 * this many nanoseconds, and so many more for each walker. */
static const double TRYING_NANOSECONDS = 2e6, NANOSECONDS_A_WALKER = 8000;

/* A way to a place. */
typedef struct {
    pxmi_field_key key;
    pxmi_course course;
    uint32_t leg, necks;
    double metres, walking; /* the second in seconds */
    pxmi_hold_up held;
    double score; /* seconds, as the walker feels them */
} option;

typedef struct {
    const pxm_crowd *crowd;
    pxmi_ground *ground; /* null in a dry run, which makes no field and leaves the walker counted */
    bool lacked_field;
    double queue_weight;
    bool knows_queues, knows_jams; /* they were counted in this step */
    uint32_t new_ways;
    uint64_t *tried; /* hashes of keys */
    uint32_t tried_count;

    /* The walker in hand. */
    uint32_t slot;
    pxmi_walker *walker;
    bool minds_queues; /* or only blockages */
    option own;        /* its score is infinite if it has none yet */
} chooser;

bool pxmi_has_choice(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    const pxmi_route *route = pxmi_route_of(crowd, walker->route);
    return walker->activity != PXM_ACTIVITY_WAITING && !pxmi_is_in_lift(crowd, walker) &&
           route->terms[walker->leg].pick == PXMI_BY_TIME && walker->phase == PXMI_APPROACHING &&
           (route->legs[walker->leg].is_alternative ||
            pxmi_next_stage(route, walker->leg) > walker->leg + 1);
}

static bool is_same_key(const pxmi_field_key *a, const pxmi_field_key *b)
{
    return a->place == b->place && a->shunned_count == b->shunned_count &&
           memcmp(a->shunned, b->shunned, sizeof a->shunned) == 0;
}

static void rate(const chooser *c, const pxmi_itinerary *way, option *o)
{
    o->metres = way->metres;
    o->necks = way->count;
    o->walking = way->cost / c->walker->speed;
    o->held = c->knows_jams ? pxmi_hold_up_on(c->crowd, c->walker, way, c->minds_queues)
                            : (pxmi_hold_up){.worst = {PXMI_NONE, PXMI_NONE}};
    o->score = o->walking + c->queue_weight * o->held.felt;
}

static option try_out(chooser *c, uint32_t leg, const pxmi_field_key *key)
{
    option o = c->own;
    if (o.score == INFINITY || !is_same_key(key, &o.key)) {
        const pxmi_ground *ground = &c->crowd->ground;
        const pxmi_field *field =
            c->ground ? pxmi_borrow_field(c->ground, key) : pxmi_followed_field(ground, key);
        c->lacked_field |= !field;
        if (c->lacked_field)
            return (option){.walking = INFINITY, .score = INFINITY, .key = *key, .leg = leg};
        pxmi_itinerary way;
        o = (option){*key, .course.triangle = c->walker->course.triangle};
        pxmi_survey(ground, field, &o.course,
                    (pxmi_traveller){pxmi_where(c->walker), .speed = c->walker->speed}, &way);
        rate(c, &way, &o);
    }
    o.leg = leg;
    return o;
}

static pxmi_field_key shunning(pxmi_field_key key, uint32_t neck)
{
    uint32_t at = key.shunned_count++;
    for (; at > 0 && key.shunned[at - 1] > neck; at--)
        key.shunned[at] = key.shunned[at - 1];
    key.shunned[at] = neck;
    return key;
}

static uint32_t place_of(const chooser *c, uint32_t leg)
{
    return leg == c->walker->leg ? pxmi_target_of(c->crowd, c->walker)
                                 : pxmi_route_of(c->crowd, c->walker->route)->legs[leg].place;
}

/* What happens to be in the cache must not matter, or a checkpoint would change the run. */
static bool may_try(chooser *c, const pxmi_field_key *key)
{
    const pxmi_ground *ground = &c->crowd->ground;
    if (!c->ground || pxmi_is_needed(ground, key))
        return true;
    uint64_t hash = pxmi_mix(key->place ^ ((uint64_t)(1000 * key->spacing) << 32) ^
                             ((uint64_t)key->pass << 56));
    for (uint32_t i = 0; i < key->shunned_count; i++)
        hash = pxmi_mix(hash + key->shunned[i]);
    for (uint32_t i = 0; i < c->tried_count; i++)
        if (c->tried[i] == hash)
            return true;
    if (c->tried_count == MOST_WAYS_TRIED ||
        c->tried_count * pxmi_field_nanoseconds(ground) >
            TRYING_NANOSECONDS + NANOSECONDS_A_WALKER * c->crowd->count)
        return false;
    c->tried[c->tried_count++] = hash;
    return true;
}

/* No way is looked for whose walking alone takes `enough` seconds. */
static option best_way(chooser *c, uint32_t leg, double enough)
{
    const pxmi_field_key plain =
        pxmi_key_for(c->crowd, place_of(c, leg), pxmi_build_of(c->walker), true);
    const double hopeless = PXMI_SHUNNED / 2 / c->walker->speed;
    option last = try_out(c, leg, &plain), best = last;
    uint32_t necks = 0;
    while (last.key.shunned_count < PXMI_MOST_SHUNNED && necks < MOST_NECKS_WEIGHED &&
           last.walking < fmin(enough, hopeless) &&
           c->queue_weight * last.held.felt > NOTICED_SECONDS) {
        const option before = last;
        last.walking = INFINITY;
        for (int i = 0; i < 2 && last.walking >= hopeless && before.held.worst[i] != PXMI_NONE;
             i++) {
            const pxmi_field_key key = shunning(before.key, before.held.worst[i]);
            if (may_try(c, &key))
                last = try_out(c, leg, &key);
        }
        if (last.walking < hopeless && last.score < best.score)
            best = last;
        enough = fmin(enough, best.score);
        necks += last.necks;
    }
    return best;
}

static double queue_at(const chooser *c, uint32_t place, double metres)
{
    const bool is_counted = !c->ground && place == c->own.key.place;
    return c->minds_queues ? pxmi_queue_seconds(c->crowd, place, metres, is_counted) : 0;
}

/* A place's own queue tells places apart, but not the ways to one. */
static double score_with_place(const chooser *c, const option *o)
{
    const double queue = queue_at(c, o->key.place, o->metres) - o->walking;
    return o->walking + c->queue_weight * fmax(o->held.felt, queue) +
           pxmi_crowding_seconds(c->crowd, c->slot, o->leg);
}

/* Going by the straight line, which no way beats. */
static double least_score(const chooser *c, uint32_t leg)
{
    const pxmi_ground *ground = &c->crowd->ground;
    const uint32_t place = place_of(c, leg);
    const pxmi_goal *goal =
        pxmi_goal_of(ground, place, pxmi_spacing_for(c->crowd, c->walker->person.radius));
    const double metres = pxmi_distance_to_box(goal->box, c->walker->person.position);
    const double walking = metres * pxmi_least_cost(ground) / c->walker->speed;
    const double queue = queue_at(c, place, metres) - walking;
    return walking + PXMI_MIN(c->queue_weight, 1) * PXMI_MAX(queue, 0);
}

static double margin_for(const chooser *c, double waiting)
{
    if (c->walker->resolve <= PXMI_IS_UNDECIDED)
        return FIRST_GAIN;
    return (GAIN_SECONDS + GAIN_SHARE * waiting) * (1 + c->walker->changes);
}

/* Replaces `best` if another place of the stage is clearly better. */
static void compare_places(chooser *c, option *best)
{
    const pxmi_route *route = pxmi_route_of(c->crowd, c->walker->route);
    const uint32_t first = pxmi_stage_start(route, c->walker->leg),
                   end = pxmi_next_stage(route, first);
    const uint32_t own = best->score < INFINITY ? best->leg : PXMI_NONE;
    double least = INFINITY;
    uint32_t likeliest = first;
    if (own != PXMI_NONE) {
        least = score_with_place(c, best);
        least -= margin_for(c, least - best->walking);
    } else {
        /* The likeliest goes first, since it mostly rules out the rest. */
        double lowest = INFINITY;
        for (uint32_t leg = first; leg < end; leg++) {
            const double score = least_score(c, leg);
            likeliest = score < lowest ? leg : likeliest;
            lowest = fmin(lowest, score);
        }
    }
    for (uint32_t i = 0; i < end - first; i++) {
        const uint32_t leg = first + (likeliest - first + i) % (end - first);
        if (leg == own || least_score(c, leg) >= least)
            continue;
        const option other = best_way(c, leg, least);
        const double score = score_with_place(c, &other);
        if (score < least) {
            least = score;
            *best = other;
        }
    }
}

static option think(chooser *c)
{
    option best = c->own;
    if (best.score < INFINITY) {
        const double enough = best.score - margin_for(c, c->queue_weight * best.held.felt);
        const option other = best_way(c, best.leg, enough);
        /* Past the jam, the plain way is the same as the own. */
        const bool is_same = other.key.shunned_count == 0 &&
                             fabs(other.walking - best.walking) < 0.1 &&
                             other.score < best.score + 0.1;
        if (other.score < enough || is_same)
            best = other;
    }
    if (pxmi_has_choice(c->crowd, c->walker))
        compare_places(c, &best);
    return best;
}

/* The first companion who has the same choice to make decides for the rest. */
static bool follows_leader(chooser *c, option *chosen)
{
    const pxm_crowd *crowd = c->crowd;
    const pxmi_party party = crowd->parties.of[c->slot];
    if (party.own == 0)
        return false;
    const pxmi_walker *first = pxmi_walker_at(crowd, pxmi_member(&crowd->parties, party, 0));
    const pxmi_route *route = pxmi_route_of(crowd, c->walker->route);
    if (first->route != c->walker->route ||
        pxmi_stage_start(route, first->leg) != pxmi_stage_start(route, c->walker->leg))
        return false;
    if (!pxmi_has_choice(crowd, c->walker) &&
        (first->leg != c->walker->leg || first->target != c->walker->target))
        return false;
    pxmi_field_key key =
        pxmi_key_for(crowd, place_of(c, first->leg), pxmi_build_of(c->walker), true);
    const pxmi_field_key *theirs = &pxmi_field_of(crowd, first)->key;
    key.shunned_count = theirs->shunned_count;
    memcpy(key.shunned, theirs->shunned, sizeof key.shunned);
    *chosen = try_out(c, first->leg, &key);
    return chosen->walking < PXMI_SHUNNED / 2 / c->walker->speed;
}

static void take(chooser *c, const option *chosen)
{
    pxmi_ground *ground = c->ground;
    pxmi_walker *walker = c->walker;
    const pxmi_field *field = pxmi_borrow_field(ground, &chosen->key);
    /* The slots for these were taken before the step. */
    if (field->needed_in != pxmi_field_of(c->crowd, walker)->needed_in &&
        c->new_ways == PXMI_MOST_NEW_WAYS)
        return;
    c->new_ways += pxmi_keep_field(ground, field->slot);
    const bool turns = chosen->leg != walker->leg || fabs(chosen->walking - c->own.walking) >= 0.1;
    if (turns && walker->resolve > PXMI_IS_UNDECIDED && walker->activity == PXM_ACTIVITY_WALKING) {
        walker->changes += walker->changes < UINT8_MAX;
        walker->thinks_at = pxmi_now(c->crowd) + KEEPING_SECONDS;
    }
    walker->leg = chosen->leg;
    walker->field = field->slot + 1;
    walker->course = chosen->course;
    if (turns) {
        walker->best = INFINITY;
        walker->halting = PXMI_NOT_HALTED;
    }
}

static bool minds_queues(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    if (crowd->options.shortest_way_share == 0)
        return true;
    const uint64_t who = walker->group ? (uint64_t)walker->group << 32 : walker->id;
    return pxmi_unit(pxmi_key(crowd->options.seed, who, PXMI_FOR_SHORTEST_WAY)) >=
           crowd->options.shortest_way_share;
}

static bool is_led(const pxm_crowd *crowd, uint32_t slot, const pxmi_walker *walker)
{
    return walker->group && crowd->parties.of[slot].own > 0;
}

/* Returns false if the walker has no cause to think. */
static bool take_stock(chooser *c, pxmi_itinerary *way)
{
    const pxmi_walker *walker = c->walker;
    c->own = (option){pxmi_field_of(c->crowd, walker)->key, walker->course, walker->leg,
                      .walking = INFINITY, .score = INFINITY};
    way->count = 0;
    way->cost = way->metres = INFINITY;
    if (walker->resolve == PXMI_MUST_CHOOSE)
        return true;
    const bool has_choice = pxmi_has_choice(c->crowd, walker);
    if (!has_choice && !walker->course.has_necks && !c->own.key.shunned_count && !walker->group)
        return false;
    pxmi_survey_own(c->crowd, walker, way);
    rate(c, way, &c->own);
    if (walker->resolve != PXMI_IS_CONTENT || is_led(c->crowd, c->slot, walker))
        return true;
    return (has_choice ? score_with_place(c, &c->own) : c->own.score) >
           c->own.walking + NOTICED_SECONDS;
}

static void resign(const pxm_crowd *crowd, pxmi_walker *walker, const option *chosen)
{
    walker->thinks_at =
        pxmi_now(crowd) + fmin(RESIGNED_SHARE * chosen->held.seconds, MOST_RESIGNED_SECONDS);
}

static void choose(pxm_crowd *crowd, chooser *c, uint32_t slot)
{
    crowd->duties[slot] |= PXMI_MUST_BE_SHOWN;
    pxmi_walker *walker = c->walker = pxmi_walker_at(crowd, slot);
    c->slot = slot;
    c->minds_queues = minds_queues(crowd, walker);
    if (!c->knows_queues && pxmi_has_choice(crowd, walker)) {
        pxmi_count_queues(crowd);
        c->knows_queues = true;
    }
    pxmi_itinerary way;
    if (!take_stock(c, &way)) {
        walker->resolve = PXMI_IS_CONTENT;
        return;
    }
    if (c->knows_queues)
        pxmi_join_queue(crowd, slot, -1);
    if (c->knows_jams) {
        pxmi_join_jams(crowd, walker, &way, -1);
        if (c->own.score < INFINITY)
            rate(c, &way, &c->own);
    }
    option chosen;
    if (!follows_leader(c, &chosen)) {
        chosen = think(c);
        resign(crowd, walker, &chosen);
    }
    const bool is_new = chosen.leg != walker->leg || !is_same_key(&chosen.key, &c->own.key);
    const bool must = walker->resolve == PXMI_MUST_CHOOSE;
    if (is_new || (must && chosen.score < INFINITY))
        take(c, &chosen);
    if (is_new || must)
        pxmi_orient(crowd, walker, pxmi_plan_at(crowd, slot));
    const bool may_gain = pxmi_has_choice(crowd, walker) || chosen.key.shunned_count > 0;
    walker->resolve = !c->knows_jams ? (must ? PXMI_IS_UNDECIDED : PXMI_IS_DIVERTED)
                      : may_gain     ? PXMI_IS_DIVERTED
                                     : PXMI_IS_CONTENT;
    if (c->knows_queues)
        pxmi_join_queue(crowd, slot, 1);
    if (c->knows_jams && is_new)
        pxmi_survey_own(crowd, walker, &way);
    if (c->knows_jams)
        pxmi_join_jams(crowd, walker, &way, 1);
}

static bool is_its_turn(const pxm_crowd *crowd, uint32_t home, uint64_t count)
{
    const pxmi_walker *walker = crowd->walkers + home;
    if (!walker->route || !pxmi_is_under_way(walker) || pxmi_is_in_lift(crowd, walker) ||
        walker->halting == PXMI_CALLED || (walker->target && walker->phase != PXMI_APPROACHING))
        return false;
    const uint64_t turn = walker->group ? (uint32_t)walker->group : walker->id;
    const double metres =
        walker->course.has_necks || walker->group ? 0 : crowd->plans[home].remaining;
    const uint64_t counts = metres < FAR_METRES ? 2 : metres < 2 * FAR_METRES ? 4 : 8;
    return walker->resolve == PXMI_IS_UNDECIDED ||
           (((count + turn) & (counts - 1)) == 0 &&
            pxmi_is_due(walker->thinks_at, pxmi_now(crowd)));
}

/* Whether the walker surely keeps its way. It cannot tell where its own share in a count matters.
 */
static bool keeps_its_way(const pxm_crowd *crowd, uint32_t slot, pxmi_walker *walker)
{
    /* Not pxmi_has_turns(), which a checkpoint may change. */
    if (is_led(crowd, slot, walker) || crowd->service_count > 0 || crowd->vehicle_count > 0 ||
        crowd->capacity_count > 0)
        return false;
    chooser c = {crowd,
                 .queue_weight = crowd->options.queue_weight,
                 .knows_jams = true,
                 .slot = slot,
                 .walker = walker,
                 .minds_queues = minds_queues(crowd, walker)};
    pxmi_itinerary way;
    if (!take_stock(&c, &way)) {
        walker->resolve = PXMI_IS_CONTENT;
        return true;
    }
    if (c.own.score == INFINITY || c.own.key.shunned_count > 0 ||
        pxmi_crowding_seconds(crowd, slot, walker->leg) > 0)
        return false;
    const option chosen = think(&c);
    if (c.lacked_field || chosen.leg != walker->leg || !is_same_key(&chosen.key, &c.own.key))
        return false;
    resign(crowd, walker, &chosen);
    walker->resolve = pxmi_has_choice(crowd, walker) ? PXMI_IS_DIVERTED : PXMI_IS_CONTENT;
    return true;
}

static uint64_t counting_steps(const pxm_crowd *crowd)
{
    return (uint64_t)(COUNTING_SECONDS / crowd->options.step_seconds + 1e-6);
}

static void run_dry(const pxm_crowd *crowd, uint32_t part, uint32_t first, uint32_t end)
{
    (void)part;
    const uint64_t count = crowd->totals.steps / counting_steps(crowd);
    for (uint32_t home = first; home < end; home++)
        if (is_its_turn(crowd, home, count) &&
            !keeps_its_way(crowd, crowd->slot_of[home], crowd->walkers + home))
            crowd->duties[crowd->slot_of[home]] |= PXMI_MUST_THINK;
}

bool pxmi_must_choose_now(const pxm_crowd *crowd, pxmi_walker *walker)
{
    const bool is_new = walker->resolve == PXMI_MUST_CHOOSE;
    if (!is_new && walker->resolve != PXMI_DOORS_MOVED)
        return false;
    if (walker->route && pxmi_has_choice(crowd, walker) &&
        (is_new || walker->activity == PXM_ACTIVITY_SHUT_IN))
        return true;
    walker->resolve = is_new ? PXMI_IS_UNDECIDED : PXMI_IS_DIVERTED;
    return false;
}

void pxmi_choose_ways(pxm_crowd *crowd)
{
    uint64_t tried[MOST_WAYS_TRIED];
    chooser c = {crowd, &crowd->ground, .queue_weight = crowd->options.queue_weight,
                 .tried = tried};
    for (uint32_t slot = 0; pxmi_next_duty(crowd, PXMI_MUST_CHOOSE_NOW, &slot); slot++)
        choose(crowd, &c, slot);
    if (crowd->totals.steps % counting_steps(crowd) != 0)
        return;
    pxmi_count_jams(crowd, (double)counting_steps(crowd) * crowd->options.step_seconds);
    if (crowd->has_queues && !c.knows_queues)
        pxmi_count_queues(crowd);
    c.knows_jams = true;
    c.knows_queues = crowd->has_queues;
    pxmi_for_ranges(crowd, crowd->count, run_dry);
    for (uint32_t slot = 0; pxmi_next_duty(crowd, PXMI_MUST_THINK, &slot); slot++)
        choose(crowd, &c, slot);
}
