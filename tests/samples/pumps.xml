<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef>
  <define-fault-tree name="Feed">
    <define-gate name="dry">
      <and><basic-event name="a"/><basic-event name="b"/></and>
    </define-gate>
  </define-fault-tree>
  <define-CCF-group name="pumps" model="beta-factor">
    <members><basic-event name="a"/><basic-event name="b"/></members>
    <distribution><float value="0.01"/></distribution>
    <factor><float value="0.1"/></factor>
  </define-CCF-group>
</opsa-mef>
