/** @file
 * Situated Cellular Agents: an engine for models in which agents emit fields, perceive them, change
 * state, move and react with their neighbours.
 *
 * A step has four stages:
 * 1. **Emit.** Fields are brought up to date with everybody's state and site.
 * 2. **Decide.** Each agent takes the first of its triggers that fires and would change something.
 *    If none does, it proposes the first of its transports that finds a site.
 * 3. **Agree.** In an order drawn from the seed, agents that did not trigger start reactions with
 *    neighbours that neither triggered nor react already. Reacting cancels a transport. Of several
 *    agents that want one site, one is drawn.
 * 4. **Act.** All changes happen together, so each agent does at most one thing in a step.
 *
 * Callbacks run before the last stage: if one fails, the step has not happened. An engine with
 * callbacks runs on the calling thread alone. Nobody perceives what they emit themselves.
 */
#ifndef PROXEMICA_SCA_H
#define PROXEMICA_SCA_H

#include <proxemica/agents.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A model, running on a population. */
typedef struct pxm_sca pxm_sca;

/** Values that stand in for a state, a field, a payload or a trait. */
enum pxm_sca_value {
    PXM_ANY = -1,  /**< In a condition: whichever. */
    PXM_SAME = -1, /**< In an effect: as it is. */
    PXM_NONE = -1  /**< No field, or no callback. */
};

/** How far a site is from a source. */
enum pxm_metric {
    /** Metres along the shortest path. On a grid it runs at any angle, in a graph along edges. */
    PXM_METRIC_EUCLIDEAN = 0,
    PXM_METRIC_EDGES = 1, /**< Metres from neighbour to neighbour. */
    PXM_METRIC_HOPS = 2   /**< The number of moves. */
};

/** The intensity at distance d from a source of intensity I. Past `range` there is none. */
enum pxm_diffusion {
    PXM_DIFFUSION_LINEAR = 0,      /**< I - rate * d, while that is above 0. */
    PXM_DIFFUSION_EXPONENTIAL = 1, /**< I * exp(-rate * d). */
    PXM_DIFFUSION_CONSTANT = 2     /**< I. */
};

/** How the intensities of several sources combine. The source and payload of the result are those
 * of the strongest, or for ::PXM_COMPOSE_MIN the weakest. */
enum pxm_compose {
    PXM_COMPOSE_SUM = 0, /**< Added, each rounded up to a multiple of 2^-24. */
    PXM_COMPOSE_MAX = 1, /**< The greatest. */
    PXM_COMPOSE_MIN = 2  /**< The least of those that reach the site. */
};

/** When a field that is present is perceived, with v its intensity times the receptiveness. */
enum pxm_compare {
    PXM_COMPARE_ABOVE = 0, /**< v > threshold. */
    PXM_COMPARE_BELOW = 1, /**< v < threshold. */
    PXM_COMPARE_WITHIN = 2 /**< threshold <= v <= ceiling. */
};

/** Which sources of a field an agent hears. */
enum pxm_listening {
    PXM_LISTEN_TO_ALL = 0,  /**< Every source. */
    PXM_LISTEN_TO_SET = 1,  /**< Those that are listed. */
    PXM_LISTEN_IN_ORDER = 2 /**< The first that is listed: a route of way-points. */
};

/** What a trigger does with the source that it perceived. */
enum pxm_attention {
    PXM_ATTENTION_KEEP = 0,  /**< Nothing. */
    PXM_ATTENTION_DROP = 1,  /**< Takes it off the agent's list. */
    PXM_ATTENTION_FOLLOW = 2 /**< Makes it the only one on the list. */
};

/** Which free neighbouring site a transport takes. Ties are drawn. */
enum pxm_heading {
    PXM_HEADING_UP = 0,   /**< The steepest rise, to an intensity of at most `high`. */
    PXM_HEADING_DOWN = 1, /**< The steepest fall, to an intensity of at least `low`. */
    PXM_HEADING_BAND = 2, /**< Towards intensities from `low` to `high`; none while within them. */
    PXM_HEADING_ANY = 3   /**< Any. */
};

/** What a field holds at a site. */
typedef struct pxm_field_value {
    double intensity; /**< 0 where the field is absent. */
    pxm_id source;    /**< An agent, a fixed source, or ::PXM_NOBODY. */
    int32_t payload;  /**< What the source tells. */
    int32_t reserved; /**< Zero. */
} pxm_field_value;

/** What a callback is asked about. Members that do not apply are 0. */
typedef struct pxm_sca_call {
    uint32_t size;  /**< Bytes of this record, which may grow. */
    int32_t state;  /**< The agent's. */
    int32_t site;   /**< The agent's. */
    int32_t target; /**< Transport: the site on offer. Reaction: the partner's. */
    uint64_t step;  /**< Steps taken so far. */
    pxm_id agent;   /**< Compare and rules: who is deciding. */
    pxm_id partner; /**< Reaction: the neighbour who is asked. */
    pxm_field_value
        value; /**< Diffusion: what is emitted. Compose: one value. Else: what is here. */
    pxm_field_value other; /**< Compose: the other value. Transport: what is at the target. */
    double distance;       /**< Diffusion: from the source. */
    double receptiveness;  /**< Compare: the agent's. */
    double threshold;      /**< Compare: the agent's. */
} pxm_sca_call;

/** Writes an intensity (diffusion, compose), or 0 for no and 1 for yes, to `result`. Returns 0, or
 * anything else to fail the call. Results for diffusion and compose are kept, so they must depend
 * on `value`, `other` and `distance` alone. */
typedef int32_t (*pxm_sca_fn)(void *user, const pxm_sca_call *call, double *result);

/** How an engine runs. */
typedef struct pxm_sca_options {
    uint32_t size;               /**< Set by pxm_sca_options_init(). */
    uint32_t neighbours;         /**< Of a cell on a grid: 4 or 8. 8. */
    uint64_t seed;               /**< 0. */
    uint64_t memory_limit_bytes; /**< For all fields together. 1 GiB. */
} pxm_sca_options;

/** How far an engine has come. */
typedef struct pxm_sca_info {
    uint32_t size;           /**< Set by pxm_sca_info_init(). */
    uint32_t field_count;    /**< Fields added. */
    uint32_t type_count;     /**< Types added. */
    uint32_t callback_count; /**< One more than the highest number that the model names. */
    uint64_t steps;          /**< Steps taken. */
    uint64_t triggers;       /**< Triggers fired. */
    uint64_t transports;     /**< Moves made. */
    uint64_t reactions;      /**< Reactions carried out. */
    uint64_t field_bytes;    /**< Memory that counts against the limit. */
} pxm_sca_info;

/** A kind of field. A callback, given by its number, replaces the built-in of its name. */
typedef struct pxm_field {
    uint32_t size;              /**< Set by pxm_field_init(). */
    uint32_t metric;            /**< A ::pxm_metric. Euclidean. */
    uint32_t diffusion;         /**< A ::pxm_diffusion. Linear. */
    uint32_t compose;           /**< A ::pxm_compose. Sum. */
    uint32_t compare;           /**< A ::pxm_compare. Above. */
    uint32_t passes_walls;      /**< 1 if walls are transparent to it. 0. */
    int32_t diffusion_callback; /**< ::PXM_NONE. */
    int32_t compose_callback;   /**< ::PXM_NONE. */
    int32_t compare_callback;   /**< ::PXM_NONE. */
    uint32_t reserved;          /**< Zero. */
    double rate;                /**< Of the fall with distance. 1. */
    double range;               /**< The farthest that it spreads. Infinity. */
} pxm_field;

/** How a field is perceived. */
typedef struct pxm_perception {
    uint32_t size;        /**< Set by pxm_perception_init(). */
    uint32_t reserved;    /**< Zero. */
    double receptiveness; /**< Multiplies the intensity; 0 is deaf. 1. */
    double threshold;     /**< 0. */
    double ceiling;       /**< For ::PXM_COMPARE_WITHIN. Infinity. */
} pxm_perception;

/** Agents in a state emit a field. A later rule for the same state and field replaces an earlier.
 */
typedef struct pxm_emit {
    uint32_t size;     /**< Set by pxm_emit_init(). */
    int32_t type;      /**< 0. */
    int32_t state;     /**< ::PXM_ANY. */
    int32_t field;     /**< 0. */
    int32_t payload;   /**< ::PXM_SAME tells the agent's state. */
    uint32_t reserved; /**< Zero. */
    double intensity;  /**< From 0, which is silence, to 1e6. 1. */
} pxm_emit;

/** Agents that perceive a field change their state, their tuple or what they listen to. */
typedef struct pxm_trigger {
    uint32_t size;   /**< Set by pxm_trigger_init(). */
    int32_t type;    /**< 0. */
    int32_t state;   /**< ::PXM_ANY. */
    int32_t field;   /**< ::PXM_NONE fires without a field. */
    int32_t payload; /**< The one that must be perceived. ::PXM_ANY. */
    uint32_t
        on_absence; /**< 1 fires when the field is not perceived with that payload and band. 0. */
    int32_t next_state; /**< ::PXM_SAME. */
    int32_t mood;       /**< A ::pxm_mood for the tuple. ::PXM_SAME. */
    int32_t masked;     /**< 0 or 1 for the tuple. ::PXM_SAME. */
    int32_t moving;     /**< 0 or 1 for the tuple. ::PXM_SAME. */
    uint32_t attention; /**< A ::pxm_attention. Keep. */
    int32_t callback;   /**< A further condition. ::PXM_NONE. */
    double low;         /**< The least intensity that counts. 0. */
    double high;        /**< The greatest. Infinity. */
    double probability; /**< Of firing when all else holds. 1. */
} pxm_trigger;

/** Agents that perceive a field move to a free neighbouring site. `moving` in the tuple is for the
 * automaton, and plays no part. */
typedef struct pxm_transport {
    uint32_t size;    /**< Set by pxm_transport_init(). */
    int32_t type;     /**< 0. */
    int32_t state;    /**< ::PXM_ANY. */
    int32_t field;    /**< ::PXM_NONE, which only ::PXM_HEADING_ANY allows. */
    int32_t payload;  /**< The one that must be perceived. ::PXM_ANY. */
    uint32_t heading; /**< A ::pxm_heading. Up. */
    uint32_t detours; /**< 1 takes the best free site, even a worse one, when others are in the way.
                         0. */
    int32_t callback; /**< Says whether a site is suitable. ::PXM_NONE. */
    double low;       /**< 0. */
    double high;      /**< Infinity. */
    double probability; /**< Of trying in a step. 1. */
} pxm_transport;

/** An agent and some of its neighbours change state together. */
typedef struct pxm_reaction {
    uint32_t size;              /**< Set by pxm_reaction_init(). */
    int32_t type;               /**< Of the agent that starts it. 0. */
    int32_t state;              /**< ::PXM_ANY. */
    int32_t next_state;         /**< ::PXM_SAME. */
    int32_t partner_type;       /**< 0. */
    int32_t partner_state;      /**< ::PXM_ANY. */
    int32_t partner_next_state; /**< ::PXM_SAME. */
    uint32_t least_partners;    /**< With fewer, nothing happens. 1. */
    uint32_t most_partners;     /**< Of more, so many are drawn. 1. */
    int32_t callback;           /**< Says whether a neighbour agrees. ::PXM_NONE. */
    double probability;         /**< Of trying in a step. 1. */
} pxm_reaction;

/** Fills `options`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_sca_options_init(pxm_sca_options *options, size_t size);

/** Prepares `info`, of `size` bytes. @since 1.0 */
PXM_API void pxm_sca_info_init(pxm_sca_info *info, size_t size);

/** Fills `field`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_field_init(pxm_field *field, size_t size);

/** Fills `perception`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_perception_init(pxm_perception *perception, size_t size);

/** Fills `rule`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_emit_init(pxm_emit *rule, size_t size);

/** Fills `rule`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_trigger_init(pxm_trigger *rule, size_t size);

/** Fills `rule`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_transport_init(pxm_transport *rule, size_t size);

/** Fills `rule`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_reaction_init(pxm_reaction *rule, size_t size);

/** Makes an engine with an empty model. Agents, also those added later, start in state 0 of type
 * 0. An automaton may step the same agents in turn. @since 1.0 */
PXM_API pxm_status pxm_sca_create(const pxm_host *host, pxm_agents *agents,
                                  const pxm_sca_options *options, pxm_sca **sca);

/** Lets go of an engine. @since 1.0 */
PXM_API void pxm_sca_destroy(pxm_sca *sca);

/** Adds an agent type with states from 0. Types are numbered from 0; `type` may be null.
 * @since 1.0 */
PXM_API pxm_status pxm_sca_add_type(pxm_sca *sca, int32_t state_count, int32_t *type);

/** Gives a state a name of up to 255 bytes, which checkpoints keep. @since 1.0 */
PXM_API pxm_status pxm_sca_name_state(pxm_sca *sca, int32_t type, int32_t state, const char *name);

/** The name of a state: empty if it has none, and null if there is no such state. It holds until
 * the state is named again. @since 1.0 */
PXM_API const char *pxm_sca_state_name(const pxm_sca *sca, int32_t type, int32_t state);

/** Adds a kind of field. Fields are numbered from 0; `number` may be null. @since 1.0 */
PXM_API pxm_status pxm_sca_add_field(pxm_sca *sca, const pxm_field *field, int32_t *number);

/** Attaches the callback that fields and rules name by `number`, or detaches it for null. Numbers
 * let a model be saved and its callbacks attached again. @since 1.0 */
PXM_API pxm_status pxm_sca_set_callback(pxm_sca *sca, int32_t number, pxm_sca_fn callback,
                                        void *user);

/** Sets how agents of a type perceive a field, in one state or ::PXM_ANY. @since 1.0 */
PXM_API pxm_status pxm_sca_set_perception(pxm_sca *sca, int32_t type, int32_t state, int32_t field,
                                          const pxm_perception *perception);

/** Adds an emit rule. @since 1.0 */
PXM_API pxm_status pxm_sca_add_emit(pxm_sca *sca, const pxm_emit *rule);

/** Adds a trigger, after those that there are. @since 1.0 */
PXM_API pxm_status pxm_sca_add_trigger(pxm_sca *sca, const pxm_trigger *rule);

/** Adds a transport, after those that there are. @since 1.0 */
PXM_API pxm_status pxm_sca_add_transport(pxm_sca *sca, const pxm_transport *rule);

/** Adds a reaction, after those that there are. @since 1.0 */
PXM_API pxm_status pxm_sca_add_reaction(pxm_sca *sca, const pxm_reaction *rule);

/** Adds a fixed source and diffuses it, once until walls change. Its id is never that of an agent;
 * `source` may be null. A wall is ::PXM_ERROR_BLOCKED, and a source that is walled in later falls
 * silent unless its field passes walls. @since 1.0 */
PXM_API pxm_status pxm_sca_add_source(pxm_sca *sca, int32_t field, int32_t site, double intensity,
                                      int32_t payload, pxm_id *source);

/** Removes a fixed source. @since 1.0 */
PXM_API pxm_status pxm_sca_remove_source(pxm_sca *sca, pxm_id source);

/** Gives each of `ids` a type and a state. Null `types` keeps their types. @since 1.0 */
PXM_API pxm_status pxm_sca_set_states(pxm_sca *sca, const pxm_id *ids, const int32_t *types,
                                      const int32_t *states, size_t count);

/** Writes every agent's type and state. Either array may be null. @since 1.0 */
PXM_API pxm_status pxm_sca_get_states(pxm_sca *sca, int32_t *types, int32_t *states,
                                      size_t capacity);

/** Multiplies what each of `ids` emits into a field by its strength, from 0 to 1000. @since 1.0 */
PXM_API pxm_status pxm_sca_set_strengths(pxm_sca *sca, int32_t field, const pxm_id *ids,
                                         const double *strengths, size_t count);

/** Gives each of `ids` its own perception of a field, in one state or ::PXM_ANY; the former wins.
 * Null `perceptions` returns them to their type's. Items lie `perceptions[0].size` bytes apart.
 * @since 1.0 */
PXM_API pxm_status pxm_sca_override_perception(pxm_sca *sca, int32_t state, int32_t field,
                                               const pxm_id *ids, const pxm_perception *perceptions,
                                               size_t count);

/** Sets which sources of a field each of `ids` hears, by a ::pxm_listening. Agent i gets
 * `sources[i * each]` and the following, `each` in all, less any ::PXM_NOBODY. A source that is
 * removed later is silent, and is passed over in a route. @since 1.0 */
PXM_API pxm_status pxm_sca_listen(pxm_sca *sca, int32_t field, uint32_t listening,
                                  const pxm_id *ids, size_t count, const pxm_id *sources,
                                  size_t each);

/** Writes the length of an agent's list to `count`, and as much of it as fits. @since 1.0 */
PXM_API pxm_status pxm_sca_get_listened(pxm_sca *sca, int32_t field, pxm_id id, pxm_id *sources,
                                        size_t capacity, size_t *count);

/** Reads a field at `sites`, or for null at the first `count` sites of the lattice: from all
 * sources for ::PXM_NOBODY, else from that one. @since 1.0 */
PXM_API pxm_status pxm_sca_read_field(pxm_sca *sca, int32_t field, pxm_id source,
                                      const int32_t *sites, size_t count, pxm_field_value *values);

/** Takes `steps` steps. A step costs in proportion to the agents and to the reach of the sources
 * that changed; memory is taken only when that reach sets a record. On failure the whole steps
 * taken so far stand. @since 1.0 */
PXM_API pxm_status pxm_sca_step(pxm_sca *sca, uint64_t steps, const pxm_progress *progress);

/** Tells the totals. @since 1.0 */
PXM_API pxm_status pxm_sca_get_info(const pxm_sca *sca, pxm_sca_info *info);

/** Writes a hash of the step number and of every agent's id, site, tuple, state and lists.
 * @since 1.0 */
PXM_API pxm_status pxm_sca_hash(pxm_sca *sca, uint64_t *hash);

/** Writes a checkpoint of the engine, its agents and their lattice. A failure leaves an old file
 * whole. @since 1.0 */
PXM_API pxm_status pxm_sca_save(pxm_sca *sca, const char *path);

/** As pxm_sca_save(), into memory. @since 1.0 */
PXM_API pxm_status pxm_sca_to_bytes(pxm_sca *sca, void *bytes, size_t capacity, size_t *length);

/** Makes an engine that goes on exactly as the saved one would have. A cut or altered file is
 * ::PXM_ERROR_FORMAT. `agents` is null for new ones, or those of another model that was saved with
 * this one; if they have changed since, that is ::PXM_ERROR_STALE. Callbacks must be attached
 * again. @since 1.0 */
PXM_API pxm_status pxm_sca_load(const pxm_host *host, const char *path, pxm_agents *agents,
                                pxm_sca **sca);

/** As pxm_sca_load(), from memory. @since 1.0 */
PXM_API pxm_status pxm_sca_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                      pxm_agents *agents, pxm_sca **sca);

/** Gives the agents, for the caller to destroy. @since 1.0 */
PXM_API pxm_status pxm_sca_get_agents(const pxm_sca *sca, pxm_agents **agents);

#ifdef __cplusplus
}
#endif
#endif
