// Run All would jump to the last cell, and so unfold a solution. Instead the view stays
// where it is, or goes to the first error.
onOpening.push(({ content: notebook, sessionContext }) => {
  if (!notebook.model?.cells) return;
  let owner = notebook;
  while (!Object.hasOwn(owner, "activeCellIndex")) owner = Object.getPrototypeOf(owner);
  const { get, set } = Object.getOwnPropertyDescriptor(owner, "activeCellIndex");
  let runsAll = false;
  Object.defineProperty(notebook, "activeCellIndex", {
    get,
    set(index) {
      // Run All asks for the cell after the last.
      const isBeyond = index >= notebook.widgets.length;
      runsAll ||= isBeyond;
      set.call(notebook, isBeyond ? get.call(notebook) : index);
    },
  });

  sessionContext.iopubMessage.connect((_, { header, parent_header }) => {
    if (header.msg_type !== "error" || !runsAll) return;
    runsAll = false;
    const isFailed = (cell) =>
      cell.outputArea?.future?.msg.header.msg_id === parent_header.msg_id;
    const index = notebook.widgets.findIndex(isFailed);
    if (index >= 0) setTimeout(goTo, 100, notebook, index, "end");
  });
});
