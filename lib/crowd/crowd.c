/* The handle and its options. */
#include "crowd/internal.h"

/* By pxm_preset. docs/models.md gives the origin of each number. */
static const struct {
    double body_radius, standing_gap, time_gap, path_width, personal_weight;
} PRESETS[] = {{0.13, 0.19, 0.95, 0.57, 0.65}, {0.18, 0.25, 1.6, 0.85, 0.65}};

static void set_walking(pxm_crowd_options *options, uint32_t preset)
{
    options->body_radius = PRESETS[preset].body_radius;
    options->standing_gap = PRESETS[preset].standing_gap;
    options->time_gap = PRESETS[preset].time_gap;
    options->path_width = PRESETS[preset].path_width;
    options->anticipation = 2;
    options->personal_weight = PRESETS[preset].personal_weight;
    options->communication_weight = 0.3;
    options->queue_weight = 0.5;
}

void pxm_crowd_options_init(pxm_crowd_options *options, size_t size)
{
    pxm_crowd_options defaults = {.comfort_steps = 5,
                                  .memory_limit_bytes = 8ULL << 30,
                                  .step_seconds = 0.2,
                                  .cell_size = 0.1,
                                  .give_up_seconds = 120,
                                  .until_seconds = INFINITY};
    set_walking(&defaults, PXM_PRESET_MEASURED);
    pxmi_struct_export(options, size, &defaults, sizeof defaults);
}

pxm_status pxm_crowd_options_preset(pxm_crowd_options *options, uint32_t preset)
{
    PXMI_NOT_NULL(options);
    PXMI_RANGE("preset", preset, PXM_PRESET_MEASURED, PXM_PRESET_CAUTIOUS);
    pxm_crowd_options ours;
    PXMI_TRY(PXMI_IMPORT(pxm_crowd_options, ours, options));
    set_walking(&ours, preset);
    return pxmi_struct_return(options, &ours, sizeof ours, "pxm_crowd_options");
}

static pxm_status check_options(const pxm_crowd_options *options)
{
    PXMI_TRY(pxmi_check_environment(options->environment));
    PXMI_FLAG("keep_journeys", options->keep_journeys);
    PXMI_FLAG("keep_events", options->keep_events);
    PXMI_RESERVED(options->reserved);
    PXMI_RESERVED(options->reserved_2);
    PXMI_RANGE("step_seconds", options->step_seconds, 0.004, 0.3);
    PXMI_RANGE("record_steps", options->record_steps, 0, 3000);
    PXMI_RANGE("cell_size", options->cell_size, 0.02, 0.5);
    PXMI_RANGE("give_up_seconds", options->give_up_seconds, 1, PXMI_MAX_SECONDS);
    PXMI_RANGE("body_radius", options->body_radius, 0.05, 0.4);
    PXMI_RANGE("standing_gap", options->standing_gap, 0, 1);
    PXMI_RANGE("time_gap", options->time_gap, 0.1, 10);
    PXMI_RANGE("path_width", options->path_width, 0.1, 2);
    PXMI_RANGE("anticipation", options->anticipation, 0.5, 10);
    PXMI_RANGE("personal_weight", options->personal_weight, 0, 10);
    PXMI_RANGE("communication_weight", options->communication_weight, 0, 10);
    PXMI_RANGE("queue_weight", options->queue_weight, 0, 10);
    PXMI_RANGE("shortest_way_share", options->shortest_way_share, 0, 1);
    if (options->until_seconds != INFINITY)
        PXMI_RANGE("until_seconds", options->until_seconds, 0, PXMI_MAX_SECONDS);
    return PXM_OK;
}

static pxm_status build(pxm_crowd *crowd, pxm_plan *plan, const pxm_comfort *comfort)
{
    pxmi_heap *heap = &crowd->handle.heap;
    heap->limit = (size_t)PXMI_MIN(crowd->options.memory_limit_bytes, SIZE_MAX);
    PXMI_TRY(pxmi_comfort_copy(&heap->host, comfort, &crowd->comfort));
    PXMI_TRY(pxmi_work_out_leanings(crowd));

    crowd->names = PXMI_NO_LABELS(heap);
    /* Loops take the end of these, which C does not allow of a null pointer. */
    PXMI_NEW(heap, crowd->walkers, 0);
    PXMI_NEW(heap, crowd->findings, 1);
    PXMI_NEW(heap, crowd->sources, 0);
    PXMI_NEW(heap, crowd->journeys, 0);
    const pxm_crowd_options *o = &crowd->options;
    crowd->decision_steps = pxmi_steps_for_a_decision(o->step_seconds);
    crowd->throng.gait =
        (pxmi_gait){o->step_seconds,    o->body_radius,
                    o->standing_gap,    o->time_gap,
                    o->path_width,      o->anticipation,
                    o->personal_weight, .communication_weight = o->communication_weight};
    pxmi_complete_gait(&crowd->throng.gait);
    const double spacing = o->body_radius + PXMI_WALL_GAP, widest = PXMI_TOP_RADIUS + PXMI_WALL_GAP;
    const pxmi_ground_options ground = {
        spacing,
        {spacing + PXMI_WALL_SIGHT, spacing + PXMI_LONGEST_PATH, widest + PXMI_LONGEST_PATH},
        o->cell_size * o->cell_size * PXM_MAX_SITES};
    PXMI_TRY(pxmi_ground_open(&crowd->ground, heap, &crowd->workers, plan, ground));
    return pxmi_workers_start(&crowd->workers, heap);
}

pxm_status pxm_crowd_create(const pxm_host *host, pxm_plan *plan, const pxm_hall *hall,
                            const pxm_comfort *comfort, const pxm_crowd_options *options,
                            pxm_crowd **crowd)
{
    PXMI_NOT_NULL(plan);
    PXMI_NOT_NULL(crowd);
    pxm_crowd_options ours;
    PXMI_TRY(PXMI_IMPORT(pxm_crowd_options, ours, options));
    PXMI_TRY(check_options(&ours));
    pxm_crowd *made;
    PXMI_TRY(pxmi_handle_create(host, sizeof *made, &made));
    made->options = ours;
    pxmi_hall_copy(hall, PXM_HALL_LITERATURE, &made->hall);
    PXMI_DELIVER(build(made, plan, comfort), made, pxm_crowd_destroy, crowd);
}

void pxm_crowd_destroy(pxm_crowd *crowd)
{
    if (!crowd || !pxmi_handle_release(&crowd->handle))
        return;
    pxmi_workers_stop(&crowd->workers);
    if (crowd->rules)
        pxmi_sca_free(crowd->rules->engine);
    pxm_comfort_destroy(crowd->comfort);
    pxmi_ground_close(&crowd->ground);
    pxmi_handle_free(&crowd->handle);
}

pxm_status pxmi_crowd_check_idle(const pxm_crowd *crowd)
{
    PXMI_NOT_NULL(crowd);
    PXMI_ENSURE(!crowd->busy, PXM_ERROR_BUSY, "the crowd is being stepped");
    return PXM_OK;
}

void pxmi_crowd_enter(pxm_crowd *crowd)
{
    pxmi_handle_retain(&crowd->handle);
    crowd->busy = true;
}

pxm_status pxmi_crowd_leave(pxm_crowd *crowd, pxm_status status)
{
    crowd->busy = false;
    pxm_crowd_destroy(crowd);
    return status;
}
