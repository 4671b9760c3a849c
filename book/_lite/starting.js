// Starts Python beside Jupyter instead of after it, and says what is being loaded.
const PATIENCE = 45_000;
const { Worker: PlainWorker } = window;

function startPython() {
  const worker = new PlainWorker(`${BOOK.python}?${Date.now()}`); // past any cache
  const advice = {
    Download,
    "How to run it elsewhere": () => open("../../book/running.html#sec-own-machine"),
  };
  let slow;
  function show({ loading, refused }) {
    clearTimeout(slow);
    if (refused) {
      const { host } = new URL(refused, location.href);
      say(
        "no-python",
        `Python could not be fetched from ${host}. A network filter may block it.`,
        advice,
      );
    }
    say("loading", loading && `Loading ${loading}…`);
    if (loading)
      slow = setTimeout(
        say,
        PATIENCE,
        "loading",
        `Still loading ${loading}. The network is slow, or blocks it.`,
        advice,
      );
  }
  worker.addEventListener("message", ({ data }) => data?.book && show(data.book));
  worker.addEventListener("error", () => show({ refused: BOOK.python }));
  say("no-python", "");
  return worker;
}

let started = location.pathname.includes("/notebooks/") && startPython();
window.Worker = new Proxy(PlainWorker, {
  construct(_, [address, options]) {
    if (!`${address}`.includes("pyodide-kernel"))
      return new PlainWorker(address, options);
    const worker = started || startPython();
    started = null;
    worker.postMessage(`${address}`);
    return worker;
  },
});
