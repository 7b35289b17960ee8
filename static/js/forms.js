on("change", "form[data-submit-on-change] select", (select) => select.form.requestSubmit());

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
