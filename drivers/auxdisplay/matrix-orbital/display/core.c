// SPDX-License-Identifier: GPL-2.0
/* A display's life: attach, suspend, shutdown and detach. */
#include <linux/debugfs.h>
#include <linux/reboot.h>
#include <linux/slab.h>
#include <linux/suspend.h>

#include "../link/exchange.h"
#include "parts.h"
#include "../transports/transport.h"

static void mo_on_key(struct mo_rx *rx, u8 code)
{
	struct mo_display *mo = container_of(rx, struct mo_display, link.rx);

	mo->link.count.keys++;
	mo_keypad_report(mo, code);
	mo_light_key(mo);
}

static void mo_on_event(struct mo_link *link, unsigned int events)
{
	struct mo_display *mo = container_of(link, struct mo_display, link);

	if (events & MO_RX_BUFFERED)
		mo_keypad_sweep(mo);
	mo_health_event(mo, events);
}

void mo_display_adopt(struct mo_display *mo, const struct mo_model *model)
{
	const struct mo_config *config = &mo->config;

	mutex_lock(&mo->link.lock);
	mo->caps = (struct mo_caps){
		.model = model,
		.features = model->features,
		.cols = config->cols == MO_UNSET ? model->cols : config->cols,
		.rows = config->rows == MO_UNSET ? model->rows : config->rows,
	};
	mo->gpo.first = model->first_gpo;
	if (mo_has(mo, MO_F_GPO_UNSURE) && config->first_gpo != MO_UNSET)
		mo->gpo.first = config->first_gpo;
	if (mo_has(mo, MO_F_SHARED_HEADER))
		mo->gpo.header = config->header;
	mutex_unlock(&mo->link.lock);

	/* Nothing has queued the worker yet, and there is no node. */
	mo_screen_init(&mo->screen, &mo->caps,
		       config->charset == MO_UNSET ? model->charset : config->charset);
	mo_plan_init(&mo->plan, &mo->caps);
	if (mo->caps.features & MO_F_VFD)
		mo->state.settings.value[MO_SET_BRIGHTNESS] = MO_VFD_LEVELS;
	if (mo_has(mo, MO_F_KEYPAD) && config->debounce_ms != MO_UNSET)
		mo_set_debounce(mo, config->debounce_ms);
}

/* From here on no work is queued. What is queued or running already may go on. */
static void mo_stop(struct mo_display *mo)
{
	spin_lock_irq(&mo->state.lock);
	WRITE_ONCE(mo->state.stopping, true);
	spin_unlock_irq(&mo->state.lock);
}

/* Send what is left, in the caller's context, since the workqueue may be frozen. */
static void mo_finish(struct mo_display *mo)
{
	cancel_work_sync(&mo->paint_work);
	if (mo->caps.model && mo_paint(mo))
		return;

	mutex_lock(&mo->link.lock);
	/* Before the model is known, only the way of replying on I2C has changed. */
	if (mo->caps.model || mo_link_polled(&mo->link))
		mo_send_goodbye(mo);
	mutex_unlock(&mo->link.lock);
}

/* Notifiers, not dev_pm_ops and shutdown(): a line discipline has neither. */
static int mo_pm_notify(struct notifier_block *nb, unsigned long action, void *data)
{
	struct mo_display *mo = container_of(nb, struct mo_display, pm_notifier);
	bool asleep = action == PM_SUSPEND_PREPARE || action == PM_HIBERNATION_PREPARE ||
		      action == PM_RESTORE_PREPARE;
	bool known;

	mutex_lock(&mo->link.lock);
	WRITE_ONCE(mo->suspended, asleep);
	known = READ_ONCE(mo->parts);
	mutex_unlock(&mo->link.lock);

	if (known && asleep) {
		mo_paint_flush(mo);
	} else if (known) {
		mo_link_release_keys(&mo->link, ~0U);
		mo_restore(mo, MO_POWERED_UP);
		mo_keypad_wake(mo, false);
	}
	return NOTIFY_DONE;
}

static int mo_reboot_notify(struct notifier_block *nb, unsigned long action, void *data)
{
	struct mo_display *mo = container_of(nb, struct mo_display, reboot_notifier);

	/* health.work is not waited for: registering a device takes locks held here. */
	mo_stop(mo);
	if (READ_ONCE(mo->parts))
		mo_finish(mo);
	return NOTIFY_DONE;
}

static void mo_debugfs_add(struct mo_display *mo)
{
	struct mo_counters *count = &mo->link.count;
	struct dentry *dir = debugfs_create_dir(dev_name(mo->dev), mo_debugfs_root);

	debugfs_create_u32("tx_bytes", 0444, dir, &count->tx_bytes);
	debugfs_create_u32("rx_bytes", 0444, dir, &count->rx_bytes);
	debugfs_create_u32("commands", 0444, dir, &count->commands);
	debugfs_create_u32("keys", 0444, dir, &count->keys);
	debugfs_create_u32("frames", 0444, dir, &count->frames);
	debugfs_create_u32("refreshes", 0444, dir, &count->refreshes);
	debugfs_create_u32("saves", 0444, dir, &count->saves);
	debugfs_create_u32("retries", 0444, dir, &count->retries);
	debugfs_create_u32("timeouts", 0444, dir, &count->timeouts);
	debugfs_create_u32("errors", 0444, dir, &count->errors);
	mo->debugfs = dir;
}

struct mo_display *mo_display_new(struct device *dev, const char *name,
				  const struct mo_port_ops *ops, void *port, u32 setting)
{
	struct mo_display *mo = kzalloc(sizeof(*mo), GFP_KERNEL);
	int err;

	if (!mo)
		return ERR_PTR(-ENOMEM);
	err = mo_read_config(dev, &mo->config);
	if (err) {
		kfree(mo);
		return ERR_PTR(err);
	}

	kref_init(&mo->ref);
	mo->dev = get_device(dev);
	mo->named = name ? mo_model_by_name(name) : NULL;
	mo->id = -1;
	mo->eeprom.remember_unsure = true;
	mutex_init(&mo->screen_lock);
	init_waitqueue_head(&mo->hangup);

	mo_link_init(&mo->link);
	mo->link.dev = dev;
	mo->link.ops = ops;
	mo->link.port = port;
	mo->link.setting = setting;
	mo->link.event = mo_on_event;
	mo->link.rx.key = mo_on_key;

	mo_state_init(mo);
	mo_paint_init(mo);
	mo_health_init(mo);
	return mo;
}

int mo_display_attach(struct mo_display *mo, bool wait)
{
	int err = 0;

	mo_debugfs_add(mo);
	if (mo->named)
		mo_display_adopt(mo, mo->named);
	if (wait)
		err = mo_health_check(mo);

	mo->pm_notifier.notifier_call = mo_pm_notify;
	register_pm_notifier(&mo->pm_notifier);
	/* After whoever writes a farewell to the screen. */
	mo->reboot_notifier.notifier_call = mo_reboot_notify;
	mo->reboot_notifier.priority = -1;
	register_reboot_notifier(&mo->reboot_notifier);

	if (err)
		mo_display_detach(mo);
	else
		mo_health_start(mo);
	return err;
}

void mo_display_detach(struct mo_display *mo)
{
	if (mo->link.dead)
		return;

	unregister_reboot_notifier(&mo->reboot_notifier);
	unregister_pm_notifier(&mo->pm_notifier);
	mo_stop(mo);
	cancel_delayed_work_sync(&mo->health.work);
	cancel_delayed_work_sync(&mo->state.light.idle_work);
	cancel_delayed_work_sync(&mo->state.light.flash_work);
	mo_parts_remove(mo);
	mo_finish(mo);

	mutex_lock(&mo->link.lock);
	mo_link_pause(&mo->link, 0);
	mo->link.dead = true;
	mutex_unlock(&mo->link.lock);
	debugfs_remove_recursive(mo->debugfs);
}

static void mo_display_free(struct kref *ref)
{
	struct mo_display *mo = container_of(ref, struct mo_display, ref);

	put_device(mo->dev);
	kfree(mo);
}

void mo_display_put(struct mo_display *mo)
{
	kref_put(&mo->ref, mo_display_free);
}
