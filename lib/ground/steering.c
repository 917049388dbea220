/* A course runs through corners and along walls. This bends it so that a body keeps clear of them.
 */
#include "ground/network.h"

double pxmi_tune[16]
    __attribute__((visibility("default"))) = {0.05, 0.9, 0.7, 2.8, 0.2, 0.9, 0.5, 8, 1, 0.2};
/* People aim to pass a corner this many metres farther off than they must. */
#define MARGIN pxmi_tune[0]
/* They drift away from a wall within this gap, at up to this slope, if they are to walk along it
 * for at least this many metres. */
#define SHY_GAP pxmi_tune[1]
#define SHY_SLOPE pxmi_tune[2]
#define SHY_LENGTH pxmi_tune[3]
/* They judge that at two points ahead, and the second counts for this share. */
#define FIRST_PROBE pxmi_tune[4]
#define SECOND_PROBE pxmi_tune[5]
#define SECOND_SHARE pxmi_tune[6]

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
    const double sine = fmin(radius / distance, 1), cosine = sqrt(1 - sine * sine);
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

/* How much nearer the walls are on the right than on the left, from -1 to 1. */
static double shyness_at(const pxmi_segment *walls, int count, pxm_point probe, pxm_point heading,
                         double spacing)
{
    const double reach = spacing + SHY_GAP;
    double nearness[2] = {0, 0};
    for (int w = 0; w < count; w++) {
        const pxm_point away = pxmi_minus(probe, pxmi_nearest_on(walls[w], probe));
        const double squared = pxmi_dot(away, away);
        if (squared >= reach * reach)
            continue;
        const double distance = sqrt(squared) + 1e-9, aside = pxmi_cross(heading, away) / distance;
        const double felt = fmin((reach - distance) / SHY_GAP, 1) * fabs(aside);
        nearness[aside < 0] = fmax(nearness[aside < 0], felt);
    }
    return nearness[0] - nearness[1];
}

/* Lists the near walls in the frame of the straight line, but for those that cross it. */
static int list_walls(const pxmi_walls *walls, const pxmi_helm *helm, pxm_point forward,
                      double distance, pxmi_segment near[MOST_NEAR], bool *is_blocked)
{
    const double reach = helm->spacing + 1.2;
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

pxm_point pxmi_steer(const pxmi_walls *walls, const pxmi_helm *helm, bool *is_blocked)
{
    const pxm_point line = pxmi_minus(helm->aim, helm->position);
    const double distance = pxmi_length(line);
    const pxm_point forward = distance > 1e-9 ? pxmi_scaled(line, 1 / distance) : helm->onwards;
    pxmi_segment near[MOST_NEAR];
    *is_blocked = false;
    const int count = list_walls(walls, helm, forward, distance, near, is_blocked);
    if (count == 0 && !helm->side)
        return forward;

    opening o = find_opening(near, count, helm, distance, helm->spacing + MARGIN);
    if (o.least > o.most)
        o = find_opening(near, count, helm, distance, helm->spacing);
    double sine = PXMI_CLAMP(0, o.least, o.most);
    if (o.least > o.most)
        sine = o.left_distance < o.right_distance ? o.most : o.least;
    pxm_point heading = {sqrt(fmax(1 - sine * sine, 0)), sine};

    if (count > 0) {
        double straightness = fmax(pxmi_dot(forward, helm->onwards), 0);
        straightness = pow(straightness, pxmi_tune[7]);
        const double length = distance + SHY_LENGTH * straightness * pxmi_tune[8];
        const pxm_point first = pxmi_scaled(heading, fmin(FIRST_PROBE, distance));
        const pxm_point second = pxmi_scaled(heading, fmin(SECOND_PROBE, distance));
        const double shyness =
            (1 - SECOND_SHARE) * shyness_at(near, count, first, heading, helm->spacing) +
            SECOND_SHARE * shyness_at(near, count, second, heading, helm->spacing);
        const double slope = SHY_SLOPE * shyness * fmin(length / SHY_LENGTH, 1);
        heading =
            pxmi_unit_or(pxmi_plus(heading, pxmi_scaled(pxmi_left_of(heading), slope)), heading);
    }
    return pxmi_to_body((pxm_point){forward.x, -forward.y}, heading);
}
