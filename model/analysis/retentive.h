/* Which values a program keeps through a power cut. */
#ifndef MODEL_ANALYSIS_RETENTIVE_H
#define MODEL_ANALYSIS_RETENTIVE_H

#include "model/program/program.h"

/* Adds its retentive blocks, and the retentive flags and devices that it uses, by name. */
void list_retentive(const struct program *program, struct text *list);

#endif
