/** @file
 * Comfort after Cepolina et al.: how much personal space people keep, and how well placed their
 * companions are for talking.
 *
 * Spaces are weighted convex cells in the body's frame, x ahead and y to the left.
 * - **Personal comfort** is the weighted share of personal space that lies within the subject's own
 *   Voronoi region, by exact clipping. Two seeds on one spot each lose what lies ahead.
 * - **Communication comfort** is the weight of the cells that hold a companion, over the companions
 *   present times the greatest weight. A cell counts once, and a companion in several cells is in
 *   the heaviest. With no companion present it is NaN.
 */
#ifndef PROXEMICA_COMFORT_H
#define PROXEMICA_COMFORT_H

#include <proxemica/tracks.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Spaces, options and working memory for measuring comfort. */
typedef struct pxm_comfort pxm_comfort;

/** Who takes personal space from whom. */
enum pxm_sharing {
    PXM_SHARING_GROUP_CENTRES =
        0, /**< The paper's: each lone walker, and each group's centre, is a seed. */
    PXM_SHARING_STRANGERS = 1 /**< The bisector between the subject and each stranger. */
};

/** The two spaces that somebody has. */
enum pxm_cell_kind {
    PXM_CELL_PERSONAL = 0,     /**< To be kept free of strangers. */
    PXM_CELL_COMMUNICATION = 1 /**< Where companions should be. */
};

/** One convex polygon of a space, in either sense of rotation. */
typedef struct pxm_cell {
    uint32_t kind;        /**< A ::pxm_cell_kind. */
    uint32_t point_count; /**< Its corners. */
    double weight;        /**< Not negative. */
} pxm_cell;

/** Somebody in a frame. With zeros after the heading, a lone walker with spaces number 0. */
typedef struct pxm_subject {
    pxm_point position; /**< Metres. */
    double heading;  /**< Radians counter-clockwise from x. NaN faces the nearest other person. */
    double scale;    /**< Of the personal space, held from 0.01 to 100; 0 stands for 1. */
    int32_t group;   /**< Any number but 0 is a group. */
    uint32_t spaces; /**< The number of this person's spaces. */
} pxm_subject;

/** How comfort is measured. */
typedef struct pxm_comfort_options {
    uint32_t size;    /**< Set by pxm_comfort_options_init(). */
    uint32_t sharing; /**< A ::pxm_sharing. Group centres. */
} pxm_comfort_options;

/** Fills `options`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_comfort_options_init(pxm_comfort_options *options, size_t size);

/** Makes a measure whose spaces number 0 are the defaults, which are chosen, not surveyed. With
 * `walls`, which may be null, personal space that a wall hides is lost too, except for somebody
 * inside a wall. @since 1.0 */
PXM_API pxm_status pxm_comfort_create(const pxm_host *host, pxm_plan *walls,
                                      const pxm_comfort_options *options, pxm_comfort **comfort);

/** Lets go of a measure. @since 1.0 */
PXM_API void pxm_comfort_destroy(pxm_comfort *comfort);

/** Replaces spaces number `spaces`, or adds them as the next number. The corners of `cells` follow
 * each other in `points`. A kind of which no cell is given keeps the default. @since 1.0 */
PXM_API pxm_status pxm_comfort_set_spaces(pxm_comfort *comfort, uint32_t spaces,
                                          const pxm_point *points, size_t point_count,
                                          const pxm_cell *cells, size_t cell_count);

/** Writes the counts of corners and cells in spaces number `spaces`, and the spaces themselves if
 * both fit. On entry the counts are the capacities. @since 1.0 */
PXM_API pxm_status pxm_comfort_get_spaces(const pxm_comfort *comfort, uint32_t spaces,
                                          pxm_point *points, size_t *point_count, pxm_cell *cells,
                                          size_t *cell_count);

/** Measures one frame, at a cost in proportion to `count`. Either result may be null. Memory is
 * taken only for a larger or denser frame than any before. @since 1.0 */
PXM_API pxm_status pxm_comfort_measure(pxm_comfort *comfort, const pxm_subject *subjects,
                                       size_t count, double *personal, double *communication);

/** Gives the personal space that subject number `subject` keeps, as convex pieces in the world's
 * frame, each with the weight of its cell. Counts work as in pxm_comfort_get_spaces(). @since 1.0
 */
PXM_API pxm_status pxm_comfort_outline(pxm_comfort *comfort, const pxm_subject *subjects,
                                       size_t count, size_t subject, pxm_point *points,
                                       size_t *point_count, pxm_cell *cells, size_t *cell_count);

/** Measures every sample of some tracks; pxm_tracks_average() sums the results up. `spaces` has a
 * value for each person and `scales` for each sample, as in ::pxm_subject, or they are null. Null
 * `scales` takes the column `space_scale`, which a crowd records, if there is one. Either result
 * may be null.
 * @since 1.0 */
PXM_API pxm_status pxm_comfort_assess(pxm_comfort *comfort, const pxm_tracks *tracks,
                                      const uint32_t *spaces, const double *scales,
                                      double *personal, double *communication, size_t capacity,
                                      const pxm_progress *progress);

#ifdef __cplusplus
}
#endif
#endif
