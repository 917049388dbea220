/* What the files of crowd/ call in each other. */
#ifndef PXM_CROWD_INTERNAL_H
#define PXM_CROWD_INTERNAL_H

#include "crowd/state.h"

/* crowd.c */
pxm_status pxmi_crowd_check_idle(const pxm_crowd *crowd);
/* These bracket work in which a host's callback may run, and even destroy the crowd. The second
 * returns `status`. */
void pxmi_crowd_enter(pxm_crowd *crowd);
pxm_status pxmi_crowd_leave(pxm_crowd *crowd, pxm_status status);

/* reach.c */
/* The least distance from a wall that ways must leave the centre of such a body. */
double pxmi_spacing_for(const pxm_crowd *crowd, double radius);
/* The key of the plain field of a place. */
pxmi_field_key pxmi_key_for(const pxm_crowd *crowd, uint32_t place, pxmi_build build,
                            bool minds_doors);
/* Takes the memory for pxmi_out_of_reach(). */
pxm_status pxmi_prepare_reach(pxm_crowd *crowd, const pxmi_route *route, double radius);
/* The first place of a stage that cannot be reached with all doors open, or 0 if all can. */
uint32_t pxmi_out_of_reach(pxm_crowd *crowd, const pxmi_route *route, pxmi_build build,
                           pxmi_whereabouts from);
/* Fails unless the route, which may be null, can be walked from a point, or from somewhere in a
 * place. */
pxm_status pxmi_check_reach(pxm_crowd *crowd, const pxmi_route *route, pxmi_build build,
                            pxmi_whereabouts from);
pxm_status pxmi_check_reach_from(pxm_crowd *crowd, const pxmi_route *route, pxmi_build build,
                                 uint32_t place);
/* Fails unless each stage can be reached from the one before. */
pxm_status pxmi_check_stages(pxm_crowd *crowd, const pxmi_route *route);

/* courses.c */
/* Makes ready the network of ways. Between steps `pacer` is null. */
pxm_status pxmi_know_ways(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction);
/* Makes ready the fields that walkers follow in this step. */
pxm_status pxmi_prepare_courses(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction);
/* After the ground has changed, so that its nodes and necks will be numbered anew. */
void pxmi_forget_courses(pxm_crowd *crowd);
/* Works out when the walker is due at its place, if it sets off at `seconds`. */
void pxmi_set_due(const pxm_crowd *crowd, pxmi_walker *walker, double seconds);
/* Finds the way to go, and how far it is. */
void pxmi_orient(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_move_plan *plan);
/* In its place, between two decisions and in the open. */
bool pxmi_may_keep_bearing(const pxm_crowd *crowd, const pxmi_walker *walker, bool decides);
void pxmi_keep_bearing(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_move_plan *plan);
/* These two are for places of the walker's stage and their parts, during a step. The first returns
 * the cost of the best way, and the second turns the walker to a new leg or target. */
double pxmi_way_to(pxm_crowd *crowd, const pxmi_walker *walker, uint32_t place, double *metres);
/* Whether obstacles bar its way to a place of its stage. */
bool pxmi_is_barred(pxm_crowd *crowd, const pxmi_walker *walker, uint32_t place);
void pxmi_retarget(pxm_crowd *crowd, uint32_t slot, uint32_t leg, uint32_t target);

/* durations.c */
pxm_status pxmi_check_duration(const pxm_duration *duration);
double pxmi_draw_duration(const pxm_duration *duration, uint64_t key);
/* About its mean. */
double pxmi_usual_duration(const pxm_duration *duration);

/* pace.c */
/* Sets the wish's speed, and what else the floor decides, for somebody who would walk at `speed`.
 */
void pxmi_set_pace(const pxm_crowd *crowd, pxmi_walker *walker, double speed, pxmi_wish *wish);

/* throng.c */
/* Makes a note of each walker's field, and clears the duties. */
pxm_status pxmi_take_census(pxm_crowd *crowd);
/* After that: lists everybody by position. Their homes may change. */
pxm_status pxmi_gather_throng(pxm_crowd *crowd);
/* After all walkers have been shown. */
void pxmi_finish_showing(pxm_crowd *crowd);

/* lifts.c */
void pxmi_wish_in_lift(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_wish *wish);
/* Moves the cars, and lets people in and out, at the end of a step. The room must be reserved. */
void pxmi_run_lifts(pxm_crowd *crowd);
double pxmi_elevation_of(const pxm_crowd *crowd, const pxmi_walker *walker);
/* Where the walker is, or will get out of its lift. */
pxmi_whereabouts pxmi_next_footing(const pxm_crowd *crowd, const pxmi_walker *walker);

/* halting.c */
/* Makes somebody wait before a shut door or a lift, or go on. */
void pxmi_wish_to_halt(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish);
/* Before that: makes them halt after about so many metres, or behind others who have. */
void pxmi_halt_within(const pxmi_walker *walker, pxmi_move_plan *plan, double metres);
void pxmi_note_halting(const pxm_crowd *crowd, uint32_t slot);

/* doors.c */
pxm_status pxmi_check_door_number(const pxm_crowd *crowd, uint32_t door);
void pxmi_move_doors(pxm_crowd *crowd);

/* obstacles.c */
pxm_status pxmi_obstacle_numbered(const pxm_crowd *crowd, uint32_t number,
                                  pxmi_obstacle **obstacle);
/* Marks those on whom an obstacle was put since the last step. */
void pxmi_find_the_caught(pxm_crowd *crowd);
void pxmi_wish_to_get_out(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_wish *wish);

/* events.c. Each does nothing unless the crowd keeps events. */
pxm_status pxmi_reserve_events(pxm_crowd *crowd, size_t walkers);
void pxmi_begin_events(pxm_crowd *crowd);
/* Fills in who and where. */
void pxmi_tell(pxm_crowd *crowd, const pxmi_walker *walker, pxm_event event);
void pxmi_end_events(pxm_crowd *crowd);

/* queries.c */
uint32_t pxmi_activity_of(const pxm_crowd *crowd, const pxmi_walker *walker);

/* routes.c */
/* A checkpoint may hold a route that a later zone has cut, so it is read without `checks_reach`. */
pxm_status pxmi_add_route(pxm_crowd *crowd, const pxm_leg *legs, const pxm_leg_options *options,
                          size_t options_size, size_t count, bool checks_reach);
/* Null for number 0. */
const pxmi_route *pxmi_route_of(const pxm_crowd *crowd, uint32_t route);
pxm_status pxmi_check_route_number(const pxm_crowd *crowd, uint32_t route);
pxm_status pxmi_check_place_number(const pxm_crowd *crowd, const char *name, uint32_t place);

/* stages.c */
/* Sets the walker on its way. */
void pxmi_set_off(pxmi_walker *walker);
/* At the start of its route, which may be none. It chooses among alternatives in its next step. */
void pxmi_begin_route(const pxm_crowd *crowd, pxmi_walker *walker);
/* Puts the walker back on a stage of its route that it had reached before. */
void pxmi_resume_route(const pxm_crowd *crowd, pxmi_walker *walker, uint32_t leg, uint32_t laps);
/* For a draw that is made once in a stage: one for all its companions, or one of its own. */
uint64_t pxmi_stage_key(const pxm_crowd *crowd, const pxmi_walker *walker, pxmi_purpose purpose,
                        bool is_shared);
/* Whether getting to its target counts as reaching its place. */
bool pxmi_may_arrive(const pxm_crowd *crowd, const pxmi_walker *walker);
/* After the move. The first returns whether it made any. */
bool pxmi_note_progress(pxmi_walker *walker, const pxmi_move_plan *plan);
bool pxmi_may_go_on(const pxm_crowd *crowd, const pxmi_walker *walker, const pxmi_move_plan *plan);
/* If it may: notes its arrival, and goes on to the next stage or leaves. */
void pxmi_follow_route(pxm_crowd *crowd, pxmi_walker *walker, const pxmi_move_plan *plan);

/* queues.c: at the places among which walkers choose. */
pxm_status pxmi_prepare_queue(pxm_crowd *crowd, uint32_t place);
void pxmi_count_arrival(pxm_crowd *crowd, uint32_t place);
void pxmi_count_queues(pxm_crowd *crowd);
/* Counts a walker in, or with a `change` of -1 out. */
void pxmi_join_queue(pxm_crowd *crowd, uint32_t slot, int change);
uint32_t pxmi_takers_of(const pxm_crowd *crowd, uint32_t place);
/* The seconds that those take who chose a place and are no farther from it, but for so many. */
double pxmi_queue_seconds(const pxm_crowd *crowd, uint32_t place, double metres, uint32_t without);

/* jams.c: at necks. */
/* What an itinerary will cost in queueing. */
typedef struct {
    double seconds;    /* in all */
    double felt;       /* the same, but later queues count for less */
    uint32_t worst[2]; /* the necks with the longest waits, or PXMI_NONE */
} pxmi_hold_up;

/* The rest of the way that the walker is on. */
void pxmi_survey_own(const pxm_crowd *crowd, const pxmi_walker *walker, pxmi_itinerary *way);
/* `seconds` have passed since the last count. */
void pxmi_count_jams(pxm_crowd *crowd, double seconds);
void pxmi_join_jams(const pxm_crowd *crowd, const pxmi_walker *walker, const pxmi_itinerary *way,
                    int change);
/* Without `minds_queues`, only long blockages count. */
pxmi_hold_up pxmi_hold_up_on(const pxm_crowd *crowd, const pxmi_walker *walker,
                             const pxmi_itinerary *way, bool minds_queues);

/* choices.c */
bool pxmi_has_choice(const pxm_crowd *crowd, const pxmi_walker *walker);
/* If not, its resolve moves on. */
bool pxmi_must_choose_now(const pxm_crowd *crowd, pxmi_walker *walker);
/* Lets walkers choose their places and ways. */
void pxmi_choose_ways(pxm_crowd *crowd);

/* company.c */
/* Adapts the pace of a walker with companions, and names the one to keep beside. */
void pxmi_keep_company(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish);

/* waiting.c */
/* Makes a waiting walker stroll to its spot, or linger. */
void pxmi_wish_to_wait(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_wish *wish);
/* Gives a spot to everybody who looks for one. The room must be reserved for the crowd. */
void pxmi_hand_out_spots(pxm_crowd *crowd);

/* room.c. Reserved for `count`, the room is cleared and then taken by one person after another. */
pxm_status pxmi_room_reserve(pxm_crowd *crowd, size_t count);
void pxmi_room_clear(pxm_crowd *crowd, size_t count);
/* Clears it, and lets all walkers who have an id take it, with room left for `more`. */
void pxmi_room_fill(pxm_crowd *crowd, size_t more);
void pxmi_room_take(pxm_crowd *crowd, pxmi_whereabouts at, double radius);
bool pxmi_room_is_free(const pxm_crowd *crowd, pxmi_whereabouts at, pxmi_room_wanted wanted);

/* character.c */
pxm_status pxmi_check_gait(double speed, double distance, double start_delay);
pxm_status pxmi_check_firmness(double firmness);
pxm_status pxmi_check_radius(double radius);
pxm_status pxmi_check_spaces(const pxm_crowd *crowd, uint32_t spaces);
pxm_status pxmi_work_out_leanings(pxm_crowd *crowd);
double pxmi_draw_speed(const pxm_crowd *crowd, const pxmi_walker *walker);
void pxmi_set_speed(pxmi_walker *walker, double speed);
double pxmi_draw_rank(const pxm_crowd *crowd, pxm_id id);
double pxmi_draw_reserve(const pxm_crowd *crowd, pxm_id id);
/* Each sets what follows from the walker's traits, unless it was given. */
void pxmi_draw_distances(const pxm_crowd *crowd, pxmi_walker *walker);
void pxmi_settle_firmness(pxmi_walker *walker);

/* walkers.c */
pxm_status pxmi_reserve_walkers(pxm_crowd *crowd, size_t more);
/* Takes the position in the room, if somebody with this route and build may stand there. */
pxm_status pxmi_take_position(pxm_crowd *crowd, pxmi_whereabouts at, uint32_t route,
                              pxmi_build build);
/* For a checked walker, with room reserved. */
pxmi_walker *pxmi_insert_walker(pxm_crowd *crowd, const pxm_walker *given,
                                const pxm_walker_options *options, uint32_t source);
/* Fails unless each id is that of a walker, and given once. `found` gets their slots. */
pxm_status pxmi_find_walkers(pxm_crowd *crowd, const pxm_id *ids, size_t count);

/* roster.c */
pxm_status pxmi_reserve_roster(pxm_crowd *crowd, size_t count);
/* Counts in the walker who was written just past the last. */
void pxmi_enlist(pxm_crowd *crowd);
/* The first takes a walker's id, and the second drops all who have lost theirs. */
void pxmi_take_out(pxm_crowd *crowd, pxmi_walker *walker);
void pxmi_close_ranks(pxm_crowd *crowd);
/* Sorts them by the throng's buckets, if that is due. Returns whether it did. */
bool pxmi_sort_homes(pxm_crowd *crowd);
void pxmi_sort_into_parties(pxm_crowd *crowd);

/* sources.c */
/* Takes the memory for admitting people at the time of step number `step`. */
pxm_status pxmi_prepare_sources(pxm_crowd *crowd, uint64_t step);
void pxmi_admit(pxm_crowd *crowd);
/* Adds a step to the waits of those who find no room. */
void pxmi_count_waits_to_enter(pxm_crowd *crowd);
uint64_t pxmi_held_back(const pxmi_source *source);
/* Those of them who do not only wait for the rest of their party to be due. */
uint64_t pxmi_kept_out(const pxm_crowd *crowd, const pxmi_source *source);
uint64_t pxmi_all_held_back(const pxm_crowd *crowd);
bool pxmi_has_more_due(const pxmi_source *source, double now);
pxm_status pxmi_check_source(const pxm_crowd *crowd, const pxm_source *source,
                             const pxm_arrival *timetable, size_t count);

/* record.c */
/* Makes those of a floor the subjects of the comfort. `members` lists their slots, or is null if
 * they are everybody. */
pxm_status pxmi_show_to_comfort(pxm_crowd *crowd, uint32_t floor, const pxmi_keyed *members,
                                uint32_t count);
/* Measures and reserves for pxmi_observe(), which cannot fail. */
pxm_status pxmi_prepare_observing(pxm_crowd *crowd);
void pxmi_observe(pxm_crowd *crowd);
void pxmi_end_journey(pxm_crowd *crowd, pxmi_walker *walker, double seconds);
/* Shows a meter this moment, unless it has seen it. */
pxm_status pxmi_feed_meter(const pxm_crowd *crowd, pxm_meter *meter);
/* Tells it who is still there. */
void pxmi_call_roll(const pxm_crowd *crowd, pxm_meter *meter);

/* sharing.c */
typedef void pxmi_range_visitor(const pxm_crowd *crowd, uint32_t part, uint32_t first,
                                uint32_t end);
uint32_t pxmi_parts_for(const pxm_crowd *crowd, uint32_t count);
/* Calls `visit` with each of that many parts of the indexes below `count`, on all threads. */
void pxmi_for_ranges(pxm_crowd *crowd, uint32_t count, pxmi_range_visitor *visit);
/* Moves `slot` on to the first from there that has a duty. False if there is none. */
bool pxmi_next_duty(const pxm_crowd *crowd, uint8_t duty, uint32_t *slot);
/* Calls `visit` with each index below `count`, on all threads. */
void pxmi_for_each(pxm_crowd *crowd, uint32_t count,
                   void (*visit)(const pxm_crowd *crowd, uint32_t index));

/* step.c */
/* The pacer hears `fraction`, and may cancel, only before anything has changed. */
pxm_status pxmi_crowd_step(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction);

/* run.c */
bool pxmi_is_finished(const pxm_crowd *crowd);
/* Fails, naming those who are stuck, if nothing has happened for too long. `names` may be null. */
pxm_status pxmi_check_progress(const pxm_crowd *crowd, const char *const *names);

#include "crowd/rules.h"
#include "crowd/station.h"

#endif
