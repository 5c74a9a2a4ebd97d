/* SPDX-License-Identifier: GPL-2.0 */
/* What the fuzz targets share. */
#ifndef _MO_FUZZ_H
#define _MO_FUZZ_H

#include "rig.h"

/* In an input, this byte starts something that the host does. */
#define CUT		0xff

/* Any byte picks a model: the one with the next type byte. */
static inline const struct mo_model *pick_model(u8 type)
{
	while (!mo_model_by_type(type))
		type++;
	return mo_model_by_type(type);
}

/* Three bytes pick a model, a size, and what the manuals leave open about the glass. */
static inline void pick_display(struct rig *rig, const u8 *choice)
{
	rig_init(rig, pick_model(choice[0])->name,
		 choice[2] & 0x80 ? choice[1] % MO_MAX_COLS + 1 : 0,
		 choice[2] & 0x80 ? choice[2] % MO_MAX_ROWS + 1 : 0);
	rig->glass.thin_digits = choice[2] & 0x40;
	rig->glass.bars_blank = choice[2] & 0x20;
}

/* A broken promise ends the run, and libFuzzer keeps the input. */
static inline void require(bool promise, const char *fault)
{
	if (promise)
		return;
	fprintf(stderr, "fault: %s\n", fault);
	abort();
}

int fuzz(const u8 *data, size_t size) __asm__("LLVMFuzzerTestOneInput");

#endif
