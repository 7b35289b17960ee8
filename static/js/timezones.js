// Adds every time zone that the browser knows, and selects the browser's own in a form for a new shop.
for (const select of document.querySelectorAll("select[name=timezone]")) {
  const listed = new Set([...select.options].map((option) => option.value));
  const browserZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const others = document.createElement("optgroup");
  others.label = "More time zones";
  for (const zone of new Set([...Intl.supportedValuesOf("timeZone"), browserZone])) {
    if (!listed.has(zone)) others.append(new Option(zone.replaceAll("_", " "), zone));
  }
  select.append(others);
  if (select.closest("[data-detect-zone]")) select.value = browserZone;
}
