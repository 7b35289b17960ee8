// Asks before leaving a page with unsaved changes.
let unsaved = document.querySelector("form[data-editor=unsaved]") !== null;

on("input", "form[data-editor], form[data-branding]", (form) => {
  unsaved = true;
  form.querySelector("[data-unsaved]").hidden = false;
});
on("submit", "form", () => {
  unsaved = false;
});
addEventListener("beforeunload", (event) => {
  if (unsaved) event.preventDefault();
});
