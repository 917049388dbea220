/* The crowd's side of its field engine. Agent number i of the engine is the walker in slot i. */
#ifndef PXM_CROWD_RULES_H
#define PXM_CROWD_RULES_H

/* How far somebody has come on a route. */
typedef struct {
    uint32_t route, leg, laps;
} pxmi_bookmark;

/* What rules keep of a walker. Saved by checkpoint_rules.c. */
typedef struct {
    double since; /* when it came into its state */
    double own_speed, own_distance, own_rank, own_firmness;
    pxm_point bearing;  /* along the slope of a field; (0, 0) if nowhere is better */
    double thinks_at;   /* when it looks at the slope again */
    double free_metres; /* before it, up to those who have halted */
    /* While a field keeps it from its route: the way that it would go, and the last intensity that
     * it fled. Else that is 0. */
    pxm_point way_on;
    double feared;
    pxmi_bookmark own, resting;
    uint32_t kind;          /* that was last counted, or 0 */
    uint32_t transport;     /* the rule that moved it in the last step, plus one */
    uint8_t is_diverted;    /* by a rule, from `own` */
    uint8_t is_transported; /* and so has left `resting` */
    uint8_t has_halted, unused[5];
} pxmi_role;

/* A source of a field, while it emits. */
typedef struct {
    pxmi_spread spread;
    double intensity, elevation;
    pxm_id id;
    int32_t payload;
} pxmi_voice;

/* All walkers who emit a field, or all its fixed sources. */
typedef struct {
    pxmi_voice *voices;
    pxm_point *points;
    uint32_t *voice_of; /* by slot, or by number of the source; plus one */
    uint32_t count;
    double reach; /* the longest */
    pxmi_buckets buckets;
    pxmi_spreads spreads;
} pxmi_chorus;

typedef struct {
    pxmi_chorus fixed, carried;
    uint64_t fixed_state; /* a hash of all that `fixed` follows from */
} pxmi_sound;

typedef struct {
    pxm_field_value value;
    const pxmi_voice *voice; /* that the value names */
    double metres, leading;  /* from that voice, and its part of the intensity */
} pxmi_heard;

typedef enum {
    PXMI_UNMOVED,
    PXMI_STANDS,
    PXMI_APPROACHES, /* a source */
    PXMI_SEEKS_WAY,  /* to a source that it cannot walk straight to */
    PXMI_DRIFTS,     /* along the slope of a field */
    PXMI_SKIRTS,     /* a field, on its route */
    PXMI_BACKS_OFF   /* out of a field, to wait at its edge; its route goes on meanwhile */
} pxmi_pull;

/* What the rules have decided for a walker in this step. */
typedef struct {
    pxmi_heard heard;
    int32_t heard_field; /* the last that it listened to, or PXM_NONE */
    bool is_triggered;
    pxmi_decision trigger;
    pxmi_pull pull;
    uint32_t transport;
    const pxmi_voice *source;
    pxm_point way;     /* to the source */
    pxm_point bearing; /* along the slope; on the way to a source, that of a field that it skirts */
    double thinks_at;
    double metres, to_go; /* to the source, and to where it will stop */
    double slack;         /* the metres that there may be to go before it sets off again */
    double source_speed, feared;
    double fled; /* the intensity of a fixed source that it flees, or 0 */
} pxmi_intent;

/* A list that the people of a source get. */
typedef struct {
    uint32_t source, listening, count;
    int32_t field;
    pxm_id *listed;
} pxmi_source_list;

typedef struct {
    uint64_t entries, left, steps;
} pxmi_kind_tally;

typedef struct {
    pxmi_trail trail;
    uint64_t state; /* a hash of all that it follows from */
} pxmi_kept_trail;

enum {
    PXMI_KEPT_TRAILS = 64
};

typedef struct pxmi_rules {
    pxm_sca *engine;
    pxmi_role *roles;         /* by slot */
    pxm_field_source *fixed;  /* by number */
    pxmi_kind_tally *tallies; /* by kind */
    uint32_t tally_count;
    pxmi_source_list *lists;
    uint32_t list_count;
    uint64_t listed_through; /* walkers up to this id have the lists of their source */

    /* Working memory of a step. */
    pxmi_sound *sounds; /* by field */
    pxmi_intent *intents;
    pxmi_keyed *seekers;
    pxm_id *newcomers;
    pxmi_kept_trail trails[PXMI_KEPT_TRAILS];
    uint64_t ground_state, reactions;
} pxmi_rules;

static inline bool pxmi_has_rules(const pxm_crowd *crowd)
{
    return crowd->rules && crowd->rules->engine->type_count > 0;
}

/* Whether a transport moves it now, or a field has kept it from its route before. */
static inline bool pxmi_is_swayed(const pxmi_role *role)
{
    return role->transport || pxmi_length(role->way_on) > 0;
}

/* roles.c. All but the first do nothing in a crowd that has no engine. */
pxm_status pxmi_open_rules(pxm_crowd *crowd);
pxm_status pxmi_reserve_roles(pxm_crowd *crowd, size_t count);
/* For the last walker, whose `source` is set. */
void pxmi_give_role(pxm_crowd *crowd);
void pxmi_move_role(pxm_crowd *crowd, uint32_t from, uint32_t to);
/* After a host has given the walker a route, or steers it. */
void pxmi_forget_diversions(pxm_crowd *crowd, uint32_t slot);
pxm_status pxmi_check_source_role(const pxm_crowd *crowd, const pxm_source *source);
/* Notes the state that a walker is in, if it is new. */
void pxmi_count_state(pxm_crowd *crowd, uint32_t slot, double seconds);

/* effects.c */
pxm_status pxmi_check_effect(const void *crowd, const pxmi_effect *effect);
bool pxmi_would_change(const void *crowd, uint32_t slot, const pxmi_effect *effect);
void pxmi_apply_effect(pxm_crowd *crowd, uint32_t slot, const pxmi_effect *effect);
/* Takes a walker off its route for a transport, or puts it back. */
void pxmi_set_transported(pxm_crowd *crowd, uint32_t slot, bool is_transported);

/* voices.c */
/* Differs whenever ways and spreads may. The network must be there. */
uint64_t pxmi_ground_state(const pxm_crowd *crowd);
/* Brings the sources of a field up to date. `ground_state` and the throng must be. */
pxm_status pxmi_sound_field(pxm_crowd *crowd, int32_t field);

/* hearing.c */
/* What reaches a point of the sources that a walker listens to; for slot PXMI_NONE, of all. */
pxmi_heard pxmi_hear_at(const pxm_crowd *crowd, int32_t field, uint32_t slot, pxmi_whereabouts at);
pxmi_heard pxmi_hear_one(const pxm_crowd *crowd, int32_t field, pxm_id source, pxmi_whereabouts at);

/* field_sources.c */
pxm_status pxmi_check_field_source(const pxm_crowd *crowd, const pxm_field_source *source);
/* Gives newcomers the lists of their sources. */
pxm_status pxmi_hand_out_source_lists(void *owner);

/* pursuit.c */
/* Finds the transport that applies to a walker, and what it makes of it. Changes only its intent.
 */
void pxmi_choose_transport(const pxm_crowd *crowd, uint32_t slot);
/* Finds the ways of those who must go round corners. */
pxm_status pxmi_find_pursuits(pxm_crowd *crowd);

/* gathering.c */
void pxmi_wish_to_pursue(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish);
/* After the move. */
void pxmi_note_gathering(const pxm_crowd *crowd, uint32_t slot);

/* ruling.c */
/* Works out what the rules will do in this step, and changes nothing yet. */
pxm_status pxmi_consult_rules(pxm_crowd *crowd);
/* Before the walkers look for their ways, and after they have moved. */
void pxmi_begin_transports(pxm_crowd *crowd);
void pxmi_apply_rules(pxm_crowd *crowd);
/* Whether rules may yet send somebody on a route. */
bool pxmi_rules_may_stir(const pxm_crowd *crowd);

#endif
