/* Keeps fields in slots, and has those made that are needed. */
#include "ground/network.h"

/* Fields that are not needed are kept, since people may come again. There are slots for this many
 * bytes of them from the start, and for up to that many if too many are dropped. */
static const double FIRST_IDLE_BYTES = 1 << 20, MOST_IDLE_BYTES = 64 << 20;

enum {
    FIRST_IDLE_FIELDS = 64,
    MOST_IDLE_FIELDS = 2048,
    FIELDS_AT_ONCE = 64
};

const pxmi_field *pxmi_field_in(const pxmi_ground *ground, uint32_t slot)
{
    return ground->network->fields[slot];
}

static pxmi_field *find(const pxmi_ground *ground, const pxmi_field_key *key)
{
    const size_t bytes = offsetof(pxmi_field_key, shunned) + key->shunned_count * sizeof(uint32_t);
    for (uint32_t at = ground->places[key->place - 1].first_field; at;) {
        pxmi_field *field = ground->network->fields[at - 1];
        if (memcmp(&field->key, key, bytes) == 0)
            return field;
        at = field->next_of_place;
    }
    return NULL;
}

const pxmi_field *pxmi_find_field(const pxmi_ground *ground, const pxmi_field_key *key)
{
    return find(ground, key);
}

static pxmi_field *take_spare_slot(pxmi_ground *ground, const pxmi_field_key *key)
{
    pxmi_network *network = ground->network;
    pxmi_field *field = network->fields[0];
    for (uint32_t slot = 1; slot < network->field_count; slot++) {
        pxmi_field *other = network->fields[slot];
        if (other->needed_in != network->round &&
            (field->needed_in == network->round || other->used_at < field->used_at))
            field = other;
    }
    if (field->key.place) {
        uint32_t *link = &ground->places[field->key.place - 1].first_field;
        while (*link != field->slot + 1)
            link = &network->fields[*link - 1]->next_of_place;
        *link = field->next_of_place;
        network->dropped++;
    }
    field->key = *key;
    field->goal = pxmi_goal_of(ground, key->place, key->spacing);
    field->is_stale = true;
    field->next_of_place = ground->places[key->place - 1].first_field;
    ground->places[key->place - 1].first_field = field->slot + 1;
    return field;
}

static double field_bytes(const pxmi_network *network)
{
    return sizeof(pxmi_field) + (double)network->node_count * sizeof(pxmi_lead);
}

static pxm_status add_slots(pxmi_ground *ground, uint32_t count)
{
    pxmi_network *network = ground->network;
    pxmi_heap *heap = &ground->derived;
    if (!network->queues) {
        network->queue_count = PXMI_MIN(heap->host.threads, (uint32_t)FIELDS_AT_ONCE);
        PXMI_NEW(heap, network->queues, 2 * (size_t)network->node_count * network->queue_count);
    }
    PXMI_RESERVE(heap, network->fields, (size_t)network->field_count + count);
    pxmi_field *fields = pxmi_allocate(heap, count, (size_t)field_bytes(network));
    if (!fields)
        return pxmi_no_memory(heap);
    pxmi_lead *leads = (pxmi_lead *)(fields + count);
    for (uint32_t i = 0; i < count; i++) {
        fields[i] = (pxmi_field){.leads = leads + (size_t)i * network->node_count,
                                 .slot = network->field_count};
        network->fields[network->field_count++] = &fields[i];
    }
    return PXM_OK;
}

pxm_status pxmi_reserve_fields(pxmi_ground *ground, uint32_t spare)
{
    pxmi_network *network = ground->network;
    const uint32_t idle = network->field_count - network->needed_count;
    const double limit = (double)ground->derived.limit;
    const double room = limit > 0 ? fmin(MOST_IDLE_BYTES, limit / 8) : MOST_IDLE_BYTES;
    const bool is_cramped = network->dropped > idle && 2 * idle <= MOST_IDLE_FIELDS &&
                            2 * idle * field_bytes(network) <= room;
    if (idle >= spare && !is_cramped)
        return PXM_OK;
    const double first =
        fmin(fmin(FIRST_IDLE_BYTES, room) / field_bytes(network), FIRST_IDLE_FIELDS);
    const uint32_t more = is_cramped ? idle : network->field_count / 4 + (uint32_t)first;
    network->dropped = 0;
    return add_slots(ground, more + (idle < spare ? spare - idle : 0));
}

void pxmi_begin_needs(pxmi_ground *ground)
{
    ground->network->round++;
    ground->network->needed_count = 0;
}

bool pxmi_keep_field(pxmi_ground *ground, uint32_t slot)
{
    pxmi_network *network = ground->network;
    pxmi_field *field = network->fields[slot];
    if (field->needed_in == network->round)
        return false;
    field->needed_in = network->round;
    field->used_at = ++network->clock;
    network->needed_count++;
    return true;
}

pxm_status pxmi_need_field(pxmi_ground *ground, const pxmi_field_key *key, uint32_t *slot)
{
    const pxmi_field *field = find(ground, key);
    if (!field) {
        PXMI_TRY(pxmi_prepare_goal(ground, key->place, key->spacing));
        PXMI_TRY(pxmi_reserve_fields(ground, 1));
        field = take_spare_slot(ground, key);
    }
    *slot = field->slot;
    pxmi_keep_field(ground, *slot);
    return PXM_OK;
}

const pxmi_field *pxmi_borrow_field(pxmi_ground *ground, const pxmi_field_key *key)
{
    pxmi_field *field = find(ground, key);
    field = field ? field : take_spare_slot(ground, key);
    field->used_at = ++ground->network->clock;
    if (field->is_stale)
        pxmi_make_field(ground, field, ground->network->queues);
    return field;
}

bool pxmi_is_needed(const pxmi_ground *ground, const pxmi_field_key *key)
{
    const pxmi_field *field = find(ground, key);
    return field && field->needed_in == ground->network->round;
}

void pxmi_note_followed(pxmi_ground *ground, uint32_t slot)
{
    pxmi_keep_field(ground, slot);
    ground->network->fields[slot]->followed_in = ground->network->round;
}

const pxmi_field *pxmi_followed_field(const pxmi_ground *ground, const pxmi_field_key *key)
{
    const pxmi_field *field = find(ground, key);
    return field && field->followed_in == ground->network->round ? field : NULL;
}

double pxmi_field_nanoseconds(const pxmi_ground *ground)
{
    const pxmi_network *network = ground->network;
    return 300.0 * network->node_count + 10.0 * network->link_count + 3.0 * network->crossed_count;
}

typedef struct {
    const pxmi_ground *ground;
    pxmi_field *fields[FIELDS_AT_ONCE];
    uint32_t count, parts;
} batch;

static void make_some(void *work, uint32_t part)
{
    const batch *b = work;
    const pxmi_network *network = b->ground->network;
    for (uint32_t i = part; i < b->count; i += b->parts)
        pxmi_make_field(b->ground, b->fields[i],
                        network->queues + 2 * (size_t)part * network->node_count);
}

pxm_status pxmi_load_fields(pxmi_ground *ground, pxmi_pacer *pacer, double fraction)
{
    const pxmi_network *network = ground->network;
    for (uint32_t slot = 0; slot < network->field_count;) {
        batch b = {.ground = ground};
        for (; slot < network->field_count && b.count < FIELDS_AT_ONCE; slot++)
            if (network->fields[slot]->is_stale &&
                network->fields[slot]->needed_in == network->round)
                b.fields[b.count++] = network->fields[slot];
        if (b.count == 0)
            break;
        PXMI_TRY(pxmi_pace(pacer, b.count * pxmi_field_nanoseconds(ground), fraction));
        b.parts = PXMI_MIN(b.count, network->queue_count);
        pxmi_parallel(ground->workers, make_some, &b, b.parts);
    }
    return PXM_OK;
}

void pxmi_outdate_fields(pxmi_ground *ground)
{
    const pxmi_network *network = ground->network;
    for (uint32_t slot = 0; network && slot < network->field_count; slot++)
        network->fields[slot]->is_stale |= network->fields[slot]->key.minds_doors;
}

void pxmi_outdate_place(pxmi_ground *ground, uint32_t place)
{
    const pxmi_network *network = ground->network;
    for (uint32_t slot = 0; network && slot < network->field_count; slot++)
        if (network->fields[slot]->key.place == place)
            network->fields[slot]->key.place = 0;
}
