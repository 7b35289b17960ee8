on("dragover", ".dropzone", (zone, event) => {
  event.preventDefault();
  zone.classList.add("dragging");
});
on("dragleave", ".dropzone", (zone) => zone.classList.remove("dragging"));
on("drop", ".dropzone", (zone, event) => {
  event.preventDefault();
  zone.classList.remove("dragging");
  const input = zone.querySelector("input");
  input.files = event.dataTransfer.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
});
on("change", ".dropzone input", (input) => {
  if (input.files.length > 0) input.form.requestSubmit(input.form.querySelector("[data-upload]"));
});

// Sends a catalog file with a progress bar.
on("submit", "form[data-max-bytes]", (form, event) => {
  event.preventDefault();
  const input = form.querySelector("input[type=file]");
  const status = form.querySelector("[data-sending]");
  const error = form.querySelector("[data-error]");
  const fail = (message) => {
    error.hidden = false;
    error.textContent = message;
    status.hidden = true;
    form.ariaBusy = null;
    input.value = "";
  };
  const [file] = input.files;
  if (file.size > Number(form.dataset.maxBytes)) {
    fail(form.dataset.tooLarge);
    return;
  }

  error.hidden = true;
  status.hidden = false;
  status.querySelector("strong").textContent = file.name;
  const request = new XMLHttpRequest();
  request.upload.onprogress = ({ loaded, total }) => {
    status.querySelector("progress").value = loaded / total;
  };
  request.onerror = () => fail("The upload was cut off. Check your connection, and choose the file again.");
  request.onload = () => {
    if (request.status < 400) {
      location.assign(request.responseURL);
      return;
    }
    const reason = request.response?.querySelector("[role=alert]")?.textContent;
    fail(reason ?? "The upload failed. Try again.");
  };
  request.open("POST", form.action);
  request.responseType = "document";
  request.send(new FormData(form));
});
