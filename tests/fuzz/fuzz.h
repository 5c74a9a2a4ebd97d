/* SPDX-License-Identifier: GPL-2.0 */
/* What the fuzz targets share. */
#ifndef _MO_FUZZ_H
#define _MO_FUZZ_H

#include "rig.h"

/* In an input, this byte starts something that the host does. */
#define CUT		0xff

static inline const struct mo_model *pick_model(u8 choice)
{
	static const char *const names[] = {
#define MO_MODEL(name, ...)	name,
#include "protocol/model-list.h"
	};

	return model_named(names[choice % ARRAY_SIZE(names)]);
}

/* Three bytes pick a model, a size, and what the manuals leave open about the glass. */
static inline void pick_display(struct rig *rig, const u8 *choice)
{
	const struct mo_model *model = pick_model(choice[0]);
	bool sized = choice[2] & 0x80 || !model->cols;

	rig_init(rig, model->name, sized ? choice[1] % MO_MAX_COLS + 1 : 0,
		 sized ? choice[2] % MO_MAX_ROWS + 1 : 0);
	rig->glass.thin_digits = choice[2] & 0x40;
	rig->glass.bars_blank = choice[2] & 0x20;
	rig->glass.scrolls_late = choice[2] & 0x10;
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
