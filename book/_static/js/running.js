// Fits the buttons and the install line to where the site was opened from.
(() => {
  // A shell would read $ and ! even between quotation marks.
  const site = book.root.href.replaceAll("$", "%24").replaceAll("!", "%21");
  for (const line of document.querySelectorAll(".install pre"))
    line.textContent = line.textContent.replace("SITE/", site);

  const bar = document.querySelector(".run-bar");
  if (!bar) return;
  const isOnDisk = location.protocol === "file:";

  const run = bar.querySelector(".run-button");
  run.search += `&${Date.now()}`; // so that no cache has the page
  run.addEventListener("click", (event) => {
    if (!isOnDisk) return;
    event.preventDefault();
    bar.querySelector(".needs-server").hidden = false;
  });

  async function fetchAfresh(address) {
    const response = await fetch(address, { cache: "no-cache" }).catch(() => null);
    return response?.ok && response.text();
  }

  // From disk a browser would show the file, and from a host it might take an old copy.
  async function save(event) {
    event.preventDefault();
    const name = book.pageOf(location.href).replace(/html$/, "ipynb");
    const type = "application/x-ipynb+json";
    const text = await (isOnDisk ? book.load(name) : fetchAfresh(this.href));
    const link = document.createElement("a");
    // With no text, the browser tries for itself and reports what went wrong.
    link.href = text ? URL.createObjectURL(new Blob([text], { type })) : this.href;
    link.download = decodeURIComponent(name.split("/").pop());
    link.click();
  }
  for (const link of document.querySelectorAll("a[download][href$='.ipynb']"))
    link.addEventListener("click", save);
})();
