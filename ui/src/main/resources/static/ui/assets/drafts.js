// A form with data-draft asks before its changes are left behind, and outlives a login that ends while it is open.
// The value "unsaved" says that it differs from what is stored from the start.
const KEY = "toolgate-draft";
const { operator, tenant, posted } = document.body.dataset;
const editor = () => document.querySelector("form[data-draft]");
let changed = editor()?.dataset.draft === "unsaved";
let leaving = false;

for (const type of ["input", "change"]) {
  document.addEventListener(type, ({ target }) => {
    if (target.closest("form[data-draft]") && !target.closest("[data-not-saved]")) changed = true;
  });
}
document.addEventListener("htmx:afterSwap", ({ target }) => (changed ||= target.matches("form[data-draft]")));
addEventListener("beforeunload", (event) => changed && !leaving && event.preventDefault());
addEventListener("pageshow", () => (leaving = false));

// It stays in this tab alone, until the next page that is not the login's. Keys are never kept.
function keep() {
  const form = editor();
  leaving = true;
  if (!form || !changed) return;
  const isSecret = (name) => name === "_csrf" || form.elements[name]?.matches?.("[hx-preserve]");
  const fields = [...new FormData(form)].filter(([name]) => !isSecret(name));
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ operator, tenant, action: form.getAttribute("action"), fields }));
  } catch {
    // Too large to keep, so a login that has ended loses it.
  }
}
document.addEventListener("submit", ({ target }) => target === editor() && keep());
document.addEventListener("htmx:beforeOnLoad", ({ detail }) => detail.xhr.status === 401 && keep());

// The field "edit" has the page drawn again with what was typed, and saves nothing.
function bringBack({ action, fields, tenant }) {
  const form = Object.assign(document.createElement("form"), { method: "post", action, hidden: true });
  const csrf = document.querySelector("meta[name=csrf]").content;
  for (const [name, value] of [...fields, ["edit", "restore"], ["_csrf", csrf]]) {
    form.append(Object.assign(document.createElement("textarea"), { name, value }));
  }
  form.dataset.tenant = tenant;
  leaving = true;
  document.body.appendChild(form).submit();
}

const kept = JSON.parse(sessionStorage.getItem(KEY));
const notice = document.getElementById("draft-kept");
if (kept && notice) {
  notice.hidden = false;
  sessionStorage.setItem(KEY, JSON.stringify({ ...kept, interrupted: true }));
} else if (kept && operator && location.pathname !== "/ui/password") {
  sessionStorage.removeItem(KEY);
  if (kept.interrupted && kept.operator === operator) bringBack(kept);
}

// The answer to a form takes the address of the form's own page, so that Back and Reload do not send it again.
if (posted) {
  changed ||= editor() !== null;
  const address = document.querySelector("[data-address]")?.dataset.address ?? editor()?.getAttribute("action") ?? document.referrer;
  if (address && new URL(address, location).origin === location.origin) history.replaceState(null, "", address);
}
