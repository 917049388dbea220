/** @file
 * The space that people are in: floor plans and lattices.
 *
 * A *floor plan* is the walkable ground, as polygons in metres. A *lattice* is a set of *sites* on
 * which agents stand: the square cells of a grid, or the nodes of a graph. Each site is either
 * floor or wall. The crowd needs only a plan; the automata and the field engine need a lattice.
 *
 * @code
 * #include <proxemica/lattice.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     const char *room_with_pillar = "POLYGON ((0 0, 8 0, 8 4, 0 4, 0 0),"
 *                                    "         (3 1, 5 1, 5 3, 3 3, 3 1))";
 *     pxm_plan *plan = NULL;
 *     pxm_lattice *grid = NULL;
 *     pxm_lattice_info info;
 *     pxm_lattice_info_init(&info, sizeof info);
 *
 *     const int failed = pxm_plan_from_wkt(NULL, room_with_pillar, &plan) ||
 *                        pxm_lattice_from_plan(NULL, plan, NULL, &grid) || // cells of 0.4 m
 *                        pxm_lattice_get_info(grid, &info);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("%d x %d cells, %d of them walls\n", info.columns, info.rows, info.wall_count);
 *     pxm_lattice_destroy(grid);
 *     pxm_plan_destroy(plan);
 *     return failed;
 * }
 * @endcode
 *
 * Sites are numbered from 0. In a grid, the site of a cell is `row * columns + column`, with column
 * 0 on the left and row 0 at the bottom.
 */
#ifndef PROXEMICA_LATTICE_H
#define PROXEMICA_LATTICE_H

#include <proxemica/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A floor plan: walkable polygons, with holes for obstacles. It never changes, so any threads may
 * share it.
 */
typedef struct pxm_plan pxm_plan;

/**
 * A grid or a graph of sites, some of them walls. Several threads may read it at once, but its
 * walls must not be changed while another thread uses it or a model on it.
 */
typedef struct pxm_lattice pxm_lattice;

/** Special values of a site. */
enum pxm_site_value {
    /** No site: the position is outside the lattice. */
    PXM_NO_SITE = -1
};

/** One closed outline of a floor plan. Its corners may run clockwise or counter-clockwise. */
typedef struct pxm_ring {
    /** The number of its corners, at least 3. The first need not be repeated at the end. */
    uint32_t point_count;
    /** 0 starts a new walkable polygon. 1 cuts an obstacle out of the polygon that was started
     * last. */
    uint32_t is_hole;
} pxm_ring;

/** The size of a floor plan, from pxm_plan_get_info(). */
typedef struct pxm_plan_info {
    /** The size of this struct in bytes. Set by pxm_plan_info_init(). */
    uint32_t size;
    /** The number of outlines, holes included. */
    uint32_t ring_count;
    /** The number of corners in all rings, after repeated ones were dropped. */
    uint32_t point_count;
    /** Must be zero. */
    uint32_t reserved;
    /** The lower left corner of the bounding box. */
    pxm_point low;
    /** The upper right corner of the bounding box. */
    pxm_point high;
} pxm_plan_info;

/** How a grid lies in the plane. With both axes wrapped it is a torus (periodic boundaries). */
typedef struct pxm_lattice_options {
    /** The size of this struct in bytes. Set by pxm_lattice_options_init(). */
    uint32_t size;
    /** 1 joins the left and right edges. Default: 0. */
    uint32_t wrap_x;
    /** 1 joins the top and bottom edges. Default: 0. */
    uint32_t wrap_y;
    /** Must be zero. */
    uint32_t reserved;
    /** The side of a cell, from 0.001 to 1000 m. Default: 0.4. */
    double cell_size;
    /** The lower left corner of the cell in column 0 and row 0. Default: (0, 0). */
    pxm_point origin;
} pxm_lattice_options;

/** The shape of a lattice, from pxm_lattice_get_info(). A graph counts as one row of sites. */
typedef struct pxm_lattice_info {
    /** The size of this struct in bytes. Set by pxm_lattice_info_init(). */
    uint32_t size;
    /** The number of cells along x. */
    int32_t columns;
    /** The number of cells along y. */
    int32_t rows;
    /** The number of sites, walls included: `columns * rows`. */
    int32_t site_count;
    /** The number of sites that are walls. */
    int32_t wall_count;
    /** 1 if the left and right edges are joined. */
    uint32_t wrap_x;
    /** 1 if the top and bottom edges are joined. */
    uint32_t wrap_y;
    /** 1 for a graph, 0 for a grid. */
    uint32_t is_graph;
    /** The side of a cell in metres; 0 for a graph. */
    double cell_size;
    /** The lower left corner of the cell in column 0 and row 0. */
    pxm_point origin;
} pxm_lattice_info;

/** An undirected edge of a graph, which makes two sites neighbours. */
typedef struct pxm_edge {
    /** The site at one end. */
    int32_t from;
    /** The site at the other end, which must be a different one. */
    int32_t to;
    /** The length of the edge, from 1e-6 to 1e9 m. */
    double length;
} pxm_edge;

/**
 * Prepares a ::pxm_plan_info for pxm_plan_get_info() to fill.
 *
 * @param[out] info The struct to initialise.
 * @param size `sizeof(pxm_plan_info)`.
 * @since 1.0
 */
PXM_API void pxm_plan_info_init(pxm_plan_info *info, size_t size);

/**
 * Makes a floor plan from polygons.
 *
 * Polygons may touch or overlap: what any of them covers is walkable, and a hole cuts only its own
 * polygon. A ring may touch itself, but one that crosses itself is refused, and the error names
 * the place. A slit in a ring, or a hole of no area, is a wall without thickness. The outline of a
 * polygon must enclose some area.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param points The corners of all rings: those of the first ring, then those of the second, and so
 *     on.
 * @param point_count The number of points: the sum of the rings' counts, at most
 *     ::PXM_MAX_PLAN_POINTS.
 * @param rings The rings. Each polygon is followed by its holes.
 * @param ring_count The number of rings, at least 1.
 * @param[out] plan Receives the new plan.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_LIMIT.
 * @since 1.0
 */
PXM_API pxm_status pxm_plan_create(const pxm_host *host, const pxm_point *points,
                                   size_t point_count, const pxm_ring *rings, size_t ring_count,
                                   pxm_plan **plan);

/**
 * Makes a floor plan from well-known text (WKT), as a GIS or Shapely writes it.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param wkt One or more of `POLYGON`, `MULTIPOLYGON` or a `GEOMETRYCOLLECTION` of these, in
 *     metres. Third and fourth coordinates are ignored.
 * @param[out] plan Receives the new plan.
 * @return ::PXM_OK, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, or
 *     - ::PXM_ERROR_FORMAT if the text is not such WKT;
 *     - ::PXM_ERROR_ARGUMENT, also if it is, but pxm_plan_create() refuses its polygons.
 * @since 1.0
 */
PXM_API pxm_status pxm_plan_from_wkt(const pxm_host *host, const char *wkt, pxm_plan **plan);

/**
 * Makes a floor plan from a file of WKT, as pxm_plan_from_wkt() does from a string.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param path The file to read.
 * @param[out] plan Receives the new plan.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_FILE
 *     or ::PXM_ERROR_FORMAT.
 * @since 1.0
 */
PXM_API pxm_status pxm_plan_load(const pxm_host *host, const char *path, pxm_plan **plan);

/**
 * Releases a floor plan.
 *
 * @param plan The plan, or null to do nothing.
 * @since 1.0
 */
PXM_API void pxm_plan_destroy(pxm_plan *plan);

/**
 * Gets the plan's bounding box, and its numbers of rings and corners.
 *
 * @param plan The plan.
 * @param[out] info Receives them. Call pxm_plan_info_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_plan_get_info(const pxm_plan *plan, pxm_plan_info *info);

/**
 * Gets the plan's rings and their corners, in the form that pxm_plan_create() takes.
 *
 * @param plan The plan.
 * @param[out] points Receives the corners of all rings.
 * @param point_capacity The length of `points`, at least pxm_plan_info::point_count.
 * @param[out] rings Receives the rings.
 * @param ring_capacity The length of `rings`, at least pxm_plan_info::ring_count.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_plan_get_rings(const pxm_plan *plan, pxm_point *points,
                                      size_t point_capacity, pxm_ring *rings, size_t ring_capacity);

/**
 * Tests which points are on walkable ground.
 *
 * @param plan The plan.
 * @param points The points to test.
 * @param count The number of points.
 * @param[out] inside Receives 1 for each point on walkable ground or on its outline, else 0.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_plan_contains(const pxm_plan *plan, const pxm_point *points, size_t count,
                                     uint8_t *inside);

/**
 * Fills a ::pxm_lattice_options with the defaults.
 *
 * @param[out] options The struct to initialise.
 * @param size `sizeof(pxm_lattice_options)`.
 * @since 1.0
 */
PXM_API void pxm_lattice_options_init(pxm_lattice_options *options, size_t size);

/**
 * Prepares a ::pxm_lattice_info for pxm_lattice_get_info() to fill.
 *
 * @param[out] info The struct to initialise.
 * @param size `sizeof(pxm_lattice_info)`.
 * @since 1.0
 */
PXM_API void pxm_lattice_info_init(pxm_lattice_info *info, size_t size);

/**
 * Makes a grid without walls. It takes one byte a cell.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param columns The number of cells along x, from 1 to ::PXM_MAX_SIDE_CELLS.
 * @param rows The number of cells along y, from 1 to ::PXM_MAX_SIDE_CELLS.
 * @param options Cell size, origin and wrapping, or null for the defaults.
 * @param[out] lattice Receives the new grid.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, or ::PXM_ERROR_LIMIT if a side is too
 *     long, or there are more than ::PXM_MAX_SITES cells.
 * @since 1.0
 */
PXM_API pxm_status pxm_lattice_create(const pxm_host *host, int32_t columns, int32_t rows,
                                      const pxm_lattice_options *options, pxm_lattice **lattice);

/**
 * Makes a grid from a text map, with one character for each cell.
 *
 * A hash sign (\#) is a wall, and a full stop or a space is floor. Blank lines and spaces at the
 * end of a line are ignored, so use full stops for floor at the right edge.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param map Lines of equal length, top row first.
 * @param options Cell size, origin and wrapping, or null for the defaults.
 * @param[out] lattice Receives the new grid.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, or
 *     ::PXM_ERROR_FORMAT if the map is empty, has another character or has lines of different
 *     lengths.
 * @since 1.0
 */
PXM_API pxm_status pxm_lattice_from_map(const pxm_host *host, const char *map,
                                        const pxm_lattice_options *options, pxm_lattice **lattice);

/**
 * Makes a grid from a file with a text map, as pxm_lattice_from_map() does from a string.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param path The file to read.
 * @param options Cell size, origin and wrapping, or null for the defaults.
 * @param[out] lattice Receives the new grid.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_FILE
 *     or ::PXM_ERROR_FORMAT.
 * @since 1.0
 */
PXM_API pxm_status pxm_lattice_load_map(const pxm_host *host, const char *path,
                                        const pxm_lattice_options *options, pxm_lattice **lattice);

/**
 * Makes a grid that covers a floor plan's bounding box.
 *
 * A cell is a wall if its centre is not walkable. A wall that is thinner than a cell turns the
 * nearest cells into walls, so that nobody can step through it.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param plan The plan.
 * @param options Cell size and wrapping, or null for the defaults. The origin is replaced by the
 *     lower left corner of the bounding box.
 * @param[out] lattice Receives the new grid.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, or ::PXM_ERROR_LIMIT if the grid
 *     would have too many cells.
 * @since 1.0
 */
PXM_API pxm_status pxm_lattice_from_plan(const pxm_host *host, const pxm_plan *plan,
                                         const pxm_lattice_options *options, pxm_lattice **lattice);

/**
 * Makes a lattice from an undirected graph. The field engine can run on it, but the automata
 * cannot.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param positions The position of each site, or null to put all at (0, 0). They are only reported
 *     by queries; distances come from the edges.
 * @param site_count The number of sites, from 1 to ::PXM_MAX_SITES.
 * @param edges The edges. No two may join the same pair of sites.
 * @param edge_count The number of edges, at most ::PXM_MAX_SITES.
 * @param[out] lattice Receives the new graph, without walls.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_LIMIT.
 * @since 1.0
 */
PXM_API pxm_status pxm_lattice_from_graph(const pxm_host *host, const pxm_point *positions,
                                          size_t site_count, const pxm_edge *edges,
                                          size_t edge_count, pxm_lattice **lattice);

/**
 * Releases a lattice.
 *
 * @param lattice The lattice, or null to do nothing.
 * @since 1.0
 */
PXM_API void pxm_lattice_destroy(pxm_lattice *lattice);

/**
 * Gets the lattice's shape.
 *
 * @param lattice The lattice.
 * @param[out] info Receives the shape. Call pxm_lattice_info_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_lattice_get_info(const pxm_lattice *lattice, pxm_lattice_info *info);

/**
 * Finds the site in a column and a row. On an axis that wraps, any number is allowed.
 *
 * @param lattice The lattice.
 * @param column The column, from 0 on the left.
 * @param row The row, from 0 at the bottom.
 * @return The site, or ::PXM_NO_SITE if the cell is outside the lattice or `lattice` is null.
 * @since 1.0
 */
PXM_API int32_t pxm_lattice_site(const pxm_lattice *lattice, int32_t column, int32_t row);

/**
 * Finds the cells of a grid in which points lie.
 *
 * @param lattice The lattice, which must be a grid.
 * @param points The points, in metres.
 * @param count The number of points.
 * @param[out] sites Receives the site of each, or ::PXM_NO_SITE if it is outside the grid.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_lattice_locate(const pxm_lattice *lattice, const pxm_point *points,
                                      size_t count, int32_t *sites);

/**
 * Gets the positions of sites: the centres of cells, or the positions given to a graph.
 *
 * @param lattice The lattice.
 * @param sites The sites to look up.
 * @param count The number of sites.
 * @param[out] positions Receives the position of each.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_lattice_get_positions(const pxm_lattice *lattice, const int32_t *sites,
                                             size_t count, pxm_point *positions);

/**
 * Turns sites into walls or into floor. This is how a door in a lattice closes and opens.
 *
 * Models on the lattice see the change at their next step. That step takes longer, since they must
 * work out again what depends on the walls.
 *
 * @param lattice The lattice.
 * @param sites The sites to change.
 * @param count The number of sites.
 * @param is_wall 1 makes them walls, 0 makes them floor.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_BUSY, or ::PXM_ERROR_BLOCKED if somebody
 *     stands on a site that is to become a wall.
 * @since 1.0
 */
PXM_API pxm_status pxm_lattice_set_walls(pxm_lattice *lattice, const int32_t *sites, size_t count,
                                         uint32_t is_wall);

/**
 * Gets which sites are walls.
 *
 * @param lattice The lattice.
 * @param[out] walls Receives, for every site, 1 for a wall and 0 for floor.
 * @param capacity The length of `walls`, at least pxm_lattice_info::site_count.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_lattice_get_walls(const pxm_lattice *lattice, uint8_t *walls,
                                         size_t capacity);

/**
 * Writes a checkpoint of the lattice to memory, without the agents on it.
 *
 * @param lattice The lattice.
 * @param[out] bytes Receives the checkpoint. Null, with a `capacity` of 0, asks only for its
 *     length.
 * @param capacity The size of `bytes`.
 * @param[out] length Receives the length of the checkpoint in bytes, also when `capacity` is too
 *     small.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, or ::PXM_ERROR_LIMIT past
 *     ::PXM_MAX_FILE_BYTES.
 * @since 1.0
 */
PXM_API pxm_status pxm_lattice_to_bytes(const pxm_lattice *lattice, void *bytes, size_t capacity,
                                        size_t *length);

/**
 * Makes a lattice from a checkpoint that pxm_lattice_to_bytes() wrote.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param bytes The checkpoint.
 * @param length Its length in bytes.
 * @param[out] lattice Receives the new lattice.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_FORMAT.
 * @since 1.0
 */
PXM_API pxm_status pxm_lattice_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                          pxm_lattice **lattice);

#ifdef __cplusplus
}
#endif
#endif
