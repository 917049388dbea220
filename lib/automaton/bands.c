/* Keeps movers sorted by place, so that a step reads memory in order and threads share no rows.
 * Order affects speed alone. */
#include "automaton/internal.h"

enum {
    SMALLEST_BAND = 4096, /* movers */
    BANDS_PER_THREAD = 4,
    /* A random walk strays about ten cells in this many steps. */
    STEPS_BETWEEN_SORTS = 512
};

static uint32_t strip_count(const pxm_lattice *lattice)
{
    return ((uint32_t)lattice->columns + 15) / 16;
}

/* Turns counts into the positions at which their runs begin. */
static void accumulate(uint32_t *counts, uint32_t length, uint32_t position)
{
    for (uint32_t i = 0; i < length; i++) {
        const uint32_t count = counts[i];
        counts[i] = position;
        position += count;
    }
}

/* Lists the movers by row in `spare`, and cuts the rows into bands of about as many movers. */
static void cut_bands(pxm_automaton *automaton)
{
    const pxm_agents *agents = automaton->agents;
    const int32_t rows = agents->lattice->rows;
    const uint32_t movers = agents->mover_count;
    uint32_t *row_ends = memset(automaton->sort_counts, 0, (size_t)rows * sizeof *row_ends);
    for (uint32_t slot = 0; slot < movers; slot++)
        row_ends[agents->cells[slot].y]++;
    accumulate(row_ends, (uint32_t)rows, 0);
    for (uint32_t slot = 0; slot < movers; slot++)
        automaton->spare[row_ends[agents->cells[slot].y]++] = slot;

    automaton->band_count = PXMI_MIN(movers / SMALLEST_BAND, automaton->most_bands);
    int32_t row = 0;
    for (uint32_t b = 0; b < automaton->band_count; b++) {
        pxmi_band *band = &automaton->bands[b];
        const size_t share = pxmi_part_begin(movers, b + 1, automaton->band_count);
        *band = (pxmi_band){.begin = row ? row_ends[row - 1] : 0, .first_row = row};
        while (row < rows && row_ends[row] <= share)
            row++;
        band->end = row ? row_ends[row - 1] : 0;
        band->row_count = row - band->first_row;
    }
}

static void sort_movers(pxm_automaton *automaton)
{
    pxm_agents *agents = automaton->agents;
    const uint32_t strips = strip_count(agents->lattice), *by_row = automaton->spare;
    cut_bands(automaton);
    for (uint32_t b = 0; b < automaton->band_count; b++) {
        const pxmi_band *band = &automaton->bands[b];
        uint32_t *next = memset(automaton->sort_counts, 0, strips * sizeof *next);
        for (uint32_t i = band->begin; i < band->end; i++)
            next[agents->cells[by_row[i]].x >> 4]++;
        accumulate(next, strips, band->begin);
        for (uint32_t i = band->begin; i < band->end; i++)
            automaton->order[next[agents->cells[by_row[i]].x >> 4]++] = by_row[i];
    }
    pxmi_roster_reorder(&agents->roster, automaton->order, agents->mover_count, automaton->spare);
    automaton->sorted_at_step = automaton->step;
    automaton->sorted_at_edits = agents->edits;
}

pxm_status pxmi_bands_open(pxm_automaton *automaton)
{
    pxmi_heap *heap = &automaton->handle.heap;
    const pxm_lattice *lattice = automaton->agents->lattice;
    automaton->most_bands = heap->host.threads > 1 ? BANDS_PER_THREAD * heap->host.threads : 1;
    PXMI_NEW(heap, automaton->bands, automaton->most_bands);
    PXMI_NEW(heap, automaton->sort_counts, PXMI_MAX((uint32_t)lattice->rows, strip_count(lattice)));
    pxmi_bands_update(automaton);
    return PXM_OK;
}

void pxmi_bands_update(pxm_automaton *automaton)
{
    const pxm_agents *agents = automaton->agents;
    const uint32_t movers = agents->mover_count;
    if (movers < SMALLEST_BAND) {
        automaton->band_count = 1;
        automaton->bands[0] = (pxmi_band){.end = movers, .row_count = agents->lattice->rows};
        return;
    }
    if (automaton->band_count == 0 || agents->edits - automaton->sorted_at_edits > movers / 4 ||
        automaton->step - automaton->sorted_at_step >= STEPS_BETWEEN_SORTS)
        sort_movers(automaton);
    for (uint32_t b = 0; b < automaton->band_count; b++) {
        pxmi_band *band = &automaton->bands[b];
        band->begin = PXMI_MIN(band->begin, movers);
        band->end = b + 1 < automaton->band_count ? PXMI_MIN(band->end, movers) : movers;
    }
}
