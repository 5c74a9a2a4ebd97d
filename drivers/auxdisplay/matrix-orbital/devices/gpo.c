// SPDX-License-Identifier: GPL-2.0
/* The header's outputs, as a gpio_chip. */
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../compat.h"
#include "devices.h"

#define MO_GPO_NAMES_PROPERTY	"gpio-line-names"

struct mo_gpo {
	struct gpio_chip chip;
	const char *const *names;		/* as they are printed on the header */
	struct fwnode_handle names_node;	/* see mo_gpo_add_with_property() */
};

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

static int mo_gpo_read_names(const struct fwnode_handle *node, const char *property,
			     const char **names, size_t count)
{
	const struct mo_gpo *gpo = container_of(node, struct mo_gpo, names_node);

	if (strcmp(property, MO_GPO_NAMES_PROPERTY))
		return -EINVAL;
	if (!names)
		return gpo->chip.ngpio;
	count = min_t(size_t, count, gpo->chip.ngpio);
	memcpy(names, gpo->names, count * sizeof(*names));
	return count;
}

static const struct fwnode_operations mo_gpo_names_ops = {
	.property_read_string_array = mo_gpo_read_names,
};

/*
 * Before Linux 6.9, chip.names can make gpiolib oops (see compat.h), but names that come
 * from a property are safe. The firmware's node has to stay the chip's, so ours stands
 * behind it while the chip is added. A software node cannot be lent like that, since the
 * driver core would keep a reference to it.
 */
static int mo_gpo_add_with_property(struct mo_gpo *gpo, struct mo_display *mo)
{
	struct fwnode_handle *firmware = dev_fwnode(mo_dev(mo)), *secondary;
	int err;

	fwnode_init(&gpo->names_node, &mo_gpo_names_ops);
	if (!firmware) {
		gpo->chip.fwnode = &gpo->names_node;
		return gpiochip_add_data(&gpo->chip, mo);
	}

	secondary = firmware->secondary;
	firmware->secondary = &gpo->names_node;
	err = gpiochip_add_data(&gpo->chip, mo);
	firmware->secondary = secondary;
	return err;
}

static int mo_gpo_add_chip(struct mo_gpo *gpo, struct mo_display *mo)
{
	if (!device_property_present(mo_dev(mo), MO_GPO_NAMES_PROPERTY)) {
		if (MO_GPIO_NAMES_CAN_OOPS)
			return mo_gpo_add_with_property(gpo, mo);
		gpo->chip.names = gpo->names;
	}
	return gpiochip_add_data(&gpo->chip, mo);
}

static void *mo_gpo_add(struct mo_display *mo)
{
	const struct mo_model *model = mo_caps(mo)->model;
	struct mo_gpo *gpo = kzalloc(sizeof(*gpo), GFP_KERNEL);
	struct gpio_chip *chip;
	int err;

	if (!gpo)
		return ERR_PTR(-ENOMEM);
	gpo->names = mo_gpo_names + model->first_gpo - 1;
	chip = &gpo->chip;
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

	err = mo_gpo_add_chip(gpo, mo);
	if (!err)
		return gpo;
	kfree(gpo);
	return ERR_PTR(err);
}

static void mo_gpo_remove(void *data)
{
	struct mo_gpo *gpo = data;

	gpiochip_remove(&gpo->chip);
	kfree(gpo);
}

const struct mo_part mo_gpo_part = {
	.name = "outputs",
	.needs = MO_F_GPO,
	.add = mo_gpo_add,
	.remove = mo_gpo_remove,
};
