// Keeps the count of undecided calls current: in the navigation, the tab's title and, once permitted, a notification.
// Each poll renews the login, so polls stop once the reader is away.
const AWAY_AFTER = 60 * 60 * 1000;
const byId = (id) => document.getElementById(id);
const badge = byId("approval-count");
const title = document.title;
const permission = () => globalThis.Notification?.permission;

let lastSeen = Date.now();
for (const type of ["pointermove", "pointerdown", "keydown"]) document.addEventListener(type, () => (lastSeen = Date.now()));
const away = () => Date.now() - lastSeen > AWAY_AFTER;

function show(count) {
  if (count > Number(badge.textContent) && permission() === "granted" && !(byId("inbox") && document.hasFocus())) notify(count);
  badge.textContent = count || "";
  document.title = count ? `(${count}) ${title}` : title;
}

// With one tag, several open tabs give one notification.
function notify(count) {
  const body = count === 1 ? "A call waits for your approval." : `${count} calls wait for your approval.`;
  new Notification("Toolgate", { body, tag: "approvals", renotify: true }).onclick = () => {
    if (byId("inbox")) focus();
    else open("/ui/approvals");
  };
}

const ask = byId("notify");
if (ask) {
  ask.hidden = permission() !== "default";
  ask.onclick = () => Notification.requestPermission().then(() => (ask.hidden = true));
}

// The server's clock decides, so the reader's is corrected by the time at which the page was drawn.
const skew = Date.parse(document.querySelector("[data-now]")?.dataset.now) - Date.now();
function countDown() {
  for (const clock of document.querySelectorAll("[data-ends]")) {
    const left = Math.max(0, Math.round((Date.parse(clock.dataset.ends) - skew - Date.now()) / 1000));
    clock.textContent = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")} left`;
  }
}

document.addEventListener("htmx:beforeRequest", (event) => {
  if (event.target.id !== "inbox") return;
  byId("inbox-paused").hidden = !away();
  if (away()) event.preventDefault();
});
document.addEventListener("htmx:afterSwap", () => {
  if (byId("inbox")) show(Number(byId("inbox").dataset.count));
  countDown();
});

// Not through htmx: a count that fails must not send a half-filled form to the login page.
async function poll() {
  if (away() || (byId("inbox") && !document.hidden)) return;
  const headers = { "HX-Request": "true", "X-Toolgate-Tenant": document.body.dataset.tenant };
  const count = await fetch("/ui/approvals/count", { headers }).then((reply) => reply.ok && reply.text()).catch(() => false);
  if (count) show(Number(count));
}
if (badge) {
  show(Number(badge.textContent));
  setInterval(poll, 3000);
}
if (byId("inbox")) {
  countDown();
  setInterval(countDown, 1000);
}
