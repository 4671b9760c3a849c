// The kernel's worker. It starts Python at once, while Jupyter is still loading, and takes
// on the kernel's own script when starting.js sends it. tools/lite_scripts.py adds SETTINGS.
const tell = (news) => postMessage({ book: news });
const absolute = (path) => new URL(path, location.href).href;
const PYODIDE = absolute(SETTINGS.pyodide);
const { fetch: plainFetch } = self;

/** Pyodide would wait for ever for some files that are refused, and go on without others. */
async function strictFetch(address, options) {
  const response = await plainFetch(address, options).catch(() => null);
  if (response?.ok) return response;
  tell({ refused: `${address}` });
  return new Promise(() => {});
}

const bytesAt = async (address, options) =>
  (await strictFetch(address, options)).arrayBuffer();

/** The packages that we start with, and all that they depend on and cannot do without. */
function firstPackages({ packages }) {
  const names = new Set(SETTINGS.packages);
  for (const name of names)
    for (const other of packages[name].depends)
      if (!SETTINGS.putOff.includes(other)) names.add(other);
  return [...names].map((name) => packages[name]);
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
  const starting = self.loadPyodide({ indexURL: new URL(".", PYODIDE).href });
  const list = await (await strictFetch(new URL("pyodide-lock.json", PYODIDE))).json();
  const packages = firstPackages(list);
  const wheels = [
    ...packages.map(({ file_name }) => bytesAt(new URL(file_name, PYODIDE))),
    // Ours keep their names from one build to the next, so no cache may answer.
    ...SETTINGS.wheels.map((path) => bytesAt(absolute(path), { cache: "no-cache" })),
  ];
  const pyodide = await starting;
  // Pyodide's own loader would compile every extension module, used or not.
  for (const wheel of wheels)
    pyodide.unpackArchive(await wheel, "wheel", {
      extractDir: pyodide._api.sitepackages,
    });
  // It must not fetch again what we have unpacked, or will when it is needed.
  for (const name of [...packages.map(({ name }) => name), ...SETTINGS.takenCareOf])
    pyodide.loadedPackages[name] = "default channel";
  self.fetch = plainFetch;
  pyodide.registerJsModule("_book", helpers(pyodide, list));
  pyodide.runPython(SETTINGS.startUp, { globals: pyodide.toPy({}) });
  return pyodide;
}

const python = startPython();
python.catch(() => tell({ refused: PYODIDE }));
self.loadPyodide = () => python; // for the kernel
addEventListener("message", ({ data }) => importScripts(data), { once: true });
