// SPDX-License-Identifier: GPL-2.0
/* The keypad and the buzzer, as one input device. */
#include <linux/input.h>
#include <linux/input/matrix_keypad.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "../link/exchange.h"
#include "../display/parts.h"

#define MO_KEYS			25
#define MO_POLL_MS		16	/* between polls on I2C */
#define MO_WATCH_MS		100	/* between looks at keys that are held */
#define MO_HOLD_MIN_MS		2000U

/* Bits of mo_keypad.flags. */
enum {
	MO_OPEN,		/* somebody is listening */
	MO_SWEEP,		/* keys wait in the display's buffer */
	MO_UNSURE,		/* the release of a key that is held may wait there */
};

/**
 * struct mo_keypad - the input device's data
 * @mo: the display
 * @input: the input device
 * @work: polls, and watches the keys that are held
 * @flags: atomic bits
 * @pressed_at: when each key was last pressed, in jiffies
 * @keycode: the Linux key for each scan code, which is the press byte
 * @name: the input device's name
 * @phys: its place
 */
struct mo_keypad {
	struct mo_display *mo;
	struct input_dev *input;
	struct delayed_work work;
	unsigned long flags;
	unsigned long pressed_at[MO_KEYS];
	u16 keycode['A' + MO_KEYS];
	char name[48];
	char phys[32];
};

/* Set @flags, and have the work run: at once with @now, else within its period. */
static void mo_keypad_queue(struct mo_display *mo, unsigned long flags, bool now)
{
	unsigned long irq;
	struct mo_keypad *k;

	spin_lock_irqsave(&mo->state.lock, irq);
	k = mo->keypad;
	if (k && !mo->state.stopping) {
		set_mask_bits(&k->flags, 0, flags);
		if (now)
			mod_delayed_work(mo_workqueue, &k->work, 0);
		else
			queue_delayed_work(mo_workqueue, &k->work,
					   msecs_to_jiffies(mo_link_polled(&mo->link) ?
							    MO_POLL_MS : MO_WATCH_MS));
	}
	spin_unlock_irqrestore(&mo->state.lock, irq);
}

void mo_keypad_wake(struct mo_display *mo, bool unsure)
{
	/* Even with no key down: the last poll, which is not waited for, may bring one. */
	if (unsure || mo_link_polled(&mo->link))
		mo_keypad_queue(mo, unsure ? BIT(MO_UNSURE) : 0, false);
}

void mo_keypad_sweep(struct mo_display *mo)
{
	mo_keypad_queue(mo, BIT(MO_SWEEP), true);
}

void mo_keypad_report(struct mo_display *mo, u8 code)
{
	struct mo_keypad *k = mo->keypad;
	u8 scan = code & ~MO_KEY_RELEASE;

	if (!k)
		return;
	input_event(k->input, EV_MSC, MSC_SCAN, scan);
	input_report_key(k->input, k->keycode[scan], code == scan);
	input_sync(k->input);

	if (code == scan) {
		WRITE_ONCE(k->pressed_at[scan - 'A'], jiffies);
		mo_keypad_queue(mo, 0, false);
	}
}

/*
 * A display that lost power never sends the release, and nothing says that it
 * did. So no key stays down for longer than a refresh takes to come round.
 */
static void mo_release_stuck_keys(struct mo_keypad *k)
{
	unsigned int i, ms = READ_ONCE(k->mo->health.interval_ms);
	unsigned long down = READ_ONCE(k->mo->link.rx.down);
	unsigned long limit = msecs_to_jiffies(max(ms, MO_HOLD_MIN_MS));

	for_each_set_bit(i, &down, MO_KEYS)
		if (ms && time_after(jiffies, READ_ONCE(k->pressed_at[i]) + limit))
			mo_link_release_keys(&k->mo->link, BIT(i));
}

static bool mo_keypad_polling(struct mo_keypad *k)
{
	return mo_link_polled(&k->mo->link) &&
	       (test_bit(MO_OPEN, &k->flags) || READ_ONCE(k->mo->state.light.timeout_s));
}

static void mo_keypad_work(struct work_struct *work)
{
	struct mo_keypad *k = container_of(work, struct mo_keypad, work.work);
	struct mo_display *mo = k->mo;
	bool sweep = test_and_clear_bit(MO_SWEEP, &k->flags);
	bool polling = mo_keypad_polling(k);

	if (test_and_clear_bit(MO_UNSURE, &k->flags) && READ_ONCE(mo->link.rx.down))
		sweep = true;

	/* Polling stops while the link is down, and is woken when it is back. */
	if (polling && !mo_can_ask(mo))
		mo_keypad_queue(mo, 0, false);
	if (polling || sweep) {
		mutex_lock(&mo->link.lock);
		mo_collect_keys(mo);
		mutex_unlock(&mo->link.lock);
	}

	mo_release_stuck_keys(k);
	if (READ_ONCE(mo->link.rx.down))
		mo_keypad_queue(mo, 0, false);
}

static int mo_keypad_open(struct input_dev *input)
{
	struct mo_keypad *k = input_get_drvdata(input);
	struct mo_display *mo = k->mo;

	if (!mo_link_polled(&mo->link))
		return 0;

	/* What was pressed while nobody listened is not meant for this listener. */
	mutex_lock(&mo->link.lock);
	if (!mo_keypad_polling(k) && !mo_can_ask(mo)) {
		mo_send0(mo, MO_OP_KEYS_CLEAR);
		mo_link_release_keys(&mo->link, ~0U);
	}
	set_bit(MO_OPEN, &k->flags);
	mutex_unlock(&mo->link.lock);

	mo_keypad_queue(mo, 0, false);
	return 0;
}

static void mo_keypad_close(struct input_dev *input)
{
	struct mo_keypad *k = input_get_drvdata(input);

	clear_bit(MO_OPEN, &k->flags);
	if (mo_link_polled(&k->mo->link) && !mo_keypad_polling(k))
		mo_link_release_keys(&k->mo->link, ~0U);
}

static int mo_keypad_event(struct input_dev *input, unsigned int type, unsigned int code,
			   int value)
{
	struct mo_keypad *k = input_get_drvdata(input);

	if (type == EV_SND && code == SND_BELL && value)
		mo_request(k->mo, BIT(MO_SET_BEEP));
	return 0;
}

/* Keys that the property leaves out keep their default. */
static int mo_read_keymap(struct mo_keypad *k, const struct mo_keys *keys)
{
	struct device *dev = k->mo->dev;
	u32 fitted = mo_model_key_mask(k->mo->caps.model), map[MO_KEYS];
	int i, count;

	if (!device_property_present(dev, "linux,keymap"))
		return 0;
	count = device_property_count_u32(dev, "linux,keymap");
	if (count <= 0 || count > keys->rows * keys->cols ||
	    device_property_read_u32_array(dev, "linux,keymap", map, count))
		return dev_err_probe(dev, -EINVAL, "linux,keymap must list 1 to %d keys\n",
				     keys->rows * keys->cols);

	for (i = 0; i < count; i++) {
		unsigned int row = KEY_ROW(map[i]), col = KEY_COL(map[i]);
		u8 scan;

		if (row >= keys->rows || col >= keys->cols || KEY_VAL(map[i]) > KEY_MAX)
			return dev_err_probe(dev, -EINVAL,
					     "linux,keymap has 0x%08x, which is no key in %d rows of %d\n",
					     map[i], keys->rows, keys->cols);
		scan = keys->codes[row * keys->cols + col];
		if (fitted & BIT(scan - 'A'))
			k->keycode[scan] = KEY_VAL(map[i]);
	}
	return 0;
}

static int mo_keypad_describe(struct mo_keypad *k)
{
	struct mo_display *mo = k->mo;
	const struct mo_keys *keys = mo->caps.model->keys;
	struct input_dev *input = k->input;
	unsigned int i;
	int err;

	for (i = 0; keys->codes[i]; i++)
		k->keycode[(u8)keys->codes[i]] = keys->linux_keys ? keys->linux_keys[i] :
								    KEY_MACRO1 + i;
	err = mo_read_keymap(k, keys);
	if (err)
		return err;

	snprintf(k->name, sizeof(k->name), "Matrix Orbital %s keypad", mo->caps.model->name);
	snprintf(k->phys, sizeof(k->phys), "%s/input0", mo->name);
	input->name = k->name;
	input->phys = k->phys;
	input->id.bustype = mo_link_polled(&mo->link) ? BUS_I2C : BUS_RS232;
	input->dev.parent = mo->dev;
	input->open = mo_keypad_open;
	input->close = mo_keypad_close;
	input->keycode = k->keycode;
	input->keycodesize = sizeof(k->keycode[0]);
	input->keycodemax = ARRAY_SIZE(k->keycode);
	input_set_drvdata(input, k);

	for (i = 0; i < ARRAY_SIZE(k->keycode); i++)
		input_set_capability(input, EV_KEY, k->keycode[i]);
	input_set_capability(input, EV_MSC, MSC_SCAN);
	if (!device_property_present(mo->dev, "linux,no-autorepeat"))
		__set_bit(EV_REP, input->evbit);
	if (mo_has(mo, MO_F_BUZZER)) {
		input_set_capability(input, EV_SND, SND_BELL);
		input->event = mo_keypad_event;
	}
	return 0;
}

static void mo_keypad_publish(struct mo_display *mo, struct mo_keypad *k)
{
	spin_lock_irq(&mo->link.rx_lock);
	spin_lock(&mo->state.lock);
	mo->keypad = k;
	spin_unlock(&mo->state.lock);
	spin_unlock_irq(&mo->link.rx_lock);
}

static int mo_keypad_add(struct mo_display *mo)
{
	struct mo_keypad *k = kzalloc(sizeof(*k), GFP_KERNEL);
	int err;

	if (!k)
		return -ENOMEM;
	k->mo = mo;
	INIT_DELAYED_WORK(&k->work, mo_keypad_work);

	k->input = input_allocate_device();
	err = k->input ? mo_keypad_describe(k) ?: input_register_device(k->input) : -ENOMEM;
	if (err) {
		input_free_device(k->input);
		kfree(k);
		return err;
	}

	mo_keypad_publish(mo, k);
	mo_keypad_wake(mo, false);
	return 0;
}

static void mo_keypad_remove(struct mo_display *mo)
{
	struct mo_keypad *k = mo->keypad;

	mo_keypad_publish(mo, NULL);
	cancel_delayed_work_sync(&k->work);
	input_unregister_device(k->input);
	kfree(k);
}

const struct mo_part mo_keypad_part = {
	.needs = MO_F_KEYPAD,
	.add = mo_keypad_add,
	.remove = mo_keypad_remove,
};
