/* Files, encodings and numbers, all free of the locale. */
#ifndef PXM_CORE_TEXT_H
#define PXM_CORE_TEXT_H

#include "core/errors.h"
#include "core/memory.h"

#include <stdarg.h>

/* A view of bytes that it does not own. There need be no NUL after them. */
typedef struct {
    const char *at;
    size_t length;
} pxmi_span;

/* The arguments for "%.*s": at most the start of a long text. */
#define PXMI_SHOW(span) (int)((span).length < 60 ? (span).length : 60), (span).at

/* A growing string, always ended by a NUL. After a failure, appends do nothing and `status` keeps
 * the error. */
typedef struct {
    pxmi_heap *heap;
    char *data;
    size_t length;
    pxm_status status;
} pxmi_buffer;

void pxmi_append(pxmi_buffer *buffer, const void *bytes, size_t length);
void pxmi_append_text(pxmi_buffer *buffer, const char *text);
/* For short pieces: at most 255 bytes. */
void pxmi_append_format(pxmi_buffer *buffer, const char *format, ...) PXMI_PRINTF(2);
/* With as few digits as read back to the same double. */
void pxmi_append_number(pxmi_buffer *buffer, double value);

void pxmi_append_integer(pxmi_buffer *buffer, int64_t value);

/* Turns UTF-8, UTF-16 or Windows-1252 with any line ends into UTF-8 with \n, in place. */
pxm_status pxmi_decode(pxmi_buffer *bytes);
pxm_status pxmi_read_text(pxmi_heap *heap, const char *path, pxmi_buffer *text);
pxm_status pxmi_copy_text(pxmi_heap *heap, const char *bytes, size_t length, pxmi_buffer *text);

/* Where a reader's input comes from: `text` if it is given, else the file at `path`. */
typedef struct {
    const char *path, *text;
} pxmi_file_or_text;

/* Reads or copies the input, and decodes it as pxmi_decode() does. */
pxm_status pxmi_read_file_or_text(pxmi_heap *heap, pxmi_file_or_text input, pxmi_buffer *text);
/* Passes on the status of parsing the input. If a file failed, its path opens the message. */
pxm_status pxmi_name_file_on_failure(pxmi_file_or_text input, pxm_status status);

/* The bytes of the character at `at`, or 0 if it is not valid UTF-8. */
size_t pxmi_utf8_length(const char *at, size_t available);

/* Cuts the first line off `rest`. False when nothing is left. */
bool pxmi_next_line(pxmi_span *rest, pxmi_span *line);
pxmi_span pxmi_trim(pxmi_span span);
pxmi_span pxmi_span_of(const char *text);
/* Whether `span` is one of the |-separated lower-case `words`, ignoring case, spaces, - and _. */
bool pxmi_is_word(pxmi_span span, const char *words);

static inline bool pxmi_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char pxmi_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

/* As snprintf(), for %s %c %d %u %f %g with a precision and a size, but no width or flags. */
void pxmi_vformat(char *out, size_t capacity, const char *format, va_list arguments);
void pxmi_format(char *out, size_t capacity, const char *format, ...) PXMI_PRINTF(3);
/* Reads all of `span` as a finite number. *mark gets the decimal mark that it has: . or , or 0. */
bool pxmi_parse_number(pxmi_span span, double *value, char *mark);

extern const double PXMI_POWERS_OF_TEN[23];

/* The fast path for most cells: up to 15 digits, perhaps with a minus and one decimal `mark`. False
 * for anything else, which pxmi_parse_number() may still read. */
static inline bool pxmi_parse_short_number(pxmi_span span, char mark, double *value)
{
    if (span.length - 1 >= 15)
        return false;
    const bool negative = span.at[0] == '-';
    const char *at = span.at + negative, *end = span.at + span.length, *fraction = end;
    int64_t digits = 0;
    for (; at < end; at++) {
        if (pxmi_is_digit(*at))
            digits = 10 * digits + (*at - '0');
        else if (*at == mark && fraction == end)
            fraction = at + 1;
        else
            return false;
    }
    const double size = (double)digits / PXMI_POWERS_OF_TEN[end - fraction];
    *value = negative ? -size : size;
    return pxmi_is_digit(end[-1]);
}

#endif
