/* Ends deadlocks. Somebody who is held up claims the way, and those in it with a weaker claim step
 * aside or back. They pass the claim on, so a whole file backs out of a passage. Of two claims the
 * same one always wins, so nobody goes to and fro. */
#include "walking/view.h"

/* A claim is a number. Its top bit says that it comes from where nobody can pass, and the next that
 * its maker was cornered. The middle bits are the seniority. The low bits count down as it is
 * passed on, so none goes round for ever. */
#define FROM_SINGLE_FILE (1ULL << 63)
#define WAS_CORNERED (1ULL << 62)
enum {
    HAND_OVERS = 63
};

/* After so many seconds of being held up, people claim the way. */
static const float CLAIMING_SECONDS = 1.5F;
/* Somebody is in the way within this gap ahead, and this gap to the side. */
static const float GAP_AHEAD = 0.15F, GAP_ASIDE = 0.02F;
/* Before somebody in single file, those who come the other way keep this much clear. */
static const float CLEARED_GAP = 0.5F, CLEARED_ASIDE = 0.2F;
/* A retreat leads this far to the side for each metre back. */
static const float SIDEWAYS = 0.7F;

/* At this speed, people edge round somebody who is steered. */
static const double EDGING_SPEED = 0.5;

/* Who cannot retreat for so many seconds, as in a dead end, has the right of way for so many. */
static const double CORNERED_SECONDS = 15, RIGHT_OF_WAY_SECONDS = 20;

static uint64_t own_claim(const pxmi_pedestrian *self, const pxmi_wish *wish)
{
    if (wish->manner != PXMI_GOES ||
        (self->impatience <= CLAIMING_SECONDS && !self->is_in_single_file))
        return 0;
    const uint64_t rank = (WAS_CORNERED - 1) & ~((HAND_OVERS + 1) * wish->seniority);
    if (self->right_of_way > 0)
        return rank | WAS_CORNERED | FROM_SINGLE_FILE;
    return self->is_in_single_file ? rank | FROM_SINGLE_FILE : rank;
}

uint64_t pxmi_claim_of(const pxmi_pedestrian *self, const pxmi_wish *wish)
{
    return self->yielding == PXMI_HOLDS_BACK ? 0 : PXMI_MAX(own_claim(self, wish), self->claim);
}

static bool can_be_passed_on(uint64_t claim)
{
    return claim % (HAND_OVERS + 1) > 0;
}

/* In single file a claim lasts while somebody backs off before it. It also serves those who follow,
 * so that they all get through in one go. */
static uint64_t lasting_claim(const pxmi_view *view)
{
    const uint64_t own = view->own->claim;
    uint64_t claim = 0;
    for (int j = 0; j < view->count; j++) {
        const pxmi_body *other = pxmi_seen(view, j);
        if (other->claim < FROM_SINGLE_FILE || pxmi_seen_at(view, j).x <= 0)
            continue;
        if (pxmi_retreats(other) && other->claim < own &&
            (other->claim | HAND_OVERS) == (own | HAND_OVERS))
            claim = PXMI_MAX(claim, own);
        if (!pxmi_retreats(other) && can_be_passed_on(other->claim) &&
            pxmi_in_view(view, other->way).x > 0.7F)
            claim = PXMI_MAX(claim, other->claim - 1);
    }
    return claim;
}

/* The direction nearest to `way` that leads into no wall close by. */
static pxm_point along_walls(const pxmi_view *view, pxm_point way)
{
    for (int w = 0; w < view->wall_count; w++) {
        const pxm_point towards = {view->wall_x[w], view->wall_y[w]};
        const double excess = pxmi_dot(way, towards) - 5 * PXMI_MAX(view->wall_gap[w], 0);
        if (excess > 0)
            way = pxmi_minus(way, pxmi_scaled(towards, excess));
    }
    return pxmi_unit_or(way, (pxm_point){0, 0});
}

typedef enum {
    OUT_OF_THE_WAY,
    AT_THE_MOUTH, /* of a passage that the other is coming out of */
    IN_THE_WAY,
    WEDGED /* side by side with the other */
} hindrance;

/* Somebody with a stronger claim, in the view's frame. */
typedef struct {
    const pxmi_body *body;
    pxm_point way;
    pxm_point from_them; /* to the pedestrian */
    bool is_left;        /* the pedestrian's own way leads away from them */
} claimant;

static hindrance hindrance_to(const pxmi_view *view, const claimant *other, pxm_point own_way,
                              bool is_in_single_file)
{
    const pxmi_body *own = view->own, *body = other->body;
    const pxm_point seen = pxmi_to_body(other->way, other->from_them);
    const double distance = pxmi_length(seen), gap = distance - own->radius - body->radius;
    const bool must_clear = body->claim >= FROM_SINGLE_FILE && !other->is_left &&
                            pxmi_dot(own_way, other->way) < 0.5 &&
                            (!pxmi_retreats(body) || is_in_single_file);
    if (distance < own->core + body->core + 0.04 && seen.x > -0.6 * distance)
        return WEDGED;
    if (seen.x <= 0 ||
        gap > (must_clear ? CLEARED_GAP + (pxmi_retreats(body) ? 0 : 0.5) : GAP_AHEAD))
        return OUT_OF_THE_WAY;
    const double aside = fabs(seen.y) - own->core - body->core;
    if (aside <= (must_clear ? CLEARED_ASIDE : GAP_ASIDE) && gap <= CLEARED_GAP)
        return IN_THE_WAY;
    return must_clear ? AT_THE_MOUTH : OUT_OF_THE_WAY;
}

static pxm_point retreat_from(const pxmi_view *view, const claimant *other, pxm_point own_way,
                              hindrance how)
{
    if (how == WEDGED)
        return along_walls(view, pxmi_minus(pxmi_unit_or(other->from_them, (pxm_point){0, 0}),
                                            pxmi_scaled(own_way, 0.7)));
    /* Where it is narrow all go to the other's left, so that one side is clear. */
    const bool goes_right = pxmi_cross(other->way, other->from_them) < 0 &&
                            view->left + view->right > 4 * view->own->core;
    const pxm_point left = {-other->way.y, other->way.x};
    return along_walls(view,
                       pxmi_plus(other->way, pxmi_scaled(left, goes_right ? -SIDEWAYS : SIDEWAYS)));
}

static bool meets_anybody(const pxmi_view *view)
{
    for (int j = 0; j < view->count; j++)
        if (pxmi_seen_at(view, j).x > 0 && pxmi_in_view(view, pxmi_seen(view, j)->way).x < -0.7F)
            return true;
    return false;
}

/* Whether it is where nobody can pass. Where that is only just possible, people take turns too. */
static bool finds_single_file(const pxmi_view *view)
{
    const pxmi_pedestrian *self = view->self;
    const double passing = view->own->core + pxmi_core_radius(&view->throng->gait, 0);
    const double leeway = view->left + view->right;
    return leeway < 1.05 * passing ||
           (leeway < 1.5 * passing && (self->is_in_single_file ||
                                       self->impatience > CLAIMING_SECONDS || meets_anybody(view)));
}

void pxmi_heed_claims(const pxmi_view *view, pxmi_stride *stride)
{
    stride->is_in_single_file = finds_single_file(view);
    if (!(view->signs & PXMI_SEEN_CLAIMING))
        return;
    if (stride->is_in_single_file && !pxmi_retreats(view->own) && view->wish->manner == PXMI_GOES)
        stride->claim = lasting_claim(view);
    const uint64_t own = PXMI_MAX(own_claim(view->self, view->wish), stride->claim);
    uint64_t strongest = own;
    const pxm_point own_way = pxmi_to_body(view->forward, view->self->way);
    for (int j = 0; j < view->count; j++) {
        const pxmi_body *body = pxmi_seen(view, j);
        if (body->claim <= strongest || !can_be_passed_on(body->claim))
            continue;
        const pxmi_vector way = pxmi_in_view(view, body->way);
        const pxm_point from_them = pxmi_scaled(pxmi_seen_point(view, j), -1);
        const claimant other = {body,
                                {way.x, way.y},
                                from_them,
                                pxmi_dot(own_way, from_them) > 0.2 * pxmi_length(from_them)};
        const hindrance how = hindrance_to(view, &other, own_way, stride->is_in_single_file);
        if (how == AT_THE_MOUTH && strongest == own && view->wish->manner == PXMI_GOES)
            stride->yielding = PXMI_HOLDS_BACK;
        if (how < IN_THE_WAY)
            continue;
        strongest = body->claim;
        stride->claim = body->claim - 1;
        const pxm_point retreat = retreat_from(view, &other, own_way, how);
        stride->retreat = pxmi_in_world(view, retreat.x, retreat.y);
        stride->yielding =
            other.is_left || pxmi_length(retreat) == 0 ? PXMI_GOES_ON : PXMI_RETREATS;
    }
}

static bool has_room_beside(const pxmi_view *view, pxm_point at, double aside)
{
    const pxm_point there = pxmi_plus(view->self->position, pxmi_in_world(view, at.x, at.y));
    return pxmi_sees(view->wish->walls, there, pxmi_plus(there, pxmi_in_world(view, 0, aside)),
                     view->wish->pass);
}

pxm_point pxmi_edge_round(const pxmi_view *view, pxm_point wanted)
{
    for (int j = 0; j < view->count && view->self->impatience > CLAIMING_SECONDS; j++) {
        const pxmi_body *other = pxmi_seen(view, j);
        const pxm_point at = pxmi_seen_point(view, j);
        const double touching = view->own->radius + other->radius, distance = pxmi_length(at);
        if (!(other->signs & PXMI_SEEN_STEERED) || at.x <= 0 || fabs(at.y) > touching ||
            distance > touching + 2 * GAP_AHEAD || pxmi_in_view(view, other->velocity).x > 0.1F)
            continue;
        for (int tried = 0, side = at.y > 0 ? -1 : 1; tried < 2; tried++, side = -side)
            if (has_room_beside(view, at, side * (touching + pxmi_spacing_of(view))))
                return pxmi_scaled(pxmi_left_of(pxmi_in_world(view, at.x, at.y)),
                                   side * EDGING_SPEED / distance);
    }
    return wanted;
}

void pxmi_note_cornering(pxmi_pedestrian *self, double seconds)
{
    const bool is_cornered = self->yielding == PXMI_RETREATS && pxmi_length(self->velocity) < 0.05;
    self->cornered = PXMI_MAX(self->cornered + (is_cornered ? seconds : -seconds), 0);
    self->right_of_way = PXMI_MAX(self->right_of_way - seconds, 0);
    if (self->cornered > CORNERED_SECONDS) {
        self->cornered = 0;
        self->right_of_way = RIGHT_OF_WAY_SECONDS;
    }
}
