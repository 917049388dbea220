/* Constrained Delaunay triangulations: triangles that fill a box, with given lines among their
 * edges. */
#ifndef PXM_LATTICE_TRIANGULATION_H
#define PXM_LATTICE_TRIANGULATION_H

#include "lattice/geometry.h"

#define PXMI_NONE UINT32_MAX

/* One side of an edge. Triangle t has sides 3t to 3t + 2, counter-clockwise. */
typedef struct {
    pxm_point from;
    uint32_t vertex; /* a number for `from` */
    uint32_t twin;   /* the other side, or PXMI_NONE on the rim */
    uint32_t marks;  /* of the given lines that run along it */
} pxmi_side;

typedef struct {
    pxmi_side *sides;
    uint32_t triangle_count;
    double quantum; /* corners are rounded to multiples of this many metres */
} pxmi_triangulation;

typedef struct {
    pxmi_segment segment;
    uint32_t marks; /* any bits but none */
} pxmi_marked_line;

/* The lines lie in `box`, and may cross and overlap. The triangles reach 1 m beyond it. */
pxm_status pxmi_triangulate(pxmi_triangulation *made, pxmi_heap *heap,
                            const pxmi_marked_line *lines, size_t count, pxmi_box box);
/* Walks from triangle `start` to the one that holds the point, or to the rim that is nearest. */
uint32_t pxmi_find_triangle(const pxmi_triangulation *mesh, uint32_t start, pxm_point point);

static inline uint32_t pxmi_next_side(uint32_t side)
{
    return side % 3 == 2 ? side - 2 : side + 1;
}

static inline uint32_t pxmi_previous_side(uint32_t side)
{
    return side % 3 == 0 ? side + 2 : side - 1;
}

static inline pxmi_segment pxmi_segment_of(const pxmi_triangulation *mesh, uint32_t side)
{
    return (pxmi_segment){mesh->sides[side].from, mesh->sides[pxmi_next_side(side)].from};
}

static inline pxm_point pxmi_centroid(const pxmi_triangulation *mesh, uint32_t triangle)
{
    const pxmi_side *s = &mesh->sides[3 * (size_t)triangle];
    const pxm_point sum =
        pxmi_plus(pxmi_minus(s[1].from, s[0].from), pxmi_minus(s[2].from, s[0].from));
    return pxmi_plus(s[0].from, pxmi_scaled(sum, 1.0 / 3));
}

#endif
