
// Keeps the preview in step with the form. The server works out the colours.
on("input", "form[data-branding]", (form, { target }) => {
  const { elements } = form;
  const part = (name) => form.querySelector(`[data-shows=${name}]`);
  unsaved = true;
  form.querySelector("[data-unsaved]").hidden = false;
  if (target.type === "color") elements[`own_${target.name}`].checked = true;

  for (const name of ["tagline", "about"]) part(name).textContent = elements[name].value;
  for (const name of ["logo", "banner"].filter((name) => target.name.startsWith(name))) {
    const [file] = elements[`${name}_file`].files;
    const source = file ? URL.createObjectURL(file) : elements[name]?.checked && elements[name].value;
    part(name).hidden = !source;
    if (source) part(name).src = source;
  }
  const labels = [...elements.link_url].map((url, i) => url.value && (elements.link_label[i].value || url.value));
  part("links").replaceChildren(...labels.filter(Boolean).map((textContent) => Object.assign(document.createElement("span"), { className: "chip", textContent })));

  const colour = (name) => [name, elements[`own_${name}`].checked ? elements[name].value : ""];
  const href = `/theme.css?${new URLSearchParams([colour("primary_color"), colour("background_color"), ["font", elements.font.value]])}`;
  const last = [...form.querySelectorAll("link")].at(-1);
  if (last.getAttribute("href") === href) return;
  // The old sheet stays until the new one is there, so that nothing flickers.
  const sheet = Object.assign(document.createElement("link"), { rel: "stylesheet", href });
  sheet.onload = () => {
    while (sheet.previousElementSibling) sheet.previousElementSibling.remove();
  };
  last.after(sheet);
});
