/* What the files that write tracks share. */
#ifndef PXM_TRACKS_WRITER_H
#define PXM_TRACKS_WRITER_H

#include "tracks/internal.h"

enum {
    PXMI_WRITTEN_AT_ONCE = 65536 /* bytes */
};

/* Which of the optional columns a file has. */
typedef struct {
    bool has_headings, has_groups; /* in CSV */
    bool has_floors;               /* in PedPy's text */
} pxmi_header;

/* An extra column of a CSV file. */
typedef struct {
    const char *name;
    const pxmi_extra *source; /* null if the tracks lack it */
} pxmi_written_column;

/* Some tracks, and how they fit into a file. */
typedef struct {
    const pxm_tracks *tracks;
    uint32_t format;
    pxmi_header header;
    pxmi_written_column *extras;
    uint32_t extra_count;
    int64_t *groups;         /* by person: the file's number for their group, or 0 */
    uint32_t *floor_numbers; /* by label of the floor: the file's number; null to keep them */
    pxmi_buffer text;
} pxmi_piece;

/* Takes all the memory that writing the piece needs, so that it cannot run out halfway. */
pxm_status pxmi_prepare_piece(pxmi_piece *piece, pxmi_heap *scratch);
/* Puts the lines that open the file into `piece->text`. */
void pxmi_append_header(pxmi_piece *piece);
/* Writes what is in `piece->text`, and then a row for each sample. */
pxm_status pxmi_write_rows(pxmi_piece *piece, pxmi_draft *draft);

#endif
