/* A step of the 2D rule: all choose and step ahead, the planes follow, and of those who met in a
 * cell all but one go back. Bands work in parallel; the few steps across a band's edge, and the
 * conflicts, are done by the caller in between. */
#include "automaton/internal.h"

enum {
    STEPS_BETWEEN_TALLIES = 128, /* so that recent counts fit a byte */
    /* Movers are sorted by strip, so later ones need what lies there. The planes' margin holds it.
     */
    STRIPS_AHEAD = 2
};

pxm_status pxmi_plane_open(pxm_automaton *automaton)
{
    pxmi_heap *heap = &automaton->handle.heap;
    automaton->choose = pxmi_choose_portable;
#if defined(__x86_64__)
    if (heap->host.instruction_set == PXM_CPU_AVX2)
        automaton->choose = pxmi_choose_avx2;
    if (heap->host.instruction_set == PXM_CPU_AVX512)
        automaton->choose = pxmi_choose_avx512;
#endif
    automaton->strips = pxmi_strips_for(automaton->agents->lattice, 0, 0);
    PXMI_TRY(pxmi_plane_prepare(automaton));
    PXMI_TRY(pxmi_bands_open(automaton));
    return pxmi_workers_start(&automaton->workers, heap);
}

static void mark_walled(pxm_automaton *automaton, int32_t x, int32_t y)
{
    automaton->walled[16 * pxmi_strip_word(&automaton->strips, x, y) + (x & 15)] =
        pxmi_walled_directions(automaton->agents->lattice, x, y);
}

static pxm_status prepare_walls(pxm_automaton *automaton)
{
    const pxm_lattice *lattice = automaton->agents->lattice;
    const bool open_torus = lattice->wrap_x && lattice->wrap_y && lattice->wall_count == 0;
    if (automaton->walled_revision == lattice->revision || (open_torus && !automaton->walled))
        return PXM_OK;
    if (!automaton->walled)
        PXMI_NEW(&automaton->handle.heap, automaton->walled, 16 * automaton->strips.words);
    const uint8_t *walls = lattice->walls;
    const size_t columns = (size_t)lattice->columns;
    memset(automaton->walled, 0, 16 * automaton->strips.words);
    for (int32_t y = 0; y < lattice->rows; y++) {
        /* Most rows of an open place have no wall near: there only the ends need a look. */
        const bool plain = y > 0 && y + 1 < lattice->rows &&
                           !memchr(walls + (size_t)(y - 1) * columns, 1, 3 * columns);
        const int32_t stride = plain ? PXMI_MAX(lattice->columns - 1, 1) : 1;
        for (int32_t x = 0; x < lattice->columns; x += stride)
            mark_walled(automaton, x, y);
    }
    automaton->walled_revision = lattice->revision;
    return PXM_OK;
}

pxm_status pxmi_plane_prepare(pxm_automaton *automaton)
{
    const pxmi_strips *strips = &automaton->agents->strips;
    PXMI_RESERVE(&automaton->handle.heap, automaton->contested, 2 * strips->words);
    for (int k = 0; k < 8; k++)
        automaton->cell_offsets[k] = (pxmi_cell){PXMI_STEP_X[k], PXMI_STEP_Y[k]};
    for (int k = 0; k < 8; k++)
        for (int32_t x = 0; x < 16; x++) {
            const int32_t to_x = x + PXMI_STEP_X[k];
            const size_t words = pxmi_strip_word(strips, to_x, PXMI_STEP_Y[k]) - strips->origin;
            automaton->spot_offsets[x][k] = (uint32_t)(16 * words + (size_t)((to_x & 15) - x));
        }
    return prepare_walls(automaton);
}

static uint32_t spot_of(const pxm_agents *agents, uint32_t slot)
{
    const pxmi_cell cell = agents->cells[slot];
    const size_t plane = pxmi_is_masked(agents->traits[slot]) * agents->strips.words;
    return (uint32_t)(16 * (plane + pxmi_strip_word(&agents->strips, cell.x, cell.y))) +
           (cell.x & 15);
}

static inline uint16_t bit_of(uint32_t spot)
{
    /* Without BMI2, a load is cheaper than a shift by a variable. */
    static const uint16_t BITS[16] = {1,   2,   4,    8,    16,   32,   64,    128,
                                      256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    return BITS[spot % 16];
}

/* The spot of the same cell in the first plane, which has `words`. */
static inline uint32_t in_first_plane(uint32_t spot, uint32_t words)
{
    return PXMI_MIN(spot, spot - 16 * words);
}

/* The word for the same cells in the other plane. */
static inline size_t twin_of(size_t word, size_t words)
{
    return PXMI_MIN(word - words, word + words);
}

static int32_t wrapped(int32_t value, int32_t size)
{
    return value < 0 ? size - 1 : value == size ? 0 : value;
}

/* Moves a mover's cell as its action says, or with a `sign` of -1 back again. */
static void shift_cell(pxm_automaton *automaton, uint32_t slot, int32_t sign)
{
    const pxm_lattice *lattice = automaton->agents->lattice;
    const int k = automaton->actions[slot] - 1;
    pxmi_cell *cell = &automaton->agents->cells[slot];
    *cell = (pxmi_cell){wrapped(cell->x + sign * PXMI_STEP_X[k], lattice->columns),
                        wrapped(cell->y + sign * PXMI_STEP_Y[k], lattice->rows)};
}

static bool is_inland(const pxmi_band *band, pxmi_cell cell)
{
    return cell.y >= band->first_row && cell.y < band->first_row + band->row_count;
}

pxmi_step *pxmi_step_at_edge(pxm_automaton *automaton, pxmi_band *band, uint32_t slot,
                             pxmi_step *inland)
{
    const pxm_agents *agents = automaton->agents;
    const bool starts_inland = is_inland(band, agents->cells[slot]);
    const uint32_t from = spot_of(agents, slot);
    shift_cell(automaton, slot, 1);
    pxmi_step *listed = starts_inland && is_inland(band, agents->cells[slot])
                            ? inland++
                            : automaton->steps + band->end - ++band->crossing;
    *listed = (pxmi_step){slot, from, spot_of(agents, slot)};
    return inland;
}

/* Carries steps out on the planes. Each ends in a cell that was empty, so anybody found there is a
 * rival. Returns whether there were any. */
static bool update_planes(const pxm_automaton *automaton, const pxmi_step *steps, uint32_t count)
{
    uint16_t *planes = automaton->agents->planes[0];
    const uint32_t words = (uint32_t)automaton->agents->strips.words;
    const size_t ahead = STRIPS_AHEAD * automaton->agents->strips.stride;
    bool collided = false;
    for (const pxmi_step *step = steps; step < steps + count; step++) {
        const size_t word = step->to / 16, twin = twin_of(word, words);
        const uint16_t bit = bit_of(step->to);
        __builtin_prefetch(planes + word + ahead);
        if (__builtin_expect((planes[word] | planes[twin]) & bit, 0)) {
            automaton->contested[word] |= bit;
            automaton->contested[twin] |= bit;
            collided = true;
        }
        planes[word] |= bit;
        planes[step->from / 16] ^= bit_of(step->from);
    }
    return collided;
}

static void update_inland(void *work, uint32_t index)
{
    const pxm_automaton *automaton = work;
    pxmi_band *band = &automaton->bands[index];
    band->collided = update_planes(automaton, automaton->steps + band->begin, band->inland);
}

/* Copies the steps into contested cells to `rivals`, which may be the same list. Returns its end.
 */
static pxmi_step *keep_contested(const pxm_automaton *automaton, const pxmi_step *steps,
                                 uint32_t count, pxmi_step *rivals)
{
    const uint16_t *contested = automaton->contested;
    const size_t ahead = STRIPS_AHEAD * automaton->agents->strips.stride;
    for (const pxmi_step *step = steps; step < steps + count; step++) {
        __builtin_prefetch(contested + step->to / 16 + ahead);
        if (__builtin_expect(contested[step->to / 16], 0) &&
            contested[step->to / 16] & bit_of(step->to))
            *rivals++ = *step;
    }
    return rivals;
}

static void find_rivals(void *work, uint32_t index)
{
    const pxm_automaton *automaton = work;
    pxmi_band *band = &automaton->bands[index];
    pxmi_step *first = automaton->steps + band->begin;
    pxmi_step *end = keep_contested(automaton, first, band->inland, first);
    end = keep_contested(automaton, automaton->steps + band->end - band->crossing, band->crossing,
                         end);
    band->rivals = (uint32_t)(end - first);
}

/* Finds the entry for a rival's target in `spare`, a hash table that holds one rival's number plus
 * one for each contested cell. It is at most half full, since each such cell has two rivals or
 * more. */
static uint32_t *entry_for(const pxm_automaton *automaton, uint32_t size, uint32_t rival)
{
    const uint32_t words = (uint32_t)automaton->agents->strips.words;
    const uint32_t target = in_first_plane(automaton->steps[rival].to, words);
    uint32_t *table = automaton->spare;
    uint32_t at = pxmi_below(target * PXMI_GOLDEN, size);
    while (table[at] && in_first_plane(automaton->steps[table[at] - 1].to, words) != target)
        at = at + 1 == size ? 0 : at + 1;
    return &table[at];
}

static void go_back(pxm_automaton *automaton, pxmi_step step)
{
    automaton->agents->planes[0][step.from / 16] |= bit_of(step.from);
    shift_cell(automaton, step.slot, -1);
    automaton->actions[step.slot] = PXMI_LOST;
    automaton->recent_moves[step.slot]--;
    automaton->conflicts[step.slot]++;
}

/* The rivals are the first `count` of `steps`. Each draws a number and the highest wins, so all win
 * equally often, whatever their order. Returns how many of them go back. */
static uint32_t settle_conflicts(pxm_automaton *automaton, uint32_t count)
{
    const pxmi_step *rivals = automaton->steps;
    uint16_t *planes = automaton->agents->planes[0];
    const uint32_t words = (uint32_t)automaton->agents->strips.words;
    const uint64_t key = pxmi_key(automaton->options.seed, automaton->step, PXMI_FOR_RIVALRY);
    const uint32_t *indices = automaton->agents->roster.indices;
    memset(automaton->spare, 0, count * sizeof *automaton->spare);
    for (uint32_t i = 0; i < count; i++) {
        planes[rivals[i].to / 16] &= (uint16_t)~bit_of(rivals[i].to);
        automaton->contested[rivals[i].to / 16] = 0;
        automaton->contested[twin_of(rivals[i].to / 16, words)] = 0;
        uint32_t *entry = entry_for(automaton, count, i);
        if (!*entry || pxmi_random(key, indices[rivals[i].slot]) >
                           pxmi_random(key, indices[rivals[*entry - 1].slot]))
            *entry = i + 1;
    }
    uint32_t lost = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (*entry_for(automaton, count, i) != i + 1 ||
            (automaton->options.friction > 0 && pxmi_friction_holds(automaton, rivals[i].slot))) {
            go_back(automaton, rivals[i]);
            lost++;
        } else {
            planes[rivals[i].to / 16] |= bit_of(rivals[i].to);
        }
    }
    return lost;
}

/* Moves the rivals of all bands to the front of `steps`, and returns how many there are. */
static uint32_t gather_rivals(pxm_automaton *automaton)
{
    pxmi_parallel(&automaton->workers, find_rivals, automaton, automaton->band_count);
    uint32_t count = 0;
    for (const pxmi_band *band = automaton->bands; band < automaton->bands + automaton->band_count;
         band++) {
        memmove(automaton->steps + count, automaton->steps + band->begin,
                band->rivals * sizeof *automaton->steps);
        count += band->rivals;
    }
    return count;
}

static void tally(uint64_t *restrict counts, uint8_t *restrict recent, uint32_t length)
{
    for (uint32_t slot = 0; slot < length; slot++) {
        counts[slot] += recent[slot];
        recent[slot] = 0;
    }
}

void pxmi_plane_step(pxm_automaton *automaton)
{
    pxm_agents *agents = automaton->agents;
    pxmi_bands_update(automaton);
    for (int masked = 0; masked < 2; masked++)
        pxmi_wrap_margins(agents->planes[masked], &agents->strips, agents->lattice,
                          PXMI_MAX(automaton->tables.reach_x, 1),
                          PXMI_MAX(automaton->tables.reach_y, 1));
    pxmi_parallel(&automaton->workers, automaton->choose, automaton, automaton->band_count);
    pxmi_parallel(&automaton->workers, update_inland, automaton, automaton->band_count);
    uint32_t willing = 0;
    bool collided = false;
    for (const pxmi_band *band = automaton->bands; band < automaton->bands + automaton->band_count;
         band++) {
        willing += band->inland + band->crossing;
        collided |= band->collided;
        collided |=
            update_planes(automaton, automaton->steps + band->end - band->crossing, band->crossing);
    }
    const uint32_t lost = collided ? settle_conflicts(automaton, gather_rivals(automaton)) : 0;
    automaton->totals.stuck += agents->mover_count - willing;
    automaton->totals.conflicts += lost;
    automaton->totals.moves += willing - lost;
    if ((automaton->step + 1) % STEPS_BETWEEN_TALLIES == 0) {
        tally(automaton->moves, automaton->recent_moves, agents->roster.count);
        tally(automaton->stuck, automaton->recent_stuck, agents->roster.count);
    }
}
