// Copies text, which must also be selected: the clipboard API is only offered to pages on https or localhost.
async function copySelected(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return document.execCommand("copy");
  }
}

on("click", "[data-copy]", async (button) => {
  const code = button.parentElement.querySelector("code");
  getSelection().selectAllChildren(code);
  const copied = await copySelected(code.textContent);
  button.querySelector("span").textContent = copied ? "Copied" : "Press Ctrl-C";
});
