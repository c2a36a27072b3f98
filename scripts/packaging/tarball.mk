
# What Marey adds to Fyne's rules: the type of its project files, and the manual.
FROM := $(dir $(firstword $(wildcard usr/local/bin usr/bin)))share
install uninstall: SHARE = $(DESTDIR)$(PREFIX)/share
user-install user-uninstall: SHARE = $(DESTDIR)$(HOME)/.local/share
install user-install: add-extras
uninstall user-uninstall: remove-extras

add-extras:
	install -Dm00644 $(FROM)/mime/packages/marey.planner.xml $(SHARE)/mime/packages/marey.planner.xml
	mkdir -p $(SHARE)/doc
	cp -R $(FROM)/doc/marey $(SHARE)/doc/
	-update-mime-database $(SHARE)/mime
	install -Dm00644 $(FROM)/applications/marey.planner.desktop $(SHARE)/applications/marey.planner.desktop
	-update-desktop-database $(SHARE)/applications

remove-extras:
	-rm -r $(SHARE)/mime/packages/marey.planner.xml $(SHARE)/doc/marey
	-update-mime-database $(SHARE)/mime
