// Jupyter drops our labels, and so cannot follow a link to one. This goes to the label's cell.

/** Show a cell, and open the optional section that hides it, if any. */
async function goTo(notebook, index, edge) {
  // The last cell in sight is the one that we want, or the heading that hides it.
  notebook.activeCellIndex = notebook.widgets.findLastIndex(
    (cell, i) => i <= index && !cell.isHidden,
  );
  if (notebook.activeCell.headingCollapsed)
    await window.jupyterapp.commands.execute("notebook:toggle-heading-collapse");
  notebook.activeCellIndex = index;
  await notebook.scrollToItem(index, edge);
}

addEventListener("click", (event) => {
  const label = event.target.closest("a[href^='#']")?.hash.slice(1);
  const notebook = window.jupyterapp?.shell.currentWidget?.content;
  if (!label || !notebook?.model?.cells) return;
  const index = [...notebook.model.cells].findIndex((cell) =>
    cell.sharedModel.getSource().includes(`<a id="${label}">`),
  );
  if (index < 0) return;
  event.preventDefault();
  goTo(notebook, index, "start");
});
