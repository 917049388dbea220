/* Lists everybody by position. */
#include "walking/view.h"

enum {
    /* A kernel reads whole vectors, also at the end. */
    PADDING = 16,
    BUCKETS_FOR_A_TASK = 4096
};

static const pxmi_kernels *kernels_for(uint32_t instruction_set)
{
#if defined(__x86_64__)
    if (instruction_set >= PXM_CPU_AVX2)
        return instruction_set == PXM_CPU_AVX2 ? &PXMI_AVX2_KERNELS : &PXMI_AVX512_KERNELS;
#endif
    (void)instruction_set;
    return &PXMI_PORTABLE_KERNELS;
}

static uint32_t ticks_of(double metres)
{
    return (uint32_t)(int64_t)(metres * (1 / (double)PXMI_TICK));
}

static void finish_buckets(void *work, uint32_t part)
{
    const pxmi_throng *throng = work;
    const pxmi_buckets *buckets = &throng->buckets;
    const uint32_t first = part * BUCKETS_FOR_A_TASK,
                   end = PXMI_MIN(first + BUCKETS_FOR_A_TASK, buckets->columns * buckets->rows);
    pxmi_buckets_order(buckets, first, end);
    for (uint32_t index = buckets->first[first]; index < buckets->first[end]; index++) {
        const pxm_point at = pxmi_minus(buckets->points[index].position, buckets->origin);
        throng->ticks[0][index] = ticks_of(at.x);
        throng->ticks[1][index] = ticks_of(at.y);
        throng->indexes[buckets->points[index].origin] = index;
    }
}

pxm_status pxmi_list_throng(pxmi_throng *throng, pxmi_heap *heap, pxmi_workers *workers,
                            const pxmi_located *people, uint32_t count, pxmi_box box)
{
    for (int axis = 0; axis < 2; axis++)
        PXMI_RESERVE(heap, throng->ticks[axis], (size_t)count + PADDING);
    PXMI_RESERVE(heap, throng->sweeps, (size_t)count + PADDING);
    PXMI_RESERVE(heap, throng->indexes, count);
    PXMI_RESERVE(heap, throng->bodies, count);
    pxmi_buckets *buckets = &throng->buckets;
    PXMI_TRY(pxmi_buckets_deal(buckets, heap, people, count, box, 1));
    pxmi_parallel(workers, finish_buckets, throng,
                  1 + (buckets->columns * buckets->rows - 1) / BUCKETS_FOR_A_TASK);
    const pxm_point extent = pxmi_minus(box.high, box.low);
    throng->is_vast = extent.x > PXMI_SURE_METRES || extent.y > PXMI_SURE_METRES;
    throng->is_unwrapped =
        !throng->is_vast && extent.x < buckets->columns && extent.y < buckets->rows;
    throng->kernels = kernels_for(heap->host.instruction_set);
    return PXM_OK;
}
