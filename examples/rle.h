/* Reads a Life pattern in the standard run-length encoding. */
#ifndef RLE_H
#define RLE_H

#include "example.h"

#include <ctype.h>

static inline void refuse_pattern(const char *path, int line, const char *why)
{
    fprintf(stderr, "error: %s, line %d: %s\n", path, line, why);
    exit(1);
}

/* Reads the rest of a line that starts with `start`, and says whether its rule, if any, is
 * Conway's. */
static inline bool is_conways_line(FILE *file, const char *start)
{
    char header[256] = "";
    size_t length = (size_t)snprintf(header, sizeof header, "%s", start);
    int c;
    while ((c = getc(file)) != EOF && c != '\n' && c != '\r')
        if (c != 0 && !isspace(c) && length + 1 < sizeof header)
            header[length++] = (char)tolower(c);
    ungetc(c, file);
    header[strcspn(header, ":")] = '\0';
    const char *rule = strstr(header, "rule=");
    return !rule || !strcmp(rule + 5, "b3/s23") || !strcmp(rule + 5, "23/3") ||
           !strcmp(rule + 5, "s23/b3") || !strcmp(rule + 5, "life");
}

/* Sets the live cells of a size x size grid to 1. Zero bytes and a byte order mark are skipped, so
 * that a file saved as UTF-16 can be read too. */
static inline void read_rle(const char *path, int32_t size, int32_t *cells)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        exit(1);
    }
    int64_t x = 0, y = 0, run = 0;
    int line = 1, before = 0;
    bool in_comment = false, started = false;
    for (int c; (c = getc(file)) != EOF && (in_comment || c != '!');) {
        line += c == '\n';
        /* XLife's files give their rule in a line that starts with #r. */
        if (c == 'r' && before == '#' && !isalpha(ungetc(getc(file), file)) &&
            !is_conways_line(file, "rule="))
            refuse_pattern(path, line, "the rule is not Conway's B3/S23");
        before = c == 0 ? before : in_comment && c == '#' ? 0 : c;
        in_comment = c == '#' || (in_comment && c != '\n' && c != '\r');
        if (in_comment || isspace(c) || c == 0 || (!started && c >= 0x80))
            continue;
        c = tolower(c);
        if (c == 'x' && !started) {
            if (!is_conways_line(file, "x"))
                refuse_pattern(path, line, "the rule is not Conway's B3/S23");
        } else if (isdigit(c)) {
            run = run > size ? run : 10 * run + (c - '0');
        } else if (c == '$' || c == 'b' || c == '.' || c == 'o') {
            const int64_t count = run > 0 ? run : 1;
            if (c == 'o' && (x + count > size || y >= size))
                refuse_pattern(path, line, "the pattern does not fit; raise --size");
            for (int64_t i = 0; c == 'o' && i < count; i++)
                cells[(size - 1 - y) * size + x + i] = 1;
            x = c == '$' ? 0 : x + count;
            y += c == '$' ? count : 0;
            run = 0;
        } else {
            refuse_pattern(path, line, "a pattern has only b, o, $ and numbers");
        }
        started = true;
    }
    fclose(file);
    if (!started)
        refuse_pattern(path, line, "there is no pattern");
}

#endif
