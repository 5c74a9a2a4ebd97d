// SPDX-License-Identifier: GPL-2.0
/*
 * Settles which model a display is: from its compatible or I2C id, from the model=
 * parameter, or from the type byte that it answers with.
 */
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/string.h>

#include "private.h"

static DEFINE_MUTEX(mo_model_list_lock);	/* guards the list; nothing is taken under it */
static char mo_model_list[512];

static int mo_model_list_set(const char *text, const struct kernel_param *kp)
{
	struct mo_choice choice;
	const char *fault = mo_parse_model_list(text, "", &choice);
	size_t len = strcspn(text, "\n");

	if (!fault && len >= sizeof(mo_model_list))
		fault = "it is too long";
	if (fault) {
		pr_err(MO_DRIVER_NAME ": the list in model= is refused: %s\n", fault);
		return -EINVAL;
	}
	mutex_lock(&mo_model_list_lock);
	strscpy(mo_model_list, text, len + 1);
	mutex_unlock(&mo_model_list_lock);
	return 0;
}

static int mo_model_list_get(char *buf, const struct kernel_param *kp)
{
	/* The parameters' own lock keeps the setter out. */
	return sysfs_emit(buf, "%s\n", mo_model_list);
}

static const struct kernel_param_ops mo_model_list_ops = {
	.set = mo_model_list_set,
	.get = mo_model_list_get,
};
module_param_cb(model, &mo_model_list_ops, NULL, 0644);
MODULE_PARM_DESC(model, "List of [tty:]name[@COLUMNSxROWS]; without a tty, for displays that are silent or unknown");

/*
 * Return the entry of model= for @tty, or for "" the entry that names no tty. Its model is
 * NULL if there is no such entry.
 */
struct mo_choice mo_listed_model(const char *tty)
{
	struct mo_choice choice;

	mutex_lock(&mo_model_list_lock);
	mo_parse_model_list(mo_model_list, tty, &choice);
	mutex_unlock(&mo_model_list_lock);
	return choice;
}

/* @version is 0 if the display has given none. A property may then say that it is old. */
u64 mo_features_at(struct mo_display *mo, const struct mo_model *model, u8 version)
{
	u64 features = mo_model_features(model, version);

	if (version || !mo->config.old_firmware)
		return features;
	features = mo_old_features(model);
	/* Its answers would go to a UART that is not there. */
	if (mo_link_reroutes_replies(&mo->link) && !(features & MO_F_REPLY_ROUTE))
		features &= ~MO_F_ANSWERS;
	return features;
}

static u8 mo_length(u32 property, u8 chosen, u8 usual)
{
	return property == MO_UNSET ? chosen ?: usual : property;
}

/* A model that comes in any size cannot be driven until the user has given one. */
bool mo_size_known(struct mo_display *mo, const struct mo_choice *choice)
{
	return mo_length(mo->config.cols, choice->cols, choice->model->cols) &&
	       mo_length(mo->config.rows, choice->rows, choice->model->rows);
}

/*
 * Settle the model and the size, unless they are settled. This needs the link's lock.
 * Until it has been done, the paint worker has not run and there are no parts.
 */
static void mo_assume_model(struct mo_display *mo, const struct mo_choice *choice)
{
	const struct mo_model *model = choice->model;
	const struct mo_config *config = &mo->config;
	struct mo_caps *caps = &mo->link.caps;

	if (!model || caps->model)
		return;

	*caps = (struct mo_caps){
		.model = model,
		.features = mo_features_at(mo, model, 0),
		.cols = mo_length(config->cols, choice->cols, model->cols),
		.rows = mo_length(config->rows, choice->rows, model->rows),
	};
	if (model->boot_ms)
		mo_link_hold_off(&mo->link, model->boot_ms);

	mo_outputs_init(mo);
	mo_text_set_model(mo, config->charset == MO_UNSET ? model->charset : config->charset);
	mo_plan_init(&mo->paint.plan, caps);
	if (mo_has(mo, MO_F_VFD))
		mo_set_quietly(mo, MO_SET_BRIGHTNESS, MO_VFD_LEVELS);
	if (mo_has(mo, MO_F_KEYPAD) && config->debounce_ms != MO_UNSET)
		mo_set(mo, MO_SET_DEBOUNCE,
		       DIV_ROUND_CLOSEST(config->debounce_ms * USEC_PER_MSEC, MO_DEBOUNCE_UNIT_US));
}

/* Drive a silent display as the model that model= gives for any display, if it gives one. */
void mo_assume_default(struct mo_display *mo)
{
	struct mo_choice choice = mo_listed_model("");

	mo_assume_model(mo, &choice);
}

/* Settle the model if that needs no answer. Like the above, this needs the link's lock. */
void mo_assume_without_asking(struct mo_display *mo)
{
	struct mo_choice fallback = mo_listed_model("");

	mo_assume_model(mo, &mo->health.named);
	/* Only asking could show that the default does not apply, and it is too late then. */
	if (fallback.model && !(mo_features_at(mo, fallback.model, 0) & MO_F_ANSWERS))
		mo_assume_model(mo, &fallback);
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

/*
 * Settle the model from the display's type byte, with the link's lock held. Return
 * MO_IDENTIFIED, MO_NOT_IDENTIFIED, or MO_REJECTED for a graphic display.
 */
enum mo_health_event mo_recognise(struct mo_display *mo, u8 type)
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
