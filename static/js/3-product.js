
let unsaved = document.querySelector("form[data-editor=unsaved]") !== null;
on("input", "form[data-editor]", (form) => {
  unsaved = true;
  form.querySelector("[data-unsaved]").hidden = false;
});
addEventListener("beforeunload", (event) => {
  if (unsaved) event.preventDefault();
});

// Buttons that change the form without saving it do so in place. The server
// draws the new form, exactly as it does without scripts.
on("submit", "form", async (form, event) => {
  const button = event.submitter;
  unsaved = false;
  if (!form.dataset.editor || button?.name !== "edit") return;
  event.preventDefault();
  unsaved = true;
  form.inert = true;
  const reply = await fetch(form.action, { method: "POST", body: new FormData(form, button) }).catch(() => null);
  const fresh = reply && new DOMParser().parseFromString(await reply.text(), "text/html").querySelector("form[data-editor]");
  if (!fresh) {
    Object.assign(form, { inert: false, ariaBusy: null });
    const problem = form.querySelector("[data-unsaved]");
    return Object.assign(problem, { hidden: false, textContent: "That did not go through. What you typed is still here; try again." });
  }
  const section = button.closest("section").id;
  form.replaceWith(fresh);
  (fresh.querySelector("[aria-invalid]") ?? fresh.querySelector(`#${section} [name=edit][value="${button.value}"]`))?.focus({ preventScroll: true });
});
