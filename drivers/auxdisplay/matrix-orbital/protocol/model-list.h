/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The models: a name, then the fields of struct mo_model.
 *
 * The model table, the compatibles and the I2C ids are all made from these rows.
 * Each defines MO_MODEL() and then includes this file, which undefines it again.
 */

MO_MODEL("lk162b-7t", .types = { 0x32, 0x3f }, .cols = 16, .rows = 2,
	 .features = MO_F_7T | MO_F_LED_COMMAND | MO_F_GPO_UNSURE | MO_F_BUZZER |
		     MO_F_RESET | MO_F_ANY_SPEED,
	 .keys = &mo_keys_7, .first_gpo = 1, .gpos = 2,
	 /* Its manual says 80. If 32 is right, the surplus prints as blanks. */
	 .startup_len = 80)
MO_MODEL("lk162-12", .types = { 0x34, 0x40 }, .cols = 16, .rows = 2,
	 .features = MO_F_162_12 | MO_F_LCD, .old_lacks = MO_F_NEWER,
	 .keys = &mo_keys_12, .first_gpo = 1, .gpos = 7, .startup_len = 32)
/* The USB variant may answer 0x41, but so does a 20x4 model. */
MO_MODEL("vk162-12", .types = { 0x3b }, .cols = 16, .rows = 2,
	 .features = MO_F_162_12 | MO_F_VFD, .old_lacks = MO_F_NEWER,
	 .keys = &mo_keys_12, .first_gpo = 1, .gpos = 7, .startup_len = 32, .charset = MO_JAPANESE)
MO_MODEL("lk204-7t-1u", .types = { 0x2b, 0x2c }, .cols = 20, .rows = 4,
	 .features = MO_F_7T | MO_F_LARGE | MO_F_ONEWIRE | MO_F_RGB | MO_F_GOTO_WRAPS |
		     MO_F_LIGHT_DELAY | MO_F_QUICK_REPEAT,
	 .keys = &mo_keys_7, .first_gpo = 7, .gpos = 3, .startup_len = 80)
MO_MODEL("lk402-25", .types = { 0x4b, 0x76, 0x77 }, .cols = 40, .rows = 2,
	 .features = MO_F_MANUAL | MO_F_LCD | MO_F_KEY_CODES | MO_F_ONEWIRE | MO_F_ANY_SPEED,
	 .keys = &mo_keys_25, .first_gpo = 1, .gpos = 6, .startup_len = 80)

/*
 * The rest of the family gets only what some source gives it. An early LK202-25 manual
 * swaps the outputs' "on" and "off". A keypad whose codes are unknown is taken for a
 * part of the 5x5 one, as those of all the models above are.
 */
MO_MODEL("lk202-25", .types = { 0x08, 0x55 }, .cols = 20, .rows = 2,
	 .features = MO_F_20_25 | MO_F_LCD, .old_lacks = MO_F_NEWER | MO_F_GPO,
	 .keys = &mo_keys_25, .first_gpo = 1, .gpos = 6)
MO_MODEL("vk202-25", .types = { 0x0e, 0x56 }, .cols = 20, .rows = 2,
	 .features = MO_F_20_25 | MO_F_VFD, .old_lacks = MO_F_NEWER,
	 .keys = &mo_keys_25, .first_gpo = 1, .gpos = 6, .charset = MO_JAPANESE)
MO_MODEL("lk204-25", .types = { 0x09, 0x57, 0x59, 0x35 }, .cols = 20, .rows = 4,
	 .features = MO_F_20_25 | MO_F_LCD, .old_lacks = MO_F_NEWER | MO_F_GPO,
	 .keys = &mo_keys_25, .first_gpo = 1, .gpos = 6)
MO_MODEL("vk204-25", .types = { 0x0f, 0x58, 0x5a }, .cols = 20, .rows = 4,
	 .features = MO_F_20_25 | MO_F_VFD | MO_F_ONEWIRE, .old_lacks = MO_F_NEWER,
	 .keys = &mo_keys_25, .first_gpo = 1, .gpos = 6, .charset = MO_JAPANESE)
MO_MODEL("vk402-25", .types = { 0x4c }, .cols = 40, .rows = 2,
	 .features = MO_F_SIBLING | MO_F_VFD, .keys = &mo_keys_25, .charset = MO_JAPANESE)
MO_MODEL("lk402-12", .types = { 0x33 }, .cols = 40, .rows = 2,
	 .features = MO_F_SIBLING | MO_F_LCD, .keys = &mo_keys_25)
MO_MODEL("vk402-12", .types = { 0x49 }, .cols = 40, .rows = 2,
	 .features = MO_F_SIBLING | MO_F_VFD, .keys = &mo_keys_25, .charset = MO_JAPANESE)
MO_MODEL("lk404-25", .types = { 0x73, 0x74, 0x75 }, .cols = 40, .rows = 4,
	 .features = MO_F_VENDOR | MO_F_LCD | MO_F_KEYPAD, .keys = &mo_keys_25)
MO_MODEL("lk162-4t", .types = { 0x3c, 0x3e }, .cols = 16, .rows = 2,
	 .features = MO_F_VENDOR | MO_F_LCD | MO_F_KEYPAD, .keys = &mo_keys_25)
/* No source gives the codes of these two models' keys, which are more than 25. */
MO_MODEL("lk404-55", .types = { 0x0a }, .cols = 40, .rows = 4, .features = MO_F_VENDOR | MO_F_LCD)
MO_MODEL("lk404-at", .types = { 0x31 }, .cols = 40, .rows = 4, .features = MO_F_VENDOR | MO_F_LCD)

MO_MODEL("ok162-12", .types = { 0x10, 0x2d }, .cols = 16, .rows = 2,
	 .features = MO_F_VENDOR | MO_F_DIMMER | MO_F_KEYPAD,
	 .keys = &mo_keys_12, .charset = MO_JAPANESE)
MO_MODEL("ok202-25", .types = { 0x11, 0x2e }, .cols = 20, .rows = 2,
	 .features = MO_F_VENDOR | MO_F_DIMMER | MO_F_KEYPAD | MO_F_ONEWIRE,
	 .keys = &mo_keys_25, .charset = MO_JAPANESE)
MO_MODEL("ok204-25", .types = { 0x12, 0x2f, 0x30 }, .cols = 20, .rows = 4,
	 .features = MO_F_VENDOR | MO_F_DIMMER | MO_F_KEYPAD,
	 .keys = &mo_keys_25, .charset = MO_JAPANESE)

MO_MODEL("lk202-24-usb", .types = { 0x36 }, .cols = 20, .rows = 2,
	 .features = MO_F_24_USB | MO_F_LCD | MO_F_ONEWIRE,
	 .keys = &mo_keys_24, .first_gpo = 1, .gpos = 6)
/* One of these has printed the VFD's brightness command as text. */
MO_MODEL("vk202-24-usb", .types = { 0x37 }, .cols = 20, .rows = 2,
	 .features = MO_F_24_USB | MO_F_ONEWIRE,
	 .keys = &mo_keys_24, .first_gpo = 1, .gpos = 6, .charset = MO_JAPANESE)
MO_MODEL("pk202-24-usb", .types = { 0x42 }, .cols = 20, .rows = 2,
	 .features = MO_F_24_USB | MO_F_ONEWIRE,
	 .keys = &mo_keys_24, .first_gpo = 1, .gpos = 6, .charset = MO_JAPANESE)
MO_MODEL("lk204-24-usb", .types = { 0x38 }, .cols = 20, .rows = 4,
	 .features = MO_F_24_USB | MO_F_LCD, .keys = &mo_keys_24, .first_gpo = 1, .gpos = 6)
MO_MODEL("vk204-24-usb", .types = { 0x39 }, .cols = 20, .rows = 4,
	 .features = MO_F_24_USB | MO_F_VFD,
	 .keys = &mo_keys_24, .first_gpo = 1, .gpos = 6, .charset = MO_JAPANESE)

MO_MODEL("lcd0821", .types = { 0x01 }, .cols = 8, .rows = 2, .first_gpo = 1, .gpos = 1,
	 .features = MO_F_SERIES | MO_F_LCD, .old_lacks = MO_F_NEWER | MO_F_REMEMBER)
MO_MODEL("lcd1641", .types = { 0x04 }, .cols = 16, .rows = 4, .first_gpo = 1, .gpos = 1,
	 .features = MO_F_SERIES | MO_F_LCD, .old_lacks = MO_F_NEWER | MO_F_REMEMBER)
MO_MODEL("lcd2021", .types = { 0x02, 0x03 }, .cols = 20, .rows = 2, .first_gpo = 1, .gpos = 1,
	 .features = MO_F_SERIES | MO_F_LCD, .old_lacks = MO_F_NEWER | MO_F_REMEMBER)
MO_MODEL("lcd2041", .types = { 0x05 }, .cols = 20, .rows = 4, .first_gpo = 1, .gpos = 1,
	 .features = MO_F_SERIES | MO_F_LCD, .old_lacks = MO_F_NEWER | MO_F_REMEMBER)
MO_MODEL("lcd4021", .types = { 0x06 }, .cols = 40, .rows = 2, .first_gpo = 1, .gpos = 1,
	 .features = MO_F_SERIES | MO_F_LCD, .old_lacks = MO_F_NEWER | MO_F_REMEMBER)
MO_MODEL("lcd4041", .types = { 0x07 }, .cols = 40, .rows = 4, .first_gpo = 1, .gpos = 1,
	 .features = MO_F_SERIES | MO_F_LCD, .old_lacks = MO_F_NEWER | MO_F_REMEMBER)
MO_MODEL("vfd2021", .types = { 0x0b }, .cols = 20, .rows = 2, .first_gpo = 1, .gpos = 1,
	 .features = MO_F_SERIES | MO_F_VFD, .old_lacks = MO_F_NEWER | MO_F_REMEMBER,
	 .charset = MO_JAPANESE)
MO_MODEL("vfd2041", .types = { 0x0c }, .cols = 20, .rows = 4, .first_gpo = 1, .gpos = 1,
	 .features = MO_F_SERIES | MO_F_VFD, .old_lacks = MO_F_NEWER | MO_F_REMEMBER,
	 .charset = MO_JAPANESE)
MO_MODEL("vfd4021", .types = { 0x0d }, .cols = 40, .rows = 2, .first_gpo = 1, .gpos = 1,
	 .features = MO_F_SERIES | MO_F_VFD, .old_lacks = MO_F_NEWER | MO_F_REMEMBER,
	 .charset = MO_JAPANESE)

/* These names are too general to stand without the vendor's, as an I2C id does. */
#ifndef MO_PART_NUMBERS_ONLY

/* Each of these type bytes stands for a whole series, in many sizes. */
MO_MODEL("mos", .types = { 0x4f }, .features = MO_F_VENDOR | MO_F_LCD)
MO_MODEL("moi", .types = { 0x50 }, .features = MO_F_VENDOR | MO_F_LCD)
MO_MODEL("mou", .types = { 0x51, 0x53 }, .features = MO_F_VENDOR | MO_F_LCD)

/* Adafruit's USB and serial backpack, which reads nothing for 1.25 s after power-up. */
MO_MODEL("adafruit", .cols = 16, .rows = 2, .boot_ms = 1500, .charset = MO_JAPANESE,
	 .features = MO_F_GLYPHS | MO_F_LIGHT | MO_F_SCROLL | MO_F_STEPS | MO_F_LCD | MO_F_GPO |
		     MO_F_AUTOSAVE | MO_F_COLOR | MO_F_LEVEL_LIGHTS | MO_F_SIZE | MO_F_BANKS |
		     MO_F_CURSORS_TIED | MO_F_LINE_EDIT,
	 .first_gpo = 1, .gpos = 4)
/*
 * Any other board that imitates the protocol. Opening the serial port resets most of
 * them, and one whose panel is on I2C takes 1.3 ms for a character.
 */
MO_MODEL("generic", .cols = 16, .rows = 2, .boot_ms = 3000, .slow_rate = 700,
	 .features = MO_F_CURSORS_UNSURE, .charset = MO_ASCII)

#endif
#undef MO_MODEL
