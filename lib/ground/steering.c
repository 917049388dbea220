/* A course runs through corners and along walls. This bends it so that a body keeps clear of them.
 * Among others people keep farther off than they must, or all would press along the inner wall. */
#include "ground/network.h"

/* People aim to pass a corner this many metres farther off than they must. */
static const double MARGIN = 0.04;
/* They drift away from a wall within this gap, at up to this slope, if they are to walk along it
 * for at least this many metres. These and the next were fitted to the laboratory runs. */
static const double SHY_GAP = 0.88, SHY_SLOPE = 0.56, SHY_LENGTH = 1.9;
/* They swing wide of a corner that they would pass within a berth, by this slope for each metre
 * that is missing. That is strongest this many metres before it. */
static const double SWINGING_SLOPE = 0.235, BERTH = 2.3, SWINGING_METRES = 2.3;
/* They turn from costlier ground within this many metres, by up to this slope. */
static const double VERGE = 0.5, VERGE_SLOPE = 0.6;
/* Walls count within this many metres of the body. */
static const double WALL_REACH = 1.2;

enum {
    MOST_NEAR = 48
};

/* The sines of the angles from the straight line between which a body passes all corners. */
typedef struct {
    double least, most;
    double right_distance, left_distance; /* of the corners that set them */
} opening;

/* `corner` is in the frame of the straight line, and is to be passed on the left for a side of 1.
 */
static void pass_corner(opening *o, pxm_point corner, int side, double radius)
{
    const double distance = pxmi_length(corner) + 1e-9;
    const double sine = PXMI_MIN(radius / distance, 1), cosine = sqrt(1 - sine * sine);
    const double bound = (corner.y * cosine - side * corner.x * sine) / distance;
    if (side > 0 && bound < o->most) {
        o->most = bound;
        o->left_distance = distance;
    } else if (side < 0 && bound > o->least) {
        o->least = bound;
        o->right_distance = distance;
    }
}

static opening find_opening(const pxmi_segment *walls, int count, const pxmi_helm *helm,
                            double distance, double radius)
{
    opening o = {-1, 1, INFINITY, INFINITY};
    if (helm->side)
        pass_corner(&o, (pxm_point){distance, 0}, helm->side, radius);
    for (int w = 0; w < count; w++)
        for (int end = 0; end < 2; end++) {
            const pxm_point corner = end ? walls[w].to : walls[w].from;
            if (corner.x > 0 && corner.x < distance && fabs(corner.y) < 2 * radius)
                pass_corner(&o, corner, corner.y > 0 ? 1 : -1, radius);
        }
    return o;
}

/* The slope by which near walls turn somebody to the left. */
static double drift_for(const pxmi_segment *walls, int count, pxm_point heading, double distance,
                        double spacing)
{
    const double reach = spacing + SHY_GAP;
    double nearness[2] = {0, 0};
    for (int w = 0; w < count; w++) {
        const pxm_point nearest = pxmi_nearest_on(walls[w], (pxm_point){0, 0});
        const double squared = pxmi_dot(nearest, nearest);
        if (squared >= reach * reach)
            continue;
        const double metres = sqrt(squared) + 1e-9, left = pxmi_cross(heading, nearest) / metres;
        const double felt = PXMI_MIN((reach - metres) / SHY_GAP, 1) * fabs(left);
        nearness[left > 0] = PXMI_MAX(nearness[left > 0], felt);
    }
    return SHY_SLOPE * (nearness[0] - nearness[1]) * PXMI_MIN(distance / SHY_LENGTH, 1);
}

/* Lists the near walls in the frame of the straight line, but for those that cross it. */
static int list_walls(const pxmi_walls *walls, const pxmi_helm *helm, pxm_point forward,
                      double distance, pxmi_segment near[MOST_NEAR], bool *is_blocked)
{
    const double reach = helm->spacing + WALL_REACH;
    size_t count;
    const uint32_t *listed = pxmi_walls_near(pxmi_index_for(walls, reach), helm->position, &count);
    int found = 0;
    for (size_t w = 0; w < count && found < MOST_NEAR; w++) {
        if (walls->passes[listed[w]] & helm->pass)
            continue;
        const pxmi_segment world = walls->segments[listed[w]];
        const pxmi_segment wall = {pxmi_to_body(forward, pxmi_minus(world.from, helm->position)),
                                   pxmi_to_body(forward, pxmi_minus(world.to, helm->position))};
        const pxm_point nearest = pxmi_nearest_on(wall, (pxm_point){0, 0});
        if (pxmi_dot(nearest, nearest) > reach * reach)
            continue;
        if ((wall.from.y > 0) != (wall.to.y > 0)) {
            const double x = pxmi_cross(wall.from, wall.to) / (wall.to.y - wall.from.y);
            if (x > 0 && x < distance) {
                *is_blocked |= !walls->doors[listed[w]];
                continue;
            }
        }
        near[found++] = wall;
    }
    return found;
}

/* The slope by which corners ahead turn somebody to the left. */
static double swing_for(const pxmi_mesh *mesh, const pxmi_helm *helm, pxm_point forward,
                        double distance)
{
    size_t count;
    const uint32_t *near = pxmi_walls_near(&mesh->corner_index, helm->position, &count);
    /* A corner that the way turns sharply round is best taken close. */
    const double straightness = helm->side ? PXMI_MAX(pxmi_dot(forward, helm->onwards), 0) : 1;
    const double farthest = PXMI_MIN(distance + 0.02, PXMI_CORNER_SIGHT);
    double missing[2] = {0, 0};
    for (size_t c = 0; c < count; c++) {
        const pxm_point at =
            pxmi_to_body(forward, pxmi_minus(mesh->corners[near[c]].from, helm->position));
        if (at.x <= 0 || at.x > farthest || fabs(at.y) > BERTH)
            continue;
        const double weight = at.x < SWINGING_METRES ? at.x / SWINGING_METRES
                                                     : (PXMI_CORNER_SIGHT - at.x) /
                                                           (PXMI_CORNER_SIGHT - SWINGING_METRES);
        const double felt =
            (BERTH - fabs(at.y)) * weight * (at.x > distance - 0.3 ? straightness : 1);
        missing[at.y > 0] = PXMI_MAX(missing[at.y > 0], felt);
    }
    return SWINGING_SLOPE * (missing[0] - missing[1]);
}

static double cost_at(const pxmi_network *network, pxmi_footing from, pxm_point offset)
{
    const pxmi_mesh *mesh = &network->meshes[from.floor];
    const uint32_t triangle =
        pxmi_find_triangle(&mesh->triangles, from.triangle, pxmi_plus(from.point, offset));
    return mesh->terrain[mesh->is_walkable[triangle] ? triangle : from.triangle].cost;
}

/* The slope by which costlier ground on the right turns somebody to the left. */
static double avoidance_for(const pxmi_network *network, pxmi_footing from, pxm_point forward)
{
    const pxm_point ahead = pxmi_scaled(forward, VERGE), left = pxmi_left_of(ahead);
    const double on_left = cost_at(network, from, pxmi_plus(ahead, left));
    const double on_right = cost_at(network, from, pxmi_minus(ahead, left));
    return VERGE_SLOPE * (on_right - on_left) / PXMI_MAX(on_left, on_right);
}

static pxm_point past_corners(const pxmi_segment *walls, int count, const pxmi_helm *helm,
                              double distance)
{
    opening o = find_opening(walls, count, helm, distance, helm->spacing + MARGIN);
    if (o.least > o.most)
        o = find_opening(walls, count, helm, distance, helm->spacing);
    double sine = PXMI_CLAMP(0, o.least, o.most);
    if (o.least > o.most)
        sine = o.left_distance < o.right_distance ? o.most : o.least;
    return (pxm_point){sqrt(PXMI_MAX(1 - sine * sine, 0)), sine};
}

static pxm_point steer(const pxmi_ground *ground, const pxmi_helm *helm, bool *is_blocked)
{
    const uint32_t floor = helm->floor;
    const pxm_point line = pxmi_minus(helm->aim, helm->position);
    const double distance = pxmi_length(line);
    const pxm_point forward = distance > 1e-9 ? pxmi_scaled(line, 1 / distance) : helm->onwards;
    pxmi_segment near[MOST_NEAR];
    *is_blocked = false;
    const int count = list_walls(pxmi_present_walls(&ground->floors[floor]), helm, forward,
                                 distance, near, is_blocked);
    pxm_point heading =
        count > 0 || helm->side ? past_corners(near, count, helm, distance) : (pxm_point){1, 0};
    double slope = 0;
    if (helm->shyness > 0)
        slope = swing_for(&ground->network->meshes[floor], helm, forward, distance) +
                (count > 0 ? drift_for(near, count, heading, distance, helm->spacing) : 0);
    if (helm->shyness > 0 && ground->floors[floor].has_zones)
        slope += avoidance_for(ground->network,
                               pxmi_footing_at(ground->network,
                                               (pxmi_whereabouts){floor, helm->position},
                                               helm->triangle),
                               forward);
    if (slope != 0)
        heading = pxmi_unit_or(
            pxmi_plus(heading, pxmi_scaled(pxmi_left_of(heading), helm->shyness * slope)), heading);
    return pxmi_to_body((pxm_point){forward.x, -forward.y}, heading);
}

pxm_point pxmi_steer(const pxmi_ground *ground, const pxmi_helm *helm, bool *is_blocked)
{
    const pxm_point way = steer(ground, helm, is_blocked);
    pxmi_helm detour;
    if (!ground->floors[helm->floor].differs || !pxmi_find_detour(ground, helm, &detour))
        return way;
    return steer(ground, &detour, &(bool){false});
}
