// Loaded before the first paint, so that a chosen theme never flashes. With no choice, the system's holds.
(() => {
  const root = document.documentElement;
  const chosen = localStorage.getItem("theme");
  if (chosen) root.dataset.theme = chosen;

  document.addEventListener("click", (event) => {
    if (!event.target.closest("[data-switch-theme]")) return;
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const next = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
    root.dataset.theme = next;
    if (next === system) {
      delete root.dataset.theme;
      localStorage.removeItem("theme");
    } else {
      localStorage.setItem("theme", next);
    }
    document.dispatchEvent(new Event("toolgate:theme"));
  });
})();
