datadir = get_option('datadir')

install_man('man/epdlut.1')
install_data('completion/epdlut', install_dir: datadir / 'bash-completion/completions')

if have_usb
  # udev does not look in the architecture's own library folder.
  install_data('udev/60-epdlut.rules', install_dir: 'lib/udev/rules.d')
endif

if has_editor
  install_man('man/epdlut-editor.1')
  install_data('desktop/org.epdlut.Editor.desktop', install_dir: datadir / 'applications')
  install_data('desktop/org.epdlut.Editor.metainfo.xml', install_dir: datadir / 'metainfo')
  install_data('desktop/org.epdlut.Editor.xml', install_dir: datadir / 'mime/packages')
  install_data('../editor/resources/icons/org.epdlut.Editor.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
  meson.add_install_script('refresh-caches.sh', datadir, skip_if_destdir: true)
endif
