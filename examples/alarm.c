/* Rules on a crowd. A bang frightens the few who are near it. The afraid make for the exit, and
 * frighten those who see them. */
#include "example.h"

enum {
    CALM,
    AFRAID
};

static void spread_fear(pxm_crowd *crowd, pxm_sca *rules, uint32_t way_out)
{
    check(pxm_sca_add_type(rules, 2, NULL));
    DEFAULTS(pxm_field, fear);
    fear.metric = PXM_METRIC_SIGHT;
    check(pxm_sca_add_field(rules, &fear, NULL));
    DEFAULTS(pxm_field_source, bang);
    bang.position = (pxm_point){2, 5};
    bang.intensity = 4; /* it falls by 1 a metre, so this reaches 4 m */
    bang.until_seconds = 3;
    check(pxm_crowd_add_field_source(crowd, &bang, NULL));
    DEFAULTS(pxm_emit, panic);
    panic.state = AFRAID;
    panic.intensity = 3;
    check(pxm_sca_add_emit(rules, &panic));
    DEFAULTS(pxm_trigger, fright);
    fright.field = 0;
    fright.probability = 0.4; /* in a second */
    fright.next_state = AFRAID;
    fright.mood = PXM_MOOD_SCARED;
    fright.route = (int32_t)way_out;
    check(pxm_sca_add_trigger(rules, &fright));
}

int main(void)
{
    pxm_plan *hall;
    pxm_crowd *crowd;
    pxm_sca *rules;
    pxm_leg out = {0};
    uint32_t way_out;
    DEFAULTS(pxm_source, guests);
    check(pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 40 0, 40 10, 0 10, 0 0))", &hall));
    check(pxm_crowd_create(NULL, hall, NULL, NULL, NULL, &crowd));
    check(pxm_crowd_add_place(crowd, (pxm_point[]){{0, 5}, {40, 5}}, 2, 5, &guests.place));
    check(pxm_crowd_add_place(crowd, (pxm_point[]){{40, 4}, {40, 6}}, 2, 0, &out.place));
    check(pxm_crowd_add_route(crowd, &out, 1, &way_out));
    check(pxm_crowd_add_source(crowd, &guests, NULL, &(pxm_arrival){0, 120}, 1, NULL));
    check(pxm_crowd_get_rules(crowd, &rules));
    spread_fear(crowd, rules, way_out);
    for (int seconds = 0; seconds <= 40; seconds += 10) {
        DEFAULTS(pxm_state_info, afraid);
        check(pxm_crowd_run(crowd, seconds, NULL));
        check(pxm_crowd_get_state_info(crowd, 0, AFRAID, &afraid));
        printf("%2d s: %3d have taken fright, and %3d have left\n", seconds, (int)afraid.entries,
               (int)afraid.left);
    }
    pxm_sca_destroy(rules);
    pxm_crowd_destroy(crowd);
    pxm_plan_destroy(hall);
    return 0;
}
