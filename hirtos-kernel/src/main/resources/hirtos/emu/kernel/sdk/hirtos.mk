# Rules for GNU Make that build IMAGE from SOURCES, for BOARD, with CORES and PARTS.
# CPPFLAGS reach the SDK too. CFLAGS, CXXFLAGS, ASFLAGS, LDFLAGS and LDLIBS come after its defaults, and override them.

SDK := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
include $(SDK)/sdk.properties

processor := $(or $($(BOARD).processor),$(error The SDK has no board '$(BOARD)'; choose from $(boards)))
$(foreach part,$(filter-out $(parts),$(PARTS)),$(error The SDK has no part '$(part)'; choose from $(parts)))

ifeq ($(origin CC),default)
installed := $(foreach name,$($(processor).compilers),$(if $(shell command -v $(name)),$(name)))
CC = $(or $(firstword $(installed)),$(error No cross compiler is on the PATH; apt install $($(processor).packages)))
endif

# A part that has no header of its own completes the compiler, and is always there.
with_needs = $(foreach part,$1,$(part) $(call with_needs,$($(part).needs)))
used := $(sort $(call with_needs,$(PARTS)) $(foreach part,$(parts),$(if $($(part).headers),,$(part))))
sdk_sources := runtime/note.S $($(processor).sources) $(sources) $(foreach part,$(used),$($(part).sources))

work := $(basename $(IMAGE))-objects
objects := $(sdk_sources:%=$(work)/sdk/%.o) $(foreach source,$(SOURCES),$(work)/own/$(subst ../,__/,$(source)).o)
target := $($(processor).options) --specs=picolibc.specs --specs=$(SDK)/runtime/hirtos.specs $(compile.options)
includes := -I$(SDK)/include -I$(SDK)/boards/$(BOARD) $(CPPFLAGS) $(used:%=-I$(SDK)/%/include)
# Reports tell the SDK's lines from the application's by this name.
alias := -fdebug-prefix-map=$(SDK)/=hirtos-sdk/
compile = $(CC) $(target) $(alias) -DHIRTOS_CORES=$(or $(CORES),1) $(includes) -MMD -MP -c

$(IMAGE): $(objects) $(SDK)/boards/$(BOARD)/memory.ld $(SDK)/runtime/hirtos_sections.ld
	@echo "link $@"
	$(quiet)$(CC) $(target) $(link.options) -L$(SDK)/runtime -T$(SDK)/boards/$(BOARD)/memory.ld $(LDFLAGS) \
	    -o $@ $(objects) $(LDLIBS)

# make V=1 shows the commands.
quiet := $(if $(V),,@)
define compile_with
@mkdir -p $(@D) && echo "compile $<"
$(quiet)$(compile) $1 -o $@ $<
endef

$(work)/sdk/%.o: $(SDK)/% $(work)/settings
	$(call compile_with,-Wall -Wextra)

flags_for = $(if $(filter %.c,$1),$(CFLAGS),$(if $(filter %.S %.s,$1),$(ASFLAGS),$(CXXFLAGS)))
define own_rule
$(work)/own/$(subst ../,__/,$1).o: $1 $(work)/settings
	$$(call compile_with,$$(call flags_for,$$<))
endef
$(foreach source,$(SOURCES),$(eval $(call own_rule,$(source))))

# This file changes only when a setting does, and everything is then rebuilt.
settings = $(subst ','\'',$(compile) $(CFLAGS) $(CXXFLAGS) $(ASFLAGS) $(LDFLAGS) $(LDLIBS) $(SOURCES))
$(work)/settings: always
	@mkdir -p $(@D) && printf '%s\n' '$(settings)' >$@.new && { cmp -s $@.new $@ || cp $@.new $@; }

.PHONY: always
.DELETE_ON_ERROR:
-include $(objects:.o=.d)
