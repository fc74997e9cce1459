# One build serves `make sanitize` and `make fuzz`. It is clang's, for libFuzzer, and counts edges only, since
# tracing comparisons would slow the tests. Warnings are the ordinary build's business.
SANITIZE_CC ?= clang
SANITIZE_FLAGS := -O0 -g1 -fno-pie -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all \
                  -fno-sanitize-coverage=trace-cmp,stack-depth,indirect-calls -DARENA_RED_ZONE=16 \
                  -DCHECK_INVARIANTS
SANITIZED_MAKE = $(MAKE) --no-print-directory BUILD=$(BUILD)/sanitize CC='$(SANITIZE_CC)' RUNTIME_CC='$(CC)' \
                 CFLAGS='$(SANITIZE_FLAGS)' LDFLAGS=-no-pie WARNINGS=-w STATIC=no
FUZZ_OBJECTS := $(patsubst %.c,$(BUILD)/objects/%.o,$(wildcard tests/fuzz/*.c))
FUZZ_WRAPPED := process_start process_capture site_open site_close

.PHONY: sanitize fuzz

sanitize: all
	+@$(SANITIZED_MAKE) test

fuzz:
	+@$(SANITIZED_MAKE) $(BUILD)/sanitize/jobdeck $(BUILD)/sanitize/fuzzer
	@BUILD=$(BUILD)/sanitize tests/fuzz/run $(ONLY)

$(BUILD)/fuzzer: $(FUZZ_OBJECTS) $(BUILD)/libjobdeck.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -fsanitize=fuzzer $(FUZZ_WRAPPED:%=-Wl,--wrap=%) -o $@ $^ $(LIBRARIES)

-include $(FUZZ_OBJECTS:.o=.d)
