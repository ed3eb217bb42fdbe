// Draws each [data-bars] of parts/chart.html. Labels and colours come from the chart's key, so they follow the theme.
const plots = new Map();
const DAY = 86400;
const WHOLE_NUMBERS = [...Array(12).keys()].flatMap((power) => [1, 2, 5].map((digit) => digit * 10 ** power));
const compact = new Intl.NumberFormat([], { notation: "compact" });
const date = (seconds) => new Date(seconds * 1000);
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const sizeOf = (holder) => ({ width: holder.clientWidth, height: holder.clientHeight });

function tickLabels(plot, ticks, axis, space, step) {
  const day = { month: "short", day: "numeric" };
  const clock = { hour: "numeric", minute: "2-digit", second: step < 60 ? "2-digit" : undefined };
  const isMidnight = (time) => time.getHours() + time.getMinutes() + time.getSeconds() === 0;
  return ticks.map(date).map((time) => time.toLocaleString([], step >= DAY || isMidnight(time) ? day : clock));
}

function describe(bar, key) {
  const seconds = bar.to - bar.from < 60 ? "medium" : "short";
  const when = new Intl.DateTimeFormat([], { dateStyle: "medium", timeStyle: seconds });
  const lines = key.map((entry, index) => {
    const line = element("div", { className: entry.className });
    line.append(...entry.cloneNode(true).childNodes, element("strong", { textContent: bar.values[index].toLocaleString() }));
    return line;
  });
  return [when.formatRange(date(bar.from), date(bar.to)), ...lines.filter((line, index) => bar.values[index])];
}

// The bar under the pointer gets a band and its figures, and a click follows its link.
function followPointer(plot, bars, key) {
  const { over } = plot;
  const band = over.appendChild(element("div", { className: "plot-band", hidden: true }));
  const tip = over.appendChild(element("div", { className: "plot-tip", hidden: true }));
  const barAt = ({ clientX }) => {
    const time = plot.posToVal(clientX - over.getBoundingClientRect().left, "x");
    return bars.find((bar) => bar.from <= time && time < bar.to && bar.values.some(Boolean));
  };
  over.onmouseleave = () => (band.hidden = tip.hidden = true);
  over.onmousemove = (event) => {
    const bar = barAt(event);
    band.hidden = tip.hidden = !bar;
    over.classList.toggle("linked", Boolean(bar?.link));
    if (!bar) return;
    const [left, right] = [bar.from, bar.to].map((time) => plot.valToPos(time, "x"));
    Object.assign(band.style, { left: `${left}px`, width: `${right - left}px` });
    tip.replaceChildren(...describe(bar, key));
    tip.style.left = `${left > over.clientWidth / 2 ? Math.max(0, left - tip.offsetWidth - 8) : right + 8}px`;
  };
  over.onclick = (event) => {
    const link = barAt(event)?.link;
    if (link) location.assign(link);
  };
}

function draw(holder) {
  const bars = JSON.parse(holder.dataset.bars);
  const key = [...holder.parentElement.querySelectorAll(".chart-key > li")];
  const style = getComputedStyle(holder);
  const axis = { stroke: style.color, font: `11px ${style.fontFamily}`, ticks: { show: false } };
  // Each series is drawn as the sum up to itself, tallest first, so that the lower ones cover it.
  const layers = key
    .map((entry, index) => ({
      fill: getComputedStyle(entry.firstElementChild).backgroundColor,
      sums: bars.map(({ values }) => (values[index] ? values.slice(0, index + 1).reduce((a, b) => a + b) : null)),
    }))
    .reverse();
  const paths = uPlot.paths.bars({ size: [0.75, 48] });
  const options = {
    ...sizeOf(holder),
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { range: () => [bars[0].from, bars.at(-1).to] },
      y: { range: (plot, least, most) => [0, Math.max(most * 1.1, 4)] },
    },
    axes: [
      { ...axis, size: 26, space: 80, grid: { show: false }, values: tickLabels },
      { ...axis, size: 40, incrs: WHOLE_NUMBERS, grid: { stroke: style.borderTopColor, width: 1 }, values: (plot, ticks) => ticks.map(compact.format) },
    ],
    series: [{}, ...layers.map(({ fill }) => ({ fill, paths, width: 0, points: { show: false } }))],
  };
  const plot = new uPlot(options, [bars.map(({ from, to }) => (from + to) / 2), ...layers.map(({ sums }) => sums)], holder);
  followPointer(plot, bars, key);
  return plot;
}

const sizes = new ResizeObserver((changes) => changes.forEach(({ target }) => plots.get(target)?.setSize(sizeOf(target))));

function refresh(all) {
  for (const [holder, plot] of plots) {
    if (holder.isConnected && !all) continue;
    plot.destroy();
    plots.delete(holder);
    sizes.unobserve(holder);
  }
  for (const holder of document.querySelectorAll("[data-bars]")) {
    if (plots.has(holder)) continue;
    plots.set(holder, draw(holder));
    sizes.observe(holder);
  }
}
refresh(false);
document.addEventListener("htmx:afterSwap", () => refresh(false));
document.addEventListener("toolgate:theme", () => refresh(true));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => refresh(true));
