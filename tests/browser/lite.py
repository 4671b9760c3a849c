"""What a student does in JupyterLite."""

PATIENCE = 60_000

NOTEBOOK = "window.jupyterapp?.shell.currentWidget"
# After an error the command never ends, so the test watches the cells instead.
RUN_ALL = f"""async () => {{
  await {NOTEBOOK}.sessionContext.ready;
  window.ranAll = false;
  jupyterapp.commands.execute("notebook:run-all-cells").then(() => (ranAll = true));
}}"""
CELLS_WHEN_DONE = f"""() => {{
  const cells = [...{NOTEBOOK}.model.cells].filter((cell) => cell.type === "code");
  const failed = ({{ outputs }}) => outputs.get(outputs.length - 1)?.type === "error";
  return (ranAll || cells.some(failed)) && cells.map((cell) => cell.toJSON());
}}"""
EDIT_FIRST_ANSWER = f"""async () => {{
  const notebook = {NOTEBOOK}.content;
  notebook.activeCellIndex = [...notebook.model.cells]
    .findIndex((cell) => cell.getMetadata("nbgrader")?.solution);
  await notebook.scrollToItem(notebook.activeCellIndex);
  await jupyterapp.commands.execute("notebook:enter-edit-mode");
}}"""
EDIT_DURING_A_SAVE = f"""async () => {{
  const {{ context, content }} = {NOTEBOOK};
  // Again and again, for a save that is under way ends by clearing it.
  const asking = setInterval(() => (context.model.dirty = true), 50);
  await new Promise((resolve, reject) => {{
    context.saveState.connect((_, state) => state === "started" && resolve());
    setTimeout(reject, {PATIENCE}, new Error("no save began"));
  }});
  clearInterval(asking);
  content.activeCell.model.sharedModel.updateSource(0, 0, "# late\\n");
}}"""
SET_CELL = f"""([id, text]) => [...{NOTEBOOK}.model.cells]
  .find((cell) => cell.id === id).sharedModel.setSource(text)"""
FOLDED = f"""{NOTEBOOK}.content.widgets
  .filter((cell) => cell.headingCollapsed)
  .map((cell) => cell.model.sharedModel.getSource())"""
ACTIVE_CELL = f"{NOTEBOOK}.content.activeCell.model.sharedModel"


def wait_for_notebook(lab):
    lab.get_by_text("Your work is kept in this browser only.").wait_for()
    return lab


def press_run(context, address):
    page = context.new_page()
    page.goto(address)
    with context.expect_page() as opened:
        page.get_by_role("link", name="Run in your browser").click()
    page.close()
    return wait_for_notebook(opened.value)


def download(lab, folder):
    lab.get_by_role("menuitem", name="File", exact=True).click()
    with lab.expect_download() as saved:
        lab.get_by_role("menuitem", name="Download", exact=True).click()
    saved.value.save_as(folder / saved.value.suggested_filename)
    return folder / saved.value.suggested_filename


def run_all(lab):
    """Run every cell, fail at the first error, and return the cells."""
    lab.evaluate(RUN_ALL)
    done = lab.wait_for_function(CELLS_WHEN_DONE, polling=300, timeout=5 * PATIENCE)
    cells = done.json_value()
    for cell in cells:
        for output in cell["outputs"]:
            assert output["output_type"] != "error", "\n".join(output["traceback"])
        assert cell["execution_count"], f"This never ran:\n{cell['source']}"
    return cells


def type_an_answer(lab, text):
    lab.evaluate(EDIT_FIRST_ANSWER)
    lab.wait_for_function("document.activeElement.matches('.cm-content')")
    lab.keyboard.press("Control+Home")
    lab.keyboard.type(text)
