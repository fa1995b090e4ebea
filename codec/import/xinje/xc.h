/* A program for the XC series, respelled for the XD, whose instructions plcterm has. */
#ifndef CODEC_IMPORT_XINJE_XC_H
#define CODEC_IMPORT_XINJE_XC_H

#include "codec/import/containers/xml.h"
#include "codec/import/xinje/devices.h"
#include "model/program/listing.h"

#define XC_KEPT_KINDS 5U

/* The XC keeps D, M, T, C and S through a power cut from these numbers on. */
struct xc {
    unsigned first_kept[XC_KEPT_KINDS];
};

/* `data` is the controller's plcdata, or NULL. */
struct xc xc_of(const struct xml *data);
/* For the head of the file: what is taken for granted. */
void note_xc(struct statements *notes, const struct xc *xc, const struct xml *data);

/* M8000, D8000, FD8000 and up. */
bool is_xc_special(const struct device_name *name);
/* Makes it the XD's name for it. False if there is none. */
bool rename_for_xd(const struct xc *xc, struct device_name *name);
void respell_for_xd(const struct xc *xc, struct statements *statements);

/*
 * What is one range on the XC is two devices here. Returns the first that the instruction would
 * need from the second, or an empty word. `is_certain` is false if that depends on an index.
 */
struct word overrun_of(const struct xc *xc, const struct instruction *instruction,
                       bool *is_certain);

#endif
