<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-marey-project">
    <comment>Marey project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="marey.planner"/>
    <glob pattern="*.marey"/>
  </mime-type>
</mime-info>
