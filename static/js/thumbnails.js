// A linked picture that fails to load is removed, which shows the placeholder behind it.
on("error", ".thumb img", (img) => img.remove(), { capture: true });
for (const img of document.querySelectorAll(".thumb img")) {
  if (img.complete && img.naturalWidth === 0) img.remove();
}
