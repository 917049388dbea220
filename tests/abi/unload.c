/* Loads, uses and unloads the library many times. Memory, mappings and threads must not grow. */
#include "example.h"

#include <dlfcn.h>
#include <malloc.h>

#define FIND(name)                                                                                 \
    __typeof__(name) *name##_at;                                                                   \
    memcpy(&name##_at, &(void *){dlsym(library, #name)}, sizeof name##_at)

static bool visit(const char *path)
{
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library)
        return false;
    FIND(pxm_plan_from_wkt);
    FIND(pxm_plan_destroy);
    FIND(pxm_crowd_create);
    FIND(pxm_crowd_destroy);
    pxm_plan *plan = NULL;
    pxm_crowd *crowd = NULL;
    const pxm_host host = {.size = sizeof host, .threads = 3};
    const bool worked =
        pxm_plan_from_wkt_at(NULL, "POLYGON ((0 0, 1.5", &plan) == PXM_ERROR_FORMAT &&
        pxm_plan_from_wkt_at(NULL, "POLYGON ((0 0, 3 0, 0 3))", &plan) == PXM_OK &&
        pxm_crowd_create_at(&host, plan, NULL, NULL, NULL, &crowd) == PXM_OK;
    pxm_crowd_destroy_at(crowd);
    pxm_plan_destroy_at(plan);
    return dlclose(library) == 0 && !dlopen(path, RTLD_NOW | RTLD_NOLOAD) && worked;
}

static int mappings(void)
{
    FILE *maps = fopen("/proc/self/maps", "r");
    int lines = 0;
    for (int c; maps && (c = fgetc(maps)) != EOF;)
        lines += c == '\n';
    if (maps)
        fclose(maps);
    return lines;
}

int main(int argc, char **argv)
{
    size_t bytes[2];
    int regions[2];
    for (int round = 0; round < 2; round++) {
        for (int i = 0; i < 200; i++)
            if (argc != 2 || !visit(argv[1]))
                return 1;
        regions[round] = mappings();
        bytes[round] = mallinfo2().uordblks;
    }
    printf("bytes %zu and %zu, mappings %d and %d\n", bytes[0], bytes[1], regions[0], regions[1]);
    return bytes[1] > bytes[0] || regions[1] > regions[0];
}
