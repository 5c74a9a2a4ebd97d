// SPDX-License-Identifier: GPL-2.0
/*
 * A scroll moves every row and blanks the last. Anything that had to be put back
 * afterwards, such as a heading, would be seen to jump. So a frame that merely
 * resembles the one before does not count, however many bytes that would save.
 */
#include <linux/bits.h>
#include <linux/kernel.h>

#include "scroll.h"

bool mo_moved_up(const u32 *shown, const u32 *want, int cells, int cols, int rows, u8 changing)
{
	bool moves = false;
	int i;

	for (i = 0; i < cells; i++)
		if (shown[i] > U8_MAX || want[i] > U8_MAX)
			return false;

	for (i = rows * cols; i < cells; i++) {
		int to = i - rows * cols;

		if (shown[i] == ' ' && i >= cells - cols)
			continue;
		if (shown[i] != want[to] || (shown[i] < MO_SLOTS && changing & BIT(shown[i])))
			return false;
		moves |= shown[i] != ' ' && shown[i] != shown[to];
	}
	return moves;
}
