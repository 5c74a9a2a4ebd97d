/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The commands. enum mo_op, the table and the check of arguments are all made from
 * these rows. Each defines MO_COMMAND() and then includes this file, which undefines
 * it again. The columns are:
 *
 * - the name, without MO_OP_
 * - the enum mo_op_kind, without MO_KIND_
 * - the MO_F_* bits that the display must have
 * - the opcode and any constant bytes that follow it, in parentheses
 * - the number of arguments, or MO_VARIABLE
 * - whether the manuals allow the len arguments in a[] for the display in caps
 *
 * The comments name the arguments. Columns, rows and outputs count from 1.
 */

/* A write to /dev/lcd can cause only these, and the switching of auto scroll. */
MO_COMMAND(TEXT, DRAW, 0, (), 1, mo_printable(a[0]))			/* ROM code or glyph slot */
MO_COMMAND(CLEAR, DRAW, 0, (0x58), 0, true)
MO_COMMAND(HOME, DRAW, 0, (0x48), 0, true)
MO_COMMAND(BACK, DRAW, MO_F_STEPS, (0x4c), 0, true)
MO_COMMAND(FORWARD, DRAW, MO_F_STEPS, (0x4d), 0, true)
MO_COMMAND(GOTO, DRAW, 0, (0x47), 2, mo_valid_position(caps, a))	/* column, row */
MO_COMMAND(UNDERLINE_ON, DRAW, 0, (0x4a), 0, true)
MO_COMMAND(UNDERLINE_OFF, DRAW, 0, (0x4b), 0, true)
MO_COMMAND(BLOCK_ON, DRAW, 0, (0x53), 0, true)
MO_COMMAND(BLOCK_OFF, DRAW, 0, (0x54), 0, true)
MO_COMMAND(GLYPH, DRAW, MO_F_GLYPHS, (0x4e), 9, mo_valid_glyph(a))	/* slot, pixels[8] */
MO_COMMAND(LOAD_BANK, DRAW, MO_F_BANKS, (0xc0), 1, a[0] < MO_BANKS)
MO_COMMAND(INIT_HBAR, DRAW, MO_F_BARS, (0x68), 0, true)
MO_COMMAND(INIT_WIDE, DRAW, MO_F_BARS, (0x76), 0, true)
MO_COMMAND(INIT_NARROW, DRAW, MO_F_BARS, (0x73), 0, true)
MO_COMMAND(INIT_MEDIUM, DRAW, MO_F_MEDIUM, (0x6d), 0, true)
MO_COMMAND(INIT_LARGE, DRAW, MO_F_LARGE, (0x6e), 0, true)
MO_COMMAND(HBAR, DRAW, MO_F_BARS, (0x7c), 4,		/* column, row, leftwards, pixels */
	   mo_valid_position(caps, a) && a[2] <= 1 && a[3] <= MO_HBAR_MAX)
MO_COMMAND(VBAR, DRAW, MO_F_BARS, (0x3d), 2,		/* column, pixels */
	   mo_within(a[0], 1, caps->cols) && a[1] <= caps->rows * MO_GLYPH_ROWS)
MO_COMMAND(MEDIUM, DRAW, MO_F_MEDIUM, (0x6f), 3,	/* row, column, digit */
	   mo_within(a[0], 1, caps->rows - 1) && mo_within(a[1], 1, caps->cols) && a[2] <= 9)
MO_COMMAND(LARGE, DRAW, MO_F_LARGE, (0x23), 2,		/* column, digit */
	   mo_within(a[0], 1, caps->cols) && a[1] <= 9)

MO_COMMAND(SCROLL_ON, SET, MO_F_SCROLL, (0x51), 0, true)
MO_COMMAND(SCROLL_OFF, SET, MO_F_SCROLL, (0x52), 0, true)
MO_COMMAND(WRAP_ON, SET, MO_F_WRAP, (0x43), 0, true)
MO_COMMAND(REPLY_TO, SET, MO_F_REPLY_ROUTE, (0xa0), 1, a[0] <= 1)	/* enum mo_reply_route */
MO_COMMAND(KEYS_PUSHED, SET, MO_F_KEYPAD, (0x41), 0, true)
MO_COMMAND(KEYS_POLLED, SET, MO_F_KEYPAD, (0x4f), 0, true)
MO_COMMAND(KEYS_CLEAR, SET, MO_F_KEYPAD, (0x45), 0, true)
MO_COMMAND(KEY_MODE, SET, MO_F_KEYPAD, (0x7e), 1, a[0] <= 1)	/* 0 repeats, 1 sends releases */
MO_COMMAND(DEBOUNCE, SET, MO_F_KEYPAD, (0x55), 1, true)		/* units of 6.554 ms */
MO_COMMAND(KEY_LIGHT_OFF, SET, MO_F_KEY_LIGHT, (0x9b), 0, true)
MO_COMMAND(KEY_LIGHT, SET, MO_F_KEY_LIGHT, (0x9c), 1, true)	/* level */
/* The manuals disagree on what the minutes mean, except for 0. */
MO_COMMAND(LIGHT_ON, SET, MO_F_LIGHT, (0x42, 0), 0, true)
MO_COMMAND(LIGHT_TIMED, SET, MO_F_LIGHT, (0x42), 1,		/* minutes, from 1 */
	   !(caps->features & MO_F_LIGHT_DELAY) || a[0] <= MO_LIGHT_MINUTES_MAX)
MO_COMMAND(LIGHT_OFF, SET, MO_F_LIGHT, (0x46), 0, true)
MO_COMMAND(BRIGHTNESS, SET, MO_F_DIMMER, (0x99), 1, true)	/* level */
MO_COMMAND(VFD_DIM, SET, MO_F_VFD, (0x59), 1, a[0] <= 3)	/* 0 is the brightest */
MO_COMMAND(CONTRAST, SET, MO_F_CONTRAST, (0x50), 1, true)	/* level */
MO_COMMAND(COLOR, SET, MO_F_COLOR, (0xd0), 3, true)		/* red, green, blue */
MO_COMMAND(GPO_OFF, SET, MO_F_GPO, (0x56), 1, mo_valid_gpo(caps, a[0]))
MO_COMMAND(GPO_ON, SET, MO_F_GPO, (0x57), 1, mo_valid_gpo(caps, a[0]))
MO_COMMAND(ONLY_GPO_OFF, SET, MO_F_GPO | MO_F_GPO_ALONE, (0x56), 0, true)
MO_COMMAND(ONLY_GPO_ON, SET, MO_F_GPO | MO_F_GPO_ALONE, (0x57), 0, true)
MO_COMMAND(FAN_POWER, SET, MO_F_FANS, (0xc0), 2, mo_within(a[0], 1, MO_FANS))	/* fan, level */
MO_COMMAND(INDICATOR, SET, MO_F_LED_COMMAND, (0x5a), 2,		/* LED from 0, enum mo_color */
	   a[0] < MO_INDICATORS && a[1] < MO_COLORS)
MO_COMMAND(BEEP, SET, MO_F_BUZZER, (0x8c), 1, true)		/* units of 100 ms */
MO_COMMAND(KEY_BEEP, SET, MO_F_BUZZER, (0xb6), 1, a[0] <= 3)	/* bit 0 press, bit 1 release */

MO_COMMAND(POLL_KEY, ASK, MO_F_KEYPAD, (0x26), 0, true)
MO_COMMAND(READ_TYPE, ASK, MO_F_ANSWERS, (0x37), 0, true)
MO_COMMAND(READ_VERSION, ASK, MO_F_ANSWERS, (0x36), 0, true)
MO_COMMAND(READ_CUSTOMER, ASK, MO_F_STORE, (0x35), 0, true)
MO_COMMAND(READ_SERIAL, ASK, MO_F_LEGACY, (0x35), 0, true)
MO_COMMAND(FAN_SPEED, ASK, MO_F_FANS, (0xc1), 1, mo_within(a[0], 1, MO_FANS))
MO_COMMAND(W1_SEARCH, ASK, MO_F_ONEWIRE, (0xc8, 2), 0, true)
MO_COMMAND(W1_TRANSFER, ASK, MO_F_ONEWIRE, (0xc8, 1), MO_VARIABLE,
	   mo_valid_transfer(a, len))		/* flags, bits to send, bits to read, data[] */
MO_COMMAND(RESET, ASK, MO_F_RESET, (0xfd, 0x4d, 0x4f, 0x75, 0x6e), 0, true)

MO_COMMAND(REMEMBER, STORE, MO_F_REMEMBER, (0x93), 1, a[0] <= 1)
MO_COMMAND(HEADER_MODE, STORE, MO_F_HEADER_MODE, (0x25), 1, a[0] <= 1)	/* 0 keypad, 1 outputs */
MO_COMMAND(LOCK, STORE, MO_F_STORE, (0xca, 0xf5, 0xa0), 1, !(a[0] & ~MO_LOCK_MASK))
MO_COMMAND(SAVE_LOCK, STORE, MO_F_STORE, (0xcb, 0xf5, 0xa0), 1, !(a[0] & ~MO_LOCK_MASK))

MO_COMMAND(SAVE_ADDRESS, SAVE_LINK, MO_F_STORE, (0x33), 1,		/* 8-bit I2C address */
	   !(a[0] & 1) && mo_within(a[0] >> 1, MO_ADDRESS_MIN, MO_ADDRESS_MAX))
/* mo_encode_speed() gives the arguments of these two. */
MO_COMMAND(SAVE_SPEED, SAVE_LINK, MO_F_STORE, (0x39), 1, mo_valid_speed_code(a[0]))
MO_COMMAND(SAVE_DIVISOR, SAVE_LINK, MO_F_ANY_SPEED, (0xa4), 2,
	   mo_within(a[0] | a[1] << 8, MO_DIVISOR_MIN, MO_DIVISOR_MAX))

MO_COMMAND(SAVE_SCREEN, SAVE, MO_F_STORE, (0x40), MO_VARIABLE, mo_valid_screen(caps, a, len))
MO_COMMAND(SAVE_GLYPH, SAVE, MO_F_BANKS, (0xc1), 10,			/* bank, slot, pixels[8] */
	   a[0] < MO_BANKS && mo_valid_glyph(a + 1))
MO_COMMAND(SAVE_BOOT_GLYPH, SAVE, MO_F_STORE, (0xc2), 9, mo_valid_glyph(a))	/* as GLYPH */
MO_COMMAND(SAVE_GPO, SAVE, MO_F_STORE | MO_F_GPO, (0xc3), 2,		/* output, on */
	   mo_valid_gpo(caps, a[0]) && a[1] <= 1)
MO_COMMAND(SAVE_BRIGHTNESS, SAVE, MO_F_STORE | MO_F_DIMMER, (0x98), 1, true)
MO_COMMAND(SAVE_VFD_DIM, SAVE, MO_F_STORE | MO_F_VFD, (0x91), 1, a[0] <= 3)
MO_COMMAND(SAVE_CONTRAST, SAVE, MO_F_STORE | MO_F_CONTRAST, (0x91), 1, true)
MO_COMMAND(SAVE_COLOR, SAVE, MO_F_RGB, (0x82), 3, true)			/* red, green, blue */
MO_COMMAND(SAVE_SIZE, SAVE, MO_F_SIZE, (0xd1), 2,			/* columns, rows */
	   mo_within(a[0], 1, MO_STORED_COLS_MAX) && mo_within(a[1], 1, MO_MAX_ROWS))
MO_COMMAND(SAVE_KEY_CODES, SAVE, MO_F_KEYPAD | MO_F_KEY_CODES, (0xd5), MO_VARIABLE,
	   len == 2 * strlen(caps->model->keys->codes))			/* presses[], releases[] */
MO_COMMAND(SAVE_CUSTOMER, SAVE, MO_F_STORE, (0x34), MO_CUSTOMER_LEN, true)

MO_COMMAND(WRAP_OFF, UNSENT, MO_F_WRAP, (0x44), 0, true)
MO_COMMAND(REPEAT_OFF, UNSENT, MO_F_KEYPAD, (0x60), 0, true)
MO_COMMAND(SAVE_KEY_LIGHT, UNSENT, MO_F_KEY_LIGHT, (0x9d), 1, true)	/* level */
MO_COMMAND(SAVE_SERIAL, UNSENT, MO_F_LEGACY, (0x34), MO_SERIAL_LEN, true)
MO_COMMAND(FLOW_ON, UNSENT, MO_F_LEGACY, (0x3a), 2, true)		/* full, empty */
MO_COMMAND(FLOW_OFF, UNSENT, MO_F_LEGACY, (0x3b), 0, true)
MO_COMMAND(FAN_RATE, UNSENT, MO_F_FANS, (0xc4), 1, true)		/* of the pulses */
MO_COMMAND(SAVE_FAN_RATE, UNSENT, MO_F_FANS, (0xc5), 1, true)
MO_COMMAND(W1_OTHER, UNSENT, MO_F_ONEWIRE, (0xc8), 1, true)		/* an unknown subcommand */

#undef MO_COMMAND
