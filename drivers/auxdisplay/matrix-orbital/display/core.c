// SPDX-License-Identifier: GPL-2.0
/* A display's life: attach, reset, suspend, shutdown and detach. */
#include <linux/debugfs.h>
#include <linux/reboot.h>
#include <linux/slab.h>
#include <linux/suspend.h>

#include "private.h"

static struct dentry *mo_debugfs_root;

static void mo_on_key(struct mo_link *link, u8 code)
{
	struct mo_display *mo = container_of(link, struct mo_display, link);

	mo_keys_changed(mo, code);
	mo_parts_key(mo, code);
	mo_light_key(mo);
}

static void mo_on_stray(struct mo_link *link, u8 byte)
{
	mo_parts_stray(container_of(link, struct mo_display, link), byte);
}

static void mo_on_event(struct mo_link *link, unsigned int events)
{
	struct mo_display *mo = container_of(link, struct mo_display, link);

	mo_keys_event(mo, events);
	mo_health_event(mo, events);
}

static const struct mo_link_hooks mo_link_hooks = {
	.key = mo_on_key,
	.stray = mo_on_stray,
	.event = mo_on_event,
};

static int mo_run_reset(struct mo_display *mo, void *arg)
{
	int err = mo_ask_reset(&mo->link);

	if (err)
		return err;
	WRITE_ONCE(mo->eeprom.lock, mo->eeprom.saved_lock);
	/* Before any text can go out, which would scroll in the factory's modes. */
	err = mo_send_modes(&mo->link);
	if (!err)
		mo_restore(mo, MO_POWERED_UP);
	return err;
}

/* Reset the display, and wait until it has all its state back. */
int mo_reset(struct mo_display *mo)
{
	return mo_request(mo, mo_run_reset, NULL) ?: mo_flush(mo);
}

/* Nobody will look after the display for a while, or ever again. */
static int mo_run_make_safe(struct mo_display *mo, void *arg)
{
	mo_send_safe_values(mo);
	/* The host leaves on purpose, so the next paint is to cancel the hang timeout. */
	mo_resend(mo, BIT(MO_SET_HANG_TIMER));
	return 0;
}

/* The outputs come before all else, since removing the parts can take seconds. */
static void mo_stop(struct mo_display *mo)
{
	mo_work_stop(mo);
	mo_levels_hurry(mo, true);
	mo_request(mo, mo_run_make_safe, NULL);
}

static int mo_run_finish(struct mo_display *mo, void *arg)
{
	struct mo_link *link = &mo->link;

	/* Before the model is known, only the route of replies can have changed. */
	if (link->caps.model ? !mo_paint(mo) : mo_link_reroutes_replies(link))
		mo_send_factory_modes(link);
	mo_link_pause(link, 0);
	return 0;
}

/* Send what is left by a request, since the paint worker may be frozen. */
static void mo_finish(struct mo_display *mo)
{
	cancel_work_sync(&mo->paint.work);
	mo_request(mo, mo_run_finish, NULL);
}

static int mo_run_suspend(struct mo_display *mo, void *asleep)
{
	const struct mo_model *model = mo_caps(mo)->model;

	WRITE_ONCE(mo->link.suspended, *(bool *)asleep);
	if (mo->link.suspended)
		return mo_run_make_safe(mo, NULL);
	/* The board may have lost its power meanwhile, and be starting again. */
	if (model && model->boot_ms)
		mo_link_hold_off(&mo->link, model->boot_ms);
	return 0;
}

/* Suspend and shutdown come from notifiers, since a line discipline has no hooks for them. */
static int mo_pm_notify(struct notifier_block *nb, unsigned long action, void *data)
{
	struct mo_display *mo = container_of(nb, struct mo_display, pm_notifier);
	bool asleep = action == PM_SUSPEND_PREPARE || action == PM_HIBERNATION_PREPARE ||
		      action == PM_RESTORE_PREPARE;

	mo_request(mo, mo_run_suspend, &asleep);
	if (!READ_ONCE(mo->parts.registered))
		return NOTIFY_DONE;

	if (asleep) {
		mo_flush(mo);
	} else {
		mo_link_release_keys(&mo->link, ~0U);
		mo_restore(mo, MO_POWERED_UP);
		mo_keys_wake(mo);
	}
	return NOTIFY_DONE;
}

static int mo_reboot_notify(struct notifier_block *nb, unsigned long action, void *data)
{
	struct mo_display *mo = container_of(nb, struct mo_display, reboot_notifier);

	/* The health worker is not waited for: registering a device takes locks held here. */
	mo_stop(mo);
	if (READ_ONCE(mo->parts.registered))
		mo_finish(mo);
	return NOTIFY_DONE;
}

/*
 * Make a display, to which nothing is sent yet, and return it with one reference or an
 * ERR_PTR(). @dev has its properties. If @name is NULL or no model's name, the display is
 * asked what it is. @context is passed to the functions of @type, and @setting is the
 * speed or the I2C address.
 */
struct mo_display *mo_display_new(struct device *dev, const char *name,
				  const struct mo_link_type *type, void *context, u32 setting)
{
	struct mo_display *mo = kzalloc(sizeof(*mo), GFP_KERNEL);
	int err;

	if (!mo)
		return ERR_PTR(-ENOMEM);
	mo->health.named.model = name ? mo_model_by_name(name, strlen(name)) : NULL;
	err = mo_read_config(dev, &mo->config);
	if (!err && mo->health.named.model && !mo_size_known(mo, &mo->health.named))
		err = dev_err_probe(dev, -EINVAL,
				    "%s needs display-width-chars and display-height-chars\n",
				    name);
	if (err) {
		kfree(mo);
		return ERR_PTR(err);
	}

	kref_init(&mo->ref);
	spin_lock_init(&mo->lock);
	mo_link_init(&mo->link, get_device(dev), &mo_link_hooks, type, context, setting);
	mo_parts_init(mo);
	mo_settings_init(mo);
	mo_levels_init(mo);
	mo_light_init(mo);
	mo_text_init(mo);
	mo_keys_init(mo);
	mo_requests_init(mo);
	mo_paint_init(mo);
	mo_health_init(mo);
	return mo;
}

/* Before attaching, take the model that model= gives for the tty, if it gives one. */
void mo_display_name_by_tty(struct mo_display *mo, const char *tty)
{
	mo->health.named = mo_listed_model(tty);
}

/*
 * Before attaching, offer the port a way in for programs that open the display's own tty.
 * @channel must last until the display is detached.
 */
void mo_display_set_tty_channel(struct mo_display *mo, struct mo_channel *channel)
{
	mo->tty_channel = channel;
}

static void mo_debugfs_add(struct mo_display *mo)
{
	struct mo_counters *count = &mo->link.count;
	struct dentry *dir = debugfs_create_dir(dev_name(mo_dev(mo)), mo_debugfs_root);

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
	debugfs_create_bool("pause_renewals", 0644, dir, &mo->light.renewals_paused);
	mo->debugfs = dir;
}

/*
 * Start driving a display whose transport is ready. With @wait it is asked now, so that
 * its devices exist on return. One that is silent or unknown is no error, and is asked
 * again later. After an error, the display is detached.
 */
int mo_display_attach(struct mo_display *mo, bool wait)
{
	int err;

	mo_debugfs_add(mo);
	err = wait ? mo_health_check_now(mo) : 0;

	mo->pm_notifier.notifier_call = mo_pm_notify;
	register_pm_notifier(&mo->pm_notifier);
	/* The low priority lets other notifiers write a last message to the screen first. */
	mo->reboot_notifier.notifier_call = mo_reboot_notify;
	mo->reboot_notifier.priority = -1;
	register_reboot_notifier(&mo->reboot_notifier);

	if (err)
		mo_display_detach(mo);
	else
		mo_health_start(mo);
	return err;
}

/* A transport may call this in any context, for as long as it holds its reference. */
void mo_display_receive(struct mo_display *mo, const u8 *bytes, size_t len)
{
	mo_link_receive(&mo->link, bytes, len);
}

/* A transport has discarded bytes from the display, or may have. */
void mo_display_input_lost(struct mo_display *mo)
{
	mo_link_input_lost(&mo->link);
}

/*
 * Remove the parts and send what is left. Nothing calls the transport afterwards, and a
 * second call does nothing.
 */
void mo_display_detach(struct mo_display *mo)
{
	if (mo->requests.closed)
		return;

	unregister_reboot_notifier(&mo->reboot_notifier);
	unregister_pm_notifier(&mo->pm_notifier);
	mo_stop(mo);
	cancel_delayed_work_sync(&mo->health.work);
	cancel_delayed_work_sync(&mo->keys.work);
	cancel_delayed_work_sync(&mo->levels.work);
	cancel_delayed_work_sync(&mo->light.idle_work);
	cancel_delayed_work_sync(&mo->light.flash_work);
	cancel_delayed_work_sync(&mo->light.renew_work);
	cancel_delayed_work_sync(&mo->text.step_work);
	mo_parts_remove(mo);
	mo_finish(mo);
	mo_requests_close(mo);
	debugfs_remove_recursive(mo->debugfs);
}

/* @parts is in the order of registering, with NULL for a part that is not built. */
int mo_displays_init(const struct mo_part *const *parts, unsigned int count)
{
	int err = mo_work_init();

	if (err)
		return err;
	mo_parts_set_list(parts, count);
	mo_debugfs_root = debugfs_create_dir(MO_DRIVER_NAME, NULL);
	return 0;
}

/* Every display must have been detached. */
void mo_displays_exit(void)
{
	debugfs_remove_recursive(mo_debugfs_root);
	mo_work_exit();
}
