/* The one place where users' bytes become text. */
#include "core/internal.h"

size_t pxmi_utf8_length(const char *at, size_t available)
{
    static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)at;
    if (bytes[0] < 0x80)
        return 1;
    const size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || length > available)
        return 0;
    uint32_t code = bytes[0] & (0xffU >> (length + 1));
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const bool surrogate = code >= 0xd800 && code < 0xe000;
    return code < SMALLEST[length] || code > 0x10ffff || surrogate ? 0 : length;
}

static void append_character(pxmi_buffer *text, uint32_t code)
{
    static const unsigned char LEAD[] = {0, 0, 0xc0, 0xe0, 0xf0};
    const size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    unsigned char bytes[4];
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (unsigned char)(0x80 | (code & 0x3f));
    bytes[0] = (unsigned char)(LEAD[length] | code);
    pxmi_append(text, bytes, length);
}

static uint32_t utf16_unit(const unsigned char *at, bool big_endian)
{
    return (uint32_t)at[!big_endian] << 8 | at[big_endian];
}

static pxm_status from_utf16(const pxmi_buffer *bytes, bool big_endian, pxmi_buffer *text)
{
    const unsigned char *at = (const unsigned char *)bytes->data, *end = at + bytes->length;
    PXMI_ENSURE(bytes->length % 2 == 0, PXM_ERROR_FORMAT, "the UTF-16 text is cut short");
    for (; at < end; at += 2) {
        uint32_t code = utf16_unit(at, big_endian);
        if (code >= 0xd800 && code < 0xe000) {
            const uint32_t low = at + 2 < end ? utf16_unit(at + 2, big_endian) : 0;
            PXMI_ENSURE(code < 0xdc00 && low >= 0xdc00 && low < 0xe000, PXM_ERROR_FORMAT,
                        "this is not a text file: it is not valid UTF-16");
            code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
            at += 2;
        }
        append_character(text, code);
    }
    return text->status;
}

static pxm_status from_windows_1252(const pxmi_buffer *bytes, pxmi_buffer *text)
{
    static const uint16_t FROM_0X80[32] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    for (size_t i = 0; i < bytes->length; i++) {
        const unsigned char byte = (unsigned char)bytes->data[i];
        append_character(text, byte >= 0x80 && byte < 0xa0 ? FROM_0X80[byte - 0x80] : byte);
    }
    return text->status;
}

static bool is_ascii(const pxmi_buffer *bytes)
{
    unsigned char seen = 0;
    for (size_t i = 0; i < bytes->length; i++)
        seen |= (unsigned char)bytes->data[i];
    return seen < 0x80;
}

static bool is_utf8(const pxmi_buffer *bytes)
{
    for (size_t i = 0, step; i < bytes->length; i += step) {
        step = pxmi_utf8_length(bytes->data + i, bytes->length - i);
        if (step == 0)
            return false;
    }
    return true;
}

/* Unifies line ends and no-break spaces, and drops byte-order marks. */
static void tidy(pxmi_buffer *text)
{
    char *out = text->data;
    for (const char *at = text->data; *at;) {
        if (*at == '\r') {
            const size_t returns = strspn(at, "\r");
            if (at[returns] != '\n')
                out = (char *)memset(out, '\n', returns) + returns;
            at += returns;
        } else if (at[0] == '\xc2' && at[1] == '\xa0') {
            *out++ = ' ';
            at += 2;
        } else if (at[0] == '\xef' && at[1] == '\xbb' && at[2] == '\xbf') {
            at += 3;
        } else {
            *out++ = *at++;
        }
    }
    *out = '\0';
    text->length = (size_t)(out - text->data);
}

static pxm_status to_utf8(pxmi_buffer *bytes, bool ascii)
{
    const unsigned char *first = (const unsigned char *)bytes->data;
    const bool pair = bytes->length >= 2;
    /* UTF-16 without a byte-order mark is recognised by a zero byte in its first character. */
    const bool big = pair && ((first[0] == 0xfe && first[1] == 0xff) || (!first[0] && first[1]));
    const bool little = pair && ((first[0] == 0xff && first[1] == 0xfe) || (first[0] && !first[1]));
    if (!big && !little && (ascii || is_utf8(bytes)))
        return PXM_OK;
    pxmi_buffer text = {.heap = bytes->heap};
    PXMI_TRY(big || little ? from_utf16(bytes, big, &text) : from_windows_1252(bytes, &text));
    pxmi_free(bytes->heap, bytes->data);
    *bytes = text;
    return PXM_OK;
}

pxm_status pxmi_decode(pxmi_buffer *bytes)
{
    PXMI_ENSURE(bytes->length < 2 || memcmp(bytes->data, "\x1f\x8b", 2) != 0, PXM_ERROR_FORMAT,
                "this is packed with gzip; unpack it first");
    const bool ascii = is_ascii(bytes);
    PXMI_TRY(to_utf8(bytes, ascii));
    PXMI_ENSURE(!memchr(bytes->data, 0, bytes->length), PXM_ERROR_FORMAT,
                "this is not a text file in UTF-8, UTF-16 or Windows-1252: it has zero bytes");
    if (bytes->length > 0 && bytes->data[bytes->length - 1] == '\x1a')
        bytes->data[--bytes->length] = '\0';
    if (!ascii || memchr(bytes->data, '\r', bytes->length))
        tidy(bytes);
    return PXM_OK;
}

pxm_status pxmi_read_text(pxmi_heap *heap, const char *path, pxmi_buffer *text)
{
    PXMI_TRY(pxmi_read_file(heap, path, text));
    PXMI_TRY_AT(pxmi_decode(text), "%s", path);
    return PXM_OK;
}

pxm_status pxmi_copy_text(pxmi_heap *heap, const char *bytes, size_t length, pxmi_buffer *text)
{
    PXMI_LIMIT("the text's length", length, PXM_MAX_FILE_BYTES);
    *text = (pxmi_buffer){.heap = heap};
    pxmi_append(text, bytes, length);
    PXMI_TRY(text->status);
    return pxmi_decode(text);
}

pxm_status pxmi_read_file_or_text(pxmi_heap *heap, pxmi_file_or_text input, pxmi_buffer *text)
{
    return input.text ? pxmi_copy_text(heap, input.text, strlen(input.text), text)
                      : pxmi_read_text(heap, input.path, text);
}

pxm_status pxmi_name_file_on_failure(pxmi_file_or_text input, pxm_status status)
{
    if (status != PXM_OK && input.path)
        pxmi_locate_error("%s", input.path);
    return status;
}
