BOARD = @BOARD@
CORES = 1
# Any of: @PARTS@
PARTS =

IMAGE = build/app.elf
SOURCES = $(wildcard src/*.c src/*.cpp src/*.S)
# The SDK is configured here too, as in -DHIRTOS_TICK_US=500.
CPPFLAGS = -Isrc
CFLAGS = -Wall -Wextra
CXXFLAGS = -Wall -Wextra

HIRTOS_EMU ?= $(shell command -v hirtos-emu || cat .emulator 2>/dev/null || echo hirtos-emu)

.PHONY: all run console explore test clean
all: $(IMAGE)

run console explore: $(IMAGE)
	"$(HIRTOS_EMU)" $@ $(IMAGE)

test: $(IMAGE)
	"$(HIRTOS_EMU)" test tests --junit build/junit.xml

clean:
	rm -rf build

include sdk/hirtos.mk
