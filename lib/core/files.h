/* Reading whole files, and writing files so that a failure leaves the old one whole. */
#ifndef PXM_CORE_FILES_H
#define PXM_CORE_FILES_H

#include "core/system.h"
#include "core/text.h"

/* A file that is being written under another name, and takes its own when it is finished. */
typedef struct {
    pxmi_file file;
    bool is_open;
    char path[PXMI_PATH_BYTES], target[PXMI_PATH_BYTES];
    char part[PXMI_PATH_BYTES + 64]; /* empty for a pipe or a device, which is written in place */
} pxmi_draft;

pxm_status pxmi_read_file(pxmi_heap *heap, const char *path, pxmi_buffer *bytes);
pxm_status pxmi_write_file(const char *path, const pxmi_buffer *bytes);

/* After a failure of any of these three, the draft is dropped. */
pxm_status pxmi_draft_open(pxmi_draft *draft, const char *path);
pxm_status pxmi_draft_write(pxmi_draft *draft, const pxmi_buffer *bytes);
pxm_status pxmi_draft_finish(pxmi_draft *draft);
/* Does nothing unless it is open. */
void pxmi_draft_drop(pxmi_draft *draft);

#endif
