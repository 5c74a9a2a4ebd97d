# SPDX-License-Identifier: GPL-2.0
# Builds what kunit/Kbuild lists for the host, in the folder OUT. It runs at the top of the checkout.

src := kunit
include $(src)/Kbuild

# Mirror each source's path under OUT, without the ".." that would lead out of it.
in_out = $(patsubst $(CURDIR)/%,$(OUT)/%,$(abspath $(addprefix $(src)/,$(1))))

SUITE_OBJECTS := $(filter-out $(kernel_only),$(suites))

# kernel.h stands in for these headers, which are left empty.
HEADERS := array_size bitfield bitops bits bsearch build_bug ctype kernel minmax module prandom \
	slab string types
STUBS := $(HEADERS:%=$(OUT)/include/linux/%.h)

CC := gcc
CHECKS := -O1 -fsanitize=address,undefined,bounds-strict -Wno-format-truncation
CFLAGS := -std=gnu11 -g -Wall -Wno-pointer-sign -Werror -funsigned-char $(CHECKS) \
	-fno-sanitize-recover=all -include tests/host/kernel.h -I$(OUT)/include -Itests/host \
	-I$(src) $(ccflags-y)

# These are made every time, because no time stamp shows that a source has gone.
.PHONY: run $(OUT)/support.a fuzz-node fuzz-port fuzz-reply
.DELETE_ON_ERROR:

run: $(OUT)/tests/host/runner.o $(call in_out,$(SUITE_OBJECTS)) $(OUT)/support.a
	$(CC) $(CFLAGS) -o $(OUT)/suites $^
	UBSAN_OPTIONS=print_stacktrace=1 $(OUT)/suites '$(SUITE)'

fuzz-node fuzz-port fuzz-reply: fuzz-%: $(OUT)/tests/fuzz/%.o $(OUT)/support.a
	$(CC) $(CFLAGS) -o $(PROGRAM) $^

$(OUT)/support.a: $(call in_out,$(support)) $(OUT)/tests/host/random.o
	rm -f $@
	ar qcsT $@ $^

$(OUT)/%.o: %.c tests/host/Makefile | $(STUBS)
	mkdir -p $(@D)
	$(CC) $(CFLAGS) $(CFLAGS_$(@F)) -MD -MP -c -o $@ $<

$(OUT)/kunit/floor-test.o: $(wildcard tests/bench/workloads/*)

$(STUBS):
	mkdir -p $(@D)
	touch $@

include $(shell find $(OUT) -name '*.d')
