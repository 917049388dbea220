/* Filling a lattice from a mix. */
#include "agents/internal.h"

#include <gsl/gsl_randist.h>

static bool is_free(const pxm_agents *agents, pxmi_cell cell)
{
    const pxm_lattice *lattice = agents->lattice;
    return !lattice->walls[cell.y * lattice->columns + cell.x] && !pxmi_is_occupied(agents, cell);
}

/* Keyed by the head count too, so that a second call with one seed draws other people. */
static const gsl_rng *open_stream(pxmi_stream *stream, const pxm_agents *agents, uint64_t seed,
                                  pxmi_purpose purpose)
{
    return pxmi_stream_open(stream, pxmi_key(seed, agents->roster.count, purpose));
}

pxm_status pxm_agents_scatter(pxm_agents *agents, const pxm_mix *mix, size_t count, uint64_t seed)
{
    PXMI_TRY(pxmi_agents_check_idle(agents));
    pxm_mix ours;
    PXMI_TRY(pxmi_import_mix(&ours, mix));
    const pxm_lattice *lattice = agents->lattice;
    size_t free_sites = (size_t)(lattice->site_count - lattice->wall_count) - agents->roster.count;
    PXMI_ENSURE(count <= free_sites, PXM_ERROR_BLOCKED, "count is %zu, but only %zu sites are free",
                count, free_sites);
    PXMI_TRY(pxmi_roster_reserve(&agents->roster, count));
    pxmi_stream placement, people;
    const gsl_rng *where = open_stream(&placement, agents, seed, PXMI_FOR_PLACEMENT);
    const gsl_rng *who = open_stream(&people, agents, seed, PXMI_FOR_TUPLES);
    for (pxmi_cell cell = {0, 0}; count > 0; cell.y++)
        for (cell.x = 0; cell.x < lattice->columns && count > 0; cell.x++)
            if (is_free(agents, cell) &&
                gsl_ran_bernoulli(where, (double)count / (double)free_sites--)) {
                const pxm_tuple tuple = pxmi_draw_tuple(&ours, who);
                pxmi_agents_insert(agents, pxmi_pack(&tuple, &agents->mood_model), cell);
                count--;
            }
    return PXM_OK;
}

/* With `insert` false it only counts, so that memory is taken before anybody is added. */
static size_t sweep(pxm_agents *agents, const pxm_mix *mix, double density, uint64_t seed,
                    bool insert)
{
    pxmi_stream placement, people;
    const gsl_rng *where = open_stream(&placement, agents, seed, PXMI_FOR_PLACEMENT);
    const gsl_rng *who = open_stream(&people, agents, seed, PXMI_FOR_TUPLES);
    const double still = density * (1 - mix->moving);
    const double anybody = still + (1 - still) * density * mix->moving;
    size_t count = 0;
    for (pxmi_cell cell = {0, 0}; cell.y < agents->lattice->rows; cell.y++)
        for (cell.x = 0; cell.x < agents->lattice->columns; cell.x++) {
            const double draw = gsl_rng_uniform(where);
            if (draw >= anybody || !is_free(agents, cell))
                continue;
            count++;
            if (insert) {
                pxm_tuple tuple = pxmi_draw_tuple(mix, who);
                tuple.moving = draw >= still;
                pxmi_agents_insert(agents, pxmi_pack(&tuple, &agents->mood_model), cell);
            }
        }
    return count;
}

pxm_status pxm_agents_populate(pxm_agents *agents, const pxm_mix *mix, double density,
                               uint64_t seed)
{
    PXMI_TRY(pxmi_agents_check_idle(agents));
    pxm_mix ours;
    PXMI_TRY(pxmi_import_mix(&ours, mix));
    PXMI_RANGE("density", density, 0, 1);
    PXMI_TRY(pxmi_roster_reserve(&agents->roster, sweep(agents, &ours, density, seed, false)));
    sweep(agents, &ours, density, seed, true);
    return PXM_OK;
}
