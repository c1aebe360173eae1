<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE opsa-mef>
<opsa-mef>
  <define-fault-tree name="Cooling">
    <define-gate name="no-flow">
      <label>No water reaches the core</label>
      <or>
        <basic-event name="valve"/>
        <gate name="pumps"/>
      </or>
    </define-gate>
    <define-gate name="pumps">
      <atleast min="2">
        <event name="pump1"/>
        <event name="pump2"/>
        <event name="pump3"/>
      </atleast>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="valve">
      <label>The valve sticks above 90 °C</label>
      <float value="0.001"/>
    </define-basic-event>
    <define-parameter name="rate"><float value="2e-4"/></define-parameter>
    <define-basic-event name="pump1">
      <exponential><parameter name="rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="pump2">
      <exponential><parameter name="rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="pump3"><float value="0.05"/></define-basic-event>
  </model-data>
</opsa-mef>
