/** @file
 * All of libproxemica. core.h states the conventions.
 */
#ifndef PROXEMICA_H
#define PROXEMICA_H

#include <proxemica/agents.h>
#include <proxemica/automaton.h>
#include <proxemica/calibrate.h>
#include <proxemica/comfort.h>
#include <proxemica/core.h>
#include <proxemica/crowd.h>
#include <proxemica/hall.h>
#include <proxemica/lattice.h>
#include <proxemica/sca.h>
#include <proxemica/tracks.h>

#endif
