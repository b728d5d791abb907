# Builds and installs the C library, its header, a pkg-config file and the queries.

VERSION := 0.1.0
PREFIX ?= /usr/local
CFLAGS ?= -O2
NAME := tree-sitter-motly
SHARED := lib$(NAME).$(if $(filter Darwin,$(shell uname)),dylib,so)
OBJECTS := src/parser.o src/scanner.o
ROOT := $(DESTDIR)$(PREFIX)

override CFLAGS += -std=c11 -fPIC -Isrc

all: lib$(NAME).a $(SHARED)

lib$(NAME).a: $(OBJECTS)
	$(AR) rcs $@ $^

$(SHARED): $(OBJECTS)
	$(CC) $(LDFLAGS) -shared $^ -o $@

install: all
	mkdir -p $(ROOT)/lib/pkgconfig $(ROOT)/include/tree_sitter $(ROOT)/share/tree-sitter/queries/motly
	cp lib$(NAME).a $(SHARED) $(ROOT)/lib
	cp bindings/c/tree_sitter/$(NAME).h $(ROOT)/include/tree_sitter
	cp -R queries/. $(ROOT)/share/tree-sitter/queries/motly
	printf '%s\n' 'Name: $(NAME)' 'Description: MOTLY grammar for tree-sitter' 'Version: $(VERSION)' \
	  'Cflags: -I$(PREFIX)/include' 'Libs: -L$(PREFIX)/lib -l$(NAME)' > $(ROOT)/lib/pkgconfig/$(NAME).pc

clean:
	$(RM) $(OBJECTS) lib$(NAME).a $(SHARED)

.PHONY: all install clean
