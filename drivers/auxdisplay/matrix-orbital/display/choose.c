// SPDX-License-Identifier: GPL-2.0
/* Takes the user's word for a model: the model= parameter, and what follows from a choice. */
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/string.h>

#include "private.h"

static DEFINE_MUTEX(mo_model_list_lock);	/* guards the list; nothing is taken under it */
static char mo_model_list[512];

static int mo_model_list_set(const char *text, const struct kernel_param *kp)
{
	struct mo_choice choice;
	const char *fault = mo_choose(text, "", &choice);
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

struct mo_choice mo_listed_model(const char *tty)
{
	struct mo_choice choice;

	mutex_lock(&mo_model_list_lock);
	mo_choose(mo_model_list, tty, &choice);
	mutex_unlock(&mo_model_list_lock);
	return choice;
}

u64 mo_features_at(struct mo_display *mo, const struct mo_model *model, u8 version)
{
	u64 features = mo_model_features(model, version);

	if (version || !mo->config.old_firmware)
		return features;
	features &= ~model->old_lacks;
	/* Its answers would go to a UART that is not there. */
	if (mo_link_reroutes_replies(&mo->link) && !(features & MO_F_REPLY_ROUTE))
		features &= ~MO_F_ANSWERS;
	return features;
}

static u8 mo_length(u32 property, u8 chosen, u8 usual)
{
	return property == MO_UNSET ? chosen ?: usual : property;
}

bool mo_size_known(struct mo_display *mo, const struct mo_choice *choice)
{
	return mo_length(mo->config.cols, choice->cols, choice->model->cols) &&
	       mo_length(mo->config.rows, choice->rows, choice->model->rows);
}

/* Until this has been done the paint worker has not run, and there are no parts. */
void mo_assume_model(struct mo_display *mo, const struct mo_choice *choice)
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
	mo_screen_init(&mo->text.screen, mo->text.lines, caps,
		       config->charset == MO_UNSET ? model->charset : config->charset);
	mo_plan_init(&mo->paint.plan, caps);
	if (mo_has(mo, MO_F_VFD))
		mo->settings.value[MO_SET_BRIGHTNESS] = MO_VFD_LEVELS;
	if (mo_has(mo, MO_F_KEYPAD) && config->debounce_ms != MO_UNSET)
		mo_set_debounce(mo, config->debounce_ms);
}
