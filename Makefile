# Installs the tools with their man pages and completions. Cargo does the building.

PREFIX ?= /usr/local
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
# The platform of `make dist`.
TARGET ?= $(shell rustc -vV | sed -n 's/^host: //p')

tools := $(basename $(notdir $(wildcard bin/*.rs)))
overviews := $(notdir $(wildcard man/*.7))
version := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
binaries := $(CARGO_TARGET_DIR)/release
sources := Cargo.toml Cargo.lock build.rs $(shell find src bin man -type f)
# A plain sh leaves the ~ of PREFIX=~/.local as it is.
root = $(DESTDIR)$(patsubst ~%,$(HOME)%,$(PREFIX))
share = $(root)/share
dist = hpc-filters-$(version)-$(TARGET)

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
	mkdir -p "$(root)/bin" "$(share)/man/man1" "$(share)/man/man7" \
	    "$(share)/bash-completion/completions" "$(share)/zsh/site-functions" \
	    "$(share)/fish/vendor_completions.d"
	install -m 755 $(tools:%="$(binaries)/%") "$(root)/bin"
	install -m 644 $(tools:%=man/%.1) "$(share)/man/man1"
	install -m 644 $(overviews:%=man/%) "$(share)/man/man7"
	install -m 644 $(tools:%=completions/_%) "$(share)/zsh/site-functions"
	install -m 644 $(tools:%=completions/%.fish) "$(share)/fish/vendor_completions.d"
	for tool in $(tools); do \
	    install -m 644 completions/$$tool.bash "$(share)/bash-completion/completions/$$tool" || exit; \
	done

uninstall:
	for tool in $(tools); do \
	    rm -f "$(root)/bin/$$tool" "$(share)/man/man1/$$tool.1" \
	        "$(share)/bash-completion/completions/$$tool" "$(share)/zsh/site-functions/_$$tool" \
	        "$(share)/fish/vendor_completions.d/$$tool.fish" || exit; \
	done
	for page in $(overviews); do rm -f "$(share)/man/man7/$$page" || exit; done

# Static, since clusters often run an older C library than the machine that builds. Naming the
# target keeps the flag away from build scripts and macros, which cannot be static.
dist:
	RUSTFLAGS="-C target-feature=+crt-static" \
	    $(CARGO) build --release --locked --target $(TARGET) --target-dir "$(CARGO_TARGET_DIR)"
	rm -rf "$(CARGO_TARGET_DIR)/dist"
	$(MAKE) copy DESTDIR= PREFIX="$(CARGO_TARGET_DIR)/dist/$(dist)" \
	    binaries="$(CARGO_TARGET_DIR)/$(TARGET)/release"
	install -m 644 README.md "$(CARGO_TARGET_DIR)/dist/$(dist)"
	cd "$(CARGO_TARGET_DIR)/dist" && tar --owner=0 --group=0 -czf $(dist).tar.gz $(dist)
	@echo "$(CARGO_TARGET_DIR)/dist/$(dist).tar.gz"

clean:
	$(CARGO) clean
