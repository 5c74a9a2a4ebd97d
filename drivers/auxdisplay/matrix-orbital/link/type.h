/* SPDX-License-Identifier: GPL-2.0 */
/* What a transport tells the link: how to move bytes, and what it can do. */
#ifndef _MO_LINK_TYPE_H
#define _MO_LINK_TYPE_H

#include <linux/types.h>

#include "../protocol/command.h"

/**
 * struct mo_link_type - a kind of transport, which moves bytes and knows nothing of them
 * @write: Take bytes without waiting for room. Return how many, 0 if the transport
 *	or the display seems busy, or an error if that is not known.
 * @read: Needed unless @pushes_keys. Return a byte, which is 0 if the display has
 *	none, -EAGAIN if the display is busy, or another error.
 * @drain: Needed unless there is a @byte_gap_us. Wait until the serial port has sent
 *	all that it took, for at most @timeout jiffies. Only the time that this takes
 *	tells whether it has.
 * @set_speed: For a serial port. Return the speed that it has really taken.
 * @set_address: For a bus with addresses. Talk to @address from now on; with @vacant,
 *	fail if any device answers there.
 * @reclaim: Optional. Undo whatever other users of a serial port may have done to cut the
 *	display off.
 * @undriven: Optional. The display has been looked for several times, and no devices
 *	are registered for it. With @for_good none ever will be. This must not wait for
 *	the display to be detached.
 * @pushes_keys: The display can send keys and replies without being read, and the
 *	transport hands them over as they come.
 * @reply_route: Where the display must be told to send its replies.
 * @reply_max: The most bytes that can wait to be read, or 0 for any number.
 * @byte_gap_us: If not 0, each byte is a transfer of its own, which the display
 *	may refuse, and which this long a gap must follow. Otherwise bytes
 *	stream at the line's speed.
 * @read_gap_us: The gap between any transfer and a read.
 * @bus: The BUS_* number for input devices.
 *
 * The functions may sleep. The driver's own workers call them, one at a time.
 */
struct mo_link_type {
	int (*write)(void *context, const u8 *bytes, size_t len);
	int (*read)(void *context);
	void (*drain)(void *context, long timeout);
	u32 (*set_speed)(void *context, u32 baud);
	int (*set_address)(void *context, u8 address, bool vacant);
	void (*reclaim)(void *context);
	void (*undriven)(void *context, bool for_good);
	bool pushes_keys;
	enum mo_reply_route reply_route;
	u8 reply_max;
	u16 byte_gap_us;
	u16 read_gap_us;
	u16 bus;
};

#endif
