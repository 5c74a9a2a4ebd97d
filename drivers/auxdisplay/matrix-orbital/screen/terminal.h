/* SPDX-License-Identifier: GPL-2.0 */
/* What a terminal's escapes do to the screen copy. */
#ifndef _MO_TERMINAL_H
#define _MO_TERMINAL_H

#include "screen.h"

/**
 * mo_terminal_control() - carry out ESC [ with its parameters and a final byte
 * @screen: the screen
 * @final: that byte
 * @number: the first two parameters, with 0 for one that was left out
 *
 * Return: true if it has given the cursor a position.
 */
bool mo_terminal_control(struct mo_screen *screen, u8 final, const unsigned int *number);

/**
 * mo_terminal_mode() - carry out ESC [ ? for one mode
 * @screen: the screen
 * @mode: its number
 * @on: it is set, not reset
 */
void mo_terminal_mode(struct mo_screen *screen, unsigned int mode, bool on);

/**
 * mo_terminal_escape() - carry out ESC and one byte
 * @screen: the screen
 * @final: that byte
 *
 * Return: as for mo_terminal_control().
 */
bool mo_terminal_escape(struct mo_screen *screen, u8 final);

#endif
