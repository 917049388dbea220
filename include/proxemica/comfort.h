/** @file
 * Comfort, after Cepolina et al.: how much of their personal space people keep, and how well their
 * companions are placed for talking. The default spaces are those of people who walk: companions
 * score 1 abreast, and about a third face to face.
 *
 * It can be measured on positions from anywhere: the crowd, a recording, or a simulator of your
 * own. Here two friends walk abreast, and a stranger comes towards them:
 *
 * @code
 * #include <proxemica/comfort.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     const pxm_subject people[3] = {{.position = {0, 0}, .heading = 0, .group = 1},
 *                                    {.position = {0, 0.7}, .heading = 0, .group = 1},
 *                                    {.position = {1, 0}, .heading = 3.14}};
 *     pxm_comfort *comfort = NULL;
 *     double personal[3], communication[3];
 *
 *     const int failed = pxm_comfort_create(NULL, NULL, NULL, &comfort) ||
 *                        pxm_comfort_measure(comfort, people, 3, personal, communication);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     for (int i = 0; i < 3 && !failed; i++)
 *         printf("personal %.2f, communication %.2f\n", personal[i], communication[i]);
 *     pxm_comfort_destroy(comfort);
 *     return failed;
 * }
 * @endcode
 *
 * Everybody has a *set of spaces*: a personal space and a communication space. Each is made of
 * *cells*, which here are weighted convex polygons. They are drawn in the body's frame, in metres,
 * with the person at the origin, x ahead and y to the left.
 *
 * - **Personal comfort**, from 0 to 1, is the weighted share of the personal space that lies within
 *   the person's own Voronoi region, found by exact clipping. ::pxm_sharing says what the regions
 *   are built from. Two people on the very same spot each lose what lies ahead of them.
 * - **Communication comfort**, from 0 to 1, is the summed weight of the cells that hold a
 *   companion, divided by the number of companions in the frame times the greatest weight of any
 *   cell. A cell counts once however many it holds, and a companion who is in several cells counts
 *   in the heaviest. With no companion in the frame it is NaN.
 *
 * The default spaces are chosen, not surveyed. The personal space reaches 0.6 m ahead, 0.5 m to
 * each side and 0.45 m behind. Companions are best placed abreast, 0.3 to 1.1 m away.
 */
#ifndef PROXEMICA_COMFORT_H
#define PROXEMICA_COMFORT_H

#include <proxemica/tracks.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A comfort measure: sets of spaces, options and working memory. Only one thread at a time may use
 * it, so make one for each thread.
 */
typedef struct pxm_comfort pxm_comfort;

/**
 * How the ground is divided into Voronoi regions. Companions never take personal space from each
 * other.
 */
enum pxm_sharing {
    /** As in the paper: each lone person has a region, and each group has one round its centroid. A
     * member who strays outside the group's region can score near 0. */
    PXM_SHARING_GROUP_CENTRES = 0,
    /** Everybody has their own region, bounded by the perpendicular bisector between them and each
     * stranger. */
    PXM_SHARING_STRANGERS = 1
};

/** Which of a person's two spaces a cell belongs to. */
enum pxm_cell_kind {
    /** The personal space, which should be free of strangers. */
    PXM_CELL_PERSONAL = 0,
    /** The communication space, where companions should be. */
    PXM_CELL_COMMUNICATION = 1
};

/**
 * One convex polygon of a space. Its corners are in a separate array, and may run clockwise or
 * counter-clockwise.
 */
typedef struct pxm_cell {
    /** A ::pxm_cell_kind. */
    uint32_t kind;
    /** The number of its corners, at least 3. */
    uint32_t point_count;
    /** How much it matters compared with the other cells of its kind, from 0 to 1e12. In a personal
     * space this is a weight for each square metre. */
    double weight;
} pxm_cell;

/**
 * One person in a frame. With only `position` and `heading` set, it is a lone person with the
 * spaces number 0.
 */
typedef struct pxm_subject {
    /** Where the person is. */
    pxm_point position;
    /** The direction they face, in radians. NaN makes them face the nearest other person. */
    double heading;
    /** The factor by which their personal space is enlarged; the communication space is not. The
     * default space is that of somebody who wants 1 m, so a distance from pxm_hall_draw() can be
     * used as it is. 0 stands for 1; other values must be positive, and are clamped to between
     * 0.01 and 100. */
    double scale;
    /** People with the same number are companions. 0 is a lone person. */
    int32_t group;
    /** The number of their set of spaces: see pxm_comfort_set_spaces(). */
    uint32_t spaces;
} pxm_subject;

/** How comfort is measured. */
typedef struct pxm_comfort_options {
    /** The size of this struct in bytes. Set by pxm_comfort_options_init(). */
    uint32_t size;
    /** A ::pxm_sharing. Default: ::PXM_SHARING_GROUP_CENTRES. */
    uint32_t sharing;
} pxm_comfort_options;

/**
 * Fills a ::pxm_comfort_options with the defaults.
 *
 * @param[out] options The struct to initialise.
 * @param size `sizeof(pxm_comfort_options)`.
 * @since 1.0
 */
PXM_API void pxm_comfort_options_init(pxm_comfort_options *options, size_t size);

/**
 * Makes a comfort measure with one set of spaces: the default, as number 0.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param walls A floor plan, or null to ignore walls. With one, personal space that a wall hides
 *     from a person is lost too. Somebody who is inside a wall loses nothing to walls. They also
 *     hide people, as in pxm_comfort_set_plan().
 * @param options The options, or null for the defaults.
 * @param[out] comfort Receives the new measure.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_LIMIT.
 * @since 1.0
 */
PXM_API pxm_status pxm_comfort_create(const pxm_host *host, pxm_plan *walls,
                                      const pxm_comfort_options *options, pxm_comfort **comfort);

/**
 * Releases a comfort measure.
 *
 * @param comfort The measure, or null to do nothing.
 * @since 1.0
 */
PXM_API void pxm_comfort_destroy(pxm_comfort *comfort);

/**
 * Tells a measure of a floor's walls, in place of any that it knew there. Somebody whom a wall
 * hides takes no personal space, and is not well placed for talking. These walls take no space
 * themselves. A crowd does this with its own floors.
 *
 * @param comfort The measure.
 * @param floor A value of the tracks' column `floor`; or NaN for any floor without a plan of its
 * own, and for pxm_comfort_measure() and pxm_comfort_outline().
 * @param plan The floor plan.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 * ::PXM_ERROR_BUSY.
 * @since 1.1
 */
PXM_API pxm_status pxm_comfort_set_plan(pxm_comfort *comfort, double floor, pxm_plan *plan);

/**
 * Replaces a set of spaces, or adds one.
 *
 * If no cell of one kind is given, the set gets the default space of that kind. Each kind needs a
 * cell with a weight above 0.
 *
 * @param comfort The measure.
 * @param spaces The number of the set: an existing one to replace it, or the next unused one to add
 *     it.
 * @param points The corners of all cells, in the body's frame and within 100 m of it: those of the
 *     first cell, then those of the second, and so on.
 * @param point_count The number of points: the sum of the cells' counts, at most
 *     ::PXM_MAX_SPACE_POINTS.
 * @param cells The cells. Each must be convex, and enclose some area.
 * @param cell_count The number of cells.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_comfort_set_spaces(pxm_comfort *comfort, uint32_t spaces,
                                          const pxm_point *points, size_t point_count,
                                          const pxm_cell *cells, size_t cell_count);

/**
 * Gets a set of spaces, in the form that pxm_comfort_set_spaces() takes.
 *
 * If either array is too small, only the counts are written, and the call still succeeds. So call
 * it with both counts 0 to learn the sizes, and then again.
 *
 * @param comfort The measure.
 * @param spaces The number of the set.
 * @param[out] points Receives the corners of all cells.
 * @param[in,out] point_count The length of `points` on entry; the number of corners on return.
 * @param[out] cells Receives the cells, personal ones first.
 * @param[in,out] cell_count The length of `cells` on entry; the number of cells on return.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_comfort_get_spaces(const pxm_comfort *comfort, uint32_t spaces,
                                          pxm_point *points, size_t *point_count, pxm_cell *cells,
                                          size_t *cell_count);

/**
 * Measures the comfort of everybody in one frame.
 *
 * At a given density, the cost is in proportion to `count`. It allocates only for a frame that is
 * larger or denser than any before.
 *
 * @param comfort The measure.
 * @param subjects Everybody in the frame.
 * @param count The number of subjects, at most ::PXM_MAX_SAMPLES.
 * @param[out] personal Receives the personal comfort of each. May be null.
 * @param[out] communication Receives the communication comfort of each, or NaN. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_comfort_measure(pxm_comfort *comfort, const pxm_subject *subjects,
                                       size_t count, double *personal, double *communication);

/**
 * Gets the part of one person's personal space that they keep, for drawing it.
 *
 * It comes as convex pieces in world coordinates, each with the weight of the cell that it was cut
 * from. If either array is too small, only the counts are written, and the call still succeeds.
 * Each call costs one pass over the frame.
 *
 * @param comfort The measure.
 * @param subjects Everybody in the frame.
 * @param count The number of subjects.
 * @param subject The index of the person in `subjects`.
 * @param[out] points Receives the corners of all pieces, one piece after the other.
 * @param[in,out] point_count The length of `points` on entry; the number of corners on return.
 * @param[out] cells Receives the pieces.
 * @param[in,out] cell_count The length of `cells` on entry; the number of pieces on return.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_comfort_outline(pxm_comfort *comfort, const pxm_subject *subjects,
                                       size_t count, size_t subject, pxm_point *points,
                                       size_t *point_count, pxm_cell *cells, size_t *cell_count);

/**
 * Measures the comfort of every sample of some tracks, frame by frame.
 *
 * Groups and headings come from the tracks. The results are in the order of
 * pxm_tracks_get_samples(), and pxm_tracks_average() turns them into means by person, frame or
 * place.
 *
 * If the tracks have a column `floor`, only people on the same floor count for each other. A
 * measure with walls has those of one floor, and so refuses tracks on several.
 *
 * @param comfort The measure.
 * @param tracks The tracks.
 * @param spaces The pxm_subject::spaces of each *person*, or null for set 0.
 * @param scales The pxm_subject::scale of each *sample*. Null takes the extra column `space_scale`,
 *     which a crowd records, or 1 if the tracks have none.
 * @param[out] personal Receives the personal comfort of each sample. May be null.
 * @param[out] communication Receives the communication comfort of each sample, or NaN. May be null.
 * @param capacity The length of each result, at least pxm_tracks_info::sample_count.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_CANCELLED or
 *     ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_comfort_assess(pxm_comfort *comfort, const pxm_tracks *tracks,
                                      const uint32_t *spaces, const double *scales,
                                      double *personal, double *communication, size_t capacity,
                                      const pxm_progress *progress);

#ifdef __cplusplus
}
#endif
#endif
