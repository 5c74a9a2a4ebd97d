/* SPDX-License-Identifier: GPL-2.0 */
/* What each display model is and has. */
#ifndef _MO_MODEL_H
#define _MO_MODEL_H

#include <linux/bits.h>
#include <linux/types.h>

#define MO_MAX_COLS		40
#define MO_MAX_ROWS		4
#define MO_MAX_CELLS		(MO_MAX_COLS * MO_MAX_ROWS)
#define MO_INDICATORS		3
#define MO_KEYS			25	/* whose presses are 'A' to 'Y' */

#define MO_F_CONTRAST		BIT_ULL(0)
#define MO_F_VFD		BIT_ULL(1)	/* four brightness levels */
#define MO_F_WRAP		BIT_ULL(2)	/* line wrap can be switched */
#define MO_F_STORE		BIT_ULL(3)	/* locks and saved settings */
#define MO_F_BANKS		BIT_ULL(4)	/* stored glyphs */
#define MO_F_MEDIUM		BIT_ULL(5)	/* digits two rows high */
#define MO_F_LARGE		BIT_ULL(6)	/* digits four rows high */
#define MO_F_KEYPAD		BIT_ULL(7)
#define MO_F_KEY_CODES		BIT_ULL(8)	/* the key table's length is known */
#define MO_F_KEY_LIGHT		BIT_ULL(9)
#define MO_F_INDICATORS		BIT_ULL(10)	/* three LEDs, each on two outputs */
#define MO_F_LED_COMMAND	BIT_ULL(11)	/* an indicator can be set by colour */
#define MO_F_GPO		BIT_ULL(12)
#define MO_F_GPO_UNSURE		BIT_ULL(13)	/* the header's output numbers are a guess */
#define MO_F_SHARED_HEADER	BIT_ULL(14)	/* keypad and outputs use the same pins */
#define MO_F_HEADER_MODE	BIT_ULL(15)	/* it must be told which of them are wired */
#define MO_F_BUZZER		BIT_ULL(16)
#define MO_F_RESET		BIT_ULL(17)
#define MO_F_ONEWIRE		BIT_ULL(18)
#define MO_F_RGB		BIT_ULL(19)
#define MO_F_ANY_SPEED		BIT_ULL(20)	/* the crystal is known: a divisor is safe */
#define MO_F_REMEMBER		BIT_ULL(21)	/* it may have been left saving settings */
#define MO_F_GOTO_WRAPS		BIT_ULL(22)	/* a position past a row starts the next */
#define MO_F_LIGHT_DELAY	BIT_ULL(23)	/* "on" counts minutes until on, not off */
#define MO_F_LOG_SCROLL		BIT_ULL(24)	/* it can be trusted to move a log up */
#define MO_F_DIMMER		BIT_ULL(25)	/* 256 brightness levels */
#define MO_F_ANSWERS		BIT_ULL(26)	/* it can be asked what it is */
#define MO_F_REPLY_ROUTE	BIT_ULL(27)	/* its replies can be sent to I2C */
#define MO_F_GLYPHS		BIT_ULL(28)
#define MO_F_BARS		BIT_ULL(29)	/* it draws bars itself */
#define MO_F_LIGHT		BIT_ULL(30)	/* the backlight can be switched */
#define MO_F_SCROLL		BIT_ULL(31)	/* auto scroll can be switched */
#define MO_F_STEPS		BIT_ULL(32)	/* the cursor can step back and forward */
#define MO_F_FLOWS		BIT_ULL(33)	/* text runs on into the row below */
#define MO_F_GPO_ALONE		BIT_ULL(34)	/* its one output has no number */
#define MO_F_FANS		BIT_ULL(35)	/* the banks' opcodes are about fans */
#define MO_F_AUTOSAVE		BIT_ULL(36)	/* it stores levels, colour and auto scroll */
#define MO_F_COLOR		BIT_ULL(37)	/* the backlight's colour can be set */
#define MO_F_LEVEL_LIGHTS	BIT_ULL(38)	/* a brightness or a colour undoes "off" */
#define MO_F_SIZE		BIT_ULL(39)	/* it stores the size of its panel */
#define MO_F_CURSORS_TIED	BIT_ULL(40)	/* hiding one cursor hides both */
#define MO_F_LINE_EDIT		BIT_ULL(41)	/* backspace and return erase */
#define MO_F_QUICK_REPEAT	BIT_ULL(42)	/* a key repeats after half a second */
#define MO_F_CURSORS_UNSURE	BIT_ULL(43)	/* hiding one cursor may hide both */
#define MO_F_LIGHT_TIMER	BIT_ULL(44)	/* it counts the minutes of "backlight on" */

#define MO_F_LCD		(MO_F_CONTRAST | MO_F_DIMMER)
/* What a display is taken to have while its model is unknown. */
#define MO_F_UNIDENTIFIED	(MO_F_ANSWERS | MO_F_REPLY_ROUTE)

#define MO_OLD_VERSION		0x4f	/* the last firmware of the first generation */
#define MO_STORED_COLS_MAX	20	/* with MO_F_SIZE; more corrupts its memory */

/* The character ROMs, and then the part of the Japanese one that no board translates. */
enum mo_charset { MO_EUROPEAN, MO_JAPANESE, MO_ASCII, MO_CHARSETS };

#define MO_ROMS			MO_ASCII

/**
 * struct mo_keys - a keypad's layout
 * @codes: the byte that each position sends on a press, by rows
 * @linux_keys: default key for each position, 0 where none is fitted;
 *	NULL numbers them from KEY_MACRO1
 * @rows: rows of the matrix
 * @cols: columns of the matrix
 */
struct mo_keys {
	const char *codes;
	const u16 *linux_keys;
	u8 rows;
	u8 cols;
};

/**
 * struct mo_model - one row of the model table
 * @name: as in the compatible and the I2C id
 * @keys: the keypad, with MO_F_KEYPAD
 * @features: MO_F_* bits
 * @old_lacks: those that its units with old firmware lack, or may; 0 if there are none
 * @charset: the character ROM that it is most likely to have
 * @boot_ms: for how long it may be deaf after its port has been opened
 * @slow_rate: the bytes a second that it keeps up with, or 0 for as many as any other
 * @types: its variants' answers to "read module type", padded with 0
 * @cols: characters in a row, or 0 if it comes in any size
 * @rows: rows of text
 * @first_gpo: number of the first output on the header
 * @gpos: outputs on the header
 * @startup_len: bytes that the start-up screen command must carry
 */
struct mo_model {
	const char *name;
	const struct mo_keys *keys;
	u64 features;
	u64 old_lacks;
	enum mo_charset charset;
	u16 boot_ms;
	u16 slow_rate;
	u8 types[4];
	u8 cols;
	u8 rows;
	u8 first_gpo;
	u8 gpos;
	u8 startup_len;
};

/**
 * struct mo_rival - another product that some source gives one of the models' type bytes to
 * @type: the byte
 * @product: what its label says
 * @choice: the entry for model= that comes nearest to it, or NULL if it cannot be driven
 */
struct mo_rival {
	u8 type;
	const char *product;
	const char *choice;
};

/**
 * mo_model_by_name() - look a model up by its name
 * @name: the name, in any case
 * @len: its length
 *
 * Return: the model, or NULL.
 */
const struct mo_model *mo_model_by_name(const char *name, size_t len);

/**
 * mo_model_by_type() - look a model up by its type byte
 * @type: the display's answer
 *
 * Return: the likeliest model, or NULL if there is none.
 */
const struct mo_model *mo_model_by_type(u8 type);

/**
 * mo_rival_by_type() - find out whether a type byte is ambiguous
 * @type: the display's answer
 *
 * Return: what else it may stand for, or NULL.
 */
const struct mo_rival *mo_rival_by_type(u8 type);

/**
 * mo_graphic_name() - recognise a graphic display
 * @type: the display's answer
 *
 * Return: what to call it in a message, or NULL if it is not a graphic one.
 */
const char *mo_graphic_name(u8 type);

/**
 * mo_model_features() - what a model can do with a given firmware
 * @model: the model
 * @version: its version byte; 0, for a display that cannot say, means current
 *
 * Outputs that old units may switch the wrong way need a version all the same.
 *
 * Return: MO_F_* bits.
 */
u64 mo_model_features(const struct mo_model *model, u8 version);

/**
 * mo_model_key_mask() - the keys that a model can send
 * @model: the model
 *
 * Return: bit n for the key whose press is 'A' + n.
 */
u32 mo_model_key_mask(const struct mo_model *model);

/**
 * struct mo_choice - a model, and perhaps its size
 * @model: the model, or NULL if none is chosen
 * @cols: characters in a row, or 0 for the model's own
 * @rows: likewise for rows
 */
struct mo_choice {
	const struct mo_model *model;
	u8 cols;
	u8 rows;
};

/**
 * mo_choose() - check a list, and find a port's entry in it
 * @list: entries of the form [<tty>:]<name>[@<columns>x<rows>], with commas between
 *	them; it ends at a newline
 * @tty: the port's name, or "" for the entry that has none
 * @choice: the last such entry, or all zeros
 *
 * Return: NULL, or what is wrong with the list, in words for the log.
 */
const char *mo_choose(const char *list, const char *tty, struct mo_choice *choice);

#endif
