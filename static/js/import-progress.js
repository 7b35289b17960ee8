// Updates an import's progress bar, and reloads the page when the import finishes its step.
async function pollImport(card) {
  const response = await fetch(card.dataset.follow).catch(() => null);
  if (response && response.status < 500) {
    const { status, step, progress } = await response.json();
    const working = status === "queued" || status === "running";
    if (!working || step !== card.dataset.step) {
      location.reload();
      return;
    }
    card.querySelector("progress").value = progress;
  }
  setTimeout(pollImport, 600, card);
}

const importCard = document.querySelector("[data-follow]");
if (importCard) setTimeout(pollImport, 200, importCard);
