// SPDX-License-Identifier: GPL-2.0
#include <linux/sched.h>

#include "fake-link.h"

static ktime_t fake_now;

ktime_t fake_ktime_get(void)
{
	return fake_now;
}

int fake_sleep(ktime_t *until, u64 slack, const enum hrtimer_mode mode)
{
	__set_current_state(TASK_RUNNING);
	fake_now = *until;
	return 0;
}

static void fake_answer(struct fake_link *f, u8 byte)
{
	if (f->link.type->pushes_keys)
		mo_link_receive(&f->link, &byte, 1);
	else
		f->answer = byte;
}

static u8 fake_next_key(struct fake_link *f)
{
	if (!f->empty_polls)
		return *f->buffer ? *f->buffer++ : 0;
	f->empty_polls--;
	return 0;
}

static void fake_take(struct fake_link *f, u8 byte)
{
	bool opcode = f->len && f->taken[f->len - 1] == 0xfe;

	f->taken[f->len++] = byte;
	if (!opcode || f->silent)
		return;
	if (byte == 0x37)
		fake_answer(f, FAKE_TYPE);
	if (byte == 0x26)
		fake_answer(f, fake_next_key(f));
}

static int fake_write(void *context, const u8 *bytes, size_t len)
{
	struct fake_link *f = context;
	char fate = *f->script;
	size_t i;

	/* A link that never gives up must fail its test, not hang it. */
	if (f->offers == FAKE_LOG || f->len + len > FAKE_LOG)
		return -ENOSPC;
	f->offered_at[f->offers++] = fake_now;
	if (fate && fate != 'N')
		f->script++;
	if (fate == 'n' || fate == 'N')
		return 0;
	if (fate == 'e')
		return -EPROTO;
	for (i = 0; i < len; i++)
		fake_take(f, bytes[i]);
	return len;
}

static int fake_read(void *context)
{
	struct fake_link *f = context;
	u8 byte = f->answer;

	f->answer = 0;
	return byte;
}

static void fake_drain(void *context, long timeout)
{
}

static const struct mo_link_type fake_types[] = {
	[FAKE_I2C] = {
		.write = fake_write, .read = fake_read, .reply_route = MO_REPLY_TO_I2C,
		.reply_max = 16, .byte_gap_us = FAKE_GAP_US, .read_gap_us = 3000,
	},
	[FAKE_SERIAL] = {
		.write = fake_write, .drain = fake_drain, .reply_route = MO_REPLY_TO_UART,
		.pushes_keys = true,
	},
};

static void fake_run_after(struct fake_link *f, long delay)
{
	if (delay != MO_KEYS_NO_CHANGE)
		f->delay = delay;
}

static void fake_key(struct mo_link *link, u8 code)
{
	struct fake_link *f = link->context;

	strlcat(f->keys, (char[]){ code, 0 }, sizeof(f->keys));
	fake_run_after(f, mo_link_keys_changed(link, f->worker, code));
}

static void fake_event(struct mo_link *link, unsigned int events)
{
	struct fake_link *f = link->context;

	f->events |= events;
	fake_run_after(f, mo_link_keys_event(link, f->worker, events));
}

static void fake_stray(struct mo_link *link, u8 byte)
{
}

static const struct mo_link_hooks fake_hooks = { fake_key, fake_stray, fake_event };

struct fake_link *fake_link_new(struct kunit *test, enum fake_transport transport)
{
	const struct mo_model *model = mo_model_by_type(FAKE_TYPE);
	struct fake_link *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, f);
	f->script = "";
	f->buffer = "";
	f->delay = MO_KEYS_NO_CHANGE;
	mo_link_init(&f->link, NULL, &fake_hooks, &fake_types[transport], f,
		     transport == FAKE_I2C ? 0x28 : MO_DEFAULT_SPEED);
	f->link.caps = (struct mo_caps){ model, model->features, model->cols, model->rows };
	f->link.remember_unsure = false;
	mo_link_resume(&f->link, FAKE_TYPE, mo_model_key_mask(model));
	mutex_lock(&f->link.lock);
	return f;
}

void fake_expect_taken(struct kunit *test, struct fake_link *f, const void *bytes, size_t len,
		       int line)
{
	KUNIT_EXPECT_TRUE_MSG(test, f->len == len && !memcmp(f->taken, bytes, len),
			      "line %d: expected %*ph, but the display took %*ph", line,
			      (int)len, bytes, (int)f->len, f->taken);
	f->len = 0;
}
