/* Automata in checkpoints. */
#include "automaton/internal.h"

#define OPTIONS "6u 3d"
#define COUNTS "3d 1b"

typedef struct {
    uint64_t moves, stuck, conflicts;
    uint8_t action;
} stored_counts;

static void write_automaton(pxmi_buffer *out, const void *handle)
{
    const pxm_automaton *automaton = handle;
    pxmi_write_agents(out, automaton->agents);
    pxmi_write_hall(out, &automaton->tables.sampler.hall);
    PXMI_PUT(out, &automaton->options, 1, OPTIONS);
    PXMI_PUT(out, &automaton->step, 1, "1d");
    PXMI_PUT(out, &automaton->totals, 1, "4d");
    for (pxmi_walk walk = {0}; pxmi_next(&automaton->agents->roster, &walk);) {
        const stored_counts counts = {
            pxmi_moves_of(automaton, walk.slot), pxmi_stuck_of(automaton, walk.slot),
            automaton->conflicts[walk.slot], automaton->actions[walk.slot]};
        PXMI_PUT(out, &counts, 1, COUNTS);
    }
}

static pxm_status read_on(pxmi_input *in, pxm_agents *agents, void **made)
{
    pxm_hall *hall;
    pxm_automaton_options options;
    pxm_automaton *automaton;
    PXMI_TRY(pxmi_read_hall(in, &hall));
    PXMI_GET_SIZED(in, pxm_automaton_options, options, OPTIONS);
    PXMI_TRY(pxm_automaton_create(&in->scratch->host, agents, hall, &options, &automaton));
    *made = automaton;
    PXMI_GET(in, &automaton->step, 1, "1d");
    PXMI_GET(in, &automaton->totals, 1, "4d");
    for (pxmi_walk walk = {0}; pxmi_next(&agents->roster, &walk);) {
        stored_counts counts = {0};
        PXMI_GET(in, &counts, 1, COUNTS);
        PXMI_SOUND(counts.action <= PXMI_LOST);
        automaton->moves[walk.slot] = counts.moves;
        automaton->stuck[walk.slot] = counts.stuck;
        automaton->conflicts[walk.slot] = counts.conflicts;
        automaton->actions[walk.slot] = counts.action;
    }
    return PXM_OK;
}

static pxm_status read_automaton(pxmi_input *in, void *agents, void **made)
{
    return pxmi_read_model(in, agents, read_on, made);
}

static void destroy(void *automaton)
{
    pxm_automaton_destroy(automaton);
}

static const pxmi_archiver ARCHIVER = {PXMI_HOLDS_AUTOMATON, 1, write_automaton, read_automaton,
                                       destroy};

pxm_status pxm_automaton_save(const pxm_automaton *automaton, const char *path)
{
    PXMI_NOT_NULL(automaton);
    return pxmi_archive_save(&ARCHIVER, automaton, path);
}

pxm_status pxm_automaton_to_bytes(const pxm_automaton *automaton, void *bytes, size_t capacity,
                                  size_t *length)
{
    PXMI_NOT_NULL(automaton);
    return pxmi_archive_to_bytes(&ARCHIVER, automaton, bytes, capacity, length);
}

pxm_status pxm_automaton_load(const pxm_host *host, const char *path, pxm_agents *agents,
                              pxm_automaton **automaton)
{
    return pxmi_archive_load(&ARCHIVER, host, path, agents, (void *)automaton);
}

pxm_status pxm_automaton_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                    pxm_agents *agents, pxm_automaton **automaton)
{
    return pxmi_archive_from_bytes(&ARCHIVER, host, bytes, length, agents, (void *)automaton);
}

pxm_status pxm_automaton_get_agents(const pxm_automaton *automaton, pxm_agents **agents)
{
    PXMI_NOT_NULL(automaton);
    return pxmi_agents_share(automaton->agents, agents);
}
