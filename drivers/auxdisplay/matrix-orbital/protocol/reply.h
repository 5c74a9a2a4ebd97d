/* SPDX-License-Identifier: GPL-2.0 */
/* Tells keys from replies in the bytes that a display sends. */
#ifndef _MO_REPLY_H
#define _MO_REPLY_H

#include <linux/bits.h>
#include <linux/types.h>

#define MO_KEY_RELEASE		0x20	/* added to a key's press byte */
#define MO_KEY_MORE		0x80	/* in a polled key: the buffer holds more */
#define MO_RESET_DONE		0xd4	/* after a prefix */
#define MO_PACKET_START		0x23
#define MO_PACKET_START_2	0x2a
#define MO_PACKET_KIND		0x31
#define MO_PACKET_MAX		36	/* longest 1-Wire payload taken as such */
#define MO_PACKET_OVERHEAD	4
#define MO_DEFERRED_MAX		8

enum mo_expect {
	MO_EXPECT_NOTHING,	/* keys only */
	MO_EXPECT_TYPE,		/* the type byte, which is known already */
	MO_EXPECT_KEY,		/* the answer to a poll */
	MO_EXPECT_BYTES,	/* so many bytes of any value; keys must be held back */
	MO_EXPECT_PACKETS,	/* 1-Wire packets, up to the last */
	MO_EXPECT_ONES,		/* the same, or else a bare 0xff, which is not stored */
	MO_EXPECT_RESET,	/* the two bytes that follow a software reset */
};

/**
 * struct mo_reply - a reply that is awaited
 * @expect: its kind
 * @buf: where it goes. Each packet is stored as its length, then its payload;
 *	a packet that does not fit is dropped
 * @size: room in @buf, which for MO_EXPECT_BYTES is the length awaited
 * @len: bytes stored so far
 */
struct mo_reply {
	enum mo_expect expect;
	u8 *buf;
	size_t size;
	size_t len;
};

#define MO_RX_DONE		BIT(0)	/* the reply is complete */
#define MO_RX_BUFFERED		BIT(1)	/* keys may be left in the display's buffer */
#define MO_RX_LOST_MODE		BIT(2)	/* the display seems not to send releases */
#define MO_RX_NOISE		BIT(3)	/* a byte was dropped while out of step */
#define MO_RX_UNKNOWN		BIT(4)	/* a byte was neither a reply nor a key */

/**
 * struct mo_rx - the receiver
 * @key: called with each press or release byte; per key, they alternate
 * @reply: the reply awaited, or NULL
 * @keys: the keys that exist; bit n is the key whose press is 'A' + n
 * @down: the keys that are held
 * @early: keys whose last event overtook the one before it
 * @backlog: the display's buffer holds events from before keys were let through
 * @deferrals: bytes in @deferred
 * @deferred: events that wait for an older one, oldest first
 * @unknown: the byte that caused the last MO_RX_UNKNOWN
 * @type: the display's type byte
 * @out_of_step: drop whatever is not awaited
 * @stage: header bytes seen of the current packet
 * @more: another packet follows this one
 * @want: length of this packet's payload
 * @have: bytes of it in @payload
 * @payload: the packet so far
 */
struct mo_rx {
	void (*key)(struct mo_rx *rx, u8 code);
	struct mo_reply *reply;
	u32 keys;
	u32 down;
	u32 early;
	bool backlog;
	u8 deferrals;
	u8 deferred[MO_DEFERRED_MAX];
	u8 unknown;
	u8 type;
	bool out_of_step;
	u8 stage;
	bool more;
	u8 want;
	u8 have;
	u8 payload[MO_PACKET_MAX];
};

/**
 * mo_rx_feed() - take one byte from the display
 * @rx: the receiver
 * @byte: the byte
 *
 * With MO_RX_DONE, the reply is withdrawn from @rx.
 *
 * Return: MO_RX_* bits.
 */
unsigned int mo_rx_feed(struct mo_rx *rx, u8 byte);

/**
 * mo_rx_release() - release keys without having heard so from the display
 * @rx: the receiver
 * @keys: which of them, as in @rx->keys
 */
void mo_rx_release(struct mo_rx *rx, u32 keys);

/**
 * mo_rx_lose_step() - give up on the reply, and distrust what follows
 * @rx: the receiver
 *
 * All keys are released. Clearing @rx->out_of_step resumes.
 */
void mo_rx_lose_step(struct mo_rx *rx);

#endif
