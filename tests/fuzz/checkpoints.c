/* Checkpoints, each with its length and checksum put right, so that the damage reaches the readers.
 */
#include "fuzz.h"

enum {
    CONTENT_AT = 12,
    LENGTH_AT = 16,
    LEAST_BYTES = 28
};

static void store(uint8_t *at, uint64_t value, int bytes)
{
    for (int i = 0; i < bytes; i++)
        at[i] = (uint8_t)(value >> 8 * i);
}

static void seal(uint8_t *bytes, size_t size)
{
    uint32_t sum = UINT32_MAX;
    store(bytes + LENGTH_AT, size, 8);
    for (size_t i = 0; i < size - 4; i++) {
        sum ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            sum = sum >> 1 ^ (0xedb88320U & -(sum & 1));
    }
    store(bytes + size - 4, ~sum, 4);
}

static void go_on(const uint8_t *bytes, size_t size)
{
    pxm_automaton *automaton = NULL;
    pxm_sca *sca = NULL;
    pxm_crowd *crowd = NULL;
    pxm_agents *agents = NULL;
    pxm_tracks *tracks = NULL;
    size_t length;
    if (bytes[CONTENT_AT] == 3 &&
        works(pxm_automaton_from_bytes(&HOST, bytes, size, NULL, &automaton))) {
        works(pxm_automaton_step(automaton, 3, &IMPATIENT));
        works(pxm_automaton_to_bytes(automaton, NULL, 0, &length));
    } else if (bytes[CONTENT_AT] == 4 &&
               works(pxm_sca_from_bytes(&HOST, bytes, size, NULL, &sca))) {
        works(pxm_sca_step(sca, 3, &IMPATIENT));
        if (works(pxm_sca_get_agents(sca, &agents)))
            works(pxm_agents_scatter(agents, NULL, 3, 0));
        works(pxm_sca_step(sca, 1, &IMPATIENT));
        works(pxm_sca_to_bytes(sca, NULL, 0, &length));
    } else if (bytes[CONTENT_AT] == 5 && works(pxm_crowd_from_bytes(&HOST, bytes, size, &crowd))) {
        works(pxm_crowd_step(crowd, 3, &IMPATIENT));
        works(pxm_crowd_get_tracks(crowd, &tracks));
    } else {
        works(pxm_agents_from_bytes(&HOST, bytes, size, NULL, &agents));
    }
    pxm_automaton_destroy(automaton);
    pxm_sca_destroy(sca);
    pxm_crowd_destroy(crowd);
    pxm_agents_destroy(agents);
    pxm_tracks_destroy(tracks);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < LEAST_BYTES)
        return 0;
    uint8_t *bytes = memcpy(allocate(size, 1), data, size);
    seal(bytes, size);
    go_on(bytes, size);
    free(bytes);
    MUST(bytes_held == 0);
    return 0;
}
