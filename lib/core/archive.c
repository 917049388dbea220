/* A checkpoint is: the signature, the format version and the content (4 bytes each), the length of
 * the whole (8), the records, and the CRC-32 of all before it. */
#include "core/internal.h"

enum {
    LENGTH_AT = 16,
    HEADER_BYTES = 24,
    CHECKSUM_BYTES = 4
};

/* Like PNG's signature, it has line ends in it, so a transfer that converted them is noticed. */
static const char SIGNATURE[8] = {'\x89', 'P', 'X', 'M', '\r', '\n', '\x1a', '\n'};
static const char *const CONTENTS[] = {"something unknown", "a lattice",      "agents",
                                       "an automaton",      "a field engine", "a crowd"};

static uint32_t checksum(const unsigned char *bytes, size_t length)
{
    uint32_t table[256], sum = UINT32_MAX;
    for (uint32_t byte = 0; byte < 256; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xedb88320U : 0);
    }
    for (size_t i = 0; i < length; i++)
        sum = table[(sum ^ bytes[i]) & 255] ^ sum >> 8;
    return ~sum;
}

static bool next_run(const char **layout, size_t *fields, size_t *width)
{
    *layout += **layout == ' ';
    if (!**layout)
        return false;
    for (*fields = 0; pxmi_is_digit(**layout); ++*layout)
        *fields = 10 * *fields + (size_t)(**layout - '0');
    const char letter = *(*layout)++;
    *width = letter == 'd' ? 8 : letter == 'u' ? 4 : letter == 'h' ? 2 : 1;
    return true;
}

static size_t bytes_of(const char *layout)
{
    size_t bytes = 0;
    for (size_t fields, width; next_run(&layout, &fields, &width);)
        bytes += fields * width;
    return bytes;
}

/* Converts a record from this machine's byte order to the stored one, or back. */
static void reorder(unsigned char *record, const char *layout)
{
    if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
        return;
    for (size_t fields, width; next_run(&layout, &fields, &width);)
        for (; fields > 0; fields--, record += width)
            for (size_t i = 0; i < width / 2; i++) {
                const unsigned char held = record[i];
                record[i] = record[width - 1 - i];
                record[width - 1 - i] = held;
            }
}

void pxmi_put(pxmi_buffer *out, const void *items, size_t count, size_t item_bytes,
              const char *layout)
{
    const size_t bytes = bytes_of(layout);
    for (size_t i = 0; i < count && out->status == PXM_OK; i++) {
        pxmi_append(out, (const char *)items + i * item_bytes, bytes);
        if (out->status == PXM_OK)
            reorder((unsigned char *)out->data + out->length - bytes, layout);
    }
}

static pxm_status check_left(const pxmi_input *in, uint64_t count, size_t bytes)
{
    PXMI_ENSURE(count <= (size_t)(in->end - in->at) / PXMI_MAX(bytes, 1), PXM_ERROR_FORMAT,
                "a record runs past its end");
    return PXM_OK;
}

pxm_status pxmi_get(pxmi_input *in, void *items, size_t count, size_t item_bytes,
                    const char *layout)
{
    const size_t bytes = bytes_of(layout);
    PXMI_TRY(check_left(in, count, bytes));
    for (size_t i = 0; i < count; i++, in->at += bytes)
        reorder(memcpy((char *)items + i * item_bytes, in->at, bytes), layout);
    return PXM_OK;
}

void pxmi_put_count(pxmi_buffer *out, uint64_t count)
{
    PXMI_PUT(out, &count, 1, "1d");
}

pxm_status pxmi_get_count(pxmi_input *in, const char *layout, size_t *count)
{
    uint64_t stored = 0;
    PXMI_GET(in, &stored, 1, "1d");
    PXMI_TRY(check_left(in, stored, bytes_of(layout)));
    *count = (size_t)stored;
    return PXM_OK;
}

pxm_status pxmi_get_list(pxmi_input *in, pxmi_heap *heap, void *address, size_t *count,
                         size_t item_bytes, const char *layout)
{
    PXMI_TRY(pxmi_get_count(in, layout, count));
    PXMI_TRY(pxmi_reserve(heap, address, *count, item_bytes));
    void *items;
    memcpy(&items, address, sizeof items);
    return pxmi_get(in, items, *count, item_bytes, layout);
}

pxm_status pxmi_match(pxmi_input *in, pxmi_write_fn write, const void *handle, const char *name)
{
    pxmi_buffer own = {.heap = in->scratch};
    write(&own, handle);
    PXMI_TRY(own.status);
    PXMI_ENSURE(own.length <= (size_t)(in->end - in->at) &&
                    memcmp(own.data, in->at, own.length) == 0,
                PXM_ERROR_STALE, "the state of the %s is not the one that was saved", name);
    in->at += own.length;
    pxmi_free(in->scratch, own.data);
    return PXM_OK;
}

static pxm_status seal(const pxmi_archiver *archiver, const void *handle, pxmi_buffer *out)
{
    const uint32_t header[] = {archiver->version, archiver->content};
    pxmi_append(out, SIGNATURE, sizeof SIGNATURE);
    PXMI_PUT(out, header, 2, "1u");
    pxmi_put_count(out, 0);
    archiver->write(out, handle);
    PXMI_TRY(out->status);
    const uint64_t length = out->length + CHECKSUM_BYTES;
    PXMI_LIMIT("the size of the checkpoint", length, PXM_MAX_FILE_BYTES);
    reorder(memcpy(out->data + LENGTH_AT, &length, sizeof length), "1d");
    const uint32_t sum = checksum((const unsigned char *)out->data, out->length);
    PXMI_PUT(out, &sum, 1, "1u");
    return out->status;
}

pxm_status pxmi_archive_save(const pxmi_archiver *archiver, const void *handle, const char *path)
{
    pxmi_heap scratch = pxmi_heap_like(&((const pxmi_handle *)handle)->heap);
    pxmi_buffer out = {.heap = &scratch};
    const pxm_status status = seal(archiver, handle, &out);
    PXMI_FINISH(&scratch, status == PXM_OK ? pxmi_write_file(path, &out) : status);
}

pxm_status pxmi_archive_to_bytes(const pxmi_archiver *archiver, const void *handle, void *bytes,
                                 size_t capacity, size_t *length)
{
    PXMI_NOT_NULL(length);
    PXMI_ARRAY(bytes, capacity);
    pxmi_heap scratch = pxmi_heap_like(&((const pxmi_handle *)handle)->heap);
    pxmi_buffer out = {.heap = &scratch};
    pxm_status status = seal(archiver, handle, &out);
    if (status == PXM_OK)
        *length = out.length;
    if (status == PXM_OK && bytes && out.length > capacity)
        status = PXMI_FAIL(PXM_ERROR_ARGUMENT, "capacity is %zu; it must be at least %zu", capacity,
                           out.length);
    if (status == PXM_OK && bytes)
        memcpy(bytes, out.data, out.length);
    PXMI_FINISH(&scratch, status);
}

/* Checks the header and checksum, and narrows the input to the records between them. */
static pxm_status unseal(pxmi_input *in, const pxmi_archiver *archiver)
{
    const pxmi_content content = archiver->content;
    const unsigned char *start = in->at;
    const size_t length = (size_t)(in->end - start);
    PXMI_ENSURE(length > 0 && memcmp(start, SIGNATURE, PXMI_MIN(length, sizeof SIGNATURE)) == 0,
                PXM_ERROR_FORMAT, "it is not a checkpoint of proxemica");
    PXMI_ENSURE(length >= HEADER_BYTES + CHECKSUM_BYTES, PXM_ERROR_FORMAT,
                "the checkpoint is cut off after %zu bytes", length);
    uint32_t header[2] = {0}, sum = 0;
    uint64_t stated = 0;
    in->at += sizeof SIGNATURE;
    PXMI_GET(in, header, 2, "1u");
    PXMI_GET(in, &stated, 1, "1d");
    PXMI_ENSURE(stated == length, PXM_ERROR_FORMAT,
                "the checkpoint is cut off or altered: it has %zu bytes, and states %.0f", length,
                (double)stated);
    in->end -= CHECKSUM_BYTES;
    PXMI_GET((&(pxmi_input){in->end, in->end + CHECKSUM_BYTES, NULL, 0}), &sum, 1, "1u");
    PXMI_ENSURE(sum == checksum(start, length - CHECKSUM_BYTES), PXM_ERROR_FORMAT,
                "the checkpoint is altered: its checksum does not match");
    PXMI_ENSURE(header[1] == content, PXM_ERROR_FORMAT, "the checkpoint holds %s, not %s",
                CONTENTS[header[1] < PXMI_COUNT(CONTENTS) ? header[1] : 0], CONTENTS[content]);
    PXMI_ENSURE(header[0] >= 1 && header[0] <= archiver->version, PXM_ERROR_FORMAT,
                "the checkpoint has format %u; this version reads format %u%s", header[0],
                archiver->version, archiver->version > 1 ? " and earlier ones" : "");
    in->version = header[0];
    return PXM_OK;
}

static pxm_status restore(const pxmi_archiver *archiver, pxmi_heap *scratch, const void *bytes,
                          size_t length, void *parent, void *address)
{
    const unsigned char *start = length ? bytes : "";
    pxmi_input in = {start, start + length, scratch, 0};
    PXMI_TRY(unseal(&in, archiver));
    void *made = NULL;
    pxm_status status = archiver->read(&in, parent, &made);
    if (status == PXM_OK && in.at != in.end)
        status = PXMI_FAIL(PXM_ERROR_FORMAT, "bytes are left over");
    if (status == PXM_OK) {
        memcpy(address, &made, sizeof made);
        return PXM_OK;
    }
    archiver->destroy(made);
    if (status != PXM_ERROR_ARGUMENT && status != PXM_ERROR_BLOCKED && status != PXM_ERROR_FORMAT)
        return status;
    pxmi_locate_error("the checkpoint is malformed");
    return PXM_ERROR_FORMAT;
}

static pxm_status restore_file(const pxmi_archiver *archiver, pxmi_heap *scratch, const char *path,
                               void *parent, void *address)
{
    pxmi_buffer file;
    PXMI_TRY(pxmi_read_file(scratch, path, &file));
    PXMI_TRY_AT(restore(archiver, scratch, file.data, file.length, parent, address), "%s", path);
    return PXM_OK;
}

pxm_status pxmi_archive_load(const pxmi_archiver *archiver, const pxm_host *host, const char *path,
                             void *parent, void *address)
{
    PXMI_REQUIRE(address, "the pointer for the new handle is NULL");
    pxmi_heap scratch;
    PXMI_TRY(pxmi_heap_open(&scratch, host));
    PXMI_FINISH(&scratch, restore_file(archiver, &scratch, path, parent, address));
}

pxm_status pxmi_archive_from_bytes(const pxmi_archiver *archiver, const pxm_host *host,
                                   const void *bytes, size_t length, void *parent, void *address)
{
    PXMI_REQUIRE(address, "the pointer for the new handle is NULL");
    PXMI_ARRAY(bytes, length);
    pxmi_heap scratch;
    PXMI_TRY(pxmi_heap_open(&scratch, host));
    PXMI_FINISH(&scratch, restore(archiver, &scratch, bytes, length, parent, address));
}
