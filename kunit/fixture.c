// SPDX-License-Identifier: GPL-2.0
#include <linux/module.h>

#include "fixture.h"

int fixture_init(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct rig), GFP_KERNEL);
	if (!test->priv)
		return -ENOMEM;
	fixture_reset(test, "lk204-7t-1u", 0, 0);
	return 0;
}

void fixture_reset(struct kunit *test, const char *model, int cols, int rows)
{
	rig_init(test->priv, model, cols, rows);
	fixture_draw(test, CHECK_ALL);
}

void fixture_draw(struct kunit *test, unsigned int checks)
{
	struct rig *r = test->priv;
	const char *fault = rig_draw(r, checks);

	KUNIT_ASSERT_FALSE_MSG(test, fault, "%s: cell %d, after %*ph", fault, r->cell,
			       min(r->len, 64), r->sent);
}

unsigned int fixture_write(struct kunit *test, const char *text)
{
	struct rig *r = test->priv;
	unsigned int wants = rig_write(r, text, strlen(text));

	fixture_draw(test, CHECK_ALL);
	return wants;
}

const char *fixture_read(struct kunit *test)
{
	char *text = kunit_kzalloc(test, MO_FRAME_TEXT_MAX + 1, GFP_KERNEL);
	struct rig *r = test->priv;
	size_t i, len, kept = 0;
	int cells = 0, rows = 0;

	KUNIT_ASSERT_NOT_NULL(test, text);
	len = mo_frame_text(&r->screen, text);
	for (i = 0; i < len; i++) {
		if (text[i] == '\n') {
			KUNIT_ASSERT_EQ(test, cells, ++rows * r->caps.cols);
			while (kept && text[kept - 1] == ' ')
				kept--;
		} else if ((text[i] & 0xc0) != 0x80) {
			cells++;
		}
		text[kept++] = text[i];
	}
	KUNIT_ASSERT_EQ(test, rows, r->caps.rows);
	while (kept && text[kept - 1] == '\n')
		kept--;
	text[kept] = '\0';
	return text;
}

void fixture_example(struct kunit *test, const struct example *example, enum mo_mode mode)
{
	struct rig *r = test->priv;
	size_t split, at, len;

	for (split = 0; split <= example->len; split++) {
		fixture_reset(test, "lk204-7t-1u", 0, 0);
		r->screen.mode = mode;
		for (at = 0; at < example->len; at += len) {
			len = !split ? 1 : at ? example->len - at : split;
			rig_write(r, example->input + at, len);
			fixture_draw(test, CHECK_ALL);
		}
		KUNIT_ASSERT_STREQ_MSG(test, fixture_read(test), example->screen,
				       "split at %zu", split);
	}
}

void expect_sent(struct kunit *test, const char *bytes, size_t len)
{
	struct rig *r = test->priv;

	KUNIT_EXPECT_TRUE_MSG(test, r->len == len && !memcmp(r->sent, bytes, len),
			      "sent [%*ph], not [%*ph]", r->len, r->sent, (int)len, bytes);
}

MODULE_DESCRIPTION("KUnit tests for the Matrix Orbital display driver");
MODULE_LICENSE("GPL");
