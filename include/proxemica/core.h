/** @file
 * Statuses, limits and the hooks that a host may give.
 *
 * These conventions hold in every header:
 * - A call that can fail returns a ::pxm_status and leaves its handles as they were.
 * - A constructor takes a ::pxm_host first and writes the new handle last. `_destroy(NULL)` does
 *   nothing, and handles may be destroyed in any order.
 * - A struct that starts with `size` may grow. Fill it with its `_init`, passing `sizeof`.
 *   A null pointer to options means the defaults.
 * - A bulk query fills the caller's array, whose `capacity` counts items, not bytes.
 * - `_to_bytes` writes a checkpoint and its length, or with null `bytes` only the length.
 * - Units are metres, seconds and radians, with x to the right and y up.
 */
#ifndef PROXEMICA_CORE_H
#define PROXEMICA_CORE_H

#include <stddef.h>
#include <stdint.h>

/** Marks an exported function. */
#if defined(__GNUC__)
#define PXM_API __attribute__((visibility("default")))
#else
#define PXM_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/** The version of these headers. pxm_version() gives that of the library. */
enum pxm_header_version {
    PXM_VERSION_MAJOR = 1, /**< Changes only with the SONAME. */
    PXM_VERSION_MINOR = 0, /**< Rises when something is added. */
    PXM_VERSION_PATCH = 0  /**< Rises with corrections. */
};

/** One of ::pxm_status_code. Later versions may add codes: treat all but ::PXM_OK as failure. */
typedef int32_t pxm_status;

/** Why a call failed. pxm_last_error() has the details. */
enum pxm_status_code {
    PXM_OK = 0,              /**< Success. */
    PXM_ERROR_ARGUMENT = 1,  /**< An argument is null, out of range or inconsistent. */
    PXM_ERROR_MEMORY = 2,    /**< The allocator gave no memory. */
    PXM_ERROR_LIMIT = 3,     /**< A size is past a stated limit. */
    PXM_ERROR_FILE = 4,      /**< A file could not be read or written. */
    PXM_ERROR_FORMAT = 5,    /**< A text or a checkpoint is malformed. */
    PXM_ERROR_STALE = 6,     /**< An id names nobody, or somebody who was removed. */
    PXM_ERROR_BLOCKED = 7,   /**< A place is a wall, is occupied or cannot be reached. */
    PXM_ERROR_CANCELLED = 8, /**< The progress callback asked to stop. */
    PXM_ERROR_CALLBACK = 9,  /**< A host's callback failed. */
    PXM_ERROR_BUSY = 10      /**< A callback tried to change what is being stepped. */
};

/** Every size limit. A larger request gets ::PXM_ERROR_LIMIT before memory is taken for it. */
enum pxm_limit {
    PXM_MAX_THREADS = 256,           /**< Threads of one handle. */
    PXM_MAX_SITES = 268435456,       /**< Sites of a lattice: 16384 x 16384. */
    PXM_MAX_SIDE_CELLS = 1048576,    /**< Columns, or rows, of a grid. */
    PXM_MAX_PLAN_POINTS = 100000,    /**< Corners of a floor plan. */
    PXM_MAX_RADIUS_CELLS = 127,      /**< Perception radius of the 2D automaton. */
    PXM_MAX_SCA_STATES = 4096,       /**< States of all agent types of an engine together. */
    PXM_MAX_SCA_FIELDS = 256,        /**< Fields of an engine. */
    PXM_MAX_SCA_RULES = 65536,       /**< Rules of an engine. */
    PXM_MAX_SCA_CALLBACKS = 256,     /**< Callbacks of an engine. */
    PXM_MAX_SCA_LISTENED = 4096,     /**< Sources on one agent's list. */
    PXM_MAX_SAMPLES = 100000000,     /**< Samples of some tracks, or subjects of a frame. */
    PXM_MAX_SPACE_POINTS = 4096,     /**< Corners of one person's spaces, or of a place. */
    PXM_MAX_WALKERS = 10000000,      /**< Walkers in a crowd at once. */
    PXM_MAX_CROWD_PLACES = 1000000,  /**< Places, and routes, of a crowd. */
    PXM_MAX_CROWD_SOURCES = 10000,   /**< Sources of a crowd. */
    PXM_MAX_CROWD_DOORS = 10000,     /**< Doors of a crowd. */
    PXM_MAX_CROWD_TIMES = 100000,    /**< Lines of a timetable, or door times to come. */
    PXM_MAX_ROUTE_LEGS = 4096,       /**< Legs of a route, alternatives included. */
    PXM_MAX_ROUTE_CELLS = 200000,    /**< The way to a place from anywhere: 20 km by default. */
    PXM_MAX_SURVEY_ROWS = 10000000,  /**< Rows of a survey. */
    PXM_MAX_FILE_BYTES = 2000000000, /**< A file that is read, or a checkpoint. */
    PXM_MAX_LINE_BYTES = 65536,      /**< One row of a table. */
    PXM_MAX_TABLE_COLUMNS = 256      /**< Columns of a table. */
};

/** Which kernels run. All give the same results, bit for bit. */
enum pxm_instruction_set {
    PXM_CPU_BEST = 0,     /**< The widest that this processor has. */
    PXM_CPU_PORTABLE = 1, /**< Plain C. */
    PXM_CPU_AVX2 = 2,     /**< x86-64 with AVX2 and BMI2. */
    PXM_CPU_AVX512 = 3    /**< x86-64 with AVX-512 F, BW and VL. */
};

/** Returns `bytes` of memory at a multiple of `alignment`, or null. `bytes` is a multiple of
 * `alignment`. Called only on the thread that called the library, so it needs a lock only if its
 * handles are used on several. */
typedef void *(*pxm_allocate_fn)(void *user, size_t bytes, size_t alignment);

/** Takes back memory that the ::pxm_allocate_fn gave, with the size that was asked for. */
typedef void (*pxm_release_fn)(void *user, void *memory, size_t bytes);

/** One piece of the library's parallel work. */
typedef void (*pxm_task_fn)(void *work, uint32_t index);

/** Calls `task(work, i)` once for each i below `count`, on any threads and in any order, and
 * returns when all are done. */
typedef void (*pxm_parallel_for_fn)(void *user, pxm_task_fn task, void *work, uint32_t count);

/** What a handle may use of its host. It is copied; `user` must outlive the handle. A null
 * pointer to it means the C allocator and no threads. */
typedef struct pxm_host {
    uint32_t size;                    /**< Set by pxm_host_init(). */
    uint32_t threads;                 /**< Threads that share the work, the caller's included. 1. */
    uint32_t instruction_set;         /**< A ::pxm_instruction_set. ::PXM_CPU_BEST. */
    uint32_t reserved;                /**< Zero. */
    pxm_allocate_fn allocate;         /**< Null for the C allocator. */
    pxm_release_fn release;           /**< Given together with `allocate`. */
    pxm_parallel_for_fn parallel_for; /**< Used when `threads` > 1, in place of our own threads. */
    void *user;                       /**< First argument of the three hooks. */
} pxm_host;

/** Hears that `fraction` (0 to 1) of a long call is done. Returns 0 to go on, else to cancel. */
typedef int32_t (*pxm_progress_fn)(void *user, double fraction);

/** Watches a long call, on the calling thread, some tens of times a second. */
typedef struct pxm_progress {
    pxm_progress_fn report; /**< May be null. */
    void *user;             /**< First argument of `report`. */
} pxm_progress;

/** A point or a vector, in metres unless a call says otherwise. */
typedef struct pxm_point {
    double x; /**< To the right. */
    double y; /**< Up. */
} pxm_point;

/** Fills `host`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_host_init(pxm_host *host, size_t size);

/** The library's version, as "major.minor.patch". @since 1.0 */
PXM_API const char *pxm_version(void);

/** The message of this thread's last failed call, in UTF-8. It holds until the thread's next
 * failure, and is empty before the first. @since 1.0 */
PXM_API const char *pxm_last_error(void);

/** The ::pxm_instruction_set that ::PXM_CPU_BEST stands for here. All lower ones work too.
 * @since 1.0 */
PXM_API uint32_t pxm_best_instruction_set(void);

#ifdef __cplusplus
}
#endif
#endif
