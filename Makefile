# Installs the tools with their man pages and completions. Cargo does the building.

PREFIX ?= /usr/local
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
host = $(shell rustc -vV | sed -n 's/^host: //p')
# The platform of `make dist`, such as aarch64-unknown-linux-gnu.
TARGET ?= $(host)

tools := $(basename $(notdir $(wildcard bin/*.rs)))
pages := $(notdir $(wildcard man/*.[1-9]))
version := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
binaries := $(CARGO_TARGET_DIR)/release
sources := Cargo.toml Cargo.lock build.rs $(shell find src bin man -type f)
# A plain sh leaves the ~ of PREFIX=~/.local as it is.
root = $(DESTDIR)$(patsubst ~%,$(HOME)%,$(PREFIX))
share = $(root)/share
dist = hpc-filters-$(version)-$(TARGET)
# For another platform, the linker is by default the cross compiler as Debian names it.
cross_gcc = $(shell command -v $(subst -unknown-,-,$(TARGET))-gcc)
LINKER ?= $(if $(filter-out $(host),$(TARGET)),$(cross_gcc))
dist_flags = $(if $(findstring linux,$(TARGET)),-C target-feature=+crt-static) \
    $(if $(LINKER),-C linker=$(LINKER))
as_root = $(if $(findstring GNU,$(shell tar --version)),--owner=0 --group=0,--uid 0 --gid 0)

.PHONY: all test install copy uninstall dist clean

all: $(binaries)/.built

# The stamp lets `make && sudo make install` work where root has no cargo.
$(binaries)/.built: $(sources)
	$(CARGO) build --release --locked --target-dir "$(CARGO_TARGET_DIR)"
	touch "$@"

test:
	$(CARGO) test --locked

install: all
	$(MAKE) copy

copy:
	mkdir -p "$(root)/bin" "$(share)/bash-completion/completions" \
	    "$(share)/zsh/site-functions" "$(share)/fish/vendor_completions.d"
	install -m 755 $(tools:%="$(binaries)/%") "$(root)/bin"
	for page in $(pages); do \
	    section="$(share)/man/man$${page##*.}"; \
	    mkdir -p "$$section" && install -m 644 man/$$page "$$section" || exit; \
	done
	install -m 644 $(tools:%=completions/_%) "$(share)/zsh/site-functions"
	install -m 644 $(tools:%=completions/%.fish) "$(share)/fish/vendor_completions.d"
	for tool in $(tools); do \
	    install -m 644 completions/$$tool.bash "$(share)/bash-completion/completions/$$tool" || exit; \
	done

uninstall:
	for tool in $(tools); do \
	    rm -f "$(root)/bin/$$tool" "$(share)/bash-completion/completions/$$tool" \
	        "$(share)/zsh/site-functions/_$$tool" \
	        "$(share)/fish/vendor_completions.d/$$tool.fish" || exit; \
	done
	for page in $(pages); do rm -f "$(share)/man/man$${page##*.}/$$page" || exit; done

# Static on Linux, since clusters often run an older C library than the machine that builds. Naming
# the target keeps the flags away from build scripts and macros, which cannot be static.
dist:
	RUSTFLAGS="$(dist_flags)" \
	    $(CARGO) build --release --locked --target $(TARGET) --target-dir "$(CARGO_TARGET_DIR)"
	rm -rf "$(CARGO_TARGET_DIR)/dist"
	$(MAKE) copy DESTDIR= PREFIX="$(CARGO_TARGET_DIR)/dist/$(dist)" \
	    binaries="$(CARGO_TARGET_DIR)/$(TARGET)/release"
	install -m 644 README.md "$(CARGO_TARGET_DIR)/dist/$(dist)"
	cd "$(CARGO_TARGET_DIR)/dist" && tar $(as_root) -czf $(dist).tar.gz $(dist)
	@echo "$(CARGO_TARGET_DIR)/dist/$(dist).tar.gz"

clean:
	$(CARGO) clean
