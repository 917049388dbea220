#include "lattice/internal.h"

void pxm_lattice_options_init(pxm_lattice_options *options, size_t size)
{
    const pxm_lattice_options defaults = {.cell_size = 0.4};
    pxmi_struct_export(options, size, &defaults, sizeof defaults);
}

void pxm_lattice_info_init(pxm_lattice_info *info, size_t size)
{
    pxmi_struct_export(info, size, &(pxm_lattice_info){0}, sizeof *info);
}

pxm_status pxmi_lattice_import_options(pxm_lattice_options *ours, const pxm_lattice_options *theirs)
{
    PXMI_TRY(PXMI_IMPORT(pxm_lattice_options, *ours, theirs));
    PXMI_FLAG("wrap_x", ours->wrap_x);
    PXMI_FLAG("wrap_y", ours->wrap_y);
    PXMI_RESERVED(ours->reserved);
    PXMI_RANGE("cell_size", ours->cell_size, 0.001, 1000);
    return pxmi_check_point("origin", ours->origin);
}

pxm_status pxmi_check_grid_size(double columns, double rows)
{
    PXMI_REQUIRE(columns >= 1 && rows >= 1,
                 "the grid is %.0f x %.0f cells; it must be at least 1 x 1", columns, rows);
    PXMI_LIMIT("the number of columns", columns, PXM_MAX_SIDE_CELLS);
    PXMI_LIMIT("the number of rows", rows, PXM_MAX_SIDE_CELLS);
    PXMI_LIMIT("the number of cells", columns * rows, PXM_MAX_SITES);
    return PXM_OK;
}

pxm_status pxmi_lattice_allocate(const pxm_host *host, int32_t columns, int32_t rows,
                                 pxm_lattice **lattice)
{
    pxm_lattice *made;
    PXMI_TRY(pxmi_handle_create(host, sizeof *made, &made));
    atomic_flag_clear(&made->tenants_lock);
    made->columns = columns;
    made->rows = rows;
    made->site_count = columns * rows;
    made->revision = 1;
    made->walls = pxmi_allocate(&made->handle.heap, (size_t)made->site_count, 1);
    PXMI_DELIVER(made->walls ? PXM_OK : PXM_ERROR_MEMORY, made, pxm_lattice_destroy, lattice);
}

pxm_status pxm_lattice_create(const pxm_host *host, int32_t columns, int32_t rows,
                              const pxm_lattice_options *options, pxm_lattice **lattice)
{
    PXMI_NOT_NULL(lattice);
    pxm_lattice_options ours;
    PXMI_TRY(pxmi_lattice_import_options(&ours, options));
    PXMI_TRY(pxmi_check_grid_size(columns, rows));
    PXMI_TRY(pxmi_lattice_allocate(host, columns, rows, lattice));
    (*lattice)->wrap_x = ours.wrap_x;
    (*lattice)->wrap_y = ours.wrap_y;
    (*lattice)->cell_size = ours.cell_size;
    (*lattice)->origin = ours.origin;
    return PXM_OK;
}

void pxm_lattice_destroy(pxm_lattice *lattice)
{
    if (lattice && pxmi_handle_release(&lattice->handle))
        pxmi_handle_free(&lattice->handle);
}

pxm_status pxm_lattice_get_info(const pxm_lattice *lattice, pxm_lattice_info *info)
{
    PXMI_NOT_NULL(lattice);
    const pxm_lattice_info ours = {.columns = lattice->columns,
                                   .rows = lattice->rows,
                                   .site_count = lattice->site_count,
                                   .wall_count = lattice->wall_count,
                                   .wrap_x = lattice->wrap_x,
                                   .wrap_y = lattice->wrap_y,
                                   .is_graph = pxmi_is_graph(lattice),
                                   .cell_size = lattice->cell_size,
                                   .origin = lattice->origin};
    return pxmi_struct_return(info, &ours, sizeof ours, "pxm_lattice_info");
}

int32_t pxm_lattice_site(const pxm_lattice *lattice, int32_t column, int32_t row)
{
    return lattice ? pxmi_site(lattice, column, row) : PXM_NO_SITE;
}

static int32_t cell_on_axis(double cells, int32_t size, bool wraps)
{
    const double cell = wraps ? fmod(floor(cells), size) : floor(cells);
    return fabs(cell) < size ? pxmi_on_axis((int32_t)cell, size, wraps) : -1;
}

pxm_status pxm_lattice_locate(const pxm_lattice *lattice, const pxm_point *points, size_t count,
                              int32_t *sites)
{
    PXMI_NOT_NULL(lattice);
    PXMI_ARRAY(points, count);
    PXMI_ARRAY(sites, count);
    PXMI_REQUIRE(!pxmi_is_graph(lattice), "the lattice is a graph; only a grid has cells");
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(pxmi_check_point("it", points[i]), "point %zu", i);
    for (size_t i = 0; i < count; i++) {
        const pxm_point from_origin = pxmi_minus(points[i], lattice->origin);
        const double size = lattice->cell_size;
        const int32_t column =
            cell_on_axis(from_origin.x / size, lattice->columns, lattice->wrap_x);
        const int32_t row = cell_on_axis(from_origin.y / size, lattice->rows, lattice->wrap_y);
        sites[i] = column < 0 || row < 0 ? PXM_NO_SITE : row * lattice->columns + column;
    }
    return PXM_OK;
}

pxm_status pxmi_check_site(const pxm_lattice *lattice, const char *name, int32_t site)
{
    PXMI_REQUIRE(site >= 0 && site < lattice->site_count,
                 "%s is %d, outside the lattice; it must be from 0 to %d", name, site,
                 lattice->site_count - 1);
    return PXM_OK;
}

const char *pxmi_site_name(const pxm_lattice *lattice, int32_t site, char text[64])
{
    if (pxmi_is_graph(lattice))
        pxmi_format(text, 64, "site %d", site);
    else
        pxmi_format(text, 64, "site %d (column %d, row %d)", site, site % lattice->columns,
                    site / lattice->columns);
    return text;
}

static pxm_status check_sites(const pxm_lattice *lattice, const int32_t *sites, size_t count)
{
    PXMI_NOT_NULL(lattice);
    PXMI_ARRAY(sites, count);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY(pxmi_check_site(lattice, "a site", sites[i]));
    return PXM_OK;
}

pxm_status pxm_lattice_get_positions(const pxm_lattice *lattice, const int32_t *sites, size_t count,
                                     pxm_point *positions)
{
    PXMI_TRY(check_sites(lattice, sites, count));
    PXMI_ARRAY(positions, count);
    for (size_t i = 0; i < count; i++)
        positions[i] =
            pxmi_cell_centre(lattice, sites[i] % lattice->columns, sites[i] / lattice->columns);
    return PXM_OK;
}

static bool is_closed(const pxm_lattice *lattice, int32_t column, int32_t row)
{
    const int32_t site = pxmi_site(lattice, column, row);
    return site == PXM_NO_SITE || lattice->walls[site];
}

uint8_t pxmi_walled_directions(const pxm_lattice *lattice, int32_t column, int32_t row)
{
    unsigned closed = 0;
    for (int k = 0; k < 8; k++)
        closed |= (unsigned)is_closed(lattice, column + PXMI_STEP_X[k], row + PXMI_STEP_Y[k]) << k;
    const unsigned before = closed << 1, after = closed >> 1 | closed << 7;
    return (uint8_t)(closed | (before & after & 0xaa));
}

/* Agents on one lattice may be made and destroyed on different threads. */
static void lock_tenants(pxm_lattice *lattice)
{
    while (atomic_flag_test_and_set(&lattice->tenants_lock))
        continue;
}

void pxmi_lattice_admit(pxm_lattice *lattice, pxmi_tenant *tenant)
{
    pxmi_handle_retain(&lattice->handle);
    lock_tenants(lattice);
    tenant->next = lattice->tenants;
    lattice->tenants = tenant;
    atomic_flag_clear(&lattice->tenants_lock);
}

void pxmi_lattice_dismiss(pxm_lattice *lattice, pxmi_tenant *tenant)
{
    lock_tenants(lattice);
    pxmi_tenant **link = &lattice->tenants;
    while (*link != tenant)
        link = &(*link)->next;
    *link = tenant->next;
    atomic_flag_clear(&lattice->tenants_lock);
    pxm_lattice_destroy(lattice);
}

static pxm_status ask_tenants(const pxm_lattice *lattice, const int32_t *new_walls, size_t count)
{
    char name[64];
    for (const pxmi_tenant *tenant = lattice->tenants; tenant; tenant = tenant->next) {
        PXMI_ENSURE(!tenant->busy, PXM_ERROR_BUSY, "walls cannot change in the middle of a step");
        for (size_t i = 0; i < count; i++)
            PXMI_ENSURE(!tenant->stands_on(tenant, new_walls[i]), PXM_ERROR_BLOCKED,
                        "%s cannot become a wall: somebody stands there",
                        pxmi_site_name(lattice, new_walls[i], name));
    }
    return PXM_OK;
}

pxm_status pxm_lattice_set_walls(pxm_lattice *lattice, const int32_t *sites, size_t count,
                                 uint32_t is_wall)
{
    PXMI_TRY(check_sites(lattice, sites, count));
    PXMI_FLAG("is_wall", is_wall);
    lock_tenants(lattice);
    const pxm_status status = ask_tenants(lattice, sites, is_wall ? count : 0);
    atomic_flag_clear(&lattice->tenants_lock);
    PXMI_TRY(status);
    for (size_t i = 0; i < count; i++) {
        if (lattice->walls[sites[i]] == is_wall)
            continue;
        lattice->walls[sites[i]] = (uint8_t)is_wall;
        lattice->wall_count += is_wall ? 1 : -1;
        lattice->revision++;
    }
    return PXM_OK;
}

pxm_status pxm_lattice_get_walls(const pxm_lattice *lattice, uint8_t *walls, size_t capacity)
{
    PXMI_NOT_NULL(lattice);
    PXMI_NOT_NULL(walls);
    PXMI_ROOM(capacity, lattice->site_count);
    memcpy(walls, lattice->walls, (size_t)lattice->site_count);
    return PXM_OK;
}
