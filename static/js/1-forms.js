// Every page works without this file. It is loaded as a module.

const on = (type, selector, handle, options) =>
  document.addEventListener(type, (event) => {
    const target = event.target.closest?.(selector);
    if (target) handle(target, event);
  }, options);

// A linked picture that fails leaves the placeholder behind it in view.
on("error", ".thumb img", (img) => img.remove(), true);
for (const img of document.querySelectorAll(".thumb img")) {
  if (img.complete && img.naturalWidth === 0) img.remove();
}

// For browsers that do not know the command attribute.
if (!("commandForElement" in HTMLButtonElement.prototype)) {
  on("click", "[commandfor]", (button) => {
    const dialog = document.getElementById(button.getAttribute("commandfor"));
    if (button.getAttribute("command") === "close") dialog.close();
    else dialog.showModal();
  });
}

on("click", "[data-copy]", async (button) => {
  const code = button.parentElement.querySelector("code");
  getSelection().selectAllChildren(code);
  // The clipboard is only offered to pages on https or localhost.
  const copied = await navigator.clipboard?.writeText(code.textContent).then(() => true, () => false);
  button.querySelector("span").textContent = copied || document.execCommand("copy") ? "Copied" : "Press Ctrl-C";
});

on("change", "form[data-submit-on-change] select", (select) => select.form.requestSubmit());

on("change", ".selectable .pick input", (box) => {
  const form = box.closest(".selectable");
  const rows = [...form.querySelectorAll("tbody .pick input")];
  const all = form.querySelector("thead .pick input");
  if (box === all) for (const row of rows) row.checked = all.checked;
  const count = rows.filter((row) => row.checked).length;
  all.checked = count === rows.length;
  all.indeterminate = count > 0 && !all.checked;
  form.querySelector("[data-count]").textContent = `${count} selected`;
});

for (const select of document.querySelectorAll("select[name=timezone]")) {
  const listed = new Set([...select.options].map((option) => option.value));
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const others = Object.assign(document.createElement("optgroup"), { label: "More time zones" });
  for (const zone of new Set([...Intl.supportedValuesOf("timeZone"), here])) {
    if (!listed.has(zone)) others.append(new Option(zone.replaceAll("_", " "), zone));
  }
  select.append(others);
  if (select.closest("[data-detect-zone]")) select.value = here;
}

// A second click while a form is on its way would do the same thing twice.
on("submit", "form[method=post]", (form, event) => {
  if (form.ariaBusy) {
    event.preventDefault();
    event.stopImmediatePropagation();
  }
  form.ariaBusy = "true";
});
addEventListener("pageshow", () => {
  for (const form of document.forms) form.ariaBusy = null;
});

document.querySelector("[aria-invalid]")?.focus();
