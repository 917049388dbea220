/* Parallel loops on the host's parallel-for or on threads that one handle owns. */
#ifndef PXM_CORE_WORKERS_H
#define PXM_CORE_WORKERS_H

#include "core/memory.h"

typedef struct {
    pxm_host host;
    struct pxmi_pool *pool;
} pxmi_workers;

/* Starts threads only if the heap's host asks for several and brings no parallel-for. */
pxm_status pxmi_workers_start(pxmi_workers *workers, pxmi_heap *heap);
void pxmi_workers_stop(pxmi_workers *workers);
void pxmi_parallel(pxmi_workers *workers, pxm_task_fn task, void *work, uint32_t count);

/* Where part `index` of `parts` equal parts of `count` items begins. */
static inline size_t pxmi_part_begin(size_t count, uint32_t index, uint32_t parts)
{
    return (size_t)((uint64_t)count * index / parts);
}

#endif
