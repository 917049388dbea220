#include "agents/internal.h"

pxmi_strips pxmi_strips_for(const pxm_lattice *lattice, int32_t margin_x, int32_t margin_y)
{
    const size_t side_strips = ((size_t)margin_x + 15) / 16;
    /* A window loads the strip after its own, even when it needs none of its bits. */
    const size_t count = ((size_t)lattice->columns + 15) / 16 + 2 * side_strips + (margin_x > 0);
    const size_t stride = (size_t)lattice->rows + 2 * (size_t)margin_y;
    return (pxmi_strips){.stride = stride,
                         .origin = side_strips * stride + (size_t)margin_y,
                         .words = count * stride,
                         .margin_x = margin_x,
                         .margin_y = margin_y};
}

static void wrap_columns(uint16_t *plane, const pxmi_strips *strips, const pxm_lattice *lattice,
                         int32_t x, int32_t end)
{
    const int32_t rows = lattice->rows;
    while (x < end) {
        const int32_t source = pxmi_modulo(x, lattice->columns);
        const int32_t from_bit = source & 15, to_bit = x & 15;
        const int32_t run =
            PXMI_MIN(PXMI_MIN(end - x, lattice->columns - source), 16 - PXMI_MAX(from_bit, to_bit));
        const uint16_t mask = (uint16_t)(((1U << run) - 1) << to_bit);
        const uint16_t *from = plane + pxmi_strip_word(strips, source, 0);
        uint16_t *to = plane + pxmi_strip_word(strips, x, 0);
        for (int32_t y = 0; y < rows; y++)
            to[y] = (uint16_t)((to[y] & ~mask) | ((from[y] >> from_bit << to_bit) & mask));
        x += run;
    }
}

void pxmi_wrap_margins(uint16_t *plane, const pxmi_strips *strips, const pxm_lattice *lattice,
                       int32_t reach_x, int32_t reach_y)
{
    if (lattice->wrap_x) {
        wrap_columns(plane, strips, lattice, -reach_x, 0);
        wrap_columns(plane, strips, lattice, lattice->columns, lattice->columns + reach_x);
    }
    if (!lattice->wrap_y)
        return;
    const size_t bytes = (size_t)reach_y * sizeof *plane; /* reach_y is at most the height */
    for (size_t word = (size_t)strips->margin_y; word < strips->words; word += strips->stride) {
        memcpy(plane + word - reach_y, plane + word + lattice->rows - reach_y, bytes);
        memcpy(plane + word + lattice->rows, plane + word, bytes);
    }
}
