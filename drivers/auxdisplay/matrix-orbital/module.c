// SPDX-License-Identifier: GPL-2.0
/* Matrix Orbital character displays: the lists of parts and transports, and loading. */
#include <linux/module.h>

#include "devices/devices.h"
#include "ldisc/ldisc.h"
#include "port/port.h"
#include "transports/transport.h"
#include "w1/master.h"

#define MO_IF_BUILT(option, thing)	PTR_IF(IS_REACHABLE(option), &(thing))

/*
 * The devices that a display gets, in the order of registering. /dev/lcd comes last and goes
 * first, so whoever sees it finds the rest in place.
 */
static const struct mo_part *const mo_parts[] = {
	MO_IF_BUILT(CONFIG_GPIOLIB, mo_gpo_part),
	MO_IF_BUILT(CONFIG_LEDS_CLASS_MULTICOLOR, mo_indicators_part),
	MO_IF_BUILT(CONFIG_LEDS_CLASS_MULTICOLOR, mo_color_part),
	MO_IF_BUILT(CONFIG_LEDS_CLASS, mo_key_light_part),
	MO_IF_BUILT(CONFIG_BACKLIGHT_CLASS_DEVICE, mo_backlight_part),
	&mo_keypad_part,
	MO_IF_BUILT(CONFIG_NVMEM, mo_nvmem_part),
	MO_IF_BUILT(CONFIG_MATRIX_ORBITAL_W1, mo_w1_part),
	MO_IF_BUILT(CONFIG_MATRIX_ORBITAL_PORT, mo_port_part),
	MO_IF_BUILT(CONFIG_MATRIX_ORBITAL_CHARLCD, mo_charlcd_part),
	&mo_node_part,
};

static_assert(ARRAY_SIZE(mo_parts) <= MO_PARTS_MAX);

static const struct mo_transport *const mo_transports[] = {
	MO_IF_BUILT(CONFIG_MATRIX_ORBITAL_LDISC, mo_ldisc_transport),
	MO_IF_BUILT(CONFIG_SERIAL_DEV_BUS, mo_serdev_transport),
	MO_IF_BUILT(CONFIG_I2C, mo_i2c_transport),
};

static void mo_unwind(unsigned int transports)
{
	while (transports--)
		if (mo_transports[transports])
			mo_transports[transports]->exit();
	if (IS_ENABLED(CONFIG_MATRIX_ORBITAL_PORT))
		mo_ttymo_exit();
	mo_displays_exit();
}

static int __init mo_init(void)
{
	int err = mo_displays_init(mo_parts, ARRAY_SIZE(mo_parts));
	unsigned int i;

	mo_attributes_init();
	if (!err && IS_ENABLED(CONFIG_MATRIX_ORBITAL_PORT)) {
		err = mo_ttymo_init();
		if (err)
			mo_displays_exit();
	}
	for (i = 0; !err && i < ARRAY_SIZE(mo_transports); i++) {
		err = mo_transports[i] ? mo_transports[i]->init() : 0;
		if (err)
			mo_unwind(i);
	}
	return err;
}

/* Built in, this must follow the w1 core, which starts at module_init()'s level but later. */
late_initcall(mo_init);

static void __exit mo_exit(void)
{
	mo_unwind(ARRAY_SIZE(mo_transports));
}
module_exit(mo_exit);

MODULE_DESCRIPTION("Matrix Orbital character displays");
MODULE_LICENSE("GPL");
