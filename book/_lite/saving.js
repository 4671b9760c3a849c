// Keeps work from being lost: to another tab, to a slow or failed save, or to a checkpoint.

/** What a person wrote in a notebook or a text file, without outputs and empty cells. */
function writingIn(content) {
  if (!content?.cells) return JSON.stringify(content);
  const cells = content.cells.map((cell) => [
    cell.cell_type,
    [cell.source].flat().join(""),
  ]);
  return JSON.stringify(cells.filter(([, source]) => source.trim()));
}

const contentOf = ({ model }) => (model.cells ? model.toJSON() : model.toString());
const files = () => window.jupyterapp.serviceManager.contents;
const read = (path) =>
  files()
    .get(path, { content: true })
    .catch(() => null);

/** Store some content beside a file, under a name that is free. Return its path. */
async function storeBeside(path, label, content) {
  const [, stem, suffix] = path.match(/^(.*?)(\.\w+)?$/);
  const kind = content.cells
    ? { type: "notebook", format: "json" }
    : { format: "text" };
  for (let n = 1; ; n++) {
    const copy = `${stem} (${label} ${n})${suffix ?? ""}`;
    if (await read(copy)) continue;
    // A new file's "name" decides its kind, and its folder's list goes by it too.
    await files().save(copy, {
      ...kind,
      content,
      name: copy.split("/").pop(),
      path: copy,
    });
    return copy;
  }
}

const openTab = (path) => open(`../notebooks/?path=${encodeURIComponent(path)}`);

/** Keep a version that is about to be replaced, and say where it is. */
async function keepAside(path, content, what) {
  const copy = await storeBeside(path, "kept", content);
  say("kept", `${what} is kept as “${copy.split("/").pop()}”.`, {
    "Open it": () => openTab(copy),
    OK: () => say("kept", ""),
  });
}

/** Jupyter would ask whether to overwrite, and a space bar in mid-sentence would say yes. */
function keepBothInAConflict(context) {
  context.lastModifiedCheckMargin = 0; // or it overlooks a save that came soon after ours
  context._raiseConflict = async (_, ours) => {
    const { content } = await files().get(context.path, { content: true });
    if (writingIn(content) !== writingIn(ours.content))
      await keepAside(context.path, content, "A version that was saved elsewhere");
    return files().save(context.path, ours);
  };
  const restore = context.restoreCheckpoint.bind(context);
  context.restoreCheckpoint = async (checkpoint) => {
    await keepAside(context.path, contentOf(context), "Your work before this");
    return restore(checkpoint);
  };
}

function watchSaves(context) {
  let edited = false;
  context.model.contentChanged.connect(() => {
    edited = true;
  });
  context.saveState.connect((_, state) => {
    if (state === "started") edited = false;
    // Jupyter counts an edit made during a save as saved, and we save every second.
    if (state === "completed" && edited) context.model.dirty = true;
    if (state === "completed") say("unsaved", "");
    if (state === "failed")
      say("unsaved", "This browser could not save your latest changes.", { Download });
  });
  // Its own dialog would come back at every try, over the button that helps.
  const showError = context._handleError.bind(context);
  context._handleError = (error, title) =>
    /Save/.test(title) || showError(error, title);
}

/**
 * Let only the tab that asked last work on a document. The others save and stand back.
 * Resolve once this tab has the latest version.
 */
function takeTurns(context) {
  const tabs = new BroadcastChannel(new URL("..", location.href).pathname);
  const save = context.save.bind(context);
  const writing = () => writingIn(contentOf(context));
  let [stored, yielded] = [writing(), () => {}];
  let [isOurs, isUpToDate] = [true, false];

  // One save at a time, or the second would take the first for another tab's.
  let saving = Promise.resolve();
  async function saveNext() {
    const saved = writing();
    await save();
    stored = saved;
  }
  const saveNow = () => (saving = saving.then(saveNext, saveNext));

  async function takeTurn() {
    [isOurs, isUpToDate] = [true, false];
    tabs.postMessage({ wants: context.path });
    // If no tab answers, none has it. One that wakes too late meets a conflict.
    await new Promise((resolve) => {
      yielded = resolve;
      setTimeout(resolve, 400);
    });
    const hasChanged =
      (await read(context.path))?.last_modified > context.contentsModel.last_modified;
    try {
      if (!hasChanged || writing() !== stored) return;
      await context.revert();
      stored = writing();
    } finally {
      isUpToDate = true;
    }
  }

  const curtain = offer(
    "dialog",
    "This notebook was opened in another tab, and your work went there.",
    {
      async "Carry on here"() {
        await takeTurn();
        if (isOurs) curtain.close();
      },
    },
  );
  // The dialog takes the focus from its button, which a typed space would press.
  Object.assign(curtain, { className: "book-curtain", tabIndex: -1 });
  const standBack = () => {
    document.body.appendChild(curtain).showModal();
    curtain.focus();
  };
  curtain.onclose = () => isOurs || standBack();

  tabs.onmessage = async ({ data }) => {
    if (data.yields === context.path) yielded();
    if (data.wants !== context.path || !isOurs || context.isDisposed) return;
    isOurs = false;
    standBack();
    if (writing() !== stored) await saveNow();
    tabs.postMessage({ yields: context.path });
  };
  context.save = async () => isOurs && isUpToDate && saveNow();
  return takeTurn();
}

/** Jupyter would give the last version that it saved, even after a save has failed. */
function downloadWhatIsShown(context) {
  context.download = async () => {
    const text = context.model.cells
      ? JSON.stringify(contentOf(context), null, 1)
      : contentOf(context);
    const href = URL.createObjectURL(
      new Blob([text], { type: "application/octet-stream" }),
    );
    const download = context.path.split("/").pop();
    Object.assign(document.createElement("a"), { href, download }).click();
  };
}

/** Each of these is called with a notebook's context, once it is safe to change it. */
const onOurTurn = [];

onOpening.push(async ({ context }) => {
  if (context.contentsModel.format === "base64") return; // It is only shown.
  keepBothInAConflict(context);
  watchSaves(context);
  downloadWhatIsShown(context);
  navigator.storage?.persist?.();
  await takeTurns(context);
  for (const action of onOurTurn) action(context).catch(complain);
});
