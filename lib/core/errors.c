#include "core/internal.h"

enum {
    MESSAGE_BYTES = 1024
};

static _Thread_local char message[MESSAGE_BYTES];

const char *pxm_last_error(void)
{
    return message;
}

/* Users' text is quoted in messages: keep them one line of whole UTF-8 characters. */
static void publish(const char *text)
{
    const size_t length = strlen(text);
    for (size_t i = 0; i < length;) {
        const size_t bytes = pxmi_utf8_length(text + i, length - i);
        if (bytes == 0 || (unsigned char)text[i] < ' ') {
            message[i++] = '?';
        } else {
            memcpy(message + i, text + i, bytes);
            i += bytes;
        }
    }
    message[length] = '\0';
}

void pxmi_set_error(const char *format, ...)
{
    char text[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    pxmi_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    publish(text);
}

void pxmi_locate_error(const char *format, ...)
{
    char place[MESSAGE_BYTES / 2];
    va_list arguments;
    va_start(arguments, format);
    pxmi_vformat(place, sizeof place, format, arguments);
    va_end(arguments);
    pxmi_set_error("%s: %s", place, message);
}

pxm_status pxmi_check_point(const char *name, pxm_point point)
{
    PXMI_REQUIRE(fabs(point.x) <= PXMI_MAX_COORDINATE && fabs(point.y) <= PXMI_MAX_COORDINATE,
                 "%s is (%g, %g); coordinates must be finite and within %g of 0", name, point.x,
                 point.y, PXMI_MAX_COORDINATE);
    return PXM_OK;
}

pxm_status pxmi_check_weights(const char *name, const double *weights, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        PXMI_REQUIRE(weights[i] >= 0 && isfinite(weights[i]),
                     "%s[%zu] is %g; it must be finite and not negative", name, i, weights[i]);
        sum += weights[i];
    }
    PXMI_REQUIRE(sum > 0, "%s are all zero; at least one must be above 0", name);
    PXMI_REQUIRE(isfinite(sum), "%s are too large to add up; scale them down", name);
    return PXM_OK;
}
