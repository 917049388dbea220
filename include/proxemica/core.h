/** @file
 * Statuses, size limits, the hooks that a host may give, and the conventions of every header.
 *
 * The *host* is the program that calls the library. This one asks for two threads, and shows how a
 * call fails:
 *
 * @code
 * #include <proxemica/proxemica.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_host host;
 *     pxm_host_init(&host, sizeof host); // always first, then change what you need
 *     host.threads = 2;
 *
 *     pxm_lattice *lattice = NULL;
 *     const pxm_status status = pxm_lattice_create(&host, -5, 10, NULL, &lattice);
 *     if (status != PXM_OK)
 *         printf("libproxemica %s says: %s\n", pxm_version(), pxm_last_error());
 *     pxm_lattice_destroy(lattice); // still null, which is allowed
 *     return status == PXM_ERROR_ARGUMENT ? 0 : 1;
 * }
 * @endcode
 *
 * These conventions hold in every header, and are not repeated there.
 *
 * - **Errors.** A call that can fail returns a ::pxm_status, and pxm_last_error() says what was
 *   wrong. A failed call leaves its handles as they were, so a call on several people changes all
 *   of them or none. The exception is a run of many steps, which keeps the steps it completed. Each
 *   call lists its statuses, with a reason where ::pxm_status_code does not say enough.
 * - **Handles** are opaque pointers. A constructor takes a ::pxm_host first, and on success writes
 *   the new handle to its last argument. Destroy every handle that you receive, also one from a
 *   `_get_` call. A handle keeps alive the handles it was built from, so destroy them in any order.
 * - **Pointers** must not be null unless the call says so, but an array of no items may be. Arrays,
 *   strings and options are copied, so they need not outlive the call.
 * - **Structs that start with `size`** may gain fields in later versions. Call their `_init` with
 *   `sizeof` first, also for those that the library fills. Other structs never change; set to zero
 *   what you do not use.
 * - **Bulk queries** fill an array of yours. Its `capacity` counts items, not bytes, and too small
 *   a one is ::PXM_ERROR_ARGUMENT. Where you cannot know the number beforehand, the call has an
 *   in-out `count` instead: if the array is too small, it writes only the count, and succeeds.
 * - **Ranges** include both ends. NaN and infinity are refused unless they are mentioned. A flag is
 *   0 or 1. *Weights* are relative: not negative and not all zero, but of any sum.
 * - **Units** are metres, seconds and radians. x points right, y points up, and angles run
 *   counter-clockwise from the x axis. Coordinates lie within 1e9 m of the origin. A count of cells
 *   or steps says so in its name.
 * - **Files.** Paths are UTF-8, on Windows too. A call that saves writes a new file and renames it,
 *   so a failure leaves an existing file as it was.
 * - **Checkpoints** hold the whole state of a handle: one that is loaded continues exactly as the
 *   saved one would have. `_save` and `_load` use a file, `_to_bytes` and `_from_bytes` memory.
 *   Asking `_to_bytes` for the length costs as much as writing the checkpoint.
 * - **Same seed, same result,** on any number of threads and with any instruction set.
 * - **Threads.** Different handles may be used on different threads at once. Each handle's
 *   description says whether threads may share it.
 */
#ifndef PROXEMICA_CORE_H
#define PROXEMICA_CORE_H

#include <stddef.h>
#include <stdint.h>

/**
 * Marks a function that the library exports. On Windows a host needs no definition of its own,
 * whether it links the DLL or the static library.
 */
#if defined(_WIN32) && defined(PXM_BUILDING_DLL)
#define PXM_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define PXM_API __attribute__((visibility("default")))
#else
#define PXM_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/** The version of these headers. pxm_version() gives that of the library in use. */
enum pxm_header_version {
    /** Changes only with the SONAME, when compatibility is broken. */
    PXM_VERSION_MAJOR = 1,
    /** Rises when something is added. */
    PXM_VERSION_MINOR = 1,
    /** Rises with corrections. */
    PXM_VERSION_PATCH = 0
};

/**
 * The result of a call: a ::pxm_status_code. Later versions may add codes, so treat everything but
 * ::PXM_OK as failure.
 */
typedef int32_t pxm_status;

/** Why a call failed. pxm_last_error() has the details. */
enum pxm_status_code {
    /** The call succeeded. */
    PXM_OK = 0,
    /** An argument is null, out of range or inconsistent with another, an array is too small, or a
     * struct was not prepared by its `_init`. */
    PXM_ERROR_ARGUMENT = 1,
    /** The allocator gave no memory, or the system would not start a thread. */
    PXM_ERROR_MEMORY = 2,
    /** A size is past a ::pxm_limit, or past the handle's `memory_limit_bytes`. Any call that takes
     * a ::pxm_host returns this for more than ::PXM_MAX_THREADS threads. */
    PXM_ERROR_LIMIT = 3,
    /** A file could not be read or written. */
    PXM_ERROR_FILE = 4,
    /** A text is malformed, or a checkpoint is cut off, altered, of another kind of handle or of a
     * later format. */
    PXM_ERROR_FORMAT = 5,
    /** An id was never given out or names somebody who is gone, or a handle is not in the state
     * that a checkpoint expects. */
    PXM_ERROR_STALE = 6,
    /** A position is in a wall, is occupied or cannot be reached. */
    PXM_ERROR_BLOCKED = 7,
    /** The progress callback asked to stop. */
    PXM_ERROR_CANCELLED = 8,
    /** One of the host's callbacks in the field engine failed, or is missing. */
    PXM_ERROR_CALLBACK = 9,
    /** The call came from a callback, and would disturb the work that the callback interrupted. */
    PXM_ERROR_BUSY = 10
};

/**
 * The size limits. A larger request gets ::PXM_ERROR_LIMIT before memory is taken for it. Later
 * versions may raise a limit, but never lower it.
 */
enum pxm_limit {
    /** Threads of one handle. */
    PXM_MAX_THREADS = 256,
    /** Sites of a lattice, as in a grid of 16384 x 16384 cells. Also the edges of a graph, and
     * a crowd's lines of sight between corners with the necks that they cross. */
    PXM_MAX_SITES = 268435456,
    /** Columns of a grid, and rows of a grid. */
    PXM_MAX_SIDE_CELLS = 1048576,
    /** Corners of a floor plan, and points at which its outlines meet. */
    PXM_MAX_PLAN_POINTS = 100000,
    /** The perception radius of the 2D automaton, in cells. */
    PXM_MAX_RADIUS_CELLS = 127,
    /** States of all agent types of a field engine together. */
    PXM_MAX_SCA_STATES = 4096,
    /** Fields of a field engine. */
    PXM_MAX_SCA_FIELDS = 256,
    /** Rules of a field engine. */
    PXM_MAX_SCA_RULES = 65536,
    /** Callbacks of a field engine. */
    PXM_MAX_SCA_CALLBACKS = 256,
    /** Sources on the list that one agent of a field engine listens to. */
    PXM_MAX_SCA_LISTENED = 4096,
    /** Samples in one set of tracks, and people in one frame whose comfort is measured. */
    PXM_MAX_SAMPLES = 100000000,
    /** Corners of one set of personal and communication spaces, and of one place in a crowd. */
    PXM_MAX_SPACE_POINTS = 4096,
    /** Walkers in a crowd at one time. */
    PXM_MAX_WALKERS = 10000000,
    /** Places of a crowd, and routes of a crowd. */
    PXM_MAX_CROWD_PLACES = 1000000,
    /** Sources of a crowd. */
    PXM_MAX_CROWD_SOURCES = 10000,
    /** Doors of a crowd. */
    PXM_MAX_CROWD_DOORS = 10000,
    /** Arrivals in one source's timetable, and pending openings and closings of a crowd's doors. */
    PXM_MAX_CROWD_TIMES = 100000,
    /** Legs of one route, alternatives included. */
    PXM_MAX_ROUTE_LEGS = 4096,
    /** No longer limits anything: see ::PXM_MAX_FLOOR_METRES. */
    PXM_MAX_ROUTE_CELLS = 200000,
    /** Desks or gates of one service, and doors of one vehicle. Since version 1.1. */
    PXM_MAX_SERVICE_DESKS = 256,
    /** Services of a crowd, and vehicles of a crowd. Since version 1.1. */
    PXM_MAX_CROWD_SERVICES = 10000,
    /** Lines of one meter, and areas of one meter. Since version 1.1. */
    PXM_MAX_METER_PARTS = 1000,
    /** Floors of a crowd, with its flights and lifts. Since version 1.1. */
    PXM_MAX_CROWD_FLOORS = 1000,
    /** Zones of a crowd. Since version 1.1. */
    PXM_MAX_CROWD_ZONES = 10000,
    /** Obstacles in a crowd at one time. Since version 1.1. */
    PXM_MAX_CROWD_OBSTACLES = 1000,
    /** Points of one obstacle. Since version 1.1. */
    PXM_MAX_OBSTACLE_POINTS = 64,
    /** Names in a crowd. Since version 1.1. */
    PXM_MAX_CROWD_NAMES = 1000000,
    /** Fixed sources of a crowd's fields. Since version 1.1. */
    PXM_MAX_CROWD_FIELD_SOURCES = 1000000,
    /** The length and the width of a crowd's floor. Since version 1.1. */
    PXM_MAX_FLOOR_METRES = 600000,
    /** Rows of a survey. */
    PXM_MAX_SURVEY_ROWS = 10000000,
    /** Bytes of a file or text that is read, and of a checkpoint. */
    PXM_MAX_FILE_BYTES = 2000000000,
    /** Bytes in one row of a table, such as a CSV file. */
    PXM_MAX_LINE_BYTES = 65536,
    /** Columns of a table. */
    PXM_MAX_TABLE_COLUMNS = 256
};

/** The vector instructions that the 2D automaton uses. All give the same results, bit for bit. */
enum pxm_instruction_set {
    /** The widest set that this processor has. */
    PXM_CPU_BEST = 0,
    /** Plain C, for any processor. */
    PXM_CPU_PORTABLE = 1,
    /** x86-64 with AVX2 and BMI2. */
    PXM_CPU_AVX2 = 2,
    /** x86-64 with AVX-512 F, BW and VL. */
    PXM_CPU_AVX512 = 3
};

/**
 * The host's allocator. It is called only on the thread that called the library, so it needs a lock
 * only if its handles are used on several threads.
 *
 * @param user pxm_host::user.
 * @param bytes The size wanted, a multiple of `alignment`. The memory need not be zeroed.
 * @param alignment A power of two, of which the address must be a multiple.
 * @return The memory, or null to make the library's call fail with ::PXM_ERROR_MEMORY.
 */
typedef void *(*pxm_allocate_fn)(void *user, size_t bytes, size_t alignment);

/**
 * Frees memory that the host's ::pxm_allocate_fn gave.
 *
 * @param user pxm_host::user.
 * @param memory The block to free.
 * @param bytes The size with which it was allocated.
 */
typedef void (*pxm_release_fn)(void *user, void *memory, size_t bytes);

/**
 * One piece of the library's parallel work, for the host's ::pxm_parallel_for_fn to call.
 *
 * @param work The pointer that came with the task.
 * @param index Which piece to do, from 0.
 */
typedef void (*pxm_task_fn)(void *work, uint32_t index);

/**
 * The host's parallel loop. It must call `task(work, i)` once for each i from 0 to `count - 1`, on
 * any threads and in any order, and return when all those calls have returned.
 *
 * @param user pxm_host::user.
 * @param task The function to call.
 * @param work Its first argument.
 * @param count The number of pieces.
 */
typedef void (*pxm_parallel_for_fn)(void *user, pxm_task_fn task, void *work, uint32_t count);

/**
 * The memory and threads that a handle may use. Every constructor takes one, or null for the
 * defaults: the C allocator and no extra threads.
 *
 * Hooks and callbacks must return normally: no C++ exception or `longjmp` may pass through the
 * library.
 */
typedef struct pxm_host {
    /** The size of this struct in bytes. Set by pxm_host_init(). */
    uint32_t size;
    /** How many threads share a step of the 2D automaton, the field engine or the crowd, and since
     * version 1.1 an assessment or a calibration, counting the caller's. From 1 to
     * ::PXM_MAX_THREADS. Default: 1. */
    uint32_t threads;
    /** A ::pxm_instruction_set, at most pxm_best_instruction_set(). Default: ::PXM_CPU_BEST. */
    uint32_t instruction_set;
    /** Must be zero. */
    uint32_t reserved;
    /** Gives all of the handle's memory. Default: null, for the C allocator. */
    pxm_allocate_fn allocate;
    /** Frees that memory. Set both `allocate` and `release`, or neither. Default: null. */
    pxm_release_fn release;
    /** Runs parallel work on the host's thread pool when `threads` is above 1. Default: null, with
     * which the handle starts `threads - 1` threads of its own. */
    pxm_parallel_for_fn parallel_for;
    /** The first argument of the three hooks. What it points to must outlive the handle, and every
     * handle built from it. Default: null. */
    void *user;
} pxm_host;

/**
 * Is told how far a long call has come, and may cancel it.
 *
 * @param user pxm_progress::user.
 * @param fraction The share of the work that is done, from 0 to 1.
 * @return 0 to continue. Anything else ends the call with ::PXM_ERROR_CANCELLED, unless `fraction`
 *     is already 1.
 */
typedef int32_t (*pxm_progress_fn)(void *user, double fraction);

/**
 * A callback that watches a long call. It runs on the calling thread, some tens of times a second.
 */
typedef struct pxm_progress {
    /** The callback, or null for none. */
    pxm_progress_fn report;
    /** Its first argument. */
    void *user;
} pxm_progress;

/** A point or a vector in the plane, in metres unless a call says otherwise. */
typedef struct pxm_point {
    /** The coordinate that grows to the right. */
    double x;
    /** The coordinate that grows upwards. */
    double y;
} pxm_point;

/** A mean with its confidence interval, from pxm_estimate_mean(). Since version 1.1. */
typedef struct pxm_estimate {
    /** The number of values that were used: those that are not NaN. */
    uint64_t count;
    /** Their mean, or NaN if there are none. */
    double mean;
    /** The lower end of the interval, or NaN with fewer than two values. */
    double low;
    /** The upper end of the interval, or NaN with fewer than two values. */
    double high;
} pxm_estimate;

/**
 * Fills a ::pxm_host with the defaults.
 *
 * @param[out] host The struct to initialise.
 * @param size `sizeof(pxm_host)`.
 * @since 1.0
 */
PXM_API void pxm_host_init(pxm_host *host, size_t size);

/**
 * Returns the version of the library in use.
 *
 * @return A static string of the form "major.minor.patch".
 * @since 1.0
 */
PXM_API const char *pxm_version(void);

/**
 * Returns the message of this thread's last failed call. Successful calls do not clear it.
 *
 * @return One line of UTF-8, which the library owns and overwrites at this thread's next failure.
 *     It is empty before the first.
 * @since 1.0
 */
PXM_API const char *pxm_last_error(void);

/**
 * Returns the instruction set that ::PXM_CPU_BEST stands for on this processor.
 *
 * @return A ::pxm_instruction_set, from ::PXM_CPU_PORTABLE up. All lower ones work here too.
 * @since 1.0
 */
PXM_API uint32_t pxm_best_instruction_set(void);

/**
 * Estimates a mean from independent values, such as the results of one scene on several seeds, with
 * Student's t confidence interval.
 *
 * To compare two layouts that were run on the same seeds, pass the difference for each seed.
 *
 * @param values The values, each within 1e100 of 0. NaN stands for a run without a result, and is
 *     left out.
 * @param count The number of values, from 0.
 * @param confidence The confidence level, from 0.5 to 0.999. The usual one is 0.95.
 * @param[out] estimate Receives the mean and its interval.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_estimate_mean(const double *values, size_t count, double confidence,
                                     pxm_estimate *estimate);

#ifdef __cplusplus
}
#endif
#endif
