/* A crowd's rules in a checkpoint. Fields are not stored: they follow from their sources. */
#include "crowd/checkpoint.h"

#define ROLE "12d 8u 8b"
#define FIXED "4u 5d"

_Static_assert(sizeof(pxmi_role) == 17 * 8,
               "a stored struct has changed, so the format needs a new version");

void pxmi_write_crowd_rules(pxmi_buffer *out, const pxm_crowd *crowd)
{
    const pxmi_rules *rules = crowd->rules;
    const uint8_t has_engine = rules != NULL;
    PXMI_PUT(out, &has_engine, 1, "1b");
    if (!rules)
        return;
    pxmi_write_rules(out, rules->engine);
    PXMI_PUT(out, rules->fixed, rules->engine->source_count, FIXED);
    PXMI_PUT(out, rules->roles, crowd->count, ROLE);
    PXMI_PUT_LIST(out, rules->tallies, rules->tally_count, "3d");
    PXMI_PUT(out, &rules->listed_through, 1, "1d");
    pxmi_put_count(out, rules->list_count);
    for (uint32_t l = 0; l < rules->list_count; l++) {
        PXMI_PUT(out, &rules->lists[l], 1, "4u");
        PXMI_PUT(out, rules->lists[l].listed, rules->lists[l].count, "1d");
    }
}

static pxm_status check_bookmark(const pxm_crowd *crowd, pxmi_bookmark at)
{
    PXMI_TRY(pxmi_check_route_number(crowd, at.route));
    PXMI_SOUND(!at.route || at.leg == PXMI_NONE || at.leg < pxmi_route_of(crowd, at.route)->count);
    return PXM_OK;
}

static pxm_status check_role(const pxm_crowd *crowd, uint32_t slot)
{
    const pxmi_role *role = &crowd->rules->roles[slot];
    PXMI_RANGE("a walker's own speed", role->own_speed, 0.01, PXMI_TOP_SPEED);
    PXMI_RANGE("a walker's own distance", role->own_distance, 0.05, 1.01 * PXMI_TOP_DISTANCE);
    PXMI_TRY(pxmi_check_firmness(role->own_firmness));
    PXMI_RANGE("the length of a bearing", pxmi_length(role->bearing), 0, 1.01);
    PXMI_SOUND(pxmi_length(role->way_on) < 1.01 && role->feared >= 0);
    PXMI_TRY(check_bookmark(crowd, role->own));
    PXMI_TRY(check_bookmark(crowd, role->resting));
    PXMI_SOUND(role->own_rank < 1 && isfinite(role->since + role->thinks_at) &&
               role->free_metres > -100);
    PXMI_SOUND(!role->kind || role->kind < crowd->rules->tally_count);
    PXMI_SOUND((role->is_diverted | role->is_transported | role->has_halted) <= 1);
    PXMI_SOUND(!role->is_transported || !pxmi_walker_at(crowd, slot)->route);
    return PXM_OK;
}

static pxm_status read_lists(pxmi_input *in, pxm_crowd *crowd)
{
    pxmi_rules *rules = crowd->rules;
    size_t count;
    PXMI_GET(in, &rules->listed_through, 1, "1d");
    PXMI_TRY(pxmi_get_count(in, "4u", &count));
    PXMI_NEW(&crowd->handle.heap, rules->lists, count);
    for (pxmi_source_list *list = rules->lists; list < rules->lists + count; list++) {
        PXMI_GET(in, list, 1, "4u");
        PXMI_TRY(
            pxmi_check_list(rules->engine, list->field, list->listening, NULL, 0, list->count));
        PXMI_NEW(&crowd->handle.heap, list->listed, list->count);
        PXMI_GET(in, list->listed, list->count, "1d");
    }
    rules->list_count = (uint32_t)count;
    return PXM_OK;
}

static pxm_status read_engine(pxmi_input *in, pxm_crowd *crowd)
{
    PXMI_TRY(pxmi_open_rules(crowd));
    pxmi_rules *rules = crowd->rules;
    const pxm_sca *engine = rules->engine;
    PXMI_TRY(pxmi_read_rules(in, rules->engine));
    PXMI_NEW(&crowd->handle.heap, rules->fixed, engine->source_count);
    PXMI_GET(in, rules->fixed, engine->source_count, FIXED);
    for (uint32_t s = 0; s < engine->source_count; s++)
        PXMI_TRY(pxmi_check_field_source(crowd, &rules->fixed[s]));
    PXMI_GET(in, rules->roles, crowd->count, ROLE);
    size_t count;
    PXMI_GET_LIST(in, &crowd->handle.heap, rules->tallies, count, "3d");
    PXMI_SOUND(count <= engine->kind_count);
    rules->tally_count = (uint32_t)count;
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        PXMI_TRY(check_role(crowd, slot));
    return read_lists(in, crowd);
}

pxm_status pxmi_read_crowd_rules(pxmi_input *in, pxm_crowd *crowd)
{
    uint8_t has_engine = 0;
    PXMI_GET(in, &has_engine, 1, "1b");
    if (has_engine)
        PXMI_TRY(read_engine(in, crowd));
    for (uint32_t s = 0; s < crowd->source_count; s++)
        PXMI_TRY(pxmi_check_source_role(crowd, &crowd->sources[s].given));
    for (size_t row = 0; row < crowd->row_count; row++)
        PXMI_SOUND(crowd->rows[row].kind < (has_engine ? crowd->rules->engine->kind_count : 1));
    return PXM_OK;
}
