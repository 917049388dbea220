/** @file
 * The field engine: Situated Cellular Agents (SCA), for building models of your own.
 *
 * Each agent has a *type*, and is in one of that type's *states*. Agents and fixed *sources* emit
 * *fields*, which spread over the lattice and weaken with distance. An agent acts on what it
 * perceives by three kinds of rule: a *trigger* changes its state, a *transport* moves it to a
 * neighbouring site, and a *reaction* changes its state together with its neighbours'. Here one
 * agent walks up a field to its source:
 *
 * @code
 * #include <proxemica/sca.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_lattice *corridor = NULL;
 *     pxm_agents *agents = NULL;
 *     pxm_sca *sca = NULL;
 *     const pxm_tuple somebody = {0};
 *     int32_t site = 0;
 *     pxm_transport walk;
 *     pxm_transport_init(&walk, sizeof walk);
 *     walk.heading = PXM_HEADING_UP;
 *
 *     const int failed =
 *         pxm_lattice_create(NULL, 10, 1, NULL, &corridor) ||
 *         pxm_agents_create(NULL, corridor, &agents) ||
 *         pxm_agents_add(agents, &somebody, &site, 1, NULL) ||
 *         pxm_sca_create(NULL, agents, NULL, &sca) ||
 *         pxm_sca_add_type(sca, 1, &walk.type) ||                // a type with one state
 *         pxm_sca_add_field(sca, NULL, &walk.field) ||           // falls by 1 a metre
 *         pxm_sca_add_source(sca, walk.field, 9, 50, 0, NULL) || // intensity 50 at site 9
 *         pxm_sca_add_transport(sca, &walk) ||
 *         pxm_sca_step(sca, 20, NULL) ||
 *         pxm_agents_get_sites(agents, &site, 1);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("the agent has reached site %d\n", site);
 *     pxm_sca_destroy(sca);
 *     pxm_agents_destroy(agents);
 *     pxm_lattice_destroy(corridor);
 *     return failed;
 * }
 * @endcode
 *
 * A step has four stages:
 *
 * 1. **Emit.** The fields are brought up to date with everybody's state and site.
 * 2. **Decide.** Each agent takes the first of its triggers that fires and would change something.
 *    If there is none, it proposes the first of its transports that finds a site.
 * 3. **Agree.** In random order, agents that did not trigger start reactions with neighbours that
 *    have neither triggered nor joined another reaction. Reacting cancels a transport. If several
 *    agents want one site, one of them is drawn.
 * 4. **Act.** All changes happen together, so each agent does at most one thing in a step.
 *
 * Nobody perceives what they emit themselves. Types, states and fields are each numbered from 0.
 * Between steps, the host may extend the model, and change the agents with the calls of agents.h.
 *
 * The same fields and rules also act on the walkers of a crowd: see rules.h.
 */
#ifndef PROXEMICA_SCA_H
#define PROXEMICA_SCA_H

#include <proxemica/agents.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A field engine: a model that runs on a population. Only one thread at a time may use it and its
 * agents.
 */
typedef struct pxm_sca pxm_sca;

/** Special values for a state, a field, a payload, a trait or a callback. */
enum pxm_sca_value {
    /** In a rule's condition: any value will do. */
    PXM_ANY = -1,
    /** In a rule's effect: leave the value as it is. */
    PXM_SAME = -1,
    /** No field, or no callback. */
    PXM_NONE = -1,
    /** In a rule's effect on a walker: give it back the route, speed, distance or firmness that it
     * had before rules changed that. Since version 1.1. */
    PXM_OWN = -2
};

/**
 * How the distance from a source to a site is measured. It is always that of the shortest path,
 * which goes round walls unless the field passes them.
 */
enum pxm_metric {
    /** In metres. On a grid the path may run at any angle (fast marching); in a graph it follows
     * edges. */
    PXM_METRIC_EUCLIDEAN = 0,
    /** In metres, along a path that goes from each site to a neighbouring one. */
    PXM_METRIC_EDGES = 1,
    /** As the number of moves from a site to a neighbouring one. */
    PXM_METRIC_HOPS = 2,
    /** In metres, along a straight line that no wall or shut door cuts: the field is *seen*. Only
     * in a crowd. Since version 1.1. */
    PXM_METRIC_SIGHT = 3
};

/**
 * The intensity at distance d from a source that emits the intensity I. Beyond pxm_field::range
 * there is none.
 */
enum pxm_diffusion {
    /** `I - rate * d`, as far as that is above 0. */
    PXM_DIFFUSION_LINEAR = 0,
    /** `I * exp(-rate * d)`. */
    PXM_DIFFUSION_EXPONENTIAL = 1,
    /** `I` at any distance. */
    PXM_DIFFUSION_CONSTANT = 2
};

/**
 * How the intensities of several sources combine at one site. The result carries the source and
 * payload of the strongest, or for ::PXM_COMPOSE_MIN of the weakest.
 */
enum pxm_compose {
    /** Their sum. Each is first rounded up to a multiple of 2^-24, so that the order of adding does
     * not matter. */
    PXM_COMPOSE_SUM = 0,
    /** The greatest. */
    PXM_COMPOSE_MAX = 1,
    /** The least of those that reach the site. */
    PXM_COMPOSE_MIN = 2
};

/**
 * When an agent perceives a field. v is the intensity at its site times its receptiveness, and the
 * limits are those of its ::pxm_perception. Where v is 0, nothing is perceived.
 */
enum pxm_compare {
    /** If `v > threshold`. */
    PXM_COMPARE_ABOVE = 0,
    /** If `v < threshold`. */
    PXM_COMPARE_BELOW = 1,
    /** If `threshold <= v <= ceiling`. */
    PXM_COMPARE_WITHIN = 2
};

/**
 * Which sources of a field an agent listens to. To that agent, the others do not exist. Each agent
 * has a *list* of sources for each field, which pxm_sca_listen() sets.
 */
enum pxm_listening {
    /** Every source. All agents start like this. */
    PXM_LISTEN_TO_ALL = 0,
    /** The sources on its list, and none if that is empty. */
    PXM_LISTEN_TO_SET = 1,
    /** Only the first source on its list. With a trigger that has ::PXM_ATTENTION_DROP, the list is
     * a route of waypoints. */
    PXM_LISTEN_IN_ORDER = 2
};

/** What a trigger does to the agent's list for the field that it perceived. */
enum pxm_attention {
    /** Leaves the list as it is. */
    PXM_ATTENTION_KEEP = 0,
    /** Takes the perceived source off the list. It has no effect on an agent that listens to
     * all. */
    PXM_ATTENTION_DROP = 1,
    /** Makes the agent listen to the perceived source alone. */
    PXM_ATTENTION_FOLLOW = 2
};

/**
 * Which free neighbouring site a transport takes. `low` and `high` are those of the
 * ::pxm_transport. Ties are drawn at random.
 */
enum pxm_heading {
    /** The one to which the intensity rises most steeply, of those where it is at most `high`. */
    PXM_HEADING_UP = 0,
    /** The one to which the intensity falls most steeply, of those where it is at least `low`. */
    PXM_HEADING_DOWN = 1,
    /** The one that leads most steeply towards intensities from `low` to `high`. An agent within
     * that band stays, which is how to follow somebody at a distance. */
    PXM_HEADING_BAND = 2,
    /** Any one: a random walk. */
    PXM_HEADING_ANY = 3
};

/** The value of a field at one site. */
typedef struct pxm_field_value {
    /** The intensity; 0 where the field does not reach. */
    double intensity;
    /** The id of the agent or fixed source that the value comes from, or ::PXM_NOBODY where the
     * field does not reach. */
    pxm_id source;
    /** The number that this source sends with the field, such as its state. */
    int32_t payload;
    /** Must be zero. */
    int32_t reserved;
} pxm_field_value;

/** The question that a callback is asked. Members that do not apply to it are 0. */
typedef struct pxm_sca_call {
    /** The size of this struct in bytes. Later versions may pass a larger one. */
    uint32_t size;
    /** The state of `agent`. */
    int32_t state;
    /** The site of `agent`. */
    int32_t site;
    /** For a transport, the site that it might move to. For a reaction, the site of `partner`. */
    int32_t target;
    /** The number of steps completed so far. */
    uint64_t step;
    /** For compare, trigger, transport and reaction: the agent that is deciding. */
    pxm_id agent;
    /** For a reaction: the neighbour that is asked to take part. */
    pxm_id partner;
    /** For diffusion, what the source emits. For compose, the combination of the sources so far.
     * For compare, trigger and transport, the field at the agent's site. */
    pxm_field_value value;
    /** For compose, the value of the next source. For a transport, the field at `target`. */
    pxm_field_value other;
    /** For diffusion: the distance from the source, by the field's ::pxm_metric. */
    double distance;
    /** For compare: the agent's pxm_perception::receptiveness. */
    double receptiveness;
    /** For compare: the agent's pxm_perception::threshold. */
    double threshold;
    /** In a crowd: the position of `agent`. There `site` and `target` are the numbers of floors.
     * Since version 1.1. */
    pxm_point position;
    /** In a crowd: the point that a transport might head for, or the position of `partner`. Since
     * version 1.1. */
    pxm_point target_position;
} pxm_sca_call;

/**
 * A function of the host's that replaces part of a field, or adds a condition to a rule. Attach it
 * with pxm_sca_set_callback().
 *
 * Callbacks run before anybody acts, so if one fails, the step has not happened. They may read the
 * agents, but a call that would change them or the engine returns ::PXM_ERROR_BUSY. An engine whose
 * model uses callbacks runs on the calling thread alone. The results of diffusion and compose
 * callbacks are cached, so they must depend only on `value`, `other` and `distance`.
 *
 * @param user The pointer that was given to pxm_sca_set_callback().
 * @param call The question.
 * @param[out] result Receives the answer: for diffusion and compose an intensity from 0 to 1e9, and
 *     otherwise 1 for yes or 0 for no.
 * @return 0 on success. Anything else makes the library's call fail with ::PXM_ERROR_CALLBACK.
 */
typedef int32_t (*pxm_sca_fn)(void *user, const pxm_sca_call *call, double *result);

/** How a field engine runs. */
typedef struct pxm_sca_options {
    /** The size of this struct in bytes. Set by pxm_sca_options_init(). */
    uint32_t size;
    /** The number of neighbours of a cell in a grid: 4 (von Neumann) or 8 (Moore). Default: 8. */
    uint32_t neighbours;
    /** Decides every random draw. Any number. Default: 0. */
    uint64_t seed;
    /** The most memory for all fields together, above 0. A call that needs more fails with
     * ::PXM_ERROR_LIMIT. Default: 1 GiB. */
    uint64_t memory_limit_bytes;
} pxm_sca_options;

/** A field engine's totals, from pxm_sca_get_info(). */
typedef struct pxm_sca_info {
    /** The size of this struct in bytes. Set by pxm_sca_info_init(). */
    uint32_t size;
    /** The number of fields. */
    uint32_t field_count;
    /** The number of agent types. */
    uint32_t type_count;
    /** One more than the highest callback number that a field or rule uses; 0 if none does. */
    uint32_t callback_count;
    /** The number of steps taken. */
    uint64_t steps;
    /** The number of times that a trigger has fired. */
    uint64_t triggers;
    /** The number of moves made. */
    uint64_t transports;
    /** The number of reactions carried out. */
    uint64_t reactions;
    /** The memory that the fields take now, which counts against
     * pxm_sca_options::memory_limit_bytes. */
    uint64_t field_bytes;
} pxm_sca_info;

/**
 * How a field spreads from its sources (diffusion), how they combine (compose), and when it is
 * perceived (compare).
 */
typedef struct pxm_field {
    /** The size of this struct in bytes. Set by pxm_field_init(). */
    uint32_t size;
    /** A ::pxm_metric. Default: ::PXM_METRIC_EUCLIDEAN. */
    uint32_t metric;
    /** A ::pxm_diffusion. Default: ::PXM_DIFFUSION_LINEAR. */
    uint32_t diffusion;
    /** A ::pxm_compose. To lead agents to the nearest of several sources, use ::PXM_COMPOSE_MAX:
     * in a sum the slopes between them cancel. Default: ::PXM_COMPOSE_SUM. */
    uint32_t compose;
    /** A ::pxm_compare. Default: ::PXM_COMPARE_ABOVE. */
    uint32_t compare;
    /** 1 lets the field go through walls. Default: 0, with which it goes round them. */
    uint32_t passes_walls;
    /** The number of a callback that replaces `diffusion`: it gives the intensity at a distance
     * within `range`. Default: ::PXM_NONE. */
    int32_t diffusion_callback;
    /** The number of a callback that replaces `compose`: it gives the combined intensity of two
     * values. Default: ::PXM_NONE. */
    int32_t compose_callback;
    /** The number of a callback that replaces `compare`: it says whether an agent perceives a field
     * that reaches it. Default: ::PXM_NONE. */
    int32_t compare_callback;
    /** Must be zero. */
    uint32_t reserved;
    /** How fast the intensity falls with each metre or hop, above 0: see ::pxm_diffusion.
     * Default: 1. */
    double rate;
    /** The greatest distance that the field reaches, in metres or hops, from 0. A short one makes
     * moving sources much cheaper. Default: `INFINITY`. */
    double range;
} pxm_field;

/** How sensitive an agent is to a field. ::pxm_compare says how the values are used. */
typedef struct pxm_perception {
    /** The size of this struct in bytes. Set by pxm_perception_init(). */
    uint32_t size;
    /** Must be zero. */
    uint32_t reserved;
    /** The factor by which the intensity is multiplied before it is compared, from 0 to 1e6. At 0
     * the agent does not perceive the field. Default: 1. */
    double receptiveness;
    /** The value that it is compared with. Any finite number. Default: 0. */
    double threshold;
    /** The upper limit for ::PXM_COMPARE_WITHIN, at least `threshold`. Default: `INFINITY`. */
    double ceiling;
} pxm_perception;

/** An emit rule: agents in a state are sources of a field. */
typedef struct pxm_emit {
    /** The size of this struct in bytes. Set by pxm_emit_init(). */
    uint32_t size;
    /** The agent type that this rule applies to. Default: 0, the first. */
    int32_t type;
    /** The state in which they emit. Default: ::PXM_ANY, all states of the type. */
    int32_t state;
    /** The field that they emit. Default: 0, the first. */
    int32_t field;
    /** A number from 0 that they send with the field, for other rules to test. Default: ::PXM_SAME,
     * which sends the agent's state. */
    int32_t payload;
    /** Must be zero. */
    uint32_t reserved;
    /** The intensity at the agent's own site, from 0 to 1e6. At 0 nothing is emitted.
     * Default: 1. */
    double intensity;
} pxm_emit;

/**
 * A trigger: an agent that perceives a field changes its state, its tuple or what it listens to.
 *
 * The *field condition* holds if the agent perceives `field`, with `payload`, at an intensity from
 * `low` to `high`. A trigger that would change nothing does not fire.
 */
typedef struct pxm_trigger {
    /** The size of this struct in bytes. Set by pxm_trigger_init(). */
    uint32_t size;
    /** The agent type that this rule applies to. Default: 0, the first. */
    int32_t type;
    /** The state that the agent must be in. Default: ::PXM_ANY. */
    int32_t state;
    /** The field to perceive. Default: ::PXM_NONE, for a trigger without a field condition. */
    int32_t field;
    /** The payload that the field must carry. Default: ::PXM_ANY. */
    int32_t payload;
    /** 1 makes the trigger fire when the field condition does *not* hold. It needs a `field`.
     * Default: 0. */
    uint32_t on_absence;
    /** The state that the agent changes to. Default: ::PXM_SAME. */
    int32_t next_state;
    /** The ::pxm_mood that its tuple gets. The mood then no longer comes from its levels.
     * Default: ::PXM_SAME. */
    int32_t mood;
    /** The pxm_tuple::masked that it gets, 0 or 1. Default: ::PXM_SAME. */
    int32_t masked;
    /** The pxm_tuple::moving that it gets, 0 or 1. Default: ::PXM_SAME. */
    int32_t moving;
    /** A ::pxm_attention. Any but the default needs a `field`, and an `on_absence` of 0.
     * Default: ::PXM_ATTENTION_KEEP. */
    uint32_t attention;
    /** The number of a callback that must also say yes. Default: ::PXM_NONE. */
    int32_t callback;
    /** The least intensity for the field condition, from 0. Receptiveness is not applied to it.
     * Default: 0. */
    double low;
    /** The greatest intensity for the field condition, at least `low`. Default: `INFINITY`. */
    double high;
    /** The probability of firing in a step in which all conditions hold, from 0 to 1.
     * Default: 1. */
    double probability;
    /** The seconds for which a walker must have been in its state, from 0. This and the members
     * below are only for a crowd, and since version 1.1. Default: 0. */
    double after_seconds;
    /** The desired speed that it gets, from 0.01 to 4 m/s, or ::PXM_OWN. Default: ::PXM_SAME. */
    double speed;
    /** In place of `speed`: the factor on its own desired speed, from 0.01 to 10.
     * Default: ::PXM_SAME. */
    double speed_factor;
    /** The distance that it then wants from strangers, from 0.3 to 10 m, or ::PXM_OWN.
     * Default: ::PXM_SAME. */
    double distance;
    /** The firmness that it gets, from 0 to 1, or ::PXM_OWN. Default: ::PXM_SAME. */
    double firmness;
    /** The route that it starts on, unless it is on it already; 0 to wait where it is; or ::PXM_OWN
     * to go on with the stage of its own route that it had reached. Default: ::PXM_SAME. */
    int32_t route;
    /** Must be zero. */
    uint32_t reserved;
} pxm_trigger;

/**
 * A transport: an agent that perceives a field at its own site moves to a free neighbouring site.
 *
 * It moves agents whatever their pxm_tuple::moving, which only the automaton reads.
 */
typedef struct pxm_transport {
    /** The size of this struct in bytes. Set by pxm_transport_init(). */
    uint32_t size;
    /** The agent type that this rule applies to. Default: 0, the first. */
    int32_t type;
    /** The state that the agent must be in. Default: ::PXM_ANY. */
    int32_t state;
    /** The field to perceive and to follow. Default: ::PXM_NONE, which only ::PXM_HEADING_ANY
     * allows. */
    int32_t field;
    /** The payload that the field must carry. Default: ::PXM_ANY. */
    int32_t payload;
    /** A ::pxm_heading. Default: ::PXM_HEADING_UP. */
    uint32_t heading;
    /** 1 lets an agent walk round others: if a better site is occupied, it takes the best free one,
     * even if that is worse than its own. Default: 0, with which it moves only to a better
     * site. */
    uint32_t detours;
    /** The number of a callback that says whether a site may be taken. Default: ::PXM_NONE. */
    int32_t callback;
    /** The lower intensity of ::pxm_heading, from 0. Default: 0. */
    double low;
    /** The upper intensity of ::pxm_heading, at least `low`. Default: `INFINITY`. */
    double high;
    /** The probability of trying to move in a step, from 0 to 1. Lower it for slower agents.
     * Default: 1. */
    double probability;
} pxm_transport;

/** A reaction: an agent and some of its neighbours, its *partners*, change state together. */
typedef struct pxm_reaction {
    /** The size of this struct in bytes. Set by pxm_reaction_init(). */
    uint32_t size;
    /** The type of the agent that starts the reaction. Default: 0, the first. */
    int32_t type;
    /** The state that this agent must be in. Default: ::PXM_ANY. */
    int32_t state;
    /** The state that it changes to. Default: ::PXM_SAME. */
    int32_t next_state;
    /** The type of the partners. Default: 0, the first. */
    int32_t partner_type;
    /** The state that a partner must be in. Default: ::PXM_ANY. */
    int32_t partner_state;
    /** The state that the partners change to. Default: ::PXM_SAME. */
    int32_t partner_next_state;
    /** The fewest suitable neighbours with which the reaction happens, at least 1. Default: 1. */
    uint32_t least_partners;
    /** The most partners that take part, at least `least_partners`. If more are suitable, this many
     * are drawn. Default: 1. */
    uint32_t most_partners;
    /** The number of a callback that says whether a neighbour agrees to take part.
     * Default: ::PXM_NONE. */
    int32_t callback;
    /** The probability of trying the reaction in a step, from 0 to 1. Default: 1. */
    double probability;
    /** In a crowd: the metres within which partners must be, and in sight. From 0.1 to 100. This
     * and the members below are since version 1.1. Default: 1.5. */
    double reach;
    /** As pxm_trigger::speed, for the agent that starts it. Default: ::PXM_SAME. */
    double speed;
    /** As pxm_trigger::speed, for the partners. Default: ::PXM_SAME. */
    double partner_speed;
    /** As pxm_trigger::speed_factor, for the agent that starts it. Default: ::PXM_SAME. */
    double speed_factor;
    /** As pxm_trigger::speed_factor, for the partners. Default: ::PXM_SAME. */
    double partner_speed_factor;
    /** As pxm_trigger::distance, for the agent that starts it. Default: ::PXM_SAME. */
    double distance;
    /** As pxm_trigger::distance, for the partners. Default: ::PXM_SAME. */
    double partner_distance;
    /** As pxm_trigger::firmness, for the agent that starts it. Default: ::PXM_SAME. */
    double firmness;
    /** As pxm_trigger::firmness, for the partners. Default: ::PXM_SAME. */
    double partner_firmness;
    /** As pxm_trigger::route, for the agent that starts it. Default: ::PXM_SAME. */
    int32_t route;
    /** As pxm_trigger::route, for the partners. Default: ::PXM_SAME. */
    int32_t partner_route;
    /** As pxm_trigger::mood, for the agent that starts it. Default: ::PXM_SAME. */
    int32_t mood;
    /** As pxm_trigger::mood, for the partners. Default: ::PXM_SAME. */
    int32_t partner_mood;
    /** As pxm_trigger::masked, for the agent that starts it. Default: ::PXM_SAME. */
    int32_t masked;
    /** As pxm_trigger::masked, for the partners. Default: ::PXM_SAME. */
    int32_t partner_masked;
} pxm_reaction;

/**
 * Fills a ::pxm_sca_options with the defaults.
 *
 * @param[out] options The struct to initialise.
 * @param size `sizeof(pxm_sca_options)`.
 * @since 1.0
 */
PXM_API void pxm_sca_options_init(pxm_sca_options *options, size_t size);

/**
 * Prepares a ::pxm_sca_info for pxm_sca_get_info() to fill.
 *
 * @param[out] info The struct to initialise.
 * @param size `sizeof(pxm_sca_info)`.
 * @since 1.0
 */
PXM_API void pxm_sca_info_init(pxm_sca_info *info, size_t size);

/**
 * Fills a ::pxm_field with the defaults.
 *
 * @param[out] field The struct to initialise.
 * @param size `sizeof(pxm_field)`.
 * @since 1.0
 */
PXM_API void pxm_field_init(pxm_field *field, size_t size);

/**
 * Fills a ::pxm_perception with the defaults.
 *
 * @param[out] perception The struct to initialise.
 * @param size `sizeof(pxm_perception)`.
 * @since 1.0
 */
PXM_API void pxm_perception_init(pxm_perception *perception, size_t size);

/**
 * Fills a ::pxm_emit with the defaults.
 *
 * @param[out] rule The struct to initialise.
 * @param size `sizeof(pxm_emit)`.
 * @since 1.0
 */
PXM_API void pxm_emit_init(pxm_emit *rule, size_t size);

/**
 * Fills a ::pxm_trigger with the defaults.
 *
 * @param[out] rule The struct to initialise.
 * @param size `sizeof(pxm_trigger)`.
 * @since 1.0
 */
PXM_API void pxm_trigger_init(pxm_trigger *rule, size_t size);

/**
 * Fills a ::pxm_transport with the defaults.
 *
 * @param[out] rule The struct to initialise.
 * @param size `sizeof(pxm_transport)`.
 * @since 1.0
 */
PXM_API void pxm_transport_init(pxm_transport *rule, size_t size);

/**
 * Fills a ::pxm_reaction with the defaults.
 *
 * @param[out] rule The struct to initialise.
 * @param size `sizeof(pxm_reaction)`.
 * @since 1.0
 */
PXM_API void pxm_reaction_init(pxm_reaction *rule, size_t size);

/**
 * Makes a field engine with an empty model.
 *
 * Every agent, also one that is added later, starts in state 0 of type 0. An automaton may take
 * turns with the engine in stepping the same agents.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param agents The population to run on. It is shared, not copied.
 * @param options The options, or null for the defaults.
 * @param[out] sca Receives the new engine.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_create(const pxm_host *host, pxm_agents *agents,
                                  const pxm_sca_options *options, pxm_sca **sca);

/**
 * Releases a field engine, or the rules of a crowd.
 *
 * @param sca The engine, or null to do nothing.
 * @since 1.0
 */
PXM_API void pxm_sca_destroy(pxm_sca *sca);

/**
 * Adds an agent type. A model needs at least one.
 *
 * @param sca The engine.
 * @param state_count The number of its states, at least 1. They are numbered from 0.
 * @param[out] type Receives the number of the type. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_BUSY, or
 *     ::PXM_ERROR_LIMIT past ::PXM_MAX_SCA_STATES.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_add_type(pxm_sca *sca, int32_t state_count, int32_t *type);

/**
 * Gives a state a name, which checkpoints keep. It has no effect on the model.
 *
 * @param sca The engine.
 * @param type The agent type.
 * @param state The state of that type.
 * @param name The name, of up to 255 bytes.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_name_state(pxm_sca *sca, int32_t type, int32_t state, const char *name);

/**
 * Returns the name of a state.
 *
 * @param sca The engine.
 * @param type The agent type.
 * @param state The state of that type.
 * @return The name, an empty string if the state has none, or null if there is no such state. It is
 *     valid until the state is named again or the engine is destroyed.
 * @since 1.0
 */
PXM_API const char *pxm_sca_state_name(const pxm_sca *sca, int32_t type, int32_t state);

/**
 * Adds a field. It is empty until an emit rule or a fixed source feeds it.
 *
 * @param sca The engine.
 * @param field How it spreads and is perceived, or null for the defaults.
 * @param[out] number Receives the number of the field. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_BUSY, or
 *     ::PXM_ERROR_LIMIT past ::PXM_MAX_SCA_FIELDS.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_add_field(pxm_sca *sca, const pxm_field *field, int32_t *number);

/**
 * Attaches a callback to a number.
 *
 * Fields and rules name their callbacks by number, so that a model can be saved, and its callbacks
 * attached again after loading. A callback must be attached before it is first needed.
 *
 * @param sca The engine.
 * @param number A number of your choice, from 0 and below ::PXM_MAX_SCA_CALLBACKS.
 * @param callback The function, or null to detach it.
 * @param user Its first argument.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_set_callback(pxm_sca *sca, int32_t number, pxm_sca_fn callback,
                                        void *user);

/**
 * Sets how the agents of a type perceive a field. Until then they have the default
 * ::pxm_perception.
 *
 * @param sca The engine.
 * @param type The agent type.
 * @param state The state in which this holds, or ::PXM_ANY to set all of the type's states.
 * @param field The field.
 * @param perception The perception, or null for the default.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_set_perception(pxm_sca *sca, int32_t type, int32_t state, int32_t field,
                                          const pxm_perception *perception);

/**
 * Adds an emit rule. It replaces any earlier one for the same type, state and field.
 *
 * @param sca The engine.
 * @param rule The rule. Its type and field must have been added.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_add_emit(pxm_sca *sca, const pxm_emit *rule);

/**
 * Adds a trigger. An agent tries its triggers in the order they were added.
 *
 * @param sca The engine.
 * @param rule The rule. Its type and field must have been added.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_BUSY, or
 *     ::PXM_ERROR_LIMIT past ::PXM_MAX_SCA_RULES.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_add_trigger(pxm_sca *sca, const pxm_trigger *rule);

/**
 * Adds a transport. An agent tries its transports in the order they were added.
 *
 * @param sca The engine.
 * @param rule The rule. Its type and field must have been added.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_BUSY, or
 *     ::PXM_ERROR_LIMIT past ::PXM_MAX_SCA_RULES.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_add_transport(pxm_sca *sca, const pxm_transport *rule);

/**
 * Adds a reaction. An agent tries its reactions in the order they were added.
 *
 * @param sca The engine.
 * @param rule The rule. Its two types must have been added.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_BUSY, or
 *     ::PXM_ERROR_LIMIT past ::PXM_MAX_SCA_RULES.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_add_reaction(pxm_sca *sca, const pxm_reaction *rule);

/**
 * Adds a fixed source of a field, such as an exit or an exhibit. It does not occupy its site.
 *
 * Its field is spread now, at a cost in proportion to the sites that it reaches, and again only
 * when walls change. If its site later becomes a wall, it emits nothing, unless the field passes
 * walls.
 *
 * @param sca The engine.
 * @param field The field that it emits.
 * @param site Where it is.
 * @param intensity The intensity at that site: above 0, and at most 1e6.
 * @param payload A number from 0 that it sends with the field.
 * @param[out] source Receives its id, which is never that of an agent. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT,
 *     ::PXM_ERROR_CALLBACK, ::PXM_ERROR_BUSY, or ::PXM_ERROR_BLOCKED if the site is a wall.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_add_source(pxm_sca *sca, int32_t field, int32_t site, double intensity,
                                      int32_t payload, pxm_id *source);

/**
 * Removes a fixed source.
 *
 * @param sca The engine.
 * @param source The id that pxm_sca_add_source() gave.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_BUSY, or ::PXM_ERROR_STALE if that is not a
 *     fixed source, or was removed already.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_remove_source(pxm_sca *sca, pxm_id source);

/**
 * Sets the types and states of agents.
 *
 * @param sca The engine.
 * @param ids The agents, each at most once.
 * @param types The new type of each, or null to keep their types.
 * @param states The new state of each, which must be one of its type's.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE
 *     or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_set_states(pxm_sca *sca, const pxm_id *ids, const int32_t *types,
                                      const int32_t *states, size_t count);

/**
 * Gets every agent's type and state, in the order of pxm_agents_get_ids().
 *
 * @param sca The engine.
 * @param[out] types Receives the type of each agent. May be null.
 * @param[out] states Receives the state of each agent. May be null.
 * @param capacity The length of each array, at least pxm_agents_count().
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_get_states(pxm_sca *sca, int32_t *types, int32_t *states,
                                      size_t capacity);

/**
 * Makes single agents emit a field more or less strongly than their emit rules say.
 *
 * @param sca The engine.
 * @param field The field.
 * @param ids The agents, each at most once.
 * @param strengths For each, the factor on pxm_emit::intensity, from 0 to 1000. Every agent starts
 *     with 1.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE
 *     or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_set_strengths(pxm_sca *sca, int32_t field, const pxm_id *ids,
                                         const double *strengths, size_t count);

/**
 * Gives single agents their own perception of a field, in place of their type's.
 *
 * If an agent has one for its present state and one for ::PXM_ANY, that for its state is used.
 *
 * @param sca The engine.
 * @param state The state in which it holds, or ::PXM_ANY.
 * @param field The field.
 * @param ids The agents, each at most once.
 * @param perceptions An array with the perception of each, all prepared by pxm_perception_init():
 *     the items are taken to lie `perceptions[0].size` bytes apart. Null removes what these agents
 *     were given for this `state`.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE
 *     or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_override_perception(pxm_sca *sca, int32_t state, int32_t field,
                                               const pxm_id *ids, const pxm_perception *perceptions,
                                               size_t count);

/**
 * Sets which sources of a field agents listen to, replacing their lists.
 *
 * A source that is removed later is skipped, so a route goes on to its next waypoint.
 *
 * @param sca The engine.
 * @param field The field.
 * @param listening A ::pxm_listening.
 * @param ids The agents, each at most once.
 * @param count The number of ids.
 * @param sources One list for each agent, `count * each` ids in all: that of agent i starts at
 *     `sources[i * each]`. An id names an agent, or a fixed source of this field. Pad short lists
 *     with ::PXM_NOBODY.
 * @param each The length of each list, at most ::PXM_MAX_SCA_LISTENED. It must be 0 for
 *     ::PXM_LISTEN_TO_ALL.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_STALE if an agent or a source does not exist.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_listen(pxm_sca *sca, int32_t field, uint32_t listening,
                                  const pxm_id *ids, size_t count, const pxm_id *sources,
                                  size_t each);

/**
 * Gets one agent's list of sources for a field, such as the rest of its route.
 *
 * @param sca The engine.
 * @param field The field.
 * @param id The agent.
 * @param[out] sources Receives as much of the list as fits.
 * @param capacity The length of `sources`. It may be 0, and too small a one is no error.
 * @param[out] count Receives the full length of the list; 0 for an agent that listens to all.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE
 *     or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_get_listened(pxm_sca *sca, int32_t field, pxm_id id, pxm_id *sources,
                                        size_t capacity, size_t *count);

/**
 * Gets the values of a field at some sites, for example to draw it.
 *
 * It first brings all fields up to date, so it may cost as much as a step, and may run callbacks.
 *
 * @param sca The engine.
 * @param field The field.
 * @param source ::PXM_NOBODY for all sources combined, or the id of one agent or fixed source for
 *     its part alone.
 * @param sites The sites to read, or null for the sites from 0 to `count - 1`.
 * @param count The number of sites.
 * @param[out] values Receives the value at each.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT,
 *     ::PXM_ERROR_CALLBACK, ::PXM_ERROR_BUSY, or ::PXM_ERROR_STALE if `source` does not exist.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_read_field(pxm_sca *sca, int32_t field, pxm_id source,
                                      const int32_t *sites, size_t count, pxm_field_value *values);

/**
 * Advances the engine by a number of steps.
 *
 * A step costs time in proportion to the number of agents, plus the number of sites reached by the
 * sources that moved or changed. It allocates only when it needs more memory than any step before.
 * If the call fails or is cancelled, the steps already completed remain.
 *
 * @param sca The engine. Its model must have a type.
 * @param steps How many steps to take.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_CANCELLED,
 *     ::PXM_ERROR_CALLBACK, ::PXM_ERROR_BUSY, or ::PXM_ERROR_LIMIT if the fields outgrow
 *     pxm_sca_options::memory_limit_bytes.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_step(pxm_sca *sca, uint64_t steps, const pxm_progress *progress);

/**
 * Gets the engine's totals.
 *
 * @param sca The engine.
 * @param[out] info Receives the totals. Call pxm_sca_info_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_get_info(const pxm_sca *sca, pxm_sca_info *info);

/**
 * Computes a hash of the step count and of every agent's id, site, tuple, type, state and lists, to
 * check that two runs agree.
 *
 * @param sca The engine.
 * @param[out] hash Receives the hash.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_hash(pxm_sca *sca, uint64_t *hash);

/**
 * Writes a checkpoint of the engine, its agents and their lattice to a file. It holds the model
 * too, except for the callbacks.
 *
 * @param sca The engine.
 * @param path The file to write.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_FILE
 *     or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_save(pxm_sca *sca, const char *path);

/**
 * Writes the checkpoint of pxm_sca_save() to memory.
 *
 * @param sca The engine.
 * @param[out] bytes Receives the checkpoint. Null, with a `capacity` of 0, asks only for its
 *     length.
 * @param capacity The size of `bytes`.
 * @param[out] length Receives the length of the checkpoint in bytes, also when `capacity` is too
 *     small.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_BUSY, or
 *     ::PXM_ERROR_LIMIT past ::PXM_MAX_FILE_BYTES.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_to_bytes(pxm_sca *sca, void *bytes, size_t capacity, size_t *length);

/**
 * Makes a field engine from a checkpoint file. Attach its callbacks again with
 * pxm_sca_set_callback().
 *
 * To restore two models that share their agents, save both at one moment, load the first with null
 * `agents`, and pass its agents when you load the second.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param path The file that pxm_sca_save() wrote.
 * @param agents Null to make new agents from the checkpoint, or existing ones to share.
 * @param[out] sca Receives the new engine.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_FILE,
 *     ::PXM_ERROR_FORMAT, ::PXM_ERROR_BUSY, or ::PXM_ERROR_STALE if `agents` are not exactly as
 *     they were saved.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_load(const pxm_host *host, const char *path, pxm_agents *agents,
                                pxm_sca **sca);

/**
 * Makes a field engine from a checkpoint in memory, as pxm_sca_load() does from a file.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param bytes The checkpoint.
 * @param length Its length in bytes.
 * @param agents Null to make new agents from the checkpoint, or existing ones to share.
 * @param[out] sca Receives the new engine.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT,
 *     ::PXM_ERROR_FORMAT, ::PXM_ERROR_BUSY, or ::PXM_ERROR_STALE if `agents` are not exactly as
 *     they were saved.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                      pxm_agents *agents, pxm_sca **sca);

/**
 * Gets the agents that the engine runs on, for example after loading it.
 *
 * @param sca The engine.
 * @param[out] agents Receives the population itself, not a copy. Release it with
 *     pxm_agents_destroy().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_sca_get_agents(const pxm_sca *sca, pxm_agents **agents);

#ifdef __cplusplus
}
#endif
#endif
