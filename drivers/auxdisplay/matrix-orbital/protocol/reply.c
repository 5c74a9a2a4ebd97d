// SPDX-License-Identifier: GPL-2.0
/*
 * The reply parser.
 *
 * Keys arrive unframed among the replies: 'A' to 'Y' for a press, and the lower
 * case letter for a release. A packet, about 1-Wire or a fan, is
 *
 *	0x23, 0x2A, length (bit 7: more follow), kind, payload
 *
 * Its payload can look like keys, so the caller has the display hold those back
 * meanwhile, and polls for them afterwards.
 *
 * An owner may have stored other codes for the keys. Such bytes mean nothing to
 * the driver, but are reported as strays, for programs that know them.
 *
 * Two things can still put a key's events out of order. One is a type byte that
 * is also a key: the first such byte is taken for the reply and the second for
 * the key. The other is an event that slips into the display's buffer just
 * before keys are let through again, and stays there until the next poll. Both
 * show as an event that contradicts the key's state, which is then kept until
 * the event before it turns up. Other keys' events are deferred meanwhile, and
 * likewise while the buffer is known to hold older ones.
 */
#include <linux/bitops.h>
#include <linux/string.h>

#include "reply.h"

static const u8 mo_reset_reply[] = { 0xfe, MO_RESET_DONE };

enum { MO_IDLE, MO_PREAMBLE, MO_LENGTH, MO_KIND, MO_PAYLOAD };

/* The key's bit if the byte is the press or release of one that exists. */
static u32 mo_rx_key_bit(const struct mo_rx *rx, u8 byte)
{
	u8 index = (byte & ~MO_KEY_RELEASE) - 'A';

	return index < 32 ? rx->keys & BIT(index) : 0;
}

static void mo_rx_toggle(struct mo_rx *rx, u32 bit)
{
	rx->down ^= bit;
	rx->key(rx, 'A' + __ffs(bit) + (rx->down & bit ? 0 : MO_KEY_RELEASE));
}

static unsigned int mo_rx_key(struct mo_rx *rx, u8 byte)
{
	u32 bit = mo_rx_key_bit(rx, byte);
	bool press = !(byte & MO_KEY_RELEASE);

	if (!bit)
		return 0;
	if (press == !!(rx->down & bit)) {
		rx->early |= bit;
		if (!press)
			rx->stray(rx, byte);
		return MO_RX_BUFFERED;
	}

	mo_rx_toggle(rx, bit);
	if (rx->early & bit) {
		rx->early &= ~bit;
		mo_rx_toggle(rx, bit);
	}
	return 0;
}

/* Whether an event that arrives now would overtake one that has yet to turn up. */
static bool mo_rx_must_defer(const struct mo_rx *rx)
{
	return rx->early || rx->backlog;
}

static u8 mo_rx_take_deferred(struct mo_rx *rx, unsigned int index)
{
	u8 byte = rx->deferred[index];

	memmove(rx->deferred + index, rx->deferred + index + 1, --rx->deferrals - index);
	return byte;
}

/* Report the deferred events that need wait no longer, or that an early one waits for. */
static unsigned int mo_rx_catch_up(struct mo_rx *rx)
{
	unsigned int i = 0, result = 0;

	while (i < rx->deferrals) {
		if (mo_rx_must_defer(rx) && !(rx->early & mo_rx_key_bit(rx, rx->deferred[i]))) {
			i++;
			continue;
		}
		result |= mo_rx_key(rx, mo_rx_take_deferred(rx, i));
		i = 0;
	}
	return result;
}

/* Take an event that the display has sent unasked. */
static unsigned int mo_rx_pushed(struct mo_rx *rx, u8 byte)
{
	unsigned int result = 0;

	if (rx->deferrals == MO_DEFERRED_MAX)
		result = mo_rx_key(rx, mo_rx_take_deferred(rx, 0));
	rx->deferred[rx->deferrals++] = byte;
	result |= mo_rx_catch_up(rx);
	return rx->deferrals ? result | MO_RX_BUFFERED : result;
}

static void mo_rx_report_releases(struct mo_rx *rx, u32 keys)
{
	while (rx->down & keys)
		mo_rx_toggle(rx, BIT(__ffs(rx->down & keys)));
}

/*
 * The display's buffer is empty, so what an early event waits for is not coming.
 * An early release had no press and is dropped. An early press is real, but the
 * release before it was never sent and its own may not be: it becomes a tap.
 */
static unsigned int mo_rx_buffer_empty(struct mo_rx *rx)
{
	u32 pressed = rx->early & rx->down;
	unsigned int result = pressed ? MO_RX_LOST_MODE : 0;

	rx->early = 0;
	for (; pressed; pressed &= pressed - 1) {
		u32 bit = BIT(__ffs(pressed));

		mo_rx_report_releases(rx, bit);
		mo_rx_toggle(rx, bit);
		mo_rx_report_releases(rx, bit);
	}
	return result;
}

static unsigned int mo_rx_polled(struct mo_rx *rx, u8 byte)
{
	unsigned int result = byte ? mo_rx_key(rx, byte & ~MO_KEY_MORE) : mo_rx_buffer_empty(rx);

	if (!(byte & MO_KEY_MORE))
		rx->backlog = false;
	return result | mo_rx_catch_up(rx);
}

/* Take a byte that is not a reply, and return MO_RX_UNKNOWN if it is not a key either. */
static unsigned int mo_rx_check_key(struct mo_rx *rx, u8 byte)
{
	/* A late answer to a poll can be 0. */
	if (!byte || mo_rx_key_bit(rx, byte))
		return 0;
	rx->stray(rx, byte);
	/* Many type bytes are ASCII digits, so this is a stored code or a repeated answer. */
	if (byte == rx->type)
		return 0;
	rx->unknown = byte;
	return MO_RX_UNKNOWN;
}

static unsigned int mo_rx_done(struct mo_rx *rx)
{
	rx->reply = NULL;
	return MO_RX_DONE;
}

static unsigned int mo_rx_packet_end(struct mo_rx *rx)
{
	struct mo_reply *reply = rx->reply;

	rx->stage = MO_IDLE;
	/* A transaction that reads nothing may or may not be answered. */
	if (!reply || (reply->expect != MO_EXPECT_PACKETS && reply->expect != MO_EXPECT_ONES))
		return 0;

	if (reply->size - reply->len > rx->have) {
		reply->buf[reply->len++] = rx->have;
		memcpy(reply->buf + reply->len, rx->payload, rx->have);
		reply->len += rx->have;
	}
	return rx->more ? 0 : mo_rx_done(rx);
}

/* Returns true if the byte belongs to a packet's header. */
static bool mo_rx_header(struct mo_rx *rx, u8 byte)
{
	u8 length = byte & 0x7f;

	if (rx->stage == MO_PREAMBLE && byte == MO_PACKET_START_2) {
		rx->stage = MO_LENGTH;
	} else if (rx->stage == MO_LENGTH && length && length <= MO_PACKET_MAX) {
		rx->more = byte & 0x80;
		rx->want = length;
		rx->have = 0;
		rx->stage = MO_KIND;
	} else if (rx->stage == MO_KIND && byte == rx->kind) {
		rx->stage = MO_PAYLOAD;
	} else if (byte == MO_PACKET_START) {
		rx->stage = MO_PREAMBLE;
	} else {
		/* A header survives a key, and the 0 that an empty I2C buffer reads as. */
		if (byte && !mo_rx_key_bit(rx, byte))
			rx->stage = MO_IDLE;
		return false;
	}
	return true;
}

/* Take one byte from the display. Returns MO_RX_* bits. With MO_RX_DONE, @rx->reply is NULL. */
unsigned int mo_rx_feed(struct mo_rx *rx, u8 byte)
{
	struct mo_reply *reply = rx->reply;
	enum mo_expect expect = reply ? reply->expect : MO_EXPECT_NOTHING;
	u8 key = byte & ~MO_KEY_MORE;

	if (expect == MO_EXPECT_BYTES) {
		reply->buf[reply->len++] = byte;
		return reply->len == reply->size ? mo_rx_done(rx) : 0;
	}
	if (expect == MO_EXPECT_RESET && byte == mo_reset_reply[reply->len])
		return ++reply->len == sizeof(mo_reset_reply) ? mo_rx_done(rx) : 0;
	if (rx->out_of_step)
		return MO_RX_NOISE;

	if (rx->stage == MO_PAYLOAD) {
		rx->payload[rx->have++] = byte;
		return rx->have == rx->want ? mo_rx_packet_end(rx) : 0;
	}
	if (rx->kind && mo_rx_header(rx, byte))
		return 0;

	if (expect == MO_EXPECT_TYPE && byte == rx->type)
		return mo_rx_done(rx);
	if (expect == MO_EXPECT_ONES && byte == 0xff)
		return mo_rx_done(rx);
	if (expect == MO_EXPECT_KEY) {
		reply->buf[reply->len++] = byte;
		return mo_rx_done(rx) | mo_rx_check_key(rx, key) | mo_rx_polled(rx, byte);
	}
	if (!mo_rx_key_bit(rx, key))
		return mo_rx_check_key(rx, key) | (key && byte != key ? MO_RX_BUFFERED : 0);
	if (byte == key)
		return mo_rx_pushed(rx, byte);

	/* This answers the last poll before keys were let through, which nobody waits for. */
	rx->backlog = true;
	return mo_rx_polled(rx, byte) | MO_RX_BUFFERED;
}

/* From now on only packets of this @kind are taken for such, and with 0 none are. */
void mo_rx_allow_packets(struct mo_rx *rx, u8 kind)
{
	rx->kind = kind;
	rx->stage = MO_IDLE;
}

/* Release the keys in the mask, although the display has not said so. */
void mo_rx_release(struct mo_rx *rx, u32 keys)
{
	unsigned int i = rx->deferrals;

	while (i--)
		if (keys & mo_rx_key_bit(rx, rx->deferred[i]))
			mo_rx_take_deferred(rx, i);
	rx->early &= ~keys;
	mo_rx_report_releases(rx, keys);
	mo_rx_catch_up(rx);
}

/*
 * Give up on the reply. What the next bytes mean is then unknown, so all keys are
 * released, and bytes are dropped until the caller clears @rx->out_of_step.
 */
void mo_rx_lose_step(struct mo_rx *rx)
{
	rx->reply = NULL;
	rx->stage = MO_IDLE;
	rx->out_of_step = true;
	rx->backlog = false;
	mo_rx_release(rx, ~0U);
}
