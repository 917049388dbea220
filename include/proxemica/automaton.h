/** @file
 * The affective cellular automata of Bandini et al. (2023): people who keep their distance on a
 * grid, or in a line.
 *
 * A step stands for 0.33 s on cells of 0.4 m. Results depend on the seed, never on threads or on
 * the instruction set. Stepping allocates nothing, except once after the first wall appears.
 */
#ifndef PROXEMICA_AUTOMATON_H
#define PROXEMICA_AUTOMATON_H

#include <proxemica/hall.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Steps a population by one of the two rules. */
typedef struct pxm_automaton pxm_automaton;

/** The rule that movers follow. */
enum pxm_rule {
    /** 2D: step at random in a direction that gets no nearer to anybody who is too near. */
    PXM_RULE_PLANE = 0,
    /** 1D, on a grid of one row: walk right, up to one's distance from the next person. */
    PXM_RULE_LINE = 1
};

/** When a mover draws its two distances, from masked and from unmasked people. */
enum pxm_drawing {
    PXM_DRAW_BY_RULE = 0,   /**< Each step in 2D, once in 1D. */
    PXM_DRAW_EACH_STEP = 1, /**< Afresh in every step. */
    PXM_DRAW_ONCE = 2       /**< Once for life. A changed tuple keeps its rank among its kind. */
};

/** What an agent did in the last step. */
enum pxm_outcome {
    PXM_OUTCOME_RESTED = 0,       /**< Is still, is new, or is content where it is in a line. */
    PXM_OUTCOME_MOVED = 1,        /**< Went to a neighbouring cell. */
    PXM_OUTCOME_STUCK = 2,        /**< Had no direction left. */
    PXM_OUTCOME_LOST_CONFLICT = 3 /**< Wanted the cell of a rival, and stayed. */
};

/** How an automaton runs. */
typedef struct pxm_automaton_options {
    uint32_t size;         /**< Set by pxm_automaton_options_init(). */
    uint32_t rule;         /**< A ::pxm_rule. ::PXM_RULE_PLANE. */
    uint32_t environment;  /**< A ::pxm_environment. Outdoor. */
    uint32_t drawing;      /**< A ::pxm_drawing. By rule. */
    uint32_t radius_cells; /**< 2D: Moore radius of perception. 0 covers every distance drawn. */
    uint32_t reserved;     /**< Zero. */
    uint64_t seed;         /**< 0. */
    double friction;       /**< Probability that all rivals for a cell stay. 0. */
    double distance_cells; /**< Above 0, everybody keeps this distance and nothing is drawn. 0. */
} pxm_automaton_options;

/** What has happened since the automaton was made, removed agents included. */
typedef struct pxm_automaton_info {
    uint32_t size;         /**< Set by pxm_automaton_info_init(). */
    uint32_t radius_cells; /**< The radius in use; 0 in 1D. */
    uint64_t steps;        /**< Steps taken. */
    uint64_t decisions;    /**< Movers, summed over steps. */
    uint64_t moves;        /**< Decisions that ended in a move. */
    uint64_t stuck;        /**< Decisions with no direction left. */
    uint64_t conflicts;    /**< Decisions that ended in a lost conflict. */
    uint32_t moving;       /**< Movers now. */
    uint32_t still;        /**< Still people now. */
} pxm_automaton_info;

/** The result of a figure-stop run. */
typedef struct pxm_stop {
    uint32_t size;         /**< Set by pxm_stop_init(). */
    uint32_t oscillates;   /**< 1 if the mover then steps to and fro, 0 if it rests. */
    uint64_t steps;        /**< Steps until it first stood at the stop distance. */
    double drawn_distance; /**< The distance that it wanted. */
    double stop_distance;  /**< That distance rounded up to whole cells. */
} pxm_stop;

/** Fills `options`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_automaton_options_init(pxm_automaton_options *options, size_t size);

/** Prepares `info`, of `size` bytes. @since 1.0 */
PXM_API void pxm_automaton_info_init(pxm_automaton_info *info, size_t size);

/** Prepares `stop`, of `size` bytes. @since 1.0 */
PXM_API void pxm_stop_init(pxm_stop *stop, size_t size);

/** Makes an automaton that moves `agents`. `hall` is copied; null means the default table.
 * @since 1.0 */
PXM_API pxm_status pxm_automaton_create(const pxm_host *host, pxm_agents *agents,
                                        const pxm_hall *hall, const pxm_automaton_options *options,
                                        pxm_automaton **automaton);

/** Lets go of an automaton. @since 1.0 */
PXM_API void pxm_automaton_destroy(pxm_automaton *automaton);

/** Takes `steps` steps, each at a cost in proportion to the movers (in 1D, to the cells).
 * `progress` may be null. If it cancels, the whole steps taken so far stand. @since 1.0 */
PXM_API pxm_status pxm_automaton_step(pxm_automaton *automaton, uint64_t steps,
                                      const pxm_progress *progress);

/** Goes on with another table, or the default for null. @since 1.0 */
PXM_API pxm_status pxm_automaton_set_hall(pxm_automaton *automaton, const pxm_hall *hall);

/** Tells the totals. @since 1.0 */
PXM_API pxm_status pxm_automaton_get_info(const pxm_automaton *automaton, pxm_automaton_info *info);

/** Writes where each agent went in the last step: 0 nowhere, then 1 east, 2 north-east and so on
 * counter-clockwise to 8. @since 1.0 */
PXM_API pxm_status pxm_automaton_get_directions(const pxm_automaton *automaton, uint8_t *directions,
                                                size_t capacity);

/** Writes each agent's ::pxm_outcome. @since 1.0 */
PXM_API pxm_status pxm_automaton_get_outcomes(const pxm_automaton *automaton, uint8_t *outcomes,
                                              size_t capacity);

/** Writes how often each agent has moved, been stuck and lost a conflict. Any array may be null.
 * @since 1.0 */
PXM_API pxm_status pxm_automaton_get_counts(const pxm_automaton *automaton, uint64_t *moves,
                                            uint64_t *stuck, uint64_t *conflicts, size_t capacity);

/** Writes a hash of the step number and of every agent's id, site, tuple and counts. @since 1.0 */
PXM_API pxm_status pxm_automaton_hash(const pxm_automaton *automaton, uint64_t *hash);

/** The survey's task in the 1D automaton: `mover` starts `start_distance` to the left of somebody
 * who stands still, and walks until it stops or turns back. Of `options` it reads the
 * environment, the seed and `distance_cells`. @since 1.0 */
PXM_API pxm_status pxm_figure_stop(const pxm_host *host, const pxm_hall *hall,
                                   const pxm_automaton_options *options, const pxm_tuple *mover,
                                   uint32_t other_masked, double start_distance, double cell_size,
                                   pxm_stop *stop);

/** Draws `queue_count` queues of `people` from `mix`, and writes the length of each when everybody
 * stands at their 1D stop distance: from the first cell to the last, both included. Of `options`
 * it reads the environment, the seed and `distance_cells`. @since 1.0 */
PXM_API pxm_status pxm_queue_lengths(const pxm_hall *hall, const pxm_automaton_options *options,
                                     const pxm_mix *mix, size_t people, double cell_size,
                                     double *lengths, size_t queue_count,
                                     const pxm_progress *progress);

/** Writes a checkpoint of the automaton, its agents and their lattice. A failure leaves an old file
 * whole. @since 1.0 */
PXM_API pxm_status pxm_automaton_save(const pxm_automaton *automaton, const char *path);

/** As pxm_automaton_save(), into memory. @since 1.0 */
PXM_API pxm_status pxm_automaton_to_bytes(const pxm_automaton *automaton, void *bytes,
                                          size_t capacity, size_t *length);

/** Makes an automaton that goes on exactly as the saved one would have. A cut or altered file is
 * ::PXM_ERROR_FORMAT. `agents` is null for new ones, or those of another model that was saved with
 * this one; if they have changed since, that is ::PXM_ERROR_STALE. @since 1.0 */
PXM_API pxm_status pxm_automaton_load(const pxm_host *host, const char *path, pxm_agents *agents,
                                      pxm_automaton **automaton);

/** As pxm_automaton_load(), from memory. @since 1.0 */
PXM_API pxm_status pxm_automaton_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                            pxm_agents *agents, pxm_automaton **automaton);

/** Gives the agents, for the caller to destroy. @since 1.0 */
PXM_API pxm_status pxm_automaton_get_agents(const pxm_automaton *automaton, pxm_agents **agents);

#ifdef __cplusplus
}
#endif
#endif
