// SPDX-License-Identifier: GPL-2.0
/* UTF-8, and how the modes differ. */
#include "fixture.h"

static const struct example texts[] = {
	EXAMPLE("from the ROM", "21°C Müller →", "21°C Müller →"),
	EXAMPLE("drawn", "5€ Łódź ▁▄█", "5€ Łódź ▁▄█"),
	EXAMPLE("nearest ASCII", "“a” ‘b’ c–d—e Ĝō", "\"a\" 'b' c-d-e Go"),
	EXAMPLE("unknown", "x中y😀z\xf4\x8f\xbf\xbf\xef\xbf\xbd", "x?y?z??"),
	EXAMPLE("a character is one cell", "äöü\b\bX", "äX"),
	EXAMPLE("byte-order mark", "\xef\xbb\xbfxyz", "xyz"),
	EXAMPLE("combining accent", "e\xcc\x81x\xc2\xady", "éxy"),
	EXAMPLE("CRLF", "abc\r\ndef\r\r\nX", "abc\ndef\nX"),
	EXAMPLE("CRLF blanks the rest", "abcdef\rX\r\nY", "X\nY"),
	EXAMPLE("CRLF after a full row", "0123456789abcdefghij\r\nX", "0123456789abcdefghij\nX"),
	EXAMPLE("line and paragraph separators", "x\xe2\x80\xa8y\xe2\x80\xa9z", "x\ny\nz"),
	EXAMPLE("shifts from a terminal", "a\x0fz\x0ey", "azy"),
	/* Each invalid byte is the ROM's character of that code. */
	EXAMPLE("stray continuation", "21\xb2 C", "21° C"),
	EXAMPLE("lead without its end", "\xc7x\xe2\x82x", "→xδéx"),
	EXAMPLE("three bytes of four", "\xf4\x80\x80x", "ωÇÇx"),
	EXAMPLE("lead before a character", "\xc7\xc3\xa4", "→ä"),
	EXAMPLE("lead before an escape", "\xc7\e[2;1H\xc8\nX", "→\n←\nX"),
	EXAMPLE("overlong forms", "\xc0\x80\xe0\x80\x81", "⌠ÇβÇü"),
	EXAMPLE("surrogate", "\xed\xa0\x80", "πáÇ"),
	EXAMPLE("past U+10FFFF", "\xf4\x90\x80\x80\xf5", "ωÉÇÇ▼"),
	EXAMPLE("a code without a name", "\xff", "\xef\xbf\xbd"),
};

static const struct example latin1s[] = {
	EXAMPLE("Latin-1", "Bj\xf6rk \xfe \xff", "Björk þ ÿ"),
	EXAMPLE("Windows-1252", "Don\x92t \x93x\x94 \x80\x85\x9a\x96", "Don't \"x\" €…š-"),
	EXAMPLE("UTF-8 is still UTF-8", "Björk Ж \xe9t\xe9!", "Björk Ж été!"),
	EXAMPLE("bytes that it leaves undefined", "a\x81\x8d\x8f\x90\x9dz", "az"),
	EXAMPLE("no-break space and soft hyphen", "1\xa0x\xadz", "1\xc2\xa0xz"),
};

static const struct example raws[] = {
	EXAMPLE("no UTF-8", "\xc7\x84", "→ä"),
	EXAMPLE("nothing is held back", "\xc7", "→"),
	EXAMPLE("CRLF is two steps", "abc\r\nX", "\nX"),
	EXAMPLE("glyphs", "\0\1\7", GLYPH_0 GLYPH_1 GLYPH_7),
	EXAMPLE("empty lines erase", "a\nb\nc\nd\n\n", "\nb\nc\nd"),
	EXAMPLE("no UTF-16", "\xfe\xffxy", " \xef\xbf\xbdxy"),
	EXAMPLE("only the first terminal escapes", "ab\e7\e[6G\e[2d\e[2;2fc\e8\ec\eM\r\e[X\e[P",
		"abc"),
	EXAMPLE("every ESC ] is a title", "a\e]Rtext\ab", "ab"),
	EXAMPLE("no signs among digits", "\e[LM1:2;\e[LZ 9;", ""),
	EXAMPLE("codes 8 to 15 repeat the glyphs", "\x0b\x0e\x0f", GLYPH_3 GLYPH_6 GLYPH_7),
};

KUNIT_ARRAY_PARAM_DESC(text, texts, name);
KUNIT_ARRAY_PARAM_DESC(latin1, latin1s, name);
KUNIT_ARRAY_PARAM_DESC(raw, raws, name);

static void text_mode(struct kunit *test)
{
	fixture_example(test, test->param_value, MO_MODE_TEXT);
}

static void latin1_mode(struct kunit *test)
{
	fixture_example(test, test->param_value, MO_MODE_LATIN1);
}

static void raw_mode(struct kunit *test)
{
	fixture_example(test, test->param_value, MO_MODE_RAW);
}

static void flush_shows_held_bytes(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, "a\xe2\x82");
	EXPECT_SCREEN("a");
	KUNIT_EXPECT_TRUE(test, mo_parse_flush(&r->parser, &r->screen));
	KUNIT_EXPECT_FALSE(test, mo_parse_flush(&r->parser, &r->screen));
	EXPECT_SCREEN("aδé");

	fixture_write(test, "\f\e[Lx1");
	KUNIT_EXPECT_FALSE(test, mo_parse_flush(&r->parser, &r->screen));
	fixture_write(test, ";\xc7");
	r->screen.mode = MO_MODE_RAW;
	fixture_write(test, "\x84");
	EXPECT_SCREEN(" →ä");
}

static void control_bytes_from_16_are_rom_codes(struct kunit *test)
{
	fixture_write(test, "\x0f\x10\x1f\x7f");
	expect_sent(test, BYTES("\x10\x1f\x7f"));
	/* In an escape they end it, and then act. */
	fixture_write(test, "\e[\x1fH\e[\x7fH\e]0;\x1fH");
	expect_sent(test, BYTES("\x1fH\x7fH\x1fH"));
}

/* The Japanese ROM has an arrow at the tilde's code. */
static void a_tilde_is_a_tilde_in_either_rom(struct kunit *test)
{
	struct rig *r = test->priv;

	r->screen.charset = MO_JAPANESE;
	fixture_write(test, "}~");
	EXPECT_SCREEN("}~");
	KUNIT_EXPECT_EQ(test, glass_look(&r->glass, 0), LOOK_ROM('}'));
	KUNIT_EXPECT_NE(test, glass_look(&r->glass, 1), LOOK_ROM('~'));
}

static void charset_picks_the_codes(struct kunit *test)
{
	struct rig *r = test->priv;

	fixture_write(test, "°\\ü");
	expect_sent(test, BYTES("\xb2\x5c\x81"));

	r->screen.charset = MO_JAPANESE;
	fixture_draw(test, CHECK_ALL);
	EXPECT_SCREEN("°\\ü");
	KUNIT_EXPECT_EQ(test, glass_look(&r->glass, 0), LOOK_ROM(0xdf));
	KUNIT_EXPECT_EQ(test, glass_look(&r->glass, 1), 0x0010080402010000ULL);
	KUNIT_EXPECT_EQ(test, glass_look(&r->glass, 2), LOOK_ROM(0xf5));

	r->screen.mode = MO_MODE_RAW;
	fixture_write(test, "\f\\~");
	EXPECT_SCREEN("¥→");
}

static void every_character_decodes(struct kunit *test)
{
	u32 ch, decoded;
	u8 bytes[4];
	int len, i;

	for (ch = 0x80; ch < 0x120000; ch++) {
		bool valid = ch < 0xd800 || (ch > 0xdfff && ch <= 0x10ffff);

		len = ch < 0x800 ? 2 : ch < 0x10000 ? 3 : 4;
		bytes[0] = 0xff00 >> len | ch >> 6 * (len - 1);
		for (i = 1; i < len; i++)
			bytes[i] = 0x80 | (ch >> 6 * (len - 1 - i) & 0x3f);

		if (mo_utf8_decode(bytes, len, &decoded) != (valid ? len : -EILSEQ) ||
		    (valid && (decoded != ch || mo_utf8_decode(bytes, len - 1, &decoded))))
			break;
	}
	KUNIT_EXPECT_EQ(test, ch, 0x120000);
}

static void longest_text_fits(struct kunit *test)
{
	struct rig *r = test->priv;
	u8 text[MO_FRAME_TEXT_MAX];
	int i;

	fixture_reset(test, "lk402-25", MO_MAX_COLS, MO_MAX_ROWS);
	fixture_write(test, "\e[?7h");
	for (i = 0; i < MO_MAX_CELLS; i++)
		fixture_write(test, "€");
	KUNIT_EXPECT_EQ(test, mo_frame_text(&r->screen, text), sizeof(text));
}

static struct kunit_case text_cases[] = {
	KUNIT_CASE_PARAM(text_mode, text_gen_params),
	KUNIT_CASE_PARAM(latin1_mode, latin1_gen_params),
	KUNIT_CASE_PARAM(raw_mode, raw_gen_params),
	KUNIT_CASE(flush_shows_held_bytes),
	KUNIT_CASE(control_bytes_from_16_are_rom_codes),
	KUNIT_CASE(a_tilde_is_a_tilde_in_either_rom),
	KUNIT_CASE(charset_picks_the_codes),
	KUNIT_CASE(every_character_decodes),
	KUNIT_CASE(longest_text_fits),
	{}
};

static struct kunit_suite text_suite = {
	.name = "mo-text",
	.init = fixture_init,
	.test_cases = text_cases,
};

kunit_test_suite(text_suite);
