/* SPDX-License-Identifier: GPL-2.0 */
/* Puts the display's own bars and digits on the screen copy. */
#ifndef _MO_FIGURE_H
#define _MO_FIGURE_H

#include "screen.h"

/* What may stand among digits. */
#define MO_DIGIT_MARKS		" :.-"

/**
 * mo_screen_figure_at() - draw a bar or a digit
 * @screen: the screen
 * @x: its column from 0, on the screen
 * @y: likewise its row
 * @kind: which
 * @value: pixels, which are clipped, or the digit
 *
 * Return: false for a digit that does not fit, and is dropped.
 */
bool mo_screen_figure_at(struct mo_screen *screen, unsigned int x, unsigned int y,
			 enum mo_figure kind, unsigned int value);

/**
 * mo_screen_figure() - draw a bar or a digit at the cursor, which moves past a digit
 * @screen: the screen
 * @kind: which
 * @value: as for mo_screen_figure_at()
 */
void mo_screen_figure(struct mo_screen *screen, enum mo_figure kind, unsigned int value);

/**
 * mo_screen_mark() - draw a sign of the digits' size at the cursor, which moves past it
 * @screen: the screen
 * @kind: the kind of digit that it goes with
 * @sign: one of MO_DIGIT_MARKS
 */
void mo_screen_mark(struct mo_screen *screen, enum mo_figure kind, char sign);

#endif
