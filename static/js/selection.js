// Keeps a table's "select all" checkbox and its count of selected rows up to date.
on("change", ".selectable .select-cell input", (changed) => {
  const list = changed.closest(".selectable");
  const rows = [...list.querySelectorAll("tbody .select-cell input")];
  const all = list.querySelector("thead .select-cell input");
  if (changed === all) {
    for (const row of rows) row.checked = all.checked;
  }
  const count = rows.filter((row) => row.checked).length;
  all.checked = count === rows.length;
  all.indeterminate = count > 0 && !all.checked;
  list.querySelector("[data-count]").textContent = `${count} selected`;
});
