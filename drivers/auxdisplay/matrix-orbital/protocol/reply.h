/* SPDX-License-Identifier: GPL-2.0 */
/* Tells keys from replies in the bytes that a display sends. */
#ifndef _MO_REPLY_H
#define _MO_REPLY_H

#include <linux/bits.h>
#include <linux/types.h>

#define MO_KEY_RELEASE		0x20	/* added to a key's press byte */
#define MO_KEY_MORE		0x80	/* in a polled key: the buffer holds more */
#define MO_RESET_DONE		0xd4	/* follows MO_PREFIX after a software reset */
#define MO_PACKET_START		0x23
#define MO_PACKET_START_2	0x2a
#define MO_PACKET_W1		0x31	/* the kinds of packet */
#define MO_PACKET_FAN		0x52
#define MO_PACKET_MAX		36	/* a longer 1-Wire payload is taken for noise */
#define MO_PACKET_OVERHEAD	4
#define MO_FAN_PAYLOAD		3	/* the fan, and the period of its pulses */
#define MO_DEFERRED_MAX		8

enum mo_expect {
	MO_EXPECT_NOTHING,	/* keys only */
	MO_EXPECT_TYPE,		/* the type byte, which is known already */
	MO_EXPECT_KEY,		/* the answer to a poll */
	MO_EXPECT_BYTES,	/* so many bytes of any value; keys must be held back */
	MO_EXPECT_PACKETS,	/* packets, up to the last */
	MO_EXPECT_ONES,		/* the same, or else a bare 0xff, which is not stored */
	MO_EXPECT_RESET,	/* the two bytes that follow a software reset */
};

/*
 * A reply that is awaited. Each packet is stored as its length and then its
 * payload, and one that does not fit is dropped.
 */
struct mo_reply {
	enum mo_expect expect;
	u8 *buf;
	size_t size;		/* room in @buf; for MO_EXPECT_BYTES, the length awaited */
	size_t len;		/* bytes stored so far */
};

#define MO_RX_DONE		BIT(0)	/* the reply is complete */
#define MO_RX_BUFFERED		BIT(1)	/* keys may be left in the display's buffer */
#define MO_RX_LOST_MODE		BIT(2)	/* the display seems not to send releases */
#define MO_RX_NOISE		BIT(3)	/* a byte was dropped for @out_of_step */
#define MO_RX_UNKNOWN		BIT(4)	/* a byte was neither a reply nor a key */

/* In the masks of keys, bit n is the key whose press is 'A' + n. */
struct mo_rx {
	void (*key)(struct mo_rx *rx, u8 code);	/* a key's presses and releases alternate */
	void (*stray)(struct mo_rx *rx, u8 byte);	/* neither a reply nor a key's next event */
	struct mo_reply *reply;		/* the reply awaited, or NULL */
	u32 keys;			/* those that exist */
	u32 down;
	u32 early;			/* keys whose last event overtook the one before it */
	bool backlog;			/* the display still holds events that it has kept back */
	u8 deferrals;			/* bytes in @deferred */
	u8 deferred[MO_DEFERRED_MAX];	/* events that wait for an older one, oldest first */
	u8 unknown;			/* the byte that caused the last MO_RX_UNKNOWN */
	u8 type;			/* the display's type byte */
	bool out_of_step;		/* drop whatever is not awaited */

	/* The packet that is arriving */
	u8 kind;			/* that of those which may come now, or 0 */
	u8 stage;			/* bytes of its header so far */
	bool more;			/* another follows it */
	u8 want;			/* the length of its payload */
	u8 have;			/* bytes in @payload */
	u8 payload[MO_PACKET_MAX];
};

unsigned int mo_rx_feed(struct mo_rx *rx, u8 byte);
void mo_rx_allow_packets(struct mo_rx *rx, u8 kind);
void mo_rx_release(struct mo_rx *rx, u32 keys);
void mo_rx_lose_step(struct mo_rx *rx);

#endif
