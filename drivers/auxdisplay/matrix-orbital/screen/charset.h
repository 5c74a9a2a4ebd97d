/* SPDX-License-Identifier: GPL-2.0 */
/* Ways to show a Unicode character: from the ROM, as pixels, or as ASCII. */
#ifndef _MO_CHARSET_H
#define _MO_CHARSET_H

#include <linux/types.h>

#include "../protocol/model.h"

#define MO_UNKNOWN_CHAR		0xfffd

/**
 * mo_rom_code() - find a character in a ROM
 * @charset: the ROM
 * @ch: the character
 *
 * Return: its code, or 0 if the ROM lacks it.
 */
u8 mo_rom_code(enum mo_charset charset, u32 ch);

/**
 * mo_rom_char() - name a ROM code
 * @charset: the ROM
 * @code: the code
 *
 * Return: the character, or MO_UNKNOWN_CHAR.
 */
u32 mo_rom_char(enum mo_charset charset, u8 code);

/**
 * mo_font_glyph() - draw a character
 * @ch: the character
 * @pixels: room for eight rows of five pixels, from the top; may be NULL
 *
 * Return: false if the driver has no picture of it.
 */
bool mo_font_glyph(u32 ch, u8 *pixels);

/**
 * mo_nearest_ascii() - the last resort for a character
 * @ch: the character
 *
 * Return: a character that both ROMs have, '?' if none is near.
 */
u8 mo_nearest_ascii(u32 ch);

/**
 * mo_plain_code() - show a character without a glyph slot
 * @charset: the ROM
 * @ch: the character
 *
 * Return: its ROM code, or else its nearest ASCII.
 */
u8 mo_plain_code(enum mo_charset charset, u32 ch);

/**
 * mo_zero_width() - whether a character takes no cell
 * @ch: the character
 *
 * Return: true for combining marks, the byte-order mark and the like.
 */
bool mo_zero_width(u32 ch);

#endif
