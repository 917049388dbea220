/* The container of checkpoints, and little-endian reading and writing of their records. */
#ifndef PXM_CORE_ARCHIVE_H
#define PXM_CORE_ARCHIVE_H

#include "core/text.h"

/* Stored in files: append, never renumber. */
typedef enum {
    PXMI_HOLDS_LATTICE = 1,
    PXMI_HOLDS_AGENTS,
    PXMI_HOLDS_AUTOMATON,
    PXMI_HOLDS_SCA,
    PXMI_HOLDS_CROWD
} pxmi_content;

typedef struct {
    const unsigned char *at, *end;
    pxmi_heap *scratch; /* its host is the one for new handles */
    uint32_t version;   /* of the format that is being read */
} pxmi_input;

/* A layout describes a record without padding as runs of fields: b has 1 byte, h 2, u 4 and d 8, so
 * "2u 3d" is two fields of 4 bytes and three of 8. Layouts define the stored format, so they are
 * spelled out and do not change when a struct grows. */
void pxmi_put(pxmi_buffer *out, const void *items, size_t count, size_t item_bytes,
              const char *layout);
pxm_status pxmi_get(pxmi_input *in, void *items, size_t count, size_t item_bytes,
                    const char *layout);
void pxmi_put_count(pxmi_buffer *out, uint64_t count);
/* Refuses a count of more records than the rest of the input can hold. */
pxm_status pxmi_get_count(pxmi_input *in, const char *layout, size_t *count);
/* Reads a count and the records, into a new array of `heap` whose address goes to *address. */
pxm_status pxmi_get_list(pxmi_input *in, pxmi_heap *heap, void *address, size_t *count,
                         size_t item_bytes, const char *layout);

#define PXMI_PUT(out, items, count, layout) pxmi_put(out, items, count, sizeof *(items), layout)
#define PXMI_GET(in, items, count, layout)                                                         \
    PXMI_TRY(pxmi_get(in, items, count, sizeof *(items), layout))
#define PXMI_PUT_LIST(out, items, count, layout)                                                   \
    (pxmi_put_count(out, count), PXMI_PUT(out, items, count, layout))
#define PXMI_GET_LIST(in, heap, items, count, layout)                                              \
    PXMI_TRY(pxmi_get_list(in, heap, &(items), &(count), sizeof *(items), layout))
/* Reads a public struct that starts with its size. Fields added after `layout` keep their defaults.
 */
#define PXMI_GET_SIZED(in, type, record, layout)                                                   \
    do {                                                                                           \
        type##_init(&(record), sizeof(record));                                                    \
        PXMI_GET(in, &(record), 1, layout);                                                        \
        (record).size = sizeof(record);                                                            \
    } while (0)
#define PXMI_SOUND(condition)                                                                      \
    PXMI_ENSURE(condition, PXM_ERROR_FORMAT, "it does not hold that " #condition)

typedef void (*pxmi_write_fn)(pxmi_buffer *out, const void *handle);
/* Writes the new handle to *made as soon as there is one, also if it then fails. */
typedef pxm_status (*pxmi_read_fn)(pxmi_input *in, void *parent, void **made);

typedef struct {
    pxmi_content content;
    uint32_t version; /* of the format that it writes; it reads all from 1 to this */
    pxmi_write_fn write;
    pxmi_read_fn read;
    void (*destroy)(void *handle);
} pxmi_archiver;

/* `handle` starts with a pxmi_handle. */
pxm_status pxmi_archive_save(const pxmi_archiver *archiver, const void *handle, const char *path);
pxm_status pxmi_archive_to_bytes(const pxmi_archiver *archiver, const void *handle, void *bytes,
                                 size_t capacity, size_t *length);
/* These write the handle to *address. */
pxm_status pxmi_archive_load(const pxmi_archiver *archiver, const pxm_host *host, const char *path,
                             void *parent, void *address);
pxm_status pxmi_archive_from_bytes(const pxmi_archiver *archiver, const pxm_host *host,
                                   const void *bytes, size_t length, void *parent, void *address);

/* For a part that the caller already has, such as a lattice: skips its record, and fails unless
 * that is what `write` gives for `handle`. */
pxm_status pxmi_match(pxmi_input *in, pxmi_write_fn write, const void *handle, const char *name);

#endif
