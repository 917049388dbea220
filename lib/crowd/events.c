/* The events of a step. */
#include "crowd/internal.h"

enum {
    MOST_FOR_A_WALKER = 4
};

pxm_status pxmi_reserve_events(pxm_crowd *crowd, size_t walkers)
{
    if (crowd->options.keep_events)
        PXMI_RESERVE(&crowd->handle.heap, crowd->events, MOST_FOR_A_WALKER * walkers);
    return PXM_OK;
}

void pxmi_tell(pxm_crowd *crowd, const pxmi_walker *walker, pxm_event event)
{
    if (!crowd->options.keep_events)
        return;
    event.id = walker->id;
    event.position = walker->person.position;
    event.floor = walker->floor;
    crowd->events[crowd->event_count++] = event;
}

static pxmi_kind kind_of(const pxm_crowd *crowd, uint32_t slot)
{
    return pxmi_has_rules(crowd) ? crowd->rules->engine->kind_of[slot] : 0;
}

/* The newest have the highest slots. */
static void tell_of_newcomers(pxm_crowd *crowd)
{
    uint32_t slot = crowd->count;
    while (slot > 0 && !pxmi_walker_at(crowd, slot - 1)->told_activity)
        slot--;
    for (; slot < crowd->count; slot++) {
        pxmi_walker *walker = pxmi_walker_at(crowd, slot);
        const uint32_t activity = pxmi_activity_of(crowd, walker);
        walker->told_activity = (uint16_t)(activity + 1);
        walker->told_kind = kind_of(crowd, slot);
        pxmi_tell(crowd, walker,
                  (pxm_event){
                      .seconds = walker->entered,
                      .kind = PXM_EVENT_ENTERED,
                      .place = walker->source ? crowd->sources[walker->source - 1].given.place : 0,
                      .after = (int32_t)activity});
    }
}

void pxmi_begin_events(pxm_crowd *crowd)
{
    crowd->event_count = 0;
    if (crowd->options.keep_events)
        tell_of_newcomers(crowd);
}

static void tell_of_changes(pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const uint32_t activity = pxmi_activity_of(crowd, walker), kind = kind_of(crowd, slot);
    if (activity + 1 != walker->told_activity)
        pxmi_tell(crowd, walker,
                  (pxm_event){.seconds = pxmi_now(crowd),
                              .kind = PXM_EVENT_CHANGED_ACTIVITY,
                              .before = walker->told_activity - 1,
                              .after = (int32_t)activity});
    if (kind != walker->told_kind &&
        walker->told_kind - 1 < (kind ? crowd->rules->engine->kind_count - 1 : 0)) {
        const pxmi_kind_info *kinds = crowd->rules->engine->kinds;
        pxmi_tell(crowd, walker,
                  (pxm_event){.seconds = pxmi_now(crowd),
                              .kind = PXM_EVENT_CHANGED_STATE,
                              .type_before = kinds[walker->told_kind].type,
                              .type_after = kinds[kind].type,
                              .before = kinds[walker->told_kind].state,
                              .after = kinds[kind].state});
    }
    walker->told_activity = (uint16_t)(activity + 1);
    walker->told_kind = kind;
}

void pxmi_end_events(pxm_crowd *crowd)
{
    if (!crowd->options.keep_events)
        return;
    tell_of_newcomers(crowd);
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        tell_of_changes(crowd, slot);
}

pxm_status pxm_crowd_get_events(const pxm_crowd *crowd, pxm_event *events, size_t *count)
{
    PXMI_NOT_NULL(crowd);
    PXMI_REQUIRE(crowd->options.keep_events, "the crowd keeps no events; set keep_events");
    return PXMI_HAND_OUT(events, count, crowd->events, crowd->event_count);
}
