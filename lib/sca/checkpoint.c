/* The engine in checkpoints. Fields are not stored: they follow from their sources. */
#include "sca/internal.h"

#define OPTIONS "2u 2d"
#define FIELD "10u 2d"
#define PERCEPTION "2u 3d"
#define TRIGGER "12u 8d 2u"
#define TRIGGER_1 "12u 3d"
#define TRANSPORT "8u 3d"
#define REACTION "10u 10d 6u"
#define REACTION_1 "10u 1d"
#define SOURCE "1d 3u"

typedef struct {
    double intensity;
    int32_t site, payload, field;
} stored_source;

static void write_types(pxmi_buffer *out, const pxm_sca *sca)
{
    pxmi_put_count(out, (uint64_t)sca->type_count);
    for (int32_t type = 0; type < sca->type_count; type++) {
        pxmi_put_count(out, (uint64_t)(sca->first_kind[type + 1] - sca->first_kind[type]));
        for (uint32_t kind = sca->first_kind[type]; kind < sca->first_kind[type + 1]; kind++) {
            const char *name = sca->kinds[kind].name ? sca->kinds[kind].name : "";
            PXMI_PUT_LIST(out, name, strlen(name) + 1, "1b");
        }
    }
}

static pxm_status read_types(pxmi_input *in, pxm_sca *sca)
{
    size_t types, states, length;
    char *name = NULL;
    PXMI_TRY(pxmi_get_count(in, "1d", &types));
    for (int32_t type = 0; (size_t)type < types; type++) {
        PXMI_TRY(pxmi_get_count(in, "1d", &states));
        PXMI_TRY(pxm_sca_add_type(sca, (int32_t)PXMI_MIN(states, INT32_MAX), NULL));
        for (int32_t state = 0; (size_t)state < states; state++) {
            PXMI_GET_LIST(in, in->scratch, name, length, "1b");
            PXMI_SOUND(length > 0 && name[length - 1] == '\0');
            PXMI_TRY(pxm_sca_name_state(sca, type, state, name));
        }
    }
    return PXM_OK;
}

static void write_field(pxmi_buffer *out, const pxm_sca *sca, const pxmi_field_type *field)
{
    PXMI_PUT(out, &field->spec, 1, FIELD);
    for (uint32_t kind = 1; kind < sca->kind_count; kind++) {
        PXMI_PUT(out, &field->uses[kind].perception, 1, PERCEPTION);
        PXMI_PUT(out, &field->uses[kind].intensity, 1, "1d");
        PXMI_PUT(out, &field->uses[kind].payload, 1, "1u");
    }
    PXMI_PUT_LIST(out, field->strengths, field->strengths ? sca->index_count : 0, "1d");
    pxmi_put_count(out, field->listeners ? sca->index_count : 0);
    for (uint32_t index = 0; field->listeners && index < sca->index_count; index++) {
        PXMI_PUT(out, &field->listeners[index].listening, 1, "1u");
        PXMI_PUT_LIST(out, pxmi_listed(&field->listeners[index]), field->listeners[index].count,
                      "1d");
    }
    pxmi_put_count(out, field->override_count);
    for (uint32_t o = 0; o < field->override_count; o++) {
        PXMI_PUT(out, &field->overrides[o].state, 1, "1u");
        for (uint32_t index = 0; index < sca->index_count; index++) {
            const uint8_t is_set = field->overrides[o].by_index[index].size != 0;
            PXMI_PUT(out, &is_set, 1, "1b");
            PXMI_PUT(out, &field->overrides[o].by_index[index], is_set, PERCEPTION);
        }
    }
}

static pxm_status read_uses(pxmi_input *in, pxm_sca *sca, int32_t field)
{
    for (uint32_t kind = 1; kind < sca->kind_count; kind++) {
        pxm_perception perception;
        pxm_emit emit = {.size = sizeof emit,
                         .type = sca->kinds[kind].type,
                         .state = sca->kinds[kind].state,
                         .field = field};
        PXMI_GET_SIZED(in, pxm_perception, perception, PERCEPTION);
        PXMI_GET(in, &emit.intensity, 1, "1d");
        PXMI_GET(in, &emit.payload, 1, "1u");
        PXMI_TRY(pxm_sca_set_perception(sca, emit.type, emit.state, field, &perception));
        if (emit.intensity != 0 || emit.payload != 0)
            PXMI_TRY(pxm_sca_add_emit(sca, &emit));
    }
    return PXM_OK;
}

static pxm_status read_listeners(pxmi_input *in, pxm_sca *sca, pxmi_field_type *field)
{
    size_t count, length;
    PXMI_TRY(pxmi_get_count(in, "1u 1d", &count));
    PXMI_SOUND(count == 0 || count == sca->index_count);
    if (count > 0)
        PXMI_TRY(pxmi_need_listeners(sca, field));
    for (size_t index = 0; index < count; index++) {
        pxmi_listener *listener = &field->listeners[index];
        PXMI_GET(in, &listener->listening, 1, "1u");
        PXMI_TRY(pxmi_get_count(in, "1d", &length));
        PXMI_SOUND(listener->listening <= PXM_LISTEN_IN_ORDER && length <= PXM_MAX_SCA_LISTENED);
        PXMI_SOUND(listener->listening != PXM_LISTEN_TO_ALL || length == 0);
        if (length > 1)
            PXMI_NEW(&sca->handle.heap, listener->several, length);
        listener->count = (uint32_t)length;
        PXMI_GET(in, pxmi_listed(listener), length, "1d");
    }
    return PXM_OK;
}

static pxm_status read_overrides(pxmi_input *in, pxm_sca *sca, pxmi_field_type *field)
{
    size_t count;
    PXMI_TRY(pxmi_get_count(in, "1u", &count));
    PXMI_SOUND(count <= PXM_MAX_SCA_STATES + 1);
    for (size_t o = 0; o < count; o++) {
        PXMI_RESERVE(&sca->handle.heap, field->overrides, o + 1);
        pxmi_override *override = &field->overrides[o];
        PXMI_NEW(&sca->handle.heap, override->by_index, sca->capacity);
        field->override_count++;
        PXMI_GET(in, &override->state, 1, "1u");
        for (uint32_t index = 0; index < sca->index_count; index++) {
            uint8_t is_set = 0;
            pxm_perception perception;
            PXMI_GET(in, &is_set, 1, "1b");
            if (!is_set)
                continue;
            PXMI_GET_SIZED(in, pxm_perception, perception, PERCEPTION);
            PXMI_TRY(pxmi_import_perception(&override->by_index[index], &perception));
        }
    }
    return PXM_OK;
}

static pxm_status read_field(pxmi_input *in, pxm_sca *sca)
{
    pxm_field spec;
    int32_t number;
    size_t count;
    PXMI_GET_SIZED(in, pxm_field, spec, FIELD);
    PXMI_TRY(pxm_sca_add_field(sca, &spec, &number));
    pxmi_field_type *field = &sca->fields[number];
    PXMI_TRY(read_uses(in, sca, number));
    PXMI_TRY(pxmi_get_count(in, "1d", &count));
    PXMI_SOUND(count == 0 || count == sca->index_count);
    if (count > 0)
        PXMI_NEW(&sca->handle.heap, field->strengths, sca->capacity);
    PXMI_GET(in, field->strengths, count, "1d");
    for (size_t index = 0; index < count; index++)
        PXMI_RANGE("a strength", field->strengths[index], 0, 1000);
    PXMI_TRY(read_listeners(in, sca, field));
    return read_overrides(in, sca, field);
}

static pxm_status read_rule(pxmi_input *in, pxm_sca *sca)
{
    uint32_t action = 0;
    pxmi_rule rule;
    PXMI_GET(in, &action, 1, "1u");
    if (action == PXMI_TRIGGER) {
        PXMI_GET_SIZED(in, pxm_trigger, rule.trigger, in->version == 1 ? TRIGGER_1 : TRIGGER);
        return pxm_sca_add_trigger(sca, &rule.trigger);
    }
    if (action == PXMI_TRANSPORT) {
        PXMI_GET_SIZED(in, pxm_transport, rule.transport, TRANSPORT);
        return pxm_sca_add_transport(sca, &rule.transport);
    }
    PXMI_SOUND(action == PXMI_REACTION);
    PXMI_GET_SIZED(in, pxm_reaction, rule.reaction, in->version == 1 ? REACTION_1 : REACTION);
    return pxm_sca_add_reaction(sca, &rule.reaction);
}

/* They are diffused at the next step, when callbacks are attached again. */
static pxm_status read_sources(pxmi_input *in, pxm_sca *sca)
{
    stored_source *stored = NULL;
    size_t count;
    PXMI_GET_LIST(in, in->scratch, stored, count, SOURCE);
    PXMI_RESERVE(&sca->handle.heap, sca->sources, count);
    for (const stored_source *s = stored; s < stored + count; s++) {
        if (s->field != PXM_NONE) {
            PXMI_TRY(pxmi_check_field(sca, s->field));
            if (!sca->habitat)
                PXMI_TRY(pxmi_check_site(sca->agents->lattice, "a source's site", s->site));
            PXMI_SOUND(s->intensity > 0 && s->intensity <= PXMI_MOST_INTENSITY && s->payload >= 0);
        }
        sca->sources[sca->source_count++] =
            (pxmi_fixed_source){{s->intensity, s->site, s->payload, NULL}, s->field};
    }
    return PXM_OK;
}

void pxmi_write_rules(pxmi_buffer *out, const pxm_sca *sca)
{
    static const char *const RULES[] = {TRIGGER, TRANSPORT, REACTION};
    const uint64_t totals[] = {sca->info.steps, sca->info.triggers, sca->info.transports,
                               sca->info.reactions};
    PXMI_PUT(out, totals, 4, "1d");
    write_types(out, sca);
    PXMI_PUT(out, sca->kind_of, sca->index_count, "1h");
    pxmi_put_count(out, sca->info.field_count);
    for (uint32_t f = 0; f < sca->info.field_count; f++)
        write_field(out, sca, &sca->fields[f]);
    pxmi_put_count(out, sca->rule_count);
    for (uint32_t r = 0; r < sca->rule_count; r++) {
        const uint32_t action = sca->rules[r].action;
        PXMI_PUT(out, &action, 1, "1u");
        PXMI_PUT(out, &sca->rules[r].trigger, 1, RULES[action]);
    }
    pxmi_put_count(out, sca->source_count);
    for (uint32_t s = 0; s < sca->source_count; s++) {
        const pxmi_emitter *emitter = &sca->sources[s].emitter;
        const stored_source stored = {emitter->intensity, emitter->site, emitter->payload,
                                      sca->sources[s].field};
        PXMI_PUT(out, &stored, 1, SOURCE);
    }
}

pxm_status pxmi_read_rules(pxmi_input *in, pxm_sca *sca)
{
    uint64_t totals[4] = {0};
    size_t count;
    PXMI_GET(in, totals, 4, "1d");
    sca->info = (pxm_sca_info){
        .steps = totals[0], .triggers = totals[1], .transports = totals[2], .reactions = totals[3]};
    PXMI_TRY(read_types(in, sca));
    PXMI_TRY(pxmi_sca_sync(sca));
    for (uint32_t index = 0; index < sca->index_count; index++) {
        pxmi_kind kind = 0;
        PXMI_GET(in, &kind, 1, "1h");
        PXMI_SOUND(!kind == !sca->kind_of[index] && kind < PXMI_MAX(sca->kind_count, 2));
        sca->kind_of[index] = kind;
    }
    PXMI_TRY(pxmi_get_count(in, FIELD, &count));
    for (size_t f = 0; f < count; f++)
        PXMI_TRY(read_field(in, sca));
    PXMI_TRY(pxmi_get_count(in, REACTION_1, &count));
    for (size_t r = 0; r < count; r++)
        PXMI_TRY(read_rule(in, sca));
    return read_sources(in, sca);
}

static void write_sca(pxmi_buffer *out, const void *handle)
{
    const pxm_sca *sca = handle;
    pxmi_write_agents(out, sca->agents);
    PXMI_PUT(out, &sca->options, 1, OPTIONS);
    pxmi_write_rules(out, sca);
}

static pxm_status read_on(pxmi_input *in, pxm_agents *agents, void **made)
{
    pxm_sca_options options;
    pxm_sca *sca;
    PXMI_GET_SIZED(in, pxm_sca_options, options, OPTIONS);
    PXMI_TRY(pxm_sca_create(&in->scratch->host, agents, &options, &sca));
    *made = sca;
    return pxmi_read_rules(in, sca);
}

static pxm_status read_sca(pxmi_input *in, void *agents, void **made)
{
    return pxmi_read_model(in, agents, read_on, made);
}

static void destroy(void *sca)
{
    pxm_sca_destroy(sca);
}

static const pxmi_archiver ARCHIVER = {PXMI_HOLDS_SCA, 2, write_sca, read_sca, destroy};

pxm_status pxm_sca_save(pxm_sca *sca, const char *path)
{
    PXMI_TRY(pxmi_check_on_lattice(sca, "pxm_crowd_save"));
    PXMI_TRY(pxmi_sca_sync(sca));
    return pxmi_archive_save(&ARCHIVER, sca, path);
}

pxm_status pxm_sca_to_bytes(pxm_sca *sca, void *bytes, size_t capacity, size_t *length)
{
    PXMI_TRY(pxmi_check_on_lattice(sca, "pxm_crowd_to_bytes"));
    PXMI_TRY(pxmi_sca_sync(sca));
    return pxmi_archive_to_bytes(&ARCHIVER, sca, bytes, capacity, length);
}

pxm_status pxm_sca_load(const pxm_host *host, const char *path, pxm_agents *agents, pxm_sca **sca)
{
    return pxmi_archive_load(&ARCHIVER, host, path, agents, (void *)sca);
}

pxm_status pxm_sca_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                              pxm_agents *agents, pxm_sca **sca)
{
    return pxmi_archive_from_bytes(&ARCHIVER, host, bytes, length, agents, (void *)sca);
}

pxm_status pxm_sca_get_agents(const pxm_sca *sca, pxm_agents **agents)
{
    PXMI_NOT_NULL(sca);
    PXMI_REQUIRE(!sca->habitat, "these are the rules of a crowd, whose agents are its walkers");
    return pxmi_agents_share(sca->agents, agents);
}
