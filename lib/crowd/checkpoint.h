/* What the files of crowd checkpoints share. */
#ifndef PXM_CROWD_CHECKPOINT_H
#define PXM_CROWD_CHECKPOINT_H

#include "crowd/internal.h"

/* checkpoint_ground.c: all floors but the plan of the first, and the zones, doors and places. */
void pxmi_write_ground(pxmi_buffer *out, const pxm_crowd *crowd);
pxm_status pxmi_read_ground(pxmi_input *in, pxm_crowd *crowd);

/* checkpoint_bars.c */
void pxmi_write_bars(pxmi_buffer *out, const pxm_crowd *crowd);
pxm_status pxmi_read_bars(pxmi_input *in, pxm_crowd *crowd);

/* checkpoint_station.c */
void pxmi_write_station(pxmi_buffer *out, const pxm_crowd *crowd);
pxm_status pxmi_read_station(pxmi_input *in, pxm_crowd *crowd);
/* Checks how far a walker says it has come at a service, a place or a vehicle. */
pxm_status pxmi_check_turn(pxm_crowd *crowd, const pxmi_walker *walker);

/* checkpoint_walkers.c: the walkers, and what they know of their ways. */
void pxmi_write_walkers(pxmi_buffer *out, const pxm_crowd *crowd);
pxm_status pxmi_read_walkers(pxmi_input *in, pxm_crowd *crowd);

/* checkpoint_rules.c. They are read after the walkers. */
void pxmi_write_crowd_rules(pxmi_buffer *out, const pxm_crowd *crowd);
pxm_status pxmi_read_crowd_rules(pxmi_input *in, pxm_crowd *crowd);

/* names.c. They are read last. */
void pxmi_write_names(pxmi_buffer *out, const pxm_crowd *crowd);
pxm_status pxmi_read_names(pxmi_input *in, pxm_crowd *crowd);

#endif
