/* The engine's handle, and calls out to the host. */
#include "sca/internal.h"

void pxm_sca_options_init(pxm_sca_options *options, size_t size)
{
    const pxm_sca_options defaults = {.neighbours = 8, .memory_limit_bytes = 1ULL << 30};
    pxmi_struct_export(options, size, &defaults, sizeof defaults);
}

void pxm_sca_info_init(pxm_sca_info *info, size_t size)
{
    pxmi_struct_export(info, size, &(pxm_sca_info){0}, sizeof *info);
}

static pxm_status build(pxm_sca *sca)
{
    pxmi_heap *heap = &sca->handle.heap;
    sca->field_heap = pxmi_heap_like(heap);
    sca->field_heap.limit = (size_t)PXMI_MIN(sca->options.memory_limit_bytes, SIZE_MAX);
    sca->part_count = heap->host.threads > 1 ? 4 * heap->host.threads : 1;
    sca->kind_count = 1;
    sca->seen_changes = UINT64_MAX;
    sca->last_triggers = UINT32_MAX;
    PXMI_NEW(heap, sca->part_lengths, sca->part_count);
    PXMI_NEW(heap, sca->kinds, 2);
    PXMI_NEW(heap, sca->first_kind, 1);
    sca->first_kind[0] = 1;
    if (sca->habitat)
        return PXM_OK;
    PXMI_NEW(heap, sca->occupant, (size_t)sca->agents->lattice->site_count);
    return pxmi_workers_start(&sca->workers, heap);
}

pxm_status pxm_sca_create(const pxm_host *host, pxm_agents *agents, const pxm_sca_options *options,
                          pxm_sca **sca)
{
    PXMI_NOT_NULL(sca);
    PXMI_TRY(pxmi_agents_check_idle(agents));
    pxm_sca_options ours;
    PXMI_TRY(PXMI_IMPORT(pxm_sca_options, ours, options));
    PXMI_REQUIRE(ours.neighbours == 4 || ours.neighbours == 8,
                 "neighbours is %u; it must be 4 or 8", ours.neighbours);
    PXMI_REQUIRE(ours.memory_limit_bytes > 0, "memory_limit_bytes is 0; it must be above 0");
    pxm_sca *made;
    PXMI_TRY(pxmi_handle_create(host, sizeof *made, &made));
    pxmi_handle_retain(&agents->handle);
    made->agents = agents;
    made->options = ours;
    PXMI_DELIVER(build(made), made, pxm_sca_destroy, sca);
}

pxm_status pxmi_sca_create_in(const pxmi_heap *like, const pxmi_habitat *habitat, void *owner,
                              pxm_sca **sca)
{
    pxm_sca *made;
    PXMI_TRY(pxmi_handle_create(&like->host, sizeof *made, &made));
    made->handle.heap.limit = like->limit;
    made->habitat = habitat;
    made->owner = owner;
    pxm_sca_options_init(&made->options, sizeof made->options);
    PXMI_DELIVER(build(made), made, pxmi_sca_free, sca);
}

void pxmi_sca_free(pxm_sca *sca)
{
    pxmi_workers_stop(&sca->workers);
    pxm_agents_destroy(sca->agents);
    pxmi_heap_close(&sca->field_heap);
    pxmi_handle_free(&sca->handle);
}

void pxm_sca_destroy(pxm_sca *sca)
{
    if (sca && sca->habitat)
        sca->habitat->release(sca->owner);
    else if (sca && pxmi_handle_release(&sca->handle))
        pxmi_sca_free(sca);
}

pxm_status pxmi_sca_check_idle(const pxm_sca *sca)
{
    PXMI_NOT_NULL(sca);
    return sca->habitat ? sca->habitat->check_idle(sca->owner)
                        : pxmi_agents_check_idle(sca->agents);
}

pxm_status pxmi_check_on_lattice(const pxm_sca *sca, const char *instead)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    PXMI_REQUIRE(!sca->habitat, "these are the rules of a crowd, so use %s()", instead);
    return PXM_OK;
}

void pxmi_sca_enter(pxm_sca *sca)
{
    /* Held, in case a callback destroys it. */
    pxmi_handle_retain(&sca->handle);
    sca->agents->tenant.busy = true;
    sca->failure = PXM_OK;
}

pxm_status pxmi_sca_leave(pxm_sca *sca, pxm_status status)
{
    sca->agents->tenant.busy = false;
    pxm_sca_destroy(sca);
    return status;
}

pxm_status pxm_sca_set_callback(pxm_sca *sca, int32_t number, pxm_sca_fn callback, void *user)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    PXMI_RANGE("the callback's number", number, 0, PXM_MAX_SCA_CALLBACKS - 1);
    sca->callbacks[number].function = callback;
    sca->callbacks[number].user = user;
    for (uint32_t f = 0; f < sca->info.field_count; f++)
        if (sca->fields[f].spec.diffusion_callback == number)
            sca->fields[f].sound = false;
    return PXM_OK;
}

static pxm_status ask_host(const pxm_sca *sca, int32_t number, const pxm_sca_call *call,
                           bool is_intensity, double *result)
{
    PXMI_ENSURE(sca->callbacks[number].function, PXM_ERROR_CALLBACK,
                "the model uses callback %d, which is not attached", number);
    const int32_t code = sca->callbacks[number].function(sca->callbacks[number].user, call, result);
    PXMI_ENSURE(code == 0, PXM_ERROR_CALLBACK, "callback %d failed with %d", number, code);
    PXMI_ENSURE(is_intensity ? *result >= 0 && *result <= 1e9 : !isnan(*result), PXM_ERROR_CALLBACK,
                "callback %d gave %g; it must give %s", number, *result,
                is_intensity ? "an intensity from 0 to 1e9" : "0 or 1");
    return PXM_OK;
}

double pxmi_sca_call(pxm_sca *sca, int32_t callback, pxm_sca_call call, bool is_intensity)
{
    double result = 0;
    call.size = sizeof call;
    call.step = sca->info.steps;
    if (sca->failure == PXM_OK)
        sca->failure = ask_host(sca, callback, &call, is_intensity, &result);
    return sca->failure == PXM_OK ? result : 0;
}

pxm_status pxm_sca_get_info(const pxm_sca *sca, pxm_sca_info *info)
{
    PXMI_NOT_NULL(sca);
    pxm_sca_info ours = sca->info;
    ours.type_count = (uint32_t)sca->type_count;
    ours.field_bytes = sca->field_heap.bytes;
    return pxmi_struct_return(info, &ours, sizeof ours, "pxm_sca_info");
}

uint64_t pxmi_hash_members(const pxm_sca *sca, uint64_t all)
{
    for (uint32_t index = 0; index < sca->index_count; index++) {
        all = pxmi_hash(all, sca->kind_of[index]);
        for (const pxmi_field_type *f = sca->fields; f && f < sca->fields + sca->info.field_count;
             f++)
            for (uint32_t i = 0; f->listeners && i < f->listeners[index].count; i++)
                all = pxmi_hash(all, pxmi_listed(&f->listeners[index])[i]);
    }
    return all;
}

pxm_status pxm_sca_hash(pxm_sca *sca, uint64_t *hash)
{
    PXMI_TRY(pxmi_check_on_lattice(sca, "pxm_crowd_hash"));
    PXMI_NOT_NULL(hash);
    PXMI_TRY(pxmi_sca_sync(sca));
    *hash = pxmi_hash_members(
        sca, pxmi_hash(pxmi_hash(0, sca->info.steps), pxmi_agents_hash(sca->agents)));
    return PXM_OK;
}
