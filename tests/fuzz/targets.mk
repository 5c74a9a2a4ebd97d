# SPDX-License-Identifier: GPL-2.0

FUZZ_SECONDS ?= 60
FUZZ_DIR := $(CACHE)/fuzz
FUZZ_DRIVER := drivers/auxdisplay/matrix-orbital

fuzz_sources_node := kunit/rig.c kunit/glass.c \
	$(patsubst %,$(FUZZ_DRIVER)/%.c,protocol/model protocol/command port/decode port/bare) \
	$(wildcard $(FUZZ_DRIVER)/screen/*.c)
fuzz_sources_port := $(fuzz_sources_node)
fuzz_sources_reply := $(patsubst %,$(FUZZ_DRIVER)/protocol/%.c,model reply)

# kernel.h stands in for these headers, which are left empty.
FUZZ_HEADERS := bitfield bitops bits bsearch ctype kernel string types
FUZZ_CFLAGS := -std=gnu11 -O2 -g -Wall -Wno-pointer-sign -Werror -funsigned-char \
	-fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
	-include tests/fuzz/kernel.h -I$(FUZZ_DIR)/include -I$(FUZZ_DRIVER) -Ikunit

.PHONY: fuzz fuzz-node fuzz-port fuzz-reply

fuzz: fuzz-node fuzz-port fuzz-reply ## fuzz the node, the port and the reply parser, each for FUZZ_SECONDS=

fuzz-node fuzz-port fuzz-reply: fuzz-%:
	$(call need,clang libclang-rt-dev libc6-dev llvm)
	mkdir -p $(FUZZ_DIR)/include/linux $(FUZZ_DIR)/$*-corpus
	touch $(FUZZ_HEADERS:%=$(FUZZ_DIR)/include/linux/%.h)
	clang $(FUZZ_CFLAGS) -o $(FUZZ_DIR)/$* tests/fuzz/$*.c $(fuzz_sources_$*)
	$(FUZZ_DIR)/$* -max_total_time=$(FUZZ_SECONDS) -max_len=256 -len_control=0 \
		-timeout=25 -verbosity=0 -print_final_stats=1 -dict=tests/fuzz/$*.dict \
		-artifact_prefix=$(FUZZ_DIR)/$*- $(FUZZ_DIR)/$*-corpus
