<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <!-- Paths start at editor/. -->
  <gresource prefix="/org/epdlut/Editor">
    <file alias="style.css">resources/style.css</file>
    <file alias="icons/scalable/apps/org.epdlut.Editor.svg">resources/icons/org.epdlut.Editor.svg</file>
    <file alias="gtk/help-overlay.ui">window/shortcuts.ui</file>
    <file alias="window.ui">window/window.ui</file>
  </gresource>
</gresources>
