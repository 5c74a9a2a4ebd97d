/* SPDX-License-Identifier: GPL-2.0 */
/* What the fuzz targets share. */
#ifndef _MO_FUZZ_H
#define _MO_FUZZ_H

#include "protocol/model.h"

/* In an input, this byte starts something that the host does. */
#define CUT		0xff

/* Any byte picks a model: the one with the next type byte. */
static inline const struct mo_model *pick_model(u8 type)
{
	while (!mo_model_by_type(type))
		type++;
	return mo_model_by_type(type);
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
