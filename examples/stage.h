/* Shorthand for the examples of the field engine. */
#ifndef STAGE_H
#define STAGE_H

#include "example.h"

typedef struct {
    pxm_lattice *lattice;
    pxm_agents *agents;
    pxm_sca *sca;
} stage;

/* Makes an empty population and engine on the lattice. close_stage() destroys all three. */
static inline stage open_stage(pxm_lattice *lattice, uint64_t seed)
{
    stage s = {.lattice = lattice};
    DEFAULTS(pxm_sca_options, options);
    options.seed = seed;
    check(pxm_agents_create(NULL, lattice, &s.agents));
    check(pxm_sca_create(NULL, s.agents, &options, &s.sca));
    return s;
}

static inline void close_stage(stage s)
{
    pxm_sca_destroy(s.sca);
    pxm_agents_destroy(s.agents);
    pxm_lattice_destroy(s.lattice);
}

static inline uint64_t read_seed(int argc, char **argv)
{
    uint64_t seed = 1;
    read_flags(argc, argv, &(flag){"--seed", .whole = &seed}, 1);
    return seed;
}

static inline pxm_id add_agent(stage s, int32_t column, int32_t row, int32_t type)
{
    const int32_t site = pxm_lattice_site(s.lattice, column, row), state = 0;
    pxm_id id;
    check(pxm_agents_add(s.agents, &(pxm_tuple){0}, &site, 1, &id));
    check(pxm_sca_set_states(s.sca, &id, &type, &state, 1));
    return id;
}

static inline pxm_point position_of(stage s, pxm_id id)
{
    int32_t site;
    pxm_point position;
    check(pxm_agents_find(s.agents, &id, 1, NULL, &site));
    check(pxm_lattice_get_positions(s.lattice, &site, 1, &position));
    return position;
}

static inline double metres_between(stage s, pxm_id a, pxm_id b)
{
    const pxm_point p = position_of(s, a), q = position_of(s, b);
    return hypot(p.x - q.x, p.y - q.y);
}

/* Adds a field that falls by 1 for each metre walked from its source. So where a source emits 50,
 * an intensity of `50 - 2` means 2 m away from it. Of several sources the strongest counts. */
static inline void add_linear_field(stage s)
{
    DEFAULTS(pxm_field, field);
    field.compose = PXM_COMPOSE_MAX;
    check(pxm_sca_add_field(s.sca, &field, NULL));
}

static inline void add_emit(stage s, int32_t type, int32_t state, int32_t field, double intensity)
{
    DEFAULTS(pxm_emit, rule);
    rule.type = type;
    rule.state = state;
    rule.field = field;
    rule.intensity = intensity;
    check(pxm_sca_add_emit(s.sca, &rule));
}

static inline pxm_trigger on_field(int32_t type, int32_t state, int32_t field, int32_t next_state)
{
    DEFAULTS(pxm_trigger, rule);
    rule.type = type;
    rule.state = state;
    rule.field = field;
    rule.next_state = next_state;
    return rule;
}

/* Adds a rule by which agents walk towards the field's source, going round anybody in the way. If
 * `high` is finite, they make for intensities from `low` to `high` instead, and so keep a distance.
 * `pace` is the probability of moving in a step. */
static inline void add_walk(stage s, int32_t type, int32_t state, int32_t field, double low,
                            double high, double pace)
{
    DEFAULTS(pxm_transport, rule);
    rule.type = type;
    rule.state = state;
    rule.field = field;
    rule.heading = isfinite(high) ? PXM_HEADING_BAND : PXM_HEADING_UP;
    rule.low = low;
    rule.high = high;
    rule.detours = 1;
    rule.probability = pace;
    check(pxm_sca_add_transport(s.sca, &rule));
}

static inline size_t sources_left(stage s, int32_t field, pxm_id id)
{
    size_t count;
    check(pxm_sca_get_listened(s.sca, field, id, NULL, 0, &count));
    return count;
}

#endif
