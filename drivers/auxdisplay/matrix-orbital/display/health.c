// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the display, watches it, and heals it.
 *
 * A display does not announce that it has lost power, and no command reads its
 * state back. So while it answers, all state is sent again at intervals. When a
 * reply is missed, the link falls out of step and the display is identified anew.
 * While it stays silent it is asked less and less often; on a serial link without
 * waiting for the answer, so that one with only TX wired is not held up.
 */
#include <linux/module.h>

#include "../link/exchange.h"
#include "parts.h"

#define MO_REFRESH_MS		10000
#define MO_REPAIR_MS		50U	/* from a fault to its repair */
#define MO_BACKOFF_MIN_MS	500U
#define MO_BACKOFF_MAX_MS	30000U

/* Bits of mo_health.flags. */
enum {
	MO_STARTED,		/* the work may run */
	MO_KNOCKED,		/* any byte from the display is a sign of life */
	MO_QUIET,		/* there has been none, so a question would only wait */
	MO_DOUBTED,		/* refresh early */
};

/* Values of mo_health.complaint, besides 0 for none and a type byte plus 1. */
#define MO_SILENT		(-1)
#define MO_HOPELESS		(-2)

static const struct mo_model *mo_default_model;

static int mo_model_set(const char *text, const struct kernel_param *kp)
{
	const struct mo_model *model = mo_model_by_name(text);

	if (!model && !sysfs_streq(text, "")) {
		pr_err(MO_DRIVER_NAME ": model must be the name of a character display, such as lk204-7t-1u\n");
		return -EINVAL;
	}
	WRITE_ONCE(mo_default_model, model);
	return 0;
}

static int mo_model_get(char *buf, const struct kernel_param *kp)
{
	return sysfs_emit(buf, "%s\n", mo_default_model ? mo_default_model->name : "");
}

static const struct kernel_param_ops mo_model_ops = { .set = mo_model_set, .get = mo_model_get };
module_param_cb(model, &mo_model_ops, NULL, 0644);
MODULE_PARM_DESC(model, "Model of an unnamed display that is silent or unknown, such as lk204-7t-1u");

static bool mo_autobaud;
module_param_named(autobaud, mo_autobaud, bool, 0644);
MODULE_PARM_DESC(autobaud, "Try the other standard speeds on a silent display (default off)");

/* Have the work run in @ms at the latest. */
static void mo_health_within(struct mo_display *mo, unsigned int ms)
{
	struct mo_health *h = &mo->health;
	unsigned long flags, delay = msecs_to_jiffies(ms);

	spin_lock_irqsave(&mo->state.lock, flags);
	if (test_bit(MO_STARTED, &h->flags) && !mo->state.stopping &&
	    (!delayed_work_pending(&h->work) || time_before(jiffies + delay, h->due))) {
		h->due = jiffies + delay;
		mod_delayed_work(mo_workqueue, &h->work, delay);
	}
	spin_unlock_irqrestore(&mo->state.lock, flags);
}

void mo_health_event(struct mo_display *mo, unsigned int events)
{
	struct mo_health *h = &mo->health;

	if (events & MO_RX_NOISE && test_and_clear_bit(MO_KNOCKED, &h->flags)) {
		clear_bit(MO_QUIET, &h->flags);
		mo_health_within(mo, 0);
	}
	/* If the repair itself fails, each new try comes later than the last. */
	if (events & MO_LINK_FAILED)
		mo_health_within(mo, max(MO_REPAIR_MS, READ_ONCE(h->backoff_ms)));
	if (events & (MO_LINK_DOUBT | MO_RX_LOST_MODE)) {
		set_bit(MO_DOUBTED, &h->flags);
		mo_health_within(mo, events & MO_LINK_DOUBT ? READ_ONCE(h->doubt_ms) : 0);
	}
}

void mo_health_set_interval(struct mo_display *mo, unsigned int ms)
{
	WRITE_ONCE(mo->health.interval_ms, ms);
	WRITE_ONCE(mo->health.refresh_at, jiffies + msecs_to_jiffies(ms));
	if (ms)
		mo_health_within(mo, ms);
}

static int mo_try_speeds(struct mo_display *mo, u8 *type, u8 *version)
{
	u32 baud, first = mo->link.setting;
	unsigned int i;

	for (i = 0; (baud = mo_standard_speed(i)) && !READ_ONCE(mo->state.stopping); i++) {
		if (baud == first || mo_link_tune(&mo->link, baud))
			continue;
		/* Noise has reached the display, so the first question may be swallowed. */
		mo_knock(mo);
		if (!mo_identify(mo, type, version)) {
			dev_notice(mo->dev, "found the display at %u baud, not at %u\n",
				   baud, first);
			return 0;
		}
	}
	mo_link_tune(&mo->link, first);
	return -ETIMEDOUT;
}

static int mo_find(struct mo_display *mo, u8 *type, u8 *version)
{
	struct mo_health *h = &mo->health;
	bool serial = !mo_link_polled(&mo->link);
	/* Once there are devices, noise at other speeds would disturb their users. */
	bool search = serial && READ_ONCE(mo_autobaud) && !mo->parts && h->complaint <= 0;
	int err = -ETIMEDOUT;

	mutex_lock(&mo->link.lock);
	clear_bit(MO_KNOCKED, &h->flags);
	if (test_bit(MO_QUIET, &h->flags) && !search) {
		set_bit(MO_KNOCKED, &h->flags);
		mo_knock(mo);
	} else {
		u32 heard = READ_ONCE(mo->link.count.rx_bytes);

		err = mo_identify(mo, type, version);
		/*
		 * One lost answer is not silence. Or what the display lost has left it
		 * waiting for arguments, which it now has.
		 */
		if (err && (h->responding || heard != READ_ONCE(mo->link.count.rx_bytes)) &&
		    !READ_ONCE(mo->state.stopping))
			err = mo_identify(mo, type, version);
		if (err && search)
			err = mo_try_speeds(mo, type, version);
		assign_bit(MO_QUIET, &h->flags, err && serial);
	}
	mutex_unlock(&mo->link.lock);
	return err;
}

static bool mo_complain(struct mo_health *h, int complaint)
{
	bool new = h->complaint != complaint;

	h->complaint = complaint;
	return new;
}

static void mo_set_responding(struct mo_display *mo, bool responding)
{
	if (mo->health.responding == responding)
		return;
	WRITE_ONCE(mo->health.responding, responding);
	if (mo->attrs)
		sysfs_notify(&mo->attrs->kobj, NULL, "responding");
}

static void mo_report_silence(struct mo_display *mo)
{
	const struct mo_model *model = READ_ONCE(mo_default_model);

	/* A tty that is closing receives nothing. */
	if (READ_ONCE(mo->state.stopping))
		return;
	if (!mo->caps.model && model)
		mo_display_adopt(mo, model);

	/* An unknown display is asked without waiting too, so this says nothing new. */
	if (mo->health.complaint > 0 && !mo->health.responding)
		return;
	mo_set_responding(mo, false);
	if (!mo_complain(&mo->health, MO_SILENT))
		return;

	if (mo->version)
		dev_warn(mo->dev, "the display has stopped responding\n");
	else if (mo->caps.model)
		dev_info(mo->dev, "no answer from the display; driving it as %s all the same\n",
			 mo->caps.model->name);
	else if (mo_link_polled(&mo->link))
		dev_warn(mo->dev, "no answer from a display: check power, wiring and the address (the manual's 0x50 is 0x28 here), or name it with model=\n");
	else
		dev_warn(mo->dev, "no answer from a display at %u baud: check power, wiring and speed, try autobaud=1, or name it with model=\n",
			 mo->link.setting);
}

/* Return: whether the display that answered is one to drive. */
static bool mo_recognise(struct mo_display *mo, u8 type)
{
	const struct mo_model *model = mo_model_by_type(type);
	const char *graphic = mo_graphic_name(type);

	if (mo->caps.model) {
		if (model != mo->caps.model && (model || graphic) && type != mo->link.rx.type)
			dev_warn(mo->dev, "driving the display as %s, though it says it is %s (type 0x%02x)\n",
				 mo->caps.model->name, model ? model->name : graphic, type);
		return true;
	}

	if (graphic) {
		dev_err(mo->dev, "%s (type 0x%02x) is a graphic display, which is not supported\n",
			graphic, type);
		mo->health.complaint = MO_HOPELESS;
		return false;
	}

	model = model ?: READ_ONCE(mo_default_model);
	if (model)
		mo_display_adopt(mo, model);
	else if (mo_complain(&mo->health, type + 1))
		dev_warn(mo->dev, "the display's type 0x%02x is unknown or ambiguous: name its model with model= or a compatible\n",
			 type);
	return model;
}

static void mo_welcome(struct mo_display *mo, u8 type, u8 version)
{
	struct mo_health *h = &mo->health;
	bool returned = !h->responding;

	if (h->complaint)
		dev_info(mo->dev, "the display is responding\n");
	h->complaint = 0;

	mutex_lock(&mo->link.lock);
	/* It was absent when Remember was turned off. */
	if (!mo->version && mo->parts)
		mo->eeprom.remember_unsure = true;
	/* It may be another unit. */
	if (returned)
		memset(mo->eeprom.saved, 0, sizeof(mo->eeprom.saved));
	WRITE_ONCE(mo->version, version);
	WRITE_ONCE(mo->caps.features, mo_model_features(mo->caps.model, version));
	mo_link_resume(&mo->link, type, mo_model_key_mask(mo->caps.model));
	if (!mo_link_polled(&mo->link))
		mo_collect_keys(mo);
	mutex_unlock(&mo->link.lock);

	mo_restore(mo, returned ? MO_POWERED_UP : MO_REPAIR);
	mo_set_responding(mo, true);
	mo_keypad_wake(mo, false);
}

static void mo_plan_check(struct mo_display *mo, bool well)
{
	struct mo_health *h = &mo->health;
	long left = READ_ONCE(h->refresh_at) - jiffies;

	if (h->complaint == MO_HOPELESS)
		return;
	if (mo->parts && READ_ONCE(h->interval_ms))
		mo_health_within(mo, jiffies_to_msecs(max(left, 0L)));

	WRITE_ONCE(h->backoff_ms,
		   well ? 0 : clamp(2 * h->backoff_ms, MO_BACKOFF_MIN_MS, MO_BACKOFF_MAX_MS));
	if (!well)
		mo_health_within(mo, h->backoff_ms);
}

/* A refresh can cause the doubt that causes the next, so a series of them slows down. */
static bool mo_take_doubt(struct mo_health *h)
{
	bool doubted = test_and_clear_bit(MO_DOUBTED, &h->flags);
	bool series = time_before(jiffies, h->doubted_at + msecs_to_jiffies(2 * h->doubt_ms));

	if (doubted)
		h->doubted_at = jiffies;
	if (!series)
		WRITE_ONCE(h->doubt_ms, MO_BACKOFF_MIN_MS);
	else if (doubted)
		WRITE_ONCE(h->doubt_ms, min(2 * h->doubt_ms, MO_BACKOFF_MAX_MS));
	return doubted;
}

int mo_health_check(struct mo_display *mo)
{
	struct mo_health *h = &mo->health;
	unsigned int interval = READ_ONCE(h->interval_ms);
	bool due = interval && time_after_eq(jiffies, READ_ONCE(h->refresh_at));
	bool first = !mo->parts, welcomed = false;
	u8 type, version;
	int err = 0;

	due |= mo_take_doubt(h);
	if (due && mo_link_in_step(&mo->link)) {
		mutex_lock(&mo->link.lock);
		mo_ping(mo);
		mutex_unlock(&mo->link.lock);
	}

	if (READ_ONCE(mo->state.stopping))
		return 0;

	if (!mo_link_in_step(&mo->link)) {
		if (mo_find(mo, &type, &version))
			mo_report_silence(mo);
		else if (mo_recognise(mo, type))
			welcomed = true;
		else if (!mo_link_polled(&mo->link))
			set_bit(MO_QUIET, &h->flags);
	}

	if (welcomed) {
		mo_welcome(mo, type, version);
	} else if (mo->caps.model && (due || first)) {
		mo->link.count.refreshes++;
		mo_restore(mo, first ? MO_POWERED_UP : MO_REFRESH);
	}
	if (welcomed || due || first)
		WRITE_ONCE(h->refresh_at, jiffies + msecs_to_jiffies(READ_ONCE(h->interval_ms)));

	if (mo->caps.model && (first || welcomed)) {
		/*
		 * Keys must send releases before anyone can listen to them. The worker
		 * would see to that, but it may be frozen.
		 */
		if (first) {
			mutex_lock(&mo->link.lock);
			mo_send_modes(mo);
			mutex_unlock(&mo->link.lock);
		}
		err = mo_parts_add(mo);
		if (err == -EINVAL)
			h->complaint = MO_HOPELESS;
	}

	if (test_bit(MO_STARTED, &h->flags))
		mo_plan_check(mo, mo->parts && mo_link_in_step(&mo->link));
	return mo->parts ? 0 : err;
}

static void mo_health_work(struct work_struct *work)
{
	mo_health_check(container_of(work, struct mo_display, health.work.work));
}

void mo_health_init(struct mo_display *mo)
{
	INIT_DELAYED_WORK(&mo->health.work, mo_health_work);
	mo->health.interval_ms = MO_REFRESH_MS;
	mo->health.refresh_at = jiffies;
	mo->health.doubt_ms = MO_BACKOFF_MIN_MS;
	mo->health.doubted_at = jiffies - msecs_to_jiffies(MO_BACKOFF_MAX_MS);
}

void mo_health_start(struct mo_display *mo)
{
	set_bit(MO_STARTED, &mo->health.flags);
	if (mo->health.complaint != MO_HOPELESS)
		mo_health_within(mo, mo->health.complaint ? MO_BACKOFF_MIN_MS : 0);
}
