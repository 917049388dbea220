/* Failing with a message, and the argument checks that all calls share. */
#ifndef PXM_CORE_ERRORS_H
#define PXM_CORE_ERRORS_H

#include <proxemica/core.h>

/* To GCC for Windows, plain `printf` means Microsoft's old formats. */
#if defined(__clang__)
#define PXMI_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define PXMI_PRINTF(format_at) __attribute__((format(gnu_printf, format_at, (format_at) + 1)))
#endif

void pxmi_set_error(const char *format, ...) PXMI_PRINTF(1);
/* Puts "where: " before the current message. */
void pxmi_locate_error(const char *format, ...) PXMI_PRINTF(1);

#define PXMI_FAIL(status, ...) (pxmi_set_error(__VA_ARGS__), (pxm_status)(status))

#define PXMI_TRY(call)                                                                             \
    do {                                                                                           \
        const pxm_status tried_ = (call);                                                          \
        if (tried_ != PXM_OK)                                                                      \
            return tried_;                                                                         \
    } while (0)

/* As PXMI_TRY, saying where the failure was. */
#define PXMI_TRY_AT(call, ...)                                                                     \
    do {                                                                                           \
        const pxm_status tried_ = (call);                                                          \
        if (tried_ != PXM_OK) {                                                                    \
            pxmi_locate_error(__VA_ARGS__);                                                        \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

#define PXMI_ENSURE(condition, status, ...)                                                        \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return PXMI_FAIL(status, __VA_ARGS__);                                                 \
    } while (0)

#define PXMI_REQUIRE(condition, ...) PXMI_ENSURE(condition, PXM_ERROR_ARGUMENT, __VA_ARGS__)
#define PXMI_NOT_NULL(pointer) PXMI_REQUIRE((pointer) != NULL, #pointer " is NULL")
/* An array may be null when it is empty. */
#define PXMI_ARRAY(pointer, count)                                                                 \
    PXMI_REQUIRE((pointer) != NULL || (count) == 0, #pointer " is NULL")

#define PXMI_ROOM(capacity, needed)                                                                \
    PXMI_REQUIRE((size_t)(capacity) >= (size_t)(needed),                                           \
                 "capacity is %zu; it must be at least %zu", (size_t)(capacity), (size_t)(needed))

/* Checks the caller's array for a bulk query: it must be there, with room for `needed` items. */
#define PXMI_OUTPUT(pointer, capacity, needed)                                                     \
    do {                                                                                           \
        PXMI_ARRAY(pointer, needed);                                                               \
        PXMI_ROOM(capacity, needed);                                                               \
    } while (0)

/* Checks of one value. Those of numbers also refuse NaN. */
#define PXMI_RANGE(name, value, low, high)                                                         \
    PXMI_REQUIRE((double)(value) >= (double)(low) && (double)(value) <= (double)(high),            \
                 "%s is %.12g; it must be from %.12g to %.12g", name, (double)(value),             \
                 (double)(low), (double)(high))
#define PXMI_POSITIVE(name, value)                                                                 \
    PXMI_REQUIRE((value) > 0 && isfinite(value), "%s is %g; it must be finite and above 0", name,  \
                 (double)(value))
#define PXMI_FINITE(name, value)                                                                   \
    PXMI_REQUIRE(isfinite(value), "%s is %g; it must be finite", name, (double)(value))
#define PXMI_FLAG(name, value) PXMI_RANGE(name, value, 0, 1)
#define PXMI_RESERVED(value) PXMI_REQUIRE((value) == 0, "a reserved field is not 0")

#define PXMI_LIMIT(name, value, limit)                                                             \
    PXMI_ENSURE((double)(value) <= (double)(limit), PXM_ERROR_LIMIT,                               \
                "%s is %.0f; the limit is %.0f (" #limit ")", name, (double)(value),               \
                (double)(limit))

/* The largest coordinate, in metres: enough for any map projection, and small enough that squares
 * stay exact to a millimetre. */
#define PXMI_MAX_COORDINATE 1e9

pxm_status pxmi_check_point(const char *name, pxm_point point);
/* Weights are finite, not negative and not all zero. */
pxm_status pxmi_check_weights(const char *name, const double *weights, size_t count);

#endif
