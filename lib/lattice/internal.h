/* What the folders below may use of lattice/. */
#ifndef PXM_LATTICE_INTERNAL_H
#define PXM_LATTICE_INTERNAL_H

#include <proxemica/lattice.h>

#include "core/internal.h"
#include "lattice/buckets.h"
#include "lattice/geometry.h"
#include "lattice/paths.h"
#include "lattice/plan.h"
#include "lattice/triangulation.h"

typedef struct {
    int32_t x, y;
} pxmi_cell;

/* A set of agents on the lattice, which has a say when walls change. */
typedef struct pxmi_tenant {
    struct pxmi_tenant *next;
    bool (*stands_on)(const struct pxmi_tenant *tenant, int32_t site);
    bool busy; /* a model is stepping it */
} pxmi_tenant;

typedef struct {
    int32_t to;
    double length;
} pxmi_link;

struct pxm_lattice {
    pxmi_handle handle;
    int32_t columns, rows, site_count, wall_count;
    bool wrap_x, wrap_y;
    double cell_size;
    pxm_point origin;
    uint8_t *walls;
    uint64_t revision; /* rises when walls change */
    /* Graphs only. The links of a site are links[first_link[site] .. first_link[site + 1]). */
    pxm_point *positions;
    uint32_t *first_link;
    pxmi_link *links;
    atomic_flag tenants_lock;
    pxmi_tenant *tenants;
};

/* The paper's directions 1 to 8, counter-clockwise from east. */
static const int8_t PXMI_STEP_X[8] = {1, 1, 0, -1, -1, -1, 0, 1};
static const int8_t PXMI_STEP_Y[8] = {0, 1, 1, 1, 0, -1, -1, -1};

static inline bool pxmi_is_graph(const pxm_lattice *lattice)
{
    return lattice->first_link != NULL;
}

static inline int32_t pxmi_modulo(int32_t value, int32_t size)
{
    const int32_t rest = value % size;
    return rest < 0 ? rest + size : rest;
}

/* The coordinate on an axis, or -1 past an edge that does not wrap. */
static inline int32_t pxmi_on_axis(int32_t value, int32_t size, bool wraps)
{
    if ((uint32_t)value < (uint32_t)size)
        return value;
    return wraps && size > 0 ? pxmi_modulo(value, size) : -1;
}

static inline int32_t pxmi_site(const pxm_lattice *lattice, int32_t column, int32_t row)
{
    column = pxmi_on_axis(column, lattice->columns, lattice->wrap_x);
    row = pxmi_on_axis(row, lattice->rows, lattice->wrap_y);
    return column < 0 || row < 0 ? PXM_NO_SITE : row * lattice->columns + column;
}

/* How many cells apart an offset leaves two cells, going the short way round. */
static inline int32_t pxmi_axis_distance(int32_t offset, int32_t size, bool wraps)
{
    const int32_t plain = offset < 0 ? -offset : offset;
    if (!wraps || 2 * plain <= size)
        return plain;
    const int32_t rest = plain % size;
    return PXMI_MIN(rest, size - rest);
}

static inline pxm_point pxmi_cell_centre(const pxm_lattice *lattice, int32_t column, int32_t row)
{
    if (pxmi_is_graph(lattice))
        return lattice->positions[column];
    return (pxm_point){lattice->origin.x + (column + 0.5) * lattice->cell_size,
                       lattice->origin.y + (row + 0.5) * lattice->cell_size};
}

static inline pxmi_cell pxmi_cell_of(const pxm_lattice *lattice, int32_t site)
{
    return (pxmi_cell){site % lattice->columns, site / lattice->columns};
}

/* The nearest cell, also for a point outside the lattice. */
static inline int32_t pxmi_site_at(const pxm_lattice *lattice, pxm_point point)
{
    const pxm_point at = pxmi_scaled(pxmi_minus(point, lattice->origin), 1 / lattice->cell_size);
    return pxmi_bin(at.y, lattice->rows) * lattice->columns + pxmi_bin(at.x, lattice->columns);
}

static inline pxm_point pxmi_centre_of(const pxm_lattice *lattice, int32_t site)
{
    return pxmi_cell_centre(lattice, site % lattice->columns, site / lattice->columns);
}

/* Walks the cells that meet a box: `for (pxmi_cells c = pxmi_cells_in(...); pxmi_next_cell(&c);)`.
 */
typedef struct {
    const pxm_lattice *lattice;
    pxmi_cell low, high, at;
    int32_t site;
    pxm_point centre;
} pxmi_cells;

static inline pxmi_cells pxmi_cells_in(const pxm_lattice *lattice, pxmi_box box)
{
    const pxmi_cell low = pxmi_cell_of(lattice, pxmi_site_at(lattice, box.low));
    return (pxmi_cells){lattice, low, pxmi_cell_of(lattice, pxmi_site_at(lattice, box.high)),
                        .at = {low.x - 1, low.y}};
}

static inline bool pxmi_next_cell(pxmi_cells *cells)
{
    if (++cells->at.x > cells->high.x)
        cells->at = (pxmi_cell){cells->low.x, cells->at.y + 1};
    if (cells->at.y > cells->high.y)
        return false;
    cells->site = cells->at.y * cells->lattice->columns + cells->at.x;
    cells->centre = pxmi_cell_centre(cells->lattice, cells->at.x, cells->at.y);
    return true;
}

/* Bit k is set if direction k leads off the grid, into a wall, or diagonally between two. */
uint8_t pxmi_walled_directions(const pxm_lattice *lattice, int32_t column, int32_t row);
pxm_status pxmi_check_site(const pxm_lattice *lattice, const char *name, int32_t site);
/* "site 12 (column 2, row 1)", in `text`. */
const char *pxmi_site_name(const pxm_lattice *lattice, int32_t site, char text[64]);

pxm_status pxmi_lattice_import_options(pxm_lattice_options *ours,
                                       const pxm_lattice_options *theirs);
pxm_status pxmi_check_grid_size(double columns, double rows);
pxm_status pxmi_lattice_allocate(const pxm_host *host, int32_t columns, int32_t rows,
                                 pxm_lattice **lattice);
void pxmi_lattice_admit(pxm_lattice *lattice, pxmi_tenant *tenant);
void pxmi_lattice_dismiss(pxm_lattice *lattice, pxmi_tenant *tenant);
pxm_status pxmi_check_edge(const pxm_lattice *lattice, pxm_edge edge);
pxm_status pxmi_refuse_repeated_links(const pxm_lattice *lattice, pxmi_heap *scratch);

/* A reader that fails may leave a handle for the caller to destroy. */
void pxmi_write_lattice(pxmi_buffer *out, const void *handle);
pxm_status pxmi_read_lattice(pxmi_input *in, pxm_lattice **made);
void pxmi_write_plan(pxmi_buffer *out, const pxm_plan *plan);
pxm_status pxmi_read_plan(pxmi_input *in, pxm_plan **plan);

#endif
