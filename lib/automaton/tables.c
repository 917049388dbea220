/* Tabulates the 2D rule for one lattice, radius and Hall table. */
#include "automaton/internal.h"

double pxmi_cells_to_keep(const pxmi_sampler *sampler, unsigned row, uint32_t draw)
{
    if (sampler->fixed_cells > 0)
        return sampler->fixed_cells;
    const double unit = (draw + 0.5) / (1U << PXMI_DRAW_BITS);
    return pxmi_hall_quantile(sampler->hall.weights[sampler->environment][row],
                              sampler->hall.bounds, unit) /
           sampler->cell_size;
}

uint32_t pxmi_rank(const pxmi_tables *tables, unsigned row, uint32_t draw)
{
    const double cells = pxmi_cells_to_keep(&tables->sampler, row, draw);
    return tables->rank_of_square[pxmi_bin(cells * cells, (int32_t)tables->largest_square + 1)];
}

static int32_t square_of(const pxm_lattice *lattice, int32_t dx, int32_t dy)
{
    const int32_t x = pxmi_axis_distance(dx, lattice->columns, lattice->wrap_x);
    const int32_t y = pxmi_axis_distance(dy, lattice->rows, lattice->wrap_y);
    return x * x + y * y;
}

/* The rank from which somebody at an offset counts, or 0 if they never do. */
static uint32_t rank_at(const pxmi_tables *tables, int32_t dx, int32_t dy)
{
    const uint32_t square = (uint32_t)(dx * dx + dy * dy);
    const bool in_reach = dx * dx <= tables->reach_x * tables->reach_x &&
                          dy * dy <= tables->reach_y * tables->reach_y;
    return in_reach && square <= tables->largest_square ? tables->rank_of_square[square] : 0;
}

static pxm_status rank_squares(pxmi_tables *tables, double farthest_cells)
{
    const int32_t corner = tables->reach_x * tables->reach_x + tables->reach_y * tables->reach_y;
    const int32_t largest = pxmi_bin(farthest_cells * farthest_cells, corner + 1);
    tables->largest_square = (uint32_t)largest;
    PXMI_NEW(&tables->heap, tables->rank_of_square, (size_t)largest + 1);
    uint16_t *ranks = tables->rank_of_square;
    for (int32_t dy = 0; dy <= tables->reach_y; dy++)
        for (int32_t dx = 0; dx <= tables->reach_x && dx * dx + dy * dy <= largest; dx++)
            ranks[dx * dx + dy * dy] = dx + dy > 0;
    for (int32_t square = 1; square <= largest; square++)
        ranks[square] += ranks[square - 1];
    tables->guide_cap = ranks[PXMI_MIN(largest, 2 * (PXMI_NEAR + 1) * (PXMI_NEAR + 1))];
    return PXM_OK;
}

static uint32_t first_rank_in(const pxmi_tables *tables, int32_t dx, int32_t dy)
{
    return rank_at(tables, PXMI_CLAMP(0, dx, dx + 15), PXMI_CLAMP(0, dy, dy + 15));
}

static pxm_status fill_tile(pxmi_tables *tables, const pxm_lattice *lattice, pxmi_tile *tile)
{
    const uint32_t ranks = tables->rank_of_square[tables->largest_square] + 1U;
    pxmi_window *discs;
    PXMI_NEW(&tables->heap, discs, ranks);
    for (int row = 0; row < 16; row++)
        for (int column = 0; column < 16; column++) {
            const int32_t dx = tile->dx + column, dy = tile->dy + row;
            const uint32_t rank = rank_at(tables, dx, dy);
            if (rank == 0)
                continue;
            discs[rank].rows[row] |= pxmi_strip_bit(column);
            for (int k = 0; k < 8; k++)
                if (square_of(lattice, dx - PXMI_STEP_X[k], dy - PXMI_STEP_Y[k]) <
                    dx * dx + dy * dy)
                    tile->by_direction[k].rows[row] |= pxmi_strip_bit(column);
        }
    for (int quarter = 0; quarter < 4; quarter++) {
        for (uint32_t rank = 1; rank < ranks; rank++)
            discs[rank].quarters[quarter] |= discs[rank - 1].quarters[quarter];
        for (int k = 0; k < 8; k++)
            tile->by_quarter[quarter][k] = tile->by_direction[k].quarters[quarter];
    }
    tile->discs = discs;
    return PXM_OK;
}

static int32_t tiles_each_side(int32_t reach)
{
    return (reach - PXMI_NEAR + 15) / 16;
}

static pxm_status lay_tiles(pxmi_tables *tables, const pxm_lattice *lattice)
{
    const int32_t across = tiles_each_side(tables->reach_x), up = tiles_each_side(tables->reach_y);
    PXMI_NEW(&tables->heap, tables->tiles, (size_t)(2 * across + 1) * (size_t)(2 * up + 1));
    pxmi_tile *tiles = tables->tiles;
    tiles[tables->tile_count++] = (pxmi_tile){.dx = -PXMI_NEAR, .dy = -PXMI_NEAR};
    for (int32_t dy = -16 * up - PXMI_NEAR; dy <= 16 * up; dy += 16)
        for (int32_t dx = -16 * across - PXMI_NEAR; dx <= 16 * across; dx += 16) {
            const uint32_t first_rank = first_rank_in(tables, dx, dy);
            if (first_rank == 0)
                continue;
            uint32_t at = tables->tile_count++;
            for (; tiles[at - 1].first_rank > first_rank; at--)
                tiles[at] = tiles[at - 1];
            tiles[at] = (pxmi_tile){.dx = dx, .dy = dy, .first_rank = first_rank};
        }
    for (uint32_t t = 0; t < tables->tile_count; t++)
        PXMI_TRY(fill_tile(tables, lattice, &tiles[t]));
    return PXM_OK;
}

/* On a narrow torus, a step away from somebody can lead nearer to them the other way round. */
static bool is_narrow(int32_t reach, int32_t size, bool wraps)
{
    return wraps && size < 2 * (PXMI_MIN(reach, PXMI_NEAR + 1) + 1);
}

/* The least draw that has a rank, or one past the last. A larger draw never has a smaller rank. */
static uint32_t first_draw_of(const pxmi_tables *tables, unsigned row, uint32_t rank, uint32_t low)
{
    for (uint32_t high = 1U << PXMI_DRAW_BITS; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (pxmi_rank(tables, row, middle) >= rank)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static uint32_t care_for(const pxmi_tables *tables, const pxm_lattice *lattice, uint32_t rank)
{
    if ((tables->tile_count > 1 && rank >= tables->tiles[1].first_rank) ||
        is_narrow(tables->reach_x, lattice->columns, lattice->wrap_x) ||
        is_narrow(tables->reach_y, lattice->rows, lattice->wrap_y))
        return PXMI_NEEDS_CLOSE_LOOK;
    const uint32_t diagonal = rank_at(tables, 1, 1);
    return diagonal == 0 || rank < diagonal ? PXMI_NEEDS_NEIGHBOURS : PXMI_NEEDS_NOTHING;
}

static void fill_guide_row(pxmi_tables *tables, const pxm_lattice *lattice, unsigned row)
{
    const int shift = PXMI_DRAW_BITS - PXMI_GUIDE_BITS;
    uint32_t *ends = tables->rank_ends[row];
    for (uint32_t rank = 0; rank <= tables->guide_cap; rank++)
        ends[rank] = first_draw_of(tables, row, rank + 1, rank ? ends[rank - 1] : 0);
    uint8_t *guide = tables->guide + (row << PXMI_GUIDE_BITS);
    for (uint32_t rank = 0, at = 0; rank <= tables->guide_cap; rank++) {
        const uint32_t end = rank < tables->guide_cap ? ends[rank] : 1U << PXMI_DRAW_BITS;
        const uint32_t care = care_for(tables, lattice, rank);
        for (; at << shift < end; at++)
            guide[at] =
                (uint8_t)(4 * rank + (at < ends[rank] >> shift ? care : PXMI_NEEDS_EXACT_RANK));
    }
}

/* Leaving out traits that make no difference keeps less of the guide in the cache. */
static pxmi_traits find_telling_traits(const pxmi_sampler *sampler)
{
    const double(*weights)[4] = sampler->hall.weights[sampler->environment];
    pxmi_traits telling = 0;
    for (pxmi_traits trait = 1; sampler->fixed_cells == 0 && trait < PXMI_PROFILES; trait *= 2)
        for (unsigned row = 0; row < PXMI_HALL_ROWS; row++)
            for (int space = 0; space < 4; space++)
                if (weights[row][space] != weights[row ^ pxmi_hall_row(trait, 0)][space])
                    telling |= trait;
    return telling;
}

static void tabulate_bits(pxmi_tables *tables)
{
    for (int byte = 0; byte < 256; byte++)
        for (int bit = 0; bit < 8; bit++)
            if (byte >> bit & 1)
                tables->set_bits[byte][tables->set_bit_counts[byte]++] = (uint8_t)bit;
    for (int cells = 0; cells < 512; cells++)
        for (int k = 0; k < 8; k++)
            tables->occupied_directions[cells] |=
                (uint8_t)((cells >> (4 + 3 * PXMI_STEP_Y[k] + PXMI_STEP_X[k]) & 1) << k);
}

static int32_t reach_on_axis(int32_t reach, int32_t size, bool wraps)
{
    return PXMI_MIN(reach, wraps ? size / 2 : size - 1);
}

pxm_status pxmi_tables_build(pxmi_tables *tables, const pxm_lattice *lattice, uint32_t radius)
{
    const pxmi_sampler *sampler = &tables->sampler;
    const double farthest =
        sampler->fixed_cells > 0
            ? sampler->fixed_cells
            : pxmi_hall_farthest(&sampler->hall, sampler->environment) / sampler->cell_size;
    const double wanted = radius > 0 ? radius : ceil(farthest);
    PXMI_ENSURE(wanted <= PXM_MAX_RADIUS_CELLS, PXM_ERROR_LIMIT,
                "%s %.0f cells; the limit is %d (PXM_MAX_RADIUS_CELLS): use larger cells or a "
                "smaller radius_cells",
                radius > 0 ? "radius_cells is" : "the distances reach", wanted,
                PXM_MAX_RADIUS_CELLS);
    tables->radius = (int32_t)wanted;
    const int32_t reach = pxmi_bin(farthest + 1e-9, tables->radius + 1);
    tables->reach_x = reach_on_axis(reach, lattice->columns, lattice->wrap_x);
    tables->reach_y = reach_on_axis(reach, lattice->rows, lattice->wrap_y);
    PXMI_TRY(rank_squares(tables, farthest));
    PXMI_TRY(lay_tiles(tables, lattice));
    PXMI_NEW(&tables->heap, tables->guide, PXMI_HALL_ROWS << PXMI_GUIDE_BITS);
    PXMI_NEW(&tables->heap, tables->rank_ends, PXMI_HALL_ROWS);
    tables->telling_traits = find_telling_traits(sampler);
    for (unsigned row = 0; row < PXMI_HALL_ROWS; row++)
        if (row == pxmi_hall_row((pxmi_traits)(row / 2) & tables->telling_traits, row % 2))
            fill_guide_row(tables, lattice, row);
    tabulate_bits(tables);
    return PXM_OK;
}
