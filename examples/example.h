/* What the examples and benchmarks share: stopping on an error, and reading flags. */
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <proxemica/proxemica.h>

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Declares a struct that starts with `size`, and fills it with its defaults. */
#define DEFAULTS(type, name)                                                                       \
    type name;                                                                                     \
    type##_init(&(name), sizeof(name))

static inline void check(pxm_status status)
{
    if (status != PXM_OK) {
        fprintf(stderr, "error: %s\n", pxm_last_error());
        exit(1);
    }
}

static inline void *allocate(size_t count, size_t item_bytes)
{
    void *memory = calloc(count + 1, item_bytes);
    if (!memory) {
        fputs("error: out of memory\n", stderr);
        exit(1);
    }
    return memory;
}

/* A command-line flag. Set exactly one of the four pointers: it says what kind of value the flag
 * takes, and receives it. A whole number must be from `least` to 2^53. */
typedef struct {
    const char *name;
    bool *present;
    const char **text;
    double *number;
    uint64_t *whole;
    uint64_t least;
} flag;

static inline void show_usage(const char *program, const flag *flags, size_t count, int status)
{
    FILE *out = status ? stderr : stdout;
    fprintf(out, "usage: %s", strrchr(program, '/') ? strrchr(program, '/') + 1 : program);
    for (const flag *f = flags; f < flags + count; f++)
        fprintf(out, " [%s%s]", f->name, f->present ? "" : f->text ? " TEXT" : " N");
    fputc('\n', out);
    exit(status);
}

static inline bool set_flag(const flag *f, const char *value)
{
    char *end;
    const double number = strtod(value, &end);
    const bool is_number = end != value && *end == '\0';
    if (f->text)
        *f->text = value;
    else if (f->number && is_number)
        *f->number = number;
    else if (f->whole && is_number && number >= (double)f->least && number <= 0x1p53 &&
             number == floor(number))
        *f->whole = (uint64_t)number;
    else
        return false;
    return true;
}

static inline void read_flags(int argc, char **argv, const flag *flags, size_t count)
{
    for (int i = 1; i < argc; i++) {
        const flag *f = flags;
        while (f < flags + count && strcmp(argv[i], f->name) != 0)
            f++;
        if (strcmp(argv[i], "--help") == 0)
            show_usage(argv[0], flags, count, 0);
        if (f == flags + count) {
            fprintf(stderr, "error: unknown argument '%s'\n", argv[i]);
            show_usage(argv[0], flags, count, 2);
        } else if (f->present) {
            *f->present = true;
        } else if (++i == argc || !set_flag(f, argv[i])) {
            if (f->whole)
                fprintf(stderr, "error: %s needs a whole number, %d or more\n", f->name,
                        (int)f->least);
            else
                fprintf(stderr, "error: %s needs a %s\n", f->name, f->text ? "value" : "number");
            exit(2);
        }
    }
}

/* Converts a flag's value to int32_t. A value that does not fit becomes INT32_MAX instead of
 * wrapping round, so that the library refuses it. */
static inline int32_t narrow(uint64_t value)
{
    return value > INT32_MAX ? INT32_MAX : (int32_t)value;
}

#endif
