/* Services, places with a capacity, and vehicles: a part of internal.h.
 *
 * A *desk* serves one party at a time; a gate is a desk too. A *lane* is a line of people with the
 * desks that it feeds: one for all desks of a service, and one on each side of a gate. */
#ifndef PXM_CROWD_STATION_H
#define PXM_CROWD_STATION_H

/* The points of a line are this many metres apart. */
#define PXMI_LINE_STEP 0.5
#define PXMI_LONGEST_LINE 500.0
enum {
    PXMI_COMING_BINS = 16
};

/* How far somebody has come in getting their turn at a service, a place or a vehicle. */
typedef enum {
    PXMI_APPROACHING,
    PXMI_IN_LINE, /* or gathered at a vehicle's door */
    PXMI_HAS_TURN,
    PXMI_PASSING /* through a gate */
} pxmi_phase;

/* What a place is, beyond its shape. */
typedef struct pxmi_use {
    uint32_t service, vehicle; /* numbers from 1, or 0 */
    uint32_t capacity;
    uint32_t holders; /* as counted in this step */
} pxmi_use;

typedef struct {
    uint64_t served, longest_line;
    double added_at, wait_sum, longest_wait, line_seconds, busy_seconds;
    /* When the first and the last joined; and of the busy spell in which the last did, its start,
     * how many joined in it, and the line then. */
    double first_join, last_join, spell_start, spell_joins, last_line;
} pxmi_service_tally;

/* Its places are those at which customers stand, by lane and desk, and then the head and the tail
 * of a line that desks share. */
typedef struct pxmi_service {
    pxm_service given;
    uint32_t first_place, desk_count;
    uint32_t first_door; /* 0 unless it has gates */
    uint32_t corner_count;
    pxm_point *corners; /* of the line that was given */
    pxmi_service_tally tally;

    uint32_t first_desk, first_lane, lane_count, stand_count;
    uint32_t in_line; /* in this step */
} pxmi_service;

typedef struct pxmi_desk {
    double starts_at, free_at; /* of the last turn */
    /* Of a gate: when it turned to its side, which of its lanes that is, and if it is about to turn
     * again, the ticket before which it stops. */
    double turned_at;
    uint32_t side, last_ticket;
    uint32_t is_taken, passing; /* in this step */
} pxmi_desk;

typedef struct pxmi_lane {
    uint32_t service, first_desk, desk_count;
    uint32_t first_stand, head, far_end; /* places; the last may be 0 */
    uint32_t opposite;                   /* the lane on the gate's other side, plus one */
    pxm_point outwards;                  /* of a gate: from it to this side */

    /* Laid out by lines.c. */
    const pxm_point *points;
    uint32_t point_count;
    double front;   /* metres from the nearest stand to the head */
    double fenced;  /* its metres that were given, if they mostly lie between barriers; or 0 */
    double passage; /* metres of a gate's line that lie between walls */

    /* In this step. */
    uint32_t first, end; /* of its people in `lined` */
    uint32_t parties;    /* in line */
    double tail;         /* metres along it at which the next would stand */
    float coming[PXMI_COMING_BINS];
} pxmi_lane;

typedef struct {
    uint64_t calls, alighted, boarded, left_behind;
    uint64_t room; /* on board */
    double opened_at, last_alighted, wait_sum;
    uint64_t is_there;
} pxmi_vehicle_state;

typedef struct {
    pxmi_segment line;               /* with the platform on its left */
    double ready_at;                 /* for the next to get on or off */
    uint32_t gathered, called, next; /* in this step; the last is the slot of the next to get on */
} pxmi_vehicle_door;

/* Its places are its platform, and then its doors. */
typedef struct pxmi_vehicle {
    pxm_vehicle given;
    uint32_t first_place, door_count, call_count;
    pxm_arrival *calls;
    pxmi_vehicle_door *doors;
    pxmi_vehicle_state state;
    /* In this step. */
    uint32_t called;
    bool takes_people, has_just_left;
} pxmi_vehicle;

/* Where somebody is to stand in a line. */
typedef struct pxmi_berth {
    double metres, spacing; /* along it, and from the one ahead */
    uint32_t ahead;         /* the slot of that one, or PXMI_NONE */
} pxmi_berth;

static inline bool pxmi_has_turns(const pxm_crowd *crowd)
{
    return crowd->service_count > 0 || crowd->vehicle_count > 0 || crowd->has_capacities;
}

static inline const pxmi_use *pxmi_use_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return &crowd->uses[pxmi_leg_of(crowd, walker)->place - 1];
}

/* Both are null for any other place. */
static inline pxmi_service *pxmi_service_at(const pxm_crowd *crowd, uint32_t place)
{
    const uint32_t number = crowd->uses[place - 1].service;
    return number ? &crowd->services[number - 1] : NULL;
}

static inline pxmi_vehicle *pxmi_vehicle_at(const pxm_crowd *crowd, uint32_t place)
{
    const uint32_t number = crowd->uses[place - 1].vehicle;
    return number ? &crowd->vehicles[number - 1] : NULL;
}

static inline pxm_point pxmi_point_of(const pxm_crowd *crowd, uint32_t place)
{
    return crowd->ground.places[place - 1].points[0];
}

/* For somebody who has a turn in a lane. */
static inline uint32_t pxmi_stand_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    const pxmi_lane *lane = &crowd->lanes[walker->lane - 1];
    return lane->first_stand + walker->desk - lane->first_desk;
}

static inline double pxmi_length_of(const pxmi_lane *lane)
{
    return (lane->point_count - 1) * PXMI_LINE_STEP;
}

/* For somebody whose leg leads to a vehicle. */
static inline bool pxmi_is_on_platform(const pxmi_walker *walker)
{
    return walker->activity == PXM_ACTIVITY_WAITING || walker->phase != PXMI_APPROACHING;
}

/* services.c */
pxm_status pxmi_check_service(const pxm_crowd *crowd, const pxmi_service *service);
/* How many places it takes. */
uint32_t pxmi_parts_of(const pxmi_service *service);
/* A leg ends at any of so many places from its own: at a service, wherever customers stand. */
uint32_t pxmi_ends_at(const pxm_crowd *crowd, uint32_t place);
/* Whether a body of this radius fits through the gate of such an end, or any door of a vehicle. */
bool pxmi_fits_end(const pxm_crowd *crowd, uint32_t place, uint32_t end, double radius);
/* For one whose places and doors are there. It is copied, with its corners. */
pxm_status pxmi_enlist_service(pxm_crowd *crowd, const pxmi_service *given);

/* lines.c */
/* Brings the points of all lanes up to date. */
pxm_status pxmi_lay_lines(pxm_crowd *crowd);
double pxmi_metres_to_stands(const pxm_point *stands, uint32_t count, pxm_point point);
/* Where the line of desks that were given none begins. */
pxm_point pxmi_find_head(const pxmi_floor *floor, const pxm_point *stands, uint32_t count,
                         double spacing);
/* Beyond its end, that end. */
pxm_point pxmi_along(const pxmi_lane *lane, double metres);

/* joining.c */
/* Lets those who head for a service choose a lane, and join it when they get there. */
void pxmi_join_lanes(pxm_crowd *crowd);
/* Lists the people of each lane in `lined`, in their order. */
void pxmi_list_lanes(pxm_crowd *crowd);

/* serving.c */
/* Gives turns, and tells everybody in line where to stand. */
void pxmi_run_services(pxm_crowd *crowd);
/* A walker has its place in a line while it is still walking up. It counts only from here on. */
bool pxmi_has_reached_line(const pxm_crowd *crowd, const pxmi_walker *walker);

/* filing.c */
void pxmi_wish_at_service(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish);

/* seats.c */
void pxmi_give_seats(pxm_crowd *crowd);
/* What a walker expects to lose at a leg's place because of those who have chosen it too. */
double pxmi_crowding_seconds(const pxm_crowd *crowd, uint32_t slot, uint32_t number);

/* vehicles.c */
pxm_status pxmi_check_vehicle(const pxm_crowd *crowd, const pxmi_vehicle *vehicle);
/* For one whose places are there. It is copied, with its calls. */
pxm_status pxmi_enlist_vehicle(pxm_crowd *crowd, const pxmi_vehicle *given);

/* boarding.c */
bool pxmi_fits_door(const pxm_crowd *crowd, const pxmi_vehicle_door *door, double radius);
void pxmi_run_vehicles(pxm_crowd *crowd);
/* Leads somebody to the side of their door, to halt there. */
void pxmi_wish_at_door(const pxm_crowd *crowd, uint32_t slot);
/* For a walker who has just reached the platform or a door. */
void pxmi_reach_vehicle(pxm_crowd *crowd, pxmi_walker *walker, double seconds);
void pxmi_wish_to_step_out(const pxm_crowd *crowd, pxmi_walker *walker);
/* A point just outside a door that is ready for somebody to get off, or false if none is. */
bool pxmi_draw_way_off(const pxm_crowd *crowd, const pxmi_vehicle *vehicle, double spacing,
                       uint64_t key, pxm_point *point);
/* For the last `count` walkers, who have just appeared by `point`. */
void pxmi_note_alighting(pxm_crowd *crowd, pxmi_vehicle *vehicle, pxm_point point, uint64_t count);

#endif
