/* Gathers the walls and people round a pedestrian. */
#include "walking/view.h"

/* Sight grows or shrinks until about so many people are in it. */
static const int USUAL_NEIGHBOURS = 9;
static const double SIGHT_CHANGES[] = {1.1, 0.9};
/* With so many in sight, somebody is fully in company. */
static const float FULL_COMPANY = 3;
/* People look this many metres ahead, and farther by twice the distance that they will not break.
 */
static const double FARTHEST_SIGHT = 4;
/* They notice this far behind, and farther by that distance. */
static const double SIGHT_BEHIND = 0.7;

/* The metres that people want beyond a berth and their body, to pass between it and a wall. */
static const double PASSING_ROOM = 0.3;

enum {
    BERTHS_TRIED = 20
};

/* Returns how many walls were written to `screens`, in the view's frame. */
static int find_walls(pxmi_view *view, pxmi_segment screens[PXMI_MOST_WALLS])
{
    const pxmi_walls *walls = view->wish->walls;
    const pxm_point here = view->self->position;
    const double spacing = pxmi_spacing_of(view), reach = spacing + PXMI_WALL_SIGHT;
    size_t count;
    const uint32_t *near = pxmi_walls_near(pxmi_index_for(walls, reach), here, &count);
    int found = 0;
    view->nearest_wall = (float)PXMI_WALL_SIGHT;
    for (size_t w = 0; w < count; w++) {
        const pxmi_segment wall = walls->segments[near[w]];
        const pxm_point offset = pxmi_minus(pxmi_nearest_on(wall, here), here);
        const double distance = pxmi_length(offset);
        if ((walls->passes[near[w]] & view->wish->pass) || distance > reach || distance < 1e-9)
            continue;
        if (found == 0 || distance - spacing < view->nearest_wall) {
            view->nearest_wall = (float)(distance - spacing);
            view->nearest_wall_number = near[w];
        }
        /* Of too many, the farthest gives up its turn. */
        int at = found;
        if (found == PXMI_MOST_WALLS) {
            at = 0;
            for (int other = 1; other < found; other++)
                at = view->wall_gap[other] > view->wall_gap[at] ? other : at;
            if (view->wall_gap[at] < distance - spacing)
                continue;
        }
        found = PXMI_MAX(found, at + 1);
        const pxm_point towards = pxmi_to_body(view->forward, pxmi_scaled(offset, 1 / distance));
        view->wall_x[at] = (float)towards.x;
        view->wall_y[at] = (float)towards.y;
        view->wall_gap[at] = (float)(distance - spacing);
        screens[at] = (pxmi_segment){pxmi_to_body(view->forward, pxmi_minus(wall.from, here)),
                                     pxmi_to_body(view->forward, pxmi_minus(wall.to, here))};
    }
    view->left = view->right = (float)reach + 1;
    for (int w = 0; w < found; w++) {
        float *side = view->wall_y[w] > 0 ? &view->left : &view->right;
        if (fabsf(view->wall_y[w]) > 0.7F)
            *side = PXMI_MIN(*side, view->wall_gap[w]);
    }
    return view->wall_count = found;
}

/* Those who are steered are noticed from afar and from behind, however many others are nearer. */
static void add_steered(pxmi_view *view)
{
    const pxmi_throng *throng = view->throng;
    const int others = view->count;
    for (pxmi_search s = pxmi_search_near(&throng->steered, view->listed_at,
                                          throng->widest_berth + PXMI_BERTH_SIGHT);
         pxmi_next_run(&s) && view->count < PXMI_MOST_SEEN;) {
        const uint32_t index = s.at->item;
        const double metres = pxmi_distance(s.at->position, view->listed_at);
        bool is_new = metres < throng->bodies[index].berth + PXMI_BERTH_SIGHT;
        for (int j = 0; j < others; j++)
            is_new &= view->seen[j] != index;
        const pxm_point here = view->self->position;
        if (is_new && pxmi_sees(view->wish->walls, here,
                                pxmi_plus(here, pxmi_minus(s.at->position, view->listed_at)),
                                view->wish->pass))
            view->seen[view->count++] = index;
    }
}

/* Its berth, or as much of it as the walls leave to pass on one side. */
static float berth_for(const pxmi_view *view, int j)
{
    const pxmi_vector at = pxmi_seen_at(view, j);
    const pxm_point there = pxmi_plus(view->self->position, pxmi_in_world(view, at.x, at.y));
    const pxm_point left = pxmi_left_of(view->forward);
    const double beyond = pxmi_spacing_of(view) + PASSING_ROOM;
    float berth = pxmi_seen(view, j)->berth;
    for (int tried = 0; tried < BERTHS_TRIED && berth > 0; tried++, berth *= 0.85F)
        for (int side = -1; side <= 1; side += 2)
            if (pxmi_sees(view->wish->walls, there,
                          pxmi_plus(there, pxmi_scaled(left, side * (berth + beyond))),
                          view->wish->pass))
                return berth;
    return berth;
}

static void drop_hidden(pxmi_view *view, const pxmi_segment *screens, int screen_count)
{
    const pxmi_walls *walls = view->wish->walls;
    /* The screens are the near walls alone. Who minds people beyond them needs a full look. */
    const double minded =
        view->own->signs & PXMI_SEEN_LINGERING ? pxmi_standing_distance(view) : view->own->rule;
    const double reach = pxmi_spacing_of(view) + PXMI_WALL_SIGHT;
    if (screen_count == 0 && minded <= reach)
        return;
    int kept = 0;
    for (int j = 0; j < view->count; j++) {
        const pxm_point at = pxmi_seen_point(view, j), here = view->self->position;
        bool hidden = false;
        for (int s = 0; s < screen_count; s++)
            hidden |= pxmi_segments_meet((pxmi_segment){{0, 0}, at}, screens[s]);
        if (minded > reach && !hidden && pxmi_dot(at, at) > reach * reach)
            hidden = !pxmi_sees(walls, here, pxmi_plus(here, pxmi_in_world(view, at.x, at.y)),
                                view->wish->pass);
        view->seen[kept] = view->seen[j];
        kept += !hidden;
    }
    view->count = kept;
}

static float distance_to_halted(const pxmi_view *view)
{
    const pxm_point way = pxmi_to_body(view->forward, view->self->way);
    double nearest = INFINITY;
    for (int j = 0; j < view->count; j++) {
        const pxm_point at = pxmi_seen_point(view, j);
        const uint32_t own = view->wish->goal, other = pxmi_seen(view, j)->goal;
        /* Only those who are nearer count, or two could stop behind each other for ever. */
        const bool is_ahead =
            !((own | other) & PXMI_GATHERING) ||
            (own == other && pxmi_seen(view, j)->remaining < view->wish->remaining);
        if ((pxmi_seen(view, j)->signs & PXMI_SEEN_HALTED) && is_ahead &&
            pxmi_dot(at, way) > 0.7 * pxmi_length(at))
            nearest = fmin(nearest, pxmi_length(at));
    }
    return (float)nearest;
}

void pxmi_look(pxmi_view *view, pxmi_stride *stride)
{
    const bool goes = view->own->signs & PXMI_SEEN_GOING;
    pxmi_segment screens[PXMI_MOST_WALLS];
    const int screen_count = find_walls(view, screens);
    if (!view->wish->decides)
        return;

    const double behind = view->own->radius + SIGHT_BEHIND + view->own->rule;
    /* Those who linger must see all whom they mind, or they would pace at the edge of their sight.
     */
    const double farthest =
        goes ? FARTHEST_SIGHT + 2 * view->own->rule
             : PXMI_MAX(0.7 * FARTHEST_SIGHT, 1.4 * pxmi_standing_distance(view));
    double sight = PXMI_CLAMP(view->self->sight, view->own->radius + SIGHT_BEHIND, farthest);
    int seen;
    for (;; sight *= 0.8) {
        /* Those who walk look ahead, so the circle that they see lies mostly there. */
        const double shift = goes && sight > behind ? (sight - behind) / 2 : 0;
        const pxmi_vector centre = {(float)(shift * view->forward.x),
                                    (float)(shift * view->forward.y)};
        seen = view->throng->kernels->list_people(view, centre, (float)(sight - shift), view->seen,
                                                  PXMI_MOST_SEEN);
        if (seen <= PXMI_MOST_SEEN || sight < 0.01)
            break;
    }
    view->count = PXMI_MIN(seen, PXMI_MOST_SEEN);
    drop_hidden(view, screens, screen_count);

    stride->company = PXMI_MIN((float)view->count * (1 / FULL_COMPANY), 1);
    stride->sight = (float)PXMI_MIN(sight * SIGHT_CHANGES[seen > USUAL_NEIGHBOURS], farthest);
    if (view->throng->widest_berth > 0 && view->wish->manner <= PXMI_LINGERS)
        add_steered(view);
    uint32_t masked = 0, signs = 0;
    for (int j = 0; j < view->count; j++) {
        masked += pxmi_seen(view, j)->signs & PXMI_SEEN_MASKED;
        signs |= pxmi_seen(view, j)->signs;
    }
    view->signs = signs;
    for (int j = 0; goes && (signs & PXMI_SEEN_STEERED) && j < PXMI_MOST_SEEN; j++)
        view->berths[j] = j < view->count ? berth_for(view, j) : 0;
    for (int lane = 0; lane < PXMI_MOST_LANES; lane++)
        view->seen[view->count + lane] = view->index;
    stride->masked_share = view->count ? (float)masked / (float)view->count : -1;
    stride->to_halted = view->wish->must_halt ? distance_to_halted(view) : INFINITY;
}
