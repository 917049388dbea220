/* What sets one walker apart from the next: speed, wanted distance, firmness, size and spaces. */
#include "crowd/internal.h"

/* Weidmann's means at 20, 32, 52 and 70 years; men walk about a tenth faster than women. The spread
 * within a kind is what is left of the 0.26 m/s among all adults. */
static const double SPEED_BY_AGE[4] = {1.62, 1.53, 1.38, 1.07}, SPEED_BY_GENDER[2] = {1.05, 0.95};
static const double SPEED_SPREAD = 0.11;
/* The deviation of the gaps that people keep, as a share. Without it a jam is like a crystal. */
static const double RESERVE_SPREAD = 0.13;
/* Walking minds a personal space up to this many times larger or smaller than the default. */
static const double MOST_STRETCH = 4;

pxm_status pxmi_check_gait(double speed, double distance, double start_delay)
{
    if (speed != 0)
        PXMI_RANGE("speed", speed, 0.01, PXMI_TOP_SPEED);
    PXMI_RANGE("distance", distance, 0, PXMI_TOP_DISTANCE);
    PXMI_RANGE("start_delay", start_delay, 0, PXMI_MAX_SECONDS);
    return PXM_OK;
}

pxm_status pxmi_check_firmness(double firmness)
{
    if (firmness != PXM_FIRMNESS_BY_MOOD)
        PXMI_RANGE("firmness", firmness, 0, 1);
    return PXM_OK;
}

pxm_status pxmi_check_radius(double radius)
{
    if (radius != 0)
        PXMI_RANGE("radius", radius, 0.05, PXMI_TOP_RADIUS);
    return PXM_OK;
}

pxm_status pxmi_check_spaces(const pxm_crowd *crowd, uint32_t spaces)
{
    PXMI_RANGE("spaces", spaces, 0, crowd->comfort->spaces_count - 1);
    return PXM_OK;
}

/* How far to the side the middle of the heaviest communication cell lies. */
static double best_side_distance(const pxmi_spaces *spaces)
{
    const pxmi_shape *cell = spaces->cells[PXM_CELL_COMMUNICATION];
    while (cell->weight < spaces->top_weight)
        cell++;
    return fabs(cell->box.low.y + cell->box.high.y) / 2;
}

static float stretch_of(double reach, double usual)
{
    return (float)PXMI_CLAMP(reach / usual, 1 / MOST_STRETCH, MOST_STRETCH);
}

pxm_status pxmi_work_out_leanings(pxm_crowd *crowd)
{
    PXMI_LIMIT("the number of sets of spaces", crowd->comfort->spaces_count, UINT16_MAX);
    PXMI_NEW(&crowd->handle.heap, crowd->leanings, crowd->comfort->spaces_count);
    for (uint32_t number = 0; number < crowd->comfort->spaces_count; number++) {
        const pxmi_spaces *spaces = &crowd->comfort->spaces[number];
        const pxmi_box own = pxmi_personal_reach(spaces), usual = PXMI_DEFAULT_REACH;
        const pxmi_stretch s = {
            stretch_of(own.high.x, usual.high.x), stretch_of(own.low.x, usual.low.x),
            stretch_of(own.high.y, usual.high.y), stretch_of(own.low.y, usual.low.y)};
        crowd->leanings[number] =
            (pxmi_leaning){s, s.ahead != 1 || s.behind != 1 || s.left != 1 || s.right != 1,
                           fmax(best_side_distance(spaces), 2.5 * crowd->options.body_radius)};
    }
    return PXM_OK;
}

static uint64_t key_of(const pxm_crowd *crowd, pxm_id id)
{
    return pxmi_key(crowd->options.seed, id, PXMI_FOR_WALKER);
}

double pxmi_draw_speed(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    const pxm_tuple who = pxmi_unpack((pxmi_traits)walker->traits);
    return SPEED_BY_AGE[who.age_group] * SPEED_BY_GENDER[who.gender] *
           (1 + SPEED_SPREAD * pxmi_bell(key_of(crowd, walker->id)));
}

/* Its delay so far stays, and the rest of the way is reckoned at the new speed. */
void pxmi_set_speed(pxmi_walker *walker, double speed)
{
    if (speed != walker->speed && pxmi_is_under_way(walker)) {
        walker->due = -1;
        walker->course = (pxmi_course){.triangle = walker->course.triangle};
    }
    walker->speed = speed;
}

double pxmi_draw_rank(const pxm_crowd *crowd, pxm_id id)
{
    return pxmi_unit(key_of(crowd, id));
}

double pxmi_draw_reserve(const pxm_crowd *crowd, pxm_id id)
{
    return 1 + RESERVE_SPREAD * pxmi_bell(~key_of(crowd, id));
}

void pxmi_draw_distances(const pxm_crowd *crowd, pxmi_walker *walker)
{
    const pxmi_traits traits = (pxmi_traits)walker->traits;
    for (unsigned masked = 0; masked < 2 && walker->rank >= 0; masked++) {
        const double *weights =
            crowd->hall.weights[crowd->options.environment][pxmi_hall_row(traits, masked)];
        const double drawn = pxmi_hall_quantile(weights, crowd->hall.bounds, walker->rank);
        walker->distances[masked] = PXMI_CLAMP(drawn, PXMI_LEAST_DISTANCE, PXMI_TOP_DISTANCE);
    }
    /* Until it sees anybody, it expects people like itself. */
    walker->person.distance = walker->distances[pxmi_is_masked(traits)];
}

void pxmi_settle_firmness(pxmi_walker *walker)
{
    const bool is_scared = pxmi_unpack((pxmi_traits)walker->traits).mood == PXM_MOOD_SCARED;
    const double by_mood = is_scared ? PXMI_SCARED_FIRMNESS : 0;
    walker->person.firmness =
        walker->given_firmness == PXM_FIRMNESS_BY_MOOD ? by_mood : walker->given_firmness;
}
