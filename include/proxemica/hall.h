/** @file
 * The Hall sampler: draws the distance that somebody wants to keep from another person.
 *
 * Hall's proxemics divides the distance round a person into four spaces: intimate, personal, social
 * and public. A *Hall table* holds a weight for each space, for each of 128 *combinations* of
 * environment, gender, age group, mood, own mask and the other person's mask. A draw picks a space
 * by its weight, then a distance uniformly between that space's bounds.
 *
 * @code
 * #include <proxemica/hall.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_hall *hall = NULL;
 *     const pxm_tuple woman = {.gender = PXM_GENDER_FEMALE, .mood = PXM_MOOD_SCARED};
 *     const uint32_t other_masked = 0;
 *     const uint64_t seed = 1;
 *
 *     pxm_status status = pxm_hall_create(NULL, &hall);
 *     for (uint64_t counter = 0; counter < 3 && status == PXM_OK; counter++) {
 *         double distance;
 *         status = pxm_hall_draw(hall, PXM_ENVIRONMENT_INDOOR, &woman, other_masked, seed,
 *                                counter, &distance);
 *         if (status == PXM_OK)
 *             printf("she wants %.2f m\n", distance);
 *     }
 *     pxm_hall_destroy(hall);
 *     return status != PXM_OK;
 * }
 * @endcode
 *
 * A model copies the table that it is given, so later changes to the table do not reach it.
 */
#ifndef PROXEMICA_HALL_H
#define PROXEMICA_HALL_H

#include <proxemica/agents.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A Hall table: the weights, the bounds of the four spaces, and a mood model. Several threads may
 * read it and draw from it at once, as long as none changes it.
 */
typedef struct pxm_hall pxm_hall;

/**
 * Named tables, for pxm_hall_preset(). Neither is the survey of Bandini et al. (2023), whose
 * weights were never published. docs/models.md gives the origin of each number. Since version 1.1.
 */
enum pxm_hall_table {
    /** Fitted so that the automaton gives the results of that paper. It is the same indoors and
     * outdoors, and the calm want about 2.1 m from an unmasked stranger. The default of
     * pxm_hall_create() and of the automaton. */
    PXM_HALL_AUTOMATON = 0,
    /** Built from published measurements: the calm want 1.05 m from an unmasked stranger
     * outdoors, on average. Its four spaces are the close and far phases of personal and of social
     * space, with bounds at 0.46, 0.76, 1.22, 2.13 and 3.66 m. The default of the crowd. */
    PXM_HALL_LITERATURE = 1
};

/** Where people are. */
enum pxm_environment {
    /** Outdoors: a park, in the survey of Bandini et al. (2023). */
    PXM_ENVIRONMENT_OUTDOOR = 0,
    /** Indoors: a restaurant, in that survey. */
    PXM_ENVIRONMENT_INDOOR = 1
};

/**
 * Hall's four spaces, with their default bounds. Arrays of four weights are in this order. In a
 * table with other bounds, such as ::PXM_HALL_LITERATURE, the names only give that order.
 */
enum pxm_hall_space {
    /** Intimate space, from 0 to 0.46 m. */
    PXM_SPACE_INTIMATE = 0,
    /** Personal space, from 0.46 to 1.22 m. */
    PXM_SPACE_PERSONAL = 1,
    /** Social space, from 1.22 to 3.66 m. */
    PXM_SPACE_SOCIAL = 2,
    /** Public space, from 3.66 to 7.62 m. */
    PXM_SPACE_PUBLIC = 3
};

/**
 * Makes the table ::PXM_HALL_AUTOMATON.
 *
 * pxm_hall_preset() turns it into another named table, and calibrate.h makes one from a survey of
 * your own.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param[out] hall Receives the new table.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_LIMIT.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_create(const pxm_host *host, pxm_hall **hall);

/**
 * Replaces a table's weights, bounds and mood model with those of a named table.
 *
 * @param hall The table.
 * @param preset A ::pxm_hall_table.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_hall_preset(pxm_hall *hall, uint32_t preset);

/**
 * Reads a table from a CSV file, as docs/formats.md describes it and pxm_hall_save() writes it.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param path The file to read.
 * @param[out] hall Receives the new table.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_FILE,
 *     or ::PXM_ERROR_FORMAT if a row is malformed, or a combination is missing or given twice.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_load(const pxm_host *host, const char *path, pxm_hall **hall);

/**
 * Reads a table from CSV text in memory, as pxm_hall_load() does from a file.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param text The CSV, as a null-terminated string.
 * @param[out] hall Receives the new table.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_FORMAT.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_from_text(const pxm_host *host, const char *text, pxm_hall **hall);

/**
 * Writes a table as CSV, with its bounds and mood model. pxm_hall_load() reads it back exactly.
 *
 * @param hall The table.
 * @param path The file to write.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_FILE.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_save(const pxm_hall *hall, const char *path);

/**
 * Releases a table.
 *
 * @param hall The table, or null to do nothing.
 * @since 1.0
 */
PXM_API void pxm_hall_destroy(pxm_hall *hall);

/**
 * Sets the weights of one combination.
 *
 * @param hall The table.
 * @param environment A ::pxm_environment.
 * @param tuple The person who keeps the distance, whose gender, age group, mood and mask count.
 * @param other_masked 1 if the other person wears a mask, else 0.
 * @param weights The weight of each ::pxm_hall_space. They need not add up to 1.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_set_weights(pxm_hall *hall, uint32_t environment,
                                        const pxm_tuple *tuple, uint32_t other_masked,
                                        const double weights[4]);

/**
 * Gives every combination the same weights.
 *
 * @param hall The table.
 * @param weights The weight of each ::pxm_hall_space. They need not add up to 1.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_fill(pxm_hall *hall, const double weights[4]);

/**
 * Gets the weights of one combination.
 *
 * @param hall The table.
 * @param environment A ::pxm_environment.
 * @param tuple The person who keeps the distance.
 * @param other_masked 1 if the other person wears a mask, else 0.
 * @param[out] weights Receives the weight of each ::pxm_hall_space as it was set, not normalised.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_get_weights(const pxm_hall *hall, uint32_t environment,
                                        const pxm_tuple *tuple, uint32_t other_masked,
                                        double weights[4]);

/**
 * Sets where the four spaces begin and end.
 *
 * @param hall The table.
 * @param bounds Five strictly rising distances, from 0 to 1000 m. Space i reaches from `bounds[i]`
 *     to `bounds[i + 1]`. Default: 0, 0.46, 1.22, 3.66 and 7.62.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_set_bounds(pxm_hall *hall, const double bounds[5]);

/**
 * Gets where the four spaces begin and end.
 *
 * @param hall The table.
 * @param[out] bounds Receives five distances, as pxm_hall_set_bounds() takes them.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_get_bounds(const pxm_hall *hall, double bounds[5]);

/**
 * Sets the mood model that this table applies to tuples with pxm_tuple::mood_from_levels.
 *
 * A crowd uses the model of its table. Agents have their own: see pxm_agents_set_mood_model().
 *
 * @param hall The table.
 * @param model The new model, or null for the default.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_set_mood_model(pxm_hall *hall, const pxm_mood_model *model);

/**
 * Gets the table's mood model.
 *
 * @param hall The table.
 * @param[out] model Receives the model. Call pxm_mood_model_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_get_mood_model(const pxm_hall *hall, pxm_mood_model *model);

/**
 * Draws the distance that one person wants from another.
 *
 * The table keeps no random state: the same `seed` and `counter` give the same draw.
 *
 * @param hall The table.
 * @param environment A ::pxm_environment.
 * @param tuple The person who keeps the distance.
 * @param other_masked 1 if the other person wears a mask, else 0.
 * @param seed Any number. It selects a sequence of draws.
 * @param counter Which draw of that sequence to take. Raise it for each new draw.
 * @param[out] distance Receives the distance in metres.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_draw(const pxm_hall *hall, uint32_t environment, const pxm_tuple *tuple,
                                 uint32_t other_masked, uint64_t seed, uint64_t counter,
                                 double *distance);

/**
 * Draws a distance for each of many people. Result i is what pxm_hall_draw() gives with
 * `counter + i`.
 *
 * @param hall The table.
 * @param environment A ::pxm_environment.
 * @param tuples The people who keep the distances.
 * @param others_masked For each of them, 1 if the other person wears a mask, else 0.
 * @param count The number of people.
 * @param seed Any number. It selects a sequence of draws.
 * @param counter The first draw of that sequence to take. Raise it by `count` for the next call.
 * @param[out] distances Receives `count` distances in metres.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_hall_draw_many(const pxm_hall *hall, uint32_t environment,
                                      const pxm_tuple *tuples, const uint8_t *others_masked,
                                      size_t count, uint64_t seed, uint64_t counter,
                                      double *distances);

#ifdef __cplusplus
}
#endif
#endif
