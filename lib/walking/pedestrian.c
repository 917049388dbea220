/* One pedestrian's part in a step. */
#include "walking/view.h"

/* Below this share of their pace people count as held up, and the firm sooner when out of line. */
static const double HELD_UP = 0.05, FIRM_HELD_UP = 0.25;
/* The rates at which impatience fades, and grows while waiting in line. */
static const double CALMING = 1, IN_LINE = 0.05;
/* Above this pressure, creeping on calms nobody; or the firm would stay in a jam for good. */
static const double PRESSED = 0.2;
/* Between these seconds of being held up people turn their shoulders, and give up their rule. */
static const double SQUEEZING_SECONDS[2] = {0.5, 2}, BENDING_SECONDS[2] = {6, 16};
/* The seconds in which facing, pressure and the sense of being in line follow a change. */
static const double TURNING_SECONDS = 0.4, PRESSING_SECONDS = 1.8, QUEUEING_SECONDS = 2;
static const double STEADY_SPEED = 0.06;
static const double RETREATING_SPEED = 0.5, SETTING_OFF_SPEED = 0.1;
/* An escalator stops for somebody with less than this gap to one who has stopped on it. */
static const double BACKED_UP_GAP = 0.35;
/* Others take this share of a sidestep for passing, and do not expect it to go on. */
static const double SIDESTEP_SHARE = 0.6;
/* Even at firmness 0 people keep this distance if they want 1 m, and this share of each metre more.
 */
static const double LAX_METRES = 0.25, LAX_SHARE = 0.42;
/* The firm aim a little beyond their distance, so as not to fall short of it. */
static const double FIRM_MARGIN = 1.06;

/* From 1 before the first time to 0 after the second. */
static double fading(double impatience, const double seconds[2])
{
    return PXMI_CLAMP((seconds[1] - impatience) * (1 / (seconds[1] - seconds[0])), 0, 1);
}

static bool is_retreating(const pxmi_pedestrian *self, const pxmi_wish *wish)
{
    return wish->manner <= PXMI_LINGERS && self->yielding == PXMI_RETREATS;
}

double pxmi_usual_rule(const pxmi_pedestrian *self, const pxmi_stretch *stretch)
{
    const double distance = stretch ? self->distance * stretch->ahead : self->distance;
    const double lax = PXMI_MIN(LAX_METRES + LAX_SHARE * (distance - 1), distance);
    return lax + self->firmness * (FIRM_MARGIN * distance - lax);
}

static pxm_point expected_velocity(const pxmi_pedestrian *self, const pxmi_wish *wish)
{
    if (wish->manner != PXMI_GOES)
        return self->velocity;
    /* Those who have just set off are expected to move, or a dense file would never start. */
    if (wish->sets_off)
        return pxmi_scaled(self->way, wish->has_run_up ? wish->speed : SETTING_OFF_SPEED);
    const pxm_point straight = pxmi_scaled(self->facing, pxmi_dot(self->facing, self->velocity));
    return pxmi_between(self->velocity, straight, SIDESTEP_SHARE);
}

static uint32_t signs_of(const pxmi_pedestrian *self, const pxmi_wish *wish)
{
    static const uint32_t BY_MANNER[] = {PXMI_SEEN_GOING, PXMI_SEEN_LINGERING, PXMI_SEEN_STAYING,
                                         PXMI_SEEN_STEERED};
    return (is_retreating(self, wish) ? PXMI_SEEN_GOING | PXMI_SEEN_RETREATING
                                      : BY_MANNER[wish->manner]) |
           PXMI_SEEN_MASKED * wish->is_masked |
           PXMI_SEEN_HALTED * (wish->must_halt && wish->manner == PXMI_LINGERS) |
           PXMI_SEEN_HOLDING_BACK * (self->yielding == PXMI_HOLDS_BACK);
}

void pxmi_show(const pxmi_throng *throng, uint32_t index, const pxmi_pedestrian *self,
               const pxmi_wish *wish)
{
    const pxmi_gait *gait = &throng->gait;
    const bool retreats = is_retreating(self, wish);
    const pxm_point none = {0, 0};
    pxm_point way = retreats ? self->retreat : wish->manner == PXMI_GOES ? self->way : none;
    if (wish->manner == PXMI_IS_DRIVEN)
        way = pxmi_unit_or(self->way, none);
    const pxm_point velocity = expected_velocity(self, wish);
    const pxm_point braking =
        wish->manner == PXMI_IS_DRIVEN ? none : pxmi_braking_path(gait, self->velocity);
    const double core = pxmi_core_radius(gait, self->radius);
    const double shoulders = retreats ? 0 : fading(self->impatience, SQUEEZING_SECONDS);
    const uint64_t claim = wish->manner <= PXMI_LINGERS ? pxmi_claim_of(self, wish) : 0;
    throng->sweeps[index] = (float)(core + pxmi_length(braking));
    throng->bodies[index] = (pxmi_body){
        .ticks = {throng->ticks[0][index], throng->ticks[1][index]},
        .velocity = {(float)velocity.x, (float)velocity.y},
        .way = {(float)way.x, (float)way.y},
        .braking = {(float)braking.x, (float)braking.y},
        .sweep = throng->sweeps[index],
        .radius = (float)(core + shoulders * (pxmi_full_radius(gait, self->radius) - core)),
        .core = (float)core,
        .rule = retreats ? 0
                         : (float)(pxmi_usual_rule(self, wish->stretch) *
                                   fading(self->impatience, BENDING_SECONDS)),
        .pressure = (float)self->pressure,
        .group = wish->group,
        .goal = wish->goal,
        .remaining = wish->remaining,
        .signs = signs_of(self, wish) | PXMI_SEEN_CLAIMING * (claim != 0),
        .berth = wish->manner == PXMI_IS_DRIVEN ? (float)self->distance : 0,
        .claim = claim};
}

static bool is_backed_up(const pxmi_view *view, double steps)
{
    const pxm_point along =
        pxmi_to_body(view->forward, pxmi_scaled(view->wish->carried, 1 / steps));
    for (int j = 0; j < view->count; j++) {
        const pxmi_body *other = pxmi_seen(view, j);
        const pxm_point at = pxmi_to_body(along, pxmi_seen_point(view, j));
        const pxm_point velocity = {other->velocity[0], other->velocity[1]};
        const double touching = view->own->radius + other->radius;
        if (at.x > 0.1 && at.x < touching + BACKED_UP_GAP && fabs(at.y) < touching + 0.1 &&
            pxmi_dot(velocity, view->wish->carried) < 0.5 * steps * steps)
            return true;
    }
    return false;
}

/* Nobody is slower than the steps, and who does not walk on them stands still on them. Where the
 * way off is blocked they stop, as if somebody had pressed the button. */
static pxm_point carried_along(const pxmi_view *view, pxm_point wanted)
{
    const pxmi_wish *wish = view->wish;
    const double steps = pxmi_length(wish->carried);
    if (is_backed_up(view, steps))
        return wanted;
    const double lag = steps - pxmi_dot(wanted, wish->carried) / steps;
    if (wish->manner != PXMI_GOES || wish->speed < steps + 1e-6)
        return wish->carried;
    return lag > 0 ? pxmi_plus(wanted, pxmi_scaled(wish->carried, lag / steps)) : wanted;
}

static pxm_point decide(const pxmi_view *view, pxmi_stride *stride)
{
    const pxmi_pedestrian *self = view->self;
    const pxmi_wish *wish = view->wish;
    pxm_point wanted = {0, 0};
    if (pxmi_retreats(view->own))
        wanted = pxmi_scaled(self->retreat, RETREATING_SPEED);
    else if (wish->manner == PXMI_GOES && self->yielding == PXMI_HOLDS_BACK)
        stride->queues = true;
    else if (wish->manner == PXMI_GOES && wish->goes_straight)
        wanted = pxmi_scaled(self->way, wish->speed);
    else if (wish->manner == PXMI_GOES)
        wanted = view->throng->kernels->choose_velocity(view, stride);
    else if (wish->manner == PXMI_LINGERS)
        wanted = pxmi_make_room(view);
    else if (wish->manner == PXMI_IS_DRIVEN)
        wanted = self->way;
    if (wish->manner == PXMI_GOES && (view->signs & PXMI_SEEN_STEERED) && !pxmi_retreats(view->own))
        wanted = pxmi_edge_round(view, wanted);
    if (wish->carried.x != 0 || wish->carried.y != 0)
        wanted = carried_along(view, wanted);
    if (wish->manner <= PXMI_LINGERS)
        pxmi_heed_claims(view, stride);
    return wanted;
}

static void open_view(pxmi_view *view, const pxmi_throng *throng, const pxmi_strider *strider)
{
    const pxmi_pedestrian *self = strider->self;
    view->throng = throng;
    view->self = self;
    view->wish = strider->wish;
    view->index = strider->index;
    view->own = &throng->bodies[strider->index];
    view->listed_at = throng->buckets.points[strider->index].position;
    view->in_buckets = (pxmi_vector){(float)view->own->ticks[0] * PXMI_TICK,
                                     (float)view->own->ticks[1] * PXMI_TICK};
    view->forward = (pxm_point){1, 0};
    if (pxmi_retreats(view->own))
        view->forward = self->retreat;
    else if (view->wish->manner == PXMI_GOES)
        view->forward = pxmi_dot(self->way, self->way) > 0.5 ? self->way : self->facing;
    /* Field by field, since clearing the whole is slow. The rest is always set. */
    pxmi_stride *stride = strider->stride;
    stride->wanted = view->wish->manner == PXMI_IS_DRIVEN ? self->way : self->wanted;
    stride->retreat = (pxm_point){0, 0};
    stride->claim = 0;
    stride->pressure = 0;
    stride->yielding = PXMI_GOES_ON;
    stride->is_in_single_file = stride->is_in_stream = stride->is_followed = stride->queues = false;
}

/* Stage by stage, so that the processor works on the next while one waits for a result. */
void pxmi_plan_strides(const pxmi_throng *throng, const pxmi_strider *striders, uint32_t count)
{
    pxmi_view views[PXMI_MOST_AT_ONCE];
    for (uint32_t i = 0; i < count; i++)
        open_view(&views[i], throng, &striders[i]);
    for (uint32_t i = 0; i < count; i++)
        pxmi_look(&views[i], striders[i].stride);
    for (uint32_t i = 0; i < count; i++)
        if (striders[i].wish->decides)
            striders[i].stride->wanted = decide(&views[i], striders[i].stride);
    for (uint32_t i = 0; i < count; i++)
        striders[i].stride->velocity = pxmi_eased(&views[i], striders[i].stride->wanted);
    for (uint32_t i = 0; i < count; i++)
        striders[i].stride->velocity = pxmi_keep_to_limits(&views[i], striders[i].stride->velocity);
}

/* A value that only ever faded would end as a subnormal number, and those are slow. */
static void follow(double *value, double target, double share)
{
    *value += (target - *value) * share;
    *value = *value < 1e-6 ? 0 : *value;
}

/* In a steady stream a decision would only repeat the last. So it leaves out as many as would
 * together change its velocity by less than STEADY_SPEED, at the present rate. */
static uint16_t decisions_to_skip(const pxmi_pedestrian *self, const pxmi_wish *wish,
                                  const pxmi_stride *stride)
{
    const pxm_point change = pxmi_minus(stride->wanted, self->wanted);
    const double squared = pxmi_dot(change, change);
    const bool is_steady = wish->may_skip & stride->is_in_stream & (self->impatience == 0) &
                           (stride->yielding == PXMI_GOES_ON) &
                           (pxmi_dot(stride->velocity, self->way) > wish->speed / 2);
    return (uint16_t)(is_steady * ((squared < STEADY_SPEED * STEADY_SPEED) +
                                   (4 * squared < STEADY_SPEED * STEADY_SPEED)));
}

/* What it has noticed holds until it decides again. */
static void remember(pxmi_pedestrian *self, const pxmi_wish *wish, const pxmi_stride *stride,
                     double seconds)
{
    self->wanted = stride->wanted;
    self->sight = stride->sight;
    const double share = seconds * (1 / QUEUEING_SECONDS);
    follow(&self->pressure, stride->pressure, seconds * (1 / PRESSING_SECONDS));
    follow(&self->queueing, stride->queues, share);
    follow(&self->followed, stride->is_followed, share);
    follow(&self->company, stride->company, wish->sets_off ? 1 : share);
    self->retreat = stride->retreat;
    self->claim = stride->claim;
    self->yielding = stride->yielding;
    self->is_in_single_file = stride->is_in_single_file;
    if (self->yielding == PXMI_RETREATS || self->cornered > 0 || self->right_of_way > 0)
        pxmi_note_cornering(self, seconds);
    double fretting = -CALMING;
    if (wish->manner == PXMI_GOES) {
        const double headway = pxmi_dot(stride->velocity, self->way);
        const bool creeps = headway < (HELD_UP + FIRM_HELD_UP * self->firmness) * wish->speed;
        if (wish->is_stalled || headway < HELD_UP * wish->speed || (creeps && !stride->queues))
            fretting = stride->queues ? IN_LINE : 1;
        else if (creeps && self->pressure > PRESSED)
            fretting = 0;
    }
    self->impatience = PXMI_CLAMP(self->impatience + fretting * seconds, 0, PXMI_MOST_IMPATIENCE);
}

void pxmi_take_stride(const pxmi_gait *gait, pxmi_pedestrian *self, const pxmi_wish *wish,
                      const pxmi_stride *stride)
{
    const double seconds = wish->share * gait->step_seconds;
    self->velocity = stride->velocity;
    self->position = pxmi_plus(self->position, pxmi_scaled(stride->velocity, seconds));
    if (wish->decides) {
        self->skips = decisions_to_skip(self, wish, stride);
        remember(self, wish, stride, (wish->share + self->skips) * gait->decision_seconds);
    }
    const pxm_point turn =
        pxmi_plus(stride->velocity, pxmi_scaled(self->way, wish->manner == PXMI_GOES ? 0.3 : 0));
    self->facing = pxmi_unit_or(
        pxmi_plus(self->facing, pxmi_scaled(turn, seconds * (2 / TURNING_SECONDS))), self->facing);
}
