/* The caller takes tasks from the front, and the helpers from the back, so each mostly finds its
 * own data in its cache. The caller waits for tasks and never for helpers: on a busy machine a
 * helper may not get a processor for milliseconds, and then the caller simply does all the work. A
 * helper that loses its processor in the middle of a task does hold it up. So the caller keeps
 * count of what helpers gain it, and goes on alone for a while when that is a loss. */
#include "core/internal.h"

/* The phases of a step follow sooner than a sleeping thread wakes, so a thread first spins for this
 * long. It does not yield, which would hand a whole time slice to the host's other work. */
static const uint64_t SPINNING_NANOSECONDS = 200000;
/* Gains are remembered up to the first. After a loss of the second, the caller works alone for a
 * multiple of the loss, up to a limit. */
static const int64_t MOST_CREDIT = 5000000, BORNE_LOSS = 1000000;
static const int64_t ALONE_MULTIPLE = 30, LONGEST_ALONE = 200000000;

struct pxmi_pool {
    /* The tasks that nobody has taken: the first in the high half, and their end in the low. */
    _Atomic uint64_t untaken;
    atomic_uint unfinished, sleepers[2];
    atomic_bool ends;
    uint32_t owner, thread_count;
    int64_t gained; /* nanoseconds, by having helpers */
    uint64_t alone_until;
    pxm_task_fn task;
    void *work;
    pxmi_waker wakers[2];
    pxmi_thread threads[];
};

enum {
    HELPERS,
    CALLER
};

static bool has_tasks(uint64_t untaken)
{
    return untaken >> 32 < (uint32_t)untaken;
}

static bool needs_helpers(void *argument)
{
    struct pxmi_pool *pool = argument;
    return has_tasks(atomic_load(&pool->untaken)) || atomic_load(&pool->ends);
}

static bool is_finished(void *argument)
{
    return atomic_load(&((struct pxmi_pool *)argument)->unfinished) == 0;
}

static void relax(void)
{
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("yield");
#endif
}

static void await(struct pxmi_pool *pool, int who, bool (*is_time)(void *argument))
{
    for (const uint64_t start = pxmi_nanoseconds();
         pxmi_nanoseconds() - start < SPINNING_NANOSECONDS; relax())
        if (is_time(pool))
            return;
    atomic_fetch_add(&pool->sleepers[who], 1);
    pxmi_sleep_until(&pool->wakers[who], is_time, pool);
    atomic_fetch_sub(&pool->sleepers[who], 1);
}

static void wake(struct pxmi_pool *pool, int who)
{
    if (atomic_load(&pool->sleepers[who]) > 0)
        pxmi_wake_all(&pool->wakers[who]);
}

/* `task` and `work` are read only with a task in hand, since until then they may change. Returns
 * how many it did. */
static uint32_t take_tasks(struct pxmi_pool *pool, int who)
{
    uint32_t done = 0;
    uint64_t untaken = atomic_load(&pool->untaken);
    while (has_tasks(untaken)) {
        const uint64_t left = who == CALLER ? untaken + (1ULL << 32) : untaken - 1;
        if (!atomic_compare_exchange_weak(&pool->untaken, &untaken, left))
            continue;
        pool->task(pool->work, (uint32_t)(who == CALLER ? untaken >> 32 : left));
        if (atomic_fetch_sub(&pool->unfinished, 1) == 1)
            wake(pool, CALLER);
        untaken = atomic_load(&pool->untaken);
        done++;
    }
    return done;
}

static void serve(void *argument)
{
    struct pxmi_pool *pool = argument;
    while (!atomic_load(&pool->ends)) {
        take_tasks(pool, HELPERS);
        await(pool, HELPERS, needs_helpers);
    }
}

pxm_status pxmi_workers_start(pxmi_workers *workers, pxmi_heap *heap)
{
    *workers = (pxmi_workers){.host = heap->host};
    const uint32_t helpers = heap->host.threads - 1;
    if (helpers == 0 || heap->host.parallel_for)
        return PXM_OK;
    struct pxmi_pool *pool = pxmi_allocate(heap, 1, sizeof *pool + helpers * sizeof(pxmi_thread));
    if (!pool)
        return pxmi_no_memory(heap);
    pxmi_waker_open(&pool->wakers[HELPERS]);
    pxmi_waker_open(&pool->wakers[CALLER]);
    pool->owner = pxmi_process_number();
    workers->pool = pool;
    for (; pool->thread_count < helpers; pool->thread_count++) {
        pool->threads[pool->thread_count] = (pxmi_thread){.run = serve, .argument = pool};
        if (!pxmi_thread_start(&pool->threads[pool->thread_count])) {
            pxmi_workers_stop(workers);
            return PXMI_FAIL(PXM_ERROR_MEMORY, "the system would not start %u threads", helpers);
        }
    }
    return PXM_OK;
}

/* A forked child has the pool's memory but none of its threads. */
static bool has_threads(const pxmi_workers *workers)
{
    return workers->pool && workers->pool->owner == pxmi_process_number();
}

void pxmi_workers_stop(pxmi_workers *workers)
{
    if (has_threads(workers)) {
        struct pxmi_pool *pool = workers->pool;
        atomic_store(&pool->ends, true);
        wake(pool, HELPERS);
        for (uint32_t i = 0; i < pool->thread_count; i++)
            pxmi_thread_join(&pool->threads[i]);
        pxmi_waker_close(&pool->wakers[HELPERS]);
        pxmi_waker_close(&pool->wakers[CALLER]);
    }
    workers->pool = NULL;
}

static void share(struct pxmi_pool *pool, pxm_task_fn task, void *work, uint32_t count)
{
    pool->task = task;
    pool->work = work;
    const uint64_t start = pxmi_nanoseconds();
    atomic_store(&pool->unfinished, count);
    atomic_store(&pool->untaken, count);
    wake(pool, HELPERS);
    const uint64_t woken = pxmi_nanoseconds();
    const uint32_t own = take_tasks(pool, CALLER);
    const uint64_t worked = pxmi_nanoseconds() - woken;
    await(pool, CALLER, is_finished);
    const uint64_t end = pxmi_nanoseconds();
    /* With no task of its own, a helper has taken the caller's processor, and nothing was gained.
     */
    const uint64_t alone = own ? worked * count / own : (end - start) / 2;
    pool->gained = PXMI_MIN(pool->gained + (int64_t)alone - (int64_t)(end - start), MOST_CREDIT);
    if (pool->gained > -BORNE_LOSS)
        return;
    pool->alone_until = end + (uint64_t)PXMI_MIN(-ALONE_MULTIPLE * pool->gained, LONGEST_ALONE);
    pool->gained = 0;
}

void pxmi_parallel(pxmi_workers *workers, pxm_task_fn task, void *work, uint32_t count)
{
    if (count > 1 && workers->host.threads > 1 && workers->host.parallel_for) {
        workers->host.parallel_for(workers->host.user, task, work, count);
    } else if (count > 1 && has_threads(workers) &&
               pxmi_nanoseconds() >= workers->pool->alone_until) {
        share(workers->pool, task, work, count);
    } else {
        for (uint32_t i = 0; i < count; i++)
            task(work, i);
    }
}
