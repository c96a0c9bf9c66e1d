tinsmith-where: where.c
	$(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $<

install: tinsmith-where
	install -D -t $(DESTDIR)$(PREFIX)/bin $<
