/* Hall tables. One that loads must draw within its bounds, and drive an automaton. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    pxm_hall *hall = NULL;
    if (works(pxm_hall_load(&HOST, as_file(data, size), &hall))) {
        pxm_tuple tuples[16];
        double bounds[5], distance, length;
        MUST(works(pxm_hall_get_bounds(hall, bounds)) &&
             works(pxm_mix_draw(NULL, size, COUNT(tuples), tuples)));
        for (uint32_t i = 0; i < COUNT(tuples); i++) {
            MUST(works(pxm_hall_draw(hall, i % 2, &tuples[i], i / 2 % 2, size, i, &distance)));
            MUST(distance >= bounds[0] && distance <= bounds[4]);
        }
        works(pxm_queue_lengths(hall, NULL, NULL, 5, 0.4, &length, 1, NULL));
        works(pxm_hall_save(hall, "/dev/null"));
    }
    pxm_hall_destroy(hall);
    MUST(bytes_held == 0);
    return 0;
}
