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
	 .features = MO_F_162_12 | MO_F_LCD,
	 .keys = &mo_keys_12, .first_gpo = 1, .gpos = 7, .startup_len = 32)
/* The USB variant may answer 0x41, but so does a 20x4 model. */
MO_MODEL("vk162-12", .types = { 0x3b }, .cols = 16, .rows = 2,
	 .features = MO_F_162_12 | MO_F_VFD, .charset = MO_JAPANESE,
	 .keys = &mo_keys_12, .first_gpo = 1, .gpos = 7, .startup_len = 32)
MO_MODEL("lk204-7t-1u", .types = { 0x2b, 0x2c }, .cols = 20, .rows = 4,
	 .features = MO_F_7T | MO_F_LARGE | MO_F_ONEWIRE | MO_F_RGB | MO_F_GOTO_WRAPS |
		     MO_F_LIGHT_DELAY | MO_F_QUICK_REPEAT,
	 .keys = &mo_keys_7, .first_gpo = 7, .gpos = 3, .startup_len = 80)
MO_MODEL("lk402-25", .types = { 0x4b, 0x76, 0x77 }, .cols = 40, .rows = 2,
	 .features = MO_F_MANUAL | MO_F_LCD | MO_F_KEY_CODES | MO_F_ONEWIRE | MO_F_ANY_SPEED,
	 .keys = &mo_keys_25, .first_gpo = 1, .gpos = 6, .startup_len = 80)

/*
 * The rest of the family gets only what all its revisions agree on. That leaves
 * out the outputs: an early LK202-25 manual swaps "on" and "off". Remember is the
 * exception: most revisions have it, and left on it would wear them out.
 */
MO_MODEL("lk202-25", .types = { 0x08, 0x55 }, .cols = 20, .rows = 2,
	 .features = MO_F_REMEMBER | MO_F_LCD | MO_F_WRAP | MO_F_KEYPAD, .keys = &mo_keys_25)
MO_MODEL("vk202-25", .types = { 0x0e, 0x56 }, .cols = 20, .rows = 2,
	 .features = MO_F_REMEMBER | MO_F_VFD | MO_F_WRAP | MO_F_KEYPAD, .keys = &mo_keys_25,
	 .charset = MO_JAPANESE)
MO_MODEL("lk204-25", .types = { 0x09, 0x57 }, .cols = 20, .rows = 4,
	 .features = MO_F_REMEMBER | MO_F_LCD | MO_F_WRAP | MO_F_KEYPAD, .keys = &mo_keys_25)
MO_MODEL("vk204-25", .types = { 0x0f, 0x58 }, .cols = 20, .rows = 4,
	 .features = MO_F_REMEMBER | MO_F_VFD | MO_F_WRAP | MO_F_KEYPAD, .keys = &mo_keys_25,
	 .charset = MO_JAPANESE)
MO_MODEL("vk402-25", .types = { 0x4c }, .cols = 40, .rows = 2,
	 .features = MO_F_REMEMBER | MO_F_VFD | MO_F_KEYPAD, .keys = &mo_keys_25,
	 .charset = MO_JAPANESE)
MO_MODEL("lk402-12", .types = { 0x33 }, .cols = 40, .rows = 2,
	 .features = MO_F_REMEMBER | MO_F_LCD)
MO_MODEL("vk402-12", .types = { 0x49 }, .cols = 40, .rows = 2,
	 .features = MO_F_REMEMBER | MO_F_VFD, .charset = MO_JAPANESE)

#undef MO_MODEL
