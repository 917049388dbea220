#include "core/internal.h"

static uint64_t next_bits(void *state)
{
    pxmi_stream *stream = state;
    return pxmi_random(stream->key, stream->counter++);
}

static unsigned long next_integer(void *state)
{
    return (unsigned long)(next_bits(state) >> 32);
}

static double next_unit(void *state)
{
    return pxmi_unit(next_bits(state));
}

static const gsl_rng_type KEYED = {.name = "proxemica",
                                   .max = UINT32_MAX,
                                   .size = sizeof(pxmi_stream),
                                   .get = next_integer,
                                   .get_double = next_unit};

const gsl_rng *pxmi_stream_open(pxmi_stream *stream, uint64_t key)
{
    *stream = (pxmi_stream){.rng = {.type = &KEYED, .state = stream}, .key = key};
    return &stream->rng;
}
