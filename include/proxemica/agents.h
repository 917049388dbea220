/** @file
 * Agents: people who stand on the sites of a lattice, at most one to a site.
 *
 * A ::pxm_tuple says who somebody is, and a ::pxm_mix is a recipe for drawing tuples at random. A
 * ::pxm_agents only holds people; the models of automaton.h and sca.h move them. The walkers of
 * crowd.h have tuples and ids too, but are not agents.
 *
 * @code
 * #include <proxemica/agents.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_lattice *lattice = NULL;
 *     pxm_agents *agents = NULL;
 *     pxm_mix mix;
 *     pxm_mix_init(&mix, sizeof mix);
 *     mix.masked = 0.9;
 *
 *     pxm_point positions[20];
 *     const int failed = pxm_lattice_create(NULL, 30, 30, NULL, &lattice) ||
 *                        pxm_agents_create(NULL, lattice, &agents) ||
 *                        pxm_agents_scatter(agents, &mix, 20, 1) || // 20 people, seed 1
 *                        pxm_agents_get_positions(agents, positions, 20);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("the first stands at (%.1f, %.1f)\n", positions[0].x, positions[0].y);
 *     pxm_agents_destroy(agents);
 *     pxm_lattice_destroy(lattice);
 *     return failed;
 * }
 * @endcode
 *
 * Every bulk query, here and in the models, lists agents in the order of pxm_agents_get_ids(). That
 * order changes only when agents are added or removed.
 */
#ifndef PROXEMICA_AGENTS_H
#define PROXEMICA_AGENTS_H

#include <proxemica/lattice.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A population of agents on a lattice. Only one thread at a time may use it and the models built on
 * it.
 */
typedef struct pxm_agents pxm_agents;

/**
 * The id of an agent or a walker. A handle never gives out the same id twice.
 *
 * Ids run 1, 2, 3 and so on until an agent is removed. After that, new agents may get very large
 * ones, so do not use an id as an array index.
 */
typedef uint64_t pxm_id;

/** Special values of a ::pxm_id. */
enum pxm_id_value {
    /** No agent. */
    PXM_NOBODY = 0
};

/** The two genders of the survey behind the model. */
enum pxm_gender {
    /** A man. */
    PXM_GENDER_MALE = 0,
    /** A woman. */
    PXM_GENDER_FEMALE = 1
};

/** Age groups. Bandini et al. (2023) give only the boundary at 65; the others are chosen here. */
enum pxm_age_group {
    /** Under 25 years. */
    PXM_AGE_YOUNG = 0,
    /** From 25 to 39 years. */
    PXM_AGE_YOUNG_ADULT = 1,
    /** From 40 to 64 years. */
    PXM_AGE_ADULT = 2,
    /** 65 years and over. */
    PXM_AGE_ELDERLY = 3
};

/** Whether somebody is afraid of other people's nearness. */
enum pxm_mood {
    /** Keeps the usual distances. */
    PXM_MOOD_NEUTRAL = 0,
    /** Keeps farther away. */
    PXM_MOOD_SCARED = 1
};

/**
 * Who somebody is: the traits that decide what distance they keep.
 *
 * All zeros is a young, neutral, unmasked man who stands still. The last three traits are *levels*,
 * the scores of a questionnaire, from which a ::pxm_mood_model can work out the mood. The struct
 * never grows, so arrays of it keep their layout.
 */
typedef struct pxm_tuple {
    /** A ::pxm_gender. */
    uint8_t gender;
    /** A ::pxm_age_group. */
    uint8_t age_group;
    /** 1 if this person wears a face mask, else 0. */
    uint8_t masked;
    /** A ::pxm_mood. With `mood_from_levels`, the library replaces it. */
    uint8_t mood;
    /** 1 for a *mover*, whom the automaton moves; 0 for somebody who stands still. */
    uint8_t moving;
    /** 1 to have the mood model work out `mood` from the three levels; 0 to take it as given. */
    uint8_t mood_from_levels;
    /** The level of internal sociality (IS), from 0 to 3. */
    uint8_t internal_sociality;
    /** The level of external sociality (ES), from 0 to 3. */
    uint8_t external_sociality;
    /** The level of fear of contagion (FC), from 0 to 8. */
    uint8_t fear_of_contagion;
    /** Must be zero. */
    uint8_t reserved[3];
} pxm_tuple;

/**
 * Turns the three levels of a ::pxm_tuple into a mood.
 *
 * Somebody is scared if `alpha * IS + beta * ES + gamma * FC > threshold`. Each array is indexed by
 * ::pxm_gender, and may hold any finite numbers. The defaults are chosen, not surveyed; calibrate.h
 * fits a model to a survey.
 */
typedef struct pxm_mood_model {
    /** The size of this struct in bytes. Set by pxm_mood_model_init(). */
    uint32_t size;
    /** Must be zero. */
    uint32_t reserved;
    /** The coefficient of internal sociality. Default: -0.25. */
    double alpha[2];
    /** The coefficient of external sociality. Default: -0.5. */
    double beta[2];
    /** The coefficient of fear of contagion. Default: 1. */
    double gamma[2];
    /** The sum above which somebody is scared. Default: 2.9, which half of all combinations of
     * levels exceed. */
    double threshold[2];
} pxm_mood_model;

/** The make-up of a population, from which tuples are drawn. Each trait is drawn independently. */
typedef struct pxm_mix {
    /** The size of this struct in bytes. Set by pxm_mix_init(). */
    uint32_t size;
    /** 1 draws the three levels uniformly and takes the mood from them, ignoring `scared`.
     * Default: 0. */
    uint32_t mood_from_levels;
    /** The share of women, from 0 to 1. Default: 0.5. */
    double female;
    /** The weight of each ::pxm_age_group. Default: all 1. */
    double age_groups[4];
    /** The share who wear a mask, from 0 to 1. Default: 0.5. */
    double masked;
    /** The share who are scared, from 0 to 1. Default: 0.5. */
    double scared;
    /** The share of movers, from 0 to 1. Default: 0.5. */
    double moving;
} pxm_mix;

/** Named populations, for pxm_mix_preset(). Since version 1.1. */
enum pxm_population {
    /** Half are scared and half wear a mask. The default. */
    PXM_POPULATION_PANDEMIC = 0,
    /** Nobody is scared and nobody wears a mask: an ordinary day. */
    PXM_POPULATION_EVERYDAY = 1
};

/**
 * Fills a ::pxm_mood_model with the defaults.
 *
 * @param[out] model The struct to initialise.
 * @param size `sizeof(pxm_mood_model)`.
 * @since 1.0
 */
PXM_API void pxm_mood_model_init(pxm_mood_model *model, size_t size);

/**
 * Fills a ::pxm_mix with the defaults.
 *
 * @param[out] mix The struct to initialise.
 * @param size `sizeof(pxm_mix)`.
 * @since 1.0
 */
PXM_API void pxm_mix_init(pxm_mix *mix, size_t size);

/**
 * Sets every field of a mix to those of a named population.
 *
 * @param[in,out] mix A mix that pxm_mix_init() has filled.
 * @param preset A ::pxm_population.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_mix_preset(pxm_mix *mix, uint32_t preset);

/**
 * Draws tuples from a mix.
 *
 * Moods that come from levels follow the default mood model here. A handle that is given the tuples
 * works them out again with its own.
 *
 * @param mix The mix, or null for the default.
 * @param seed Any number. The same seed gives the same tuples.
 * @param count How many to draw.
 * @param[out] tuples Receives `count` tuples.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_mix_draw(const pxm_mix *mix, uint64_t seed, size_t count, pxm_tuple *tuples);

/**
 * Makes an empty population with the default mood model.
 *
 * Several populations may share a lattice, but they do not see each other.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param lattice The lattice to stand on. It is shared, not copied.
 * @param[out] agents Receives the new population.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_LIMIT.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_create(const pxm_host *host, pxm_lattice *lattice,
                                     pxm_agents **agents);

/**
 * Releases a population.
 *
 * @param agents The population, or null to do nothing.
 * @since 1.0
 */
PXM_API void pxm_agents_destroy(pxm_agents *agents);

/**
 * Counts the agents.
 *
 * @param agents The population, or null.
 * @return The number of agents; 0 for null.
 * @since 1.0
 */
PXM_API size_t pxm_agents_count(const pxm_agents *agents);

/**
 * Adds agents on given sites.
 *
 * @param agents The population.
 * @param tuples Who each new agent is.
 * @param sites Where each one stands.
 * @param count How many to add.
 * @param[out] ids Receives their `count` ids. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if a site is a wall, is occupied or is given twice.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_add(pxm_agents *agents, const pxm_tuple *tuples, const int32_t *sites,
                                  size_t count, pxm_id *ids);

/**
 * Adds an exact number of agents, on free sites chosen uniformly at random.
 *
 * It costs one pass over the lattice.
 *
 * @param agents The population.
 * @param mix The mix to draw them from, or null for the default.
 * @param count How many to add.
 * @param seed Any number. It decides who they are and where they stand.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_BUSY, or
 *     ::PXM_ERROR_BLOCKED if fewer than `count` sites are free.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_scatter(pxm_agents *agents, const pxm_mix *mix, size_t count,
                                      uint64_t seed);

/**
 * Fills the lattice at random to a density, as Bandini et al. (2023) do.
 *
 * With `moving` from the mix, each free site gets a still person with probability
 * `density * (1 - moving)`, or failing that a mover with probability `density * moving`. So the
 * number of agents varies with the seed, and on average is a little under `density` times the free
 * sites. It costs two passes over the lattice.
 *
 * @param agents The population.
 * @param mix The mix to draw them from, or null for the default.
 * @param density The nominal share of sites to fill, from 0 to 1.
 * @param seed Any number. It decides who they are and where they stand.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_populate(pxm_agents *agents, const pxm_mix *mix, double density,
                                       uint64_t seed);

/**
 * Removes agents. Their ids become stale.
 *
 * @param agents The population.
 * @param ids The agents to remove, each at most once.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_STALE or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_remove(pxm_agents *agents, const pxm_id *ids, size_t count);

/**
 * Moves agents to other sites. All move at once, so they may swap.
 *
 * @param agents The population.
 * @param ids The agents to move, each at most once.
 * @param sites The new site of each.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_STALE, ::PXM_ERROR_BUSY, or
 *     ::PXM_ERROR_BLOCKED if a site is a wall, is given twice or is occupied by somebody who stays.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_place(pxm_agents *agents, const pxm_id *ids, const int32_t *sites,
                                    size_t count);

/**
 * Gives agents new tuples, for example to put their masks on.
 *
 * @param agents The population.
 * @param ids The agents to change, each at most once.
 * @param tuples The new tuple of each.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_STALE or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_change(pxm_agents *agents, const pxm_id *ids, const pxm_tuple *tuples,
                                     size_t count);

/**
 * Looks agents up by id, in constant time for each.
 *
 * @param agents The population.
 * @param ids The agents to look up.
 * @param count The number of ids.
 * @param[out] tuples Receives the tuple of each. May be null.
 * @param[out] sites Receives the site of each. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_STALE.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_find(const pxm_agents *agents, const pxm_id *ids, size_t count,
                                   pxm_tuple *tuples, int32_t *sites);

/**
 * Replaces the mood model, and works out again every mood that comes from levels.
 *
 * @param agents The population.
 * @param model The new model, or null for the default.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_set_mood_model(pxm_agents *agents, const pxm_mood_model *model);

/**
 * Gets the mood model.
 *
 * @param agents The population.
 * @param[out] model Receives the model. Call pxm_mood_model_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_get_mood_model(const pxm_agents *agents, pxm_mood_model *model);

/**
 * Gets every agent's id, in the order that all bulk queries use.
 *
 * @param agents The population.
 * @param[out] ids Receives one id for each agent.
 * @param capacity The length of `ids`, at least pxm_agents_count().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_get_ids(const pxm_agents *agents, pxm_id *ids, size_t capacity);

/**
 * Gets every agent's tuple.
 *
 * @param agents The population.
 * @param[out] tuples Receives one tuple for each agent.
 * @param capacity The length of `tuples`, at least pxm_agents_count().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_get_tuples(const pxm_agents *agents, pxm_tuple *tuples,
                                         size_t capacity);

/**
 * Gets the site on which every agent stands.
 *
 * @param agents The population.
 * @param[out] sites Receives one site for each agent.
 * @param capacity The length of `sites`, at least pxm_agents_count().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_get_sites(const pxm_agents *agents, int32_t *sites, size_t capacity);

/**
 * Gets every agent's position: the centre of its site.
 *
 * @param agents The population.
 * @param[out] positions Receives one point for each agent.
 * @param capacity The length of `positions`, at least pxm_agents_count().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_get_positions(const pxm_agents *agents, pxm_point *positions,
                                            size_t capacity);

/**
 * Gets who stands on every site of the lattice.
 *
 * @param agents The population.
 * @param[out] grid Receives an id or ::PXM_NOBODY for each site.
 * @param capacity The length of `grid`, at least pxm_lattice_info::site_count.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_get_grid(const pxm_agents *agents, pxm_id *grid, size_t capacity);

/**
 * Gets the lattice that the agents stand on.
 *
 * @param agents The population.
 * @param[out] lattice Receives the lattice itself, not a copy. Release it with
 *     pxm_lattice_destroy().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_get_lattice(const pxm_agents *agents, pxm_lattice **lattice);

/**
 * Writes a checkpoint of the agents and their lattice to memory.
 *
 * @param agents The population.
 * @param[out] bytes Receives the checkpoint. Null, with a `capacity` of 0, asks only for its
 *     length.
 * @param capacity The size of `bytes`.
 * @param[out] length Receives the length of the checkpoint in bytes, also when `capacity` is too
 *     small.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, or ::PXM_ERROR_LIMIT past
 *     ::PXM_MAX_FILE_BYTES.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_to_bytes(const pxm_agents *agents, void *bytes, size_t capacity,
                                       size_t *length);

/**
 * Makes a population from a checkpoint that pxm_agents_to_bytes() wrote.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param bytes The checkpoint.
 * @param length Its length in bytes.
 * @param lattice Null to make a new lattice from the checkpoint, or an existing one to stand on.
 * @param[out] agents Receives the new population.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT,
 *     ::PXM_ERROR_FORMAT, or ::PXM_ERROR_STALE if `lattice` differs from the one that was saved.
 * @since 1.0
 */
PXM_API pxm_status pxm_agents_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                         pxm_lattice *lattice, pxm_agents **agents);

#ifdef __cplusplus
}
#endif
#endif
