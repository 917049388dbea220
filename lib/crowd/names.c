/* The names of things in a crowd. */
#include "crowd/checkpoint.h"

#include <inttypes.h>

enum {
    LONGEST_NAME = 255,
    MOST_LISTED = 12
};

static const char *const KINDS[] = {"place",        "door",   "service", "vehicle",
                                    "route",        "source", "walker",  "field",
                                    "field source", "type",   "floor",   "set of spaces"};

static bool exists(const pxm_crowd *crowd, uint32_t kind, uint64_t number)
{
    const pxm_sca *engine = crowd->rules ? crowd->rules->engine : &(pxm_sca){0};
    const bool is_place = number - 1 < crowd->ground.place_count;
    const bool all[] = {[PXM_NAMED_PLACE] = is_place,
                        [PXM_NAMED_DOOR] = number - 1 < crowd->ground.door_count,
                        [PXM_NAMED_SERVICE] = is_place && pxmi_service_at(crowd, (uint32_t)number),
                        [PXM_NAMED_VEHICLE] = is_place && pxmi_vehicle_at(crowd, (uint32_t)number),
                        [PXM_NAMED_ROUTE] = number - 1 < crowd->route_count,
                        [PXM_NAMED_SOURCE] = number - 1 < crowd->source_count,
                        [PXM_NAMED_WALKER] = number - 1 < crowd->totals.entered,
                        [PXM_NAMED_FIELD] = number < engine->info.field_count,
                        [PXM_NAMED_FIELD_SOURCE] = number - pxmi_fixed_id(0) < engine->source_count,
                        [PXM_NAMED_TYPE] = number < (uint64_t)engine->type_count,
                        [PXM_NAMED_SPACES] = number < crowd->comfort->spaces_count};
    return all[kind];
}

static char letter_of(uint32_t kind)
{
    return (char)('a' + kind);
}

static pxmi_span key_for(uint32_t kind, const char *name, char key[LONGEST_NAME + 3])
{
    pxmi_format(key, LONGEST_NAME + 3, "%c%.256s", letter_of(kind), name);
    return pxmi_span_of(key);
}

pxm_status pxm_crowd_add_name(pxm_crowd *crowd, uint32_t kind, uint64_t number, const char *name)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_RANGE("kind", kind, 0, PXM_NAMED_SPACES);
    PXMI_REQUIRE(kind != PXM_NAMED_FLOOR, "a floor is named when it is added");
    PXMI_NOT_NULL(name);
    PXMI_RANGE("the length of the name", strlen(name), 1, LONGEST_NAME);
    PXMI_REQUIRE(exists(crowd, kind, number), "there is no %s %" PRIu64, KINDS[kind], number);
    PXMI_LIMIT("the number of names", crowd->names.count + 1.0, PXM_MAX_CROWD_NAMES);
    char key[LONGEST_NAME + 3];
    uint32_t at;
    PXMI_REQUIRE(!pxmi_label_find(&crowd->names, key_for(kind, name, key), &at),
                 "there is a %s named '%s' already", KINDS[kind], name);
    PXMI_RESERVE(&crowd->handle.heap, crowd->named, (size_t)crowd->names.count + 1);
    pxmi_buffer *texts = &crowd->names.texts;
    const size_t length = texts->length;
    const pxm_status status = pxmi_label_add(&crowd->names, pxmi_span_of(key), &at);
    if (status == PXM_OK) {
        crowd->named[at] = number;
    } else {
        texts->length = length;
        texts->status = PXM_OK;
    }
    return status;
}

/* Name number `at`, if it is of this kind. */
static const char *name_at(const pxm_crowd *crowd, uint32_t kind, uint32_t at)
{
    if (kind == PXM_NAMED_FLOOR)
        return crowd->ground.floors[at].name;
    const char *key = pxmi_label(&crowd->names, at);
    return key[0] == letter_of(kind) ? key + 1 : NULL;
}

static void list_name(char *list, size_t size, uint32_t *count, const char *name)
{
    if (++*count <= MOST_LISTED + 1)
        pxmi_format(list + strlen(list), size - strlen(list), "%s%.30s",
                    *count == 1 ? "; there are: " : ", ", *count > MOST_LISTED ? "..." : name);
}

pxm_status pxm_crowd_find(const pxm_crowd *crowd, uint32_t kind, const char *name, uint64_t *number)
{
    PXMI_NOT_NULL(crowd);
    PXMI_RANGE("kind", kind, 0, PXM_NAMED_SPACES);
    PXMI_NOT_NULL(name);
    PXMI_NOT_NULL(number);
    char key[LONGEST_NAME + 3], list[500] = "";
    uint32_t at, listed = 0;
    if (pxmi_label_find(&crowd->names, key_for(kind, name, key), &at)) {
        *number = crowd->named[at];
        return PXM_OK;
    }
    for (at = 0; at < (kind == PXM_NAMED_FLOOR ? crowd->ground.floor_count : crowd->names.count);
         at++) {
        const char *known = name_at(crowd, kind, at);
        if (known && strcmp(known, name) == 0) {
            *number = at;
            return PXM_OK;
        }
        if (known)
            list_name(list, sizeof list, &listed, known);
    }
    return PXMI_FAIL(PXM_ERROR_ARGUMENT, "no %s is named '%.60s'%s", KINDS[kind], name, list);
}

pxm_status pxm_crowd_find_state(const pxm_crowd *crowd, int32_t type, const char *name,
                                int32_t *state)
{
    PXMI_NOT_NULL(crowd);
    PXMI_NOT_NULL(name);
    PXMI_NOT_NULL(state);
    PXMI_REQUIRE(crowd->rules, "the crowd has no rules");
    PXMI_TRY(pxmi_check_state(crowd->rules->engine, "state", type, 0, 0));
    char list[500] = "";
    uint32_t listed = 0;
    const char *known;
    for (int32_t s = 0; (known = pxm_sca_state_name(crowd->rules->engine, type, s)); s++) {
        if (strcmp(known, name) == 0) {
            *state = s;
            return PXM_OK;
        }
        list_name(list, sizeof list, &listed, known);
    }
    return PXMI_FAIL(PXM_ERROR_ARGUMENT, "type %d has no state named '%.60s'%s", type, name, list);
}

const char *pxm_crowd_name(const pxm_crowd *crowd, uint32_t kind, uint64_t number)
{
    if (!crowd || kind > PXM_NAMED_SPACES)
        return NULL;
    if (kind == PXM_NAMED_FLOOR)
        return number < crowd->ground.floor_count ? name_at(crowd, kind, (uint32_t)number) : NULL;
    for (uint32_t at = 0; at < crowd->names.count; at++)
        if (crowd->named[at] == number && name_at(crowd, kind, at))
            return name_at(crowd, kind, at);
    return NULL;
}

void pxmi_write_names(pxmi_buffer *out, const pxm_crowd *crowd)
{
    pxmi_put_count(out, crowd->names.count);
    for (uint32_t at = 0; at < crowd->names.count; at++) {
        const char *key = pxmi_label(&crowd->names, at);
        PXMI_PUT(out, &crowd->named[at], 1, "1d");
        PXMI_PUT_LIST(out, key, strlen(key) + 1, "1b");
    }
}

pxm_status pxmi_read_names(pxmi_input *in, pxm_crowd *crowd)
{
    size_t count, length;
    char *key = NULL;
    PXMI_TRY(pxmi_get_count(in, "2d", &count));
    for (size_t at = 0; at < count; at++) {
        uint64_t number = 0;
        PXMI_GET(in, &number, 1, "1d");
        PXMI_GET_LIST(in, in->scratch, key, length, "1b");
        PXMI_SOUND(length > 1 && key[length - 1] == '\0');
        PXMI_TRY(pxm_crowd_add_name(crowd, (uint32_t)(key[0] - letter_of(0)), number, key + 1));
    }
    return PXM_OK;
}
