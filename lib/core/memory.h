/* A heap remembers its blocks and frees them together, so a failing call can simply return. */
#ifndef PXM_CORE_MEMORY_H
#define PXM_CORE_MEMORY_H

#include <proxemica/core.h>

#include <stdatomic.h>
#include <stdbool.h>

typedef struct pxmi_heap {
    pxm_host host; /* checked, with instruction_set resolved */
    struct pxmi_block *blocks;
    size_t bytes;
    size_t limit;                    /* 0 for none */
    const struct pxmi_heap *sibling; /* whose bytes count towards the limit too; may be null */
    bool refused;                    /* the last failure was the limit's */
} pxmi_heap;

pxm_status pxmi_heap_open(pxmi_heap *heap, const pxm_host *host);
/* An empty heap on the same host, for what one call needs. */
pxmi_heap pxmi_heap_like(const pxmi_heap *other);
void pxmi_heap_close(pxmi_heap *heap);
/* Moves every block of `from` into `heap`, to keep what a call has built. */
void pxmi_heap_adopt(pxmi_heap *heap, pxmi_heap *from);

/* Zeroed and aligned to a cache line. Null, with the message set, when there is no memory. */
void *pxmi_allocate(pxmi_heap *heap, size_t count, size_t item_bytes);
void pxmi_free(pxmi_heap *heap, void *memory);
/* Keeps the contents. On failure the old block stays. */
void *pxmi_reallocate(pxmi_heap *heap, void *memory, size_t count, size_t item_bytes);
/* Makes the block at *address, which may be null, hold at least `count` items. */
pxm_status pxmi_reserve(pxmi_heap *heap, void *address, size_t count, size_t item_bytes);

static inline pxm_status pxmi_no_memory(const pxmi_heap *heap)
{
    return heap->refused ? PXM_ERROR_LIMIT : PXM_ERROR_MEMORY;
}

#define PXMI_NEW(heap, pointer, count)                                                             \
    do {                                                                                           \
        (pointer) = pxmi_allocate(heap, count, sizeof *(pointer));                                 \
        if (!(pointer))                                                                            \
            return pxmi_no_memory(heap);                                                           \
    } while (0)

#define PXMI_RESERVE(heap, pointer, count)                                                         \
    PXMI_TRY(pxmi_reserve(heap, &(pointer), count, sizeof *(pointer)))

/* The first member of every handle. The handle lives in its own heap. */
typedef struct {
    pxmi_heap heap;
    atomic_uint references;
} pxmi_handle;

/* Writes the address of a zeroed handle of `bytes` to *address. */
pxm_status pxmi_handle_create(const pxm_host *host, size_t bytes, void *address);
void pxmi_handle_retain(pxmi_handle *handle);
/* Drops one reference. True if it was the last: the caller must then release what the handle holds,
 * and call pxmi_handle_free(). */
bool pxmi_handle_release(pxmi_handle *handle);
void pxmi_handle_free(pxmi_handle *handle);

/* Ends a constructor: hands the handle over if `status` is good, else destroys it. */
#define PXMI_DELIVER(status, handle, destroy, out)                                                 \
    do {                                                                                           \
        const pxm_status built_ = (status);                                                        \
        if (built_ == PXM_OK)                                                                      \
            *(out) = (handle);                                                                     \
        else                                                                                       \
            destroy(handle);                                                                       \
        return built_;                                                                             \
    } while (0)

/* Returns the status of `call`, after freeing the scratch heap that it worked in. */
#define PXMI_FINISH(scratch, call)                                                                 \
    do {                                                                                           \
        const pxm_status finished_ = (call);                                                       \
        pxmi_heap_close(scratch);                                                                  \
        return finished_;                                                                          \
    } while (0)

#endif
