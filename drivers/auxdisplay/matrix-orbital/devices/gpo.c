// SPDX-License-Identifier: GPL-2.0
/*
 * The header's outputs, as a gpio_chip. Unlike other settings, each change is sent
 * by its caller: a relay must see every edge of a pulse, and in order.
 */
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "../compat.h"
#include "../display/parts.h"

static const char *const mo_gpo_names[MO_GPO_MAX] = {
	"GPO1", "GPO2", "GPO3", "GPO4", "GPO5", "GPO6", "GPO7", "GPO8", "GPO9",
};

static int mo_gpo_request(struct gpio_chip *chip, unsigned int line)
{
	struct mo_display *mo = gpiochip_get_data(chip);
	int err = 0;

	mutex_lock(&mo->link.lock);
	/* The pins may be scanning a keypad. */
	if (mo_has(mo, MO_F_SHARED_HEADER) && mo->gpo.header != MO_HEADER_GPO)
		err = -EBUSY;
	else
		mo->gpo.held |= BIT(line);
	mutex_unlock(&mo->link.lock);
	return err;
}

static void mo_gpo_free(struct gpio_chip *chip, unsigned int line)
{
	struct mo_display *mo = gpiochip_get_data(chip);

	mutex_lock(&mo->link.lock);
	mo->gpo.held &= ~BIT(line);
	mutex_unlock(&mo->link.lock);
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
	struct mo_display *mo = gpiochip_get_data(chip);
	int err;

	/* After an error the wish stands, and is sent when the display is back. */
	mutex_lock(&mo->link.lock);
	if (mo_has(mo, MO_F_GPO_UNSURE) && !mo->gpo.set && mo->gpo.first <= 2 * MO_INDICATORS &&
	    READ_ONCE(mo->state.settings.set) & MO_SET_INDICATORS)
		dev_warn(mo->dev, "the header's outputs may also drive the indicators; see first_gpo\n");
	mo->gpo.set |= BIT(line);
	assign_bit(line, &mo->gpo.on, value);
	err = mo_send_gpo(mo, line);
	mo_link_pause(&mo->link, 0);
	mutex_unlock(&mo->link.lock);
	return err;
}

static MO_GPIO_SET_TYPE mo_gpo_set(struct gpio_chip *chip, unsigned int line, int value)
{
	return (MO_GPIO_SET_TYPE)mo_gpo_output(chip, line, value);
}

static int mo_gpo_get(struct gpio_chip *chip, unsigned int line)
{
	struct mo_display *mo = gpiochip_get_data(chip);

	return test_bit(line, &mo->gpo.on);
}

static int mo_gpo_add(struct mo_display *mo)
{
	const struct mo_model *model = mo->caps.model;
	struct gpio_chip *chip = kzalloc(sizeof(*chip), GFP_KERNEL);
	int err;

	if (!chip)
		return -ENOMEM;
	chip->label = mo->name;
	chip->parent = mo->dev;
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
	if (!device_property_present(mo->dev, "gpio-line-names"))
		chip->names = mo_gpo_names + model->first_gpo - 1;

	err = gpiochip_add_data(chip, mo);
	if (err)
		kfree(chip);
	else
		mo->chip = chip;
	return err;
}

static void mo_gpo_remove(struct mo_display *mo)
{
	gpiochip_remove(mo->chip);
	kfree(mo->chip);
}

const struct mo_part mo_gpo_part = {
	.needs = MO_F_GPO,
	.add = mo_gpo_add,
	.remove = mo_gpo_remove,
};
