// Posts the product form and returns the form that the server renders in reply, or null if that fails.
async function fetchEditor(form, button) {
  const body = new FormData(form, button);
  const response = await fetch(form.action, { method: "POST", body }).catch(() => null);
  if (!response) return null;
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  return page.querySelector("form[data-editor]");
}

// Buttons that change the form without saving it do so in place. The server
// renders the new form, exactly as it does without scripts.
on("submit", "form[data-editor]", async (form, event) => {
  const button = event.submitter;
  if (button?.name !== "edit") return;
  event.preventDefault();
  unsaved = true;
  form.inert = true;

  const updated = await fetchEditor(form, button);
  if (!updated) {
    form.inert = false;
    form.ariaBusy = null;
    const status = form.querySelector("[data-unsaved]");
    status.hidden = false;
    status.textContent = "That did not go through. What you typed is still here; try again.";
    return;
  }

  const section = button.closest("section").id;
  form.replaceWith(updated);
  const invalid = updated.querySelector("[aria-invalid]");
  const sameButton = updated.querySelector(`#${section} [name=edit][value="${button.value}"]`);
  (invalid ?? sameButton)?.focus({ preventScroll: true });
});
