/* Saves an automaton half way through a run, and shows that a copy loaded from the checkpoint ends
 * in the same state as the original. */
#include "example.h"

#include <inttypes.h>

static uint64_t finish(pxm_automaton *automaton)
{
    uint64_t hash;
    check(pxm_automaton_step(automaton, 250, NULL));
    check(pxm_automaton_hash(automaton, &hash));
    pxm_automaton_destroy(automaton);
    return hash;
}

int main(void)
{
    pxm_lattice *lattice;
    pxm_agents *agents;
    pxm_automaton *original, *resumed;
    check(pxm_lattice_create(NULL, 51, 51, NULL, &lattice));
    check(pxm_agents_create(NULL, lattice, &agents));
    check(pxm_agents_populate(agents, NULL, 0.05, 1));
    check(pxm_automaton_create(NULL, agents, NULL, NULL, &original));
    pxm_agents_destroy(agents);
    pxm_lattice_destroy(lattice);
    check(pxm_automaton_step(original, 250, NULL));

    /* pxm_automaton_save() and pxm_automaton_load() do the same with a file. */
    size_t length;
    check(pxm_automaton_to_bytes(original, NULL, 0, &length));
    void *bytes = allocate(length, 1);
    check(pxm_automaton_to_bytes(original, bytes, length, &length));
    check(pxm_automaton_from_bytes(NULL, bytes, length, NULL, &resumed));
    free(bytes);

    const uint64_t straight = finish(original), again = finish(resumed);
    printf("checkpoint of %zu bytes\nstraight on %016" PRIx64 "\nresumed     %016" PRIx64 "\n",
           length, straight, again);
    return straight != again;
}
