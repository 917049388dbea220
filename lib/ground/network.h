/* The network of ways, which only ground/ sees.
 *
 * Each floor is cut into triangles, which tell quickly what can be seen from where. *Nodes* lie
 * just off the corners, and along the borders of zones and the mouths of flights. *Links* join
 * those that see each other, and list the necks that they cross. So one network serves bodies of
 * any width, with any doors shut. */
#ifndef PXM_GROUND_NETWORK_H
#define PXM_GROUND_NETWORK_H

#include "ground/internal.h"

/* Nodes lie this many metres off their corners, so that no link runs exactly along a wall. */
#define PXMI_NODE_OFFSET 0.005
/* Necks reach this many metres into the walls, so that no way slips past their ends. */
#define PXMI_NECK_OVERLAP 0.001

/* People begin to swing wide of a corner this many metres before it. */
#define PXMI_CORNER_SIGHT 4.0

/* Marks of edges. */
enum {
    PXMI_IS_WALL = 1,
    PXMI_IS_MOUTH = 2,
    PXMI_IS_BORDER = 4,
    PXMI_HIDES = PXMI_IS_WALL | PXMI_IS_MOUTH,
    /* A link from a border crosses no more borders than this. Each has nodes of its own. */
    PXMI_MOST_BORDERS = 2
};

typedef struct {
    float pace; /* one over the speed factor */
    float cost; /* of a metre, with the pace */
    float direction[2];
} pxmi_terrain;

/* Items sorted by owner: those of owner i are items[first[i] .. first[i + 1]). */
typedef struct {
    uint32_t *first, *items;
} pxmi_lists;

typedef struct {
    pxmi_triangulation triangles;
    /* By triangle. */
    uint8_t *is_walkable;
    pxmi_terrain *terrain; /* null on a floor that is the same all over */
    pxmi_lists necks, nodes;
    double least_cost; /* of a metre */
    /* The corners of walls and the ends of mouths, each as a wall of no length. */
    pxmi_segment *corners;
    pxmi_wall_index corner_index;
    /* A triangle in each square of a coarse grid, to start a search from. */
    uint32_t *starts;
    int32_t columns, rows;
    pxm_point origin;
    double per_metre;
} pxmi_mesh;

/* A point that lies strictly inside its triangle. */
typedef struct {
    pxm_point point;
    uint32_t floor, triangle;
} pxmi_footing;

typedef enum {
    PXMI_AT_CORNER,
    PXMI_AT_MOUTH,
    PXMI_AT_LIFT,
    PXMI_AT_BORDER
} pxmi_node_kind;

typedef struct {
    pxmi_footing at;
    pxm_point outward; /* from its corner; (0, 0) if it has none */
    float spread;      /* the sine of the angle by which a way round the corner may lean */
    uint32_t kind;     /* a pxmi_node_kind */
    uint32_t neck;     /* of its mouth or landing */
    uint32_t stop;     /* of its lift; at a mouth 1 on the flight, and 0 on the floor */
} pxmi_node;

typedef struct {
    uint32_t ends[2];
    uint32_t first_neck, neck_count; /* in `crossed` */
    float costs[2];                  /* from each end */
    float length;
    float paced; /* the length, stretched where zones are slow; of a ride its seconds */
} pxmi_way_link;

/* A link, as seen from the node that it leads to. */
typedef struct {
    uint32_t from, link;
    float cost;
} pxmi_arc;

/* pxmi_lead.next is a link, or a piece of the rim with this bit, or one of the two below. */
#define PXMI_LEADS_TO_RIM 0x80000000U
#define PXMI_LEADS_NOWHERE UINT32_MAX
#define PXMI_IS_THERE (UINT32_MAX - 1)

/* What a field knows of a node. */
typedef struct pxmi_lead {
    double cost;
    float metres;
    uint32_t next;
} pxmi_lead;

typedef struct pxmi_network {
    pxmi_mesh *meshes; /* by floor */
    pxmi_neck *necks;
    pxmi_node *nodes;
    pxmi_way_link *links;
    uint32_t *crossed;
    uint32_t *first_arc; /* by node */
    pxmi_arc *arcs;
    uint32_t neck_count, node_count, link_count, crossed_count;
    double least_cost;

    pxmi_field **fields; /* by slot */
    uint32_t field_count, needed_count;
    uint64_t round, clock, dropped;
    uint32_t *queues; /* working memory for each thread that makes fields */
    uint32_t queue_count;
} pxmi_network;

/* A corner that juts into the floor, or the end of a door. */
typedef struct {
    pxm_point point;
    pxm_point in, out; /* the directions of the walls to it and from it, with floor on their left */
    uint32_t door;
} pxmi_corner;

typedef struct {
    pxmi_corner *items;
    uint32_t count;
} pxmi_corners;

/* A straight stretch of a way. The first fields are given, and the rest is found. */
typedef struct {
    const pxmi_field_key *key; /* for the toll; may be null */
    double speed;              /* for the seconds; may be 0 */
    uint32_t *necks;
    uint32_t capacity;
    bool may_change_floors;

    uint32_t count; /* of necks, which may be more than were listed */
    double toll, paced, seconds;
    double costs[2], against[2]; /* forwards and backwards; metres against a one-way zone */
    bool starts_one_way;
} pxmi_stretch;

/* A look round for nodes. */
typedef struct pxmi_lookout {
    pxmi_footing from;
    void (*visit)(struct pxmi_lookout *lookout, uint32_t node);
    bool stays_near; /* it sees no node at all beyond PXMI_MOST_BORDERS, and otherwise only none at
                        a border */
    /* Nodes may be left out by which it is farther to `target` than `longest`, in straight lines. A
     * visit may lower that. */
    pxm_point target;
    double longest;
    /* If above 0, it sees no farther than past this many nodes that lie near the line of sight. */
    int most_passed;
    double reach; /* if above 0, nodes may be left out that are more metres away */
} pxmi_lookout;

/* How many links, and crossings of necks. */
typedef struct {
    uint64_t links, necks;
} pxmi_link_tally;

/* How far the building of a network has come. Zeroed, it has not begun. */
typedef struct {
    pxmi_link_tally *starts; /* by node: first how many it makes, then where it writes them */
    uint32_t floors_meshed, floors_noded, nodes_linked;
    int most_passed;
    bool is_done;
} pxmi_works;

/* meshes.c */
pxm_status pxmi_make_mesh(pxmi_ground *ground, pxmi_heap *scratch, uint32_t floor, pxmi_mesh *mesh);
pxm_status pxmi_find_corners(const pxmi_ground *ground, pxmi_heap *scratch, uint32_t floor,
                             const pxmi_mesh *mesh, pxmi_corners *corners);
pxm_status pxmi_index_corners(pxmi_ground *ground, uint32_t floor, pxmi_corners corners,
                              pxmi_mesh *mesh);
/* `start` is a triangle near it, or PXMI_NONE. */
pxmi_footing pxmi_footing_at(const pxmi_network *network, pxmi_whereabouts at, uint32_t start);
/* Sorts pairs, whose keys are owners, into lists. */
pxm_status pxmi_make_lists(pxmi_lists *lists, pxmi_heap *heap, uint32_t owners,
                           const pxmi_keyed *pairs, size_t count);

/* necks.c */
pxm_status pxmi_add_neck(pxmi_ground *ground, pxmi_network *network, pxmi_neck neck);
pxm_status pxmi_find_necks(pxmi_ground *ground, pxmi_heap *scratch, pxmi_network *network,
                           uint32_t floor, pxmi_corners corners);
/* What it costs the follower of a field to pass a neck. Infinite if they never can. */
double pxmi_toll(const pxmi_ground *ground, const pxmi_field_key *key, uint32_t number);

/* nodes.c. Those at mouths and lifts come first, and on each floor those at borders last. */
pxm_status pxmi_add_joining_nodes(pxmi_ground *ground, pxmi_network *network);
pxm_status pxmi_add_corner_nodes(pxmi_ground *ground, pxmi_network *network, uint32_t floor,
                                 pxmi_corners corners);
pxm_status pxmi_add_border_nodes(pxmi_ground *ground, pxmi_network *network, uint32_t floor);

/* links.c. Goes on with up to so many nodes. Each comes twice. */
pxm_status pxmi_link_nodes(pxmi_ground *ground, pxmi_heap *scratch, pxmi_works *works,
                           uint32_t nodes);

/* network.c */
/* Goes on until about a share of the work is done. After a failure it cannot go on. */
pxm_status pxmi_build_ways(pxmi_ground *ground, pxmi_heap *scratch, pxmi_works *works, double share,
                           pxmi_pacer *pacer, double fraction);
uint32_t pxmi_neck_of_mouth(const pxmi_ground *ground, const pxmi_mouth *mouth);

/* rays.c */
/* The cost of a metre on a floor, but for its zones. */
double pxmi_cost_on(const pxmi_floor *floor, pxm_point heading);
/* False if a wall is in the way, or the line ends on another floor. */
bool pxmi_trace(const pxmi_ground *ground, pxmi_footing from, pxmi_whereabouts to,
                pxmi_stretch *stretch);
/* Visits the nodes that no wall hides. */
void pxmi_look_round(const pxmi_network *network, pxmi_lookout *lookout);

/* places.c. Whether a point is at most `margin` beyond the rim, and no wall parts it from the
 * shape. */
bool pxmi_is_within(const pxmi_walls *walls, const pxmi_goal *goal, pxm_point point, double margin,
                    bool minds_doors);

/* fields.c. Frees the slots of a place's fields. */
void pxmi_outdate_place(pxmi_ground *ground, uint32_t place);

/* rims.c */
pxm_status pxmi_trace_rim(const pxmi_floor *floor, pxmi_heap *heap, pxmi_goal *goal);

/* leads.c */
/* `queue` has room for twice as many numbers as there are nodes. */
void pxmi_make_field(const pxmi_ground *ground, pxmi_field *field, uint32_t *queue);
/* The cheapest straight way to the goal's rim. `node` is the one that it starts at, or null. */
pxmi_lead pxmi_lead_to_rim(const pxmi_ground *ground, const pxmi_field *field, pxmi_footing from,
                           const pxmi_node *node);
/* The toll for a shut door that keeps a body off a point of the rim. */
double pxmi_rim_toll(const pxmi_ground *ground, const pxmi_field *field, uint32_t piece,
                     pxm_point point);

/* steering.c */
typedef struct {
    pxm_point position, aim;
    pxm_point onwards; /* the direction after the aim; (0, 0) if the way ends there */
    double spacing, shyness;
    int side; /* on which the aim is to be passed: 1 left, -1 right, 0 if it is no corner */
    uint32_t floor, triangle; /* that it is on, and near */
    uint8_t pass;
} pxmi_helm;

/* The direction that leads to the aim with room for a body. */
pxm_point pxmi_steer(const pxmi_ground *ground, const pxmi_helm *helm, bool *is_blocked);

/* detours.c. Whether an obstacle that the ways do not know is in the way, and can be passed. */
bool pxmi_find_detour(const pxmi_ground *ground, const pxmi_helm *helm, pxmi_helm *detour);

/* Whether a straight line that long could lie taut against the node's corner. */
static inline bool pxmi_is_taut(const pxmi_node *node, pxm_point line, double length)
{
    return fabs(pxmi_dot(node->outward, line)) <= node->spread * length + 4 * PXMI_NODE_OFFSET;
}

static inline bool pxmi_is_ride(const pxmi_network *network, const pxmi_way_link *link)
{
    const pxmi_node *a = &network->nodes[link->ends[0]], *b = &network->nodes[link->ends[1]];
    return a->kind == PXMI_AT_LIFT && b->kind == PXMI_AT_LIFT && a->at.floor != b->at.floor;
}

/* Where the centre of a body is when it touches the node's corner. */
static inline pxm_point pxmi_beside(const pxmi_node *node, double spacing)
{
    return pxmi_plus(node->at.point, pxmi_scaled(node->outward, spacing));
}

static inline pxmi_whereabouts pxmi_whereabouts_of(pxmi_footing footing)
{
    return (pxmi_whereabouts){footing.floor, footing.point};
}

/* Somebody who has been pushed a little way into a one-way zone may back out, at a price. */
static inline double pxmi_cost_of(const pxmi_stretch *stretch, bool may_back_out)
{
    const double most = may_back_out && stretch->starts_one_way ? 1 : 0;
    return stretch->against[0] > most + 1e-6
               ? INFINITY
               : stretch->costs[0] + stretch->toll + 100 * stretch->against[0];
}

#endif
