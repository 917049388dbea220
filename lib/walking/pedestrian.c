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
    return PXMI_CLAMP((seconds[1] - impatience) / (seconds[1] - seconds[0]), 0, 1);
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

pxmi_body pxmi_show(const pxmi_gait *gait, const pxmi_pedestrian *self, const pxmi_wish *wish)
{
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
    return (pxmi_body){
        .velocity = {(float)velocity.x, (float)velocity.y},
        .way = {(float)way.x, (float)way.y},
        .braking = {(float)braking.x, (float)braking.y},
        .sweep = (float)(core + pxmi_length(braking)),
        .radius = (float)(core + shoulders * (pxmi_full_radius(gait, self->radius) - core)),
        .core = (float)core,
        .rule = retreats ? 0
                         : (float)(pxmi_usual_rule(self, wish->stretch) *
                                   fading(self->impatience, BENDING_SECONDS)),
        .pressure = (float)self->pressure,
        .group = wish->group,
        .goal = wish->goal,
        .remaining = wish->remaining,
        .masked = wish->is_masked,
        .manner = (uint8_t)(retreats ? PXMI_GOES : wish->manner),
        .retreats = retreats,
        .has_halted = wish->must_halt && wish->manner == PXMI_LINGERS,
        .holds_back = self->yielding == PXMI_HOLDS_BACK,
        .claim = wish->manner <= PXMI_LINGERS ? pxmi_claim_of(self, wish) : 0};
}

static pxm_point choose_velocity(const pxmi_view *view, pxmi_stride *stride)
{
#if defined(__x86_64__)
    if (view->throng->instruction_set >= PXM_CPU_AVX2)
        return pxmi_choose_velocity_avx2(view, stride);
#endif
    return pxmi_choose_velocity_portable(view, stride);
}

static bool is_backed_up(const pxmi_view *view, double steps)
{
    const pxm_point along =
        pxmi_to_body(view->forward, pxmi_scaled(view->wish->carried, 1 / steps));
    for (int j = 0; j < view->count; j++) {
        const pxmi_body *other = view->bodies[j];
        const pxm_point at = pxmi_to_body(along, (pxm_point){view->x[j], view->y[j]});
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

pxmi_stride pxmi_plan_stride(const pxmi_throng *throng, uint32_t index, const pxmi_pedestrian *self,
                             const pxmi_wish *wish)
{
    pxmi_view view;
    view.throng = throng;
    view.self = self;
    view.wish = wish;
    view.own = &throng->bodies[index];
    view.listed_at = throng->buckets.points[index].position;
    view.forward =
        wish->manner == PXMI_GOES ? pxmi_unit_or(self->way, self->facing) : (pxm_point){1, 0};
    if (view.own->retreats)
        view.forward = self->retreat;
    pxmi_stride stride = {0};
    pxmi_look(&view, &stride);
    pxm_point wanted = {0, 0};
    if (view.own->retreats)
        wanted = pxmi_scaled(self->retreat, RETREATING_SPEED);
    else if (view.own->manner == PXMI_GOES && self->yielding == PXMI_HOLDS_BACK)
        stride.queues = true;
    else if (view.own->manner == PXMI_GOES && wish->goes_straight)
        wanted = pxmi_scaled(self->way, wish->speed);
    else if (view.own->manner == PXMI_GOES)
        wanted = choose_velocity(&view, &stride);
    else if (wish->manner == PXMI_LINGERS)
        wanted = pxmi_make_room(&view);
    else if (wish->manner == PXMI_IS_DRIVEN)
        wanted = self->way;
    if (wish->carried.x != 0 || wish->carried.y != 0)
        wanted = carried_along(&view, wanted);
    if (wish->manner <= PXMI_LINGERS)
        pxmi_heed_claims(&view, &stride);
    stride.velocity = pxmi_keep_to_limits(&view, wanted);
    return stride;
}

/* A value that only ever faded would end as a subnormal number, and those are slow. */
static void follow(double *value, double target, double share)
{
    *value += (target - *value) * share;
    *value = *value < 1e-6 ? 0 : *value;
}

void pxmi_take_stride(const pxmi_gait *gait, pxmi_pedestrian *self, const pxmi_wish *wish,
                      const pxmi_stride *stride)
{
    const double seconds = wish->share * gait->step_seconds;
    self->velocity = stride->velocity;
    self->position = pxmi_plus(self->position, pxmi_scaled(stride->velocity, seconds));
    self->sight = stride->sight;
    follow(&self->pressure, stride->pressure, seconds / PRESSING_SECONDS);
    follow(&self->queueing, stride->queues, seconds / QUEUEING_SECONDS);
    follow(&self->followed, stride->is_followed, seconds / QUEUEING_SECONDS);
    follow(&self->company, stride->company, wish->sets_off ? 1 : seconds / QUEUEING_SECONDS);
    self->retreat = stride->retreat;
    self->claim = stride->claim;
    self->yielding = stride->yielding;
    self->is_in_single_file = stride->is_in_single_file;
    pxmi_note_cornering(self, seconds);
    pxm_point turn = stride->velocity;
    double fretting = -CALMING;
    if (wish->manner == PXMI_GOES) {
        const double headway = pxmi_dot(stride->velocity, self->way);
        const bool creeps = headway < (HELD_UP + FIRM_HELD_UP * self->firmness) * wish->speed;
        if (wish->is_stalled || headway < HELD_UP * wish->speed || (creeps && !stride->queues))
            fretting = stride->queues ? IN_LINE : 1;
        else if (creeps && self->pressure > PRESSED)
            fretting = 0;
        turn = pxmi_plus(turn, pxmi_scaled(self->way, 0.3));
    }
    self->impatience = PXMI_CLAMP(self->impatience + fretting * seconds, 0, PXMI_MOST_IMPATIENCE);
    self->facing = pxmi_unit_or(
        pxmi_plus(self->facing, pxmi_scaled(turn, 2 * seconds / TURNING_SECONDS)), self->facing);
}
