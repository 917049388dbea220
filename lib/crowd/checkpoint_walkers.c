/* A crowd's walkers in a checkpoint. */
#include "crowd/checkpoint.h"

#define WALKER "26d 1u 2h 31d 3u 2h 10u 4b 2h 7u 2h 3u 1h 2b"
#define WALKER_1 "25d 8u"

/* A walker in format 1. */
typedef struct {
    pxm_id id;
    pxm_point position, velocity, facing, way;
    double speed, distance, distances[2], rank, entered, resumes, delay;
    double impatience, sight, best, stalled;
    pxmi_mean comforts[2];
    int32_t group;
    uint32_t route, leg, source, activity, traits, is_fresh, region;
} walker_1;

_Static_assert(sizeof(pxmi_walker) == 57 * 8 + 30 * 4 && sizeof(walker_1) == 25 * 8 + 8 * 4,
               "a stored struct has changed, so the format needs a new version");

/* Courses and jams name the nodes and necks of the network, whose hash is written before them. */
void pxmi_write_walkers(pxmi_buffer *out, const pxm_crowd *crowd)
{
    const pxmi_ground *ground = &crowd->ground;
    pxmi_put_count(out, crowd->count);
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        pxmi_walker walker = *pxmi_walker_at(crowd, slot);
        /* Slots differ from run to run, so the number of shunned necks stands in their place. */
        walker.field = walker.field ? pxmi_field_of(crowd, &walker)->key.shunned_count : 0;
        PXMI_PUT(out, &walker, 1, WALKER);
    }
    const uint64_t hash = crowd->jams ? pxmi_network_hash(ground) : 0;
    PXMI_PUT(out, &hash, 1, "1d");
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        const pxmi_walker *w = pxmi_walker_at(crowd, slot);
        if (w->field)
            PXMI_PUT(out, pxmi_field_of(crowd, w)->key.shunned,
                     pxmi_field_of(crowd, w)->key.shunned_count, "1u");
    }
    pxmi_put_count(out, crowd->jams ? pxmi_neck_count(ground) : 0);
    for (uint32_t neck = 0; crowd->jams && neck < pxmi_neck_count(ground); neck++)
        PXMI_PUT(out, &crowd->jams[neck].blocked, 1, "1u");
}

static pxmi_walker from_format_1(const pxm_crowd *crowd, const walker_1 *old)
{
    const bool waits = old->activity == PXM_ACTIVITY_WAITING && old->route;
    return (pxmi_walker){.id = old->id,
                         .person = {.position = old->position,
                                    .velocity = old->velocity,
                                    .facing = old->facing,
                                    .way = old->way,
                                    .distance = old->distance,
                                    .reserve = pxmi_draw_reserve(crowd, old->id),
                                    .impatience = old->impatience,
                                    .sight = old->sight},
                         .speed = old->speed,
                         .distances = {old->distances[0], old->distances[1]},
                         .rank = old->rank,
                         .given_firmness = PXM_FIRMNESS_BY_MOOD,
                         .entered = old->entered,
                         .resumes = old->resumes,
                         .delay = old->delay,
                         .best = old->best,
                         .stalled = old->stalled,
                         .comforts = {old->comforts[0], old->comforts[1]},
                         .group = old->group,
                         .route = old->route,
                         .leg = old->leg,
                         .source = old->source,
                         .activity = old->activity,
                         .traits = old->traits,
                         .freshness = old->is_fresh ? PXMI_SETS_OFF : 0,
                         .due = -1,
                         .resolve = old->best < INFINITY ? PXMI_IS_DIVERTED : PXMI_MUST_CHOOSE,
                         .settling = waits ? PXMI_LOOKING : PXMI_SETTLED};
}

static pxm_status list_walkers(pxmi_input *in, pxm_crowd *crowd, size_t *count)
{
    if (in->version > 1) {
        PXMI_GET_LIST(in, &crowd->handle.heap, crowd->walkers, *count, WALKER);
        return PXM_OK;
    }
    walker_1 *old = NULL;
    PXMI_GET_LIST(in, in->scratch, old, *count, WALKER_1);
    PXMI_RESERVE(&crowd->handle.heap, crowd->walkers, *count);
    for (size_t i = 0; i < *count; i++)
        crowd->walkers[i] = from_format_1(crowd, &old[i]);
    return PXM_OK;
}

/* Checks what format 2 added, and works out again what follows from the rest. */
static pxm_status restore_manner(pxmi_walker *walker)
{
    const pxmi_pedestrian *person = &walker->person;
    PXMI_TRY(pxmi_check_firmness(walker->given_firmness));
    PXMI_TRY(pxmi_check_radius(person->radius));
    PXMI_RANGE("a reserve", person->reserve, 0.1, 2);
    PXMI_RANGE("queueing", person->queueing, 0, 1.01);
    PXMI_RANGE("being followed", person->followed, 0, 1.01);
    PXMI_RANGE("company", person->company, 0, 1.01);
    PXMI_RANGE("being cornered", person->cornered, 0, 100);
    PXMI_RANGE("right of way", person->right_of_way, 0, 100);
    PXMI_RANGE("pressure", person->pressure, 0, 1.01);
    PXMI_RANGE("the length of a retreat", pxmi_length(person->retreat), 0, 1.01);
    PXMI_RANGE("a wanted velocity", pxmi_length(person->wanted), 0, 2 * PXMI_TOP_SPEED);
    PXMI_RANGE("the length of a bearing", pxmi_length(walker->bearing), 0, 1.01);
    PXMI_SOUND(walker->remaining >= 0 && walker->to_halt > -INFINITY &&
               (walker->route || walker->remaining == 0));
    PXMI_TRY(pxmi_check_point("a spot", walker->spot));
    PXMI_SOUND(person->yielding <= PXMI_RETREATS && person->skips <= 2 &&
               walker->freshness <= PXMI_SETS_OFF &&
               walker->settling <= (walker->route ? PXMI_STROLLING_TO_SEE : PXMI_SETTLED));
    PXMI_SOUND(walker->resolve <= PXMI_IS_CONTENT && walker->halting <= PXMI_CALLED &&
               walker->is_step_free <= 1 && walker->is_caught <= 1 &&
               walker->field <= (walker->route ? PXMI_MOST_SHUNNED : 0) &&
               isfinite(walker->due + walker->thinks_at + walker->halted_at));
    pxmi_settle_firmness(walker);
    return PXM_OK;
}

static pxm_status check_walker(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    const bool heads_somewhere =
        walker->activity == PXM_ACTIVITY_WALKING || walker->activity == PXM_ACTIVITY_SHUT_IN;
    PXMI_SOUND(walker->id > (walker > crowd->walkers ? walker[-1].id : 0) &&
               walker->id <= crowd->totals.entered);
    PXMI_TRY(pxmi_check_route_number(crowd, walker->route));
    PXMI_SOUND(walker->route ? walker->leg < crowd->routes[walker->route - 1].count
                             : !heads_somewhere);
    PXMI_SOUND(walker->activity <= PXM_ACTIVITY_STEERED && walker->source <= crowd->source_count);
    PXMI_SOUND(walker->floor < crowd->ground.floor_count);
    PXMI_TRY(pxmi_check_spaces(crowd, walker->spaces));
    const pxmi_floor *floor = pxmi_floor_of(crowd, walker);
    PXMI_SOUND(pxmi_box_holds(pxmi_box_grown(floor->given->box, 1), walker->person.position));
    PXMI_SOUND(floor->kind != PXM_FLOOR_LIFT || walker->ride_to < floor->shaft.stop_count);
    PXMI_TRY(pxmi_check_traits(walker->traits));
    PXMI_RANGE("a velocity", pxmi_length(walker->person.velocity), 0, 1.01 * PXMI_TOP_SPEED);
    PXMI_RANGE("a wanted velocity", pxmi_length(walker->person.way), 0, PXMI_TOP_SPEED);
    PXMI_RANGE("the length of a heading", pxmi_length(walker->person.facing), 0.99, 1.01);
    PXMI_RANGE("speed", walker->speed, 0.01, PXMI_TOP_SPEED);
    const double distances[] = {walker->person.distance, walker->distances[0],
                                walker->distances[1]};
    for (size_t i = 0; i < PXMI_COUNT(distances); i++)
        PXMI_RANGE("a distance", distances[i], 0.05, 1.01 * PXMI_TOP_DISTANCE);
    PXMI_RANGE("sight", walker->person.sight, 0, 100);
    PXMI_RANGE("impatience", walker->person.impatience, 0, 100);
    PXMI_SOUND(walker->rank < 1 && walker->resumes >= 0 && walker->best >= 0 &&
               isfinite(walker->entered + walker->delay + walker->stalled));
    return PXM_OK;
}

/* `walker->field` holds the number of its shunned necks. They and its course are dropped unless
 * the network is the one that they were planned on, which another version may not make. */
static pxm_status read_course(pxmi_input *in, pxm_crowd *crowd, pxmi_walker *walker,
                              bool is_same_network)
{
    pxmi_ground *ground = &crowd->ground;
    pxmi_field_key key = {0};
    if (walker->route)
        key = pxmi_key_for(crowd, pxmi_target_of(crowd, walker), pxmi_build_of(walker), true);
    key.shunned_count = walker->field;
    walker->field = 0;
    PXMI_GET(in, key.shunned, key.shunned_count, "1u");
    if (!is_same_network || !walker->route) {
        walker->course = (pxmi_course){.triangle = is_same_network ? walker->course.triangle : 0};
        return PXM_OK;
    }
    PXMI_TRY(pxmi_prepare_goal(ground, key.place, key.spacing));
    PXMI_SOUND(pxmi_is_sound_course(ground, pxmi_goal_of(ground, key.place, key.spacing),
                                    &walker->course));
    if (key.shunned_count == 0)
        return PXM_OK;
    PXMI_TRY(pxmi_need_field(ground, &key, &walker->field));
    walker->field++;
    return PXM_OK;
}

static pxm_status read_ways(pxmi_input *in, pxm_crowd *crowd)
{
    uint64_t hash = 0;
    PXMI_GET(in, &hash, 1, "1d");
    if (hash)
        PXMI_TRY(pxmi_prepare_ways(&crowd->ground, &(pxmi_pacer){0}, 0));
    const bool is_same_network = hash && hash == pxmi_network_hash(&crowd->ground);
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        PXMI_TRY(read_course(in, crowd, pxmi_walker_at(crowd, slot), is_same_network));
    float *blocked = NULL;
    size_t count;
    PXMI_GET_LIST(in, in->scratch, blocked, count, "1u");
    if (!is_same_network)
        return PXM_OK;
    PXMI_SOUND(count == pxmi_neck_count(&crowd->ground));
    PXMI_NEW(&crowd->handle.heap, crowd->jams, count);
    for (size_t neck = 0; neck < count; neck++) {
        PXMI_RANGE("the time for which a neck is blocked", blocked[neck], 0, 1e4);
        crowd->jams[neck].blocked = blocked[neck];
    }
    return PXM_OK;
}

pxm_status pxmi_read_walkers(pxmi_input *in, pxm_crowd *crowd)
{
    size_t count;
    PXMI_TRY(list_walkers(in, crowd, &count));
    PXMI_LIMIT("the number of walkers", count, PXM_MAX_WALKERS);
    PXMI_TRY(pxmi_reserve_roster(crowd, count));
    while (crowd->count < count) {
        pxmi_walker *walker = crowd->walkers + crowd->count;
        PXMI_TRY(check_walker(crowd, walker));
        PXMI_TRY(pxmi_check_turn(crowd, walker));
        PXMI_TRY(restore_manner(walker));
        pxmi_enlist(crowd);
    }
    return in->version > 1 ? read_ways(in, crowd) : PXM_OK;
}
