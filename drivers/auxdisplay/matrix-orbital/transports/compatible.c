// SPDX-License-Identifier: GPL-2.0
/* The compatibles, which serdev and I2C share. */
#include <linux/module.h>

#include "transport.h"

const struct of_device_id mo_of_match[] = {
#define MO_MODEL(name, ...)	{ .compatible = "matrix-orbital," name, .data = name },
#include "../protocol/model-list.h"
	{ .compatible = "matrix-orbital,display" },
	{ }
};
MODULE_DEVICE_TABLE(of, mo_of_match);
