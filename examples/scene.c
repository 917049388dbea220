/* Runs a scene from C. First: proxemica compile examples/scenes/alarm.toml --out alarm.pxm
 * Then: examples/run scene --file alarm.pxm [--shut partition] */
#include "example.h"

#include <inttypes.h>

static void print_states(pxm_crowd *crowd)
{
    pxm_sca *rules;
    check(pxm_crowd_get_rules(crowd, &rules));
    const char *type_name, *state_name;
    for (int32_t type = 0; (type_name = pxm_crowd_name(crowd, PXM_NAMED_TYPE, (uint64_t)type));
         type++)
        for (int32_t state = 0; (state_name = pxm_sca_state_name(rules, type, state)); state++) {
            DEFAULTS(pxm_state_info, counts);
            check(pxm_crowd_get_state_info(crowd, type, state, &counts));
            printf("%s.%s: %" PRIu64 " have been, %" PRIu64 " are\n", type_name, state_name,
                   counts.entries, counts.present);
        }
    pxm_sca_destroy(rules);
}

int main(int argc, char **argv)
{
    const char *file = NULL, *shut = NULL;
    const flag flags[] = {{"--file", .text = &file}, {"--shut", .text = &shut}};
    read_flags(argc, argv, flags, COUNT(flags));
    if (!file)
        show_usage(argv[0], flags, COUNT(flags), 2);
    pxm_crowd *crowd;
    uint64_t door, hash;
    check(pxm_crowd_load(NULL, file, &crowd));
    if (shut) {
        check(pxm_crowd_find(crowd, PXM_NAMED_DOOR, shut, &door));
        check(pxm_crowd_set_door(crowd, (uint32_t)door, 0, 0));
    }
    check(pxm_crowd_run(crowd, INFINITY, NULL)); /* until the scene's own end */
    DEFAULTS(pxm_crowd_info, info);
    check(pxm_crowd_get_info(crowd, &info));
    check(pxm_crowd_hash(crowd, &hash));
    printf("%" PRIu64 " left in %.1f s, with hash %016" PRIx64 "\n", info.left, info.seconds, hash);
    print_states(crowd);
    pxm_crowd_destroy(crowd);
    return 0;
}
