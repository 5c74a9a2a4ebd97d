/* SPDX-License-Identifier: GPL-2.0 */
/* Turns written bytes into characters. */
#ifndef _MO_ENCODING_H
#define _MO_ENCODING_H

#include <linux/bits.h>
#include <linux/types.h>

/* Marks a byte that is no part of any character. */
#define MO_STRAY_BYTE		BIT(31)
/* The most that one byte can give: three bytes that were held back, and itself. */
#define MO_DECODED_MAX		4

enum mo_mode {
	MO_MODE_TEXT,		/* UTF-8; other bytes are ROM codes */
	MO_MODE_RAW,		/* ROM codes */
	MO_MODE_LATIN1,		/* UTF-8; other bytes are Windows-1252 */
};

/**
 * struct mo_encoding - one writer's encoding and unfinished character; starts zeroed
 * @held: the character's bytes so far
 * @len: how many
 * @utf16: the writer has sent a byte-order mark of UTF-16
 * @big_endian: which one
 */
struct mo_encoding {
	u8 held[4];
	u8 len;
	bool utf16;
	bool big_endian;
};

/**
 * mo_encoding_has_mark() - whether a write starts with a byte-order mark of UTF-16
 * @bytes: the write
 * @len: its length
 *
 * Return: true if it does.
 */
bool mo_encoding_has_mark(const u8 *bytes, size_t len);

/**
 * mo_encoding_take() - take one byte
 * @encoding: the writer's state
 * @byte: the byte
 * @chars: room for MO_DECODED_MAX characters, or bytes with MO_STRAY_BYTE
 *
 * Return: how many of those it has completed.
 */
unsigned int mo_encoding_take(struct mo_encoding *encoding, u8 byte, u32 *chars);

/**
 * mo_encoding_flush() - give up on an unfinished character of UTF-8
 * @encoding: the writer's state
 * @chars: as for mo_encoding_take()
 *
 * Return: the number of stray bytes that this leaves.
 */
unsigned int mo_encoding_flush(struct mo_encoding *encoding, u32 *chars);

/**
 * mo_latin1_char() - read a byte as Windows-1252
 * @byte: the byte
 *
 * Return: the character.
 */
u32 mo_latin1_char(u8 byte);

/**
 * mo_utf8_decode() - decode one character
 * @bytes: its first byte
 * @len: bytes available, at least one
 * @ch: the result
 *
 * Return: its length, 0 if more bytes could complete it, or -EILSEQ.
 */
int mo_utf8_decode(const u8 *bytes, size_t len, u32 *ch);

#endif
