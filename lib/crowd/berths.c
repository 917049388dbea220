/* Wide bodies fit through fewer gaps, so they find their way on grounds of their own. A berth is a
 * class of widths with such a ground. Berth 0 is the crowd's own ground, and the others copy its
 * places and doors when they are needed. */
#include "crowd/internal.h"

uint32_t pxmi_berth_for(const pxm_crowd *crowd, double radius)
{
    return radius <= crowd->options.body_radius ? 0
                                                : (uint32_t)ceil(radius / PXMI_BERTH_STEP - 1e-6);
}

pxm_status pxmi_open_ground(pxm_crowd *crowd, pxmi_ground *ground, pxm_plan *plan, double radius)
{
    const double spacing = radius + PXMI_WALL_GAP;
    const pxmi_ground_options options = {crowd->options.cell_size, spacing,
                                         spacing + PXMI_WALL_SIGHT, spacing + PXMI_LONGEST_PATH};
    return pxmi_ground_open(ground, &crowd->handle.heap, plan, options);
}

static pxm_status open_berth(pxm_crowd *crowd, uint32_t berth)
{
    pxmi_ground *wide;
    PXMI_NEW(&crowd->handle.heap, wide, 1);
    const pxm_status status =
        pxmi_open_ground(crowd, wide, crowd->ground.plan, berth * PXMI_BERTH_STEP);
    if (status == PXM_OK) {
        crowd->berths[berth] = wide;
    } else {
        pxmi_ground_close(wide);
        pxmi_free(&crowd->handle.heap, wide);
    }
    return status;
}

pxm_status pxmi_prepare_berth(pxm_crowd *crowd, uint32_t berth)
{
    if (berth == 0)
        return PXM_OK;
    if (!crowd->berths[berth])
        PXMI_TRY(open_berth(crowd, berth));
    const pxmi_ground *usual = &crowd->ground;
    pxmi_ground *wide = crowd->berths[berth];
    while (wide->place_count < usual->place_count)
        PXMI_TRY(pxmi_copy_place(wide, &usual->places[wide->place_count]));
    for (uint32_t door = 1; door <= usual->door_count; door++) {
        const size_t wall = pxmi_wall_of_door(usual, door);
        if (door > wide->door_count)
            PXMI_TRY(
                pxmi_add_door(wide, (pxm_point[]){usual->walls[wall].from, usual->walls[wall].to}));
        pxmi_set_door(wide, door, usual->is_open[wall]);
    }
    return PXM_OK;
}

pxm_status pxmi_prepare_berths(pxm_crowd *crowd)
{
    for (uint32_t berth = 1; berth < PXMI_BERTHS; berth++)
        if (crowd->berths[berth])
            PXMI_TRY(pxmi_prepare_berth(crowd, berth));
    return PXM_OK;
}

const char *pxmi_describe_berth(const pxm_crowd *crowd, uint32_t berth,
                                char words[PXMI_BERTH_WORDS])
{
    if (berth == 0)
        return "";
    pxmi_format(words, PXMI_BERTH_WORDS,
                " with a body of that radius, which may need ways %.2f m wide",
                2 * crowd->berths[berth]->clearance + crowd->options.cell_size);
    return words;
}
