/* SPDX-License-Identifier: GPL-2.0 */
/* Recognises a frame that is the one before, moved up. */
#ifndef _MO_SCROLL_H
#define _MO_SCROLL_H

#include "frame.h"

/**
 * mo_moved_up() - whether a frame continues a log that is on the glass
 * @shown: the cells on the glass
 * @want: those of the frame
 * @cells: their number
 * @cols: the width
 * @rows: by how many rows the text would move; fewer than there are
 * @changing: the glyph slots whose pixels change with this frame
 *
 * Every character that stays on the glass must land in its place. The blanks of
 * the last row may be filled in before that.
 *
 * Return: true if so, and if neither screen has anything but text.
 */
bool mo_moved_up(const u32 *shown, const u32 *want, int cells, int cols, int rows, u8 changing);

#endif
