// Draws only what is in view, on one canvas, so that the page stays quick at any size.
// Names reach the page through textContent and fillText alone, and never as markup.
"use strict";

const element = (id) => document.getElementById(id);
const { makespan, jobs, lanes } = JSON.parse(element("data").textContent);
const scroller = document.querySelector("main");
const canvas = document.querySelector("canvas");
const pen = canvas.getContext("2d");
const [LEFT, RIGHT, AXIS] = [190, 24, 26];
const horizon = makespan || 1;
const view = { from: 0, to: horizon, job: null, laneHeight: 0, width: 0, height: 0 };

for (const lane of lanes) {
  lane.bars = lane.bars.map(([start, end, setup, job, operation, critical]) => {
    jobs[job].end = Math.max(jobs[job].end ?? 0, end);
    return { start, end, setup, job, operation, critical };
  });
}

const tidy = (time) => String(Number(time.toFixed(6)));
const pixelsPerUnit = () => (view.width - LEFT - RIGHT) / (view.to - view.from);
const xOf = (time) => LEFT + (time - view.from) * pixelsPerUnit();
const timeAt = (x) => view.from + (x - LEFT) / pixelsPerUnit();
const laneAt = (y) => Math.floor((y - AXIS + scroller.scrollTop) / view.laneHeight);

function resize() {
  view.laneHeight = Math.max(14, Math.min(56, (scroller.clientHeight - AXIS - 1) / lanes.length));
  const extent = Math.floor(AXIS + lanes.length * view.laneHeight);
  element("extent").style.height = `${extent}px`;
  view.width = scroller.clientWidth;
  view.height = Math.min(extent, scroller.clientHeight);
  canvas.width = view.width * devicePixelRatio;
  canvas.height = view.height * devicePixelRatio;
  canvas.style.width = `${view.width}px`;
  canvas.style.height = `${view.height}px`;
  pen.scale(devicePixelRatio, devicePixelRatio);
  draw();
}

function draw() {
  pen.clearRect(0, 0, view.width, view.height);
  pen.font = "12px system-ui, sans-serif";
  pen.textBaseline = "middle";
  drawAxis();
  const last = Math.min(lanes.length - 1, laneAt(view.height));
  for (let i = laneAt(AXIS); i <= last; i++) {
    const y = AXIS + i * view.laneHeight - scroller.scrollTop;
    within(0, LEFT - 50, () => write(lanes[i].name, 16, y + view.laneHeight / 2, "left"));
    const utilisation = `${Math.round(100 * lanes[i].utilisation)}%`;
    within(0, LEFT, () => write(utilisation, LEFT - 10, y + view.laneHeight / 2, "right"));
    within(LEFT - 1, view.width - RIGHT + 2, () => drawLane(lanes[i], y));
  }
  element("range").textContent = `${+view.from.toPrecision(6)} to ${+view.to.toPrecision(6)}`;
}

function within(left, right, paint) {
  pen.save();
  pen.beginPath();
  pen.rect(left, AXIS, right - left, view.height);
  pen.clip();
  paint();
  pen.restore();
}

function write(text, x, y, align) {
  pen.fillStyle = "#1c2127";
  pen.textAlign = align;
  pen.fillText(text, x, y);
}

function drawAxis() {
  const least = 80 / Math.abs(pixelsPerUnit());
  const power = 10 ** Math.floor(Math.log10(least));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= least);
  for (let tick = Math.ceil(view.from / step); tick * step <= view.to; tick++) {
    pen.fillStyle = "#e3e6e9";
    pen.fillRect(xOf(tick * step), AXIS - 4, 1, view.height);
    write(tidy(tick * step), xOf(tick * step), AXIS / 2 - 2, "center");
  }
}

function drawLane(lane, y) {
  const [top, height] = [y + 0.12 * view.laneHeight, 0.76 * view.laneHeight];
  const shown = lane.bars.filter((bar) => bar.end >= view.from && bar.start - bar.setup <= view.to);
  const onlyCritical = element("critical").checked;
  pen.fillStyle = "#eceef0";
  pen.fillRect(xOf(0), top, xOf(lane.available) - xOf(0), height);
  for (const bar of shown) {
    const [left, right] = [xOf(bar.start), xOf(bar.end)];
    const faded = (onlyCritical && !bar.critical) || (view.job !== null && view.job !== bar.job);
    pen.globalAlpha = faded ? 0.15 : 1;
    pen.fillStyle = "#9aa1a9";
    pen.fillRect(left, top + height / 4, xOf(bar.start - bar.setup) - left, height / 2);
    pen.fillStyle = jobs[bar.job].colour;
    pen.fillRect(left, top, Math.max(1, right - left - (right - left > 4)), height);
    if (bar.critical) {
      pen.lineWidth = Math.min(2, 0.4 + (right - left) / 10);
      pen.strokeRect(left, top, right - left, height);
    }
    const [from, to] = [Math.max(left, LEFT), Math.min(right, view.width - RIGHT)];
    if (to - from > 14 && pen.measureText(jobs[bar.job].name).width < to - from - 4) {
      write(jobs[bar.job].name, (from + to) / 2, top + height / 2 + 1, "center");
    }
  }
}

function show(from, length) {
  view.from = Math.max(0, Math.min(from, horizon - length));
  view.to = view.from + length;
  draw();
}

function zoom(factor, centre = (view.from + view.to) / 2) {
  const before = view.to - view.from;
  const length = Math.max(horizon / 1e6, Math.min(horizon, before / factor));
  show(centre - ((centre - view.from) * length) / before, length);
}

function pointedAt({ offsetX, offsetY }) {
  const lane = offsetY > AXIS && offsetX >= LEFT ? lanes[laneAt(offsetY)] : undefined;
  const [time, reach] = [timeAt(offsetX), 3 / pixelsPerUnit()];
  const near = (slack) => (bar) => bar.start - bar.setup - slack <= time && time <= bar.end + slack;
  return { lane, bar: lane?.bars.find(near(0)) ?? lane?.bars.find(near(reach)) };
}

function describe(lane, bar) {
  const job = jobs[bar.job];
  return [
    `Job ${job.name}, operation ${bar.operation}`,
    `${lane.name}: ${bar.start} to ${bar.end} (${tidy(bar.end - bar.start)})`,
    bar.setup && `Setup before: ${bar.setup}`,
    job.due !== null && `Job due ${job.due}, lateness ${tidy(job.end - job.due)}`,
    bar.critical && "On the critical path",
  ].filter(Boolean).join("\n");
}

let dragged = 0;
canvas.addEventListener("pointerdown", () => (dragged = 0));
canvas.addEventListener("pointermove", (event) => {
  if (event.buttons) {
    dragged += Math.abs(event.movementX);
    show(view.from - event.movementX / pixelsPerUnit(), view.to - view.from);
  }
  const { lane, bar } = pointedAt(event);
  const details = element("details");
  details.hidden = !bar || event.buttons > 0;
  if (details.hidden) return;
  details.textContent = describe(lane, bar);
  details.style.left = `${Math.min(event.clientX + 12, innerWidth - details.offsetWidth - 4)}px`;
  details.style.top = `${Math.min(event.clientY + 14, innerHeight - details.offsetHeight - 4)}px`;
});
canvas.addEventListener("pointerleave", () => (element("details").hidden = true));
canvas.addEventListener("click", (event) => {
  if (dragged > 3) return;
  const job = pointedAt(event).bar?.job ?? null;
  view.job = job === view.job ? null : job;
  draw();
});
canvas.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / 300), timeAt(event.offsetX));
}, { passive: false });
element("zoom-in").addEventListener("click", () => zoom(2));
element("zoom-out").addEventListener("click", () => zoom(0.5));
element("reset").addEventListener("click", () => show(0, horizon));
element("critical").addEventListener("change", draw);
scroller.addEventListener("scroll", draw);
addEventListener("resize", resize);

const count = lanes.reduce((sum, lane) => sum + lane.bars.length, 0);
element("summary").textContent =
  `Makespan ${makespan} · ${jobs.length} jobs · ${count} operations · ${lanes.length} machines`;
resize();
