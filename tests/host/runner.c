// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the KUnit suites that are linked with it. Its argument is a glob for suites, or one for
 * suites and one for cases with a dot between them.
 *
 * Each case has a process of its own, so that a sanitizer's report or an endless loop fails that
 * case by name and the others still run.
 */
#include <fnmatch.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <kunit/test.h>

/* This is processor time, so that a busy machine fails no case. */
#define CASE_SECONDS	120

static struct kunit_suite *suites;
static unsigned int passed, failed;

/* The case of this process, if it is a child. */
static struct kunit_suite *this_suite;
static struct kunit this_test;

void host_add_suite(struct kunit_suite *suite)
{
	struct kunit_suite **end = &suites;

	while (*end)
		end = &(*end)->next;
	*end = suite;
}

const void *host_next_row(const void *row, const void *array, size_t size, size_t row_size)
{
	row = row ? row + row_size : array;
	return row < array + size ? row : NULL;
}

static void print_bytes(const u8 *bytes, int len, bool hex)
{
	int i;

	for (i = 0; bytes && i < len; i++) {
		if (hex)
			printf(i ? " %02x" : "%02x", bytes[i]);
		else
			printf(isprint(bytes[i]) ? "%c" : "\\x%02x", bytes[i]);
	}
}

/* libc lacks the kernel's %*ph and %*pE, so it gets the other conversions one at a time. */
static void print(const char *format, va_list args)
{
	while (*format) {
		size_t len = strcspn(format, "%");
		char one[16];
		va_list copy;

		if (len) {
			fwrite(format, 1, len, stdout);
		} else if (!strncmp(format, "%*ph", 4) || !strncmp(format, "%*pE", 4)) {
			int count = va_arg(args, int);

			print_bytes(va_arg(args, const u8 *), count, format[3] == 'h');
			len = 4;
		} else {
			len = strspn(format + 1, "#0123456789.*+- hlz") + 2;
			snprintf(one, sizeof(one), "%.*s", (int)len, format);
			va_copy(copy, args);
			vprintf(one, copy);
			va_end(copy);
			if (strchr(one, '*'))
				va_arg(args, int);
			if (strpbrk(one, "lzsp"))
				va_arg(args, long);
			else if (one[1] != '%')
				va_arg(args, int);
		}
		format += len;
	}
}

void kunit_info(struct kunit *test, const char *format, ...)
{
	va_list args;

	printf("# %s: ", test->name);
	va_start(args, format);
	print(format, args);
	va_end(args);
}

void host_fail(struct kunit *test, const char *file, int line, const char *check)
{
	test->failed = true;
	printf("%s:%d: expected %s\n", file, line, check);
}

void host_detail(const char *format, ...)
{
	va_list args;

	putchar('\t');
	va_start(args, format);
	print(format, args);
	va_end(args);
	putchar('\n');
}

void host_end_case(void)
{
	void (*clean_up)(struct kunit *test) = this_suite->exit;

	/* An assertion that fails in the suite's exit function comes back here. */
	this_suite->exit = NULL;
	if (clean_up)
		clean_up(&this_test);
	fflush(stdout);
	_exit(this_test.failed);
}

static void run_in_child(struct kunit_suite *suite, const struct kunit_case *c, const void *param)
{
	const struct rlimit limit = { CASE_SECONDS, CASE_SECONDS };

	setrlimit(RLIMIT_CPU, &limit);
	this_suite = suite;
	this_test = (struct kunit){ .name = c->name, .param_value = param };
	KUNIT_ASSERT_EQ(&this_test, suite->init ? suite->init(&this_test) : 0, 0);
	c->run_case(&this_test);
	host_end_case();
}

static void run(struct kunit_suite *suite, const struct kunit_case *c, const void *param,
		const char *description)
{
	pid_t child = fork();
	int status;

	if (!child)
		run_in_child(suite, c, param);
	if (child < 0 || waitpid(child, &status, 0) != child) {
		perror(c->name);
		exit(EXIT_FAILURE);
	}
	if (!status) {
		passed++;
		return;
	}
	failed++;
	if (WIFSIGNALED(status))
		puts(strsignal(WTERMSIG(status)));
	printf("FAILED %s.%s%s%s\n\n", suite->name, c->name, param ? ": " : "", description);
}

static void run_suite(struct kunit_suite *suite, const char *case_glob)
{
	const struct kunit_case *c;

	for (c = suite->test_cases; c->run_case; c++) {
		char description[KUNIT_PARAM_DESC_SIZE] = "";
		const void *param = NULL;

		if (fnmatch(case_glob, c->name, 0))
			continue;
		if (!c->generate_params)
			run(suite, c, NULL, description);
		else
			while ((param = c->generate_params(param, description)))
				run(suite, c, param, description);
	}
}

int main(int argc, char **argv)
{
	char all[] = "*", *case_glob = all;
	const char *suite_glob;
	struct kunit_suite *suite;

	if (argc > 1 && *argv[1])
		case_glob = argv[1];
	suite_glob = strsep(&case_glob, ".");

	/* A child must not inherit unwritten lines, nor lose its own to a sanitizer. */
	setlinebuf(stdout);
	for (suite = suites; suite; suite = suite->next)
		if (!fnmatch(suite_glob, suite->name, 0))
			run_suite(suite, case_glob ?: all);
	if (!passed && !failed) {
		puts("No case matches.");
		return EXIT_FAILURE;
	}
	printf("%u cases passed and %u failed.\n", passed, failed);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
