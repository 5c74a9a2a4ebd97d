/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _MO_W1_MASTER_H
#define _MO_W1_MASTER_H

#include "../display/display.h"

extern const struct mo_part mo_w1_part;

#endif
