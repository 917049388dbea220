/* Whether a route can be walked at all, with every door open. */
#include "crowd/internal.h"

/* So many points of a place are tried as a start, and so many fields kept at hand for a route. */
enum {
    STARTS_TRIED = 200,
    FIELDS_AT_HAND = 64
};

double pxmi_spacing_for(const pxm_crowd *crowd, double radius)
{
    return radius <= crowd->options.body_radius
               ? crowd->ground.options.spacing
               : ceil(radius / PXMI_RADIUS_STEP - 1e-6) * PXMI_RADIUS_STEP + PXMI_WALL_GAP;
}

pxmi_field_key pxmi_key_for(const pxm_crowd *crowd, uint32_t place, pxmi_build build,
                            bool minds_doors)
{
    return (pxmi_field_key){pxmi_spacing_for(crowd, build.radius), place,
                            build.is_step_free ? PXMI_STEP_FREE : PXMI_ON_FOOT,
                            .minds_doors = minds_doors && crowd->ground.known.count > 0};
}

pxm_status pxmi_prepare_reach(pxm_crowd *crowd, const pxmi_route *route, double radius)
{
    if (!route)
        return pxmi_lay_walls(&crowd->ground);
    /* Any network will do, since all doors count as open. */
    PXMI_TRY(crowd->ground.network ? pxmi_lay_walls(&crowd->ground)
                                   : pxmi_know_ways(crowd, NULL, 0));
    for (uint32_t leg = 0; leg < route->count; leg++)
        for (uint32_t end = 0; end < pxmi_ends_at(crowd, route->legs[leg].place); end++)
            PXMI_TRY(pxmi_prepare_goal(&crowd->ground, route->legs[leg].place + end,
                                       pxmi_spacing_for(crowd, radius)));
    return pxmi_reserve_fields(
        &crowd->ground, PXMI_MOST_NEW_WAYS + PXMI_MIN(route->count, (uint32_t)FIELDS_AT_HAND));
}

static bool can_reach(pxm_crowd *crowd, uint32_t place, pxmi_build build, pxmi_whereabouts from)
{
    for (uint32_t end = 0; end < pxmi_ends_at(crowd, place); end++) {
        const pxmi_field_key key = pxmi_key_for(crowd, place + end, build, false);
        if (pxmi_fits_end(crowd, place, end, build.radius) &&
            pxmi_can_reach(&crowd->ground, pxmi_borrow_field(&crowd->ground, &key), from))
            return true;
    }
    return false;
}

uint32_t pxmi_out_of_reach(pxm_crowd *crowd, const pxmi_route *route, pxmi_build build,
                           pxmi_whereabouts from)
{
    for (uint32_t first = 0, end; route && first < route->count; first = end) {
        bool is_reached = false;
        end = pxmi_next_stage(route, first);
        /* Where a leg is drawn, each that has a share must do. */
        const bool is_drawn = route->terms && route->terms[first].pick == PXMI_BY_SHARE;
        for (uint32_t leg = first; leg < end && (is_drawn || !is_reached); leg++) {
            const bool reaches = can_reach(crowd, route->legs[leg].place, build, from);
            if (is_drawn && !reaches && route->terms[leg].given.share > 0)
                return route->legs[leg].place;
            is_reached |= reaches;
        }
        if (!is_reached)
            return route->legs[first].place;
    }
    return 0;
}

static pxm_status refuse(const pxm_crowd *crowd, uint32_t place, const char *start,
                         pxmi_build build)
{
    const pxmi_place *barred = &crowd->ground.places[place - 1];
    char width[PXMI_BUILD_WORDS] = "";
    if (build.radius > crowd->options.body_radius)
        pxmi_format(width, sizeof width,
                    " with a body of that radius, which needs ways %.2f m wide",
                    2 * pxmi_spacing_for(crowd, build.radius));
    return PXMI_FAIL(
        PXM_ERROR_BLOCKED, "the place at (%.12g, %.12g)%s cannot be reached from %s%s%s%s",
        barred->points[0].x, barred->points[0].y, PXMI_ON_FLOOR(&crowd->ground, barred->floor),
        start, build.is_step_free ? " without steps" : "", width,
        pxmi_has_one_ways(&crowd->ground) ? "; one-way zones and flights count" : "");
}

pxm_status pxmi_check_reach(pxm_crowd *crowd, const pxmi_route *route, pxmi_build build,
                            pxmi_whereabouts from)
{
    PXMI_TRY(pxmi_prepare_reach(crowd, route, build.radius));
    const uint32_t barred = pxmi_out_of_reach(crowd, route, build, from);
    if (!barred)
        return PXM_OK;
    char start[2 * PXMI_BUILD_WORDS];
    pxmi_format(start, sizeof start, "(%.12g, %.12g)%s", from.point.x, from.point.y,
                PXMI_ON_FLOOR(&crowd->ground, from.floor));
    return refuse(crowd, barred, start, build);
}

/* A place may lie in several rooms that are not joined. */
static uint32_t out_of_reach_from(pxm_crowd *crowd, const pxmi_route *route, pxmi_build build,
                                  uint32_t place)
{
    const pxmi_goal *goal =
        pxmi_goal_of(&crowd->ground, place, pxmi_spacing_for(crowd, build.radius));
    uint32_t barred = 1;
    for (uint32_t i = 0; barred && i < STARTS_TRIED + goal->piece_count; i++) {
        const pxm_point start = i < STARTS_TRIED
                                    ? pxmi_draw_point(&crowd->ground, goal, pxmi_mix(i))
                                    : pxmi_middle_of(goal->pieces[i - STARTS_TRIED].segment);
        barred = pxmi_out_of_reach(crowd, route, build, (pxmi_whereabouts){goal->floor, start});
    }
    return barred;
}

pxm_status pxmi_check_reach_from(pxm_crowd *crowd, const pxmi_route *route, pxmi_build build,
                                 uint32_t place)
{
    const uint32_t barred = out_of_reach_from(crowd, route, build, place);
    return barred ? refuse(crowd, barred, "the source", build) : PXM_OK;
}

pxm_status pxmi_check_stages(pxm_crowd *crowd, const pxmi_route *route)
{
    if (pxmi_next_stage(route, 0) < route->count)
        PXMI_TRY(pxmi_prepare_reach(crowd, route, 0));
    for (uint32_t first = 0, next; (next = pxmi_next_stage(route, first)) < route->count;
         first = next) {
        const pxmi_route stage = {route->legs + next, route->terms + next,
                                  .count = pxmi_next_stage(route, next) - next};
        uint32_t barred = 1;
        for (uint32_t leg = first; barred && leg < next; leg++)
            barred = out_of_reach_from(crowd, &stage, (pxmi_build){0}, route->legs[leg].place);
        if (barred)
            return refuse(crowd, barred, first ? "the stage before it" : "the start of the route",
                          (pxmi_build){0});
    }
    return PXM_OK;
}
