/** @file
 * The affective cellular automata of Bandini et al. (2023): people who keep their distance on a
 * grid, or in a queue.
 *
 * An automaton moves the *movers* of a population (see pxm_tuple::moving) by one cell a step. They
 * have no goals: they wander, or queue, at distances drawn from a Hall table. With cells of 0.4 m,
 * a step stands for 0.33 s. This program finds how often movers are stuck:
 *
 * @code
 * #include <proxemica/automaton.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_lattice *grid = NULL;
 *     pxm_agents *agents = NULL;
 *     pxm_automaton *automaton = NULL;
 *     pxm_automaton_info info;
 *     pxm_automaton_info_init(&info, sizeof info);
 *
 *     const int failed = pxm_lattice_create(NULL, 50, 50, NULL, &grid) ||
 *                        pxm_agents_create(NULL, grid, &agents) ||
 *                        pxm_agents_scatter(agents, NULL, 250, 1) || // 250 people, seed 1
 *                        pxm_automaton_create(NULL, agents, NULL, NULL, &automaton) ||
 *                        pxm_automaton_step(automaton, 100, NULL) ||
 *                        pxm_automaton_get_info(automaton, &info);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("stuck %.0f%% of the time\n", 100.0 * info.stuck / info.decisions);
 *     pxm_automaton_destroy(automaton);
 *     pxm_agents_destroy(agents);
 *     pxm_lattice_destroy(grid);
 *     return failed;
 * }
 * @endcode
 *
 * Read positions from the agents, and add, remove, move or change them between steps, with the
 * calls of agents.h. docs/models.md has the rules in full.
 */
#ifndef PROXEMICA_AUTOMATON_H
#define PROXEMICA_AUTOMATON_H

#include <proxemica/hall.h>

#ifdef __cplusplus
extern "C" {
#endif

/** An automaton that steps a population. Only one thread at a time may use it and its agents. */
typedef struct pxm_automaton pxm_automaton;

/** The rule that movers follow. */
enum pxm_rule {
    /** The 2D automaton. A mover steps at random to a free cell of the eight round it, but never
     * towards somebody who is nearer than the distance it keeps. */
    PXM_RULE_PLANE = 0,
    /** The 1D automaton, on a grid of one row. A mover walks right until it is at its distance from
     * the next person, and steps back if it is nearer. */
    PXM_RULE_LINE = 1
};

/**
 * When a mover draws its two distances: the one it keeps from masked people, and the one from
 * unmasked people.
 */
enum pxm_drawing {
    /** What suits the rule: in each step for 2D, and once for 1D. */
    PXM_DRAW_BY_RULE = 0,
    /** Afresh in every step. */
    PXM_DRAW_EACH_STEP = 1,
    /** Once for life. If its tuple changes, its distances move to the same quantile for the new
     * tuple. */
    PXM_DRAW_ONCE = 2
};

/** What an agent did in the last step. */
enum pxm_outcome {
    /** It did not try to move: it is no mover, was added since, or is at just its distance in a
     * queue. */
    PXM_OUTCOME_RESTED = 0,
    /** It moved to a neighbouring cell. */
    PXM_OUTCOME_MOVED = 1,
    /** It is a mover, but had no direction that it could take. */
    PXM_OUTCOME_STUCK = 2,
    /** It chose the same cell as another mover, and had to stay. */
    PXM_OUTCOME_LOST_CONFLICT = 3
};

/** How an automaton runs. */
typedef struct pxm_automaton_options {
    /** The size of this struct in bytes. Set by pxm_automaton_options_init(). */
    uint32_t size;
    /** A ::pxm_rule. Default: ::PXM_RULE_PLANE. */
    uint32_t rule;
    /** The ::pxm_environment whose Hall weights are used. Default: outdoor. */
    uint32_t environment;
    /** A ::pxm_drawing. Default: ::PXM_DRAW_BY_RULE. */
    uint32_t drawing;
    /** How far a mover in 2D perceives others: the radius of its Moore neighbourhood, at most
     * ::PXM_MAX_RADIUS_CELLS. Default: 0, which takes a radius that covers every distance that can
     * be drawn. */
    uint32_t radius_cells;
    /** Must be zero. */
    uint32_t reserved;
    /** Decides every random draw. Any number. Default: 0. */
    uint64_t seed;
    /** The probability, from 0 to 1, that nobody moves when several movers choose one cell.
     * Otherwise one of them gets it. Default: 0. */
    double friction;
    /** A fixed distance that everybody keeps, in cells, at most ::PXM_MAX_SIDE_CELLS. It need not
     * be whole. Default: 0, which draws distances from the Hall table. */
    double distance_cells;
} pxm_automaton_options;

/**
 * An automaton's totals, from pxm_automaton_get_info(). They count from its first step, and include
 * agents who have since been removed.
 */
typedef struct pxm_automaton_info {
    /** The size of this struct in bytes. Set by pxm_automaton_info_init(). */
    uint32_t size;
    /** The perception radius in use; 0 in 1D. */
    uint32_t radius_cells;
    /** The number of steps taken. */
    uint64_t steps;
    /** The number of movers, summed over all steps. Divide the next three by it to get rates. */
    uint64_t decisions;
    /** How many decisions ended in ::PXM_OUTCOME_MOVED. */
    uint64_t moves;
    /** How many ended in ::PXM_OUTCOME_STUCK. */
    uint64_t stuck;
    /** How many ended in ::PXM_OUTCOME_LOST_CONFLICT. */
    uint64_t conflicts;
    /** The number of movers now. */
    uint32_t moving;
    /** The number of agents now who are not movers. */
    uint32_t still;
} pxm_automaton_info;

/** Where a mover stopped, from pxm_figure_stop(). */
typedef struct pxm_stop {
    /** The size of this struct in bytes. Set by pxm_stop_init(). */
    uint32_t size;
    /** 1 if the mover then steps to and fro, because its distance is not a whole number of cells; 0
     * if it rests. */
    uint32_t oscillates;
    /** The number of steps until it first stood at `stop_distance`. */
    uint64_t steps;
    /** The distance that it wanted, in metres. */
    double drawn_distance;
    /** The distance at which it stopped, in metres: `drawn_distance` rounded up to whole cells. */
    double stop_distance;
} pxm_stop;

/**
 * Fills a ::pxm_automaton_options with the defaults.
 *
 * @param[out] options The struct to initialise.
 * @param size `sizeof(pxm_automaton_options)`.
 * @since 1.0
 */
PXM_API void pxm_automaton_options_init(pxm_automaton_options *options, size_t size);

/**
 * Prepares a ::pxm_automaton_info for pxm_automaton_get_info() to fill.
 *
 * @param[out] info The struct to initialise.
 * @param size `sizeof(pxm_automaton_info)`.
 * @since 1.0
 */
PXM_API void pxm_automaton_info_init(pxm_automaton_info *info, size_t size);

/**
 * Prepares a ::pxm_stop for pxm_figure_stop() to fill.
 *
 * @param[out] stop The struct to initialise.
 * @param size `sizeof(pxm_stop)`.
 * @since 1.0
 */
PXM_API void pxm_stop_init(pxm_stop *stop, size_t size);

/**
 * Makes an automaton.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param agents The population to move. It is shared, not copied. Its lattice must be a grid, of
 *     one row for ::PXM_RULE_LINE.
 * @param hall The Hall table from which distances are drawn, or null for the default. It is copied.
 * @param options The options, or null for the defaults.
 * @param[out] automaton Receives the new automaton.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_BUSY, or
 *     ::PXM_ERROR_LIMIT if the perception radius would exceed ::PXM_MAX_RADIUS_CELLS.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_create(const pxm_host *host, pxm_agents *agents,
                                        const pxm_hall *hall, const pxm_automaton_options *options,
                                        pxm_automaton **automaton);

/**
 * Releases an automaton.
 *
 * @param automaton The automaton, or null to do nothing.
 * @since 1.0
 */
PXM_API void pxm_automaton_destroy(pxm_automaton *automaton);

/**
 * Advances the automaton by a number of steps.
 *
 * A step costs time in proportion to the number of movers, or in 1D to the number of cells. It
 * allocates nothing, except once when a torus gets its first wall. If the call is cancelled, the
 * steps already completed remain.
 *
 * @param automaton The automaton.
 * @param steps How many steps to take.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_CANCELLED or
 *     ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_step(pxm_automaton *automaton, uint64_t steps,
                                      const pxm_progress *progress);

/**
 * Replaces the Hall table, from the next step on.
 *
 * @param automaton The automaton.
 * @param hall The new table, or null for the default. It is copied.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_BUSY, or
 *     ::PXM_ERROR_LIMIT if the perception radius would exceed ::PXM_MAX_RADIUS_CELLS.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_set_hall(pxm_automaton *automaton, const pxm_hall *hall);

/**
 * Gets the automaton's totals.
 *
 * @param automaton The automaton.
 * @param[out] info Receives the totals. Call pxm_automaton_info_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_get_info(const pxm_automaton *automaton, pxm_automaton_info *info);

/**
 * Gets the direction in which every agent moved in the last step.
 *
 * @param automaton The automaton.
 * @param[out] directions Receives one number for each agent: 0 if it did not move, 1 for east (+x),
 *     2 for north-east, and so on counter-clockwise to 8 for south-east.
 * @param capacity The length of `directions`, at least pxm_agents_count().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_get_directions(const pxm_automaton *automaton, uint8_t *directions,
                                                size_t capacity);

/**
 * Gets what every agent did in the last step.
 *
 * @param automaton The automaton.
 * @param[out] outcomes Receives a ::pxm_outcome for each agent.
 * @param capacity The length of `outcomes`, at least pxm_agents_count().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_get_outcomes(const pxm_automaton *automaton, uint8_t *outcomes,
                                              size_t capacity);

/**
 * Gets how often each agent has had each outcome, over all steps of this automaton.
 *
 * @param automaton The automaton.
 * @param[out] moves Receives how often each agent moved. May be null.
 * @param[out] stuck Receives how often each was stuck. May be null.
 * @param[out] conflicts Receives how often each lost a conflict. May be null.
 * @param capacity The length of each array, at least pxm_agents_count().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_get_counts(const pxm_automaton *automaton, uint64_t *moves,
                                            uint64_t *stuck, uint64_t *conflicts, size_t capacity);

/**
 * Computes a hash of the step count and of every agent's id, site, tuple and counts, to check that
 * two runs agree.
 *
 * @param automaton The automaton.
 * @param[out] hash Receives the hash.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_hash(const pxm_automaton *automaton, uint64_t *hash);

/**
 * Runs the survey's figure-stop task in the 1D automaton: one person walks up to another who stands
 * still, and stops at the distance that they want.
 *
 * A mover who starts too near walks backwards to that distance, which may be at most 10000 cells.
 *
 * @param host The allocator for the call's working memory, or null for the default.
 * @param hall The Hall table from which the distance is drawn, or null for the default.
 * @param options The `environment`, `seed` and `distance_cells` to use, or null for the defaults.
 *     The other fields have no effect.
 * @param mover The person who walks.
 * @param other_masked 1 if the person who stands wears a mask, else 0.
 * @param start_distance How far apart they start, in metres: from 1 to 10000 times `cell_size`. It
 *     is rounded to whole cells.
 * @param cell_size The side of a cell, from 0.001 to 1000 m. The paper uses 0.4.
 * @param[out] stop Receives the result. Call pxm_stop_init() on it first.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_LIMIT.
 * @since 1.0
 */
PXM_API pxm_status pxm_figure_stop(const pxm_host *host, const pxm_hall *hall,
                                   const pxm_automaton_options *options, const pxm_tuple *mover,
                                   uint32_t other_masked, double start_distance, double cell_size,
                                   pxm_stop *stop);

/**
 * Draws random queues, and gives the length of each when everybody stands at their stop distance
 * from the person ahead.
 *
 * A length runs from the first person's cell to the last one's, both included. Nothing is stepped,
 * so the cost is in proportion to `people * queue_count`.
 *
 * @param hall The Hall table from which distances are drawn, or null for the default.
 * @param options The `environment`, `seed` and `distance_cells` to use, or null for the defaults.
 *     The other fields have no effect.
 * @param mix The mix to draw people from, or null for the default.
 * @param people The number of people in each queue, from 1 to ::PXM_MAX_SIDE_CELLS.
 * @param cell_size The side of a cell, from 0.001 to 1000 m. The paper uses 0.4.
 * @param[out] lengths Receives the length of each queue in metres.
 * @param queue_count How many queues to draw.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_LIMIT or ::PXM_ERROR_CANCELLED.
 * @since 1.0
 */
PXM_API pxm_status pxm_queue_lengths(const pxm_hall *hall, const pxm_automaton_options *options,
                                     const pxm_mix *mix, size_t people, double cell_size,
                                     double *lengths, size_t queue_count,
                                     const pxm_progress *progress);

/**
 * Writes a checkpoint of the automaton, its agents and their lattice to a file.
 *
 * @param automaton The automaton.
 * @param path The file to write.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_FILE.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_save(const pxm_automaton *automaton, const char *path);

/**
 * Writes the checkpoint of pxm_automaton_save() to memory.
 *
 * @param automaton The automaton.
 * @param[out] bytes Receives the checkpoint. Null, with a `capacity` of 0, asks only for its
 *     length.
 * @param capacity The size of `bytes`.
 * @param[out] length Receives the length of the checkpoint in bytes, also when `capacity` is too
 *     small.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, or ::PXM_ERROR_LIMIT past
 *     ::PXM_MAX_FILE_BYTES.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_to_bytes(const pxm_automaton *automaton, void *bytes,
                                          size_t capacity, size_t *length);

/**
 * Makes an automaton from a checkpoint file.
 *
 * To restore two models that share their agents, save both at one moment, load the first with null
 * `agents`, and pass its agents when you load the second.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param path The file that pxm_automaton_save() wrote.
 * @param agents Null to make new agents from the checkpoint, or existing ones to share.
 * @param[out] automaton Receives the new automaton.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_FILE,
 *     ::PXM_ERROR_FORMAT, ::PXM_ERROR_BUSY, or ::PXM_ERROR_STALE if `agents` are not exactly as
 *     they were saved.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_load(const pxm_host *host, const char *path, pxm_agents *agents,
                                      pxm_automaton **automaton);

/**
 * Makes an automaton from a checkpoint in memory, as pxm_automaton_load() does from a file.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param bytes The checkpoint.
 * @param length Its length in bytes.
 * @param agents Null to make new agents from the checkpoint, or existing ones to share.
 * @param[out] automaton Receives the new automaton.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT,
 *     ::PXM_ERROR_FORMAT, ::PXM_ERROR_BUSY, or ::PXM_ERROR_STALE if `agents` are not exactly as
 *     they were saved.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                            pxm_agents *agents, pxm_automaton **automaton);

/**
 * Gets the agents that the automaton moves, for example after loading it.
 *
 * @param automaton The automaton.
 * @param[out] agents Receives the population itself, not a copy. Release it with
 *     pxm_agents_destroy().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_automaton_get_agents(const pxm_automaton *automaton, pxm_agents **agents);

#ifdef __cplusplus
}
#endif
#endif
