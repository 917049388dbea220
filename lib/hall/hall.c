#include "hall/internal.h"

const char *const PXMI_ENVIRONMENT_WORDS[2] = {"outdoor|outdoors|outside|out|park",
                                               "indoor|indoors|inside|in|restaurant"};

pxm_status pxm_hall_create(const pxm_host *host, pxm_hall **hall)
{
    PXMI_NOT_NULL(hall);
    PXMI_TRY(pxmi_handle_create(host, sizeof **hall, hall));
    pxmi_hall_preset(&(*hall)->table, PXM_HALL_AUTOMATON);
    return PXM_OK;
}

void pxm_hall_destroy(pxm_hall *hall)
{
    if (hall && pxmi_handle_release(&hall->handle))
        pxmi_handle_free(&hall->handle);
}

pxm_status pxm_hall_preset(pxm_hall *hall, uint32_t preset)
{
    PXMI_NOT_NULL(hall);
    PXMI_RANGE("preset", preset, PXM_HALL_AUTOMATON, PXM_HALL_LITERATURE);
    pxmi_hall_preset(&hall->table, preset);
    return PXM_OK;
}

void pxmi_hall_copy(const pxm_hall *hall, uint32_t preset, pxmi_hall_table *table)
{
    if (hall)
        *table = hall->table;
    else
        pxmi_hall_preset(table, preset);
}

pxm_status pxmi_check_environment(uint32_t environment)
{
    PXMI_RANGE("environment", environment, PXM_ENVIRONMENT_OUTDOOR, PXM_ENVIRONMENT_INDOOR);
    return PXM_OK;
}

pxm_status pxmi_find_hall_row(const pxmi_hall_table *table, uint32_t environment,
                              const pxm_tuple *tuple, uint32_t other_masked, unsigned *row)
{
    PXMI_TRY(pxmi_check_environment(environment));
    PXMI_TRY(pxmi_check_tuple(tuple));
    PXMI_FLAG("other_masked", other_masked);
    *row = pxmi_hall_row(pxmi_pack(tuple, &table->mood_model), other_masked);
    return PXM_OK;
}

pxm_status pxm_hall_set_weights(pxm_hall *hall, uint32_t environment, const pxm_tuple *tuple,
                                uint32_t other_masked, const double weights[4])
{
    unsigned row;
    PXMI_NOT_NULL(hall);
    PXMI_TRY(pxmi_find_hall_row(&hall->table, environment, tuple, other_masked, &row));
    PXMI_NOT_NULL(weights);
    PXMI_TRY(pxmi_check_weights("weights", weights, 4));
    memcpy(hall->table.weights[environment][row], weights, 4 * sizeof *weights);
    return PXM_OK;
}

pxm_status pxm_hall_fill(pxm_hall *hall, const double weights[4])
{
    PXMI_NOT_NULL(hall);
    PXMI_NOT_NULL(weights);
    PXMI_TRY(pxmi_check_weights("weights", weights, 4));
    for (int environment = 0; environment < 2; environment++)
        for (int row = 0; row < PXMI_HALL_ROWS; row++)
            memcpy(hall->table.weights[environment][row], weights, 4 * sizeof *weights);
    return PXM_OK;
}

pxm_status pxm_hall_get_weights(const pxm_hall *hall, uint32_t environment, const pxm_tuple *tuple,
                                uint32_t other_masked, double weights[4])
{
    unsigned row;
    PXMI_NOT_NULL(hall);
    PXMI_TRY(pxmi_find_hall_row(&hall->table, environment, tuple, other_masked, &row));
    PXMI_NOT_NULL(weights);
    memcpy(weights, hall->table.weights[environment][row], 4 * sizeof *weights);
    return PXM_OK;
}

pxm_status pxmi_check_bounds(const double bounds[5])
{
    PXMI_NOT_NULL(bounds);
    for (int i = 0; i < 5; i++) {
        PXMI_REQUIRE(bounds[i] >= 0 && bounds[i] <= 1000,
                     "bounds[%d] is %g; it must be from 0 to 1000 m", i, bounds[i]);
        PXMI_REQUIRE(i == 0 || bounds[i] > bounds[i - 1],
                     "bounds[%d] is %g; it must be above the bound before it, %g", i, bounds[i],
                     bounds[i - 1]);
    }
    return PXM_OK;
}

pxm_status pxm_hall_set_bounds(pxm_hall *hall, const double bounds[5])
{
    PXMI_NOT_NULL(hall);
    PXMI_TRY(pxmi_check_bounds(bounds));
    memcpy(hall->table.bounds, bounds, sizeof hall->table.bounds);
    return PXM_OK;
}

pxm_status pxm_hall_get_bounds(const pxm_hall *hall, double bounds[5])
{
    PXMI_NOT_NULL(hall);
    PXMI_NOT_NULL(bounds);
    memcpy(bounds, hall->table.bounds, sizeof hall->table.bounds);
    return PXM_OK;
}

pxm_status pxm_hall_set_mood_model(pxm_hall *hall, const pxm_mood_model *model)
{
    PXMI_NOT_NULL(hall);
    pxm_mood_model ours;
    PXMI_TRY(pxmi_import_mood_model(&ours, model));
    hall->table.mood_model = ours;
    return PXM_OK;
}

pxm_status pxm_hall_get_mood_model(const pxm_hall *hall, pxm_mood_model *model)
{
    PXMI_NOT_NULL(hall);
    return pxmi_struct_return(model, &hall->table.mood_model, sizeof *model, "pxm_mood_model");
}

double pxmi_hall_quantile(const double weights[4], const double bounds[5], double unit)
{
    double left = unit * (weights[0] + weights[1] + weights[2] + weights[3]), farthest = 0;
    for (int space = 0; space < 4; space++) {
        const double low = bounds[space], high = bounds[space + 1];
        if (left < weights[space]) {
            const double distance = low + left / weights[space] * (high - low);
            return PXMI_MIN(distance, high);
        }
        left -= weights[space];
        if (weights[space] > 0)
            farthest = high;
    }
    return farthest;
}

double pxmi_hall_farthest(const pxmi_hall_table *table, uint32_t environment)
{
    for (int space = 3; space > 0; space--)
        for (int row = 0; row < PXMI_HALL_ROWS; row++)
            if (table->weights[environment][row][space] > 0)
                return table->bounds[space + 1];
    return table->bounds[1];
}

static double draw(const pxm_hall *hall, uint32_t environment, unsigned row, uint64_t key,
                   uint64_t counter)
{
    return pxmi_hall_quantile(hall->table.weights[environment][row], hall->table.bounds,
                              pxmi_unit(pxmi_random(key, counter)));
}

pxm_status pxm_hall_draw(const pxm_hall *hall, uint32_t environment, const pxm_tuple *tuple,
                         uint32_t other_masked, uint64_t seed, uint64_t counter, double *distance)
{
    unsigned row;
    PXMI_NOT_NULL(hall);
    PXMI_TRY(pxmi_find_hall_row(&hall->table, environment, tuple, other_masked, &row));
    PXMI_NOT_NULL(distance);
    *distance = draw(hall, environment, row, pxmi_key(seed, 0, PXMI_FOR_HALL_DRAW), counter);
    return PXM_OK;
}

pxm_status pxm_hall_draw_many(const pxm_hall *hall, uint32_t environment, const pxm_tuple *tuples,
                              const uint8_t *others_masked, size_t count, uint64_t seed,
                              uint64_t counter, double *distances)
{
    PXMI_NOT_NULL(hall);
    PXMI_TRY(pxmi_check_environment(environment));
    PXMI_TRY(pxmi_check_tuples(tuples, count));
    PXMI_ARRAY(others_masked, count);
    PXMI_ARRAY(distances, count);
    for (size_t i = 0; i < count; i++)
        PXMI_REQUIRE(others_masked[i] <= 1, "others_masked[%zu] is %d; it must be 0 or 1", i,
                     others_masked[i]);
    const uint64_t key = pxmi_key(seed, 0, PXMI_FOR_HALL_DRAW);
    for (size_t i = 0; i < count; i++) {
        const pxmi_traits traits = pxmi_pack(&tuples[i], &hall->table.mood_model);
        distances[i] =
            draw(hall, environment, pxmi_hall_row(traits, others_masked[i]), key, counter + i);
    }
    return PXM_OK;
}
