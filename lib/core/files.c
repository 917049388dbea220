#include "core/internal.h"

static pxm_status fail_to(const char *verb, const char *path)
{
    char reason[512];
    pxmi_system_failure(reason, sizeof reason);
    return PXMI_FAIL(PXM_ERROR_FILE, "cannot %s %s: %s", verb, path, reason);
}

static pxm_status read_all(pxmi_file file, const char *path, pxmi_buffer *bytes)
{
    enum {
        PIECE = 65536
    };
    const uint64_t stated = pxmi_file_size(file);
    PXMI_LIMIT("the file's size", stated, PXM_MAX_FILE_BYTES);
    for (;;) {
        /* A pipe states no size, so its length is checked as it comes. */
        const size_t room = PXMI_MAX((size_t)stated, bytes->length + (stated ? 0 : PIECE)) + 1;
        PXMI_RESERVE(bytes->heap, bytes->data, room + 1);
        size_t got;
        if (!pxmi_file_read(file, bytes->data + bytes->length, room - bytes->length, &got))
            return fail_to("read", path);
        if (got == 0)
            return PXM_OK;
        bytes->length += got;
        PXMI_LIMIT("the file's size", bytes->length, PXM_MAX_FILE_BYTES);
    }
}

pxm_status pxmi_read_file(pxmi_heap *heap, const char *path, pxmi_buffer *bytes)
{
    PXMI_NOT_NULL(path);
    *bytes = (pxmi_buffer){.heap = heap};
    pxmi_file file;
    if (!pxmi_file_open(path, PXMI_TO_READ, &file))
        return fail_to("read", path);
    const pxm_status status = read_all(file, path, bytes);
    pxmi_file_close(file);
    return status;
}

static bool create_beside_target(pxmi_draft *draft)
{
    for (int attempt = 0;; attempt++) {
        pxmi_format(draft->part, sizeof draft->part, "%s.%u-%d.part", draft->target,
                    pxmi_process_number(), attempt);
        if (pxmi_file_open(draft->part, PXMI_TO_CREATE, &draft->file))
            return true;
        if (!pxmi_failed_for_existing() || attempt == 1000)
            return false;
    }
}

pxm_status pxmi_draft_open(pxmi_draft *draft, const char *path)
{
    draft->is_open = false;
    PXMI_NOT_NULL(path);
    PXMI_ENSURE(strlen(path) < PXMI_PATH_BYTES, PXM_ERROR_FILE,
                "cannot write %.60s...: the path has more than %d bytes", path,
                PXMI_PATH_BYTES - 1);
    memcpy(draft->path, path, strlen(path) + 1);
    draft->part[0] = '\0';
    const pxmi_file_kind kind = pxmi_kind_of_file(path);
    if (kind != PXMI_PLAIN_FILE || !pxmi_resolve_path(path, draft->target))
        memcpy(draft->target, path, strlen(path) + 1);
    draft->is_open = kind == PXMI_SPECIAL_FILE ? pxmi_file_open(path, PXMI_TO_WRITE, &draft->file)
                                               : create_beside_target(draft);
    if (!draft->is_open)
        return fail_to("write", path);
    if (kind == PXMI_PLAIN_FILE)
        pxmi_copy_permissions(path, draft->file);
    return PXM_OK;
}

void pxmi_draft_drop(pxmi_draft *draft)
{
    if (!draft->is_open)
        return;
    draft->is_open = false;
    pxmi_file_close(draft->file);
    if (draft->part[0])
        pxmi_file_remove(draft->part);
}

static pxm_status drop_for(pxmi_draft *draft, pxm_status status)
{
    pxmi_draft_drop(draft);
    return status;
}

pxm_status pxmi_draft_write(pxmi_draft *draft, const pxmi_buffer *bytes)
{
    if (bytes->status != PXM_OK)
        return drop_for(draft, bytes->status);
    return pxmi_file_write(draft->file, bytes->data, bytes->length)
               ? PXM_OK
               : drop_for(draft, fail_to("write", draft->path));
}

pxm_status pxmi_draft_finish(pxmi_draft *draft)
{
    const bool replaces = draft->part[0] != '\0';
    if (replaces && !pxmi_file_sync(draft->file))
        return drop_for(draft, fail_to("write", draft->path));
    draft->is_open = false;
    if (pxmi_file_close(draft->file) &&
        (!replaces || pxmi_file_replace(draft->part, draft->target)))
        return PXM_OK;
    const pxm_status status = fail_to("write", draft->path);
    if (replaces)
        pxmi_file_remove(draft->part);
    return status;
}

pxm_status pxmi_write_file(const char *path, const pxmi_buffer *bytes)
{
    PXMI_NOT_NULL(path);
    PXMI_TRY(bytes->status);
    pxmi_draft draft;
    PXMI_TRY(pxmi_draft_open(&draft, path));
    PXMI_TRY(pxmi_draft_write(&draft, bytes));
    return pxmi_draft_finish(&draft);
}
