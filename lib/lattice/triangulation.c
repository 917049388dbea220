/* Points are put in one by one, and then each line, by flipping the edges that it crosses.
 *
 * Corners are rounded to so few bits that pxmi_turn() is exact for them. So the triangles never
 * fold over, however nearly the lines coincide. */
#include "lattice/internal.h"

/* About an eighth of a millimetre, and coarser only for a box of more than this many quanta. */
static const double FINEST_QUANTUM = 0x1p-13, MOST_QUANTA = 0x1p25;

typedef struct {
    uint32_t from, to, marks;
} stretch;

typedef struct {
    stretch *items;
    size_t count;
} stretches;

typedef struct {
    pxmi_heap *heap;
    pxmi_triangulation mesh;
    uint32_t *leaving; /* by vertex: a side that starts at it */
    uint32_t vertex_count, last_triangle;
    uint32_t *doubtful; /* sides that may have to be flipped */
    size_t doubtful_count;
    stretches unlaid, crossed;
} builder;

uint32_t pxmi_find_triangle(const pxmi_triangulation *mesh, uint32_t start, pxm_point point)
{
    const double tolerance = mesh->quantum * mesh->quantum / 8;
    uint32_t triangle = start, entry = PXMI_NONE;
    /* Trying the sides in a fixed order could lead round in a circle. */
    for (uint64_t moves = 0; moves < 64 + 16 * (uint64_t)mesh->triangle_count; moves++) {
        uint32_t side = 3 * triangle + (moves < 4 ? 0 : pxmi_below(pxmi_mix(moves), 3)), tried = 0;
        for (; tried < 3; tried++, side = pxmi_next_side(side))
            if (side != entry && mesh->sides[side].twin != PXMI_NONE &&
                pxmi_turn(pxmi_segment_of(mesh, side), point) < -tolerance)
                break;
        if (tried == 3)
            break;
        entry = mesh->sides[side].twin;
        triangle = entry / 3;
    }
    return triangle;
}

static pxm_point point_of(const builder *b, uint32_t vertex)
{
    return b->mesh.sides[b->leaving[vertex]].from;
}

static pxm_point apex_of(const builder *b, uint32_t side)
{
    return b->mesh.sides[pxmi_previous_side(side)].from;
}

static uint32_t end_of(const builder *b, uint32_t side)
{
    return b->mesh.sides[pxmi_next_side(side)].vertex;
}

static void put(builder *b, uint32_t at, pxmi_side side)
{
    b->mesh.sides[at] = side;
    b->leaving[side.vertex] = at;
    if (side.twin != PXMI_NONE)
        b->mesh.sides[side.twin].twin = at;
}

static pxmi_side new_side(pxmi_side start, uint32_t twin)
{
    return (pxmi_side){start.from, start.vertex, twin, 0};
}

static void set_marks(builder *b, uint32_t side, uint32_t marks)
{
    b->mesh.sides[side].marks = b->mesh.sides[b->mesh.sides[side].twin].marks = marks;
}

static bool can_flip(const builder *b, uint32_t side)
{
    const pxmi_segment edge = pxmi_segment_of(&b->mesh, side);
    const pxmi_segment other = {apex_of(b, side), apex_of(b, b->mesh.sides[side].twin)};
    return pxmi_turn(other, edge.from) < 0 && pxmi_turn(other, edge.to) > 0;
}

/* Afterwards the new edge is the last side of both triangles. */
static void flip(builder *b, uint32_t side)
{
    const pxmi_side *sides = b->mesh.sides;
    const uint32_t twin = sides[side].twin, own = side - side % 3, other = twin - twin % 3;
    const pxmi_side outer[] = {sides[pxmi_previous_side(side)], sides[pxmi_next_side(twin)],
                               sides[pxmi_previous_side(twin)], sides[pxmi_next_side(side)]};
    put(b, own, outer[0]);
    put(b, own + 1, outer[1]);
    put(b, own + 2, new_side(outer[2], other + 2));
    put(b, other, outer[2]);
    put(b, other + 1, outer[3]);
    put(b, other + 2, new_side(outer[0], own + 2));
}

/* Whether the far corner is surely inside the triangle's circumcircle. */
static bool should_flip(const builder *b, uint32_t side)
{
    const pxmi_side *own = &b->mesh.sides[side];
    if (own->marks || own->twin == PXMI_NONE)
        return false;
    const pxm_point far = apex_of(b, own->twin), p = pxmi_minus(own->from, far);
    const pxm_point q = pxmi_minus(b->mesh.sides[own->twin].from, far);
    const pxm_point r = pxmi_minus(apex_of(b, side), far);
    const double terms[] = {pxmi_dot(p, p) * pxmi_cross(q, r), pxmi_dot(q, q) * pxmi_cross(r, p),
                            pxmi_dot(r, r) * pxmi_cross(p, q)};
    const double doubt = 1e-12 * (fabs(terms[0]) + fabs(terms[1]) + fabs(terms[2]));
    return terms[0] + terms[1] + terms[2] > doubt && can_flip(b, side);
}

static pxm_status doubt(builder *b, uint32_t triangle)
{
    PXMI_RESERVE(b->heap, b->doubtful, b->doubtful_count + 3);
    for (uint32_t k = 0; k < 3; k++)
        b->doubtful[b->doubtful_count++] = 3 * triangle + k;
    return PXM_OK;
}

static pxm_status restore_delaunay(builder *b)
{
    while (b->doubtful_count > 0) {
        const uint32_t side = b->doubtful[--b->doubtful_count];
        if (!should_flip(b, side))
            continue;
        PXMI_TRY(doubt(b, b->mesh.sides[side].twin / 3));
        PXMI_TRY(doubt(b, side / 3));
        flip(b, side);
    }
    return PXM_OK;
}

/* Makes three triangles of one. If the point is on an edge, one of them is flat and is flipped. */
static pxm_status split(builder *b, uint32_t triangle, pxmi_side middle)
{
    PXMI_RESERVE(b->heap, b->mesh.sides, 3 * ((size_t)b->mesh.triangle_count + 2));
    PXMI_RESERVE(b->heap, b->leaving, b->vertex_count);
    const uint32_t first[] = {3 * triangle, 3 * b->mesh.triangle_count,
                              3 * b->mesh.triangle_count + 3};
    b->mesh.triangle_count += 2;
    pxmi_side outer[3];
    memcpy(outer, &b->mesh.sides[first[0]], sizeof outer);
    for (int k = 0; k < 3; k++) {
        put(b, first[k], outer[k]);
        put(b, first[k] + 1, new_side(outer[(k + 1) % 3], first[(k + 1) % 3] + 2));
        put(b, first[k] + 2, new_side(middle, first[(k + 2) % 3] + 1));
        PXMI_TRY(doubt(b, first[k] / 3));
    }
    for (int k = 0; k < 3; k++)
        if (pxmi_turn((pxmi_segment){outer[k].from, outer[(k + 1) % 3].from}, middle.from) == 0) {
            const uint32_t beyond = outer[k].twin / 3;
            flip(b, first[k]);
            set_marks(b, first[k], outer[k].marks);
            set_marks(b, 3 * beyond + 1, outer[k].marks);
            PXMI_TRY(doubt(b, beyond));
        }
    return restore_delaunay(b);
}

/* A point next to a vertex becomes that vertex, so that rounding opens no gap between lines. */
static pxm_status add_point(builder *b, pxm_point point, uint32_t *vertex)
{
    const double quantum = b->mesh.quantum;
    point = (pxm_point){rint(point.x / quantum) * quantum, rint(point.y / quantum) * quantum};
    const uint32_t triangle = pxmi_find_triangle(&b->mesh, b->last_triangle, point);
    b->last_triangle = triangle;
    double nearest = 1.5 * quantum;
    *vertex = b->vertex_count;
    for (uint32_t side = 3 * triangle; side < 3 * triangle + 3; side++)
        if (pxmi_distance(b->mesh.sides[side].from, point) < nearest) {
            nearest = pxmi_distance(b->mesh.sides[side].from, point);
            *vertex = b->mesh.sides[side].vertex;
        }
    if (*vertex < b->vertex_count)
        return PXM_OK;
    return split(b, triangle, (pxmi_side){.from = point, .vertex = b->vertex_count++});
}

static pxm_status append(builder *b, stretches *list, stretch item)
{
    PXMI_RESERVE(b->heap, list->items, list->count + 1);
    list->items[list->count] = item;
    list->count += item.from != item.to;
    return PXM_OK;
}

/* The next side that starts at the same vertex, counter-clockwise. */
static uint32_t turned(const builder *b, uint32_t side)
{
    return b->mesh.sides[pxmi_previous_side(side)].twin;
}

static uint32_t side_between(const builder *b, uint32_t from, uint32_t to)
{
    uint32_t side = b->leaving[from];
    while (side != PXMI_NONE && end_of(b, side) != to)
        side = turned(b, side);
    if (side != PXMI_NONE)
        return side;
    /* The sides at a corner of the frame do not go all the way round. */
    for (side = b->leaving[from]; end_of(b, side) != to;)
        side = pxmi_next_side(b->mesh.sides[side].twin);
    return side;
}

/* Two lines cross: both are laid again, through a new vertex. */
static pxm_status join_at_crossing(builder *b, stretch line, uint32_t side)
{
    const pxmi_segment own = {point_of(b, line.from), point_of(b, line.to)};
    const pxmi_segment other = pxmi_segment_of(&b->mesh, side);
    const double before = pxmi_turn(own, other.from), after = pxmi_turn(own, other.to);
    const stretch both[] = {
        line, {b->mesh.sides[side].vertex, end_of(b, side), b->mesh.sides[side].marks}};
    uint32_t middle;
    set_marks(b, side, 0);
    b->last_triangle = side / 3;
    PXMI_TRY(add_point(b, pxmi_between(other.from, other.to, before / (before - after)), &middle));
    for (int i = 0; i < 2; i++) {
        PXMI_TRY(append(b, &b->unlaid, (stretch){both[i].from, middle, both[i].marks}));
        PXMI_TRY(append(b, &b->unlaid, (stretch){middle, both[i].to, both[i].marks}));
    }
    return PXM_OK;
}

/* Sloan's method: an edge that cannot be flipped yet, or still crosses, is tried again later. */
static void flip_away(builder *b, pxmi_segment line)
{
    stretch *edges = b->crossed.items;
    for (size_t left = b->crossed.count; left > 0;) {
        size_t kept = 0;
        for (size_t i = 0; i < left; i++) {
            uint32_t side = side_between(b, edges[i].from, edges[i].to);
            if (can_flip(b, side)) {
                flip(b, side);
                side += 2 - side % 3;
            }
            const pxmi_segment edge = pxmi_segment_of(&b->mesh, side);
            if (pxmi_turn(line, edge.from) * pxmi_turn(line, edge.to) < 0)
                edges[kept++] = (stretch){b->mesh.sides[side].vertex, end_of(b, side), 0};
        }
        left = kept;
    }
}

/* Lays a line as far as the first vertex on it, and leaves the rest for later. */
static pxm_status lay(builder *b, stretch line)
{
    const pxmi_segment path = {point_of(b, line.from), point_of(b, line.to)};
    uint32_t side = b->leaving[line.from];
    while (pxmi_turn(path, point_of(b, end_of(b, side))) > 0 ||
           pxmi_turn(path, apex_of(b, side)) <= 0)
        side = turned(b, side);
    side = pxmi_next_side(side);
    uint32_t reached = b->mesh.sides[side].vertex;
    b->crossed.count = 0;
    while (pxmi_turn(path, point_of(b, reached)) != 0) {
        if (b->mesh.sides[side].marks)
            return join_at_crossing(b, line, side);
        PXMI_TRY(append(b, &b->crossed, (stretch){b->mesh.sides[side].vertex, end_of(b, side), 0}));
        const uint32_t twin = b->mesh.sides[side].twin;
        reached = b->mesh.sides[pxmi_previous_side(twin)].vertex;
        side = pxmi_turn(path, point_of(b, reached)) > 0 ? pxmi_next_side(twin)
                                                         : pxmi_previous_side(twin);
    }
    flip_away(b, path);
    side = side_between(b, line.from, reached);
    set_marks(b, side, b->mesh.sides[side].marks | line.marks);
    return append(b, &b->unlaid, (stretch){reached, line.to, line.marks});
}

static pxm_status lay_frame(builder *b, pxmi_box box)
{
    const double extent = fmax(box.high.x - box.low.x, box.high.y - box.low.y);
    double quantum = FINEST_QUANTUM;
    while (extent > quantum * MOST_QUANTA)
        quantum *= 2;
    const double unit = fmax(1, 4 * quantum);
    const pxm_point low = {(floor(box.low.x / unit) - 1) * unit,
                           (floor(box.low.y / unit) - 1) * unit};
    const pxm_point high = {(ceil(box.high.x / unit) + 1) * unit,
                            (ceil(box.high.y / unit) + 1) * unit};
    const pxmi_side sides[] = {
        {low, 0, PXMI_NONE, 0},  {{high.x, low.y}, 1, PXMI_NONE, 0}, {high, 2, 5, 0},
        {high, 2, PXMI_NONE, 0}, {{low.x, high.y}, 3, PXMI_NONE, 0}, {low, 0, 2, 0}};
    b->mesh = (pxmi_triangulation){.triangle_count = 2, .quantum = quantum};
    b->vertex_count = 4;
    PXMI_NEW(b->heap, b->mesh.sides, PXMI_COUNT(sides));
    PXMI_NEW(b->heap, b->leaving, b->vertex_count);
    for (uint32_t i = 0; i < PXMI_COUNT(sides); i++)
        put(b, i, sides[i]);
    return PXM_OK;
}

/* Coarse to fine: each point is near the last, and no long row of them forms a fan. */
static pxm_status add_ends(builder *b, const pxmi_marked_line *lines, size_t count)
{
    PXMI_NEW(b->heap, b->unlaid.items, count);
    size_t widest = 1;
    while (widest < count)
        widest *= 2;
    for (size_t stride = widest; stride > 0; stride /= 2)
        for (size_t i = stride - 1; i < count; i += 2 * stride) {
            stretch line = {.marks = lines[i].marks};
            PXMI_TRY(add_point(b, lines[i].segment.from, &line.from));
            PXMI_TRY(add_point(b, lines[i].segment.to, &line.to));
            PXMI_TRY(append(b, &b->unlaid, line));
        }
    return PXM_OK;
}

static pxm_status build(builder *b, pxmi_triangulation *made, pxmi_heap *heap,
                        const pxmi_marked_line *lines, size_t count, pxmi_box box)
{
    PXMI_TRY(lay_frame(b, box));
    PXMI_TRY(add_ends(b, lines, count));
    for (size_t laid = 0; b->unlaid.count > 0; laid++) {
        const stretch line = b->unlaid.items[--b->unlaid.count];
        PXMI_ENSURE(laid < 20 * count + PXM_MAX_PLAN_POINTS, PXM_ERROR_LIMIT,
                    "too many outlines cross each other near (%.12g, %.12g)",
                    point_of(b, line.from).x, point_of(b, line.from).y);
        PXMI_TRY(lay(b, line));
    }
    for (uint32_t triangle = 0; triangle < b->mesh.triangle_count; triangle++) {
        PXMI_TRY(doubt(b, triangle));
        PXMI_TRY(restore_delaunay(b));
    }
    *made = b->mesh;
    PXMI_NEW(heap, made->sides, 3 * (size_t)made->triangle_count);
    memcpy(made->sides, b->mesh.sides, 3 * (size_t)made->triangle_count * sizeof *made->sides);
    return PXM_OK;
}

pxm_status pxmi_triangulate(pxmi_triangulation *made, pxmi_heap *heap,
                            const pxmi_marked_line *lines, size_t count, pxmi_box box)
{
    pxmi_heap scratch = pxmi_heap_like(heap);
    PXMI_FINISH(&scratch, build(&(builder){.heap = &scratch}, made, heap, lines, count, box));
}
