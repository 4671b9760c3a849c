// What the other scripts share: the site's address, and data about its pages.
window.book = {
  root: new URL(document.documentElement.dataset.content_root, location.href),
  loaded: new Map(),

  /** Return a page's path within the site, such as "book/notation.html". */
  pageOf(address) {
    const path = new URL(address).pathname.slice(this.root.pathname.length);
    return path.endsWith(".html") ? path : `${path}.html`;
  },

  /** Load what write_data in book/_ext stored. A script, unlike fetch, works from disk. */
  load(name) {
    if (!this.loaded.has(name)) {
      const script = document.createElement("script");
      script.src = new URL(`_data/${name}.js`, this.root);
      const data = new Promise((resolve) => {
        script.onload = () => resolve(script.data);
        script.onerror = () => {
          this.loaded.delete(name);
          resolve(undefined);
        };
      });
      this.loaded.set(name, data);
      document.head.append(script);
    }
    return this.loaded.get(name);
  },
};
