BUILD ?= build
CFLAGS ?= -O3 -g

LIBRARIES := libmicrohttpd jansson sqlite3 zlib
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla
# Without fused multiply-add, a seed gives the same routes on every processor.
ALL_CFLAGS = -std=c17 -D_GNU_SOURCE -pthread -ffp-contract=off -Isrc -I. $(WARNINGS) $(CFLAGS)
LDLIBS = $(shell pkg-config --libs $(LIBRARIES)) -lm

SOURCES := $(sort $(shell find src api -name '*.c' ! -path src/cli/main.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
TEST_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(sort $(shell find tests -name '*.c')))

$(BUILD)/arcroute: $(BUILD)/src/cli/main.o $(OBJECTS)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(BUILD)/unit-tests: $(TEST_OBJECTS) $(OBJECTS)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS) -lcriterion

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

.PHONY: unit
unit: $(BUILD)/unit-tests
	$<

-include $(OBJECTS:.o=.d) $(TEST_OBJECTS:.o=.d) $(BUILD)/src/cli/main.d
