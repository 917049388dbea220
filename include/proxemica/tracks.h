/** @file
 * Trajectories: reading and writing them, flow, density and speed, and from pixels to the ground.
 *
 * Samples are kept in order of person, then frame, whatever order they came in. People are in
 * order of id. Nothing is interpolated: in a frame without a sample, a person is absent.
 */
#ifndef PROXEMICA_TRACKS_H
#define PROXEMICA_TRACKS_H

#include <proxemica/lattice.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Where people were, frame by frame. Several threads may read it at once. */
typedef struct pxm_tracks pxm_tracks;

/** Units of length in a file. */
enum pxm_unit {
    PXM_UNIT_FROM_FILE = 0, /**< As the file states; an error if it does not. */
    PXM_UNIT_M = 1,         /**< Metres. */
    PXM_UNIT_CM = 2,        /**< Centimetres. */
    PXM_UNIT_MM = 3         /**< Millimetres. */
};

/** Formats that are written. */
enum pxm_tracks_format {
    PXM_FORMAT_PEDPY = 0, /**< PedPy's text: `id frame x y z`, with rate and unit in comments. */
    PXM_FORMAT_CSV = 1    /**< With names, times, groups and every further column. */
};

/** What samples are averaged over. */
enum pxm_grouping {
    PXM_BY_PERSON = 0, /**< One mean for each person. */
    PXM_BY_FRAME = 1,  /**< One for each frame of pxm_tracks_get_frames(). */
    PXM_BY_SITE = 2    /**< One for each cell of a grid. */
};

/** One person in one frame. */
typedef struct pxm_sample {
    int64_t id;         /**< The person's. */
    int64_t frame;      /**< Its time is `frame / fps`. */
    pxm_point position; /**< Metres. */
    double heading;     /**< Radians counter-clockwise from x, or NaN if it is not known. */
} pxm_sample;

/** One person's track. */
typedef struct pxm_person {
    int64_t id;            /**< As given if all ids are whole numbers, else 1, 2, 3 by name. */
    uint32_t first_sample; /**< Where the track starts among the samples. */
    uint32_t sample_count; /**< Its length. */
    int32_t group;         /**< From 1; 0 for a lone walker. */
    int32_t reserved;      /**< Zero. */
} pxm_person;

/** What a file does not say. A value here overrides the file, with a warning if they differ. */
typedef struct pxm_tracks_options {
    uint32_t size; /**< Set by pxm_tracks_options_init(). */
    uint32_t unit; /**< A ::pxm_unit; with a homography, that of its ground. From the file. */
    double fps;    /**< Frames a second; 0 takes them from the file. 0. */
} pxm_tracks_options;

/** The extent of some tracks. */
typedef struct pxm_tracks_info {
    uint32_t size;         /**< Set by pxm_tracks_info_init(). */
    uint32_t sample_count; /**< Samples. */
    uint32_t person_count; /**< People. */
    uint32_t frame_count;  /**< Frames that have a sample. */
    uint32_t group_count;  /**< Groups of two or more. */
    uint32_t column_count; /**< Further columns. */
    int64_t frame_step;    /**< The median number of frames from a sample to the next. */
    double fps;            /**< Frames a second. */
} pxm_tracks_info;

/** Where and when to measure. */
typedef struct pxm_gauge {
    uint32_t size;         /**< Set by pxm_gauge_init(). */
    uint32_t speed_frames; /**< As for pxm_tracks_get_velocities(). 5. */
    int64_t first_frame;   /**< By default that of the tracks. */
    int64_t last_frame;    /**< By default that of the tracks. */
    pxm_point line_from;   /**< One end of the line for the flow. */
    pxm_point line_to;     /**< The other. By default the same, for no line. */
} pxm_gauge;

/** What a gauge shows. Values that cannot be had are NaN. */
typedef struct pxm_reading {
    uint32_t size;         /**< Set by pxm_reading_init(). */
    uint32_t crossings;    /**< First crossings after the first frame, up to the last. */
    double flow;           /**< Those, a second. */
    double density;        /**< People a square metre in the area, mean over the frames. */
    double speed;          /**< Mean in the area, then over the frames with somebody in it. */
    double median_seconds; /**< From a person's first sample to their last, over everybody. */
} pxm_reading;

/** A camera's orientation, as in the collinearity equations. It looks along its own -z. */
typedef struct pxm_camera {
    uint32_t size;             /**< Set by pxm_camera_init(). */
    uint32_t reserved;         /**< Zero. */
    double position[3];        /**< X0, Y0, Z0. */
    double rotation[9];        /**< From the camera's axes to the world's, row by row. Identity. */
    pxm_point principal_point; /**< In image units, with the image's y up. */
    double focal_length;       /**< In image units. 1. */
} pxm_camera;

/** Fills `options`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_tracks_options_init(pxm_tracks_options *options, size_t size);

/** Prepares `info`, of `size` bytes. @since 1.0 */
PXM_API void pxm_tracks_info_init(pxm_tracks_info *info, size_t size);

/** Fills `gauge`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_gauge_init(pxm_gauge *gauge, size_t size);

/** Prepares `reading`, of `size` bytes. @since 1.0 */
PXM_API void pxm_reading_init(pxm_reading *reading, size_t size);

/** Fills `camera`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_camera_init(pxm_camera *camera, size_t size);

/** Makes tracks from samples in any order. Two for one person and frame are refused, unless they
 * are at one place. @since 1.0 */
PXM_API pxm_status pxm_tracks_create(const pxm_host *host, const pxm_sample *samples, size_t count,
                                     double fps, pxm_tracks **tracks);

/** Reads Jülich or PeTrack text, ETH or UCY obsmat, Vadere footsteps, or a table with named
 * columns. With `homography`, which may be null, positions are pixels. @since 1.0 */
PXM_API pxm_status pxm_tracks_load(const pxm_host *host, const char *path,
                                   const pxm_tracks_options *options, const double homography[9],
                                   pxm_tracks **tracks);

/** As pxm_tracks_load(), from text in memory. @since 1.0 */
PXM_API pxm_status pxm_tracks_from_text(const pxm_host *host, const char *text,
                                        const pxm_tracks_options *options,
                                        const double homography[9], pxm_tracks **tracks);

/** Writes a file in a ::pxm_tracks_format. A failure leaves an old file whole. @since 1.0 */
PXM_API pxm_status pxm_tracks_save(const pxm_tracks *tracks, const char *path, uint32_t format);

/** Lets go of tracks. @since 1.0 */
PXM_API void pxm_tracks_destroy(pxm_tracks *tracks);

/** What was doubtful in the input, one line each; empty if nothing was. It holds until the tracks
 * change. @since 1.0 */
PXM_API const char *pxm_tracks_warnings(const pxm_tracks *tracks);

/** Replaces the groups: person `ids[i]` is in group `groups[i]`, where 0 is none. Groups that share
 * somebody become one, and a group of one is a lone walker. @since 1.0 */
PXM_API pxm_status pxm_tracks_set_groups(pxm_tracks *tracks, const int64_t *ids,
                                         const int64_t *groups, size_t count);

/** As pxm_tracks_set_groups(), from a file with the ids of one group on each line. Ids that have no
 * track are passed over with a warning. @since 1.0 */
PXM_API pxm_status pxm_tracks_load_groups(pxm_tracks *tracks, const char *path);

/** Adds or replaces a further column, with a value for each sample; NaN is an empty cell. With
 * `label_count` above 0 it is a column of text, and the values are places in `labels`. @since 1.0
 */
PXM_API pxm_status pxm_tracks_set_column(pxm_tracks *tracks, const char *name, const double *values,
                                         size_t count, const char *const *labels,
                                         size_t label_count);

/** Removes a further column. Those after it move up. @since 1.0 */
PXM_API pxm_status pxm_tracks_remove_column(pxm_tracks *tracks, const char *name);

/** Writes the values of further column number `column`. @since 1.0 */
PXM_API pxm_status pxm_tracks_get_column(const pxm_tracks *tracks, uint32_t column, double *values,
                                         size_t capacity);

/** The number of the further column with this name, or one past the last. @since 1.0 */
PXM_API uint32_t pxm_tracks_find_column(const pxm_tracks *tracks, const char *name);

/** The name of a further column, or null past the last. @since 1.0 */
PXM_API const char *pxm_tracks_column_name(const pxm_tracks *tracks, uint32_t column);

/** A label of a column of text, or null past the last. @since 1.0 */
PXM_API const char *pxm_tracks_column_label(const pxm_tracks *tracks, uint32_t column,
                                            uint32_t label);

/** The id of person number `person` as text, or null past the last. @since 1.0 */
PXM_API const char *pxm_tracks_person_name(const pxm_tracks *tracks, uint32_t person);

/** Tells the extent. @since 1.0 */
PXM_API pxm_status pxm_tracks_get_info(const pxm_tracks *tracks, pxm_tracks_info *info);

/** Writes every sample. A heading that was not given is that of the motion from 0.4 s before to
 * 0.4 s after, held while slower than 0.2 m/s; it stays NaN for somebody who never walks.
 * @since 1.0 */
PXM_API pxm_status pxm_tracks_get_samples(const pxm_tracks *tracks, pxm_sample *samples,
                                          size_t capacity);

/** Writes every person. @since 1.0 */
PXM_API pxm_status pxm_tracks_get_people(const pxm_tracks *tracks, pxm_person *people,
                                         size_t capacity);

/** Writes the frames that have a sample, rising. @since 1.0 */
PXM_API pxm_status pxm_tracks_get_frames(const pxm_tracks *tracks, int64_t *frames,
                                         size_t capacity);

/** Writes each sample's velocity: the displacement from `frames` frames before it to as many after,
 * as far as the track reaches, or else between the samples next to it. A track of one sample has
 * NaN. @since 1.0 */
PXM_API pxm_status pxm_tracks_get_velocities(const pxm_tracks *tracks, uint32_t frames,
                                             pxm_point *velocities, size_t capacity);

/** Writes for each person the time of their first sample beyond a line, or NaN if they never cross
 * it. Stopping on the line is no crossing yet. @since 1.0 */
PXM_API pxm_status pxm_tracks_get_crossings(const pxm_tracks *tracks, const pxm_point line[2],
                                            double *seconds, size_t capacity);

/** Measures flow over the gauge's line, and density and speed within `area`, which may be null.
 * @since 1.0 */
PXM_API pxm_status pxm_tracks_measure(const pxm_tracks *tracks, const pxm_gauge *gauge,
                                      const pxm_plan *area, pxm_reading *reading);

/** Averages `values`, one for each sample, by a ::pxm_grouping; `grid` is for ::PXM_BY_SITE. NaN
 * values are left out, and a mean of nothing is NaN. `counts` gets the samples in each mean.
 * @since 1.0 */
PXM_API pxm_status pxm_tracks_average(const pxm_tracks *tracks, const double *values, size_t count,
                                      uint32_t grouping, const pxm_lattice *grid, double *means,
                                      uint32_t *counts, size_t capacity);

/** Times how long each pair is within each band of distance: band b is above `bounds[b]` and up to
 * `bounds[b + 1]`, and the first includes its lower bound. `pair_count` gets the number of pairs
 * that are ever within a band. If they fit, `pairs` gets two person numbers for each, in rising
 * order, and `seconds` `bound_count - 1` times. @since 1.0 */
PXM_API pxm_status pxm_tracks_time_pairs(const pxm_tracks *tracks, const double *bounds,
                                         size_t bound_count, uint32_t *pairs, double *seconds,
                                         size_t capacity, size_t *pair_count,
                                         const pxm_progress *progress);

/** Fits the matrix, row by row, that takes `image` points to `ground` points, by normalised least
 * squares. It needs four points of which no three are on a line. `residuals`, if not null, gets
 * each point's error on the ground. @since 1.0 */
PXM_API pxm_status pxm_homography_fit(const pxm_point *image, const pxm_point *ground, size_t count,
                                      double homography[9], double *residuals);

/** Reads a 3 x 3 matrix, or fits one to a table of control points with the columns
 * `pixel_x,pixel_y,x,y`. `count` gets the number of points, and `residuals` as many as fit.
 * @since 1.0 */
PXM_API pxm_status pxm_homography_load(const pxm_host *host, const char *path, double homography[9],
                                       double *residuals, size_t capacity, size_t *count);

/** Maps points from the image to the ground, or with `inverse` 1 back. `mapped` may be `points`.
 * A point on the horizon is refused. @since 1.0 */
PXM_API pxm_status pxm_homography_apply(const double homography[9], uint32_t inverse,
                                        const pxm_point *points, size_t count, pxm_point *mapped);

/** Finds where the rays through `pixels` meet the level plane at `height`. @since 1.0 */
PXM_API pxm_status pxm_camera_to_ground(const pxm_camera *camera, const pxm_point *pixels,
                                        size_t count, double height, pxm_point *ground);

/** Finds points seen by two cameras: `xyz` gets three numbers for each, midway between the two
 * rays, and `gaps`, if not null, how far the rays miss each other. @since 1.0 */
PXM_API pxm_status pxm_camera_triangulate(const pxm_camera *first, const pxm_point *first_pixels,
                                          const pxm_camera *second, const pxm_point *second_pixels,
                                          size_t count, double *xyz, double *gaps);

#ifdef __cplusplus
}
#endif
#endif
