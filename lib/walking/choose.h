/* The velocity that somebody on their way would like. In each of 15 directions they would go as
 * fast as the gaps allow; the best of these, or standing, is taken. */
#ifndef PXM_WALKING_CHOOSE_H
#define PXM_WALKING_CHOOSE_H

#include "walking/neighbours.h"

enum {
    VECTORS = PXMI_CANDIDATES / PXMI_LANES
};

/* Counts k. Unrolled, the candidates stay in registers. */
#define EACH_VECTOR() _Pragma("GCC unroll 4") for (ptrdiff_t k = 0; k < VECTORS; k++)
/* Counts j through the set bits. */
#define EACH_OF(bits)                                                                              \
    for (uint32_t rest = (bits), j; rest && (j = (uint32_t)__builtin_ctz(rest), 1);                \
         rest &= rest - 1)

/* Straight on; 7, 15, 26, 40, 60, 90 and 135 degrees to the right and left; and standing. */
// clang-format off
static const float AHEADS[PXMI_CANDIDATES] = {1, 0.992546F, 0.992546F, 0.965926F, 0.965926F, 0.898794F, 0.898794F,
    0.766044F, 0.766044F, 0.5F, 0.5F, 0, 0, -0.707106F, -0.707106F, 0};
static const float ASIDES[PXMI_CANDIDATES] = {0, -0.121869F, 0.121869F, -0.258819F, 0.258819F, -0.438371F, 0.438371F,
    -0.642787F, 0.642787F, -0.866025F, 0.866025F, -1, 1, -0.707106F, 0.707106F, 0};
// clang-format on
#define AHEAD(k) reals_at(AHEADS + (k)*PXMI_LANES)
#define ASIDE(k) reals_at(ASIDES + (k)*PXMI_LANES)

typedef struct {
    reals vx[VECTORS], vy[VECTORS], speed[VECTORS];
    reals against[VECTORS]; /* how much the direction leads into the oncoming */
    reals lost[VECTORS];    /* the share of personal space */
    reals cost[VECTORS];
} candidates;

/* Adds them in halves, which every width does in the same order. */
KERNEL float sum_of(const reals values[VECTORS])
{
    four_reals q[4];
    memcpy(q, values, sizeof q);
    const four_reals four = (q[0] + q[2]) + (q[1] + q[3]);
    return (four[0] + four[2]) + (four[1] + four[3]);
}

KERNEL float most_of(const reals values[VECTORS], float sign)
{
    reals greatest = sign * values[0];
    EACH_VECTOR ()
        greatest = most(greatest, sign * values[k]);
    return sign * most_of_lanes(greatest);
}

KERNEL void find_speeds(const pxmi_view *view, const habits *h, const neighbours *n, candidates *c)
{
    /* In seconds a metre: what must not be touched, and who is followed. */
    reals barred[VECTORS], held[VECTORS];
    EACH_VECTOR () {
        barred[k] = all(1e-3F);
        held[k] = all(1 / (h->speed + h->spared + 1e-6F));
    }
    for (int w = 0; w < view->wall_count; w++) {
        const float urgency = WALL_SECONDS / (PXMI_MAX(view->wall_gap[w], 0) + SLACK);
        const float x = view->wall_x[w] * urgency, y = view->wall_y[w] * urgency;
        EACH_VECTOR ()
            barred[k] = most(barred[k], AHEAD(k) * x + ASIDE(k) * y);
    }
    EACH_OF (n->hindering)
        EACH_VECTOR () {
            const reals along = AHEAD(k) * n->x[j] + ASIDE(k) * n->y[j];
            reals aside = AHEAD(k) * n->y[j] - ASIDE(k) * n->x[j];
            /* Between close walls no direction gets farther round somebody than they allow. */
            if (h->is_in_file)
                aside = least(most(aside, all(n->y[j] - view->left)), all(n->y[j] + view->right));
            aside *= n->per_width[j];
            barred[k] = most(barred[k], along * n->urgency[j]);
            held[k] = most(held[k], only(along > 0, n->slowness[j] * (1 - aside * aside)));
        }
    EACH_VECTOR () {
        const reals speed = positive(least(1 / barred[k], 1 / held[k] - h->spared));
        c->speed[k] = only((AHEAD(k) != 0) | (ASIDE(k) != 0), speed);
        c->vx[k] = AHEAD(k) * speed;
        c->vy[k] = ASIDE(k) * speed;
    }
}

/* Where a direction would lead into the berth of somebody who is steered, and a lower speed would
 * not, it gets that speed. So people let them cross first. */
static void give_way_to(const neighbours *n, int j, float berth, candidates *c)
{
    static const float SHARES[] = {0.1F, 0.3F, 0.5F, 0.65F, 0.8F, 1};
    EACH_VECTOR () {
        reals kept = all(1);
        for (size_t s = 0; s < PXMI_COUNT(SHARES); s++) {
            const reals vx = SHARES[s] * c->vx[k] - n->vx[j], vy = SHARES[s] * c->vy[k] - n->vy[j];
            const reals nearest = (n->x[j] * vx + n->y[j] * vy) / (vx * vx + 1e-6F + vy * vy);
            const reals when = least(positive(nearest), all(GIVING_WAY_SECONDS));
            const reals x = n->x[j] - vx * when, y = n->y[j] - vy * when;
            kept = either(x * x + y * y > berth * berth, all(SHARES[s]), kept);
        }
        c->speed[k] *= kept;
        c->vx[k] *= kept;
        c->vy[k] *= kept;
    }
}

KERNEL void find_lanes(const neighbours *n, candidates *c)
{
    EACH_VECTOR ()
        c->against[k] = all(0);
    EACH_OF (n->oncoming)
        EACH_VECTOR () {
            const reals along = AHEAD(k) * n->x[j] + ASIDE(k) * n->y[j];
            const reals aside = (AHEAD(k) * n->expected[j] - ASIDE(k) * n->x[j]) * n->per_width[j];
            c->against[k] += only(along > 0, n->lane[j] * positive(1 - aside * aside));
        }
}

/* At their nearest within the time foreseen, a stranger takes about (1 - d / wanted)^2 / 2 of the
 * personal space, and less the later that is. The firm aim wider and look farther. */
KERNEL void foresee_intrusion(const pxmi_view *view, const pxmi_stretch *stretch,
                              const neighbours *n, candidates *c)
{
    const float horizon = (float)view->throng->gait.anticipation * (1 + 0.25F * view->own->rule);
    const float fading = 0.25F / horizon;
    const pxmi_stretch s = stretch ? *stretch : (pxmi_stretch){1, 1, 1, 1};
    const pxmi_stretch per = {1 / s.ahead, 1 / s.behind, 1 / s.left, 1 / s.right};
    EACH_VECTOR ()
        c->lost[k] = all(0);
    /* Two short loops overlap better than a long one. */
    reals whens[PXMI_MOST_SEEN][VECTORS];
    EACH_OF (n->minded)
        EACH_VECTOR () {
            const reals vx = c->vx[k] - n->vx[j], vy = c->vy[k] - n->vy[j];
            const reals nearest =
                (n->x[j] * vx + n->expected[j] * vy) / (vx * vx + 1e-6F + vy * vy);
            whens[j][k] = least(most(nearest, all(SOONEST_SECONDS)), all(horizon));
        }
    EACH_OF (n->minded)
        EACH_VECTOR () {
            const float x = n->x[j], y = n->expected[j];
            const reals vx = c->vx[k] - n->vx[j], vy = c->vy[k] - n->vy[j], when = whens[j][k];
            reals then_x = x - vx * when, then_y = y - vy * when;
            if (stretch) {
                then_x *= either(then_x > 0, all(per.ahead), all(per.behind));
                then_y *= either(then_y > 0, all(per.left), all(per.right));
            }
            const reals intrusion =
                positive(1 - root_of(then_x * then_x + then_y * then_y) * n->per_room[j]);
            c->lost[k] += intrusion * intrusion * (n->weight[j] * (0.5F - when * fading));
        }
}

KERNEL void score(const pxmi_view *view, bool meets_anybody, candidates *c)
{
    const pxmi_pedestrian *self = view->self;
    const pxm_point before = pxmi_to_body(view->forward, self->velocity);
    const float per_speed = 1 / PXMI_MAX((float)view->wish->speed, 0.5F);
    const float changing = view->wish->has_run_up ? 0 : CHANGE_WEIGHT * per_speed * per_speed;
    /* Those who must get through give up their distance, and take longer ways round. */
    const float patience = 1 / (1 + (float)self->impatience);
    const float personal = (float)view->throng->gait.personal_weight * patience;
    const float firm = FIRM_WEIGHT * (float)self->firmness * patience;
    float rightwards = 0;
    if (meets_anybody) {
        const float narrow = PXMI_CLAMP(1.6F - view->left - view->right, 0, 1);
        rightwards = (RIGHT_BIAS + NARROW_RIGHT_BIAS * narrow) * PXMI_MIN(4 * view->right, 1);
    }
    /* The firm compare each direction with going straight on, or in a crowd they would never go. */
    const float straight_on = 1 + firm * c->lost[0][0];
    EACH_VECTOR () {
        const reals vx = c->vx[k], vy = c->vy[k], lost = c->lost[k];
        const reals progress = (vx - rightwards * vy - EFFORT * patience * c->speed[k]) * per_speed;
        const reals gain = progress * straight_on / ((1 + c->against[k]) * (1 + firm * lost));
        const reals dx = vx - (float)before.x, dy = vy - (float)before.y;
        c->cost[k] =
            changing * (dx * dx + dy * dy) + personal * lost / (1 + SATURATION * lost) - gain;
    }
}

KERNEL void score_communication(const pxmi_view *view, candidates *c)
{
    const pxmi_partner *partner = &view->wish->partner;
    const pxm_point foreseen = pxmi_plus(partner->offset, pxmi_scaled(partner->velocity, 0.5));
    const float aside = (float)pxmi_cross(view->forward, foreseen);
    const float weight =
        (float)(view->throng->gait.communication_weight / (1 + view->self->impatience));
    EACH_VECTOR ()
        c->cost[k] += weight * size_of(size_of(aside - c->vy[k] * 0.5F) - (float)partner->spacing);
}

KERNEL pxm_point blend_the_best(const pxmi_view *view, const candidates *c)
{
    const float lowest = most_of(c->cost, -1), fastest = most_of(c->vx, 1);
    const float per_margin =
        1 / (BLENDED_COST * (0.15F + fastest / PXMI_MAX((float)view->wish->speed, 0.5F)));
    reals weight[VECTORS], vx[VECTORS], vy[VECTORS], speed[VECTORS];
    EACH_VECTOR () {
        const reals merit = positive(1 - (c->cost[k] - lowest) * per_margin);
        weight[k] = merit * merit;
        vx[k] = weight[k] * c->vx[k];
        vy[k] = weight[k] * c->vy[k];
        speed[k] = weight[k] * c->speed[k];
    }
    /* A blend of near directions is shorter than they are, and is stretched again. */
    const float x = sum_of(vx), y = sum_of(vy);
    const float stretch = sum_of(speed) / (sqrtf(x * x + y * y) + 1e-9F);
    const float scale = PXMI_MIN(stretch, 1.06F) * (1 / sum_of(weight));
    return pxmi_in_world(view, x * scale, y * scale);
}

static pxm_point choose_velocity(const pxmi_view *view, pxmi_stride *stride)
{
    habits h = habits_of(view);
    neighbours n;
    size_up(view, &h, &n, stride);
    h.speed /= 1 + n.caution;

    candidates c;
    find_speeds(view, &h, &n, &c);
    for (int j = 0; (view->signs & PXMI_SEEN_STEERED) && j < view->count; j++)
        if (view->berths[j] > 0 && fabsf(n.vy[j]) > CROSSING_SPEED &&
            !pxmi_is_companion(view->own, pxmi_seen(view, j)))
            give_way_to(&n, j, GIVING_WAY_MARGIN * view->berths[j] * pxmi_respect_of(view->self),
                        &c);
    find_lanes(&n, &c);
    /* Twice, so that the usual case is compiled without the stretching. */
    if (view->wish->stretch)
        foresee_intrusion(view, view->wish->stretch, &n, &c);
    else
        foresee_intrusion(view, NULL, &n, &c);
    score(view, n.oncoming != 0, &c);
    if (view->wish->partner.spacing > 0)
        score_communication(view, &c);
    return blend_the_best(view, &c);
}

#endif
