#include "core/internal.h"

enum {
    HEADER_SEARCH_LINES = 1000
};

static const char DELIMITERS[] = "\t;,| ";

int pxmi_first_word_length(const char *words)
{
    return (int)strcspn(words, "|");
}

pxmi_span pxmi_title_name(pxmi_span title, pxmi_span *unit)
{
    size_t cut = 0;
    while (cut < title.length && !strchr("/([", title.at[cut]))
        cut++;
    *unit = (pxmi_span){title.at + cut, 0};
    /* Vadere ends a title with the number of the processor that wrote it. */
    for (size_t i = 1; i + 4 < cut; i++)
        if (memcmp(title.at + i, "-PID", 4) == 0)
            return (pxmi_span){title.at, i};
    if (cut < title.length) {
        const bool closed = cut + 1 < title.length && strchr(")]", title.at[title.length - 1]);
        *unit = pxmi_trim((pxmi_span){title.at + cut + 1, title.length - cut - 1 - closed});
    }
    return pxmi_trim((pxmi_span){title.at, cut});
}

static bool is_padding(char c, char delimiter)
{
    return c == ' ' || (c == '\t' && delimiter != '\t');
}

static bool ends_cell(char c, char delimiter)
{
    return c == delimiter || c == '\n' || c == '\0' || (delimiter == ' ' && c == '\t');
}

/* Reads a quoted cell, or returns null if the quote never closes. Doubled quotes are unescaped in
 * place only in a row, since a header is split again for each delimiter that is tried. */
static char *take_quoted(char *at, bool is_row, pxmi_span *cell, size_t *line_ends)
{
    char *out = ++at;
    cell->at = at;
    for (; at[0] != '"' || at[1] == '"'; at++, out++) {
        if (*at == '\0' || (*at == '\n' && !is_row) || at - cell->at > PXM_MAX_LINE_BYTES)
            return NULL;
        at += *at == '"';
        *line_ends += *at == '\n';
        if (is_row)
            *out = *at;
    }
    cell->length = (size_t)((is_row ? out : at) - cell->at);
    return at + 1;
}

/* Splits the row at *cursor into the table's cells, and moves the cursor past it. */
static pxm_status split(pxmi_table *table, char **cursor, bool is_row, size_t *line_ends)
{
    const char delimiter = table->delimiter;
    char *at = *cursor;
    int filled = 0;
    for (int count = 0;; count++) {
        while (is_padding(*at, delimiter))
            at++;
        pxmi_span cell = {at, 0};
        if (*at == '"') {
            at = take_quoted(at, is_row, &cell, line_ends);
            while (at && delimiter != ' ' && is_padding(*at, delimiter))
                at++;
            PXMI_ENSURE(at && ends_cell(*at, delimiter), PXM_ERROR_FORMAT,
                        "line %zu, column %d: a quote does not close at the end of its cell",
                        table->line, count + 1);
            cell = pxmi_trim(cell);
        } else {
            /* A fast loop first: digits, signs and letters all come after the space in ASCII. */
            while (*at > ' ' && *at != delimiter)
                at++;
            while (!ends_cell(*at, delimiter))
                at++;
            cell.length = (size_t)(at - cell.at);
            while (cell.length > 0 && is_padding(cell.at[cell.length - 1], delimiter))
                cell.length--;
        }
        if (count < PXM_MAX_TABLE_COLUMNS)
            table->cells[count] = cell;
        if (cell.length > 0)
            filled = count + 1;
        if (*at == '\n' || *at == '\0' || at - *cursor > PXM_MAX_LINE_BYTES)
            break;
        at++;
    }
    if (at - *cursor > PXM_MAX_LINE_BYTES || filled > PXM_MAX_TABLE_COLUMNS)
        return PXMI_FAIL(PXM_ERROR_LIMIT,
                         "line %zu is too long; the limits are %d bytes (PXM_MAX_LINE_BYTES) and "
                         "%d columns (PXM_MAX_TABLE_COLUMNS)",
                         table->line, PXM_MAX_LINE_BYTES, PXM_MAX_TABLE_COLUMNS);
    table->cell_count = filled;
    *cursor = at + (*at == '\n');
    return PXM_OK;
}

/* In "x (m)" split at blanks, the unit belongs to the title before it. */
static void join_units(pxmi_table *table)
{
    int kept = 0;
    for (int i = 0; i < table->cell_count; i++) {
        const pxmi_span cell = table->cells[i];
        if (kept > 0 && cell.length > 0 && strchr("([", cell.at[0]))
            table->cells[kept - 1].length =
                (size_t)(cell.at + cell.length - table->cells[kept - 1].at);
        else
            table->cells[kept++] = cell;
    }
    table->cell_count = kept;
}

/* How well a line serves as the header. */
typedef struct {
    int matched;
    const char *missing, *repeated;
    size_t line;
} header_fit;

/* An earlier name of a column wins over a later one; the same name twice is ambiguous. */
static int find_title(const pxmi_table *table, const char *names, bool *repeated)
{
    for (const char *name = names; *name; name += *name == '|') {
        char word[48];
        const int length = pxmi_first_word_length(name);
        memcpy(word, name, (size_t)length);
        word[length] = '\0';
        name += length;
        int found = PXMI_ABSENT;
        for (int i = 0; i < table->cell_count; i++) {
            pxmi_span unit;
            if (pxmi_is_word(pxmi_title_name(table->cells[i], &unit), word)) {
                *repeated |= found != PXMI_ABSENT;
                found = i;
            }
        }
        if (found != PXMI_ABSENT)
            return found;
    }
    return PXMI_ABSENT;
}

static header_fit match_titles(const pxmi_table *table, const pxmi_column *columns, int count,
                               int *found)
{
    header_fit fit = {.line = table->line};
    for (int c = 0; c < count; c++) {
        bool repeated = false;
        found[c] = find_title(table, columns[c].names, &repeated);
        fit.matched += found[c] != PXMI_ABSENT;
        if (repeated)
            fit.repeated = columns[c].names;
        if (found[c] == PXMI_ABSENT && columns[c].required && !fit.missing)
            fit.missing = columns[c].names;
    }
    return fit;
}

static bool starts_with_numbers(const pxmi_table *table, int count)
{
    double value;
    char mark;
    for (int i = 0; i < count; i++)
        if (i >= table->cell_count || !pxmi_parse_number(table->cells[i], &value, &mark))
            return false;
    return true;
}

static bool split_line(pxmi_table *table, char *at)
{
    return split(table, &at, false, &(size_t){0}) == PXM_OK;
}

/* A first row with a bad cell must be reported, and not be skipped as a title. */
static bool is_damaged_row(pxmi_table *table, char *at)
{
    if (!at || at[strspn(at, " \t")] == '#' || !split_line(table, at))
        return false;
    int numbers = 0;
    for (int i = 0; i < table->cell_count; i++)
        numbers += pxmi_parse_number(table->cells[i], &(double){0}, &(char){0});
    return table->cell_count >= table->width && 2 * numbers > table->cell_count;
}

static char *line_after(char *at)
{
    at += strcspn(at, "\n");
    return at + (*at == '\n');
}

/* For a header inside a comment, takes the delimiter from the first row, which may use another. */
static void adopt_row_delimiter(pxmi_table *table, int wanted)
{
    char *row = table->at;
    while (*row && strchr("#\n", row[strspn(row, " \t")]))
        row = line_after(row);
    const char of_header = table->delimiter;
    const char order[] = {of_header, '\t', ';', ' ', ',', '|'};
    for (size_t d = 0; d < sizeof order; d++) {
        char *cursor = row;
        size_t line_ends = 0;
        table->delimiter = order[d];
        if (split(table, &cursor, false, &line_ends) == PXM_OK && table->cell_count >= wanted)
            return;
    }
    table->delimiter = of_header;
}

static pxm_status accept_header(pxmi_table *table, header_fit fit, char *rows, bool in_comment)
{
    PXMI_ENSURE(!fit.repeated, PXM_ERROR_FORMAT, "line %zu: two columns are named '%.*s'", fit.line,
                pxmi_first_word_length(fit.repeated), fit.repeated);
    table->has_header = true;
    table->is_header_in_comment = in_comment;
    table->width = table->cell_count;
    memcpy(table->titles, table->cells, sizeof table->titles);
    table->at = rows;
    table->next_line = table->line + 1;
    if (in_comment)
        adopt_row_delimiter(table, fit.matched);
    return PXM_OK;
}

static pxm_status no_header(header_fit best, const pxmi_column *columns, int count)
{
    if (best.matched > 0 && best.missing)
        return PXMI_FAIL(PXM_ERROR_FORMAT, "line %zu: the header has no column named %s", best.line,
                         best.missing);
    char names[256] = "";
    for (int c = 0; c < count; c++) {
        const size_t used = strlen(names);
        if (columns[c].required)
            pxmi_format(names + used, sizeof names - used, "%s%.*s", used ? ", " : "",
                        pxmi_first_word_length(columns[c].names), columns[c].names);
    }
    return PXMI_FAIL(PXM_ERROR_FORMAT, "found no header line with the columns %s", names);
}

pxm_status pxmi_table_open(pxmi_table *table, pxmi_buffer *text, const pxmi_column *columns,
                           int column_count, int bare_width, int *found)
{
    memset(table, 0, sizeof *table);
    table->end = text->data + text->length;
    PXMI_ENSURE(pxmi_trim((pxmi_span){text->data, text->length}).length > 0, PXM_ERROR_FORMAT,
                "the text is empty");
    header_fit best = {0};
    bool best_in_comment = false;
    table->line = 1;
    for (char *at = text->data, *above = NULL; *at && table->line <= HEADER_SEARCH_LINES;
         above = at, at = line_after(at), table->line++) {
        const bool in_comment = at[strspn(at, " \t")] == '#';
        table->preamble = (pxmi_span){text->data, (size_t)(at - text->data)};
        for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
            char *cursor = in_comment ? at + strspn(at, " \t#") : at;
            size_t line_ends = 0;
            table->delimiter = *delimiter;
            const pxm_status status = split(table, &cursor, false, &line_ends);
            if (status == PXM_ERROR_LIMIT && *delimiter != ' ')
                return status;
            if (status != PXM_OK)
                continue;
            /* Rows under a header that lacks a column must not be read by position. */
            const bool header_seen = best.matched >= 2 && !best_in_comment;
            if (bare_width > 0 && !in_comment && !header_seen &&
                starts_with_numbers(table, bare_width)) {
                for (int c = 0; c < column_count; c++)
                    found[c] = PXMI_ABSENT;
                table->width = table->cell_count;
                table->at = is_damaged_row(table, above) ? above : at;
                table->next_line = table->line - (table->at != at);
                return PXM_OK;
            }
            if (*delimiter == ' ')
                join_units(table);
            const header_fit fit = match_titles(table, columns, column_count, found);
            if (!fit.missing)
                return accept_header(table, fit, cursor, in_comment);
            if (fit.matched > best.matched) {
                best = fit;
                best_in_comment = in_comment;
            }
        }
    }
    return no_header(best, columns, column_count);
}

bool pxmi_table_peek(pxmi_table *table)
{
    return split_line(table, table->at + strspn(table->at, "\n"));
}

/* Of the delimiters with which the line has a number in that column, the first that gives it
 * several cells. Commas come last, since they may be decimal marks. */
static bool find_row_delimiter(pxmi_table *table, char *at, int numeric)
{
    for (const char *delimiter = "\t;| ,"; *delimiter; delimiter++) {
        table->delimiter = *delimiter;
        if (split_line(table, at) && table->cell_count >= 3 &&
            pxmi_parse_number(pxmi_table_cell(table, numeric), &(double){0}, &(char){0}))
            return true;
    }
    return false;
}

pxm_status pxmi_table_open_at(pxmi_table *table, pxmi_buffer *text, int numeric,
                              const pxmi_column *columns, int column_count, int *found)
{
    memset(table, 0, sizeof *table);
    table->end = text->data + text->length;
    char *at = text->data, *above[2] = {NULL, NULL};
    size_t lines_above[2] = {0};
    for (table->line = 1; at[strspn(at, " \t")] == '#' || !find_row_delimiter(table, at, numeric);
         table->line++) {
        PXMI_ENSURE(*at && table->line <= HEADER_SEARCH_LINES, PXM_ERROR_FORMAT,
                    "no line has a number in column %d", numeric + 1);
        if (!strchr("#\n", at[strspn(at, " \t")])) {
            above[1] = above[0], lines_above[1] = lines_above[0];
            above[0] = at, lines_above[0] = table->line;
        }
        at = line_after(at);
    }
    const int width = table->width = table->cell_count;
    table->preamble = (pxmi_span){text->data, (size_t)(at - text->data)};
    table->at = at;
    table->next_line = table->line;
    for (int c = 0; c < column_count; c++)
        found[c] = PXMI_ABSENT;
    if (is_damaged_row(table, above[0])) {
        table->at = above[0];
        table->next_line = lines_above[0];
        return PXM_OK;
    }
    /* The line between the titles and the rows may hold units. */
    for (int i = 0; i < 2 && above[i] && split_line(table, above[i]); i++) {
        if (table->delimiter == ' ')
            join_units(table);
        const pxmi_span cell = pxmi_table_cell(table, numeric);
        if (pxmi_is_word(cell, "m|cm|mm|ft|px|(m)|(cm)|(mm)|[m]|[cm]|[mm]"))
            continue;
        if (table->cell_count < width || pxmi_is_missing(cell))
            break;
        table->line = lines_above[i];
        return accept_header(table, match_titles(table, columns, column_count, found),
                             line_after(above[i]), false);
    }
    return PXM_OK;
}

/* Files joined end to end repeat their header. */
static bool repeats_header(const pxmi_table *table)
{
    if (!table->has_header || table->cell_count != table->width)
        return false;
    for (int i = 0; i < table->width; i++)
        if (table->cells[i].length != table->titles[i].length ||
            memcmp(table->cells[i].at, table->titles[i].at, table->cells[i].length) != 0)
            return false;
    return true;
}

/* "#3,0,1.5,2" is a row whose id is #3; "# a remark" is not. */
static bool is_comment(const pxmi_table *table, const char *at)
{
    while (is_padding(*at, ' '))
        at++;
    if (*at != '#')
        return false;
    if (table->delimiter == ' ' || !table->has_header || is_padding(at[1], ' '))
        return true;
    int cells = 1;
    for (; *at && *at != '\n'; at++)
        cells += *at == table->delimiter;
    return cells < table->width;
}

/* Of a row with more cells than titles. The cause may be a decimal comma, a name with a blank or a
 * column without a title. Words that run on at the end shift nothing, nor does a comment list all.
 */
static bool is_shifted(const pxmi_table *table)
{
    return table->delimiter == ',' ||
           (table->has_header && !table->is_header_in_comment &&
            pxmi_parse_number(table->cells[table->width - 1], &(double){0}, &(char){0}) &&
            pxmi_parse_number(table->cells[table->width], &(double){0}, &(char){0}));
}

pxm_status pxmi_table_next(pxmi_table *table, bool *has_row)
{
    *has_row = false;
    while (table->at < table->end) {
        table->line = table->next_line++;
        if (is_comment(table, table->at)) {
            table->at = line_after(table->at);
            continue;
        }
        PXMI_TRY(split(table, &table->at, true, &table->next_line));
        if (table->cell_count == 0 || repeats_header(table))
            continue;
        PXMI_ENSURE(table->cell_count <= table->width || !is_shifted(table), PXM_ERROR_FORMAT,
                    "line %zu has %d cells, but the table has %d columns", table->line,
                    table->cell_count, table->width);
        *has_row = true;
        break;
    }
    return PXM_OK;
}

bool pxmi_spells_nothing(pxmi_span cell)
{
    return (cell.length == 1 && cell.at[0] == '-') ||
           pxmi_is_word(cell, "na|n/a|#n/a|nan|null|none|<na>");
}

pxm_status pxmi_table_complain(const pxmi_table *table, int column, const char *complaint)
{
    char title[72] = "";
    if (table->has_header && column < table->width)
        pxmi_format(title, sizeof title, " (%.*s)", PXMI_SHOW(table->titles[column]));
    const pxmi_span cell = pxmi_table_cell(table, column);
    return PXMI_FAIL(PXM_ERROR_FORMAT, "line %zu, column %d%s: '%.*s' %s", table->line, column + 1,
                     title, PXMI_SHOW(cell), complaint);
}

pxm_status pxmi_table_any_number(pxmi_table *table, int column, double *value)
{
    char mark;
    if (!pxmi_parse_number(pxmi_table_cell(table, column), value, &mark))
        return pxmi_table_complain(table, column, "is not a finite number");
    if (mark && table->decimal_mark && mark != table->decimal_mark)
        return pxmi_table_complain(table, column,
                                   "has another decimal mark than the numbers before it; use one "
                                   "mark and no thousands separators");
    if (mark)
        table->decimal_mark = mark;
    return PXM_OK;
}

pxm_status pxmi_table_word(const pxmi_table *table, int column, const char *const *words,
                           int word_count, int *choice)
{
    for (*choice = 0; *choice < word_count; ++*choice)
        if (pxmi_is_word(pxmi_table_cell(table, column), words[*choice]))
            return PXM_OK;
    char complaint[200] = "is not one of";
    for (int i = 0; i < word_count; i++) {
        const size_t used = strlen(complaint);
        pxmi_format(complaint + used, sizeof complaint - used, "%s %.*s", i ? "," : "",
                    pxmi_first_word_length(words[i]), words[i]);
    }
    return pxmi_table_complain(table, column, complaint);
}
