/* The engine's own state, shared by the files of sca/. Agents are kept by index, which unlike
 * their slot does not change when an automaton sorts them. */
#ifndef PXM_SCA_ENGINE_H
#define PXM_SCA_ENGINE_H

#include <proxemica/sca.h>

#include "agents/internal.h"

#define PXMI_FIXED_SOURCE (1ULL << 63)
#define PXMI_MOST_INTENSITY 1e6
#define PXMI_MOST_STRENGTH 1000
/* Sums are whole numbers of this unit, so that taking a source away again is exact. */
#define PXMI_SUM_UNIT 0x1p-24

/* A kind is a type and a state in one number, from 1. Kind 0 marks an index that nobody has. */
typedef uint16_t pxmi_kind;

/* The distances from one source, as a hash table of sites. */
typedef struct {
    /* What it was made for. A source that falls silent and starts again finds it still good. */
    uint64_t walls_revision;
    double reach;
    int32_t site;
    uint32_t size;
    pxmi_spot spots[];
} pxmi_patch;

typedef struct {
    double intensity; /* 0 while silent */
    int32_t site, payload;
    pxmi_patch *patch; /* in use where distances have no closed form */
} pxmi_emitter;

typedef struct {
    pxmi_emitter emitter;
    int32_t field; /* PXM_NONE once removed */
} pxmi_fixed_source;

typedef struct {
    uint32_t listening, count;
    pxm_id only;
    pxm_id *several; /* in place of `only`, when the list was set longer than one */
} pxmi_listener;

static inline pxm_id *pxmi_listed(pxmi_listener *listener)
{
    return listener->several ? listener->several : &listener->only;
}

/* For each site, a list of what reaches it. Links count from 1. */
typedef struct {
    uint32_t *first;
    struct pxmi_arrival {
        double intensity;
        int32_t site;
        uint32_t next, source; /* an agent's index, or the number of a fixed source */
    } * arrivals;
    uint32_t count;
    bool fresh;
} pxmi_cover;

/* A field in one kind. */
typedef struct {
    pxm_perception perception;
    double intensity; /* emitted */
    int32_t payload;
    bool reads, reads_source; /* a rule needs the intensity; or also whose it is */
} pxmi_field_use;

typedef struct {
    int32_t state;
    pxm_perception *by_index; /* size 0 where there is none */
} pxmi_override;

typedef struct {
    pxm_field spec;
    pxmi_field_use *uses; /* by kind */
    /* By index, each null until it is needed. */
    pxmi_emitter *emitters;
    double *strengths;
    pxmi_listener *listeners;
    pxmi_override *overrides;
    uint32_t override_count;

    bool sound; /* the emitters match the walls and rules; if not, all is diffused again */
    /* All sources together, made only when somebody hears them all. */
    uint64_t *totals;
    bool totals_fresh;
    pxmi_cover fixed, carried;

    /* What the last source on open ground looked like; the next one often looks the same. */
    struct pxmi_stamp_cell {
        int32_t dx, dy;
        ptrdiff_t offset;
        double intensity;
        int64_t units;
    } * stamp;
    size_t stamp_count;
    double stamp_intensity;
    int32_t stamp_reach;
} pxmi_field_type;

typedef enum {
    PXMI_TRIGGER,
    PXMI_TRANSPORT,
    PXMI_REACTION
} pxmi_action;

typedef struct {
    pxmi_action action;
    int32_t type, state;
    double chance; /* in one step */
    union {
        pxm_trigger trigger;
        pxm_transport transport;
        pxm_reaction reaction;
    };
} pxmi_rule;

typedef struct {
    int32_t type, state;
    char *name;        /* or null */
    uint32_t first[4]; /* in `program`: its triggers, transports, reactions, and the end */
} pxmi_kind_info;

/* The intensities from `least` up to, but without, `past`. */
typedef struct {
    double least, past;
} pxmi_interval;

/* A kind whose only rule is a plain trigger, reduced to a test on one sum. */
typedef struct {
    const uint64_t *totals; /* null if the kind is not that simple */
    uint64_t low, width;
    uint32_t rule;
    bool on_absence;
} pxmi_shortcut;

typedef struct {
    uint32_t index, rule;
    pxm_id target; /* trigger: the source perceived; transport: the site */
} pxmi_decision;

typedef struct {
    uint32_t index;
    pxmi_kind kind;
    bool is_partner;
    uint32_t rule;
} pxmi_conversion;

/* What a trigger or a reaction does to somebody, apart from their state. */
typedef struct {
    int32_t mood, masked, moving, route;
    double speed, speed_factor, distance, firmness;
} pxmi_effect;

/* What the engine asks of a crowd whose walkers are its agents. There an index is a slot. */
typedef struct {
    pxm_status (*check_idle)(const void *owner);
    void (*release)(void *owner);
    pxm_status (*sync)(void *owner);
    pxm_status (*check_ids)(void *owner, const pxm_id *ids, size_t count);
    pxm_status (*check_effect)(const void *owner, const pxmi_effect *effect);
    /* These may be called from several threads. */
    pxm_field_value (*hear)(void *owner, int32_t field, uint32_t index);
    double (*seconds_in_state)(const void *owner, uint32_t index);
    bool (*would_change)(const void *owner, uint32_t index, const pxmi_effect *effect);
    int32_t (*locate)(const void *owner, uint32_t index, pxm_point *position);
    /* Lists those who are in reach as items of `found`, and returns how many. */
    uint32_t (*neighbours)(const void *owner, uint32_t index, double reach, pxmi_keyed *found);
} pxmi_habitat;

struct pxm_sca {
    pxmi_handle handle;
    pxmi_heap field_heap; /* under the memory limit */
    pxm_agents *agents;   /* null in a crowd, which has these three instead */
    const pxmi_habitat *habitat;
    void *owner;
    double step_seconds;
    pxm_sca_options options;
    pxmi_workers workers;
    pxm_sca_info info;

    /* The model. */
    pxmi_kind *first_kind; /* by type, and one past the last */
    int32_t type_count;
    pxmi_kind_info *kinds;
    uint32_t kind_count;
    pxmi_field_type *fields;
    pxmi_rule *rules;
    uint32_t rule_count;
    pxmi_fixed_source *sources;
    uint32_t source_count;
    struct {
        pxm_sca_fn function;
        void *user;

    } callbacks[PXM_MAX_SCA_CALLBACKS];

    pxm_status failure; /* of a callback, in the call under way */

    /* Compiled from the rules. */
    bool compiled, has_reactions;
    uint32_t *program;
    pxmi_shortcut *shortcuts; /* by kind */

    /* By index. */
    uint32_t index_count, capacity;
    pxmi_kind *kind_of;
    int32_t *site_of;
    uint32_t *generation_of;
    pxm_id *id_of; /* only in a crowd; rising */
    uint8_t *marks;
    uint32_t *changed; /* whose emission may differ from what the fields hold */
    uint32_t changed_count;
    pxmi_decision *decisions;

    uint32_t *occupant; /* by site: index + 1 */
    uint32_t *claimant; /* by site: index + 1, within a step */
    uint64_t seen_changes, seen_walls;
    pxmi_paths paths;
    struct pxmi_sweep *sweep; /* null until the first */
    uint32_t last_triggers;   /* how many fired in the last step; UINT32_MAX before the first */

    /* Within a step. */
    uint32_t part_count, decision_count, conversion_count;
    uint64_t rule_key, rivalry_key;
    uint64_t sites_diffused; /* paces the progress callback */
    uint32_t *part_lengths;
    pxmi_keyed *starters;
    pxmi_keyed *partners;
    pxmi_conversion *conversions;
};

enum {
    PXMI_MARK_CHANGED = 1,
    PXMI_MARK_ENGAGED = 2 /* triggers or reacts in this step */
};

/* sca.c */
pxm_status pxmi_sca_check_idle(const pxm_sca *sca);
/* As that, for a call that a crowd's engine refuses. `instead` is the crowd's counterpart. */
pxm_status pxmi_check_on_lattice(const pxm_sca *sca, const char *instead);
/* Brackets work in which callbacks may run. _leave returns `status`. */
void pxmi_sca_enter(pxm_sca *sca);
pxm_status pxmi_sca_leave(pxm_sca *sca, pxm_status status);
/* 0 once a callback has failed; `failure` then tells. */
double pxmi_sca_call(pxm_sca *sca, int32_t callback, pxm_sca_call call, bool is_intensity);

/* model.c */
pxm_status pxmi_check_field(const pxm_sca *sca, int32_t field);
pxm_status pxmi_check_state(const pxm_sca *sca, const char *name, int32_t type, int32_t state,
                            int32_t least);
pxm_status pxmi_import_perception(pxm_perception *ours, const pxm_perception *theirs);
pxm_status pxmi_sca_compile(pxm_sca *sca);
pxmi_effect pxmi_effect_of(const pxmi_rule *rule, bool on_partner);

/* members.c */
/* Catches up with what hosts and other models did to the agents. */
pxm_status pxmi_sca_sync(pxm_sca *sca);
pxm_status pxmi_need_listeners(pxm_sca *sca, pxmi_field_type *field);
/* Of an agent's id; in a crowd PXMI_NONE if nobody has it. */
uint32_t pxmi_member_of(const pxm_sca *sca, pxm_id id);

static inline void pxmi_note_change(pxm_sca *sca, uint32_t index)
{
    if (!(sca->marks[index] & PXMI_MARK_CHANGED))
        sca->changed[sca->changed_count++] = index;
    sca->marks[index] |= PXMI_MARK_CHANGED;
}

static inline pxm_id pxmi_id_at(const pxm_sca *sca, uint32_t index)
{
    return sca->habitat ? sca->id_of[index] : (pxm_id)sca->generation_of[index] << 32 | (index + 1);
}

static inline uint64_t pxmi_rule_bits(const pxm_sca *sca, uint32_t rule, uint32_t index)
{
    return pxmi_random(pxmi_random(sca->rule_key, rule), index);
}

static inline bool pxmi_by_chance(const pxm_sca *sca, uint32_t rule, uint32_t index)
{
    const double chance = sca->rules[rule].chance;
    return chance >= 1 || pxmi_unit(pxmi_rule_bits(sca, rule, index)) < chance;
}

/* diffusion.c: one source. */
double pxmi_reach_in_cells(const pxm_sca *sca, const pxmi_field_type *field, double intensity);
bool pxmi_is_on_open_ground(const pxm_sca *sca, const pxmi_field_type *field);
/* Works out the distances from an emitter whose site or intensity is new. */
pxm_status pxmi_diffuse(pxm_sca *sca, pxmi_field_type *field, pxmi_emitter *emitter);
double pxmi_intensity_from(pxm_sca *sca, const pxmi_field_type *field, const pxmi_emitter *emitter,
                           pxm_id source, int32_t site);
/* The intensities at the eight cells round `cell`, in one go. False unless on open ground. */
bool pxmi_intensities_around(const pxm_sca *sca, const pxmi_field_type *field,
                             const pxmi_emitter *emitter, pxmi_cell cell, double around[8]);
pxm_status pxmi_add_to_totals(pxm_sca *sca, pxmi_field_type *field, const pxmi_emitter *emitter,
                              pxm_id source, int64_t sign);
pxm_status pxmi_add_to_cover(pxm_sca *sca, pxmi_field_type *field, const pxmi_emitter *emitter,
                             pxm_id source, pxmi_cover *cover);
/* Composes it with the intensities in `plane`, by site. For fields without callbacks. */
pxm_status pxmi_add_to_plane(pxm_sca *sca, pxmi_field_type *field, const pxmi_emitter *emitter,
                             double *plane);

/* fields.c: all sources. */
typedef enum {
    PXMI_NEED_SOURCES, /* each on its own */
    PXMI_NEED_INTENSITY,
    PXMI_NEED_VALUES
} pxmi_need;

/* Brings every field up to date, as far as the rules read it. */
pxm_status pxmi_refresh_for_rules(pxm_sca *sca);
static inline pxm_id pxmi_fixed_id(uint32_t number)
{
    return PXMI_FIXED_SOURCE | (number + 1);
}

bool pxmi_source_exists(const pxm_sca *sca, pxm_id source);
/* What reaches an agent, or for index UINT32_MAX a host. Source and payload come only if asked. */
pxm_field_value pxmi_hear(pxm_sca *sca, const pxmi_field_type *field, uint32_t index, int32_t site,
                          bool with_source);

/* The emitter of an agent who hears exactly one, or null. */
const pxmi_emitter *pxmi_sole_emitter(const pxm_sca *sca, const pxmi_field_type *field,
                                      uint32_t index);

/* decide.c */
void pxmi_decide(pxm_sca *sca);
/* The intensities at which a trigger finds its field present, with a kind's own perception. */
pxmi_interval pxmi_presence_for(const pxm_sca *sca, uint32_t kind, const pxm_trigger *rule);
pxmi_traits pxmi_changed_traits(const pxmi_effect *effect, pxmi_traits traits);

static inline bool pxmi_touches_tuple(const pxm_trigger *rule)
{
    return rule->mood != PXM_SAME || rule->masked != PXM_SAME || rule->moving != PXM_SAME;
}

/* The sites next to one: `for (pxmi_around a = pxmi_look_around(...); pxmi_next_site(&a);)`. */
typedef struct {
    const pxm_lattice *lattice;
    pxmi_cell cell;
    uint32_t next, end, stride, walled;
    uint32_t direction;
    int32_t site;
    double per_length;
} pxmi_around;

pxmi_around pxmi_look_around(const pxm_sca *sca, int32_t site);

static inline bool pxmi_next_site(pxmi_around *around)
{
    const pxm_lattice *lattice = around->lattice;
    while (around->next < around->end) {
        const uint32_t k = around->direction = around->next;
        around->next += around->stride;
        if (around->walled >> (k & 7) & 1)
            continue;
        if (pxmi_is_graph(lattice)) {
            around->site = lattice->links[k].to;
            around->per_length = 1 / lattice->links[k].length;
            if (!lattice->walls[around->site])
                return true;
        } else {
            around->site = pxmi_site(lattice, around->cell.x + PXMI_STEP_X[k],
                                     around->cell.y + PXMI_STEP_Y[k]);
            around->per_length = k % 2 ? sqrt(0.5) : 1;
            if (around->site != PXM_NO_SITE)
                return true;
        }
    }
    return false;
}

pxm_sca_call pxmi_call_about(const pxm_sca *sca, uint32_t index);

#endif
