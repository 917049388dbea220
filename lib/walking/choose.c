/* One walker's choice of a velocity. Everything is in the frame of its way, x ahead, and the
 * candidates are scored side by side in loops that the compiler turns into vector code. */
#include "walking/internal.h"

enum {
    CANDIDATES = 16,
    STANDING = CANDIDATES - 1,
    MOST_FORESEEN = 24,
    MOST_SCREENS = 16,
    USUAL_NEIGHBOURS = 10
};

/* Straight on; 7, 15, 26, 40, 60, 90 and 135 degrees to the right and left; and standing. */
// clang-format off
static const float AHEAD[CANDIDATES] = {1, 0.992546F, 0.992546F, 0.965926F, 0.965926F, 0.898794F, 0.898794F,
    0.766044F, 0.766044F, 0.5F, 0.5F, 0, 0, -0.707106F, -0.707106F, 0};
static const float ASIDE[CANDIDATES] = {0, -0.121869F, 0.121869F, -0.258819F, 0.258819F, -0.438371F, 0.438371F,
    -0.642787F, 0.642787F, -0.866025F, 0.866025F, -1, 1, -0.707106F, 0.707106F, 0};
// clang-format on

/* The cost of changing velocity; the time for which a gap that opens or closes is foreseen; and the
 * soonest time at which personal space is scored. */
static const float TURNING_WEIGHT = 0.5F, REACTION_SECONDS = 0.4F, SOONEST_SECONDS = 0.5F;
/* The cost of moving, for somebody with nowhere to go. */
static const float STIRRING_WEIGHT = 0.06F;
/* Somebody who comes the other way gets a longer gap and more room, but stops nobody. */
static const float ONCOMING_GAP = 1.2F, ONCOMING_WIDTH = 1.8F, ONCOMING_WEIGHT = 2,
                   ONCOMING_SPEED = 0.6F;
/* Each metre of wanted distance adds this share to the gaps ahead and to the side. */
static const double GAP_PER_METRE = 0.2;
static const double FARTHEST_SIGHT = 4;
/* Seconds of being held up after which people squeeze past somebody in their way, begin to press
 * on, and have given up their gap. */
static const double SWAPPING_SECONDS = 1, PATIENT_SECONDS = 2, DESPERATE_SECONDS = 5;

/* Counts k. Unrolled first, these loops would end as scalar code. */
#define EACH_CANDIDATE() _Pragma("GCC unroll 1") for (int k = 0; k < CANDIDATES; k++)

typedef struct {
    float x, y, vx, vy, weight;
} stranger;

typedef struct {
    const pxmi_throng *throng;
    const pxmi_intent *walker;
    pxm_point here, way;
    bool keeps_gaps;
    /* Seconds a metre that walls and bodies allow in each direction, and that gaps do. */
    float slowness[CANDIDATES], caution[CANDIDATES];
    float time_gap;
    double wariness;
    float vx[CANDIDATES], vy[CANDIDATES], cost[CANDIDATES];
    stranger strangers[MOST_FORESEEN];
    pxmi_segment screens[MOST_SCREENS]; /* walls that may hide somebody */
    int stranger_count, screen_count, seen, masked;
    uint32_t blocker;
    float blocker_distance;
    bool queues;
} choice;

/* From 0 to 1: how far somebody has turned sideways and given up the gap ahead. */
static double squeezing(double impatience)
{
    return PXMI_CLAMP((impatience - PATIENT_SECONDS) / (DESPERATE_SECONDS - PATIENT_SECONDS), 0, 1);
}

double pxmi_radius_of(const pxmi_gait *gait, double impatience)
{
    return gait->body_radius * (1 - (1 - PXMI_SQUEEZED) * squeezing(impatience));
}

/* No candidate brings the walker nearer to (x, y) than `urgency` allows, in seconds a square metre.
 */
static inline void limit_approach(choice *c, float x, float y, float urgency)
{
    EACH_CANDIDATE () {
        const float limit = (AHEAD[k] * x + ASIDE[k] * y) * urgency;
        c->slowness[k] = PXMI_MAX(c->slowness[k], limit);
    }
}

/* People slow down as the gap closes, the more the nearer the other is to their path. */
static inline void keep_gap(choice *c, float x, float y, float slowness, float per_width)
{
    EACH_CANDIDATE () {
        const float along = AHEAD[k] * x + ASIDE[k] * y,
                    aside = (AHEAD[k] * y - ASIDE[k] * x) * per_width;
        const float limit = along > 0 ? slowness * (1 - aside * aside) : 0;
        c->caution[k] = PXMI_MAX(c->caution[k], limit);
    }
}

static void mind_walls(choice *c)
{
    const pxmi_ground *ground = c->throng->ground;
    const pxm_point here = c->here;
    size_t count;
    const uint32_t *near = pxmi_walls_near(&ground->wall_index, here, &count);
    for (size_t w = 0; w < count; w++) {
        if (ground->is_open[near[w]])
            continue;
        const pxmi_segment wall = ground->walls[near[w]];
        const pxm_point offset =
            pxmi_to_body(c->way, pxmi_minus(pxmi_nearest_on(wall, here), here));
        const double distance = pxmi_length(offset);
        if (distance > ground->wall_index.reach || distance < 1e-9)
            continue;
        const double gap = PXMI_MAX(distance - ground->wall_spacing, 1e-9);
        limit_approach(c, (float)offset.x, (float)offset.y,
                       (float)(PXMI_WALL_SECONDS / (gap * distance)));
        if (c->screen_count < MOST_SCREENS)
            c->screens[c->screen_count++] = wall;
    }
}

static bool is_hidden(const choice *c, pxm_point other)
{
    for (int s = 0; s < c->screen_count; s++)
        if (pxmi_segments_meet((pxmi_segment){c->here, other}, c->screens[s]))
            return true;
    return false;
}

typedef struct {
    float x, y;
} vector;

static inline vector in_frame(const choice *c, const float world[2])
{
    const float x = (float)c->way.x, y = (float)c->way.y;
    return (vector){x * world[0] + y * world[1], x * world[1] - y * world[0]};
}

static inline float dot(vector a, vector b)
{
    return a.x * b.x + a.y * b.y;
}

/* What stays the same from one neighbour to the next. */
typedef struct {
    const pxmi_body *body;
    vector way, velocity;
    float touching; /* within this, two could meet in one step */
    float least_spacing, queuing_gap, per_width, two_steps;
} observer;

static inline bool would_swap(const pxmi_body *body, vector at, vector way)
{
    if (body->manner == PXMI_GOES)
        return dot(at, way) < 0 && way.x < 0.3F;
    return body->manner == PXMI_LINGERS;
}

static inline void mind_person(choice *c, const observer *self, const pxmi_body *body, vector at,
                               uint32_t slot)
{
    const vector way = in_frame(c, body->way), velocity = in_frame(c, body->velocity);
    const float distance = sqrtf(dot(at, at)) + 1e-9F, per_distance = 1 / distance;
    const bool oncoming = dot(self->way, way) < -0.3F;
    const bool in_front = at.x > 0.5F * distance;
    /* Two who meet turn their shoulders. */
    const float gap =
        distance - (oncoming ? self->least_spacing : self->body->radius + body->radius);
    /* Each takes at most half of the gap, so bodies never run into each other. */
    if (distance < self->touching)
        limit_approach(c, at.x, at.y, self->two_steps * per_distance / PXMI_MAX(gap, 1e-6F));
    if (c->keeps_gaps && oncoming) {
        const float slowness = ONCOMING_GAP * c->time_gap / PXMI_MAX(gap, 1e-6F);
        keep_gap(c, at.x, at.y, PXMI_MIN(slowness, 1 / ONCOMING_SPEED),
                 self->per_width / ONCOMING_WIDTH);
    } else if (c->keeps_gaps && dot(at, self->way) + dot(at, way) > 0) {
        /* Of two who go much the same way, exactly one is behind and gives way. */
        const float foreseen =
            gap + REACTION_SECONDS * (dot(at, velocity) - dot(at, self->velocity)) * per_distance;
        keep_gap(c, at.x, at.y, c->time_gap / PXMI_MAX(foreseen, 1e-6F), self->per_width);
        c->queues |= in_front && gap < self->queuing_gap && dot(self->way, way) > 0.7F;
    }
    if (distance < c->blocker_distance && in_front && would_swap(body, at, way)) {
        c->blocker_distance = distance;
        c->blocker = slot;
    }
    c->seen++;
    c->masked += body->masked;
    if (c->stranger_count < MOST_FORESEEN && (!body->group || body->group != self->body->group))
        c->strangers[c->stranger_count++] =
            (stranger){at.x, at.y, velocity.x, velocity.y, oncoming ? ONCOMING_WEIGHT : 1};
}

static void mind_people(choice *c, uint32_t index, double touching, double sight)
{
    const pxmi_throng *throng = c->throng;
    const pxmi_gait *options = &throng->gait;
    const pxm_point here = c->here;
    const pxmi_body *own = &throng->bodies[index];
    const observer self = {own,
                           in_frame(c, own->way),
                           in_frame(c, own->velocity),
                           (float)touching,
                           (float)pxmi_least_spacing(options),
                           (float)(options->standing_gap * c->wariness + 0.15),
                           (float)(1 / (options->path_width * c->wariness)),
                           (float)(2 * options->step_seconds)};
    c->blocker_distance = (float)(2 * options->body_radius) + self.queuing_gap;
    /* Those who walk look ahead, so the circle that they see lies mostly there. */
    const double shift = c->keeps_gaps ? (sight - touching) / 2 : 0, radius = sight - shift;
    const pxm_point centre = pxmi_plus(here, pxmi_scaled(c->way, shift));
    for (pxmi_search s = pxmi_search_near(&throng->buckets, centre, radius); pxmi_next_run(&s);)
        for (; s.at < s.end; s.at++) {
            const pxm_point from_centre = pxmi_minus(s.at->position, centre);
            const pxmi_body *body = &throng->bodies[s.at - throng->buckets.points];
            if (pxmi_dot(from_centre, from_centre) > radius * radius || body == own ||
                is_hidden(c, s.at->position))
                continue;
            const pxm_point at = pxmi_to_body(c->way, pxmi_minus(s.at->position, here));
            mind_person(c, &self, body, (vector){(float)at.x, (float)at.y}, s.at->item);
        }
}

/* At their nearest within the time foreseen, a stranger takes about (1 - d / wanted)^2 / 2 of the
 * personal space, and less the later that is. */
static void score_personal_space(choice *c)
{
    const pxmi_gait *options = &c->throng->gait;
    const float per_distance = (float)(1 / c->walker->distance),
                horizon = (float)options->anticipation;
    float lost[CANDIDATES] = {0};
    for (const stranger *s = c->strangers; s < c->strangers + c->stranger_count; s++)
        EACH_CANDIDATE () {
            const float vx = s->vx - c->vx[k], vy = s->vy - c->vy[k];
            float when = -(s->x * vx + s->y * vy) / (vx * vx + vy * vy + 1e-6F);
            when = PXMI_MAX(when, SOONEST_SECONDS);
            when = PXMI_MIN(when, horizon);
            const float x = s->x + vx * when, y = s->y + vy * when;
            float intrusion = 1 - sqrtf(x * x + y * y) * per_distance;
            intrusion = PXMI_MAX(intrusion, 0);
            lost[k] += s->weight * intrusion * intrusion * (0.5F - when * (0.25F / horizon));
        }
    /* Those who must get through give up their distance. */
    const float weight = (float)(options->personal_weight / (1 + c->walker->impatience));
    EACH_CANDIDATE ()
        c->cost[k] += weight * lost[k] / (1 + lost[k]);
}

static void score_communication(choice *c, const pxmi_company *company)
{
    const pxm_point foreseen =
        pxmi_plus(company->partner, pxmi_scaled(company->partner_velocity, SOONEST_SECONDS));
    const float aside = (float)pxmi_cross(c->way, foreseen), spacing = (float)company->spacing;
    const float weight =
        (float)(c->throng->gait.communication_weight / (1 + c->walker->impatience));
    EACH_CANDIDATE ()
        c->cost[k] += weight * fabsf(fabsf(aside - c->vy[k] * SOONEST_SECONDS) - spacing);
}

/* Delay is the share of the desired speed that is not gained along the way. Somebody with nowhere
 * to go pays for moving instead. */
static void score_delay(choice *c, double speed, bool has_way)
{
    const pxmi_intent *walker = c->walker;
    const pxm_point before = has_way ? pxmi_to_body(c->way, walker->velocity) : (pxm_point){0, 0};
    const float per_speed = (float)(1 / PXMI_MAX(speed, 0.5)), bx = (float)before.x,
                by = (float)before.y;
    const float turning = !has_way           ? STIRRING_WEIGHT
                          : walker->is_fresh ? 0
                                             : TURNING_WEIGHT * per_speed * per_speed;
    const float gain = has_way ? per_speed : 0;
    const float spared =
        (float)(c->throng->gait.standing_gap * c->wariness * (1 - squeezing(walker->impatience))) /
        c->time_gap;
    EACH_CANDIDATE () {
        const float possible = 1 / c->slowness[k], wanted = 1 / c->caution[k] - spared;
        float allowed = PXMI_MIN(possible, wanted);
        allowed = PXMI_MAX(allowed, 0);
        c->vx[k] = AHEAD[k] * allowed;
        c->vy[k] = ASIDE[k] * allowed;
        const float dx = c->vx[k] - bx, dy = c->vy[k] - by;
        c->cost[k] = turning * (dx * dx + dy * dy) - c->vx[k] * gain;
    }
}

pxmi_stride pxmi_choose_velocity(const pxmi_throng *throng, uint32_t index,
                                 const pxmi_intent *walker)
{
    const bool steered = throng->bodies[index].manner == PXMI_IS_DRIVEN;
    const bool walks = throng->bodies[index].manner == PXMI_GOES, has_way = walker->has_way;
    const pxmi_company company = walker->company;
    choice c;
    c.throng = throng;
    c.walker = walker;
    c.here = throng->buckets.points[index].position;
    c.way = walker->way;
    c.keeps_gaps = walks || (has_way && !steered);
    c.stranger_count = c.screen_count = c.seen = c.masked = 0;
    c.blocker = PXMI_NO_SLOT;
    c.queues = false;
    c.wariness = 1 + GAP_PER_METRE * (walker->distance - 1);
    c.time_gap = (float)(throng->gait.time_gap * c.wariness);
    EACH_CANDIDATE () {
        c.slowness[k] = (float)(1 / PXMI_MAX(company.speed, 1e-9));
        c.caution[k] = 1e-3F;
    }
    const double touching =
        2 * (throng->gait.body_radius + throng->gait.step_seconds * company.speed);
    const double sight = PXMI_MAX(walker->sight, touching);
    mind_walls(&c);
    mind_people(&c, index, touching, sight);
    score_delay(&c, company.speed, has_way);
    if (!steered)
        score_personal_space(&c);
    if (company.has_partner)
        score_communication(&c, &company);

    int best = STANDING;
    float least = walker->may_move && company.speed > 0 ? c.cost[STANDING] : -INFINITY;
    for (int k = 0; k < STANDING; k++) {
        best = c.cost[k] < least ? k : best;
        least = PXMI_MIN(c.cost[k], least);
    }
    return (pxmi_stride){
        pxmi_to_body((pxm_point){c.way.x, -c.way.y}, (pxm_point){c.vx[best], c.vy[best]}),
        (float)PXMI_MIN(sight * (c.seen > USUAL_NEIGHBOURS ? 0.9 : 1.1), FARTHEST_SIGHT),
        c.seen ? (float)c.masked / (float)c.seen : -1,
        walks && walker->impatience >= SWAPPING_SECONDS ? c.blocker : PXMI_NO_SLOT,
        c.queues && c.blocker == PXMI_NO_SLOT};
}
