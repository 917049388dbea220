#include "core/internal.h"

enum {
    ALIGNMENT = 64
};

/* Sits in the cache line before the memory that is handed out. */
struct pxmi_block {
    struct pxmi_block *previous, *next;
    size_t bytes;
};

void pxm_host_init(pxm_host *host, size_t size)
{
    const pxm_host defaults = {.threads = 1};
    pxmi_struct_export(host, size, &defaults, sizeof defaults);
}

pxm_status pxmi_heap_open(pxmi_heap *heap, const pxm_host *host)
{
    pxm_host ours;
    PXMI_TRY(PXMI_IMPORT(pxm_host, ours, host));
    PXMI_REQUIRE(ours.threads >= 1, "threads is 0; it must be at least 1");
    PXMI_LIMIT("threads", ours.threads, PXM_MAX_THREADS);
    PXMI_RESERVED(ours.reserved);
    PXMI_REQUIRE(!ours.allocate == !ours.release, "allocate and release must be given together");
    const uint32_t best = pxm_best_instruction_set();
    PXMI_REQUIRE(ours.instruction_set <= best,
                 "instruction_set is %u; this processor runs 0 to %u (1 portable, 2 AVX2, "
                 "3 AVX-512)",
                 ours.instruction_set, best);
    if (ours.instruction_set == PXM_CPU_BEST)
        ours.instruction_set = best;
    *heap = (pxmi_heap){.host = ours};
    return PXM_OK;
}

pxmi_heap pxmi_heap_like(const pxmi_heap *other)
{
    return (pxmi_heap){.host = other->host};
}

static struct pxmi_block *block_of(void *memory)
{
    return (struct pxmi_block *)((char *)memory - ALIGNMENT);
}

static void link_block(pxmi_heap *heap, struct pxmi_block *block)
{
    heap->bytes += block->bytes;
    block->previous = NULL;
    block->next = heap->blocks;
    if (heap->blocks)
        heap->blocks->previous = block;
    heap->blocks = block;
}

static void release_block(const pxm_host *host, struct pxmi_block *block)
{
    if (host->release)
        host->release(host->user, block, block->bytes + ALIGNMENT);
    else
        pxmi_system_free(block);
}

void pxmi_heap_close(pxmi_heap *heap)
{
    while (heap->blocks) {
        struct pxmi_block *block = heap->blocks;
        heap->blocks = block->next;
        release_block(&heap->host, block);
    }
    heap->bytes = 0;
}

void pxmi_heap_adopt(pxmi_heap *heap, pxmi_heap *from)
{
    while (from->blocks) {
        struct pxmi_block *block = from->blocks;
        from->blocks = block->next;
        link_block(heap, block);
    }
    from->bytes = 0;
}

void *pxmi_allocate(pxmi_heap *heap, size_t count, size_t item_bytes)
{
    struct pxmi_block *block = NULL;
    size_t bytes = 0;
    const size_t held = heap->bytes + (heap->sibling ? heap->sibling->bytes : 0);
    const double total = (double)held + (double)count * (double)item_bytes;
    heap->refused = heap->limit > 0 && total > (double)heap->limit;
    if (heap->refused) {
        pxmi_set_error("this would take %.0f bytes in all; memory_limit_bytes is %zu", total,
                       heap->limit);
        return NULL;
    }
    if (item_bytes == 0 || count <= SIZE_MAX / 2 / item_bytes) {
        bytes = (count * item_bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
        block = heap->host.allocate
                    ? heap->host.allocate(heap->host.user, bytes + ALIGNMENT, ALIGNMENT)
                    : pxmi_system_allocate(ALIGNMENT, bytes + ALIGNMENT);
    }
    if (!block) {
        pxmi_set_error("out of memory: %zu items of %zu bytes were needed", count, item_bytes);
        return NULL;
    }
    block->bytes = bytes;
    link_block(heap, block);
    return memset((char *)block + ALIGNMENT, 0, bytes);
}

void pxmi_free(pxmi_heap *heap, void *memory)
{
    if (!memory)
        return;
    struct pxmi_block *block = block_of(memory);
    heap->bytes -= block->bytes;
    if (block->previous)
        block->previous->next = block->next;
    else
        heap->blocks = block->next;
    if (block->next)
        block->next->previous = block->previous;
    release_block(&heap->host, block);
}

void *pxmi_reallocate(pxmi_heap *heap, void *memory, size_t count, size_t item_bytes)
{
    void *moved = pxmi_allocate(heap, count, item_bytes);
    if (moved && memory) {
        memcpy(moved, memory, PXMI_MIN(block_of(memory)->bytes, block_of(moved)->bytes));
        pxmi_free(heap, memory);
    }
    return moved;
}

pxm_status pxmi_reserve(pxmi_heap *heap, void *address, size_t count, size_t item_bytes)
{
    void *memory;
    memcpy(&memory, address, sizeof memory);
    const size_t bytes = memory ? block_of(memory)->bytes : 0;
    size_t needed;
    if (memory && !__builtin_mul_overflow(count, item_bytes, &needed) && needed <= bytes)
        return PXM_OK;
    const size_t held = bytes / item_bytes;
    memory = pxmi_reallocate(heap, memory, PXMI_MAX(count, held + held / 2), item_bytes);
    if (!memory)
        return pxmi_no_memory(heap);
    memcpy(address, &memory, sizeof memory);
    return PXM_OK;
}

pxm_status pxmi_handle_create(const pxm_host *host, size_t bytes, void *address)
{
    pxmi_heap heap;
    PXMI_TRY(pxmi_heap_open(&heap, host));
    pxmi_handle *handle = pxmi_allocate(&heap, 1, bytes);
    if (!handle)
        return PXM_ERROR_MEMORY;
    handle->heap = heap;
    atomic_init(&handle->references, 1);
    const void *untyped = handle;
    memcpy(address, &untyped, sizeof untyped);
    return PXM_OK;
}

void pxmi_handle_retain(pxmi_handle *handle)
{
    atomic_fetch_add(&handle->references, 1);
}

bool pxmi_handle_release(pxmi_handle *handle)
{
    return atomic_fetch_sub(&handle->references, 1) == 1;
}

void pxmi_handle_free(pxmi_handle *handle)
{
    pxmi_heap heap = handle->heap;
    pxmi_heap_close(&heap);
}
