// SPDX-License-Identifier: GPL-2.0
/*
 * Keys at every moment of every exchange with a display.
 *
 * The display here acts on a command at once, but its bytes stay on the wire
 * until the host waits for something. Time passes in ticks: one before each
 * command, and one before each byte that the display sends.
 */
#include "fixture.h"
#include "protocol/reply.h"

#define KEYS		25
#define EVENTS_MAX	6

struct event {
	int tick;
	int key;
};

struct line {
	struct kunit *test;
	/* The display */
	struct event events[EVENTS_MAX];
	int count;
	int tick;
	bool pushing;
	u8 buffer[32];
	int buffered;
	u8 wire[256];
	u8 sent;
	u8 received;
	/* The host */
	struct mo_rx rx;
	unsigned int flags;
	/* Each key's events. An odd number means that it is down. */
	int happened[KEYS];
	int heard[KEYS];
};

/* Bytes that look like keys, polled keys, a packet's header and a reset. */
static const u8 lookalikes[] = "KkVvSsA\xcb\x23\x2a\x01\x31\xfe\xd4\x00T";

static void heard(struct mo_rx *rx, u8 code)
{
	struct line *l = container_of(rx, struct line, rx);
	int key = (code & ~0x20) - 'A';

	KUNIT_ASSERT_TRUE(l->test, key >= 0 && key < KEYS);
	KUNIT_ASSERT_EQ(l->test, !!(code & 0x20), l->heard[key]++ % 2);
}

/* The display has the factory's codes, so only a release that came too soon is a stray. */
static void strayed(struct mo_rx *rx, u8 byte)
{
	struct line *l = container_of(rx, struct line, rx);

	KUNIT_ASSERT_TRUE(l->test, byte >= 'a' && byte < 'a' + KEYS);
}

static void key_event(struct line *l, int key)
{
	u8 code = (l->happened[key]++ % 2 ? 'a' : 'A') + key;

	if (l->pushing)
		l->wire[l->sent++] = code;
	else
		l->buffer[l->buffered++] = code;
}

static void tick(struct line *l)
{
	int i;

	for (i = 0; i < l->count; i++)
		if (l->events[i].tick == l->tick)
			key_event(l, l->events[i].key);
	l->tick++;
}

static void display_sends(struct line *l, const u8 *bytes, size_t len)
{
	while (len--) {
		tick(l);
		l->wire[l->sent++] = *bytes++;
	}
}

static void push_keys(struct line *l, bool on)
{
	tick(l);
	l->pushing = on;
}

static void send_poll(struct line *l)
{
	u8 answer = 0;

	tick(l);
	if (l->buffered) {
		answer = l->buffer[0] | (--l->buffered ? 0x80 : 0);
		memmove(l->buffer, l->buffer + 1, l->buffered);
	}
	display_sends(l, &answer, 1);
}

static void receive_all(struct line *l)
{
	while (l->received != l->sent)
		l->flags |= mo_rx_feed(&l->rx, l->wire[l->received++]);
}

static size_t await(struct line *l, enum mo_expect expect, u8 *buf, size_t size)
{
	struct mo_reply reply = { expect, buf, size };

	l->rx.reply = &reply;
	for (l->flags &= ~MO_RX_DONE; !(l->flags & MO_RX_DONE);) {
		KUNIT_ASSERT_NE_MSG(l->test, l->received, l->sent, "the reply is missed");
		l->flags |= mo_rx_feed(&l->rx, l->wire[l->received++]);
	}
	KUNIT_ASSERT_NULL(l->test, l->rx.reply);
	return reply.len;
}

static void poll_and_push(struct line *l)
{
	u8 answer;

	do {
		send_poll(l);
		await(l, MO_EXPECT_KEY, &answer, 1);
	} while (answer);
	send_poll(l);
	push_keys(l, true);
}

static void sweep(struct line *l)
{
	l->flags &= ~MO_RX_BUFFERED;
	push_keys(l, false);
	poll_and_push(l);
}

static void ask_type(struct line *l)
{
	display_sends(l, &l->rx.type, 1);
	await(l, MO_EXPECT_TYPE, NULL, 0);
}

static void ask_bytes(struct line *l, const u8 *bytes, size_t len)
{
	u8 buf[16];

	push_keys(l, false);
	/* Nothing tells such a reply from a key, so the line must fall quiet first. */
	receive_all(l);
	display_sends(l, bytes, len);
	KUNIT_ASSERT_EQ(l->test, await(l, MO_EXPECT_BYTES, buf, len), len);
	KUNIT_ASSERT_EQ(l->test, memcmp(buf, bytes, len), 0);
	poll_and_push(l);
}

static void ask_version(struct line *l)
{
	ask_bytes(l, BYTES("\x73"));
}

static void ask_customer_data(struct line *l)
{
	ask_bytes(l, lookalikes, sizeof(lookalikes) - 1);
}

static void ask_search(struct line *l)
{
	u8 buf[22];

	push_keys(l, false);
	display_sends(l, BYTES("\x23\x2a\x8a\x31"));
	display_sends(l, lookalikes, 10);
	display_sends(l, BYTES("\x23\x2a\x0a\x31"));
	display_sends(l, lookalikes + 6, 10);
	KUNIT_ASSERT_EQ(l->test, await(l, MO_EXPECT_PACKETS, buf, sizeof(buf)), sizeof(buf));
	KUNIT_ASSERT_EQ(l->test, memcmp(buf + 1, lookalikes, 10), 0);
	KUNIT_ASSERT_EQ(l->test, memcmp(buf + 12, lookalikes + 6, 10), 0);
	poll_and_push(l);
}

/* Keys get into the header, and are held back only from the payload on. */
static void send_packet_with_late_hold(struct line *l)
{
	display_sends(l, BYTES("\x23\x2a\x03\x31"));
	l->pushing = false;
	display_sends(l, lookalikes, 3);
}

static void ask_transaction(struct line *l)
{
	u8 buf[4];

	send_packet_with_late_hold(l);
	KUNIT_ASSERT_EQ(l->test, await(l, MO_EXPECT_PACKETS, buf, sizeof(buf)), sizeof(buf));
	KUNIT_ASSERT_EQ(l->test, memcmp(buf + 1, lookalikes, 3), 0);
	poll_and_push(l);
}

static void get_unasked_packet(struct line *l)
{
	send_packet_with_late_hold(l);
	poll_and_push(l);
}

/* A write may or may not be answered, so the type is asked to mark its end. */
static void write_and_ask_type(struct line *l)
{
	push_keys(l, false);
	display_sends(l, BYTES("\x23\x2a\x02\x31"));
	display_sends(l, &l->rx.type, 1);
	display_sends(l, lookalikes, 1);
	ask_type(l);
	poll_and_push(l);
}

static void ask_reset(struct line *l)
{
	display_sends(l, BYTES("\xfe\xd4"));
	await(l, MO_EXPECT_RESET, NULL, 0);
}

static const struct exchange {
	const char *name;
	void (*run)(struct line *l);
} exchanges[] = {
	{ "type", ask_type }, { "poll", sweep }, { "version", ask_version },
	{ "customer data", ask_customer_data }, { "search", ask_search },
	{ "transaction", ask_transaction }, { "unasked packet", get_unasked_packet },
	{ "write", write_and_ask_type }, { "reset", ask_reset },
};

KUNIT_ARRAY_PARAM_DESC(exchange, exchanges, name);

/* The first three are also a press or a release. */
static const u8 types[] = { 0x4b, 0x76, 0x77, 0x2b };
static const char keys[] = "KVWSAY";

static void connect(struct line *l, struct kunit *test, u8 type)
{
	*l = (struct line){
		.test = test, .pushing = true,
		.rx = { heard, strayed, .keys = GENMASK(KEYS - 1, 0), .type = type },
	};
	mo_rx_allow_packets(&l->rx, MO_PACKET_W1);
}

/* Run an exchange, let the events after it happen, and sweep if the parser asks. */
static void run(struct line *l, const struct exchange *exchange, int ticks)
{
	l->tick = 0;
	exchange->run(l);
	while (l->tick <= ticks)
		tick(l);
	for (receive_all(l); l->flags & MO_RX_BUFFERED; receive_all(l))
		sweep(l);
}

/* An event that is stranded alone shows no sign, and waits for the next poll. */
static bool all_heard(struct line *l)
{
	if (l->buffered) {
		sweep(l);
		receive_all(l);
	}
	return !memcmp(l->heard, l->happened, sizeof(l->heard)) && !(l->flags & MO_RX_LOST_MODE);
}

static void two_events(struct kunit *test, u8 type, int key, bool held, int ticks)
{
	int first, second;
	struct line l;

	for (first = 0; first <= ticks; first++) {
		for (second = first; second <= ticks; second++) {
			connect(&l, test, type);
			if (held)
				key_event(&l, key);
			l.events[l.count++] = (struct event){ first, key };
			l.events[l.count++] = (struct event){ second, key };
			run(&l, test->param_value, ticks);
			KUNIT_ASSERT_TRUE_MSG(test, all_heard(&l),
					      "type %02x, key %c, held %d, ticks %d and %d",
					      type, 'A' + key, held, first, second);
			KUNIT_ASSERT_EQ(test, l.heard[key], 2 + held);
		}
	}
}

static void key_at_every_tick(struct kunit *test)
{
	const struct exchange *exchange = test->param_value;
	const char *key;
	struct line l;
	int i;

	/* Events make an exchange longer, by a poll each. */
	connect(&l, test, types[0]);
	exchange->run(&l);
	for (i = 0; i < ARRAY_SIZE(types); i++) {
		for (key = keys; *key; key++) {
			two_events(test, types[i], *key - 'A', false, l.tick + 6);
			two_events(test, types[i], *key - 'A', true, l.tick + 6);
		}
	}
}

static void random_keys_in_random_exchanges(struct kunit *test)
{
	struct rnd_state rnd;
	int seed, round, i;
	struct line l;

	for (seed = 0; seed < 2000; seed++) {
		prandom_seed_state(&rnd, seed);
		connect(&l, test, types[seed % ARRAY_SIZE(types)]);
		for (round = 0; round < 50; round++) {
			int ticks = 1 + random_below(&rnd, 40), first = random_below(&rnd, 4);

			/* Debouncing leaves a key time for two events at most. */
			l.count = random_below(&rnd, EVENTS_MAX + 1);
			for (i = 0; i < l.count; i++)
				l.events[i] = (struct event){
					random_below(&rnd, ticks), keys[first + i % 3] - 'A'
				};
			run(&l, &exchanges[random_below(&rnd, ARRAY_SIZE(exchanges))], ticks);
		}
		KUNIT_ASSERT_TRUE_MSG(test, all_heard(&l), "seed %d", seed);
	}
}

static struct kunit_case keys_cases[] = {
	KUNIT_CASE_PARAM(key_at_every_tick, exchange_gen_params),
	KUNIT_CASE(random_keys_in_random_exchanges),
	{}
};

static struct kunit_suite keys_suite = { .name = "mo-keys", .test_cases = keys_cases };

kunit_test_suite(keys_suite);
