/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One display, as a part sees it: what it is, and how the part is told of events.
 *
 * The other headers here each add one subject. None shows the display's data, and
 * none leads to its link.
 */
#ifndef _MO_DISPLAY_H
#define _MO_DISPLAY_H

#include <linux/device.h>

#include "../link/type.h"
#include "../protocol/reply.h"
#include "../screen/screen.h"

#define MO_DRIVER_NAME		"matrix-orbital"
#define MO_PARTS_MAX		11
#define MO_BAD_PROPERTY		(-EDOM)	/* not -EINVAL, which a framework can return too */

struct mo_channel;
struct mo_display;

/**
 * struct mo_part - one kind of device that users see
 * @name: what the log calls it
 * @needs: MO_F_* bits without which a display does not get it
 * @essential: Without it the display is of no use, so its failure is the display's.
 * @add: Register it, and return the data that the functions below are to get, or
 *	an ERR_PTR(). -EOPNOTSUPP means that this display has none, for now, and
 *	MO_BAD_PROPERTY that the part has logged one.
 * @remove: Unregister it and free the data. No hook runs any more by then.
 * @key: Optional hook for each press or release byte. It must not sleep. Later parts
 *	are asked first, and one that returns true keeps the event from the others.
 * @light_switched: Optional hook for when text or the port has changed the backlight.
 * @responding_changed: Optional hook for when mo_responding() has changed.
 */
struct mo_part {
	const char *name;
	u64 needs;
	bool essential;
	void *(*add)(struct mo_display *mo);
	void (*remove)(void *data);
	bool (*key)(void *data, u8 code);
	void (*light_switched)(void *data, bool on);
	void (*responding_changed)(void *data);
};

/**
 * mo_display_get() - take a reference, which keeps every function here safe to call
 * @mo: the display
 */
void mo_display_get(struct mo_display *mo);

/**
 * mo_display_put() - drop a reference
 * @mo: the display
 */
void mo_display_put(struct mo_display *mo);

/**
 * mo_dev() - the device that has a display's properties, and is its parts' parent
 * @mo: the display
 *
 * Return: the device.
 */
struct device *mo_dev(const struct mo_display *mo);

/**
 * mo_id() - a display's number
 * @mo: the display
 *
 * Return: 0 for "lcd", 1 for "lcd1", and so on.
 */
int mo_id(const struct mo_display *mo);

/**
 * mo_name() - a display's name
 * @mo: the display
 *
 * Return: "lcd", "lcd1", and so on.
 */
const char *mo_name(const struct mo_display *mo);

/**
 * mo_caps() - a display's model and size, which never change while it has parts
 * @mo: the display
 *
 * Return: them.
 */
const struct mo_caps *mo_caps(const struct mo_display *mo);

/**
 * mo_has() - whether a display has something
 * @mo: the display
 * @features: MO_F_* bits
 *
 * Return: true if it has all of them.
 */
bool mo_has(const struct mo_display *mo, u64 features);

/**
 * mo_version() - a display's firmware
 * @mo: the display
 *
 * Return: its version byte, or 0 if it has never answered.
 */
u8 mo_version(const struct mo_display *mo);

/**
 * mo_type_byte() - what a display answers when it is asked for its type
 * @mo: the display
 *
 * Return: its last answer, or else its model's first, or 0 if it never gives one.
 */
u8 mo_type_byte(const struct mo_display *mo);

/**
 * mo_tty_channel() - the way in for programs that open the tty which a display is wired to
 * @mo: the display
 *
 * Return: what the transport gave to mo_display_set_tty_channel(), or NULL.
 */
struct mo_channel *mo_tty_channel(const struct mo_display *mo);

/**
 * mo_link_type() - what a display's link can do
 * @mo: the display
 *
 * Return: the kind of port, whose functions are the link's alone to call.
 */
const struct mo_link_type *mo_link_type(const struct mo_display *mo);

/**
 * mo_stopping() - whether a display is being detached, or has been
 * @mo: the display
 *
 * Return: true if so.
 */
bool mo_stopping(const struct mo_display *mo);

/**
 * mo_displays_init() - prepare what all displays share
 * @parts: The parts, in the order of registering. NULL stands for one that is not built.
 * @count: their number, at most MO_PARTS_MAX
 *
 * Return: 0 or -ENOMEM.
 */
int mo_displays_init(const struct mo_part *const *parts, unsigned int count);

/**
 * mo_displays_exit() - undo mo_displays_init(), once every display is detached
 */
void mo_displays_exit(void);

/**
 * mo_display_new() - make a display, to which nothing is sent yet
 * @dev: the device that has its properties, and is its parts' parent
 * @name: the name of its model; NULL or any other name means "ask the display"
 * @type: the kind of port
 * @context: the transport's data for the functions of @type
 * @setting: the port's speed, or the display's address
 *
 * Return: the display with one reference, or an ERR_PTR().
 */
struct mo_display *mo_display_new(struct device *dev, const char *name,
				  const struct mo_link_type *type, void *context, u32 setting);

/**
 * mo_display_name_by_tty() - take the model that the model= parameter gives for a tty, if any
 * @mo: the display, which has no name and is not attached yet
 * @tty: the name of the tty that it is wired to
 */
void mo_display_name_by_tty(struct mo_display *mo, const char *tty);

/**
 * mo_display_set_tty_channel() - have programs served that open the display's own tty
 * @mo: the display, which is not attached yet
 * @channel: their way in, which must last until the display is detached
 */
void mo_display_set_tty_channel(struct mo_display *mo, struct mo_channel *channel);

/**
 * mo_display_attach() - start driving a display whose port is open
 * @mo: the display
 * @wait: ask it now, so that the parts of one that is there exist on return
 *
 * A display that is silent or unknown is no error, and is asked again later.
 *
 * Return: 0, or an error, after which it is detached.
 */
int mo_display_attach(struct mo_display *mo, bool wait);

/**
 * mo_display_receive() - hand over bytes that the display has pushed, in any context
 * @mo: the display
 * @bytes: the bytes
 * @len: their number
 */
void mo_display_receive(struct mo_display *mo, const u8 *bytes, size_t len);

/**
 * mo_display_detach() - remove its parts, send what is left, and let go of the port
 * @mo: the display
 *
 * Nothing calls the transport afterwards, but mo_display_receive() stays safe
 * until the last reference goes. A second call does nothing.
 */
void mo_display_detach(struct mo_display *mo);

struct device;

#define MO_UNSET		U32_MAX
#define MO_DEBOUNCE_MAX_MS	1671
#define MO_DEBOUNCE_UNIT_US	6554
#define MO_POLL_MAX_MS		10000
#define MO_FIRST_GPO_MAX	(2 * MO_INDICATORS + 1)

enum mo_header { MO_HEADER_UNCHANGED, MO_HEADER_KEYPAD, MO_HEADER_GPO, MO_HEADER_MODES };

extern const char *const mo_charset_names[MO_CHARSETS];
extern const char *const mo_header_names[MO_HEADER_MODES];
extern const char *const mo_color_names[MO_COLORS];

/**
 * struct mo_safe_values - the values that outputs fall back to, with bit n for line n
 * @lines: the lines that have one; the others keep whatever they were last set to
 * @on: those of them whose value is 1
 * @count: how many lines the user has listed
 */
struct mo_safe_values {
	unsigned long lines;
	unsigned long on;
	unsigned int count;
};

/**
 * struct mo_config - a device's properties; a number that is absent is MO_UNSET
 * @cols: display-width-chars
 * @rows: display-height-chars
 * @debounce_ms: debounce-delay-ms
 * @poll_ms: poll-interval
 * @first_gpo: matrix-orbital,first-gpo
 * @charset: matrix-orbital,charset, as an enum mo_charset
 * @header: matrix-orbital,header-mode, as an enum mo_header
 * @safe: matrix-orbital,gpo-safe
 * @led_map: matrix-orbital,led-map, or its default
 * @brightness_reversed: matrix-orbital,brightness-reversed
 * @separate_gpos: matrix-orbital,separate-gpos
 * @old_firmware: matrix-orbital,old-firmware
 */
struct mo_config {
	u32 cols;
	u32 rows;
	u32 debounce_ms;
	u32 poll_ms;
	u32 first_gpo;
	u32 charset;
	u32 header;
	struct mo_safe_values safe;
	u8 led_map[MO_COLORS];
	bool brightness_reversed;
	bool separate_gpos;
	bool old_firmware;
};

/**
 * mo_read_config() - read and check the properties that need no model
 * @dev: the device
 * @config: the result
 *
 * Return: 0, or -EINVAL after a message that names the property.
 */
int mo_read_config(struct device *dev, struct mo_config *config);

/**
 * mo_read_number() - read an optional number
 * @dev: the device
 * @name: the property
 * @min: its least value
 * @max: its greatest
 * @value: the result, untouched if the property is absent
 *
 * Return: 0, or -EINVAL after a message that names the property.
 */
int mo_read_number(struct device *dev, const char *name, u32 min, u32 max, u32 *value);

/**
 * mo_parse_led_map() - parse four colours, each named once
 * @text: the words
 * @map: the colour for each state of a pair of outputs, the odd one in bit 0
 *
 * Return: 0 or -EINVAL.
 */
int mo_parse_led_map(const char *text, u8 *map);

/**
 * mo_parse_safe_values() - parse the words 0, 1 and keep, with blanks or commas between them
 * @text: the words, of which there may be none
 * @safe: gets them for the lines after those that it has already
 *
 * Return: 0 or -EINVAL.
 */
int mo_parse_safe_values(const char *text, struct mo_safe_values *safe);

/**
 * mo_responding() - whether a display is there
 * @mo: the display
 *
 * Return: true if it answered when it was last asked what it is.
 */
bool mo_responding(struct mo_display *mo);

/**
 * mo_get_refresh_interval() - the time between refreshes
 * @mo: the display
 *
 * Return: the time in milliseconds, or 0 for never.
 */
unsigned int mo_get_refresh_interval(struct mo_display *mo);

/**
 * mo_set_refresh_interval() - change the time between refreshes
 * @mo: the display
 * @ms: the time, or 0 for never
 */
void mo_set_refresh_interval(struct mo_display *mo, unsigned int ms);

#define MO_VFD_LEVELS		4
#define MO_BEEP_UNIT_MS		100

/* In the order in which they are sent. */
enum mo_setting {
	MO_SET_MODES,		/* what the driver itself relies on; no value */
	MO_SET_HEADER,		/* outputs.h has the value */
	MO_SET_OLDER_GPOS,	/* and these: lines that an indicator may have overridden */
	MO_SET_BRIGHTNESS,	/* light.h decides this */
	MO_SET_COLOR,		/* and this, which has three bytes of its own */
	MO_SET_LIGHT,		/* 1 for on; and this */
	MO_SET_HANG_TIMER,	/* minutes that the light outlasts the host, or 0 for ever */
	MO_SET_CONTRAST,
	MO_SET_KEY_LIGHT,
	MO_SET_DEBOUNCE,
	MO_SET_KEY_BEEP,
	MO_SET_INDICATOR,	/* three of these, each an enum mo_color */
	MO_SET_GPOS = MO_SET_INDICATOR + MO_INDICATORS,	/* the other lines */
	MO_SET_BEEP,		/* its length; sent once a bell */
	MO_SETTINGS
};

#define MO_SET_INDICATORS	GENMASK(MO_SET_GPOS - 1, MO_SET_INDICATOR)

/**
 * mo_get() - read a setting
 * @mo: the display
 * @which: the setting
 *
 * Return: its value, which is the factory's until a user sets it.
 */
u8 mo_get(struct mo_display *mo, enum mo_setting which);

/**
 * mo_is_set() - whether a user has set a setting
 * @mo: the display
 * @which: the setting
 *
 * Return: false while the display is left to its own value.
 */
bool mo_is_set(struct mo_display *mo, enum mo_setting which);

/**
 * mo_set() - change a setting and have it sent, from any context
 * @mo: the display
 * @which: the setting
 * @value: its value
 */
void mo_set(struct mo_display *mo, enum mo_setting which, u8 value);

/**
 * mo_set_debounce() - mo_set() for the debounce time
 * @mo: the display
 * @ms: the time, which is rounded to the display's units
 */
void mo_set_debounce(struct mo_display *mo, unsigned int ms);

/**
 * mo_set_beep_length() - set how long a beep is, without beeping
 * @mo: the display
 * @ms: the time, which is rounded to MO_BEEP_UNIT_MS
 */
void mo_set_beep_length(struct mo_display *mo, unsigned int ms);

/**
 * mo_beep() - have the buzzer beep once, from any context
 * @mo: the display
 */
void mo_beep(struct mo_display *mo);

/**
 * mo_brightness_reversed() - which way a VFD counts its levels
 * @mo: the display
 *
 * Return: true if 0 is taken to be the dimmest, against the manuals.
 */
bool mo_brightness_reversed(struct mo_display *mo);

/**
 * mo_reverse_brightness() - say which way a VFD counts, and have its level sent again
 * @mo: the display
 * @reversed: as from mo_brightness_reversed()
 */
void mo_reverse_brightness(struct mo_display *mo, bool reversed);

/**
 * mo_vfd_level() - the level that a VFD's argument stands for
 * @mo: the display
 * @code: the argument, below MO_VFD_LEVELS
 *
 * Return: from 1, the dimmest, to MO_VFD_LEVELS.
 */
u8 mo_vfd_level(struct mo_display *mo, u8 code);

/**
 * mo_keys_shared() - who gets keys while a program reads the port
 * @mo: the display
 *
 * Return: true if the input device gets them too.
 */
bool mo_keys_shared(struct mo_display *mo);

/**
 * mo_share_keys() - choose who gets keys while a program reads the port
 * @mo: the display
 * @shared: as from mo_keys_shared()
 */
void mo_share_keys(struct mo_display *mo, bool shared);

/**
 * mo_get_led_map() - read how the indicators are wired
 * @mo: the display
 * @map: room for MO_COLORS bytes, as from mo_parse_led_map()
 */
void mo_get_led_map(struct mo_display *mo, u8 *map);

/**
 * mo_set_led_map() - say how the indicators are wired, and have them sent again
 * @mo: the display
 * @map: as from mo_parse_led_map()
 */
void mo_set_led_map(struct mo_display *mo, const u8 *map);

/**
 * mo_indicator_outputs() - how a pair of outputs shows a colour
 * @mo: the display
 * @color: the colour
 *
 * Return: the odd output in bit 0, the even one in bit 1.
 */
u8 mo_indicator_outputs(struct mo_display *mo, enum mo_color color);

/**
 * mo_light_level() - the brightness that the user wants
 * @mo: the display
 *
 * Return: the level, 0 for dark.
 */
u8 mo_light_level(struct mo_display *mo);

/**
 * mo_light_set() - set the brightness
 * @mo: the display
 * @level: the level, 0 for dark
 * @blanked: the light is to be off whatever the level
 */
void mo_light_set(struct mo_display *mo, u8 level, bool blanked);

/**
 * mo_light_dim() - set the brightness, and leave the backlight on or off as it is
 * @mo: the display, during an edit of its text
 * @level: the level; an LCD's may be 0, its dimmest
 */
void mo_light_dim(struct mo_display *mo, u8 level);

/**
 * mo_light_switch() - turn the backlight off, or on at the level that it last had
 * @mo: the display, during an edit of its text
 * @on: which
 */
void mo_light_switch(struct mo_display *mo, bool on);

/**
 * mo_light_color() - set the colour, from any context
 * @mo: the display
 * @rgb: Red, green and blue. Black only switches the light off, so that blinking
 *	does not wear out a display that stores each colour. NULL undoes black, and
 *	leaves the colour as it is.
 */
void mo_light_color(struct mo_display *mo, const u8 *rgb);

/**
 * mo_light_flash() - turn the backlight on for a few seconds
 * @mo: the display
 */
void mo_light_flash(struct mo_display *mo);

/**
 * mo_light_timeout() - how long the backlight lasts after a key
 * @mo: the display
 *
 * Return: the time in seconds, or 0 for ever.
 */
unsigned int mo_light_timeout(struct mo_display *mo);

/**
 * mo_light_set_timeout() - set how long the backlight lasts after a key
 * @mo: the display
 * @seconds: the time, or 0 for ever
 */
void mo_light_set_timeout(struct mo_display *mo, unsigned int seconds);

/**
 * mo_light_set_hang_timeout() - have the display put its light out if the host hangs
 * @mo: the display
 * @minutes: after how long, or 0 for never
 */
void mo_light_set_hang_timeout(struct mo_display *mo, u8 minutes);

/**
 * mo_text_get() - copy the screen as the last edit left it
 * @mo: the display
 * @copy: the result
 */
void mo_text_get(struct mo_display *mo, struct mo_screen *copy);

/**
 * mo_text_begin() - start an edit, once no other writer is in one
 * @mo: the display
 * @draft: gets a copy of the screen, for the caller to change
 *
 * Committing it ends whatever the display showed before the driver had it.
 */
void mo_text_begin(struct mo_display *mo, struct mo_screen *draft);

/**
 * mo_text_begin_piece() - mo_text_begin() for a program that believes it has a bare display
 * @mo: the display
 * @draft: as there
 *
 * Cells that it has not written stay as the display has them. It may send a frame in
 * many writes, so drawing waits a moment for more.
 */
void mo_text_begin_piece(struct mo_display *mo, struct mo_screen *draft);

/**
 * mo_text_commit() - end an edit, and have the result drawn if it looks different
 * @mo: the display
 * @draft: the changed copy
 */
void mo_text_commit(struct mo_display *mo, struct mo_screen *draft);

/**
 * mo_text_cancel() - end an edit, and keep nothing of it
 * @mo: the display
 *
 * The edit may have cut long lines, but must not have written or scrolled any.
 */
void mo_text_cancel(struct mo_display *mo);

/**
 * mo_text_mode() - how written bytes are read
 * @mo: the display
 *
 * Return: the mode.
 */
enum mo_mode mo_text_mode(struct mo_display *mo);

/**
 * mo_text_set_mode() - choose how written bytes are read
 * @mo: the display
 * @mode: the mode
 */
void mo_text_set_mode(struct mo_display *mo, enum mo_mode mode);

/**
 * mo_text_charset() - which ROM the display is taken to have
 * @mo: the display
 *
 * Return: the ROM.
 */
enum mo_charset mo_text_charset(struct mo_display *mo);

/**
 * mo_text_set_charset() - say which ROM the display has, and have the text drawn for it
 * @mo: the display
 * @charset: the ROM
 */
void mo_text_set_charset(struct mo_display *mo, enum mo_charset charset);

/**
 * mo_flush() - wait until the display has been sent all text and settings so far
 * @mo: the display
 *
 * Return: 0 or the link's error.
 */
int mo_flush(struct mo_display *mo);

/**
 * mo_get_scroll_step() - read the ticker's pace
 * @mo: the display
 *
 * Return: the time between two steps in milliseconds, or 0 if there are none.
 */
unsigned int mo_get_scroll_step(struct mo_display *mo);

/**
 * mo_set_scroll_step() - set the ticker's pace, from now on
 * @mo: the display
 * @ms: as from mo_get_scroll_step()
 */
void mo_set_scroll_step(struct mo_display *mo, unsigned int ms);

/**
 * mo_output_hold() - reserve a line, so that the header stays as it is
 * @mo: the display
 * @line: the line
 * @held: false to let go of it, which switches it to its safe value if it has one
 *
 * Return: 0, -EBUSY if the pins may be scanning a keypad, or as mo_output_set().
 */
int mo_output_hold(struct mo_display *mo, unsigned int line, bool held);

/**
 * mo_output_set() - switch a line, and wait until the display has been sent that
 * @mo: the display
 * @line: the line
 * @on: which way
 *
 * After an error the wish stands, and is sent when the display is back.
 *
 * Return: 0, -EIO while a display that used to answer is missing, or the link's error.
 */
int mo_output_set(struct mo_display *mo, unsigned int line, bool on);

/**
 * mo_output_set_if_free() - mo_output_set() for a user who does not hold the line
 * @mo: the display
 * @line: the line
 * @on: which way
 *
 * Return: as there, -EBUSY if another holds it or its pin scans a keypad, or -EPERM if
 * it has a safe value.
 */
int mo_output_set_if_free(struct mo_display *mo, unsigned int line, bool on);

/**
 * mo_output_get() - what a line was last set to
 * @mo: the display
 * @line: the line
 *
 * Return: true for on.
 */
bool mo_output_get(struct mo_display *mo, unsigned int line);

/**
 * mo_output_state() - what the display has been told to make of a line
 * @mo: the display
 * @line: the line
 *
 * Return: 0 or 1, or -ENODATA if nobody has set it or the display is away.
 */
int mo_output_state(struct mo_display *mo, unsigned int line);

/**
 * mo_output_safe_value() - the value that a line has while nobody holds it
 * @mo: the display
 * @line: the line
 *
 * Return: 0 or 1, or -ENODATA if it keeps whatever it was last set to.
 */
int mo_output_safe_value(struct mo_display *mo, unsigned int line);

/**
 * mo_set_safe_values() - replace all safe values, and switch the lines that are free to them
 * @mo: the display
 * @safe: the values
 *
 * Return: -EINVAL for too many or -EBUSY if the pins scan a keypad, with nothing changed.
 * Otherwise the values stand, and the result is that of mo_output_set().
 */
int mo_set_safe_values(struct mo_display *mo, struct mo_safe_values *safe);

/**
 * mo_get_header() - what the shared header's pins are for
 * @mo: the display
 *
 * Return: the mode.
 */
enum mo_header mo_get_header(struct mo_display *mo);

/**
 * mo_set_header() - choose what the shared header's pins are for
 * @mo: the display
 * @header: the mode
 *
 * Return: 0, -EBUSY while a line is held or a safe value forbids it, or as mo_save().
 */
int mo_set_header(struct mo_display *mo, enum mo_header header);

/**
 * mo_get_first_output() - the display's number for line 0
 * @mo: the display
 *
 * Return: the number.
 */
u8 mo_get_first_output(struct mo_display *mo);

/**
 * mo_set_first_output() - say which number the display has for line 0
 * @mo: the display
 * @first: the number
 *
 * Return: 0, -EBUSY while a line is held, or -ENODEV.
 */
int mo_set_first_output(struct mo_display *mo, u8 first);

/**
 * mo_outputs_separate() - whether the user has said that no indicator shares a line
 * @mo: the display
 *
 * Return: true if so.
 */
bool mo_outputs_separate(struct mo_display *mo);

/**
 * mo_set_outputs_separate() - say whether the lines are known to be the header's alone
 * @mo: the display
 * @separate: true if they are
 */
void mo_set_outputs_separate(struct mo_display *mo, bool separate);

/**
 * mo_first_indicator_output() - where the pairs of outputs that drive the indicators begin
 * @mo: the display
 *
 * Return: the display's number for the first of them.
 */
u8 mo_first_indicator_output(struct mo_display *mo);

/**
 * mo_set_indicator() - mo_set() for an indicator, from any context
 * @mo: the display
 * @index: from 0
 * @color: its colour
 */
void mo_set_indicator(struct mo_display *mo, unsigned int index, enum mo_color color);

/* The things that are saved separately. */
enum mo_item {
	MO_ITEM_SCREEN,
	MO_ITEM_SETTINGS,
	MO_ITEM_COLOR,
	MO_ITEM_SIZE,
	MO_ITEM_LINK,
	MO_ITEM_KEY_CODES,
	MO_ITEM_CUSTOMER,
	MO_ITEM_SAVED_LOCK,
	MO_ITEM_GPO,		/* plus the output's number */
	MO_ITEM_GLYPH = MO_ITEM_GPO + MO_GPO_MAX + 1,	/* plus 8 * bank + slot */
	MO_ITEMS = MO_ITEM_GLYPH + MO_BANKS * MO_SLOTS
};

/*
 * These wait for the wire. Each returns 0 once the display has had time to save,
 * -EINVAL, -EPERM under a lock, -EAGAIN over the limit, or the link's error.
 */

/**
 * mo_save() - send a command that saves an item, unless it has just been saved
 * @mo: the display
 * @item: the item
 * @op: the command
 * @args: its arguments
 * @len: their number
 *
 * Return: 0 or an error.
 */
int mo_save(struct mo_display *mo, enum mo_item item, enum mo_op op, const u8 *args, size_t len);

/**
 * mo_save_settings() - keep the settings that users have set over a power cycle
 * @mo: the display
 *
 * Return: 0 or an error.
 */
int mo_save_settings(struct mo_display *mo);

/**
 * mo_save_speed() - move both ends of a serial link to another speed
 * @mo: the display
 * @baud: the speed
 *
 * Return: 0 or an error.
 */
int mo_save_speed(struct mo_display *mo, u32 baud);

/**
 * mo_save_address() - move the display to another I2C address, and follow it
 * @mo: the display
 * @address: the 7-bit address
 *
 * Return: 0 or an error; -EBUSY if it is in use.
 */
int mo_save_address(struct mo_display *mo, u8 address);

/**
 * mo_set_data_lock() - set the data lock
 * @mo: the display
 * @lock: MO_LOCK_* bits
 * @save: it also holds after a power cycle
 *
 * Return: 0 or an error.
 */
int mo_set_data_lock(struct mo_display *mo, u8 lock, bool save);

/**
 * mo_get_data_lock() - the data lock, as far as the driver has set it; this does not wait
 * @mo: the display
 *
 * Return: MO_LOCK_* bits.
 */
u8 mo_get_data_lock(struct mo_display *mo);

/**
 * mo_can_ask() - whether a question could be asked just now
 * @mo: the display
 *
 * Return: 0, -ENODEV, -EBUSY during suspend, or -ETIMEDOUT when out of step.
 */
int mo_can_ask(struct mo_display *mo);

/**
 * mo_start_listening() - have keys reach the key hooks, also where that takes polling
 * @mo: the display
 */
void mo_start_listening(struct mo_display *mo);

/**
 * mo_stop_listening() - undo one mo_start_listening()
 * @mo: the display
 */
void mo_stop_listening(struct mo_display *mo);

/**
 * mo_onewire_command() - run a 1-Wire command, and wait for it
 * @mo: the display
 * @op: the command
 * @args: its arguments
 * @len: their number
 * @reply: for the packets or the bare bytes, or NULL if the command reads nothing
 *
 * Return: 0 or an error.
 */
int mo_onewire_command(struct mo_display *mo, enum mo_op op, const u8 *args, size_t len,
		       struct mo_reply *reply);

/**
 * mo_has_customer_data() - find out whether a display has customer data
 * @mo: the display, whose parts are being registered
 *
 * Return: true if it has just returned them. After a few failures it is not asked again.
 */
bool mo_has_customer_data(struct mo_display *mo);

/**
 * mo_read_customer() - read the customer data
 * @mo: the display
 * @data: room for MO_CUSTOMER_LEN bytes
 *
 * Return: 0 only if the display returned all of them.
 */
int mo_read_customer(struct mo_display *mo, u8 *data);

/**
 * mo_recall_customer() - the customer data, without the wire if they have been read before
 * @mo: the display
 * @data: room for MO_CUSTOMER_LEN bytes
 *
 * Return: 0, -EOPNOTSUPP if the display is not known to have any, or as mo_read_customer().
 */
int mo_recall_customer(struct mo_display *mo, u8 *data);

/**
 * mo_sound_buzzer() - beep once, whatever length the bell has, and wait until that is sent
 * @mo: the display
 * @length: in units of 100 ms
 *
 * Return: 0 or an error.
 */
int mo_sound_buzzer(struct mo_display *mo, u8 length);

/**
 * mo_reset() - reset the display, and wait until it has all its state back
 * @mo: the display
 *
 * Return: 0 or an error.
 */
int mo_reset(struct mo_display *mo);

void mo_text_lock(struct mo_display *mo);
void mo_text_unlock(struct mo_display *mo);

#endif
