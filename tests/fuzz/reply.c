// SPDX-License-Identifier: GPL-2.0
/*
 * Fuzz the reply parser: it stays inside the reply's buffer, stores whole packets,
 * and reports only keys that exist, with presses and releases in turn.
 *
 * An input is two bytes that choose the keypad and the type byte, then what the
 * display sends. In that, CUT and the two bytes after it are something the host does.
 */
#include "fuzz.h"
#include "protocol/reply.h"

enum { AWAIT, RELEASE, LOSE_STEP, RESUME, LITERAL, ACTIONS };

static struct mo_reply reply;
static u32 down;

static void heard(struct mo_rx *rx, u8 code)
{
	unsigned int key = (code & ~MO_KEY_RELEASE) - 'A';

	require(key < 32 && rx->keys & BIT(key), "a key that does not exist");
	require(!(code & MO_KEY_RELEASE) == !(down & BIT(key)), "the same event twice");
	down ^= BIT(key);
}

static void strayed(struct mo_rx *rx, u8 byte)
{
	require(byte && !rx->out_of_step, "a stray byte that no key can have sent");
}

static void feed(struct mo_rx *rx, u8 byte)
{
	bool awaited = rx->reply, done = mo_rx_feed(rx, byte) & MO_RX_DONE;
	size_t at = 0;

	require(done == (awaited && !rx->reply), "a reply ends without being withdrawn");
	require(rx->down == down, "a key changes unreported");
	require(!rx->deferrals || rx->early || rx->backlog, "a key waits for nothing");
	require(!rx->out_of_step || !down, "a key is down while out of step");
	if (done && reply.expect == MO_EXPECT_BYTES)
		require(reply.len == reply.size, "a short reply");
	if (done && reply.expect == MO_EXPECT_PACKETS) {
		while (at < reply.len)
			at += 1 + reply.buf[at];
		require(at == reply.len, "part of a packet");
	}
}

static void act(struct mo_rx *rx, u8 choice, u8 number)
{
	switch (choice % ACTIONS) {
	case AWAIT:
		/* Of just this size, so that the sanitizer sees one byte too many. */
		free(reply.buf);
		reply = (struct mo_reply){
			choice / ACTIONS % (MO_EXPECT_RESET + 1), malloc(number + 1), number + 1
		};
		rx->reply = &reply;
		mo_rx_allow_packets(rx, number & 1 ? 0 : MO_PACKET_W1);
		break;
	case RELEASE:
		mo_rx_release(rx, number);
		require(!(down & number), "a key stays down");
		break;
	case LOSE_STEP:
		mo_rx_lose_step(rx);
		break;
	case RESUME:
		rx->out_of_step = false;
		break;
	case LITERAL:
		feed(rx, CUT);
		break;
	}
}

int fuzz(const u8 *data, size_t size)
{
	struct mo_rx rx = { heard, strayed };
	size_t i;

	if (size < 2)
		return 0;
	rx.keys = mo_model_key_mask(pick_model(data[0]));
	rx.type = data[1];

	for (i = 2; i < size; i++) {
		if (data[i] == CUT && i + 2 < size) {
			act(&rx, data[i + 1], data[i + 2]);
			i += 2;
		} else {
			feed(&rx, data[i]);
		}
	}
	mo_rx_lose_step(&rx);
	require(!down, "a key stays down");
	return 0;
}
