<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.epdlut.Editor</id>
  <name>epdlut</name>
  <summary>Design, check and burn e-paper waveforms</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      Edit the waveforms of an e-paper panel on a timeline. Import the table from a driver's source, check its DC
      balance and temperature ranges, and export a header for firmware or burn it into the module's OTP.
    </p>
  </description>
  <launchable type="desktop-id">org.epdlut.Editor.desktop</launchable>
  <provides>
    <binary>epdlut-editor</binary>
    <mediatype>application/x-epdlut-project+json</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
