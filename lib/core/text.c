/* Buffers and spans. */
#include "core/internal.h"

void pxmi_append(pxmi_buffer *buffer, const void *bytes, size_t length)
{
    if (buffer->status == PXM_OK)
        buffer->status = pxmi_reserve(buffer->heap, &buffer->data, buffer->length + length + 1, 1);
    if (buffer->status != PXM_OK)
        return;
    if (length > 0)
        memcpy(buffer->data + buffer->length, bytes, length);
    buffer->length += length;
    buffer->data[buffer->length] = '\0';
}

void pxmi_append_text(pxmi_buffer *buffer, const char *text)
{
    pxmi_append(buffer, text, strlen(text));
}

void pxmi_append_format(pxmi_buffer *buffer, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    pxmi_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    pxmi_append_text(buffer, text);
}

pxmi_span pxmi_span_of(const char *text)
{
    return (pxmi_span){text, strlen(text)};
}

bool pxmi_next_line(pxmi_span *rest, pxmi_span *line)
{
    if (rest->length == 0)
        return false;
    const char *end = memchr(rest->at, '\n', rest->length);
    *line = (pxmi_span){rest->at, end ? (size_t)(end - rest->at) : rest->length};
    const size_t used = line->length + (end != NULL);
    *rest = (pxmi_span){rest->at + used, rest->length - used};
    return true;
}

pxmi_span pxmi_trim(pxmi_span span)
{
    while (span.length > 0 && (unsigned char)span.at[0] <= ' ')
        span = (pxmi_span){span.at + 1, span.length - 1};
    while (span.length > 0 && (unsigned char)span.at[span.length - 1] <= ' ')
        span.length--;
    return span;
}

static bool is_joiner(char c)
{
    return c == ' ' || c == '_' || c == '-';
}

static bool is_first_word(pxmi_span span, const char *word)
{
    for (size_t i = 0;; i++, word++) {
        while (i > 0 && i < span.length && is_joiner(span.at[i]))
            i++;
        while (is_joiner(*word))
            word++;
        const bool word_ended = *word == '\0' || *word == '|';
        if (i == span.length || word_ended)
            return i == span.length && word_ended;
        if (pxmi_lower(span.at[i]) != *word)
            return false;
    }
}

bool pxmi_is_word(pxmi_span span, const char *words)
{
    while (!is_first_word(span, words)) {
        words = strchr(words, '|');
        if (!words)
            return false;
        words++;
    }
    return true;
}
