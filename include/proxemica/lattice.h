/** @file
 * Places: floor plans in metres, and lattices of sites on which agents stand.
 *
 * A lattice is a grid of square cells or a graph. The site of a cell is `row * columns + column`,
 * with row 0 at the bottom. Several threads may read a lattice at once, but its walls must not be
 * changed while another thread uses it.
 */
#ifndef PROXEMICA_LATTICE_H
#define PROXEMICA_LATTICE_H

#include <proxemica/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Walkable polygons with holes. It never changes, so any threads may share it. */
typedef struct pxm_plan pxm_plan;

/** Sites, some of them walls. */
typedef struct pxm_lattice pxm_lattice;

/** Values that stand in for a site. */
enum pxm_site_value {
    PXM_NO_SITE = -1 /**< Outside the lattice. */
};

/** One closed outline of a floor plan, in either sense of rotation. */
typedef struct pxm_ring {
    uint32_t point_count; /**< At least 3. The first point need not be repeated. */
    uint32_t is_hole;     /**< 0 starts a walkable polygon, 1 cuts an obstacle from the last one. */
} pxm_ring;

/** The extent of a floor plan. */
typedef struct pxm_plan_info {
    uint32_t size;        /**< Set by pxm_plan_info_init(). */
    uint32_t ring_count;  /**< Outlines, holes included. */
    uint32_t point_count; /**< Corners of all rings. */
    uint32_t reserved;    /**< Zero. */
    pxm_point low;        /**< Lower left corner of the bounding box. */
    pxm_point high;       /**< Upper right corner. */
} pxm_plan_info;

/** How a grid lies in the plane. */
typedef struct pxm_lattice_options {
    uint32_t size;     /**< Set by pxm_lattice_options_init(). */
    uint32_t wrap_x;   /**< 1 joins the left and right edges. 0. */
    uint32_t wrap_y;   /**< 1 joins the top and bottom edges. 0. */
    uint32_t reserved; /**< Zero. */
    double cell_size;  /**< Metres, from 0.001 to 1000. 0.4. */
    pxm_point origin;  /**< Lower left corner of cell (0, 0). (0, 0). */
} pxm_lattice_options;

/** The shape of a lattice. A graph counts as one row of sites. */
typedef struct pxm_lattice_info {
    uint32_t size;      /**< Set by pxm_lattice_info_init(). */
    int32_t columns;    /**< Cells along x. */
    int32_t rows;       /**< Cells along y. */
    int32_t site_count; /**< `columns * rows`. */
    int32_t wall_count; /**< Sites that are walls. */
    uint32_t wrap_x;    /**< 1 if the left and right edges are joined. */
    uint32_t wrap_y;    /**< 1 if the top and bottom edges are joined. */
    uint32_t is_graph;  /**< 1 for a lattice from pxm_lattice_from_graph(). */
    double cell_size;   /**< Metres; 0 for a graph. */
    pxm_point origin;   /**< Lower left corner of cell (0, 0). */
} pxm_lattice_info;

/** An undirected edge of a graph of sites. */
typedef struct pxm_edge {
    int32_t from;  /**< One site. */
    int32_t to;    /**< Another. */
    double length; /**< Metres, above 0. */
} pxm_edge;

/** Prepares `info`, of `size` bytes. @since 1.0 */
PXM_API void pxm_plan_info_init(pxm_plan_info *info, size_t size);

/** Makes a plan from rings whose corners follow each other in `points`. Polygons may touch or
 * overlap: what any of them covers is walkable. A ring that crosses itself encloses what it goes
 * round an odd number of times, and a hole cuts only its own polygon. @since 1.0 */
PXM_API pxm_status pxm_plan_create(const pxm_host *host, const pxm_point *points,
                                   size_t point_count, const pxm_ring *rings, size_t ring_count,
                                   pxm_plan **plan);

/** Makes a plan from a WKT POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION of them, in metres. Third
 * and fourth coordinates are ignored. @since 1.0 */
PXM_API pxm_status pxm_plan_from_wkt(const pxm_host *host, const char *wkt, pxm_plan **plan);

/** As pxm_plan_from_wkt(), from a file. @since 1.0 */
PXM_API pxm_status pxm_plan_load(const pxm_host *host, const char *path, pxm_plan **plan);

/** Lets go of a plan. @since 1.0 */
PXM_API void pxm_plan_destroy(pxm_plan *plan);

/** Tells the plan's extent. @since 1.0 */
PXM_API pxm_status pxm_plan_get_info(const pxm_plan *plan, pxm_plan_info *info);

/** Copies out the rings and their corners, as pxm_plan_create() takes them. @since 1.0 */
PXM_API pxm_status pxm_plan_get_rings(const pxm_plan *plan, pxm_point *points,
                                      size_t point_capacity, pxm_ring *rings, size_t ring_capacity);

/** Writes 1 to `inside` for each point on walkable ground or on its outline, else 0. @since 1.0 */
PXM_API pxm_status pxm_plan_contains(const pxm_plan *plan, const pxm_point *points, size_t count,
                                     uint8_t *inside);

/** Fills `options`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_lattice_options_init(pxm_lattice_options *options, size_t size);

/** Prepares `info`, of `size` bytes. @since 1.0 */
PXM_API void pxm_lattice_info_init(pxm_lattice_info *info, size_t size);

/** Makes a grid without walls. It takes one byte a cell. @since 1.0 */
PXM_API pxm_status pxm_lattice_create(const pxm_host *host, int32_t columns, int32_t rows,
                                      const pxm_lattice_options *options, pxm_lattice **lattice);

/** Makes a grid from lines of equal length, top row first: \# is a wall, and a full stop or a space
 * is floor. Blank lines and blanks at the end of a line are ignored, so draw the edges with full
 * stops. @since 1.0 */
PXM_API pxm_status pxm_lattice_from_map(const pxm_host *host, const char *map,
                                        const pxm_lattice_options *options, pxm_lattice **lattice);

/** As pxm_lattice_from_map(), from a file. @since 1.0 */
PXM_API pxm_status pxm_lattice_load_map(const pxm_host *host, const char *path,
                                        const pxm_lattice_options *options, pxm_lattice **lattice);

/** Makes a grid over the plan's bounding box, whose corner replaces `options->origin`. A cell is a
 * wall if its centre is not walkable. A wall thinner than a cell takes the nearest cells, so
 * nobody crosses it. @since 1.0 */
PXM_API pxm_status pxm_lattice_from_plan(const pxm_host *host, const pxm_plan *plan,
                                         const pxm_lattice_options *options, pxm_lattice **lattice);

/** Makes a graph of `site_count` sites. `positions` only serve queries and may be null.
 * An edge given twice is refused. @since 1.0 */
PXM_API pxm_status pxm_lattice_from_graph(const pxm_host *host, const pxm_point *positions,
                                          size_t site_count, const pxm_edge *edges,
                                          size_t edge_count, pxm_lattice **lattice);

/** Lets go of a lattice. @since 1.0 */
PXM_API void pxm_lattice_destroy(pxm_lattice *lattice);

/** Tells the lattice's shape. @since 1.0 */
PXM_API pxm_status pxm_lattice_get_info(const pxm_lattice *lattice, pxm_lattice_info *info);

/** The site of a cell, or ::PXM_NO_SITE outside. Wrapping axes take any number. @since 1.0 */
PXM_API int32_t pxm_lattice_site(const pxm_lattice *lattice, int32_t column, int32_t row);

/** Writes to `sites` the cell that holds each point, or ::PXM_NO_SITE. Grids only. @since 1.0 */
PXM_API pxm_status pxm_lattice_locate(const pxm_lattice *lattice, const pxm_point *points,
                                      size_t count, int32_t *sites);

/** Writes to `positions` the centre of each of `sites`. @since 1.0 */
PXM_API pxm_status pxm_lattice_get_positions(const pxm_lattice *lattice, const int32_t *sites,
                                             size_t count, pxm_point *positions);

/** Makes `sites` walls (`is_wall` 1) or floor (0): this is how a door closes and opens. A wall on
 * somebody is ::PXM_ERROR_BLOCKED. Models on the lattice follow at their next step. @since 1.0 */
PXM_API pxm_status pxm_lattice_set_walls(pxm_lattice *lattice, const int32_t *sites, size_t count,
                                         uint32_t is_wall);

/** Writes 1 for a wall and 0 for floor, for every site. @since 1.0 */
PXM_API pxm_status pxm_lattice_get_walls(const pxm_lattice *lattice, uint8_t *walls,
                                         size_t capacity);

/** Writes a checkpoint of the lattice alone. @since 1.0 */
PXM_API pxm_status pxm_lattice_to_bytes(const pxm_lattice *lattice, void *bytes, size_t capacity,
                                        size_t *length);

/** Makes a lattice from its checkpoint. @since 1.0 */
PXM_API pxm_status pxm_lattice_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                          pxm_lattice **lattice);

#ifdef __cplusplus
}
#endif
#endif
