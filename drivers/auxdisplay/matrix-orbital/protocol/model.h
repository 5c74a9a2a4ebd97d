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

#define MO_F_LCD		BIT(0)	/* contrast, and 256 backlight levels */
#define MO_F_VFD		BIT(1)	/* four brightness levels */
#define MO_F_WRAP		BIT(2)	/* line wrap can be switched */
#define MO_F_STORE		BIT(3)	/* locks, banks, saved settings */
#define MO_F_MEDIUM		BIT(4)	/* digits two rows high */
#define MO_F_LARGE		BIT(5)	/* digits four rows high */
#define MO_F_KEYPAD		BIT(6)
#define MO_F_KEY_CODES		BIT(7)	/* the key table's length is known */
#define MO_F_KEY_LIGHT		BIT(8)
#define MO_F_INDICATORS		BIT(9)	/* three LEDs, each on two outputs */
#define MO_F_LED_COMMAND	BIT(10)	/* an indicator can be set by colour */
#define MO_F_GPO		BIT(11)
#define MO_F_GPO_UNSURE		BIT(12)	/* the header's output numbers are a guess */
#define MO_F_SHARED_HEADER	BIT(13)	/* keypad and outputs use the same pins */
#define MO_F_BUZZER		BIT(14)
#define MO_F_RESET		BIT(15)
#define MO_F_ONEWIRE		BIT(16)
#define MO_F_RGB		BIT(17)
#define MO_F_ANY_SPEED		BIT(18)	/* the crystal is known, so a divisor is safe */
#define MO_F_REMEMBER		BIT(19)	/* it may have been left saving every setting */
#define MO_F_GOTO_WRAPS		BIT(20)	/* a position past a row's end starts the next */
#define MO_F_LIGHT_DELAY	BIT(21)	/* "on" counts minutes until on, not until off */
#define MO_F_QUICK_REPEAT	BIT(22)	/* a key repeats after half a second, not one */

/* The character ROMs. */
enum mo_charset { MO_EUROPEAN, MO_JAPANESE, MO_CHARSETS };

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
 * @charset: the character ROM that it is most likely to have
 * @types: its variants' answers to "read module type", padded with 0
 * @cols: characters in a row
 * @rows: rows of text
 * @first_gpo: number of the first output on the header
 * @gpos: outputs on the header
 * @startup_len: bytes that the start-up screen command must carry
 */
struct mo_model {
	const char *name;
	const struct mo_keys *keys;
	u32 features;
	enum mo_charset charset;
	u8 types[3];
	u8 cols;
	u8 rows;
	u8 first_gpo;
	u8 gpos;
	u8 startup_len;
};

/**
 * mo_model_by_name() - look a model up by its name
 * @name: the name; a final newline is ignored
 *
 * Return: the model, or NULL.
 */
const struct mo_model *mo_model_by_name(const char *name);

/**
 * mo_model_by_type() - look a model up by its type byte
 * @type: the display's answer
 *
 * Return: the model, or NULL if the byte is unknown or ambiguous.
 */
const struct mo_model *mo_model_by_type(u8 type);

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
 * Return: MO_F_* bits.
 */
u32 mo_model_features(const struct mo_model *model, u8 version);

/**
 * mo_model_key_mask() - the keys that a model can send
 * @model: the model
 *
 * Return: bit n for the key whose press is 'A' + n.
 */
u32 mo_model_key_mask(const struct mo_model *model);

#endif
