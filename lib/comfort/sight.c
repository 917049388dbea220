/* The walls that hide people from each other. */
#include "comfort/internal.h"

/* Longer lines of sight are checked piece by piece. */
static const double INDEX_REACH = 3;

const pxmi_screen *pxmi_screen_on(const pxm_comfort *comfort, double floor)
{
    const pxmi_screen *any = NULL;
    for (const pxmi_screen *s = comfort->screens; s < comfort->screens + comfort->screen_count;
         s++) {
        if (s->floor == floor)
            return s;
        any = isnan(s->floor) ? s : any;
    }
    return any;
}

pxm_status pxmi_set_screen(pxm_comfort *comfort, double floor, pxm_plan *plan)
{
    uint32_t at = 0;
    while (at < comfort->screen_count &&
           pxmi_floor_key(comfort->screens[at].floor) != pxmi_floor_key(floor))
        at++;
    const bool is_new = at == comfort->screen_count;
    if (!is_new && comfort->screens[at].plan == plan)
        return PXM_OK;
    PXMI_LIMIT("the number of plans", at, PXM_MAX_CROWD_FLOORS);
    PXMI_RESERVE(&comfort->handle.heap, comfort->screens, (size_t)at + 1);
    pxmi_screen made = is_new ? (pxmi_screen){.floor = floor} : comfort->screens[at];
    PXMI_TRY(pxmi_index_walls(&made.index, &comfort->handle.heap, plan->walls, plan->wall_count,
                              plan->box, INDEX_REACH));
    pxmi_handle_retain(&plan->handle);
    pxm_plan_destroy(made.plan);
    made.plan = plan;
    comfort->screens[at] = made;
    comfort->screen_count += is_new;
    return PXM_OK;
}

pxm_status pxm_comfort_set_plan(pxm_comfort *comfort, double floor, pxm_plan *plan)
{
    PXMI_TRY(pxmi_comfort_check_idle(comfort));
    PXMI_NOT_NULL(plan);
    return pxmi_set_screen(comfort, floor, plan);
}

/* A line of sight must go into a wall and out of one. So somebody whom a recording puts just inside
 * a wall still sees the room. */
bool pxmi_is_hidden(const pxmi_screen *screen, pxm_point from, pxm_point to)
{
    if (!screen)
        return false;
    const pxmi_segment sight = {from, to};
    const int pieces = 1 + (int)fmin(pxmi_distance(from, to) / (2 * INDEX_REACH), 1000);
    bool goes_in = false, comes_out = false;
    for (int piece = 0; piece < pieces && !(goes_in && comes_out); piece++) {
        size_t count;
        const uint32_t *near =
            pxmi_walls_near(&screen->index, pxmi_between(from, to, (piece + 0.5) / pieces), &count);
        for (size_t w = 0; w < count; w++) {
            const pxmi_segment wall = screen->plan->walls[near[w]];
            if (!pxmi_segments_meet(sight, wall))
                continue;
            goes_in |= pxmi_turn(wall, to) < 0;
            comes_out |= pxmi_turn(wall, from) < 0;
        }
    }
    return goes_in && comes_out;
}

bool pxmi_is_in_the_open(const pxmi_screen *screen, pxm_point point, double reach)
{
    if (!screen || reach > INDEX_REACH)
        return !screen;
    size_t count;
    const uint32_t *near = pxmi_walls_near(&screen->index, point, &count);
    bool is_open = true;
    for (size_t w = 0; w < count; w++)
        is_open &= !pxmi_boxes_meet(pxmi_box_of(screen->plan->walls[near[w]]),
                                    pxmi_box_grown((pxmi_box){point, point}, reach));
    return is_open;
}
