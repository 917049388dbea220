/* The velocity that somebody on their way would like. In each of 15 directions they would go as
 * fast as the gaps allow; the best of these, or standing, is taken.
 *
 * This is compiled once for each instruction set, with the same results. Conditions are 0 or 1 and
 * are multiplied, since branches would not vectorise. */
#ifndef PXM_WALKING_CHOOSE_H
#define PXM_WALKING_CHOOSE_H

#include "walking/habits.h"
#include "walking/view.h"

enum {
    STANDING = PXMI_CANDIDATES - 1,
    /* Loops over neighbours run to a multiple of this, which leaves no scalar remainder. */
    LANES = 4
};

/* Straight on; 7, 15, 26, 40, 60, 90 and 135 degrees to the right and left; and standing. */
// clang-format off
static const float AHEAD[PXMI_CANDIDATES] = {1, 0.992546F, 0.992546F, 0.965926F, 0.965926F, 0.898794F, 0.898794F,
    0.766044F, 0.766044F, 0.5F, 0.5F, 0, 0, -0.707106F, -0.707106F, 0};
static const float ASIDE[PXMI_CANDIDATES] = {0, -0.121869F, 0.121869F, -0.258819F, 0.258819F, -0.438371F, 0.438371F,
    -0.642787F, 0.642787F, -0.866025F, 0.866025F, -1, 1, -0.707106F, 0.707106F, 0};
// clang-format on

/* What the pedestrian keeps to in this step. */
typedef struct {
    float speed, time_gap, standing_gap, width, spared, rule, crossing_rule;
    bool is_in_file;
} habits;

typedef struct {
    int count;
    _Alignas(32) float x[PXMI_MOST_SEEN], y[PXMI_MOST_SEEN], vx[PXMI_MOST_SEEN], vy[PXMI_MOST_SEEN];
    float way_x[PXMI_MOST_SEEN], way_y[PXMI_MOST_SEEN];
    float radius[PXMI_MOST_SEEN], core[PXMI_MOST_SEEN], pressure[PXMI_MOST_SEEN];
    float strange[PXMI_MOST_SEEN]; /* 1 for a stranger, 0 for a companion */
    float rival[PXMI_MOST_SEEN];   /* 1 if it heads for the same place */
    float lead[PXMI_MOST_SEEN];    /* metres by which it is nearer to its place */
    float rule[PXMI_MOST_SEEN];    /* theirs; below 0 for one who is passed, not followed */

    /* What size_up() makes of each. */
    float urgency[PXMI_MOST_SEEN];   /* seconds a square metre by which nearing it is slowed */
    float slowness[PXMI_MOST_SEEN];  /* seconds a metre, when walking straight at it */
    float per_width[PXMI_MOST_SEEN]; /* how soon that fades to the side */
    float weight[PXMI_MOST_SEEN];    /* of its intrusion into personal space */
    float swerve[PXMI_MOST_SEEN];    /* metres to its left at which it is expected */
    float lane[PXMI_MOST_SEEN];      /* what a direction loses for leading at it */
    float caution[PXMI_MOST_SEEN];   /* by which it slows all walking */
    float queue[PXMI_MOST_SEEN];     /* above 0 if the pedestrian is in line behind it */
    float push[PXMI_MOST_SEEN];      /* the pressure that it passes on */
    float rivalry[PXMI_MOST_SEEN];   /* how much it presses from the side */
    float follower[PXMI_MOST_SEEN];  /* 1 for a stranger close behind */
} neighbours;

typedef struct {
    _Alignas(32) float vx[PXMI_CANDIDATES], vy[PXMI_CANDIDATES], speed[PXMI_CANDIDATES];
    float against[PXMI_CANDIDATES]; /* how much the direction leads into the oncoming */
    float lost[PXMI_CANDIDATES];    /* the share of personal space */
    float cost[PXMI_CANDIDATES];
} candidates;

static inline float is(bool condition)
{
    return condition ? 1.0F : 0.0F;
}

static inline float most(float a, float b)
{
    return a > b ? a : b;
}

static inline float least(float a, float b)
{
    return a < b ? a : b;
}

static inline float mixed(float from, float to, float share)
{
    return from + (to - from) * share;
}

/* Both fold the candidates in halves, which vector code can do in the same order. */
static inline float sum_of(const float values[PXMI_CANDIDATES])
{
    float four[4];
    for (int k = 0; k < 4; k++)
        four[k] = (values[k] + values[k + 8]) + (values[k + 4] + values[k + 12]);
    return (four[0] + four[2]) + (four[1] + four[3]);
}

static inline float least_of(const float values[PXMI_CANDIDATES], float sign)
{
    float four[4];
    for (int k = 0; k < 4; k++)
        four[k] = least(least(sign * values[k], sign * values[k + 8]),
                        least(sign * values[k + 4], sign * values[k + 12]));
    return sign * least(least(four[0], four[2]), least(four[1], four[3]));
}

static habits habits_of(const pxmi_view *view)
{
    const pxmi_gait *gait = &view->throng->gait;
    const pxmi_pedestrian *self = view->self;
    const pxmi_stretch stretch = pxmi_stretch_of(view->wish);
    const float wariness = 1 + GAP_PER_METRE * ((float)self->distance * stretch.ahead - 1);
    const float aside = (float)self->distance * (stretch.left + stretch.right) / 2;
    const float pressed =
        most((float)self->pressure, CLOSED_RANKS * is(view->wish->partner.spacing > 0));
    const float reserve = (float)self->reserve * wariness;
    const float patience = PXMI_CLAMP((PATIENT_SECONDS - (float)self->impatience) / 3, 0, 1);
    const float by_wall = most(1 - least(view->left, view->right) * (1 / BY_WALL_METRES), 0);
    const float time_gap = (float)gait->time_gap * reserve;
    const float standing_gap = (float)gait->standing_gap * reserve;
    const bool is_in_file = view->left + view->right < FILE_METRES;
    const float share = is_in_file ? FILE_FOLLOWED_SHARE : FOLLOWED_SHARE * (1 + BY_WALL * by_wall);
    const float loose = is_in_file ? 0 : time_gap * LOOSE_SPEED * (1 - pressed);
    habits h = {.is_in_file = is_in_file,
                .speed = (float)view->wish->speed,
                .time_gap = time_gap * share * (1 - PRESSED_TIME * pressed),
                .standing_gap =
                    (standing_gap + loose + (is_in_file ? 0 : view->wish->tread)) * patience,
                .width = (float)gait->path_width * (1 + GAP_PER_METRE * (aside - 1)) +
                         view->own->radius - (float)gait->body_radius,
                .rule = view->own->rule,
                .crossing_rule = CROSSING_SHARE * view->own->rule / (1 + (float)self->impatience)};
    h.spared = SPARED_SPEED * h.standing_gap / h.time_gap;
    return h;
}

static void gather(const pxmi_view *view, bool is_in_file, neighbours *n)
{
    for (int j = 0; j < view->count; j++) {
        const pxmi_body *body = view->bodies[j];
        n->x[j] = view->x[j];
        n->y[j] = view->y[j] + TIE_METRES * is(fabsf(view->y[j]) < TIE_METRES / 3);
        n->vx[j] = body->velocity[0];
        n->vy[j] = body->velocity[1];
        n->way_x[j] = body->way[0];
        n->way_y[j] = body->way[1];
        n->radius[j] = body->radius;
        n->core[j] = body->core;
        const bool is_to_be_passed = body->manner == PXMI_LINGERS || body->retreats ||
                                     (body->holds_back && view->self->is_in_single_file) ||
                                     (body->manner == PXMI_STAYS && !is_in_file);
        n->rule[j] = is_to_be_passed ? -1 : body->rule;
        n->pressure[j] = body->pressure;
        n->rival[j] = is(body->goal == view->own->goal && body->goal != 0);
        n->lead[j] = view->own->remaining - body->remaining;
        n->strange[j] = is(!pxmi_is_companion(view->own, body));
    }
    for (n->count = view->count; n->count % LANES; n->count++) {
        const int j = n->count;
        n->x[j] = -1000;
        n->y[j] = n->vx[j] = n->vy[j] = n->way_x[j] = n->way_y[j] = n->radius[j] = n->core[j] = 0;
        n->rule[j] = n->pressure[j] = n->strange[j] = n->rival[j] = n->lead[j] = 0;
    }
}

static void size_up(const pxmi_view *view, const habits h, neighbours *n)
{
    const float own_radius = view->own->radius, own_core = view->own->core;
    const float body_radius = (float)view->throng->gait.body_radius;
    const float forward_x = (float)view->forward.x, forward_y = (float)view->forward.y;
    const float behind_weight = BEHIND_WEIGHT * (float)view->self->firmness;
    const float least_shuffle = h.is_in_file ? FILE_LEAST_SHUFFLE : LEAST_SHUFFLE;
    const float meeting_rate = 1 / (ONCOMING_GAP * h.time_gap);
    const int count = n->count & -LANES;
    for (int j = 0; j < count; j++) {
        // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): gather() filled `count`.
        const float x = n->x[j], y = n->y[j];
        const float vx = forward_x * n->vx[j] + forward_y * n->vy[j];
        const float vy = forward_x * n->vy[j] - forward_y * n->vx[j];
        const float way_x = forward_x * n->way_x[j] + forward_y * n->way_y[j];
        const float way_y = forward_x * n->way_y[j] - forward_y * n->way_x[j];
        n->vx[j] = vx;
        n->vy[j] = vy;
        const float distance = sqrtf(x * x + y * y) + 1e-9F, per_distance = 1 / distance;
        const float ahead = x * per_distance, leading = (x * way_x + y * way_y) * per_distance;
        const float receding = (x * vx + y * vy) * per_distance, away = most(receding, 0);
        const float cores = own_core + n->core[j], radii = own_radius + n->radius[j];
        /* Who keeps a rule lets those go first who are nearer to the same place. Otherwise, of two
         * who go much the same way, exactly one is behind and gives way. */
        const float has_rule = is(h.rule > 1.5F * radii);
        const float rival = n->rival[j] * n->strange[j] * has_rule;
        const float oncoming = (1 - rival) * is(way_x < -0.3F);
        const float goes_first = (1 - oncoming) * is(ahead + leading + 10 * rival * n->lead[j] > 0);
        /* Two who meet turn their shoulders. */
        const float gap = distance - mixed(radii, cores, oncoming);

        /* The whole rule holds in a queue, and more where the other will come nearer. Among those
         * who cross it would bring everybody to a stop. */
        const float same_stream = most(rival, is(way_x > 0.7F));
        const float in_stream = h.rule * (1 + CONVERGING_SHARE * most(-leading, 0));
        const float when_behind = mixed(h.crossing_rule, in_stream, same_stream);
        /* Who goes first keeps some of it too, or it would sidle up to those who wait. */
        const float rule = (goes_first * when_behind + (1 - goes_first) * rival * h.crossing_rule) *
                           n->strange[j] * is(n->rule[j] >= 0);
        const float by_body = most(gap + SLACK, 0) * (1 / CLOSING_SECONDS) + LEADER_SHARE * away;
        const float by_rule =
            most((distance - rule) * (1 / RULE_SECONDS) + LEADER_SHARE * receding, 0.5F * away);
        n->urgency[j] = per_distance / (least(by_body, by_rule + 100 * is(rule <= radii)) + 1e-6F);

        const float following = (gap - h.standing_gap + FOLLOWING_SECONDS * receding) /
                                (h.time_gap + FOLLOWING_SECONDS * most(ahead, 0));
        const float shuffling = least(1.5F * away, SHUFFLING_SPEED);
        const float behind = most(following, shuffling - 100 * is(away < least_shuffle));
        /* Nobody queues behind those who come the other way or wait, but slows down to pass them.
         */
        const float passed = most(oncoming, is(n->rule[j] < 0));
        const float speed = mixed(behind, most(gap * meeting_rate, ONCOMING_SPEED), passed);
        n->slowness[j] = (goes_first + oncoming) / most(speed + h.spared, 1e-4F);
        n->per_width[j] =
            1 /
            most(h.width * mixed(1, ONCOMING_WIDTH, oncoming) + n->radius[j] - body_radius, 0.05F);
        n->weight[j] = n->strange[j] * (oncoming * ONCOMING_WEIGHT + goes_first +
                                        (1 - oncoming - goes_first) * (1 - rival) * behind_weight);
        n->swerve[j] = oncoming * KEEP_RIGHT * most(1 - fabsf(y), 0);
        n->lane[j] = oncoming * LANE_WEIGHT / (distance + LANE_METRES);
        n->caution[j] = oncoming * ONCOMING_CAUTION * most(1 - distance * (1 / CAUTION_METRES), 0);

        const float in_line =
            goes_first * (1 - passed) * is(ahead > 0.3F) * most(is(leading > 0.1F), rival);
        const float is_close =
            is(gap < h.standing_gap + 0.25F) + same_stream * is(distance < rule + 0.25F);
        /* Behind those who keep far less distance it is no line, since others will keep cutting in.
         */
        n->queue[j] =
            in_line * is_close * most(is(n->rule[j] > LIKE_MINDED * h.rule), 1 - has_rule);
        const float nearness = least(most(2 - gap * (2 / PRESSING_METRES), 0), 1);
        const float follows = is(leading < -0.5F) * is(way_x > 0.3F), presses = follows * nearness;
        n->follower[j] = follows * n->strange[j] * is(gap < most(n->rule[j], 1) + 0.3F);
        const float pace = vx * way_x + vy * way_y;
        const float thwarted = least(most((UNHINDERED_SPEED - pace) * (1 / THWARTED_SPAN), 0), 1);
        n->push[j] = presses * mixed(n->pressure[j], 1, PRESSURE_SHARE * thwarted);
        n->rivalry[j] = presses * fabsf(y) * (1 / RIVAL_METRES);
    }
}

static void find_speeds(const pxmi_view *view, const habits h, const neighbours *n, candidates *c)
{
    /* In seconds a metre: what must not be touched, and who is followed. */
    _Alignas(32) float barred[PXMI_CANDIDATES], held[PXMI_CANDIDATES], against[PXMI_CANDIDATES];
    EACH_CANDIDATE () {
        barred[k] = 1e-3F;
        held[k] = against[k] = 0;
    }
    for (int w = 0; w < view->wall_count; w++) {
        const float urgency = WALL_SECONDS / (most(view->wall_gap[w], 0) + SLACK);
        const float x = view->wall_x[w] * urgency, y = view->wall_y[w] * urgency;
        EACH_CANDIDATE ()
            barred[k] = most(barred[k], AHEAD[k] * x + ASIDE[k] * y);
    }
    /* Between close walls no direction gets farther round somebody than the walls allow. */
    const float open = h.is_in_file ? 0 : 100;
    for (int j = 0; j < view->count; j++) {
        const float x = n->x[j], y = n->y[j], urgency = n->urgency[j], slowness = n->slowness[j];
        const float per_width = n->per_width[j], lane = n->lane[j];
        const float swerve = n->swerve[j] * per_width;
        const float low = (y - view->left - open) * per_width,
                    high = (y + view->right + open) * per_width;
        EACH_CANDIDATE () {
            const float along = AHEAD[k] * x + ASIDE[k] * y, in_front = is(along > 0);
            const float aside = (AHEAD[k] * y - ASIDE[k] * x) * per_width;
            const float expected = aside + AHEAD[k] * swerve;
            barred[k] = most(barred[k], along * urgency);
            const float reached = least(most(aside, low), high);
            held[k] = most(held[k], in_front * slowness * (1 - reached * reached));
            against[k] += in_front * lane * most(1 - expected * expected, 0);
        }
    }
    const float free = 1 / (h.speed + h.spared + 1e-6F);
    EACH_CANDIDATE () {
        const float wanted = 1 / most(held[k], free) - h.spared;
        const float speed = most(least(1 / barred[k], wanted), 0);
        c->speed[k] = speed * is(AHEAD[k] + 2 * ASIDE[k] != 0);
        c->against[k] = against[k];
        c->vx[k] = AHEAD[k] * speed;
        c->vy[k] = ASIDE[k] * speed;
    }
}

/* At their nearest within the time foreseen, a stranger takes about (1 - d / wanted)^2 / 2 of the
 * personal space, and less the later that is. The firm aim wider and look farther. */
__attribute__((always_inline)) static inline void foresee_intrusion(const pxmi_view *view,
                                                                    const pxmi_stretch stretch,
                                                                    const neighbours *n,
                                                                    candidates *c)
{
    const pxmi_pedestrian *self = view->self;
    const float per_distance = 1 / (float)(self->distance * (1 + 0.2 * self->firmness));
    const float horizon = (float)view->throng->gait.anticipation * (1 + 0.25F * view->own->rule);
    const float fading = 0.25F / horizon;
    const pxmi_stretch per = {1 / stretch.ahead, 1 / stretch.behind, 1 / stretch.left,
                              1 / stretch.right};
    _Alignas(32) float lost[PXMI_CANDIDATES] = {0};
    int minded[PXMI_MOST_SEEN], count = 0;
    for (int j = 0; j < view->count; j++) {
        minded[count] = j;
        count += n->weight[j] > 0;
    }
    for (int m = 0; m < count; m++) {
        const int j = minded[m];
        const float x = n->x[j], y = n->y[j] + n->swerve[j], weight = n->weight[j];
        const float their_vx = n->vx[j], their_vy = n->vy[j];
        EACH_CANDIDATE () {
            const float vx = their_vx - c->vx[k], vy = their_vy - c->vy[k];
            const float nearest = -(x * vx + y * vy) / (vx * vx + vy * vy + 1e-6F);
            const float when = least(most(nearest, SOONEST_SECONDS), horizon);
            const float real_x = x + vx * when, real_y = y + vy * when;
            const float then_x = real_x * (real_x > 0 ? per.ahead : per.behind);
            const float then_y = real_y * (real_y > 0 ? per.left : per.right);
            const float intrusion =
                most(1 - sqrtf(then_x * then_x + then_y * then_y) * per_distance, 0);
            lost[k] += weight * intrusion * intrusion * (0.5F - when * fading);
        }
    }
    memcpy(c->lost, lost, sizeof lost);
}

static void score(const pxmi_view *view, bool meets_anybody, candidates *c)
{
    const pxmi_pedestrian *self = view->self;
    const pxm_point before = pxmi_to_body(view->forward, self->velocity);
    const float before_x = (float)before.x, before_y = (float)before.y;
    const float per_speed = 1 / most((float)view->wish->speed, 0.5F);
    const float changing = view->wish->has_run_up ? 0 : CHANGE_WEIGHT * per_speed * per_speed;
    /* Those who must get through give up their distance, and take longer ways round. */
    const float patience = 1 / (1 + (float)self->impatience);
    const float personal = (float)view->throng->gait.personal_weight * patience;
    const float firm = FIRM_WEIGHT * (float)self->firmness * patience;
    const float narrow = least(most(1.6F - view->left - view->right, 0), 1);
    const float rightwards =
        is(meets_anybody) * (RIGHT_BIAS + NARROW_RIGHT_BIAS * narrow) * least(4 * view->right, 1);
    /* The firm compare each direction with going straight on, or in a crowd they would never go. */
    const float straight_on = 1 + firm * c->lost[0];
    EACH_CANDIDATE () {
        const float vx = c->vx[k], vy = c->vy[k], speed = c->speed[k], lost = c->lost[k];
        const float progress = (vx - rightwards * vy - EFFORT * patience * speed) * per_speed;
        const float gain = progress * straight_on / ((1 + c->against[k]) * (1 + firm * lost));
        const float dx = vx - before_x, dy = vy - before_y;
        c->cost[k] =
            changing * (dx * dx + dy * dy) + personal * lost / (1 + SATURATION * lost) - gain;
    }
}

static void score_communication(const pxmi_view *view, candidates *c)
{
    const pxmi_partner *partner = &view->wish->partner;
    const pxm_point foreseen = pxmi_plus(partner->offset, pxmi_scaled(partner->velocity, 0.5));
    const float aside = (float)pxmi_cross(view->forward, foreseen);
    const float spacing = (float)partner->spacing;
    const float weight =
        (float)(view->throng->gait.communication_weight / (1 + view->self->impatience));
    EACH_CANDIDATE ()
        c->cost[k] += weight * fabsf(fabsf(aside - c->vy[k] * 0.5F) - spacing);
}

static pxm_point blend_the_best(const pxmi_view *view, const candidates *c)
{
    const float lowest = least_of(c->cost, 1), fastest = least_of(c->vx, -1);
    const float per_margin =
        1 / (BLENDED_COST * (0.15F + fastest / most((float)view->wish->speed, 0.5F)));
    _Alignas(32) float weight[PXMI_CANDIDATES], vx[PXMI_CANDIDATES], vy[PXMI_CANDIDATES],
        speed[PXMI_CANDIDATES];
    EACH_CANDIDATE () {
        const float merit = most(1 - (c->cost[k] - lowest) * per_margin, 0);
        weight[k] = merit * merit;
        vx[k] = weight[k] * c->vx[k];
        vy[k] = weight[k] * c->vy[k];
        speed[k] = weight[k] * c->speed[k];
    }
    /* A blend of near directions is shorter than they are, and is stretched again. */
    const float x = sum_of(vx), y = sum_of(vy);
    const float scale =
        least(sum_of(speed) / (sqrtf(x * x + y * y) + 1e-9F), 1.06F) / sum_of(weight);
    return pxmi_in_world(view, x * scale, y * scale);
}

static pxm_point choose_velocity(const pxmi_view *view, pxmi_stride *stride)
{
    habits h = habits_of(view);
    neighbours n;
    gather(view, h.is_in_file, &n);
    size_up(view, h, &n);
    float queue = 0, followers = 0, push = 0, rivalry = 0, lanes = 0, caution = 0;
    for (int j = 0; j < view->count; j++) {
        queue += n.queue[j];
        rivalry += n.rivalry[j];
        followers += n.follower[j];
        lanes += n.lane[j];
        caution += n.caution[j];
        push = most(push, n.push[j]);
    }
    stride->is_followed = followers > 0;
    stride->queues = queue > 0;
    stride->pressure = push * mixed(FILE_SHARE, 1, least(rivalry, 1));
    h.speed /= 1 + caution;

    candidates c;
    find_speeds(view, h, &n, &c);
    /* Twice, so that the usual case is compiled without the stretching. */
    if (view->wish->stretch)
        foresee_intrusion(view, *view->wish->stretch, &n, &c);
    else
        foresee_intrusion(view, (pxmi_stretch){1, 1, 1, 1}, &n, &c);
    score(view, lanes > 0, &c);
    if (view->wish->partner.spacing > 0)
        score_communication(view, &c);
    return blend_the_best(view, &c);
}

#endif
