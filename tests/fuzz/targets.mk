# SPDX-License-Identifier: GPL-2.0

FUZZ_SECONDS ?= 60
FUZZ_DIR := $(CACHE)/fuzz

.PHONY: fuzz fuzz-node fuzz-port fuzz-reply

fuzz: fuzz-node fuzz-port fuzz-reply ## fuzz the node, the port and the reply parser, each for FUZZ_SECONDS=

fuzz-node fuzz-port fuzz-reply: fuzz-%:
	$(call need,clang libclang-rt-dev libc6-dev llvm)
	mkdir -p $(FUZZ_DIR)/$*-corpus
	$(call host_make,fuzzers) $@ PROGRAM=$(FUZZ_DIR)/$* CC=clang \
		CHECKS='-O2 -fsanitize=fuzzer,address,undefined'
	$(FUZZ_DIR)/$* -max_total_time=$(FUZZ_SECONDS) -max_len=256 -len_control=0 \
		-timeout=25 -verbosity=0 -print_final_stats=1 -dict=tests/fuzz/$*.dict \
		-artifact_prefix=$(FUZZ_DIR)/$*- $(FUZZ_DIR)/$*-corpus
