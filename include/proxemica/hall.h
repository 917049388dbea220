/** @file
 * The Hall sampler: from who somebody is to the distance that they keep.
 *
 * A table holds four weights, one for each of Hall's spaces, for every combination of environment,
 * gender, age group, mood, own mask and the other person's mask. A draw picks a space by weight,
 * then a distance evenly within its bounds. Models copy the table that they are given. Several
 * threads may draw from one table at once.
 */
#ifndef PROXEMICA_HALL_H
#define PROXEMICA_HALL_H

#include <proxemica/agents.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A table of weights, the bounds of the spaces, and the mood model that goes with them. */
typedef struct pxm_hall pxm_hall;

/** Where people are. */
enum pxm_environment {
    PXM_ENVIRONMENT_OUTDOOR = 0, /**< A park, in the survey. */
    PXM_ENVIRONMENT_INDOOR = 1   /**< A restaurant. */
};

/** Hall's spaces, with their default bounds. */
enum pxm_hall_space {
    PXM_SPACE_INTIMATE = 0, /**< 0 to 0.46 m. */
    PXM_SPACE_PERSONAL = 1, /**< To 1.22 m. */
    PXM_SPACE_SOCIAL = 2,   /**< To 3.66 m. */
    PXM_SPACE_PUBLIC = 3    /**< To 7.62 m. */
};

/** Makes the default table. Its weights are fitted to the paper's Table 1, not surveyed.
 * @since 1.0 */
PXM_API pxm_status pxm_hall_create(const pxm_host *host, pxm_hall **hall);

/** Reads a table from a CSV file. @since 1.0 */
PXM_API pxm_status pxm_hall_load(const pxm_host *host, const char *path, pxm_hall **hall);

/** As pxm_hall_load(), from text in memory. @since 1.0 */
PXM_API pxm_status pxm_hall_from_text(const pxm_host *host, const char *text, pxm_hall **hall);

/** Writes the table as CSV, which reads back exactly. A failure leaves an old file whole.
 * @since 1.0 */
PXM_API pxm_status pxm_hall_save(const pxm_hall *hall, const char *path);

/** Lets go of a table. @since 1.0 */
PXM_API void pxm_hall_destroy(pxm_hall *hall);

/** Sets the four weights of one combination. They need not add up to 1. @since 1.0 */
PXM_API pxm_status pxm_hall_set_weights(pxm_hall *hall, uint32_t environment,
                                        const pxm_tuple *tuple, uint32_t other_masked,
                                        const double weights[4]);

/** Gives every combination the same four weights. @since 1.0 */
PXM_API pxm_status pxm_hall_fill(pxm_hall *hall, const double weights[4]);

/** Tells the four weights of one combination, as they were set. @since 1.0 */
PXM_API pxm_status pxm_hall_get_weights(const pxm_hall *hall, uint32_t environment,
                                        const pxm_tuple *tuple, uint32_t other_masked,
                                        double weights[4]);

/** Sets the five bounds of the four spaces: metres, rising, from 0 to 1000. @since 1.0 */
PXM_API pxm_status pxm_hall_set_bounds(pxm_hall *hall, const double bounds[5]);

/** Tells the five bounds. @since 1.0 */
PXM_API pxm_status pxm_hall_get_bounds(const pxm_hall *hall, double bounds[5]);

/** Sets the mood model by which this table reads tuples that have levels. Agents have a mood model
 * of their own: see pxm_agents_set_mood_model(). @since 1.0 */
PXM_API pxm_status pxm_hall_set_mood_model(pxm_hall *hall, const pxm_mood_model *model);

/** Tells the table's mood model. @since 1.0 */
PXM_API pxm_status pxm_hall_get_mood_model(const pxm_hall *hall, pxm_mood_model *model);

/** Draws one distance. The same `seed` and `counter` give the same draw, so raise the counter for
 * each new one. @since 1.0 */
PXM_API pxm_status pxm_hall_draw(const pxm_hall *hall, uint32_t environment, const pxm_tuple *tuple,
                                 uint32_t other_masked, uint64_t seed, uint64_t counter,
                                 double *distance);

/** Draws a distance for each of `count` tuples and masks: number i is pxm_hall_draw() with
 * `counter + i`. @since 1.0 */
PXM_API pxm_status pxm_hall_draw_many(const pxm_hall *hall, uint32_t environment,
                                      const pxm_tuple *tuples, const uint8_t *others_masked,
                                      size_t count, uint64_t seed, uint64_t counter,
                                      double *distances);

#ifdef __cplusplus
}
#endif
#endif
