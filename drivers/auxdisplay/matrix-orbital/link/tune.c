// SPDX-License-Identifier: GPL-2.0
/* Moves the host's end of the link to another speed or address. */
#include "link.h"

#define MO_ADAPTER_MS		20	/* a USB adapter's own delay */

/* Return: 0 if the port now has @setting, and will understand a display at @actual. */
static int mo_port_move(struct mo_link *link, u32 setting, u32 actual, bool vacant)
{
	const struct mo_port_type *type = link->type;
	u32 reached;

	mo_link_pause(link, MO_ADAPTER_MS);
	if (type->set_address)
		return type->set_address(link->port, setting, vacant);

	reached = type->set_speed(link->port, setting);
	if (mo_speeds_agree(setting, reached) && mo_speeds_agree(actual, reached))
		return 0;
	type->set_speed(link->port, link->setting);
	return -EINVAL;
}

int mo_link_tune(struct mo_link *link, u32 setting)
{
	int err = setting == link->setting ? 0 : mo_port_move(link, setting, setting, false);

	if (!err)
		link->setting = setting;
	return err;
}

int mo_link_try(struct mo_link *link, u32 setting, u32 actual)
{
	if (setting == link->setting)
		return 0;
	return mo_port_move(link, setting, actual, true) ?:
	       mo_port_move(link, link->setting, link->setting, false);
}
