// SPDX-License-Identifier: GPL-2.0
/* The 16 bytes of customer data, as an nvmem device. */
#include <linux/module.h>
#include <linux/nvmem-provider.h>
#include <linux/string.h>

#include "devices.h"

/* The core checks this for sysfs, but not for nvmem_device_read() and its like. */
static bool mo_nvmem_fits(unsigned int offset, size_t len)
{
	return offset <= MO_CUSTOMER_LEN && len <= MO_CUSTOMER_LEN - offset;
}

static int mo_nvmem_read(void *priv, unsigned int offset, void *buf, size_t len)
{
	u8 data[MO_CUSTOMER_LEN];
	int err = mo_nvmem_fits(offset, len) ? mo_read_customer(priv, data) : -EINVAL;

	if (!err)
		memcpy(buf, data + offset, len);
	return err;
}

/* The display takes only all 16 bytes, so writers of a part must not cross. */
static DEFINE_MUTEX(mo_nvmem_lock);

static int mo_nvmem_write(void *priv, unsigned int offset, void *buf, size_t len)
{
	u8 data[MO_CUSTOMER_LEN], again[MO_CUSTOMER_LEN];
	int err = 0;

	if (!mo_nvmem_fits(offset, len))
		return -EINVAL;
	if (!len)
		return 0;

	mutex_lock(&mo_nvmem_lock);
	if (len < sizeof(data)) {
		/* The reply has no checksum, and a damaged byte would be saved. */
		err = mo_nvmem_read(priv, 0, data, sizeof(data)) ?:
		      mo_nvmem_read(priv, 0, again, sizeof(again));
		if (!err && memcmp(data, again, sizeof(data)))
			err = -EIO;
	}
	if (!err) {
		memcpy(data + offset, buf, len);
		err = mo_save(priv, MO_ITEM_CUSTOMER, MO_OP_SAVE_CUSTOMER, data, sizeof(data));
	}
	mutex_unlock(&mo_nvmem_lock);
	return err;
}

static void *mo_nvmem_add(struct mo_display *mo)
{
	char name[32];
	struct nvmem_config config = {
		.dev = mo_dev(mo),
		.name = name,
		.id = NVMEM_DEVID_NONE,
		.owner = THIS_MODULE,
		.type = NVMEM_TYPE_EEPROM,
		.size = MO_CUSTOMER_LEN,
		.word_size = 1,
		.stride = 1,
		.root_only = true,
		.reg_read = mo_nvmem_read,
		.reg_write = mo_nvmem_write,
		.priv = mo,
	};

	if (!mo_has_customer_data(mo))
		return ERR_PTR(-EOPNOTSUPP);
	snprintf(name, sizeof(name), "%s-customer-data", mo_name(mo));
	return nvmem_register(&config);
}

/* This is final only because the binding has no cells for a driver to hold on to. */
static void mo_nvmem_remove(void *nvmem)
{
	nvmem_unregister(nvmem);
}

const struct mo_part mo_nvmem_part = {
	.name = "customer data",
	.needs = MO_F_STORE,
	.add = mo_nvmem_add,
	.remove = mo_nvmem_remove,
};
