# Without GnuCOBOL there is no run time, and the translator then names the package to install.
ifeq ($(shell $(CC) -E -include stddef.h -include libcob.h -x c /dev/null >/dev/null 2>&1 && echo found),found)
RESOURCES += $(BUILD)/generated/languages/cobol/runtime.so
endif

# A program works on its keyed files itself.
$(BUILD)/generated/languages/cobol/runtime.so: $(wildcard datasets/keyed/store/*.[ch])
$(BUILD)/generated/languages/cobol/runtime.so: RUNTIME_COMPILE += -Wl,--no-as-needed -llmdb -Wl,--as-needed

# Its arithmetic is made of short functions, which are worth inlining.
$(BUILD)/generated/languages/cobol/runtime.so: RUNTIME_COMPILE += -fno-semantic-interposition

# Every COBOL program is compiled with these.
RESOURCES += languages/cobol/runtime/hooks.h languages/cobol/runtime/redirect.h
