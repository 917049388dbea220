/* The two uses of the 1D automaton in the paper: the figure-stop run and queues. */
#include "automaton/internal.h"

void pxm_stop_init(pxm_stop *stop, size_t size)
{
    pxmi_struct_export(stop, size, &(pxm_stop){0}, sizeof *stop);
}

static pxm_status open_sampler(pxmi_sampler *sampler, const pxm_hall *hall,
                               const pxm_automaton_options *options, double cell_size)
{
    PXMI_RANGE("cell_size", cell_size, 0.001, 1000);
    *sampler = (pxmi_sampler){.environment = options->environment,
                              .cell_size = cell_size,
                              .fixed_cells = options->distance_cells};
    pxmi_hall_copy(hall, PXM_HALL_AUTOMATON, &sampler->hall);
    return PXM_OK;
}

/* What the 1D automaton draws for the agent with this id. */
static double lifelong_cells(const pxmi_sampler *sampler, uint64_t seed, pxm_id id,
                             pxmi_traits traits, unsigned other_masked)
{
    const uint64_t bits = pxmi_random(pxmi_key(seed, 0, PXMI_FOR_LIFELONG_DISTANCE), id);
    return pxmi_cells_to_keep(sampler, pxmi_hall_row(traits, other_masked),
                              pxmi_draw_for(bits, other_masked));
}

typedef struct {
    pxm_lattice *lattice;
    pxm_agents *agents;
    pxm_automaton *automaton;
} stage;

static pxm_status walk_up(stage *s, const pxm_host *host, const pxm_automaton_options *options,
                          double start_cells, pxm_stop *result)
{
    const double stop_cells = ceil(options->distance_cells), last = fmax(start_cells, stop_cells);
    PXMI_TRY_AT(pxmi_check_grid_size(last + 1, 1), "the line");
    PXMI_TRY(pxm_lattice_create(host, (int32_t)last + 1, 1, NULL, &s->lattice));
    PXMI_TRY(pxm_agents_create(host, s->lattice, &s->agents));
    const pxm_tuple both[2] = {{.moving = 1}, {.moving = 0}};
    const int32_t sites[2] = {(int32_t)(last - start_cells), (int32_t)last};
    PXMI_TRY(pxm_agents_add(s->agents, both, sites, 2, NULL));
    PXMI_TRY(pxm_automaton_create(host, s->agents, NULL, options, &s->automaton));
    for (; last - s->agents->cells[0].x != stop_cells; result->steps++)
        PXMI_TRY(pxm_automaton_step(s->automaton, 1, NULL));
    PXMI_TRY(pxm_automaton_step(s->automaton, 1, NULL));
    result->oscillates = last - s->agents->cells[0].x != stop_cells;
    return PXM_OK;
}

pxm_status pxm_figure_stop(const pxm_host *host, const pxm_hall *hall,
                           const pxm_automaton_options *options, const pxm_tuple *mover,
                           uint32_t other_masked, double start_distance, double cell_size,
                           pxm_stop *stop)
{
    pxm_automaton_options ours;
    pxmi_sampler sampler;
    PXMI_TRY(pxmi_automaton_import_options(&ours, options));
    PXMI_TRY(open_sampler(&sampler, hall, &ours, cell_size));
    PXMI_TRY(pxmi_check_tuple(mover));
    PXMI_FLAG("other_masked", other_masked);
    PXMI_RANGE("start_distance", start_distance, cell_size, 10000 * cell_size);
    ours.rule = PXM_RULE_LINE;
    ours.distance_cells = lifelong_cells(&sampler, ours.seed, 1,
                                         pxmi_pack(mover, &sampler.hall.mood_model), other_masked);
    PXMI_RANGE("the distance to keep, in cells,", ours.distance_cells, 1e-300, 10000);
    pxm_stop result = {.drawn_distance = ours.distance_cells * cell_size,
                       .stop_distance = ceil(ours.distance_cells) * cell_size};
    stage s = {0};
    const pxm_status status = walk_up(&s, host, &ours, round(start_distance / cell_size), &result);
    pxm_automaton_destroy(s.automaton);
    pxm_agents_destroy(s.agents);
    pxm_lattice_destroy(s.lattice);
    PXMI_TRY(status);
    return pxmi_struct_return(stop, &result, sizeof result, "pxm_stop");
}

static double queue_cells(const pxmi_sampler *sampler, const pxm_mix *mix, size_t people,
                          uint64_t seed)
{
    pxmi_stream stream;
    const gsl_rng *rng = pxmi_stream_open(&stream, pxmi_key(seed, 0, PXMI_FOR_TUPLES));
    unsigned ahead_masked = pxmi_draw_tuple(mix, rng).masked;
    double cells = 1;
    for (pxm_id id = 2; id <= people; id++) {
        const pxm_tuple tuple = pxmi_draw_tuple(mix, rng);
        const pxmi_traits traits = pxmi_pack(&tuple, &sampler->hall.mood_model);
        cells += ceil(lifelong_cells(sampler, seed, id, traits, ahead_masked));
        ahead_masked = tuple.masked;
    }
    return cells;
}

pxm_status pxm_queue_lengths(const pxm_hall *hall, const pxm_automaton_options *options,
                             const pxm_mix *mix, size_t people, double cell_size, double *lengths,
                             size_t queue_count, const pxm_progress *progress)
{
    pxm_automaton_options ours;
    pxmi_sampler sampler;
    pxm_mix shares;
    PXMI_TRY(pxmi_automaton_import_options(&ours, options));
    PXMI_TRY(open_sampler(&sampler, hall, &ours, cell_size));
    PXMI_TRY(pxmi_import_mix(&shares, mix));
    PXMI_ARRAY(lengths, queue_count);
    PXMI_REQUIRE(people > 0, "people is 0; it must be at least 1");
    PXMI_LIMIT("people", people, PXM_MAX_SIDE_CELLS);
    pxmi_pacer pacer = {.progress = progress};
    for (size_t queue = 0; queue < queue_count; queue++) {
        const uint64_t seed = queue == 0 ? ours.seed : pxmi_key(ours.seed, queue, PXMI_FOR_TRIAL);
        lengths[queue] = queue_cells(&sampler, &shares, people, seed) * cell_size;
        PXMI_TRY(
            pxmi_pace(&pacer, 60.0 * (double)people, (double)(queue + 1) / (double)queue_count));
    }
    return PXM_OK;
}
