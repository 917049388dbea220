/* The state of reading one text of trajectories. */
#ifndef PXM_TRACKS_READER_H
#define PXM_TRACKS_READER_H

#include "tracks/internal.h"

/* The roles that a column can have. */
enum {
    PXMI_ID,
    PXMI_X,
    PXMI_Y,
    PXMI_FRAME,
    PXMI_TIME,
    PXMI_HEADING,
    PXMI_GROUP,
    PXMI_UNIT,
    /* Columns with the roles from here on are also kept as extra columns, unless they are used up.
     */
    PXMI_END_TIME,
    PXMI_END_X,
    PXMI_END_Y,
    PXMI_FACING_X,
    PXMI_FACING_Y,
    PXMI_LEFT,
    PXMI_TOP,
    PXMI_RIGHT,
    PXMI_BOTTOM,
    PXMI_WIDTH,
    PXMI_HEIGHT,
    PXMI_ROLES
};

typedef struct {
    const char *name;
    const char *columns; /* as pxm_tracks_options::columns; null if a header names them */
    uint32_t unit;       /* or 0 */
    double fps;          /* or 0 */
} pxmi_layout;

/* By pxm_tracks_layout. */
extern const pxmi_layout PXMI_LAYOUTS[PXM_LAYOUT_SDD + 1];

/* How the numbers of a column are written, to tell whether 1.050 means a thousand and fifty. */
typedef struct {
    bool has_decimals; /* some number is plainly a fraction */
    double greatest_grouped, greatest_plain;
    size_t line; /* of the first that may have a separator */
} pxmi_spelling;

typedef struct {
    pxmi_heap *scratch;
    pxm_tracks *tracks;
    pxm_tracks_options options;
    const double *homography;
    pxmi_table table;

    /* What the layout says. */
    uint32_t layout;
    int found[PXMI_ROLES];
    pxmi_span units[PXMI_ROLES]; /* empty where none is stated */
    bool unit_by_row, has_footsteps, has_boxes;
    double units_per_metre, ticks_per_second;
    double fps; /* 0 while unknown */
    int extra_columns[PXM_MAX_TABLE_COLUMNS];
    int extra_count;

    /* By row. */
    pxmi_row *rows;
    double *seconds;
    pxmi_span *extra_cells;
    size_t row_count, row_capacity;
    pxmi_labels names;
    double own_step;    /* the usual seconds from one of a person's samples to the next, or 0 */
    uint32_t times_are; /* bits of pxmi_time_kind */
    pxmi_spelling spellings[2];
} pxmi_reader;

static inline bool pxmi_has(const pxmi_reader *reader, int role)
{
    return reader->found[role] != PXMI_ABSENT;
}

/* Sorts like the numbers themselves. */
static inline uint64_t pxmi_key_of(double value)
{
    const uint64_t bits = pxmi_bits_of(value + 0.0);
    return value < 0 ? ~bits : bits | 1ULL << 63;
}

/* layout.c: recognises the format, and settles columns, units and a stated frame rate. */
pxm_status pxmi_read_layout(pxmi_reader *reader, pxmi_buffer *text);

/* columns.c */
/* Opens the table, and finds the roles that `wanted` names. The others go by their usual titles. */
pxm_status pxmi_open_columns(pxmi_reader *reader, pxmi_buffer *text, const char *wanted);
/* For an open table without a header. */
pxm_status pxmi_place_columns(pxmi_reader *reader, const char *wanted);
/* Notes in the tracks which columns were used, as pxm_tracks_options::columns would name them. */
pxm_status pxmi_note_columns(const pxmi_reader *reader);

/* remarks.c: what comments say. Each is left as it is if they do not. */
void pxmi_read_remarks(pxmi_span text, double *fps, uint32_t *unit);

/* guess.c: finds the one order of columns that fits the rows of a table without a header. */
pxm_status pxmi_guess_layout(pxmi_reader *reader, bool has_remarks);

/* cells.c: of the table's present row. A position is in metres, or with a homography in pixels
 * until pxmi_bring_to_ground() has turned those of all rows. */
pxm_status pxmi_read_numbers(pxmi_reader *reader, pxmi_row *row, double *seconds);
pxm_status pxmi_read_step_end(pxmi_reader *reader, pxm_point *position);
bool pxmi_is_somebody_on_foot(const pxmi_reader *reader, int vehicle_width);
pxm_status pxmi_bring_to_ground(pxmi_reader *reader);

/* times.c */
typedef enum {
    PXMI_NUMBER = 1,
    PXMI_CLOCK = 2,
    PXMI_DATE = 4,
    PXMI_SLASHED_DATE = 8 /* whose day and month may be swapped */
} pxmi_time_kind;

/* Reads a clock time, perhaps after a date, as seconds. Returns its pxmi_time_kind, or 0. */
uint32_t pxmi_parse_time(pxmi_span cell, double *seconds);

/* doubts.c: what only the rows as a whole can show. */
void pxmi_note_spelling(pxmi_spelling *spelling, pxmi_span cell, double value, size_t line);
pxm_status pxmi_check_spellings(const pxmi_reader *reader);
/* Turns the rows' headings into radians. */
pxm_status pxmi_settle_headings(pxmi_reader *reader);
/* Turns times without a unit into seconds, if they cannot be seconds, and finds own_step. */
pxm_status pxmi_settle_ticks(pxmi_reader *reader);

/* Refuses a clock that starts again, and dates that could be read in two ways. */
pxm_status pxmi_check_clock(const pxmi_reader *reader);

/* clock.c: settles the frame rate, and the frames of rows that have only times. */
pxm_status pxmi_read_clock(pxmi_reader *reader);

#endif
