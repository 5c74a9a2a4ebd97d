// SPDX-License-Identifier: GPL-2.0
/*
 * The limit on saves. A cell of the EEPROM lasts about 100,000 writes, which a loop
 * would use up in an hour. So there is a burst that is enough to provision a
 * display, and then a rate that a cell bears for ten years.
 */
#include <linux/device.h>
#include <linux/ktime.h>

#include "link.h"

#define MO_SAVE_BURST		100
#define MO_SAVE_EVERY_S		3600

int mo_link_count_save(struct mo_link *link)
{
	struct mo_wear *wear = &link->wear;
	time64_t now = ktime_get_boottime_seconds();

	for (; wear->saves && now - wear->counted_at >= MO_SAVE_EVERY_S; wear->saves--)
		wear->counted_at += MO_SAVE_EVERY_S;
	if (!wear->saves)
		wear->counted_at = now;

	if (wear->saves >= MO_SAVE_BURST) {
		if (!wear->refused)
			dev_warn(link->dev, "too many saves; the EEPROM now takes one an hour\n");
		wear->refused = true;
		return -EAGAIN;
	}
	wear->refused = false;
	wear->saves++;
	link->count.saves++;
	return 0;
}
