/* Text maps and WKT floor plans. */
#include "fuzz.h"

static void use_plan(pxm_plan *plan)
{
    DEFAULTS(pxm_plan_info, info);
    DEFAULTS(pxm_lattice_options, options);
    pxm_lattice *lattice = NULL;
    pxm_comfort *comfort = NULL;
    MUST(works(pxm_plan_get_info(plan, &info)));
    options.cell_size = fmax(info.high.x - info.low.x, info.high.y - info.low.y) / 30;
    works(pxm_lattice_from_plan(&HOST, plan, &options, &lattice));
    const pxm_subject subjects[] = {
        {.position = info.low},
        {.position = {(info.low.x + info.high.x) / 2, (info.low.y + info.high.y) / 2}}};
    double personal[2];
    if (works(pxm_comfort_create(&HOST, plan, NULL, &comfort)) &&
        works(pxm_comfort_measure(comfort, subjects, 2, personal, NULL)))
        MUST(personal[0] >= 0 && personal[0] <= 1 && personal[1] >= 0 && personal[1] <= 1);
    pxm_comfort_destroy(comfort);
    pxm_lattice_destroy(lattice);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = as_file(data, size);
    pxm_lattice *lattice = NULL;
    pxm_plan *plan = NULL;
    works(pxm_lattice_load_map(&HOST, path, NULL, &lattice));
    if (works(pxm_plan_load(&HOST, path, &plan)))
        use_plan(plan);
    pxm_lattice_destroy(lattice);
    pxm_plan_destroy(plan);
    MUST(bytes_held == 0);
    return 0;
}
