// SPDX-License-Identifier: GPL-2.0
/* The port as a part: programs written for a bare display share it with everything else. */
#include <linux/slab.h>

#include "../devices/devices.h"
#include "port.h"

static void *mo_port_add(struct mo_display *mo)
{
	struct mo_port *v = kzalloc(sizeof(*v), GFP_KERNEL);
	struct mo_channel *wired = mo_tty_channel(mo);
	int err;

	if (!v)
		return ERR_PTR(-ENOMEM);
	mo_display_get(mo);
	v->mo = mo;
	kref_init(&v->ref);
	mutex_init(&v->lock);
	spin_lock_init(&v->key_lock);
	v->bare = MO_BARE_INIT;
	/* A running program places its text, and one scroll would spoil that for good. */
	if (wired && wired->in_use)
		v->bare.scroll = false;
	mo_port_settings_init(v);
	mo_port_keys_init(v);

	err = mo_ttymo_register(v);
	if (err) {
		mo_port_put(v);
		return ERR_PTR(err);
	}
	if (wired)
		mo_channel_connect(wired, v);
	return v;
}

static void mo_port_remove(void *data)
{
	struct mo_port *v = data;

	spin_lock_irq(&v->key_lock);
	WRITE_ONCE(v->gone, true);
	spin_unlock_irq(&v->key_lock);
	/* Whoever is decoding ends with the present command. */
	mutex_lock(&v->lock);
	mutex_unlock(&v->lock);

	mo_ttymo_unregister(v);
	if (mo_tty_channel(v->mo))
		mo_channel_disconnect(mo_tty_channel(v->mo));
	cancel_delayed_work_sync(&v->settings.light_work);
	mo_port_keys_exit(v);
	mo_port_put(v);
}

const struct mo_part mo_port_part = {
	.name = "port",
	.add = mo_port_add,
	.remove = mo_port_remove,
	.key = mo_port_key,
};
