/* The shape of a listing: rungs, buses, loops, steps, BLOCKs, labels and routines. */
#ifndef MODEL_LADDER_STRUCTURE_H
#define MODEL_LADDER_STRUCTURE_H

#include "model/program/listing.h"

/* Finds the rungs, pairs what opens with what closes, and follows the labels. */
void check_structure(struct listing *listing, struct findings *findings);

#endif
