// SPDX-License-Identifier: GPL-2.0
/* Moves the host's end of the link to another speed or address. */
#include "link.h"

#define MO_ADAPTER_MS		20	/* a USB adapter's own delay */

/* Move the port to @setting, if it will then understand a display at @actual. */
static int mo_port_move(struct mo_link *link, u32 setting, u32 actual, bool trial)
{
	const struct mo_link_type *type = link->type;
	u32 reached;
	int err;

	if (setting == link->setting)
		return 0;
	mo_link_pause(link, MO_ADAPTER_MS);

	if (type->set_address) {
		err = type->set_address(link->context, setting, trial);
		return !err && trial ? type->set_address(link->context, link->setting, false) : err;
	}

	reached = type->set_speed(link->context, setting);
	err = mo_speeds_agree(setting, reached) && mo_speeds_agree(actual, reached) ? 0 : -EINVAL;
	if (err || trial)
		type->set_speed(link->context, link->setting);
	return err;
}

int mo_link_tune(struct mo_link *link, u32 setting)
{
	int err = mo_port_move(link, setting, setting, false);

	if (!err)
		link->setting = setting;
	return err;
}

int mo_link_tune_back(struct mo_link *link, u32 setting)
{
	if (link->type->set_address || setting == link->setting)
		return mo_link_tune(link, setting);

	mo_link_pause(link, MO_ADAPTER_MS);
	link->type->set_speed(link->context, setting);
	link->setting = setting;
	return 0;
}

int mo_link_try(struct mo_link *link, u32 setting, u32 actual)
{
	return mo_port_move(link, setting, actual, true);
}
