/* What the files of the meter share, and what a crowd needs to feed one. */
#ifndef PXM_TRACKS_METER_H
#define PXM_TRACKS_METER_H

#include <proxemica/measures.h>

#include "lattice/internal.h"

enum {
    PXMI_LEVELS = 6,
    PXMI_PEAK_SECONDS = 60
};

/* A floor's key, or any floor. */
typedef struct {
    uint64_t key;
    bool is_any;
} pxmi_storey;

typedef struct {
    pxmi_storey floor;
    pxm_plan *plan;
    pxmi_wall_index index;
} pxmi_metered_plan;

typedef struct {
    pxmi_storey floor;
    pxmi_segment segment;
    uint64_t people, crossings[2];
    double first_seconds, last_seconds;
    int64_t newest;                     /* the whole second of the last crossing */
    uint32_t recent[PXMI_PEAK_SECONDS]; /* crossings by second, as a ring */
    uint32_t peak;
} pxmi_metered_line;

typedef struct {
    pxmi_storey floor;
    pxm_plan *plan;
    uint32_t scale, heads; /* the second at this moment */
    uint64_t people, passes;
    double size, person_seconds, peak, metres, timed_seconds, passing_seconds;
    double level_seconds[PXMI_LEVELS];
} pxmi_metered_area;

typedef struct {
    pxm_person_reading reading;
    pxm_point position;
    uint64_t floor, roll; /* its key; and the roll call that last found them */
    double gone_at;
    /* Speed and slope are taken over a while, from here. */
    pxm_point anchor;
    double anchor_z, anchor_seconds, speed;
    bool climbs;
} pxmi_metered_person;

/* Somebody's dealings with one line or area. */
typedef struct {
    double seconds; /* of the last crossing, or of stepping in; NaN if that was not seen */
    uint32_t count; /* of crossings or visits */
    int32_t side;   /* of the line, 0 if unknown; for an area, 1 inside */
} pxmi_mark;

struct pxm_meter {
    pxmi_handle handle;
    pxm_meter_options options;
    pxmi_metered_plan *plans;
    pxmi_metered_line *lines;
    pxmi_metered_area *areas;
    uint32_t plan_count, line_count, area_count;

    pxmi_metered_person *people;
    pxmi_mark *marks; /* by person, then by line and area */
    uint32_t *table;  /* a hash table of indices into `people`, plus one */
    uint32_t person_count, table_size;
    uint64_t roll, only_floor;
    bool has_begun;
    double last_seconds, rated_turn;
    double first_seen, last_seen; /* the span in which there was anybody */
    double level_seconds[3][PXMI_LEVELS];

    /* Working memory. */
    pxm_sighting *sightings;
    pxm_exposure *exposures;
    pxm_point *points;
    pxmi_buckets buckets;
};

static inline bool pxmi_is_on_storey(pxmi_storey storey, uint64_t key)
{
    return storey.is_any || storey.key == key;
}

/* meter.c */
/* As pxm_meter_set_plan(), unless the floor has one. It may come after the first moment. */
pxm_status pxmi_meter_offer_plan(pxm_meter *meter, double floor, pxm_plan *plan);
/* Null if the floor has none. */
const pxmi_metered_plan *pxmi_plan_on(const pxm_meter *meter, uint64_t floor);
uint32_t pxmi_level_of(uint32_t scale, double space);

/* observe.c. It takes the first `count` of `meter->sightings`, which are valid and distinct. */
pxm_status pxmi_meter_observe(pxm_meter *meter, double seconds, double duration, uint32_t count);
/* Raising `meter->roll` makes everybody count as gone, until they are seen or named here. */
void pxmi_meter_note_present(pxm_meter *meter, int64_t id);

/* surroundings.c. The buckets hold all sightings. */
void pxmi_look_about(const pxm_meter *meter, uint32_t number, bool rates, pxm_exposure *exposure);
/* The metres within which it needs walls. */
double pxmi_meter_reach(const pxm_meter *meter);

#endif
