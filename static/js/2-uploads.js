
on("dragover", ".drop", (zone, event) => {
  event.preventDefault();
  zone.classList.add("over");
});
on("dragleave", ".drop", (zone) => zone.classList.remove("over"));
on("drop", ".drop", (zone, event) => {
  event.preventDefault();
  zone.classList.remove("over");
  const input = zone.querySelector("input");
  input.files = event.dataTransfer.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
});
on("change", ".drop input", (input) => {
  if (input.files.length > 0) input.form.requestSubmit(input.form.querySelector("[data-upload]"));
});

// Sends a catalog file with a progress bar.
on("submit", "form[data-max-bytes]", (form, event) => {
  event.preventDefault();
  const input = form.querySelector("input[type=file]");
  const status = form.querySelector("[data-sending]");
  const problem = form.querySelector("[data-problem]");
  const fail = (message) => {
    Object.assign(problem, { hidden: false, textContent: message });
    status.hidden = true;
    form.ariaBusy = null;
    input.value = "";
  };
  if (input.files[0].size > Number(form.dataset.maxBytes)) return fail(form.dataset.tooLarge);

  problem.hidden = true;
  status.hidden = false;
  status.querySelector("strong").textContent = input.files[0].name;
  const request = new XMLHttpRequest();
  request.upload.onprogress = ({ loaded, total }) => (status.querySelector("progress").value = loaded / total);
  request.onerror = () => fail("The upload was cut off. Check your connection, and choose the file again.");
  request.onload = () => {
    if (request.status < 400) location.assign(request.responseURL);
    else fail(request.response?.querySelector("[role=alert]")?.textContent ?? "The upload failed. Try again.");
  };
  request.open("POST", form.action);
  request.responseType = "document";
  request.send(new FormData(form));
});

// Follows an import while it is being worked on.
const following = document.querySelector("[data-follow]");
if (following) {
  const look = async () => {
    const reply = await fetch(following.dataset.follow).catch(() => null);
    if (reply && reply.status < 500) {
      const { status, step, progress } = await reply.json();
      if (!["queued", "running"].includes(status) || step !== following.dataset.step) return location.reload();
      following.querySelector("progress").value = progress;
    }
    setTimeout(look, 600);
  };
  setTimeout(look, 200);
}
