/* When a model is swept, and the tables for it. They are made anew for each run of steps, so a host
 * can change anything in between. */
#include "sca/internal.h"
#include "sca/sweep.h"

/* Doubles hold sums exactly up to 2^53 units. */
#define LARGEST_SUM (0x1p53 * PXMI_SUM_UNIT)

static bool is_read(const pxm_sca *sca, const pxmi_field_type *field)
{
    bool read = false;
    for (uint32_t kind = 1; kind < sca->kind_count; kind++)
        read |= field->uses[kind].reads || field->uses[kind].reads_source;
    return read;
}

static double loudest_kind(const pxm_sca *sca, const pxmi_field_type *field)
{
    double loudest = 0;
    for (uint32_t kind = 1; kind < sca->kind_count; kind++)
        loudest = PXMI_MAX(loudest, field->uses[kind].intensity);
    return loudest;
}

static double reach_of(const pxm_sca *sca, const pxmi_field_type *field, double intensity)
{
    return intensity > 0 ? floor(pxmi_reach_in_cells(sca, field, intensity)) : 0;
}

static double area_within(double reach)
{
    return (2 * reach + 1) * (2 * reach + 1);
}

static bool only_changes_state(const pxmi_rule *rule)
{
    return rule->action == PXMI_TRIGGER && rule->trigger.callback == PXM_NONE &&
           rule->trigger.attention == PXM_ATTENTION_KEEP && !pxmi_touches_tuple(&rule->trigger);
}

/* Whether all agents of a kind hear the field alike, and need only its intensity. */
static bool is_heard_alike(const pxm_sca *sca, const pxmi_field_type *field)
{
    for (uint32_t kind = 1; kind < sca->kind_count; kind++)
        if (field->uses[kind].reads_source)
            return false;
    return !field->listeners && !field->override_count;
}

/* Rough nanoseconds for a step of each sort. They only choose between two ways to one result. */
typedef struct {
    double swept, usual;
} costs;

static bool weigh_field(const pxm_sca *sca, const pxmi_field_type *field, costs *cost)
{
    const pxm_field *spec = &field->spec;
    /* The usual step calls back even for a field that nobody reads. */
    if (spec->diffusion_callback != PXM_NONE || spec->compose_callback != PXM_NONE ||
        spec->compare_callback != PXM_NONE)
        return false;
    if (!is_read(sca, field))
        return true;
    const double loudest = loudest_kind(sca, field), reach = reach_of(sca, field, loudest);
    if (!is_heard_alike(sca, field) || reach > PXMI_SWEEP_REACH)
        return false;
    const double area = area_within(reach), sites = sca->agents->lattice->site_count;
    const double strongest = loudest * (field->strengths ? PXMI_MOST_STRENGTH : 1);
    double sum = strongest * PXMI_MIN(area_within(reach_of(sca, field, strongest) + 1), sites);
    for (uint32_t s = 0; s < sca->source_count; s++) {
        if (sca->sources[s].field != field - sca->fields)
            continue;
        const double intensity = sca->sources[s].emitter.intensity;
        sum += intensity;
        cost->swept += 3 * PXMI_MIN(area_within(reach_of(sca, field, intensity)), sites);
    }
    cost->swept += 0.12 * area * sites + (sca->sweep ? 2 * area * sca->sweep->irregular_count : 0);
    cost->usual += PXMI_MIN(sca->last_triggers, sca->index_count) *
                   (40 + (pxmi_is_on_open_ground(sca, field) ? 1 : 10) * area);
    if (!pxmi_is_summed(field) || field->strengths)
        cost->usual += sca->index_count * (pxmi_is_summed(field) ? 20 : 20 + 2 * area);
    return !pxmi_is_summed(field) || sum < LARGEST_SUM / 2;
}

bool pxmi_sweep_pays(const pxm_sca *sca, uint64_t steps_left, bool under_way)
{
    const pxm_lattice *lattice = sca->agents->lattice;
    const double sites = lattice->site_count;
    if (pxmi_is_graph(lattice) || sca->kind_count > PXMI_IRREGULAR ||
        PXMI_MIN(lattice->columns, lattice->rows) <= 2 * PXMI_SWEEP_MARGIN)
        return false;
    costs cost = {1000, 2.0 * sca->index_count};
    bool one_test_each = true;
    for (uint32_t kind = 1; kind < sca->kind_count; kind++) {
        const uint32_t *first = sca->kinds[kind].first;
        for (uint32_t at = first[PXMI_TRIGGER]; at < first[PXMI_REACTION + 1]; at++) {
            const pxmi_rule *rule = &sca->rules[sca->program[at]];
            if (!only_changes_state(rule))
                return false;
            cost.swept += (rule->chance < 1 ? 2 : 0.2) * sites;
            one_test_each &= at == first[PXMI_TRIGGER] && rule->chance >= 1;
        }
    }
    cost.usual += one_test_each ? 0 : 20.0 * sca->index_count;
    for (uint32_t f = 0; f < sca->info.field_count; f++)
        if (!weigh_field(sca, &sca->fields[f], &cost))
            return false;
    if (!under_way)
        cost.swept += (5000 + 3 * sites) / (double)steps_left;
    /* Close to the memory limit, the room is left to the usual step. */
    const double bytes = ((double)sizeof(double) * sca->info.field_count + 2) * sites;
    return cost.swept < cost.usual && 4 * bytes < (double)sca->field_heap.limit;
}

/* The search for paths looks a little past the cells that it reaches. */
static int32_t clearance_for_paths(const pxm_sca *sca)
{
    double clearance = 0;
    for (const pxmi_field_type *f = sca->fields; f && f < sca->fields + sca->info.field_count; f++)
        if (is_read(sca, f) && !pxmi_is_on_open_ground(sca, f))
            clearance = PXMI_MAX(clearance, reach_of(sca, f, loudest_kind(sca, f)) + 2);
    return (int32_t)clearance;
}

/* Marks the cells within `clearance` of a wall or an edge. Paths from all others are alike. */
static void mark_near_walls(const pxmi_sweep *sweep, const pxm_lattice *lattice, int32_t clearance)
{
    const int32_t columns = lattice->columns, rows = lattice->rows;
    for (int32_t y = 0; y < rows; y++) {
        const uint8_t *walls = lattice->walls + y * columns;
        const int32_t top = PXMI_MIN(y + clearance, rows - 1);
        for (int32_t x = 0; x < columns; x++) {
            if (!walls[x] && x > 0 && y > 0 && x + 1 < columns && y + 1 < rows)
                continue;
            const int32_t left = PXMI_MAX(x - clearance, 0);
            const int32_t end = PXMI_MIN(x + clearance + 1, columns);
            for (int32_t row = PXMI_MAX(y - clearance, 0); row <= top; row++)
                memset(sweep->cells + pxmi_swept_cell(sweep, left, row), PXMI_IRREGULAR,
                       (size_t)(end - left));
        }
    }
}

static void mark_strengths(const pxm_sca *sca, const double *strengths)
{
    for (uint32_t index = 0; index < sca->index_count; index++) {
        const pxmi_cell cell = pxmi_cell_of(sca->agents->lattice, sca->site_of[index]);
        if (sca->kind_of[index] && strengths[index] != 1)
            sca->sweep->cells[pxmi_swept_cell(sca->sweep, cell.x, cell.y)] = PXMI_IRREGULAR;
    }
}

/* Returns the site of a regular agent, or PXM_NO_SITE. */
static int32_t place_agents(const pxm_sca *sca)
{
    pxmi_sweep *sweep = sca->sweep;
    const pxm_lattice *lattice = sca->agents->lattice;
    const uint32_t *occupant = sca->occupant;
    const pxmi_kind *kind_of = sca->kind_of;
    const int32_t columns = lattice->columns;
    int32_t regular_site = PXM_NO_SITE;
    sweep->irregular_count = 0;
    for (int32_t y = 0, site = 0; y < lattice->rows; y++) {
        uint8_t *cells = sweep->cells + pxmi_swept_cell(sweep, 0, y);
        for (int32_t x = 0; x < columns; x++, site++) {
            if (!occupant[site])
                continue;
            if (cells[x])
                sweep->irregulars[sweep->irregular_count++] = occupant[site] - 1;
            else
                regular_site = site;
            cells[x] |= (uint8_t)kind_of[occupant[site] - 1];
        }
    }
    return regular_site;
}

static pxm_status lay_out(pxm_sca *sca, int32_t *regular_site)
{
    pxmi_sweep *sweep = sca->sweep;
    const pxm_lattice *lattice = sca->agents->lattice;
    sweep->stride = (size_t)lattice->columns + 2 * PXMI_SWEEP_MARGIN;
    /* Cells are read eight at a time. */
    const size_t bytes = sweep->stride * ((size_t)lattice->rows + 2 * PXMI_SWEEP_MARGIN) + 8;
    PXMI_RESERVE(&sca->field_heap, sweep->cells, bytes);
    PXMI_RESERVE(&sca->field_heap, sweep->next_cells, bytes);
    PXMI_RESERVE(&sca->handle.heap, sweep->irregulars, sca->capacity);
    memset(sweep->cells, 0, bytes);
    const int32_t clearance = clearance_for_paths(sca);
    if (clearance > 0)
        mark_near_walls(sweep, lattice, clearance);
    for (uint32_t f = 0; f < sca->info.field_count; f++)
        if (sca->fields[f].strengths && is_read(sca, &sca->fields[f]))
            mark_strengths(sca, sca->fields[f].strengths);
    *regular_site = place_agents(sca);
    sweep->scatters = sweep->irregular_count > 0 || sca->source_count > 0;
    return PXM_OK;
}

static bool are_alike(const double *a, const double *b, uint32_t kind_count)
{
    bool alike = true;
    for (uint32_t kind = 1; kind < kind_count; kind++)
        alike &= a[kind] == b[kind];
    return alike;
}

/* Taps that get the same from every kind share a ring. Rings come with one tap each. */
static void merge_rings(pxmi_swept_field *swept, uint32_t kind_count)
{
    const uint32_t offsets = swept->tap_count;
    swept->tap_count = swept->ring_count = 0;
    for (uint32_t at = 0; at < offsets; at++) {
        const double *from = swept->rings[at].from;
        bool audible = false;
        for (uint32_t kind = 1; kind < kind_count; kind++)
            audible |= from[kind] != swept->silence;
        if (!audible)
            continue;
        uint32_t ring = 0;
        while (ring < swept->ring_count && !are_alike(swept->rings[ring].from, from, kind_count))
            ring++;
        if (ring == swept->ring_count)
            memmove(swept->rings[swept->ring_count++].from, from, kind_count * sizeof *from);
        swept->taps[at].ring = ring;
        swept->taps[swept->tap_count++] = swept->taps[at];
    }
    for (pxmi_ring *ring = swept->rings; ring < swept->rings + swept->ring_count; ring++) {
        ring->from[0] = swept->silence;
        for (uint32_t kind = 0; kind < kind_count; kind++)
            ring->from[PXMI_IRREGULAR + kind] = swept->silence;
    }
}

/* Asks the usual diffusion what a source of each kind gives to the cells round `site`. */
static pxm_status measure_rings(pxm_sca *sca, pxmi_field_type *field, pxmi_swept_field *swept,
                                int32_t site)
{
    const pxm_lattice *lattice = sca->agents->lattice;
    const bool open = pxmi_is_on_open_ground(sca, field);
    /* Lengths of paths are rounded, which may bring one more cell into range. */
    const int32_t reach = swept->reach =
        (int32_t)reach_of(sca, field, loudest_kind(sca, field)) + !open;
    for (int32_t dy = -reach; dy <= reach; dy++)
        for (int32_t dx = -reach; dx <= reach; dx++)
            if (dx || dy)
                swept->taps[swept->tap_count++] = (struct pxmi_tap){dx, dy, 0};
    PXMI_RESERVE(&sca->handle.heap, swept->rings, swept->tap_count);
    pxmi_emitter *probe = &swept->probe;
    probe->site = open ? pxmi_site(lattice, lattice->columns / 2, lattice->rows / 2) : site;
    for (uint32_t kind = 1; kind < sca->kind_count; kind++) {
        probe->intensity = field->uses[kind].intensity;
        PXMI_TRY(pxmi_diffuse(sca, field, probe));
        for (uint32_t at = 0; at < swept->tap_count; at++) {
            const int32_t there =
                probe->site + swept->taps[at].dy * lattice->columns + swept->taps[at].dx;
            const double intensity = pxmi_intensity_from(sca, field, probe, PXM_NOBODY, there);
            swept->rings[at].from[kind] =
                intensity > 0 ? pxmi_as_composed(field, intensity) : swept->silence;
        }
    }
    merge_rings(swept, sca->kind_count);
    return PXM_OK;
}

static pxm_status tabulate_field(pxm_sca *sca, uint32_t number, int32_t regular_site)
{
    pxmi_sweep *sweep = sca->sweep;
    pxmi_swept_field *swept = &sweep->fields[number];
    pxmi_field_type *field = &sca->fields[number];
    swept->is_read = is_read(sca, field);
    if (!swept->is_read)
        return PXM_OK;
    swept->silence = field->spec.compose == PXM_COMPOSE_MIN ? INFINITY : 0;
    swept->tap_count = swept->ring_count = 0;
    if (regular_site != PXM_NO_SITE)
        PXMI_TRY(measure_rings(sca, field, swept, regular_site));
    if (sweep->scatters)
        PXMI_RESERVE(&sca->field_heap, swept->scattered, (size_t)sca->agents->lattice->site_count);
    swept->first_line = sweep->lines_per_part;
    sweep->lines_per_part +=
        PXMI_FIRST_RING_LINE + swept->ring_count * (2 * (size_t)swept->reach + 1);
    return PXM_OK;
}

static pxm_status list_triggers(pxm_sca *sca)
{
    pxmi_sweep *sweep = sca->sweep;
    sweep->trigger_count = 0;
    for (uint32_t kind = 1; kind < sca->kind_count; kind++) {
        const pxmi_kind_info *info = &sca->kinds[kind];
        for (uint32_t at = info->first[PXMI_TRIGGER]; at < info->first[PXMI_TRANSPORT]; at++) {
            const pxm_trigger *rule = &sca->rules[sca->program[at]].trigger;
            if (rule->next_state == PXM_SAME || rule->next_state == info->state)
                continue;
            const bool always = rule->field == PXM_NONE;
            PXMI_RESERVE(&sca->handle.heap, sweep->triggers, sweep->trigger_count + 1);
            sweep->triggers[sweep->trigger_count++] = (pxmi_swept_trigger){
                always ? (pxmi_interval){0} : pxmi_presence_for(sca, kind, rule),
                rule->field,
                sca->program[at],
                (uint8_t)kind,
                (uint8_t)(sca->first_kind[info->type] + rule->next_state),
                always || rule->on_absence};
        }
    }
    return PXM_OK;
}

static pxm_status prepare_lines(pxm_sca *sca)
{
    pxmi_sweep *sweep = sca->sweep;
    const uint32_t most_parts = (uint32_t)sca->agents->lattice->site_count / 16384 + 1;
    sweep->part_count = PXMI_MIN(sca->part_count, most_parts);
    PXMI_RESERVE(&sca->handle.heap, sweep->lines, sweep->part_count * sweep->lines_per_part);
    for (uint32_t part = 0; part < sweep->part_count; part++)
        for (uint32_t f = 0; f < sca->info.field_count; f++) {
            const pxmi_swept_field *swept = &sweep->fields[f];
            const size_t line = part * sweep->lines_per_part + swept->first_line + PXMI_SILENT_LINE;
            for (int x = 0; swept->is_read && x < PXMI_SWEEP_LINE; x++)
                sweep->lines[line][x] = swept->silence;
        }
    return PXM_OK;
}

pxm_status pxmi_sweep_begin(pxm_sca *sca)
{
    PXMI_RESERVE(&sca->handle.heap, sca->sweep, 1);
    PXMI_RESERVE(&sca->handle.heap, sca->sweep->fields, sca->info.field_count);
    int32_t regular_site;
    PXMI_TRY(lay_out(sca, &regular_site));
    sca->sweep->lines_per_part = 1; /* for triggers without a field */
    for (uint32_t f = 0; f < sca->info.field_count; f++)
        PXMI_TRY_AT(tabulate_field(sca, f, regular_site), "field %u", f);
    PXMI_TRY(list_triggers(sca));
    return prepare_lines(sca);
}
