/* One bit a cell, in strips of 16 columns. The rows of a strip follow each other in memory, so any
 * 16 x 16 window is two vector loads and two shifts. */
#ifndef PXM_AGENTS_PLANES_H
#define PXM_AGENTS_PLANES_H

#include "lattice/internal.h"

typedef struct {
    size_t stride; /* words from a strip to the next */
    size_t origin; /* the word of cell (0, 0) */
    size_t words;
    int32_t margin_x, margin_y; /* cells that can be read past each edge */
} pxmi_strips;

pxmi_strips pxmi_strips_for(const pxm_lattice *lattice, int32_t margin_x, int32_t margin_y);

static inline size_t pxmi_strip_word(const pxmi_strips *strips, int32_t x, int32_t y)
{
    return strips->origin + (size_t)(ptrdiff_t)(x >> 4) * strips->stride + (size_t)(ptrdiff_t)y;
}

static inline uint16_t pxmi_strip_bit(int32_t x)
{
    return (uint16_t)(1U << (x & 15));
}

/* Copies what lies across each wrapping edge into the margin, `reach` cells deep. */
void pxmi_wrap_margins(uint16_t *plane, const pxmi_strips *strips, const pxm_lattice *lattice,
                       int32_t reach_x, int32_t reach_y);

#endif
