/** @file
 * Trajectories: reading and writing them, measuring flow, density and speed, and turning pixels
 * into metres.
 *
 * A *sample* is one person's position in one *frame*, and a ::pxm_tracks holds all the samples of a
 * recording or a simulation. Here two people cross a line:
 *
 * @code
 * #include <proxemica/tracks.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     const char *csv = "id,time,x (m),y (m)\n"
 *                       "1,0,0.0,1\n1,1,1.3,1\n1,2,2.6,1\n"
 *                       "2,0,0.8,2\n2,1,2.2,2\n2,2,3.6,2\n";
 *     pxm_tracks *tracks = NULL;
 *     pxm_gauge gauge;
 *     pxm_gauge_init(&gauge, sizeof gauge);
 *     gauge.line_from = (pxm_point){2, 0};
 *     gauge.line_to = (pxm_point){2, 3};
 *     pxm_reading reading;
 *     pxm_reading_init(&reading, sizeof reading);
 *
 *     const int failed = pxm_tracks_from_text(NULL, csv, NULL, NULL, &tracks) ||
 *                        pxm_tracks_measure(tracks, &gauge, NULL, &reading);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("%u crossings, %.1f people a second\n", reading.crossings, reading.flow);
 *     pxm_tracks_destroy(tracks);
 *     return failed;
 * }
 * @endcode
 *
 * People are kept in order of id, and a *person number* is an index into that order, from 0.
 * Samples are kept in order of person, then of frame, whatever order they came in; every array with
 * a value for each sample has that order. Gaps are not filled: in a frame without a sample, a
 * person is absent.
 *
 * An *extra column* holds one more value for each sample, such as an age or a comfort. Columns of a
 * file that the library does not use are kept as extra columns, numbered from 0.
 *
 * Since version 1.1, an extra column named `floor` says which floor each sample is on, as a number
 * or a label. No measure mixes floors: people on different ones are no neighbours, and a line, an
 * area or a map that has people of several is refused unless one is chosen.
 */
#ifndef PROXEMICA_TRACKS_H
#define PROXEMICA_TRACKS_H

#include <proxemica/lattice.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Where people were, frame by frame. Several threads may read it at once, as long as none changes
 * it.
 */
typedef struct pxm_tracks pxm_tracks;

/**
 * Writes one file of tracks piece by piece, so that a long run need not be kept in memory. One
 * thread at a time may use it. Since version 1.1.
 */
typedef struct pxm_tracks_writer pxm_tracks_writer;

/** The unit of length in a file. Positions are converted to metres as they are read. */
enum pxm_unit {
    /** The unit that the file states. It is an error if it states none. */
    PXM_UNIT_FROM_FILE = 0,
    /** Metres. */
    PXM_UNIT_M = 1,
    /** Centimetres. */
    PXM_UNIT_CM = 2,
    /** Millimetres. */
    PXM_UNIT_MM = 3,
    /** Feet. Since version 1.1. */
    PXM_UNIT_FT = 4
};

/** The layouts of text that pxm_tracks_load() reads; docs/formats.md describes them. Since
 * version 1.1. */
enum pxm_tracks_layout {
    /** Whichever one fits the file. It is an error if none or several do. */
    PXM_LAYOUT_FROM_FILE = 0,
    /** Any table whose columns are named, by its header or by pxm_tracks_options::columns. */
    PXM_LAYOUT_TABLE = 1,
    /** `id frame x y`, as from Jülich, PeTrack and PedPy. */
    PXM_LAYOUT_JUELICH = 2,
    /** `frame id x y` in metres, as in TrajNet and most work on trajectory prediction. */
    PXM_LAYOUT_TRAJNET = 3,
    /** The obsmat of ETH and UCY. */
    PXM_LAYOUT_OBSMAT = 4,
    /** Vadere's footsteps, which are interpolated to frames. */
    PXM_LAYOUT_VADERE = 5,
    /** Pathfinder's CSV. */
    PXM_LAYOUT_PATHFINDER = 6,
    /** Viswalk's pedestrian record. */
    PXM_LAYOUT_VISWALK = 7,
    /** The CSV of crowd:it. */
    PXM_LAYOUT_CROWDIT = 8,
    /** The tracks of inD and its sister data sets, without their motor vehicles. */
    PXM_LAYOUT_IND = 9,
    /** The ATC shopping centre's CSV. */
    PXM_LAYOUT_ATC = 10,
    /** The boxes of MOTChallenge, taken at the feet. They need a homography. */
    PXM_LAYOUT_MOT = 11,
    /** The boxes of the Stanford Drone Dataset, likewise. */
    PXM_LAYOUT_SDD = 12
};

/** The formats that pxm_tracks_save() and a ::pxm_tracks_writer write. */
enum pxm_tracks_format {
    /** The text that PedPy reads: `id frame x y z`, with the frame rate and unit in comments. It
     * keeps positions only, and if there are floors also `z` and the floor as a number. */
    PXM_FORMAT_PEDPY = 0,
    /** CSV, which also keeps names, times, headings, groups and every extra column. */
    PXM_FORMAT_CSV = 1
};

/** What pxm_tracks_average() gives a mean for. */
enum pxm_grouping {
    /** Each person, in the order of pxm_tracks_get_people(). */
    PXM_BY_PERSON = 0,
    /** Each frame, in the order of pxm_tracks_get_frames(). */
    PXM_BY_FRAME = 1,
    /** Each site of a grid, which makes a map. Samples outside the grid are left out. */
    PXM_BY_SITE = 2
};

/** One person in one frame. */
typedef struct pxm_sample {
    /** The person's id. Any number. */
    int64_t id;
    /** The number of the frame, within 1e15 of 0. Its time in seconds is `frame / fps`. */
    int64_t frame;
    /** Where the person is. */
    pxm_point position;
    /** The direction they face, in radians, or NaN if it is not known. Note that 0 means facing
     * along x. */
    double heading;
} pxm_sample;

/** One person's track, from pxm_tracks_get_people(). */
typedef struct pxm_person {
    /** The id as it was given, if all ids are whole numbers. Otherwise people are sorted by name,
     * shorter names first, and get 1, 2, 3 and so on; pxm_tracks_person_name() has the names. */
    int64_t id;
    /** The index of the person's first sample among all samples. */
    uint32_t first_sample;
    /** The number of their samples, which follow each other. */
    uint32_t sample_count;
    /** Their group, numbered from 1, or 0 for a lone person. */
    int32_t group;
    /** Must be zero. */
    int32_t reserved;
} pxm_person;

/**
 * What a file does not state. If it does state its unit or frame rate, a value here wins, with a
 * warning if the two differ.
 */
typedef struct pxm_tracks_options {
    /** The size of this struct in bytes. Set by pxm_tracks_options_init(). */
    uint32_t size;
    /** A ::pxm_unit. With a homography it is the unit of the ground coordinates, and
     * ::PXM_UNIT_FROM_FILE means metres. Default: ::PXM_UNIT_FROM_FILE. */
    uint32_t unit;
    /** The frame rate, from 1e-6 to 1e6 frames a second. Default: 0, which takes it from the file's
     * comments or times. */
    double fps;
    /** A ::pxm_tracks_layout. Default: ::PXM_LAYOUT_FROM_FILE. Since version 1.1. */
    uint32_t layout;
    /** Must be zero. */
    uint32_t reserved;
    /** Which column is which: all in order, as in `frame,id,_,x,y`; or some by title or by position
     * from 1, as in `id=Ped,x=3,y=4`. See docs/formats.md. Default: null, which goes by the layout.
     * Since version 1.1. */
    const char *columns;
} pxm_tracks_options;

/** The size of some tracks, from pxm_tracks_get_info(). */
typedef struct pxm_tracks_info {
    /** The size of this struct in bytes. Set by pxm_tracks_info_init(). */
    uint32_t size;
    /** The number of samples. */
    uint32_t sample_count;
    /** The number of people. */
    uint32_t person_count;
    /** The number of frames that have a sample. */
    uint32_t frame_count;
    /** The number of groups of two or more people. */
    uint32_t group_count;
    /** The number of extra columns. */
    uint32_t column_count;
    /** The median number of frames from a person's sample to their next: 1 if every frame was
     * recorded. */
    int64_t frame_step;
    /** The frame rate, in frames a second. */
    double fps;
    /** The ::pxm_tracks_layout in which the tracks were read, or 0 if they were not. Since
     * version 1.1. */
    uint32_t layout;
    /** The ::pxm_unit in which they were read; 0 also for pixels. Since version 1.1. */
    uint32_t unit;
} pxm_tracks_info;

/** The period and the measurement line for pxm_tracks_measure(). */
typedef struct pxm_gauge {
    /** The size of this struct in bytes. Set by pxm_gauge_init(). */
    uint32_t size;
    /** Speeds are taken over this many frames before and after each sample, as in
     * pxm_tracks_get_velocities(). Default: 5. */
    uint32_t speed_frames;
    /** The first frame of the period. Default: `INT64_MIN`, which stands for the first frame of the
     * tracks. */
    int64_t first_frame;
    /** The last frame of the period. Default: `INT64_MAX`, which stands for the last frame of the
     * tracks. */
    int64_t last_frame;
    /** One end of the line across which the flow is counted. Default: (0, 0). */
    pxm_point line_from;
    /** Its other end. If the two are equal, no flow is measured. Default: (0, 0). */
    pxm_point line_to;
    /** The floor that the line and the area lie on, as a value of the column `floor`: for a label,
     * its number. Default: NaN, for whichever one has people there. Since version 1.1. */
    double floor;
} pxm_gauge;

/** Flow, density and speed, from pxm_tracks_measure(). */
typedef struct pxm_reading {
    /** The size of this struct in bytes. Set by pxm_reading_init(). */
    uint32_t size;
    /** The number of people who first cross the line, in either direction, after `first_frame` and
     * no later than `last_frame`. */
    uint32_t crossings;
    /** `crossings` divided by the duration of the period, in people a second. NaN without a line,
     * or for a period of one frame. */
    double flow;
    /** The number of people in the area divided by its size (the classic density), as a mean over
     * the period, in people a square metre. NaN without an area. */
    double density;
    /** The mean speed in m/s of the people in the area, averaged over the frames in which somebody
     * is there. NaN without an area, or if nobody is ever in it. */
    double speed;
    /** The median time from a person's first sample to their last. It covers everybody, whatever
     * the period and the area. */
    double median_seconds;
} pxm_reading;

/**
 * A pinhole camera of known position and orientation, as in the collinearity equations of
 * photogrammetry.
 *
 * It looks along its own -z axis, with the image's x to the right and its y up, so by default it
 * looks straight down. Image coordinates may be in any one unit, such as pixels. If rows of pixels
 * count downwards, negate them.
 */
typedef struct pxm_camera {
    /** The size of this struct in bytes. Set by pxm_camera_init(). */
    uint32_t size;
    /** Must be zero. */
    uint32_t reserved;
    /** The centre of projection (X0, Y0, Z0) in the world, in metres, with Z up. Default: zeros. */
    double position[3];
    /** The 3 x 3 rotation matrix from the camera's axes to the world's, row by row. It must be
     * orthonormal to within 0.001. Default: the identity. */
    double rotation[9];
    /** Where the optical axis meets the image, in image units. Default: (0, 0). */
    pxm_point principal_point;
    /** The focal length in image units, from 1e-9 to 1e9. Default: 1. */
    double focal_length;
} pxm_camera;

/**
 * Fills a ::pxm_tracks_options with the defaults.
 *
 * @param[out] options The struct to initialise.
 * @param size `sizeof(pxm_tracks_options)`.
 * @since 1.0
 */
PXM_API void pxm_tracks_options_init(pxm_tracks_options *options, size_t size);

/**
 * Prepares a ::pxm_tracks_info for pxm_tracks_get_info() to fill.
 *
 * @param[out] info The struct to initialise.
 * @param size `sizeof(pxm_tracks_info)`.
 * @since 1.0
 */
PXM_API void pxm_tracks_info_init(pxm_tracks_info *info, size_t size);

/**
 * Fills a ::pxm_gauge with the defaults.
 *
 * @param[out] gauge The struct to initialise.
 * @param size `sizeof(pxm_gauge)`.
 * @since 1.0
 */
PXM_API void pxm_gauge_init(pxm_gauge *gauge, size_t size);

/**
 * Prepares a ::pxm_reading for pxm_tracks_measure() to fill.
 *
 * @param[out] reading The struct to initialise.
 * @param size `sizeof(pxm_reading)`.
 * @since 1.0
 */
PXM_API void pxm_reading_init(pxm_reading *reading, size_t size);

/**
 * Fills a ::pxm_camera with the defaults.
 *
 * @param[out] camera The struct to initialise.
 * @param size `sizeof(pxm_camera)`.
 * @since 1.0
 */
PXM_API void pxm_camera_init(pxm_camera *camera, size_t size);

/**
 * Makes tracks from an array of samples.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param samples The samples, in any order. One that repeats another's person, frame and position
 *     is dropped, with a warning.
 * @param count The number of samples, at most ::PXM_MAX_SAMPLES.
 * @param fps The frame rate, from 1e-6 to 1e6 frames a second.
 * @param[out] tracks Receives the new tracks.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, or
 *     ::PXM_ERROR_FORMAT if a person is at two positions in one frame.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_create(const pxm_host *host, const pxm_sample *samples, size_t count,
                                     double fps, pxm_tracks **tracks);

/**
 * Reads tracks from a text file, whose format is recognised from its contents.
 *
 * It reads each ::pxm_tracks_layout. What a file does not state is tested against how its people
 * move: a reading is taken only if it alone is plausible. Look at pxm_tracks_warnings() afterwards.
 *
 * A table needs the columns `id`, `x`, `y`, and `frame` or `time`, and may have `heading` and
 * `group`. A title, or a row under the header, may give a unit, as in `x (cm)` or `heading (deg)`.
 * An empty `group` cell or -1 marks a lone person; in a file that has neither, 0 does. Only people
 * in the same frame see each other.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param path The file to read.
 * @param options What the file does not state, or null to take all from the file.
 * @param homography Null if the file holds positions on the ground. If it holds pixels, the matrix
 *     that takes them to the ground, as from pxm_homography_fit().
 * @param[out] tracks Receives the new tracks.
 * @return ::PXM_OK, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_FILE, or
 *     - ::PXM_ERROR_FORMAT if the file is malformed, has no samples, or has a person at two
 *       positions in one frame;
 *     - ::PXM_ERROR_ARGUMENT, also if neither the file nor `options` gives the unit or the frame
 *       rate.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_load(const pxm_host *host, const char *path,
                                   const pxm_tracks_options *options, const double homography[9],
                                   pxm_tracks **tracks);

/**
 * Reads tracks from text in memory, as pxm_tracks_load() does from a file.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param text The text, as a null-terminated string.
 * @param options What the text does not state, or null to take all from the text.
 * @param homography The matrix that takes pixels to the ground, or null.
 * @param[out] tracks Receives the new tracks.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_FORMAT.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_from_text(const pxm_host *host, const char *text,
                                        const pxm_tracks_options *options,
                                        const double homography[9], pxm_tracks **tracks);

/**
 * Returns which columns the tracks were read from, in the form of pxm_tracks_options::columns.
 *
 * @param tracks The tracks.
 * @return The text, which lives as long as they do. It is empty if they were not read.
 * @since 1.1
 */
PXM_API const char *pxm_tracks_columns_read(const pxm_tracks *tracks);

/**
 * Writes tracks to a file, in metres. For tracks that come in pieces, see
 * pxm_tracks_writer_create().
 *
 * @param tracks The tracks.
 * @param path The file to write.
 * @param format A ::pxm_tracks_format.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_FILE.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_save(const pxm_tracks *tracks, const char *path, uint32_t format);

/**
 * Starts a file of tracks that is written piece by piece, in metres.
 *
 * The rows go to a draft beside the file, whose name ends in `.part`. A file that exists stays as
 * it is until pxm_tracks_writer_finish(). A pipe or a device is written directly.
 *
 * To stream a crowd, call these every so many steps: pxm_crowd_get_tracks(),
 * pxm_tracks_writer_append(), pxm_tracks_destroy() and pxm_crowd_clear_records().
 *
 * @param host The allocator for the new handle, or null for the default.
 * @param path The file to write.
 * @param format A ::pxm_tracks_format.
 * @param[out] writer Receives the new writer.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_FILE.
 * @since 1.1
 */
PXM_API pxm_status pxm_tracks_writer_create(const pxm_host *host, const char *path, uint32_t format,
                                            pxm_tracks_writer **writer);

/**
 * Writes the samples of some tracks after those so far. The writer's memory depends on the last
 * piece alone, and the file may have any number of samples.
 *
 * An id means the same person in every piece. Those who share a group in any piece share one in the
 * file.
 *
 * In CSV, a column that a piece lacks gets empty cells. If a piece brings a new one, the draft is
 * copied once to make room for it. A pipe or a device cannot be copied, so it always gets `heading`
 * and `group`, and a new extra column is refused. PedPy's text needs ids that are whole numbers,
 * and the column `floor` from the first piece on, if at all.
 *
 * @param writer The writer.
 * @param tracks The next piece, which may be empty. Its frame rate must be that of the first. It
 *     should not repeat a person's frame from an earlier piece; that is not checked.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, or
 *     ::PXM_ERROR_FILE, after which the draft is removed and the writer can only be destroyed.
 * @since 1.1
 */
PXM_API pxm_status pxm_tracks_writer_append(pxm_tracks_writer *writer, const pxm_tracks *tracks);

/**
 * Puts the draft in the place of the file, in one step. Nothing can be appended afterwards.
 *
 * @param writer The writer. It needs at least one piece.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_FILE.
 * @since 1.1
 */
PXM_API pxm_status pxm_tracks_writer_finish(pxm_tracks_writer *writer);

/**
 * Releases a writer. If it has not finished, its draft is removed, and the file stays as it was.
 *
 * @param writer The writer, or null to do nothing.
 * @since 1.1
 */
PXM_API void pxm_tracks_writer_destroy(pxm_tracks_writer *writer);

/**
 * Releases tracks.
 *
 * @param tracks The tracks, or null to do nothing.
 * @since 1.0
 */
PXM_API void pxm_tracks_destroy(pxm_tracks *tracks);

/**
 * Returns what was doubtful in the input, such as speeds that suggest a wrong unit.
 *
 * @param tracks The tracks, or null.
 * @return One line for each warning, or an empty string. It is valid until the tracks are changed
 *     or destroyed.
 * @since 1.0
 */
PXM_API const char *pxm_tracks_warnings(const pxm_tracks *tracks);

/**
 * Says who walks with whom, replacing all earlier groups.
 *
 * Groups that share a person are merged, and a group of one is a lone person. The groups are then
 * numbered afresh from 1.
 *
 * @param tracks The tracks.
 * @param ids The ids of people. Those who are not listed become lone.
 * @param groups The group of each: any number, or 0 for none.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, or
 *     ::PXM_ERROR_STALE if an id has no track.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_set_groups(pxm_tracks *tracks, const int64_t *ids,
                                         const int64_t *groups, size_t count);

/**
 * Reads the groups from a file, and sets them as pxm_tracks_set_groups() does.
 *
 * @param tracks The tracks.
 * @param path A text file with the ids of one group on each line, or a table with the columns
 *     `group` and `id`. Ids that have no track are skipped, with a warning.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_FILE,
 *     or ::PXM_ERROR_FORMAT if the file is not text, or none of its ids has a track.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_load_groups(pxm_tracks *tracks, const char *path);

/**
 * Adds an extra column, or replaces the one of the same name.
 *
 * A column holds numbers, or with `labels` text. A column of text stores, for each sample, an index
 * into its labels.
 *
 * @param tracks The tracks.
 * @param name The name of the column. It must not be empty, nor `id`, `frame`, `time`, `x`, `y`,
 *     `heading`, `group` or `xy_unit`.
 * @param values For each sample a number, or the index of its label. NaN is an empty cell.
 * @param count The number of values, which must be pxm_tracks_info::sample_count.
 * @param labels The different texts of a column of text, or null for a column of numbers.
 * @param label_count The number of labels; 0 for a column of numbers.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_LIMIT.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_set_column(pxm_tracks *tracks, const char *name, const double *values,
                                         size_t count, const char *const *labels,
                                         size_t label_count);

/**
 * Removes an extra column. The numbers of those after it go down by one.
 *
 * @param tracks The tracks.
 * @param name The name of the column, which must exist.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_remove_column(pxm_tracks *tracks, const char *name);

/**
 * Gets the values of an extra column.
 *
 * @param tracks The tracks.
 * @param column The number of the column, as from pxm_tracks_find_column().
 * @param[out] values Receives for each sample a number, or an index for pxm_tracks_column_label().
 *     NaN is an empty cell.
 * @param capacity The length of `values`, at least pxm_tracks_info::sample_count.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_get_column(const pxm_tracks *tracks, uint32_t column, double *values,
                                         size_t capacity);

/**
 * Finds an extra column by its name.
 *
 * @param tracks The tracks.
 * @param name The exact name.
 * @return The number of the column, or pxm_tracks_info::column_count if there is none of that name.
 * @since 1.0
 */
PXM_API uint32_t pxm_tracks_find_column(const pxm_tracks *tracks, const char *name);

/**
 * Returns the name of an extra column.
 *
 * @param tracks The tracks.
 * @param column The number of the column.
 * @return The name, or null if there is no such column. It is valid until the tracks are changed or
 *     destroyed.
 * @since 1.0
 */
PXM_API const char *pxm_tracks_column_name(const pxm_tracks *tracks, uint32_t column);

/**
 * Returns one label of an extra column of text.
 *
 * @param tracks The tracks.
 * @param column The number of the column.
 * @param label The index of the label, from 0.
 * @return The label, or null if there is no such label; a column of numbers has none. It is valid
 *     until the tracks are changed or destroyed.
 * @since 1.0
 */
PXM_API const char *pxm_tracks_column_label(const pxm_tracks *tracks, uint32_t column,
                                            uint32_t label);

/**
 * Returns a person's id as text. This is how to get ids that were words in the file.
 *
 * @param tracks The tracks.
 * @param person The person number, from 0.
 * @return The name, or null if there is no such person. It is valid until the tracks are destroyed.
 * @since 1.0
 */
PXM_API const char *pxm_tracks_person_name(const pxm_tracks *tracks, uint32_t person);

/**
 * Gets the size and frame rate of the tracks.
 *
 * @param tracks The tracks.
 * @param[out] info Receives them. Call pxm_tracks_info_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_get_info(const pxm_tracks *tracks, pxm_tracks_info *info);

/**
 * Gets every sample.
 *
 * A heading that was not given is the direction of motion from 0.4 s before the sample to 0.4 s
 * after it. Somebody slower than 0.2 m/s keeps their last heading, or before their first steps
 * faces the way they will go. It stays NaN only for somebody who never walks.
 *
 * @param tracks The tracks.
 * @param[out] samples Receives the samples, by person and then by frame.
 * @param capacity The length of `samples`, at least pxm_tracks_info::sample_count.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_MEMORY.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_get_samples(const pxm_tracks *tracks, pxm_sample *samples,
                                          size_t capacity);

/**
 * Gets every person's id, group and range of samples.
 *
 * @param tracks The tracks.
 * @param[out] people Receives the people, by rising id.
 * @param capacity The length of `people`, at least pxm_tracks_info::person_count.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_get_people(const pxm_tracks *tracks, pxm_person *people,
                                         size_t capacity);

/**
 * Gets the numbers of the frames that have a sample.
 *
 * @param tracks The tracks.
 * @param[out] frames Receives the frame numbers, in rising order.
 * @param capacity The length of `frames`, at least pxm_tracks_info::frame_count.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_get_frames(const pxm_tracks *tracks, int64_t *frames,
                                         size_t capacity);

/**
 * Estimates the velocity at every sample, by a central difference.
 *
 * The difference is taken between the person's first and last samples within a window round the
 * sample. If the window holds no other sample, their previous and next samples are used.
 *
 * @param tracks The tracks.
 * @param frames How far the window reaches to each side, in frames. A wider one smooths more.
 * @param[out] velocities Receives the velocity at each sample in m/s, or NaN for a person with only
 *     one sample.
 * @param capacity The length of `velocities`, at least pxm_tracks_info::sample_count.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_get_velocities(const pxm_tracks *tracks, uint32_t frames,
                                             pxm_point *velocities, size_t capacity);

/**
 * Finds when each person first crosses a line, in either direction.
 *
 * @param tracks The tracks.
 * @param line The two ends of the line, which must differ.
 * @param[out] seconds Receives for each person the time of their first sample beyond the line, or
 *     NaN if they never cross it. A sample exactly on the line is not yet beyond it.
 * @param capacity The length of `seconds`, at least pxm_tracks_info::person_count.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_get_crossings(const pxm_tracks *tracks, const pxm_point line[2],
                                            double *seconds, size_t capacity);

/**
 * As pxm_tracks_get_crossings(), for a line on one floor. A step from one floor to another counts
 * on both.
 *
 * @param tracks The tracks.
 * @param floor The floor, as pxm_gauge::floor.
 * @param line The two ends of the line, which must differ.
 * @param[out] seconds Receives for each person the time of their first sample beyond the line, or
 *     NaN if they never cross it.
 * @param capacity The length of `seconds`, at least pxm_tracks_info::person_count.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_tracks_get_crossings_on(const pxm_tracks *tracks, double floor,
                                               const pxm_point line[2], double *seconds,
                                               size_t capacity);

/**
 * Measures the flow across a line, and the density and speed in an area: one point of a fundamental
 * diagram.
 *
 * @param tracks The tracks. They need at least one sample.
 * @param gauge The period and the line, or null for all frames and no line.
 * @param area The measurement area, or null for no density and speed.
 * @param[out] reading Receives the results. Call pxm_reading_init() on it first.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_MEMORY.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_measure(const pxm_tracks *tracks, const pxm_gauge *gauge,
                                      const pxm_plan *area, pxm_reading *reading);

/**
 * Averages a value of each sample, such as its comfort, by person, by frame or by site.
 *
 * @param tracks The tracks.
 * @param values One value for each sample. NaN values are left out, which is how a map is kept to
 *     one floor.
 * @param count The number of values, which must be pxm_tracks_info::sample_count.
 * @param grouping A ::pxm_grouping.
 * @param grid The grid for ::PXM_BY_SITE. Otherwise it is not used, and may be null.
 * @param[out] means Receives the mean for each person, frame or site; NaN where there is no value.
 * @param[out] counts Receives the number of values in each mean.
 * @param capacity The length of `means` and of `counts`, at least the number of people, frames or
 *     sites.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_average(const pxm_tracks *tracks, const double *values, size_t count,
                                      uint32_t grouping, const pxm_lattice *grid, double *means,
                                      uint32_t *counts, size_t capacity);

/**
 * Measures how long each pair of people spends within each band of distance: their contact time.
 *
 * Band b holds distances above `bounds[b]` and up to `bounds[b + 1]`; the first band includes its
 * lower bound. Each frame in which both have a sample counts as `frame_step / fps` seconds. Only
 * pairs that are ever within a band are listed.
 *
 * If there are more pairs than `capacity`, only `pair_count` is written, and the call still
 * succeeds. So call it with a `capacity` of 0 to learn the size, and then again. Each call costs a
 * search for the neighbours of every sample.
 *
 * @param tracks The tracks.
 * @param bounds The bounds of the bands in metres: not negative, and strictly rising.
 * @param bound_count The number of bounds, from 2 to 65.
 * @param[out] pairs Receives two person numbers for each pair, the lower first, with the pairs in
 *     rising order. It needs room for `2 * capacity` numbers.
 * @param[out] seconds Receives for each pair its time in each band. It needs room for
 *     `(bound_count - 1) * capacity` numbers.
 * @param capacity The number of *pairs* that the two arrays can hold.
 * @param[out] pair_count Receives the number of pairs.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_CANCELLED.
 * @since 1.0
 */
PXM_API pxm_status pxm_tracks_time_pairs(const pxm_tracks *tracks, const double *bounds,
                                         size_t bound_count, uint32_t *pairs, double *seconds,
                                         size_t capacity, size_t *pair_count,
                                         const pxm_progress *progress);

/**
 * Fits the homography that takes an image to level ground, from control points whose positions are
 * known in both.
 *
 * The method is the normalised direct linear transformation (DLT), a least-squares fit.
 *
 * @param image The control points in the image, in pixels.
 * @param ground The same points on the ground.
 * @param count The number of points. There must be four among them of which no three are on one
 *     line.
 * @param[out] homography Receives the 3 x 3 matrix, row by row.
 * @param[out] residuals Receives for each point the distance on the ground between where it is and
 *     where the matrix puts it. May be null.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_homography_fit(const pxm_point *image, const pxm_point *ground, size_t count,
                                      double homography[9], double *residuals);

/**
 * Reads a homography from a file: either the matrix itself, or control points to fit it to.
 *
 * @param host The allocator for the call's working memory, or null for the default.
 * @param path A file with three rows of three numbers, or a table with the columns `pixel_x`,
 *     `pixel_y`, `x` and `y`.
 * @param[out] homography Receives the 3 x 3 matrix, row by row.
 * @param[out] residuals Receives the residuals of pxm_homography_fit(), as many as fit.
 * @param capacity The length of `residuals`. It may be 0.
 * @param[out] count Receives the number of control points, or 0 if the file holds a matrix.
 * @return ::PXM_OK, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_FILE, ::PXM_ERROR_FORMAT, or
 *     ::PXM_ERROR_ARGUMENT, also if the matrix is singular or the control points are too few or
 *     collinear.
 * @since 1.0
 */
PXM_API pxm_status pxm_homography_load(const pxm_host *host, const char *path, double homography[9],
                                       double *residuals, size_t capacity, size_t *count);

/**
 * Maps points from the image to the ground, or back.
 *
 * @param homography The 3 x 3 matrix, row by row. It must not be singular.
 * @param inverse 0 maps from the image to the ground, 1 from the ground to the image.
 * @param points The points to map. None may lie on the horizon.
 * @param count The number of points.
 * @param[out] mapped Receives the mapped points. It may be the same array as `points`.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_homography_apply(const double homography[9], uint32_t inverse,
                                        const pxm_point *points, size_t count, pxm_point *mapped);

/**
 * Finds where points that one camera sees are in the world, given their height.
 *
 * @param camera The camera.
 * @param pixels The points in its image.
 * @param count The number of points.
 * @param height The Z of the points in metres: 0 for feet on the ground, or the height of a head.
 * @param[out] ground Receives the X and Y of each point.
 * @return ::PXM_OK, or ::PXM_ERROR_ARGUMENT, also if the ray through a pixel never reaches that
 *     height.
 * @since 1.0
 */
PXM_API pxm_status pxm_camera_to_ground(const pxm_camera *camera, const pxm_point *pixels,
                                        size_t count, double height, pxm_point *ground);

/**
 * Finds where points that two cameras see are in the world.
 *
 * Each result lies midway between the two rays, where they pass closest to each other.
 *
 * @param first One camera.
 * @param first_pixels The points in its image.
 * @param second The other camera.
 * @param second_pixels The same points in its image.
 * @param count The number of points.
 * @param[out] xyz Receives X, Y and Z for each point: `3 * count` numbers.
 * @param[out] gaps Receives by how many metres each point's two rays miss each other. May be null.
 * @return ::PXM_OK, or ::PXM_ERROR_ARGUMENT, also if two rays are parallel or meet behind a camera.
 * @since 1.0
 */
PXM_API pxm_status pxm_camera_triangulate(const pxm_camera *first, const pxm_point *first_pixels,
                                          const pxm_camera *second, const pxm_point *second_pixels,
                                          size_t count, double *xyz, double *gaps);

#ifdef __cplusplus
}
#endif
#endif
