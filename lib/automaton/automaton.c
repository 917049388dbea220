/* The automaton handle: making, stepping and asking. */
#include "automaton/internal.h"

void pxm_automaton_options_init(pxm_automaton_options *options, size_t size)
{
    pxmi_struct_export(options, size, &(pxm_automaton_options){0}, sizeof *options);
}

void pxm_automaton_info_init(pxm_automaton_info *info, size_t size)
{
    pxmi_struct_export(info, size, &(pxm_automaton_info){0}, sizeof *info);
}

pxm_status pxmi_automaton_import_options(pxm_automaton_options *ours,
                                         const pxm_automaton_options *theirs)
{
    PXMI_TRY(PXMI_IMPORT(pxm_automaton_options, *ours, theirs));
    PXMI_RANGE("rule", ours->rule, PXM_RULE_PLANE, PXM_RULE_LINE);
    PXMI_TRY(pxmi_check_environment(ours->environment));
    PXMI_RANGE("drawing", ours->drawing, PXM_DRAW_BY_RULE, PXM_DRAW_ONCE);
    PXMI_RESERVED(ours->reserved);
    PXMI_RANGE("friction", ours->friction, 0, 1);
    PXMI_RANGE("distance_cells", ours->distance_cells, 0, PXM_MAX_SIDE_CELLS);
    if (ours->drawing == PXM_DRAW_BY_RULE)
        ours->drawing = ours->rule == PXM_RULE_LINE ? PXM_DRAW_ONCE : PXM_DRAW_EACH_STEP;
    return PXM_OK;
}

static pxm_status tabulate(const pxm_automaton *automaton, pxmi_tables *tables)
{
    if (automaton->options.rule == PXM_RULE_LINE)
        return PXM_OK;
    PXMI_TRY(
        pxmi_tables_build(tables, automaton->agents->lattice, automaton->options.radius_cells));
    int32_t margin_x = 0, margin_y = 0;
    for (const pxmi_tile *tile = tables->tiles; tile < tables->tiles + tables->tile_count; tile++) {
        margin_x = PXMI_MAX(margin_x, PXMI_MAX(-tile->dx, tile->dx + 15));
        margin_y = PXMI_MAX(margin_y, PXMI_MAX(-tile->dy, tile->dy + 15));
    }
    /* The wrapped margin is as deep as the reach, even where no tile needs all of it. */
    return pxmi_agents_widen_margins(automaton->agents, PXMI_MAX(margin_x, tables->reach_x),
                                     PXMI_MAX(margin_y, tables->reach_y));
}

pxm_status pxm_automaton_set_hall(pxm_automaton *automaton, const pxm_hall *hall)
{
    PXMI_NOT_NULL(automaton);
    PXMI_TRY(pxmi_agents_check_idle(automaton->agents));
    pxmi_tables tables = {.heap = pxmi_heap_like(&automaton->handle.heap),
                          .sampler = {.environment = automaton->options.environment,
                                      .cell_size = automaton->agents->lattice->cell_size,
                                      .fixed_cells = automaton->options.distance_cells}};
    pxmi_hall_copy(hall, PXM_HALL_AUTOMATON, &tables.sampler.hall);
    const pxm_status status = tabulate(automaton, &tables);
    pxmi_heap_close(status == PXM_OK ? &automaton->tables.heap : &tables.heap);
    if (status == PXM_OK)
        automaton->tables = tables;
    return status;
}

static pxm_status build(pxm_automaton *automaton, const pxm_hall *hall)
{
    pxmi_heap *heap = &automaton->handle.heap;
    pxmi_roster *roster = &automaton->agents->roster;
    pxmi_array *array = automaton->arrays;
    PXMI_TRY(pxm_automaton_set_hall(automaton, hall));
    PXMI_ATTACH(roster, array++, heap, automaton->actions);
    PXMI_ATTACH(roster, array++, heap, automaton->moves);
    PXMI_ATTACH(roster, array++, heap, automaton->stuck);
    PXMI_ATTACH(roster, array++, heap, automaton->conflicts);
    PXMI_ATTACH(roster, array++, heap, automaton->recent_moves);
    PXMI_ATTACH(roster, array++, heap, automaton->recent_stuck);
    PXMI_ATTACH(roster, array++, heap, automaton->steps);
    PXMI_ATTACH(roster, array++, heap, automaton->spare);
    return automaton->options.rule == PXM_RULE_LINE ? pxmi_line_open(automaton)
                                                    : pxmi_plane_open(automaton);
}

pxm_status pxm_automaton_create(const pxm_host *host, pxm_agents *agents, const pxm_hall *hall,
                                const pxm_automaton_options *options, pxm_automaton **automaton)
{
    PXMI_NOT_NULL(automaton);
    PXMI_TRY(pxmi_agents_check_idle(agents));
    PXMI_REQUIRE(!pxmi_is_graph(agents->lattice),
                 "the lattice is a graph; the automata need a grid");
    pxm_automaton_options ours;
    PXMI_TRY(pxmi_automaton_import_options(&ours, options));
    pxm_automaton *made;
    PXMI_TRY(pxmi_handle_create(host, sizeof *made, &made));
    pxmi_handle_retain(&agents->handle);
    made->agents = agents;
    made->options = ours;
    PXMI_DELIVER(build(made, hall), made, pxm_automaton_destroy, automaton);
}

void pxm_automaton_destroy(pxm_automaton *automaton)
{
    if (!automaton || !pxmi_handle_release(&automaton->handle))
        return;
    pxmi_workers_stop(&automaton->workers);
    pxmi_roster_detach(&automaton->agents->roster, &automaton->handle.heap);
    pxm_agents_destroy(automaton->agents);
    pxmi_heap_close(&automaton->tables.heap);
    pxmi_handle_free(&automaton->handle);
}

static pxm_status run(pxm_automaton *automaton, uint64_t steps, const pxm_progress *progress)
{
    const pxm_agents *agents = automaton->agents;
    const bool is_line = automaton->options.rule == PXM_RULE_LINE;
    const double nanoseconds =
        200 + 15.0 * agents->roster.count + agents->lattice->columns + 4.0 * agents->lattice->rows;
    pxmi_pacer pacer = {.progress = progress};
    if (!is_line)
        PXMI_TRY(pxmi_plane_prepare(automaton));
    for (uint64_t done = 0; done < steps;) {
        if (is_line)
            pxmi_line_step(automaton);
        else
            pxmi_plane_step(automaton);
        automaton->totals.decisions += agents->mover_count;
        automaton->step++;
        automaton->agents->steps++;
        PXMI_TRY(pxmi_pace(&pacer, nanoseconds, (double)++done / (double)steps));
    }
    return PXM_OK;
}

pxm_status pxm_automaton_step(pxm_automaton *automaton, uint64_t steps,
                              const pxm_progress *progress)
{
    PXMI_NOT_NULL(automaton);
    PXMI_TRY(pxmi_agents_check_idle(automaton->agents));
    /* Held, in case the progress callback destroys it. */
    pxmi_handle_retain(&automaton->handle);
    automaton->agents->tenant.busy = true;
    const pxm_status status = run(automaton, steps, progress);
    automaton->agents->tenant.busy = false;
    pxm_automaton_destroy(automaton);
    return status;
}

pxm_status pxm_automaton_get_info(const pxm_automaton *automaton, pxm_automaton_info *info)
{
    PXMI_NOT_NULL(automaton);
    const pxm_agents *agents = automaton->agents;
    const pxm_automaton_info ours = {.radius_cells = (uint32_t)automaton->tables.radius,
                                     .steps = automaton->step,
                                     .decisions = automaton->totals.decisions,
                                     .moves = automaton->totals.moves,
                                     .stuck = automaton->totals.stuck,
                                     .conflicts = automaton->totals.conflicts,
                                     .moving = agents->mover_count,
                                     .still = agents->roster.count - agents->mover_count};
    return pxmi_struct_return(info, &ours, sizeof ours, "pxm_automaton_info");
}

/* Writes `meaning[action]` for each agent. */
static pxm_status get_actions(const pxm_automaton *automaton, const uint8_t meaning[PXMI_LOST + 1],
                              uint8_t *out, size_t capacity)
{
    PXMI_NOT_NULL(automaton);
    const pxm_agents *agents = automaton->agents;
    PXMI_OUTPUT(out, capacity, agents->roster.count);
    for (pxmi_walk walk = {0}; pxmi_next(&agents->roster, &walk);)
        out[walk.row] =
            walk.slot < agents->mover_count ? meaning[automaton->actions[walk.slot]] : 0;
    return PXM_OK;
}

pxm_status pxm_automaton_get_directions(const pxm_automaton *automaton, uint8_t *directions,
                                        size_t capacity)
{
    static const uint8_t DIRECTION[PXMI_LOST + 1] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
    return get_actions(automaton, DIRECTION, directions, capacity);
}

pxm_status pxm_automaton_get_outcomes(const pxm_automaton *automaton, uint8_t *outcomes,
                                      size_t capacity)
{
    uint8_t outcome[PXMI_LOST + 1] = {
        [PXMI_STUCK] = PXM_OUTCOME_STUCK, [PXMI_LOST] = PXM_OUTCOME_LOST_CONFLICT};
    memset(outcome + 1, PXM_OUTCOME_MOVED, 8);
    return get_actions(automaton, outcome, outcomes, capacity);
}

pxm_status pxm_automaton_get_counts(const pxm_automaton *automaton, uint64_t *moves,
                                    uint64_t *stuck, uint64_t *conflicts, size_t capacity)
{
    PXMI_NOT_NULL(automaton);
    const pxmi_roster *roster = &automaton->agents->roster;
    PXMI_ROOM(capacity, roster->count);
    for (pxmi_walk walk = {0}; pxmi_next(roster, &walk);) {
        if (moves)
            moves[walk.row] = pxmi_moves_of(automaton, walk.slot);
        if (stuck)
            stuck[walk.row] = pxmi_stuck_of(automaton, walk.slot);
        if (conflicts)
            conflicts[walk.row] = automaton->conflicts[walk.slot];
    }
    return PXM_OK;
}

pxm_status pxm_automaton_hash(const pxm_automaton *automaton, uint64_t *hash)
{
    PXMI_NOT_NULL(automaton);
    PXMI_NOT_NULL(hash);
    const pxmi_roster *roster = &automaton->agents->roster;
    uint64_t counts = 0;
    for (uint32_t slot = 0; slot < roster->count; slot++) {
        const uint64_t moved =
            pxmi_hash(pxmi_hash(0, roster->indices[slot]), pxmi_moves_of(automaton, slot));
        counts +=
            pxmi_hash(pxmi_hash(moved, pxmi_stuck_of(automaton, slot)), automaton->conflicts[slot]);
    }
    *hash = pxmi_hash(pxmi_hash(pxmi_hash(0, automaton->step), counts),
                      pxmi_agents_hash(automaton->agents));
    return PXM_OK;
}
