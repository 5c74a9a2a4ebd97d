/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The ticker, which moves a row whose text is too long.
 *
 * Between edits such a row's cells hold what is in view, so nothing that draws or
 * reads the screen needs to know of it. An edit starts with mo_ticker_rewind() and
 * ends with mo_ticker_show().
 */
#ifndef _MO_TICKER_H
#define _MO_TICKER_H

#include "screen.h"

#define MO_TICKER_PAUSE		4	/* steps without a move, at the start of a text */
#define MO_TICKER_GAP		3	/* blanks between its end and its start */

/**
 * mo_ticker_rewind() - put the start of its text back into each moving row
 * @screen: the screen
 */
void mo_ticker_rewind(struct mo_screen *screen);

/**
 * mo_ticker_step() - let one step's time pass
 * @screen: the screen, during an edit
 */
void mo_ticker_step(struct mo_screen *screen);

/**
 * mo_ticker_show() - put what is in view into each row that moves
 * @screen: the screen
 *
 * Return: whether further steps have anything to do.
 */
bool mo_ticker_show(struct mo_screen *screen);

#endif
