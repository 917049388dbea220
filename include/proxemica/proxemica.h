/** @file
 * Includes every header of libproxemica.
 *
 * Two strangers stand 0.5 m apart. How much of the personal space that she wants does one of them
 * keep?
 *
 * @code
 * #include <proxemica/proxemica.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_hall *hall = NULL;
 *     pxm_comfort *comfort = NULL;
 *     const pxm_tuple woman = {.gender = PXM_GENDER_FEMALE};
 *     pxm_subject people[2] = {{.position = {0, 0}}, {.position = {0.5, 0}}};
 *     double kept[2];
 *
 *     const int failed =
 *         pxm_hall_create(NULL, &hall) || pxm_hall_preset(hall, PXM_HALL_LITERATURE) ||
 *         pxm_hall_draw(hall, PXM_ENVIRONMENT_INDOOR, &woman, 0, 1, 0, &people[0].scale) ||
 *         pxm_comfort_create(NULL, NULL, NULL, &comfort) ||
 *         pxm_comfort_measure(comfort, people, 2, kept, NULL);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("she wants %.2f m, and keeps %.2f of her space\n", people[0].scale, kept[0]);
 *     pxm_comfort_destroy(comfort);
 *     pxm_hall_destroy(hall);
 *     return failed;
 * }
 * @endcode
 *
 * Build it with `cc main.c $(pkg-config --cflags --libs proxemica)`.
 */

/**
 * @mainpage
 * libproxemica simulates how people who want their distance move through a place, and measures how
 * comfortable they are in it.
 *
 * Read core.h first: it states the conventions for errors, handles, structs and units that every
 * other header follows. Each header opens with a complete example, and proxemica.h includes them
 * all.
 *
 * | header      | use it to                                                       |
 * | ----------- | --------------------------------------------------------------- |
 * | core.h      | handle errors, and give the library your allocator and threads  |
 * | lattice.h   | describe the space: a floor plan, a grid or a graph             |
 * | agents.h    | say who people are, and put them on a lattice                   |
 * | hall.h      | draw the distance that somebody wants to keep                   |
 * | crowd.h     | simulate pedestrians who follow routes through a floor plan     |
 * | building.h  | give a crowd floors, stairs, escalators, lifts and zones        |
 * | station.h   | give a crowd queues, gates, seats, trains, and drawn routes     |
 * | rules.h     | let fields and rules act on a crowd: fear, guides and leaders   |
 * | obstacles.h | add, move and remove obstacles and doors while a crowd runs     |
 * | events.h    | learn who entered, arrived, was served, changed or left         |
 * | queries.h   | find neighbours, cast rays, price a spot, read a crowd's parts  |
 * | names.h     | find things by name in a crowd, as in one compiled from a scene |
 * | measures.h  | count and rate people: flow, density, level of service, contact |
 * | automaton.h | run the affective cellular automata, on a grid or in a queue    |
 * | sca.h       | build your own model from Situated Cellular Agents              |
 * | tracks.h    | read and write trajectories; measure flow, density and speed    |
 * | comfort.h   | measure personal and communication comfort                      |
 * | calibrate.h | fit a Hall table to your own survey                             |
 */
#ifndef PROXEMICA_H
#define PROXEMICA_H

#include <proxemica/agents.h>
#include <proxemica/automaton.h>
#include <proxemica/building.h>
#include <proxemica/calibrate.h>
#include <proxemica/comfort.h>
#include <proxemica/core.h>
#include <proxemica/crowd.h>
#include <proxemica/events.h>
#include <proxemica/hall.h>
#include <proxemica/lattice.h>
#include <proxemica/measures.h>
#include <proxemica/names.h>
#include <proxemica/obstacles.h>
#include <proxemica/queries.h>
#include <proxemica/rules.h>
#include <proxemica/sca.h>
#include <proxemica/station.h>
#include <proxemica/tracks.h>

#endif
