/** @file
 * Names for the things in a crowd, which checkpoints keep.
 *
 * `proxemica compile scene.toml --out scene.pxm` writes a scene's crowd at time 0, with all the
 * scene's names. pxm_crowd_load() reads that, pxm_crowd_find() gives the numbers that other calls
 * take, and `pxm_crowd_run(crowd, INFINITY, NULL)` gives the same result as `proxemica run`. A host
 * can also give names itself:
 *
 * @code
 * #include <proxemica/names.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_plan *room = NULL;
 *     pxm_crowd *crowd = NULL;
 *     const pxm_point across[2] = {{5, 0}, {5, 4}};
 *     uint32_t added = 0;
 *     uint64_t door = 0;
 *
 *     const int failed =
 *         pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 10 0, 10 4, 0 4, 0 0))", &room) ||
 *         pxm_crowd_create(NULL, room, NULL, NULL, NULL, &crowd) ||
 *         pxm_crowd_add_door(crowd, across, &added) ||
 *         pxm_crowd_add_name(crowd, PXM_NAMED_DOOR, added, "fire door") ||
 *         pxm_crowd_find(crowd, PXM_NAMED_DOOR, "fire door", &door) ||
 *         pxm_crowd_set_door(crowd, (uint32_t)door, 0, 0);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("the %s is shut\n", pxm_crowd_name(crowd, PXM_NAMED_DOOR, door));
 *     pxm_crowd_destroy(crowd);
 *     pxm_plan_destroy(room);
 *     return failed;
 * }
 * @endcode
 */
#ifndef PROXEMICA_NAMES_H
#define PROXEMICA_NAMES_H

#include <proxemica/crowd.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What a name stands for. Things of different kinds may have the same name. */
enum pxm_named {
    /** The number of a place. */
    PXM_NAMED_PLACE = 0,
    /** The number of a door. */
    PXM_NAMED_DOOR = 1,
    /** The number of a service or a line of gates, which is that of a place. */
    PXM_NAMED_SERVICE = 2,
    /** The number of a vehicle, which is that of a place. */
    PXM_NAMED_VEHICLE = 3,
    /** The number of a route. */
    PXM_NAMED_ROUTE = 4,
    /** The number of a source of people. */
    PXM_NAMED_SOURCE = 5,
    /** The id of a walker, who may have left since. */
    PXM_NAMED_WALKER = 6,
    /** The number of a field. */
    PXM_NAMED_FIELD = 7,
    /** The id of a fixed source of a field, which may have been removed since. */
    PXM_NAMED_FIELD_SOURCE = 8,
    /** The number of an agent type. pxm_crowd_find_state() finds its states. */
    PXM_NAMED_TYPE = 9,
    /** The number of a floor, a flight or a lift. These are named when they are added. */
    PXM_NAMED_FLOOR = 10,
    /** The number of a set of spaces. Tracks have these names in their column `spaces`. */
    PXM_NAMED_SPACES = 11
};

/**
 * Gives something a name. It may have several, and they have no effect on the run.
 *
 * @param crowd The crowd.
 * @param kind A ::pxm_named, other than ::PXM_NAMED_FLOOR.
 * @param number The number or id of the thing.
 * @param name From 1 to 255 bytes, which nothing of this kind has as its name yet.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_BUSY, or
 *     ::PXM_ERROR_LIMIT past ::PXM_MAX_CROWD_NAMES.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_name(pxm_crowd *crowd, uint32_t kind, uint64_t number,
                                      const char *name);

/**
 * Finds something by its name.
 *
 * @param crowd The crowd.
 * @param kind A ::pxm_named.
 * @param name The name, byte for byte.
 * @param[out] number Receives the number or id of the thing.
 * @return ::PXM_OK, or ::PXM_ERROR_ARGUMENT, whose message lists some of the names that there are.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_find(const pxm_crowd *crowd, uint32_t kind, const char *name,
                                  uint64_t *number);

/**
 * Finds a state by the name that pxm_sca_name_state() or a scene gave it.
 *
 * @param crowd The crowd.
 * @param type The agent type.
 * @param name The name of one of its states.
 * @param[out] state Receives the number of the state.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_find_state(const pxm_crowd *crowd, int32_t type, const char *name,
                                        int32_t *state);

/**
 * Returns the first name of something, in a time that grows with the number of names.
 *
 * @param crowd The crowd.
 * @param kind A ::pxm_named.
 * @param number The number or id of the thing.
 * @return The name, or null if it has none. It is valid until a name or a floor is added, or the
 *     crowd is destroyed.
 * @since 1.1
 */
PXM_API const char *pxm_crowd_name(const pxm_crowd *crowd, uint32_t kind, uint64_t number);

#ifdef __cplusplus
}
#endif
#endif
