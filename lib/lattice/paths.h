/* Shortest paths over a grid or a graph. */
#ifndef PXM_LATTICE_PATHS_H
#define PXM_LATTICE_PATHS_H

#include <proxemica/lattice.h>

#include "core/internal.h"

/* How a path's length is measured. */
typedef enum {
    PXMI_AT_ANY_ANGLE, /* metres; on a grid by fast marching, in a graph along edges */
    PXMI_ALONG_EDGES,  /* metres from neighbour to neighbour */
    PXMI_IN_HOPS       /* the number of moves */
} pxmi_metric;

typedef struct {
    int32_t site;
    float distance;
} pxmi_spot;

/* Shortest paths outward from some sites, at a cost in proportion to the sites reached. */
typedef struct {
    pxmi_heap *heap;
    const pxm_lattice *lattice;
    pxmi_metric metric;
    uint32_t neighbours; /* of a cell: 4 or 8 */
    bool passes_walls;
    /* The front from one point is a circle, which is followed exactly. Others count as straight. */
    bool from_point;
    float *distance;  /* by site; infinite where not reached */
    int32_t *reached; /* may stay null, for a caller that wipes `distance` itself */
    size_t reached_count;
    pxmi_spot *queue;
    size_t queue_length;
} pxmi_paths;

pxm_status pxmi_paths_open(pxmi_paths *paths, pxmi_heap *heap, const pxm_lattice *lattice,
                           bool lists_reached);
pxm_status pxmi_paths_start(pxmi_paths *paths, int32_t site, double distance);
pxm_status pxmi_paths_spread(pxmi_paths *paths, double reach);
/* Forgets the sites reached. */
void pxmi_paths_wipe(pxmi_paths *paths);

#endif
