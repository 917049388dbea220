// NOLINTNEXTLINE(bugprone-reserved-identifier): for sched_getcpu()
#define _GNU_SOURCE
#include "core/internal.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <unistd.h>

/* Threads spin for a while before they sleep: the phases of a step follow within microseconds,
 * sooner than a sleeping thread wakes. */
enum {
    YIELDS_BEFORE_SLEEP = 400
};

struct pxmi_pool {
    pthread_mutex_t mutex;
    pthread_cond_t started, finished;
    pid_t owner;
    uint32_t thread_count;
    atomic_uint round, next_index, working;
    pxm_task_fn task; /* null tells the threads to end */
    void *work;
    uint32_t count;
    int callers_cpu;
    pthread_t threads[];
};

static void take_tasks(struct pxmi_pool *pool)
{
    for (uint32_t i; (i = atomic_fetch_add(&pool->next_index, 1)) < pool->count;)
        pool->task(pool->work, i);
}

static void await(struct pxmi_pool *pool, pthread_cond_t *signal, atomic_uint *value,
                  unsigned wanted)
{
    for (int i = 0; i < YIELDS_BEFORE_SLEEP; i++) {
        if (atomic_load(value) == wanted)
            return;
        sched_yield();
    }
    pthread_mutex_lock(&pool->mutex);
    while (atomic_load(value) != wanted)
        pthread_cond_wait(signal, &pool->mutex);
    pthread_mutex_unlock(&pool->mutex);
}

static void announce(struct pxmi_pool *pool, pthread_cond_t *signal)
{
    pthread_mutex_lock(&pool->mutex);
    pthread_cond_broadcast(signal);
    pthread_mutex_unlock(&pool->mutex);
}

#ifdef __linux__
static int current_cpu(void)
{
    return sched_getcpu();
}

/* Linux may leave two threads that yield to each other on one processor for a second, while another
 * is idle. So the worker moves itself off that processor, and then restores its affinity mask. */
static void leave_cpu(int cpu)
{
    cpu_set_t allowed, others;
    if (cpu < 0 || cpu != sched_getcpu() || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    others = allowed;
    CPU_CLR((size_t)cpu, &others);
    if (CPU_COUNT(&others) > 0 && sched_setaffinity(0, sizeof others, &others) == 0)
        sched_setaffinity(0, sizeof allowed, &allowed);
}
#else
#define current_cpu() (-1)
#define leave_cpu(cpu) ((void)(cpu))
#endif

static void *serve(void *argument)
{
    struct pxmi_pool *pool = argument;
    for (unsigned round = 1;; round++) {
        await(pool, &pool->started, &pool->round, round);
        if (!pool->task)
            return NULL;
        leave_cpu(pool->callers_cpu);
        take_tasks(pool);
        if (atomic_fetch_sub(&pool->working, 1) == 1)
            announce(pool, &pool->finished);
    }
}

static void begin_round(struct pxmi_pool *pool, pxm_task_fn task, void *work, uint32_t count)
{
    pool->task = task;
    pool->work = work;
    pool->count = count;
    pool->callers_cpu = current_cpu();
    atomic_store(&pool->next_index, 0);
    atomic_store(&pool->working, pool->thread_count);
    atomic_fetch_add(&pool->round, 1);
    announce(pool, &pool->started);
}

pxm_status pxmi_workers_start(pxmi_workers *workers, pxmi_heap *heap)
{
    *workers = (pxmi_workers){.host = heap->host};
    const uint32_t helpers = heap->host.threads - 1;
    if (helpers == 0 || heap->host.parallel_for)
        return PXM_OK;
    struct pxmi_pool *pool = pxmi_allocate(heap, 1, sizeof *pool + helpers * sizeof(pthread_t));
    if (!pool)
        return PXM_ERROR_MEMORY;
    pthread_mutex_init(&pool->mutex, NULL);
    pthread_cond_init(&pool->started, NULL);
    pthread_cond_init(&pool->finished, NULL);
    pool->owner = getpid();
    workers->pool = pool;

    /* Threads inherit the mask: the host's signals must keep going to the host's threads. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (pool->thread_count < helpers &&
           pthread_create(&pool->threads[pool->thread_count], NULL, serve, pool) == 0)
        pool->thread_count++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (pool->thread_count == helpers)
        return PXM_OK;
    pxmi_workers_stop(workers);
    return PXMI_FAIL(PXM_ERROR_MEMORY, "the system would not start %u threads", helpers);
}

/* A forked child has the pool's memory but none of its threads. */
static bool has_threads(const pxmi_workers *workers)
{
    return workers->pool && workers->pool->owner == getpid();
}

void pxmi_workers_stop(pxmi_workers *workers)
{
    if (has_threads(workers)) {
        struct pxmi_pool *pool = workers->pool;
        begin_round(pool, NULL, NULL, 0);
        for (uint32_t i = 0; i < pool->thread_count; i++)
            pthread_join(pool->threads[i], NULL);
        pthread_cond_destroy(&pool->started);
        pthread_cond_destroy(&pool->finished);
        pthread_mutex_destroy(&pool->mutex);
    }
    workers->pool = NULL;
}

void pxmi_parallel(pxmi_workers *workers, pxm_task_fn task, void *work, uint32_t count)
{
    if (count > 1 && workers->host.threads > 1 && workers->host.parallel_for) {
        workers->host.parallel_for(workers->host.user, task, work, count);
    } else if (count > 1 && has_threads(workers)) {
        begin_round(workers->pool, task, work, count);
        take_tasks(workers->pool);
        await(workers->pool, &workers->pool->finished, &workers->pool->working, 0);
    } else {
        for (uint32_t i = 0; i < count; i++)
            task(work, i);
    }
}
