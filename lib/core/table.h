/* The one reader of delimited text: Hall tables, trajectories and surveys. */
#ifndef PXM_CORE_TABLE_H
#define PXM_CORE_TABLE_H

#include "core/text.h"

enum {
    PXMI_ABSENT = -1
};

/* A column that a reader looks for. The first of its |-separated names is the one in messages. */
typedef struct {
    const char *names;
    bool required;
} pxmi_column;

typedef struct {
    char *at, *end;     /* what is still unread; quoted cells are unescaped in place */
    pxmi_span preamble; /* the lines above the header, or above the first row */
    size_t line;        /* of the current row, from 1 */
    size_t next_line;
    char delimiter;    /* a space stands for any run of blanks */
    char decimal_mark; /* the one seen so far, or 0 */
    bool has_header, is_header_in_comment;
    int width; /* cells of the header, or of the first row */
    int cell_count;
    pxmi_span titles[PXM_MAX_TABLE_COLUMNS];
    pxmi_span cells[PXM_MAX_TABLE_COLUMNS];
} pxmi_table;

/* Finds the header, and with it the delimiter, among the first lines. found[i] gets the index of
 * columns[i] or PXMI_ABSENT. With `bare_width` above 0, a row of at least that many numbers starts
 * a table that has no header. */
pxm_status pxmi_table_open(pxmi_table *table, pxmi_buffer *text, const pxmi_column *columns,
                           int column_count, int bare_width, int *found);
/* For columns that are known by position: the rows start at the first line that has a number in the
 * column `numeric`. A line of titles above it is the header, in which `columns` are looked for. */
pxm_status pxmi_table_open_at(pxmi_table *table, pxmi_buffer *text, int numeric,
                              const pxmi_column *columns, int column_count, int *found);
/* Splits the next line into the cells, and stays before it. False if that fails. */
bool pxmi_table_peek(pxmi_table *table);
/* Moves to the next row that is not blank or a comment. */
pxm_status pxmi_table_next(pxmi_table *table, bool *has_row);
/* Empty for an absent column or a short row. */
static inline pxmi_span pxmi_table_cell(const pxmi_table *table, int column)
{
    return column >= 0 && column < table->cell_count ? table->cells[column] : (pxmi_span){"", 0};
}

bool pxmi_spells_nothing(pxmi_span cell);

/* Empty, or one of the usual spellings of "no value". */
static inline bool pxmi_is_missing(pxmi_span cell)
{
    return cell.length == 0 ||
           (!pxmi_is_digit(cell.at[cell.length - 1]) && pxmi_spells_nothing(cell));
}

pxm_status pxmi_table_any_number(pxmi_table *table, int column, double *value);

static inline pxm_status pxmi_table_number(pxmi_table *table, int column, double *value)
{
    return pxmi_parse_short_number(pxmi_table_cell(table, column), table->decimal_mark, value)
               ? PXM_OK
               : pxmi_table_any_number(table, column, value);
}

/* *choice gets the index of the entry of `words` that has the cell among its spellings. */
pxm_status pxmi_table_word(const pxmi_table *table, int column, const char *const *words,
                           int word_count, int *choice);
/* Fails with "line 7, column 3 (x): 'cell' " and the complaint. */
pxm_status pxmi_table_complain(const pxmi_table *table, int column, const char *complaint);

/* Splits "x/m", "x (m)" or "x [m]". The unit is empty if there is none. */
pxmi_span pxmi_title_name(pxmi_span title, pxmi_span *unit);
/* The length of the first of |-separated words, for "%.*s". */
int pxmi_first_word_length(const char *words);

#endif
