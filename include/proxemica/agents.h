/** @file
 * People on a lattice: who they are and where they stand, at most one to a site.
 *
 * Bulk queries list agents in one order, that of pxm_agents_get_ids(). It changes only when
 * agents are added or removed. Agents, and the models built on them, belong to one thread at a
 * time.
 */
#ifndef PROXEMICA_AGENTS_H
#define PROXEMICA_AGENTS_H

#include <proxemica/lattice.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A population on a lattice. */
typedef struct pxm_agents pxm_agents;

/** Names one agent for good: the id of a removed agent is never given out again. The first agents
 * get 1, 2, 3 and so on. */
typedef uint64_t pxm_id;

/** Values that stand in for an id. */
enum pxm_id_value {
    PXM_NOBODY = 0 /**< No agent. */
};

/** The two genders of the survey behind the model. */
enum pxm_gender {
    PXM_GENDER_MALE = 0,  /**< Male. */
    PXM_GENDER_FEMALE = 1 /**< Female. */
};

/** Age groups. The paper gives only the last boundary; the others are chosen here. */
enum pxm_age_group {
    PXM_AGE_YOUNG = 0,       /**< Under 25 years. */
    PXM_AGE_YOUNG_ADULT = 1, /**< 25 to 39. */
    PXM_AGE_ADULT = 2,       /**< 40 to 64. */
    PXM_AGE_ELDERLY = 3      /**< 65 and over. */
};

/** Moods. */
enum pxm_mood {
    PXM_MOOD_NEUTRAL = 0, /**< Keeps the usual distances. */
    PXM_MOOD_SCARED = 1   /**< Keeps farther away. */
};

/** Who somebody is. All zeros is a young, neutral, unmasked man who stands still. It never grows,
 * so that arrays of it keep their layout. */
typedef struct pxm_tuple {
    uint8_t gender;             /**< A ::pxm_gender. */
    uint8_t age_group;          /**< A ::pxm_age_group. */
    uint8_t masked;             /**< 1 with a mask on. */
    uint8_t mood;               /**< A ::pxm_mood. */
    uint8_t moving;             /**< 1 if the automaton moves this person. */
    uint8_t mood_from_levels;   /**< 1: the mood model sets `mood` from the next three. */
    uint8_t internal_sociality; /**< IS, 0 to 3. */
    uint8_t external_sociality; /**< ES, 0 to 3. */
    uint8_t fear_of_contagion;  /**< FC, 0 to 8. */
    uint8_t reserved[3];        /**< Zero. */
} pxm_tuple;

/** Somebody is scared if `alpha * IS + beta * ES + gamma * FC > threshold`. Each array is indexed
 * by ::pxm_gender. The defaults are chosen, not surveyed. */
typedef struct pxm_mood_model {
    uint32_t size;       /**< Set by pxm_mood_model_init(). */
    uint32_t reserved;   /**< Zero. */
    double alpha[2];     /**< Weight of internal sociality. -0.25. */
    double beta[2];      /**< Weight of external sociality. -0.5. */
    double gamma[2];     /**< Weight of fear of contagion. 1. */
    double threshold[2]; /**< 2.9, which half of all level triples pass. */
} pxm_mood_model;

/** The shares from which tuples are drawn, each trait on its own. */
typedef struct pxm_mix {
    uint32_t size;             /**< Set by pxm_mix_init(). */
    uint32_t mood_from_levels; /**< 1 draws IS, ES and FC evenly and ignores `scared`. 0. */
    double female;             /**< Share of women. 0.5. */
    double age_groups[4];      /**< Weights, by ::pxm_age_group. All 1. */
    double masked;             /**< Share with a mask on. 0.5. */
    double scared;             /**< Share who are scared. 0.5. */
    double moving;             /**< Share who move. 0.5. */
} pxm_mix;

/** Fills `model`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_mood_model_init(pxm_mood_model *model, size_t size);

/** Fills `mix`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_mix_init(pxm_mix *mix, size_t size);

/** Draws `count` tuples from a mix. Moods from levels follow the default mood model until the
 * tuples are given to a handle that has its own. @since 1.0 */
PXM_API pxm_status pxm_mix_draw(const pxm_mix *mix, uint64_t seed, size_t count, pxm_tuple *tuples);

/** Makes an empty population. Several populations on one lattice do not see each other.
 * @since 1.0 */
PXM_API pxm_status pxm_agents_create(const pxm_host *host, pxm_lattice *lattice,
                                     pxm_agents **agents);

/** Lets go of a population. @since 1.0 */
PXM_API void pxm_agents_destroy(pxm_agents *agents);

/** How many agents there are; 0 for a null handle. @since 1.0 */
PXM_API size_t pxm_agents_count(const pxm_agents *agents);

/** Adds `count` agents, all or none, and writes their ids to `ids` unless it is null. A wall or an
 * occupied site is ::PXM_ERROR_BLOCKED. @since 1.0 */
PXM_API pxm_status pxm_agents_add(pxm_agents *agents, const pxm_tuple *tuples, const int32_t *sites,
                                  size_t count, pxm_id *ids);

/** Adds exactly `count` agents from a mix, on free sites chosen evenly. Costs one pass over the
 * lattice. @since 1.0 */
PXM_API pxm_status pxm_agents_scatter(pxm_agents *agents, const pxm_mix *mix, size_t count,
                                      uint64_t seed);

/** Adds agents as the paper does: each free site gets a still person with probability
 * `density * (1 - moving)`, or failing that a mover with probability `density * moving`.
 * @since 1.0 */
PXM_API pxm_status pxm_agents_populate(pxm_agents *agents, const pxm_mix *mix, double density,
                                       uint64_t seed);

/** Removes agents, all or none. @since 1.0 */
PXM_API pxm_status pxm_agents_remove(pxm_agents *agents, const pxm_id *ids, size_t count);

/** Moves agents to `sites`, all at once, so they may swap places. @since 1.0 */
PXM_API pxm_status pxm_agents_place(pxm_agents *agents, const pxm_id *ids, const int32_t *sites,
                                    size_t count);

/** Gives agents new tuples, all or none. @since 1.0 */
PXM_API pxm_status pxm_agents_change(pxm_agents *agents, const pxm_id *ids, const pxm_tuple *tuples,
                                     size_t count);

/** Looks agents up by id. `tuples` and `sites` may each be null. @since 1.0 */
PXM_API pxm_status pxm_agents_find(const pxm_agents *agents, const pxm_id *ids, size_t count,
                                   pxm_tuple *tuples, int32_t *sites);

/** Replaces the mood model, and with it every mood that comes from levels. @since 1.0 */
PXM_API pxm_status pxm_agents_set_mood_model(pxm_agents *agents, const pxm_mood_model *model);

/** Tells the mood model. @since 1.0 */
PXM_API pxm_status pxm_agents_get_mood_model(const pxm_agents *agents, pxm_mood_model *model);

/** Writes every agent's id. @since 1.0 */
PXM_API pxm_status pxm_agents_get_ids(const pxm_agents *agents, pxm_id *ids, size_t capacity);

/** Writes every agent's tuple. @since 1.0 */
PXM_API pxm_status pxm_agents_get_tuples(const pxm_agents *agents, pxm_tuple *tuples,
                                         size_t capacity);

/** Writes every agent's site. @since 1.0 */
PXM_API pxm_status pxm_agents_get_sites(const pxm_agents *agents, int32_t *sites, size_t capacity);

/** Writes the centre of every agent's site. @since 1.0 */
PXM_API pxm_status pxm_agents_get_positions(const pxm_agents *agents, pxm_point *positions,
                                            size_t capacity);

/** Writes, for every site, who stands there or ::PXM_NOBODY. @since 1.0 */
PXM_API pxm_status pxm_agents_get_grid(const pxm_agents *agents, pxm_id *grid, size_t capacity);

/** Gives the lattice, for the caller to destroy. @since 1.0 */
PXM_API pxm_status pxm_agents_get_lattice(const pxm_agents *agents, pxm_lattice **lattice);

/** Writes a checkpoint of the agents and their lattice. @since 1.0 */
PXM_API pxm_status pxm_agents_to_bytes(const pxm_agents *agents, void *bytes, size_t capacity,
                                       size_t *length);

/** Makes agents from their checkpoint. `lattice` is null for a new one, or equal to the one saved.
 * @since 1.0 */
PXM_API pxm_status pxm_agents_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                         pxm_lattice *lattice, pxm_agents **agents);

#ifdef __cplusplus
}
#endif
#endif
