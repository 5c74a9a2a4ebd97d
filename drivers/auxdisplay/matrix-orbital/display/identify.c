// SPDX-License-Identifier: GPL-2.0
/*
 * Finds out whether a display is there, and which model it is.
 *
 * Where the link pushes replies, a display that is missing is asked without waiting
 * for the answer, so that one with only TX wired is not held up.
 */
#include <linux/module.h>
#include <linux/string.h>

#include "private.h"

static bool mo_autobaud;
module_param_named(autobaud, mo_autobaud, bool, 0644);
MODULE_PARM_DESC(autobaud, "Try the other standard speeds on a silent display (default off)");

bool mo_health_step(struct mo_display *mo, enum mo_health_event event)
{
	enum mo_health_state before, after;
	unsigned long flags;

	spin_lock_irqsave(&mo->lock, flags);
	before = mo->health.state;
	after = mo_health_next(before, event);
	WRITE_ONCE(mo->health.state, after);
	spin_unlock_irqrestore(&mo->lock, flags);
	return after != before;
}

static void mo_assume_default(struct mo_display *mo)
{
	struct mo_choice choice = mo_listed_model("");

	mo_assume_model(mo, &choice);
}

/* Settle the model if that needs no answer. */
static void mo_assume_without_asking(struct mo_display *mo)
{
	struct mo_choice fallback = mo_listed_model("");

	mo_assume_model(mo, &mo->health.named);
	/* Only asking could show that the default does not apply, and it is too late then. */
	if (fallback.model && !(mo_features_at(mo, fallback.model, 0) & MO_F_ANSWERS))
		mo_assume_model(mo, &fallback);
}

static int mo_try_speeds(struct mo_display *mo, u8 *type, u8 *version)
{
	struct mo_link *link = &mo->link;
	u32 baud, first = link->setting;
	unsigned int i;

	for (i = 0; (baud = mo_standard_speed(i)) && !mo_stopping(mo); i++) {
		if (baud == first || mo_link_tune(link, baud))
			continue;
		/* Noise has reached the display, so the first question may be swallowed. */
		mo_ask_without_waiting(link);
		if (!mo_ask_identity(link, type, version)) {
			dev_notice(mo_dev(mo), "found the display at %u baud, not at %u\n",
				   baud, first);
			return 0;
		}
	}
	mo_link_tune_back(link, first);
	return -ETIMEDOUT;
}

static int mo_ask_again_if_lost(struct mo_display *mo, u8 *type, u8 *version)
{
	struct mo_link *link = &mo->link;
	u32 heard = READ_ONCE(link->count.rx_bytes);
	int err = mo_ask_identity(link, type, version);

	/*
	 * One lost answer is not silence. Or what the display lost has left it
	 * waiting for arguments, which it now has.
	 */
	if (err && !mo_stopping(mo) &&
	    (mo->health.state == MO_RECOVERING || heard != READ_ONCE(link->count.rx_bytes)))
		err = mo_ask_identity(link, type, version);
	return err;
}

static void mo_log_silence(struct mo_display *mo)
{
	const struct mo_model *model = mo_caps(mo)->model;
	struct device *dev = mo_dev(mo);

	/* After an unknown type, too, this would say nothing new. */
	if (mo->health.logged)
		return;
	mo->health.logged = MO_TROUBLE_SILENT;

	if (mo_version(mo))
		dev_warn(dev, "the display has stopped responding\n");
	else if (model)
		dev_info(dev, "no answer from the display; driving it as %s all the same\n",
			 model->name);
	else if (mo_link_type(mo)->set_address)
		dev_warn(dev, "no answer from a display: check power, wiring and the address (the manual's 0x50 is 0x28 here), or name it with model=\n");
	else
		dev_warn(dev, "no answer from a display at %u baud: check power, wiring and speed, try autobaud=1, or name it with model=\n",
			 mo->link.setting);
}

static void mo_log_unknown_type(struct mo_display *mo, u8 type)
{
	const struct mo_model *series = mo_model_by_type(type);
	struct mo_health *h = &mo->health;

	if (h->logged == MO_TROUBLE_UNKNOWN_TYPE && h->logged_type == type)
		return;
	if (series)
		dev_warn(mo_dev(mo), "the display's type 0x%02x does not tell its size: give that as in MODEL=%s@16x2, with model= or with properties\n",
			 type, series->name);
	else
		dev_warn(mo_dev(mo), "the display's type 0x%02x is unknown or ambiguous: name its model with MODEL=, model= or a compatible\n",
			 type);
	h->logged = MO_TROUBLE_UNKNOWN_TYPE;
	h->logged_type = type;
}

static void mo_log_rival(struct mo_display *mo, u8 type)
{
	const struct mo_rival *rival = mo_rival_by_type(type);

	if (rival)
		dev_notice(mo_dev(mo), "type 0x%02x is ambiguous: driving the display as %s, but it may be the %s (%s); say which with MODEL= or model=\n",
			   type, mo_caps(mo)->model->name, rival->product,
			   rival->choice ?: "not supported");
}

/* Whether the user has named the model that mo_log_rival() suggests for this type. */
static bool mo_named_as_rival(struct mo_display *mo, u8 type)
{
	const struct mo_rival *rival = mo_rival_by_type(type);

	return rival && rival->choice && str_has_prefix(rival->choice, mo_caps(mo)->model->name);
}

/* Return: what the display's answer means for its health. */
static enum mo_health_event mo_recognise(struct mo_display *mo, u8 type)
{
	const struct mo_model *known = mo_caps(mo)->model, *model = mo_model_by_type(type);
	const char *graphic = mo_graphic_name(type);
	struct mo_choice choice = { model };

	if (known) {
		if (model != known && (model || graphic) && type != mo->link.rx.type &&
		    !mo_named_as_rival(mo, type))
			dev_warn(mo_dev(mo), "driving the display as %s, though it says it is %s (type 0x%02x)\n",
				 known->name, model ? model->name : graphic, type);
		return MO_IDENTIFIED;
	}

	if (graphic) {
		dev_err(mo_dev(mo), "%s (type 0x%02x) is a graphic display, which is not supported\n",
			graphic, type);
		return MO_REJECTED;
	}

	if (!model || !mo_size_known(mo, &choice))
		choice = mo_listed_model("");
	if (!choice.model) {
		mo_log_unknown_type(mo, type);
		return MO_NOT_IDENTIFIED;
	}
	mo_assume_model(mo, &choice);
	mo_log_rival(mo, type);
	return MO_IDENTIFIED;
}

static void mo_resume_driving(struct mo_display *mo, u8 type, u8 version)
{
	const struct mo_model *model = mo_caps(mo)->model;
	struct mo_health *h = &mo->health;
	struct mo_link *link = &mo->link;
	bool returned = !mo_health_responding(READ_ONCE(h->state));

	if (h->logged)
		dev_info(mo_dev(mo), "the display is responding\n");
	h->logged = MO_TROUBLE_NONE;

	/* It may be another unit, or have been absent when Remember was turned off. */
	if (returned && mo->parts.registered) {
		link->remember_unsure = true;
		memset(mo->eeprom.saved, 0, sizeof(mo->eeprom.saved));
		WRITE_ONCE(mo->eeprom.customer_known, false);
	}
	WRITE_ONCE(h->version, version);
	WRITE_ONCE(link->caps.features, mo_features_at(mo, model, version));
	mo_link_resume(link, type, mo_model_key_mask(model));
	mo_resume_keys(link);

	mo_restore(mo, returned ? MO_POWERED_UP : MO_REPAIR);
	mo_keys_wake(mo);
}

bool mo_identify(struct mo_display *mo)
{
	const struct mo_link_type *port = mo_link_type(mo);
	struct mo_health *h = &mo->health;
	/* Once there are parts, noise at other speeds would disturb their users. */
	bool try_speeds = port->set_speed && READ_ONCE(mo_autobaud) && !mo->parts.registered &&
			  h->logged != MO_TROUBLE_UNKNOWN_TYPE;
	enum mo_health_event outcome;
	u8 type, version;
	int err;

	mo_assume_without_asking(mo);
	if (!mo_has(mo, MO_F_ANSWERS)) {
		mo_health_step(mo, MO_CANNOT_ASK);
		return false;
	}

	mo_health_step(mo, MO_OUT_OF_STEP);
	if (port->pushes_keys && !try_speeds) {
		mo_health_step(mo, MO_PROMPTED);
		if (READ_ONCE(h->state) == MO_LISTENING) {
			mo_ask_without_waiting(&mo->link);
			mo_assume_default(mo);
			return false;
		}
	}

	err = mo_ask_again_if_lost(mo, &type, &version);
	if (err && try_speeds)
		err = mo_try_speeds(mo, &type, &version);
	if (err) {
		/* A tty that is closing receives nothing. */
		if (mo_stopping(mo))
			return false;
		mo_assume_default(mo);
		mo_health_step(mo, MO_NOT_IDENTIFIED);
		mo_log_silence(mo);
		return false;
	}

	outcome = mo_recognise(mo, type);
	if (outcome == MO_IDENTIFIED)
		mo_resume_driving(mo, type, version);
	mo_health_step(mo, outcome);
	return outcome == MO_IDENTIFIED;
}
