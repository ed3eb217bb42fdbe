// Behaviour that pages ask for through attributes. Listeners sit on the document, so swapped-in markup needs no set-up.
const on = (type, selector, handle) =>
  document.addEventListener(type, (event) => {
    const element = event.target.closest?.(selector);
    if (element) handle(element, event);
  });
const byId = (id) => document.getElementById(id);

// <time datetime> is shown in the reader's zone; today's date is left out unless data-full is set.
function localise(root) {
  for (const time of root.querySelectorAll("time[datetime]")) {
    const date = new Date(time.dateTime);
    const today = date.toDateString() === new Date().toDateString();
    time.title = date.toLocaleString([], { dateStyle: "full", timeStyle: "long" });
    if ("full" in time.dataset) time.textContent = date.toLocaleString([], { dateStyle: "medium", timeStyle: "medium" });
    else if (today) time.textContent = date.toLocaleTimeString();
    else time.textContent = date.toLocaleString([], { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });
  }
}
function prepare() {
  localise(document);
  for (const link of document.querySelectorAll("tr:has(.row-link) a:not(.row-link, .button)")) link.tabIndex = -1;
}
prepare();
document.addEventListener("htmx:afterSwap", prepare);
document.querySelector("[aria-invalid=true]")?.focus();

on("click", "[data-menu]", (button) => button.setAttribute("aria-expanded", button.ariaExpanded !== "true"));

on("click", "tr:has(.row-link)", (row, event) => {
  if (!event.target.closest("a, button, input, select, label") && getSelection().isCollapsed) {
    row.querySelector(".row-link").click();
  }
});

on("click", "[data-copy]", async (button) => {
  const text = button.parentElement.querySelector("pre");
  if (navigator.clipboard) {
    await navigator.clipboard.writeText(text.textContent);
  } else {
    // Plain HTTP to another machine has no clipboard API.
    getSelection().selectAllChildren(text);
    document.execCommand("copy");
  }
  const show = (copied) => {
    button.classList.toggle("copied", copied);
    button.querySelector("use").setAttribute("href", copied ? "#icon-check" : "#icon-copy");
    byId("announcer").textContent = copied ? "Copied" : "";
  };
  show(true);
  setTimeout(show, 1500, false);
});

// A field with data-max-bytes says so at once, where the server could only drop the request.
on("change", "[data-max-bytes]", (field) => {
  const limit = Number(field.dataset.maxBytes);
  const { size } = field.files?.[0] ?? new Blob([field.value]);
  field.setCustomValidity(size > limit ? `This is larger than ${limit / 2 ** 20} MiB.` : "");
  field.reportValidity();
});

// <input type="datetime-local" data-instant> shows, in the reader's zone, the instant in the hidden field after it.
for (const field of document.querySelectorAll("[data-instant]")) {
  const sent = field.nextElementSibling;
  const date = new Date(sent.value);
  if (!isNaN(date)) field.value = new Date(date - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
  field.addEventListener("change", () => (sent.value = new Date(field.value).toJSON() ?? ""));
}

// A form with data-reset is emptied once sent, so that choosing the same file again is a change.
on("htmx:afterRequest", "form[data-reset]", (form) => form.reset());

// <button data-show-in="id" data-line="3"> selects that line of a textarea.
on("click", "[data-show-in]", ({ dataset }) => {
  const area = byId(dataset.showIn);
  const lines = area.value.split("\n");
  const upTo = lines.slice(0, dataset.line);
  const end = upTo.join("\n").length;
  area.focus();
  area.setSelectionRange(end - upTo.at(-1).length, end);
  area.scrollTop = (area.scrollHeight * upTo.length) / lines.length - area.clientHeight / 2;
});

function selectTab(chosen) {
  for (const tab of chosen.parentElement.children) {
    tab.setAttribute("aria-selected", tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
  }
  chosen.focus();
}
on("click", "[role=tab]", selectTab);
on("keydown", "[role=tab]", (tab, event) => {
  const tabs = [...tab.parentElement.children];
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step) selectTab(tabs.at((tabs.indexOf(tab) + step) % tabs.length));
});

// <form data-confirm="Question?" data-detail="What follows." data-verb="Delete"> asks before it is sent.
on("submit", "form[data-confirm]", (form, event) => {
  const dialog = byId("confirm");
  if (dialog.returnValue === "yes") return;
  event.preventDefault();
  byId("confirm-question").textContent = form.dataset.confirm;
  byId("confirm-detail").textContent = form.dataset.detail ?? "";
  byId("confirm-yes").textContent = form.dataset.verb ?? "Delete";
  dialog.onclose = () => {
    if (dialog.returnValue === "yes") form.requestSubmit(event.submitter);
    dialog.returnValue = "";
  };
  dialog.showModal();
});

// A suggested tool completes the names beside it.
on("click", "[data-complete]", (button) => {
  const names = button.closest(".pattern").querySelector(".pattern-names input");
  names.value = button.dataset.complete;
  names.focus();
  names.dispatchEvent(new Event("input", { bubbles: true }));
});

// A region with data-live polls. It holds still in a hidden tab, and while the reader works in it.
const inUse = (region) =>
  region.querySelector(":focus-visible, :active") ||
  (!getSelection().isCollapsed && region.contains(getSelection().anchorNode));
on("htmx:beforeRequest", "[data-live]", (region, event) => {
  if (event.target === region && document.hidden) event.preventDefault();
});
const lastAnswers = new WeakMap();
on("htmx:beforeSwap", "[data-live]", (region, { detail }) => {
  if (detail.requestConfig.elt !== region) return;
  if (inUse(region) || lastAnswers.get(region) === detail.serverResponse) detail.shouldSwap = false;
  else lastAnswers.set(region, detail.serverResponse);
});

// A swap keeps disclosures open, and moves the focus to where the button's data-focus points.
let opened = [];
document.addEventListener("htmx:beforeSwap", () => {
  opened = [...document.querySelectorAll("details[open][id]")].map((details) => details.id);
});
document.addEventListener("htmx:afterSwap", ({ detail }) => {
  opened.forEach((id) => byId(id)?.setAttribute("open", ""));
  const target = byId(detail.requestConfig?.elt.dataset.focus);
  (target?.querySelector("input[type=text]") ?? target)?.focus();
});

document.addEventListener("htmx:configRequest", ({ detail }) => {
  const csrf = document.querySelector("meta[name=csrf]");
  if (csrf && detail.verb !== "get") detail.headers[csrf.dataset.header] = csrf.content;
});

// A page keeps to the tenant that it was drawn for, whatever another tab has switched to since.
const { tenant } = document.body.dataset;
if (tenant) {
  on("formdata", "form[method=post]", (form, { formData }) => formData.set("_tenant", form.dataset.tenant ?? tenant));
  document.addEventListener("htmx:configRequest", ({ detail }) => (detail.headers["X-Toolgate-Tenant"] = tenant));
}

// A table's row is one tab stop. The arrow keys reach its other links.
on("keydown", "tr:has(.row-link)", (row, event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const links = [...row.querySelectorAll("a")].filter((link) => link.offsetParent);
  if (!step || event.altKey || event.metaKey || !links.includes(event.target)) return;
  event.preventDefault();
  links.at((links.indexOf(event.target) + step) % links.length).focus();
});

// <input type="checkbox" data-all="name"> ticks every box of that name.
on("change", "[data-all]", (all) => document.getElementsByName(all.dataset.all).forEach((box) => (box.checked = all.checked)));

// A failed background request would otherwise leave a page that looks current and is not.
function trouble(cause) {
  byId("trouble").hidden = !cause;
  byId("trouble-text").textContent = cause && `${cause} This page may be out of date.`;
}
document.addEventListener("htmx:sendError", () => trouble("Toolgate cannot be reached."));
document.addEventListener("htmx:beforeSwap", ({ detail: { isError, xhr } }) => {
  const needed = xhr.getResponseHeader("X-Toolgate-Needs-Role");
  if (xhr.getResponseHeader("X-Toolgate-Database")) trouble("The database is away. Policies are still enforced.");
  else if (needed) trouble(`That needs the role ${needed}.`);
  else trouble(isError ? `Toolgate answered with error ${xhr.status}.` : "");
});
