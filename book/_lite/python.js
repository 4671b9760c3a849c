// The kernel's worker. It starts Python at once, while Jupyter is still loading, and takes
// on the kernel's own script when starting.js sends it. tools/lite.py supplies SETTINGS.
const tell = (news) => postMessage({ book: news });
const absolute = (path) => new URL(path, location.href).href;
const PYODIDE = absolute(SETTINGS.pyodide);
const { fetch: plainFetch } = self;

/** Pyodide would wait for ever for some files that are refused, and go on without others. */
async function strictFetch(address, options) {
  // Our wheels keep their names from one build to the next.
  const cache = SETTINGS.wheels.map(absolute).includes(`${address}`)
    ? "no-cache"
    : "default";
  const response = await plainFetch(address, { ...options, cache }).catch(() => null);
  if (response?.ok) return response;
  tell({ refused: `${address}` });
  return new Promise(() => {});
}

/** Pyodide's list of packages, less what can wait and what start_up.py will see to. */
async function shortenedList() {
  const list = await (await strictFetch(new URL("pyodide-lock.json", PYODIDE))).json();
  for (const name of SETTINGS.packages) {
    const entry = list.packages[name];
    entry.depends = entry.depends.filter((other) => !SETTINGS.putOff.includes(other));
  }
  for (const name of SETTINGS.onDemand)
    if (list.packages[name]) list.packages[name].imports = [];
  return list;
}

/** What start_up.py needs in order to load a package in the middle of an import. */
const helpers = ({ _module: emscripten, FS }, list) => ({
  tell: (loading) => tell({ loading }),
  download(name) {
    const ours = SETTINGS.laterWheels[name];
    const request = new XMLHttpRequest();
    const address = ours
      ? absolute(ours)
      : new URL(list.packages[name].file_name, PYODIDE);
    request.open("GET", address, false);
    request.responseType = "arraybuffer";
    request.send();
    if (request.status !== 200) throw new Error(`${address} was refused`);
    return request.response;
  },
  link(name, path) {
    const fs = { findObject: () => true, readFile: () => FS.readFile(path) };
    emscripten.loadDynamicLibrary(name, { global: true, nodelete: true, fs });
  },
});

async function startPython() {
  tell({ loading: "Python, NumPy and Matplotlib" });
  self.fetch = strictFetch;
  importScripts(PYODIDE);
  const { loadPyodide } = self;
  const list = await shortenedList();
  const pyodide = await loadPyodide({
    indexURL: new URL(".", PYODIDE).href,
    lockFileURL: URL.createObjectURL(new Blob([JSON.stringify(list)])),
    packages: [...SETTINGS.packages, ...SETTINGS.wheels.map(absolute)],
  });
  self.fetch = plainFetch;
  pyodide.registerJsModule("_book", helpers(pyodide, list));
  pyodide.runPython(SETTINGS.startUp, { globals: pyodide.toPy({}) });
  return pyodide;
}

const python = startPython();
python.catch(() => tell({ refused: PYODIDE }));
self.loadPyodide = () => python;
addEventListener("message", ({ data }) => importScripts(data), { once: true });
