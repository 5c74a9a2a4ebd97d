// SPDX-License-Identifier: GPL-2.0
/* The header's outputs, as a gpio_chip. */
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "../compat.h"
#include "../display/outputs.h"
#include "devices.h"

static const char *const mo_gpo_names[MO_GPO_MAX] = {
	"GPO1", "GPO2", "GPO3", "GPO4", "GPO5", "GPO6", "GPO7", "GPO8", "GPO9",
};

static int mo_gpo_request(struct gpio_chip *chip, unsigned int line)
{
	return mo_output_hold(gpiochip_get_data(chip), line, true);
}

static void mo_gpo_free(struct gpio_chip *chip, unsigned int line)
{
	mo_output_hold(gpiochip_get_data(chip), line, false);
}

static int mo_gpo_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int mo_gpo_input(struct gpio_chip *chip, unsigned int line)
{
	return -EPERM;
}

static int mo_gpo_output(struct gpio_chip *chip, unsigned int line, int value)
{
	return mo_output_set(gpiochip_get_data(chip), line, value);
}

static MO_GPIO_SET_TYPE mo_gpo_set(struct gpio_chip *chip, unsigned int line, int value)
{
	int err = mo_gpo_output(chip, line, value);

	/* Before Linux 6.17 the caller cannot be told. */
	if (err && err != -ENODEV)
		dev_err_ratelimited(chip->parent, "cannot set line %u: %pe\n", line, ERR_PTR(err));
	return (MO_GPIO_SET_TYPE)err;
}

static int mo_gpo_get(struct gpio_chip *chip, unsigned int line)
{
	return mo_output_get(gpiochip_get_data(chip), line);
}

static void *mo_gpo_add(struct mo_display *mo)
{
	const struct mo_model *model = mo_caps(mo)->model;
	struct gpio_chip *chip = kzalloc(sizeof(*chip), GFP_KERNEL);
	int err;

	if (!chip)
		return ERR_PTR(-ENOMEM);
	chip->label = mo_name(mo);
	chip->parent = mo_dev(mo);
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = model->gpos;
	chip->can_sleep = true;
	chip->request = mo_gpo_request;
	chip->free = mo_gpo_free;
	chip->get_direction = mo_gpo_get_direction;
	chip->direction_input = mo_gpo_input;
	chip->direction_output = mo_gpo_output;
	chip->set = mo_gpo_set;
	chip->get = mo_gpo_get;
	if (!device_property_present(mo_dev(mo), "gpio-line-names"))
		chip->names = mo_gpo_names + model->first_gpo - 1;

	err = gpiochip_add_data(chip, mo);
	if (!err)
		return chip;
	kfree(chip);
	return ERR_PTR(err);
}

static void mo_gpo_remove(void *chip)
{
	gpiochip_remove(chip);
	kfree(chip);
}

const struct mo_part mo_gpo_part = {
	.name = "outputs",
	.needs = MO_F_GPO,
	.add = mo_gpo_add,
	.remove = mo_gpo_remove,
};
