// SPDX-License-Identifier: GPL-2.0
/* The reply parser on given bytes, and on noise. */
#include "fixture.h"
#include "protocol/reply.h"

#define SEVEN_KEYS	0xdf
#define ALL_KEYS	GENMASK(24, 0)
#define GUARD		0xa5

struct receiver {
	struct mo_rx rx;
	struct mo_reply reply;
	u8 buf[64];
	char keys[128];
	int count;
	char strays[16];
	int stray_count;
};

static void heard(struct mo_rx *rx, u8 code)
{
	struct receiver *r = container_of(rx, struct receiver, rx);

	if (r->count < sizeof(r->keys) - 1)
		r->keys[r->count++] = code;
}

static void strayed(struct mo_rx *rx, u8 byte)
{
	struct receiver *r = container_of(rx, struct receiver, rx);

	if (r->stray_count < sizeof(r->strays) - 1)
		r->strays[r->stray_count++] = byte;
}

static int reply_init(struct kunit *test)
{
	struct receiver *r = kunit_kzalloc(test, sizeof(*r), GFP_KERNEL);

	if (!r)
		return -ENOMEM;
	r->rx = (struct mo_rx){ heard, strayed, .keys = ALL_KEYS, .type = 0x4b };
	mo_rx_allow_packets(&r->rx, MO_PACKET_W1);
	test->priv = r;
	return 0;
}

static void await(struct receiver *r, enum mo_expect expect, size_t size)
{
	memset(r->buf, GUARD, sizeof(r->buf));
	r->reply = (struct mo_reply){ expect, r->buf, size };
	r->rx.reply = &r->reply;
}

static unsigned int feed(struct receiver *r, const u8 *bytes, size_t len)
{
	unsigned int flags = 0;

	while (len--)
		flags |= mo_rx_feed(&r->rx, *bytes++);
	return flags;
}

static void only_fitted_keys_count(struct kunit *test)
{
	struct receiver *r = test->priv;
	unsigned int byte;

	r->rx.keys = SEVEN_KEYS;
	for (byte = 0; byte < 0x80; byte++) {
		/* Besides the keys: "no key", the type, and the start of a packet. */
		bool known = memchr("\0K#ABCDEGHabcdegh", byte, 17);

		KUNIT_EXPECT_EQ(test, mo_rx_feed(&r->rx, byte), known ? 0 : MO_RX_UNKNOWN);
		if (!known)
			KUNIT_EXPECT_EQ(test, r->rx.unknown, byte);
	}
	KUNIT_EXPECT_STREQ(test, r->keys, "ABCDEGHabcdegh");
}

static unsigned int answer_polls(struct receiver *r, const u8 *bytes, size_t len)
{
	unsigned int flags = 0;

	while (len--) {
		await(r, MO_EXPECT_KEY, 1);
		flags |= mo_rx_feed(&r->rx, *bytes++);
	}
	return flags;
}

static void no_key_overtakes_a_stranded_press(struct kunit *test)
{
	struct receiver *r = test->priv;

	KUNIT_EXPECT_EQ(test, feed(r, BYTES("aBb")), MO_RX_BUFFERED);
	KUNIT_EXPECT_STREQ(test, r->keys, "");
	/* C was pressed while the buffer was being polled. */
	answer_polls(r, BYTES("\xc1\x43\0"));
	KUNIT_EXPECT_STREQ(test, r->keys, "AaBbC");
}

static void no_key_overtakes_a_buffer_that_holds_more(struct kunit *test)
{
	struct receiver *r = test->priv;

	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\xc1\x42")), MO_RX_BUFFERED);
	KUNIT_EXPECT_STREQ(test, r->keys, "A");
	answer_polls(r, BYTES("a"));
	KUNIT_EXPECT_STREQ(test, r->keys, "AaB");
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("b")), 0);
	KUNIT_EXPECT_STREQ(test, r->keys, "AaBb");
}

static void deferred_keys_are_not_lost(struct kunit *test)
{
	struct receiver *r = test->priv;

	/* There are more than there is room for, and the press of A never turns up. */
	feed(r, BYTES("aBbCcDdEeFf"));
	KUNIT_EXPECT_STREQ(test, r->keys, "Bb");
	answer_polls(r, BYTES("\0"));
	KUNIT_EXPECT_STREQ(test, r->keys, "BbCcDdEeFf");

	feed(r, BYTES("aG"));
	mo_rx_release(&r->rx, BIT(0));
	KUNIT_EXPECT_STREQ(test, r->keys, "BbCcDdEeFfG");
}

static void ones_come_bare_or_in_a_packet(struct kunit *test)
{
	struct receiver *r = test->priv;

	await(r, MO_EXPECT_ONES, sizeof(r->buf));
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\0A\xff")), MO_RX_DONE);
	KUNIT_EXPECT_EQ(test, r->reply.len, 0);

	await(r, MO_EXPECT_ONES, sizeof(r->buf));
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("a\x23\x2a\x03\x31\0\xff")), 0);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\x35")), MO_RX_DONE);
	KUNIT_EXPECT_EQ(test, r->reply.len, 4);
	KUNIT_EXPECT_MEMEQ(test, r->buf, "\x03\0\xff\x35", 4);
	KUNIT_EXPECT_STREQ(test, r->keys, "Aa");
}

static void type_is_told_from_its_key(struct kunit *test)
{
	struct receiver *r = test->priv;

	await(r, MO_EXPECT_TYPE, 0);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("Aa\x2b")), MO_RX_UNKNOWN);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("K")), MO_RX_DONE);
	KUNIT_EXPECT_STREQ(test, r->keys, "Aa");
	/* That was the key after all. Its release follows, and then the type. */
	feed(r, BYTES("kK"));
	KUNIT_EXPECT_STREQ(test, r->keys, "AaKk");
}

static void stranded_press_is_fetched(struct kunit *test)
{
	struct receiver *r = test->priv;

	KUNIT_EXPECT_EQ(test, feed(r, BYTES("b")), MO_RX_BUFFERED);
	KUNIT_EXPECT_STREQ(test, r->keys, "");
	await(r, MO_EXPECT_KEY, 1);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\xc2")), MO_RX_DONE);
	KUNIT_EXPECT_EQ(test, r->buf[0], 0xc2);
	KUNIT_EXPECT_STREQ(test, r->keys, "Bb");
}

static void unawaited_poll_can_ask_for_more(struct kunit *test)
{
	struct receiver *r = test->priv;

	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\0")), 0);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\xc3")), MO_RX_BUFFERED);
	KUNIT_EXPECT_STREQ(test, r->keys, "C");
}

static void release_without_press_is_dropped(struct kunit *test)
{
	struct receiver *r = test->priv;

	feed(r, BYTES("b"));
	await(r, MO_EXPECT_KEY, 1);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\0B")), MO_RX_DONE);
	KUNIT_EXPECT_STREQ(test, r->keys, "B");
}

/* As after a power cycle, when the display sends no releases. */
static void second_press_becomes_a_tap(struct kunit *test)
{
	struct receiver *r = test->priv;

	KUNIT_EXPECT_EQ(test, feed(r, BYTES("BB")), MO_RX_BUFFERED);
	await(r, MO_EXPECT_KEY, 1);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\0")), MO_RX_DONE | MO_RX_LOST_MODE);
	KUNIT_EXPECT_STREQ(test, r->keys, "BbBb");
}

static void packets_end_by_their_length(struct kunit *test)
{
	struct receiver *r = test->priv;

	await(r, MO_EXPECT_PACKETS, sizeof(r->buf));
	/* The zeros are what an I2C read gives before the display is ready. */
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\0\x23\0\x2a\0\x82\0\x31\0\x23")), 0);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\x23\x23\x2a\x01\x31")), 0);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\x02")), MO_RX_DONE);
	KUNIT_ASSERT_EQ(test, r->reply.len, 5);
	KUNIT_EXPECT_MEMEQ(test, r->buf, "\x02\x00\x23\x01\x02", 5);
}

static void packet_that_does_not_fit_is_dropped(struct kunit *test)
{
	struct receiver *r = test->priv;

	await(r, MO_EXPECT_PACKETS, 5);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\x23\x2a\x82\x31XY\x23\x2a\x02\x31VW")), MO_RX_DONE);
	KUNIT_EXPECT_EQ(test, r->reply.len, 3);
	KUNIT_EXPECT_MEMEQ(test, r->buf, "\x02XY\xa5\xa5\xa5", 6);
	KUNIT_EXPECT_STREQ(test, r->keys, "");
}

static void bad_headers_swallow_no_key(struct kunit *test)
{
	struct receiver *r = test->priv;

	await(r, MO_EXPECT_PACKETS, sizeof(r->buf));
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\x23\x2b\x01\x31G")), MO_RX_UNKNOWN);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\x23\x2a\x7f\x31g")), MO_RX_UNKNOWN);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\x23\x2a\x80\x31H")), MO_RX_UNKNOWN);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\x23\x2a\x01\x32h")), MO_RX_UNKNOWN);
	KUNIT_EXPECT_STREQ(test, r->keys, "GgHh");
}

static void stored_codes_are_strays(struct kunit *test)
{
	struct receiver *r = test->priv;

	/* A telephone's keypad has the start of a packet, and perhaps the type byte. */
	r->rx.type = '2';
	mo_rx_allow_packets(&r->rx, 0);
	feed(r, BYTES("Aa#*12b"));
	answer_polls(r, BYTES("\xb3\0"));
	/* This answers a poll that nobody waits for, and says that the buffer holds more. */
	KUNIT_EXPECT_TRUE(test, feed(r, BYTES("\xb4")) & MO_RX_BUFFERED);
	KUNIT_EXPECT_STREQ(test, r->strays, "#*12b34");
	KUNIT_EXPECT_STREQ(test, r->keys, "Aa");
}

static void a_fans_packet_is_no_key(struct kunit *test)
{
	struct receiver *r = test->priv;

	mo_rx_allow_packets(&r->rx, MO_PACKET_FAN);
	await(r, MO_EXPECT_PACKETS, 1 + MO_FAN_PAYLOAD);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("B#*\x03R\x01XY")), MO_RX_DONE);
	KUNIT_EXPECT_MEMEQ(test, r->buf, "\x03\x01XY", 4);
	KUNIT_EXPECT_STREQ(test, r->keys, "B");
}

static void longest_transaction_is_taken(struct kunit *test)
{
	struct receiver *r = test->priv;

	/* An error code, 31 bytes, and perhaps a CRC. */
	await(r, MO_EXPECT_PACKETS, sizeof(r->buf));
	feed(r, BYTES("\x23\x2a\x21\x31"));
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("\0ABCDEFGHIJKLMNOPQRSTUVWXYabcdefg")), MO_RX_DONE);
	KUNIT_EXPECT_EQ(test, r->reply.len, 34);
	KUNIT_EXPECT_STREQ(test, r->keys, "");
}

static void late_reply_is_no_key(struct kunit *test)
{
	struct receiver *r = test->priv;

	feed(r, BYTES("CA"));
	await(r, MO_EXPECT_BYTES, 16);
	feed(r, BYTES("half"));
	mo_rx_lose_step(&r->rx);
	KUNIT_EXPECT_STREQ(test, r->keys, "CAac");
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("THE REST")), MO_RX_NOISE);
	KUNIT_EXPECT_EQ(test, r->reply.len, 4);

	await(r, MO_EXPECT_BYTES, 1);
	KUNIT_EXPECT_EQ(test, feed(r, BYTES("K")), MO_RX_DONE);
	r->rx.out_of_step = false;
	feed(r, BYTES("A"));
	KUNIT_EXPECT_STREQ(test, r->keys, "CAacA");
}

static void noise_breaks_no_promise(struct kunit *test)
{
	static const u8 likely[] = "AaBbKk\xc1\x23\x2a\x31\x01\x82\x24\xfe\xd4";
	struct receiver *r = test->priv;
	struct rnd_state rnd;
	int i, j, done = 0;
	u32 down = 0;

	r->rx.keys = SEVEN_KEYS;
	prandom_seed_state(&rnd, 3);
	for (i = 0; i < 300000; i++) {
		u8 byte = i % 8 ? likely[random_below(&rnd, sizeof(likely))] :
				  prandom_u32_state(&rnd);
		unsigned int flags;

		if (!r->rx.reply || !random_below(&rnd, 200))
			await(r, 1 + random_below(&rnd, MO_EXPECT_RESET),
			      1 + random_below(&rnd, 40));
		r->count = 0;
		flags = i % 16 ? feed(r, &byte, 1) : feed(r, "\x23\x2a\x02\x31", 1 + i / 16 % 3);
		done += !!(flags & MO_RX_DONE);

		KUNIT_ASSERT_EQ(test, !!(flags & MO_RX_DONE), !r->rx.reply);
		KUNIT_ASSERT_EQ(test, r->buf[r->reply.size], GUARD);
		for (j = 0; j < r->count; j++) {
			KUNIT_ASSERT_NOT_NULL(test, memchr("ABCDEGH", r->keys[j] & ~0x20, 7));
			down ^= BIT((r->keys[j] & ~0x20) - 'A');
			KUNIT_ASSERT_EQ(test, !(down & BIT((r->keys[j] & ~0x20) - 'A')),
					!!(r->keys[j] & 0x20));
		}
		KUNIT_ASSERT_EQ(test, r->rx.down, down);
	}
	KUNIT_EXPECT_GT(test, done, 1000);
}

static struct kunit_case reply_cases[] = {
	KUNIT_CASE(only_fitted_keys_count),
	KUNIT_CASE(no_key_overtakes_a_stranded_press),
	KUNIT_CASE(no_key_overtakes_a_buffer_that_holds_more),
	KUNIT_CASE(deferred_keys_are_not_lost),
	KUNIT_CASE(ones_come_bare_or_in_a_packet),
	KUNIT_CASE(type_is_told_from_its_key),
	KUNIT_CASE(stranded_press_is_fetched),
	KUNIT_CASE(unawaited_poll_can_ask_for_more),
	KUNIT_CASE(release_without_press_is_dropped),
	KUNIT_CASE(second_press_becomes_a_tap),
	KUNIT_CASE(packets_end_by_their_length),
	KUNIT_CASE(packet_that_does_not_fit_is_dropped),
	KUNIT_CASE(bad_headers_swallow_no_key),
	KUNIT_CASE(stored_codes_are_strays),
	KUNIT_CASE(a_fans_packet_is_no_key),
	KUNIT_CASE(longest_transaction_is_taken),
	KUNIT_CASE(late_reply_is_no_key),
	KUNIT_CASE(noise_breaks_no_promise),
	{}
};

static struct kunit_suite reply_suite = {
	.name = "mo-reply",
	.init = reply_init,
	.test_cases = reply_cases,
};

kunit_test_suite(reply_suite);
