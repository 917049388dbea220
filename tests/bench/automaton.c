/* Whole steps of the 2D automaton through the public API. The last line is JSON.
 *
 * Half the people are masked, and distances come 38% from personal and 62% from social space,
 * unless --default-table is given. One thread is timed in CPU time, several by the wall clock.
 *
 * --literal also times the plain version of the rule in literal_automaton.h. --baseline does the
 * same for a program of your own, which is run as PROGRAM SIZE DENSITY RADIUS STEPS 1 and must
 * print "ns_per_mover_step": N. */
#include "bench.h"
#include "literal_automaton.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *const KERNELS[] = {"best", "portable", "avx2", "avx512"};

typedef struct {
    uint64_t size, radius, steps, threads, warm_up, seed;
    double density;
    bool default_table;
} settings;

typedef struct {
    double nanoseconds, stuck_percent;
    uint64_t hash;
    size_t people, bytes;
} result;

/* CPU time leaves out what other programs take, but would hide the gain from threads. */
static double seconds_for(const settings *s)
{
    return s->threads > 1 ? seconds_now() : (double)clock() / CLOCKS_PER_SEC;
}

static result measure(const settings *s, uint32_t kernel)
{
    memory_use use = {0};
    pxm_host host = counting_host(&use, s->threads);
    host.instruction_set = kernel;
    DEFAULTS(pxm_lattice_options, torus);
    torus.wrap_x = torus.wrap_y = 1;
    DEFAULTS(pxm_automaton_options, options);
    options.radius_cells = (uint32_t)narrow(s->radius);
    options.seed = s->seed;
    pxm_lattice *lattice;
    pxm_agents *agents;
    pxm_hall *hall;
    pxm_automaton *automaton;
    check(pxm_lattice_create(&host, narrow(s->size), narrow(s->size), &torus, &lattice));
    check(pxm_agents_create(&host, lattice, &agents));
    check(pxm_agents_populate(agents, NULL, s->density, s->seed));
    check(pxm_hall_create(&host, &hall));
    if (!s->default_table)
        check(pxm_hall_fill(hall, (const double[]){0, 0.38, 0.62, 0}));
    check(pxm_automaton_create(&host, agents, hall, &options, &automaton));
    check(pxm_automaton_step(automaton, s->warm_up, NULL));

    pxm_automaton_info before, after;
    pxm_automaton_info_init(&before, sizeof before);
    after = before;
    check(pxm_automaton_get_info(automaton, &before));
    const double start = seconds_for(s);
    check(pxm_automaton_step(automaton, s->steps, NULL));
    const double seconds = seconds_for(s) - start;
    check(pxm_automaton_get_info(automaton, &after));
    const double decisions = fmax((double)(after.decisions - before.decisions), 1);
    result r = {1e9 * seconds / decisions, 100 * (double)(after.stuck - before.stuck) / decisions,
                0, pxm_agents_count(agents), use.peak};
    check(pxm_automaton_hash(automaton, &r.hash));
    pxm_automaton_destroy(automaton);
    pxm_hall_destroy(hall);
    pxm_agents_destroy(agents);
    pxm_lattice_destroy(lattice);
    return r;
}

static result measure_literal(const settings *s)
{
    if (s->default_table || s->radius < 1 || s->size < 2 * s->radius + 2 || s->size > 16384) {
        fputs("error: --literal needs a radius of 1 or more, a size from twice that plus 2 to "
              "16384, and no --default-table\n",
              stderr);
        exit(2);
    }
    literal_automaton literal = literal_create((int)s->size, (int)s->radius, s->density, s->seed);
    for (uint64_t step = 0; step < s->warm_up; step++)
        literal_step(&literal);
    literal.decisions = literal.stuck = 0;
    const double start = seconds_for(s);
    for (uint64_t step = 0; step < s->steps; step++)
        literal_step(&literal);
    const double seconds = seconds_for(s) - start, decisions = fmax((double)literal.decisions, 1);
    literal_destroy(&literal);
    return (result){.nanoseconds = 1e9 * seconds / decisions,
                    .stuck_percent = 100 * (double)literal.stuck / decisions};
}

static double measure_baseline(const char *program, const settings *s)
{
    const double values[5] = {(double)s->size, s->density, (double)s->radius, (double)s->steps, 1};
    char words[5][32], output[512] = "";
    for (int i = 0; i < 5; i++)
        snprintf(words[i], sizeof words[i], "%.15g", values[i]);
    char *arguments[] = {(char *)program, words[0], words[1], words[2], words[3], words[4], NULL};
    FILE *captured = tmpfile();
    posix_spawn_file_actions_t actions;
    pid_t child;
    posix_spawn_file_actions_init(&actions);
    if (captured && !posix_spawn_file_actions_adddup2(&actions, fileno(captured), STDOUT_FILENO) &&
        !posix_spawn(&child, program, &actions, NULL, arguments, (char *[]){NULL})) {
        waitpid(child, NULL, 0);
        rewind(captured);
        output[fread(output, 1, sizeof output - 1, captured)] = '\0';
        fclose(captured);
    }
    posix_spawn_file_actions_destroy(&actions);
    const char *key = "\"ns_per_mover_step\":", *found = strstr(output, key);
    if (!found) {
        fprintf(stderr, "error: %s did not run, or printed no %s\n", program, key);
        exit(1);
    }
    return strtod(found + strlen(key), NULL);
}

int main(int argc, char **argv)
{
    settings s = {.size = 2048, .radius = 5, .steps = 100, .threads = 1, .seed = 1, .density = 0.1};
    const char *kernel_name = NULL, *baseline = NULL;
    bool with_literal = false;
    const flag flags[] = {
        {"--size", .whole = &s.size},           {"--density", .number = &s.density},
        {"--radius", .whole = &s.radius},       {"--steps", .whole = &s.steps, .least = 1},
        {"--threads", .whole = &s.threads},     {"--warm-up", .whole = &s.warm_up},
        {"--seed", .whole = &s.seed},           {"--default-table", .present = &s.default_table},
        {"--kernel", .text = &kernel_name},     {"--baseline", .text = &baseline},
        {"--literal", .present = &with_literal}};
    read_flags(argc, argv, flags, COUNT(flags));
    uint32_t first = PXM_CPU_PORTABLE, last = pxm_best_instruction_set();
    if (kernel_name) {
        for (first = 0; first < COUNT(KERNELS) && strcmp(kernel_name, KERNELS[first]) != 0;)
            first++;
        if (first == COUNT(KERNELS)) {
            fputs("error: --kernel is best, portable, avx2 or avx512\n", stderr);
            return 2;
        }
        first = last = first == PXM_CPU_BEST ? last : first;
    }
    const double theirs = baseline ? measure_baseline(baseline, &s) : 0;
    const result literal = with_literal ? measure_literal(&s) : (result){0};
    if (with_literal)
        printf("%-8s %7.2f ns a mover and step, %.2f%% stuck\n", "literal", literal.nanoseconds,
               literal.stuck_percent);
    result r = {0};
    for (uint32_t kernel = first; kernel <= last && kernel < COUNT(KERNELS); kernel++) {
        r = measure(&s, kernel);
        printf("%-8s %7.2f ns a mover and step, %.2f%% stuck, hash %016" PRIx64, KERNELS[kernel],
               r.nanoseconds, r.stuck_percent, r.hash);
        if (with_literal)
            printf(", %.1f times the literal version", literal.nanoseconds / r.nanoseconds);
        if (baseline)
            printf(", %.1f times the baseline", theirs / r.nanoseconds);
        putchar('\n');
    }
    for (uint32_t kernel = last + 1; !kernel_name && kernel < COUNT(KERNELS); kernel++)
        printf("%-8s not on this processor\n", KERNELS[kernel]);
    printf("{\"ns_per_mover_step\": %.3f, \"stuck_percent\": %.3f, \"state_hash\": \"%016" PRIx64
           "\", \"kernel\": \"%s\", \"people\": %zu, \"peak_bytes\": %zu, \"budget_bytes\": %zu",
           r.nanoseconds, r.stuck_percent, r.hash, KERNELS[last], r.people, r.bytes,
           64 * r.people + 5 * (size_t)(s.size * s.size));
    if (baseline)
        printf(", \"baseline_ns_per_mover_step\": %.1f, \"speedup\": %.1f", theirs,
               theirs / r.nanoseconds);
    if (with_literal)
        printf(", \"literal_ns_per_mover_step\": %.1f, \"literal_stuck_percent\": %.3f, "
               "\"speedup_over_literal\": %.1f",
               literal.nanoseconds, literal.stuck_percent, literal.nanoseconds / r.nanoseconds);
    puts("}");
    return 0;
}
