// A simulator with its own allocator and threads, which borrows only the sampler and the measure.
#include <proxemica/comfort.h>
#include <proxemica/hall.h>

#include <cmath>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <map>
#include <mutex>
#include <numeric>
#include <thread>
#include <vector>

#define EXPECT(condition) ((condition) ? void() : fail(__LINE__, "expected " #condition))
#define CHECK(call) ((call) == PXM_OK ? void() : fail(__LINE__, pxm_last_error()))

constexpr uint32_t people = 120, frame_count = 48, thread_count = 3;
using Frame = std::vector<pxm_subject>;

[[noreturn]] static void fail(int line, const char *why)
{
    std::fprintf(stderr, "simulator.cpp:%d: %s\n", line, why);
    std::_Exit(EXIT_FAILURE); // Other threads may still be at work.
}

class Pool
{
    std::mutex mutex;
    std::condition_variable changed;
    std::function<void(uint32_t)> task;
    uint32_t next = 0, done = 0, count = 0;
    bool closing = false;
    std::vector<std::thread> workers;

    void work()
    {
        std::unique_lock lock(mutex);
        while (changed.wait(lock, [&] { return closing || next < count; }), !closing) {
            uint32_t index = next++;
            lock.unlock();
            task(index);
            lock.lock();
            if (++done == count)
                changed.notify_all();
        }
    }

  public:
    Pool()
    {
        while (workers.size() < thread_count)
            workers.emplace_back(&Pool::work, this);
    }
    ~Pool()
    {
        std::unique_lock lock(mutex);
        closing = true;
        lock.unlock();
        changed.notify_all();
        for (auto &worker : workers)
            worker.join();
    }
    void run(uint32_t task_count, std::function<void(uint32_t)> new_task)
    {
        std::unique_lock lock(mutex);
        task = std::move(new_task), next = done = 0, count = task_count;
        changed.notify_all();
        changed.wait(lock, [&] { return done == count; });
    }
};

struct Services {
    Pool pool;
    std::mutex ledger_mutex; // Each measure allocates on the thread that uses it.
    std::map<void *, size_t> live_blocks;
    size_t allocations = 0;
};

static Services *services_of(void *user)
{
    return static_cast<Services *>(user);
}

static pxm_host host_of(Services &services)
{
    pxm_host host;
    pxm_host_init(&host, sizeof host);
    host.user = &services;
    host.threads = thread_count;
    host.allocate = [](void *user, size_t bytes, size_t alignment) noexcept {
        std::lock_guard lock(services_of(user)->ledger_mutex);
        void *memory = std::aligned_alloc(alignment, bytes);
        services_of(user)->live_blocks[memory] = bytes;
        services_of(user)->allocations++;
        return memory;
    };
    host.release = [](void *user, void *memory, size_t bytes) noexcept {
        std::lock_guard lock(services_of(user)->ledger_mutex);
        auto block = services_of(user)->live_blocks.extract(memory);
        EXPECT(block && block.mapped() == bytes);
        std::free(memory);
    };
    host.parallel_for = [](void *user, pxm_task_fn task, void *work, uint32_t count) noexcept {
        services_of(user)->pool.run(count, [=](uint32_t index) { task(work, index); });
    };
    return host;
}

static std::vector<Frame> simulate_counterflow(const pxm_hall *hall)
{
    pxm_tuple tuples[people];
    const uint8_t others_masked[people] = {};
    double distances[people];
    CHECK(pxm_mix_draw(nullptr, 1, people, tuples));
    CHECK(pxm_hall_draw_many(hall, PXM_ENVIRONMENT_INDOOR, tuples, others_masked, people, 1, 0,
                             distances));
    std::vector<Frame> frames(frame_count);
    for (uint32_t frame = 0; frame < frame_count; frame++)
        for (int32_t i = 0; i < int32_t{people}; i++) {
            int32_t lane = i % 12, pair = i / 2 + 1;
            double heading = lane / 2 % 2 ? std::acos(-1.0) : 0;
            const std::size_t rank = i / 12;
            pxm_point position{2.0 * static_cast<double>(rank) + 0.1 * frame * std::cos(heading),
                               0.8 * lane};
            frames[frame].push_back({position, heading, distances[i], pair, 0});
        }
    return frames;
}

struct Comforts {
    double personal[frame_count][people], communication[frame_count][people];
};

int main()
{
    Services services;
    const pxm_host host = host_of(services);
    pxm_hall *hall;
    CHECK(pxm_hall_create(&host, &hall));
    EXPECT(!services.live_blocks.empty());
    const std::vector<Frame> frames = simulate_counterflow(hall);
    pxm_hall_destroy(hall);
    EXPECT(services.live_blocks.empty());

    static Comforts serial, parallel;
    auto measure_share = [&](uint32_t share, uint32_t share_count, Comforts &comforts) {
        pxm_comfort *comfort; // A measure serves one thread at a time.
        CHECK(pxm_comfort_create(&host, nullptr, nullptr, &comfort));
        for (uint32_t i = share; i < frame_count; i += share_count)
            CHECK(pxm_comfort_measure(comfort, frames[i].data(), people, comforts.personal[i],
                                      comforts.communication[i]));
        pxm_comfort_destroy(comfort);
    };
    const size_t hall_allocations = services.allocations;
    measure_share(0, 1, serial);
    services.pool.run(thread_count, [&](uint32_t i) { measure_share(i, thread_count, parallel); });

    // Bit for bit, NaNs included.
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison)
    EXPECT(std::memcmp(&serial, &parallel, sizeof serial) == 0);
    const double mean =
        std::accumulate(serial.personal[0], serial.personal[0] + people, 0.0) / people;
    EXPECT(mean > 0 && mean < 1);
    EXPECT(services.allocations > hall_allocations && services.live_blocks.empty());
    std::printf("%u frames alike on 1 and %u threads, all %zu blocks returned\n", frame_count,
                thread_count, services.allocations);
}
