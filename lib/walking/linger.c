/* Those who wait shuffle away from their nearest neighbours while that is worth it, then stand. */
#include "walking/view.h"

enum {
    STANDING = PXMI_CANDIDATES - 1
};

/* Fifteen directions, evenly spread, and standing. */
// clang-format off
static const float X[PXMI_CANDIDATES] = {1, 0.913545F, 0.669131F, 0.309017F, -0.104528F, -0.5F, -0.809017F, -0.978148F,
    -0.978148F, -0.809017F, -0.5F, -0.104528F, 0.309017F, 0.669131F, 0.913545F, 0};
static const float Y[PXMI_CANDIDATES] = {0, 0.406737F, 0.743145F, 0.951057F, 0.994522F, 0.866025F, 0.587785F, 0.207912F,
    -0.207912F, -0.587785F, -0.866025F, -0.994522F, -0.951057F, -0.743145F, -0.406737F, 0};
// clang-format on

/* A pace is this share of the distance to the nearest other, within limits, and takes so long. */
static const float PACE_SHARE = 0.12F, SHORTEST_PACE = 0.06F, LONGEST_PACE = 0.2F,
                   PACE_SECONDS = 0.4F;
/* Gaps between bodies: the least that anybody wants, and the one for which they leave their area.
 */
static const float LEAST_GAP = 0.5F, CRAMPED_GAP = 0.36F;
/* In a waiting area even those who want less spread out to this many metres, if they can. */
static const float SPREAD = 2;
/* People step aside when somebody would bump into them within this many metres. */
static const float FORESEEN_METRES = 0.6F;
/* Those who wait for room in a place shuffle no nearer to it than this many metres. */
static const float CLEAR_OF_FULL = 1;
/* Nobody shuffles nearer to a wall than this. */
static const float WALL_GAP = 0.1F;
/* The share of a pace that a move must gain in room: at first, and more for each second of waiting,
 * so that everybody comes to rest. */
static const float FIRST_GAIN = 0.15F, GAIN_A_SECOND = 0.025F;
/* Who has halted before a door or a lift closes up for so many seconds, and is as loath to move for
 * more room as one who has waited so many. */
static const float CLOSING_UP_SECONDS = 3, HALTED_SECONDS = 60;
/* Somebody who is cramped never asks for more than this. */
static const float CRAMPED_GAIN = 0.15F;

typedef struct {
    /* The sum of (wanted / d)^8 - 1 over those too near. So high a power lets the nearest decide.
     */
    _Alignas(16) float crowding[PXMI_CANDIDATES];
    /* The least of the distances, each as a share of the one at which people feel cramped. */
    float room[PXMI_CANDIDATES];
    float pace; /* metres from here to each of them */
} spots;

static inline float eighth_power(float squared)
{
    return squared * squared * (squared * squared);
}

/* Where a passer-by will be nearest in the next moments, so that people step aside and do not
 * flee ahead of them. Of two equal sides, that makes one the better. */
static pxmi_vector passing_point(const pxmi_view *view, int j)
{
    const pxmi_vector way = pxmi_in_view(view, pxmi_seen(view, j)->way);
    const pxmi_vector at = pxmi_seen_at(view, j);
    const float x = at.x, y = at.y, to_nearest = -(x * way.x + y * way.y);
    const float foreseen = pxmi_seen(view, j)->berth > 0 ? INFINITY : FORESEEN_METRES;
    const float ahead = PXMI_CLAMP(to_nearest, 0, foreseen);
    return (pxmi_vector){x + ahead * way.x + 0.01F * way.y, y + ahead * way.y - 0.01F * way.x};
}

static void mind_people(const pxmi_view *view, spots *s)
{
    const float wanted =
        PXMI_MAX((float)pxmi_standing_distance(view), view->wish->area ? SPREAD : 0);
    /* Those who gather round something spread no farther than they must. */
    const float margin = view->wish->goal & PXMI_GATHERING ? 1.05F : 1.3F;
    const float pace = s->pace;
    for (int j = 0; j < view->count; j++) {
        const pxmi_body *other = pxmi_seen(view, j);
        const float touching = view->own->radius + other->radius;
        const pxmi_vector at = passing_point(view, j);
        const float x = at.x, y = at.y;
        const bool passes = other->way[0] != 0 || other->way[1] != 0;
        const bool is_stranger = !pxmi_is_companion(view->own, other);
        /* Passers-by will soon be gone, so nobody moves house for them. */
        const bool counts = is_stranger && !passes;
        float cramped = touching + CRAMPED_GAP * (passes ? 0.4F : 1);
        cramped = counts ? PXMI_MAX(cramped, view->own->rule) : cramped;
        cramped = is_stranger ? PXMI_MAX(cramped, other->berth) : cramped;
        const float liked =
            counts ? PXMI_MAX(wanted, touching + LEAST_GAP) * margin : 1.1F * cramped;
        const float level = eighth_power(1 / (liked * liked)),
                    per_cramped = 1 / (cramped * cramped);
        EACH_CANDIDATE () {
            const float dx = x - pace * X[k], dy = y - pace * Y[k];
            const float squared = dx * dx + dy * dy + 1e-3F;
            const float crowding = eighth_power(1 / squared) - level, room = squared * per_cramped;
            s->crowding[k] += PXMI_MAX(crowding, 0);
            s->room[k] = PXMI_MIN(s->room[k], room);
        }
    }
}

static float metres_from(const pxmi_view *view, const pxmi_goal *place, int k)
{
    const pxm_point spot = pxmi_plus(view->self->position,
                                     pxmi_in_world(view, LONGEST_PACE * X[k], LONGEST_PACE * Y[k]));
    return (float)pxmi_metres_from(place, spot);
}

static float metres_outside(const pxmi_view *view, int k)
{
    return view->wish->area ? metres_from(view, view->wish->area, k) : 0;
}

static bool strays_in(const pxmi_view *view, int k)
{
    const pxmi_goal *full = view->wish->full;
    return full &&
           metres_from(view, full, k) < PXMI_MIN(metres_from(view, full, STANDING), CLEAR_OF_FULL);
}

static bool is_free_of_walls(const pxmi_view *view, const spots *s, int k)
{
    for (int w = 0; w < view->wall_count; w++) {
        const float nearer = s->pace * (X[k] * view->wall_x[w] + Y[k] * view->wall_y[w]);
        if (nearer > 0.22F * s->pace && view->wall_gap[w] - nearer < WALL_GAP)
            return false;
    }
    return true;
}

/* The candidate that leads best along `way` without cramping anybody. */
static int towards(const pxmi_view *view, const spots *s, pxm_point way)
{
    const pxm_point along = pxmi_to_body(view->forward, way);
    int best = STANDING;
    double most = 0.6;
    for (int k = 0; k < STANDING; k++) {
        const double gain = X[k] * along.x + Y[k] * along.y;
        if (gain > most && s->room[k] > 1.4F && is_free_of_walls(view, s, k)) {
            most = gain;
            best = k;
        }
    }
    return best;
}

static int roomier(const pxmi_view *view, const spots *s, bool is_cramped)
{
    const float now = s->crowding[STANDING];
    if (now == 0)
        return STANDING;
    const bool is_moving = pxmi_length(view->self->velocity) > 0.05;
    const bool is_barred = view->wish->must_halt && !(view->wish->goal & PXMI_GATHERING);
    const float lingered = (float)view->wish->lingered + (is_barred ? HALTED_SECONDS : 0);
    float demand =
        (FIRST_GAIN + GAIN_A_SECOND * lingered) / (float)PXMI_MAX(view->self->distance, 1);
    demand = s->pace < PACE_SHARE * (2 * view->own->radius + CRAMPED_GAP)
                 ? PXMI_MIN(demand, CRAMPED_GAIN)
                 : demand;
    demand *= is_moving ? 0.7F : 1;
    /* As if all neighbours were one, at this distance. */
    const float distance = 1 / sqrtf(sqrtf(sqrtf(now)));
    const float farther = 1 + demand * s->pace / distance;
    float least = now / eighth_power(farther * farther);
    const float outside = metres_outside(view, STANDING);
    int best = STANDING;
    for (int k = 0; k < STANDING; k++)
        if (s->crowding[k] < least && (is_cramped || metres_outside(view, k) <= outside) &&
            !strays_in(view, k) && is_free_of_walls(view, s, k)) {
            least = s->crowding[k];
            best = k;
        }
    return best;
}

pxm_point pxmi_make_room(const pxmi_view *view)
{
    spots s;
    EACH_CANDIDATE () {
        s.crowding[k] = 0;
        s.room[k] = INFINITY;
    }
    float nearest = INFINITY;
    for (int j = 0; j < view->count; j++) {
        const pxmi_vector at = pxmi_seen_at(view, j);
        nearest = PXMI_MIN(nearest, at.x * at.x + at.y * at.y);
    }
    s.pace = PXMI_CLAMP(PACE_SHARE * sqrtf(nearest), SHORTEST_PACE, LONGEST_PACE);
    mind_people(view, &s);
    const bool is_cramped = s.room[STANDING] < 1;
    const pxmi_partner *partner = &view->wish->partner;
    const bool is_astray = (view->self->way.x != 0 || view->self->way.y != 0) &&
                           (!view->wish->must_halt || view->wish->lingered < CLOSING_UP_SECONDS);
    int best = STANDING;
    if (!is_cramped && partner->spacing > 0 &&
        pxmi_length(partner->offset) > 1.5 * partner->spacing)
        best = towards(view, &s, pxmi_unit_or(partner->offset, view->forward));
    else if (!is_cramped && is_astray)
        best = towards(view, &s, view->self->way);
    else
        best = roomier(view, &s, is_cramped);
    const double speed = PXMI_MIN(s.pace / PACE_SECONDS, view->wish->speed);
    return pxmi_in_world(view, speed * X[best], speed * Y[best]);
}
