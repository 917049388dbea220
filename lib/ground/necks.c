/* Finds the necks of a floor, and says what it costs to pass one.
 *
 * A line from a corner to a wall is a neck if the circle round it holds no other wall. A body fits
 * along a way exactly if it fits through every neck that the way crosses. */
#include "ground/network.h"

/* Wider gaps than this many metres do not count. */
static const double WIDEST = 6;
/* The sine of the angle by which a neck may lean over its corner's walls, for rounding. */
static const double LEANING = 0.02;
/* With less than this many metres to spare people must squeeze. They would walk up to so many
 * metres farther to avoid that. Both are chosen. */
static const double EASY_SLACK = 0.26, SQUEEZING_TOLL = 30;

typedef struct {
    pxmi_ground *ground;
    pxmi_heap *scratch;
    pxmi_network *network;
    uint32_t floor;
    /* The walls as the mesh has them, and then the doors. */
    pxmi_segment *walls;
    uint32_t *doors;
    uint32_t count;
    pxmi_wall_index index;
    pxmi_labels known; /* the necks so far, since most are found from both ends */
} finder;

pxm_status pxmi_add_neck(pxmi_ground *ground, pxmi_network *network, pxmi_neck neck)
{
    PXMI_RESERVE(&ground->derived, network->necks, (size_t)network->neck_count + 1);
    const pxm_point overlap = pxmi_scaled(pxmi_direction_of(neck.line), PXMI_NECK_OVERLAP);
    neck.width = pxmi_distance(neck.line.from, neck.line.to);
    neck.line =
        (pxmi_segment){pxmi_minus(neck.line.from, overlap), pxmi_plus(neck.line.to, overlap)};
    network->necks[network->neck_count++] = neck;
    return PXM_OK;
}

static pxm_status list_walls(finder *f)
{
    const pxmi_mesh *mesh = &f->network->meshes[f->floor];
    const pxmi_floor *floor = &f->ground->floors[f->floor];
    const uint32_t sides = 3 * mesh->triangles.triangle_count;
    PXMI_NEW(f->scratch, f->walls, (size_t)sides + floor->walls.door_count);
    PXMI_NEW(f->scratch, f->doors, (size_t)sides + floor->walls.door_count);
    for (uint32_t s = 0; s < sides; s++) {
        const pxmi_side *side = &mesh->triangles.sides[s];
        if ((side->marks & PXMI_IS_WALL) && side->twin < s)
            f->walls[f->count++] = pxmi_segment_of(&mesh->triangles, s);
    }
    for (uint32_t w = 0; w < floor->walls.count; w++)
        if (floor->walls.doors[w]) {
            const pxmi_neck doorway = {.line = floor->walls.segments[w],
                                       .kind = PXMI_DOORWAY,
                                       .floor = f->floor,
                                       .doors = {floor->walls.doors[w]}};
            PXMI_TRY(pxmi_add_neck(f->ground, f->network, doorway));
            f->doors[f->count] = doorway.doors[0];
            f->walls[f->count++] = doorway.line;
        }
    return pxmi_index_walls(&f->index, f->scratch, f->walls, f->count, floor->plan->box, WIDEST);
}

/* `blocker` is tried first, and gets the wall that was in the way. */
static bool is_empty(const finder *f, pxmi_segment neck, const uint32_t *near, size_t count,
                     size_t *blocker)
{
    const pxm_point middle = pxmi_middle_of(neck);
    const double radius = 0.4995 * pxmi_distance(neck.from, neck.to);
    for (size_t tried = 0; tried < count; tried++, *blocker = (*blocker + 1) % count) {
        const pxm_point offset =
            pxmi_minus(pxmi_nearest_on(f->walls[near[*blocker]], middle), middle);
        if (pxmi_dot(offset, offset) < radius * radius && !f->doors[near[*blocker]])
            return false;
    }
    return true;
}

static pxm_status add_if_new(finder *f, pxmi_neck neck)
{
    const pxm_point middle = pxmi_middle_of(neck.line);
    const double width = pxmi_distance(neck.line.from, neck.line.to);
    const int64_t marks[] = {llrint(500 * middle.x), llrint(500 * middle.y), llrint(500 * width),
                             (int64_t)neck.doors[0] + neck.doors[1]};
    const uint32_t before = f->known.count;
    uint32_t number;
    PXMI_TRY(pxmi_label_add(&f->known, (pxmi_span){(const char *)marks, sizeof marks}, &number));
    return f->known.count > before ? pxmi_add_neck(f->ground, f->network, neck) : PXM_OK;
}

static pxm_status find_at(finder *f, const pxmi_corner *corner)
{
    size_t count, blocker = 0;
    const uint32_t *near = pxmi_walls_near(&f->index, corner->point, &count);
    for (size_t w = 0; w < count; w++) {
        const pxmi_segment line = {corner->point,
                                   pxmi_nearest_on(f->walls[near[w]], corner->point)};
        const pxm_point across = pxmi_minus(line.to, line.from);
        const double width = pxmi_length(across);
        if (width < 1e-9 || width > WIDEST || pxmi_dot(across, corner->in) < -LEANING * width ||
            pxmi_dot(across, corner->out) > LEANING * width ||
            (corner->door && corner->door < PXMI_OBSTACLE && corner->door == f->doors[near[w]]) ||
            !is_empty(f, line, near, count, &blocker))
            continue;
        PXMI_TRY(add_if_new(f, (pxmi_neck){.line = line,
                                           .kind = PXMI_NARROWS,
                                           .floor = f->floor,
                                           .doors = {corner->door, f->doors[near[w]]}}));
    }
    return PXM_OK;
}

/* Lists each neck with the triangles that it touches. */
static pxm_status list_by_triangle(finder *f, uint32_t first_neck)
{
    pxmi_mesh *mesh = &f->network->meshes[f->floor];
    const pxmi_box box = pxmi_box_grown(f->ground->floors[f->floor].plan->box, 0.1);
    pxmi_keyed *pairs = NULL;
    uint32_t *seen_by;
    size_t count = 0;
    PXMI_NEW(f->scratch, seen_by, mesh->triangles.triangle_count);
    for (uint32_t neck = first_neck; neck < f->network->neck_count; neck++) {
        pxmi_segment line = f->network->necks[neck].line;
        if (!pxmi_clip_to_box(&line, box))
            continue;
        const uint32_t start =
            pxmi_footing_at(f->network, (pxmi_whereabouts){f->floor, line.from}, PXMI_NONE)
                .triangle;
        PXMI_RESERVE(f->scratch, pairs, count + 1);
        pairs[count++] = (pxmi_keyed){start, neck};
        seen_by[start] = neck + 1;
        for (size_t done = count - 1; done < count; done++)
            for (uint32_t k = 0; k < 3; k++) {
                const uint32_t side = 3 * (uint32_t)pairs[done].key + k;
                const uint32_t twin = mesh->triangles.sides[side].twin;
                if (twin == PXMI_NONE || seen_by[twin / 3] == neck + 1 ||
                    pxmi_distance_between(pxmi_segment_of(&mesh->triangles, side), line) >
                        4 * PXMI_NODE_OFFSET)
                    continue;
                seen_by[twin / 3] = neck + 1;
                PXMI_RESERVE(f->scratch, pairs, count + 1);
                pairs[count++] = (pxmi_keyed){twin / 3, neck};
            }
    }
    return pxmi_make_lists(&mesh->necks, &f->ground->derived, mesh->triangles.triangle_count, pairs,
                           count);
}

pxm_status pxmi_find_necks(pxmi_ground *ground, pxmi_heap *scratch, pxmi_network *network,
                           uint32_t floor, pxmi_corners corners)
{
    finder f = {ground, scratch, network, floor, .known = PXMI_NO_LABELS(scratch)};
    const uint32_t first_neck = network->neck_count;
    PXMI_TRY(list_walls(&f));
    for (uint32_t c = 0; c < corners.count; c++)
        PXMI_TRY(find_at(&f, &corners.items[c]));
    return list_by_triangle(&f, first_neck);
}

double pxmi_toll(const pxmi_ground *ground, const pxmi_field_key *key, uint32_t number)
{
    const pxmi_neck *neck = &ground->network->necks[number];
    for (int i = 0; i < 2; i++)
        if (neck->doors[i] && (!key->minds_doors || pxmi_is_open(ground, neck->doors[i])))
            return 0;
    if (neck->kind == PXMI_DOORWAY)
        return PXMI_SHUT;
    if (neck->kind == PXMI_MOUTH &&
        !(ground->floors[neck->floor].flight.ends[0].passes & key->pass))
        return INFINITY;
    double toll = 0;
    const double slack = neck->width - 2 * key->spacing;
    if (slack < 0)
        return neck->doors[0] || neck->doors[1] ? PXMI_SHUT : INFINITY;
    if (slack < EASY_SLACK)
        toll = SQUEEZING_TOLL * (1 - slack / EASY_SLACK) * (1 - slack / EASY_SLACK);
    for (uint32_t i = 0; i < key->shunned_count; i++)
        toll += key->shunned[i] == number ? PXMI_SHUNNED : 0;
    return toll;
}
