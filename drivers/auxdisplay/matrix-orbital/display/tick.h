/* SPDX-License-Identifier: GPL-2.0 */
/* The ticker's pace. */
#ifndef _MO_TICK_H
#define _MO_TICK_H

#include "display.h"

/**
 * mo_get_scroll_step() - read the ticker's pace
 * @mo: the display
 *
 * Return: the time between two steps in milliseconds, or 0 if there are none.
 */
unsigned int mo_get_scroll_step(struct mo_display *mo);

/**
 * mo_set_scroll_step() - set the ticker's pace, from now on
 * @mo: the display
 * @ms: as from mo_get_scroll_step()
 */
void mo_set_scroll_step(struct mo_display *mo, unsigned int ms);

#endif
