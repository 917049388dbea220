/* The ground: where a body fits, which way a place lies, and how far. It knows of no people. */
#ifndef PXM_GROUND_INTERNAL_H
#define PXM_GROUND_INTERNAL_H

#include "ground/floors.h"
#include "ground/ways.h"

#endif
