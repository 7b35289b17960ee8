function previewPart(form, name) {
  return form.querySelector(`[data-shows=${name}]`);
}

// Shows the file that was just chosen, or else the stored picture if it is being kept.
function previewPicture(form, name) {
  const [file] = form.elements[`${name}_file`].files;
  const keep = form.elements[name];
  const img = previewPart(form, name);
  img.hidden = !file && !keep?.checked;
  if (file) img.src = URL.createObjectURL(file);
  else if (keep?.checked) img.src = keep.value;
}

function previewLinks(form) {
  const chips = [];
  for (const [i, url] of [...form.elements.link_url].entries()) {
    if (!url.value) continue;
    const chip = document.createElement("span");
    chip.className = "chip";
    chip.textContent = form.elements.link_label[i].value || url.value;
    chips.push(chip);
  }
  previewPart(form, "links").replaceChildren(...chips);
}

// Loads the style sheet for the chosen colours and font. The server works out the text colours.
function previewTheme(form) {
  const { elements } = form;
  const colour = (name) => (elements[`own_${name}`].checked ? elements[name].value : "");
  const query = new URLSearchParams({
    primary_color: colour("primary_color"),
    background_color: colour("background_color"),
    font: elements.font.value,
  });
  const href = `/theme.css?${query}`;
  const current = [...form.querySelectorAll("link")].at(-1);
  if (current.getAttribute("href") === href) return;

  const sheet = document.createElement("link");
  sheet.rel = "stylesheet";
  sheet.href = href;
  // The old sheet stays until the new one has loaded, so that nothing flickers.
  sheet.onload = () => {
    while (sheet.previousElementSibling) sheet.previousElementSibling.remove();
  };
  current.after(sheet);
}

// Keeps the preview in step with the branding form.
on("input", "form[data-branding]", (form, { target }) => {
  if (target.type === "color") form.elements[`own_${target.name}`].checked = true;
  for (const name of ["tagline", "about"]) {
    previewPart(form, name).textContent = form.elements[name].value;
  }
  for (const name of ["logo", "banner"]) {
    if (target.name.startsWith(name)) previewPicture(form, name);
  }
  previewLinks(form);
  previewTheme(form);
});
