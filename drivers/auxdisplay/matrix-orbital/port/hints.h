/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _MO_HINTS_H
#define _MO_HINTS_H

#include "../display/display.h"
#include "decode.h"

void mo_hint_at_remedy(struct mo_display *mo, unsigned long *logged, const struct mo_decoded *cmd);

#endif
