/* What one source does to the sites round it. On open ground distances have a closed form and
 * nothing is stored; elsewhere the source keeps a patch as large as its reach. */
#include "sca/internal.h"

enum {
    LARGEST_STAMP_REACH = 128
};

double pxmi_reach_in_cells(const pxm_sca *sca, const pxmi_field_type *field, double intensity)
{
    const double reach = pxmi_reach_of(field, intensity);
    return field->spec.metric == PXM_METRIC_HOPS ? reach : reach / sca->agents->lattice->cell_size;
}

bool pxmi_is_on_open_ground(const pxm_sca *sca, const pxmi_field_type *field)
{
    const pxm_lattice *lattice = sca->agents->lattice;
    return !pxmi_is_graph(lattice) && (field->spec.passes_walls || lattice->wall_count == 0);
}

/* Across x columns and y rows of open ground. */
static inline double measured(const pxm_sca *sca, const pxmi_field_type *field, double x, double y)
{
    const pxm_lattice *lattice = sca->agents->lattice;
    if (field->spec.metric == PXM_METRIC_EUCLIDEAN)
        return lattice->cell_size * sqrt(x * x + y * y);
    const double diagonals = sca->options.neighbours == 8 ? PXMI_MIN(x, y) : 0;
    if (field->spec.metric == PXM_METRIC_HOPS)
        return x + y - diagonals;
    return lattice->cell_size * (x + y - diagonals * (2 - sqrt(2)));
}

static inline double open_distance(const pxm_sca *sca, const pxmi_field_type *field, int32_t dx,
                                   int32_t dy)
{
    const pxm_lattice *lattice = sca->agents->lattice;
    return measured(sca, field, pxmi_axis_distance(dx, lattice->columns, lattice->wrap_x),
                    pxmi_axis_distance(dy, lattice->rows, lattice->wrap_y));
}

/* Where `site` is or would go. A patch as large as the lattice is a plain array. */
static uint32_t place_in(const pxmi_patch *patch, int32_t site, int32_t site_count)
{
    if (patch->size == (uint32_t)site_count)
        return (uint32_t)site;
    uint32_t at = pxmi_below((uint64_t)site * PXMI_GOLDEN, patch->size);
    while (patch->spots[at].site != site && patch->spots[at].site != PXM_NO_SITE)
        at = at + 1 == patch->size ? 0 : at + 1;
    return at;
}

static pxm_status make_patch(pxm_sca *sca, const pxmi_field_type *field, pxmi_emitter *emitter)
{
    pxmi_paths *paths = &sca->paths;
    const pxm_lattice *lattice = paths->lattice;
    static const pxmi_metric METRICS[] = {[PXM_METRIC_EUCLIDEAN] = PXMI_AT_ANY_ANGLE,
                                          [PXM_METRIC_EDGES] = PXMI_ALONG_EDGES,
                                          [PXM_METRIC_HOPS] = PXMI_IN_HOPS};
    paths->metric = METRICS[field->spec.metric];
    paths->neighbours = sca->options.neighbours;
    paths->passes_walls = field->spec.passes_walls;
    paths->from_point = true;
    pxmi_paths_wipe(paths);
    if (paths->passes_walls || !lattice->walls[emitter->site])
        PXMI_TRY(pxmi_paths_start(paths, emitter->site, 0));
    PXMI_TRY(pxmi_paths_spread(paths, pxmi_reach_of(field, emitter->intensity)));
    const size_t size = PXMI_MIN(paths->reached_count * 3 / 2 + 1, (size_t)lattice->site_count);
    PXMI_TRY(pxmi_reserve(&sca->field_heap, &emitter->patch,
                          sizeof(pxmi_patch) + size * sizeof(pxmi_spot), 1));
    pxmi_patch *patch = emitter->patch;
    patch->walls_revision = lattice->revision;
    patch->reach = pxmi_reach_of(field, emitter->intensity);
    patch->site = emitter->site;
    patch->size = (uint32_t)size;
    sca->sites_diffused += size;
    for (size_t i = 0; i < size; i++)
        patch->spots[i].site = PXM_NO_SITE;
    for (size_t i = 0; i < paths->reached_count; i++) {
        const int32_t site = paths->reached[i];
        patch->spots[place_in(patch, site, lattice->site_count)] =
            (pxmi_spot){site, paths->distance[site]};
    }
    return PXM_OK;
}

pxm_status pxmi_diffuse(pxm_sca *sca, pxmi_field_type *field, pxmi_emitter *emitter)
{
    if (emitter->intensity == 0 || pxmi_is_on_open_ground(sca, field))
        return PXM_OK;
    const pxmi_patch *patch = emitter->patch;
    if (patch && patch->site == emitter->site &&
        patch->walls_revision == sca->agents->lattice->revision &&
        patch->reach == pxmi_reach_of(field, emitter->intensity))
        return PXM_OK;
    if (!sca->paths.distance) {
        pxmi_free(&sca->field_heap, sca->paths.reached);
        PXMI_TRY(pxmi_paths_open(&sca->paths, &sca->field_heap, sca->agents->lattice, true));
    }
    return make_patch(sca, field, emitter);
}

double pxmi_intensity_from(pxm_sca *sca, const pxmi_field_type *field, const pxmi_emitter *emitter,
                           pxm_id source, int32_t site)
{
    const pxm_lattice *lattice = sca->agents->lattice;
    if (emitter->intensity == 0)
        return 0;
    if (pxmi_is_on_open_ground(sca, field)) {
        if (site == emitter->site)
            return pxmi_weakened(sca, field, emitter, source, 0);
        const pxmi_cell from = pxmi_cell_of(lattice, emitter->site),
                        to = pxmi_cell_of(lattice, site);
        return pxmi_weakened(sca, field, emitter, source,
                             open_distance(sca, field, to.x - from.x, to.y - from.y));
    }
    const pxmi_spot spot =
        emitter->patch->spots[place_in(emitter->patch, site, lattice->site_count)];
    return spot.site == site ? pxmi_weakened(sca, field, emitter, source, spot.distance) : 0;
}

bool pxmi_intensities_around(const pxm_sca *sca, const pxmi_field_type *field,
                             const pxmi_emitter *emitter, pxmi_cell cell, double around[restrict 8])
{
    const pxm_field *spec = &field->spec;
    const pxm_lattice *lattice = sca->agents->lattice;
    if (!pxmi_is_on_open_ground(sca, field) || spec->diffusion_callback != PXM_NONE)
        return false;
    const pxmi_cell from = pxmi_cell_of(lattice, emitter->site);
    double x[3], y[3], distances[8];
    for (int i = 0; i < 3; i++) {
        x[i] = pxmi_axis_distance(cell.x + i - 1 - from.x, lattice->columns, lattice->wrap_x);
        y[i] = pxmi_axis_distance(cell.y + i - 1 - from.y, lattice->rows, lattice->wrap_y);
    }
    const double across[8] = {x[2], x[2], x[1], x[0], x[0], x[0], x[1], x[2]};
    const double up[8] = {y[1], y[2], y[2], y[2], y[1], y[0], y[0], y[0]};
    for (int k = 0; k < 8; k++)
        distances[k] = measured(sca, field, across[k], up[k]);
    for (int k = 0; k < 8; k++)
        around[k] = pxmi_is_in_range(spec, distances[k])
                        ? pxmi_built_in(spec, emitter->intensity, distances[k])
                        : 0;

    return true;
}

/* Offsets from *low to *high name each cell within reach once. */
static void offsets_on_axis(int32_t reach, int32_t size, bool wraps, int32_t *low, int32_t *high)
{
    *low = -PXMI_MIN(reach, wraps ? (size - 1) / 2 : size - 1);
    *high = PXMI_MIN(reach, wraps ? size / 2 : size - 1);
}

static pxm_status cut_stamp(pxm_sca *sca, pxmi_field_type *field, const pxmi_emitter *emitter,
                            pxm_id source)
{
    const pxm_lattice *lattice = sca->agents->lattice;
    const int32_t reach = (int32_t)pxmi_reach_in_cells(sca, field, emitter->intensity);
    int32_t left, right, bottom, top;
    offsets_on_axis(reach, lattice->columns, lattice->wrap_x, &left, &right);
    offsets_on_axis(reach, lattice->rows, lattice->wrap_y, &bottom, &top);
    field->stamp_intensity = 0;
    field->stamp_count = 0;
    PXMI_RESERVE(&sca->field_heap, field->stamp,
                 (size_t)(right - left + 1) * (size_t)(top - bottom + 1));
    for (int32_t dy = bottom; dy <= top; dy++)
        for (int32_t dx = left; dx <= right; dx++) {
            const double intensity =
                pxmi_weakened(sca, field, emitter, source, open_distance(sca, field, dx, dy));
            if (intensity > 0)
                field->stamp[field->stamp_count++] =
                    (struct pxmi_stamp_cell){dx, dy, (ptrdiff_t)dy * lattice->columns + dx,
                                             intensity, pxmi_in_units(intensity)};
        }
    field->stamp_reach = reach;
    if (field->spec.diffusion_callback == PXM_NONE)
        field->stamp_intensity = emitter->intensity;
    return PXM_OK;
}

/* Into the cover or the plane, or if both are null into the totals. */
typedef struct {
    pxmi_cover *cover;
    double *plane;
    int64_t sign;
    uint32_t source;
} destination;

static inline pxm_status deposit(pxm_sca *sca, pxmi_field_type *field, destination to, int32_t site,
                                 double intensity)
{
    pxmi_cover *cover = to.cover;
    sca->sites_diffused++;
    if (to.plane) {
        if (intensity > 0)
            to.plane[site] = pxmi_composed(field->spec.compose, to.plane[site],
                                           pxmi_as_composed(field, intensity));
    } else if (!cover) {
        field->totals[site] += (uint64_t)(to.sign * pxmi_in_units(intensity));
    } else if (intensity > 0) {
        PXMI_LIMIT("the number of sites that sources reach", cover->count + 1.0, INT32_MAX);
        PXMI_RESERVE(&sca->field_heap, cover->arrivals, (size_t)cover->count + 1);
        cover->arrivals[cover->count++] =
            (struct pxmi_arrival){intensity, site, cover->first[site], to.source};
        cover->first[site] = cover->count;
    }
    return PXM_OK;
}

static pxm_status stamp(pxm_sca *sca, pxmi_field_type *field, const pxmi_emitter *emitter,
                        destination to)
{
    const pxm_lattice *lattice = sca->agents->lattice;
    const pxmi_cell at = pxmi_cell_of(lattice, emitter->site);
    const int32_t reach = field->stamp_reach;
    sca->sites_diffused += field->stamp_count / 16;
    const struct pxmi_stamp_cell *cell = field->stamp, *const end = cell + field->stamp_count;
    if (!to.cover && !to.plane && at.x >= reach && at.y >= reach &&
        at.x + reach < lattice->columns && at.y + reach < lattice->rows) {
        for (uint64_t *centre = field->totals + emitter->site; cell < end; cell++)
            centre[cell->offset] += (uint64_t)(to.sign * cell->units);
        return PXM_OK;
    }
    for (; cell < end; cell++) {
        const int32_t site = pxmi_site(lattice, at.x + cell->dx, at.y + cell->dy);
        if (site != PXM_NO_SITE)
            PXMI_TRY(deposit(sca, field, to, site, cell->intensity));
    }
    return PXM_OK;
}

static pxm_status spread(pxm_sca *sca, pxmi_field_type *field, const pxmi_emitter *emitter,
                         pxm_id source, destination to)
{
    if (emitter->intensity == 0)
        return PXM_OK;
    if (!pxmi_is_on_open_ground(sca, field)) {
        const pxmi_spot *spots = emitter->patch->spots;
        for (uint32_t i = 0; i < emitter->patch->size; i++)
            if (spots[i].site != PXM_NO_SITE)
                PXMI_TRY(deposit(sca, field, to, spots[i].site,
                                 pxmi_weakened(sca, field, emitter, source, spots[i].distance)));
    } else if (field->stamp_intensity == emitter->intensity) {
        return stamp(sca, field, emitter, to);
    } else if (pxmi_reach_in_cells(sca, field, emitter->intensity) <= LARGEST_STAMP_REACH) {
        PXMI_TRY(cut_stamp(sca, field, emitter, source));
        PXMI_TRY(stamp(sca, field, emitter, to));
    } else {
        const pxm_lattice *lattice = sca->agents->lattice;
        const pxmi_cell at = pxmi_cell_of(lattice, emitter->site);
        const int32_t reach =
            pxmi_bin(pxmi_reach_in_cells(sca, field, emitter->intensity), PXM_MAX_SIDE_CELLS);
        int32_t left, right, bottom, top;
        offsets_on_axis(reach, lattice->columns, lattice->wrap_x, &left, &right);
        offsets_on_axis(reach, lattice->rows, lattice->wrap_y, &bottom, &top);
        for (int32_t dy = bottom; dy <= top; dy++)
            for (int32_t dx = left; dx <= right; dx++) {
                const int32_t site = pxmi_site(lattice, at.x + dx, at.y + dy);
                if (site != PXM_NO_SITE)
                    PXMI_TRY(deposit(sca, field, to, site,
                                     pxmi_weakened(sca, field, emitter, source,
                                                   open_distance(sca, field, dx, dy))));
            }
    }
    return sca->failure;
}

pxm_status pxmi_add_to_totals(pxm_sca *sca, pxmi_field_type *field, const pxmi_emitter *emitter,
                              pxm_id source, int64_t sign)
{
    return spread(sca, field, emitter, source, (destination){.sign = sign});
}

pxm_status pxmi_add_to_cover(pxm_sca *sca, pxmi_field_type *field, const pxmi_emitter *emitter,
                             pxm_id source, pxmi_cover *cover)
{
    return spread(sca, field, emitter, source,
                  (destination){.cover = cover, .source = pxmi_index_of_id(source)});
}

pxm_status pxmi_add_to_plane(pxm_sca *sca, pxmi_field_type *field, const pxmi_emitter *emitter,
                             double *plane)
{
    return spread(sca, field, emitter, PXM_NOBODY, (destination){.plane = plane});
}
