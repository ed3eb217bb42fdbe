// Keeps the navigation's count of undecided calls current. Each poll renews the login, so polls stop once the reader is away.
const AWAY_AFTER = 60 * 60 * 1000;
const byId = (id) => document.getElementById(id);
const badge = byId("approval-count");

let lastSeen = Date.now();
for (const type of ["pointermove", "pointerdown", "keydown"]) document.addEventListener(type, () => (lastSeen = Date.now()));
const away = () => Date.now() - lastSeen > AWAY_AFTER;

function show(count) {
  badge.textContent = count;
  badge.hidden = count === "0";
}

document.addEventListener("htmx:beforeRequest", (event) => {
  if (event.target.id !== "inbox") return;
  byId("inbox-paused").hidden = !away();
  if (away()) event.preventDefault();
});
document.addEventListener("htmx:afterSwap", () => byId("inbox") && show(byId("inbox").dataset.count));

// Not through htmx: a count that fails must not send a half-filled form to the login page.
async function poll() {
  if (document.hidden || away()) return;
  const headers = { "HX-Request": "true", "X-Toolgate-Tenant": document.body.dataset.tenant };
  const count = await fetch("/ui/approvals/count", { headers }).then((reply) => reply.ok && reply.text()).catch(() => false);
  if (count) show(count);
}
if (badge && !byId("inbox")) setInterval(poll, 5000);
