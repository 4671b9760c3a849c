// A student's copy of a notebook beside the site's: corrections, a fresh start, a file put back.

// In a copy's metadata: the fingerprint of the site's version that it last knew.
const EDITION = "traffic_edition";

/** The 64-bit FNV-1a hash of a notebook's writing. */
function fingerprint(notebook) {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(writingIn(notebook)))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16);
}

/** Whether it holds just what some version of the site gave out. */
const isUntouched = (notebook) =>
  [notebook.metadata?.[EDITION], ...BOOK.unstamped].includes(fingerprint(notebook));

/** The site's version, or null if the path is one of the student's own. */
async function sitesVersion(path) {
  if (!BOOK.notebooks.includes(path)) return null;
  const response = await fetch(`../files/${path}`).catch(() => null);
  if (!response?.ok)
    throw new Error("The site's version of this notebook could not be fetched.");
  const notebook = await response.json();
  notebook.metadata[EDITION] = fingerprint(notebook);
  return notebook;
}

/** Put a notebook in the place of the open one, which is kept if it holds any work. */
async function replace(context, notebook) {
  const old = contentOf(context);
  if (!isUntouched(old) && writingIn(old) !== writingIn(notebook))
    await keepAside(context.path, old, "What you had before");
  context.model.fromJSON(notebook);
  await context.save();
}

async function compareWithSite(context) {
  const newest = await sitesVersion(context.path);
  if (!newest) return;
  const [ours, edition] = [contentOf(context), newest.metadata[EDITION]];
  const known = () => {
    context.model.setMetadata(EDITION, edition);
    say("newer", "");
  };
  if (fingerprint(ours) === edition || ours.metadata[EDITION] === edition)
    return known();
  if (isUntouched(ours)) return replace(context, newest);
  const news = ours.metadata[EDITION] ? "has a newer" : "may have a newer";
  say("newer", `The site ${news} version of this notebook. Yours stays as it is.`, {
    async "Open it beside mine"() {
      const path = await storeBeside(context.path, "newer", newest);
      say("newer", `The site's version is in “${path.split("/").pop()}”.`, {
        "Open it": () => openTab(path),
        OK: known,
      });
      openTab(path);
    },
    "Stop telling me": known,
  });
}

const titleOf = (notebook) => writingIn(notebook).match(/# [^\\"]*/)?.[0];

async function putBack(context, file) {
  const notebook = await new Response(file).json().catch(() => null);
  const isCell = (cell) => cell?.cell_type && cell.source !== undefined;
  if (notebook?.nbformat !== 4 || !notebook.cells?.every?.(isCell))
    throw new Error(`“${file.name}” is not a Jupyter notebook. Nothing was changed.`);
  const doubt = `“${file.name}” seems to be a different notebook. Put it here all the same?`;
  if (titleOf(notebook) !== titleOf(contentOf(context)) && !confirm(doubt)) return;
  await replace(context, { metadata: {}, ...notebook });
  await compareWithSite(context);
}

/** Jupyter's own Upload puts an assignment in the top folder, where no button leads. */
async function adoptUpload(context) {
  const name = context.path.split("/").pop();
  if (name === context.path || !isUntouched(contentOf(context))) return;
  const upload = await read(name);
  if (!upload?.content.cells) return;
  await replace(context, upload.content);
  // Once it has moved, it must not come back after a fresh start.
  const { content } = await read(context.path);
  if (writingIn(content) === writingIn(upload.content)) await files().delete(name);
  await compareWithSite(context);
}

onOurTurn.push(async (context) => {
  if (!context.model.cells || !location.pathname.includes("/notebooks/")) return;
  const chooser = Object.assign(document.createElement("input"), {
    type: "file",
    accept: ".ipynb",
    onchange: () => putBack(context, chooser.files[0]).catch(complain),
  });
  const actions = {
    Download,
    "Put a download back"() {
      chooser.value = "";
      chooser.click();
    },
  };
  const { path } = context; // The student may rename it later.
  if (BOOK.notebooks.includes(path))
    actions["Start afresh"] = async () => {
      await replace(context, await sitesVersion(path));
      say("newer", "");
    };
  say("quiet", "Your work is kept in this browser only.", actions);
  await compareWithSite(context);
  await adoptUpload(context);
});
