/* What somebody on their way makes of each person in sight. */
#ifndef PXM_WALKING_NEIGHBOURS_H
#define PXM_WALKING_NEIGHBOURS_H

#include "walking/habits.h"
#include "walking/search.h"

/* What the pedestrian keeps to in this step. */
typedef struct {
    float speed, time_gap, standing_gap, width, spared, rule, crossing_rule;
    bool is_in_file;
} habits;

typedef struct {
    _Alignas(64) float x[PXMI_MOST_SEEN];
    float y[PXMI_MOST_SEEN], vx[PXMI_MOST_SEEN], vy[PXMI_MOST_SEEN];
    float urgency[PXMI_MOST_SEEN];   /* seconds a square metre by which nearing it is slowed */
    float slowness[PXMI_MOST_SEEN];  /* seconds a metre, when walking straight at it */
    float per_width[PXMI_MOST_SEEN]; /* how soon that fades to the side */
    float weight[PXMI_MOST_SEEN];    /* of its intrusion into personal space */
    float per_room[PXMI_MOST_SEEN];  /* one over the distance within which it intrudes */
    float expected[PXMI_MOST_SEEN];  /* its y, and the metres to its left at which it is expected */
    float lane[PXMI_MOST_SEEN];      /* what a direction loses for leading at it */
    /* A bit for each who may slow the pedestrian, comes the other way, or may intrude. */
    uint32_t hindering, oncoming, minded;
    float caution; /* by which they slow all walking */
} neighbours;

/* Over all neighbours. Sums are whole numbers, so that the order of adding does not matter. */
typedef struct {
    wholes is_leader, is_follower, is_astray;
    wholes caution, rivalry;
    reals push; /* the greatest pressure that one passes on */
} impressions;

static const float SUM_UNIT = 1.0F / (1 << 20);

KERNEL float mixed(float from, float to, float share)
{
    return from + (to - from) * share;
}

KERNEL habits habits_of(const pxmi_view *view)
{
    const pxmi_gait *gait = &view->throng->gait;
    const pxmi_pedestrian *self = view->self;
    const pxmi_stretch stretch = pxmi_stretch_of(view->wish);
    const float wariness = 1 + GAP_PER_METRE * ((float)self->distance * stretch.ahead - 1);
    const float aside = (float)self->distance * (stretch.left + stretch.right) / 2;
    const float pressed =
        PXMI_MAX((float)self->pressure, view->wish->partner.spacing > 0 ? CLOSED_RANKS : 0);
    const float reserve = (float)self->reserve * wariness;
    const float patience =
        PXMI_CLAMP((PATIENT_SECONDS - (float)self->impatience) * (1.0F / 3), 0, 1);
    const float by_wall = PXMI_MAX(1 - PXMI_MIN(view->left, view->right) * (1 / BY_WALL_METRES), 0);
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
                         view->own->radius - 2 * (float)gait->body_radius,
                .rule = view->own->rule,
                .crossing_rule = CROSSING_SHARE * view->own->rule / (1 + (float)self->impatience)};
    h.spared = SPARED_SPEED * h.standing_gap / h.time_gap;
    return h;
}

/* Some neighbours, in the pedestrian's frame. */
typedef struct {
    reals x, y, vx, vy, way_x, way_y;
    reals radius, core, pressure;
    reals rule; /* theirs */
    reals lead; /* metres by which it is nearer to its place */
    wholes is_real, is_stranger;
    wholes is_rival;  /* it heads for the same place */
    wholes is_passed; /* and not followed */
} people;

KERNEL people gather(const pxmi_view *view, const habits *h, int first)
{
    const pxmi_body *own = view->own;
    const float forward_x = (float)view->forward.x, forward_y = (float)view->forward.y;
    columns c;
    transpose(view->throng->bodies, view->seen + first, &c);
    const reals x = metres_from(own->ticks[0], (const uint32_t *)&COLUMN(c, ticks[0])),
                y = metres_from(own->ticks[1], (const uint32_t *)&COLUMN(c, ticks[1]));
    const reals aside = forward_x * y - forward_y * x;
    const int32_t passed = PXMI_SEEN_LINGERING | PXMI_SEEN_RETREATING |
                           (view->self->is_in_single_file ? PXMI_SEEN_HOLDING_BACK : 0) |
                           (h->is_in_file ? 0 : PXMI_SEEN_STAYING);
    return (people){.x = forward_x * x + forward_y * y,
                    .y = aside + only(size_of(aside) < TIE_METRES / 3, all(TIE_METRES)),
                    .vx = forward_x * COLUMN(c, velocity[0]) + forward_y * COLUMN(c, velocity[1]),
                    .vy = forward_x * COLUMN(c, velocity[1]) - forward_y * COLUMN(c, velocity[0]),
                    .way_x = forward_x * COLUMN(c, way[0]) + forward_y * COLUMN(c, way[1]),
                    .way_y = forward_x * COLUMN(c, way[1]) - forward_y * COLUMN(c, way[0]),
                    .radius = COLUMN(c, radius),
                    .core = COLUMN(c, core),
                    .pressure = COLUMN(c, pressure),
                    .rule = COLUMN(c, rule),

                    .lead = own->remaining - COLUMN(c, remaining),
                    .is_real = lane_numbers() < view->count - first,
                    .is_stranger = ((wholes)COLUMN(c, group) != own->group) | -(own->group == 0),
                    .is_rival = ((wholes)COLUMN(c, goal) == (int32_t)own->goal) & -(own->goal != 0),
                    .is_passed = ((wholes)COLUMN(c, signs) & passed) != 0};
}

/* Somebody who is steered cannot be counted on to give way. So its berth is taken for its body, as
 * long as the pedestrian has the patience, and passing it closely counts as a bad intrusion. */
KERNEL void leave_berths(const pxmi_view *view, int first, people *p, reals *weight,
                         reals *per_room)
{
    const reals given = reals_at(view->berths + first);
    const wholes is_steered = (given > 0) & p->is_stranger;
    const reals berth = only(is_steered, given) * pxmi_respect_of(view->self);
    p->radius = most(p->radius, berth - view->own->radius);
    p->core = most(p->core, berth - view->own->core);
    *weight = only(is_steered, all(BERTH_WEIGHT));
    *per_room = least(*per_room, 1 / (BERTH_FORESIGHT * berth + 1e-3F));
}

KERNEL wholes in_units(wholes is_real, reals values)
{
    return __builtin_convertvector(only(is_real, values) * (1 / SUM_UNIT), wholes);
}

KERNEL void size_up_some(const pxmi_view *view, const habits *h, int first, neighbours *n,
                         impressions *felt)
{
    const pxmi_pedestrian *self = view->self;
    people p = gather(view, h, first);
    reals least_weight = {0};
    reals per_room = all(1 / (float)(self->distance * (1 + 0.2 * self->firmness)));
    if (view->signs & PXMI_SEEN_STEERED)
        leave_berths(view, first, &p, &least_weight, &per_room);
    const reals x = p.x, y = p.y;
    const reals distance = root_of(x * x + y * y) + 1e-9F, per_distance = 1 / distance;
    const reals ahead = x * per_distance, leading = (x * p.way_x + y * p.way_y) * per_distance;
    const reals receding = (x * p.vx + y * p.vy) * per_distance, away = positive(receding);
    const reals radii = view->own->radius + p.radius;
    /* Who keeps a rule lets those go first who are nearer to the same place. Otherwise, of two who
     * go much the same way, exactly one is behind and gives way. */
    const wholes has_rule = h->rule > 1.5F * radii;
    const wholes rival = p.is_rival & p.is_stranger & has_rule;
    const wholes oncoming = ~rival & (p.way_x < -0.3F);
    const wholes goes_first = ~oncoming & (ahead + leading + only(rival, 10 * p.lead) > 0);
    /* Two who meet turn their shoulders. */
    const reals gap = distance - either(oncoming, view->own->core + p.core, radii);

    /* The whole rule holds in a queue, and more where the other will come nearer. Among those who
     * cross it would bring everybody to a stop. Who goes first keeps some of it too, or it would
     * sidle up to those who wait. */
    const wholes same_stream = rival | (p.way_x > 0.7F);
    const reals in_stream = h->rule * (1 + CONVERGING_SHARE * positive(-leading));
    const reals rule = only((goes_first | rival) & p.is_stranger & ~p.is_passed,
                            either(goes_first & same_stream, in_stream, all(h->crossing_rule)));
    const reals by_body = positive(gap + SLACK) * (1 / CLOSING_SECONDS) + LEADER_SHARE * away;
    const reals by_rule =
        most((distance - rule) * (1 / RULE_SECONDS) + LEADER_SHARE * receding, 0.5F * away);
    const reals closing = either(rule > radii, least(by_body, by_rule), by_body) + 1e-6F;

    const reals following = (gap - h->standing_gap + FOLLOWING_SECONDS * receding) /
                            (h->time_gap + FOLLOWING_SECONDS * positive(ahead));
    const wholes shuffles = away >= (h->is_in_file ? FILE_LEAST_SHUFFLE : LEAST_SHUFFLE);
    const reals behind =
        most(following, either(shuffles, least(1.5F * away, all(SHUFFLING_SPEED)), all(-100)));
    /* Nobody queues behind those who come the other way or wait, but slows down to pass them. */
    const wholes passed = oncoming | p.is_passed;
    const reals speed =
        either(passed, most(gap * (1 / (ONCOMING_GAP * h->time_gap)), all(ONCOMING_SPEED)), behind);
    const wholes is_ahead = goes_first | oncoming;
    const reals width = h->width + p.radius +
                        only(oncoming, all((ONCOMING_WIDTH - 1) *
                                           (h->width + (float)view->throng->gait.body_radius)));
    const reals weight =
        most(least_weight,
             only(p.is_stranger, either(is_ahead, either(oncoming, all(ONCOMING_WEIGHT), all(1)),
                                        only(~rival, all(BEHIND_WEIGHT * (float)self->firmness)))));
    store(n->x + first, x);
    store(n->y + first, y);
    store(n->vx + first, p.vx);
    store(n->vy + first, p.vy);
    store(n->urgency + first, per_distance / closing);
    store(n->slowness + first, only(is_ahead, 1 / most(speed + h->spared, all(1e-4F))));
    store(n->per_width + first, 1 / most(width, all(0.05F)));
    store(n->weight + first, weight);
    store(n->per_room + first, per_room);
    store(n->expected + first, y + only(oncoming, KEEP_RIGHT * positive(1 - size_of(y))));
    n->hindering |= bits_of(p.is_real & ((closing < h->speed) | (is_ahead & (speed < h->speed))))
                    << first;
    n->minded |= bits_of(p.is_real & (weight > 0)) << first;
    if (bits_of(p.is_real & oncoming)) {
        n->oncoming |= bits_of(p.is_real & oncoming) << first;
        store(n->lane + first, LANE_WEIGHT / (distance + LANE_METRES));
        felt->caution += in_units(p.is_real & oncoming,
                                  ONCOMING_CAUTION * positive(1 - distance * (1 / CAUTION_METRES)));
    }

    felt->is_astray |= p.is_real & ~(p.way_x > 0.7F);
    const wholes in_line = goes_first & ~passed & (ahead > 0.3F) & ((leading > 0.1F) | rival);
    const wholes is_close =
        (gap < h->standing_gap + 0.25F) | (same_stream & (distance < rule + 0.25F));
    /* Behind those who keep far less distance it is no line, since others will keep cutting in. */
    felt->is_leader |=
        p.is_real & in_line & is_close & ((p.rule > LIKE_MINDED * h->rule) | ~has_rule);
    const wholes follows = p.is_real & (leading < -0.5F) & (p.way_x > 0.3F);
    felt->is_follower |=
        follows & p.is_stranger & (gap < most(only(~p.is_passed, p.rule), all(1)) + 0.3F);
    const reals presses = only(follows, share_of(2 - gap * (2 / PRESSING_METRES)));
    const reals pace = p.vx * p.way_x + p.vy * p.way_y;
    const reals thwarted = share_of((UNHINDERED_SPEED - pace) * (1 / THWARTED_SPAN));
    felt->push =
        most(felt->push, presses * (p.pressure + (1 - p.pressure) * (PRESSURE_SHARE * thwarted)));
    felt->rivalry += in_units(follows, presses * size_of(y) * (1 / RIVAL_METRES));
}

KERNEL void size_up(const pxmi_view *view, const habits *h, neighbours *n, pxmi_stride *stride)
{
    impressions felt = {0};
    n->hindering = n->oncoming = n->minded = 0;
    for (int first = 0; first < view->count; first += PXMI_LANES)
        size_up_some(view, h, first, n, &felt);
    stride->is_in_stream = bits_of(felt.is_astray) == 0 && !(view->signs & PXMI_SEEN_STEERED);
    stride->is_followed = bits_of(felt.is_follower) != 0;
    stride->queues = bits_of(felt.is_leader) != 0;
    const float rivalry = (float)sum_of_lanes(felt.rivalry) * SUM_UNIT;
    stride->pressure = most_of_lanes(felt.push) * mixed(FILE_SHARE, 1, PXMI_MIN(rivalry, 1));
    n->caution = n->oncoming ? (float)sum_of_lanes(felt.caution) * SUM_UNIT : 0;
}

#endif
